//! Faults and doubts in a timetable that is in use, verdicts on them, and the moves that mend the faults.

mod cases;
mod moves;
mod planted;
mod signs;
#[cfg(unix)]
mod stored;
mod verdicts;

use serde_json::Value;

use crate::reading::{columns, term};
use crate::support::Folder;

const HEADER: &str = "CRN,Course,Sec,Title,Days,Begin,End,Room,Instructor,Enrolled,Cap\n";

/// An export of these rows, each without its CRN.
fn rows(rows: &[&str]) -> String {
    (1..).zip(rows).fold(HEADER.to_owned(), |text, (crn, row)| format!("{text}{crn},{row}\n"))
}

/// A folder with that export, and with a list of rooms unless it is empty.
fn export(lines: &[&str], rooms: &str) -> Folder {
    let folder = term(&[("export.csv", &rows(lines))]);
    if !rooms.is_empty() {
        folder.write("term/rooms.csv", format!("Room,Capacity\n{}\n", rooms.replace("; ", "\n")));
    }
    folder
}

#[track_caller]
fn check(folder: &Folder, status: i32) -> Value {
    folder.run(&["check", "term", "--out", "checked", "--json"]).summary(status)
}

#[track_caller]
fn solve(folder: &Folder, flags: &[&str], status: i32) -> Value {
    let command = ["solve", "term", "--out", "out", "--iterations", "20000", "--threads", "1", "--json"];
    folder.run(&[&command, flags].concat()).summary(status)
}

/// The messages of a list in the summary.
fn messages(summary: &Value, key: &str) -> Vec<String> {
    summary[key].as_array().unwrap().iter().map(|item| item["message"].as_str().unwrap().to_owned()).collect()
}

/// Each move of the last run, as `section time room`.
fn moves(folder: &Folder) -> Vec<String> {
    columns(folder, "out/changes.csv", &["section", "to_time", "to_room"])
}
