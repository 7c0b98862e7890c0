//! Enrolment events, from their senders to the store and on to a repair.

mod any_order;
mod by_http;
mod by_nats;
mod exports;
mod files;
mod later_wins;
mod repairs;
mod set_aside;
mod simulation;

use serde_json::{Value, json};
use timeweave_ingest::{Edit, Settings};
use timeweave_model::Term;
use timeweave_store::{Store, StoreError};

use super::rig::{Process, get, serve, wait_for};
use crate::edits::{TABLES, read};
use crate::support::{Folder, Run};

fn event(sequence: usize, kind: &str, data: Value) -> Value {
    let (id, kind) = (format!("e{sequence}"), format!("timeweave.v1.{kind}"));
    json!({"specversion": "1.0", "source": "test", "id": id, "sequence": sequence, "type": kind, "data": data})
}

pub fn add(sequence: usize, student: &str, section: &str) -> Value {
    event(sequence, "enrolment.added", json!({"student": student, "section": section}))
}

/// Applied, superseded, repeated and set aside.
pub fn counts(answer: &Value) -> [u64; 4] {
    ["applied", "superseded", "repeated", "set_aside"].map(|fate| answer["counts"][fate].as_u64().unwrap())
}

/// A gateway, and the folder that it runs in.
pub struct Desk<'a> {
    folder: &'a Folder,
    pub url: String,
}

impl<'a> Desk<'a> {
    /// Runs every role in one process, with the term `fall`.
    pub fn alone(folder: &'a Folder, settings: &str) -> (Process, Self) {
        folder.write("serve.toml", format!("cores = 1\n{settings}"));
        let server = serve(folder, &["--config", "serve.toml"]);
        let desk = Self { folder, url: server.url() };
        desk.save("fall");
        (server, desk)
    }

    fn save(&self, term: &str) {
        TABLES.iter().for_each(|(name, text)| self.folder.write(&format!("term/{name}"), text));
        self.json(&["term", "save", term, "term"], 0);
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.folder.run(&[arguments, &["--server", &self.url]].concat())
    }

    #[track_caller]
    pub fn json(&self, arguments: &[&str], status: i32) -> Value {
        self.run(&[arguments, &["--json"]].concat()).summary(status)
    }

    #[track_caller]
    fn post(&self, term: &str, body: impl AsRef<[u8]>, headers: &[&str]) -> Value {
        self.folder.write("body", body);
        let flags: Vec<&str> =
            headers.iter().flat_map(|header| ["-H", header]).chain(["--data-binary", "@body"]).collect();
        let (status, answer) = get(self.folder, &format!("{}/events?term={term}", self.url), &flags);
        assert_eq!(status, "200", "{answer}");
        serde_json::from_str(&answer).unwrap()
    }

    #[track_caller]
    pub fn send(&self, term: &str, events: &[Value]) -> Value {
        self.post(term, json!(events).to_string(), &["Content-Type: application/cloudevents-batch+json"])
    }

    /// The status of `fall`, once it is so.
    #[track_caller]
    fn until(&self, what: &str, holds: impl Fn(&Value) -> bool) -> Value {
        wait_for(what, || {
            Some(self.json(&["events", "status", "fall"], 0)["terms"][0].take()).filter(|s| !s.is_null() && holds(s))
        })
    }

    /// The edits of a term's latest version, from the database itself.
    fn edits(&self, term: &str) -> Vec<Edit> {
        let contents = Store::open(&self.folder.path("timeweave-data")).unwrap().read(|tx| {
            let term = tx.term(term)?.unwrap();
            Ok::<_, StoreError>(tx.contents(term.id, term.version)?.edits)
        });
        contents.unwrap().into_iter().map(|edit| timeweave_farm::edit_from_wire(edit).unwrap()).collect()
    }

    fn term(&self, term: &str) -> Term {
        read(&TABLES).edited(&Settings::default(), &self.edits(term)).term
    }

    /// Each student of `fall` with each of their sections.
    fn enrolments(&self) -> Vec<String> {
        let term = self.term("fall");
        let held =
            term.students.iter().flat_map(|student| student.present_sections.iter().map(move |&id| (student, id)));
        held.map(|(student, id)| format!("{} {}", student.name, term.sections[id].name)).collect()
    }
}
