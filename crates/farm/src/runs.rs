//! The runs on a bus.

use std::sync::Arc;

use futures_util::stream::{self, BoxStream};
use futures_util::{StreamExt, TryStreamExt};
use timeweave_bus::{Bus, BusError};
use timeweave_engine::Candidate;
use timeweave_model::Outcome;
use timeweave_wire::farm::{Changed, RunRecord};
use timeweave_wire::time;
use timeweave_wire::v1::{Run, RunOptions, RunState, Search};

use crate::stages::{RoomsAnswer, Shaped};
use crate::{Upload, record};

const PREFIX: &str = "run.";
const CALLS_IN_FLIGHT: usize = 16;

/// Starts, finds and changes runs.
#[derive(Clone)]
pub struct Runs {
    pub(crate) bus: Bus,
}

/// News of a run. It may be lost or repeated, so it only ever saves a listener from waiting for its next look.
pub enum News {
    /// The record has changed.
    Changed,
    /// A search has got this far.
    Progress(Search),
}

/// What a run has to show.
pub struct RunResult {
    shaped: Arc<Shaped>,
    /// The final outcome, or the best timetable so far with its verdict.
    pub outcome: Outcome,
    /// What a plan for the fewest rooms has besides.
    pub rooms: Option<RoomsAnswer>,
    /// Whether it is the final one.
    pub concluded: bool,
    /// How long the run has lasted, waits included.
    pub seconds: f64,
}

impl RunResult {
    /// The term that was solved, with the run's modes applied.
    pub fn term(&self) -> &timeweave_model::Term {
        &self.shaped.term
    }

    /// The same, with what a term cannot hold.
    #[doc(hidden)]
    pub fn instance(&self) -> &timeweave_model::Instance {
        &self.shaped.term
    }

    /// The term, to be changed for this result alone. How its tables were read is forgotten.
    pub fn term_alone(&mut self) -> &mut timeweave_model::Term {
        self.instance_alone()
    }

    /// The same, with what a term cannot hold.
    #[doc(hidden)]
    pub fn instance_alone(&mut self) -> &mut timeweave_model::Instance {
        let shaped = Arc::make_mut(&mut self.shaped);
        shaped.understanding = Default::default();
        &mut shaped.term
    }

    /// How each of its tables and columns was read.
    pub fn understanding(&self) -> &timeweave_ingest::Understanding {
        &self.shaped.understanding
    }
}

impl Runs {
    /// The runs on this bus.
    pub fn on(bus: &Bus) -> Self {
        Self { bus: bus.clone() }
    }

    /// Stores a term, and gives the id by which runs name it. One that is for a single run goes with that run.
    #[doc(hidden)]
    pub async fn submit(&self, upload: Upload, run: Option<&str>) -> Result<String, BusError> {
        run.map_or_else(|| self.bus.for_no_run(), |run| self.bus.for_run(run)).put(upload).await
    }

    /// Starts a run on a stored [`Upload`], unless there is a run with this id. Gives its record.
    pub async fn start(&self, id: &str, term_id: &str, options: RunOptions) -> Result<RunRecord, BusError> {
        let run = Run {
            id: id.to_owned(),
            term_id: term_id.to_owned(),
            options: Some(options),
            state: RunState::Reading.into(),
            create_time: Some(time::now()),
            ..Run::default()
        };
        let new = RunRecord { run: Some(run), ..RunRecord::default() };
        self.bus.create(&key(id), &new).await?;
        let record = self.get(id).await?.unwrap_or(new);
        if record.state() == RunState::Reading {
            self.dispatch(&record).await?;
        }
        Ok(record)
    }

    /// A run's record, if there is one.
    pub async fn get(&self, id: &str) -> Result<Option<RunRecord>, BusError> {
        if is_id(id) { self.bus.record(&key(id)).await } else { Ok(None) }
    }

    /// The ids of all runs, in no order.
    pub async fn ids(&self) -> Result<Vec<String>, BusError> {
        self.bus.record_names(PREFIX).await
    }

    /// The records of those of these runs that are there. One that is corrupt does not hide the others.
    pub async fn get_all(&self, ids: Vec<String>) -> Result<Vec<RunRecord>, BusError> {
        let sound = async |id: String| match self.get(&id).await {
            Err(BusError::Corrupt { .. }) => Ok(None),
            record => record,
        };
        let records = stream::iter(ids).map(sound).buffered(CALLS_IN_FLIGHT);
        Ok(records.try_collect::<Vec<_>>().await?.into_iter().flatten().collect())
    }

    /// Asks a run to stop and keep its best. `is_held` says whether a worker is at work on it.
    pub async fn cancel(&self, id: &str, is_held: bool) -> Result<Option<RunRecord>, BusError> {
        self.update(id, |record| record::cancel(record, is_held)).await
    }

    /// The news of a run from now on.
    pub async fn news(&self, id: &str) -> Result<BoxStream<'static, News>, BusError> {
        if !is_id(id) {
            return Ok(stream::pending().boxed());
        }
        let progress = self.bus.listen(&progress_topic(id)).await?.map(News::Progress);
        Ok(stream::select(self.changes(id).await?.map(|_| News::Changed), progress).boxed())
    }

    /// A topic apart from the progress, so that searches do not hear each other.
    pub(crate) async fn changes(&self, id: &str) -> Result<BoxStream<'static, Changed>, BusError> {
        self.bus.listen(&key(id)).await
    }

    /// The final timetable of a run, or its best so far, if it has either.
    pub async fn result(&self, record: &RunRecord) -> Result<Option<RunResult>, BusError> {
        let (run, concluded) = (record.run(), !record.outcome.is_empty());
        let outcome = match &record.best {
            _ if concluded => self.bus.get(&record.outcome).await?,
            Some(best) => {
                let Candidate { timetable, verdict, .. } = self.bus.get(&best.artifact).await?;
                Outcome {
                    timetable,
                    verdict,
                    lower_bound: run.lower_bound,
                    impossible: Vec::new(),
                    first_feasible_seconds: record.first_feasible_seconds,
                    searches: Vec::new(),
                    notes: run.notes.clone(),
                }
            }
            None => return Ok(None),
        };
        let rooms = if record.rooms.is_empty() { None } else { Some(self.bus.get(&record.rooms).await?) };
        let seconds = time::since(run.create_time).saturating_sub(time::since(run.end_time)).as_secs_f64();
        Ok(Some(RunResult { shaped: self.bus.shared(&record.reading).await?, outcome, rooms, concluded, seconds }))
    }

    /// Changes a record, if it is there, and tells those who watch it. See [`Bus::update`].
    pub(crate) async fn update(
        &self,
        id: &str,
        change: impl FnMut(&mut RunRecord),
    ) -> Result<Option<RunRecord>, BusError> {
        let updated = if is_id(id) { self.bus.update(&key(id), change).await? } else { None };
        if let Some((record, true)) = &updated {
            self.bus.announce(&key(id), &changed(record)).await;
        }
        Ok(updated.map(|(record, _)| record))
    }

    pub(crate) async fn report(&self, id: &str, progress: &Search) {
        self.bus.announce(&progress_topic(id), progress).await;
    }

    /// Sends the jobs that a run is waiting for.
    pub(crate) async fn dispatch(&self, record: &RunRecord) -> Result<(), BusError> {
        let sends = stream::iter(record::owed(record)).map(|job| async move { self.bus.send(&job).await });
        sends.buffered(CALLS_IN_FLIGHT).try_collect().await
    }

    pub(crate) async fn remove(&self, id: &str) -> Result<(), BusError> {
        self.bus.remove_record(&key(id)).await?;
        self.bus.announce(&key(id), &Changed { stop: true, best: None }).await;
        Ok(())
    }
}

pub(crate) fn changed(record: &RunRecord) -> Changed {
    // News of an earlier stage may reach a search late, and must not stop it.
    let is_over = record.state() == RunState::Concluding || record.state().has_ended();
    Changed { stop: record.stop_time.is_some() || is_over, best: record.run().best }
}

fn key(id: &str) -> String {
    format!("{PREFIX}{id}")
}

fn progress_topic(id: &str) -> String {
    format!("{PREFIX}{id}.progress")
}

/// An id may come from a client, and becomes part of a subject.
fn is_id(id: &str) -> bool {
    (1..=64).contains(&id.len()) && id.bytes().all(|byte| byte.is_ascii_alphanumeric())
}
