//! What a client can do, whatever it comes by. Each operation takes its caller, and decides what they may do.

mod backlog;
mod intake;
mod results;
mod runs;
pub(crate) mod stored;
mod unsolved;
mod watch;

use std::sync::Arc;
use std::time::Duration;

use backlog::Backlog;
pub use intake::Intake;
use prometheus_client::metrics::counter::Counter;
pub use stored::View;
pub use stored::{Decision, Ruled, Trial};
use timeweave_bus::{Bus, Roster};
use timeweave_farm::Runs;
use timeweave_store::Store;
use timeweave_wire::farm::RunRecord;
use timeweave_wire::time;
use timeweave_wire::v1::{ListWorkersResponse, Queue, Role, Run, RunState};
use unsolved::Unsolved;

use crate::{Caller, OperationError, Permission, Policy};

type Result<T> = std::result::Result<T, OperationError>;

const RUN_ID_DIGITS: usize = 16;
/// A run that has waited this long, with workers there, says that they are busy.
const NOTABLE_WAIT: Duration = Duration::from_secs(3);

/// The operations of a gateway. Clones share them.
#[derive(Clone)]
pub struct Operations {
    bus: Bus,
    runs: Runs,
    roster: Roster,
    store: Store,
    memory: Arc<stored::Memory>,
    events: Arc<stored::Events>,
    backlog: Arc<Backlog>,
    unsolved: Arc<Unsolved>,
    /// Whether whoever sends no token is the registrar.
    is_open: bool,
    max_upload_mb: usize,
    runs_started: Counter,
}

impl Operations {
    /// The operations on the farm that `bus` leads to, and on `store`.
    #[doc(hidden)]
    pub fn new(bus: &Bus, roster: &Roster, store: Store, policy: &Policy) -> Self {
        Self {
            bus: bus.clone(),
            runs: Runs::on(bus),
            roster: roster.clone(),
            store,
            memory: Arc::new(stored::Memory::new()),
            events: Arc::new(stored::Events::new(policy, bus.metrics())),
            backlog: Arc::new(Backlog::new(policy.max_runs.get())),
            unsolved: Arc::new(Unsolved::new(policy)),
            is_open: policy.is_open,
            max_upload_mb: policy.max_upload_mb,
            runs_started: bus.metrics().add("runs_started", "Runs that clients asked for"),
        }
    }

    /// A place to gather a term as it arrives, which holds it to the limit on its size.
    pub fn intake(&self) -> Intake {
        Intake::new(self.max_upload_mb)
    }

    /// The processes of the farm, and the length of each queue.
    pub async fn workers(&self, caller: &Caller) -> Result<ListWorkersResponse> {
        caller.need(Permission::Schedule)?;
        let mut queues = Vec::new();
        for stage in Role::STAGES {
            let backlog = self.bus.backlog(stage).await?;
            queues.push(Queue { role: stage.into(), waiting: backlog.waiting, taken: backlog.taken });
        }
        Ok(ListWorkersResponse { workers: self.roster.workers(), queues })
    }

    async fn record(&self, id: &str) -> Result<RunRecord> {
        self.runs.get(id).await?.ok_or_else(no_such_run)
    }

    fn describe(&self, record: &RunRecord) -> Run {
        let waiting_for = self.waiting_for(record).unwrap_or_default();
        Run { waiting_for, search_time: record.search_time, ..record.run().clone() }
    }

    fn waiting_for(&self, record: &RunRecord) -> Option<String> {
        let stage = record.state().stage()?;
        if let Some(why) = self.bus.hindrance() {
            return Some(why);
        }
        let mut needed = [stage].into_iter().chain((record.state() == RunState::Searching).then_some(Role::Assign));
        if let Some(role) = needed.find(|&role| self.roster.cores(role) == 0) {
            return Some(format!("no {role} worker is running; start one with `timeweave serve {role} --nats URL`"));
        }
        let waited = time::since(record.run().create_time).saturating_sub(record.elapsed());
        let is_queued = record.search_time.is_none() && self.roster.tasks(&record.run().id).is_empty();
        (is_queued && waited > NOTABLE_WAIT).then(|| format!("every {stage} worker is busy with other runs"))
    }
}

/// How many items a page of a list has, where the caller asks for so many.
fn page_size(asked: u32) -> u32 {
    if asked == 0 { 100 } else { asked.min(1000) }
}

/// A run without its lists, so that a page of runs fits in one message.
fn brief(mut run: Run) -> Run {
    run.failure.iter_mut().for_each(|failure| failure.faults.clear());
    Run { searches: Vec::new(), notes: Vec::new(), ..run }
}

fn no_such_run() -> OperationError {
    OperationError::NotFound("there is no run with that id; it may have been cleaned up".into())
}
