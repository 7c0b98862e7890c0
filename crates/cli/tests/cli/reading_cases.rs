//! Files as people keep them. Each is read rightly, or refused with a true reason and a mend that works.

use serde_json::Value;

use crate::reading::columns;
use crate::support::{Folder, repository};

/// A folder with a case in `term`.
pub fn case(name: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.copy(&repository(&format!("crates/cli/tests/cases/{name}")), "term");
    folder
}

#[track_caller]
pub fn check(folder: &Folder, status: i32) -> Value {
    folder.run(&["check", "term", "--json"]).summary(status)
}

#[track_caller]
fn solve(folder: &Folder) -> Value {
    crate::reading::solve(folder, 0)
}

/// Rewrites a file of the term.
pub fn mend(folder: &Folder, file: &str, changes: &[(&str, &str)]) {
    let path = format!("term/{file}");
    folder.write(&path, changes.iter().fold(folder.read(&path), |text, (old, new)| text.replace(old, new)));
}

/// Asserts the number of sections, and that each finding holds the words of one of `clashes`, in any order.
#[track_caller]
fn assert_finds(folder: &Folder, sections: u64, clashes: &[&str]) {
    let run = folder.run(&["check", "term", "--json"]);
    assert!(run.status < 2, "{}", run.stderr);
    let summary: Value = serde_json::from_str(&run.stdout).unwrap();
    let findings = ["violations", "doubts"].into_iter().filter_map(|key| summary[key].as_array()).flatten();
    let messages: Vec<&str> = findings.map(|finding| finding["message"].as_str().unwrap()).collect();
    assert_eq!((summary["sections"].as_u64().unwrap(), messages.len()), (sections, clashes.len()), "{summary:#}");
    assert_eq!(summary["timed"], sections);
    assert!(clashes.iter().all(|clash| messages.iter().any(|message| message.contains(clash))), "{messages:#?}");
}

#[test]
fn lists_in_other_languages_are_read() {
    for (name, sections, clashes) in [
        ("portuguese", 5, &["(M 09:00-11:00) are both in B-11", "Ilda Brejo teaches QX1010-T01 (W 08:00-10:00)"][..]),
        ("german", 6, &["(M 09:00-10:30) are both in H 1", "Seilerei (R 09:00-10:30) at once"]),
        ("spanish-days", 5, &["(R 09:00-10:20) are both in A 11"]),
        ("vietnamese-days", 6, &["(S 08:00-10:00) are both in K1-103"]),
        ("numbered-periods", 6, &["GLA101.A (M periods 1-3) and KNT110.A (M periods 3-4) are both in B 11"]),
    ] {
        assert_finds(&case(&format!("reading/{name}")), sections, clashes);
    }
    assert!(check(&case("reading/vietnamese-days"), 1)["notes"].to_string().contains("2 is taken to be Monday"));
}

#[test]
fn times_that_a_teacher_can_use_are_never_taken_as_forbidden() {
    let summary = solve(&case("reading/available-flag"));
    assert!(summary["notes"].to_string().contains("Left out 6 rows (2, 3, 4, 5, 6, 7): times that are free"));
    assert_eq!(summary["placed"], 2);
}

#[test]
fn weeks_of_the_year_are_the_terms_weeks() {
    let folder = case("reading/calendar-weeks");
    assert_finds(&folder, 4, &["ECO290"]);
    mend(&folder, "export.csv", &[("ECO290,1,Tue", "ECO290,1,Wed")]);
    assert!(solve(&folder)["notes"].to_string().contains("those of the year, 38 to 50"));
    assert_eq!(columns(&folder, "out/timetable.csv", &["course", "weeks"])[..2], ["GEO101 1-7", "HIS110 8-13"]);
    for timetable in ["out/timetable.csv", "out/export-updated.csv"] {
        assert_eq!(folder.run(&["check", "term", "--timetable", timetable]).status, 0, "{timetable}");
    }
}

#[test]
fn a_week_of_holidays_is_counted_or_not_and_a_note_says_which() {
    let folder = case("reading/recess-week");
    assert!(solve(&folder)["notes"].to_string().contains("is not counted: week 7 starts on 2026-09-28"));
    assert_eq!(columns(&folder, "out/timetable.csv", &["weeks"]), ["1;3;5;8;10;12;14", "2;4;6;9;11;13", "8-14"]);
    for timetable in ["out/timetable.csv", "out/sections-updated.csv"] {
        assert_eq!(folder.run(&["check", "term", "--timetable", timetable]).status, 0, "{timetable}");
    }
    mend(&folder, "timeweave.toml", &[("[term]", "[reading]\ncount_recess = true\n[term]")]);
    assert!(solve(&folder)["notes"].to_string().contains("is counted: week 8 starts on 2026-09-28"));
    assert_eq!(columns(&folder, "out/timetable.csv", &["weeks"])[2], "7-13");
}

#[test]
fn lists_in_english_are_read() {
    for (name, sections, clashes) in [
        ("syllabus-plus", 6, &["NTH_Great Theatre A"][..]),
        ("instructor-rows", 5, &["Tomas Okoro"]),
        ("dash-in-name", 7, &[]),
        ("exam-rows", 4, &[]),
        ("blank-activity-column", 5, &["North 1"]),
        ("classes-like-rooms", 4, &["N101"]),
        ("full-year", 5, &["Ash 1"]),
    ] {
        assert_finds(&case(&format!("reading/{name}")), sections, clashes);
    }
}

#[test]
fn an_examination_is_no_weekly_meeting() {
    let folder = case("reading/exam-rows");
    assert_eq!(solve(&folder)["changed"], 0);
    assert_eq!(columns(&folder, "out/timetable.csv", &["days"]), ["TR", "MW", "MW", "F"]);
}

#[test]
fn a_list_of_enrolments_gives_requests() {
    let summary = check(&case("reading/enrolment-list"), 0);
    assert_eq!((&summary["requests"], &summary["requests_met"]), (&5.into(), &4.into()));
}

#[test]
fn labs_in_alternate_weeks_share_a_room() {
    let folder = case("reading/workday-alternate-weeks");
    assert_finds(&folder, 4, &[]);
    solve(&folder);
    assert_eq!(columns(&folder, "out/timetable.csv", &["weeks"])[..2], ["1;3;5;7;9;11;13;15", "2;4;6;8;10;12;14"]);
}

#[test]
fn a_lab_goes_with_the_lecture_whose_label_it_extends() {
    let folder = case("reading/lab-suffix");
    assert_eq!(solve(&folder)["requests_met"], 40);
    let sections = columns(&folder, "out/enrollments.csv", &["section"]);
    let count = |name: &str| sections.iter().filter(|section| section.ends_with(name)).count();
    assert_eq!(["460-01", "01L1", "01L2"].map(count), [40, 20, 20]);
}

#[test]
fn a_change_of_room_for_one_day_costs_no_other_day() {
    let folder = case("reading/one-day-room-change");
    assert_eq!(solve(&folder)["changed"], 0);
    let rows = columns(&folder, "out/timetable.csv", &["section", "days", "room", "weeks"]);
    let mut rows: Vec<&str> = rows.iter().filter_map(|row| row.strip_prefix("GEO 101-01 ")).collect();
    rows.sort_unstable();
    // 1 + 1 + 2 × 14 = 30 meetings.
    assert_eq!(rows, ["F Ash 2 6", "M Ash 1 6", "MF Ash 1 1-5;7-15"]);
}
