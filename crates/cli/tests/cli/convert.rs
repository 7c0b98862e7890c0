//! Any term as a workbook of plain tables, which reads back as the same term or says how it does not.

use serde_json::Value;

use crate::reading_cases::case;
use crate::support::{Folder, repository, shared};

/// What `check` finds in an input, whatever its status.
#[track_caller]
fn found(folder: &Folder, input: &str) -> Value {
    let run = folder.run(&["check", input, "--json"]);
    let summary = run.summary(run.status.min(1));
    let keys = ["feasible", "sections", "timed", "placed", "rooms_used", "requests"];
    let faults = summary["violations"].as_array().unwrap().len();
    keys.iter().map(|&key| summary[key].clone()).chain([faults.into()]).collect()
}

/// Converts, and gives what was said of it.
#[track_caller]
fn converted(folder: &Folder, input: &str) -> String {
    let run = folder.run(&["convert", input, "--out", "plain.xlsx"]);
    run.says(0, &["Wrote plain.xlsx"]);
    assert_eq!(found(folder, "plain.xlsx"), found(folder, input), "{input}: {}{}", run.stdout, run.stderr);
    run.stdout + &run.stderr
}

#[test]
fn plain_tables_come_back_whole_and_are_solved_alike() {
    let cases = ["faculty", "rules/alternate-request", "rules/two-rooms", "rules/group-day-load"];
    let paths = cases.map(|name| format!("crates/cli/tests/cases/{name}"));
    for path in paths.iter().map(String::as_str).chain(["examples/campus"]) {
        let folder = Folder::with(&[]);
        folder.copy(&repository(path), "term");
        assert!(converted(&folder, "term").contains("reads back as the same term."), "{path}");
        let solved = [("term", "a"), ("plain.xlsx", "b")].map(|(input, out)| {
            folder.run(&["solve", input, "--out", out, "--iterations", "2000", "--threads", "1"]);
            folder.read(&format!("{out}/timetable.csv"))
        });
        assert_eq!(solved[0], solved[1], "{path}");
    }
}

#[test]
fn exports_grids_and_loads_keep_their_classes_and_their_faults() {
    let names = "reading/german reading/numbered-periods reading/week-grid reading/week-grid-sheet-per-day \
        reading/teaching-load-by-group reading/teaching-load reading/lab-suffix reading/available-flag \
        reading/workday-alternate-weeks reading/one-day-room-change exports/combined-lab exports/online-twin \
        exports/teacher-per-meeting exports/instructor-of-record exports/two-campuses";
    for name in names.split_whitespace() {
        let said = converted(&case(name), "term");
        let is_of_rows = |aspect: &&str| said.contains(&format!("do not keep the {aspect} of"));
        let lost = ["days", "start", "end", "room", "instructor", "weeks", "size", "cross-listing"]
            .into_iter()
            .find(is_of_rows);
        assert!(lost.is_none() && !said.contains("tables lack"), "{name}: {said}");
    }
}

#[test]
fn real_exports_keep_their_classes_and_their_faults() {
    for name in ["brynmawr", "calvin", "fairfield", "omaha-pki", "usc-marshall"] {
        let Some(path) = shared(&format!("data/registrar/{name}")) else { return };
        converted(&Folder::with(&[]), &path);
    }
}

#[test]
fn what_a_workbook_cannot_hold_is_said_and_text_stays_text() {
    let sections = "section,instructor,days,start,end,note\n=1+1,@Ann,M,09:00,10:00,mine\n";
    let folder = Folder::with(&[("term/sections.csv", sections), ("term/timeweave.toml", "[weights]\nroom = 7\n")]);
    assert!(converted(&folder, "term").contains("weights.room=7"));
    folder.run(&["solve", "plain.xlsx", "--out", "out", "--iterations", "10"]).says(0, &[]);
    assert!(folder.read("out/timetable.csv").contains("'=1+1,'=1+1,M,09:00,10:00,,'@Ann"));
    folder.run(&["convert", "term", "--out", "plain.xlsx"]).refuses(&["plain.xlsx"]);
    folder.run(&["convert", "term", "--out", "plain.csv"]).refuses(&["ends in .xlsx"]);
}

#[test]
fn a_group_is_split_as_its_row_says() {
    let sections = "section,course,size,meetings,minutes\nA1,A,30,1,60\nA2,A,30,1,60\n";
    let with = |parts: &str| {
        let groups = format!("group,course,students,parts\nYear 1,A,25,{parts}\n");
        let folder = Folder::with(&[("term/sections.csv", sections), ("term/groups.csv", &groups)]);
        (folder.run(&["solve", "term", "--out", "out", "--iterations", "200"]), folder)
    };
    for (parts, rows) in [("", 1), ("3", 3), ("20; 5", 2)] {
        assert_eq!(with(parts).1.read("out/group-enrollments.csv").lines().count(), rows + 1, "{parts}");
    }
    for parts in ["0", "26", "20;6", "two"] {
        with(parts).0.refuses(&["row 2, column `parts`", "add up to 25"]);
    }
}
