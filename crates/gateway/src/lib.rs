//! `timeweave serve`: the process that runs any of the roles, and the gateway through which clients reach them.
//!
//! A request passes through `listener` (TCP and TLS) and `access` (who is asking) to one of the `routes`. A route only
//! translates: what can be done is in `timeweave-service`, and the page is in `timeweave-web`.

mod access;
mod connections;
mod error;
mod events_route;
mod grpc;
mod health;
mod listener;
mod logging;
mod released;
mod routes;
mod server;
mod settings;
mod token;
mod webhook;

pub use error::ServeError;
pub use released::*;
pub use server::serve;
#[doc(hidden)]
pub use server::serve_with;
#[doc(hidden)]
pub use settings::Configuration;
pub use settings::Settings;
