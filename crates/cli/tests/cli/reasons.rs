//! What `solve` says when not every section can be placed.

use serde_json::{Value, json};

use crate::papers::{assert_says, column};
use crate::support::Folder;

/// With an hour to spend, a run ends only because it knows that the input is hopeless.
fn solve(folder: &Folder) -> Value {
    folder.run(&["solve", "term", "--out", "out", "--time", "1h", "--threads", "1", "--json"]).summary(1)
}

fn table(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    rows.into_iter().fold(format!("{header}\n"), |table, row| table + &row + "\n")
}

fn hours(days: &[&str], hours: std::ops::Range<u32>) -> String {
    let at =
        |days: &&str| hours.clone().map(|hour| format!("{days},{hour:02}:00,{:02}:00", hour + 1)).collect::<Vec<_>>();
    table("days,start,end", days.iter().flat_map(at))
}

#[track_caller]
fn only_set(summary: &Value) -> &Value {
    assert_eq!(summary["impossible"].as_array().unwrap().len(), 1, "{summary}");
    &summary["impossible"][0]
}

#[test]
fn a_section_larger_than_every_room_is_named_with_both_sizes() {
    let summary = solve(&Folder::with(&[
        ("term/sections.csv", "section,size,meetings,minutes\nSmall,30,1,60\nHuge,120,1,60\nMiddling,90,1,60\n"),
        ("term/rooms.csv", "room,capacity\nHall,100\nRoom,40\n"),
        ("term/patterns.csv", &hours(&["M"], 9..11)),
    ]));
    assert_eq!((&summary["placed"], &only_set(&summary)["sections"]), (&json!(2), &json!(["Huge"])));
    assert_says(only_set(&summary), &["No room could ever fit Huge (sections.csv, row 3)", "120 seats", "seats 100"]);
}

#[test]
fn a_feature_that_no_room_has_is_named() {
    let summary = solve(&Folder::with(&[
        ("term/sections.csv", "section,size,meetings,minutes,features\nChem,30,1,60,fume hood\n"),
        ("term/rooms.csv", "room,capacity,features\nHall,100,projector\n"),
    ]));
    assert_says(only_set(&summary), &["there is no room with fume hood"]);
}

#[test]
fn an_instructor_with_six_hours_to_teach_and_five_free_is_told_so() {
    let sections =
        table("section,instructor,size,meetings,minutes", (1..=6).map(|n| format!("S{n},Prof. Lee,20,1,60")));
    let away = "instructor,days,start,end\nProf. Lee,M,14:00,17:00\nProf. Lee,T,08:00,12:00\nProf. Lee,T,12:00,17:00\n";
    let summary = solve(&Folder::with(&[
        ("term/sections.csv", &sections),
        ("term/rooms.csv", "room,capacity\nA,30\nB,30\n"),
        ("term/patterns.csv", &hours(&["M", "T"], 9..17)),
        ("term/unavailable.csv", away),
    ]));
    assert_eq!((&summary["placed"], only_set(&summary)["sections"].as_array().unwrap().len()), (&json!(5), 6));
    let reason = "Prof. Lee has 6 one-hour sections but is free for 5 hours (unavailable.csv, rows 2 to 4)";
    assert_says(only_set(&summary), &[reason]);
}

#[test]
fn of_two_sections_for_one_room_one_is_placed_and_the_other_is_told_who_holds_it() {
    let folder = Folder::with(&[
        ("term/sections.csv", "section,size,meetings,minutes\nArt,20,1,60\nBio,20,1,60\n"),
        ("term/rooms.csv", "room,capacity\nHall,30\n"),
        ("term/patterns.csv", &hours(&["M"], 9..10)),
    ]);
    let summary = solve(&folder);
    assert_eq!((&summary["violations"], &only_set(&summary)["sections"]), (&json!([]), &json!(["Art", "Bio"])));
    let rooms = column(&folder.read("out/timetable.csv"), "room");
    assert_eq!(rooms.concat(), "Hall");
    let holder = if rooms[0].is_empty() { "Bio" } else { "Art" };
    assert_says(only_set(&summary), &["are taken", &format!("Hall is held by {holder}")]);
}

#[test]
fn fixed_sections_that_clash_stay_where_they_are_and_are_also_impossible() {
    let sections = "section,size,days,start,end,room,fixed\nArt,20,M,09:00,10:00,Hall,yes\nBio,20,M,09:00,10:00,Hall,yes\n\
                    Chem,20,M,09:00,10:00,Lab,\n";
    let rooms = "room,capacity\nHall,30\nLab,30\n";
    let folder = Folder::with(&[("term/sections.csv", sections), ("term/rooms.csv", rooms)]);
    let summary = folder.run(&["solve", "term", "--out", "out", "--iterations", "5000", "--json"]).summary(1);
    assert_eq!((&summary["placed"], &summary["violations"][0]["rule"]), (&json!(3), &json!("room clash")));
    assert_eq!(only_set(&summary)["sections"], json!(["Art", "Bio"]));
    assert_says(only_set(&summary), &["fixed in Hall"]);
}

const HIDDEN: [usize; 5] = [17, 133, 250, 371, 498];

/// 500 sections that fill four fifths of 40 rooms. Those of `HIDDEN` are away for all but two hours.
fn large_term(rules: impl IntoIterator<Item = String>) -> Folder {
    let section = |n: usize| format!("S{n},Teacher {},{},2,60", n % 199, 10 + n * 37 % 50);
    let away = HIDDEN.iter().flat_map(|n| [format!("S{n},TR,08:00,16:00"), format!("S{n},MW,10:00,16:00")]);
    Folder::with(&[
        ("term/sections.csv", &table("section,instructor,size,meetings,minutes", (0..500).map(section))),
        ("term/rooms.csv", &table("room,capacity", (0..40).map(|n| format!("R{n},{}", 30 + n % 4 * 15)))),
        ("term/patterns.csv", &hours(&["MW", "TR"], 8..16)),
        ("term/unavailable.csv", &table("section,days,start,end", away)),
        ("term/rules.csv", &table("rule,sections,strength", rules)),
    ])
}

#[test]
fn a_ring_of_five_hidden_among_500_is_named_exactly_with_its_rules() {
    let apart = |a: usize, b: usize| format!("not overlap,S{a};S{b},required");
    let ring = (0..5).map(|at| apart(HIDDEN[at], HIDDEN[(at + 1) % 5]));
    let summary = solve(&large_term(ring.chain((0..250).map(|n| apart(n, (7 * n + 11) % 249 + 251)))));
    assert_eq!(
        (&summary["placed"], &only_set(&summary)["sections"]),
        (&json!(499), &json!(HIDDEN.map(|n| format!("S{n}"))))
    );
    let message = only_set(&summary)["message"].as_str().unwrap();
    assert_eq!(message.matches("`not overlap` (rules.csv, row ").count(), 5, "{message}");
}
