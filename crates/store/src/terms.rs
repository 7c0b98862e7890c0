//! The list of terms.

use rusqlite::{Row, params};
use timeweave_wire::v1;

use crate::stamp::stamp_in;
use crate::{Result, Stamp, StoreError, Transaction};

/// A term's key. A deleted term's is not used again.
pub type TermId = i64;

/// Where a term stands.
#[derive(Clone, Debug, PartialEq)]
pub struct TermRow {
    /// Its key.
    pub id: TermId,
    /// What users call it.
    pub name: String,
    /// Sets it apart from every term of every store.
    pub uid: String,
    /// The number of its latest version.
    pub version: u32,
    /// The number of its latest publication, or 0.
    pub publication: u32,
    created: Option<v1::Stamp>,
}

impl From<TermRow> for v1::StoredTerm {
    fn from(TermRow { name, version, publication, created, .. }: TermRow) -> Self {
        Self { name, created, version, publication }
    }
}

const TERMS: &str = "SELECT *,
    (SELECT coalesce(max(number), 0) FROM version WHERE term = term.id) AS version,
    (SELECT coalesce(max(number), 0) FROM publication WHERE term = term.id) AS publication FROM term";

fn term_in(row: &Row) -> rusqlite::Result<TermRow> {
    Ok(TermRow {
        id: row.get("id")?,
        name: row.get("name")?,
        uid: row.get("uid")?,
        version: row.get("version")?,
        publication: row.get("publication")?,
        created: stamp_in(row)?,
    })
}

impl Transaction<'_> {
    /// Every term, the newest first.
    pub fn terms(&self) -> Result<Vec<TermRow>> {
        self.all(&format!("{TERMS} ORDER BY id DESC"), [], term_in)
    }

    /// The term of this name.
    pub fn term(&self, name: &str) -> Result<Option<TermRow>> {
        self.one(&format!("{TERMS} WHERE name = ?1"), [name], term_in)
    }

    /// The term with this key.
    pub fn term_by_id(&self, id: TermId) -> Result<Option<TermRow>> {
        self.one(&format!("{TERMS} WHERE id = ?1"), [id], term_in)
    }

    /// Makes a term, which needs its first version in the same transaction.
    pub fn create_term(&self, name: &str, stamp: &Stamp) -> Result<TermRow> {
        self.run("INSERT INTO term (name, who, time) VALUES (?1, ?2, ?3)", params![name, stamp.who, stamp.time])?;
        self.term(name)?.ok_or_else(|| StoreError::Damaged("a new term is not there".into()))
    }

    /// Removes a term and all that belongs to it. The files hold traces of it until they are next erased.
    pub fn delete_term(&self, id: TermId) -> Result<()> {
        self.run("INSERT OR IGNORE INTO deleted_term SELECT uid, name FROM term WHERE id = ?1", [id])?;
        self.run("INSERT OR IGNORE INTO deleted_run SELECT id FROM run WHERE term = ?1", [id])?;
        // Events that came before the term did have only its name.
        self.run("DELETE FROM set_aside WHERE term_name = (SELECT name FROM term WHERE id = ?1)", [id])?;
        self.run("DELETE FROM term WHERE id = ?1", [id]).map(drop)
    }
}
