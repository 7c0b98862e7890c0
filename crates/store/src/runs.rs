//! The runs on stored terms, and whose the other runs are.

use rusqlite::{Row, params};
use timeweave_wire::store::{NamedTimetable, RunOrder};
use timeweave_wire::{Message, v1};

use crate::database::message;
use crate::{Page, Result, Stamp, TermId, Transaction};

/// A run on a stored term.
#[derive(Clone, Debug, PartialEq)]
pub struct StoredRun {
    /// Rises with each run.
    pub number: i64,
    /// Its id on the farm.
    pub id: String,
    /// Its term.
    pub term: TermId,
    /// What was asked for.
    pub order: RunOrder,
    /// The hash of the timetable that it starts from, until it has ended.
    pub start: String,
    /// Who asked, and for which department's part.
    pub stamp: Stamp,
    /// How it ended.
    pub ended: Option<v1::Run>,
}

fn run_in(row: &Row) -> rusqlite::Result<StoredRun> {
    let has_ended = row.get_ref("ended")? != rusqlite::types::ValueRef::Null;
    Ok(StoredRun {
        number: row.get("number")?,
        id: row.get("id")?,
        term: row.get("term")?,
        order: message(row, "run_order")?,
        start: row.get("start")?,
        stamp: Stamp { who: row.get("who")?, department: row.get("department")?, time: row.get("time")? },
        ended: has_ended.then(|| message(row, "ended")).transpose()?,
    })
}

impl Transaction<'_> {
    /// Notes that a run is to be made.
    pub fn add_run(
        &self,
        id: &str,
        term: TermId,
        order: &RunOrder,
        start: &NamedTimetable,
        stamp: &Stamp,
    ) -> Result<()> {
        let (start, order) = (self.put_timetable(term, start)?, order.encode_to_vec());
        let insert = "INSERT INTO run (id, term, start, run_order, who, time, department)
                      VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)";
        self.run(insert, params![id, term, start, order, stamp.who, stamp.time, stamp.department]).map(drop)
    }

    /// The run with this id.
    pub fn stored_run(&self, id: &str) -> Result<Option<StoredRun>> {
        self.one("SELECT * FROM run WHERE id = ?1", [id], run_in)
    }

    /// Notes what a run is for.
    #[doc(hidden)]
    pub fn set_aim(&self, id: &str, aim: &str) -> Result<()> {
        self.run("UPDATE run SET aim = ?2 WHERE id = ?1", [id, aim]).map(drop)
    }

    /// What was so noted, if anything.
    #[doc(hidden)]
    pub fn aim(&self, id: &str) -> Result<Option<String>> {
        self.one("SELECT aim FROM run WHERE id = ?1 AND aim != ''", [id], |row| row.get(0))
    }

    /// The runs whose ids start with these digits.
    #[doc(hidden)]
    pub fn runs_starting(&self, digits: &str) -> Result<Vec<StoredRun>> {
        self.all("SELECT * FROM run WHERE id >= ?1 AND id < ?1 || 'g'", [digits], run_in)
    }

    /// A term's runs, the newest first.
    pub fn runs(&self, term: TermId, page: Page) -> Result<Vec<StoredRun>> {
        let query = "SELECT * FROM run WHERE term = ?1 AND number < ?2 ORDER BY number DESC LIMIT ?3";
        self.all(query, params![term, page.before, page.size], run_in)
    }

    /// The runs of all terms whose end has not been noted.
    pub fn unfinished_runs(&self) -> Result<Vec<StoredRun>> {
        self.all("SELECT * FROM run WHERE ended IS NULL ORDER BY number", [], run_in)
    }

    /// Changes the order of a run, if there is one.
    pub fn amend_run(&self, id: &str, change: impl FnOnce(&mut RunOrder)) -> Result<()> {
        let Some(StoredRun { mut order, .. }) = self.stored_run(id)? else { return Ok(()) };
        change(&mut order);
        self.run("UPDATE run SET run_order = ?2 WHERE id = ?1", params![id, order.encode_to_vec()]).map(drop)
    }

    /// Notes how a run ended.
    pub fn end_run(&self, run: &StoredRun, ended: &v1::Run) -> Result<()> {
        self.run("UPDATE run SET ended = ?2, start = '' WHERE id = ?1", params![run.id, ended.encode_to_vec()])?;
        self.sweep(run.term)
    }

    /// The runs of deleted terms that the farm may still have.
    #[doc(hidden)]
    pub fn deleted_runs(&self) -> Result<Vec<String>> {
        self.all("SELECT id FROM deleted_run", [], |row| row.get(0))
    }

    /// Whether a run is one of them.
    #[doc(hidden)]
    pub fn is_deleted_run(&self, id: &str) -> Result<bool> {
        Ok(self.one("SELECT 1 FROM deleted_run WHERE id = ?1", [id], |_| Ok(()))?.is_some())
    }

    /// Notes that the farm no longer has these.
    #[doc(hidden)]
    pub fn note_forgotten(&self, runs: &[String]) -> Result<()> {
        runs.iter().try_for_each(|id| self.run("DELETE FROM deleted_run WHERE id = ?1", [id]).map(drop))
    }

    /// Notes that a term or a run that is not stored is a department's own.
    pub fn add_submission(&self, department: &str, id: &str) -> Result<()> {
        self.run("INSERT OR IGNORE INTO submission VALUES (?1, ?2)", [department, id]).map(drop)
    }

    /// Whether it is.
    pub fn has_submission(&self, department: &str, id: &str) -> Result<bool> {
        let query = "SELECT 1 FROM submission WHERE department = ?1 AND id = ?2";
        Ok(self.one(query, [department, id], |_| Ok(()))?.is_some())
    }
}
