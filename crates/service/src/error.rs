//! Why a request could not be met.

#[cfg(feature = "tonic")]
mod grpc;
#[cfg(feature = "axum")]
mod http;

use std::time::Duration;

use timeweave_bus::BusError;
use timeweave_store::StoreError;

/// Why a request could not be met, whatever it came by.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OperationError {
    /// The request is wrong.
    #[error("{0}")]
    Invalid(String),
    /// The request is too large.
    #[error("{0}")]
    TooLarge(String),
    /// There have been too many like it.
    #[error("{message}")]
    TooMany {
        /// Which limit it is past.
        message: String,
        /// When it would be taken, if that is known.
        wait: Option<Duration>,
    },
    /// It has no token, or a wrong one.
    #[error("{0}")]
    Unauthenticated(String),
    /// The caller may not do that.
    #[error("{0}")]
    Forbidden(String),
    /// What it names is not there.
    #[error("{0}")]
    NotFound(String),
    /// What it names is not in a state for that.
    #[error("{0}")]
    NotReady(String),
    /// What it would make is there already.
    #[error("{0}")]
    Exists(String),
    /// What it is based on has changed.
    #[error("{0}")]
    Stale(String),
    /// It may work if it is tried again.
    #[error("{0}")]
    Unavailable(String),
    /// The server is at fault.
    #[error("{0}")]
    Internal(String),
}

impl From<BusError> for OperationError {
    fn from(error: BusError) -> Self {
        match error {
            BusError::Unavailable(_) => Self::Unavailable(error.to_string()),
            _ if error.is_full() => Self::Unavailable(error.to_string()),
            BusError::Refused(_) => Self::TooLarge(error.to_string()),
            BusError::Missing(_) => Self::NotFound(error.to_string()),
            _ => Self::Internal(error.to_string()),
        }
    }
}

impl From<StoreError> for OperationError {
    fn from(error: StoreError) -> Self {
        tracing::error!("{error}");
        Self::Internal(error.to_string())
    }
}
