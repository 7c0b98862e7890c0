//! `timeweave what-if`.

use serde_json::{Value, json};

use crate::support::{Folder, Run};

const PUBLISHED: &str = "section,course,days,start,end,room\nA,A,M,09:00,10:00,Small\nB,B,M,10:00,11:00,Middle\n";

fn folder() -> Folder {
    Folder::with(&[
        ("term/sections.csv", "section,course,instructor,size,meetings,minutes\nA,A,Ash,15,1,60\nB,B,Birch,30,1,60\n"),
        ("term/rooms.csv", "room,capacity\nSmall,20\nMiddle,40\nLarge,200\n"),
        ("term/patterns.csv", "days,start,end\nM,09:00,10:00\nM,10:00,11:00\n"),
        ("now/timetable.csv", PUBLISHED),
    ])
}

fn what_if(folder: &Folder, flags: &[&str]) -> Run {
    folder.run(&[&["what-if", "term", "--from", "now/timetable.csv", "--iterations", "5000"], flags].concat())
}

fn moves(answer: &Value) -> Value {
    answer["moves"]
        .as_array()
        .unwrap()
        .iter()
        .map(|one| json!([one["sections"][0], one["from"]["room"], one["to"]["room"]]))
        .collect()
}

#[test]
fn a_closed_room_moves_only_its_own_classes_and_alters_no_file() {
    let folder = folder();
    let answer = what_if(&folder, &["--close-room", "Small", "--out", "out", "--json"]).summary(0);
    assert_eq!(moves(&answer), json!([["A", "Small", "Middle"]]));
    assert_eq!((&answer["before"]["rooms_used"], &answer["after"]["rooms_used"]), (&json!(2), &json!(1)));
    assert!(folder.read("out/timetable.csv").contains("A,A,M,09:00,10:00,Middle"));
    what_if(&folder, &["--close-room", "Small", "--out", "now"]).refuses(&["would replace an input"]);
    assert_eq!(folder.read("now/timetable.csv"), PUBLISHED);
}

#[test]
fn a_closure_in_other_hours_moves_nothing() {
    let run = what_if(&folder(), &["--close-room", "Small", "--closed-hours", "10:00-12:00", "--closed-weeks", "3-4"]);
    assert!(run.stdout.contains("Small is closed from 10:00 until 12:00 in weeks 3-4"), "{}{}", run.stdout, run.stderr);
    assert!(run.stdout.contains("Nothing moves."), "{}", run.stdout);
}

#[test]
fn a_class_grows_and_a_section_is_added() {
    let flags = ["--grow", "B=+20", "--add-section", "A2=A", "--instructor", "A2=Ash", "--json"];
    let answer = what_if(&folder(), &flags).summary(0);
    assert_eq!(moves(&answer), json!([["A2", null, "Small"], ["B", "Middle", "Large"]]));
    assert_eq!(
        (&answer["moves"][0]["to"]["time"], &answer["edits"][1]),
        (&json!("M 10:00-11:00"), &json!("B needs 50 seats"))
    );
}

#[test]
fn what_cannot_be_done_exits_with_1_and_says_why() {
    let answer = what_if(&folder(), &["--grow", "B=500", "--json"]).summary(1);
    assert_eq!(
        (&answer["before"]["feasible"], &answer["after"]["violations"][0]["sections"]),
        (&json!(true), &json!(["B"]))
    );
}

#[test]
fn a_wrong_call_is_refused() {
    let folder = folder();
    folder.write("edits.json", r#"[{"resize_section": {"section": "A", "sise": 9}}]"#);
    what_if(&folder, &["--close-room", "Smal"]).refuses(&["no room `Smal`; did you mean `Small`?"]);
    what_if(&folder, &["--add-section", "A=B"]).refuses(&["another section `A`"]);
    what_if(&folder, &["--grow", "A=many"]).refuses(&["not a size"]);
    what_if(&folder, &["--edits", "edits.json"]).refuses(&["edits.json", "unknown field `sise`"]);
    what_if(&folder, &[]).refuses(&["nothing to change"]);
    folder.run(&["what-if", "term", "--cancel", "A"]).refuses(&["no present timetable", "--from"]);
}
