//! Everything that a server answers. A new service or page is one more line here.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Path, State};
use axum::http::header;
use axum::middleware::{from_fn, from_fn_with_state};
use axum::response::IntoResponse;
use axum::routing::get;
use timeweave_bus::Bus;
use timeweave_service::Operations;

use crate::access::{self, Access};
use crate::{ServeError, grpc, webhook};

/// The routes of a process, which has `operations` if it is a gateway.
pub(crate) fn all(
    bus: &Bus,
    operations: Option<Operations>,
    health: Router,
    access: Access,
) -> Result<Router, ServeError> {
    let mut open = health;
    let mut guarded = Router::new().route("/metrics", get(metrics)).with_state(bus.clone());
    if let Some(operations) = operations {
        open = open.merge(Router::new().route("/calendars/{file}", get(calendar)).with_state(operations.clone()));
        open = open.merge(timeweave_web::open_calls(operations.clone()));
        open = open.merge(webhook::handshake(operations.most_events_per_minute()));
        guarded = guarded.merge(crate::events_route::route(&operations));
        guarded = guarded.merge(grpc::services(&operations)).merge(grpc::reflection()?);
        (open, guarded) = (open.merge(timeweave_web::files()), guarded.merge(timeweave_web::calls(operations)));
    }
    open = open.merge(guarded.route_layer(from_fn(access::require_token)));
    Ok(open.layer(from_fn_with_state(Arc::new(access), access::admit)).layer(from_fn(webhook::adapt)))
}

/// A calendar program cannot send a token, so the link has a secret of its own.
async fn calendar(State(operations): State<Operations>, Path(file): Path<String>) -> impl IntoResponse {
    let calendar = tokio::task::block_in_place(|| operations.calendar(file.strip_suffix(".ics").unwrap_or(&file)));
    let headers = [
        (header::CONTENT_TYPE, "text/calendar; charset=utf-8"),
        (header::CACHE_CONTROL, "private, no-cache"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    calendar.map(|calendar| (headers, calendar))
}

async fn metrics(State(bus): State<Bus>) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")], bus.metrics().text())
}
