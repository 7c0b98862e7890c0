//! The operations on what the store keeps. Those that are not `async` block, on the disk or on the checker.

mod backup;
mod cache;
mod calendars;
mod catalog;
mod collect;
mod days;
mod delete;
mod differences;
mod drafts;
mod edits;
mod effects;
mod events;
mod findings;
mod gather;
mod kept;
mod last_word;
mod mends;
mod merge;
mod moves;
mod one_file;
mod overtaken;
#[doc(hidden)]
pub mod people;
mod publish;
mod revise;
mod revisions;
mod roll;
mod room_plans;
mod room_use;
mod rosters;
mod rules;
mod rulings;
mod run_id;
mod sheets;
mod solve;
mod terms;
mod timetables;
mod tokens;
mod turns;
mod upgrade;
mod verdicts;
mod version;
mod view;
mod weigh;
mod what_if;

use std::sync::{Arc, Mutex};

use cache::Cache;
pub(super) use collect::label;
pub(super) use events::Events;
pub use last_word::{Decision, Trial};
pub use mends::Mend;
pub use rules::RuleRow;
pub use rulings::Ruled;
use timeweave_ingest::Faults;
use timeweave_store::{Page, TermId, TermRow, Transaction};
use timeweave_wire::v1;
pub(crate) use version::{Files, Version};
pub use view::View;

use super::{Operations, Result};
use crate::OperationError;

/// What the history calls the gateway when it acts on events by itself.
const SYSTEM: &str = "events";
const LONGEST_NAME: usize = 100;
const LONGEST_NOTE: usize = 1000;
/// How many faults or obstacles one answer lists.
const MOST_LISTED: usize = 200;

/// What a gateway remembers of its store. Each key names something that never changes.
pub(super) struct Memory {
    /// By the version that brought them.
    files: Cache<(TermId, u32), std::result::Result<Arc<Files>, Faults>, 4>,
    /// With the edits of a what-if, encoded.
    versions: Cache<(TermId, u32, Vec<u8>), Arc<Version>, 8>,
    views: Cache<view::Key, Arc<View>, 16>,
    /// By the latest version and the publication.
    days: Cache<(TermId, u32, u32), Arc<days::Standing>, 2>,
    /// By the publication, and the version that brought the latest files.
    feeds: Cache<(TermId, u32, u32), Arc<calendars::Published>, 4>,
    /// Held from a publication's check to its writing.
    publishing: Mutex<()>,
    /// Held from reading a term's files to writing them with more.
    marking: Mutex<()>,
    /// Held while a run is handed to the farm, or taken back from it.
    settling: tokio::sync::Mutex<()>,
}

impl Memory {
    pub fn new() -> Self {
        let (publishing, marking, settling) = Default::default();
        Self {
            files: Cache::new(),
            versions: Cache::new(),
            views: Cache::new(),
            days: Cache::new(),
            feeds: Cache::new(),
            publishing,
            marking,
            settling,
        }
    }

    fn forget(&self, term: TermId) {
        self.files.remove(|key| key.0 == term);
        self.versions.remove(|key| key.0 == term);
        self.views.remove(|key| key.term == term);
        self.days.remove(|key| key.0 == term);
        self.feeds.remove(|key| key.0 == term);
    }
}

impl Operations {
    /// Where the term of this name stands.
    pub(crate) fn term_row(&self, name: &str) -> Result<TermRow> {
        self.store.read(|tx| find_term(tx, name))
    }
}

pub(crate) fn find_term(tx: &Transaction, name: &str) -> Result<TermRow> {
    tx.term(name)?.ok_or_else(|| no_such_term(name))
}

fn no_such_term(name: &str) -> OperationError {
    OperationError::NotFound(format!("there is no term `{}`; `timeweave term list` shows those there are", cut(name)))
}

/// The term as it stands now, for a transaction that follows the one which found it.
fn same_term(tx: &Transaction, term: &TermRow) -> Result<TermRow> {
    tx.term_by_id(term.id)?.ok_or_else(|| no_such_term(&term.name))
}

/// As much of a caller's text as a message should repeat.
fn cut(text: &str) -> String {
    text.chars().take(LONGEST_NAME).collect()
}

/// Refuses a name that could not be told from another when it is shown.
fn check_name(what: &str, name: &str) -> Result<()> {
    if name.is_empty() || name.trim() != name {
        return Err(OperationError::Invalid(format!("give a {what}, with no space at either end")));
    }
    check_text(what, name, LONGEST_NAME)
}

fn check_note(text: &str) -> Result<()> {
    check_text("note or label", text, LONGEST_NOTE)
}

fn check_text(what: &str, text: &str, most: usize) -> Result<()> {
    if text.chars().count() > most || text.contains(char::is_control) {
        return Err(OperationError::Invalid(format!("a {what} must be one line of at most {most} letters")));
    }
    Ok(())
}

/// The page that a request asks for.
fn page(request: &v1::ListHistoryRequest) -> Result<Page> {
    let wrong = |_| OperationError::Invalid("that is no page token; give the `next_page_token` of an answer".into());
    let before = if request.page_token.is_empty() { i64::MAX } else { request.page_token.parse().map_err(wrong)? };
    Ok(Page { before, size: super::page_size(request.page_size) })
}

/// The token of the page after one whose items have these numbers.
fn next_page(page: Page, mut numbers: impl Iterator<Item = i64>) -> String {
    numbers.nth(page.size as usize - 1).map(|number| number.to_string()).unwrap_or_default()
}

/// The first few of some sentences, on a line each. A gRPC status travels in a header, so it must stay short.
fn some_lines(lines: impl ExactSizeIterator<Item = String>) -> String {
    const MOST_LINES: usize = 5;
    const MOST_BYTES: usize = 400;
    let more = lines.len().checked_sub(MOST_LINES).filter(|&more| more > 0).map(|more| format!("and {more} more"));
    let short = |line: String| line.char_indices().take_while(|(at, _)| *at < MOST_BYTES).map(|(_, c)| c).collect();
    lines.take(MOST_LINES).map(short).chain(more).collect::<Vec<String>>().join("\n")
}

impl From<Faults> for OperationError {
    fn from(faults: Faults) -> Self {
        Self::Invalid(some_lines(faults.0.iter().map(ToString::to_string)))
    }
}
