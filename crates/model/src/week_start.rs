//! The day on which weeks start, where that is not Monday. A [`Calendar`] alone counts its weeks from Monday.

use jiff::ToSpan;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::{Calendar, Days};

/// The first day of a week.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum WeekStart {
    /// As in most countries.
    #[default]
    Monday = 0,
    /// With Friday, and perhaps Thursday, off.
    Saturday = 5,
    /// With Friday and Saturday off.
    Sunday = 6,
}

impl WeekStart {
    /// What the days of some classes show: a Sunday that is a working day like Monday, and a Friday that is none.
    pub fn of(classes: impl IntoIterator<Item = Days>) -> Self {
        let mut counts = [0usize; 7];
        classes.into_iter().flat_map(Days::iter).for_each(|day| counts[usize::from(day)] += 1);
        let [monday, tuesday, wednesday, _, friday, saturday, sunday] = counts;
        let weekdays = monday + tuesday + wednesday;
        let is_worked = |classes: usize| weekdays > 0 && classes * 9 >= weekdays && classes > friday * 3;
        match (is_worked(saturday), is_worked(sunday)) {
            (true, true) => Self::Saturday,
            (false, true) => Self::Sunday,
            _ => Self::Monday,
        }
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Monday => "Monday",
            Self::Saturday => "Saturday",
            Self::Sunday => "Sunday",
        }
    }

    /// How many days of the week come before this one, where Monday is 0.
    pub fn place(self, day: u8) -> u8 {
        (day + 7 - self as u8) % 7
    }

    /// Days of a week that starts on Monday, moved to the same places in this one. Monday to Friday become its
    /// working days.
    pub fn shift(self, days: Days) -> Days {
        Days(days.iter().fold(0, |moved, day| moved | 1 << ((day + self as u8) % 7)))
    }

    /// Some days in the order of the week.
    pub fn ordered(self, days: Days) -> impl Iterator<Item = u8> {
        (0..7).map(move |place| (place + self as u8) % 7).filter(move |&day| days.contains(day))
    }

    /// How many days of its week come before a date.
    pub fn days_before(self, date: Date) -> i32 {
        self.place(date.weekday().to_monday_zero_offset() as u8).into()
    }

    /// As [`Calendar::date`].
    pub fn date(self, calendar: &Calendar, week: u8, day: u8) -> Option<Date> {
        let days = i32::from(week) * 7 + i32::from(self.place(day)) - self.days_before(calendar.first_date);
        calendar.first_date.checked_add(days.days()).ok()
    }

    /// As [`Calendar::week_of`].
    pub fn week_of(self, calendar: &Calendar, date: Date) -> i32 {
        let days = date.duration_since(calendar.first_date).as_hours() / 24;
        (days as i32 + self.days_before(calendar.first_date)).div_euclid(7)
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn a_sunday_is_in_the_week_of_the_monday_after_it() {
        let (first_date, last_date) = (date(2026, 8, 30), date(2026, 12, 10));
        let calendar = Calendar { first_date, last_date, time_zone: None, holidays: vec![] };
        let weeks = [(8, 30), (9, 5), (9, 6)].map(|(m, d)| WeekStart::Sunday.week_of(&calendar, date(2026, m, d)));
        assert_eq!(weeks, [0, 0, 1]);
        assert_eq!([6, 0].map(|day| WeekStart::Sunday.date(&calendar, 1, day).unwrap().day()), [6, 7]);
    }

    #[test]
    fn a_few_classes_at_the_weekend_do_not_move_the_week() {
        let of = |days: &str| WeekStart::of(days.split(' ').filter_map(Days::from_letters));
        assert_eq!(of("UT MW UTR"), WeekStart::Sunday);
        assert_eq!(of("SM UT W"), WeekStart::Saturday);
        assert_eq!([of("MWF TR SU"), of("S U SU")], [WeekStart::Monday; 2]);
    }
}
