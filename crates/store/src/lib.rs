//! What a gateway keeps: terms and their versions, runs, drafts, publications and tokens, in one SQLite file.
//!
//! Everything is done in a [`Transaction`], from [`Store::read`] or [`Store::write`]. The store holds no opinion on who
//! may do what, nor on whether a timetable is any good. Its calls block.

mod actions;
mod content;
mod database;
mod drafts;
mod error;
mod events;
mod exports;
mod named;
#[doc(hidden)]
mod personal;
mod publications;
mod rulings;
mod runs;
mod schema;
mod stamp;
mod terms;
mod tokens;
mod versions;

pub use database::{Store, Transaction};
pub use drafts::{Draft, NewDraft, Step};
pub use error::StoreError;
#[doc(hidden)]
pub use events::LatestEvent;
pub use events::{EventLog, EventOrder, NewSetAside};
#[doc(hidden)]
pub use named::resolve_in;
pub use named::{bookings, named, resolve};
#[doc(hidden)]
pub use personal::{PersonalLink, StoredAnswer};
pub use publications::{EventRevision, Publication};
pub use runs::StoredRun;
pub use rusqlite;
pub use schema::FORMAT;
pub use stamp::Stamp;
pub use terms::{TermId, TermRow};
pub use tokens::CalendarGrant;
pub use versions::Contents;

type Result<T> = std::result::Result<T, StoreError>;

/// One page of a list that runs from the newest to the oldest.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    /// Only what has a lower number than this.
    pub before: i64,
    /// The most items.
    pub size: u32,
}
