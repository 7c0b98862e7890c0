//! The lowest conflict threshold that can be kept (CHRONOS, section 5.1), by halving.

use std::ops::ControlFlow;

use timeweave_assign::Candidate;
use timeweave_conflicts::{build, forbid_conflicts_above};
use timeweave_model::{Instance, Timetable};
use timeweave_preprocess::internal::prepare;
use timeweave_search::{Budget, Observer, Options, Progress};

use crate::{Control, Request};

/// The moves that one trial gets for each meeting.
const MOVES_PER_MEETING: u64 = 300;

/// A threshold counts as kept when a short search places as much with it as without, and leaves no more broken.
pub(crate) fn lowest_threshold(term: &Instance, request: &Request, control: &Control) -> u32 {
    let heaviest = build(term).shared_students.iter().map(|(_, students)| *students).max().unwrap_or(0);
    let has_time = || !control.is_stopped() && (request.iterations.is_some() || control.elapsed() < request.time / 2);
    let trial = |threshold: u32| {
        let mut term = term.with_stand_ins().into_owned();
        forbid_conflicts_above(&mut term, threshold);
        let problem = prepare(&term, &build(&term), Default::default());
        let budget = Budget::Iterations(20_000 + MOVES_PER_MEETING * term.meetings.len() as u64);
        let mut observer = UntilFeasible { has_time: &has_time };
        let found =
            timeweave_search::run_task(None, (&problem).into(), &Options::new(request.seed, budget), &mut observer);
        Candidate::of(&term, found.timetable, 0).ok().map(|found| (found.rank.unplaced, found.rank.violations))
    };
    let Some(unrestricted) = trial(heaviest) else { return heaviest };
    let (mut low, mut kept) = (0, heaviest);
    while low < kept && has_time() {
        let middle = low + (kept - low) / 2;
        if trial(middle).is_some_and(|restricted| restricted <= unrestricted) {
            kept = middle;
        } else {
            low = middle + 1;
        }
    }
    kept
}

struct UntilFeasible<'a> {
    has_time: &'a dyn Fn() -> bool,
}

impl Observer for UntilFeasible<'_> {
    fn observe(&mut self, progress: &Progress, _: &dyn Fn() -> Timetable) -> ControlFlow<()> {
        if progress.feasible || !(self.has_time)() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
