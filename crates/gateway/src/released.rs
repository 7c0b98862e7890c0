//! What the first release had in this crate, and is now in others.

pub use timeweave_client::{Client, ClientError, ClientOptions};
pub use timeweave_service::{
    AfterEvents, Caller, MOST_EVENTS, OperationError, Operations, Permission, View, alternatives,
};
pub use timeweave_web::page_calls;
