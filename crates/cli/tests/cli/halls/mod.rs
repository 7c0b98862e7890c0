//! The policies on rooms, from the tables to the files that are written.

mod access;
mod several;
mod sharing;
#[cfg(unix)]
mod stored;

use serde_json::Value;

use crate::reading::columns;
use crate::support::Folder;

const ONE_HOUR: (&str, &str) = ("patterns.csv", "days,start,end\nM,09:00,10:00\n");
const TWO_HOURS: (&str, &str) = ("patterns.csv", "days,start,end\nM,09:00,10:00\nM,10:00,11:00\n");
const MODES: [&[&str]; 4] = [&[], &["--strategy", "classic"], &["--strategy", "greedy"], &["--exact"]];

/// Solves `term` into `out`, and holds what was written to the same verdict.
#[track_caller]
fn solve(folder: &Folder, flags: &[&str], status: i32) -> Value {
    let command = ["solve", "term", "--out", "out", "--iterations", "3000", "--threads", "1", "--json"];
    let summary = folder.run(&[&command, flags].concat()).summary(status);
    let again = folder.run(&["check", "term", "--timetable", "out/timetable.csv", "--json"]).summary(status);
    for key in ["placed", "violations", "rooms_used", "requests_met"] {
        assert_eq!(summary[key], again[key], "{key}");
    }
    summary
}

fn places(folder: &Folder) -> Vec<String> {
    columns(folder, "out/timetable.csv", &["section", "start", "room"])
}

fn messages(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|one| one["message"].as_str().unwrap()).collect()
}

#[track_caller]
fn faults(folder: &Folder) -> Vec<String> {
    let summary = folder.run(&["check", "term", "--json"]).summary(1);
    messages(&summary["violations"]).into_iter().map(str::to_owned).collect()
}

/// Asserts that the term is proven impossible for a reason that holds all these parts.
#[track_caller]
fn is_impossible(folder: &Folder, parts: &[&str]) {
    let summary = solve(folder, &[], 1);
    let reasons = messages(&summary["impossible"]).join("\n");
    for part in parts {
        assert!(reasons.contains(part), "no `{part}` in: {reasons}");
    }
}

/// What `alternatives` says of a move.
fn preview(folder: &Folder, section: &str, time: &str, room: &str) -> String {
    let run = folder.run(&["alternatives", "term", "--section", section, "--to", time, "--room", room]);
    run.stdout + &run.stderr
}
