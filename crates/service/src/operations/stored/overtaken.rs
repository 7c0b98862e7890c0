//! Where a draft would undo what has been published since it was made.

use timeweave_model::{Instance, MeetingId, Placement, Timetable};
use timeweave_store::{Draft, TermId, Transaction, resolve_in};
use timeweave_wire::v1;

use super::Result;

/// A later publication's word on a meeting, which an older draft does not take back unasked.
pub(super) struct Decision {
    pub meeting: MeetingId,
    pub publication: v1::TimetableInfo,
    pub is_pinned: bool,
    /// Whether a person chose the place, and no run.
    pub is_by_hand: bool,
}

/// A decision that a draft is at odds with.
pub(super) struct Conflict {
    pub decision: Decision,
    /// Where the draft has the meeting.
    pub wished: Option<Placement>,
}

/// The latest decision on each meeting that has been moved or pinned since the publication `base`, in their order.
///
/// A run's draft that was published untouched decides nothing against another draft of the same `department`: the two
/// are rivals, and whoever publishes the second has changed their mind.
pub(super) fn decisions(
    tx: &Transaction,
    id: TermId,
    term: &Instance,
    (base, mut before): (u32, Timetable),
    department: &str,
) -> Result<Vec<Decision>> {
    let mut latest: Vec<Option<Decision>> = term.meetings.iter().map(|_| None).collect();
    for publication in tx.publications(id)?.into_iter().rev().filter(|it| it.number > base) {
        let after = resolve_in(term, &tx.timetable(id, &publication.timetable)?);
        let source = draft_of(tx, id, &publication.info.source)?;
        let is_by_hand = source.as_ref().is_none_or(|it| it.info.run_id.is_empty() || it.info.undoable > 0);
        let pins = source.map(|draft| draft.info.pinned).unwrap_or_default();
        let is_rival = !is_by_hand && publication.info.department == department;
        for (meeting, it) in term.meetings.iter_enumerated() {
            let is_pinned = it.sections.iter().any(|&one| pins.binary_search(&term.sections[one].name).is_ok());
            if is_pinned || before.placements[meeting] != after.placements[meeting] {
                let (publication, is_by_hand) = (publication.info.clone(), is_by_hand || is_pinned);
                latest[meeting.index()] =
                    (is_pinned || !is_rival).then_some(Decision { meeting, publication, is_pinned, is_by_hand });
            }
        }
        before = after;
    }
    Ok(latest.into_iter().flatten().collect())
}

/// The draft of that name, unless it is gone or the name is of no draft.
pub(super) fn draft_of(tx: &Transaction, term: TermId, name: &str) -> Result<Option<Draft>> {
    let number = name.strip_prefix("draft-").and_then(|number| number.parse().ok());
    Ok(number.map(|number| tx.draft(term, number)).transpose()?.flatten())
}

impl Decision {
    /// `Ada has since pinned it there, in publication-3`.
    pub fn describe(&self) -> String {
        let who = self.publication.created.as_ref().map_or("somebody", |stamp| &stamp.who);
        let what = if self.is_pinned { "pinned" } else { "put" };
        format!("{who} has since {what} it there, in {}", self.publication.id)
    }
}

impl Conflict {
    pub fn obstacle(&self, term: &Instance, present: &Timetable) -> v1::Violation {
        let id = self.decision.meeting;
        let [wished, now] = [self.wished, present.placements[id]].map(|at| place(term, at).unwrap_or("nowhere".into()));
        let (name, since) = (term.meeting_name(id), self.decision.describe());
        v1::Violation {
            rule: "moved since".into(),
            sections: section_names(term, id),
            message: format!("the draft would take {name} to {wished} from {now}, but {since}"),
        }
    }
}

/// `MWF 09:00-09:50 in Hall`.
pub(super) fn place(term: &Instance, placement: Option<Placement>) -> Option<String> {
    placement.map(|placement| timeweave_report::internal::Place::of(term, placement).to_string())
}

pub(super) fn section_names(term: &Instance, id: MeetingId) -> Vec<String> {
    term.meetings[id].sections.iter().map(|&one| term.sections[one].name.clone()).collect()
}
