//! The loop in which every stage takes its jobs.
//!
//! A job is finished only after its handler has stored the result, so it is done at least once. A worker renews its
//! lease on a job for as long as it works. When the worker dies the lease runs out, and another gets the job.

use std::collections::HashSet;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::{Duration, Instant};

use async_trait::async_trait;
use futures_util::FutureExt;
use prost::Message;
use timeweave_wire::farm::Job;
use timeweave_wire::v1::Role;
use tokio::task::JoinSet;
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;
use tracing::{Instrument, debug, error, error_span, warn};

use crate::{Bus, BusError, Delivery, Presence};

/// A job that has failed, or lost its worker, this often ends its run.
const MOST_ATTEMPTS: u32 = 5;
const RETRY_PAUSE: Duration = Duration::from_millis(500);
/// How long an idle worker's request for a job stands. It is never withdrawn, lest a job be sent to nobody.
const IDLE_WAIT: Duration = Duration::from_secs(1);
/// How often a worker with no free core looks for jobs that no idle worker took.
const BUSY_PAUSE: Duration = Duration::from_millis(300);
/// How long a handler has to save its work when the process is told to leave.
const LEAVING_GRACE: Duration = Duration::from_secs(3);

/// The work of one stage.
#[async_trait]
pub trait Handler: Send + Sync + 'static {
    /// Does a job and stores its result. Doing it again must change nothing.
    async fn handle(&self, job: &Job, leaving: &CancellationToken) -> Result<(), JobError>;
    /// Records that a job will not be tried again.
    async fn give_up(&self, job: &Job, reason: &str) -> Result<(), BusError>;
}

/// Why a job is not done.
#[derive(Debug, thiserror::Error)]
pub enum JobError {
    /// Through no fault of the job's, so this attempt does not count.
    #[error("{0}")]
    Interrupted(String),
    /// This attempt counts.
    #[error("{0}")]
    Failed(String),
}

impl From<BusError> for JobError {
    fn from(error: BusError) -> Self {
        match error {
            BusError::Unavailable(_) => Self::Interrupted(error.to_string()),
            _ => Self::Failed(error.to_string()),
        }
    }
}

/// How many jobs of a stage a process holds at once.
#[derive(Clone, Copy, Debug)]
pub struct Capacity {
    /// It asks for this many.
    pub cores: usize,
    /// It takes up to this many when nobody else does, and they share the cores.
    pub places: usize,
}

/// Takes and does one stage's jobs until `leaving`, and then hands back those that are not done.
pub async fn work(
    bus: Bus,
    presence: Arc<Presence>,
    stage: Role,
    capacity: Capacity,
    handler: Arc<dyn Handler>,
    leaving: CancellationToken,
) {
    let worker = Arc::new(Worker { bus, presence, stage, handler, leaving });
    let (mut held, mut declined) = (JoinSet::new(), HashSet::new());
    let mut in_a_row = false;
    while !worker.leaving.is_cancelled() {
        while held.try_join_next().is_some() {}
        let busy = held.len() >= capacity.cores;
        if held.len() >= capacity.places || (busy && !in_a_row) {
            tokio::select! {
                _ = held.join_next() => continue,
                () = worker.leaving.cancelled() => continue,
                () = sleep(BUSY_PAUSE), if held.len() < capacity.places => declined.clear(),
            }
        }
        in_a_row = false;
        let Some((job, delivery)) = worker.take(if busy { Duration::ZERO } else { IDLE_WAIT }).await else { continue };
        let span =
            error_span!("job", run = %job.run_id, %stage, search = (stage == Role::Search).then_some(job.search));
        if worker.presence.holds(&job) {
            delivery.receipt.finish().await;
            worker.count("duplicate");
            in_a_row = busy;
        } else if worker.leaving.is_cancelled()
            // A run's searches may not hold more places than are left, so there is room for the next run.
            || (busy && stage == Role::Search && worker.presence.share(&job) >= capacity.places - held.len())
        {
            let _ = worker.hand_back(&job, &delivery).instrument(span).await;
            // Once a declined job comes round again, the whole queue has been seen.
            in_a_row = declined.insert(job.key());
        } else {
            worker.presence.take_up(&job);
            held.spawn(worker.clone().hold(job, delivery).instrument(span));
            in_a_row = busy;
        }
    }
    while held.join_next().await.is_some() {}
}

struct Worker {
    bus: Bus,
    presence: Arc<Presence>,
    stage: Role,
    handler: Arc<dyn Handler>,
    leaving: CancellationToken,
}

impl Worker {
    async fn take(&self, wait: Duration) -> Option<(Job, Delivery)> {
        let delivery = match self.bus.transport.take(self.stage, wait).await {
            Ok(delivery) => delivery?,
            Err(error) => {
                debug!(stage = %self.stage, "cannot take a job: {error}");
                sleep(crate::RETRY_PAUSE).await;
                return None;
            }
        };
        match Job::decode(delivery.job.clone()) {
            Ok(job) if job.role() == self.stage => Some((job, delivery)),
            _ => {
                warn!(stage = %self.stage, "dropped a message that is not a job of this stage");
                delivery.receipt.finish().await;
                self.count("unreadable");
                None
            }
        }
    }

    async fn hold(self: Arc<Self>, job: Job, delivery: Delivery) {
        let (started, label) = (Instant::now(), [("stage", self.stage.name())]);
        self.bus.metrics.jobs_held.get_or_create(&label).inc();
        let result = tokio::select! {
            result = self.attempt(&job, delivery.attempt) => result,
            never = self.renew(&delivery) => never,
            () = async { self.leaving.cancelled().await; sleep(LEAVING_GRACE).await } => {
                Err(JobError::Interrupted("this worker is leaving".into()))
            }
        };
        self.presence.put_down(&job);
        self.bus.metrics.jobs_held.get_or_create(&label).dec();
        self.bus.metrics.job_seconds.get_or_create(&label).observe(started.elapsed().as_secs_f64());
        match result {
            Ok(()) => {
                delivery.receipt.finish().await;
                self.count("done");
            }
            Err(JobError::Interrupted(reason)) => {
                warn!("handing the job back: {reason}");
                // A full queue takes no copy, and each lease that ran out meanwhile would count as an attempt.
                while self.hand_back(&job, &delivery).await.is_err_and(|error| error.is_full()) {
                    delivery.receipt.renew().await;
                    if self.leaving.run_until_cancelled(sleep(self.bus.transport.lease() / 4)).await.is_none() {
                        break;
                    }
                }
            }
            Err(JobError::Failed(reason)) if delivery.attempt < MOST_ATTEMPTS => {
                warn!(attempt = delivery.attempt, "the job failed: {reason}");
                delivery.receipt.retry(RETRY_PAUSE).await;
                self.count("failed");
            }
            Err(JobError::Failed(reason)) => {
                let (stage, host) = (self.stage, self.presence.host());
                let reason =
                    format!("the {stage} stage failed {MOST_ATTEMPTS} times: {reason} (last tried on `{host}`)");
                error!("{reason}");
                if self.handler.give_up(&job, &reason).await.is_ok() {
                    delivery.receipt.finish().await;
                }
                self.count("given_up");
            }
        }
    }

    async fn attempt(&self, job: &Job, attempt: u32) -> Result<(), JobError> {
        if attempt > MOST_ATTEMPTS {
            let reason = "its workers kept disappearing; see whether they run out of memory or lose the network";
            return Err(JobError::Failed(reason.into()));
        }
        let result = AssertUnwindSafe(self.handler.handle(job, &self.leaving)).catch_unwind().await;
        result.unwrap_or_else(|_| Err(JobError::Failed("it panicked; the worker's log says where".into())))
    }

    async fn renew<T>(&self, delivery: &Delivery) -> T {
        loop {
            sleep(self.bus.transport.lease() / 4).await;
            delivery.receipt.renew().await;
        }
    }

    /// Puts a copy at the back of the queue, so that the attempt does not count and other runs' jobs come first.
    async fn hand_back(&self, job: &Job, delivery: &Delivery) -> Result<(), BusError> {
        self.bus.transport.send(self.stage, None, job.encode_to_vec().into()).await?;
        delivery.receipt.finish().await;
        self.count("handed_back");
        Ok(())
    }

    fn count(&self, end: &'static str) {
        self.bus.metrics.jobs.get_or_create(&[("stage", self.stage.name()), ("end", end)]).inc();
    }
}

#[cfg(test)]
mod tests;
