//! One module for each stage, and what they share.

mod assign;
mod conflicts;
mod ingest;
mod preprocess;
mod rooms;
mod search;
mod team;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use async_trait::async_trait;
use futures_util::StreamExt;
use prometheus_client::metrics::counter::Counter;
pub use rooms::RoomsAnswer;
use serde::{Deserialize, Serialize};
use timeweave_bus::{BusError, Handler, JobError, Presence, Roster, RunBus};
use timeweave_engine::internal::FullPlan;
use timeweave_engine::{Control, Request, RoomsQuestion};
use timeweave_ingest::Understanding;
use timeweave_model::{Instance, Outcome, Upheaval};
use timeweave_wire::farm::{Job, RunRecord};
use timeweave_wire::time;
use timeweave_wire::v1::{Failure, Role, RunState, Score};
use tokio_util::sync::CancellationToken;

use crate::{Runs, Services, record};

/// News can be lost, so a long job also reads its run's record this often.
const LOOK_INTERVAL: Duration = Duration::from_secs(4);
/// The most that a list of notes or faults may take of a record, which must fit in one message.
const LIST_BYTES: usize = 256 << 10;

/// What `ingest` makes.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Shaped {
    /// With the run's modes applied.
    pub term: Instance,
    request: Request,
    /// Set if the run is to plan the rooms.
    question: Option<RoomsQuestion>,
    notes: Vec<String>,
    pub understanding: Understanding,
}

/// What `preprocess` makes.
#[derive(Serialize, Deserialize)]
struct Planned {
    plan: FullPlan,
    request: Request,
}

/// The handler of every stage.
#[derive(Clone)]
pub(crate) struct Stages {
    /// For the run whose job is in hand.
    bus: RunBus,
    runs: Runs,
    roster: Roster,
    presence: Arc<Presence>,
    rejected: Counter,
}

#[async_trait]
impl Handler for Stages {
    async fn handle(&self, job: &Job, leaving: &CancellationToken) -> Result<(), JobError> {
        Self { bus: self.bus.for_run(&job.run_id), ..self.clone() }.work_on(job, leaving).await
    }

    async fn give_up(&self, job: &Job, reason: &str) -> Result<(), BusError> {
        let failure = Failure { message: crate::upload::shorten(reason.to_owned()), faults: Vec::new() };
        self.runs.update(&job.run_id, |record| record::fail(record, failure.clone())).await.map(drop)
    }
}

impl Stages {
    pub fn new(services: &Services, stage: Role) -> Self {
        let Services { bus, presence, roster, .. } = services.clone();
        let rejected = match stage {
            Role::Assign => bus.metrics().add("candidates_rejected", "Timetables that did not pass the check"),
            _ => Counter::default(),
        };
        Self { runs: Runs::on(&bus), bus: bus.for_no_run(), roster, presence, rejected }
    }

    async fn work_on(&self, job: &Job, leaving: &CancellationToken) -> Result<(), JobError> {
        let Some(record) = self.runs.get(&job.run_id).await? else { return Ok(()) };
        match (job.role(), record.state(), &job.candidate) {
            (Role::Ingest, RunState::Reading, _) => self.ingest(&record).await,
            (Role::Conflicts, RunState::BuildingConflicts, _) => self.build_conflicts(&record).await,
            (Role::Preprocess, RunState::Preprocessing, _) => self.preprocess(&record).await,
            (Role::Search, RunState::Searching, _) => self.search(&job.run_id, job.search, leaving).await,
            (Role::Assign, RunState::Searching, Some(candidate)) => self.judge(&record, job.search, candidate).await,
            (Role::Assign, RunState::Concluding, None) => self.conclude(&record).await,
            // This is done already, but whoever did it may have died before sending the next job.
            (Role::Ingest, RunState::BuildingConflicts, _)
            | (Role::Ingest | Role::Conflicts, RunState::Preprocessing, _)
            | (Role::Assign, RunState::Concluding, Some(_)) => Ok(self.runs.dispatch(&record).await?),
            (Role::Preprocess, RunState::Searching, _) if record.search_time.is_none() => {
                Ok(self.runs.dispatch(&record).await?)
            }
            _ => Ok(()),
        }
    }

    /// Stores what a stage has made since `clock` was started, unless another worker was first, and sends the next
    /// jobs.
    async fn advance(&self, from: &RunRecord, clock: &Clock, change: impl Fn(&mut RunRecord)) -> Result<(), JobError> {
        let change = |record: &mut RunRecord| {
            if record.state() == from.state() {
                record.worked = Some(time::to_wire(clock.0.elapsed()));
                change(record);
            }
        };
        if let Some(record) = self.runs.update(&from.run().id, change).await? {
            self.runs.dispatch(&record).await?;
        }
        Ok(())
    }

    /// Ends a run with its outcome, and with whatever else `change` stores.
    async fn end_with(
        &self,
        from: &RunRecord,
        clock: &Clock,
        (outcome, Upheaval { changed, retimed }): (Outcome, Upheaval),
        change: impl Fn(&mut RunRecord),
    ) -> Result<(), JobError> {
        let (verdict, lower_bound) = (&outcome.verdict, outcome.lower_bound);
        let (unplaced, violations) = (verdict.unplaced.len() as u32, verdict.violations.len() as u32);
        let displaced = from.run().best.filter(|_| unplaced > 0).map_or(0, |best| best.displaced);
        let best = Score { unplaced, displaced, violations, changed, retimed, cost: verdict.cost() };
        tracing::info!(feasible = best.is_feasible(), cost = best.cost, "concluded the run");
        let notes = fitting(outcome.notes.clone(), String::len);
        let outcome = self.bus.put(outcome).await?;
        let store = |record: &mut RunRecord| {
            change(record);
            record.outcome.clone_from(&outcome);
            let run = record.run_mut();
            (run.best, run.lower_bound, run.notes) = (Some(best), lower_bound, notes.clone());
            let state = if run.cancel_requested { RunState::Cancelled } else { RunState::Done };
            record::end(record, state);
        };
        self.advance(from, clock, store).await
    }

    /// Like [`compute`], and stops `clock` if the run is cancelled or moves on without this worker.
    async fn compute_for<T: Send + 'static>(
        &self,
        record: &RunRecord,
        clock: &Clock,
        work: impl FnOnce(&Control) -> T + Send + 'static,
    ) -> Result<T, JobError> {
        let (id, control) = (&record.run().id, clock.0.clone());
        let mut changes = self.runs.changes(id).await?;
        let follow = async {
            let mut now = Ok(Some(record.clone()));
            loop {
                let goes_on = |now: &RunRecord| now.state() == record.state() && !now.run().cancel_requested;
                if now.is_ok_and(|now| !now.as_ref().is_some_and(goes_on)) {
                    clock.0.stop();
                }
                let _ = tokio::time::timeout(LOOK_INTERVAL, changes.next()).await;
                now = self.runs.get(id).await;
            }
        };
        tokio::select! {
            biased;
            never = follow => never,
            result = compute(move || work(&control)) => result,
        }
    }
}

/// The time that a run has worked. Dropping it stops whatever computes under it, for nobody waits for that any more.
struct Clock(Control);

impl Clock {
    fn of(record: &RunRecord) -> Self {
        let now = Instant::now();
        Self(Control::since(now.checked_sub(record.elapsed()).unwrap_or(now)))
    }
}

impl Drop for Clock {
    fn drop(&mut self) {
        self.0.stop();
    }
}

/// Calls a stage's function on a thread of its own, so that it cannot hold up the renewal of its lease.
async fn compute<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, JobError> {
    /// As much as the main thread has, on which `timeweave solve` calls the same functions.
    const STACK_BYTES: usize = 8 << 20;
    let ((sender, receiver), span) = (tokio::sync::oneshot::channel(), tracing::Span::current());
    let run = move || _ = sender.send(span.in_scope(|| catch_unwind(AssertUnwindSafe(work))));
    let failed = |error: &dyn std::fmt::Display| JobError::Failed(error.to_string());
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run).map_err(|error| failed(&error))?;
    receiver.await.map_err(|error| failed(&error))?.map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        failed(&format!("{}; please report this as a bug", message.unwrap_or("it panicked")))
    })
}

/// The first of `items` that fit in a record.
fn fitting<T>(items: impl IntoIterator<Item = T>, bytes: impl Fn(&T) -> usize) -> Vec<T> {
    let mut total = 0;
    let fits = |item: &T| {
        total += bytes(item) + 4;
        total <= LIST_BYTES
    };
    items.into_iter().take_while(fits).collect()
}
