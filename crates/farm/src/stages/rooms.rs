//! The fewest rooms. That needs no graph and no searches, so `preprocess` does all of it.

use serde::{Deserialize, Serialize};
use timeweave_bus::JobError;
use timeweave_engine::{RoomPlan, RoomsQuestion, RoomsReport};
use timeweave_model::{Instance, Timetable};
use timeweave_wire::farm::RunRecord;
use tracing::info;

use super::{Clock, Shaped, Stages};

/// What a plan for the fewest rooms has besides its outcome.
#[derive(Serialize, Deserialize)]
pub struct RoomsAnswer {
    /// The figures.
    pub report: RoomsReport,
    /// The timetable with the most classes in prime time.
    pub prime_time: Timetable,
}

impl Stages {
    pub(super) async fn plan_rooms(
        &self,
        record: &RunRecord,
        clock: &Clock,
        question: RoomsQuestion,
    ) -> Result<(), JobError> {
        let shaped: Shaped = self.bus.get(&record.reading).await?;
        let planned = self.compute_for(record, clock, move |control| {
            let (RoomPlan { term, mut outcome, prime_time, report }, additions) =
                timeweave_engine::internal::pack(&shaped.term, question, shaped.request.time, control);
            outcome.notes.splice(..0, shaped.notes.iter().cloned());
            (Shaped { term: Instance::new(term, additions), ..shaped }, outcome, RoomsAnswer { report, prime_time })
        });
        let (shaped, outcome, answer) = planned.await?;
        info!(rooms = answer.report.rooms_needed, "planned the rooms");
        let (reading, rooms) = tokio::try_join!(self.bus.put(shaped), self.bus.put(answer))?;
        let store = |record: &mut RunRecord| (record.reading, record.rooms) = (reading.clone(), rooms.clone());
        self.end_with(record, clock, (outcome, Default::default()), store).await
    }
}
