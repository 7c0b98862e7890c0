//! How a value is stored: the mark of the build that wrote it, the run that it belongs to, and the value.
//!
//! The mark is text, and comes first. Every release reads that much alike, and quotes a mark that is not its own.

use bytes::Bytes;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::BusError;
use crate::fingerprint::fingerprint;

const RELEASE: &str = env!("CARGO_PKG_VERSION");

/// A release, and the layout that a build of it gives a value.
pub(crate) struct Mark(String);

impl Mark {
    pub fn of<T: DeserializeOwned>() -> Result<Self, BusError> {
        Ok(Self(format!("{RELEASE} in the build with layout {}", fingerprint::<T>()?)))
    }

    pub fn unchecked() -> Self {
        Self(format!("{RELEASE} in a build that names no layout"))
    }

    pub fn encode(&self, owner: &str, value: &impl Serialize) -> Result<Bytes, BusError> {
        let bytes = postcard::to_stdvec(&(&self.0, owner, value));
        bytes.map(Bytes::from).map_err(|error| BusError::corrupt("a value", error))
    }
}

/// Reads a value, unless another build may have laid it out differently.
pub(crate) fn decode<T: DeserializeOwned>(name: &str, bytes: &[u8]) -> Result<T, BusError> {
    let corrupt = |error| BusError::corrupt(name, error);
    let (mark, rest) = postcard::take_from_bytes::<&str>(bytes).map_err(corrupt)?;
    if mark != Mark::unchecked().0 {
        let Mark(own) = Mark::of::<T>()?;
        if mark != own {
            return Err(BusError::OtherRelease(format!("{mark}, and this is {own}")));
        }
    }
    let (_owner, value) = postcard::take_from_bytes::<&str>(rest).map_err(corrupt)?;
    postcard::from_bytes(value).map_err(corrupt)
}
