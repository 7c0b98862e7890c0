//! What this process knows of how well the bus, and its own work on it, are going.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use tracing::{info, warn};

use crate::{Bus, BusError, Space, lock};

/// How long one measure of the space is good for.
const FRESH: Duration = Duration::from_secs(2);
/// A failure that passes within this time is no trouble.
const PASSING: Duration = Duration::from_secs(5);
/// Whoever keeps meeting a trouble says so again within this time.
const REMEMBERED: Duration = Duration::from_secs(30);

#[derive(Default)]
pub(crate) struct Condition {
    space: Mutex<Option<(Instant, Space)>>,
    /// When each kind of work first and last failed, since it last went well.
    troubles: Mutex<BTreeMap<&'static str, (Instant, Instant)>>,
}

impl Bus {
    /// How much room there is.
    #[doc(hidden)]
    pub async fn space(&self) -> Result<Space, BusError> {
        if let Some((_, space)) = lock(&self.condition.space).as_ref().filter(|(when, _)| when.elapsed() < FRESH) {
            return Ok(space.clone());
        }
        let space = self.transport.space().await;
        let now = space.clone().ok().map(|space| (Instant::now(), space));
        let before = std::mem::replace(&mut *lock(&self.condition.space), now.clone());
        let [before, lack] = [before, now].map(|it| it.and_then(|(_, space)| space.no_runs.or(space.no_events)));
        match lack {
            _ if lack == before || space.is_err() => {}
            Some(why) => warn!("{why}"),
            None => info!("JetStream has room again"),
        }
        space
    }

    /// Why a run could not go on just now, as far as is known without asking.
    #[doc(hidden)]
    pub fn hindrance(&self) -> Option<String> {
        let full = || lock(&self.condition.space).as_ref()?.1.no_runs.clone();
        self.transport.health().err().map(|error| error.to_string()).or_else(full)
    }

    /// Notes how some work that goes on in the background went this time, for the health checks.
    #[doc(hidden)]
    pub fn note_work(&self, work: &'static str, went_well: bool) {
        let mut troubles = lock(&self.condition.troubles);
        let before = troubles.remove(work).filter(|(_, last)| last.elapsed() < REMEMBERED);
        if !went_well {
            troubles.insert(work, (before.map_or_else(Instant::now, |(first, _)| first), Instant::now()));
        }
    }

    /// The work that is failing.
    #[doc(hidden)]
    pub fn failing_work(&self) -> Vec<&'static str> {
        let troubles = lock(&self.condition.troubles);
        let lasts = |(first, last): (Instant, Instant)| last - first >= PASSING && last.elapsed() < REMEMBERED;
        troubles.iter().filter(|(_, times)| lasts(**times)).map(|(work, _)| *work).collect()
    }
}
