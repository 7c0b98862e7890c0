//! The released calls on a bare [`Term`], each a thin wrapper over its successor.

use std::fmt;

use crate::check::judge;
use crate::criteria::{Kind, holds};
use crate::{Additions, Cost, Outcome, Placement, Rule, RuleId, RuleKind, RuleRef, Term, Timetable, Verdict};

/// Scores a timetable that [belongs to](Timetable::belongs_to) the term.
///
/// A meeting with a time and no room counts as unplaced, but still keeps its instructors busy and its rules.
pub fn check(term: &Term, timetable: &Timetable) -> Verdict {
    judge(term, &Additions::default(), timetable)
}

impl Outcome {
    /// A timetable with its verdict, and nothing else known.
    pub fn of(term: &Term, timetable: Timetable) -> Self {
        Self::with_verdict(judge(term, &Additions::default(), &timetable), timetable)
    }
}

impl Rule {
    /// What the rule costs in a timetable: nothing, if it is required.
    pub fn cost(&self, term: &Term, timetable: &Timetable) -> Cost {
        let rule = RuleRef::of(RuleId::new(0), self);
        rule.cost(term, rule.excess(term, timetable))
    }
}

impl RuleKind {
    /// Whether it judges each pair of its meetings on its own.
    pub fn is_pairwise(self) -> bool {
        Kind::from(self).is_pairwise()
    }

    /// Whether `a`, the earlier in the rule's list, and `b` keep a pairwise rule. Other kinds judge no pair.
    pub fn holds(self, term: &Term, a: Placement, b: Placement) -> bool {
        holds(self, term, a, b)
    }

    /// How far these placements, in the rule's order, break it: pairs, days, or else minutes, pauses or runs summed
    /// over every date of the term.
    pub fn excess(self, term: &Term, placements: &[Placement]) -> u64 {
        Kind::from(self).excess(term, placements)
    }

    /// What penalty times excess is divided by, rounding down, so that a rule is priced for an average week.
    pub fn divisor(self, term: &Term) -> u64 {
        Kind::from(self).divisor(term)
    }

    /// Its name in plain words, as the `rules` table spells it.
    pub fn name(self) -> &'static str {
        Kind::from(self).name()
    }
}

impl fmt::Display for RuleKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Kind::from(*self).fmt(f)
    }
}
