//! `weights.fairness`, mostly on `examples/fairness`: LOUD exaggerates, PLAIN is honest and QUIET says nothing.

use serde_json::Value;

use crate::support::{Folder, repository};

fn example() -> Folder {
    let folder = Folder::with(&[]);
    folder.copy(&repository("examples/fairness"), "term");
    folder
}

fn solve(folder: &Folder, weight: u32, more: &[&str]) -> Value {
    let setting = format!("--set=weights.fairness={weight}");
    let arguments = ["solve", "term", "--out=out", "--iterations=200000", "--threads=1", "--json", &setting];
    folder.run(&[&arguments, more].concat()).summary(0)
}

/// How many of each department's rows in `timetable.csv` hold one of these texts.
fn count(folder: &Folder, texts: &[&str]) -> [usize; 3] {
    let timetable = folder.read("out/timetable.csv");
    let rows = timetable.lines().filter(|row| texts.iter().any(|text| row.contains(text)));
    ["LOUD", "PLAIN", "QUIET"].map(|department| rows.clone().filter(|row| row.starts_with(department)).count())
}

const BEST: [&str; 3] = [",10:00,", ",11:00,", ",12:00,"];
const WORST: [&str; 3] = [",08:00,", ",15:00,", ",16:00,"];

fn shares(summary: &Value, key: &str) -> Vec<f64> {
    summary["departments"].as_array().unwrap().iter().map(|outcome| outcome[key].as_f64().unwrap()).collect()
}

fn spread(shares: &[f64]) -> f64 {
    shares.iter().copied().fold(0.0, f64::max) - shares.iter().copied().fold(1.0, f64::min)
}

#[test]
fn without_fairness_the_loud_take_the_best_and_the_report_says_so() {
    let folder = example();
    let summary = solve(&folder, 0, &[]);
    assert_eq!(count(&folder, &WORST), [0, 0, 12]);
    assert_eq!(count(&folder, &BEST), [12, 0, 0]);
    assert_eq!(summary["costs"]["fairness"], 0);
    let quiet = &summary["departments"][2];
    assert_eq!((&quiet["department"], &quiet["worst_off"]), (&"QUIET".into(), &true.into()));
    assert!(quiet["stating"] == 0 && quiet["preferences_met"].is_null() && summary["departments"][0]["stating"] == 12);
    assert!(spread(&shares(&summary, "good_times")) > 0.5);
    assert!(folder.read("out/report.html").contains("<td>QUIET</td>"));
}

#[test]
fn with_fairness_good_times_and_near_rooms_are_shared() {
    let folder = example();
    let summary = solve(&folder, 10, &[]);
    assert!(count(&folder, &WORST)[2] <= 5 && count(&folder, &BEST)[2] >= 3, "{}", folder.read("out/timetable.csv"));
    assert_eq!(count(&folder, &["Main"]), [6, 6, 6]);
    assert!(spread(&shares(&summary, "good_times")) < 0.05, "{summary}");
    assert!(
        summary["costs"]["fairness"].as_i64() > Some(0) && summary["lower_bound"].as_i64() <= summary["cost"].as_i64()
    );
    let checked =
        folder.run(&["check", "term", "--timetable=out/timetable.csv", "--set=weights.fairness=10", "--json"]);
    assert_eq!(checked.summary(0)["costs"], summary["costs"]);
}

#[test]
fn a_department_that_names_no_building_gets_its_share_of_the_near_rooms() {
    let folder = example();
    // A row for each hour, and in it one section of LOUD and one of QUIET.
    let rows = (8..16).map(|hour| {
        let time = format!("30,M,{hour}:00,{hour}:50,time");
        format!("LOUD {hour},LOUD,Loud Faculty 1,{time}\nQUIET {hour},QUIET,,{time}\n")
    });
    let header = "section,department,instructor,size,days,start,end,fixed\n".to_owned();
    folder.write("term/sections.csv", header + &rows.collect::<String>());
    folder.write("term/rooms.csv", "room,capacity,building\nMain 1,30,Main\nAnnex 1,30,Annex\n");
    folder.write("term/preferences.csv", "instructor,room,penalty\nLoud Faculty 1,Annex 1,100\n");
    solve(&folder, 0, &[]);
    assert_eq!(count(&folder, &["Main"]), [8, 0, 0]);
    solve(&folder, 1, &[]);
    assert_eq!(count(&folder, &["Main"]), [4, 0, 4]);
}

#[test]
fn stronger_or_repeated_penalties_change_nothing() {
    let folder = example();
    folder.write("term/requests.csv", "student,course\nAnn,LOUD 101\nAnn,QUIET 101\n");
    let preferences = folder.read("term/preferences.csv");
    let result = |penalty: &str, copies: usize| {
        let loud: String =
            preferences.lines().filter(|row| row.starts_with("Loud")).flat_map(|row| [row, "\n"]).collect();
        let rows = preferences.clone() + &loud.repeat(copies);
        folder.write("term/preferences.csv", rows.replace(",100\n", &format!(",{penalty}\n")));
        folder
            .write("term/rules.csv", format!("rule,sections,strength\nsame start,LOUD 101-01;LOUD 105-01,{penalty}\n"));
        (solve(&folder, 1, &[])["costs"].take(), folder.read("out/timetable.csv"))
    };
    let modest = result("1", 0);
    assert_eq!(result("999983", 0), modest);
    assert_eq!(result("7", 4), modest);
}

/// Four classes for one room and four hours, of which A would have the first two.
fn small(sections: &str) -> Folder {
    Folder::with(&[
        ("term/sections.csv", sections),
        ("term/rooms.csv", "room,capacity\nHall,20\n"),
        ("term/patterns.csv", "days,start,end\nM,10:00,11:00\nM,11:00,12:00\nM,16:00,17:00\nM,17:00,18:00\n"),
        ("term/preferences.csv", "section,days,start,end,penalty\nA1;A2,M,16:00,18:00,50\n"),
    ])
}

const SECTIONS: &str = "section,department,size,days,start,end,room\n\
    A1,A,20,M,10:00,11:00,Hall\nA2,A,20,M,11:00,12:00,Hall\nB1,B,20,M,16:00,17:00,Hall\nB2,B,20,M,17:00,18:00,Hall\n";

#[test]
fn an_even_split_is_proven_optimal() {
    let summary = solve(&small(SECTIONS), 1, &["--exact", "--fresh"]);
    assert_eq!(shares(&summary, "good_times"), [0.5, 0.5]);
    assert!(summary["optimal"] == true && summary["costs"]["time"] == 180 && summary["costs"]["fairness"] == 90);
}

#[test]
fn a_move_that_is_made_for_fairness_says_so() {
    let folder = small(SECTIONS);
    assert_eq!(solve(&folder, 5, &[])["changed"], 2);
    assert!(folder.read("out/changes.csv").contains("leaves the worst-off department better off"));
}

#[test]
fn fairness_says_when_it_has_no_departments_to_compare() {
    let summary = solve(&small(&SECTIONS.replace(",B,", ",A,")), 1, &[]);
    assert!(summary["notes"].to_string().contains("needs two departments"));
}
