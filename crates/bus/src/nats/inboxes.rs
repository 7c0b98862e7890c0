//! The inboxes, each a JetStream work queue.

use std::sync::atomic::Ordering;
use std::time::{Duration, SystemTime};

use async_nats::connection::State;
use async_nats::jetstream::consumer::PullConsumer;
use async_nats::jetstream::message::{Message, PublishMessage};
use async_nats::{Client, jetstream};
use async_trait::async_trait;
use bytes::Bytes;
use futures_util::{FutureExt, StreamExt};
use tokio::time::timeout;

use super::hand_over::{self, Taker};
use super::link::Link;
use super::screen::{self, Screen};
use super::{BRIEFLY, Nats, layout};
use crate::{BusError, Inbox, Inboxes, Letter, Transport};

/// How long one request waits for a first message.
const WAIT: Duration = Duration::from_secs(2);

/// What a process keeps between its calls on one inbox.
#[derive(Default)]
pub(super) struct Reader {
    /// Others' messages come by a connection of their own, so that one which breaks it disturbs nothing else.
    client: Option<Client>,
    /// How often the connection had been made at the last call.
    connects: u64,
    screen: Screen,
    taker: Option<Taker>,
}

impl Nats {
    /// The inbox's consumer, with how it stands just now.
    async fn open(&self, inbox: Inbox, reader: &mut Reader) -> Result<PullConsumer, BusError> {
        self.health()?;
        if reader.client.is_none() {
            reader.client = Link::beside(&self.options).await.ok();
        }
        // An account may allow no more connections.
        let own = reader.client.as_ref().filter(|client| client.connection_state() == State::Connected);
        let context = own.map_or_else(|| self.link.jetstream.clone(), |client| jetstream::new(client.clone()));
        let consumer: PullConsumer = context
            .get_consumer_from_stream(layout::CONSUMER, layout::inbox(inbox).0)
            .await
            .map_err(|error| self.doubt(error))?;
        let connects =
            reader.client.as_ref().unwrap_or(&self.link.client).statistics().connects.load(Ordering::Relaxed);
        let (info, has_dropped) =
            (consumer.cached_info(), connects > std::mem::replace(&mut reader.connects, connects).max(1));
        reader.screen.note(info.created.into(), has_dropped || info.num_redelivered > 0);
        Ok(consumer)
    }

    async fn pull_up_to(&self, from: &PullConsumer, most: usize, linger: Duration) -> Result<Vec<Letter>, BusError> {
        // NATS would refuse a larger batch, or make it wait in vain.
        let config = &from.cached_info().config;
        let limits = [config.max_batch, config.max_ack_pending].into_iter().filter(|&limit| limit > 0);
        let (most, mut letters) = (limits.fold(most, |most, limit| most.min(limit as usize)), Vec::new());
        self.pull(from, 1, WAIT, &mut letters).await?;
        if !letters.is_empty() && most > 1 {
            // What is in hand is good, and the next call meets the trouble again if it lasts.
            let _ = self.pull(from, most - 1, linger, &mut letters).await;
        }
        Ok(letters)
    }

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
        match self.publish(layout::inbox(inbox).1[0].to_owned(), body.clone(), PublishMessage::build()).await {
            // In a cluster, a stream whose server is full loses its leader, and then nobody says why.
            Err(error) if inbox == Inbox::Edits && self.link.is_connected() => {
                hand_over::give(&self.link.client, body, 2 * self.lease()).await.then_some(()).ok_or(error)
            }
            stored => stored.map(drop),
        }
    }

    async fn collect(&self, inbox: Inbox, most: usize, linger: Duration) -> Result<Vec<Letter>, BusError> {
        let reader = &mut *self.readers[inbox as usize].lock().await;
        if inbox == Inbox::Edits && reader.taker.is_none() {
            reader.taker = Some(Taker::new(&self.link.client).await?);
        }
        let consumer = self.open(inbox, reader).await?;
        // Twice what is taken, so that the screen stays ahead.
        let spoilt = reader.screen.sift(&self.link.jetstream, layout::inbox(inbox).0, 2 * most).await?;
        if !spoilt.is_empty() {
            return Ok(spoilt);
        }
        let pull = self.pull_up_to(&consumer, most, linger);
        let Some(taker) = &mut reader.taker else { return pull.await };
        // A pull that is given up may leave a batch to wait out its lease, so only one on an empty queue is.
        if consumer.cached_info().num_pending > 0 {
            let mut letters = pull.await?;
            letters.extend(taker.next().now_or_never().flatten());
            return Ok(letters);
        }
        tokio::select! {
            biased;
            Some(letter) = taker.next() => Ok(vec![letter]),
            letters = pull => letters,
        }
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
        let oldest = screen::first_from(&self.link.jetstream, layout::inbox(inbox).0, oldest).await;
        Ok((count, oldest.ok().flatten().map(|message| message.time.into())))
    }
}
