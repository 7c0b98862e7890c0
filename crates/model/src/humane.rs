//! The care for people's weeks that a timetable gets unasked: at once if it is new, and on request if it is in use.

use serde::{Deserialize, Serialize};

use crate::{Additions, Cost, Instance, RuleRef, SetRule, Term, Timetable, Weights};

/// The rules that price `weights.days`, and what must rise for all that is stated to outrank them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Humane {
    /// Each has a weight of its own.
    pub rules: Vec<SetRule>,
    /// The term's weights once those count.
    pub weights: Weights,
    /// What the stated room penalties are then multiplied by. They share their weight with room fit, which stays below.
    pub room_factor: u32,
    /// Whether the term's only priced rules are guesses at its students, which must never pay for a move.
    pub is_guesswork: bool,
}

impl Humane {
    /// Makes the rules count.
    pub fn apply(self, term: &mut Term, additions: &mut Additions) {
        term.weights = self.weights;
        for wish in term.meetings.iter_mut().flat_map(|meeting| &mut meeting.room_preferences) {
            wish.penalty = wish.penalty.saturating_mul(self.room_factor);
        }
        additions.set_rules_mut().extend(self.rules);
    }
}

impl Instance {
    /// Prices people's weeks in a timetable that is in use. Call it once the present timetable is set or forgotten.
    pub fn mind_weeks(&mut self) {
        let Some(mut humane) = self.additions_mut().dormant_mut().take() else { return };
        let may_move = self.meetings.iter().any(|meeting| meeting.present_time.is_some() && !meeting.fixed_time);
        if humane.is_guesswork && may_move {
            humane.weights = self.weights;
        }
        let mut additions = std::mem::take(self.additions_mut());
        humane.apply(self, &mut additions);
        *self.additions_mut() = additions;
    }

    /// Whether most meetings have a present time.
    pub fn is_in_use(&self) -> bool {
        2 * self.meetings.iter().filter(|meeting| meeting.present_time.is_some()).count() > self.meetings.len()
    }

    /// The part of a timetable's `rules` cost that `weights.days` prices.
    pub fn days_cost(&self, timetable: &Timetable) -> Cost {
        let costs =
            self.added_rules().filter(RuleRef::is_unasked).map(|rule| rule.cost(self, rule.excess(self, timetable)));
        costs.fold(0, Cost::saturating_add)
    }
}
