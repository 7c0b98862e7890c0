//! The transport of a farm: a JetStream work queue for each stage, a stream for each shelf, and plain subjects for news.

mod api;
mod consumers;
mod hand_over;
mod inboxes;
mod layout;
mod link;
mod options;
mod screen;
mod space;
mod streams;

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::time::Duration;

use async_nats::jetstream::context::{PublishError, PublishErrorKind};
use async_nats::jetstream::message::{Acker, PublishMessage, StreamMessage};
use async_nats::jetstream::stream::{LastRawMessageErrorKind, Stream};
use async_nats::jetstream::{self, AckKind};
use async_trait::async_trait;
use bytes::Bytes;
use futures_util::stream::BoxStream;
use futures_util::{StreamExt, TryStreamExt};
pub use options::{NatsOptions, Secret};
use timeweave_wire::v1::Role;
use tokio::time::timeout;

use crate::{Backlog, BusError, Delivery, Entry, Inboxes, Receipt, Shelf, Space, Transport};

/// How long to wait for a word that may be lost without harm.
const BRIEFLY: Duration = Duration::from_secs(2);

pub(crate) struct Nats {
    link: Arc<link::Link>,
    options: NatsOptions,
    /// For [`crate::Inbox::Events`] and [`crate::Inbox::Edits`].
    readers: [tokio::sync::Mutex<inboxes::Reader>; 2],
    /// The largest write that has been refused for want of room, since one of that size last worked.
    refused: Arc<AtomicUsize>,
}

fn unavailable(reason: impl ToString) -> BusError {
    BusError::Unavailable(reason.to_string())
}

impl Nats {
    pub(crate) async fn connect(options: &NatsOptions, megabytes: Option<u64>) -> Result<Self, BusError> {
        let link = link::Link::open(options, megabytes).await?;
        let nats = Self { link, options: options.clone(), readers: Default::default(), refused: Arc::default() };
        nats.hear_refusals().await.map(|()| nats)
    }

    async fn stream(&self, shelf: Shelf) -> Result<(Stream<()>, &'static str), BusError> {
        self.health()?;
        let (name, prefix) = layout::shelf(shelf);
        Ok((self.link.jetstream.get_stream_no_info(name).await.map_err(unavailable)?, prefix))
    }

    /// Says whether the message was stored. It is not when it expects a revision that is past.
    async fn publish(&self, subject: String, payload: Bytes, message: PublishMessage) -> Result<bool, BusError> {
        let bytes = payload.len();
        let stored = self.store(subject, message.payload(payload)).await;
        if stored.as_ref().is_err_and(|error| matches!(error, BusError::Unavailable(_)) && error.is_full()) {
            self.note_refusal(bytes).await;
        }
        stored.map(|sequence| sequence.is_some())
    }

    /// Gives the number that the message has in its stream.
    async fn store(&self, subject: String, message: PublishMessage) -> Result<Option<u64>, BusError> {
        self.health()?;
        let stored: Result<_, PublishError> =
            async { self.link.jetstream.send_publish(subject.clone(), message).await?.await }.await;
        let error = match stored {
            Ok(confirmation) => return Ok(Some(confirmation.sequence)),
            Err(error) => error,
        };
        let answer = error.source().and_then(|source| source.downcast_ref::<jetstream::Error>());
        match (error.kind(), answer.and_then(|answer| space::refusal(answer, &subject))) {
            (PublishErrorKind::WrongLastSequence, _) => Ok(None),
            (PublishErrorKind::MaxPayloadExceeded, _) => {
                Err(BusError::Refused("a message is too large; set max_payload to 1MB or more".into()))
            }
            (_, Some(full)) => Err(full),
            (PublishErrorKind::StreamNotFound, _) => Err(self.doubt(error)),
            _ => Err(unavailable(error)),
        }
    }

    fn doubt(&self, reason: impl ToString) -> BusError {
        self.link.doubt();
        unavailable(reason)
    }
}

#[async_trait]
impl Transport for Nats {
    fn health(&self) -> Result<(), BusError> {
        self.link.health()
    }

    async fn send(&self, stage: Role, id: Option<&str>, job: Bytes) -> Result<(), BusError> {
        let mut message = PublishMessage::build();
        if let Some(id) = id {
            message = message.message_id(id);
        }
        self.publish(layout::queue_subject(stage), job, message).await.map(drop)
    }

    async fn take(&self, stage: Role, wait: Duration) -> Result<Option<Delivery>, BusError> {
        let consumer = self.link.consumer(stage)?;
        // One at a time: the lease of a job that was fetched ahead would run while it waited.
        let next = async {
            let batch = if wait.is_zero() {
                consumer.fetch().max_messages(1).messages().await
            } else {
                consumer.batch().max_messages(1).expires(wait).messages().await
            };
            batch.map_err(unavailable)?.next().await.transpose().map_err(|error| self.doubt(error))
        };
        let answer = timeout(wait + BRIEFLY, next).await.map_err(|_| self.doubt("the queue does not answer"))?;
        let Some(message) = answer? else { return Ok(None) };
        let attempt = message.info().map_or(1, |info| u32::try_from(info.delivered).unwrap_or(u32::MAX));
        let (message, acker) = message.split();
        Ok(Some(Delivery { job: message.payload, attempt, receipt: Box::new(acker) }))
    }

    async fn backlog(&self, stage: Role) -> Result<Backlog, BusError> {
        let mut consumer = self.link.consumer(stage)?;
        let info = consumer.info().await.map_err(unavailable)?;
        Ok(Backlog { waiting: info.num_pending, taken: info.num_ack_pending as u64 })
    }

    fn inboxes(&self) -> Option<&dyn Inboxes> {
        Some(self)
    }

    fn lease(&self) -> Duration {
        self.options.lease
    }

    async fn space(&self) -> Result<Space, BusError> {
        self.measure().await
    }

    async fn read(&self, shelf: Shelf, key: &str) -> Result<Option<Entry>, BusError> {
        let (stream, prefix) = self.stream(shelf).await?;
        let subject = format!("{prefix}{key}");
        let entry = |message: StreamMessage| Entry {
            value: message.payload,
            revision: message.sequence,
            written: message.time.into(),
        };
        // Any replica answers a direct get, and quickly, but it may lag. A chunk that it has is never out of date.
        if shelf == Shelf::Artifacts
            && let Ok(message) = stream.direct_get_last_for_subject(&subject).await
        {
            return Ok(Some(entry(message)));
        }
        match stream.get_last_raw_message_by_subject(&subject).await {
            Ok(message) => Ok(Some(entry(message))),
            Err(error) if error.kind() == LastRawMessageErrorKind::NoMessageFound => Ok(None),
            Err(error) => Err(self.doubt(error)),
        }
    }

    async fn write(&self, shelf: Shelf, key: &str, value: Bytes, expected: Option<u64>) -> Result<bool, BusError> {
        let mut message = PublishMessage::build();
        if let Some(revision) = expected {
            message = message.expected_last_subject_sequence(revision);
        }
        self.publish(format!("{}{key}", layout::shelf(shelf).1), value, message).await
    }

    async fn keys(&self, shelf: Shelf) -> Result<Vec<String>, BusError> {
        let (stream, prefix) = self.stream(shelf).await?;
        let subjects = stream.info_with_subjects(format!("{prefix}>")).await.map_err(unavailable)?;
        subjects.map_ok(|(subject, _)| subject[prefix.len()..].to_owned()).try_collect().await.map_err(unavailable)
    }

    async fn remove(&self, shelf: Shelf, key: &str) -> Result<(), BusError> {
        let (stream, prefix) = self.stream(shelf).await?;
        stream.purge().filter(format!("{prefix}{key}")).await.map(drop).map_err(unavailable)
    }

    async fn announce(&self, topic: &str, news: Bytes) {
        // While there is no connection the client would save it up, and stale news is worse than none.
        if self.link.is_connected() {
            let _ = timeout(BRIEFLY, self.link.client.publish(layout::news_subject(topic), news)).await;
        }
    }

    async fn listen(&self, topic: &str) -> Result<BoxStream<'static, Bytes>, BusError> {
        let subscriber = self.link.client.subscribe(layout::news_subject(topic)).await.map_err(unavailable)?;
        Ok(subscriber.map(|message| message.payload).boxed())
    }

    async fn flush(&self) {
        if self.link.is_connected() {
            let _ = timeout(BRIEFLY, self.link.client.flush()).await;
        }
    }
}

#[async_trait]
impl Receipt for Acker {
    async fn renew(&self) {
        let _ = timeout(BRIEFLY, self.ack_with(AckKind::Progress)).await;
    }

    async fn finish(&self) {
        let _ = timeout(BRIEFLY, self.double_ack()).await;
    }

    async fn retry(&self, pause: Duration) {
        let _ = timeout(BRIEFLY, self.ack_with(AckKind::Nak(Some(pause)))).await;
    }
}
