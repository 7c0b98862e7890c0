//! The released calls on a bare [`Term`], each a thin wrapper over its successor.

use std::time::Duration;

use timeweave_assign::Rejected;
use timeweave_conflicts::ConflictGraph;
use timeweave_exact::{RoomPlan, RoomsQuestion};
use timeweave_model::{IndexVec, Outcome, SectionId, StudentId, Term, Timetable};
use timeweave_search::{Found, Observer, Progress};

use crate::conclude::Searched;
use crate::plan::Plan;
use crate::request::{Control, Request};
use crate::searching::{Turn, Work};
use crate::{local, searching, seating};

/// Solves a term, and returns it as it was solved, with its modes applied, beside the outcome. `report` is told of
/// each search's progress many times a second, from the searches' threads.
///
/// It fails only if `request.from` is for another term, or if the checker rejects every search's timetable.
pub fn solve(
    term: Term,
    request: &Request,
    control: &Control,
    report: &(dyn Fn(&[Progress]) + Sync),
) -> Result<(Term, Outcome), Rejected> {
    local::solve(term.into(), request, control, report).map(|(term, outcome)| (term.into_term(), outcome))
}

/// Applies a request's modes to its term. Every later step works on the term that this returns.
///
/// `request.from`, if given, must [belong to](Timetable::belongs_to) the term.
pub fn shape(term: Term, request: &Request, control: &Control) -> Term {
    crate::plan::shape(term.into(), request, control).into_term()
}

/// The preprocessing stage.
pub fn plan(term: &Term, graph: &ConflictGraph, request: &Request, control: &Control) -> Plan {
    crate::plan::plan(&term.into(), graph, request, control).plan
}

/// Runs a search on this thread.
pub fn search(plan: &Plan, request: &Request, turn: Turn, observer: &mut dyn Observer) -> Found {
    searching::search(Work::from(plan), request, turn, observer)
}

/// Runs a search that counts iterations and cannot reach its team, with the whole team on threads of its own. That
/// gives the timetable that it would have found in the team.
pub fn search_with_own_team(
    plan: &Plan,
    request: &Request,
    index: u32,
    control: &Control,
    observer: &mut dyn Observer,
) -> Found {
    searching::search_with_own_team(Work::from(plan), request, index, control, observer)
}

/// Turns the winner into the run's outcome.
pub fn conclude(term: &Term, plan: &Plan, request: &Request, searched: Searched, control: &Control) -> Outcome {
    crate::conclude::conclude(&term.into(), plan, request, searched, control)
}

/// Finds the fewest rooms that hold a term within a teaching day. It ends `time` after the start of `control` at the
/// latest, and otherwise gives the same plan on every machine.
pub fn rooms(term: &Term, question: RoomsQuestion, time: Duration, control: &Control) -> RoomPlan {
    crate::rooms::pack(&term.into(), question, time, control).0
}

/// Enrols the students by a short search, with every meeting held where the timetable has it. It ends early once
/// `stop` is true, and otherwise always gives the same.
pub fn seat_students(
    term: &Term,
    timetable: &Timetable,
    stop: &dyn Fn() -> bool,
) -> IndexVec<StudentId, Vec<SectionId>> {
    seating::seat_students(&term.into(), timetable, stop)
}
