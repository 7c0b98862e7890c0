//! What a stored timetable, or a change to it, means for people.

use std::sync::OnceLock;

use timeweave_model::{MeetingId, Outcome, StudentId, Timetable};
use timeweave_report::effects::{Effects, Glance, Glances, Ledger, Reach, Side};
use timeweave_wire::v1;

use super::{Result, View};
use crate::alternatives;

/// What a view works out once for these questions.
#[derive(Default)]
pub(super) struct Workings {
    ledger: OnceLock<Ledger>,
    reach: OnceLock<Reach>,
}

#[doc(hidden)]
impl View {
    /// What follows from going to this timetable from another, or with none what stands in it.
    pub fn effects_since(&self, before: Option<&Self>) -> Effects {
        match before {
            Some(before) => Effects::between([before.side(), self.side()], [before.ledger(), self.ledger()]),
            None => Effects::of(self.side(), self.ledger()),
        }
    }

    /// What follows from making an offer's moves in it.
    pub fn effects_of(&self, offer: &v1::Offer) -> Result<Effects> {
        Ok(self.effects_in(&self.settled(alternatives::apply(self.alternatives(), &offer.moves)?)))
    }

    /// The same in a few words for each of many offers, without checking the whole timetable.
    pub fn glances(&self, offers: &[&v1::Offer]) -> Result<Vec<Glance>> {
        let read = |offer: &&v1::Offer| alternatives::read_moves(self.alternatives(), &offer.moves);
        let lists = offers.iter().map(read).collect::<Result<Vec<_>>>()?;
        let (glances, now) = (Glances { side: self.side(), reach: self.reach() }, &self.outcome.timetable);
        let (mut after, mut all) = (now.clone(), Vec::new());
        for ((offer, moves), reseated) in offers.iter().zip(&lists).zip(self.alternatives().reseatings(&lists)) {
            let moved: Vec<MeetingId> = moves.iter().map(|step| step.meeting).collect();
            let students: Vec<StudentId> = reseated.iter().map(|(id, _)| *id).collect();
            moves.iter().for_each(|step| after.placements[step.meeting] = step.to);
            for (id, sections) in reseated {
                after.enrolments[id] = sections;
                // Whoever is enrolled is not dropped, and so has the clash instead.
                if let Some(due) = self.kept_rosters().due(&after, id, false) {
                    after.enrolments[id] = due;
                }
            }
            all.push(glances.of(&after, &moved, &students, offer.mended));
            moved.iter().for_each(|&id| after.placements[id] = now.placements[id]);
            students.iter().for_each(|&id| after.enrolments[id].clone_from(&now.enrolments[id]));
        }
        Ok(all)
    }

    /// Makes what the slots of a move and its preview need, so that the first need not wait.
    pub fn prepare_moves(&self) {
        _ = (self.alternatives(), self.reach(), self.ledger());
    }

    /// A changed timetable as a draft would keep it.
    pub(super) fn settled(&self, mut timetable: Timetable) -> Outcome {
        self.kept_rosters().keep(&mut timetable, false);
        self.instance.outcome(timetable)
    }

    pub(super) fn effects_in(&self, after: &Outcome) -> Effects {
        let side = Side { timetable: &after.timetable, violations: &after.verdict.violations, ..self.side() };
        Effects::between([self.side(), side], [self.ledger(), &Ledger::new(side)])
    }

    fn side(&self) -> Side<'_> {
        Side {
            term: &self.instance,
            named: self.version.term(),
            timetable: &self.outcome.timetable,
            violations: &self.outcome.verdict.violations,
            shows_students: self.shows_students,
        }
    }

    fn ledger(&self) -> &Ledger {
        self.workings.ledger.get_or_init(|| Ledger::new(self.side()))
    }

    fn reach(&self) -> &Reach {
        self.workings.reach.get_or_init(|| Reach::new(self.side()))
    }
}
