//! `timeweave.v1.Solver`.

use futures_util::stream::{self, BoxStream};
use futures_util::{StreamExt, TryStreamExt};
use timeweave_report::Options;
use timeweave_wire::v1::submit_term_request::Part;
use timeweave_wire::v1::{self, FileChunk, Run, TimetablePart, solver_server};
use tonic::{Request, Response, Status, Streaming};

use crate::Operations;

const DEFAULT_PAGE: u32 = 100;
const LARGEST_PAGE: u32 = 1000;

type Reply<T> = Result<Response<T>, Status>;
type Stream<T> = BoxStream<'static, Result<T, Status>>;

pub(super) struct Solver(pub Operations);

#[tonic::async_trait]
impl solver_server::Solver for Solver {
    type WatchRunStream = Stream<Run>;
    type GetTimetableStream = Stream<TimetablePart>;
    type GetFilesStream = Stream<FileChunk>;

    async fn submit_term(&self, request: Request<Streaming<v1::SubmitTermRequest>>) -> Reply<v1::SubmitTermResponse> {
        let (mut parts, mut intake) = (request.into_inner(), self.0.intake());
        while let Some(request) = parts.message().await? {
            match request.part.ok_or_else(|| Status::invalid_argument("a part is neither a file nor a setting"))? {
                Part::File(chunk) => intake.file(chunk)?,
                Part::Previous(chunk) => intake.previous(chunk)?,
                Part::Setting(setting) => intake.setting(setting.key, setting.value)?,
                Part::Edit(edit) => intake.edit(edit)?,
            }
        }
        Ok(Response::new(v1::SubmitTermResponse { term_id: self.0.submit(intake.finish()).await? }))
    }

    async fn start_run(&self, request: Request<v1::StartRunRequest>) -> Reply<Run> {
        let v1::StartRunRequest { term_id, options, request_id } = request.into_inner();
        Ok(Response::new(self.0.start(&term_id, options.unwrap_or_default(), &request_id).await?))
    }

    async fn get_run(&self, request: Request<v1::GetRunRequest>) -> Reply<Run> {
        Ok(Response::new(self.0.run(&request.get_ref().run_id).await?))
    }

    async fn watch_run(&self, request: Request<v1::WatchRunRequest>) -> Reply<Stream<Run>> {
        Ok(Response::new(self.0.watch(&request.get_ref().run_id).await?.err_into().boxed()))
    }

    async fn cancel_run(&self, request: Request<v1::CancelRunRequest>) -> Reply<Run> {
        Ok(Response::new(self.0.cancel(&request.get_ref().run_id).await?))
    }

    async fn list_runs(&self, request: Request<v1::ListRunsRequest>) -> Reply<v1::ListRunsResponse> {
        let v1::ListRunsRequest { page_size, page_token } = request.into_inner();
        let count = if page_size == 0 { DEFAULT_PAGE } else { page_size.min(LARGEST_PAGE) };
        Ok(Response::new(self.0.list(count as usize, &page_token).await?))
    }

    async fn list_workers(&self, _: Request<v1::ListWorkersRequest>) -> Reply<v1::ListWorkersResponse> {
        Ok(Response::new(self.0.workers().await?))
    }

    async fn get_timetable(&self, request: Request<v1::GetTimetableRequest>) -> Reply<Stream<TimetablePart>> {
        let parts = self.0.render(&request.get_ref().run_id, super::timetable::parts).await?;
        Ok(Response::new(stream::iter(parts).map(Ok).boxed()))
    }

    async fn get_files(&self, request: Request<v1::GetFilesRequest>) -> Reply<Stream<FileChunk>> {
        let v1::GetFilesRequest { run_id, student_calendars, calendar_revision: revision } = request.into_inner();
        let files = self.0.files(&run_id, Options { student_calendars, revision, published: None }).await?;
        let chunks = files.into_iter().flat_map(|file| FileChunk::split(file.path, file.bytes));
        Ok(Response::new(stream::iter(chunks).map(Ok).boxed()))
    }
}
