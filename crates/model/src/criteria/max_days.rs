//! `max days`: teaching on few days of the week.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::dates::days_used;
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// The meetings use at most so many weekdays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxDays {
    /// The most.
    pub days: u8,
}

impl MaxDays {
    pub(super) const VALUE: &str = "give a number of days from 1 to 7";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        let &[days @ 1..=7] = values else { return None };
        Some(Self { days: days as u8 })
    }
}

impl Measure for MaxDays {
    const NAME: &str = "max days";
    const PERIOD: Period = Period::Term;
    const UNIT: Unit = Unit::Count;
    const PARTIAL: Partial = Partial::Broken;
    const BLAME: Blame = Blame::OtherDays;

    fn measure(&self, _: &Term, week: &[Placement]) -> u64 {
        days_used(week).count().into()
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(self.days.into())
    }

    fn most_excess(&self, _: Extent) -> u64 {
        7
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MaxDays {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Self::NAME, self.days)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn each_weekday_too_many_counts_once_whatever_its_weeks() {
        assert_eq!(excess("max days", &[2], &["MW 09:00-10:00", "W 14:00-15:00"]), 0);
        assert_eq!(excess("max days", &[2], &["MW 09:00-10:00", "RF 09:00-10:00 week 2"]), 2);
    }
}
