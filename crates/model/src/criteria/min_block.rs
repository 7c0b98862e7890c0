//! `min block`: no class stands alone.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::dates::{USUAL_PAUSE, runs};
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// Every run of meetings, at most `gap` apart, lasts at least `length`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MinBlock {
    /// The shortest run allowed.
    pub length: Minutes,
    /// The longest pause that does not end a run.
    pub gap: Minutes,
}

impl MinBlock {
    pub(super) const VALUE: &str = "give the minutes of a run, and the longest pause within one, as in `100;15`";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        match *values {
            [length] => Some(Self { length, gap: USUAL_PAUSE }),
            [length, gap] => Some(Self { length, gap }),
            _ => None,
        }
    }
}

impl Measure for MinBlock {
    const NAME: &str = "min block";
    const PERIOD: Period = Period::Date;
    const UNIT: Unit = Unit::Count;
    const PARTIAL: Partial = Partial::NotMetYet;
    const BLAME: Blame = Blame::SameDay;

    /// The runs that are too short.
    fn measure(&self, _: &Term, date: &[Placement]) -> u64 {
        let runs = runs(date.iter().map(|at| at.time), self.gap);
        runs.iter().filter(|run| run.end - run.start < self.length).count() as u64
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(0)
    }

    /// It may stand alone where it goes, and leave alone the two that it joined.
    fn most_excess(&self, meeting: Extent) -> u64 {
        3 * meeting.days
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MinBlock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} minutes with pauses up to {}", Self::NAME, self.length, self.gap)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn each_short_run_of_each_date_counts() {
        assert_eq!(excess("min block", &[100], &["M 09:00-09:50", "M 10:00-10:50"]), 0);
        assert_eq!(excess("min block", &[100, 0], &["M 09:00-09:50", "M 10:00-10:50"]), 4);
        assert_eq!(excess("min block", &[100], &["M 09:00-11:00", "T 09:00-10:00 week 1"]), 1);
    }
}
