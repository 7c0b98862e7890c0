//! `check` on ITC 2019 files.

use crate::support::{Folder, shared};

pub const PROBLEM: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE problem PUBLIC "-//ITC 2019//DTD Problem Format/EN" "never-loaded.dtd">
<problem name="tiny &amp; small" nrDays="7" slotsPerDay="288" nrWeeks="2">
  <optimization time="2" room="3" distribution="5" student="7"/>
  <rooms>
    <room id="north" capacity="9"><travel room="south" value="3"/></room>
    <room id="south" capacity="9"><unavailable days="0100000" start="96" length="12" weeks="11"/></room>
  </rooms>
  <courses>
    <course id="c1"><config id="g1"><subpart id="p1">
      <class id="a" limit="2147483647">
        <room id="north" penalty="1"/>
        <time days="1000000" start="96" length="12" weeks="11" penalty="4"/>
      </class>
    </subpart></config></course>
    <course id="c2"><config id="g2"><subpart id="p2">
      <class id="b" limit="1">
        <room id="south" penalty="0"/>
        <time days="1000000" start="110" length="12" weeks="10" penalty="0"/>
        <time days="0100000" start="96" length="12" weeks="10" penalty="0"/>
        <time days="0010000" start="96" length="12" weeks="10" penalty="1"/>
      </class>
    </subpart></config></course>
  </courses>
  <distributions>
    <distribution type="DifferentDays" penalty="6"><class id="a"/><class id="b"/></distribution>
  </distributions>
  <students><student id="s"><course id="c1"/><course id="c2"/></student></students>
</problem>
"#;

pub const SOLUTION: &str = r#"<solution>
  <class id="a" days="1000000" start="96" weeks="11" room="north"><student id="s"/></class>
  <class id="b" days="1000000" start="110" weeks="10" room="south"><student id="s"/></class>
</solution>"#;

fn check(problem: &str, solution: &str) -> crate::support::Run {
    Folder::with(&[("p.xml", problem), ("s.xml", solution)]).run(&["check", "p.xml", "--timetable", "s.xml", "--json"])
}

#[test]
fn each_part_is_weighted_and_too_short_a_walk_is_a_student_conflict() {
    let summary = check(&format!("\u{feff}{PROBLEM}"), SOLUTION).summary(0);
    let parts = ["time", "room", "rules", "students"].map(|part| summary["costs"][part].as_i64().unwrap());
    assert_eq!(parts, [8, 3, 30, 7]);
    assert_eq!(summary["cost"], 48);
}

#[test]
fn a_closed_room_is_a_violation() {
    let solution = SOLUTION.replace(r#"days="1000000" start="110""#, r#"days="0100000" start="96""#);
    assert_eq!(check(PROBLEM, &solution).summary(1)["violations"][0]["rule"], "room closed");
}

#[test]
fn a_class_left_out_is_unplaced() {
    assert_eq!(check(PROBLEM, "<solution/>").summary(1)["placed"], 0);
}

#[test]
fn all_missing_rooms_and_classes_are_named_with_their_lines() {
    let problem = PROBLEM.replace(r#"<room id="north" pen"#, r#"<room id="nort" pen"#);
    let problem = problem.replace(r#"<class id="b"/>"#, r#"<class id="z"/>"#);
    check(&problem, SOLUTION).refuses(&[
        "line 12",
        "no room `nort`",
        "did you mean `north`",
        "line 26",
        "no class `z`",
    ]);
}

#[test]
fn a_parent_cycle_is_refused() {
    check(&PROBLEM.replace(r#"id="b" limit"#, r#"id="b" parent="b" limit"#), SOLUTION).refuses(&["line 17", "cycle"]);
}

#[test]
fn malformed_files_are_refused_with_a_line() {
    check(&PROBLEM.replace("</rooms>", "</room>"), SOLUTION).refuses(&["p.xml, line 8"]);
    check(&PROBLEM[..PROBLEM.find("</courses>").unwrap()], SOLUTION).refuses(&["line 9", "<courses>"]);
    check(&PROBLEM.replace(r#"weeks="10" penalty="1""#, r#"weeks="1""#), SOLUTION).refuses(&["line 21", "2 weeks"]);
    check(&PROBLEM.replace("DifferentDays", "DiferentDays"), SOLUTION).refuses(&["line 26", "`DifferentDays`"]);
    check(&PROBLEM.replace("<travel", "<travels"), SOLUTION).refuses(&["line 6", "<travels>"]);
}

#[test]
fn other_xml_is_refused_with_the_formats_that_are_read() {
    check("<html><body/></html>", SOLUTION).refuses(&["not a timetabling problem", "ITC 2019"]);
}

#[test]
fn the_best_known_solutions_have_their_published_costs() {
    let Some(data) = shared("data/itc2019") else { return };
    let results = std::fs::read_to_string(format!("{data}/results.csv")).unwrap();
    let rows: Vec<Vec<&str>> = results.lines().map(|line| line.split(',').collect()).collect();
    let cost = rows[0].iter().position(|&column| column == "solution_cost").unwrap();
    assert!(rows.len() > 1);
    for row in &rows[1..] {
        let (problem, solution) = (format!("{data}/{}.xml", row[0]), format!("{data}/solutions/{}.xml", row[0]));
        let summary = Folder::with(&[]).run(&["check", &problem, "--timetable", &solution, "--json"]).summary(0);
        assert_eq!(summary["cost"].to_string(), row[cost], "{}", row[0]);
    }
}
