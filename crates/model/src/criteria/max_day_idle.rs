//! `max idle a day`: no day with much waiting between meetings.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::idleness::Idleness;
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// No date has more than so many idle minutes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxDayIdle {
    /// The most.
    pub minutes: Minutes,
    /// What is not idle.
    pub idleness: Idleness,
}

impl MaxDayIdle {
    pub(super) const VALUE: &str = Idleness::VALUE;

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        Idleness::read(values).map(|(minutes, idleness)| Self { minutes, idleness })
    }
}

impl Measure for MaxDayIdle {
    const NAME: &str = "max idle a day";
    const PERIOD: Period = Period::Date;
    const UNIT: Unit = Unit::Minutes;
    // One more meeting may fill a gap.
    const PARTIAL: Partial = Partial::Mendable;
    const BLAME: Blame = Blame::SameDay;

    fn measure(&self, _: &Term, date: &[Placement]) -> u64 {
        self.idleness.of(date)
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

impl fmt::Display for MaxDayIdle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} minutes{}", Self::NAME, self.minutes, self.idleness)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn each_day_has_the_whole_allowance() {
        assert_eq!(excess("max idle a day", &[60], &["MWF 08:00-09:00", "MWF 10:00-11:00"]), 0);
        assert_eq!(excess("max idle a day", &[60], &["M 08:00-09:00", "M 10:30-11:00"]), 2 * 30);
    }

    #[test]
    fn a_short_pause_and_an_hour_at_lunch_are_not_idle_unless_the_rule_says_so() {
        let day = ["M 09:00-10:00", "M 10:20-12:00", "M 13:30-15:00"];
        assert_eq!(excess("max idle a day", &[0], &day), 2 * 30);
        assert_eq!(excess("max idle a day", &[0, 0, 0], &day), 2 * 110);
    }
}
