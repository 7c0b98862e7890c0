//! Deleting a term for good: from the store, from its files, from memory and from the farm.

use std::time::Duration;

use timeweave_wire::v1;
use tokio::runtime::Handle;
use tokio::task::block_in_place;
use tracing::warn;

use super::{Operations, Result, find_term};
use crate::{Caller, OperationError, Permission};

const LOOK_INTERVAL: Duration = Duration::from_secs(1);
/// Writers wait while the files are erased, so that is not tried again at once.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(60);

impl Operations {
    /// Removes a term and all that belongs to it. Traces that cannot be reached now are noted, and go when they can.
    pub fn delete_term(&self, caller: &Caller, request: v1::DeleteTermRequest) -> Result<v1::StoredTerm> {
        caller.need(Permission::Manage)?;
        let term = self.store.write::<_, OperationError>(|tx| {
            let term = find_term(tx, &request.term)?;
            tx.delete_term(term.id)?;
            Ok(term)
        })?;
        warn!(term = term.name, who = caller.name, "deleted a term");
        // This waits for those who were reading the term, so none of them can put it back into memory.
        self.erase_files();
        self.memory.forget(term.id);
        self.events.forget(term.id);
        if let Ok(Err(error)) = Handle::try_current().map(|runtime| runtime.block_on(self.forget_runs())) {
            warn!("the farm still has the runs of a deleted term, and will be asked again: {error}");
        }
        Ok(term.into())
    }

    /// Ends the deletions that a crash, a full disk or the absence of NATS has cut short. It never ends.
    #[doc(hidden)]
    pub async fn finish_deletions(self) {
        let files = async {
            loop {
                let operations = self.clone();
                let is_done = tokio::task::spawn_blocking(move || operations.erase_files()).await.unwrap_or(false);
                tokio::time::sleep(if is_done { LOOK_INTERVAL } else { PAUSE_AFTER_FAILURE }).await;
            }
        };
        let runs = async {
            loop {
                _ = self.forget_runs().await;
                tokio::time::sleep(LOOK_INTERVAL).await;
            }
        };
        tokio::join!(files, runs);
    }

    fn erase_files(&self) -> bool {
        let why = match self.store.erase_deleted() {
            Ok(true) => return true,
            Ok(false) => "a backup or another reader is at work".to_owned(),
            Err(error) => error.to_string(),
        };
        warn!("the files still hold traces of a deleted term, and will be erased again: {why}");
        false
    }

    async fn forget_runs(&self) -> Result<()> {
        let runs = block_in_place(|| self.store.read(|tx| tx.deleted_runs()))?;
        if runs.is_empty() {
            return Ok(());
        }
        self.bus.transport().health()?;
        // No run is being handed to the farm meanwhile, and after that none of these is.
        let _turn = self.memory.settling.lock().await;
        self.runs.forget(&runs).await?;
        Ok(block_in_place(|| self.store.write(|tx| tx.note_forgotten(&runs)))?)
    }
}
