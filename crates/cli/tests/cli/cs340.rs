//! Reading CS340 problems, and checking their schedules.

use crate::outputs::{assert_reads_back, solve};
use crate::support::{Folder, shared};

pub const CONSTRAINTS: &str = "Class Times\t4\n1\t 9:00 AM 10:30 AM TTH\n2\t10:00 AM 11:00 AM T H\n3\t10:30 AM 12:00 PM TH\n\
    4\t 0:00 AM  0:00 AM MWF\nRooms\t2\nHall\t3\n007\t1\nClasses\t4\nTeachers\t9\n01\t50\tART\tHall\tHall\t\n02\t50\n03\t\n04\t";
pub const PREFS: &str = "Students\t3\n0001\t01 02 02 99 \n0002\t01 03\t\n0003\t04";

fn pair() -> Folder {
    Folder::with(&[("term/constraints.txt", CONSTRAINTS), ("term/prefs.txt", PREFS)])
}

/// The rules that a schedule breaks.
fn broken(rows: &str) -> Vec<String> {
    let folder = pair();
    folder.write("schedule.txt", format!("Course\tRoom\tTeacher\tTime\tStudents\n{rows}"));
    let summary = folder.run(&["check", "term", "--timetable", "schedule.txt", "--json"]).summary(1);
    summary["violations"].as_array().unwrap().iter().map(|it| it["rule"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_pair_is_known_by_its_content_whatever_its_names_order_and_line_ends() {
    for end in ["\n", "\r\n", "\r"] {
        let folder = Folder::with(&[("b", &CONSTRAINTS.replace('\n', end)), ("a", &PREFS.replace('\n', end))]);
        let summary = folder.run(&["check", "a", "b", "--json"]).summary(1);
        assert_eq!(summary["unplaced"], serde_json::json!(["01", "02", "03", "04"]));
        assert_eq!((summary["requests"].as_u64(), summary["cost"].as_u64()), (Some(5), Some(5)));
        let notes = summary["notes"].to_string();
        assert!(notes.contains("1 request that repeats") && notes.contains("do not list, such as 99"), "{notes}");
    }
}

#[test]
fn quotes_from_a_spreadsheet_are_taken_off_and_commas_are_refused() {
    let folder = pair();
    folder.write("term/prefs.txt", "\"Students\"\t\"1\"\n\"0001\"\t\"01 02\"\n");
    assert_eq!(folder.run(&["check", "term", "--json"]).summary(1)["requests"], 2);
    folder.write("term/prefs.txt", PREFS.replace('\t', ","));
    folder.run(&["check", "term"]).refuses(&["prefs.txt, line 1", "`Students`, a tab and a number"]);
}

#[test]
fn slots_clash_by_their_real_times() {
    assert_eq!(broken("01\tHall\t50\t1\t\n02\t007\t50\t2\t\n"), ["instructor clash"]);
    assert_eq!(broken("01\tHall\t50\t1\t0002\n03\tHall\t\t2\t0002\n"), ["room clash", "student clash"]);
    assert!(broken("01\tHall\t50\t1\t0001\n02\tHall\t50\t3\t0001\n").is_empty());
}

#[test]
fn a_slot_of_no_length_clashes_with_itself() {
    assert_eq!(broken("03\tHall\t\t4\t\n04\tHall\t\t4\t\n"), ["room clash"]);
}

#[test]
fn classes_with_no_teacher_do_not_share_one() {
    assert!(broken("03\tHall\t-1\t1\t\n04\t007\t\t1\t\n").is_empty());
}

#[test]
fn a_class_holds_no_more_than_its_room_and_only_those_who_asked() {
    assert_eq!(broken("01\t007\t50\t1\t0001 0002\n"), ["over seats"]);
    assert_eq!(broken("01\t007\t50\t1\t0003\n"), ["enrolment"]);
}

#[test]
fn every_fault_is_given_at_once_with_its_line() {
    let folder = pair();
    let faulty = CONSTRAINTS.replace("T H", "X").replace("007\t1", "007\tone").replace("03\t", "02\t");
    folder.write("term/constraints.txt", faulty.replace('\n', "\r"));
    folder.write("term/prefs.txt", PREFS.replace("0002\t", "0002 "));
    folder.run(&["check", "term"]).refuses(&[
        "constraints.txt, line 3, value `10:00 AM 11:00 AM X`",
        "constraints.txt, line 8, value `one`",
        "line 13, value `02`: this class is also on line 12",
        "prefs.txt, line 3",
    ]);
}

#[test]
fn half_a_pair_and_a_file_cut_short_are_named() {
    let folder = pair();
    folder.run(&["check", "term/prefs.txt"]).refuses(&["prefs.txt", "`Class Times`"]);
    folder.write("term/constraints.txt", CONSTRAINTS.split("\n03").next().unwrap());
    assert!(folder.run(&["check", "term"]).stdout.contains("announces 4 classes, but lists 2"));
    folder.write("term/constraints.txt", CONSTRAINTS.split("Rooms").next().unwrap());
    folder.run(&["check", "term"]).refuses(&["the heading `Rooms` is missing"]);
}

#[test]
fn a_schedule_that_names_what_the_problem_lacks_is_refused() {
    let folder = pair();
    folder.write("s.txt", "Course\tRoom\tTeacher\tTime\tStudents\n01\tHal\t51\t9\t0001 7\n01\tHall\t50\t1\t\n");
    let parts = ["did you mean `Hall`?", "write `50`", "no such slot", "no such student", "also on line 2"];
    folder.run(&["check", "term", "--timetable", "s.txt"]).refuses(&parts);
}

#[test]
fn a_solved_schedule_reads_back_in_both_formats() {
    let folder = pair();
    let solved = solve(&folder, "term", &[], 0);
    assert_eq!(solved["requests_met"], 5);
    assert!(folder.read("out/schedule.txt").starts_with("Course\tRoom\tTeacher\tTime\tStudents\n01\tHall\t50\t"));
    for file in ["out/schedule.txt", "out/timetable.csv"] {
        assert_reads_back(&folder, "term", file, &solved);
    }
}

#[test]
fn the_published_terms_have_their_published_sizes() {
    let Some(root) = shared("data/haverford") else { return };
    let terms = [
        ("demo", 14, 200),
        ("haverford-s2014", 365, 4007),
        ("haverford-s2014-regenerated", 260, 3585),
        ("brynmawr-f2000", 231, 3497),
        ("brynmawr-s2005", 263, 3346),
        ("brynmawr-f2010", 288, 4466),
        ("brynmawr-s2013", 332, 4951),
    ];
    for (term, classes, requests) in terms {
        let summary = Folder::with(&[]).run(&["check", &format!("{root}/{term}"), "--json"]).summary(1);
        assert_eq!((summary["sections"].as_u64(), summary["requests"].as_u64()), (Some(classes), Some(requests)));
    }
}

#[test]
fn the_published_schedules_have_their_published_scores_and_clashes() {
    let Some(root) = shared("data/haverford") else { return };
    let check = |term: &str, schedule: &str, status| {
        let (term, schedule) = (format!("{root}/{term}"), format!("{root}/{term}/{schedule}.txt"));
        Folder::with(&[]).run(&["check", &term, "--timetable", &schedule, "--json"]).summary(status)
    };
    for (schedule, status, score) in [("schedule", 0, 151), ("schedule-156", 0, 156), ("schedule-138", 1, 138)] {
        assert_eq!(check("demo", schedule, status)["requests_met"], score);
    }
    let clashes = serde_json::json!({"instructor clash": 5, "room clash": 25, "student clash": 91});
    assert_eq!(check("haverford-s2014-regenerated", "invalid-overlaps", 1)["violations_by_rule"], clashes);
}
