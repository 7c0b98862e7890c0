//! What counts as idle time.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::dates::pauses;
use super::lunch_break::MIDDAY;
use crate::{DayShape, Minutes, Placement};

/// The time between meetings that is not idle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Idleness {
    /// The longest pause that only leads to the next meeting.
    pub pause: Minutes,
    /// The most of one pause a day that is lunch, as far as it lies within [`MIDDAY`].
    pub lunch: Minutes,
}

impl Idleness {
    /// As in the figures that are reported of people's weeks.
    pub const USUAL: Self = Self { pause: DayShape::PAUSE, lunch: DayShape::MOST_LUNCH };

    pub(super) const VALUE: &str = "give the idle minutes allowed, and perhaps the longest pause and the longest lunch \
        that are not idle, as in `120;20;60`";

    /// A limit, and what follows it.
    pub(super) fn read(values: &[Minutes]) -> Option<(Minutes, Self)> {
        match *values {
            [limit] => Some((limit, Self::USUAL)),
            [limit, pause] => Some((limit, Self { pause, ..Self::USUAL })),
            [limit, pause, lunch] => Some((limit, Self { pause, lunch })),
            _ => None,
        }
    }

    /// The idle minutes of one date, whose meetings are in order of start.
    pub fn of(self, date: &[Placement]) -> u64 {
        let pauses = pauses(date, self.pause);
        let at_lunch = pauses.iter().map(|&(start, end)| end.min(MIDDAY.end).saturating_sub(start.max(MIDDAY.start)));
        let lunch = at_lunch.max().unwrap_or(0).min(self.lunch);
        pauses.iter().map(|&(start, end)| u64::from(end - start)).sum::<u64>() - u64::from(lunch)
    }
}

/// Writes what follows a rule's limit: nothing, if it is as usual.
impl fmt::Display for Idleness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::USUAL {
            return Ok(());
        }
        write!(f, " beyond pauses of {} and a lunch of {}", self.pause, self.lunch)
    }
}
