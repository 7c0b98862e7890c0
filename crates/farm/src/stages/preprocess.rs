//! From the term and its graph to what every search is given.

use timeweave_bus::JobError;
use timeweave_conflicts::ConflictGraph;
use timeweave_engine::Request;
use timeweave_wire::farm::RunRecord;
use timeweave_wire::v1::{Role, RunOptions, RunState};
use tracing::info;

use super::{Clock, Planned, Shaped, Stages};
use crate::record;

impl Stages {
    pub(super) async fn preprocess(&self, record: &RunRecord) -> Result<(), JobError> {
        let clock = Clock::of(record);
        let shaped = self.bus.shared::<Shaped>(&record.reading).await?;
        if let Some(question) = shaped.question {
            return self.plan_rooms(record, &clock, question).await;
        }
        let graph: ConflictGraph = self.bus.get(&record.graph).await?;
        let searches = match record.options().searches {
            0 => {
                self.roster.filled().await;
                self.roster.cores(Role::Search).clamp(1, RunOptions::MOST_SEARCHES)
            }
            searches => searches,
        };
        let planned = self.compute_for(record, &clock, move |control| {
            let request = Request { searches, ..shaped.request.clone() };
            Planned { plan: timeweave_engine::internal::plan(&shaped.term, &graph, &request, control), request }
        });
        let planned = planned.await?;
        let lower_bound = planned.plan.plan.lower_bound;
        info!(searches, lower_bound, "planned the searches");
        let plan = self.bus.put(planned).await?;
        let store = |record: &mut RunRecord| {
            record.plan.clone_from(&plan);
            record::widen(record, searches);
            record.run_mut().lower_bound = lower_bound;
            record.run_mut().set_state(RunState::Searching);
            if record.run().cancel_requested {
                record::stop(record);
            }
        };
        self.advance(record, &clock, store).await
    }
}
