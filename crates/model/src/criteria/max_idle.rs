//! `max idle`: a week with little waiting between meetings.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::dates::dates_of;
use super::idleness::Idleness;
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// No week has more than so many idle minutes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxIdle {
    /// The most.
    pub minutes: Minutes,
    /// What is not idle.
    pub idleness: Idleness,
}

impl MaxIdle {
    pub(super) const VALUE: &str = Idleness::VALUE;

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        Idleness::read(values).map(|(minutes, idleness)| Self { minutes, idleness })
    }
}

impl Measure for MaxIdle {
    const NAME: &str = "max idle";
    const PERIOD: Period = Period::Week;
    const UNIT: Unit = Unit::Minutes;
    // One more meeting may fill a gap.
    const PARTIAL: Partial = Partial::Mendable;
    const BLAME: Blame = Blame::AnyDay;

    fn measure(&self, _: &Term, week: &[Placement]) -> u64 {
        dates_of(week).map(|date| self.idleness.of(&date)).sum()
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(self.minutes.into())
    }

    fn most_excess(&self, meeting: Extent) -> u64 {
        meeting.days_moved() * meeting.day
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MaxIdle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} minutes{}", Self::NAME, self.minutes, self.idleness)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn the_days_of_a_week_add_up() {
        assert_eq!(excess("max idle", &[120], &["MW 08:00-09:00", "MW 10:00-11:00"]), 0);
        assert_eq!(excess("max idle", &[120], &["MWF 08:00-09:00", "MWF 10:00-11:00 week 2"]), 60);
    }
}
