//! Moving a term to this release's readers and defaults, which is never done unasked.

use std::collections::HashSet;
use std::sync::Arc;

use timeweave_farm::fault_to_wire;
use timeweave_ingest::{Faults, Generation};
use timeweave_model::{MeetingId, Outcome};
use timeweave_store::{TermRow, Transaction};
use timeweave_wire::store::Sources;
use timeweave_wire::v1;

use super::differences::{Facts, compare, facts, sorted};
use super::merge::Ground;
use super::version::{Files, Version, edits_from_wire, generation_of, input_files, overrides};
use super::{MOST_LISTED, Operations, Result, find_term, same_term};
use crate::{Caller, OperationError, Permission};

const NOTE: &str = "read with the newer readers";

impl Operations {
    /// What the latest readers would make of a term's latest version and of its present timetable. With `apply`, that
    /// reading becomes a new version, unless it finds faults.
    #[doc(hidden)]
    pub fn upgrade_term(&self, caller: &Caller, request: v1::UpgradeTermRequest) -> Result<v1::TermUpgrade> {
        caller.need(Permission::Manage)?;
        let (term, mut upgrade) = self.store.read::<_, OperationError>(|tx| {
            let term = find_term(tx, &request.term)?;
            self.weigh_upgrade(tx, caller, &term).map(|upgrade| (term, upgrade))
        })?;
        if !request.apply || upgrade.is_current || !upgrade.faults.is_empty() {
            return Ok(upgrade);
        }
        self.store.write(|tx| {
            let (latest, (origin, sources)) = (same_term(tx, &term)?.version, tx.sources(term.id, term.version)?);
            // As with an edit, events that came meanwhile are no obstacle.
            if ![0, latest].contains(&request.if_version) || tx.sources(term.id, latest)?.0 != origin {
                return Err(OperationError::Stale(format!("the term is now at version {latest}; look at it again")));
            }
            let generation = Generation::LATEST.number();
            upgrade.made = Some(tx.add_sources_as(term.id, &sources, generation, true, &caller.stamp(), NOTE)?);
            Ok(upgrade)
        })
    }

    fn weigh_upgrade(&self, tx: &Transaction, caller: &Caller, term: &TermRow) -> Result<v1::TermUpgrade> {
        let is_current = generation_of(tx, term.id, term.version)? == Generation::LATEST;
        let mut upgrade = v1::TermUpgrade { version: term.version, is_current, ..Default::default() };
        if is_current {
            return Ok(upgrade);
        }
        let contents = tx.contents(term.id, term.version)?;
        let files = input_files(tx, term.id, &contents.sources)?;
        let files = match Files::read(&files, &overrides(&contents.sources), Generation::LATEST) {
            Ok(files) => files,
            Err(Faults(faults)) => {
                upgrade.faults = faults.into_iter().take(MOST_LISTED).map(fault_to_wire).collect();
                return Ok(upgrade);
            }
        };
        let after = Version::new(term.version, files, &edits_from_wire(contents.edits)?);
        // Files that the earlier readers refused have no reading to lose.
        let is_readable = self.files_of(tx, term.id, term.version)?.is_ok();
        let before: Option<Arc<Version>> =
            is_readable.then(|| self.read_version(tx, term.id, term.version, &[])).transpose()?;
        let old = before.as_ref().map(|before| meaning(tx, term, before)).transpose()?.unwrap_or_default();
        upgrade.differences = compare(&old, &meaning(tx, term, &after)?, caller).differences;
        let known: HashSet<String> = before.iter().flat_map(|before| remarks(before)).collect();
        upgrade.notes = remarks(&after).filter(|remark| !known.contains(remark)).collect();
        Ok(upgrade)
    }
}

/// What a version has in it, and what it makes of the present timetable.
fn meaning(tx: &Transaction, row: &TermRow, version: &Version) -> Result<Facts> {
    let Ground { term, present, .. } = Ground::new(tx, row.id, version, row.publication, "", true)?;
    let Outcome { timetable, verdict, .. } = term.outcome(present);
    let mut facts = facts(version.term(), Sources::default());
    let mut add = |kind, name: &str, fields| _ = facts.insert((kind, name.to_owned()), fields);
    let place = |&id: &MeetingId| match timetable.placements[id].map(|it| (term.describe_time(it.time), it.room)) {
        Some((time, Some(room))) => format!("{time} in {}", term.rooms[room].name),
        Some((time, None)) => time,
        None => "nowhere".to_owned(),
    };
    for section in &term.sections {
        add(
            "timetable",
            &section.name,
            vec![("place", section.meetings.iter().map(place).collect::<Vec<_>>().join(" + "))],
        );
    }
    for (student, sections) in term.students.iter().zip(&timetable.enrolments) {
        add("enrolment", &student.name, vec![("sections", sorted(sections.iter().map(|&id| &term.sections[id].name)))]);
    }
    for violation in &verdict.violations {
        add("broken rule", &violation.message, Vec::new());
    }
    let costs = [("total", verdict.cost())].into_iter().chain(verdict.costs.parts());
    add("cost", "", costs.map(|(part, cost)| (part, cost.to_string())).collect());
    let weights = serde_json::to_value(term.weights).map_err(|error| OperationError::Internal(error.to_string()))?;
    for (name, weight) in weights.as_object().into_iter().flatten() {
        add("weight", name, vec![("value", weight.to_string())]);
    }
    Ok(facts)
}

/// What the readers say of a version, with the edits that no longer apply.
fn remarks(version: &Version) -> impl Iterator<Item = String> {
    let (reading, edited) = (&version.files.reading, &version.edited);
    let faults = reading.understanding.warnings.iter().chain(edited.refused.iter().map(|refusal| &refusal.fault));
    reading.notes.iter().chain(&edited.notes).cloned().chain(faults.map(ToString::to_string))
}
