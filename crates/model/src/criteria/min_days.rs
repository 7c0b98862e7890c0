//! `min days`: meetings spread over the week.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::dates::days_used;
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// The meetings use at least so many weekdays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MinDays {
    /// The fewest.
    pub days: u8,
}

impl MinDays {
    pub(super) const VALUE: &str = "give a number of days from 1 to 7";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        let &[days @ 1..=7] = values else { return None };
        Some(Self { days: days as u8 })
    }
}

impl Measure for MinDays {
    const NAME: &str = "min days";
    const PERIOD: Period = Period::Term;
    const UNIT: Unit = Unit::Count;
    const PARTIAL: Partial = Partial::NotMetYet;
    const BLAME: Blame = Blame::AnyDay;

    fn measure(&self, _: &Term, week: &[Placement]) -> u64 {
        days_used(week).count().into()
    }

    fn limit(&self) -> Limit {
        Limit::AtLeast(self.days.into())
    }

    fn most_excess(&self, _: Extent) -> u64 {
        self.days.into()
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MinDays {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Self::NAME, self.days)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::{excess, placement, read, term};

    #[test]
    fn each_weekday_too_few_counts() {
        assert_eq!(excess("min days", &[3], &["MW 09:00-10:00", "F 09:00-10:00"]), 0);
        assert_eq!(excess("min days", &[3], &["M 09:00-10:00", "M 14:00-15:00"]), 2);
    }

    #[test]
    fn it_is_not_broken_while_a_meeting_is_still_to_be_placed() {
        let (kind, week) = (read("min days", &[2], Default::default()).unwrap(), [placement("M 09:00-10:00")]);
        assert_eq!(kind.excess_of(&term(), &week, 2), 0);
        assert_eq!(kind.excess_of(&term(), &week, 1), 1);
        assert_eq!(kind.excess_of(&term(), &[], 0), 0);
    }
}
