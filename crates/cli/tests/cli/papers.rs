//! The examples of the papers, and terms of their size.

use serde_json::{Value, json};

use crate::support::{Folder, shared};

fn case(name: &str) -> String {
    format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn solve(folder: &Folder, input: &str, flags: &[&str], status: i32) -> Value {
    folder.run(&[&["solve", input, "--out", "out", "--threads", "1", "--json"], flags].concat()).summary(status)
}

/// One column of a table whose cells hold no commas.
pub fn column(table: &str, name: &str) -> Vec<String> {
    let mut rows = table.trim_start_matches('\u{feff}').lines().map(|line| line.split(','));
    let position = rows.next().unwrap().position(|header| header == name).unwrap();
    rows.map(|mut row| row.nth(position).unwrap().to_owned()).collect()
}

#[track_caller]
pub fn assert_says(text: &Value, parts: &[&str]) {
    for part in parts {
        assert!(text.to_string().contains(part), "no `{part}` in {text}");
    }
}

#[test]
fn an_odd_cycle_is_impossible_though_no_day_needs_a_third_room() {
    let summary = solve(&Folder::with(&[]), &case("odd-cycle"), &["--keep-times"], 1);
    assert_eq!((&summary["placed"], &summary["violations"]), (&json!(4), &json!([])));
    assert_eq!(summary["impossible"].as_array().unwrap().len(), 1);
    assert_eq!(summary["impossible"][0]["sections"], json!(["A", "B", "C", "D", "E"]));
    assert_says(&summary["impossible"], &["sections.csv, rows 2 to 6", "split by day", "nearest time"]);
    assert_says(&summary["notes"], &["a few periods", "if any room will do: no"]);
}

#[test]
fn two_periods_are_impossible_though_each_alone_is_possible() {
    let summary = solve(&Folder::with(&[]), &case("two-periods"), &["--keep-times"], 1);
    assert_eq!((&summary["placed"], &summary["violations"]), (&json!(5), &json!([])));
    assert_eq!(summary["impossible"].as_array().unwrap().len(), 1);
    assert_eq!(summary["impossible"][0]["sections"], json!(["A", "B", "C", "D", "E", "F"]));
    assert_says(&summary["notes"], &["no easy structure", "if any room will do: yes", "suits it: no"]);
}

#[test]
fn the_one_answer_is_found_where_filling_the_largest_room_first_fails() {
    for flags in [&["--keep-times"][..], &[], &["--exact"]] {
        let folder = Folder::with(&[]);
        let summary = solve(&folder, &case("largest-first"), flags, 0);
        let rooms = column(&folder.read("out/timetable.csv"), "room");
        assert_eq!(rooms, ["R90", "R90", "R80", "R80", "R70", "R70", "R70"]);
        assert_eq!(summary["optimal"], true);
        assert_says(&summary["notes"], &["greedy from the smallest room"]);
    }
}

#[test]
fn the_business_school_is_bounded_by_its_relaxation_and_proven_at_312() {
    let Some(input) = shared("cases/business-school") else { return };
    let folder = Folder::with(&[]);
    let plain = solve(&folder, &input, &["--iterations", "100000"], 0);
    assert!((310..=312).contains(&plain["lower_bound"].as_i64().unwrap()), "{plain}");
    let exact = solve(&folder, &input, &["--exact", "--iterations", "100000"], 0);
    assert_eq!([&exact["cost"], &exact["lower_bound"], &exact["optimal"]], [&json!(312), &json!(312), &json!(true)]);
    assert_eq!(folder.run(&["check", &input, "--timetable", "out/timetable.csv", "--json"]).summary(0)["cost"], 312);
}

#[test]
fn a_proof_that_is_cut_short_gives_the_gap_and_is_no_worse_than_the_search() {
    let Some(input) = shared("cases/lecture-rooms") else { return };
    let (folder, short) = (Folder::with(&[]), ["--iterations", "30000", "--time", "0.3s"]);
    let plain = solve(&folder, &input, &short, 0);
    let exact = solve(&folder, &input, &[&short[..], &["--exact"]].concat(), 0);
    assert!(exact["cost"].as_i64() <= plain["cost"].as_i64());
    assert!(exact["lower_bound"].as_i64() >= plain["lower_bound"].as_i64());
    assert_says(&exact["notes"], &["could not prove an optimum"]);
}

#[test]
fn rooms_that_are_full_all_week_are_wholly_assigned_before_any_search() {
    let Some(input) = shared("cases/full-rooms") else { return };
    assert_eq!(solve(&Folder::with(&[]), &input, &["--keep-times", "--iterations", "1"], 0)["placed"], 3000);
}

#[test]
fn the_lecture_rooms_hold_every_section_with_no_preference_broken() {
    let Some(input) = shared("cases/lecture-rooms") else { return };
    let summary = solve(&Folder::with(&[]), &input, &["--iterations", "1000000"], 0);
    assert_eq!((&summary["placed"], &summary["costs"]["time"]), (&json!(492), &json!(0)));
}

#[test]
fn the_campus_is_wholly_placed_and_its_bound_charges_only_for_room_fit() {
    let Some(input) = shared("cases/campus") else { return };
    let summary = solve(&Folder::with(&[]), &input, &["--iterations", "20000"], 0);
    assert_eq!(summary["placed"], 8000);
    assert!((1..=summary["costs"]["room"].as_i64().unwrap()).contains(&summary["lower_bound"].as_i64().unwrap()));
}

#[test]
fn each_college_term_is_bounded_by_the_requests_that_its_largest_room_turns_away() {
    let terms = [
        ("demo", 200),
        ("haverford-s2014", 4007),
        ("haverford-s2014-regenerated", 3561),
        ("brynmawr-f2000", 3309),
        ("brynmawr-s2005", 3283),
        ("brynmawr-f2010", 4315),
        ("brynmawr-s2013", 4951),
    ];
    for (name, most) in terms {
        let Some(input) = shared(&format!("data/haverford/{name}")) else { return };
        let [constraints, prefs] = ["constraints", "prefs"].map(|file| format!("{input}/{file}.txt"));
        let summary = solve(&Folder::with(&[]), &constraints, &[&prefs, "--iterations", "1000"], 0);
        assert_eq!(summary["requests"].as_i64().unwrap() - summary["lower_bound"].as_i64().unwrap(), most, "{name}");
    }
}
