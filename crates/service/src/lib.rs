//! What can be done with runs and stored terms, and who may do it.
//!
//! It is all in [`Operations`], which takes and gives the messages of `proto/`. It knows nothing of gRPC or HTTP, nor
//! whether the bus under it is in memory or on NATS.

pub mod alternatives;
mod caller;
mod error;
mod limits;
#[doc(hidden)]
pub mod messages;
mod operations;
mod policy;
mod privacy;

pub use caller::{Caller, Permission};
pub use error::OperationError;
pub use limits::MOST_EVENTS;
#[doc(hidden)]
pub use limits::MOST_EVENTS_BYTES;
#[doc(hidden)]
pub use operations::stored::people;
#[doc(hidden)]
pub use operations::stored::{Mend, RuleRow};
#[doc(hidden)]
pub use operations::{Decision, Ruled, Trial};
pub use operations::{Operations, View};
pub use policy::AfterEvents;
#[doc(hidden)]
pub use policy::Policy;
