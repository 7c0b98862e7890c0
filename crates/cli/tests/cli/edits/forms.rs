//! What is stored of an edit, what is said of it, and what is refused.

use serde_json::{Value, json};
use timeweave_farm::{edit_from_wire, edit_to_wire};
use timeweave_ingest::Edit;

use super::{edited, parse};

#[test]
fn every_kind_keeps_its_json_its_key_and_its_message() {
    let monday = json!({"days": "M", "start": "09:00", "end": "10:00", "weeks": "odd", "first_date": "2026-09-01", "last_date": "2026-10-01"});
    let when = "on M from 09:00 until 10:00 in weeks odd from 2026-09-01 until 2026-10-01";
    let meeting = json!({"days_a_week": 1, "minutes": 60, "time": monday, "room": "R"});
    let kinds: [(Value, &str, &str); 18] = [
        (json!({"add_request": {"student": "S", "course": "C"}}), "request/1/S/C", "S asks for C"),
        (json!({"drop_request": {"student": "S", "course": "C"}}), "request/1/S/C", "S no longer asks for C"),
        (json!({"add_enrolment": {"student": "S", "section": "A"}}), "enrolment/1/S/A", "S adds A"),
        (json!({"drop_enrolment": {"student": "S", "section": "A"}}), "enrolment/1/S/A", "S drops A"),
        (
            json!({"add_section": {"section": "A", "like": "B", "course": "C", "title": "T", "component": "lab", "parent": "P", "department": "D", "meetings": [meeting]}}),
            "section/1/A/",
            "A is added to C, like B",
        ),
        (json!({"cancel_section": {"section": "A"}}), "cancellation/1/A/", "A is cancelled"),
        (json!({"reinstate_section": {"section": "A"}}), "cancellation/1/A/", "A is open"),
        (
            json!({"resize_section": {"section": "A", "size": 8, "limit": 9}}),
            "size/1/A/",
            "A needs 8 seats and enrols at most 9",
        ),
        (
            json!({"set_instructors": {"section": "A", "instructors": ["I", "J"]}}),
            "instructors/1/A/",
            "A is taught by I and J",
        ),
        (json!({"set_features": {"section": "A", "features": []}}), "features/1/A/", "A needs no equipment"),
        (
            json!({"set_room_type": {"section": "A", "room_type": "lab"}}),
            "room-type/1/A/",
            "A needs a room of type lab",
        ),
        (
            json!({"pin_section": {"section": "A", "meetings": [{"time": monday, "room": "R"}]}}),
            "pin/1/A/",
            "A is pinned WHEN in R",
        ),
        (json!({"unpin_section": {"section": "A"}}), "pin/1/A/", "A is unpinned"),
        (
            json!({"set_room": {"room": "R", "capacity": 9, "building": "B", "room_type": "lab", "features": ["sink"], "department": "D"}}),
            "room/1/R/",
            "R is a lab of 9 seats in B with sink, owned by D",
        ),
        (
            json!({"close_room": {"room": "R", "closure": "paint", "during": [monday]}}),
            "closure/1/R/paint",
            "R is closed WHEN: paint",
        ),
        (json!({"reopen_room": {"room": "R", "closure": "paint"}}), "closure/1/R/paint", "R is reopened after paint"),
        (
            json!({"set_room_availability": {"room": "R", "unavailable": [monday]}}),
            "room-availability/1/R/",
            "R is unavailable WHEN",
        ),
        (
            json!({"set_instructor_availability": {"instructor": "I", "unavailable": [monday]}}),
            "instructor-availability/1/I/",
            "I is unavailable WHEN",
        ),
    ];
    for (stored, key, sentence) in kinds {
        let edit: Edit = serde_json::from_value(stored.clone()).unwrap();
        assert_eq!((edit.key().as_str(), edit.to_string()), (key, sentence.replace("WHEN", when)));
        assert_eq!(serde_json::to_value(&edit).unwrap(), stored);
        assert_eq!(edit_from_wire(edit_to_wire(edit.clone())), Ok(edit));
    }
}

#[test]
fn a_refused_edit_says_why_and_changes_nothing() {
    let timed = |days: &str, end: &str| json!({"days": days, "start": "09:00", "end": end});
    let add = |more: Value| json!({"add_section": {"section": "N", "course": "New", "meetings": [more]}});
    let faults = [
        (json!({"close_room": {"room": "Elm 11"}}), "no room `Elm 11`; did you mean `Elm 1`?"),
        (json!({"close_room": {"room": "Elm 1", "during": [{"weeks": "40"}]}}), "none of the term's 15 weeks"),
        (json!({"close_room": {"room": "Elm 1", "during": [{"first_date": "2026-09-01"}]}}), "the term has no dates"),
        (json!({"close_room": {"room": "Elm 1", "during": [timed("MX", "10:00")]}}), "`MX` is not days"),
        (json!({"close_room": {"room": "Elm 1", "during": [timed("M", "08:00")]}}), "does not end after it starts"),
        (json!({"set_room": {"room": "ELM 01"}}), "there is a room `Elm 1` already"),
        (json!({"add_enrolment": {"student": "", "section": "MAT 110-1"}}), "the student has no name"),
        (json!({"add_request": {"student": "S9", "course": "MAT 111"}}), "no course `MAT 111`; did you mean"),
        (json!({"set_instructor_availability": {"instructor": "Ceder", "unavailable": []}}), "did you mean `Cedar`?"),
        (json!({"pin_section": {"section": "MAT 110-1", "meetings": []}}), "has 1 meeting"),
        (
            json!({"pin_section": {"section": "MAT 110-1", "meetings": [{"time": timed("M", "09:50")}]}}),
            "meets on 3 days",
        ),
        (json!({"add_section": {"section": "N", "course": "BIO 101"}}), "name one of `lecture`, `lab`"),
        (json!({"add_section": {"section": "N", "course": "New", "parent": "BIO 101-1"}}), "cannot be its parent"),
        (json!({"add_section": {"section": "N", "like": "N"}}), "no section `N`"),
        (json!({"add_section": {"section": "MAT 110-1", "course": "MAT 120"}}), "the files have another section"),
        (add(json!({"days_a_week": 2, "minutes": 75})), "no pattern has 2 meetings of 75 minutes"),
        (add(json!({"minutes": 70, "time": timed("M", "10:00")})), "not clear how often and how long"),
        (add(json!({"time": timed("M", "10:00"), "room": "Oak 1"})), "no room `Oak 1`"),
    ];
    let unedited = edited(json!([])).term;
    for (edit, message) in faults {
        let edited = edited(json!([edit]));
        assert_eq!(edited.term, unedited, "{edit}");
        let said = edited.whole().map(drop).unwrap_err().to_string();
        assert!(said.contains(message), "{said}");
    }
}

#[test]
fn an_edit_tells_whose_things_it_touches() {
    let term = edited(json!([{"cancel_section": {"section": "MAT 120-1"}}]));
    let cases: [(Value, &[&str]); 10] = [
        (json!({"reinstate_section": {"section": "MAT 120-1"}}), &["MAT"]),
        (json!({"resize_section": {"section": "BIO 250-1", "size": 5}}), &["BIO"]),
        (json!({"unpin_section": {"section": "BIO 250-1"}}), &["BIO", "MAT"]),
        (json!({"add_section": {"section": "N", "like": "BIO 101-L1"}}), &["BIO"]),
        (json!({"add_section": {"section": "N", "course": "BIO 101", "department": "MAT"}}), &["BIO", "MAT"]),
        (json!({"close_room": {"room": "Elm 2"}}), &["MAT"]),
        (json!({"close_room": {"room": "Elm 1"}}), &[]),
        (json!({"set_room": {"room": "Elm 1", "department": "MAT"}}), &[]),
        (json!({"set_room": {"room": "Lab 1", "department": "mat"}}), &["BIO", "MAT"]),
        (json!({"set_instructor_availability": {"instructor": "Ash", "unavailable": []}}), &["BIO", "MAT"]),
    ];
    for (edit, departments) in cases {
        assert_eq!(term.departments(&parse(json!([edit]))[0]), departments, "{edit}");
    }
}
