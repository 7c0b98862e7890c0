//! From the term to its conflict graph.

use timeweave_bus::JobError;
use timeweave_wire::farm::RunRecord;
use timeweave_wire::v1::RunState;
use tracing::info;

use super::{Clock, Shaped, Stages, compute};

impl Stages {
    pub(super) async fn build_conflicts(&self, record: &RunRecord) -> Result<(), JobError> {
        let clock = Clock::of(record);
        let shaped = self.bus.shared::<Shaped>(&record.reading).await?;
        let graph = compute(move || timeweave_conflicts::build(&shaped.term)).await?;
        info!(edges = graph.edges.len(), "built the conflict graph");
        let graph = self.bus.put(graph).await?;
        let store = |record: &mut RunRecord| {
            record.graph.clone_from(&graph);
            record.run_mut().set_state(RunState::Preprocessing);
        };
        self.advance(record, &clock, store).await
    }
}
