//! `max days within`: free afternoons, and few early starts.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Extent, Partial, StatedWindow, Window};
use super::dates::days_used;
use super::measure::{Limit, Measure, Period, Unit};
use crate::{Minutes, Placement, Term};

/// The meetings reach into a window on at most so many weekdays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxDaysWithin {
    /// The most.
    pub days: u8,
    /// What is to be used on few days.
    pub window: Window,
}

impl MaxDaysWithin {
    pub(super) const VALUE: &str = "give a number of days from 0 to 7, and the window under `start`, `end` or `days`";

    pub(super) fn read(values: &[Minutes], window: StatedWindow) -> Option<Self> {
        let &[days @ ..=7] = values else { return None };
        Some(Self { days: days as u8, window: window.stated()? })
    }
}

impl Measure for MaxDaysWithin {
    const NAME: &str = "max days within";
    const PERIOD: Period = Period::Term;
    const UNIT: Unit = Unit::Count;
    const PARTIAL: Partial = Partial::Broken;
    const BLAME: Blame = Blame::OtherDays;

    fn measure(&self, _: &Term, week: &[Placement]) -> u64 {
        (days_used(week).0 & self.window.days.0).count_ones().into()
    }

    fn limit(&self) -> Limit {
        Limit::AtMost(self.days.into())
    }

    fn most_excess(&self, meeting: Extent) -> u64 {
        meeting.days
    }

    fn within(&self) -> Option<Window> {
        Some(self.window)
    }
}

impl fmt::Display for MaxDaysWithin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "max days {} within {}", self.days, self.window)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Days;
    use crate::criteria::facts::{excess_of, read};

    #[test]
    fn only_the_days_and_hours_of_the_window_count() {
        let window = StatedWindow { days: Days::from_letters("MTW"), start: Some(13 * 60), end: None };
        let kind = read("max days within", &[1], window).unwrap();
        assert_eq!(excess_of(kind, &["MF 14:00-15:00", "T 12:00-13:00"]), 0);
        assert_eq!(excess_of(kind, &["MF 14:00-15:00", "TW 12:00-13:01"]), 2);
        assert_eq!(read("max days within", &[1], StatedWindow::default()), None);
    }
}
