//! The forms that events come in, and those that cannot be taken.

use serde_json::{Value, json};

use super::{Desk, add, counts, event};
use crate::support::Folder;

fn with(mut event: Value, attribute: &str, value: Value) -> Value {
    event[attribute] = value;
    event
}

#[test]
fn a_bad_event_is_set_aside_with_its_reason_and_blocks_nothing() {
    let folder = Folder::with(&[]);
    let (_server, desk) = Desk::alone(&folder, "");
    let good = |sequence| add(sequence, "S7", "MAT 110-1");
    let bad = [
        (json!("hello"), "not a JSON object"),
        (with(good(1), "id", Value::Null), "`id` is missing"),
        (with(good(2), "specversion", "0.3".into()), "`specversion` is not `1.0`"),
        (with(good(3), "sequence", Value::Null), "neither `sequence` nor `time`"),
        (with(good(4), "sequence", "-4".into()), "give a whole number"),
        (with(good(5), "time", "2026-09-01 10:00".into()), "write it with its offset"),
        (with(good(6), "time", "9000-01-01T00:00:00Z".into()), "over a day ahead"),
        (with(good(7), "type", "timeweave.v1.enrolment.add".into()), "did you mean `timeweave.v1.enrolment.added`?"),
        (with(good(8), "subject", "x".repeat(70_000).into()), "over 64 KiB"),
        (event(9, "room.closed", json!({"room": "Elm 1", "durring": []})), "unknown field `durring`"),
        (add(10, "S7", "MAT 110-7"), "no section `MAT 110-7`; did you mean `MAT 110-1`?"),
    ];
    let mut lines: Vec<Vec<u8>> = bad.iter().map(|(event, _)| event.to_string().into_bytes()).collect();
    lines.push(
        add(11, "Zo?", "MAT 110-1").to_string().bytes().map(|byte| if byte == b'?' { 0xeb } else { byte }).collect(),
    );
    lines.push(good(12).to_string().into_bytes());
    folder.write("events.jsonl", lines.join(&b'\n'));
    assert_eq!(counts(&desk.post("fall", lines.join(&b'\n'), &[])), [1, 0, 0, 12]);
    assert_eq!(counts(&desk.json(&["events", "send", "fall", "events.jsonl"], 0)), [0, 0, 13, 0]);
    assert_eq!(counts(&desk.json(&["events", "replay", "--all"], 1)), [0, 0, 0, 12]);
    let listed = desk.run(&["events", "list", "fall"]).stdout;
    for reason in
        bad.iter().map(|(_, reason)| *reason).filter(|reason| !reason.contains("KiB")).chain(["not all UTF-8"])
    {
        assert!(listed.contains(reason), "no `{reason}` in {listed}");
    }

    // One is corrected under its own id, and the others are given up.
    assert_eq!(counts(&desk.send("fall", &[add(10, "S8", "MAT 110-1")])), [1, 0, 0, 0]);
    desk.run(&["events", "discard", "999"]).refuses(&["no event 999 is set aside"]);
    assert_eq!(desk.json(&["events", "discard", "--all"], 0)["discarded"], 11);
    assert_eq!(desk.enrolments()[2..], ["S7 MAT 110-1", "S8 MAT 110-1"]);
}

#[test]
fn an_event_waits_for_its_term_and_for_a_section_that_a_person_adds() {
    let folder = Folder::with(&[]);
    let (_server, desk) = Desk::alone(&folder, "");
    let events = [
        add(1, "S7", "MAT 110-2"),
        with(add(2, "S8", "MAT 110-1"), "term", "spring".into()),
        with(add(3, "S9", "MAT 110-1"), "term", "fal".into()),
    ];
    let receipt = desk.send("fall", &events);
    assert_eq!((counts(&receipt), &receipt["set_aside"][0]["waiting"]), ([0, 0, 0, 3], &json!(true)));

    folder.write("edits.json", r#"[{"add_section": {"section": "MAT 110-2", "like": "MAT 110-1"}}]"#);
    desk.json(&["term", "edit", "fall", "--edits", "edits.json"], 0);
    desk.save("spring");
    super::wait_for("both to be released", || (desk.json(&["events", "status"], 0)["set_aside"] == 1).then_some(()));
    assert_eq!(counts(&desk.json(&["events", "replay", "--all", "--into", "fall"], 0)), [1, 0, 0, 0]);
    assert_eq!(desk.enrolments()[2..], ["S7 MAT 110-2", "S9 MAT 110-1"]);
    assert_eq!(desk.edits("spring").len(), 1);
}

#[test]
fn binary_mode_names_as_numbers_and_numbers_as_text_are_understood() {
    let folder = Folder::with(&[]);
    let (_server, desk) = Desk::alone(&folder, "");
    let headers = [
        "ce-specversion: 1.0",
        "ce-id: a%20b",
        "CE-Source: test",
        "ce-sequence: 0005",
        "ce-type: timeweave.v1.enrollment.added",
    ];
    assert_eq!(
        counts(&desk.post("fall", r#"{"student": 12345678901234567, "section": "MAT 110-1"}"#, &headers)),
        [1, 0, 0, 0]
    );
    let again = serde_json::to_string_pretty(&with(add(5, "other", "MAT 110-1"), "id", "a b".into())).unwrap();
    assert_eq!(counts(&desk.post("fall", again, &[])), [0, 0, 1, 0]);
    assert_eq!(desk.enrolments()[2..], ["12345678901234567 MAT 110-1"]);
    desk.send("fall", &[event(6, "section.resized", json!({"section": "MAT 110-1", "size": "40", "limit": 50.0}))]);
    assert_eq!(desk.edits("fall")[1].to_string(), "MAT 110-1 needs 40 seats and enrols at most 50");
}
