//! The released calls on a bare [`Term`], each a thin wrapper over its successor.

use timeweave_model::{Cost, Term, Timetable, Verdict};

use crate::budget::Budget;
use crate::fewest::{self, RoomPlan, RoomsQuestion};
use crate::proof::{self, Proof, Settle};
use crate::reasons::{self, Core, Explanation};
use crate::rooms_only::{self, RoomAssignment};
use crate::survey::{self, Survey};

/// A cost that no feasible timetable beats. It is the quick part of [`Survey::lower_bound`].
pub fn floor(term: &Term, budget: &Budget) -> Cost {
    survey::lower_bound(&term.into(), budget)
}

/// Bounds a term's cost and looks for what cannot be placed. Each step has its own small share of work, so `budget` is
/// needed only for a deadline.
pub fn survey(term: &Term, budget: &Budget) -> Survey {
    survey::survey(&term.into(), budget)
}

/// Improves on `best`, a checked timetable, until it is proven optimal or the budget ends. Every timetable that the
/// programs give goes through `settle`.
pub fn prove(term: &Term, best: (Timetable, Verdict), settle: Settle, budget: &Budget) -> Proof {
    proof::prove(&term.into(), best, settle, budget)
}

/// Says why a timetable leaves sections unplaced, and which of its fixed sections cannot hold together. `known` holds
/// what was proven before the search.
pub fn explain(term: &Term, timetable: &Timetable, known: &[Core], budget: &Budget) -> Explanation {
    reasons::explain(&term.into(), timetable, known, budget)
}

/// Assigns rooms if no meeting has a choice of times. `polish` is the work to spend on integer programs.
pub fn assign_rooms(term: &Term, polish: u64, budget: &Budget) -> Option<RoomAssignment> {
    rooms_only::assign_rooms(&term.into(), polish, budget)
}

/// Packs a term into as few rooms as it can find. Each class keeps its days and its length, and what is fixed stays.
///
/// It takes today's rooms first, and adds new ones only for what those do not hold. In a term with no rooms in which no
/// meeting asks for one, all are taken to need one.
pub fn fewest_rooms(given: &Term, question: RoomsQuestion, budget: &Budget) -> RoomPlan {
    fewest::fewest_rooms(&given.into(), question, budget)
}
