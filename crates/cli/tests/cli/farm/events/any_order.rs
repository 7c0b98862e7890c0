//! Repeated and shuffled events give the term that a clean stream gives.

use fastrand::Rng;
use serde_json::{Value, json};
use timeweave_ingest::Settings;
use timeweave_ingest::events::Event;

use super::{Desk, counts, event};
use crate::edits::{TABLES, read};
use crate::support::Folder;

/// Events about few things, so that many are about the same. Each names only what an earlier one has brought in. Some
/// are wrong for good, and are given apart.
fn stream(dice: &mut Rng, by_time: bool) -> (Vec<Value>, Vec<Value>) {
    let mut sections = vec!["BIO 101-L1", "BIO 101-L2", "MAT 110-1", "MAT 250-1", "BIO 250-1"];
    let (mut rooms, mut courses) = (vec!["Elm 1", "Lab 1"], vec!["MAT 110", "BIO 101"]);
    let (mut good, mut bad) = (Vec::new(), Vec::new());
    for sequence in 1..=80 {
        let mut pick = |names: &[&'static str]| names[dice.usize(..names.len())];
        let (student, section, room, course) =
            (pick(&["S1", "S2", "S9"]), pick(&sections), pick(&rooms), pick(&courses));
        let (day, person, roll, size) = (pick(&["M", "T"]), pick(&["Ash", "Dale"]), dice.usize(..17), dice.u32(5..50));
        let meetings = json!([{"days_a_week": 3, "minutes": 50, "room": room}]);
        let (kind, data) = match roll {
            0..=2 => ("enrolment.added", json!({"student": student, "section": section})),
            3 => ("enrolment.dropped", json!({"student": student, "section": section})),
            4 => ("request.added", json!({"student": student, "course": course})),
            5 => ("request.dropped", json!({"student": student, "course": course})),
            6 => {
                sections.push("ART 1-1");
                courses.push("ART 1");
                ("section.opened", json!({"section": "ART 1-1", "course": "ART 1", "meetings": meetings, "size": size}))
            }
            7 => {
                let like = if sections.contains(&"ART 1-1") { "ART 1-1" } else { "MAT 110-1" };
                sections.push("Extra");
                ("section.opened", json!({"section": "Extra", "like": like, "instructors": [person]}))
            }
            8 => ("section.cancelled", json!({"section": section})),
            9 => ("section.resized", json!({"section": section, "size": size})),
            10 => ("section.instructors.changed", json!({"section": section, "instructors": [person]})),
            11 => {
                rooms.push("Oak 1");
                ("room.changed", json!({"room": "Oak 1", "capacity": size}))
            }
            12 => ("room.closed", json!({"room": room, "during": [{"days": day}]})),
            13 => ("room.reopened", json!({"room": room})),
            14 => ("instructor.availability.changed", json!({"instructor": "Ash", "unavailable": [{"days": day}]})),
            15 => ("room.closed", json!({"room": room, "during": [{"days": "X"}]})),
            _ => (
                "section.opened",
                json!({"section": "Extra", "size": size, "meetings": [{"days_a_week": 6, "minutes": 5}]}),
            ),
        };
        let mut event = event(sequence, kind, data);
        if by_time {
            // Several have one time, and their ids decide.
            event["time"] = format!("2020-09-01T10:{:02}:00+02:00", sequence / 4).into();
            (event["id"], event["sequence"]) = (format!("{sequence:03}").into(), Value::Null);
        }
        if roll < 15 { &mut good } else { &mut bad }.push(event);
    }
    (good, bad)
}

#[test]
fn any_order_with_repeats_and_bad_events_gives_the_term_and_the_graph_of_a_clean_stream() {
    let (folder, reading) = (Folder::with(&[]), read(&TABLES));
    let (_server, desk) = Desk::alone(&folder, "event_settle = '1h'");
    let (mut released, mut superseded) = (0, 0);
    for seed in 0..16 {
        let (mut dice, name) = (Rng::with_seed(seed), format!("t{seed}"));
        let (good, bad) = stream(&mut dice, seed % 2 == 0);
        let edits_of = |event: &Value| Event::read(event.to_string().as_bytes(), jiff::Timestamp::now()).edits.unwrap();
        let clean: Vec<_> = good.iter().flat_map(edits_of).collect();
        let expected = reading.edited(&Settings::default(), &clean).whole().unwrap().term;

        let mut events = [&good[..], &bad].concat();
        events.extend((0..30).map(|_| events[dice.usize(..80)].clone()).collect::<Vec<_>>());
        dice.shuffle(&mut events);
        desk.save(&name);
        for batch in events.chunks([7, 25, 110][seed as usize % 3]) {
            released += desk.send(&name, batch)["released"].as_u64().unwrap();
        }
        let term = desk.term(&name);
        assert_eq!(term, expected, "seed {seed}");
        assert_ne!(timeweave_conflicts::build(&term), timeweave_conflicts::build(&reading.term), "seed {seed}");
        let [applied, stale, repeated, set_aside] = counts(&desk.json(&["events", "status", &name], 0)["terms"][0]);
        assert_eq!([applied + stale, set_aside], [good.len() as u64, bad.len() as u64], "seed {seed}");
        // A copy of an event that waits may be the one that is taken, and is then no repeat.
        assert!((1..=30).contains(&repeated), "seed {seed}");
        superseded += stale;
    }
    assert!(released > 0 && superseded > 0, "the streams must try both");
}
