//! The later fact wins.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use super::campus::{Campus, day};
use crate::InputFile;
use crate::events::{Fate, Roster};

/// `change` is such as `+A-1`, and is the student S's.
fn event(source: &str, sequence: impl Into<Value>, time: Option<u8>, change: &str) -> String {
    let (kind, sequence) = (if change.starts_with('+') { "added" } else { "dropped" }, sequence.into());
    let event = json!({
        "specversion": "1.0", "source": source, "id": format!("{sequence}{time:?}{change}"), "sequence": sequence,
        "time": time.map(day), "type": format!("timeweave.v1.enrolment.{kind}"),
        "data": {"student": "S", "section": &change[1..]},
    });
    event.to_string()
}

fn snapshot(sections: &[&str]) -> Roster {
    let rows: String = sections.iter().map(|section| format!("{section},S,student\n")).collect();
    let text = format!("classSourcedId,userSourcedId,role\nB-1,Other,student\n{rows}");
    Roster::read(&[InputFile::new("enrollments.csv", text)], &[]).unwrap()
}

/// What S has after events that come a day apart.
fn after<'a>(events: impl IntoIterator<Item = &'a String>) -> Vec<String> {
    let mut campus = Campus::new();
    events.into_iter().zip(1..).for_each(|(event, came)| _ = campus.send(std::slice::from_ref(event), day(came)));
    campus.enrolments()
}

#[test]
fn a_sequence_counts_only_in_its_source() {
    let dated = [event("sis", 9000, Some(1), "+A-1"), event("portal", 3, Some(2), "-A-1")];
    assert!(after(&dated).is_empty() && after(dated.iter().rev()).is_empty());
    let unnumbered = [event("sis", 9000, Some(1), "+A-1"), event("sis", (), Some(2), "-A-1")];
    assert!(after(&unnumbered).is_empty() && after(unnumbered.iter().rev()).is_empty());
    // With no times they go by when they came, but a source's own order still holds.
    let undated = [event("sis", 9, None, "+A-1"), event("portal", 3, None, "-A-1"), event("sis", 8, None, "+A-1")];
    assert!(after(&undated).is_empty());
}

#[test]
fn sequences_go_as_numbers_if_both_are_and_otherwise_as_text() {
    let (nines, power) = ("9".repeat(40), format!("1{}", "0".repeat(40)));
    let pairs = [
        ("9", "10"),
        ("007", "+8"),
        (&nines, &power),
        ("0009", "000a"),
        ("000f", "0010"),
        ("01J9ZQ3V", "01J9ZR00"),
        ("2026-09-01T10:00:00.5Z", "2026-09-01T10:00:01Z"),
    ];
    for (earlier, later) in pairs {
        let events = [event("sis", earlier, None, "-A-1"), event("sis", later, None, "+A-1")];
        assert_eq!([after(&events), after(events.iter().rev())], [["S A-1"]; 2], "{earlier} {later}");
    }
    let rounded = Campus::new().send(&[event("sis", 1e30, None, "+A-1")], day(1));
    assert!(matches!(&rounded[0], Fate::SetAside { reason, .. } if reason.contains("give a whole number")));
}

#[test]
fn a_snapshot_yields_to_undated_events_that_came_after_its_time() {
    let mut campus = Campus::new();
    campus.send(&[event("sis", 1, None, "+A-1"), event("sis", 2, None, "+B-1")], day(1));
    campus.send(&[event("sis", 3, None, "-B-1"), event("sis", 4, None, "+A-2")], day(3));
    campus.load(&snapshot(&["B-1"]), day(2));
    assert_eq!(campus.enrolments(), ["Other B-1", "S A-2"]);
    campus.load(&snapshot(&["B-1"]), day(4));
    assert_eq!(campus.enrolments(), ["Other B-1", "S B-1"]);
}

#[test]
fn a_snapshot_also_drops_the_section_that_another_stood_in_place_of() {
    let mut campus = Campus::new();
    campus.send(&[event("sis", 1, Some(1), "+A-1"), event("sis", 3, Some(3), "+A-2")], day(3));
    campus.load(&snapshot(&["A-2"]), day(4));
    campus.send(&[event("sis", 2, Some(2), "-A-1"), event("sis", 5, Some(5), "-A-2")], day(5));
    assert_eq!(campus.enrolments(), ["Other B-1"]);
}

#[test]
fn of_two_sections_of_a_course_the_student_has_the_later() {
    for (first, second) in [("+A-1", "+A-2"), ("+A-2", "+A-1")] {
        let events = [event("sis", 1, None, first), event("sis", 2, None, second)];
        let expected = [format!("S {}", &second[1..])];
        assert_eq!([after(&events), after(events.iter().rev())], [expected.clone(), expected]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    /// Even where a source's clock runs against its sequence.
    #[test]
    fn the_order_in_which_dated_events_come_leaves_no_trace(
        (facts, order) in prop::collection::vec((0..3usize, 1..28u8, any::<bool>()), 1..8).prop_flat_map(|facts| {
            (Just(facts.clone()), Just((0..facts.len()).collect::<Vec<_>>()).prop_shuffle())
        })
    ) {
        let event = |(number, &(source, time, is_add)): (usize, &(usize, u8, bool))| {
            let sequence = if source == 2 { Value::Null } else { number.into() };
            event(["sis", "portal", "clerk"][source], sequence, Some(time), if is_add { "+A-1" } else { "-A-1" })
        };
        let events: Vec<String> = facts.iter().enumerate().map(event).collect();
        let mut at_once = Campus::new();
        at_once.send(&events, day(28));
        prop_assert_eq!(after(order.iter().map(|&at| &events[at])), at_once.enrolments());
    }
}
