//! Removing runs with all that they have stored.

use std::collections::HashSet;
use std::time::Duration;

use timeweave_bus::BusError;
use timeweave_wire::farm::RunRecord;

use crate::{Runs, record};

impl Runs {
    /// Removes these runs and their data, and stops those that are under way. So it does with any run that was started
    /// on the term that one of them was given. It may be repeated, and ids that the farm does not have are no fault.
    ///
    /// What a worker stores while it is being stopped is named by no record, and the keeper removes it.
    #[doc(hidden)]
    pub async fn forget(&self, ids: &[String]) -> Result<(), BusError> {
        let records = self.get_all(self.ids().await?).await?;
        let mut ids: HashSet<&str> = ids.iter().map(String::as_str).collect();
        let runs = records.iter().map(RunRecord::run);
        let terms: HashSet<&str> = runs.clone().filter(|run| ids.contains(&*run.id)).map(|run| &*run.term_id).collect();
        ids.extend(runs.filter(|run| terms.contains(&*run.term_id)).map(|run| &*run.id));
        self.remove_whole(&ids, Duration::ZERO).await
    }

    /// Notes that the store has a run's timetable as this draft, so that the farm need not keep the run for long.
    #[doc(hidden)]
    pub async fn note_draft(&self, id: &str, draft: &str) -> Result<(), BusError> {
        self.update(id, |record| draft.clone_into(&mut record.run_mut().draft)).await.map(drop)
    }

    /// Removes runs, and the artifacts that no other needs. One that belongs to no run may have just been stored again
    /// for the next, so it must be as old as `grace`.
    pub(crate) async fn remove_whole(&self, ids: &HashSet<&str>, grace: Duration) -> Result<(), BusError> {
        let (stored, records) = (self.bus.stored().await?, self.get_all(self.ids().await?).await?);
        let (doomed, others): (Vec<_>, Vec<_>) = records.iter().partition(|record| ids.contains(&*record.run().id));
        let [named, wanted] = [&doomed, &others].map(|records| {
            records.iter().flat_map(|record| record::artifacts(record)).map(String::as_str).collect::<HashSet<_>>()
        });
        for artifact in stored.iter().filter(|artifact| !wanted.contains(artifact.hash())) {
            match artifact.owner() {
                Some(run) if ids.contains(run) => self.bus.discard(artifact, Duration::ZERO).await?,
                _ if named.contains(artifact.hash()) => self.bus.discard(artifact, grace).await?,
                _ => continue,
            };
        }
        // The records go last, so that a call which is cut short finds the same artifacts when it is repeated.
        for record in doomed {
            self.remove(&record.run().id).await?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use timeweave_bus::{Bus, Shelf};
    use timeweave_ingest::InputFile;

    use super::*;
    use crate::Upload;

    #[tokio::test]
    async fn a_forgotten_run_leaves_nothing_and_takes_nothing_from_another_on_the_same_files() {
        let bus = Bus::in_memory();
        let runs = Runs::on(&bus);
        let start = async |id: &str| {
            let upload = Upload::new(vec![InputFile::new("requests.csv", "S1042")], Vec::new(), Vec::new());
            let term = runs.submit(upload, Some(id)).await.unwrap();
            runs.start(id, &term, Default::default()).await.unwrap();
            bus.for_run(id).put("named by no record".to_owned()).await.unwrap();
            term
        };
        let keys = async || {
            let mut keys = bus.transport().keys(Shelf::Artifacts).await.unwrap();
            keys.extend(bus.transport().keys(Shelf::Records).await.unwrap());
            keys.into_iter().collect::<HashSet<_>>()
        };
        start("kept").await;
        let before = keys().await;
        runs.start("second", &start("doomed").await, Default::default()).await.unwrap();
        runs.forget(&["doomed".into(), "unknown".into()]).await.unwrap();
        assert_eq!(keys().await, before);
    }
}
