//! Grids as the command checks and mends them.

use serde_json::Value;

use crate::reading::solve;
use crate::reading_cases::{case, check};

fn messages(summary: &Value) -> Vec<&str> {
    summary["violations"].as_array().unwrap().iter().map(|it| it["message"].as_str().unwrap()).collect()
}

/// Asserts the sections, hours and rooms of a case and its faults, and that the grid which `solve` writes has none.
#[track_caller]
fn assert_mends(name: &str, size: (usize, u16, usize), faults: &[&[&str]]) -> Value {
    let folder = case(&format!("reading/{name}"));
    let file = |path: &str| timeweave_ingest::InputFile::new("grid.xlsx", std::fs::read(folder.path(path)).unwrap());
    let size_of = |path: &str| {
        let term = timeweave_ingest::read_as(&[file(path)], &Default::default(), Default::default()).unwrap().term;
        let minutes: u16 = term.meetings.iter().map(|it| it.present_time.unwrap().length().next_multiple_of(60)).sum();
        (term.sections.len(), minutes / 60, term.rooms.len())
    };
    assert_eq!(size_of("term/grid.xlsx"), size);
    let summary = check(&folder, 1);
    let found = messages(&summary);
    assert_eq!(found.len(), faults.len(), "{found:#?}");
    assert!(faults.iter().all(|parts| found.iter().any(|it| parts.iter().all(|part| it.contains(part)))), "{found:#?}");
    solve(&folder, 0);
    assert_eq!(size_of("out/grid-updated.xlsx").0, size.0);
    folder.run(&["check", "out/grid-updated.xlsx", "--json"]).summary(0);
    folder.run(&["check", "term", "--timetable", "out/grid-updated.xlsx", "--json"]).summary(0);
    summary
}

#[test]
fn a_sheet_for_each_group_is_checked_and_mended() {
    let summary = assert_mends(
        "week-grid",
        (6, 8, 3),
        &[&["Room 11", "GLA 101", "CLK 201"], &["Dr Vance", "KNT 110", "KNT 210"]],
    );
    assert!(summary.to_string().contains("grid.xlsx, sheet Year 2, column C"), "{summary:#}");
}

#[test]
fn a_sheet_for_each_day_is_checked_and_mended() {
    let summary = assert_mends("week-grid-sheet-per-day", (4, 5, 2), &[&["Okoro", "GLA", "CLK"]]);
    assert!(summary["notes"].to_string().contains("sheet Free days: skipped"), "{summary:#}");
}
