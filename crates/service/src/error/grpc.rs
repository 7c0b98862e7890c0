//! An error as a gRPC status.

use timeweave_wire::PUSHBACK;
use tonic::{Code, Status};

use super::OperationError;

impl From<OperationError> for Status {
    fn from(error: OperationError) -> Self {
        let code = match error {
            OperationError::Invalid(_) => Code::InvalidArgument,
            OperationError::TooLarge(_) | OperationError::TooMany { .. } => Code::ResourceExhausted,
            OperationError::Unauthenticated(_) => Code::Unauthenticated,
            OperationError::Forbidden(_) => Code::PermissionDenied,
            OperationError::NotFound(_) => Code::NotFound,
            OperationError::NotReady(_) => Code::FailedPrecondition,
            OperationError::Exists(_) => Code::AlreadyExists,
            OperationError::Stale(_) => Code::Aborted,
            OperationError::Unavailable(_) => Code::Unavailable,
            OperationError::Internal(_) => Code::Internal,
        };
        let mut status = Self::new(code, error.to_string());
        if let OperationError::TooMany { wait: Some(wait), .. } = error {
            status.metadata_mut().insert(PUSHBACK, (wait.as_millis() as u64).into());
        }
        status
    }
}
