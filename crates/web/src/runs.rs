//! The calls on runs, workers and queues, which wait on the bus.

use axum::Extension;
use axum::extract::State;
use axum::http::{HeaderName, header};
use axum::response::{IntoResponse, Response};
use futures_util::StreamExt;
use timeweave_service::messages::{Shown, whole};
use timeweave_service::{Caller, OperationError, Operations};
use timeweave_wire::time;
use timeweave_wire::v1::{GetRunRequest, Run};

use super::Result;
use super::json::{Body, answer, value};

type Gateway = State<Operations>;
type Who = Extension<Caller>;

fn run_id(body: Body) -> Result<String> {
    Ok(body.message::<GetRunRequest>()?.run_id)
}

pub(super) async fn solve_term(operations: Gateway, caller: Who, body: Body) -> Result<Response> {
    answer(&operations.solve_term(&caller, body.message()?).await?)
}

pub(super) async fn list_term_runs(operations: Gateway, caller: Who, body: Body) -> Result<Response> {
    answer(&operations.list_term_runs(&caller, body.message()?).await?)
}

pub(super) async fn list_runs(operations: Gateway, caller: Who, body: Body) -> Result<Response> {
    answer(&operations.list(&caller, body.message()?).await?)
}

pub(super) async fn get_run(operations: Gateway, caller: Who, body: Body) -> Result<Response> {
    answer(&operations.run(&caller, &run_id(body)?).await?)
}

pub(super) async fn cancel_run(operations: Gateway, caller: Who, body: Body) -> Result<Response> {
    answer(&operations.cancel(&caller, &run_id(body)?).await?)
}

pub(super) async fn list_workers(operations: Gateway, caller: Who) -> Result<Response> {
    answer(&operations.workers(&caller).await?)
}

pub(super) async fn get_event_status(operations: Gateway, caller: Who, body: Body) -> Result<Response> {
    answer(&operations.get_event_status(&caller, body.message()?).await?)
}

pub(super) async fn room_plan(operations: Gateway, caller: Who, body: Body) -> Result<Response> {
    let plan = operations.render(&caller, &run_id(body)?, |result| whole(&Shown::from(&result)).rooms).await?;
    answer(&plan.ok_or_else(|| OperationError::NotReady("that run has no plan for the fewest rooms".into()))?)
}

/// A line of JSON for each change. `seconds` is how long it has searched, for a browser's clock may be far off. After
/// an error the answer just ends, and the page hears of the error when it asks again.
pub(super) async fn watch_run(operations: Gateway, caller: Who, body: Body) -> Result<Response> {
    let line = |run: Result<Run>| {
        let (run, mut line) = run.and_then(|run| value(&run).map(|line| (run, line))).ok()?;
        if run.search_time.is_some() {
            line["seconds"] = time::since(run.search_time).as_secs_f64().into();
        }
        Some(Ok::<_, OperationError>(format!("{line}\n")))
    };
    let runs = operations.watch(&caller, &run_id(body)?).await?;
    let lines = runs.scan((), move |(), run| std::future::ready(line(run)));
    // The second keeps nginx from gathering the lines.
    let headers = [(header::CONTENT_TYPE, "application/jsonl"), (HeaderName::from_static("x-accel-buffering"), "no")];
    Ok((headers, axum::body::Body::from_stream(lines)).into_response())
}
