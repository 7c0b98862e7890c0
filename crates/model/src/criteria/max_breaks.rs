//! `max breaks`: days without many long pauses.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::dates::{USUAL_PAUSE, pauses};
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// No date has more than `breaks` pauses longer than `gap`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxBreaks {
    /// The pauses allowed.
    pub breaks: u16,
    /// The longest pause that does not count.
    pub gap: Minutes,
}

impl MaxBreaks {
    pub(super) const VALUE: &str = "give the number of breaks, and the longest pause that is none, as in `1;15`";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        match *values {
            [breaks] => Some(Self { breaks, gap: USUAL_PAUSE }),
            [breaks, gap] => Some(Self { breaks, gap }),
            _ => None,
        }
    }
}

impl Measure for MaxBreaks {
    const NAME: &str = "max breaks";
    const PERIOD: Period = Period::Date;
    const UNIT: Unit = Unit::Count;
    // One more meeting may fill a break.
    const PARTIAL: Partial = Partial::Mendable;
    const BLAME: Blame = Blame::SameDay;

    fn measure(&self, _: &Term, date: &[Placement]) -> u64 {
        pauses(date, self.gap).len() as u64
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(self.breaks.into())
    }

    fn most_excess(&self, _: Extent) -> u64 {
        7
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MaxBreaks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} of over {} minutes", Self::NAME, self.breaks, self.gap)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn a_pause_is_a_break_only_beyond_the_gap() {
        assert_eq!(excess("max breaks", &[0], &["M 09:00-10:00", "M 10:15-11:00"]), 0);
        assert_eq!(excess("max breaks", &[0], &["M 09:00-10:00", "M 10:16-11:00"]), 2);
        assert_eq!(excess("max breaks", &[0, 30], &["M 09:00-10:00", "M 10:16-11:00"]), 0);
    }

    #[test]
    fn one_more_meeting_can_fill_a_break() {
        assert_eq!(excess("max breaks", &[0], &["M 09:00-10:00", "M 11:00-12:00", "M 10:00-11:00 week 1"]), 1);
    }
}
