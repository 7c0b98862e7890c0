//! Taking instructors' answers into the term, as rows of its tables.

use std::collections::HashSet;

use serde::Serialize;
use timeweave_farm::edit_to_wire;
use timeweave_ingest::{Edit, InputFile, Period};
use timeweave_model::{Format, Instructor, Term, counted};
use timeweave_store::StoredAnswer;
use timeweave_wire::v1;

use super::answer::{Answer, closed_by_others, spelled};
use super::links::{Person, instructors_of, not_theirs};
use crate::operations::Result;
use crate::operations::stored::kept::{KeptRow, change_rows_in};
use crate::operations::stored::{cut, same_term};
use crate::{Caller, OperationError, Operations, Permission};

/// In the column `note`, it tells the rows of an answer from those that a scheduler has added.
const OWN_WORD: &str = "their own answer";

/// What came of a decision.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Decided {
    /// Those whose wishes no table can hold, because only an edit names them.
    wishes_left_out: Vec<String>,
}

struct Taken<'a> {
    who: &'a Instructor,
    stored: StoredAnswer,
    answer: Answer,
}

impl Taken<'_> {
    fn row<const N: usize>(&self, cells: [(&str, String); N]) -> KeptRow {
        let whose = [("instructor", self.who.name.clone()), ("note", OWN_WORD.to_owned())];
        let cells = cells.into_iter().chain(whose).filter(|(_, cell)| !cell.is_empty());
        cells.map(|(column, cell)| (column.to_owned(), cell)).collect()
    }

    fn rows(&self, term: &Term, table: &str) -> Vec<KeptRow> {
        let timed = |Period { days, start, end, .. }, penalty: String| {
            self.row([("days", days), ("start", start), ("end", end), ("penalty", penalty)])
        };
        // As much as a time wholly outside an instructor's preferred hours costs.
        let penalty = term.points.preferred_time.max(1).to_string();
        match table {
            "unavailable" => self.answer.cannot.iter().map(|it| timed(it.period(term), String::new())).collect(),
            "preferences" => self.answer.rather_not.iter().map(|it| timed(it.period(term), penalty.clone())).collect(),
            _ => self.answer.want.iter().map(|want| self.row([("wants", want.name().to_owned())])).collect(),
        }
    }

    /// What rows could not say takes an edit, as for someone whom only an edit has brought into the term.
    fn edit(&self, before: &Term, after: &Term) -> Result<Option<v1::Edit>> {
        let others = closed_by_others(before, self.who, Some(&self.stored))?.into_iter();
        let own = self.answer.cannot.iter().map(|it| it.period(before));
        let unavailable: Vec<Period> = others.map(|time| spelled(before, time)).chain(own).collect();
        let now = after.instructors.iter().filter(|it| it.name == self.who.name).flat_map(|it| &it.unavailable);
        let now: Vec<Period> = now.map(|it| spelled(after, it.time)).collect();
        let holds = now.iter().all(|it| unavailable.contains(it)) && unavailable.iter().all(|it| now.contains(it));
        let instructor = self.who.name.clone();
        Ok((!holds).then(|| edit_to_wire(Edit::SetInstructorAvailability { instructor, unavailable })))
    }
}

/// Puts the rows of these answers in the place of those of the same people's last.
fn replace_rows(files: &mut Vec<InputFile>, term: &Term, taken: &[&Taken]) -> Result<()> {
    let names: HashSet<&String> = taken.iter().map(|it| &it.who.name).collect();
    let is_outdated = |row: &KeptRow| {
        row.get("note").is_some_and(|note| note == OWN_WORD)
            && row.get("instructor").is_some_and(|it| names.contains(it))
    };
    ["unavailable", "preferences", "instructors"].into_iter().try_for_each(|table| {
        change_rows_in(files, table, |rows| {
            rows.retain(|row| !is_outdated(row));
            rows.extend(taken.iter().flat_map(|it| it.rows(term, table)));
            Ok(())
        })
    })
}

#[doc(hidden)]
impl Operations {
    /// Accepts or declines some answers, each named by its instructor and the revision that the caller has read.
    pub fn decide_answers(&self, caller: &Caller, term: &str, read: &[(String, u32)], accept: bool) -> Result<Decided> {
        caller.need(Permission::Schedule)?;
        let (row, version) = self.term_as_it_stands(term)?;
        let (before, instructors): (&Term, _) = (version.term(), instructors_of(caller, version.term()));
        let (mut taken, mut seen) = (Vec::new(), HashSet::new());
        for (name, revision) in read.iter().filter(|(name, _)| seen.insert(name)) {
            let who = *instructors.get(&**name).ok_or_else(|| not_theirs(caller, Person::Instructor, name))?;
            let silent = || OperationError::NotFound(format!("`{}` has not answered", cut(name)));
            let stored = self.store.read(|tx| tx.answer(row.id, name))?.ok_or_else(silent)?;
            if stored.revision != *revision {
                return Err(OperationError::Stale(format!("`{}` has just answered again; read it first", cut(name))));
            }
            taken.push(Taken { who, answer: Answer::read(&stored.text)?, stored });
        }
        let whose = match &taken[..] {
            [] => return Err(OperationError::Invalid("there are no answers; name at least one".into())),
            [one] => format!("the answer of {}", cut(&one.who.name)),
            _ => format!("the answers of {}", counted(taken.len(), "instructor")),
        };
        let (mut edits, mut wishes_left_out, note) = (Vec::new(), Vec::new(), format!("accepted {whose}"));
        if accept {
            if before.format != Format::Tables {
                return Err(OperationError::Invalid("only a term that is read from tables takes answers".into()));
            }
            for one in &taken {
                let outdated = |_| format!("the term's times have changed since `{}` answered", cut(&one.who.name));
                one.answer.check(before).map_err(outdated).map_err(OperationError::NotReady)?;
            }
            let (in_files, others): (Vec<&Taken>, Vec<&Taken>) = taken.iter().partition(|it| it.who.source.is_known());
            if !in_files.is_empty() {
                self.revise_files(caller, term, &note, |files| replace_rows(files, before, &in_files))?;
            }
            let wishing = others.iter().filter(|it| it.answer.want.is_some() || !it.answer.rather_not.is_empty());
            wishes_left_out.extend(wishing.map(|it| it.who.name.clone()));
            let (_, after) = self.term_as_it_stands(term)?;
            for one in &taken {
                edits.extend(one.edit(before, after.term())?);
            }
        }
        self.store.write(|tx| {
            let id = same_term(tx, &row)?.id;
            if !accept {
                tx.record(id, &caller.stamp(), &format!("declined {whose}"))?;
            } else if !edits.is_empty() {
                tx.add_edits(id, &edits, &caller.stamp(), &note)?;
            }
            taken.iter().try_for_each(|one| tx.decide_answer(id, &one.stored, accept))?;
            Ok(Decided { wishes_left_out })
        })
    }
}
