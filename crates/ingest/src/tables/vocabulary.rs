//! What registrars and their systems call each table and column.
//!
//! Names are written without case, spaces or punctuation. Where two columns mean the same, the earlier name wins.

use super::field::{Field, Field::*, Kind};
use crate::Generation;

type Names = &'static [(Field, &'static str)];

/// Words that often stand before a column's name and add nothing to it.
pub(super) const PREFIXES: &str = "class course crse section sect sec meeting meet mtg csm ssrmeet ssbsect scbcrse \
    sirasgn primary assigned scheduled current total tot";

const WHEN: Names = &[
    (
        Days,
        "days day meetingdays daysofweek dayofweek weekday weekdays daysmet daypattern dow pat pattern daycode stndmtgpat",
    ),
    (
        Start,
        "start starttime begintime begin begins starts timestart timebegin srt strt beg begtime from timefrom \
        fromtime stime btime startinternal",
    ),
    (End, "end endtime ends finish finishtime stop stoptime timeend to until timeto totime etime endinternal"),
    (Time, "time times hours timeslot timerange period slot"),
    (
        Schedule,
        "schedule meetingpattern meetingpatterns patterns daystimes daysandtimes daytime daystime dayandtime \
        meetinginfo meetinginformation timecodes when",
    ),
    (Monday, "monday mon mo m mondayind monind"),
    (Tuesday, "tuesday tues tue tu t tueday tuesdayind tueind"),
    (Wednesday, "wednesday wed we w wedday wednesdayind wedind"),
    (Thursday, "thursday thurs thur thu th r h thuday thursdayind thuind"),
    (Friday, "friday fri fr f fridayind friind"),
    (Saturday, "saturday sat sa s satday saturdayind satind"),
    (Sunday, "sunday sun su u sundayind sunind"),
];

const DATES: Names = &[
    (FirstDate, "firstdate startdate begindate startdt datestart datefrom fromdate firstday ptrmstartdate"),
    (LastDate, "lastdate enddate enddt dateend dateto todate lastday stopdate ptrmenddate"),
    (Dates, "dates date daterange startenddate startenddates"),
    (Weeks, "weeks week teachingweeks weekpattern"),
];

const COURSE: Names = &[
    (
        Course,
        "course coursecode subjcourseid catalogid subjectcourse subjcrse courseid crseid module modulecode \
        unitcode coursename courselisting class",
    ),
    (Subject, "subject subjectcode subj subjcode prefix subjectarea discipline"),
    (
        Number,
        "number catalognumber catalognbr catalog catalogno catno catnbr cataloguenumber coursenumber coursenum \
        courseno coursenbr crse crsenumb crsenum crseno crs suffix num",
    ),
];

const SECTION: Names = &[(
    Section,
    "section sectionname sec sect sectioncode seccode sectionnumber sectionnum sectionno \
    sectionnbr secno secnum classsection coursesection seqnumb seq sequencenumber activity",
)];

const INSTRUCTOR: Names = &[(
    Instructor,
    "instructor instructors instructorname instructornames faculty facultyname \
    teacher teachers professor prof lecturer lecturers staff instr taughtby tutor instructorlastname instructorlast \
    facultylastname lastname surname",
)];

const WHERE: Names = &[
    (
        Room,
        "facilid facilityid facility buildingandroom buildingroom bldgroom bldgrm locationcode room rooms roomname \
        classroom venue location locations roomid space where place",
    ),
    (RoomNumber, "roomnumber roomnum roomno roomnbr roomcode rm"),
    (Building, "building bldg buildingcode bldgcode buildingnumber buildingname bld"),
];

const SECTIONS: Names = &[
    (
        SectionId,
        "sectionid crn classnbr classnumber classnum classno secid coursereferencenumber referencenumber \
        callnumber callno synonym sln uniquenumber classid indexnumber index",
    ),
    (Title, "title shorttitle longtitle descr description titlelong"),
    (
        Component,
        "component ssrcomponent comp sectiontype scheduletype schdcode schedtype schd instructionalformat \
        activitytype instructiontype format type kind mode instructionalmethod instrmethod instrmethods",
    ),
    (Parent, "parent parentsection linkto linkedto"),
    (Department, "department dept departmentcode deptcode offerdept acadorg academicunit academicorganization depts"),
    (GivenName, "givenname instructorfirstname instructorfirst facultyfirstname firstname"),
    (
        Size,
        "size enrollment enrolment enrolled enrl enrltot enrollmenttotal enrollmentcount enrolledcount enr act \
        actual actualenrollment regcount registered registrations used headcount students activestudents \
        numberofenrolledstudents numberofstudents seatstaken expected expectedsize expectedenrollment \
        projectedenrollment",
    ),
    (
        Limit,
        "limit cap enrlcap enrollmentcap enrollmentcapacity enrollmentlimit enrolmentlimit maxenrollment \
        maximumenrollment maxenrolment maxenrl maxenroll maxenr max maximum localmax sectioncapacity classcapacity \
        capacity seats totalseats maxseats maxsize quota total",
    ),
    (Capacity, "roomcapacity roomcap rmcap roomsize roomseats facilitycapacity"),
    (Meetings, "meetings meetingsperweek sessionsperweek timesperweek daysperweek perweek frequency"),
    (Minutes, "minutes length duration mins minutespermeeting durationminutes"),
    (Features, "features roomfeatures equipment roomattributes needs requirements roomrequirements"),
    (RoomType, "roomtype typeofroom"),
    (Fixed, "fixed locked pinned lock"),
    (FixedRoom, "fixedroom keeproom keepassignedroom roomfixed lockroom roomlocked"),
    (FixedTime, "fixedtime keeptime timefixed locktime timelocked"),
    (
        CrossList,
        "crosslist crosslisting crosslistings crosslisted crosslistedwith crosslistid crosslistgroup \
        crosslistcode xlist xlst xlstgroup xlistgroup xlistid combinedsectionid combinedsection sctncombinedid meetswith",
    ),
    (Alternate, "alternateweeks biweekly fortnightly"),
    (Term, "term semester academicperiod termdescription termdesc termname quarter termcode strm academicterm"),
    (Session, "session partofterm ptrm ptrmcode sessioncode pot subterm"),
    (Status, "status classstat stat sstscode"),
    (
        Delivery,
        "delivery deliverymode deliverymethod instructionmode instructionalmode modeofinstruction modality \
        instmethod insmcode",
    ),
];

const ROOMS: Names = &[
    (
        Capacity,
        "capacity seats size cap roomcapacity roomcap roomsize maxcapacity seatingcapacity seating stations \
        numberofseats maxoccupancy occupancy max",
    ),
    (Type, "type roomtype use roomuse facilitytype category kind"),
    (Features, "features equipment attributes roomfeatures roomattributes amenities"),
    (Department, "department dept owner"),
    (Room, "name code id"),
];

const INSTRUCTORS: Names = &[
    (Instructor, "name"),
    (Building, "building bldg officebuilding office"),
    (PreferredDays, "preferreddays prefdays days"),
    (PreferredStart, "preferredstart prefstart earliest start from"),
    (PreferredEnd, "preferredend prefend latest end to"),
    (Wants, "wants wishes prefers"),
];

const REQUESTS: Names = &[
    (Student, "student studentid studentnumber studentno studentname emplid pidm learner userid"),
    (Section, "crn classnbr"),
];
const GROUP: Names = &[(Group, "group curriculum cohort groupname studentgroup programme program")];
const STUDENTS: Names = &[(Students, "students size headcount count numberofstudents enrollment enrolment")];
const DEMAND: Names = &[(CourseA, "coursea course1 firstcourse"), (CourseB, "courseb course2 secondcourse")];
const PENALTY: Names = &[(Penalty, "penalty points")];
const RULES: Names = &[
    (Rule, "rule constraint"),
    (Sections, "sections section classes"),
    (Course, "course courses"),
    (Strength, "strength penalty required weight"),
    (Value, "value parameter amount"),
    (Days, "days"),
    (Start, "start"),
    (End, "end"),
];
const TRAVEL: Names = &[
    (From, "from frombuilding fromroom origin"),
    (To, "to tobuilding toroom destination"),
    (Minutes, "minutes mins walk walkingtime traveltime time"),
];

/// `period` and `slot` are names of a time too, so their values decide.
const PERIODS: Names = &[
    (Period, "periodnumber periodno periodnumbers slotnumber slotno"),
    (FirstPeriod, "firstperiod startperiod periodstart fromperiod periodfrom startslot firstslot"),
    (LastPeriod, "lastperiod endperiod periodend toperiod periodto endslot lastslot"),
    (PeriodCount, "numberofperiods periodcount noofperiods numperiods numberofslots"),
];

const NEEDS: Names = &[(Features, "features roomfeatures roomneeds accessneeds")];

const WHOM: Names = &[
    (Course, "course courses coursecode module coursename"),
    (Group, "group groups cohort studentgroup curriculum programme program"),
    (Department, "department departments dept"),
];

const ON_A_DATE: Names = &[
    (Date, "date"),
    (Start, "start starttime begin begins begintime from"),
    (End, "end endtime ends finish to until"),
    (Time, "time times hours"),
    (Room, "room rooms location venue"),
    (Building, "building bldg"),
    (Note, "note notes reason comment"),
    (Id, "id"),
];
const EXCEPTIONS: Names = &[
    (Section, "section sectionname"),
    (Date, "originaldate olddate usualdate"),
    (Meeting, "meeting"),
    (Cancelled, "cancelled canceled cancel"),
    (NewDate, "newdate movedto"),
    (Start, "newstart newstarttime"),
    (End, "newend newendtime"),
    (Time, "newtime"),
    (Room, "newroom"),
    (Instructor, "newinstructor substitute instructor instructors teacher"),
];
const BOOKINGS: Names = &[(Booking, "booking purpose event eventname title name"), (Department, "department dept")];

/// The names that the first generation did not know, by the table that has them.
const SECOND: &[(Kind, Names)] = &[
    (
        Kind::Sections,
        &[
            (Section, "activityname activitycode classsectionname sectiontitleandnumber"),
            (SectionId, "eventid activityid activityhostkey"),
            (Course, "modules modulehostkey moduleid moduleref unit courseunit papercode"),
            (Subject, "coursesubject subjectcd"),
            (Schedule, "sectiondetails meetingdetails meetingtimes"),
            (Days, "meetingdaypatterns meetingdaypattern standardmeetingpattern daysoftheweek daysofweekname"),
            (Start, "startdatetime"),
            (End, "enddatetime"),
            (Limit, "capenrl enrlcapacity enrollcap sectioncap sectioncapacities"),
            (CrossList, "combsectsid combsectid combinedsectionsid"),
            (Department, "academicunits academicorg coursesectionowner"),
            (
                Session,
                "partofterm termpart partterm partoftermcode partoftermdescription partoftermdesc ptrmdesc \
                sessioncd sessiondescription sessiondescr sessiondesc sessionname subsession termsession \
                academicsession minisession miniterm half termhalf termlength",
            ),
            (Title, "moduletitle modulename moduledescription unittitle unitname"),
            (Component, "actv activitytypename eventcategory eventtype eventcat teachingtype"),
            (Size, "realsize plannedsize studentcount"),
            (
                Weeks,
                "teachingweekpattern teachingweek weekspattern weekranges weekrange weeknumbers weeklabels \
                weeksasranges wks timetableweeks calendarweeks calendarweek weeknumber weekno",
            ),
            (Dates, "startend eventdate activitydate sessiondate"),
            (Term, "deliverysemester teachingperiod studyperiod offeringperiod trimester sem semestername"),
            (
                Room,
                "allocatedlocationname allocatedlocation allocatedlocations allocatedlocationnames locationname roomnames venuename",
            ),
            (
                Instructor,
                "allocatedstaffname allocatedstaffnames allocatedstaff staffnames staffmember staffmembers \
                allinstructors teachingstaff staffname teachername lecturername professorname",
            ),
            (Fixed, "isfixed islocked frozen donotmove"),
            (Campus, "campus campuscode campusname campcode campusdescription site campuslocation campuslocations"),
        ],
    ),
    (Kind::Exceptions, EXCEPTIONS),
    (Kind::Exceptions, ON_A_DATE),
    (Kind::Bookings, BOOKINGS),
    (Kind::Bookings, ON_A_DATE),
    (Kind::Sections, PERIODS),
    (Kind::Unavailable, PERIODS),
    (Kind::Preferences, PERIODS),
    (Kind::Patterns, PERIODS),
    (Kind::Rooms, &[(Campus, "campus campuscode campusname site"), (Room, "venuename locationname")]),
    (
        Kind::Rules,
        &[
            (Rule, "rules constraints"),
            (Course, "coursecode coursename"),
            (Group, "groups curricula cohorts studentgroups programmes programs"),
            (Value, "values"),
            (Student, "student students studentid"),
            (Department, "department departments dept"),
            (Component, "component components"),
            (Days, "day weekday weekdays"),
            (Start, "starttime starts begin begins begintime from fromtime timefrom"),
            (End, "endtime ends finish to until totime timeto"),
        ],
    ),
    (
        Kind::Requests,
        &[
            (
                Alternatives,
                "alternatives alternative alternates alternate alt alternatecourse alternativecourse backup",
            ),
            (Priority, "priority requestpriority required"),
        ],
    ),
    (
        Kind::Rooms,
        &[
            (PartOf, "partof ispartof parentroom"),
            (Changeover, "changeover changeovertime changeoverminutes turnaround turnaroundtime"),
            (Reserved, "reserved isreserved"),
        ],
    ),
    (
        Kind::Sections,
        &[
            (RoomCount, "roomcount numberofrooms roomsneeded roomsrequired"),
            (Rooms, "allowedrooms permittedrooms possiblerooms onlyrooms"),
        ],
    ),
    (Kind::Instructors, NEEDS),
    (Kind::Groups, NEEDS),
    (Kind::Groups, &[(Parts, "parts")]),
    (Kind::Requests, NEEDS),
    (Kind::Unavailable, &[(Section, "sections")]),
    (Kind::Unavailable, &[(Available, "available availability isavailable free isfree canteach can")]),
    (Kind::Unavailable, &[(Busy, "busy unavailable isunavailable notavailable blocked")]),
    (
        Kind::Requests,
        &[(Status, "status enrolmentstatus enrollmentstatus registrationstatus stdntenrlstatus rstscode")],
    ),
    (Kind::Requests, &[(Term, "term semester academicperiod termcode strm academicterm teachingperiod")]),
    (Kind::Rooms, &[(Capacity, "limit")]),
    (Kind::Unavailable, WHOM),
    (Kind::Preferences, WHOM),
    (Kind::Groups, &[(Section, "section sections"), (Course, "courses"), (Group, "groups")]),
    (Kind::Preferences, &[(Section, "sections"), (Course, "courses"), (Penalty, "penalties")]),
    (Kind::Findings, &[(Rule, "rule"), (Sections, "sections"), (Grade, "grade"), (Verdict, "verdict"), (Note, "note")]),
    (
        Kind::Requests,
        &[(
            Student,
            "matric matricno matricnumber matriculationnumber studentcode rollno rollnumber \
        studentnum studentnbr studentref studentkey studentemail studentusername stuid sid regno registrationno \
        registrationnumber enrolmentno enrollmentno admissionno admissionnumber candidatenumber bannerid spridenid",
        )],
    ),
];

impl Kind {
    /// Its columns, each with its names.
    pub(super) fn columns(self, generation: Generation) -> impl Iterator<Item = (Field, &'static str)> {
        let lists: &[Names] = match self {
            Self::Sections => &[SECTION, SECTIONS, COURSE, INSTRUCTOR, WHEN, WHERE, DATES],
            Self::Rooms => &[WHERE, ROOMS],
            Self::Patterns => &[WHEN],
            Self::Instructors => &[INSTRUCTOR, INSTRUCTORS],
            Self::Unavailable => &[INSTRUCTOR, SECTION, WHERE, WHEN, DATES],
            Self::Preferences => &[SECTION, COURSE, INSTRUCTOR, WHERE, WHEN, PENALTY],
            Self::Requests => &[SECTION, REQUESTS, COURSE],
            Self::Groups => &[GROUP, COURSE, STUDENTS],
            Self::Demand => &[DEMAND, STUDENTS],
            Self::Rules => &[RULES, INSTRUCTOR, GROUP],
            Self::Travel => &[TRAVEL],
            Self::Findings | Self::Exceptions | Self::Bookings => &[],
        };
        let second = SECOND.iter().filter(move |(kind, _)| *kind == self).flat_map(|(_, list)| *list);
        let second = second.chain(&[(Sample, "sample")]).filter(move |_| generation >= Generation::Second);
        // `hours` is the plain name of a load's column, and only after that a word for times of day.
        let of_loads = super::load_columns::NAMES
            .iter()
            .filter(move |_| self == Self::Sections && generation >= Generation::Second);
        of_loads.chain(lists.iter().flat_map(|list| list.iter())).chain(second).copied()
    }

    /// Words in the name of a file or a sheet that suggest it.
    pub(super) fn file_words(self) -> &'static str {
        match self {
            Self::Sections => "sections section classes offerings",
            Self::Rooms => "rooms room classrooms classroom locations venues spaces facilities",
            Self::Patterns => "patterns pattern timeslots slots periods",
            Self::Instructors => "instructors instructor faculty teachers staff",
            Self::Unavailable => "unavailable unavailability unavailabilities closures blackouts blocked",
            Self::Preferences => "preferences preference prefs",
            Self::Requests => "requests request registrations enrollments enrolments",
            Self::Groups => "groups group curricula cohorts",
            Self::Demand => "demand",
            Self::Rules => "rules constraints",
            Self::Travel => "travel distances walks",
            Self::Findings => "findings verdicts worklist",
            Self::Exceptions => "exceptions cancellations",
            Self::Bookings => "bookings reservations",
        }
    }
}
