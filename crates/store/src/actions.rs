//! Who did what to a term, and when.

use rusqlite::params;
use timeweave_wire::v1;

use crate::stamp::stamp_in;
use crate::{Page, Result, Stamp, TermId, Transaction};

impl Transaction<'_> {
    /// Adds a line to a term's history.
    pub fn record(&self, term: TermId, stamp: &Stamp, what: &str) -> Result<()> {
        let insert = "INSERT INTO action (term, what, who, time) VALUES (?1, ?2, ?3, ?4)";
        self.run(insert, params![term, what, stamp.who, stamp.time]).map(drop)
    }

    /// Some lines of it, the newest first, each with its number.
    pub fn actions(&self, term: TermId, page: Page) -> Result<Vec<(i64, v1::Action)>> {
        let query = "SELECT * FROM action WHERE term = ?1 AND number < ?2 ORDER BY number DESC LIMIT ?3";
        self.all(query, params![term, page.before, page.size], |row| {
            Ok((row.get("number")?, v1::Action { stamp: stamp_in(row)?, what: row.get("what")? }))
        })
    }
}
