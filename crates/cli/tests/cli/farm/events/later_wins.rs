//! Events with no time, which go by when they came.

use jiff::Timestamp;
use serde_json::json;
use timeweave_wire::v1::Role;

use super::{Desk, add, counts, event};
use crate::enrolment_files::ONE_ROSTER;
use crate::farm::rig::Farm;
use crate::support::Folder;

impl Desk<'_> {
    /// Loads a snapshot that has the enrolments of the files, and these.
    fn snapshot(&self, as_of: Timestamp, rows: &str, status: i32) {
        self.folder.write("enrollments.csv", format!("{ONE_ROSTER}e1,,,BIO 101-L1,s,S1,student,,,\n{rows}"));
        self.json(&["events", "load", "fall", "enrollments.csv", "--force", "--as-of", &as_of.to_string()], status);
    }
}

#[test]
fn yesterdays_snapshot_leaves_todays_events_and_sources_do_not_share_a_sequence() {
    let folder = Folder::with(&[]);
    let (_server, desk) = Desk::alone(&folder, "event_settle = '1h'");
    desk.send("fall", &[add(1, "Old", "MAT 110-1"), add(2, "Left", "MAT 110-1"), add(3, "Waits", "MAT 110-2")]);
    let between = Timestamp::now();
    let mut left = event(0, "enrolment.dropped", json!({"student": "Left", "section": "MAT 110-1"}));
    (left["source"], left["sequence"]) = ("portal".into(), "0a".into());
    assert_eq!(counts(&desk.send("fall", &[add(4, "New", "MAT 110-1"), left])), [2, 0, 0, 0]);
    desk.snapshot(between, "e2,,,MAT 110-1,s,Left,student,,,\n", 0);
    // The add that waited came before the snapshot, which lacks it.
    desk.send("fall", &[event(5, "section.opened", json!({"section": "MAT 110-2", "like": "MAT 110-1"}))]);
    assert_eq!(desk.enrolments()[2..], ["New MAT 110-1"]);
}

#[test]
fn a_snapshot_keeps_the_waiting_rows_of_a_later_delta() {
    let delta = format!("{ONE_ROSTER}e2,active,2020-09-09T00:00:00Z,MAT 110-2,s,Late,student,,,\n");
    let folder = Folder::with(&[("delta.csv", &delta)]);
    let (_server, desk) = Desk::alone(&folder, "event_settle = '1h'");
    desk.json(&["events", "load", "fall", "delta.csv"], 1);
    desk.snapshot("2020-09-05T00:00:00Z".parse().unwrap(), "", 0);
    desk.send("fall", &[event(1, "section.opened", json!({"section": "MAT 110-2", "like": "MAT 110-1"}))]);
    assert_eq!(desk.enrolments()[2..], ["Late MAT 110-2"]);
}

#[test]
fn an_event_that_waits_on_nats_counts_from_when_it_got_there() {
    let mut farm = Farm::of(&[], "event_settle = '1h'");
    fn desk(farm: &Farm) -> Desk<'_> {
        Desk { folder: &farm.folder, url: farm.api.url.clone() }
    }
    let publish = |sequence, student| assert!(farm.sender().event(&add(sequence, student, "MAT 110-1")));
    desk(&farm).save("fall");
    publish(1, "Before");
    let between = Timestamp::now();
    publish(2, "After");
    desk(&farm).snapshot(between, "", 0);
    farm.add(Role::Ingest);
    let status = desk(&farm).until("both to be taken", |status| counts(status).iter().sum::<u64>() == 2);
    assert_eq!(counts(&status)[1], 1);
    assert_eq!(desk(&farm).enrolments()[2..], ["After MAT 110-1"]);
}

#[test]
fn an_undated_event_of_the_first_release_beats_an_earlier_one_and_yields_to_a_later() {
    let folder = Folder::with(&[]);
    let released = crate::support::repository("crates/cli/tests/releases/0.1.0/timeweave.db");
    folder.write("timeweave-data/timeweave.db", std::fs::read(released).unwrap());
    let server = crate::farm::rig::serve(&folder, &["--cores", "1"]);
    let desk = Desk { folder: &folder, url: server.url() };
    // Its event 5, which has no time, resized this section.
    let resize = |id: &str, time: &str| {
        let mut event = event(9, "section.resized", json!({"section": "MATH 2", "size": 20}));
        (event["source"], event["id"], event["time"]) = ("other".into(), id.into(), time.into());
        counts(&desk.send("fall", &[event]))
    };
    assert_eq!(resize("old", "2020-01-01T00:00:00Z"), [0, 1, 0, 0]);
    assert_eq!(resize("new", &Timestamp::now().to_string()), [1, 0, 0, 0]);
}
