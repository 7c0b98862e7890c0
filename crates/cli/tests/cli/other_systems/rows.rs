//! Several rows that are one class, and rows that are no class.

use super::{AUTUMN, assert_reads, export};
use crate::reading::{columns, read, solve, term};
use crate::reading_cases::check;

const TURNS: &str = "CRN,Course,Days,Time,Room,Instructor,Start Date,End Date\n\
    1,GEO 101,MW,9:00-10:00,Ash 1,Ida Voss,2026-09-14,2026-10-26\n1,GEO 101,MW,9:00-10:00,Ash 1,Omar Reed,2026-10-28,2026-12-11\n\
    2,HIS 110,MW,9:00-10:00,Ash 2,Omar Reed,2026-09-14,2026-10-23\n";

#[test]
fn a_teacher_has_only_the_dates_of_their_own_row() {
    let meetings = [
        "1 MW 09:00-10:00 in weeks 1-6 @Ash 1 by Ida Voss",
        "1 MW 09:00-10:00 in weeks 7 @Ash 1 by Ida Voss by Omar Reed",
        "1 MW 09:00-10:00 in weeks 8-13 @Ash 1 by Omar Reed",
        "2 MW 09:00-10:00 in weeks 1-6 @Ash 2 by Omar Reed",
    ];
    assert_reads(&export(TURNS), &meetings, &[]);
    check(&term(&[("export.csv", TURNS)]), 0);
}

#[test]
fn the_turns_of_a_class_move_together() {
    let closed = "room,days,weeks\nAsh 1,M,9;11\n";
    let rooms = "room,capacity\nAsh 1,30\nAsh 2,30\nAsh 3,30\n";
    let folder = term(&[("export.csv", TURNS), ("unavailable.csv", closed), ("rooms.csv", rooms)]);
    folder.write("term/timeweave.toml", "[reading]\nkeep_to_usual_rooms = false");
    solve(&folder, 0);
    let rooms = columns(&folder, "out/timetable.csv", &["room"]);
    assert!(rooms[0] != "Ash 1" && rooms[..3].iter().all(|room| *room == rooms[0]), "{rooms:?}");
    assert_eq!(columns(&folder, "out/export-updated.csv", &["Room"])[..2], rooms[..2]);
    assert_eq!(folder.run(&["check", "term", "--timetable", "out/export-updated.csv"]).status, 0);
}

#[test]
fn a_teacher_has_only_the_days_of_their_own_row() {
    let text = "CRN,Days,Time,Room,Instructor\n1,MWF,9:00-10:00,Ash 1,Ida Voss\n1,F,9:00-10:00,Ash 1,Omar Reed\n";
    let meetings = ["1 MW 09:00-10:00 @Ash 1 by Ida Voss", "1 F 09:00-10:00 @Ash 1 by Ida Voss by Omar Reed"];
    assert_reads(&export(text), &meetings, &[]);
}

#[test]
fn rows_with_no_section_that_differ_in_their_teacher_are_one_class_only_where_the_file_shows_it() {
    let rows = "GEO 101,M,9:00-10:00,Ash 1,Ida Voss,x\nGEO 101,M,9:00-10:00,Ash 1,Omar Reed,y\n";
    let sections = |last| export(&format!("Course,Day,Time,Room,Teacher,{last}\n{rows}")).term.sections.len();
    assert_eq!([sections("Role"), sections("Notes")], [1, 2]);
}

#[test]
fn a_row_for_each_date_is_folded_into_weekly_meetings() {
    let dates = ["09-14", "09-21", "10-05", "09-16", "09-23"];
    let room = |date| if date == "10-05" { "Ash 2" } else { "Ash 1" };
    let apart = dates.map(|date| format!("GEO 101,2026-{date},09:00,10:00,{}\n", room(date))).concat();
    let joined = dates.map(|date| format!("GEO 101,2026-{date} 09:00,2026-{date} 10:00,{}\n", room(date))).concat();
    let meetings = [
        "GEO 101 M 09:00-10:00 in weeks 1-2 @Ash 1",
        "GEO 101 M 09:00-10:00 in weeks 4 @Ash 2",
        "GEO 101 W 09:00-10:00 in weeks 1-2 @Ash 1",
    ];
    for text in [format!("Module,Date,Start,End,Room\n{apart}"), format!("Module,Start,End,Room\n{joined}")] {
        assert_reads(&export(&text), &meetings, &["further date"]);
    }
}

#[test]
fn a_list_of_moments_comes_back_with_each_rows_own_date() {
    let rows = |course: &str, hour: u8| {
        [14, 21]
            .map(|day| format!("{course},2026-09-{day} {hour}:00,2026-09-{day} {hour}:50,Ash 1,Ida Voss\n"))
            .concat()
    };
    let other = "ART 130,2026-09-28 11:00,2026-09-28 11:50,Ash 1,Ida Voss\n";
    let text = format!("Module,Start,End,Room,Staff\n{}{}{other}", rows("GEO 101", 9), rows("HIS 110", 10));
    let folder = term(&[("export.csv", &text)]);
    folder.write("term/patterns.csv", "days,start,end\nM,11:00,11:50\n");
    folder.write("term/unavailable.csv", "section,days,start,end\nHIS 110,M,10:00,11:00\n");
    solve(&folder, 0);
    assert_eq!(columns(&folder, "out/export-updated.csv", &["Start"])[2..4], ["2026-09-14 11:00", "2026-09-21 11:00"]);
    assert_eq!(folder.run(&["check", "term", "--timetable", "out/export-updated.csv"]).status, 0);
}

#[test]
fn the_lectures_of_a_week_are_one_section_and_its_classes_are_several() {
    let text = "Module Title,Session Title,Type,Weeks,Day,Start,End,Staff,Location\n\
        Rocks,,Lecture,1-8,Monday,09:00,10:00,Ida Voss,\"Ash Hall, L4\"\nRocks,,LECTURE,1-8,Tuesday,09:00,10:00,Ida Voss,\"Ash Hall, L6\"\n\
        Rocks,Group 1,Class,\"2, 4\",Friday,09:00,10:00,,L4 (W2 L6)\nRocks,Group 2,Class,3,Friday,09:00,10:00,,C1\n";
    let meetings = [
        "Rocks M 09:00-10:00 in weeks 1-8 @Ash Hall, L4 by Ida Voss",
        "Rocks T 09:00-10:00 in weeks 1-8 @Ash Hall, L6 by Ida Voss",
        "Rocks-Group 1 F 09:00-10:00 in weeks 4 @Ash Hall, L4",
        "Rocks-Group 1 F 09:00-10:00 in weeks 2 @Ash Hall, L6",
        "Rocks-Group 2 F 09:00-10:00 in weeks 3 @C1",
    ];
    assert_reads(&export(text), &meetings, &["`L4` = `Ash Hall, L4`", "another room for some weeks"]);
}

#[test]
fn the_rows_of_some_weeks_of_an_activity_are_one_section() {
    let text = "Course,Activity,Weeks,Day,Time,Room\nGEO101,Rocks - Lecture <1-3>,1-3,Mon,9:00-10:00,A 1\n\
        GEO101,Rocks - Lecture <4>,4,Mon,9:00-10:00,A 2\n";
    let meetings = ["Rocks - Lecture M 09:00-10:00 in weeks 1-3 @A 1", "Rocks - Lecture M 09:00-10:00 in weeks 4 @A 2"];
    assert_reads(&export(text), &meetings, &["end in weeks"]);
}

#[test]
fn rooms_with_only_a_comma_between_them_are_each_booked() {
    let text = "Activity,Day,Time,Location,Staff\nRocks,Mon,9:00-10:00,\"AT_2.05,AT_2.07\",Ida Voss\nMaps,Mon,9:30-10:30,AT_2.07,Omar Reed\n";
    assert!(check(&term(&[("export.csv", text)]), 1)["violations"].to_string().contains("AT_2.07"));
}

#[test]
fn examinations_are_left_out_however_they_are_marked() {
    for (headers, class, exam) in [
        ("Type,Weeks", "Lecture,1-13", "Exam,13"),
        (
            "Schedule Type,Meeting Type,Start Date,End Date",
            "LEC,CLAS,2026-09-14,2026-12-11",
            "LEC,FINL,2026-12-07,2026-12-11",
        ),
        ("Type", "Lecture", "Final Exam"),
    ] {
        let text = format!("CRN,Days,Time,{headers}\n1,M,9:00-10:00,{class}\n1,T,9:00-12:00,{exam}\n");
        assert_reads(
            &read(&[("export.csv", &text), ("timeweave.toml", AUTUMN)]),
            &["1 M 09:00-10:00"],
            &["examinations"],
        );
    }
    assert_eq!(export("CRN,Days,Time,Type,Weeks\n1,M,9:00-10:00,Exam practice,1-9\n").term.meetings.len(), 1);
}
