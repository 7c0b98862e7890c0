//! A search's budget, its observer and its record.

use std::ops::{ControlFlow, Range};
use std::time::Instant;

use timeweave_model::{Cost, SearchRecord, TrajectoryPoint};
use timeweave_preprocess::Problem;

use crate::search::Search;
use crate::tuning::TUNING;
use crate::{Budget, Observer, Options, Progress, Team};

/// The moves between two looks at the clock.
pub const BATCH: u64 = 512;

/// When the trajectory has this many points, every other one is dropped.
const MOST_POINTS: usize = 512;

pub struct Pace<'a> {
    pub iterations: u64,
    /// Whether the search joins its team's exchanges. Until then it passes them.
    pub cooperates: bool,
    team: Option<&'a mut dyn Team>,
    /// The exchanges that are still to come.
    exchanges: Range<u32>,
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
    pub fn new(
        problem: &Problem,
        options: &'a Options<'a>,
        observer: &'a mut dyn Observer,
        team: Option<&'a mut dyn Team>,
    ) -> Self {
        let hopeless = |meetings: &[_]| {
            meetings.iter().any(|&id: &timeweave_model::MeetingId| !problem.meetings[id].can_be_placed())
        };
        let hopeless = problem.enrolment.sections.iter().filter(|section| hopeless(&section.meetings)).count();
        Self {
            iterations: 0,
            cooperates: false,
            exchanges: 0..if team.is_some() { exchanges(problem, options) } else { 0 },
            team,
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

    /// The same for the whole run, on which all its searches agree.
    pub fn run_spent(&self) -> f64 {
        let Budget::Time(limit) = self.options.budget else { return self.spent() };
        let late = self.options.late.as_secs_f64() / (self.options.late + limit).as_secs_f64().max(1e-9);
        late + (1.0 - late) * self.spent()
    }

    /// How many exchanges have come due since the run began.
    fn exchanges_due(&self) -> u32 {
        ((self.run_spent() / TUNING.teams.last_exchange * f64::from(self.exchanges.end)) as u32).min(self.exchanges.end)
    }

    fn pass_until(&mut self, end: u32) {
        if let Some(team) = self.team.as_mut().filter(|_| self.exchanges.start < end) {
            team.pass(self.exchanges.start..end);
            self.exchanges.start = end;
        }
    }

    /// The team, the number of the exchange that the search must now join, and the search's seed.
    pub fn due_exchange(&mut self) -> Option<(&mut dyn Team, u32, u64)> {
        let due = self.exchanges_due().checked_sub(1).filter(|&due| self.cooperates && due >= self.exchanges.start)?;
        self.pass_until(due);
        self.exchanges.start = due + 1;
        Some((self.team.as_deref_mut()?, due, self.options.seed))
    }

    pub fn leave_team(&mut self) {
        self.pass_until(self.exchanges.end);
    }

    /// Whether no timetable places more than the best so far.
    pub fn places_all_it_can(&self, search: &Search) -> bool {
        search.best.standing.unplaced <= self.least_unplaced
    }

    /// Reports to the observer, and breaks if the search should end.
    pub fn check(&mut self, search: &Search) -> ControlFlow<()> {
        if !self.cooperates {
            self.pass_until(self.exchanges_due());
        }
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
                cost: cost(search.state.true_price()),
                conflicts: progress.conflicts,
                penalty: cost(search.unplaced_weights.charged(progress.conflicts as i32)),
                best: complete.then_some(progress.cost),
            });
            if self.trajectory.len() == MOST_POINTS {
                self.trajectory = self.trajectory.iter().copied().step_by(2).collect();
                self.checks_per_point *= 2;
            }
        }
        self.checks += 1;
        self.stopped |= self.observer.observe(&progress, &|| search.best_timetable()).is_break();
        self.stopped |= progress.unbeatable || self.spent() >= 1.0;
        if self.stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub fn record(self) -> SearchRecord {
        let seconds = self.started.elapsed().as_secs_f64();
        SearchRecord { seed: self.options.seed, iterations: self.iterations, seconds, trajectory: self.trajectory }
    }
}

/// As many exchanges as leave each search far more time to anneal than to take over a timetable.
fn exchanges(problem: &Problem, options: &Options) -> u32 {
    let moves = match options.budget {
        Budget::Time(limit) => (limit + options.late).as_secs_f64().round() * TUNING.teams.moves_a_second,
        Budget::Iterations(moves) => moves as f64,
    };
    let requests: usize = problem.enrolment.students.iter().map(|student| student.requests.len()).sum();
    let count = (moves / (8 * BATCH as usize + 40 * problem.meetings.len() + 10 * requests) as f64) as u32;
    if count < TUNING.teams.fewest_exchanges { 0 } else { count.min(TUNING.teams.most_exchanges) }
}
