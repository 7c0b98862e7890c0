//! `max breaks`: days without many long pauses.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Criterion, Partial, StatedWindow, Window};
use super::dates::{USUAL_PAUSE, each_date, runs, weeks};
use crate::{Minutes, Placement, Term};

/// No date has more than `breaks` pauses longer than `gap`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxBreaks {
    /// The pauses allowed.
    pub breaks: u16,
    /// The longest pause that does not count.
    pub gap: Minutes,
}

impl MaxBreaks {
    pub(super) const NAME: &str = "max breaks";
    pub(super) const VALUE: &str = "give the number of breaks, and the longest pause that is none, as in `1;15`";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        match *values {
            [breaks] => Some(Self { breaks, gap: USUAL_PAUSE }),
            [breaks, gap] => Some(Self { breaks, gap }),
            _ => None,
        }
    }
}

impl Criterion for MaxBreaks {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    /// The breaks too many, over every date.
    fn excess(&self, term: &Term, week: &[Placement]) -> u64 {
        each_date(term, week, |_, date| (runs(date, self.gap).len() as u64).saturating_sub(u64::from(self.breaks) + 1))
    }

    fn divisor(&self, term: &Term) -> u64 {
        weeks(term)
    }

    fn most_penalties(&self) -> u64 {
        7
    }

    fn partial(&self) -> Partial {
        // One more meeting may fill a break.
        Partial::Mendable
    }

    fn is_daily(&self) -> bool {
        true
    }

    fn window(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MaxBreaks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} of over {} minutes", Self::NAME, self.breaks, self.gap)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn a_pause_is_a_break_only_beyond_the_gap() {
        assert_eq!(excess("max breaks", &[0], &["M 09:00-10:00", "M 10:15-11:00"]), 0);
        assert_eq!(excess("max breaks", &[0], &["M 09:00-10:00", "M 10:16-11:00"]), 2);
        assert_eq!(excess("max breaks", &[0, 30], &["M 09:00-10:00", "M 10:16-11:00"]), 0);
    }

    #[test]
    fn one_more_meeting_can_fill_a_break() {
        assert_eq!(excess("max breaks", &[0], &["M 09:00-10:00", "M 11:00-12:00", "M 10:00-11:00 week 1"]), 1);
    }
}
