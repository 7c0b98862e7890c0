//! Why a server could not start, and why a request could not be met.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use timeweave_bus::BusError;
use timeweave_store::StoreError;
use tonic::{Code, Status};

/// Where gRPC says how long to wait before trying again.
pub(crate) const PUSHBACK: &str = "grpc-retry-pushback-ms";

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

impl OperationError {
    fn wait(&self) -> Option<Duration> {
        if let Self::TooMany { wait, .. } = self { *wait } else { None }
    }

    fn codes(&self) -> (Code, StatusCode) {
        match self {
            Self::Invalid(_) => (Code::InvalidArgument, StatusCode::BAD_REQUEST),
            Self::TooLarge(_) => (Code::ResourceExhausted, StatusCode::PAYLOAD_TOO_LARGE),
            Self::TooMany { .. } => (Code::ResourceExhausted, StatusCode::TOO_MANY_REQUESTS),
            Self::Unauthenticated(_) => (Code::Unauthenticated, StatusCode::UNAUTHORIZED),
            Self::Forbidden(_) => (Code::PermissionDenied, StatusCode::FORBIDDEN),
            Self::NotFound(_) => (Code::NotFound, StatusCode::NOT_FOUND),
            Self::NotReady(_) => (Code::FailedPrecondition, StatusCode::CONFLICT),
            Self::Exists(_) => (Code::AlreadyExists, StatusCode::CONFLICT),
            Self::Stale(_) => (Code::Aborted, StatusCode::CONFLICT),
            Self::Unavailable(_) => (Code::Unavailable, StatusCode::SERVICE_UNAVAILABLE),
            Self::Internal(_) => (Code::Internal, StatusCode::INTERNAL_SERVER_ERROR),
        }
    }
}

impl From<BusError> for OperationError {
    fn from(error: BusError) -> Self {
        match error {
            BusError::Unavailable(_) => Self::Unavailable(error.to_string()),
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

impl From<OperationError> for Status {
    fn from(error: OperationError) -> Self {
        let mut status = Self::new(error.codes().0, error.to_string());
        if let Some(wait) = error.wait() {
            status.metadata_mut().insert(PUSHBACK, (wait.as_millis() as u64).into());
        }
        status
    }
}

impl IntoResponse for OperationError {
    fn into_response(self) -> Response {
        let challenge = matches!(self, Self::Unauthenticated(_)).then_some([("www-authenticate", "Bearer")]);
        let retry = self.wait().map(|wait| [("retry-after", wait.as_secs().to_string())]);
        (self.codes().1, challenge, retry, [("x-content-type-options", "nosniff")], format!("{self}\n")).into_response()
    }
}
