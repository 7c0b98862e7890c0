//! Files and timetables, each kept once under the hash of its content.

use rusqlite::params;
use timeweave_wire::Message;
use timeweave_wire::store::NamedTimetable;

use crate::{Result, StoreError, TermId, Transaction};

pub(crate) const FILE: &str = "file";
const TIMETABLE: &str = "timetable";

/// SHA-256, in hex.
pub(crate) fn hash(bytes: &[u8]) -> String {
    ring::digest::digest(&ring::digest::SHA256, bytes).as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Transaction<'_> {
    pub(crate) fn put(&self, term: TermId, kind: &str, bytes: &[u8]) -> Result<String> {
        let hash = hash(bytes);
        self.run("INSERT OR IGNORE INTO content VALUES (?1, ?2, ?3, ?4)", params![term, kind, hash, bytes])?;
        Ok(hash)
    }

    fn get(&self, term: TermId, kind: &str, name: &str) -> Result<Vec<u8>> {
        let query = "SELECT bytes FROM content WHERE term = ?1 AND kind = ?2 AND hash = ?3";
        let bytes: Option<Vec<u8>> = self.one(query, params![term, kind, name], |row| row.get(0))?;
        let sound = bytes.filter(|bytes| hash(bytes) == name);
        sound.ok_or_else(|| StoreError::Damaged(format!("the {kind} {name} is missing or has changed")))
    }

    /// The content of a file of some version.
    pub fn file(&self, term: TermId, hash: &str) -> Result<Vec<u8>> {
        self.get(term, FILE, hash)
    }

    /// Keeps a timetable and gives its hash. A draft, a publication or a run must name it in the same transaction.
    pub fn put_timetable(&self, term: TermId, timetable: &NamedTimetable) -> Result<String> {
        self.put(term, TIMETABLE, &timetable.encode_to_vec())
    }

    /// The timetable with this hash.
    pub fn timetable(&self, term: TermId, hash: &str) -> Result<NamedTimetable> {
        NamedTimetable::decode(&*self.get(term, TIMETABLE, hash)?)
            .map_err(|error| StoreError::Damaged(error.to_string()))
    }

    /// Removes the timetables that nothing names.
    pub(crate) fn sweep(&self, term: TermId) -> Result<()> {
        let sweep = "DELETE FROM content WHERE term = ?1 AND kind = ?2 AND hash NOT IN (
            SELECT timetable FROM step WHERE term = ?1
            UNION SELECT timetable FROM publication WHERE term = ?1
            UNION SELECT start FROM run WHERE term = ?1)";
        self.run(sweep, params![term, TIMETABLE]).map(drop)
    }
}
