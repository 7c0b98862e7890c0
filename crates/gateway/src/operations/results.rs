//! What a run has to show.

use timeweave_farm::RunResult;
use timeweave_report::{Options, OutputFile, Summary};
use timeweave_wire::v1::RunState;

use super::{Operations, Result};
use crate::OperationError;

impl Operations {
    /// The final timetable of a run or its best so far, with the term that it belongs to.
    pub async fn result(&self, id: &str) -> Result<RunResult> {
        let record = self.record(id).await?;
        self.runs.result(&record).await?.ok_or_else(|| {
            OperationError::NotReady(match (&record.run().failure, record.state()) {
                (Some(failure), _) => format!("the run failed: {}", failure.message),
                (None, RunState::Cancelled) => "the run was cancelled before it had a timetable".into(),
                (None, _) => "the run has no timetable yet; watch it until `best` is set".into(),
            })
        })
    }

    /// That timetable as the files that `timeweave solve` writes.
    pub async fn files(&self, id: &str, options: Options) -> Result<Vec<OutputFile>> {
        if options.revision.is_some_and(|revision| i32::try_from(revision).is_err()) {
            return Err(OperationError::Invalid(format!("the calendar revision must be at most {}", i32::MAX)));
        }
        let files = self.render(id, move |mut result| {
            if let Some(rooms) = result.rooms.take() {
                let mut files = timeweave_report::rooms_files(result.term(), &result.outcome, rooms.prime_time)?;
                files.push(Summary::new(result.term(), &result.outcome, result.seconds).file_with(&rooms.report)?);
                return Ok(files);
            }
            let note = timeweave_report::calendar_note(result.term());
            result.outcome.notes.extend(note);
            let mut files = timeweave_report::files_with(result.term(), &result.outcome, &options)?;
            files.push(Summary::new(result.term(), &result.outcome, result.seconds).file()?);
            Ok(files)
        });
        files.await?.map_err(|error: timeweave_report::ReportError| OperationError::Internal(error.to_string()))
    }

    /// Makes something of that timetable, on a thread that may take its time.
    pub async fn render<T: Send + 'static>(
        &self,
        id: &str,
        render: impl FnOnce(RunResult) -> T + Send + 'static,
    ) -> Result<T> {
        let result = self.result(id).await?;
        let rendered = tokio::task::spawn_blocking(move || render(result)).await;
        rendered.map_err(|error| OperationError::Internal(error.to_string()))
    }
}
