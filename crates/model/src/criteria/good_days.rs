//! What is wrong with a person's days. Nobody states it: a new timetable is priced by it unasked.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Criterion, Extent, Partial, Window};
use crate::{DayShape, Minutes, Placement, Term, Time};

/// The points for each fault of a day. Its excess is their sum over the weekdays, with every meeting in every week.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct GoodDays {
    /// For a day without lunch.
    pub no_lunch: u16,
    /// For each hour, whole or begun, by which a run is too long.
    pub long_run: u16,
    /// For an idle hour. A part of one costs its share, rounded up for each day.
    pub idle_hour: u16,
    /// For a day that is over within [`GoodDays::SHORT_DAY`].
    pub short_day: u16,
    /// For a day that starts before `early_before`.
    pub early: u16,
    /// For a day that ends after `late_after`.
    pub late: u16,
    /// The end of the teaching day's first hour.
    pub early_before: Minutes,
    /// The start of its last.
    pub late_after: Minutes,
}

impl GoodDays {
    /// A day of no more than this is not worth the journey.
    pub const SHORT_DAY: Minutes = 90;

    /// The points for one day.
    #[inline]
    pub fn points(&self, day: DayShape) -> u64 {
        let when = |is_so: bool, points: u16| u64::from(is_so) * u64::from(points);
        when(!day.has_lunch, self.no_lunch)
            + u64::from(day.hours_over) * u64::from(self.long_run)
            + (u64::from(day.idle) * u64::from(self.idle_hour)).div_ceil(60)
            + when(day.end.saturating_sub(day.start) <= Self::SHORT_DAY, self.short_day)
            + when(day.start < self.early_before, self.early)
            + when(day.end > self.late_after, self.late)
    }

    /// The points for a week of these times, which it puts in order.
    pub fn of_week(&self, times: &mut [Time]) -> u64 {
        times.sort_unstable_by_key(|time| time.start);
        (0..7).filter_map(|day| DayShape::on(day, times)).map(|day| self.points(day)).sum()
    }

    /// The points for a day as bad as one meeting is likely to make it: too long a run through lunch, or ten idle hours.
    pub fn bad_day(&self) -> u64 {
        let [no_lunch, long_run, idle_hour, short_day, early, late] =
            [self.no_lunch, self.long_run, self.idle_hour, self.short_day, self.early, self.late].map(u64::from);
        (no_lunch + long_run).max(10 * idle_hour).max(short_day + early + late)
    }
}

impl Criterion for GoodDays {
    fn name(&self) -> &'static str {
        "good days"
    }

    fn excess(&self, _: &Term, week: &[Placement]) -> u64 {
        self.of_week(&mut week.iter().map(|placement| placement.time).collect::<Vec<_>>())
    }

    fn divisor(&self, _: &Term) -> u64 {
        1
    }

    fn most_penalties(&self, _: &Term, _: Extent) -> u64 {
        5 * self.bad_day()
    }

    fn partial(&self) -> Partial {
        // One more meeting may fill an idle hour.
        Partial::Mendable
    }

    fn blame(&self) -> Blame {
        Blame::SameDay
    }

    fn window(&self) -> Option<Window> {
        None
    }

    fn minds_rooms(&self, _: &Term) -> bool {
        false
    }
}

impl fmt::Display for GoodDays {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::criteria::facts::excess_of;
    use crate::criteria::{Kind, SetKind};

    fn points(facts: &[&str]) -> u64 {
        let (no_lunch, long_run, idle_hour, short_day, early, late) = (10_000, 1000, 60, 4, 2, 1);
        let days =
            GoodDays { no_lunch, long_run, idle_hour, short_day, early, late, early_before: 540, late_after: 1020 };
        excess_of(Kind::Set(SetKind::GoodDays(days)), facts)
    }

    #[test]
    fn each_fault_of_each_weekday_has_its_points() {
        assert_eq!(points(&["MW 09:00-10:00", "MW 10:15-12:00", "M 13:00-17:00"]), 0);
        assert_eq!(points(&["MW 11:00-14:00"]), 20_000);
        assert_eq!(points(&["M 09:00-13:15"]), 1000);
        assert_eq!(points(&["M 09:00-10:00", "M 10:45-11:30"]), 45);
        assert_eq!(points(&["M 08:30-10:00", "T 15:00-17:05"]), 4 + 2 + 1);
    }

    #[test]
    fn meetings_of_different_weeks_make_one_day() {
        assert_eq!(points(&["M 09:00-10:00 week 1", "M 10:30-11:30 week 2"]), 30);
    }
}
