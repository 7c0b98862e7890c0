//! The tables, and what a column can mean.

macro_rules! named {
    ($(#[$doc:meta])* $type:ident { $($variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum $type { $($variant,)* }

        impl $type {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its plain name.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

named! {
    /// A table, in the order in which a file of no telling name is tried as each.
    Kind {
        Findings = "findings", Exceptions = "exceptions", Requests = "requests", Demand = "demand", Travel = "travel", Rules = "rules", Groups = "groups",
        Preferences = "preferences", Sections = "sections", Instructors = "instructors", Unavailable = "unavailable",
        Rooms = "rooms", Patterns = "patterns", Bookings = "bookings",
    }
}

named! {
    /// What a column holds.
    Field {
        Hours = "hours", LectureHours = "lecture_hours", TutorialHours = "tutorial_hours", LabHours = "lab_hours",
        Parts = "parts", Year = "year", Programme = "programme",
        Rooms = "rooms", RoomCount = "room_count", PartOf = "part_of", Changeover = "changeover", Reserved = "reserved",
        Section = "section", SectionId = "section_id", Course = "course", Subject = "subject", Number = "number",
        Title = "title", Component = "component", Parent = "parent", Department = "department",
        Instructor = "instructor", GivenName = "given_name", Size = "size", Limit = "limit", Meetings = "meetings",
        Minutes = "minutes", Features = "features", RoomType = "room_type", Days = "days", Start = "start",
        End = "end", Time = "time", Schedule = "schedule", Monday = "monday", Tuesday = "tuesday",
        Wednesday = "wednesday", Thursday = "thursday", Friday = "friday", Saturday = "saturday", Sunday = "sunday",
        Room = "room", RoomNumber = "room_number", Building = "building", Capacity = "capacity", Fixed = "fixed",
        FixedRoom = "fixed_room", FixedTime = "fixed_time", CrossList = "cross_list", FirstDate = "first_date",
        LastDate = "last_date", Dates = "dates", Weeks = "weeks", Alternate = "alternate_weeks", Term = "term",
        Session = "session", Status = "status", Delivery = "delivery", Type = "type",
        PreferredDays = "preferred_days", PreferredStart = "preferred_start", PreferredEnd = "preferred_end",
        Wants = "wants", Penalty = "penalty", Student = "student", Group = "group", Students = "students",
        CourseA = "course_a", CourseB = "course_b", Rule = "rule", Sections = "sections", Strength = "strength",
        Value = "value", Sample = "sample", From = "from", To = "to", Campus = "campus", Grade = "grade",
        Alternatives = "alternatives", Priority = "priority",
        Period = "period", FirstPeriod = "first_period", LastPeriod = "last_period", PeriodCount = "number_of_periods",
        Available = "available", Busy = "busy",
        Verdict = "verdict", Note = "note",
        Date = "date", NewDate = "new_date", Cancelled = "cancelled", Meeting = "meeting", Booking = "booking", Id = "id",
    }
}

impl Field {
    /// The columns of a file that has one for each day.
    pub const WEEKDAYS: [Self; 7] =
        [Self::Monday, Self::Tuesday, Self::Wednesday, Self::Thursday, Self::Friday, Self::Saturday, Self::Sunday];

    /// Whether plain tables have it, rather than only exports.
    pub fn is_plain(self) -> bool {
        use Field::*;
        !matches!(
            self,
            SectionId | Subject | Number | GivenName | Time | Schedule | RoomNumber | Dates | Session | Status
        ) && !Self::WEEKDAYS.contains(&self)
    }

    /// Whether it says when a meeting is.
    pub fn is_about_time(self) -> bool {
        matches!(self, Self::Days | Self::Start | Self::End | Self::Time | Self::Schedule)
            || Self::WEEKDAYS.contains(&self)
    }

    /// Whether it says where a meeting is.
    pub fn is_about_room(self) -> bool {
        matches!(self, Self::Room | Self::RoomNumber | Self::Building | Self::Capacity)
    }

    /// Whether a row can have it once for each of several meetings, as in `Days 1` and `Days 2`.
    pub fn is_per_meeting(self) -> bool {
        self.is_about_time() || self.is_about_room() || matches!(self, Self::FirstDate | Self::LastDate | Self::Dates)
    }
}

impl Kind {
    /// Whether its rows are about single dates.
    pub fn is_dated(self) -> bool {
        matches!(self, Self::Exceptions | Self::Bookings)
    }

    /// What a table with these columns lacks to be of this kind.
    pub fn lacks(self, has: impl Fn(Field) -> bool) -> Option<&'static str> {
        use Field::*;
        let any = |fields: &[Field]| fields.iter().any(|&field| has(field));
        let course = has(Course) || (has(Subject) && has(Number));
        let when = any(&[Days, Start, Time, Schedule, Monday, FirstDate, Weeks]);
        let (complete, needs) = match self {
            Self::Sections => (course || any(&[Section, SectionId]), "`section` or `course`"),
            Self::Rooms => (any(&[Room, RoomNumber]), "`room`"),
            Self::Patterns => (
                has(Schedule) || any(&[Days, Monday]) && (has(Time) || has(Start) && has(End)),
                "`days`, `start` and `end`",
            ),
            Self::Instructors => (has(Instructor), "`instructor`"),
            Self::Unavailable => (
                any(&[Instructor, Room, Section]) && when,
                "`instructor`, `room` or `section`, and `days`, `start`, `end`",
            ),
            Self::Preferences => (any(&[Section, Course, Instructor]) && has(Penalty), "`section` and `penalty`"),
            Self::Requests => (has(Student) && (course || has(Section)), "`student` and `course`"),
            Self::Groups => (has(Group) && course && has(Students), "`group`, `course` and `students`"),
            Self::Demand => (has(CourseA) && has(CourseB) && has(Students), "`course_a`, `course_b` and `students`"),
            Self::Rules => (
                has(Rule) && any(&[Sections, Instructor, Course, Group, Student, Department, Component]),
                "`rule`, and `sections`, `instructor`, `course` or `group`",
            ),
            Self::Findings => (has(Rule) && has(Sections) && has(Verdict), "`rule`, `sections` and `verdict`"),
            Self::Exceptions => (
                has(Section) && has(Date) && any(&[Cancelled, NewDate, Start, End, Time, Room, Instructor]),
                "`section` and `date`, and `cancelled`, `new_date`, `start`, `end`, `room` or `instructor`",
            ),
            Self::Bookings => (
                has(Booking) && has(Room) && has(Date) && (has(Time) || has(Start) && has(End)),
                "`booking`, `room`, `date`, `start` and `end`",
            ),
            Self::Travel => (has(From) && has(To) && has(Minutes), "`from`, `to` and `minutes`"),
        };
        (!complete).then_some(needs)
    }

    /// The same for a table whose name says what it is, which then needs fewer columns to be told from the others.
    pub fn lacks_though_named(self, has: impl Fn(Field) -> bool) -> Option<&'static str> {
        use Field::*;
        let any = |fields: &[Field]| fields.iter().any(|&field| has(field));
        let is_enough = match self {
            Self::Unavailable => any(&[Days, Start, Time, Schedule, Monday, FirstDate, Weeks]),
            Self::Preferences => has(Penalty),
            Self::Groups => has(Group) && any(&[Section, Students]),
            _ => false,
        };
        self.lacks(has).filter(|_| !is_enough)
    }

    /// Whether these columns make a table of this kind even though its name does not say so.
    pub fn is_evident(self, has: impl Fn(Field) -> bool) -> bool {
        use Field::*;
        let any = |fields: &[Field]| fields.iter().any(|&field| has(field));
        self.lacks(&has).is_none()
            && match self {
                Self::Sections => any(&[Days, Start, Time, Schedule, Monday, Minutes]),
                Self::Rooms => has(Capacity),
                // An export with a row for each date has the other columns of these two.
                Self::Exceptions => has(NewDate),
                Self::Bookings => false,
                Self::Instructors => any(&[PreferredDays, PreferredStart, PreferredEnd, Wants]),
                _ => true,
            }
    }
}
