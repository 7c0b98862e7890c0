//! What a client can do, whatever it comes by.

mod intake;
mod results;
mod watch;

use std::cmp::Reverse;
use std::time::Duration;

pub use intake::Intake;
use prometheus_client::metrics::counter::Counter;
use timeweave_bus::{Bus, Roster, digest, random_hex};
use timeweave_farm::{Runs, Upload};
use timeweave_wire::farm::RunRecord;
use timeweave_wire::time;
use timeweave_wire::v1::{ListRunsResponse, ListWorkersResponse, Queue, Role, Run, RunOptions, RunState};
use tracing::info;

use crate::{OperationError, Settings};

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
    max_upload_mb: usize,
    runs_started: Counter,
}

impl Operations {
    /// The operations on the farm that `bus` leads to.
    pub fn new(bus: &Bus, roster: &Roster, settings: &Settings) -> Self {
        Self {
            bus: bus.clone(),
            runs: Runs::on(bus),
            roster: roster.clone(),
            max_upload_mb: settings.max_upload_mb,
            runs_started: bus.metrics().add("runs_started", "Runs that clients asked for"),
        }
    }

    /// A place to gather a term as it arrives, which holds it to the limit on its size.
    pub fn intake(&self) -> Intake {
        Intake::new(self.max_upload_mb)
    }

    /// Stores a term, and gives the id by which runs name it.
    pub async fn submit(&self, upload: Upload) -> Result<String> {
        if upload.files.is_empty() {
            return Err(OperationError::Invalid("the term has no files; send at least one".into()));
        }
        Ok(self.bus.put(upload).await?)
    }

    /// Starts a run, or finds the one that the same `request_id` started, if that is not empty.
    pub async fn start(&self, term_id: &str, options: RunOptions, request_id: &str) -> Result<Run> {
        timeweave_farm::validate(&options).map_err(OperationError::Invalid)?;
        if !self.bus.has(term_id).await? {
            return Err(OperationError::NotFound("there is no term with that id; submit the term again".into()));
        }
        let id = if request_id.is_empty() { random_hex(RUN_ID_DIGITS) } else { digest(request_id.as_bytes()) };
        let record = self.runs.start(&id[..RUN_ID_DIGITS], term_id, options.clone()).await?;
        if (record.run().term_id.as_str(), record.options()) != (term_id, options) {
            return Err(OperationError::Invalid("that request id started a different run; choose a new one".into()));
        }
        self.runs_started.inc();
        info!(run = %record.run().id, "started a run");
        Ok(self.view(&record))
    }

    /// Where a run stands.
    pub async fn run(&self, id: &str) -> Result<Run> {
        Ok(self.view(&self.record(id).await?))
    }

    /// Asks a run to stop and keep its best.
    pub async fn cancel(&self, id: &str) -> Result<Run> {
        let record = self.runs.cancel(id, !self.roster.tasks(id).is_empty()).await?.ok_or_else(no_such_run)?;
        info!(run = %id, "asked a run to stop");
        Ok(self.view(&record))
    }

    /// Up to `count` runs, the newest first, from those that are older than `page_token` says.
    pub async fn list(&self, count: usize, page_token: &str) -> Result<ListRunsResponse> {
        let position = |run: &Run| {
            let created = run.create_time.unwrap_or_default();
            format!("{:012}{:09}{}", created.seconds, created.nanos, run.id)
        };
        let records = self.runs.get_all(self.runs.ids().await?).await?;
        let older = records.iter().filter(|record| page_token.is_empty() || *position(record.run()) < *page_token);
        let mut runs: Vec<Run> = older.map(|record| brief(self.view(record))).collect();
        runs.sort_by_cached_key(|run| Reverse(position(run)));
        let has_more = runs.len() > count;
        runs.truncate(count);
        Ok(ListRunsResponse {
            next_page_token: runs.last().filter(|_| has_more).map(position).unwrap_or_default(),
            runs,
        })
    }

    /// The processes of the farm, and the length of each queue.
    pub async fn workers(&self) -> Result<ListWorkersResponse> {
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

    fn view(&self, record: &RunRecord) -> Run {
        Run { waiting_for: self.waiting_for(record).unwrap_or_default(), ..record.run().clone() }
    }

    fn waiting_for(&self, record: &RunRecord) -> Option<String> {
        let stage = record.state().stage()?;
        if let Err(error) = self.bus.transport().health() {
            return Some(error.to_string());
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

/// A run without its lists, so that a page of runs fits in one message.
fn brief(mut run: Run) -> Run {
    run.failure.iter_mut().for_each(|failure| failure.faults.clear());
    Run { searches: Vec::new(), notes: Vec::new(), ..run }
}

fn no_such_run() -> OperationError {
    OperationError::NotFound("there is no run with that id; it may have been cleaned up".into())
}
