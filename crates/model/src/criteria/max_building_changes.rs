//! `max building changes`: few walks in a day.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// No date has more than so many changes of building. A meeting whose building is not known makes none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxBuildingChanges {
    /// The most.
    pub changes: u16,
}

impl MaxBuildingChanges {
    pub(super) const VALUE: &str = "give a number of changes a day";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        let &[changes] = values else { return None };
        Some(Self { changes })
    }
}

impl Measure for MaxBuildingChanges {
    const NAME: &str = "max building changes";
    const PERIOD: Period = Period::Date;
    const UNIT: Unit = Unit::CountOfRooms;
    const PARTIAL: Partial = Partial::Broken;
    const BLAME: Blame = Blame::SameDay;

    fn measure(&self, term: &Term, date: &[Placement]) -> u64 {
        let visit = |at: &Placement| Some((at.time.start, term.rooms[at.room?].building?));
        let mut visits: Vec<_> = date.iter().filter_map(visit).collect();
        visits.sort_unstable();
        visits.windows(2).filter(|pair| pair[0].1 != pair[1].1).count() as u64
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(self.changes.into())
    }

    fn most_excess(&self, meeting: Extent) -> u64 {
        2 * meeting.days
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MaxBuildingChanges {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Self::NAME, self.changes)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn going_back_is_a_change_and_a_meeting_with_no_room_is_none() {
        let day = ["M 09:00-10:00 in A", "M 10:00-11:00", "M 11:00-12:00 in B", "M 13:00-14:00 week 1 in A"];
        assert_eq!(excess("max building changes", &[2], &day), 0);
        assert_eq!(excess("max building changes", &[1], &day), 1);
        assert_eq!(excess("max building changes", &[0], &day), 2 + 1);
    }
}
