//! Fitting a term's costs into 32 bits.

use timeweave_conflicts::{ConflictGraph, Edge};
use timeweave_model::{Cost, CourseId, IndexVec, MeetingId, Prices, Term, Upheaval, index_vec};

use crate::Price;

/// The most that one meeting's prices may add up to, with room to spare for the search's own sums.
const CEILING: u128 = 1 << 29;

/// The search may for a while charge a conflict up to this many times its price.
const WITH_GUIDANCE: u128 = 6;

/// Mending a violation is worth at least this many of the costliest moves.
const MOVES_PER_MEND: u128 = 6;

#[derive(Clone, Copy)]
pub(crate) struct Scale {
    pub unit: Cost,
    pub excuse: Price,
    pub perturbation: Price,
}

impl Scale {
    pub fn new(prices: &Prices, graph: &ConflictGraph) -> Self {
        let term = prices.term;
        let mut worst: IndexVec<MeetingId, u128> =
            term.meetings.indices().map(|meeting| prices.dearest(meeting)).collect();
        let mut excuses: IndexVec<MeetingId, u128> = index_vec![3; term.meetings.len()];
        for edge in &graph.edges {
            let excused = edge.required && broken_now(term, edge);
            for meeting in edge.meetings {
                worst[meeting] += edge.cost as u128;
                excuses[meeting] += u128::from(excused);
            }
        }
        for (course, clashes) in possible_clashes(term).iter_enumerated() {
            for &meeting in term.courses[course].sections().flat_map(|section| &term.sections[section].meetings) {
                worst[meeting] += clashes * u128::from(term.weights.students);
            }
        }
        let worst = worst.into_iter().max().unwrap_or(0).max(term.weights.students.into());
        let perturbation = if term.puts_changes_first() { worst + 1 } else { 0 };
        let worst = worst + perturbation * u128::from(Upheaval::NEW_TIME + Upheaval::NEW_ROOM);
        let is_in_use = term.meetings.iter().any(|meeting| meeting.present_time.is_some());
        let excuse = if is_in_use { MOVES_PER_MEND * worst + 1 } else { 0 };
        let unit = (WITH_GUIDANCE * worst + excuse * excuses.into_iter().max().unwrap_or(0)).div_ceil(CEILING).max(1);
        let [excuse, perturbation] = [excuse, perturbation].map(|cost| cost.div_ceil(unit) as Price);
        Self { unit: Cost::try_from(unit).unwrap_or(Cost::MAX), excuse, perturbation }
    }

    /// What a choice pays besides its cost, for a fault that it keeps and for this much perturbation.
    pub fn surcharge(self, faulty: bool, perturbation: u64) -> Price {
        Price::from(faulty) * self.excuse + perturbation as Price * self.perturbation
    }

    /// Rounds up, so that nothing that costs something is free.
    pub fn price(self, cost: Cost) -> Price {
        if self.unit == 1 { cost as Price } else { (cost as u64).div_ceil(self.unit as u64) as Price }
    }
}

/// Whether the present timetable breaks a relation, so that a required one is excused.
pub(crate) fn broken_now(term: &Term, edge: &Edge) -> bool {
    let meetings = edge.meetings.map(|meeting| &term.meetings[meeting]);
    if edge.kind.is_about_rooms()
        && meetings.iter().any(|meeting| meeting.needs_room() && meeting.present_room.is_none())
    {
        return false;
    }
    matches!(meetings.map(|meeting| meeting.present()), [Some(a), Some(b)] if !edge.kind.holds(term, a, b))
}

/// For each course, the most student clashes that one of its meetings can be part of.
fn possible_clashes(term: &Term) -> IndexVec<CourseId, u128> {
    let most_meetings =
        |sections: &[_]| sections.iter().map(|&s: &timeweave_model::SectionId| term.sections[s].meetings.len()).max();
    let visits =
        term.courses.iter().map(|course| course.components().filter_map(|part| most_meetings(&part.sections)).sum());
    let visits: IndexVec<CourseId, usize> = visits.collect();
    let mut clashes = index_vec![0; term.courses.len()];
    for student in &term.students {
        let week: usize = student.requests.iter().map(|&course| visits[course]).sum();
        student.requests.iter().for_each(|&course| clashes[course] += week as u128 * u128::from(student.headcount));
    }
    clashes
}
