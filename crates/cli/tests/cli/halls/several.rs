//! A class in several rooms at once.

use super::{MODES, ONE_HOUR, TWO_HOURS, faults, is_impossible, places, solve};
use crate::reading::{columns, term};
use crate::support::{Folder, repository};

const ROOMS: (&str, &str) = ("rooms.csv", "room,capacity,building\nAsh 1,40,Ash\nAsh 2,30,Ash\nElm 1,25,Elm\n");
const HEADER: &str = "section,instructor,size,meetings,minutes,room_count\n";
const DATES: (&str, &str) = ("timeweave.toml", "[term]\nfirst_date = 2026-08-31\nlast_date = 2026-12-11\n");

fn with_sections(rows: &str, patterns: (&str, &str)) -> Folder {
    term(&[ROOMS, patterns, DATES, ("sections.csv", &format!("{HEADER}{rows}"))])
}

#[test]
fn a_list_of_rooms_with_one_meeting_is_one_meeting_in_both() {
    let folder = Folder::with(&[]);
    folder.copy(&repository("crates/cli/tests/cases/rules/two-rooms"), "term");
    assert_eq!(solve(&folder, &[], 0)["rooms_used"], 2);
    assert_eq!(columns(&folder, "out/timetable.csv", &["section", "room"]), ["CS 1 Ash 1;Ash 2"]);
    folder.run(&["check", "out/timetable.csv", "--json"]).summary(0);
}

#[test]
fn the_rooms_together_seat_it_in_one_building_and_each_is_taken() {
    for flags in MODES {
        let folder = with_sections("Exam,Ida Voss,60,1,60,2\nA,,20,1,60,\n", ONE_HOUR);
        assert_eq!(solve(&folder, flags, 0)["rooms_used"], 3);
        assert_eq!(places(&folder), ["Exam 09:00 Ash 1;Ash 2", "A 09:00 Elm 1"], "{flags:?}");
    }
}

#[test]
fn each_room_has_it_in_its_calendar_and_its_instructor_has_it_once() {
    let folder = with_sections("Exam,Ida Voss,60,1,60,2\n", ONE_HOUR);
    solve(&folder, &[], 0);
    let index = columns(&folder, "out/calendars/index.csv", &["kind", "name"]);
    assert_eq!(index[1..], ["room Ash 1", "room Ash 2", "instructor Ida Voss"]);
    for file in columns(&folder, "out/calendars/index.csv", &["file"]) {
        let calendar = folder.read(&format!("out/calendars/{file}"));
        assert_eq!(calendar.matches("LOCATION:Ash 1\\;Ash 2").count(), 1, "{file}");
    }
    assert!(!folder.read("out/report.html").contains("Ash 1;Elm 1"));
}

#[test]
fn too_few_rooms_or_seats_are_named_as_the_reason() {
    is_impossible(&with_sections("Exam,,80,1,60,2\n", ONE_HOUR), &["room_count is 2", "Ash 1;Ash 2, have 70"]);
    is_impossible(&with_sections("Exam,,10,1,60,4\n", ONE_HOUR), &["room_count is 4, but it has 3 rooms"]);
    is_impossible(&with_sections("A,,10,1,60,2\nB,,10,1,60,2\n", ONE_HOUR), &["A has a room_count of 2"]);
}

#[test]
fn a_timetable_may_give_the_rooms_in_any_order_or_a_row_each_and_is_held_to_the_count() {
    let folder = with_sections("Exam,,35,1,60,2\nA,,20,1,60,\n", TWO_HOURS);
    let check = |rows: &str, status| {
        folder.write("given.csv", format!("section,days,start,end,room\nA,M,09:00,10:00,Ash 2\n{rows}"));
        folder.run(&["check", "term", "--timetable", "given.csv", "--json"]).summary(status)["violations"].to_string()
    };
    check("Exam,M,09:00,10:00,Elm 1; ash 1\n", 0);
    check("Exam,M,10:00,11:00,Ash 2\nExam,M,10:00,11:00,Elm 1\n", 0);
    assert!(check("Exam,M,09:00,10:00,Ash 1;Ash 2\n", 1).contains("both take Ash 2"));
    assert!(check("Exam,M,09:00,10:00,Ash 1\n", 1).contains("it must meet in 2 rooms"));
    assert!(check("Exam,M,10:00,11:00,Ash 1;Ash 2;Elm 1\n", 1).contains("it must meet in 2 rooms"));
}

#[test]
fn it_moves_as_one_and_comes_back_in_the_users_own_sheet() {
    let sections =
        "section,size,days,start,end,room,fixed\nExam,60,M,09:00,10:00,Ash 1;Ash 2,\nA,20,M,09:00,10:00,Ash 2,yes\n";
    let folder = term(&[ROOMS, TWO_HOURS, ("sections.csv", sections)]);
    assert_eq!(faults(&folder).len(), 1);
    solve(&folder, &["--keep-times"], 0);
    assert!(folder.read("out/sections-updated.csv").contains("Exam,60,M,09:00,10:00,Ash 1; Elm 1,"));
    folder.run(&["check", "term", "--timetable", "out/sections-updated.csv", "--json"]).summary(0);
    folder.write("mended.csv", folder.read("out/timetable.csv"));
    let what_if = [
        "what-if",
        "term",
        "--from",
        "mended.csv",
        "--close-room",
        "Elm 1",
        "--iterations",
        "3000",
        "--out",
        "out",
        "--json",
    ];
    folder.run(&what_if).summary(0);
    assert_eq!(places(&folder), ["Exam 10:00 Ash 1;Ash 2", "A 09:00 Ash 2"]);
}

#[test]
fn among_very_many_rooms_it_is_placed_and_any_set_is_read_but_nothing_is_claimed() {
    let rooms: String = (0..120).map(|n| format!("R{n},{},B{}\n", 20 + n, n % 3)).collect();
    let rooms = ("rooms.csv", &*format!("room,capacity,building\n{rooms}"));
    let folder = term(&[rooms, ONE_HOUR, ("sections.csv", &format!("{HEADER}Exam,,414,1,60,3\nQuiz,,100,1,60,3\n"))]);
    assert_eq!(solve(&folder, &[], 0)["lower_bound"], 0);
    assert_eq!(places(&folder)[0], "Exam 09:00 R117;R118;R119");
    folder.write(
        "given.csv",
        "section,days,start,end,room\nExam,M,09:00,10:00,R117;R118;R119\nQuiz,M,09:00,10:00,R0;R1;R77\n",
    );
    folder.run(&["check", "term", "--timetable", "given.csv", "--json"]).summary(0);
    assert_eq!(solve(&folder, &["--from", "given.csv"], 0)["changed"], 0);
}

#[test]
fn a_plan_counts_each_of_its_rooms_and_adds_those_that_are_lacking() {
    let plan = |rows| {
        with_sections(rows, ONE_HOUR)
            .run(&["rooms", "term", "--day", "09:00-10:00", "--out", "out", "--json"])
            .summary(0)
    };
    let fits = plan("Exam,,70,1,60,2\n");
    assert_eq!([&fits["rooms_needed"], &fits["rooms_lower_bound"], &fits["rooms_today"]], [2, 2, 3]);
    assert_eq!(fits["rooms_to_give_up"], serde_json::json!(["Elm 1"]));
    assert_eq!(plan("Exam,,200,1,60,2\n")["rooms_to_add"], serde_json::json!(["New 1", "New 2"]));
}

#[test]
fn a_bad_count_is_refused_with_its_row_and_column() {
    let run = with_sections("A,,10,1,60,0\nB,,10,1,60,a few\n", ONE_HOUR).run(&["check", "term"]);
    run.refuses(&["row 2, column `room_count`, value `0`", "row 3, column `room_count`, value `a few`"]);
}
