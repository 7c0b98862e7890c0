//! The bus as the services store values on it.

use std::ops::Deref;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::artifacts::owner_key;
use crate::mark::Mark;
use crate::{Bus, BusError, Shelf, patiently};

/// A bus on which each value is stored with the fingerprint of its layout, and with the run that it belongs to. Its
/// methods hide those of [`Bus`] that would store a value without them.
#[derive(Clone)]
pub struct RunBus {
    bus: Bus,
    /// Empty if the values belong to no run.
    run: String,
}

impl Bus {
    /// For values that only this run needs.
    #[doc(hidden)]
    pub fn for_run(&self, run: &str) -> RunBus {
        RunBus { bus: self.clone(), run: run.to_owned() }
    }

    /// For values that any run may use.
    #[doc(hidden)]
    pub fn for_no_run(&self) -> RunBus {
        self.for_run("")
    }
}

impl RunBus {
    /// See [`Bus::put`].
    pub async fn put<T: Serialize + DeserializeOwned + Send + 'static>(&self, value: T) -> Result<String, BusError> {
        self.bus.put_marked(Mark::of::<T>()?, self.run.clone(), value).await
    }

    /// See [`Bus::put_up`].
    pub async fn put_up<T: Serialize + DeserializeOwned>(&self, name: &str, notice: &T) -> Result<(), BusError> {
        self.bus.put_up_marked(Mark::of::<T>()?, name, notice).await
    }

    /// Removes one of the run's artifacts.
    pub async fn remove(&self, hash: &str) -> Result<(), BusError> {
        self.bus.remove(hash).await?;
        let key = owner_key(hash, &self.run);
        patiently(|| self.bus.transport.remove(Shelf::Artifacts, &key)).await
    }
}

impl Deref for RunBus {
    type Target = Bus;

    fn deref(&self) -> &Bus {
        &self.bus
    }
}
