//! Drafts, and the steps by which each has been changed.

use rusqlite::{Row, params};
use timeweave_wire::store::{Edits, Findings, NamedTimetable, Names};
use timeweave_wire::{Message, v1};

use crate::database::message;
use crate::stamp::stamp_in;
use crate::{Result, Stamp, StoreError, TermId, Transaction};

/// How many steps can be undone. Each keeps a whole timetable.
const MOST_UNDOABLE: u32 = 50;

/// A draft, as it is after its latest step.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    /// Counts from 1 within its term.
    pub number: u32,
    /// What the API says of it.
    pub info: v1::TimetableInfo,
    /// The hash of its timetable.
    pub timetable: String,
    /// The edits that only it sees.
    pub what_if: Vec<v1::Edit>,
    /// What its run found, if it had one.
    pub findings: Findings,
    head: u32,
}

/// What a draft has from the start.
#[derive(Clone, Debug, Default)]
pub struct NewDraft {
    /// What to call it.
    pub label: String,
    /// The run that made it, if one did.
    pub run: String,
    /// The edits that only it sees.
    pub what_if: Vec<v1::Edit>,
    /// What its run found.
    pub findings: Findings,
}

/// A timetable at one moment of its life.
#[derive(Clone, Debug)]
pub struct Step {
    /// The timetable.
    pub timetable: NamedTimetable,
    /// The version that it was judged on.
    pub version: u32,
    /// The publication that it follows.
    pub base: u32,
    /// How it was judged.
    pub score: v1::Score,
    /// The sections that are pinned.
    pub pinned: Vec<String>,
}

const DRAFTS: &str = "SELECT draft.*, timetable, version, base, score, pinned,
        (SELECT head - min(number) FROM step WHERE term = draft.term AND draft = draft.number) AS undoable,
        (SELECT max(number) - head FROM step WHERE term = draft.term AND draft = draft.number) AS redoable
    FROM draft JOIN step ON step.term = draft.term AND step.draft = draft.number AND step.number = head
    WHERE draft.term = ?1";

fn draft_in(row: &Row) -> rusqlite::Result<Draft> {
    let (number, Edits { edits: what_if }) = (row.get("number")?, message(row, "what_if")?);
    let info = v1::TimetableInfo {
        id: format!("draft-{number}"),
        label: row.get("label")?,
        department: row.get("department")?,
        created: stamp_in(row)?,
        version: row.get("version")?,
        score: Some(message(row, "score")?),
        run_id: row.get("run")?,
        base: row.get("base")?,
        what_if_edits: what_if.len() as u32,
        revision: row.get("revision")?,
        undoable: row.get("undoable")?,
        redoable: row.get("redoable")?,
        pinned: message::<Names>(row, "pinned")?.names,
        source: String::new(),
    };
    let (timetable, findings, head) = (row.get("timetable")?, message(row, "findings")?, row.get("head")?);
    Ok(Draft { number, info, timetable, what_if, findings, head })
}

impl Transaction<'_> {
    /// A term's drafts, the newest first.
    pub fn drafts(&self, term: TermId) -> Result<Vec<Draft>> {
        self.all(&format!("{DRAFTS} ORDER BY draft.number DESC"), [term], draft_in)
    }

    /// One of them.
    pub fn draft(&self, term: TermId, number: u32) -> Result<Option<Draft>> {
        self.one(&format!("{DRAFTS} AND draft.number = ?2"), params![term, number], draft_in)
    }

    /// Makes a draft that covers the part of `stamp.department`.
    pub fn create_draft(&self, term: TermId, draft: NewDraft, step: Step, stamp: &Stamp) -> Result<Draft> {
        let count = "UPDATE term SET last_draft = last_draft + 1 WHERE id = ?1 RETURNING last_draft";
        let number: u32 = self.one(count, [term], |row| row.get(0))?.unwrap_or_default();
        let NewDraft { label, run, what_if, findings } = draft;
        let (what_if, findings) = (Edits { edits: what_if }.encode_to_vec(), findings.encode_to_vec());
        self.run(
            "INSERT INTO draft (term, number, label, department, run, head, revision, what_if, findings, who, time)
             VALUES (?1, ?2, ?3, ?4, ?5, 0, 1, ?6, ?7, ?8, ?9)",
            params![term, number, label, stamp.department, run, what_if, findings, stamp.who, stamp.time],
        )?;
        self.put_step(term, number, 0, step)?;
        self.written(term, number)
    }

    /// Changes a draft. What had been undone can no longer be done again.
    pub fn add_step(&self, term: TermId, draft: &Draft, step: Step) -> Result<Draft> {
        let head = draft.head + 1;
        self.run(
            "DELETE FROM step WHERE term = ?1 AND draft = ?2 AND (number >= ?3 OR number < ?3 - ?4)",
            params![term, draft.number, head, MOST_UNDOABLE],
        )?;
        self.put_step(term, draft.number, head, step)?;
        self.sweep(term)?;
        self.go(term, draft, 1)
    }

    /// Takes a draft some steps forward, or back. It must have them.
    pub fn go(&self, term: TermId, draft: &Draft, steps: i32) -> Result<Draft> {
        let update = "UPDATE draft SET head = head + ?3, revision = revision + 1 WHERE term = ?1 AND number = ?2";
        self.run(update, params![term, draft.number, steps])?;
        self.written(term, draft.number)
    }

    /// Gives a draft another label.
    pub fn rename_draft(&self, term: TermId, draft: &Draft, label: &str) -> Result<Draft> {
        self.run("UPDATE draft SET label = ?3 WHERE term = ?1 AND number = ?2", params![term, draft.number, label])?;
        self.go(term, draft, 0)
    }

    /// Removes a draft.
    pub fn discard_draft(&self, term: TermId, number: u32) -> Result<()> {
        self.run("DELETE FROM draft WHERE term = ?1 AND number = ?2", params![term, number])?;
        self.sweep(term)
    }

    fn put_step(&self, term: TermId, draft: u32, number: u32, step: Step) -> Result<()> {
        let (hash, pinned) = (self.put_timetable(term, &step.timetable)?, Names { names: step.pinned }.encode_to_vec());
        let insert = "INSERT INTO step (term, draft, number, timetable, version, base, score, pinned)
                      VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)";
        let score = step.score.encode_to_vec();
        self.run(insert, params![term, draft, number, hash, step.version, step.base, score, pinned]).map(drop)
    }

    fn written(&self, term: TermId, number: u32) -> Result<Draft> {
        self.draft(term, number)?.ok_or_else(|| StoreError::Damaged(format!("draft {number} lacks a step")))
    }
}
