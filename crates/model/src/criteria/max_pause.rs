//! `max gap` for a person: no long wait from one meeting to the next.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, Window};
use super::dates::pauses;
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// At most so long lies between a meeting and the next of its date.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxPause {
    /// The most.
    pub minutes: Minutes,
}

impl Measure for MaxPause {
    const NAME: &str = "max gap";
    const PERIOD: Period = Period::Date;
    const UNIT: Unit = Unit::Count;
    // One more meeting may fill a gap.
    const PARTIAL: Partial = Partial::Mendable;
    const BLAME: Blame = Blame::SameDay;

    fn measure(&self, _: &Term, date: &[Placement]) -> u64 {
        pauses(date, self.minutes).len() as u64
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(0)
    }

    fn most_excess(&self, meeting: Extent) -> u64 {
        meeting.days_moved()
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MaxPause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} minutes", Self::NAME, self.minutes)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess_of;
    use crate::criteria::{Kind, MaxPause, SetKind};

    #[test]
    fn only_neighbours_are_compared() {
        let kind = Kind::Set(SetKind::MaxPause(MaxPause { minutes: 60 }));
        assert_eq!(excess_of(kind, &["M 08:00-09:00", "M 10:00-11:00", "M 12:00-13:00"]), 0);
        assert_eq!(excess_of(kind, &["M 08:00-09:00", "M 10:00-11:00 week 1", "M 12:00-13:00"]), 1);
    }
}
