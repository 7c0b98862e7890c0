//! What a run has to show.

use timeweave_farm::RunResult;
use timeweave_model::{Instance, Outcome};
use timeweave_report::internal::{Ignored, Revisions, packing_files};
use timeweave_report::{Assessment, Options, OutputFile, ReportError};
use timeweave_wire::v1::RunState;

use super::{Operations, Result};
use crate::{Caller, OperationError, Permission, privacy};

impl Operations {
    /// The final timetable of a run or its best so far, with the term that it belongs to. If that is a stored term,
    /// only the registrar gets its students' names.
    pub async fn result(&self, caller: &Caller, id: &str) -> Result<RunResult> {
        let shows_students = self.shows_students(caller, id)?;
        let Some(record) = self.runs.get(id).await? else {
            let draft = self.find_run(caller, id)?.and_then(|run| run.ended).map(|run| run.draft);
            return Err(match draft.filter(|draft| !draft.is_empty()) {
                Some(draft) => OperationError::NotFound(format!("the farm no longer has that run; read its {draft}")),
                None => super::no_such_run(),
            });
        };
        let mut result = self.runs.result(&record).await?.ok_or_else(|| {
            OperationError::NotReady(match (&record.run().failure, record.state()) {
                (Some(failure), _) => format!("the run failed: {}", failure.message),
                (None, RunState::Cancelled) => "the run was cancelled before it had a timetable".into(),
                (None, _) => "the run has no timetable yet; watch it until `best` is set".into(),
            })
        })?;
        if let Some(run) = self.find_run(caller, id)? {
            tokio::task::block_in_place(|| self.store.read(|tx| self.keep_rosters(tx, &run, &mut result)))?;
        }
        if !shows_students {
            tokio::task::block_in_place(|| {
                privacy::hide_names(result.instance_alone());
                result.outcome.verdict = result.instance().check(&result.outcome.timetable);
                result.outcome.notes.clear();
            });
        }
        Ok(result)
    }

    /// That timetable as the files that `timeweave solve` writes.
    pub async fn files(&self, caller: &Caller, id: &str, options: Options) -> Result<Vec<OutputFile>> {
        let shows_students = self.shows_students(caller, id)?;
        if options.student_calendars && !shows_students {
            caller.need(Permission::Manage)?;
        }
        if options.revision.is_some_and(|revision| i32::try_from(revision).is_err()) {
            return Err(OperationError::Invalid(format!("the calendar revision must be at most {}", i32::MAX)));
        }
        let files = self.render(caller, id, move |mut result| {
            if let Some(rooms) = result.rooms.take() {
                let (term, outcome) = (result.instance(), &result.outcome);
                let mut files = packing_files(term, outcome, &rooms.prime_time)?;
                let more = Ignored::new(term, outcome).after(&rooms.report);
                files.push(Assessment::new(term, outcome, result.seconds).file_with(&more)?);
                return Ok(files);
            }
            output_files(result.instance(), result.outcome.clone(), result.seconds, &options, &Revisions::default())
        });
        let mut files = files.await??;
        privacy::withhold_lists(&mut files, shows_students);
        Ok(files)
    }

    /// Makes something of that timetable, on a thread that may take its time.
    pub async fn render<T: Send + 'static>(
        &self,
        caller: &Caller,
        id: &str,
        render: impl FnOnce(RunResult) -> T + Send + 'static,
    ) -> Result<T> {
        let result = self.result(caller, id).await?;
        let rendered = tokio::task::spawn_blocking(move || render(result)).await;
        rendered.map_err(|error| OperationError::Internal(error.to_string()))
    }

    /// Whoever submitted files may see what is in them.
    fn shows_students(&self, caller: &Caller, id: &str) -> Result<bool> {
        Ok(self.find_run(caller, id)?.is_none() || caller.sees_students())
    }
}

/// Every file of a timetable, with its summary.
pub(super) fn output_files(
    term: &Instance,
    mut outcome: Outcome,
    seconds: f64,
    options: &Options,
    revisions: &Revisions,
) -> std::result::Result<Vec<OutputFile>, ReportError> {
    outcome.notes.extend(timeweave_report::calendar_note(term));
    let mut files = timeweave_report::internal::revised_files(term, &outcome, options, revisions)?;
    files.push(Assessment::new(term, &outcome, seconds).file()?);
    Ok(files)
}
