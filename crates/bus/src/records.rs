//! Small values that many processes change, by compare-and-set.

use prost::Message;

use crate::{Bus, BusError, Shelf, patiently};

impl Bus {
    /// A record, if it is there.
    pub async fn record<M: Message + Default>(&self, key: &str) -> Result<Option<M>, BusError> {
        Ok(self.revised(key).await?.map(|(record, _)| record))
    }

    /// Stores a record unless its key is taken.
    pub async fn create(&self, key: &str, record: &impl Message) -> Result<(), BusError> {
        self.swap(key, record, 0).await.map(drop)
    }

    /// Applies `change` to a record, if it is there, and gives the result with whether it differs.
    ///
    /// `change` is called again whenever somebody else wrote first. When an answer is lost it also sees its own
    /// result, so applying it twice must be the same as applying it once.
    pub async fn update<M>(&self, key: &str, mut change: impl FnMut(&mut M)) -> Result<Option<(M, bool)>, BusError>
    where
        M: Message + Default + Clone + PartialEq,
    {
        while let Some((before, revision)) = self.revised::<M>(key).await? {
            let mut after = before.clone();
            change(&mut after);
            if after == before {
                return Ok(Some((after, false)));
            }
            if self.swap(key, &after, revision).await? {
                return Ok(Some((after, true)));
            }
            self.metrics.write_conflicts.inc();
        }
        Ok(None)
    }

    /// What follows `prefix` in each key that starts with it.
    pub async fn record_names(&self, prefix: &str) -> Result<Vec<String>, BusError> {
        let keys = patiently(|| self.transport.keys(Shelf::Records)).await?;
        Ok(keys.iter().filter_map(|key| key.strip_prefix(prefix)).map(str::to_owned).collect())
    }

    /// Removes a record, if it is there.
    pub async fn remove_record(&self, key: &str) -> Result<(), BusError> {
        patiently(|| self.transport.remove(Shelf::Records, key)).await
    }

    async fn revised<M: Message + Default>(&self, key: &str) -> Result<Option<(M, u64)>, BusError> {
        let Some(entry) = patiently(|| self.transport.read(Shelf::Records, key)).await? else { return Ok(None) };
        let record = M::decode(entry.value).map_err(|error| BusError::corrupt(format!("record {key}"), error))?;
        Ok(Some((record, entry.revision)))
    }

    async fn swap(&self, key: &str, record: &impl Message, revision: u64) -> Result<bool, BusError> {
        patiently(|| self.transport.write(Shelf::Records, key, record.encode_to_vec().into(), Some(revision))).await
    }
}
