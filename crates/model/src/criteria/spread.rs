//! A course's parallel sections, spread over the week so that whoever wants it finds one that fits. Nobody states it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Criterion, Extent, Partial, Window};
use crate::{Placement, Term, pairs};

/// The points for each two of the meetings that are alike in time. Its excess is their sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Spread {
    /// For two that overlap.
    pub overlap: u16,
    /// For two that share a date, whether or not they overlap.
    pub same_day: u16,
}

impl Criterion for Spread {
    fn name(&self) -> &'static str {
        "parallel sections apart"
    }

    fn excess(&self, _: &Term, week: &[Placement]) -> u64 {
        let points = |(a, b): (Placement, Placement)| {
            u64::from(a.time.overlaps(b.time)) * u64::from(self.overlap)
                + u64::from(a.time.shares_date(b.time)) * u64::from(self.same_day)
        };
        pairs(week).map(points).sum()
    }

    fn divisor(&self, _: &Term) -> u64 {
        1
    }

    /// Sections that are spread at all overlap few others.
    fn most_penalties(&self, _: &Term, _: Extent) -> u64 {
        10 * (u64::from(self.overlap) + u64::from(self.same_day))
    }

    fn partial(&self) -> Partial {
        Partial::Broken
    }

    fn blame(&self) -> Blame {
        Blame::AnyDay
    }

    fn window(&self) -> Option<Window> {
        None
    }

    fn minds_rooms(&self, _: &Term) -> bool {
        false
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::criteria::facts::excess_of;
    use crate::criteria::{Kind, SetKind};

    #[test]
    fn each_pair_pays_for_a_shared_day_and_more_for_a_shared_hour() {
        let points = |facts: &[&str]| excess_of(Kind::Set(SetKind::Spread(Spread { overlap: 10, same_day: 1 })), facts);
        assert_eq!(points(&["MW 09:00-10:00", "TR 09:00-10:00"]), 0);
        assert_eq!(points(&["MW 09:00-10:00", "MW 09:30-10:30", "W 14:00-15:00"]), 13);
        assert_eq!(points(&["M 09:00-10:00 week 1", "M 09:00-10:00 week 2"]), 0);
    }
}
