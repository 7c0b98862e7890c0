//! The dates of a term, which turn weeks and weekdays into days of the year.

use jiff::ToSpan;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

/// When the term runs. Weeks start on Monday, and the first is the one that holds `first_date`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Calendar {
    /// The first day of teaching.
    pub first_date: Date,
    /// The last day of teaching.
    pub last_date: Date,
    /// An IANA name such as `America/New_York`, if it is known.
    pub time_zone: Option<String>,
    /// Days without teaching.
    pub holidays: Vec<Date>,
}

impl Calendar {
    /// The date of a weekday (Monday is 0) in a week (the first is 0). It may lie just outside the term.
    pub fn date(&self, week: u8, day: u8) -> Option<Date> {
        let days = i32::from(week) * 7 + i32::from(day) - self.days_since_monday();
        self.first_date.checked_add(days.days()).ok()
    }

    /// The week that holds `date`: 0 for the first, negative before it.
    pub fn week_of(&self, date: Date) -> i32 {
        let days = date.duration_since(self.first_date).as_hours() / 24;
        (days as i32 + self.days_since_monday()).div_euclid(7)
    }

    fn days_since_monday(&self) -> i32 {
        self.first_date.weekday().to_monday_zero_offset().into()
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn a_term_that_starts_midweek_counts_weeks_from_monday() {
        let calendar =
            Calendar { first_date: date(2026, 9, 2), last_date: date(2026, 12, 11), time_zone: None, holidays: vec![] };
        assert_eq!(calendar.date(1, 0), Some(date(2026, 9, 7)));
        assert_eq!(calendar.week_of(date(2026, 9, 6)), 0);
        assert_eq!(calendar.week_of(date(2026, 9, 7)), 1);
        assert_eq!(calendar.week_of(date(2026, 8, 30)), -1);
    }
}
