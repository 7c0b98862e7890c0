//! The first release's calls, over their successors.

use std::collections::HashMap;

use jiff::Timestamp;
use timeweave_model::{Term, Timetable};

use super::body::read_file;
use super::event::{Event, Fate, Order};
use super::framing::BodyLimits;
use super::journal::Journal;
use super::roster::{Holdings, Memory, Roster, RosterEvents};
use super::word::Word;
use crate::{Edit, Faults, Gate, InputFile, MOST_BYTES};

/// The events in a JSON array, in one JSON object, or in lines of JSON. What is none of these is one bad event.
pub fn split(body: &[u8]) -> Vec<Vec<u8>> {
    let limits = BodyLimits { bytes: MOST_BYTES, events: usize::MAX };
    read_file(body, limits).unwrap_or_else(|_| vec![body.trim_ascii().to_vec()])
}

/// What earlier events have left behind, as far as it bears on some new ones.
///
/// It does not know when an event came, so one with no `time` counts as later than any that has one and is of another
/// source.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    /// The latest event that has spoken of each thing, by the key of its edits.
    pub latest: HashMap<String, Order>,
    /// When the latest snapshot was taken. It has spoken of every enrolment.
    pub snapshot: Option<Timestamp>,
    /// The edits that count, in the order in which to make them.
    pub edits: Vec<Edit>,
}

impl Ledger {
    /// Enters events that have not come before, and gives the fate of each. An event applies whole or not at all.
    pub fn enter(&mut self, gate: &mut Gate, events: &[&Event]) -> Vec<Fate> {
        let mut journal = Journal::after(self.snapshot);
        for key in events.iter().flat_map(|event| event.stated()).map(Edit::key) {
            if let Some(Order { sequence, time, id, source }) = self.latest.get(&key).cloned() {
                let (sequence, moment) = (sequence.map(|number| number.to_string()), time.unwrap_or(Timestamp::MAX));
                journal.recall(key, Word { sequence, time, moment, id, source, edit: None });
            }
        }
        let fates = journal.enter(gate, &events.iter().map(|&event| (event, Timestamp::MAX)).collect::<Vec<_>>());
        for edit in journal.edits() {
            if let Some(Word { sequence, time, id, source, .. }) = journal.latest(&edit.key()).cloned() {
                let sequence = sequence.and_then(|text| text.parse().ok());
                self.latest.insert(edit.key(), Order { sequence, time, id, source });
            }
            self.edits.push(edit.clone());
        }
        fates
    }
}

impl Roster {
    /// Reads `enrollments.csv`, loose or in an archive, with the manifest and the list of sections if they are there.
    /// `student_roles` are the institution's own names for the role of a student.
    pub fn read(files: &[InputFile], student_roles: &[String]) -> Result<Self, Faults> {
        let roster = Self::read_past_bad_rows(files, student_roles)?;
        if roster.bad_rows.is_empty() { Ok(roster) } else { Err(Faults(roster.bad_rows)) }
    }

    /// The events that bring a version of a term, with its present timetable, to what the roster says held at `as_of`.
    ///
    /// It knows no earlier export, and so no record by its id: of a student's rows for one section, the latest counts.
    pub fn events(&self, term: &Term, present: &Timetable, version: u32, as_of: Timestamp) -> RosterEvents {
        let holdings =
            Holdings { term, present, files: term, edits: &[], version, snapshot: None, now: Timestamp::MAX };
        self.without_record_ids().load(&holdings, &Memory::default(), as_of).events
    }
}
