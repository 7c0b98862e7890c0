//! The inboxes, each a JetStream work queue.

use std::time::{Duration, SystemTime};

use async_nats::jetstream::consumer::PullConsumer;
use async_nats::jetstream::message::{Message, PublishMessage};
use async_trait::async_trait;
use bytes::Bytes;
use futures_util::StreamExt;
use tokio::time::timeout;

use super::{BRIEFLY, Nats, layout};
use crate::{BusError, Inbox, Inboxes, Letter, Transport};

/// How long one request waits for a first message.
const WAIT: Duration = Duration::from_secs(2);

impl Nats {
    async fn pull(
        &self,
        from: &PullConsumer,
        most: usize,
        wait: Duration,
        into: &mut Vec<Letter>,
    ) -> Result<(), BusError> {
        let pull = async {
            let batch = from.batch().max_messages(most).expires(wait).messages().await;
            let mut batch = batch.map_err(|error| self.doubt(error))?;
            while let Some(message) = batch.next().await {
                into.push(letter(message.map_err(|error| self.doubt(error))?));
            }
            Ok(())
        };
        timeout(wait + BRIEFLY, pull).await.map_err(|_| self.doubt("the queue does not answer"))?
    }
}

fn letter(message: Message) -> Letter {
    let arrived = message.info().map_or_else(|_| SystemTime::now(), |info| info.published.into());
    let (message, acker) = message.split();
    let headers = message.headers.iter().flat_map(|headers| headers.iter());
    let headers = headers.filter_map(|(name, values)| Some((name.to_string(), values.first()?.to_string()))).collect();
    Letter { body: message.payload, headers, arrived, receipt: Box::new(acker) }
}

#[async_trait]
impl Inboxes for Nats {
    async fn post(&self, inbox: Inbox, body: Bytes) -> Result<(), BusError> {
        self.publish(layout::inbox(inbox).1[0].to_owned(), PublishMessage::build().payload(body)).await.map(drop)
    }

    async fn collect(&self, inbox: Inbox, most: usize, linger: Duration) -> Result<Vec<Letter>, BusError> {
        self.health()?;
        let consumer = self.link.jetstream.get_consumer_from_stream(layout::CONSUMER, layout::inbox(inbox).0).await;
        let (consumer, mut letters) = (consumer.map_err(|error| self.doubt(error))?, Vec::new());
        self.pull(&consumer, 1, WAIT, &mut letters).await?;
        if !letters.is_empty() && most > 1 {
            // What is in hand is good, and the next call meets the trouble again if it lasts.
            let _ = self.pull(&consumer, most - 1, linger, &mut letters).await;
        }
        Ok(letters)
    }

    async fn unfinished(&self, inbox: Inbox) -> Result<(u64, Option<SystemTime>), BusError> {
        self.health()?;
        let stream = self.link.jetstream.get_stream(layout::inbox(inbox).0).await.map_err(|error| self.doubt(error))?;
        // A server that was killed may keep messages that have been acknowledged, so the stream's own count is no guide.
        let consumer = stream.consumer_info(layout::CONSUMER).await.map_err(|error| self.doubt(error))?;
        let count = consumer.num_pending + consumer.num_ack_pending as u64;
        if count == 0 {
            return Ok((0, None));
        }
        let oldest = stream.cached_info().state.first_sequence.max(consumer.ack_floor.stream_sequence + 1);
        Ok((count, stream.get_raw_message(oldest).await.ok().map(|message| message.time.into())))
    }
}
