//! An error as an HTTP answer.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use super::OperationError;

impl IntoResponse for OperationError {
    fn into_response(self) -> Response {
        let status = match self {
            Self::Invalid(_) => StatusCode::BAD_REQUEST,
            Self::TooLarge(_) => StatusCode::PAYLOAD_TOO_LARGE,
            Self::TooMany { .. } => StatusCode::TOO_MANY_REQUESTS,
            Self::Unauthenticated(_) => StatusCode::UNAUTHORIZED,
            Self::Forbidden(_) => StatusCode::FORBIDDEN,
            Self::NotFound(_) => StatusCode::NOT_FOUND,
            Self::NotReady(_) | Self::Exists(_) | Self::Stale(_) => StatusCode::CONFLICT,
            Self::Unavailable(_) => StatusCode::SERVICE_UNAVAILABLE,
            Self::Internal(_) => StatusCode::INTERNAL_SERVER_ERROR,
        };
        let challenge = matches!(self, Self::Unauthenticated(_)).then_some([("www-authenticate", "Bearer")]);
        let wait = if let Self::TooMany { wait, .. } = self { wait } else { None };
        let retry = wait.map(|wait| [("retry-after", wait.as_secs().to_string())]);
        (status, challenge, retry, [("x-content-type-options", "nosniff")], format!("{self}\n")).into_response()
    }
}
