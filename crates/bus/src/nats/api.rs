//! JetStream's API as plain JSON, for where the client's own types would drop settings or fail on a message.

use async_nats::jetstream::response::Response;
use async_nats::jetstream::{self, Context, ErrorCode};
use serde_json::{Value, json};
use tokio::time::timeout;

use super::{BRIEFLY, unavailable};
use crate::BusError;

/// What NATS said, if it answered.
pub(super) type Answer = Result<Value, jetstream::Error>;

pub(super) async fn call(jetstream: &Context, subject: String, request: &Value) -> Result<Answer, BusError> {
    match jetstream.request(subject, request).await {
        Ok(Response::Ok(answer)) => Ok(Ok(answer)),
        Ok(Response::Err { error }) => Ok(Err(error)),
        Err(error) => Err(unavailable(format!("JetStream does not answer ({error}); start nats-server with -js"))),
    }
}

/// Gives nothing if NATS answers with the error `absent`.
pub(super) async fn find(
    jetstream: &Context,
    subject: String,
    request: &Value,
    absent: ErrorCode,
) -> Result<Option<Value>, BusError> {
    match call(jetstream, subject, request).await? {
        Err(error) if error.error_code() == absent => Ok(None),
        answer => answer.map(Some).map_err(unavailable),
    }
}

/// A stream's `config` and `state`, if it is there.
pub(super) async fn stream_info(jetstream: &Context, name: &str) -> Result<Option<Value>, BusError> {
    find(jetstream, format!("STREAM.INFO.{name}"), &json!({}), ErrorCode::STREAM_NOT_FOUND).await
}

/// Deletes a message. If that fails, whoever finds the message next does it.
pub(super) async fn delete(jetstream: &Context, stream: &str, sequence: u64) {
    let request = json!({"seq": sequence, "no_erase": true});
    let _ = timeout(BRIEFLY, call(jetstream, format!("STREAM.MSG.DELETE.{stream}"), &request)).await;
}

/// A limit of a stream. NATS writes -1 for none.
pub(super) fn limit(config: &Value, name: &str) -> Option<u64> {
    config[name].as_u64().filter(|&limit| limit > 0)
}

/// How much of the tighter of these limits a stream has used, where 1 is all.
pub(super) fn fill(state: &Value, config: &Value) -> f64 {
    let part = |(used, most): (&str, &str)| Some(state[used].as_f64()? / limit(config, most)? as f64);
    [("bytes", "max_bytes"), ("messages", "max_msgs")].into_iter().filter_map(part).fold(0.0, f64::max)
}
