//! `max day load`: no day with too much teaching.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::dates::load;
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// The meetings of any date last at most so long in all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxDayLoad {
    /// The most.
    pub minutes: Minutes,
}

impl MaxDayLoad {
    pub(super) const VALUE: &str = "give a number of minutes";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        let &[minutes] = values else { return None };
        Some(Self { minutes })
    }
}

impl Measure for MaxDayLoad {
    const NAME: &str = "max day load";
    const PERIOD: Period = Period::Date;
    const UNIT: Unit = Unit::Minutes;
    const PARTIAL: Partial = Partial::Broken;
    const BLAME: Blame = Blame::SameDay;

    fn measure(&self, _: &Term, date: &[Placement]) -> u64 {
        load(date)
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(self.minutes.into())
    }

    fn most_excess(&self, meeting: Extent) -> u64 {
        meeting.days * meeting.minutes
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MaxDayLoad {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} minutes", Self::NAME, self.minutes)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn the_minutes_too_many_add_up_over_the_dates() {
        assert_eq!(excess("max day load", &[120], &["MW 09:00-10:00", "M 14:00-15:00"]), 0);
        assert_eq!(excess("max day load", &[120], &["MW 09:00-10:30", "M 14:00-15:00"]), 2 * 30);
    }

    #[test]
    fn meetings_of_different_weeks_share_no_day() {
        assert_eq!(excess("max day load", &[60], &["M 09:00-10:00 week 1", "M 14:00-15:00 week 2"]), 0);
    }
}
