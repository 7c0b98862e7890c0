//! The exports under `tests/cases/exports` that look faulty and are not, or that tempt a solver to a bad move.

use super::{check, messages, moves, solve};
use crate::reading::{columns, meetings, read_files};
use crate::support::{Folder, files_under, repository};

fn case(name: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.copy(&repository(&format!("crates/cli/tests/cases/exports/{name}")), "term");
    folder
}

fn meetings_of(folder: &Folder) -> Vec<String> {
    let files = files_under(&folder.path("term")).into_iter();
    let files = files.map(|(path, bytes)| timeweave_ingest::InputFile::new(path.to_str().unwrap(), bytes));
    meetings(&read_files(&files.collect::<Vec<_>>()))
}

/// Asserts that every way to solve agrees with `check`, finds no fault and moves nothing. Gives the doubts.
#[track_caller]
fn doubts_of(folder: &Folder) -> Vec<String> {
    let checked = check(folder, 0);
    for flags in [&[][..], &["--exact"], &["--keep-times"], &["--max-changes", "0"], &["--strategy", "classic"]] {
        let solved = solve(folder, flags, 0);
        assert_eq!(moves(folder), [""; 0], "{flags:?}");
        assert!(solved["lower_bound"].as_i64() <= solved["cost"].as_i64(), "{flags:?}");
        for key in ["doubts", "violations", "impossible", "cost"] {
            assert_eq!(solved[key], checked[key], "{key} with {flags:?}");
        }
    }
    messages(&checked, "doubts")
}

#[track_caller]
fn assert_one_doubt(name: &str, parts: &[&str]) {
    let doubts = doubts_of(&case(name));
    assert!(doubts.len() == 1 && parts.iter().all(|part| doubts[0].contains(part)), "{doubts:#?}");
}

#[test]
fn a_surname_in_two_subjects_may_be_two_people() {
    assert_one_doubt("surname-only", &["LAW 669-01", "GEO 103-01", "rows 2, 3", "only the surname Lee"]);
}

#[test]
fn the_names_on_parallel_sections_are_of_record() {
    assert_one_doubt("instructor-of-record", &["GEO 185-01", "GEO 185-02", "instructor of record"]);
}

#[test]
fn pm_for_am_is_one_doubt_for_its_three_clashes() {
    assert_one_doubt("am-pm-slip", &["3 clashes", "row 8, `11:45 PM`", "10:30-11:45"]);
}

#[test]
fn five_days_a_week_with_no_dates_is_a_short_course() {
    assert_one_doubt("undated-block", &["GEO 491-01", "short course", "first and last dates"]);
}

#[test]
fn courses_that_share_a_lecture_share_their_labs_and_discussions() {
    for (name, shared) in [
        ("combined-lab", "GEO 176-A01 / GEO 276-A01 TR 11:00-12:20 @ELM 101"),
        ("combined-no-instructor", "POL 489-02 / INT 486-02 F 09:00-09:50 @Elm 101"),
    ] {
        let folder = case(name);
        assert_eq!(doubts_of(&folder), [""; 0]);
        assert!(meetings_of(&folder).contains(&shared.to_owned()), "{:#?}", meetings_of(&folder));
    }
}

#[test]
fn a_class_and_its_online_twin_do_not_clash() {
    assert_eq!(doubts_of(&case("online-twin")), [""; 0]);
}

#[test]
fn each_line_of_teachers_belongs_to_its_meeting() {
    let folder = case("teacher-per-meeting");
    assert_eq!(doubts_of(&folder), [""; 0]);
    let own = ["GEO 101-A MW 09:00-09:50 @Ash 1 by Ida Voss", "GEO 101-A F 13:00-14:50 @Ash 3 by Tomas Okoro"];
    assert_eq!((&meetings_of(&folder)[..2], meetings_of(&folder).len()), (&own.map(String::from)[..], 5));
}

#[test]
fn one_name_on_two_campuses_is_two_rooms_also_when_it_is_read_back() {
    let folder = case("two-campuses");
    assert_eq!(doubts_of(&folder), [""; 0]);
    assert_eq!(columns(&folder, "out/timetable.csv", &["room"])[..2], ["Main 101", "Main 101 (Harbour)"]);
    for written in ["out/timetable.csv", "out/export-updated.csv"] {
        assert_eq!(folder.run(&["check", "term", "--timetable", written, "--json"]).summary(0)["rooms_used"], 4);
    }
}

#[test]
fn a_sound_class_keeps_its_room_and_never_gets_one_below_its_limit() {
    let folder = case("sound-room");
    assert_eq!(doubts_of(&folder), [""; 0]);
    assert_eq!(solve(&folder, &["--improve"], 0)["changed"], 0);
}

#[test]
fn a_lab_that_is_one_over_stays_and_is_reported() {
    let folder = case("full-lab");
    for flags in [&[][..], &["--improve"]] {
        let faults = messages(&solve(&folder, flags, 1), "violations");
        assert_eq!(faults, ["PHY 101-00A (M 13:40-15:30) is in Oak 234, which seats 20, and needs 21"]);
        assert_eq!(moves(&folder), [""; 0]);
    }
}
