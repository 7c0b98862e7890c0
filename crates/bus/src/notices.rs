//! Small values under a name that writer and readers can each work out. They lie among the artifacts, and are swept
//! with them.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::mark::{Mark, decode};
use crate::{Bus, BusError, Shelf, digest, patiently};

fn key(name: &str) -> String {
    format!("{}.0", digest(name.as_bytes()))
}

impl Bus {
    /// Puts up a notice. If it is put up twice, a reader may get either.
    pub async fn put_up(&self, name: &str, notice: &impl Serialize) -> Result<(), BusError> {
        self.put_up_marked(Mark::unchecked(), name, notice).await
    }

    pub(crate) async fn put_up_marked(&self, mark: Mark, name: &str, notice: &impl Serialize) -> Result<(), BusError> {
        self.write_key(&key(name), mark.encode("", notice)?).await
    }

    /// A notice, if it is up.
    pub async fn notice<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, BusError> {
        let key = key(name);
        let entry = patiently(|| self.transport.read(Shelf::Artifacts, &key)).await?;
        entry.map(|entry| decode(name, &entry.value)).transpose()
    }

    /// Removes a notice, if it is up.
    pub async fn take_down(&self, name: &str) -> Result<(), BusError> {
        let key = key(name);
        patiently(|| self.transport.remove(Shelf::Artifacts, &key)).await
    }
}
