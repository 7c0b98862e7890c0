//! The way round a full JetStream: `ingest` gives a batch of events straight to the gateway.
//!
//! Events leave their stream only once they are stored somewhere else. If that could only be JetStream, a full one would
//! never drain.

use std::time::{Duration, SystemTime};

use async_nats::{Client, Request, Subject, Subscriber};
use async_trait::async_trait;
use bytes::Bytes;
use futures_util::StreamExt;

use super::{layout, unavailable};
use crate::{BusError, Letter, Receipt};

const TOPIC: &str = "edits";

/// Says whether a gateway has stored the batch.
pub(super) async fn give(client: &Client, batch: Bytes, wait: Duration) -> bool {
    client.send_request(layout::news_subject(TOPIC), Request::new().payload(batch).timeout(Some(wait))).await.is_ok()
}

/// The gateway's end.
pub(super) struct Taker {
    client: Client,
    batches: Subscriber,
}

impl Taker {
    pub async fn new(client: &Client) -> Result<Self, BusError> {
        let batches = client.queue_subscribe(layout::news_subject(TOPIC), layout::CONSUMER.into()).await;
        Ok(Self { client: client.clone(), batches: batches.map_err(unavailable)? })
    }

    pub async fn next(&mut self) -> Option<Letter> {
        let message = self.batches.next().await?;
        let receipt = Box::new(Reply { client: self.client.clone(), to: message.reply });
        Some(Letter { body: message.payload, headers: Vec::new(), arrived: SystemTime::now(), receipt })
    }
}

/// Without it, the events stay in their stream.
struct Reply {
    client: Client,
    to: Option<Subject>,
}

#[async_trait]
impl Receipt for Reply {
    async fn renew(&self) {}

    async fn finish(&self) {
        if let Some(subject) = self.to.clone() {
            let _ = self.client.publish(subject, Bytes::new()).await;
        }
    }

    async fn retry(&self, _: Duration) {}
}
