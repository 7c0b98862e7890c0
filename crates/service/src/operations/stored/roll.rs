//! Copying a term to new dates.

use std::sync::Arc;

use timeweave_farm::edit_to_wire;
use timeweave_ingest::Faults;
use timeweave_ingest::roll::{Kept, NewTerm, roll};
use timeweave_model::{Term, Timetable};
use timeweave_store::{NewDraft, Step, Transaction, bookings, named, resolve_in};
use timeweave_wire::store::{NamedTimetable, Sources};
use timeweave_wire::v1;

use super::merge::{published, score};
use super::version::{edits_from_wire, input_files, overrides};
use super::{Files, Operations, Result, Version, check_name, find_term};
use crate::{Caller, OperationError, Permission};

/// How many of a decision's sections the history names.
const MOST_NAMED: usize = 20;
const IN_FILES: &str = "The new term starts from the times and rooms of the published timetable.";
const IN_DRAFT: &str = "Your files cannot hold all of the published timetable, such as the places of sections that were \
    added, so the new term has it as a draft too.";

impl Operations {
    /// Makes a new term from the latest version of another and its published timetable.
    #[doc(hidden)]
    pub fn roll_term(&self, caller: &Caller, request: v1::RollTermRequest) -> Result<v1::RolledTerm> {
        caller.need(Permission::Manage)?;
        check_name("new term's name", &request.new_term)?;
        let (mut old, version, timetable) = self.store.read::<_, OperationError>(|tx| {
            let term = find_term(tx, &request.term)?;
            refuse_if_taken(tx, &request.new_term)?;
            let contents = tx.contents(term.id, term.version)?;
            let old = Kept {
                files: input_files(tx, term.id, &contents.sources)?,
                overrides: overrides(&contents.sources),
                edits: edits_from_wire(contents.edits)?,
                generation: super::version::generation_of(tx, term.id, contents.origin)?,
            };
            // Files that have been given the new dates already cannot be read, and can be rolled.
            let stored = published(tx, term.id, term.publication)?;
            let version = stored.is_some().then(|| self.read_version(tx, term.id, term.version, &[])).transpose()?;
            let timetable = version.as_ref().zip(stored).map(|(version, stored)| resolve_in(version.term(), &stored));
            Ok((old, version, timetable))
        })?;
        let carried = version.as_deref().zip(timetable.as_ref());
        if let Some(placed) = carried.and_then(|(version, timetable)| placed(&old, version, timetable)) {
            old = placed;
        }
        let v1::RollTermRequest { term: source, new_term: name, first_date, last_date, holidays, stretch, dry_run } =
            request;
        let new =
            NewTerm { name: name.clone(), first_date, last_date, holidays: holidays.join(";"), stretches: stretch };
        let rolled = roll(&old, &new)?;
        if !rolled.faults.is_empty() {
            return Err(Faults(rolled.faults).into());
        }
        let Kept { files, overrides, edits, generation } = rolled.term;
        let copy = Version::new(1, Files::read(&files, &overrides, generation)?, &edits);
        let draft = carried.and_then(|(version, timetable)| rest(&copy, named(version.term(), timetable)));
        let decisions = rolled.decisions.into_iter();
        let decisions =
            decisions.map(|it| v1::Decision { topic: it.topic.into(), message: it.message, sections: it.sections });
        let mut answer = v1::RolledTerm { notes: rolled.notes, decisions: decisions.collect(), ..Default::default() };
        answer.notes.extend(carried.map(|_| if draft.is_some() { IN_DRAFT } else { IN_FILES }.to_owned()));
        if dry_run {
            return Ok(answer);
        }
        let (edits, note): (Vec<v1::Edit>, _) =
            (edits.into_iter().map(edit_to_wire).collect(), format!("copied from {source}"));
        self.store.write(|tx| {
            refuse_if_taken(tx, &name)?;
            let stamp = caller.stamp();
            let id = tx.create_term(&name, &stamp)?.id;
            let kept = files.iter().map(|file| Ok(tx.put_file(id, &file.name, &file.bytes)?));
            let settings = overrides.into_iter().map(|(key, value)| v1::Setting { key, value }).collect();
            let sources = Sources { files: kept.collect::<Result<_>>()?, settings };
            let mut version = tx.add_sources_as(id, &sources, generation.number(), false, &stamp, &note)?.number;
            if !edits.is_empty() {
                version = tx.add_edits(id, &edits, &stamp, &format!("the edits of {source}"))?.number;
            }
            if let Some(timetable) = draft {
                let (term, label) = (copy.term(), format!("As published in {source}"));
                let (timetable, score) = (named(term, &timetable), score(term, &term.outcome(timetable)));
                let step = Step { timetable, version, base: 0, score, pinned: Vec::new() };
                let draft = NewDraft { label, run: String::new(), what_if: Vec::new(), findings: Default::default() };
                answer.draft = tx.create_draft(id, draft, step, &stamp)?.info.id;
            }
            for decision in &answer.decisions {
                let (named, more) = decision.sections.split_at(decision.sections.len().min(MOST_NAMED));
                let names = named.join(", ") + if more.is_empty() { "" } else { " and more" };
                tx.record(id, &stamp, format!("to decide: {} {names}", decision.message).trim_end())?;
            }
            answer.term = Some(find_term(tx, &name)?.into());
            Ok(answer)
        })
    }
}

fn refuse_if_taken(tx: &Transaction, name: &str) -> Result<()> {
    match tx.term(name)? {
        Some(term) => Err(OperationError::Exists(format!("there is a term `{}`; choose another name", term.name))),
        None => Ok(()),
    }
}

/// The term with the times and rooms of a timetable in its own files, unless they would then read as other sections.
fn placed(old: &Kept, version: &Version, timetable: &Timetable) -> Option<Kept> {
    let (mut placed, given) = (old.clone(), &version.files.reading);
    placed.replace(version.edited.placed_files(&given.own_sheets, timetable).ok()?);
    let again: Arc<Files> = Files::read(&placed.files, &placed.overrides, placed.generation).ok()?;
    let outline = |term: &Term| -> Vec<_> {
        let needs = |meetings: &[_]| {
            meetings.iter().map(|&id: &timeweave_model::MeetingId| term.meetings[id].needs_room()).collect::<Vec<_>>()
        };
        term.sections.iter().map(|section| (section.name.clone(), needs(&section.meetings))).collect()
    };
    let is_whole = again.reading.refusals(&old.edits).len() <= version.edited.refused.len();
    (is_whole && outline(&again.reading.term) == outline(&given.term)).then_some(placed)
}

/// The places of a timetable in the new term, unless its files have them all.
fn rest(copy: &Version, stored: NamedTimetable) -> Option<Timetable> {
    let timetable = bookings(copy.term(), &stored);
    (timetable.placements != Timetable::present(copy.term()).placements).then_some(timetable)
}
