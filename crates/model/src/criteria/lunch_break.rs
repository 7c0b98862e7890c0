//! `lunch break`: time to eat, every day.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Criterion, Extent, Partial, StatedWindow, Window};
use super::dates::{each_date, weeks};
use crate::{DayShape, Days, Minutes, Placement, Term, Time};

/// When lunch is, unless a rule says otherwise.
pub const MIDDAY: Window = Window { days: Days::ALL, start: DayShape::LUNCH.0, end: DayShape::LUNCH.1 };

/// Each date has so many free minutes in a row within a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LunchBreak {
    /// The free minutes. They fit in the window.
    pub minutes: Minutes,
    /// When they may be.
    pub window: Window,
}

impl LunchBreak {
    pub(super) const NAME: &str = "lunch break";
    pub(super) const VALUE: &str =
        "give the minutes to keep free, no more than lie between `start` and `end` (11:30 to 14:00 if empty)";

    pub(super) fn read(values: &[Minutes], window: StatedWindow) -> Option<Self> {
        let (&[minutes], window) = (values, window.or(MIDDAY)) else { return None };
        (1..=window.end.saturating_sub(window.start)).contains(&minutes).then_some(Self { minutes, window })
    }

    /// A free stretch begins with the window, or when a meeting ends.
    fn is_kept(&self, date: &[Time]) -> bool {
        let Window { start, end, .. } = self.window;
        let mut beginnings = date.iter().map(|time| time.end).filter(|&from| from > start).chain([start]);
        beginnings.any(|from| {
            let until = from.saturating_add(self.minutes);
            until <= end && date.iter().all(|time| time.end <= from || until <= time.start)
        })
    }
}

impl Criterion for LunchBreak {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    /// The dates without one.
    fn excess(&self, term: &Term, week: &[Placement]) -> u64 {
        each_date(term, week, |day, date| u64::from(self.window.days.contains(day) && !self.is_kept(date)))
    }

    fn divisor(&self, term: &Term) -> u64 {
        weeks(term)
    }

    fn most_penalties(&self, _: &Term, _: Extent) -> u64 {
        self.window.days.count().into()
    }

    fn partial(&self) -> Partial {
        Partial::Broken
    }

    fn blame(&self) -> Blame {
        Blame::SameDay
    }

    fn window(&self) -> Option<Window> {
        Some(self.window)
    }

    fn minds_rooms(&self, _: &Term) -> bool {
        false
    }
}

impl fmt::Display for LunchBreak {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} minutes within {}", Self::NAME, self.minutes, self.window)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::criteria::facts::{excess, excess_of, read};

    #[test]
    fn the_free_minutes_may_be_at_either_end_of_the_window_or_between_meetings() {
        assert_eq!(excess("lunch break", &[30], &["M 12:00-15:00"]), 0);
        assert_eq!(excess("lunch break", &[30], &["M 10:00-13:30"]), 0);
        assert_eq!(excess("lunch break", &[30], &["M 11:00-12:30", "M 13:00-14:00"]), 0);
    }

    #[test]
    fn short_pauses_do_not_add_up_to_a_lunch() {
        assert_eq!(excess("lunch break", &[30], &["M 11:50-12:30", "M 12:50-13:40"]), 2);
    }

    #[test]
    fn a_meeting_within_another_frees_nothing() {
        assert_eq!(excess("lunch break", &[30], &["M 11:00-14:00", "M 11:45-12:00"]), 2);
    }

    #[test]
    fn each_date_counts() {
        assert_eq!(excess("lunch break", &[30], &["MWF 11:00-12:30", "MW 12:30-14:00 week 2"]), 2);
    }

    #[test]
    fn a_stated_window_replaces_the_usual_one() {
        let window = StatedWindow { days: Days::from_letters("F"), start: Some(720), end: Some(780) };
        let kind = read("lunch break", &[60], window).unwrap();
        assert_eq!(excess_of(kind, &["MF 12:45-13:30"]), 2);
        assert_eq!(kind.to_string(), "lunch break 60 minutes within F 12:00-13:00");
        assert_eq!(read("lunch break", &[61], window), None);
    }
}
