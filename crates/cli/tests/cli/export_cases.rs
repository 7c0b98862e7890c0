//! Timetables in use, whose files are hard to read or to write again.

use crate::reading::{columns, solve};
use crate::reading_cases::{case, check};
use crate::support::repository;

#[test]
fn a_table_with_only_a_header_is_the_same_as_none() {
    assert_eq!(solve(&case("exports/empty-patterns"), 0)["placed"], 1);
}

#[test]
fn rooms_in_a_timetable_are_not_dropped_where_the_term_has_none() {
    let folder = case("exports/empty-rooms");
    let arguments = ["check", "term/term", "--timetable", "term/timetable.csv"];
    folder.run(&arguments).refuses(&["row 2, column `room`, value `Elm 101`", "the term has no rooms"]);
    folder.write("term/term/rooms.csv", "room,capacity\nElm 101,20\n");
    assert!(folder.run(&arguments).stdout.contains("Elm 101") && folder.run(&arguments).status == 1);
}

#[test]
fn a_no_break_space_matches_a_space() {
    let arguments = ["check", "term/term", "--timetable", "term/old/timetable.csv", "--json"];
    let summary = case("exports/no-break-space").run(&arguments).summary(0);
    assert_eq!((&summary["placed"], &summary["requests_met"]), (&1.into(), &1.into()));
}

#[test]
fn a_term_with_first_dates_alone_has_fifteen_weeks() {
    let notes = check(&case("exports/start-date-only"), 0)["notes"].to_string();
    assert!(notes.contains("from 2026-08-31 to 2026-12-13, as its sections give no last date"), "{notes}");
}

#[test]
fn one_early_class_is_the_only_one_that_is_marked() {
    let folder = case("exports/stray-early-date");
    assert!(solve(&folder, 0)["notes"].to_string().contains("from 2026-09-01 to 2026-12-10, as most"));
    assert_eq!(columns(&folder, "out/timetable.csv", &["weeks"]), ["", "", "", "", "", "1-2"]);
    let page = folder.read("out/report.html");
    assert!(
        page.contains("1 September 2026 to 10 December 2026")
            && page.contains("weeks 1-2")
            && !page.contains("weeks 5-19")
    );
    let meetings = |file: &str| crate::reading::meetings(&crate::reading::read(&[("a.csv", &folder.read(file))]));
    assert_eq!(meetings("out/timetable.csv"), meetings("term/export.csv"));
}

#[test]
fn a_class_that_ends_before_it_starts_is_named_with_its_likely_time() {
    let folder = case("exports/ends-before-start");
    folder.run(&["check", "term"]).refuses(&[
        "row 8",
        "11:30 AM-12:20 PM",
        "row 9",
        "11:00 AM-12:15 PM",
        "reading.strict",
    ]);
}

#[test]
fn cells_that_are_no_numbers_and_an_unknown_building_each_get_a_warning() {
    let notes = solve(&case("exports/doubtful-cells"), 0)["notes"].clone();
    let warnings: Vec<&str> =
        notes.as_array().unwrap().iter().filter_map(|it| it.as_str()?.strip_prefix("Warning")).collect();
    assert_eq!(warnings.len(), 3);
    assert!(
        ["`n/a`", "`NaN`", "`Elmm`; did you mean `Elm`?"].iter().all(|it| warnings.concat().contains(it)),
        "{warnings:?}"
    );
}

#[test]
fn a_formula_with_no_stored_value_is_never_blank() {
    let parts = ["row 2, column `size`, value `=100+50`", "open the file in a spreadsheet and save it"];
    case("exports/unsaved-formula").run(&["check", "term"]).refuses(&parts);
}

#[test]
fn the_workbook_that_solve_wrote_is_checked_as_it_was_written() {
    let example = crate::support::Folder::with(&[]);
    example.copy(&repository("examples/campus"), "term");
    for (folder, sections) in [(case("exports/own-workbook-back"), 1), (example, 60)] {
        solve(&folder, 0);
        let summary = folder.run(&["check", "out/timetable.xlsx", "--json"]).summary(0);
        assert_eq!((&summary["sections"], &summary["placed"]), (&sections.into(), &sections.into()));
        let read = |name: &str| {
            let file = timeweave_ingest::InputFile::new(name, std::fs::read(folder.path(name)).unwrap());
            crate::reading::meetings(&crate::reading::read_files(&[file]))
        };
        assert_eq!(read("out/timetable.xlsx"), read("out/timetable.csv"));
        assert!(sections > 1 || read("out/timetable.xlsx").len() == 2);
    }
}

#[test]
fn sunday_and_tuesday_never_become_tuesday_alone() {
    let folder = case("exports/sunday-tuesday");
    solve(&folder, 0);
    let first = |text: &str| crate::reading::meetings(&crate::reading::read(&[("a.csv", text)])).remove(0);
    for written in ["out/timetable.csv", "out/sections-updated.csv"] {
        // The first release wrote `TU`.
        for text in [folder.read(written), folder.read(written).replace("UT", "TU")] {
            assert!(first(&text).starts_with("GEO 101 TU 09:00"), "{text}");
        }
    }
    for (days, meant) in [("TU TH", "TR"), ("TU", "T")] {
        assert_eq!(
            first(&format!("CRN,Days,Time\n1,{days},9:00-10:00\n2,MW,9:00-10:00\n")),
            format!("1 {meant} 09:00-10:00")
        );
    }
}
