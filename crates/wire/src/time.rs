//! Between protobuf's times and the standard library's.

use std::time::{Duration, SystemTime};

use prost_types::Timestamp;

/// This moment.
pub fn now() -> Timestamp {
    SystemTime::now().into()
}

/// How long ago that was: zero if it is unset, or if this machine's clock has not reached it.
pub fn since(moment: Option<Timestamp>) -> Duration {
    let moment = moment.and_then(|moment| SystemTime::try_from(moment).ok());
    moment.and_then(|moment| moment.elapsed().ok()).unwrap_or_default()
}

/// A length of time for a message.
pub fn to_wire(duration: Duration) -> prost_types::Duration {
    duration.try_into().unwrap_or(prost_types::Duration { seconds: i64::MAX, nanos: 0 })
}

/// A length of time from a message: zero if it is unset or negative.
pub fn from_wire(duration: Option<prost_types::Duration>) -> Duration {
    duration.and_then(|duration| duration.try_into().ok()).unwrap_or_default()
}
