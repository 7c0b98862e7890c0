//! A timetable that has been checked afresh, and its rank among others.

use serde::{Deserialize, Serialize};
use timeweave_model::{Cost, Instance, Sectioning, Timetable, Upheaval, Verdict};

use crate::added::added_violation;
use crate::{held, seats};

/// A timetable that the checker has accepted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Candidate {
    /// The timetable.
    pub timetable: Timetable,
    /// What the checker says of it.
    pub verdict: Verdict,
    /// Where it stands among the others.
    pub rank: Rank,
}

/// The order of candidates: lower is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Rank {
    /// The sections that are unplaced.
    pub unplaced: usize,
    /// The unplaced meetings that run today.
    pub displaced: usize,
    /// The violations that it has not mended. In a repair, taking a course from a group does not mend its rule.
    pub violations: usize,
    /// Its changes, where [they come first](timeweave_model::Term::puts_changes_first). Otherwise none.
    pub upheaval: Upheaval,
    /// Its cost.
    pub cost: Cost,
    /// The seed of its search, so that a tie has the same winner in whatever order they arrive.
    pub seed: u64,
}

/// Why a timetable cannot win.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejected {
    /// It is for another term, or corrupt.
    #[error("the timetable does not belong to this term")]
    Foreign,
    /// It breaks a hard rule that the present timetable keeps.
    #[error("the timetable adds a violation: {0}")]
    AddsViolation(String),
}

impl Candidate {
    /// Checks a search's timetable. One taken in the middle of a search may have students in two places or too many in
    /// a room; where the term forbids that, they give up those requests first.
    #[doc(hidden)]
    pub fn of(term: &Instance, mut timetable: Timetable, seed: u64) -> Result<Self, Rejected> {
        if !timetable.belongs_to(term) {
            return Err(Rejected::Foreign);
        }
        held::restore(term, &mut timetable);
        if term.sectioning == Sectioning::AvoidClashes {
            seats::give_up_what_cannot_be(term, &mut timetable);
        }
        let verdict = term.check(&timetable);
        if let Some(added) = added_violation(term, &verdict) {
            return Err(Rejected::AddsViolation(added.message.clone()));
        }
        let present = Timetable::present(term);
        let displaced =
            term.meetings.indices().filter(|&id| present.holds(term, id) && !timetable.holds(term, id)).count();
        // Elsewhere the price of a request sees to this.
        let dodged = if term.puts_changes_first() { seats::courses_lost_to_rules(term, &timetable) } else { 0 };
        let (unplaced, violations) = (verdict.unplaced.len(), verdict.violations.len() + dodged);
        let upheaval = if term.puts_changes_first() { timetable.upheaval(term) } else { Upheaval::default() };
        let rank = Rank { unplaced, displaced, violations, upheaval, cost: verdict.cost(), seed };
        Ok(Self { timetable, verdict, rank })
    }
}

/// The best of some candidates.
pub fn best(candidates: impl IntoIterator<Item = Candidate>) -> Option<Candidate> {
    candidates.into_iter().min_by_key(|candidate| candidate.rank)
}

#[cfg(test)]
mod tests {
    use timeweave_model::{Days, Placement, SectionId, Student, Term};

    use super::*;

    /// Three lectures that one student asks for. The first overlaps the other two.
    fn term_and_timetable() -> (Term, Timetable) {
        let mut term = Term::new("test", 1);
        let mut placements = Vec::new();
        for (name, start, end) in [("A", 540, 660), ("B", 540, 600), ("C", 600, 660)] {
            let time = term.weekly(Days(1), start, end);
            term.add_lecture(name, 5, &[time]);
            placements.push(Some(Placement { time, room: Some(term.add_room(name, 5)) }));
        }
        term.students.push(Student::new("S", term.courses.indices().collect()));
        let enrolments = [term.sections.indices().collect()].into_iter().collect();
        (term, Timetable { placements: placements.into_iter().collect(), enrolments })
    }

    #[test]
    fn a_student_gives_up_the_one_course_that_clashes_with_two() {
        let (term, timetable) = term_and_timetable();
        let candidate = Candidate::settle(&term, timetable, 0).unwrap();
        assert_eq!(candidate.timetable.enrolments[0], [SectionId::new(1), SectionId::new(2)]);
        assert!(candidate.verdict.is_feasible());
    }

    #[test]
    fn a_double_booking_never_wins() {
        let (term, mut timetable) = term_and_timetable();
        timetable.placements[1].as_mut().unwrap().room = timetable.placements[0].unwrap().room;
        assert!(matches!(Candidate::settle(&term, timetable, 0), Err(Rejected::AddsViolation(_))));
    }

    #[test]
    fn a_timetable_of_another_term_is_rejected() {
        let (term, mut timetable) = term_and_timetable();
        timetable.placements.pop();
        assert_eq!(Candidate::settle(&term, timetable, 0), Err(Rejected::Foreign));
    }

    #[test]
    fn placing_more_beats_costing_less_and_the_lower_seed_breaks_a_tie() {
        let (mut term, whole) = term_and_timetable();
        term.meetings[0].times[0].penalty = 1_000_000;
        let mut partial = whole.clone();
        partial.placements[0] = None;
        let candidates = [(partial, 1), (whole.clone(), 3), (whole, 2)];
        let winner = best(candidates.map(|(timetable, seed)| Candidate::settle(&term, timetable, seed).unwrap()));
        assert_eq!(winner.unwrap().rank.seed, 2);
    }
}
