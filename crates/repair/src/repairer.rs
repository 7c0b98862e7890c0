//! A sketch with the work that may still be spent on it.

use timeweave_model::{Instance, MeetingId, Timetable};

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

pub(crate) struct Repairer<'a> {
    pub sketch: Sketch<'a>,
    pub last_work: u64,
    pub stop: &'a dyn Fn() -> bool,
}

impl<'a> Repairer<'a> {
    pub fn new(term: &'a Instance, ties: &'a Ties, timetable: &Timetable, effort: Effort<'a>) -> Self {
        let sketch = Sketch::of(term, ties, timetable);
        Self { last_work: sketch.work().saturating_add(effort.work), sketch, stop: effort.stop }
    }

    pub fn changed(&self) -> u32 {
        self.sketch.layout.tally.changed.count
    }

    pub fn work_left(&self) -> u64 {
        self.last_work.saturating_sub(self.sketch.work())
    }

    pub fn is_spent(&self) -> bool {
        self.work_left() == 0 || (self.stop)()
    }

    pub fn tidy(&mut self) {
        if self.sketch.layout.seating.is_sectioned {
            self.sketch.tidy_students();
            self.sketch.send_students_home();
        }
    }

    /// Makes the best chain that beats `bar`, if there is one.
    pub fn try_chain(
        &mut self,
        roots: &[MeetingId],
        goal: Goal,
        bar: Standing,
        most_changed: u32,
        reach: Reach,
    ) -> bool {
        let question = Question { roots, aim: Aim::default(), goal, bar, most_changed, reach, stop: self.stop };
        let best = if self.is_spent() { None } else { self.sketch.chain(&question).best };
        best.is_some_and(|(steps, _)| {
            self.sketch.keep(&steps);
            !steps.is_empty()
        })
    }

    /// Starts again from the present timetable with `roots` unassigned, and looks at every way to put them down. Says
    /// whether it saw them all.
    pub fn try_all(&mut self, roots: &[MeetingId], goal: Goal, most_changed: u32, work: u64) -> bool {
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
