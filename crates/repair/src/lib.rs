//! Small changes to a timetable that is in use.
//!
//! - [`repair`] mends the present timetable with the fewest changes, or improves it within [`Term::max_changes`].
//! - [`refine`] takes what a search has made of that, and spares every change that it can.
//! - [`Alternatives`] says where else one meeting could go, and makes the move.
//!
//! All three use one search for short chains of moves, which works on the whole term and prices as the checker does.

mod alternatives;
mod budget;
mod chain;
mod mend;
mod sketch;
mod students;
mod ties;

pub use alternatives::{Alternatives, Clash, Move, Offer, Place, Preview, Refused, State};
use timeweave_model::{MeetingId, Term, Timetable};

use crate::chain::{Aim, Goal, Question, Reach, Standing};
use crate::sketch::Sketch;
use crate::ties::Ties;

/// Trying every repair is given up at once if it would start from more meetings than this.
const MOST_TRIED_IN_FULL: usize = 200;

/// How long to work.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    /// The work in all, roughly in nanoseconds. It is counted and not timed, so that a run repeats exactly.
    pub work: u64,
    /// The part of it that each attempt at a proof may take.
    pub proof: u64,
    /// Asked now and then. True ends the work with the best so far.
    pub stop: &'a dyn Fn() -> bool,
}

/// What a repair came to.
#[derive(Clone, Debug)]
pub struct Repair {
    /// It breaks no rule that the present timetable keeps, takes no section's place away, and is within the budget.
    pub timetable: Timetable,
    /// Whether it is proven that no such timetable mends more, or as much with fewer changes.
    pub is_fewest: bool,
    /// Whether every other choice of times and rooms was tried or ruled out, down to its cost.
    pub is_best: bool,
    /// Whether every meeting has a place, and none breaks a rule.
    pub is_mended: bool,
    /// Whether the work ended by itself, with nothing more to try.
    pub is_finished: bool,
}

struct Repairer<'a> {
    sketch: Sketch<'a>,
    last_work: u64,
    stop: &'a dyn Fn() -> bool,
}

/// Repairs the present timetable of a term in which no meeting [waits](timeweave_model::Meeting::waits). If no student
/// is enrolled now, none is in the result.
pub fn repair(term: &Term, effort: Effort) -> Repair {
    let ties = Ties::new(term);
    let placements = term.meetings.iter().map(|meeting| meeting.home().place()).collect();
    let mut repairer = Repairer::new(term, &ties, &Timetable { placements, ..Timetable::present(term) }, effort);
    let (mut suspects, least) = (repairer.troubled(), repairer.least_changes());
    let mut is_fewest = false;
    repairer.mend(term.max_changes.unwrap_or(u32::MAX));
    let is_best = if let Some(most_changed) = term.max_changes {
        repairer.tidy();
        repairer.improve(most_changed);
        let all: Vec<MeetingId> = term.meetings.indices().filter(|&id| !repairer.sketch.is_fixed(id)).collect();
        repairer.try_all(&all, Goal::Cheapest, most_changed, effort.proof)
    } else {
        repairer.polish(Goal::Fewest, u32::MAX);
        // The hardest go first, so that a proof fails early.
        suspects.sort_by_cached_key(|&id| (!repairer.sketch.is_troubled(id), repairer.sketch.menu(id).rooms.len()));
        let is_evident = repairer.troubled().is_empty() && repairer.changed() <= least;
        is_fewest = is_evident || repairer.try_all(&suspects, Goal::Count, u32::MAX, effort.proof);
        let is_best = is_fewest && repairer.try_all(&suspects, Goal::Fewest, u32::MAX, effort.proof / 4);
        if !is_best {
            repairer.polish(Goal::Fewest, u32::MAX);
        }
        is_best
    };
    let (is_mended, is_finished) = (repairer.sketch.standing(Goal::Count).faults() == (0, 0), !repairer.is_spent());
    repairer.tidy();
    Repair { timetable: repairer.sketch.timetable(), is_fewest, is_best, is_mended, is_finished }
}

/// Spares what changes it can of a timetable that a search has made. `None` if it cannot be brought within the budget.
pub fn refine(term: &Term, timetable: &Timetable, effort: Effort) -> Option<Timetable> {
    let ties = Ties::new(term);
    let mut repairer = Repairer::new(term, &ties, timetable, effort);
    match term.max_changes {
        Some(most_changed) if repairer.changed() > most_changed => {
            repairer.trim(most_changed);
            repairer.improve(most_changed);
        }
        Some(_) => {}
        None => repairer.polish(Goal::Fewest, u32::MAX),
    }
    repairer.tidy();
    (repairer.changed() <= term.max_changes.unwrap_or(u32::MAX)).then(|| repairer.sketch.timetable())
}

/// Sends students back to their present sections wherever that costs nothing.
pub fn keep_students(term: &Term, timetable: &Timetable) -> Timetable {
    let ties = Ties::new(term);
    let mut sketch = Sketch::of(term, &ties, timetable);
    sketch.send_students_home();
    sketch.timetable()
}

impl<'a> Repairer<'a> {
    fn new(term: &'a Term, ties: &'a Ties, timetable: &Timetable, effort: Effort<'a>) -> Self {
        let sketch = Sketch::of(term, ties, timetable);
        Self { last_work: sketch.work().saturating_add(effort.work), sketch, stop: effort.stop }
    }

    fn changed(&self) -> u32 {
        self.sketch.layout.tally.changed.count
    }

    fn work_left(&self) -> u64 {
        self.last_work.saturating_sub(self.sketch.work())
    }

    fn is_spent(&self) -> bool {
        self.work_left() == 0 || (self.stop)()
    }

    fn tidy(&mut self) {
        if self.sketch.layout.seating.is_sectioned {
            self.sketch.tidy_students();
            self.sketch.send_students_home();
        }
    }

    /// Makes the best chain that beats `bar`, if there is one.
    fn try_chain(&mut self, roots: &[MeetingId], goal: Goal, bar: Standing, most_changed: u32, reach: Reach) -> bool {
        let question = Question { roots, aim: Aim::default(), goal, bar, most_changed, reach, stop: self.stop };
        let best = if self.is_spent() { None } else { self.sketch.chain(&question).best };
        best.is_some_and(|(steps, _)| {
            self.sketch.keep(&steps);
            !steps.is_empty()
        })
    }

    /// Starts again from the present timetable with `roots` lifted, and looks at every way to put them down. Says
    /// whether it saw them all.
    fn try_all(&mut self, roots: &[MeetingId], goal: Goal, most_changed: u32, work: u64) -> bool {
        if roots.is_empty() || roots.len() > MOST_TRIED_IN_FULL || self.is_spent() {
            return roots.is_empty();
        }
        let (bar, reach) = (self.sketch.standing(goal), Reach::everything(work.min(self.work_left())));
        let (layout, moved) = (self.sketch.layout.clone(), self.moved());
        self.sketch.keep(&moved.iter().map(|&id| (id, layout.homes[id].place())).collect::<Vec<_>>());
        self.sketch.send_students_home();
        let question = Question { roots, aim: Aim::default(), goal, bar, most_changed, reach, stop: self.stop };
        let answer = self.sketch.chain(&question);
        match answer.best {
            Some((steps, _)) => self.sketch.keep(&steps),
            None => self.sketch.layout = layout,
        }
        answer.is_complete
    }
}
