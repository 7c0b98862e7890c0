//! What some drafts ask for, laid together over what is published, clashes and all.

use std::collections::BTreeSet;

use timeweave_model::{MeetingId, Placement, SectionId, Timetable};
use timeweave_store::{TermRow, Transaction};

use super::merge::Ground;
use super::overtaken::Decision;
use super::view::Found;
use super::{Result, Version};

pub(super) struct Gathered {
    pub timetable: Timetable,
    /// What later publications have decided in the drafts' parts.
    pub decisions: Vec<Decision>,
    /// What a run from here must leave where somebody has put it.
    pub stay: Vec<MeetingId>,
    /// Where the drafts had what those have overruled.
    pub overruled: Vec<(MeetingId, Option<Placement>)>,
}

/// The drafts are of different parts.
pub(super) fn gather(tx: &Transaction, term: &TermRow, version: &Version, drafts: &[Found]) -> Result<Gathered> {
    let present = Ground::new(tx, term.id, version, term.publication, "", true)?.present;
    let mut all =
        Gathered { timetable: present.clone(), decisions: Vec::new(), stay: Vec::new(), overruled: Vec::new() };
    for draft in drafts {
        let ground = Ground::new(tx, term.id, version, term.publication, &draft.info(term).department, true)?;
        let laid = ground.lay(tx, term.id, version, draft.proposal(tx, term.id, version, &ground)?)?;
        for (id, &place) in laid.timetable.placements.iter_enumerated() {
            if place != present.placements[id] {
                all.timetable.placements[id] = place;
            }
        }
        for (id, own) in laid.timetable.enrolments.iter_enumerated() {
            let (now, sections) = (&present.enrolments[id], &mut all.timetable.enrolments[id]);
            let course = |section: &SectionId| ground.term.sections[*section].course;
            let differing = own.iter().chain(now).filter(|it| own.contains(it) != now.contains(it));
            let changed: BTreeSet<_> = differing.map(course).collect();
            sections.retain(|section| !changed.contains(&course(section)));
            sections.extend(own.iter().filter(|section| changed.contains(&course(section))));
        }
        all.stay.extend(laid.stay());
        all.overruled.extend(laid.conflicts.iter().map(|it| (it.decision.meeting, it.wished)));
        all.decisions.extend(laid.conflicts.into_iter().map(|it| it.decision).chain(laid.agreed));
    }
    Ok(all)
}
