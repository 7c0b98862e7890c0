//! Terms that the first release stored, from files that later readers take otherwise.

use std::collections::BTreeSet;

use serde_json::Value;

use super::assert_keeps;
use crate::store::rig::{Campus, each, text};
use crate::support::repository;

const CASE: &str = "crates/cli/tests/cases/first-generation-store";

/// A gateway on that store, and the commands that the first release was given, each with its answer.
fn first_release() -> (Campus, Vec<(String, Value)>) {
    let (mut campus, case) = (Campus::new(), repository(CASE));
    campus.folder.write("old/timeweave.db", std::fs::read(case.join("timeweave.db")).unwrap());
    campus.restart("old");
    let lines = std::fs::read_to_string(case.join("answers.jsonl")).unwrap();
    (campus, lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect())
}

/// The answer, whether or not the timetable is feasible.
fn ask(campus: &Campus, command: &str) -> Value {
    let run = campus.run("owner", &format!("{command} --json"));
    run.summary(run.status.min(1))
}

fn terms(campus: &Campus) -> Vec<String> {
    each(&ask(campus, "term list")["terms"], "name")
}

fn catalog(campus: &Campus, term: &str) -> [Value; 3] {
    let mut catalog = ask(campus, &format!("term show {term}"));
    ["sections", "rooms", "instructors"].map(|part| catalog[part].take())
}

fn is_current(campus: &Campus, term: &str) -> bool {
    let run = campus.run("owner", &format!("term upgrade {term} --json"));
    run.summary(run.status)["is_current"] == true
}

#[test]
fn each_keeps_its_sections_cost_and_publications_and_the_farm_reads_it_alike() {
    let (campus, answers) = first_release();
    for (command, then) in &answers {
        assert_keeps(then, &ask(&campus, command), command);
    }
    for term in terms(&campus) {
        let run = ask(&campus, &format!("term solve {term} --repair --iterations 500 --threads 1"));
        let meetings = |name: &str| {
            let shown = ask(&campus, &format!("timetable show {term} {name}"));
            shown["meetings"].as_array().unwrap().iter().map(|it| it["sections"].clone()).collect::<Vec<_>>()
        };
        assert_eq!(meetings(&text(&run["draft"])), meetings("published"), "{term}");
    }
}

#[test]
fn only_new_files_or_an_upgrade_bring_the_newer_reading() {
    let (campus, term) = (first_release().0, "surname-only");
    for command in ["edit surname-only --grow GEO_110-01=31", "save surname-only --set weights.room=2"] {
        campus.ok("owner", &format!("term {command}"));
        assert!(!is_current(&campus, term), "{command}");
    }
    assert!(campus.run("owner", "term check surname-only").stdout.contains("timeweave term upgrade"));
    campus.run("owner", "term upgrade surname-only --apply --if-version 2").refuses(&["now at version 3"]);

    let edited = catalog(&campus, term);
    assert_eq!(campus.ok("owner", "term upgrade surname-only --apply --if-version 3")["made"]["number"], 4);
    assert_eq!(catalog(&campus, term)[0], edited[0], "the edit is kept");
    assert!(is_current(&campus, term));
    assert!(campus.ok("owner", "term upgrade surname-only --apply")["made"].is_null());

    campus.ok("owner", "term restore surname-only 3");
    assert!(!is_current(&campus, term));
    campus.ok("owner", "term save surname-only term");
    assert!(is_current(&campus, term));
}

#[test]
fn an_upgrade_lists_what_it_would_change_and_then_reads_as_new_files_are_read() {
    let (campus, answers) = first_release();
    for term in terms(&campus) {
        campus.ok("owner", &format!("term files {term} --out {term}"));
        let as_new = campus.run("owner", &format!("term save new-{term} {term}"));
        let present = || ask(&campus, &format!("timetable show {term} present"))["summary"]["cost"].take();
        let (before, cost) = (catalog(&campus, &term), present());
        let listed = campus.json("owner", &format!("term upgrade {term}"), as_new.status);
        assert_eq!(ask(&campus, &format!("term show {term}"))["version"], 1, "{term}");

        let done = campus.json("owner", &format!("term upgrade {term} --apply"), as_new.status);
        assert_eq!(done["differences"], listed["differences"], "{term}");
        let after = catalog(&campus, &term);
        let expected = if as_new.status == 0 { catalog(&campus, &format!("new-{term}")) } else { before.clone() };
        assert_eq!(after, expected, "{term}");
        let kinds: BTreeSet<String> = each(&listed["differences"], "kind").into_iter().collect();
        for (kind, (before, after)) in ["section", "room", "instructor"].into_iter().zip(before.iter().zip(&after)) {
            let items = |list: &Value| list.as_array().unwrap().iter().map(Value::to_string).collect::<BTreeSet<_>>();
            assert!(items(before) == items(after) || kinds.contains(kind), "{term}: no {kind} is listed");
        }
        assert!(cost == present() || kinds.contains("cost"), "{term}: no cost is listed");
    }
    for (command, then) in answers.iter().filter(|(command, _)| command.contains(" publi")) {
        assert_keeps(then, &ask(&campus, command), command);
    }
}
