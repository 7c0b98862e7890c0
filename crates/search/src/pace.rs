//! A search's budget, its observer and its record.

use std::ops::ControlFlow;
use std::time::Instant;

use timeweave_model::{Cost, SearchRecord, TrajectoryPoint};
use timeweave_preprocess::Problem;

use crate::search::Search;
use crate::{Budget, Observer, Options, Progress};

/// The moves between two looks at the clock.
pub const BATCH: u64 = 512;

/// When the trajectory has this many points, every other one is dropped.
const MOST_POINTS: usize = 512;

pub struct Pace<'a> {
    pub iterations: u64,
    options: &'a Options<'a>,
    observer: &'a mut dyn Observer,
    started: Instant,
    least_unplaced: u32,
    trajectory: Vec<TrajectoryPoint>,
    checks: u64,
    checks_per_point: u64,
    stopped: bool,
}

impl<'a> Pace<'a> {
    pub fn new(problem: &Problem, options: &'a Options<'a>, observer: &'a mut dyn Observer) -> Self {
        let hopeless = |meetings: &[_]| {
            meetings.iter().any(|&id: &timeweave_model::MeetingId| !problem.meetings[id].can_be_placed())
        };
        let hopeless = problem.enrolment.sections.iter().filter(|section| hopeless(&section.meetings)).count();
        Self {
            iterations: 0,
            options,
            observer,
            started: Instant::now(),
            least_unplaced: options.least_unplaced.max(hopeless as u32),
            trajectory: Vec::with_capacity(MOST_POINTS),
            checks: 0,
            checks_per_point: 1,
            stopped: false,
        }
    }

    /// The share of the budget that is spent.
    pub fn spent(&self) -> f64 {
        match self.options.budget {
            Budget::Time(limit) => self.started.elapsed().as_secs_f64() / limit.as_secs_f64().max(1e-9),
            Budget::Iterations(limit) => self.iterations as f64 / limit.max(1) as f64,
        }
    }

    /// Whether no timetable places more than the best so far.
    pub fn places_all_it_can(&self, search: &Search) -> bool {
        search.best.standing.unplaced <= self.least_unplaced
    }

    /// Reports to the observer, and breaks if the search should end.
    pub fn check(&mut self, search: &Search) -> ControlFlow<()> {
        let cost = |price: i64| -> Cost { price.saturating_mul(search.state.problem.unit) };
        let (best, excuse) = (search.best.standing, search.state.problem.excuse.into());
        let complete = best.unplaced == 0 && best.unenrolled == 0;
        let progress = Progress {
            iterations: self.iterations,
            unplaced: best.unplaced,
            cost: cost(best.price),
            conflicts: search.state.total.hard as u32 + search.unplaced.members().len() as u32,
            feasible: complete && (excuse == 0 || best.price < excuse),
            unbeatable: complete && cost(best.price) <= self.options.lower_bound,
        };
        if self.checks.is_multiple_of(self.checks_per_point) {
            self.trajectory.push(TrajectoryPoint {
                iteration: self.iterations,
                cost: cost(search.state.total.soft),
                conflicts: progress.conflicts,
                penalty: cost(search.pressure.charged(search.state.total.hard)),
                best: complete.then_some(progress.cost),
            });
            if self.trajectory.len() == MOST_POINTS {
                self.trajectory = self.trajectory.iter().copied().step_by(2).collect();
                self.checks_per_point *= 2;
            }
        }
        self.checks += 1;
        self.stopped |= self.observer.observe(&progress, &|| search.best.timetable(search)).is_break();
        self.stopped |= progress.unbeatable || self.spent() >= 1.0;
        if self.stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub fn record(self) -> SearchRecord {
        let seconds = self.started.elapsed().as_secs_f64();
        SearchRecord { seed: self.options.seed, iterations: self.iterations, seconds, trajectory: self.trajectory }
    }
}
