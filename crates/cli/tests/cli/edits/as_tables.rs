//! An edit gives the term that the same change to the tables gives, rules and prices included.

use serde_json::{Value, json};
use timeweave_ingest::Settings;
use timeweave_model::Term;

use super::{TABLES, parse, read};

fn without_sources(term: &Term) -> Value {
    fn strip(value: &mut Value) {
        match value {
            Value::Object(fields) => {
                fields.remove("source");
                fields.values_mut().for_each(strip);
            }
            Value::Array(items) => items.iter_mut().for_each(strip),
            _ => {}
        }
    }
    let mut value = serde_json::to_value(term).unwrap();
    strip(&mut value);
    value
}

/// Each change replaces some text of a table, or with no text to replace adds a row. It is tried without the students
/// too, for then the reader derives other rules.
#[track_caller]
fn same(edits: Value, changes: &[(&str, &str, &str)]) {
    let edits = parse(edits);
    for tables in [&TABLES[..], &TABLES[..7]].into_iter().take(if edits[0].student().is_some() { 1 } else { 2 }) {
        let changed = |&(name, text): &(&'static str, &str)| {
            let own = changes.iter().filter(|(table, ..)| name.starts_with(table));
            let change = |text: String, &(_, old, new): &(&str, &str, &str)| match old {
                "" => text + new + "\n",
                _ => text.replace(old, new),
            };
            (name, own.fold(text.to_owned(), change))
        };
        let (before, expected) = (read(tables), read(&tables.iter().map(changed).collect::<Vec<_>>()).term);
        assert_ne!(without_sources(&before.term), without_sources(&expected));
        let edited = before.edited(&Settings::default(), &edits).whole().unwrap();
        let [edited, expected] = [&edited.term, &expected].map(without_sources);
        for (part, expected) in expected.as_object().unwrap() {
            assert_eq!(&edited[part], expected, "{part}");
        }
    }
}

#[test]
fn a_section_that_outgrows_its_room_may_leave_its_usual_rooms() {
    same(
        json!([{"resize_section": {"section": "MAT 110-1", "size": 55}}]),
        &[("sections", "Cedar,25,3,50,,,MWF,10", "Cedar,55,3,50,,,MWF,10")],
    );
}

#[test]
fn wants_rules_and_preferences_follow_the_instructor() {
    same(
        json!([
            {"set_instructors": {"section": "MAT 120-1", "instructors": ["birch"]}},
            {"set_instructors": {"section": "BIO 101-L2", "instructors": ["Ash", "TBA"]}},
        ]),
        &[
            ("sections", "MAT 120,lecture,,MAT,Cedar", "MAT 120,lecture,,MAT,Birch"),
            ("sections", "Birch,20,1,110,sink,lab,R", "Ash,20,1,110,sink,lab,R"),
        ],
    );
}

#[test]
fn a_new_section_gets_the_patterns_rules_and_preferences_of_its_course() {
    same(
        json!([
            {"set_instructors": {"section": "MAT 110-2", "instructors": ["Cedar"]}},
            {"resize_section": {"section": "MAT 110-2", "size": 28}},
            {"add_section": {"section": "MAT 110-2", "course": "MAT 110", "meetings": [{"days_a_week": 3, "minutes": 50}]}},
        ]),
        &[("sections", "", "MAT 110-2,MAT 110,lecture,,MAT,Cedar,28,3,50,,,,,,,,")],
    );
}

#[test]
fn a_section_like_another_has_its_parent_size_and_needs() {
    same(
        json!([{"add_section": {"section": "BIO 101-L3", "like": "BIO 101-L1"}}]),
        &[("sections", "", "BIO 101-L3,BIO 101,lab,BIO 101-1,BIO,,20,1,110,sink,lab,,,,,,")],
    );
}

#[test]
fn a_cancelled_section_leaves_with_its_rules_and_its_students() {
    same(
        json!([{"cancel_section": {"section": "BIO 101-L1"}}, {"cancel_section": {"section": "MAT 120-1"}}]),
        &[
            ("sections", "BIO 101-L1,BIO 101,lab,BIO 101-1,BIO,Birch,20,1,110,sink,lab,T,14:00,15:50,Lab 1,,\n", ""),
            ("sections", "MAT 120-1,MAT 120,lecture,,MAT,Cedar,25,3,50,,,MWF,11:00,11:50,Elm 2,,\n", ""),
            ("rules", ";MAT 120", ""),
            ("requests", "S1,BIO 101,BIO 101-L1\n", ""),
            ("requests", "S2,MAT 120,\n", ""),
        ],
    );
}

#[test]
fn a_cross_listed_meeting_outlives_one_of_its_sections() {
    same(
        json!([{"cancel_section": {"section": "BIO 250-1"}}]),
        &[("sections", "BIO 250-1,BIO 250,lecture,,BIO,Ash,10,3,50,,,MWF,11:00,11:50,Elm 1,,stats\n", "")],
    );
}

#[test]
fn rooms_are_added_changed_and_closed() {
    same(
        json!([
            {"close_room": {"room": "Oak 1", "during": [{"days": "F", "start": "13:00"}]}},
            {"set_room": {"room": "Oak 1", "capacity": 80, "features": ["Projector"]}},
            {"set_room": {"room": "Elm 1", "capacity": 50}},
            {"close_room": {"room": "Elm 2"}},
            {"close_room": {"room": "Lab 1", "closure": "flood"}},
            {"reopen_room": {"room": "Lab 1", "closure": "flood"}},
            {"set_instructor_availability": {"instructor": "Cedar", "unavailable": [{"days": "R"}]}},
        ]),
        &[
            ("rooms", "", "Oak 1,80,,projector,"),
            ("rooms", "Elm 1,60,,,", "Elm 1,50,,,"),
            ("unavailable", "Cedar,,T,08:00,12:00", "Cedar,,R,,\n,Elm 2,,,\n,Oak 1,F,13:00,24:00"),
        ],
    );
}

#[test]
fn needs_are_replaced_and_a_section_is_pinned() {
    same(
        json!([
            {"set_features": {"section": "BIO 101-L1", "features": []}},
            {"set_room_type": {"section": "MAT 120-1", "room_type": "Lab"}},
            {"pin_section": {"section": "BIO 101-1", "meetings": [{"time": {"days": "MWF", "start": "09:00", "end": "09:50"}}]}},
        ]),
        &[
            ("sections", "sink,lab,T", ",lab,T"),
            ("sections", "50,,,MWF,11:00,11:50,Elm 2", "50,,lab,MWF,11:00,11:50,Elm 2"),
            ("sections", "09:50,Elm 1,,", "09:50,Elm 1,time,"),
        ],
    );
}

#[test]
fn students_add_swap_drop_and_leave() {
    same(
        json!([
            {"add_enrolment": {"student": "S1", "section": "BIO 101-L2"}},
            {"drop_enrolment": {"student": "S1", "section": "MAT 110-1"}},
            {"drop_request": {"student": "S2", "course": "MAT 120"}},
            {"drop_request": {"student": "S2", "course": "MAT 250"}},
            {"add_request": {"student": "S3", "course": "MAT 120"}},
            {"add_enrolment": {"student": "S4", "section": "MAT 110-1"}},
            {"drop_enrolment": {"student": "S4", "section": "MAT 110-1"}},
        ]),
        &[("requests", "101-L1", "101-L2"), ("requests", "S1,MAT 110,\nS2,MAT 120,\nS2,MAT 250,", "S3,MAT 120,")],
    );
}
