//! Solving a part of a term, with the rest held still.

use serde_json::{Value, json};

use crate::support::Folder;

const PATTERNS: &str = "days,start,end\nM,13:00,14:00\nM,14:00,15:00\n";
const HEADER: &str = "section,course,department,size,meetings,minutes,days,start,end,room,weeks\n";

fn term(rooms: &str, sections: &str) -> Folder {
    Folder::with(&[
        ("term/patterns.csv", PATTERNS),
        ("term/rooms.csv", &format!("room,capacity,department\n{rooms}")),
        ("term/sections.csv", &format!("{HEADER}{sections}")),
    ])
}

fn solve(folder: &Folder, flags: &[&str], status: i32) -> (Value, String) {
    let command = ["solve", "term", "--out", "out", "--iterations", "20000", "--threads", "1", "--json"];
    (folder.run(&[&command, flags].concat()).summary(status), folder.read("out/timetable.csv"))
}

#[test]
fn physics_avoids_the_booking_of_mathematics_and_its_rooms() {
    let folder =
        term("Shared,90,\nMaths,20,MATH\n", "M1,M1,MATH,20,1,60,M,13:00,14:00,Shared,\nP1,P1,PHYS,20,1,60,,,,,\n");
    folder.write("term/preferences.csv", "section,days,start,end,penalty\nP1,M,14:00,15:00,90\n");
    for flags in [&[][..], &["--exact"], &["--fresh"]] {
        let (summary, timetable) = solve(&folder, &[&["--department", "PHYS"], flags].concat(), 0);
        assert!(timetable.contains("M1,M1,M,13:00,14:00,Shared") && timetable.contains("P1,P1,M,14:00,15:00,Shared"));
        assert_eq!([&summary["changed"], &summary["optimal"]], [&json!(0), &json!(true)], "{flags:?}");
    }
}

#[test]
fn a_section_may_stay_in_another_departments_room() {
    let folder = term("Maths,20,MATH\n", "P1,P1,PHYS,20,1,60,M,13:00,14:00,Maths,\nP2,P2,PHYS,20,1,60,,,,,\n");
    let (summary, timetable) = solve(&folder, &["--department", "PHYS"], 1);
    assert!(timetable.contains("P1,P1,M,13:00,14:00,Maths"), "{timetable}");
    assert_eq!(summary["unplaced"], json!(["P2"]));
}

#[test]
fn the_sections_of_others_that_have_no_place_wait_and_do_not_count() {
    let sections = "M1,M1,MATH,20,1,60,,,,,\nM2,M2,MATH,20,1,60,M,13:00,14:00,,\nP1,P1,PHYS,20,1,60,,,,,\n";
    let folder = term("Shared,90,\n", sections);
    folder.write("term/requests.csv", "student,course\nAnn,M1\nAnn,M2\nAnn,P1\n");
    folder.write("term/rules.csv", "rule,sections,strength\nsame room,M2;P1,required\nsame start,M1;P1,required\n");
    for flags in [&[][..], &["--exact"], &["--max-changes", "3"]] {
        let (summary, timetable) = solve(&folder, &[&["--department", "PHYS"], flags].concat(), 0);
        assert!(timetable.contains("M1,M1,,,,") && timetable.contains("M2,M2,M,13:00,14:00,,"), "{timetable}");
        assert!(timetable.contains("P1,P1,M,14:00,15:00,Shared"), "Ann is in M2 at one: {timetable}");
        assert_eq!([&summary["waiting"], &summary["unplaced"]], [&json!(["M1", "M2"]), &json!([])]);
        assert_eq!([&summary["placed"], &summary["changed"], &summary["costs"]["students"]], [1, 0, 0]);
    }
}

#[test]
fn a_held_section_keeps_its_room_though_two_others_could_have_it() {
    let sections = "M1,M1,MATH,20,1,120,M,13:00,15:00,Shared,\nP1,P1,PHYS,20,1,60,,,,,\nP2,P2,PHYS,20,1,60,,,,,\n";
    for flags in [&[][..], &["--exact"]] {
        let (summary, timetable) =
            solve(&term("Shared,90,\n", sections), &[&["--department", "PHYS"], flags].concat(), 1);
        assert!(timetable.contains("M1,M1,M,13:00,15:00,Shared"), "{timetable}");
        assert_eq!(summary["unplaced"], json!(["P1", "P2"]));
    }
}

#[test]
fn a_published_term_is_solved_again_for_weeks_8_to_15_only() {
    let sections = "All,All,X,20,1,60,,,,,\nEarly,Early,X,20,1,60,,,,,1-7\nLate,Late,X,20,1,60,,,,,8-15\n";
    let folder = term("Small,20,\nLarge,200,\nHuge,900,\n", sections);
    let published = "section,course,days,start,end,room,weeks\n\
        All,All,M,13:00,14:00,Huge,\nEarly,Early,M,13:00,14:00,Large,1-7\nLate,Late,M,13:00,14:00,Large,8-15\n";
    folder.write("published.csv", published);
    let part = ["--from", "published.csv", "--weeks", "8-15"];
    assert_eq!(solve(&folder, &part, 0).0["changed"], 0);
    for flags in [&["--fresh"][..], &["--max-changes", "3"]] {
        let (_, timetable) = solve(&folder, &[&part, flags].concat(), 0);
        assert!(timetable.contains("All,All,M,13:00,14:00,Huge") && timetable.contains("Early,M,13:00,14:00,Large"));
        assert!(timetable.contains("Small,,8-15"), "{timetable}");
    }
}

#[test]
fn the_large_sections_go_first_and_the_rest_are_then_placed_around_them() {
    let folder = term("Hall,200,\n", "Big,Big,X,150,1,60,,,,,\nWee,Wee,X,10,1,60,,,,,\n");
    let (summary, first) = solve(&folder, &["--min-size", "100"], 0);
    assert_eq!(summary["waiting"], json!(["Wee"]));
    folder.write("first.csv", &first);
    let (summary, second) = solve(&folder, &["--from", "first.csv", "--section", "Wee"], 0);
    assert_eq!((first.lines().nth(1), &summary["placed"]), (second.lines().nth(1), &json!(2)));
}

#[test]
fn a_scope_that_names_nothing_is_refused() {
    let folder = term("Hall,200,\n", "P1,P1,PHYS,20,1,60,,,,,\n");
    let run = |flags: &[&str]| folder.run(&[&["solve", "term", "--out", "out"], flags].concat());
    run(&["--department", "PHYZ", "--section", "Q"]).refuses(&["did you mean `PHYS`", "no section `Q`"]);
    run(&["--min-size", "21"]).refuses(&["no section that needs a time lies in it"]);
    run(&["--weeks", "9-2"]).refuses(&["like 8-15"]);
    run(&["--fresh", "--from", "term/sections.csv"]).refuses(&["--fresh would ignore"]);
}
