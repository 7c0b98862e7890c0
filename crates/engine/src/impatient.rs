//! Ending a search early where not all can be placed: soon if that is proven, and otherwise in time to look for why.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use timeweave_model::Timetable;
use timeweave_preprocess::Problem;
use timeweave_search::{Observer, Progress};

use crate::{Plan, Request};

pub(crate) struct Impatient<'a> {
    observer: &'a mut dyn Observer,
    started: Instant,
    least_unplaced: u32,
    /// How long a hopeless input is searched after the last gain in what is placed.
    patience: Option<Duration>,
    /// When a search that has not placed everything stops.
    last_call: Option<Duration>,
    fewest: (u32, Duration),
}

impl<'a> Impatient<'a> {
    pub fn applies(plan: &Plan, request: &Request) -> bool {
        plan.least_unplaced > 0 && plan.problem.is_some() && request.iterations.is_none() && !request.exact
    }

    pub fn new(
        plan: &Plan,
        problem: &Problem,
        request: &Request,
        elapsed: Duration,
        observer: &'a mut dyn Observer,
    ) -> Self {
        let size = 300 * problem.meetings.len() + 100 * problem.enrolment.students.len();
        let reasons = (plan.searching_time / 10).min(Duration::from_secs(3));
        Self {
            observer,
            started: Instant::now(),
            least_unplaced: plan.least_unplaced,
            patience: Self::applies(plan, request).then(|| Duration::from_micros(150_000 + size as u64)),
            last_call: request.iterations.is_none().then(|| plan.searching_time.saturating_sub(elapsed + reasons)),
            fewest: (u32::MAX, Duration::ZERO),
        }
    }
}

impl Observer for Impatient<'_> {
    fn observe(&mut self, progress: &Progress, best: &dyn Fn() -> Timetable) -> ControlFlow<()> {
        self.observer.observe(progress, best)?;
        let now = self.started.elapsed();
        if progress.unplaced < self.fewest.0 {
            self.fewest = (progress.unplaced, now);
        }
        // While more might be placed, it waits longer, and the longer the harder the last gain was.
        let wait =
            |patience| if progress.unplaced > self.least_unplaced { 3 * (patience + self.fewest.1) } else { patience };
        let is_done = self.patience.is_some_and(|patience| now > self.fewest.1 + wait(patience));
        let is_late = progress.unplaced > 0 && self.last_call.is_some_and(|last_call| now > last_call);
        if is_done || is_late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
