//! Checking what the searches hand in, keeping the best, and concluding the run.

use futures_util::{StreamExt, TryStreamExt, stream};
use timeweave_bus::{BusError, JobError};
use timeweave_engine::{Candidate, Searched};
use timeweave_model::{SearchRecord, Timetable};
use timeweave_wire::farm::{self, Kept, RunRecord};
use timeweave_wire::v1::{RunState, Search};
use tracing::{info, warn};

use super::{Clock, Planned, Shaped, Stages, compute};
use crate::upload::shorten;
use crate::{options, record};

/// A record names this many rejected artifacts, and counts no more.
const MOST_REJECTED: usize = 100;

/// What becomes of a candidate.
enum Verdict {
    Kept(Kept),
    /// It is sound, but no better than what the run has.
    Passed,
    Rejected(String),
}

impl Stages {
    pub(super) async fn judge(&self, record: &RunRecord, index: u32, handed: &farm::Candidate) -> Result<(), JobError> {
        let verdict =
            if handed.artifact.is_empty() { Verdict::Passed } else { self.check(record, index, handed).await? };
        match &verdict {
            Verdict::Kept(kept) => info!(search = index, cost = kept.score.map(|it| it.cost), "kept a timetable"),
            Verdict::Passed => {}
            Verdict::Rejected(reason) => {
                warn!(search = index, "rejected a timetable: {reason}");
                self.rejected.inc();
            }
        }
        let search = Search { index, ..handed.search.clone().unwrap_or_default() };
        let note = |record: &mut RunRecord| {
            match &verdict {
                _ if record.state() != RunState::Searching => return,
                Verdict::Kept(kept) => keep(record, kept, handed.last),
                Verdict::Passed => {}
                Verdict::Rejected(_) => reject(record, shorten(handed.artifact.clone())),
            }
            if handed.last {
                record::finish_search(record, &search, Some(handed.record.as_str()).filter(|it| !it.is_empty()));
            }
        };
        match self.runs.update(&record.run().id, note).await? {
            Some(record) if record.state() == RunState::Concluding => Ok(self.runs.dispatch(&record).await?),
            _ => Ok(()),
        }
    }

    async fn check(&self, record: &RunRecord, index: u32, handed: &farm::Candidate) -> Result<Verdict, JobError> {
        let timetable = match self.bus.get::<Timetable>(&handed.artifact).await {
            Err(error @ (BusError::Unavailable(_) | BusError::OtherRelease(_))) => return Err(error.into()),
            Err(error) => return Ok(Verdict::Rejected(error.to_string())),
            Ok(timetable) => timetable,
        };
        let shaped = self.bus.shared::<Shaped>(&record.reading).await?;
        let seed = shaped.request.seed_of(index);
        // A timetable that makes the checker panic is as wrong as any, and must not fail the run.
        let candidate = match compute(move || Candidate::of(&shaped.term, timetable, seed)).await {
            Ok(Ok(candidate)) => candidate,
            Ok(Err(rejected)) => return Ok(Verdict::Rejected(rejected.to_string())),
            Err(error) => return Ok(Verdict::Rejected(error.to_string())),
        };
        let score = Some(options::score(candidate.rank));
        // What is kept only improves, so one that loses to this copy of the record is not worth storing.
        let (mut trial, kept) = (record.clone(), Kept { artifact: String::new(), score, seed });
        record::offer(&mut trial, &kept, handed.last);
        if trial == *record {
            return Ok(Verdict::Passed);
        }
        Ok(Verdict::Kept(Kept { artifact: self.bus.put(candidate).await?, ..kept }))
    }

    pub(super) async fn conclude(&self, record: &RunRecord) -> Result<(), JobError> {
        let clock = Clock::of(record);
        let repeats = record.options().time_limit().is_none() && record.stop_time.is_none();
        let winner = record.best_last.as_ref().filter(|_| repeats).or(record.best.as_ref());
        let winner = winner.ok_or_else(|| JobError::Failed("the run has no timetable to conclude with".into()))?;
        let (shaped, planned, candidate, records) = tokio::try_join!(
            self.bus.shared::<Shaped>(&record.reading),
            self.bus.shared::<Planned>(&record.plan),
            self.bus.get::<Candidate>(&winner.artifact),
            self.search_records(record),
        )?;
        let searched = Searched { winner: candidate, records, first_feasible_seconds: record.first_feasible_seconds };
        let outcome = self.compute_for(record, &clock, move |control| {
            let mut outcome = timeweave_engine::internal::conclude(
                &shaped.term,
                &planned.plan.plan,
                &planned.request,
                searched,
                control,
            );
            outcome.notes.splice(..0, shaped.notes.iter().cloned());
            let upheaval = shaped.term.puts_changes_first().then(|| outcome.timetable.upheaval(&shaped.term));
            (outcome, upheaval.unwrap_or_default())
        });
        self.end_with(record, &clock, outcome.await?, |_| {}).await
    }

    /// They only tell how the searches went, so one that is lost or corrupt is left out.
    async fn search_records(&self, record: &RunRecord) -> Result<Vec<SearchRecord>, BusError> {
        let fetch = async |hash: String| match self.bus.get(&hash).await {
            Err(error @ BusError::Unavailable(_)) => Err(error),
            history => Ok(history.ok()),
        };
        let hashes: Vec<String> = record.search_records.values().cloned().collect();
        let histories: Vec<_> = stream::iter(hashes).map(fetch).buffered(16).try_collect().await?;
        Ok(histories.into_iter().flatten().collect())
    }
}

fn keep(record: &mut RunRecord, kept: &Kept, last: bool) {
    record::offer(record, kept, last);
    let Some(score) = kept.score.filter(|score| score.is_feasible()) else { return };
    let elapsed = record.elapsed().as_secs_f64();
    record.first_feasible_seconds.get_or_insert(elapsed);
    // Under a count of iterations, one search's luck must not cut another short.
    if score.cost <= record.run().lower_bound && score.changed == 0 && record.options().time_limit().is_some() {
        record::stop(record);
    }
}

fn reject(record: &mut RunRecord, artifact: String) {
    if record.rejected.len() < MOST_REJECTED && !record.rejected.contains(&artifact) {
        record.rejected.push(artifact);
        record.run_mut().rejected_candidates += 1;
    }
}
