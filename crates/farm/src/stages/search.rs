//! One search. It runs on a thread of its own, while this task saves its best, reports, and listens for a stop.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::StreamExt;
use futures_util::stream::BoxStream;
use timeweave_bus::JobError;
use timeweave_engine::{Candidate, Control, Found, Observer, Progress, Turn};
use timeweave_model::Timetable;
use timeweave_wire::farm::{self, Changed, Job, RunRecord};
use timeweave_wire::time;
use timeweave_wire::v1::{Role, RunState, Score, Search};
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;
use tracing::{info, warn};

use super::team::FarmTeam;
use super::{Clock, LOOK_INTERVAL, Planned, Shaped, Stages, compute};
use crate::{options, runs};

const REPORT_INTERVAL: Duration = Duration::from_millis(400);
/// A search saves its best when it first is feasible, and then this often: the later in a long run, the less often.
const SAVE_INTERVALS: (Duration, Duration) = (Duration::from_secs(2), Duration::from_secs(10));
/// What a search gets when the run's time is up and it has no timetable at all.
const LAST_CHANCE: Duration = Duration::from_secs(1);

/// The task's side of a search.
struct Running<'a> {
    stages: &'a Stages,
    record: &'a RunRecord,
    index: u32,
    progress: watch::Receiver<Progress>,
    /// The last that was heard of the run.
    heard: watch::Sender<Changed>,
}

impl Stages {
    pub(super) async fn search(&self, id: &str, index: u32, leaving: &CancellationToken) -> Result<(), JobError> {
        let changes = self.runs.changes(id).await?;
        let begin = |record: &mut RunRecord| {
            if record.state() == RunState::Searching {
                record.search_time.get_or_insert_with(time::now);
            }
        };
        let Some(record) = self.runs.update(id, begin).await?.filter(|record| is_owed(record, index)) else {
            return Ok(());
        };
        let (progress, watched) = watch::channel(Progress::default());
        let heard = watch::Sender::new(runs::changed(&record));
        let running = Running { stages: self, record: &record, index, progress: watched, heard };
        let (clock, planned) = (Clock::of(&record), self.bus.shared::<Planned>(&record.plan).await?);
        let (is_timed, searching_time) = (planned.request.iterations.is_none(), planned.plan.plan.searching_time);
        let is_late = is_timed && clock.0.elapsed() >= searching_time;
        if record.best.is_some() && (is_late || record.stop_time.is_some()) {
            return running.hand_in(None, true, String::new()).await;
        }

        // A search that counts iterations starts over, so that the run repeats whatever befalls its workers.
        let start = match record.best.as_ref().filter(|_| is_timed) {
            Some(best) => Some(self.bus.get::<Candidate>(&best.artifact).await?.timetable),
            None => None,
        };
        info!("{}", if start.is_some() { "resuming from the run's best timetable" } else { "searching" });
        let elapsed = if is_late { searching_time.saturating_sub(LAST_CHANCE) } else { clock.0.elapsed() };
        let (copies, copied) = watch::channel(None);
        let mut relay = Relay::new(clock.0.clone(), progress, copies);
        let team = FarmTeam::new(&self.bus, id, &planned.request, index, clock.0.clone());
        // A run that asked for one search never gains another.
        let mut team = team.filter(|_| record.options().searches != 1);
        let search = compute(move || {
            let (Planned { plan, request }, control) = (&*planned, relay.control.clone());
            let turn = Turn { index, elapsed, resume: start.as_ref(), team: team.as_mut().map(|team| team as _) };
            let found = timeweave_engine::internal::search(plan.into(), request, turn, &mut relay);
            if control.is_stopped() || !team.is_some_and(|team| team.is_cut_off) {
                return found;
            }
            warn!("another search of the team is out of reach; running the whole team here, so that the run repeats");
            timeweave_engine::internal::search_with_own_team(plan.into(), request, index, &control, &mut relay)
        });
        let Found { timetable, record: history } = tokio::select! {
            biased;
            never = running.follow(changes, &clock.0, leaving) => never,
            found = search => found?,
            never = running.save(copied) => never,
            never = running.report() => never,
        };

        if clock.0.is_stopped() && !running.heard.borrow().stop {
            running.hand_in(running.if_it_could_win(timetable).await?, false, String::new()).await?;
            return Err(JobError::Interrupted("this worker is leaving".into()));
        }
        info!(iterations = history.iterations, "the search has ended");
        let timetable = if is_timed { running.if_it_could_win(timetable).await? } else { Some(timetable) };
        running.hand_in(timetable, true, self.bus.put(history).await?).await
    }
}

fn is_owed(record: &RunRecord, index: u32) -> bool {
    let search = record.run().searches.get(index as usize);
    record.state() == RunState::Searching && search.is_some_and(|search| !search.finished)
}

impl Running<'_> {
    async fn follow<T>(
        &self,
        mut changes: BoxStream<'_, Changed>,
        control: &Control,
        leaving: &CancellationToken,
    ) -> T {
        let look = async || {
            tokio::time::sleep(LOOK_INTERVAL).await;
            let record = self.stages.runs.get(&self.record.run().id).await.ok()?;
            let owed = record.filter(|record| is_owed(record, self.index));
            Some(owed.map_or(Changed { stop: true, best: None }, |record| runs::changed(&record)))
        };
        while !self.heard.borrow().stop && !leaving.is_cancelled() {
            let changed = tokio::select! {
                Some(changed) = changes.next() => Some(changed),
                changed = look() => changed,
                () = leaving.cancelled() => None,
            };
            if let Some(changed) = changed {
                self.heard.send_replace(changed);
            }
        }
        control.stop();
        std::future::pending().await
    }

    async fn save<T>(&self, mut copies: watch::Receiver<Option<Timetable>>) -> T {
        while copies.changed().await.is_ok() {
            let Some(timetable) = copies.borrow_and_update().clone() else { continue };
            let saved = async { self.hand_in(self.if_it_could_win(timetable).await?, false, String::new()).await };
            if let Err(error) = saved.await {
                warn!("cannot save the best timetable, and will try again: {error}");
                tokio::time::sleep(SAVE_INTERVALS.0).await;
                copies.mark_changed();
            }
        }
        std::future::pending().await
    }

    async fn report<T>(&self) -> T {
        loop {
            self.stages.runs.report(&self.record.run().id, &self.standing()).await;
            tokio::time::sleep(REPORT_INTERVAL).await;
        }
    }

    fn standing(&self) -> Search {
        let Progress { iterations, unplaced, cost, conflicts, .. } = *self.progress.borrow();
        let best = (iterations > 0).then_some(Score { unplaced, cost, ..Score::default() });
        let worker_id = self.stages.presence.id().to_owned();
        Search { index: self.index, finished: false, worker_id, iterations, conflicts, best }
    }

    /// Each search does the checking that shows most of its timetables to be no use, so `assign` sees few of them.
    async fn if_it_could_win(&self, timetable: Timetable) -> Result<Option<Timetable>, JobError> {
        if self.heard.borrow().best.is_none() {
            return Ok(Some(timetable));
        }
        let (shaped, copy): (Arc<Shaped>, _) = (self.stages.bus.shared(&self.record.reading).await?, timetable.clone());
        let score = compute(move || Candidate::of(&shaped.term, copy, 0).map(|it| options::score(it.rank))).await?;
        let loses = score.is_ok_and(|score| !score.beats(self.heard.borrow().best));
        Ok((!loses).then_some(timetable))
    }

    async fn hand_in(&self, timetable: Option<Timetable>, last: bool, record: String) -> Result<(), JobError> {
        let artifact = match timetable {
            Some(timetable) => self.stages.bus.put(timetable).await?,
            None if last => String::new(),
            None => return Ok(()),
        };
        let candidate = Some(farm::Candidate { artifact, last, search: Some(self.standing()), record });
        let job = Job { search: self.index, candidate, ..Job::new(&self.record.run().id, Role::Assign) };
        // A search that is run again because this was lost ends with the same message, which must not be dropped.
        Ok(self.stages.bus.send_again(&job).await?)
    }
}

/// The thread's side of a search.
struct Relay {
    control: Control,
    progress: watch::Sender<Progress>,
    copies: watch::Sender<Option<Timetable>>,
    /// Where the search stood at the last copy.
    copied: Option<Progress>,
    next_copy: Instant,
}

impl Relay {
    fn new(control: Control, progress: watch::Sender<Progress>, copies: watch::Sender<Option<Timetable>>) -> Self {
        Self { control, progress, copies, copied: None, next_copy: Instant::now() + SAVE_INTERVALS.0 }
    }
}

impl Observer for Relay {
    fn observe(&mut self, progress: &Progress, best: &dyn Fn() -> Timetable) -> ControlFlow<()> {
        self.progress.send_replace(*progress);
        let is_new = self.copied.is_none_or(|old| (old.unplaced, old.cost) != (progress.unplaced, progress.cost));
        let is_first_feasible = progress.feasible && self.copied.is_none_or(|old| !old.feasible);
        if is_first_feasible || (is_new && Instant::now() >= self.next_copy) {
            self.copies.send_replace(Some(best()));
            self.copied = Some(*progress);
            self.next_copy = Instant::now() + (self.control.elapsed() / 50).clamp(SAVE_INTERVALS.0, SAVE_INTERVALS.1);
        }
        if self.control.is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
