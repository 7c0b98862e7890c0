//! The transport of a single process.

use std::collections::{HashMap, VecDeque};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use async_trait::async_trait;
use bytes::Bytes;
use futures_util::StreamExt;
use futures_util::stream::{self, BoxStream};
use timeweave_wire::v1::Role;
use tokio::sync::{Notify, mpsc};

use crate::{Backlog, BusError, Delivery, Entry, Receipt, Shelf, Transport, lock};

/// A listener that is this far behind misses news, as it would on NATS.
const UNREAD_NEWS: usize = 4096;

#[derive(Default)]
pub(crate) struct Memory {
    queues: Mutex<HashMap<Role, Arc<Queue>>>,
    entries: Mutex<HashMap<(Shelf, String), Entry>>,
    revision: AtomicU64,
    listeners: Mutex<Vec<(String, mpsc::Sender<Bytes>)>>,
}

#[derive(Default)]
struct Queue {
    /// Each job with the number of its next attempt.
    waiting: Mutex<VecDeque<(Bytes, u32)>>,
    taken: AtomicU64,
    arrival: Notify,
}

impl Queue {
    fn push(&self, job: Bytes, attempt: u32) {
        lock(&self.waiting).push_back((job, attempt));
        self.arrival.notify_one();
    }

    async fn pop(&self) -> (Bytes, u32) {
        loop {
            if let Some(job) = lock(&self.waiting).pop_front() {
                return job;
            }
            self.arrival.notified().await;
        }
    }
}

impl Memory {
    fn queue(&self, stage: Role) -> Arc<Queue> {
        lock(&self.queues).entry(stage).or_default().clone()
    }
}

#[async_trait]
impl Transport for Memory {
    fn health(&self) -> Result<(), BusError> {
        Ok(())
    }

    async fn send(&self, stage: Role, _id: Option<&str>, job: Bytes) -> Result<(), BusError> {
        self.queue(stage).push(job, 1);
        Ok(())
    }

    async fn take(&self, stage: Role, wait: Duration) -> Result<Option<Delivery>, BusError> {
        let queue = self.queue(stage);
        let Ok((job, attempt)) = tokio::time::timeout(wait, queue.pop()).await else { return Ok(None) };
        queue.taken.fetch_add(1, Ordering::Relaxed);
        let receipt = Box::new(Loan { queue, job: job.clone(), attempt, pause: Mutex::new(Some(Duration::ZERO)) });
        Ok(Some(Delivery { job, attempt, receipt }))
    }

    async fn backlog(&self, stage: Role) -> Result<Backlog, BusError> {
        let queue = self.queue(stage);
        let waiting = lock(&queue.waiting).len() as u64;
        Ok(Backlog { waiting, taken: queue.taken.load(Ordering::Relaxed) })
    }

    fn lease(&self) -> Duration {
        crate::NatsOptions::default().lease
    }

    async fn read(&self, shelf: Shelf, key: &str) -> Result<Option<Entry>, BusError> {
        Ok(lock(&self.entries).get(&(shelf, key.to_owned())).cloned())
    }

    async fn write(&self, shelf: Shelf, key: &str, value: Bytes, expected: Option<u64>) -> Result<bool, BusError> {
        let (mut entries, key) = (lock(&self.entries), (shelf, key.to_owned()));
        if expected.is_some_and(|expected| expected != entries.get(&key).map_or(0, |entry| entry.revision)) {
            return Ok(false);
        }
        let revision = self.revision.fetch_add(1, Ordering::Relaxed) + 1;
        entries.insert(key, Entry { value, revision, written: SystemTime::now() });
        Ok(true)
    }

    async fn keys(&self, shelf: Shelf) -> Result<Vec<String>, BusError> {
        Ok(lock(&self.entries).keys().filter(|(on, _)| *on == shelf).map(|(_, key)| key.clone()).collect())
    }

    async fn remove(&self, shelf: Shelf, key: &str) -> Result<(), BusError> {
        lock(&self.entries).remove(&(shelf, key.to_owned()));
        Ok(())
    }

    async fn announce(&self, topic: &str, news: Bytes) {
        let mut listeners = lock(&self.listeners);
        listeners.retain(|(_, listener)| !listener.is_closed());
        for (_, listener) in listeners.iter().filter(|(wanted, _)| wanted == topic) {
            let _ = listener.try_send(news.clone());
        }
    }

    async fn listen(&self, topic: &str) -> Result<BoxStream<'static, Bytes>, BusError> {
        let (sender, mut receiver) = mpsc::channel(UNREAD_NEWS);
        lock(&self.listeners).push((topic.to_owned(), sender));
        Ok(stream::poll_fn(move |context| receiver.poll_recv(context)).boxed())
    }

    async fn flush(&self) {}
}

/// In one process a lease need not run out: a job comes back when its receipt is dropped unfinished.
struct Loan {
    queue: Arc<Queue>,
    job: Bytes,
    attempt: u32,
    /// How long after the drop it comes back, if it does.
    pause: Mutex<Option<Duration>>,
}

#[async_trait]
impl Receipt for Loan {
    async fn renew(&self) {}

    async fn finish(&self) {
        *lock(&self.pause) = None;
    }

    async fn retry(&self, pause: Duration) {
        *lock(&self.pause) = Some(pause);
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        let (queue, job, attempt) = (self.queue.clone(), self.job.clone(), self.attempt + 1);
        if let (Some(pause), Ok(runtime)) = (*lock(&self.pause), tokio::runtime::Handle::try_current()) {
            runtime.spawn(async move {
                tokio::time::sleep(pause).await;
                queue.push(job, attempt);
                queue.taken.fetch_sub(1, Ordering::Relaxed);
            });
        } else {
            queue.taken.fetch_sub(1, Ordering::Relaxed);
        }
    }
}
