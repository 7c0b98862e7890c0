//! A small term that takes events and exports as a gateway does, with nothing stored.

use std::sync::Arc;

use jiff::Timestamp;
use timeweave_model::Timetable;

use crate::events::{Event, Fate, Holdings, Journal, Loaded, Memory, Roster, RosterKind};
use crate::{Edit, Gate, InputFile, Reading, Settings};

const SECTIONS: &str = "section,course,size,days,start,end,room
A-1,A,30,M,09:00,09:50,R1
A-2,A,30,T,09:00,09:50,R1
B-1,B,30,W,09:00,09:50,R1
";
const SETTINGS: &str = "[term]\nfirst_date = 2026-08-31\nlast_date = 2026-12-11\n";

struct Files(Reading);

impl AsRef<Reading> for Files {
    fn as_ref(&self) -> &Reading {
        &self.0
    }
}

pub(super) struct Campus {
    files: Arc<Files>,
    journal: Journal,
    memory: Vec<(String, String)>,
    snapshot: Option<Timestamp>,
    edits: Vec<Edit>,
}

/// Midday of a day in September 2026.
pub(super) fn day(day: u8) -> Timestamp {
    format!("2026-09-{day:02}T12:00:00Z").parse().unwrap()
}

impl Campus {
    pub fn new() -> Self {
        let files = [InputFile::new("sections.csv", SECTIONS), InputFile::new("timeweave.toml", SETTINGS)];
        let files = Arc::new(Files(crate::read(&files, &Settings::load(&files, &[]).unwrap()).unwrap()));
        Self { files, journal: Journal::default(), memory: Vec::new(), snapshot: None, edits: Vec::new() }
    }

    pub fn send(&mut self, texts: &[String], came: Timestamp) -> Vec<Fate> {
        let mut journal = Journal::after(self.snapshot);
        let earlier = std::mem::take(&mut self.journal);
        earlier.all_words().for_each(|(key, word)| journal.recall(key.to_owned(), word.clone()));
        let events: Vec<Event> = texts.iter().map(|text| Event::read(text.as_bytes(), day(30))).collect();
        let arrivals: Vec<_> = events.iter().map(|event| (event, came)).collect();
        let fates = journal.enter(&mut Gate::new(self.files.clone(), &self.edits), &arrivals);
        self.edits.extend_from_slice(journal.edits());
        self.journal = journal;
        fates
    }

    /// Takes an export, unless it comes with faults.
    pub fn load(&mut self, roster: &Roster, as_of: Timestamp) -> Loaded {
        let term = self.files.0.edited(&Settings::default(), &self.edits).term;
        let (files, edits, version) = (&self.files.0.term, &self.edits, self.edits.len() as u32);
        let (present, snapshot) = (&Timetable::present(&term), self.snapshot);
        let holdings = Holdings { term: &term, present, files, edits, version, snapshot, now: day(30) };
        let before = Memory::from_entries(self.memory.clone()).unwrap();
        let loaded = roster.load(&holdings, &before, as_of);
        if loaded.faults.is_empty() {
            for (key, value) in loaded.memory.changes(&before) {
                self.memory.retain(|(known, _)| *known != key);
                self.memory.extend(value.map(|value| (key, value)));
            }
            self.snapshot = self.snapshot.max((roster.kind == RosterKind::Snapshot).then_some(as_of));
            self.send(&loaded.events.events, as_of);
        }
        loaded
    }

    /// Each student with each of their sections, in order.
    pub fn enrolments(&self) -> Vec<String> {
        let term = self.files.0.edited(&Settings::default(), &self.edits).whole().unwrap().term;
        let held = term.students.iter().flat_map(|one| one.present_sections.iter().map(move |&id| (one, id)));
        let mut all: Vec<_> =
            held.map(|(student, id)| format!("{} {}", student.name, term.sections[id].name)).collect();
        all.sort();
        all
    }
}
