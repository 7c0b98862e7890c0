//! `POST /events`: CloudEvents' binding to HTTP, in its structured, batched and binary modes.

use axum::extract::{Query, Request, State};
use axum::routing::post;
use axum::{Extension, Json, Router};
use serde::Deserialize;
use timeweave_ingest::events::{from_binary_mode, split};
use timeweave_service::{Caller, MOST_EVENTS_BYTES, OperationError, Operations, Permission};
use tokio::task::block_in_place;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Parameters {
    #[serde(default)]
    term: String,
}

pub(crate) fn route(operations: &Operations) -> Router {
    Router::new().route("/events", post(send)).with_state(operations.clone())
}

async fn send(
    State(operations): State<Operations>,
    Extension(caller): Extension<Caller>,
    Query(Parameters { term }): Query<Parameters>,
    request: Request,
) -> Result<Json<serde_json::Value>, OperationError> {
    caller.need(Permission::SendEvents)?;
    let (head, body) = request.into_parts();
    let body = axum::body::to_bytes(body, MOST_EVENTS_BYTES).await.map_err(|_| {
        let most = MOST_EVENTS_BYTES >> 20;
        OperationError::TooLarge(format!("the body is cut short or over {most} MB; send fewer events at a time"))
    })?;
    let headers =
        head.headers.iter().filter_map(|(name, value)| Some((name.as_str(), str::from_utf8(value.as_bytes()).ok()?)));
    let receipt = block_in_place(|| {
        let events = from_binary_mode(headers, &body).map_or_else(|| split(&body), |event| vec![event]);
        operations.take_sent(&caller, &term, &events)
    })?;
    timeweave_wire::json::to_value(&receipt).map(Json).map_err(OperationError::Internal)
}
