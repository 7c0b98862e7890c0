//! The streams and subjects of a farm. Only what NATS 2.9 has is used.

use std::time::Duration;

use serde_json::{Value, json};
use timeweave_wire::v1::Role;

use crate::{Inbox, Shelf};

/// The durable consumer that the workers of a stage share.
pub(super) const CONSUMER: &str = "workers";
/// NATS drops a message whose `Nats-Msg-Id` it has seen within this time, whatever it says, and so it would drop an
/// event's correction. It allows no less. The gateway finds the true repeats.
const DUPLICATE_WINDOW: Duration = Duration::from_millis(100);
/// What is set aside for each message of an inbox. NATS 2.9 leaves its own overhead out when it asks whether a message
/// fits, and then drops the oldest to stay within `max_bytes`. Its count of messages is exact, so that must come first.
const EVENT_BYTES: u64 = 2 << 10;
const BATCH_BYTES: u64 = 1 << 20;
const OVERHEAD_BYTES: u64 = 1 << 10;

pub(super) fn queue_subject(stage: Role) -> String {
    format!("timeweave.jobs.{stage}")
}

pub(super) fn queue_stream(stage: Role) -> String {
    format!("TIMEWEAVE_{}", stage.name().to_uppercase())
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

/// What one stream is to be.
pub(super) struct Plan {
    pub name: String,
    holds: Holds,
}

#[derive(Clone, Copy)]
enum Holds {
    Shelf(Shelf),
    Inbox(Inbox),
    Jobs(Role),
}

/// Every stream. The largest is first, for it is the likeliest not to fit.
pub(super) fn plans() -> Vec<Plan> {
    let shelves = [Shelf::Artifacts, Shelf::Records].map(|it| (shelf(it).0.to_owned(), Holds::Shelf(it)));
    let inboxes = [Inbox::Events, Inbox::Edits].map(|it| (inbox(it).0.to_owned(), Holds::Inbox(it)));
    let queues = Role::STAGES.map(|stage| (queue_stream(stage), Holds::Jobs(stage)));
    shelves.into_iter().chain(inboxes).chain(queues).map(|(name, holds)| Plan { name, holds }).collect()
}

impl Plan {
    /// The settings that it is made with.
    pub fn config(&self, replicas: usize) -> Value {
        let subjects = match self.holds {
            Holds::Shelf(it) => json!([format!("{}>", shelf(it).1)]),
            Holds::Inbox(it) => json!(inbox(it).1),
            Holds::Jobs(stage) => json!([queue_subject(stage)]),
        };
        let mut config = json!({"name": self.name, "subjects": subjects, "storage": "file", "num_replicas": replicas});
        match self.holds {
            Holds::Shelf(_) => (config["max_msgs_per_subject"], config["allow_direct"]) = (1.into(), true.into()),
            _ => config["retention"] = "workqueue".into(),
        }
        config
    }

    /// The settings that it must have, whoever made it. A full stream refuses what is new, and loses nothing.
    pub fn musts(&self) -> Value {
        let mut musts = json!({"discard": "new"});
        if matches!(self.holds, Holds::Inbox(Inbox::Events)) {
            musts["duplicate_window"] = (DUPLICATE_WINDOW.as_nanos() as u64).into();
        }
        musts
    }

    /// Its part of the bytes that all the streams may take.
    pub fn bytes(&self, budget: u64) -> u64 {
        let in_256 = match self.holds {
            Holds::Shelf(Shelf::Artifacts) => 176,
            Holds::Shelf(Shelf::Records) | Holds::Inbox(Inbox::Edits) => 11,
            Holds::Inbox(Inbox::Events) => 48,
            Holds::Jobs(_) => 2,
        };
        budget / 256 * in_256
    }

    /// The settings that bound it.
    pub fn limits(&self, budget: u64) -> Value {
        let bytes = self.bytes(budget);
        match self.holds {
            Holds::Inbox(Inbox::Events) => json!({"max_bytes": bytes, "max_msgs": bytes / EVENT_BYTES}),
            Holds::Inbox(Inbox::Edits) => {
                let (count, each) = ((bytes / BATCH_BYTES).max(1), bytes.min(BATCH_BYTES) - OVERHEAD_BYTES);
                json!({"max_bytes": bytes, "max_msgs": count, "max_msg_size": each})
            }
            _ => json!({"max_bytes": bytes}),
        }
    }
}
