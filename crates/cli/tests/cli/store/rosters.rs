//! Rosters, through departments' work, repairs and bursts of events.

use std::cell::Cell;
use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::rig::{each, text};
use crate::farm::rig::{Process, get, serve, wait_for};
use crate::support::{Folder, Run};

const SECTIONS: &str = "\
section,course,department,size,limit,days,start,end,room
ECON-1,ECON,ECON,2,2,M,09:00,10:00,Small
HIST-1,HIST,HIST,5,5,M,09:00,10:00,Old
BIOL-1,BIOL,BIOL,5,5,T,09:00,10:00,Lab
";
const TERM: [(&str, &str); 5] = [
    ("term/sections.csv", SECTIONS),
    ("term/rooms.csv", "room,capacity\nSmall,2\nOld,5\nLab,5\nSpare,5\n"),
    ("term/patterns.csv", "days,start,end\nM,09:00,10:00\nT,09:00,10:00\n"),
    ("term/requests.csv", "student,course,section\nAda,ECON,ECON-1\nBen,ECON,ECON-1\nAda,BIOL,\nCy,HIST,\n"),
    ("term/timeweave.toml", "[term]\nfirst_date = '2026-08-31'\nlast_date = '2026-12-11'\n"),
];

/// A gateway with that term solved and published. ECON-1 is full.
struct Office {
    server: Process,
    folder: Folder,
    events: Cell<u32>,
}

impl Office {
    fn new(after_events: &str) -> Self {
        let folder = Folder::with(&TERM);
        folder.write("serve.toml", format!("cores = 1\nevent_settle = '1s'\nafter_events = '{after_events}'"));
        let office = Self { server: serve(&folder, &["--config", "serve.toml"]), folder, events: Cell::new(0) };
        office.json("term save fall term");
        office.publish(&office.solve("--keep-times"));
        office
    }

    fn run(&self, line: &str) -> Run {
        let url = self.server.url();
        self.folder.run(&line.split_whitespace().chain(["--server", &url, "--json"]).collect::<Vec<_>>())
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        let run = self.run(line);
        run.summary(run.status.min(1))
    }

    fn solve(&self, flags: &str) -> Value {
        self.json(&format!("term solve fall --iterations 2000 --threads 1 {flags}"))
    }

    #[track_caller]
    fn publish(&self, run: &Value) {
        self.run(&format!("timetable publish fall {}", text(&run["draft"]))).summary(0);
    }

    /// Sends changes such as `+Ada ECON-1`, `-Ada ECON-1` and the request `?Ada ECON`, and gives what came of the burst.
    fn burst(&self, changes: &[&str]) -> String {
        let event = |change: &&str| {
            let ((student, section), number) =
                (change[1..].split_once(' ').unwrap(), self.events.replace(self.events.get() + 1));
            let kind = format!("timeweave.v1.enrolment.{}", if change.starts_with('+') { "added" } else { "dropped" });
            let data = json!({"student": student, "section": section});
            let request = ("timeweave.v1.request.added".to_owned(), json!({"student": student, "course": section}));
            let (kind, data) = if change.starts_with('?') { request } else { (kind, data) };
            json!({"specversion": "1.0", "source": "sis", "id": number.to_string(), "sequence": number, "type": kind, "data": data})
        };
        self.folder.write("events.json", changes.iter().map(event).collect::<Value>().to_string());
        self.run("events send fall events.json").summary(0);
        wait_for("the burst to settle", || {
            let status = self.json("events status fall")["terms"][0].take();
            (status["settled"] == true).then(|| text(&status["outcome"]))
        })
    }

    fn roster(&self, timetable: &str, section: &str) -> String {
        let shown = self.json(&format!("timetable show fall {timetable}"));
        let seated = shown["enrolments"].as_array().unwrap().iter();
        let seated = seated.filter(|one| one["sections"].as_array().unwrap().contains(&json!(section)));
        Vec::from_iter(seated.map(|one| text(&one["student"])).collect::<BTreeSet<_>>()).join(" ")
    }
}

#[test]
fn no_run_drops_a_student_whom_an_event_put_in_a_full_section_or_calls_that_feasible() {
    let office = Office::new("nothing");
    office.burst(&["+Dee ECON-1"]);
    for flags in ["--department BIOL", "--department BIOL --repair", "--section BIOL-1", "--repair", "", "--fresh"] {
        let run = office.solve(flags);
        assert_ne!(run["best"]["violations"], 0, "{flags}: {run}");
        office.publish(&run);
        assert_eq!(office.roster("published", "ECON-1"), "Ada Ben Dee", "{flags}");
    }
    office.burst(&["-Ben ECON-1"]);
    office.publish(&office.solve("--department BIOL"));
    assert_eq!(office.roster("published", "ECON-1"), "Ada Dee");
}

#[test]
fn a_departments_run_seats_nobody_outside_it() {
    let office = Office::new("nothing");
    let ask = |course| json!({"add_request": {"student": "Eve", "course": course}});
    office.folder.write("edits.json", json!([ask("HIST"), ask("BIOL")]).to_string());
    office.json("term edit fall --edits edits.json");
    office.publish(&office.solve("--department BIOL"));
    assert_eq!([office.roster("published", "BIOL-1"), office.roster("published", "HIST-1")], ["Ada Eve", "Cy"]);
}

#[test]
fn a_repair_that_proposes_to_drop_an_enrolled_student_is_published_only_if_that_is_asked_for() {
    let office = Office::new("draft");
    assert!(office.burst(&["+Ben HIST-1"]).contains("draft-2 is its repair"));
    assert_eq!(
        each(&office.run("timetable publish fall draft-2").summary(1)["obstacles"], "rule"),
        ["enrolled student dropped"]
    );
    let kept = text(&office.solve("--repair")["draft"]);
    assert_eq!([office.roster(&kept, "ECON-1"), office.roster(&kept, "HIST-1")], ["Ada Ben", "Ben Cy"]);
    assert_eq!(office.run("timetable publish fall draft-2 --replace").summary(0)["requests_lost"], 1);
}

#[test]
fn adds_and_drops_that_fit_reach_the_published_roster_and_the_calendar_even_beside_one_that_does_not() {
    let office = Office::new("publish");
    let link = office.server.url() + &text(&office.json("timetable calendar fall --student Cy")["path"]);
    let has_biology = || get(&office.folder, &link, &[]).1.contains("BIOL");
    assert!(!has_biology());
    assert_eq!(office.burst(&["+Cy BIOL-1"]), "the timetable still fits; the changes are published as publication-2");
    assert!(has_biology());
    assert_eq!(office.burst(&["+Cy BIOL-1"]), "the timetable still fits");

    // With no room to grow into, and no seat under its limit.
    assert!(!office.burst(&["+Dee ECON-1"]).contains("published as"));
    assert_eq!(office.roster("published", "ECON-1"), "Ada Ben");
    for (change, biology) in [("-Cy BIOL-1", "Ada"), ("+Eve BIOL-1", "Ada Eve")] {
        let outcome = office.burst(&[change]);
        assert!(outcome.starts_with("the timetable no longer fits") && outcome.contains("published as"), "{outcome}");
        assert_eq!(
            [office.roster("published", "BIOL-1"), office.roster("published", "ECON-1")],
            [biology, "Ada Ben Dee"]
        );
    }
    assert!(!has_biology());
}

#[test]
fn a_repair_that_takes_one_students_course_is_not_published_because_it_gives_another_theirs() {
    let office = Office::new("publish");
    let outcome = office.burst(&["+V HIST-1", "+W HIST-1", "+X HIST-1", "+Y HIST-1", "+Z HIST-1", "?Dee BIOL"]);
    assert!(outcome.contains("students would lose courses"), "{outcome}");
    assert!(office.roster("published", "HIST-1").contains("Cy"));
}
