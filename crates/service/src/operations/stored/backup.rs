//! A copy of the whole store.

use std::fs::File;

use timeweave_wire::v1;

use super::{Operations, Result};
use crate::{Caller, OperationError, Permission};

impl Operations {
    /// A copy of the whole store, in a file that has no name and ends with its handle.
    pub fn backup(&self, caller: &Caller, _: v1::BackupRequest) -> Result<File> {
        caller.need(Permission::Manage)?;
        let failed = |error| OperationError::Internal(format!("cannot make a copy in the gateway's folder: {error}"));
        let copy = tempfile::Builder::new().prefix(".backup-").tempfile_in(self.store.folder()).map_err(failed)?;
        self.store.backup(copy.path())?;
        tracing::info!(who = caller.name, "made a backup");
        Ok(copy.into_file())
    }
}
