//! `days between`: time to prepare from one day in use to the next.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::dates::days_used;
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term, pairs};

/// At least so many free days lie between any two days that a week uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DaysBetween {
    /// The fewest.
    pub days: u8,
}

impl DaysBetween {
    pub(super) const VALUE: &str = "give a number of days from 1 to 6";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        let &[days @ 1..=6] = values else { return None };
        Some(Self { days: days as u8 })
    }
}

impl Measure for DaysBetween {
    const NAME: &str = "days between";
    const PERIOD: Period = Period::Week;
    const UNIT: Unit = Unit::Count;
    const PARTIAL: Partial = Partial::Broken;
    const BLAME: Blame = Blame::OtherDays;

    fn measure(&self, _: &Term, week: &[Placement]) -> u64 {
        let used: Vec<u8> = days_used(week).iter().collect();
        pairs(&used).filter(|(first, second)| second - first <= self.days).count() as u64
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(0)
    }

    fn most_excess(&self, meeting: Extent) -> u64 {
        meeting.days * u64::from(2 * self.days).min(6)
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for DaysBetween {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Self::NAME, self.days)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn each_two_days_that_are_too_close_count() {
        assert_eq!(excess("days between", &[1], &["MW 09:00-10:00", "WF 14:00-15:00"]), 0);
        assert_eq!(excess("days between", &[2], &["MW 09:00-10:00", "F 14:00-15:00 week 1"]), 2 + 1);
        assert_eq!(excess("days between", &[1], &["M 09:00-10:00 week 1", "T 09:00-10:00 week 2"]), 0);
    }
}
