//! The messages of the API as the JSON of requests and answers.

use axum::Json;
use axum::extract::{DefaultBodyLimit, FromRequest, Request};
use axum::http::StatusCode;
use serde::{Serialize, Serializer};
use serde_json::Value;
use timeweave_service::OperationError;
use timeweave_wire::{MOST_MESSAGE_BYTES, Name, json};

use super::Result;

/// A request's body. It must say that it is JSON, which a form on another site cannot.
pub(super) struct Body(pub Value);

impl<S: Send + Sync> FromRequest<S> for Body {
    type Rejection = OperationError;

    async fn from_request(mut request: Request, state: &S) -> Result<Self> {
        DefaultBodyLimit::max(MOST_MESSAGE_BYTES).apply(&mut request);
        let Json(value) = Json::from_request(request, state).await.map_err(|error| match error.status() {
            StatusCode::PAYLOAD_TOO_LARGE => {
                let most = MOST_MESSAGE_BYTES >> 20;
                OperationError::TooLarge(format!("the request is over {most} MB; send less at a time"))
            }
            _ => unreadable(error.body_text()),
        })?;
        Ok(Self(value))
    }
}

impl Body {
    pub fn message<M: Name + Default>(self) -> Result<M> {
        json::from_value(self.0).map_err(unreadable)
    }

    /// For the requests that only the page makes.
    pub fn plain<T: serde::de::DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(&self.0).map_err(unreadable)
    }
}

pub(super) fn parse<M: Name + Default>(bytes: &[u8]) -> Result<M> {
    Body(serde_json::from_slice(bytes).map_err(unreadable)?).message()
}

/// A message of the API, as an answer or a part of one.
pub(super) struct Message<M>(pub M);

impl<M: Name> Serialize for Message<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        json::to_value(&self.0).map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}

fn unreadable(error: impl std::fmt::Display) -> OperationError {
    OperationError::Invalid(format!("the request cannot be read: {error}"))
}
