//! The queues that enrolment events pass through. Only a bus on NATS has them, for only there can others send any.

use std::time::{Duration, SystemTime};

use async_trait::async_trait;
use bytes::Bytes;

use crate::{BusError, Receipt};

/// A queue whose messages are taken many at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inbox {
    /// CloudEvents as others send them, for `ingest`.
    Events,
    /// Batches of events that have been read, for the gateway.
    Edits,
}

/// A message on loan from an inbox. Unless it is finished, it is delivered again.
pub struct Letter {
    /// Its content.
    pub body: Bytes,
    /// Its headers, as names and values.
    pub headers: Vec<(String, String)>,
    /// When the inbox got it.
    pub arrived: SystemTime,
    /// Where to say how it went.
    pub receipt: Box<dyn Receipt>,
}

/// What a transport that has inboxes can do with them.
#[async_trait]
pub trait Inboxes: Send + Sync {
    /// Adds a message, and returns once it is stored.
    async fn post(&self, inbox: Inbox, body: Bytes) -> Result<(), BusError>;
    /// Waits a while for a message, and then up to `linger` for as many more as make `most`.
    async fn collect(&self, inbox: Inbox, most: usize, linger: Duration) -> Result<Vec<Letter>, BusError>;
    /// How many messages are not finished, and when the oldest of them arrived.
    async fn unfinished(&self, inbox: Inbox) -> Result<(u64, Option<SystemTime>), BusError>;
}

impl Letter {
    pub(crate) const FAULT: &str = "Timeweave-Fault";

    /// Why its headers could not be read, if they could not.
    #[doc(hidden)]
    pub fn fault(&self) -> Option<&str> {
        self.headers.iter().find(|(name, _)| name == Self::FAULT).map(|(_, fault)| fault.as_str())
    }

    /// Removes letters from their inbox.
    pub async fn finish_all(letters: Vec<Self>) {
        futures_util::future::join_all(letters.iter().map(|letter| letter.receipt.finish())).await;
    }
}
