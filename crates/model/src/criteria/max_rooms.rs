//! `max rooms`: a class stays where its people know to find it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, RoomId, Term};

/// The meetings use no more than so many rooms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxRooms {
    /// The most.
    pub rooms: u16,
}

impl MaxRooms {
    pub(super) const VALUE: &str = "give a number of rooms, from 1";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        let &[rooms @ 1..=Minutes::MAX] = values else { return None };
        Some(Self { rooms })
    }
}

impl Measure for MaxRooms {
    const NAME: &str = "max rooms";
    const PERIOD: Period = Period::Term;
    const UNIT: Unit = Unit::CountOfRooms;
    const PARTIAL: Partial = Partial::Broken;
    const BLAME: Blame = Blame::AnyDay;

    fn measure(&self, _: &Term, meetings: &[Placement]) -> u64 {
        let mut rooms: Vec<RoomId> = meetings.iter().filter_map(|placement| placement.room).collect();
        rooms.sort_unstable();
        rooms.dedup();
        rooms.len() as u64
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(self.rooms.into())
    }

    fn most_excess(&self, _: Extent) -> u64 {
        1
    }

    fn within(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MaxRooms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Self::NAME, self.rooms)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn each_room_too_many_counts_once() {
        let week = ["M 09:00-10:00 in A", "T 09:00-10:00 in B", "W 09:00-10:00 in B", "R 09:00-10:00"];
        assert_eq!(excess("max rooms", &[1], &week), 1);
        assert_eq!(excess("max rooms", &[2], &week), 0);
    }
}
