//! Enrolment events: CloudEvents, and the files that stand for them, as edits with their place in time.

mod binary;
mod body;
mod cloud;
mod event;
mod framing;
mod journal;
mod payload;
mod released;
mod roster;
mod sift;
#[cfg(test)]
mod tests;
mod word;

pub use binary::from_binary_mode;
#[doc(hidden)]
pub use body::{read_file, read_request};
pub use event::{Event, FILE_SOURCE, Fate, MOST_EVENT_BYTES, Order};
#[doc(hidden)]
pub use framing::{BodyLimits, Unreadable};
#[doc(hidden)]
pub use journal::Journal;
pub use released::{Ledger, split};
#[doc(hidden)]
pub use roster::{Holdings, Loaded, Memory};
pub use roster::{Roster, RosterEvents, RosterKind};
#[doc(hidden)]
pub use word::Word;
