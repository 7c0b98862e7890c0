//! What can be learnt of a term in a moment, before any search.

use timeweave_model::{Cost, Instance, MeetingId, SectionId};

use crate::board::Board;
use crate::bound::SimpleBound;
use crate::formulation::{Goal, Question};
use crate::reasons::Core;
use crate::rooms_only::{RoomAssignment, is_rooms_only};
use crate::space::{Placements, Space, Waived, distinct, meetings_of};
use crate::{Budget, MILLISECOND};

/// A term with more placements than this to choose from gets no linear relaxation before the search.
const SMALL: usize = 50_000;

/// What is known before the search.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// No feasible timetable costs less.
    pub lower_bound: Cost,
    /// Every timetable that adds no violation leaves at least this many sections unplaced.
    pub least_unplaced: usize,
    /// The sets that prove it, and those of fixed sections that clash today.
    pub cores: Vec<Core>,
    /// Placements that break no rule, where an exact method has found good ones.
    pub start: Option<Placements>,
    /// The answer, if the term is a rooms-only problem.
    pub rooms: Option<RoomAssignment>,
}

/// A cost that no feasible timetable beats. It is the quick part of [`Survey::lower_bound`].
pub fn lower_bound(term: &Instance, budget: &Budget) -> Cost {
    SimpleBound::new(&Space::new(term), budget).total()
}

/// Bounds a term's cost and looks for what cannot be placed. Each step has its own small share of work, so `budget` is
/// needed only for a deadline.
pub fn survey(term: &Instance, budget: &Budget) -> Survey {
    let space = Space::new(term);
    let simple = SimpleBound::new(&space, budget);
    let mut board = Board::new(&space, budget);
    // What breaks a rule today may go on doing so, and proves nothing about what stays unplaced.
    let excused = board.load(term.meetings.iter_enumerated().map(|(id, meeting)| (id, meeting.present())));
    let bound_to_rules = || term.meetings.indices().filter(|id| excused.binary_search(id).is_err());
    let rooms = is_rooms_only(term).then(|| RoomAssignment::new(&space, &simple, 30 * MILLISECOND, budget));
    if let Some(rooms) = &rooms {
        board = Board::new(&space, budget);
        board.load(bound_to_rules().map(|meeting| (meeting, rooms.placements[meeting])));
    }
    let size = term.meetings.len() as u64;
    let waiting = budget.within((15 + size / 50) * MILLISECOND, || board.fill(bound_to_rules()));
    let waiting = budget.within(15 * MILLISECOND, || board.repair(waiting, 200));
    let mut cores = Vec::new();
    budget.within(400 * MILLISECOND, || board.find_cores(&waiting, 60 * MILLISECOND, &mut cores));

    let mut lower_bound = simple.total().saturating_add(rooms.as_ref().map_or(0, |rooms| rooms.beyond_simple_bound));
    let is_small = term.meetings.indices().map(|meeting| space.freedom(meeting)).sum::<usize>() <= SMALL;
    if is_small && cores.is_empty() && excused.is_empty() && rooms.is_none() {
        let (meetings, waived) = (&term.meetings.indices().collect::<Vec<_>>(), &Waived::default());
        let goal = Goal::Cheapest { students: false };
        let question = Question { space: &space, budget, meetings, waived, goal, others: None };
        let bound = budget.within(70 * MILLISECOND, || question.climb(Cost::MAX, &mut |_| None));
        if bound < Cost::MAX {
            lower_bound = lower_bound.max(bound.saturating_add(simple.enrolments));
        } else {
            cores.push(budget.within(400 * MILLISECOND, || board.shrink(meetings)));
        }
    }
    let least_unplaced = budget.within(50 * MILLISECOND, || least_unplaced(&space, &cores, budget));
    let fixed: Vec<MeetingId> =
        excused.iter().copied().filter(|&id| term.meetings[id].pinned_time().is_some()).collect();
    if !fixed.is_empty() {
        budget.within(100 * MILLISECOND, || board.find_cores(&fixed, 60 * MILLISECOND, &mut cores));
    }
    let start = (rooms.is_some() && excused.is_empty()).then_some(board.placements);
    Survey { lower_bound, least_unplaced, cores, start, rooms }
}

/// Each cluster of overlapping cores leaves out at least one section, and a program may show that it leaves out more.
fn least_unplaced(space: &Space, cores: &[Core], budget: &Budget) -> usize {
    let term = space.term;
    let mut clusters: Vec<(Vec<SectionId>, usize)> = Vec::new();
    for core in cores {
        let attending = meetings_of(term, &core.sections).into_iter().flat_map(|id| &term.meetings[id].sections);
        let mut joined = (distinct(attending.copied()), 1);
        let own = joined.0.clone();
        for (sections, cores) in clusters.extract_if(.., |(sections, _)| own.iter().any(|s| sections.contains(s))) {
            joined = (distinct([joined.0, sections].concat()), joined.1 + cores);
        }
        clusters.push(joined);
    }
    let left_out = |(sections, count): &(Vec<SectionId>, usize)| {
        let inside = cores.iter().filter(|core| sections.contains(&core.sections[0]));
        let meetings: Vec<MeetingId> = distinct(inside.flat_map(|core| meetings_of(term, &core.sections)));
        let (waived, goal) = (&Waived::default(), Goal::MostPlaced);
        let question = Question { space, budget, meetings: &meetings, waived, goal, others: None };
        let is_plain = *count == 1 && sections.len() == meetings.len();
        if is_plain { 1 } else { question.climb(sections.len() as Cost, &mut |_| None).max(1) as usize }
    };
    clusters.iter().map(left_out).sum()
}
