//! The best timetable there is, with the proof, after Yang.

use timeweave_model::{Cost, Instance, MeetingId, Timetable, Verdict, counted};

use crate::Budget;
use crate::board::Board;
use crate::bound::SimpleBound;
use crate::formulation::{Goal, Question, can_model_students};
use crate::rooms_only::{RoomAssignment, is_rooms_only};
use crate::space::{Space, Waived, distinct};

/// How far a timetable is proven to be the best.
#[derive(Clone, Debug)]
pub struct Proof {
    /// The best timetable known, never worse than the one given.
    pub timetable: Timetable,
    /// What the checker says of it.
    pub verdict: Verdict,
    /// No feasible timetable costs less.
    pub lower_bound: Cost,
    /// Every timetable that adds no violation leaves at least this many sections unplaced.
    pub least_unplaced: usize,
    /// Whether nothing is left to search for.
    pub is_complete: bool,
    /// What was proven and what was not.
    pub notes: Vec<String>,
}

/// Checks a timetable, after mending its enrolments if it can, and refuses one that may not be the answer.
pub type Settle<'a> = &'a dyn Fn(Timetable) -> Option<(Timetable, Verdict)>;

struct Prover<'a> {
    space: &'a Space<'a>,
    budget: &'a Budget<'a>,
    settle: Settle<'a>,
    best: (Timetable, Verdict),
}

fn standing(verdict: &Verdict) -> (usize, usize, Cost) {
    (verdict.unplaced.len(), verdict.violations.len(), verdict.cost())
}

/// Improves on `best`, a checked timetable, until it is proven optimal or the budget ends. Every timetable that the
/// programs give goes through `settle`.
pub fn prove(term: &Instance, best: (Timetable, Verdict), settle: Settle, budget: &Budget) -> Proof {
    let space = Space::new(term);
    let simple = SimpleBound::new(&space, budget);
    let mut prover = Prover { space: &space, budget, settle, best };
    let all: Vec<MeetingId> = term.meetings.indices().collect();
    let mut lower_bound = simple.total();
    let mut notes = Vec::new();
    if is_rooms_only(term) && !prover.has_reached(lower_bound) {
        let shares = if term.students.is_empty() && term.all_rules().next().is_none() { 1 } else { 2 };
        let rooms = budget.within_part(shares, || RoomAssignment::new(&space, &simple, u64::MAX, budget));
        lower_bound = lower_bound.saturating_add(rooms.beyond_simple_bound);
        prover.consider(Timetable { placements: rooms.placements, enrolments: prover.best.0.enrolments.clone() });
    }
    let (least_unplaced, is_hopeless) = prover.place_all(&all);
    let is_complete = if prover.best.1.unplaced.is_empty() && prover.breaking().is_empty() {
        lower_bound = prover.minimise(&all, None, lower_bound, simple.enrolments);
        notes.push(prover.verdict(lower_bound));
        prover.has_reached(lower_bound) || lower_bound == Cost::MAX
    } else {
        prover.finish_infeasible(least_unplaced, is_hopeless, &mut notes)
    };
    let (timetable, verdict) = prover.best;
    let lower_bound = if lower_bound == Cost::MAX { simple.total() } else { lower_bound };
    Proof { timetable, verdict, lower_bound, least_unplaced, is_complete, notes }
}

impl<'a> Prover<'a> {
    fn has_reached(&self, bound: Cost) -> bool {
        self.best.1.is_feasible() && self.best.1.cost() <= bound
    }

    /// Keeps a timetable if it is the best so far, and returns what the checker says of it.
    fn consider(&mut self, mut timetable: Timetable) -> Option<Verdict> {
        let term = self.space.term;
        if timetable.enrolments.iter().all(Vec::is_empty) {
            timetable.enrolments.clone_from(&self.best.0.enrolments);
        }
        self.budget.spend(1000 * term.meetings.len() + 3000 * term.students.len());
        let (timetable, verdict) = (self.settle)(timetable)?;
        if standing(&verdict) < standing(&self.best.1) {
            self.best = (timetable, verdict.clone());
        }
        Some(verdict)
    }

    fn question<'q>(&self, meetings: &'q [MeetingId], goal: Goal, others: Option<&'q Board>) -> Question<'q>
    where
        'a: 'q,
    {
        const NOTHING: &Waived = &Waived { ties: Vec::new(), room_clashes: false };
        Question { space: self.space, budget: self.budget, meetings, waived: NOTHING, goal, others }
    }

    /// The meetings of the best timetable that break a rule.
    fn breaking(&self) -> Vec<MeetingId> {
        distinct(self.best.1.violations.iter().flat_map(|violation| violation.meetings.iter().copied()))
    }

    /// A board with just those meetings.
    fn left_as_they_are(&self, meetings: &[MeetingId]) -> Board<'a> {
        let mut board = Board::new(self.space, self.budget);
        for (meeting, placement) in meetings.iter().filter_map(|&id| Some((id, self.best.0.placements[id]?))) {
            board.assign(meeting, placement);
        }
        board
    }

    /// Places as many sections as can be. Returns how many must stay out, and whether it is proven that no timetable
    /// places all and breaks nothing.
    fn place_all(&mut self, all: &[MeetingId]) -> (usize, bool) {
        let (term, budget) = (self.space.term, self.budget);
        let mut is_hopeless = false;
        if !self.breaking().is_empty() {
            let question = self.question(all, Goal::Any, None);
            let bound =
                budget.within_part(3, || question.climb(Cost::MAX, &mut |found| self.consider(found).map(|_| 0)));
            is_hopeless = bound == Cost::MAX;
        }
        if self.best.1.unplaced.is_empty() {
            return (0, is_hopeless);
        }
        let staying = self.breaking();
        let board = self.left_as_they_are(&staying);
        let free: Vec<MeetingId> = all.iter().copied().filter(|id| !staying.contains(id)).collect();
        let question = self.question(&free, Goal::MostPlaced, Some(&board));
        let ceiling = self.best.1.unplaced.len() as Cost;
        let mut unplaced = |found| self.consider(found).map(|verdict| verdict.unplaced.len() as Cost);
        let least = budget.within_part(2, || question.climb(ceiling, &mut unplaced)) as usize;
        // A meeting that breaks a rule today may be placed by going on doing so, which the program does not allow.
        let is_clean =
            Board::new(self.space, budget).load(all.iter().map(|&id| (id, term.meetings[id].present()))).is_empty();
        (if is_clean { least } else { 0 }, is_hopeless || (least > 0 && staying.is_empty()))
    }

    /// Lowers the cost of `meetings`, with `others` left as they are, and returns a bound of at least `bound`.
    fn minimise(&mut self, meetings: &[MeetingId], others: Option<&Board>, mut bound: Cost, enrolments: Cost) -> Cost {
        let (term, budget) = (self.space.term, self.budget);
        let is_whole = self.best.1.unplaced.is_empty();
        let faults = if others.is_some() { (self.best.1.unplaced.len(), self.best.1.violations.len()) } else { (0, 0) };
        let cost = |verdict: &Verdict| (standing(verdict) <= (faults.0, faults.1, Cost::MAX)).then(|| verdict.cost());
        let with_students = !term.students.is_empty() && is_whole && can_model_students(term);
        for students in [false, true].into_iter().take(1 + usize::from(with_students)) {
            let ceiling = cost(&self.best.1).unwrap_or(Cost::MAX);
            if bound >= ceiling {
                break;
            }
            let left_out = if students { 0 } else { enrolments };
            let less = |cost: Cost| if cost == Cost::MAX { cost } else { cost - left_out };
            // Without its students, a term whose students cost more than their simple bound can only be bounded.
            let can_close = students || self.best.1.costs.students <= enrolments || term.students.is_empty();
            let question = self.question(meetings, Goal::Cheapest { students }, others);
            let mut judge = |found| self.consider(found).as_ref().and_then(cost).map(less);
            let found = budget.within_part(if can_close { 1 } else { 4 }, || question.climb(less(ceiling), &mut judge));
            bound = bound.max(found.saturating_add(left_out));
        }
        bound
    }

    fn verdict(&self, bound: Cost) -> String {
        let term = self.space.term;
        if self.has_reached(bound) {
            return "The timetable is proven optimal.".to_owned();
        }
        if bound == Cost::MAX {
            return "It is proven that no timetable gives every student the courses that they must have.".to_owned();
        }
        let why = if term.prices_holes() {
            "the integer program leaves out the holes that robustness asks for (points.no_hole)"
        } else if term.meetings.indices().any(|meeting| self.space.is_sampled(meeting)) {
            "a class in several rooms is offered only some of the very many sets of rooms that it could take"
        } else if term.added_rules().any(|rule| rule.student.is_some()) {
            "the integer program leaves out how the rules on a group or a student judge the sections that they choose"
        } else if !term.students.is_empty() && !can_model_students(term) {
            "there are too many students for the integer program, so it bounded times and rooms alone"
        } else {
            "the integer program is too large to finish in the time that it had"
        };
        format!(
            "The exact method could not prove an optimum: {why}. It proved that no timetable costs less than {bound}."
        )
    }

    /// Lowers the cost of what can be placed without breaking a rule. Says whether all that was proven.
    fn finish_infeasible(&mut self, least_unplaced: usize, is_hopeless: bool, notes: &mut Vec<String>) -> bool {
        let term = self.space.term;
        let (staying, unplaced) = (self.breaking(), self.best.1.unplaced.len());
        let mut free: Vec<MeetingId> = term.meetings.indices().filter(|&id| self.best.0.holds(term, id)).collect();
        free.retain(|meeting| staying.binary_search(meeting).is_err());
        let bound = self.minimise(&free, Some(&self.left_as_they_are(&staying)), 0, 0);
        let is_cheapest = bound >= self.best.1.cost();
        notes.push(match is_hopeless {
            true => "It is proven that no timetable places every section and breaks no rule.".to_owned(),
            false => "The exact method could not tell whether a feasible timetable exists.".to_owned(),
        });
        if least_unplaced > 0 {
            notes.push(format!("No timetable leaves out fewer than {}.", counted(least_unplaced, "section")));
        }
        if is_cheapest {
            let staying = if staying.is_empty() { "" } else { ", with those that break a rule left where they are" };
            notes.push(format!("No timetable of the sections that are placed costs less{staying}."));
        }
        is_cheapest && staying.is_empty() && unplaced == least_unplaced
    }
}
