//! `timeweave events load`.

use serde_json::{Value, json};

use super::{Desk, add, counts, event};
use crate::enrolment_files::ONE_ROSTER;
use crate::support::Folder;

fn on(day: u8, mut event: Value) -> Value {
    event["time"] = format!("2020-09-{day:02}T00:00:00Z").into();
    event
}

#[test]
fn a_snapshot_corrects_what_is_older_and_yields_to_what_is_newer() {
    let rows = ["BIO 101-L1,s,S1", "MAT 110-1,s,Missed", "MAT 110-1,s,Left", "MAT 999-1,s,Lost"];
    let rows: String = rows.map(|row| format!("e,,,{row},student,,,\n")).concat();
    let folder = Folder::with(&[("enrollments.csv", &format!("{ONE_ROSTER}{rows}"))]);
    let (_server, desk) = Desk::alone(&folder, "");
    let left = event(3, "enrolment.dropped", json!({"student": "Left", "section": "MAT 110-1"}));
    desk.send("fall", &[on(1, add(1, "Stale", "MAT 120-1")), on(9, add(2, "Fresh", "MAT 120-1")), on(9, left)]);

    let load = |as_of| ["events", "load", "fall", "enrollments.csv", "--as-of", as_of];
    let answer = desk.json(&load("2020-09-05T00:00:00Z"), 1);
    assert_eq!((counts(&answer["receipt"]), &answer["unchanged"]), ([2, 2, 0, 1], &json!(1)));
    // This add was under way when the snapshot, which lacks it, was taken.
    assert_eq!(counts(&desk.send("fall", &[on(4, add(4, "Late", "MAT 120-1"))])), [0, 1, 0, 0]);
    assert_eq!(desk.enrolments(), ["S1 BIO 101-1", "S1 BIO 101-L1", "Fresh MAT 120-1", "Missed MAT 110-1"]);

    desk.json(&load("2020-09-06T00:00:00Z"), 1);
    assert_eq!(desk.json(&["events", "status"], 0)["set_aside"], 1);
    let older = desk.run(&load("2020-09-02T00:00:00Z"));
    assert!(older.status != 0 && older.stderr.contains("load a newer one"), "{}", older.stderr);
}

#[test]
fn a_delta_counts_once_and_a_snapshot_that_drops_most_needs_force() {
    let folder = Folder::with(&[("enrollments.csv", "section_id,user_id,role,status\nMAT 110-1,S7,student,active\n")]);
    let (_server, desk) = Desk::alone(&folder, "");
    let load = |flags: &[&str]| desk.run(&[&["events", "load", "fall", "enrollments.csv", "--json"], flags].concat());
    assert_eq!(counts(&load(&[]).summary(0)["receipt"]), [1, 0, 0, 0]);
    assert_eq!(counts(&load(&[]).summary(0)["receipt"]), [0, 0, 1, 0]);
    assert!(load(&["--snapshot"]).stderr.contains("would drop 2 of the term's 3 enrolments"));
    assert_eq!(desk.enrolments().len(), 3);
    load(&["--snapshot", "--force"]).summary(0);
    assert_eq!(desk.enrolments(), ["S7 MAT 110-1"]);
}
