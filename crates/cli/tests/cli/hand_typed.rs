//! What people type by hand must not hide a clash.

use timeweave_ingest::InputFile;
use timeweave_model::{Placement, Timetable};

use crate::reading::{meetings, read, read_files, term};
use crate::reading_cases::check;
use crate::support::Folder;

/// An export whose first two classes overlap, with these instructors and rooms.
fn export([ann, bob]: [&str; 2], [first, second]: [&str; 2]) -> Folder {
    let text = format!(
        "Course,Instructor,Days,Time,Room\nLAW 101,{ann},MW,9:00-10:15,{first}\nBIO 220,{bob},MW,9:30-10:45,{second}\n\
         ART 300,Cy Diaz,TR,9:00-10:15,Elm 2\n"
    );
    term(&[("export.csv", &text)])
}

fn in_rooms(rooms: [&str; 2]) -> Folder {
    export(["Ann Lee", "Bob Ray"], rooms)
}

#[track_caller]
fn caveats(folder: &Folder, status: i32) -> String {
    check(folder, status)["caveats"].to_string()
}

fn workbook(rows: &[&[&str]]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write_row_matrix(0, 0, rows.iter().map(|cells| cells.iter().copied())).unwrap();
    book.save_to_buffer().unwrap()
}

#[test]
fn a_rules_column_is_read_by_its_other_names_or_else_named() {
    let with = |rules| {
        let sections = "section,instructor,days,start,end\nA,Ann Lee,M,15:00,17:00\n";
        term(&[("sections.csv", sections), ("groups.csv", "group,course,students\nY1,A,10\n"), ("rules.csv", rules)])
    };
    check(&with("rule,instructor,value,from,to\nlunch break,Ann Lee,60,15:00,17:00\n"), 1);
    check(&with("rule,instructor,groups,value,start,end\nlunch break,,Y1,60,15:00,17:00\n"), 1);
    let said = caveats(&with("rule,instructor,value,after,notes\nlunch break,Ann Lee,60,15:00,asked in May\n"), 0);
    assert!(said.contains("Not used in rules.csv") && said.contains("`after`") && !said.contains("notes"), "{said}");
}

#[test]
fn a_room_with_more_in_its_cell_is_read_refused_or_named() {
    for cell in
        ["Elm 1 (projector)", "Elm 1 / Zoom", "Zoom + Elm 1", "Elm 1 online", "Elm 1 (40 seats)", "Elm 2; Elm 1"]
    {
        check(&in_rooms([cell, "Elm 1"]), 1);
    }
    check(&in_rooms(["Elm 1 / Zoom", "Elm 1 (hybrid)"]), 1);
    for cell in ["Elm 1/Elm 2", "Elm 2 and Elm 1"] {
        in_rooms([cell, "Elm 1"]).run(&["check", "term"]).refuses(&["row 2", "more than one room"]);
    }
    for cell in ["Elm 1 (north)", "Elm 1/3", "Elm 1 annex"] {
        assert!(caveats(&in_rooms([cell, "Elm 1"]), 0).contains(&format!("`{cell}` is not `Elm 1`")));
    }
    for cell in ["Elm 1A", "Elm 1.2", "Elm 11"] {
        assert!(!caveats(&in_rooms([cell, "Elm 1"]), 0).contains("Elm"), "{cell}");
    }
}

#[test]
fn a_ditto_mark_is_the_cell_above() {
    for mark in ["\"\"\"\"", "〃", "Ditto"] {
        check(&in_rooms(["Elm 1", mark]), 1);
        check(&export(["Ann Lee", mark], ["Elm 1", "Elm 3"]), 1);
    }
    in_rooms(["ditto", "Elm 1"]).run(&["check", "term"]).refuses(&["row 2", "nothing above it"]);
}

#[test]
fn a_ditto_mark_keeps_its_meaning_when_the_class_above_moves() {
    let book = workbook(&[
        &["section", "days", "start", "end", "room"],
        &["A", "M", "09:00", "10:00", "Ash 1"],
        &["B", "T", "09:00", "10:00", "\""],
        &["C", "W", "09:00", "10:00", "Ash 2"],
    ]);
    let reading = read_files(&[InputFile::new("fall.xlsx", book)]);
    let (term, mut timetable) = (&reading.term, Timetable::present(&reading.term));
    let (time, room) = (term.meetings[0].present_time.unwrap(), term.meetings[2].present_room);
    timetable.placements[0] = Some(Placement { time, room });
    let again = read_files(&reading.own_sheets.write(term, &timetable).unwrap());
    assert_eq!(meetings(&again)[..2], ["A M 09:00-10:00 @Ash 2", "B T 09:00-10:00 @Ash 1"]);
}

#[test]
fn a_title_or_a_surname_in_front_makes_no_second_person() {
    for names in [["Dr. Ann Lee", "\"Lee, Ann\""], ["Prof Ann Lee", "Ms Ann Lee"], ["\"Lee, Dr Ann\"", "Ann Lee"]] {
        check(&export(names, ["Elm 1", "Oak 3"]), 1);
    }
    for names in [["Mr A Lee", "Mrs A Lee"], ["Dr Ann Lee", "Dr Amy Lee"]] {
        check(&export(names, ["Elm 1", "Oak 3"]), 0);
    }
}

#[test]
fn a_respelled_term_is_read_and_another_is_named() {
    let text = |name: &str| {
        format!(
            "Course,Term,Days,Time,Room\nLAW 101,Fall 2026,MW,9:00-10:15,Elm 1\nBIO 220,{name},MW,9:30-10:45,Elm 1\n\
             ART 300,Fall 2026,TR,9:00-10:15,Elm 2\n"
        )
    };
    for name in ["Fall 26", "FA26", "2026 fall"] {
        assert_eq!(meetings(&read(&[("export.csv", &text(name))])).len(), 3, "{name}");
    }
    for name in ["Fall 2025", "Spring 2026", "Flal 2026"] {
        let said = caveats(&term(&[("export.csv", &text(name))]), 0);
        assert!(said.contains(&format!("Only the term `Fall 2026` was read, and not `{name}` (1 row).")), "{said}");
    }
}

#[test]
fn a_workbook_row_that_stops_before_its_time_is_named() {
    let folder = Folder::with(&[]);
    let book = workbook(&[
        &["Course", "Instructor", "Days", "Start", "End", "Room"],
        &["LAW 101", "Ann Lee", "MW", "09:00", "10:00", "Elm 1"],
        &["BIO 220", "Bob Ray", "TBA"],
        &["ART 300", "Cy Diaz"],
    ]);
    folder.write("term/fall.xlsx", book);
    let said = caveats(&folder, 0);
    assert!(said.contains("cut short before `Days`: 1 row (4)."), "{said}");
}

#[test]
fn a_crowded_hall_is_a_room_and_a_site_is_named() {
    let crowded = |place: &str| {
        let rows = ["LAW 101,M,9:00-10:15", "BIO 220,M,9:30-10:45", "MAT 120,M,9:00-10:45"];
        let rows = rows.map(|row| format!("{row},{place}\n")).concat();
        term(&[("export.csv", &format!("Course,Days,Time,Room\n{rows}"))])
    };
    check(&crowded("Great Hall"), 1);
    assert!(caveats(&crowded("City Hospital"), 0).contains("at once: `City Hospital`"));
    let unlisted = crowded("Great Hall");
    unlisted.write("term/rooms.csv", "room,capacity\nElm 1,30\n");
    assert!(caveats(&unlisted, 0).contains("no listed seats: `Great Hall`"));
}

#[test]
fn a_length_that_is_not_read_is_named_in_the_refusal() {
    let with = |length| term(&[("export.csv", &format!("Course,Day,Starts,Duration\nLAW101,Mon,09:00,{length}\n"))]);
    with("2").run(&["check", "term"]).refuses(&["`Duration` is not read as its length", "`2 hours`"]);
    check(&with("2 hours"), 0);
}
