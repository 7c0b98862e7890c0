//! The streams and subjects of a farm. Only what NATS 2.9 has is used.

use std::time::Duration;

use async_nats::jetstream::consumer::{AckPolicy, PullConsumer, pull};
use async_nats::jetstream::stream::{Config, RetentionPolicy};
use async_nats::jetstream::{Context, context};
use timeweave_wire::v1::Role;

use crate::{BusError, Inbox, Shelf};

/// The durable consumer that the workers of a stage share.
pub(super) const CONSUMER: &str = "workers";
/// NATS's defaults would stop at 512 idle workers and 1,000 jobs in hand.
const MOST_WORKERS: i64 = 65_536;

pub(super) fn queue_subject(stage: Role) -> String {
    format!("timeweave.jobs.{stage}")
}

pub(super) fn news_subject(topic: &str) -> String {
    format!("timeweave.news.{topic}")
}

/// A shelf's stream, and what its subjects have before the key.
pub(super) fn shelf(shelf: Shelf) -> (&'static str, &'static str) {
    match shelf {
        Shelf::Records => ("TIMEWEAVE_RECORDS", "timeweave.records."),
        Shelf::Artifacts => ("TIMEWEAVE_ARTIFACTS", "timeweave.artifacts."),
    }
}

/// An inbox's stream and its subjects. A sender may add words of its own to that of events.
pub(super) fn inbox(inbox: Inbox) -> (&'static str, &'static [&'static str]) {
    match inbox {
        Inbox::Events => ("TIMEWEAVE_EVENTS", &["timeweave.events", "timeweave.events.>"]),
        Inbox::Edits => ("TIMEWEAVE_EDITS", &["timeweave.edits"]),
    }
}

/// Creates whatever is missing, and gives each stage's consumer. What is there is left as its owner set it.
pub(super) async fn create(
    jetstream: &Context,
    replicas: usize,
    lease: Duration,
) -> Result<Vec<(Role, PullConsumer)>, BusError> {
    for (name, prefix) in [Shelf::Records, Shelf::Artifacts].map(shelf) {
        let config = Config {
            name: name.to_owned(),
            subjects: vec![format!("{prefix}>")],
            max_messages_per_subject: 1,
            allow_direct: true,
            num_replicas: replicas,
            ..Config::default()
        };
        jetstream.get_or_create_stream(config).await.map_err(explain)?;
    }
    let queue = async |name: String, subjects: Vec<String>| {
        let config = Config {
            name,
            subjects,
            retention: RetentionPolicy::WorkQueue,
            num_replicas: replicas,
            ..Config::default()
        };
        let stream = jetstream.get_or_create_stream(config).await.map_err(explain)?;
        let config = pull::Config {
            durable_name: Some(CONSUMER.to_owned()),
            ack_policy: AckPolicy::Explicit,
            ack_wait: lease,
            max_waiting: MOST_WORKERS,
            max_ack_pending: MOST_WORKERS,
            ..pull::Config::default()
        };
        stream.get_or_create_consumer(CONSUMER, config).await.map_err(super::unavailable)
    };
    for (name, subjects) in [Inbox::Events, Inbox::Edits].map(inbox) {
        queue(name.to_owned(), subjects.iter().map(ToString::to_string).collect()).await?;
    }
    let mut consumers = Vec::new();
    for stage in Role::STAGES {
        let name = format!("TIMEWEAVE_{}", stage.name().to_uppercase());
        consumers.push((stage, queue(name, vec![queue_subject(stage)]).await?));
    }
    Ok(consumers)
}

fn explain(error: context::CreateStreamError) -> BusError {
    match error.kind() {
        context::CreateStreamErrorKind::JetStreamUnavailable => {
            super::unavailable("JetStream does not answer; start nats-server with -js")
        }
        _ => super::unavailable(format!("cannot set up the streams: {error}")),
    }
}
