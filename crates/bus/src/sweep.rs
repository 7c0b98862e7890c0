//! Finding the artifacts that there are, and removing them.

use std::collections::HashSet;
use std::time::Duration;

use crate::artifacts::OF;
use crate::{Bus, BusError, Shelf, patiently};

/// An artifact, or what is left of an unfinished one.
pub struct Stored {
    /// In order, and never empty. The count sorts first and the owner last.
    keys: Vec<String>,
}

fn hash(key: &str) -> &str {
    key.split('.').next().unwrap_or_default()
}

impl Stored {
    /// What records name it by.
    pub fn hash(&self) -> &str {
        hash(&self.keys[0])
    }

    /// The run that it belongs to, if it belongs to one.
    pub fn owner(&self) -> Option<&str> {
        Some(self.keys.last()?.split_once(OF)?.1)
    }
}

impl Bus {
    /// Removes the artifacts that are not `wanted` and older than `age`, and what is left of unfinished ones.
    /// Gives the number of chunks removed.
    pub async fn sweep(&self, wanted: &HashSet<String>, age: Duration) -> Result<usize, BusError> {
        let mut removed = 0;
        for artifact in self.stored().await?.iter().filter(|artifact| !wanted.contains(artifact.hash())) {
            removed += self.discard(artifact, age).await?;
        }
        Ok(removed)
    }

    /// Every artifact.
    #[doc(hidden)]
    pub async fn stored(&self) -> Result<Vec<Stored>, BusError> {
        let mut keys = patiently(|| self.transport.keys(Shelf::Artifacts)).await?;
        keys.sort();
        Ok(keys.chunk_by(|a, b| hash(a) == hash(b)).map(|keys| Stored { keys: keys.to_vec() }).collect())
    }

    /// Removes an artifact if it is as old as `age`, and gives the number of chunks removed.
    #[doc(hidden)]
    pub async fn discard(&self, artifact: &Stored, age: Duration) -> Result<usize, BusError> {
        // The count is the newest key, and once it is gone no reader starts on the rest.
        if !age.is_zero() {
            let first = patiently(|| self.transport.read(Shelf::Artifacts, &artifact.keys[0])).await?;
            if !first.is_some_and(|first| first.written.elapsed().is_ok_and(|elapsed| elapsed >= age)) {
                return Ok(0);
            }
        }
        for key in &artifact.keys {
            patiently(|| self.transport.remove(Shelf::Artifacts, key)).await?;
        }
        self.cache.forget(artifact.hash());
        Ok(artifact.keys.len())
    }
}
