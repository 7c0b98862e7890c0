//! Why a server could not start.

use std::io;
use std::path::PathBuf;

use timeweave_bus::BusError;
use timeweave_store::StoreError;

/// Why `timeweave serve` could not start.
#[derive(Debug, thiserror::Error)]
pub enum ServeError {
    /// The user can mend it.
    #[error("{0}")]
    Settings(String),
    /// The address is taken, or not this machine's.
    #[error("cannot listen on {address}: {source}; choose another address with --listen")]
    Listen {
        /// The address.
        address: String,
        /// What the system said.
        source: io::Error,
    },
    /// A file of the data folder.
    #[error("cannot use {}: {source}; choose a folder that you may write to with --data", path.display())]
    Data {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The database.
    #[error(transparent)]
    Store(#[from] StoreError),
    /// Anything else.
    #[error("cannot serve: {0}")]
    System(String),
}

impl From<BusError> for ServeError {
    fn from(error: BusError) -> Self {
        match error {
            BusError::Settings(message) => Self::Settings(message),
            error => Self::System(error.to_string()),
        }
    }
}
