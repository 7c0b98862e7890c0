//! The classes that the registrar has placed against a rule.
//!
//! The rule stays broken for the checker, so no such timetable is called feasible. A ruling only lets it be published,
//! and keeps runs from mending it. It goes by names, and holds in any timetable that has the class there.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use timeweave_model::{Breach, Instance, MeetingId, Outcome, Time, Timetable, Violation};
use timeweave_store::{TermId, Transaction};
use timeweave_wire::v1;

use super::{Result, View};
use crate::OperationError;
use crate::alternatives::meeting_name;

pub(super) struct Ruling {
    placing: Placing,
    reason: String,
    stamp: v1::Stamp,
}

/// A meeting, where it was put, and what that broke. The store keeps it as JSON.
#[derive(Serialize, Deserialize)]
pub(super) struct Placing {
    section: String,
    index: u32,
    time: Option<Time>,
    room: String,
    broken: BTreeSet<(String, Vec<String>)>,
}

/// A ruling as one timetable stands to it.
pub struct Ruled {
    /// The section that was placed.
    pub section: String,
    /// Where.
    pub place: v1::Position,
    /// Why.
    pub reason: String,
    /// By whom and when.
    pub stamp: v1::Stamp,
    /// What it breaks in this timetable. Empty if it does not hold there.
    pub violations: Vec<Violation>,
}

pub(super) fn rulings(tx: &Transaction, term: TermId) -> Result<Vec<Ruling>> {
    let read = |(placing, reason, stamp): (String, String, v1::Stamp)| {
        let damaged = |error| OperationError::Internal(format!("a ruling in the store cannot be read: {error}"));
        Ok(Ruling { placing: serde_json::from_str(&placing).map_err(damaged)?, reason, stamp })
    };
    tx.rulings(term)?.into_iter().map(read).collect()
}

fn section_names(term: &Instance, violation: &Violation) -> Vec<String> {
    violation.sections.iter().map(|&id| term.sections[id].name.clone()).collect()
}

fn is_of_a_set(term: &Instance, violation: &Violation) -> bool {
    matches!(violation.breach, Breach::Rule(id) if !term.rule(id).kind.is_pairwise())
}

/// Which meetings a rule on a whole set blames changes as they move, so that goes by its name alone.
fn identity(term: &Instance, violation: &Violation) -> (String, Vec<String>) {
    let mut sections = if is_of_a_set(term, violation) { Vec::new() } else { section_names(term, violation) };
    sections.sort_unstable();
    match violation.breach {
        Breach::Rule(id) => (term.rule(id).label(), sections),
        breach => (term.breach_name(breach).to_owned(), sections),
    }
}

impl Placing {
    pub fn new(term: &Instance, timetable: &Timetable, id: MeetingId, broken: &[&Violation]) -> Self {
        let (v1::MeetingName { section, index }, place) = (meeting_name(term, id), timetable.placements[id]);
        let room = place.and_then(|at| at.room).map(|room| term.rooms[room].name.clone()).unwrap_or_default();
        let broken = broken.iter().map(|violation| identity(term, violation)).collect();
        Self { section, index, time: place.map(|at| at.time), room, broken }
    }

    fn covered<'a>(&self, term: &Instance, Outcome { timetable, verdict, .. }: &'a Outcome) -> Vec<&'a Violation> {
        let section = term.sections.iter().find(|section| section.name == self.section);
        let Some(&id) = section.and_then(|section| section.meetings.get(self.index as usize)) else {
            return Vec::new();
        };
        let (now, span) = (Self::new(term, timetable, id, &[]), |time: Time| (time.days, time.start, time.end));
        let (same_time, same_room) = (now.time.map(span) == self.time.map(span), now.room == self.room);
        let covers = |violation: &&Violation| {
            let is_there = match violation.breach {
                Breach::RoomTooSmall(_) | Breach::RoomUnsuitable(_) | Breach::OverSeats(_) => same_room,
                Breach::RoomClash(_) | Breach::RoomClosed(_) => same_room && same_time,
                Breach::Rule(rule) if is_of_a_set(term, violation) => {
                    same_time && term.rule(rule).reach(term, term.additions()).contains(&id)
                }
                _ => same_time,
            };
            is_there && self.broken.contains(&identity(term, violation))
        };
        verdict.violations.iter().filter(covers).collect()
    }
}

fn ruled<'a>(rulings: &[Ruling], term: &Instance, outcome: &'a Outcome) -> Vec<&'a Violation> {
    rulings.iter().flat_map(|ruling| ruling.placing.covered(term, outcome)).collect()
}

/// Takes from the obstacles to a publication those that the registrar has ruled on.
pub(super) fn spare_ruled(
    tx: &Transaction,
    id: TermId,
    term: &Instance,
    outcome: &Outcome,
    obstacles: &mut Vec<v1::Violation>,
) -> Result<()> {
    let ruled = ruled(&rulings(tx, id)?, term, outcome);
    // An obstacle's message is its violation's, and may go on to say whose booking is in the way.
    obstacles.retain(|obstacle| !ruled.iter().any(|violation| obstacle.message.starts_with(&violation.message)));
    Ok(())
}

/// The meetings that a run must leave where they are, lest it mend what is broken on purpose. One whose own time or
/// room has since gone wrong in another way is free to move.
pub(super) fn held_by_rulings(
    tx: &Transaction,
    id: TermId,
    term: &Instance,
    timetable: &Timetable,
) -> Result<Vec<MeetingId>> {
    let rulings = rulings(tx, id)?;
    if rulings.is_empty() {
        return Ok(Vec::new());
    }
    let outcome = term.outcome(timetable.clone());
    let (ruled, mut held) = (ruled(&rulings, term, &outcome), BTreeSet::new());
    for violation in &ruled {
        match is_of_a_set(term, violation) {
            true => held.extend(violation.sections.iter().flat_map(|&id| &term.sections[id].meetings).copied()),
            false => held.extend(violation.meetings.iter().copied()),
        }
    }
    for violation in outcome.verdict.violations.iter().filter(|violation| !ruled.contains(violation)) {
        use Breach::{RoomClosed, RoomTooSmall, RoomUnsuitable, TimeNotOffered, Unavailable};
        if matches!(
            violation.breach,
            TimeNotOffered | Unavailable | RoomUnsuitable(_) | RoomTooSmall(_) | RoomClosed(_)
        ) {
            held.retain(|id| !violation.meetings.contains(id));
        }
    }
    Ok(held.into_iter().collect())
}

impl View {
    /// Every ruling of the term, the newest first. Of two on one violation, the later holds.
    #[doc(hidden)]
    pub fn ruled(&self) -> Vec<Ruled> {
        let (mut all, mut taken): (Vec<Ruled>, Vec<&Violation>) = Default::default();
        for Ruling { placing, reason, stamp } in &self.rulings {
            let mut violations = placing.covered(&self.instance, &self.outcome);
            violations.retain(|violation| !taken.contains(violation));
            taken.extend(&violations);
            let time = placing.time.map(|time| crate::messages::time(&self.term, time));
            all.push(Ruled {
                section: placing.section.clone(),
                place: v1::Position { time, room: placing.room.clone() },
                reason: reason.clone(),
                stamp: stamp.clone(),
                violations: violations.into_iter().cloned().collect(),
            });
        }
        all
    }
}
