//! `timeweave.v1.Solver`.

use futures_util::{StreamExt, TryStreamExt};
use timeweave_report::Options;
use timeweave_service::Permission;
use timeweave_service::messages::{Shown, whole};
use timeweave_wire::v1::submit_term_request::Part;
use timeweave_wire::v1::{self, FileChunk, Run, TimetablePart, solver_server};
use tonic::{Request, Response, Status, Streaming};

use super::{Reply, Service, Stream, chunks, open, pieces};

#[tonic::async_trait]
impl solver_server::Solver for Service {
    type WatchRunStream = Stream<Run>;
    type GetTimetableStream = Stream<TimetablePart>;
    type GetFilesStream = Stream<FileChunk>;

    async fn submit_term(&self, request: Request<Streaming<v1::SubmitTermRequest>>) -> Reply<v1::SubmitTermResponse> {
        let ((caller, mut parts), mut intake) = (open(request)?, self.0.intake());
        caller.need(Permission::Schedule)?;
        self.0.check_unsolved().await?;
        while let Some(request) = parts.message().await? {
            match request.part.ok_or_else(|| Status::invalid_argument("a part is neither a file nor a setting"))? {
                Part::File(chunk) => intake.file(chunk)?,
                Part::Previous(chunk) => intake.previous(chunk)?,
                Part::Setting(setting) => intake.setting(setting.key, setting.value)?,
                Part::Edit(edit) => intake.edit(edit)?,
            }
        }
        Ok(Response::new(v1::SubmitTermResponse { term_id: self.0.submit(&caller, intake.finish()).await? }))
    }

    async fn start_run(&self, request: Request<v1::StartRunRequest>) -> Reply<Run> {
        let (caller, v1::StartRunRequest { term_id, options, request_id }) = open(request)?;
        Ok(Response::new(self.0.start(&caller, &term_id, options.unwrap_or_default(), &request_id).await?))
    }

    async fn get_run(&self, request: Request<v1::GetRunRequest>) -> Reply<Run> {
        let (caller, request) = open(request)?;
        Ok(Response::new(self.0.run(&caller, &request.run_id).await?))
    }

    async fn watch_run(&self, request: Request<v1::WatchRunRequest>) -> Reply<Stream<Run>> {
        let (caller, request) = open(request)?;
        Ok(Response::new(self.0.watch(&caller, &request.run_id).await?.err_into().boxed()))
    }

    async fn cancel_run(&self, request: Request<v1::CancelRunRequest>) -> Reply<Run> {
        let (caller, request) = open(request)?;
        Ok(Response::new(self.0.cancel(&caller, &request.run_id).await?))
    }

    async fn list_runs(&self, request: Request<v1::ListRunsRequest>) -> Reply<v1::ListRunsResponse> {
        let (caller, request) = open(request)?;
        Ok(Response::new(self.0.list(&caller, request).await?))
    }

    async fn list_workers(&self, request: Request<v1::ListWorkersRequest>) -> Reply<v1::ListWorkersResponse> {
        Ok(Response::new(self.0.workers(&open(request)?.0).await?))
    }

    async fn get_timetable(&self, request: Request<v1::GetTimetableRequest>) -> Reply<Stream<TimetablePart>> {
        let (caller, request) = open(request)?;
        self.0.render(&caller, &request.run_id, |result| pieces(whole(&Shown::from(&result)))).await?
    }

    async fn get_files(&self, request: Request<v1::GetFilesRequest>) -> Reply<Stream<FileChunk>> {
        let (caller, v1::GetFilesRequest { run_id, student_calendars, calendar_revision: revision }) = open(request)?;
        let files = self.0.files(&caller, &run_id, Options { student_calendars, revision, published: None }).await?;
        Ok(chunks(files.into_iter().map(|file| (file.path, file.bytes))))
    }
}
