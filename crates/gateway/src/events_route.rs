//! `POST /events`: CloudEvents' binding to HTTP, in its structured, batched and binary modes.

use axum::extract::{Query, Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response, Result};
use axum::routing::post;
use axum::{Extension, Json, Router};
use serde::Deserialize;
use timeweave_ingest::events::{BodyLimits, Unreadable, read_request};
use timeweave_service::{Caller, MOST_EVENTS, MOST_EVENTS_BYTES, OperationError, Operations, Permission};
use tokio::task::block_in_place;

const LIMITS: BodyLimits = BodyLimits { bytes: MOST_EVENTS_BYTES, events: MOST_EVENTS };

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Parameters {
    #[serde(default)]
    term: String,
    /// It has been judged by now.
    #[serde(default, rename = "access_token")]
    _token: String,
}

pub(crate) fn route(operations: &Operations) -> Router {
    Router::new().route(crate::webhook::PATH, post(send)).with_state(operations.clone())
}

async fn send(
    State(operations): State<Operations>,
    Extension(caller): Extension<Caller>,
    Query(Parameters { term, .. }): Query<Parameters>,
    request: Request,
) -> Result<Json<serde_json::Value>> {
    caller.need(Permission::SendEvents)?;
    let (head, body) = request.into_parts();
    let body = axum::body::to_bytes(body, LIMITS.bytes).await.map_err(|_| {
        let most = LIMITS.bytes >> 20;
        OperationError::TooLarge(format!("the body is cut short or over {most} MB; send fewer events at a time"))
    })?;
    let values: Vec<_> = head.headers.iter().map(|(name, v)| (name, String::from_utf8_lossy(v.as_bytes()))).collect();
    let headers: Vec<_> = values.iter().map(|(name, value)| (name.as_str(), &**value)).collect();
    let events = block_in_place(|| read_request(&headers, &body, LIMITS)).map_err(refusal)?;
    let receipt = block_in_place(|| operations.take_sent(&caller, &term, &events))?;
    Ok(Json(timeweave_wire::json::to_value(&receipt).map_err(OperationError::Internal)?))
}

fn refusal(unreadable: Unreadable) -> Response {
    let invalid = OperationError::Invalid(unreadable.to_string());
    match unreadable {
        Unreadable::TooLarge(message) => OperationError::TooLarge(message).into_response(),
        Unreadable::Unsupported(_) => {
            let types = "application/cloudevents+json, application/cloudevents-batch+json, application/json";
            let accepted = [(header::ACCEPT, types), (header::ACCEPT_ENCODING, "gzip, deflate")];
            (StatusCode::UNSUPPORTED_MEDIA_TYPE, accepted, invalid).into_response()
        }
        _ => invalid.into_response(),
    }
}
