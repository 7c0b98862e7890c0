//! Removing what is no longer needed, and making room when the bus runs short of it.
//!
//! Every `assign` process does this. It only removes, so it works on a full bus.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use timeweave_bus::{Bus, BusError};
use timeweave_wire::farm::RunRecord;
use timeweave_wire::time;
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};
use tracing::{debug, info, warn};

use crate::{Runs, record};

const LOOK_INTERVAL: Duration = Duration::from_secs(2);
const MOST_BETWEEN_SWEEPS: Duration = Duration::from_secs(30);
/// Sweeping takes no more than one part in this many of the time, however many runs there are.
const REST: u32 = 5;
/// How many leases somebody has to start a run on what they have stored, or to fetch what a run has made.
const GRACE_LEASES: u32 = 5;

/// How long things are kept.
#[derive(Clone, Copy, Debug)]
pub struct Retention {
    /// A run, after it has ended.
    pub runs: Duration,
    /// An artifact that no run needs, such as a term that was submitted and not solved.
    pub artifacts: Duration,
}

struct Cleaner {
    bus: Bus,
    runs: Runs,
    retention: Retention,
    grace: Duration,
}

/// `ended` says that a run has.
pub(crate) async fn clean(bus: Bus, retention: Retention, ended: &Notify) {
    let grace = (GRACE_LEASES * bus.transport().lease()).min(retention.artifacts);
    let cleaner = Cleaner { runs: Runs::on(&bus), bus, retention, grace };
    let between_sweeps = (retention.runs.min(retention.artifacts) / 2).min(MOST_BETWEEN_SWEEPS);
    let mut swept = Instant::now();
    loop {
        let has_ended = timeout(LOOK_INTERVAL.min(between_sweeps), ended.notified()).await.is_ok();
        let Ok(space) = cleaner.bus.space().await else { continue };
        if has_ended || space.is_tight || swept.elapsed() >= between_sweeps {
            swept = Instant::now();
            let result = cleaner.sweep(retention.artifacts).await.and(cleaner.make_room().await);
            cleaner.bus.note_work("cleaning up", result.is_ok());
            result.unwrap_or_else(|error| warn!("cannot clean up: {error}"));
            sleep((swept.elapsed() * REST).min(MOST_BETWEEN_SWEEPS)).await;
        }
    }
}

/// Whether the store has what the run made, so that nothing is lost with it.
fn is_kept_elsewhere(record: &RunRecord) -> bool {
    !record.run().draft.is_empty()
}

impl Cleaner {
    /// `unused` is how old an artifact must be that a run may yet come to need.
    async fn sweep(&self, unused: Duration) -> Result<(), BusError> {
        // Listed before the records are read, so that none is taken for unwanted which a run has named meanwhile.
        let stored = self.bus.stored().await?;
        let (mut wanted, mut open, mut ended) = (HashSet::new(), HashSet::new(), HashSet::new());
        for record in self.runs.get_all(self.runs.ids().await?).await? {
            let (id, has_ended) = (&record.run().id, record.state().has_ended());
            let Retention { runs, artifacts } = self.retention;
            let kept_for = if is_kept_elsewhere(&record) { runs.min(artifacts) } else { runs };
            if has_ended && time::since(record.run().end_time) > kept_for {
                self.runs.remove(id).await?;
                info!(run = %id, "removed an old run");
            } else {
                wanted.extend(record::artifacts(&record).cloned());
            }
            (if has_ended { &mut ended } else { &mut open }).insert(id.clone());
        }
        let mut chunks = 0;
        for artifact in stored.iter().filter(|artifact| !wanted.contains(artifact.hash())) {
            let age = match artifact.owner() {
                Some(run) if ended.contains(run) => Duration::ZERO,
                Some(run) if !open.contains(run) => self.grace,
                _ => unused,
            };
            chunks += self.bus.discard(artifact, age).await?;
        }
        debug!(chunks, "removed old artifacts");
        Ok(())
    }

    /// Removes runs before their time: first those that have left a draft, then the oldest. Terms that wait for a run go
    /// only if the bus is full even then.
    async fn make_room(&self) -> Result<(), BusError> {
        let is_tight = async || Ok::<_, BusError>(self.bus.transport().space().await?.is_tight);
        if !is_tight().await? {
            return Ok(());
        }
        let mut records = self.runs.get_all(self.runs.ids().await?).await?;
        let age = |record: &RunRecord| time::since(record.run().end_time);
        records.retain(|record| record.state().has_ended() && (is_kept_elsewhere(record) || age(record) >= self.grace));
        records.sort_by_cached_key(|record| (is_kept_elsewhere(record), age(record)));
        // More at each step, so that thousands take few sweeps.
        let mut count = 1;
        while !records.is_empty() {
            let doomed = records.split_off(records.len().saturating_sub(count));
            self.runs.remove_whole(&doomed.iter().map(|record| &*record.run().id).collect(), self.grace).await?;
            doomed.iter().for_each(|record| info!(run = %record.run().id, "removed a run early, to make room"));
            if !is_tight().await? {
                return Ok(());
            }
            count *= 2;
        }
        if self.bus.transport().space().await?.no_runs.is_some() {
            self.sweep(self.grace).await?;
        }
        Ok(())
    }
}
