//! The calls on runs, workers and queues, which wait on the bus.

use axum::Extension;
use axum::extract::{Request, State};
use axum::http::{HeaderName, header};
use axum::response::{IntoResponse, Response};
use futures_util::StreamExt;
use serde::Serialize;
use timeweave_report::internal::Ignored;
use timeweave_service::messages::{Shown, whole};
use timeweave_service::{Caller, OperationError, Operations};
use timeweave_wire::time;
use timeweave_wire::v1::{EventStatus, GetRunRequest, ListRunsResponse, ListWorkersResponse, RoomPlan, Run};

use super::Result;
use super::json::{Body, Message};

fn run_id(body: Body) -> Result<String> {
    Ok(body.message::<GetRunRequest>()?.run_id)
}

pub(super) async fn solve_term(operations: Operations, caller: Caller, body: Body) -> Result<Message<Run>> {
    operations.solve_term(&caller, body.message()?).await.map(Message)
}

pub(super) async fn update_draft(operations: Operations, caller: Caller, body: Body) -> Result<Message<Run>> {
    operations.update_draft(&caller, body.message()?).await.map(Message)
}

pub(super) async fn settle_drafts(operations: Operations, caller: Caller, body: Body) -> Result<Message<Run>> {
    operations.settle_drafts(&caller, body.message()?).await.map(Message)
}

pub(super) async fn list_term_runs(
    operations: Operations,
    caller: Caller,
    body: Body,
) -> Result<Message<ListRunsResponse>> {
    operations.list_term_runs(&caller, body.message()?).await.map(Message)
}

pub(super) async fn list_runs(operations: Operations, caller: Caller, body: Body) -> Result<Message<ListRunsResponse>> {
    operations.list(&caller, body.message()?).await.map(Message)
}

pub(super) async fn get_run(operations: Operations, caller: Caller, body: Body) -> Result<Message<Run>> {
    operations.run(&caller, &run_id(body)?).await.map(Message)
}

pub(super) async fn cancel_run(operations: Operations, caller: Caller, body: Body) -> Result<Message<Run>> {
    operations.cancel(&caller, &run_id(body)?).await.map(Message)
}

pub(super) async fn list_workers(
    operations: Operations,
    caller: Caller,
    _: Request,
) -> Result<Message<ListWorkersResponse>> {
    operations.workers(&caller).await.map(Message)
}

pub(super) async fn get_event_status(
    operations: Operations,
    caller: Caller,
    body: Body,
) -> Result<Message<EventStatus>> {
    operations.get_event_status(&caller, body.message()?).await.map(Message)
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct ShownPacking {
    #[serde(flatten)]
    plan: Message<RoomPlan>,
    /// What acting on it would cost.
    ignores: String,
}

pub(super) async fn room_plan(operations: Operations, caller: Caller, body: Body) -> Result<ShownPacking> {
    let id = run_id(body)?;
    let shown = operations.render(&caller, &id, |result| {
        let plan = Message(whole(&Shown::from(&result)).rooms?);
        Some(ShownPacking { plan, ignores: Ignored::new(result.instance(), &result.outcome).ignores })
    });
    shown.await?.ok_or_else(|| OperationError::NotReady("that run has no plan for the fewest rooms".into()))
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct WatchedRun {
    #[serde(flatten)]
    run: Message<Run>,
    /// How long it has searched, for a browser's clock may be far off.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    seconds: Option<f64>,
}

/// A line of JSON for each change. After an error the answer just ends, and the page hears of the error when it asks
/// again.
pub(super) async fn watch_run(
    operations: State<Operations>,
    caller: Extension<Caller>,
    body: Body,
) -> Result<Response> {
    let line = |run: Result<Run>| {
        let run = run.ok()?;
        let seconds = run.search_time.map(|_| time::since(run.search_time).as_secs_f64());
        let line = serde_json::to_string(&WatchedRun { run: Message(run), seconds }).ok()?;
        Some(Ok::<_, OperationError>(line + "\n"))
    };
    let runs = operations.watch(&caller, &run_id(body)?).await?;
    let lines = runs.scan((), move |(), run| std::future::ready(line(run)));
    // The second keeps nginx from gathering the lines.
    let headers = [(header::CONTENT_TYPE, "application/jsonl"), (HeaderName::from_static("x-accel-buffering"), "no")];
    Ok((headers, axum::body::Body::from_stream(lines)).into_response())
}
