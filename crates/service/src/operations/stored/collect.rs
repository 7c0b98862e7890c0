//! Seeing a stored term's run through: onto the farm, again if the farm has lost it, and back as a draft.

use std::time::Duration;

use timeweave_bus::BusError;
use timeweave_farm::{Aim, RunResult};
use timeweave_model::{SectionId, Term, Timetable, counted};
use timeweave_store::{NewDraft, Step, StoredRun, Transaction, named};
use timeweave_wire::store::Findings;
use timeweave_wire::time;
use timeweave_wire::v1::{self, Run, RunState};
use tokio::task::block_in_place;
use tracing::{info, warn};

use super::merge::{Ground, score};
use super::solve::{aim_of, is_solve};
use super::{Operations, Result, SYSTEM};
use crate::{Caller, OperationError, privacy};

const LOOK_INTERVAL: Duration = Duration::from_millis(500);
/// A run that takes its process down with it must not do so for ever.
const MOST_STARTS: u32 = 4;

impl Operations {
    /// Looks after the runs that nobody asks about. It never ends.
    #[doc(hidden)]
    pub async fn collect_runs(self) {
        loop {
            let unfinished = block_in_place(|| self.store.read(|tx| tx.unfinished_runs()));
            let mut went_well = unfinished.is_ok();
            for run in unfinished.inspect_err(|error| warn!("{error}")).unwrap_or_default() {
                let id = run.id.clone();
                match self.settle(run).await {
                    Ok(_) | Err(OperationError::Unavailable(_) | OperationError::NotFound(_)) => {}
                    Err(error) => {
                        warn!(run = id, "cannot keep a run: {error}");
                        went_well = false;
                    }
                }
            }
            self.bus.note_work("keeping runs as drafts", went_well);
            tokio::time::sleep(LOOK_INTERVAL).await;
        }
    }

    /// Where a stored term's run stands. One that is said to have ended has its draft.
    pub(in crate::operations) async fn stored_run(&self, caller: &Caller, run: StoredRun) -> Result<Run> {
        Ok(privacy::run_for(caller, self.settle(run).await?))
    }

    async fn settle(&self, run: StoredRun) -> Result<Run> {
        if let Some(ended) = run.ended {
            return Ok(ended);
        }
        if let Err(error) = self.bus.transport().health() {
            return Ok(Run { waiting_for: error.to_string(), ..unstarted(&run) });
        }
        match self.runs.get(&run.id).await? {
            Some(record) if !record.state().has_ended() && record.run().cancel_requested >= run.order.cancelled => {
                Ok(label(&run, self.describe(&record)))
            }
            _ => self.advance(&run.id).await,
        }
    }

    async fn advance(&self, id: &str) -> Result<Run> {
        let _turn = self.memory.settling.lock().await;
        let run = block_in_place(|| self.store.read(|tx| tx.stored_run(id)))?;
        let run = run.ok_or_else(crate::operations::no_such_run)?;
        if let Some(ended) = run.ended {
            return Ok(ended);
        }
        let mut record = match self.runs.get(id).await? {
            Some(record) => record,
            None if run.order.cancelled => return self.end(&run, ended(&run, RunState::Cancelled, None), None),
            None if run.order.starts >= MOST_STARTS => return self.fail(&run, "it was lost each time that it started"),
            None => match self.launch(&run).await {
                Err(OperationError::Unavailable(waiting_for)) => return Ok(Run { waiting_for, ..unstarted(&run) }),
                Err(error) => return self.fail(&run, &error.to_string()),
                Ok(record) => record,
            },
        };
        if run.order.cancelled {
            record = self.runs.cancel(id, !self.roster.tasks(id).is_empty()).await?.unwrap_or(record);
        }
        let state = label(&run, self.describe(&record));
        if !record.state().has_ended() {
            return Ok(state);
        }
        match self.runs.result(&record).await {
            Ok(result) => self.collect(&run, state, result.filter(|_| is_solve(&record.options()))),
            Err(error @ BusError::Unavailable(_)) => Err(error.into()),
            Err(error) => self.fail(&run, &error.to_string()),
        }
    }

    /// Keeps what a run has made, and lets the farm know. If that word is lost, the farm only keeps the run for longer.
    fn collect(&self, run: &StoredRun, state: Run, result: Option<RunResult>) -> Result<Run> {
        let ended = match self.end(run, state, result) {
            Err(OperationError::Stale(why)) => return self.fail(run, &why),
            ended => ended?,
        };
        let (runs, id, draft) = (self.runs.clone(), run.id.clone(), ended.draft.clone());
        tokio::spawn(async move { runs.note_draft(&id, &draft).await });
        Ok(ended)
    }

    async fn launch(&self, run: &StoredRun) -> Result<timeweave_wire::farm::RunRecord> {
        if let Some(why) = self.bus.hindrance() {
            return Err(OperationError::Unavailable(why));
        }
        let upload = block_in_place(|| self.store.read(|tx| self.upload_for(tx, run)))?;
        let options = run.order.request.as_ref().and_then(|request| request.options.clone()).unwrap_or_default();
        let record = self.runs.start(&run.id, &self.runs.submit(upload, Some(&run.id)).await?, options).await?;
        block_in_place(|| self.store.write(|tx| tx.amend_run(&run.id, |order| order.starts += 1)))?;
        info!(run = %run.id, again = run.order.starts > 0, "started a run");
        Ok(record)
    }

    fn fail(&self, run: &StoredRun, why: &str) -> Result<Run> {
        let failure = v1::Failure { message: format!("{why}; start another run"), faults: Vec::new() };
        self.end(run, ended(run, RunState::Failed, Some(failure)), None)
    }

    /// Notes a run's end and its draft together, so that there is never one without the other.
    fn end(&self, run: &StoredRun, mut state: Run, result: Option<RunResult>) -> Result<Run> {
        block_in_place(|| {
            let draft = |mut result: RunResult| {
                self.store.read(|tx| {
                    if let Some(note) = self.keep_rosters(tx, run, &mut result)? {
                        let v1::Score { changed, retimed, .. } = state.best.unwrap_or_default();
                        state.best = Some(v1::Score { changed, retimed, ..score(result.instance(), &result.outcome) });
                        state.notes.push(note);
                    }
                    let aim = aim_of(tx, &run.id)?;
                    if matches!(aim, Some(Aim::Settle { .. })) {
                        result.outcome.timetable = without_waiting(result.instance(), &result.outcome.timetable);
                    }
                    let (draft, step) = self.draft_of(tx, run, result)?;
                    // Such a run has prices of its own, which mean nothing beside the term's.
                    if matches!(aim, Some(Aim::Update { .. } | Aim::Settle { .. })) {
                        (state.best, state.lower_bound) = (Some(step.score), 0);
                    }
                    Ok::<_, OperationError>((draft, step))
                })
            };
            let draft = result.map(draft).transpose()?;
            self.store.write(|tx| {
                match tx.stored_run(&run.id)?.ok_or_else(crate::operations::no_such_run)?.ended {
                    Some(ended) => return Ok(ended),
                    None if draft.is_none() => {}
                    None => info!(run = %run.id, "kept a run's timetable as a draft"),
                }
                let stamp = timeweave_store::Stamp::now(&run.stamp.who).of(&run.stamp.department);
                if let Some((draft, step)) = draft {
                    state.draft = tx.create_draft(run.term, draft, step, &stamp)?.info.id;
                    tx.record(run.term, &stamp, &format!("made {} by run {}", state.draft, run.id))?;
                }
                tx.end_run(run, &state)?;
                Ok(state)
            })
        })
    }

    /// Puts back the enrolments that were not a run's to change, and gives a note if there were any.
    pub(in crate::operations) fn keep_rosters(
        &self,
        tx: &Transaction,
        run: &StoredRun,
        result: &mut RunResult,
    ) -> Result<Option<String>> {
        let version = self.read_version(tx, run.term, run.order.version, &run.order.what_if)?;
        let options = run.order.request.as_ref().and_then(|request| request.options.as_ref());
        if !options.is_none_or(is_solve) || !result.outcome.timetable.belongs_to(version.term()) {
            return Ok(None);
        }
        let ground = Ground::new(tx, run.term, &version, run.order.base, &run.stamp.department, true)?;
        let count = ground.rosters(&version).keep(&mut result.outcome.timetable, run.stamp.who == SYSTEM);
        Ok((count > 0).then(|| {
            let note = format!(
                "The search's choice was then undone for {}: a run changes no roster of another department, and drops \
                 nobody whom the student system enrolled.",
                counted(count, "student")
            );
            result.outcome.verdict = result.instance().check(&result.outcome.timetable);
            result.outcome.notes.push(note.clone());
            note
        }))
    }

    fn draft_of(&self, tx: &Transaction, run: &StoredRun, result: RunResult) -> Result<(NewDraft, Step)> {
        let (order, request) = (run.order.clone(), run.order.request.clone().unwrap_or_default());
        let version = self.read_version(tx, run.term, order.version, &order.what_if)?;
        let (term, outcome) = (version.term(), result.outcome);
        if !outcome.timetable.belongs_to(term) {
            return Err(OperationError::Stale("the farm read another term; run one release everywhere".into()));
        }
        let mut ground = Ground::new(tx, run.term, &version, order.base, &run.stamp.department, true)?;
        ground.term.move_around_closures();
        let step = Step {
            timetable: named(term, &outcome.timetable),
            version: order.version,
            base: order.base,
            score: score(&ground.term, &ground.term.outcome(outcome.timetable)),
            pinned: order.pinned,
        };
        let impossible = outcome.impossible.into_iter().map(|set| v1::Impossibility {
            sections: set.sections.iter().map(|&id| term.sections[id].name.clone()).collect(),
            message: set.message,
        });
        let options = request.options.unwrap_or_default();
        let scope = v1::Scope { department: String::new(), ..options.scope.unwrap_or_default() };
        let findings = Findings {
            version: order.version,
            lower_bound: outcome.lower_bound,
            cost: outcome.verdict.cost(),
            impossible: impossible.collect(),
            notes: outcome.notes,
            seconds: result.seconds,
            first_feasible_seconds: outcome.first_feasible_seconds,
            is_whole: !request.repair
                && options.max_changes.is_none_or(|most| most == u32::MAX)
                && scope == v1::Scope::default(),
        };
        Ok((NewDraft { label: request.label, run: run.id.clone(), what_if: order.what_if, findings }, step))
    }
}

/// A search keeps seats in the sections that wait for a place. Those are for their own department to give.
fn without_waiting(term: &Term, timetable: &Timetable) -> Timetable {
    let mut settled = timetable.clone();
    for (student, sections) in term.students.iter().zip(&mut settled.enrolments) {
        let is_waiting =
            |id: &&SectionId| !timetable.holds_section(term, **id) && !student.present_sections.contains(id);
        let waiting: Vec<_> = sections.iter().filter(is_waiting).map(|&id| term.sections[id].course).collect();
        sections.retain(|&id| !waiting.contains(&term.sections[id].course));
    }
    settled
}

/// Adds what only the store knows of a run.
pub(in crate::operations) fn label(run: &StoredRun, state: Run) -> Run {
    let stored_term = run.order.request.as_ref().map(|request| request.term.clone()).unwrap_or_default();
    Run { stored_term, version: run.order.version, started_by: run.stamp.who.clone(), ..state }
}

/// A run that the farm does not have.
fn unstarted(run: &StoredRun) -> Run {
    let state = Run {
        id: run.id.clone(),
        options: run.order.request.as_ref().and_then(|request| request.options.clone()),
        state: RunState::Reading.into(),
        cancel_requested: run.order.cancelled,
        create_time: run.stamp.to_wire().time,
        ..Run::default()
    };
    label(run, state)
}

fn ended(run: &StoredRun, state: RunState, failure: Option<v1::Failure>) -> Run {
    Run { state: state.into(), failure, end_time: Some(time::now()), ..unstarted(run) }
}
