//! An event, and what becomes of it.

use jiff::Timestamp;

use crate::Edit;

/// The most bytes of one event. CloudEvents promises no more.
pub const MOST_EVENT_BYTES: usize = 64 << 10;
/// The `source` of the events that a [`Roster`](super::Roster) stands for.
pub const FILE_SOURCE: &str = "timeweave:file";

/// One event, as far as it could be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    /// As it came, cut short if it is too long.
    pub text: String,
    /// The stored term that it is for. Empty if it does not say.
    pub term: String,
    /// Who it is, and when.
    pub order: Order,
    /// What it states, or else what is wrong with it.
    pub edits: Result<Vec<Edit>, String>,
}

/// What places an event among the others. The last two fields identify it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    /// Its `sequence`, if that is a number below 2⁶³.
    pub sequence: Option<i64>,
    /// Its `time`.
    pub time: Option<Timestamp>,
    /// Its `id`.
    pub id: String,
    /// Its `source`.
    pub source: String,
}

/// What becomes of an event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It is the latest word on something.
    Applied,
    /// A later one has spoken of all that it speaks of.
    Superseded,
    /// It cannot apply, and has left no trace.
    SetAside {
        /// What is wrong, and what would mend it.
        reason: String,
        /// The name that the term lacks, if that is what is wrong.
        missing: Option<String>,
    },
}

impl Event {
    /// What it states, which is nothing if it cannot be read.
    pub(super) fn stated(&self) -> &[Edit] {
        self.edits.as_deref().unwrap_or_default()
    }
}
