//! Enrolment events: CloudEvents, and the files that stand for them, as edits with their place in time.

mod cloud;
mod export;
mod framing;
mod ledger;
mod payload;
mod roster;

pub use framing::{from_binary_mode, split};
use jiff::Timestamp;
pub use ledger::{Fate, Ledger};
pub use roster::{Roster, RosterEvents, RosterKind};

use crate::Edit;

/// The most bytes of one event. CloudEvents promises no more.
pub const MOST_EVENT_BYTES: usize = 64 << 10;
/// The `source` of the events that a [`Roster`] stands for.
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

/// Of the events that speak of one thing, the greatest of these wins. The last two fields identify an event.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    /// Its `sequence`.
    pub sequence: Option<i64>,
    /// Its `time`.
    pub time: Option<Timestamp>,
    /// Its `id`.
    pub id: String,
    /// Its `source`.
    pub source: String,
}
