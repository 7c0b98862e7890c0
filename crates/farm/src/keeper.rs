//! What no job does: noticing work that was lost, and ending runs that are overdue.
//!
//! Every `assign` process is a keeper. They need no leader, for all that they do may be done twice.

use std::collections::{HashMap, HashSet};
use std::time::{Duration, Instant};

use timeweave_bus::{Bus, BusError, Roster};
use timeweave_wire::farm::{Job, RunRecord};
use timeweave_wire::time;
use timeweave_wire::v1::{Role, RunOptions, RunState};
use tokio::sync::Notify;
use tracing::{Instrument, debug, error_span, info, warn};

use crate::{Runs, record};

const ROUND: Duration = Duration::from_secs(1);
/// With less time left than this, a new search would not catch up with the others.
const WORTH_JOINING: Duration = Duration::from_secs(5);

struct Keeper {
    bus: Bus,
    runs: Runs,
    roster: Roster,
    /// The runs that need no more looking at.
    ended: HashSet<String>,
    /// The owed jobs that no worker holds, by key, and since when.
    unheld: HashMap<String, Instant>,
}

/// `ended` is told when a run has.
pub(crate) async fn keep(bus: Bus, roster: Roster, ended: &Notify) {
    let mut keeper = Keeper { runs: Runs::on(&bus), bus, roster, ended: HashSet::new(), unheld: HashMap::new() };
    loop {
        tokio::time::sleep(ROUND).await;
        if let Err(error) = keeper.round(ended).await {
            debug!("cannot look after the runs: {error}");
            keeper.unheld.clear();
        }
    }
}

impl Keeper {
    async fn round(&mut self, news: &Notify) -> Result<(), BusError> {
        self.bus.transport().health()?;
        let (ended, open) = self.runs.ids().await?.into_iter().partition::<Vec<_>, _>(|id| self.ended.contains(id));
        self.ended = ended.into_iter().collect();
        let before = std::mem::take(&mut self.unheld);
        for record in self.runs.get_all(open).await? {
            let id = &record.run().id;
            if record.state().has_ended() {
                self.ended.insert(id.clone());
                news.notify_one();
            } else {
                self.look_after(&record, &before).instrument(error_span!("keeper", run = %id)).await?;
            }
        }
        Ok(())
    }

    async fn look_after(&mut self, record: &RunRecord, before: &HashMap<String, Instant>) -> Result<(), BusError> {
        let (id, lease) = (&record.run().id, self.bus.transport().lease());
        let tasks = self.roster.tasks(id);
        if self.is_overdue(record, !tasks.is_empty()).await? {
            warn!("concluding without the searches that have not reported");
            if let Some(record) = self.runs.update(id, record::conclude).await? {
                self.runs.dispatch(&record).await?;
            }
            return Ok(());
        }
        if record.run().cancel_requested && record.state() == RunState::Preprocessing && tasks.is_empty() {
            return self.runs.cancel(id, false).await.map(drop);
        }
        self.use_new_cores(record).await?;
        let mut lost = Vec::new();
        // A search that has ended is held by whoever checks its last timetable.
        for job in record::owed(record).into_iter().filter(|job| tasks.iter().all(|task| task.search != job.search)) {
            let since = before.get(&job.key()).copied().unwrap_or_else(Instant::now);
            self.unheld.insert(job.key(), since);
            if since.elapsed() > 2 * lease {
                lost.push(job);
            }
        }
        self.send_again(&lost).await
    }

    /// Whether the searches should have ended a while ago, and there is nothing of theirs left to check.
    async fn is_overdue(&self, record: &RunRecord, held: bool) -> Result<bool, BusError> {
        let grace = self.bus.transport().lease() / if held { 1 } else { 3 };
        let out_of_time = record.options().time_limit().is_some_and(|limit| record.elapsed() > limit + grace);
        let late = (out_of_time && record.best.is_some()) || time::since(record.stop_time) > grace;
        Ok(record.state() == RunState::Searching && late && self.bus.backlog(Role::Assign).await?.waiting == 0)
    }

    /// Gives a run that follows the cores on offer a search for each core that has joined since it began.
    async fn use_new_cores(&self, record: &RunRecord) -> Result<(), BusError> {
        let (options, had) = (record.options(), record.run().searches.len() as u32);
        let cores = self.roster.cores(Role::Search).min(RunOptions::MOST_SEARCHES);
        let has_time = |limit: Duration| record.search_time.is_none() || record.elapsed() + WORTH_JOINING < limit;
        let is_open = |record: &RunRecord| record.state() == RunState::Searching && record.stop_time.is_none();
        if !(options.searches == 0 && cores > had && options.time_limit().is_some_and(has_time) && is_open(record)) {
            return Ok(());
        }
        let widen = |record: &mut RunRecord| {
            if is_open(record) {
                record::widen(record, cores);
            }
        };
        if let Some(record) = self.runs.update(&record.run().id, widen).await? {
            info!(searches = cores, "more cores have joined");
            for job in record::owed(&record).iter().filter(|job| job.search >= had) {
                self.bus.send(job).await?;
            }
        }
        Ok(())
    }

    /// The queue redelivers a dead worker's job by itself. This is for a job that is in no queue: its sender died
    /// before sending it, or NATS lost power.
    async fn send_again(&mut self, lost: &[Job]) -> Result<(), BusError> {
        let Some(stage) = lost.first().map(Job::role) else { return Ok(()) };
        if self.bus.backlog(stage).await?.waiting == 0 && self.bus.backlog(Role::Assign).await?.waiting == 0 {
            for job in lost {
                warn!(%stage, "sending a lost job again");
                self.bus.send_again(job).await?;
                self.unheld.remove(&job.key());
            }
        } else {
            // They may be among those that wait, or about to be taken.
            lost.iter().for_each(|job| _ = self.unheld.remove(&job.key()));
        }
        Ok(())
    }
}
