//! `timeweave serve`: the process that runs any of the roles, and the gateway through which clients reach them.
//!
//! A request passes through `listener` (TCP and TLS) and `access` (who is asking) to one of the `routes`. A route only
//! translates: what can be done is in [`Operations`], which knows nothing of gRPC or HTTP, nor whether the bus under
//! it is in memory or on NATS.

mod access;
pub mod alternatives;
mod caller;
mod client;
mod error;
mod events_route;
mod grpc;
mod limits;
mod listener;
mod logging;
mod operations;
mod page;
mod routes;
mod server;
mod settings;
mod token;

pub use caller::{Caller, Permission};
pub use client::{Client, ClientError, ClientOptions};
pub use error::{OperationError, ServeError};
pub use limits::MOST_EVENTS;
pub use operations::{Operations, View};
pub use page::page_calls;
pub use server::serve;
pub use settings::{AfterEvents, Settings};
