//! How one search of a run is started.

use std::time::Duration;

use timeweave_model::{Instance, SearchRecord, Timetable};
use timeweave_preprocess::internal::{PricedRequest, PricedSet, Waivers};
use timeweave_search::{Budget, Found, Observer, Options, Task, Team};

use crate::impatient::Impatient;
use crate::plan::FullPlan;
use crate::table::Table;
use crate::until::Until;
use crate::{Control, Plan, Request};

/// What the searches of a run work on.
#[derive(Clone, Copy)]
pub struct Work<'a> {
    plan: &'a Plan,
    added_rules: &'a [PricedSet],
    requests: &'a [PricedRequest],
    waivers: &'a Waivers,
    audit: Option<&'a Instance>,
}

impl<'a> Work<'a> {
    /// The same, with every kept move held to the checker on this term.
    pub(crate) fn audited(self, audit: Option<&'a Instance>) -> Self {
        Self { audit, ..self }
    }
}

impl<'a> From<&'a Plan> for Work<'a> {
    fn from(plan: &'a Plan) -> Self {
        Self { plan, added_rules: &[], requests: &[], waivers: Waivers::NONE, audit: None }
    }
}

impl<'a> From<&'a FullPlan> for Work<'a> {
    fn from(FullPlan { plan, added_rules, requests, waivers }: &'a FullPlan) -> Self {
        Self { plan, added_rules, requests, waivers, audit: None }
    }
}

/// Which search to run, and in what circumstances.
#[derive(Default)]
pub struct Turn<'a> {
    /// Its number in the run.
    pub index: u32,
    /// How much of the run's time is gone.
    pub elapsed: Duration,
    /// The best timetable of a search that was interrupted, to resume from.
    pub resume: Option<&'a Timetable>,
    /// Its way to the others of [its team](Request::team_of).
    pub team: Option<&'a mut dyn Team>,
}

/// Runs a search on this thread.
pub fn search(work: Work, request: &Request, turn: Turn, observer: &mut dyn Observer) -> Found {
    let (Work { plan, added_rules, requests, waivers, audit }, Turn { index, elapsed, resume, team }) = (work, turn);
    let seed = request.seed_of(index);
    let Some(problem) = &plan.problem else {
        let timetable = plan.start.clone().expect("a plan without a problem has its repair");
        return Found { timetable, record: SearchRecord { seed, ..SearchRecord::default() } };
    };
    let is_solved = plan.exact.as_ref().is_some_and(|attempt| attempt.is_complete);
    let options = Options {
        strategy: request.strategy,
        seed,
        budget: match request.iterations {
            _ if is_solved => Budget::Iterations(0),
            Some(iterations) => Budget::Iterations(iterations),
            None => Budget::Time(plan.searching_time.saturating_sub(elapsed)),
        },
        late: elapsed,
        lower_bound: plan.lower_bound,
        least_unplaced: plan.least_unplaced,
        start: resume.or(plan.start.as_ref()),
        vectors: request.vectors,
    };
    let task = Task { problem, added_rules, requests, waivers, audit };
    timeweave_search::run_task(team, task, &options, &mut Impatient::new(plan, problem, request, elapsed, observer))
}

/// Runs a search that counts iterations and cannot reach its team, with the whole team on threads of its own. That
/// gives the timetable that it would have found in the team.
pub fn search_with_own_team(
    work: Work,
    request: &Request,
    index: u32,
    control: &Control,
    observer: &mut dyn Observer,
) -> Found {
    let (members, finished) = (request.team_of(index), Control::new());
    let table = Table::new(members.len());
    let run = |member: u32, observer: &mut dyn Observer| {
        let mut seat = table.seat((member - members.start) as usize);
        search(work, request, Turn { index: member, team: Some(&mut seat), ..Turn::default() }, observer)
    };
    let is_over = || control.is_stopped() || finished.is_stopped();
    std::thread::scope(|scope| {
        for member in members.clone().filter(|&member| member != index) {
            scope.spawn(move || run(member, &mut Until(&is_over)));
        }
        let found = run(index, observer);
        finished.stop();
        found
    })
}
