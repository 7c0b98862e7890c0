//! DBSO: the search that turns a [`Problem`] into a timetable.
//!
//! One call of [`run`] is one search on one thread. It reads no file and, given [`Budget::Iterations`], no clock: the
//! same seed then gives the same timetable on every machine.

mod anneal;
mod audit;
mod best;
mod chain;
mod classic;
mod construct;
mod greedy;
mod history;
mod homing;
mod lanes;
mod marks;
mod oscillation;
mod pace;
mod parts;
mod pick;
mod pool;
mod propose;
mod rng;
mod saving;
mod search;
mod state;
mod students;
mod task;
mod team;
mod temperature;
#[cfg(test)]
mod tests;
mod tuning;
mod unplaced_weights;

use std::ops::ControlFlow;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use timeweave_model::{Cost, SearchRecord, Timetable};
use timeweave_preprocess::Problem;

use crate::pace::Pace;
use crate::search::Search;
#[doc(hidden)]
pub use crate::task::Task;
pub use crate::team::{Claim, Snapshot, Team};

/// How to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Strategy {
    /// Annealed chains of repairs, with biased sampling and oscillation. Students are re-sectioned as sections move.
    #[default]
    Tuned,
    /// DBSO as Mooney, Rardin and Parmenter published it: the baseline.
    Classic,
    /// One pass, the most conflicting pair of courses first, after Aronson and Wang.
    Greedy,
}

/// How long to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Budget {
    /// For this long, from the call.
    Time(Duration),
    /// For this many moves.
    Iterations(u64),
}

/// One search.
#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    /// How.
    pub strategy: Strategy,
    /// Its random numbers.
    pub seed: u64,
    /// The most that it spends. It stops sooner at the bounds, or when starting again keeps giving the same cost.
    pub budget: Budget,
    /// How much of the run's time was gone before this search began. It keeps a team's exchanges in step.
    pub late: Duration,
    /// A cost that cannot be beaten.
    pub lower_bound: Cost,
    /// How many sections are known not to fit.
    pub least_unplaced: u32,
    /// A timetable to start from, in place of the present one.
    pub start: Option<&'a Timetable>,
    /// Whether to use the processor's widest vector instructions. The result is the same either way.
    pub vectors: bool,
}

impl Options<'_> {
    /// The tuned search, from the present timetable, with nothing known.
    pub fn new(seed: u64, budget: Budget) -> Self {
        Self {
            strategy: Strategy::Tuned,
            seed,
            budget,
            late: Duration::ZERO,
            lower_bound: 0,
            least_unplaced: 0,
            start: None,
            vectors: true,
        }
    }
}

/// Where a search stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    /// The moves tried.
    pub iterations: u64,
    /// The sections that its best timetable leaves unplaced.
    pub unplaced: u32,
    /// The cost of its best timetable. It includes what violations left over and a repair's changes are charged, and
    /// the last sectioning may lower it.
    pub cost: Cost,
    /// The conflicts and unplaced meetings of the timetable in hand.
    pub conflicts: u32,
    /// Whether its best timetable is certainly feasible. A costly one may be so too: only the checker can tell its cost
    /// from the price of violations left over from the present timetable.
    pub feasible: bool,
    /// Whether its best timetable is at the bounds, so that no search can do better.
    pub unbeatable: bool,
}

/// Follows a search, and may stop it.
pub trait Observer {
    /// Called about every millisecond. `best` copies the best timetable so far, in which students may still clash.
    fn observe(&mut self, progress: &Progress, best: &dyn Fn() -> Timetable) -> ControlFlow<()>;
}

/// Follows nothing.
impl Observer for () {
    fn observe(&mut self, _: &Progress, _: &dyn Fn() -> Timetable) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// What a search ends with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    /// Its best timetable, which breaks no hard rule that the present timetable keeps.
    pub timetable: Timetable,
    /// How it went.
    pub record: SearchRecord,
}

/// Runs one search to its end.
pub fn run(problem: &Problem, options: &Options, observer: &mut dyn Observer) -> Found {
    run_task(None, problem.into(), options, observer)
}

/// The same, in a team if one is given. Only the tuned strategy cooperates.
pub fn run_in(team: Option<&mut dyn Team>, problem: &Problem, options: &Options, observer: &mut dyn Observer) -> Found {
    run_task(team, problem.into(), options, observer)
}

/// The successor of those two.
#[doc(hidden)]
pub fn run_task(team: Option<&mut dyn Team>, task: Task, options: &Options, observer: &mut dyn Observer) -> Found {
    let mut pace = Pace::new(task.problem, options, observer, team.map(|team| team as _));
    let mut search = Search::start(task, options);
    match options.strategy {
        Strategy::Tuned => anneal::run(&mut search, &mut pace),
        Strategy::Classic => classic::run(&mut search, &mut pace),
        Strategy::Greedy => greedy::run(&mut search, &mut pace),
    }
    pace.leave_team();
    search.restore_best();
    homing::run(&mut search);
    let _ = pace.check(&search);
    Found { timetable: search.finish(), record: pace.record() }
}
