//! `min day load`: no journey for one short meeting.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::dates::load;
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// Each date has no meetings, or they last at least so long in all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MinDayLoad {
    /// The least.
    pub minutes: Minutes,
}

impl MinDayLoad {
    pub(super) const VALUE: &str = "give a number of minutes, up to 1440";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        let &[minutes @ ..=1440] = values else { return None };
        Some(Self { minutes })
    }
}

impl Measure for MinDayLoad {
    const NAME: &str = "min day load";
    const PERIOD: Period = Period::Date;
    const UNIT: Unit = Unit::Minutes;
    const PARTIAL: Partial = Partial::NotMetYet;
    const BLAME: Blame = Blame::SameDay;

    fn measure(&self, _: &Term, date: &[Placement]) -> u64 {
        load(date)
    }

    fn limit(&self) -> Limit {
        Limit::AtLeast(self.minutes.into())
    }

    fn most_excess(&self, meeting: Extent) -> u64 {
        meeting.days_moved() * u64::from(self.minutes)
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MinDayLoad {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} minutes", Self::NAME, self.minutes)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn a_free_day_keeps_it_and_a_short_day_does_not() {
        assert_eq!(excess("min day load", &[120], &["MW 09:00-10:00", "MW 14:00-15:00"]), 0);
        assert_eq!(excess("min day load", &[120], &["MW 09:00-10:30", "M 14:00-15:00"]), 2 * 30);
        assert_eq!(excess("min day load", &[120], &["M 09:00-10:00", "M 14:00-15:00 week 1"]), 60);
    }
}
