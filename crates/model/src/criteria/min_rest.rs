//! `min rest`: no early start after a late end.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Criterion, Extent, Partial, StatedWindow, Window};
use super::dates::weeks;
use super::measure::Unit;
use crate::{Minutes, Placement, Term};

/// At least so long passes from one day's last end to the next day's first start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MinRest {
    /// The least. It is no more than a day, so a free day is always enough.
    pub minutes: Minutes,
}

impl MinRest {
    pub(super) const NAME: &str = "min rest";
    pub(super) const VALUE: &str = "give a number of minutes, up to 1440";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        let &[minutes @ ..=1440] = values else { return None };
        Some(Self { minutes })
    }
}

impl Criterion for MinRest {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    /// The minutes too few, over every night.
    fn excess(&self, term: &Term, week: &[Placement]) -> u64 {
        let on = |date: u16| {
            let times = week.iter().map(|at| at.time);
            times.filter(move |time| time.weeks.contains((date / 7) as u8) && time.days.contains((date % 7) as u8))
        };
        let short = |date: u16| {
            let (end, start) = (on(date - 1).map(|time| time.end).max()?, on(date).map(|time| time.start).min()?);
            Some((u64::from(self.minutes) + u64::from(end)).saturating_sub(u64::from(start) + 24 * 60))
        };
        (1..7 * u16::from(term.weeks)).filter_map(short).sum()
    }

    fn divisor(&self, term: &Term) -> u64 {
        weeks(term) * Unit::Minutes.size(term)
    }

    fn most_penalties(&self, term: &Term, meeting: Extent) -> u64 {
        let worst_night = (u64::from(self.minutes) + meeting.day).saturating_sub(24 * 60);
        (meeting.days_moved() * worst_night).div_ceil(Unit::Minutes.size(term))
    }

    fn partial(&self) -> Partial {
        Partial::Broken
    }

    fn blame(&self) -> Blame {
        Blame::OtherDays
    }

    fn window(&self) -> Option<Window> {
        None
    }

    fn minds_rooms(&self, _: &Term) -> bool {
        false
    }
}

impl fmt::Display for MinRest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} minutes", Self::NAME, self.minutes)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn the_minutes_too_few_count_each_night() {
        assert_eq!(excess("min rest", &[720], &["M 19:00-21:00", "T 09:00-10:00", "R 08:00-09:00"]), 0);
        assert_eq!(excess("min rest", &[720], &["M 19:00-21:00", "T 08:00-09:00", "T 08:30-09:00"]), 2 * 60);
    }

    #[test]
    fn sunday_night_leads_into_the_next_week() {
        assert_eq!(excess("min rest", &[720], &["U 19:00-21:00", "M 08:00-09:00"]), 60);
        assert_eq!(excess("min rest", &[720], &["U 19:00-21:00", "M 08:00-09:00 week 1"]), 0);
    }
}
