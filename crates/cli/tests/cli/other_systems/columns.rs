//! Their headers, their names of things, and the lists that come beside the classes.

use super::{assert_reads, export};
use crate::reading::{columns, read, solve, term};
use crate::reading_cases::check;

#[test]
fn each_systems_headers_are_known() {
    for (text, meeting) in [
        (
            "Name,Module Host Key,Activity Type,Scheduled Day(s),Scheduled Start Time,Duration,Week Ranges,Allocated Staff Name(s),Allocated Location(s),Planned Size\n\
             GEO101/Lec/01,GEO101,Lecture,Monday,09:00,01:00,2-4,Ida Voss,Ash 1,20\n",
            "GEO101/Lec/01 M 09:00-10:00 in weeks 2-4 @Ash 1 by Ida Voss",
        ),
        (
            "Event ID,Event Category,Modules,Day,Start time,End time,Weeks,Staff,Rooms,Size\n\
             7001,Lecture,GEO101,Mon,09:00,10:00,NYYYNNNN,Ida Voss,Ash 1,20\n",
            "7001 M 09:00-10:00 in weeks 2-4 @Ash 1 by Ida Voss",
        ),
        (
            "Course Listing,Course Section,Section Status,Section Details,All Instructors,Enrolled/Capacity\n\
             GEO 101 - Rocks,GEO 101-01 - Rocks,Open,Ash 1 | M-W | 9:00 AM - 10:00 AM,Ida Voss,20/25\n",
            "GEO 101-01 MW 09:00-10:00 @Ash 1 by Ida Voss",
        ),
        (
            "STRM,SUBJECT,CATALOG_NBR,CLASS_SECTION,CLASS_NBR,Pat Nbr,FACILITY_ID,MEETING_TIME_START,MEETING_TIME_END,STND_MTG_PAT,Last,First Name,Tot Enrl,Cap Enrl,Instructor\n\
             2268,GEO,101,01,7001,1,ASH1,09.00.00.000000,10.00.00.000000,MW,,,20,25,Ida Voss\n",
            "GEO 101-01 MW 09:00-10:00 @ASH1 by Ida Voss",
        ),
    ] {
        let reading = export(text);
        assert_reads(&reading, &[meeting], &[]);
        let section = reading.term.sections.iter().next().unwrap();
        assert_eq!((section.size, section.limit.unwrap_or(25)), (20, 25), "{meeting}");
    }
}

#[test]
fn a_name_with_a_dash_is_not_cut() {
    let rows = "Course,Activity,Day,Start,End\nYear 1 - Rocks,GEO101 - Lecture,Mon,9:00,10:00\n\
        Year 1 - Maps,GEO102 - Lecture,Tue,9:00,10:00\nTOP 490 - Bees,TOP 490-A,Wed,9:00,10:00\n\
        TOP 490 - Knots,TOP 490-B,Thu,9:00,10:00\nHIS 110 - Empires,HIS 110-A,Fri,9:00,10:00\n";
    let term = export(rows).term;
    let courses: Vec<&str> = term.courses.iter().map(|course| &*course.name).collect();
    assert_eq!(courses, ["Year 1 - Rocks", "Year 1 - Maps", "TOP 490 - Bees", "TOP 490 - Knots", "HIS 110"]);
    assert_eq!(term.sections.iter().next().unwrap().name, "GEO101 - Lecture");
    assert_eq!(term.sections.iter().last().unwrap().title, "Empires");
}

#[test]
fn two_spellings_are_never_one_name_without_a_note() {
    let reading =
        export("CRN,Days,Time,Room,Instructor\n1,M,9:00-10:00,A 1.01,Dr. Ann Lee\n2,T,9:00-10:00,A 1.1,Ann Lee\n");
    let meetings = ["1 M 09:00-10:00 @A 1.01 by Dr. Ann Lee", "2 T 09:00-10:00 @A 1.01 by Dr. Ann Lee"];
    assert_reads(&reading, &meetings, &["one person: `Ann Lee` = `Dr. Ann Lee`", "one room: `A 1.01` = `A 1.1`"]);
    let reading = export("CRN,Days,Time,Instructor\n1,M,9:00-10:00,Ann Lee (Law)\n2,T,9:00-10:00,Ann Lee (Music)\n");
    assert_reads(&reading, &["1 M 09:00-10:00 by Ann Lee", "2 T 09:00-10:00 by Ann Lee"], &["beside the name differ"]);
}

#[test]
fn staff_numbers_tell_namesakes_apart() {
    let reading =
        export("CRN,Days,Time,Instructor,Instructor ID\n1,M,9:00-10:00,Ann Lee,71\n2,M,9:00-10:00,Ann Lee,72\n");
    assert_reads(
        &reading,
        &["1 M 09:00-10:00 by Ann Lee (71)", "2 M 09:00-10:00 by Ann Lee (72)"],
        &["several people"],
    );
}

#[test]
fn a_student_takes_one_of_each_series_and_of_each_component() {
    let row = |name: &str| format!("GEO101,Rocks - {name},Workshop,Mon,9:00-10:00\n");
    let rows: String = ["Workshop/01", "Workshop/02", "Map Workshop/01", "Map Workshop/02"].map(row).concat();
    let term = export(&format!("Course,Activity,Type,Day,Time\n{rows}")).term;
    assert_eq!(
        term.courses.iter().next().unwrap().components().map(|it| it.sections.len()).collect::<Vec<_>>(),
        [2, 2]
    );
    let rows = "Course,Sec,Type,Day,Time\nGEO 101,1,LEC,M,9:00-10:00\nGEO 101,1,TUT,T,9:00-10:00\nGEO 101,2,TUT,W,9:00-10:00\n";
    let meetings = ["GEO 101-LEC 1 M 09:00-10:00", "GEO 101-TUT 1 T 09:00-10:00", "GEO 101-TUT 2 W 09:00-10:00"];
    assert_reads(&export(rows), &meetings, &[]);
}

#[test]
fn a_lecture_theatre_that_the_list_lacks_is_still_a_room() {
    let classes = "CRN,Days,Time,Room\n1,M,9:00-10:00,Aiken Lecture Theatre\n";
    let reading = read(&[("export.csv", classes), ("rooms.csv", crate::reading::ROOMS)]);
    assert_reads(&reading, &["1 M 09:00-10:00 @Aiken Lecture Theatre"], &[]);
}

const CLASSES: &str = "CRN,Course,Term,Days,Time\n1,GEO101,Fall 2026,M,9:00-10:00\n2,HIS110,Fall 2026,T,9:00-10:00\n";

#[test]
fn enrolments_are_read_under_any_header() {
    for (file, header) in
        [("list.csv", "Reg No"), ("Enrolment Data.csv", "UUN"), ("list.csv", "ID"), ("a.csv", "Learner ref")]
    {
        let list = format!(
            "{header},Year Of Programme,Course Code\nV2173617,1,GEO101\nV2173617,1,HIS110\nZ0884871,2,GEO101\nTotal,4,\n"
        );
        let term = read(&[("export.csv", CLASSES), (file, &list)]).term;
        assert_eq!(term.students.iter().map(|it| it.requests.len()).collect::<Vec<_>>(), [2, 1], "{header}");
    }
    for other in ["ID,Course\n100001,GEO101\n100002,HIS110\n", "Staff ID,Course\n100001,GEO101\n100002,GEO101\n"] {
        assert!(read(&[("export.csv", CLASSES), ("list.csv", other)]).term.students.is_empty(), "{other}");
    }
}

#[test]
fn enrolments_that_ended_or_are_of_another_term_are_left_out() {
    let list =
        "Student ID,Course,Term,Status\na,GEO101,FA26,Enrolled\nb,GEO101,FA26,Dropped\nc,GEO101,Spring 2027,Enrolled\n";
    let term = read(&[("export.csv", CLASSES), ("list.csv", list)]).term;
    assert_eq!(term.students.iter().map(|it| &*it.name).collect::<Vec<_>>(), ["a"]);
}

#[test]
fn times_that_are_free_are_never_taken_as_forbidden() {
    let sections = "section,instructor,meetings,minutes\nA,Voss,1,120\n";
    let rest =
        "Voss,Mon,8:00,18:00,NO\nVoss,Tue,8:00,13:00,NO\nVoss,Tue,15:00,18:00,NO\nVoss,Wed Thu Fri,8:00,18:00,NO\n";
    let flagged = |header, yes, no| {
        format!("Teacher,Day,From,To,{header}\nVoss,Tue,13:00,15:00,{yes}\n{}", rest.replace("NO", no))
    };
    for (file, text) in [
        ("staff.csv", flagged("Available", "1", "0")),
        ("staff.csv", flagged("Available", "1.0", "0.0")),
        ("staff.csv", flagged("Busy", "no", "yes")),
        ("unavailable.csv", flagged("Availability", "Available", "Not available")),
        ("availability.csv", "Teacher,Day,From,To\nVoss,Tue,13:00,13:50\nVoss,Tue,14:00,15:00\n".to_owned()),
        ("availability.csv", "Teacher,Time,Mon,Tue,Wed\nVoss,9:00-11:00,0,0,0\nVoss,13:00-15:00,0,1,0\n".to_owned()),
    ] {
        let folder = term(&[("sections.csv", sections), (file, &text)]);
        solve(&folder, 0);
        assert_eq!(columns(&folder, "out/timetable.csv", &["days", "start"]), ["T 13:00"], "{text}");
    }
    let unclear = term(&[("sections.csv", sections), ("staff.csv", &flagged("Available", "maybe", "0"))]);
    unclear.run(&["check", "term"]).refuses(&["row 2, column `Available`", "neither a yes nor a no"]);
}

#[test]
fn a_clash_between_two_undated_parts_of_the_term_is_a_doubt() {
    let rows: String = (3..6).map(|crn| format!("{crn},ART {crn}00,1,F,{crn}:00-{crn}:50,Ash 1,Ida Voss\n")).collect();
    let text = format!(
        "CRN,Course,Part of Term,Days,Time,Room,Instructor\n1,GEO 101,P,M,9:00-10:00,Ash 1,Omar Reed\n2,HIS 110,Q,M,9:00-10:00,Ash 1,Mira Vance\n{rows}"
    );
    assert!(check(&term(&[("export.csv", &text)]), 0)["doubts"].to_string().contains("`P` and `Q`"));
}
