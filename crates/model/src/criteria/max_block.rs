//! `max block`: no long run of meetings.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::dates::{USUAL_PAUSE, runs};
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// No run of several meetings, at most `gap` apart, lasts longer than `length`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxBlock {
    /// The longest run allowed.
    pub length: Minutes,
    /// The longest pause that does not end a run.
    pub gap: Minutes,
}

impl MaxBlock {
    pub(super) const VALUE: &str = "give the minutes of a run, and the longest pause within one, as in `180;15`";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        match *values {
            [length] => Some(Self { length, gap: USUAL_PAUSE }),
            [length, gap] => Some(Self { length, gap }),
            _ => None,
        }
    }
}

impl Measure for MaxBlock {
    const NAME: &str = "max block";
    const PERIOD: Period = Period::Date;
    const UNIT: Unit = Unit::Count;
    // One more meeting may join two long runs into one, but never leaves none.
    const PARTIAL: Partial = Partial::Lasting;
    const BLAME: Blame = Blame::SameDay;

    fn measure(&self, _: &Term, date: &[Placement]) -> u64 {
        let runs = runs(date.iter().map(|at| at.time), self.gap);
        runs.iter().filter(|run| run.meetings > 1 && run.end - run.start > self.length).count() as u64
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(0)
    }

    fn most_excess(&self, _: Extent) -> u64 {
        7
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MaxBlock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} minutes with pauses up to {}", Self::NAME, self.length, self.gap)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn a_run_goes_on_through_short_pauses() {
        assert_eq!(excess("max block", &[120], &["M 09:00-10:00", "M 10:00-11:00"]), 0);
        assert_eq!(excess("max block", &[120], &["M 09:00-10:00", "M 10:15-11:15"]), 2);
        assert_eq!(excess("max block", &[120, 10], &["M 09:00-10:00", "M 10:15-11:15"]), 0);
    }

    #[test]
    fn one_long_meeting_is_no_run() {
        assert_eq!(excess("max block", &[120], &["M 09:00-13:00"]), 0);
    }
}
