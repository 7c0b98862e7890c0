//! The one line that a terminal shows while the search runs.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use timeweave_engine::Progress;

const REDRAW_MILLISECONDS: u64 = 100;

/// It shows nothing where standard error is not a terminal, and is wiped when dropped.
pub struct ProgressLine {
    bar: ProgressBar,
    started: Instant,
    limit: Option<Duration>,
    drawn: AtomicU64,
}

impl ProgressLine {
    pub fn new(started: Instant, limit: Option<Duration>) -> Self {
        Self { bar: ProgressBar::new_spinner(), started, limit, drawn: AtomicU64::new(0) }
    }

    /// Prints a line that stays, above this one.
    pub fn warn(&self, line: &str) {
        self.bar.suspend(|| crate::terminal::warn(line));
    }

    /// Shows the best of the searches.
    pub fn show(&self, searches: &[Progress]) {
        let elapsed = self.started.elapsed();
        let tick = elapsed.as_millis() as u64 / REDRAW_MILLISECONDS + 1;
        if self.drawn.swap(tick, Ordering::Relaxed) == tick {
            return;
        }
        let Some(best) = searches.iter().min_by_key(|search| (search.unplaced, search.cost)) else { return };
        let limit = self.limit.map(|limit| format!(" of {:.0}", limit.as_secs_f64())).unwrap_or_default();
        let (seconds, cost, conflicts) = (elapsed.as_secs_f64(), best.cost, best.unplaced);
        self.bar.set_message(format!(
            "{seconds:.0}{limit} s   best cost {cost}   conflicts left {conflicts}   Ctrl-C keeps the best"
        ));
        self.bar.tick();
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
