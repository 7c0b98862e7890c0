//! Small values under a name that writer and readers can each work out. They lie among the artifacts, and are swept
//! with them.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Bus, BusError, Shelf, digest, patiently};

fn key(name: &str) -> String {
    format!("{}.0", digest(name.as_bytes()))
}

impl Bus {
    /// Puts up a notice. If it is put up twice, a reader may get either.
    pub async fn put_up(&self, name: &str, notice: &impl Serialize) -> Result<(), BusError> {
        let (key, bytes) = (key(name), postcard::to_stdvec(notice).map_err(|error| BusError::corrupt(name, error))?);
        patiently(|| self.transport.write(Shelf::Artifacts, &key, bytes.clone().into(), None)).await.map(drop)
    }

    /// A notice, if it is up.
    pub async fn notice<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, BusError> {
        let key = key(name);
        let entry = patiently(|| self.transport.read(Shelf::Artifacts, &key)).await?;
        entry
            .map(|entry| postcard::from_bytes(&entry.value).map_err(|error| BusError::corrupt(name, error)))
            .transpose()
    }

    /// Removes a notice, if it is up.
    pub async fn take_down(&self, name: &str) -> Result<(), BusError> {
        let key = key(name);
        patiently(|| self.transport.remove(Shelf::Artifacts, &key)).await
    }
}
