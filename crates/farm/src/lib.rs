//! The five stages as services. Each takes a job from its queue, calls the same plain function that `timeweave solve`
//! calls, and stores the result on the bus.
//!
//! A run's record is the only truth about it. A job is a reminder to look at the record, so a job that comes twice,
//! late or not at all does no harm: what is done is not done again, and the keeper sends what is owed and missing.

mod aim;
mod cleaner;
mod edits;
mod events;
mod forget;
mod keeper;
mod options;
mod record;
mod runs;
mod stages;
mod upload;

use std::sync::Arc;

#[doc(hidden)]
pub use aim::Aim;
pub use cleaner::Retention;
pub use edits::{edit_from_wire, edit_to_wire};
pub use events::event_from_wire;
pub use options::{scope, validate};
pub use runs::{News, RunResult, Runs};
pub use stages::RoomsAnswer;
use timeweave_bus::{Bus, Capacity, Presence, Roster};
use timeweave_wire::v1::Role;
use tokio_util::sync::CancellationToken;
pub use upload::{Start, Upload, UploadFile, fault_from_wire, fault_to_wire};

/// When jobs outnumber the farm's cores they share them, up to this many on each. Were they to queue, a short run
/// would have to sit out a long one.
const JOBS_PER_CORE: usize = 8;

/// What the stages of one process share.
#[derive(Clone)]
pub struct Services {
    /// Where the work comes from.
    pub bus: Bus,
    /// This process.
    pub presence: Arc<Presence>,
    /// The others, if [`Services::needs_roster`].
    pub roster: Roster,
    /// The cores that this process offers.
    pub cores: usize,
    /// What `assign` cleans up.
    pub retention: Retention,
}

impl Services {
    /// Whether a role must know who else is there. Searches need not, which keeps heartbeats linear in their number.
    pub fn needs_roster(role: Role) -> bool {
        matches!(role, Role::Gateway | Role::Preprocess | Role::Assign)
    }

    /// Does the work of one stage until `leaving`.
    pub async fn serve(self, stage: Role, leaving: CancellationToken) {
        let capacity = Capacity { cores: self.cores, places: self.cores * JOBS_PER_CORE };
        let handler = Arc::new(stages::Stages::new(&self, stage));
        let work = timeweave_bus::work(self.bus.clone(), self.presence, stage, capacity, handler, leaving.clone());
        if stage == Role::Assign {
            let ended = tokio::sync::Notify::new();
            let keep = keeper::keep(self.bus.clone(), self.roster, &ended);
            let clean = cleaner::clean(self.bus, self.retention, &ended);
            tokio::join!(work, leaving.run_until_cancelled(keep), leaving.run_until_cancelled(clean));
        } else if stage == Role::Ingest {
            tokio::join!(work, events::relay(&self.bus, &leaving));
        } else {
            work.await;
        }
    }
}
