//! `unavailable`: a time that is kept free.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Criterion, Extent, Partial, StatedWindow, Window};
use crate::{Days, Minutes, Placement, Term, Time, Weeks};

/// No meeting overlaps a time. Unlike a meeting's own closures, it follows the sections that a person attends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unavailable {
    /// The time.
    pub time: Time,
}

impl Unavailable {
    pub(super) const NAME: &str = "unavailable";
    pub(super) const VALUE: &str = "leave it empty, and give the time under `days`, `start` and `end`";

    pub(super) fn read(values: &[Minutes], stated: StatedWindow) -> Option<Self> {
        let Window { days, start, end } = stated.or(Window { days: Days::ALL, start: 0, end: 24 * 60 });
        let time = Time { days, start, end, weeks: Weeks::first(Weeks::MAX) };
        (values.is_empty() && stated != StatedWindow::default()).then_some(Self { time })
    }
}

impl Criterion for Unavailable {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    /// The meetings that overlap it.
    fn excess(&self, _: &Term, week: &[Placement]) -> u64 {
        week.iter().filter(|placement| placement.time.overlaps(self.time)).count() as u64
    }

    fn divisor(&self, _: &Term) -> u64 {
        1
    }

    fn most_penalties(&self, _: &Term, _: Extent) -> u64 {
        1
    }

    fn partial(&self) -> Partial {
        Partial::Broken
    }

    fn blame(&self) -> Blame {
        Blame::SameDay
    }

    fn window(&self) -> Option<Window> {
        Some(Window { days: self.time.days, start: self.time.start, end: self.time.end })
    }

    fn minds_rooms(&self, _: &Term) -> bool {
        false
    }
}

impl fmt::Display for Unavailable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Self::NAME, self.time)
    }
}

#[cfg(test)]
mod tests {
    use super::Unavailable;
    use crate::criteria::facts::{excess_of, placement};
    use crate::criteria::{Kind, SetKind};

    #[test]
    fn each_meeting_that_overlaps_the_time_counts_once() {
        let kind = Kind::Set(SetKind::Unavailable(Unavailable { time: placement("MW 12:00-13:00 week 1").time }));
        assert_eq!(excess_of(kind, &["M 11:00-12:00", "T 12:00-13:00", "M 12:00-13:00 week 2"]), 0);
        assert_eq!(excess_of(kind, &["MW 12:30-14:00", "W 11:00-12:01"]), 2);
    }
}
