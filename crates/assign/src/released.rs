//! The released calls on a bare [`Term`], each a thin wrapper over its successor.

use timeweave_model::{Term, Timetable};

use crate::candidate::{Candidate, Rejected};
use crate::seats;

impl Candidate {
    /// Checks a search's timetable. One taken in the middle of a search may have students in two places or too many in
    /// a room; where the term forbids that, they give up those requests first.
    pub fn settle(term: &Term, timetable: Timetable, seed: u64) -> Result<Self, Rejected> {
        Self::of(&term.into(), timetable, seed)
    }
}

/// Leaves no student in an unplaced section, in two places at once, or in a room that is full.
pub fn give_up_what_cannot_be(term: &Term, timetable: &mut Timetable) {
    seats::give_up_what_cannot_be(&term.into(), timetable);
}
