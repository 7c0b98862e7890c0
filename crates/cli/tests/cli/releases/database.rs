//! A gateway's database, with something in every table.

use std::path::Path;

use serde_json::{Value, json};

use super::{RELEASES, assert_keeps, read_json, write_json};
use crate::farm::rig::{get, wait_for};
use crate::store::rig::{Campus, text};

/// Commands, each with the part of its answer that is stored and not worked out.
const QUESTIONS: [(&str, &str); 12] = [
    ("term list", ""),
    ("term versions fall", ""),
    ("term history fall", ""),
    ("term runs fall", ""),
    ("term show fall", "/sections"),
    ("token list", ""),
    ("timetable list fall", ""),
    ("timetable show fall published", "/meetings"),
    ("timetable show fall published", "/enrolments"),
    ("timetable show fall draft-3", "/meetings"),
    ("events status fall", "/terms/0/counts"),
    ("events list fall", ""),
];

fn answer(campus: &Campus, command: &str, part: &str) -> Value {
    campus.ok("owner", command).pointer(part).unwrap_or_else(|| panic!("no {part} in `{command}`")).clone()
}

fn resize(id: &str, sequence: u32, section: &str) -> Value {
    let (kind, data) = ("timeweave.v1.section.resized", json!({"section": section, "size": 25}));
    json!({"specversion": "1.0", "source": "test", "id": id, "sequence": sequence, "type": kind, "data": data})
}

fn send(campus: &Campus, events: &[Value], status: i32) -> Value {
    campus.folder.write("events.json", json!(events).to_string());
    campus.json("owner", "events send fall events.json", status)["counts"].take()
}

/// The lines by which a calendar program knows each event and its times.
fn calendar(campus: &Campus, link: &str) -> Value {
    let (_, text) = get(&campus.folder, &format!("{}{link}", campus.url), &[]);
    let is_kept = |line: &&str| ["UID", "SEQUENCE", "DTSTAMP", "RRULE"].iter().any(|name| line.starts_with(name));
    text.lines().filter(is_kept).collect()
}

pub fn save(release: &Path) {
    let campus = Campus::published();
    campus.ok("owner", "term edit fall --grow PHYS_2=22 --note Larger");
    send(&campus, &[resize("taken", 5, "MATH 2"), resize("waiting", 6, "MATH 9")], 1);
    wait_for("the burst's end", || (answer(&campus, "events status fall", "/terms/0/settled") == true).then_some(()));
    campus.publish("Physics", &campus.moved("Physics", "PHYS_1", "--to W_13:00"));
    campus.moved("owner", "MATH_2", "--to W_13:00");
    campus.ok("Physics", &format!("solve term --iterations 100 --threads 1 --out out --server {}", campus.url));
    let link = text(&campus.ok("viewer", "timetable calendar fall")["path"]);
    let answers = QUESTIONS.map(|(command, part)| json!([command, part, answer(&campus, command, part)]));
    let (token, calendar) = (campus.token("Physics"), calendar(&campus, &link));
    let kept = json!({"answers": answers, "token": token, "link": link, "calendar": calendar});
    write_json(release.join("database.json"), &kept);
    campus.ok("owner", "backup timeweave.db");
    std::fs::write(release.join("timeweave.db"), std::fs::read(campus.folder.path("timeweave.db")).unwrap()).unwrap();
}

#[test]
fn a_database_gives_the_answers_that_it_gave_and_can_be_worked_on() {
    for release in RELEASES.iter() {
        let (mut campus, kept) = (Campus::new(), read_json(release.join("database.json")));
        campus.folder.write("old/timeweave.db", std::fs::read(release.join("timeweave.db")).unwrap());
        campus.restart("old");
        for question in kept["answers"].as_array().unwrap() {
            let (command, part) = (text(&question[0]), text(&question[1]));
            assert_keeps(&question[2], &answer(&campus, &command, &part), &format!("{}: {command}", release.display()));
        }
        assert_eq!(calendar(&campus, &text(&kept["link"])), kept["calendar"]);
        let mut whoami = campus.folder.command(&["token", "whoami", "--server", &campus.url]);
        let whoami = whoami.env("TIMEWEAVE_TOKEN", text(&kept["token"])).output().unwrap();
        assert!(String::from_utf8_lossy(&whoami.stdout).contains("department Physics"), "{whoami:?}");

        let counts = send(&campus, &[resize("taken", 5, "MATH 2"), resize("earlier", 4, "MATH 2")], 0);
        assert_eq!([&counts["repeated"], &counts["superseded"]], [1, 1]);
        campus.ok("owner", "timetable undo fall draft-3");
        assert_eq!(campus.places("draft-3"), campus.places("published"));
        campus.publish("owner", &campus.solve("owner", "--repair"));
        let link = text(&kept["link"]);
        assert_eq!(calendar(&campus, &link), kept["calendar"], "publishing the same again changes no event");
    }
}
