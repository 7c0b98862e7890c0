//! The limit on runs that have not ended.

use std::collections::HashSet;
use std::sync::Mutex;

use timeweave_bus::lock;
use tokio::task::block_in_place;

use super::{Operations, Result};
use crate::OperationError;

pub(super) struct Backlog {
    most: usize,
    /// The farm's runs that are known to have ended, so that their records need not be read again.
    ended: Mutex<HashSet<String>>,
}

impl Backlog {
    pub fn new(most: usize) -> Self {
        Self { most, ended: Mutex::default() }
    }
}

impl Operations {
    /// Refuses one more run if too many are unfinished. Calls at the same moment may all take the last place.
    pub(super) async fn check_backlog(&self) -> Result<()> {
        let Backlog { most, ended } = &*self.backlog;
        let stored = block_in_place(|| self.store.read(|tx| tx.unfinished_runs()))?;
        let mut unfinished: HashSet<String> = stored.into_iter().map(|run| run.id).collect();
        // A stored term's run may be ordered while NATS is away.
        if self.bus.transport().health().is_ok() {
            let kept: HashSet<String> = self.runs.ids().await?.into_iter().collect();
            lock(ended).retain(|id| kept.contains(id));
            let doubtful: Vec<String> = kept.difference(&lock(ended)).cloned().collect();
            if unfinished.len() + doubtful.len() < *most {
                return Ok(());
            }
            for record in self.runs.get_all(doubtful).await? {
                let id = record.run().id.clone();
                _ = if record.state().has_ended() { lock(ended).insert(id) } else { unfinished.insert(id) };
            }
        }
        if unfinished.len() < *most {
            return Ok(());
        }
        let message = format!(
            "as many runs as may be ({most}) are waiting or under way; wait for one to end, stop one, or raise max_runs"
        );
        Err(OperationError::TooMany { message, wait: None })
    }
}
