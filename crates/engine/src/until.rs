//! Ending a short search that nobody follows.

use std::ops::ControlFlow;

use timeweave_model::Timetable;
use timeweave_search::{Observer, Progress};

/// Ends a search once its function is true.
pub(crate) struct Until<'a>(pub &'a dyn Fn() -> bool);

impl Observer for Until<'_> {
    fn observe(&mut self, _: &Progress, _: &dyn Fn() -> Timetable) -> ControlFlow<()> {
        if self.0() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
