//! The limit on how fast events may come.

use std::num::NonZero;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use timeweave_bus::lock;

use super::Result;
use crate::OperationError;

const MINUTE: Duration = Duration::from_secs(60);

/// Lets a minute's worth come at once. The call that passes the limit is still taken, and later ones wait the longer,
/// so that no call is too large ever to be taken.
pub(super) struct Rate {
    pub per_minute: NonZero<u32>,
    /// When the events so far would have ended, had they come evenly at that rate.
    paid_until: Mutex<Instant>,
}

impl Rate {
    pub fn new(per_minute: NonZero<u32>, now: Instant) -> Self {
        Self { per_minute, paid_until: Mutex::new(now) }
    }

    pub fn admit(&self, events: u32, now: Instant) -> Result<()> {
        let mut paid_until = lock(&self.paid_until);
        let ahead = paid_until.saturating_duration_since(now);
        if ahead >= MINUTE {
            let (most, seconds) = (self.per_minute, (ahead - MINUTE).as_secs() + 1);
            let message = format!(
                "more than {most} events a minute have come, and these were not taken; send them again in {seconds} s, \
                 or raise max_events_per_minute"
            );
            return Err(OperationError::TooMany { message, wait: Some(Duration::from_secs(seconds)) });
        }
        *paid_until = now + ahead + MINUTE * events / self.per_minute.get();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refused_call_is_taken_after_the_wait_that_it_was_told_and_idle_time_is_not_saved_up() {
        let start = Instant::now();
        let rate = Rate::new(NonZero::new(60).unwrap(), start);
        let wait = |events, second| match rate.admit(events, start + Duration::from_secs(second)) {
            Err(OperationError::TooMany { wait, .. }) => wait.unwrap().as_secs(),
            _ => 0,
        };
        assert_eq!([wait(59, 0), wait(11, 0), wait(1, 0), wait(1, 10), wait(1, 11)], [0, 0, 11, 1, 0]);
        assert_eq!([wait(60, 9000), wait(1, 9000)], [0, 1]);
    }
}
