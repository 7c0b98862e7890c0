//! The one consumer of each work queue.

use std::time::Duration;

use async_nats::jetstream::consumer::PullConsumer;
use async_nats::jetstream::{Context, ErrorCode};
use serde_json::json;
use timeweave_wire::v1::Role;

use super::layout::{self, CONSUMER};
use super::{api, unavailable};
use crate::{BusError, Inbox};

/// NATS's defaults would stop at 512 idle workers and 1,000 jobs in hand.
const MOST_WORKERS: u64 = 65_536;

/// Creates those that are missing, and gives each stage's. One that is there is left as its owner set it.
pub(super) async fn set_up(jetstream: &Context, lease: Duration) -> Result<Vec<(Role, PullConsumer)>, BusError> {
    for inbox in [Inbox::Events, Inbox::Edits] {
        consumer(jetstream, layout::inbox(inbox).0, lease).await?;
    }
    let mut consumers = Vec::new();
    for stage in Role::STAGES {
        consumers.push((stage, consumer(jetstream, &layout::queue_stream(stage), lease).await?));
    }
    Ok(consumers)
}

async fn consumer(jetstream: &Context, stream: &str, lease: Duration) -> Result<PullConsumer, BusError> {
    let info = format!("CONSUMER.INFO.{stream}.{CONSUMER}");
    if api::find(jetstream, info, &json!({}), ErrorCode::CONSUMER_NOT_FOUND).await?.is_none() {
        let create = async |most_in_hand: u64| {
            let config = json!({
                "durable_name": CONSUMER,
                "ack_policy": "explicit",
                "ack_wait": lease.as_nanos() as u64,
                "max_waiting": MOST_WORKERS,
                "max_ack_pending": most_in_hand,
            });
            let subject = format!("CONSUMER.CREATE.{stream}.{CONSUMER}");
            api::call(jetstream, subject, &json!({"stream_name": stream, "config": config})).await
        };
        let created = match create(MOST_WORKERS).await? {
            // The refusal ends with the server's or the account's limit. With 0, NATS takes one that is allowed.
            Err(error) if error.error_code() == ErrorCode::CONSUMER_MAX_PENDING_ACK_EXCESS => {
                create(error.to_string().split(' ').find_map(|word| word.parse().ok()).unwrap_or(0)).await?
            }
            created => created,
        };
        created.map_err(|error| unavailable(format!("cannot set up the consumer of {stream}: {error}")))?;
    }
    jetstream.get_consumer_from_stream(CONSUMER, stream).await.map_err(unavailable)
}
