//! A route together with the type of its answer, from which the page's types are generated.

use axum::extract::{DefaultBodyLimit, FromRequest, State};
use axum::response::IntoResponse;
use axum::routing::{MethodRouter, post};
use axum::{Extension, Json};
use serde::Serialize;
use serde::de::DeserializeOwned;
use timeweave_service::{Caller, OperationError, Operations};
use timeweave_wire::Name;
#[cfg(test)]
pub(super) use ts_rs::TS as Typed;

use super::Result;
use super::json::{Body, Message};
#[cfg(test)]
use super::typescript::Declarations;

/// What has a form in TypeScript. Only the tests ask for it, which keeps the generator out of the build.
#[cfg(not(test))]
pub(super) trait Typed {}

#[cfg(not(test))]
impl<T> Typed for T {}

pub(super) struct Call {
    pub route: MethodRouter<Operations>,
    /// Declares the type of its answer, and gives that type's name.
    #[cfg(test)]
    pub answer: Option<fn(&mut Declarations) -> String>,
}

impl Call {
    /// An operation that blocks, with its messages as JSON.
    pub fn method<Q, A>(operation: fn(&Operations, &Caller, Q) -> Result<A>) -> Self
    where
        Q: Name + Default + 'static,
        A: Name + 'static,
    {
        Self::blocking(move |operations, caller, body: Body| {
            operation(operations, caller, body.message()?).map(Message)
        })
    }

    /// Work that may take its time.
    pub fn blocking<R, A>(work: impl Fn(&Operations, &Caller, R) -> Result<A> + Copy + Send + Sync + 'static) -> Self
    where
        R: FromRequest<Operations> + Send + 'static,
        A: Serialize + Typed + 'static,
    {
        Self::answering::<A>(post(
            move |State(operations): State<Operations>, Extension(caller): Extension<Caller>, request: R| {
                off_runtime(move || Ok(Json(work(&operations, &caller, request)?).into_response()))
            },
        ))
    }

    /// Work for someone who has no token, and so may send only a little.
    pub fn open<Q, A>(work: fn(&Operations, Q) -> Result<A>) -> Self
    where
        Q: DeserializeOwned + Send + 'static,
        A: Serialize + Typed + 'static,
    {
        const MOST_BYTES: usize = 64 << 10;
        let answer = move |State(operations): State<Operations>, Json(request): Json<Q>| {
            off_runtime(move || Ok(Json(work(&operations, request)?).into_response()))
        };
        Self::answering::<A>(post(answer).layer(DefaultBodyLimit::max(MOST_BYTES)))
    }

    /// Work that waits on the bus.
    pub fn waiting<R, A, F>(work: fn(Operations, Caller, R) -> F) -> Self
    where
        R: FromRequest<Operations> + Send + 'static,
        A: Serialize + Typed + 'static,
        F: Future<Output = Result<A>> + Send + 'static,
    {
        Self::answering::<A>(post(
            move |State(operations): State<Operations>, Extension(caller): Extension<Caller>, request: R| async move {
                work(operations, caller, request).await.map(Json)
            },
        ))
    }

    /// A route that answers with a file or a stream.
    pub fn untyped(route: MethodRouter<Operations>) -> Self {
        Self {
            route,
            #[cfg(test)]
            answer: None,
        }
    }

    #[cfg_attr(not(test), allow(clippy::extra_unused_type_parameters, reason = "only the tests ask for the type"))]
    fn answering<A: Typed + 'static>(route: MethodRouter<Operations>) -> Self {
        Self {
            route,
            #[cfg(test)]
            answer: Some(Declarations::add::<A>),
        }
    }
}

/// Does work on a thread of its own.
pub(super) async fn off_runtime<T: Send + 'static>(work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|error| OperationError::Internal(error.to_string()))?
}
