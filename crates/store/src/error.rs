//! Why the store could not be used.

use std::io;
use std::path::PathBuf;

use crate::FORMAT;

/// Why the store could not be used.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    /// A later release wrote it.
    #[error(
        "{} has format {format}, from a newer release of timeweave, and this one reads up to {FORMAT}; it has not been \
         touched: run the newer release, or restore a backup made by this one",
        path.display()
    )]
    Newer {
        /// The database.
        path: PathBuf,
        /// Its format.
        format: u32,
    },
    /// It is some other file.
    #[error("{} is not a timeweave database, and has not been touched; choose another folder with --data", .0.display())]
    Foreign(PathBuf),
    /// It may only be read.
    #[error("{} is read-only; let the user who runs the gateway write to it", .0.display())]
    ReadOnly(PathBuf),
    /// The file system refused.
    #[error("cannot use {}: {source}; choose a folder that you may write to with --data", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// What was stored cannot be read back.
    #[error("the store is damaged: {0}; restore a backup")]
    Damaged(String),
    /// SQLite refused.
    #[error("the store failed: {0}; check that its disk has space, and restore a backup if it is damaged")]
    Sqlite(#[from] rusqlite::Error),
}
