//! The classes that have been placed against a rule, and why.

use rusqlite::params;
use timeweave_wire::v1;

use crate::stamp::stamp_in;
use crate::{Result, Stamp, TermId, Transaction};

#[doc(hidden)]
impl Transaction<'_> {
    /// Keeps what was placed where, and the reason.
    pub fn add_ruling(&self, term: TermId, placing: &str, reason: &str, stamp: &Stamp) -> Result<()> {
        let insert = "INSERT INTO ruling (term, placing, reason, who, time) VALUES (?1, ?2, ?3, ?4, ?5)";
        self.run(insert, params![term, placing, reason, stamp.who, stamp.time]).map(drop)
    }

    /// All of a term's, the newest first, each with its reason.
    pub fn rulings(&self, term: TermId) -> Result<Vec<(String, String, v1::Stamp)>> {
        self.all("SELECT * FROM ruling WHERE term = ?1 ORDER BY number DESC", [term], |row| {
            Ok((row.get("placing")?, row.get("reason")?, stamp_in(row)?.unwrap_or_default()))
        })
    }
}
