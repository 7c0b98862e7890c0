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

/// X and Y are booked twice and W has no place. Of the two classes in Elm, only the smaller fits elsewhere.
const OLDER_FAULTS: [(&str, &str); 3] = [
    (
        "term/sections.csv",
        "section,instructor,size,meetings,minutes,days,start,end,room\nA,Ash,15,1,60,M,09:00,10:00,Elm 1\n\
         B,Birch,90,1,60,M,09:00,10:00,Elm 2\nX,Ash,15,1,60,M,09:00,10:00,Oak 1\nY,Yew,15,1,60,M,09:00,10:00,Oak 1\n\
         W,Wu,15,1,60,,,,\n",
    ),
    ("term/rooms.csv", "room,capacity\nElm 1,20\nElm 2,100\nOak 1,20\nOak 2,20\n"),
    ("term/patterns.csv", "days,start,end\nM,09:00,10:00\nM,10:00,11:00\n"),
];

#[test]
fn a_closed_building_moves_its_own_classes_and_older_faults_are_only_counted() {
    let folder = Folder::with(&OLDER_FAULTS);
    let ask = |flags: &[&str]| folder.run(&[&["what-if", "term", "--iterations", "1"], flags].concat());
    let answer = ask(&["--close-building", "elm", "--out", "out", "--json"]).summary(1);
    assert_eq!(
        (moves(&answer), &answer["moves"][0]["to"]["time"]),
        (json!([["A", "Elm 1", "Oak 2"]]), &json!("M 09:00-10:00"))
    );
    let counts = ["nowhere", "placed", "older_faults", "older_unplaced"].map(|key| answer[key].as_u64().unwrap());
    assert_eq!((counts, &answer["after"]["unplaced"]), ([1, 3, 2, 1], &json!(["B", "W"])));
    assert!(!folder.read("out/timetable.csv").contains("Elm"));
    let said = [
        "1 section has nowhere to go.",
        "it needs 90 seats, and the largest open room of its kind has 20",
        "Find 1 more room (90 seats) for 1 section.",
        "Left alone, as before: 2 broken rules and 1 unplaced section.",
    ];
    ask(&["--close-building", "Elm"]).says(1, &said);
    ask(&["--close-room", "Oak 2"]).says(1, &["Nothing moves."]);
    ask(&["--close-building", "Elms"]).refuses(&["no building `Elms`; did you mean `Elm`?"]);
}

#[test]
fn a_stored_term_gives_the_same_answer() {
    let none = [
        ("term/requests.csv", "student,course\nAda,A\n"),
        ("term/preferences.csv", "section,room,penalty\nB,Oak 1,1\n"),
    ];
    let campus = crate::store::rig::Campus::with(&[&OLDER_FAULTS[..], &none].concat());
    let run = campus.json("owner", "term what-if fall --close-building Elm", 1);
    let (answer, draft) = (&run["answer"], run["draft"].as_str().unwrap());
    assert_eq!([&answer["nowhere"], &answer["placed"], &answer["older_faults"]], [1, 3, 2]);
    assert_eq!(campus.places(draft), ["A: M 9 Oak 2", "B: nowhere", "X: M 9 Oak 1", "Y: M 9 Oak 1", "W: nowhere"]);
    campus.run("owner", &format!("timetable explain fall {draft}")).says(0, &["1 section has nowhere to go."]);
}

#[test]
fn a_department_is_told_of_the_others_classes_that_a_closure_shuts_out() {
    let campus = crate::store::rig::Campus::published();
    let run = campus.json("Physics", "term what-if fall --close-room Hall", 1);
    assert_eq!([&run["answer"]["nowhere"], &run["comparison"]["after"]["placed"]], [2, 2]);
    assert!(run["answer"]["stranded"][0]["why"].as_str().unwrap().contains("outside the part"), "{run}");
}

#[test]
fn a_closure_between_dates_spares_the_classes_of_other_dates() {
    let folder = folder();
    let ask = |dates: &str| what_if(&folder, &["--close-room", "Small", "--between", dates]);
    ask("2026-10-05..2026-10-09").refuses(&["the term has no dates"]);
    folder.write("term/timeweave.toml", "[term]\nfirst_date = '2026-08-31'\nlast_date = '2026-12-11'\n");
    ask("2026-10-06..2026-10-09").says(0, &["Small is closed from 2026-10-06 until 2026-10-09\n", "Nothing moves."]);
    ask("2026-10-05..2026-10-09").says(0, &["Middle"]);
    ask("2027-10-05..2027-10-09").refuses(&["falls in none"]);
    ask("2026-10-09..2026-10-05").refuses(&["ends before it starts"]);
    ask("2026-10-05..soon").refuses(&["`soon` is not a date"]);
    what_if(&folder, &["--cancel", "A", "--between", "2026-10-05..2026-10-09"]).refuses(&["--close-room"]);
}

#[test]
fn no_section_of_an_export_is_left_in_a_closed_building_and_the_help_is_true() {
    let Some(term) = crate::support::shared("data/registrar/fairfield") else { return };
    let folder = Folder::with(&[]);
    let ask = |flags: &[&str]| {
        let call = ["what-if", &term, "--close-building", "DSB", "--iterations", "1", "--out", "out", "--json"];
        folder.run(&[&call, flags].concat()).summary(1)
    };
    let answer = ask(&[]);
    let count = |answer: &Value, key: &str| answer[key].as_u64().unwrap();
    assert_eq!(count(&answer["after"], "placed") + count(&answer, "nowhere"), count(&answer["before"], "placed"));
    assert!(count(&answer, "nowhere") > 0 && !folder.read("out/timetable.csv").contains(",DSB "));
    assert!(count(&ask(&["--set", answer["setting"].as_str().unwrap()]), "nowhere") < count(&answer, "nowhere"));
}
