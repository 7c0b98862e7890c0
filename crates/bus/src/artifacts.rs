//! Large values, stored under the hash of their content.
//!
//! An artifact is its chunks, under the keys `HASH.1`, `HASH.2` and so on, and their count under `HASH.0`, which is
//! written last. Two writers of one artifact write the same bytes to the same keys, so they disturb neither each other
//! nor a reader. NATS's own object store would purge the first writer's chunks.
//!
//! One that belongs to a run also has the empty key `HASH.of.RUN`, which is written first. The run's id is part of its
//! content, so no other run can store the same.

use std::any::Any;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use bytes::Bytes;
use futures_util::{StreamExt, TryStreamExt, stream};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::sync::OnceCell;

use crate::mark::{Mark, decode};
use crate::{Bus, BusError, Entry, Shelf, hex, lock, patiently};

/// Half of NATS's default limit on a message.
pub(crate) const CHUNK_BYTES: usize = 512 << 10;
const CHUNKS_IN_FLIGHT: usize = 8;
const CACHED: usize = 12;

type Slot = Arc<OnceCell<Arc<dyn Any + Send + Sync>>>;

/// The values last asked for, so that the searches of one process share one copy of their problem.
#[derive(Default)]
pub(crate) struct Cache(Mutex<VecDeque<(String, Slot)>>);

impl Cache {
    fn slot(&self, hash: &str) -> Slot {
        let mut slots = lock(&self.0);
        let known = slots.iter().position(|(name, _)| name == hash).and_then(|position| slots.remove(position));
        let (name, slot) = known.unwrap_or_else(|| (hash.to_owned(), Slot::default()));
        slots.push_front((name, slot.clone()));
        slots.truncate(CACHED);
        slot
    }

    pub(crate) fn forget(&self, hash: &str) {
        lock(&self.0).retain(|(name, _)| name != hash);
    }
}

/// What stands between an artifact's hash and its owner in a key.
pub(crate) const OF: &str = ".of.";

pub(crate) fn owner_key(hash: &str, owner: &str) -> String {
    format!("{hash}{OF}{owner}")
}

/// SHA-256, in hex.
pub fn digest(bytes: &[u8]) -> String {
    hex(ring::digest::digest(&ring::digest::SHA256, bytes).as_ref())
}

impl Bus {
    /// Stores a value and gives its hash. Storing it again makes it new in the eyes of [`Bus::sweep`].
    ///
    /// The layout of a `T` that can only be written is not known, so readers of this release take it on trust.
    pub async fn put<T: Serialize + Send + 'static>(&self, value: T) -> Result<String, BusError> {
        self.put_marked(Mark::unchecked(), String::new(), value).await
    }

    pub(crate) async fn put_marked<T: Serialize + Send + 'static>(
        &self,
        mark: Mark,
        owner: String,
        value: T,
    ) -> Result<String, BusError> {
        let (hash, bytes, owner) = off_runtime("a new artifact", move || {
            let bytes = mark.encode(&owner, &value)?;
            Ok((digest(&bytes), bytes, owner))
        })
        .await?;
        self.check_size(bytes.len()).await?;
        if !owner.is_empty() {
            self.write_key(&owner_key(&hash, &owner), Bytes::new()).await?;
        }
        let count = bytes.len().div_ceil(CHUNK_BYTES);
        let chunk = |index: usize| bytes.slice(index * CHUNK_BYTES..bytes.len().min((index + 1) * CHUNK_BYTES));
        let writes = stream::iter(0..count).map(|index| self.write_chunk(&hash, index + 1, chunk(index)));
        writes.buffer_unordered(CHUNKS_IN_FLIGHT).try_collect::<()>().await?;
        self.write_chunk(&hash, 0, count.to_string().into()).await?;
        self.metrics.artifact_bytes_written.inc_by(bytes.len() as u64);
        Ok(hash)
    }

    /// Fetches a value, and verifies it against its hash and its layout.
    pub async fn get<T: DeserializeOwned + Send + 'static>(&self, hash: &str) -> Result<T, BusError> {
        let name = format!("artifact {hash}");
        let count = self.count_chunks(hash).await?;
        let reads = stream::iter(1..=count).map(|number| self.read_chunk(hash, number)).buffered(CHUNKS_IN_FLIGHT);
        let bytes = reads.map_ok(|entry| entry.value).try_collect::<Vec<_>>().await?.concat();
        self.metrics.artifact_bytes_read.inc_by(bytes.len() as u64);
        let hash = hash.to_owned();
        off_runtime(&name.clone(), move || {
            if digest(&bytes) != hash {
                return Err(BusError::corrupt(name, "its content does not match its hash"));
            }
            decode(&name, &bytes)
        })
        .await
    }

    /// Like [`Bus::get`], for a value that this process will want again.
    pub async fn shared<T: DeserializeOwned + Send + Sync + 'static>(&self, hash: &str) -> Result<Arc<T>, BusError> {
        let fetch = async || Ok::<Arc<dyn Any + Send + Sync>, BusError>(Arc::new(self.get::<T>(hash).await?));
        let value = self.cache.slot(hash).get_or_try_init(fetch).await?.clone();
        value.downcast().map_err(|_| BusError::corrupt(format!("artifact {hash}"), "it is of another kind"))
    }

    /// Whether an artifact is stored.
    pub async fn has(&self, hash: &str) -> Result<bool, BusError> {
        match self.read_chunk(hash, 0).await {
            Err(BusError::Missing(_)) => Ok(false),
            head => head.map(|_| true),
        }
    }

    /// Removes an artifact that nobody else can have stored.
    pub async fn remove(&self, hash: &str) -> Result<(), BusError> {
        for number in 0..=self.count_chunks(hash).await? {
            let key = format!("{hash}.{number}");
            patiently(|| self.transport.remove(Shelf::Artifacts, &key)).await?;
        }
        Ok(())
    }

    /// Refuses what would never fit beside the rest of its run, so that nobody waits for room in vain.
    async fn check_size(&self, bytes: usize) -> Result<(), BusError> {
        let space = if bytes > CHUNK_BYTES { self.space().await.ok() } else { None };
        let Some(most) = space.and_then(|space| space.most_bytes).filter(|&most| bytes as u64 > most / 2) else {
            return Ok(());
        };
        let [size, most] = [bytes as f64, most as f64].map(|bytes| bytes / f64::from(1 << 20));
        let mend = "raise nats_storage_mb, and JetStream's own storage if need be";
        Err(BusError::Refused(format!(
            "this term takes {size:.1} MB, over half of the {most:.1} MB for all runs; {mend}"
        )))
    }

    async fn count_chunks(&self, hash: &str) -> Result<usize, BusError> {
        let head = self.read_chunk(hash, 0).await?.value;
        let count = std::str::from_utf8(&head).ok().and_then(|count| count.parse().ok());
        count.ok_or_else(|| BusError::corrupt(format!("artifact {hash}"), "it has no count of chunks"))
    }

    async fn write_chunk(&self, hash: &str, number: usize, chunk: Bytes) -> Result<(), BusError> {
        self.write_key(&format!("{hash}.{number}"), chunk).await
    }

    pub(crate) async fn write_key(&self, key: &str, value: Bytes) -> Result<(), BusError> {
        patiently(|| self.transport.write(Shelf::Artifacts, key, value.clone(), None)).await.map(drop)
    }

    async fn read_chunk(&self, hash: &str, number: usize) -> Result<Entry, BusError> {
        let missing = || BusError::Missing(hash.to_owned());
        // A hash may come from a client, and becomes part of a subject.
        if hash.len() != 64 || !hash.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return Err(missing());
        }
        let key = format!("{hash}.{number}");
        patiently(|| self.transport.read(Shelf::Artifacts, &key)).await?.ok_or_else(missing)
    }
}

/// Encoding a campus takes long enough to hold up the heartbeats.
async fn off_runtime<T: Send + 'static>(
    name: &str,
    work: impl FnOnce() -> Result<T, BusError> + Send + 'static,
) -> Result<T, BusError> {
    tokio::task::spawn_blocking(work).await.map_err(|error| BusError::corrupt(name, error))?
}
