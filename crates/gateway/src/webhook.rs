//! What CloudEvents asks of a web hook, besides taking events.

use axum::Router;
use axum::extract::{Query, Request, State};
use axum::http::{HeaderMap, HeaderValue, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use axum::routing::options;
use serde::Deserialize;

pub(crate) const PATH: &str = "/events";

/// The handshake, in which a sender asks whether events are wanted here. It grants no access, and needs no token.
pub(crate) fn handshake(events_per_minute: u32) -> Router {
    Router::new().route(PATH, options(consent)).with_state(events_per_minute)
}

/// Consent is given at once, so a sender's address for calling back is never used.
async fn consent(State(most): State<u32>, asked: HeaderMap) -> impl IntoResponse {
    let rate = asked.get("webhook-request-rate").and_then(|rate| rate.to_str().ok()?.parse::<u32>().ok());
    let rate = HeaderValue::from(rate.filter(|&rate| rate > 0).map_or(most, |rate| rate.min(most)));
    let origin = asked.get("webhook-request-origin").cloned();
    let granted = origin.map(|origin| [("webhook-allowed-origin", origin), ("webhook-allowed-rate", rate)]);
    ([(header::ALLOW, "OPTIONS, POST")], granted, ())
}

/// Puts a web hook's request as any other caller would, before it is judged.
pub(crate) async fn adapt(mut request: Request, next: Next) -> Response {
    #[derive(Deserialize)]
    struct Token {
        access_token: String,
    }
    if request.uri().path() != PATH {
        return next.run(request).await;
    }
    let token = Query::<Token>::try_from_uri(request.uri()).ok();
    let headers = request.headers_mut();
    // A sender may give its own name as its origin. A browser's has a scheme, or is `null`.
    let is_name = |origin: &str| origin != "null" && !origin.contains(':');
    if headers.get(header::ORIGIN).is_some_and(|origin| origin.to_str().is_ok_and(is_name)) {
        headers.remove(header::ORIGIN);
    }
    let Some(Query(Token { access_token })) = token else { return next.run(request).await };
    // What cannot be a token is judged as a wrong one.
    let bearer = HeaderValue::try_from(format!("Bearer {access_token}")).unwrap_or(HeaderValue::from_static("Bearer"));
    headers.entry(header::AUTHORIZATION).or_insert(bearer);
    ([(header::CACHE_CONTROL, "private")], next.run(request).await).into_response()
}
