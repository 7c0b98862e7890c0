//! The little that a bus needs from what carries it.

use std::time::{Duration, SystemTime};

use async_trait::async_trait;
use bytes::Bytes;
use futures_util::stream::BoxStream;
use timeweave_wire::v1::Role;

use crate::{BusError, Inboxes};

/// Queues, shelves and news, as bytes. Keys and topics are words of letters and digits with dots between them.
#[async_trait]
pub trait Transport: Send + Sync {
    /// Whether calls can work just now, and if not, why.
    fn health(&self) -> Result<(), BusError>;

    /// Adds a job to a stage's queue. One whose `id` was seen lately may be dropped.
    async fn send(&self, stage: Role, id: Option<&str>, job: Bytes) -> Result<(), BusError>;
    /// Takes the oldest job, if one comes within `wait`.
    async fn take(&self, stage: Role, wait: Duration) -> Result<Option<Delivery>, BusError>;
    /// How many jobs a stage has.
    async fn backlog(&self, stage: Role) -> Result<Backlog, BusError>;
    /// How long a job stays with a worker that says nothing.
    fn lease(&self) -> Duration;

    /// The value of a key.
    async fn read(&self, shelf: Shelf, key: &str) -> Result<Option<Entry>, BusError>;
    /// Sets a key, and says whether it did. With `expected`, it does so only if that is the key's revision; 0 stands
    /// for a key that is not there.
    async fn write(&self, shelf: Shelf, key: &str, value: Bytes, expected: Option<u64>) -> Result<bool, BusError>;
    /// Every key of a shelf, in no order.
    async fn keys(&self, shelf: Shelf) -> Result<Vec<String>, BusError>;
    /// Removes a key, if it is there.
    async fn remove(&self, shelf: Shelf, key: &str) -> Result<(), BusError>;

    /// Tells whoever is listening just now. It may be lost.
    async fn announce(&self, topic: &str, news: Bytes);
    /// What is announced from now on.
    async fn listen(&self, topic: &str) -> Result<BoxStream<'static, Bytes>, BusError>;
    /// Waits, briefly, until what was announced has left this process.
    async fn flush(&self);

    /// The queues of enrolment events, if it has them.
    fn inboxes(&self) -> Option<&dyn Inboxes> {
        None
    }

    /// How much room it has, if that has a limit.
    #[doc(hidden)]
    async fn space(&self) -> Result<Space, BusError> {
        Ok(Space::default())
    }
}

/// How much room a transport has.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Space {
    /// Whether what can be spared should go.
    pub is_tight: bool,
    /// Why runs cannot store what they make, if they cannot.
    pub no_runs: Option<String>,
    /// Why senders cannot add events, if they cannot.
    pub no_events: Option<String>,
    /// The limit on all artifacts together.
    pub most_bytes: Option<u64>,
}

/// A set of keys with values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shelf {
    /// Small values that change. A read sees every write before it.
    Records,
    /// Chunks of large values. A key only ever has one value.
    Artifacts,
}

/// What a key holds.
#[derive(Clone, Debug)]
pub struct Entry {
    /// Its value.
    pub value: Bytes,
    /// Changes with each write, and is never 0.
    pub revision: u64,
    /// When it was last written.
    pub written: SystemTime,
}

/// The jobs of one stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Backlog {
    /// Those that nobody has taken.
    pub waiting: u64,
    /// Those that are taken and not finished.
    pub taken: u64,
}

/// A job on loan from its queue. Unless it is finished, it is delivered again.
pub struct Delivery {
    /// The job.
    pub job: Bytes,
    /// How often it has been delivered, counting this time.
    pub attempt: u32,
    /// Where to say how it went.
    pub receipt: Box<dyn Receipt>,
}

/// A worker's word on a job. If that is lost, the job is delivered again, which does no harm.
#[async_trait]
pub trait Receipt: Send + Sync {
    /// Renews the lease.
    async fn renew(&self);
    /// Removes the job from its queue.
    async fn finish(&self);
    /// Has the job delivered again after a pause.
    async fn retry(&self, pause: Duration);
}
