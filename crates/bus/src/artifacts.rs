//! Large values, stored under the hash of their content.
//!
//! An artifact is its chunks, under the keys `HASH.1`, `HASH.2` and so on, and their count under `HASH.0`, which is
//! written last. Two writers of one artifact write the same bytes to the same keys, so they disturb neither each other
//! nor a reader. NATS's own object store would purge the first writer's chunks.

use std::any::Any;
use std::collections::{HashSet, VecDeque};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use bytes::Bytes;
use futures_util::{StreamExt, TryStreamExt, stream};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::sync::OnceCell;

use crate::{Bus, BusError, Entry, Shelf, hex, lock, patiently};

/// Half of NATS's default limit on a message.
const CHUNK_BYTES: usize = 512 << 10;
const CHUNKS_IN_FLIGHT: usize = 8;
/// The encoding does not describe itself, so each artifact starts with the release that made it.
const RELEASE: &str = env!("CARGO_PKG_VERSION");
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
}

/// SHA-256, in hex.
pub fn digest(bytes: &[u8]) -> String {
    hex(ring::digest::digest(&ring::digest::SHA256, bytes).as_ref())
}

impl Bus {
    /// Stores a value and gives its hash. Storing it again makes it new in the eyes of [`Bus::sweep`].
    pub async fn put<T: Serialize + Send + 'static>(&self, value: T) -> Result<String, BusError> {
        let (hash, bytes) = off_runtime("a new artifact", move || {
            let bytes = postcard::to_stdvec(&(RELEASE, value)).map_err(|error| BusError::corrupt("a value", error))?;
            Ok((digest(&bytes), Bytes::from(bytes)))
        })
        .await?;
        let count = bytes.len().div_ceil(CHUNK_BYTES);
        let chunk = |index: usize| bytes.slice(index * CHUNK_BYTES..bytes.len().min((index + 1) * CHUNK_BYTES));
        let writes = stream::iter(0..count).map(|index| self.write_chunk(&hash, index + 1, chunk(index)));
        writes.buffer_unordered(CHUNKS_IN_FLIGHT).try_collect::<()>().await?;
        self.write_chunk(&hash, 0, count.to_string().into()).await?;
        self.metrics.artifact_bytes_written.inc_by(bytes.len() as u64);
        Ok(hash)
    }

    /// Fetches a value, and verifies it against its hash.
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
            match postcard::take_from_bytes::<&str>(&bytes).map_err(|error| BusError::corrupt(&name, error))? {
                (RELEASE, value) => postcard::from_bytes(value).map_err(|error| BusError::corrupt(name, error)),
                (release, _) => Err(BusError::OtherRelease(release.to_owned())),
            }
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

    /// Removes the artifacts that are not `wanted` and older than `age`, and what is left of unfinished ones.
    /// Gives the number of chunks removed.
    pub async fn sweep(&self, wanted: &HashSet<String>, age: Duration) -> Result<usize, BusError> {
        let mut keys = patiently(|| self.transport.keys(Shelf::Artifacts)).await?;
        keys.sort();
        let hash = |key: &String| key.split('.').next().unwrap_or_default().to_owned();
        let mut removed = 0;
        let artifacts: Vec<&[String]> = keys.chunk_by(|a, b| hash(a) == hash(b)).collect();
        for chunks in artifacts {
            if wanted.contains(&hash(&chunks[0])) {
                continue;
            }
            // The count sorts first. It is the newest key, and once it is gone no reader starts on the rest.
            let first = patiently(|| self.transport.read(Shelf::Artifacts, &chunks[0])).await?;
            if first.is_some_and(|first| first.written.elapsed().is_ok_and(|elapsed| elapsed >= age)) {
                for key in chunks {
                    patiently(|| self.transport.remove(Shelf::Artifacts, key)).await?;
                }
                removed += chunks.len();
            }
        }
        Ok(removed)
    }

    async fn count_chunks(&self, hash: &str) -> Result<usize, BusError> {
        let head = self.read_chunk(hash, 0).await?.value;
        let count = std::str::from_utf8(&head).ok().and_then(|count| count.parse().ok());
        count.ok_or_else(|| BusError::corrupt(format!("artifact {hash}"), "it has no count of chunks"))
    }

    async fn write_chunk(&self, hash: &str, number: usize, chunk: Bytes) -> Result<(), BusError> {
        let key = format!("{hash}.{number}");
        patiently(|| self.transport.write(Shelf::Artifacts, &key, chunk.clone(), None)).await.map(drop)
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
