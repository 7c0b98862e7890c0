//! When something meets: weekdays, a span of the day, and weeks of the term.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A length of time, or a time of day counted from midnight. Those past the end of the day stand for numbered periods.
pub type Minutes = u16;

/// A set of weekdays. Bit 0 is Monday.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Days(pub u8);

impl Days {
    /// The plain letter of each day, from Monday.
    pub const LETTERS: [char; 7] = ['M', 'T', 'W', 'R', 'F', 'S', 'U'];
    /// Monday to Sunday.
    pub const ALL: Self = Self(0x7f);
    /// Saturday and Sunday.
    pub const WEEKEND: Self = Self(0x60);

    /// Reads plain letters such as `MWF`.
    pub fn from_letters(letters: &str) -> Option<Self> {
        let bit = |letter| Self::LETTERS.iter().position(|&known| known == letter).map(|day| 1 << day);
        letters.chars().try_fold(0, |days, letter| Some(days | bit(letter)?)).map(Self)
    }

    /// Whether the set holds `day`, where Monday is 0.
    pub fn contains(self, day: u8) -> bool {
        day < 7 && self.0 >> day & 1 == 1
    }

    /// The days in order, where Monday is 0.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        (0..7).filter(move |&day| self.contains(day))
    }

    /// How many days the set holds.
    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    /// Whether the two sets share a day.
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl fmt::Display for Days {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|day| write!(f, "{}", Self::LETTERS[usize::from(day)]))
    }
}

/// A set of weeks of the term. Bit 0 is the first week.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Weeks(pub u64);

impl Weeks {
    /// The most weeks that a term can have.
    pub const MAX: u8 = 64;

    /// The first `count` weeks.
    pub fn first(count: u8) -> Self {
        Self(1u64.checked_shl(count.into()).map_or(u64::MAX, |bit| bit - 1))
    }

    /// Whether the set holds `week`, where the first is 0.
    pub fn contains(self, week: u8) -> bool {
        week < Self::MAX && self.0 >> week & 1 == 1
    }

    /// The weeks in order, where the first is 0.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        (0..Self::MAX).filter(move |&week| self.contains(week))
    }

    /// Whether the two sets share a week.
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// Writes the weeks as people count them: `1-7;9`.
impl fmt::Display for Weeks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let firsts = self.iter().filter(|&week| week == 0 || !self.contains(week - 1));
        let lasts = self.iter().filter(|&week| !self.contains(week + 1));
        for (position, (first, last)) in firsts.zip(lasts).enumerate() {
            write!(f, "{}{}", if position == 0 { "" } else { ";" }, first + 1)?;
            if last > first {
                write!(f, "-{}", last + 1)?;
            }
        }
        Ok(())
    }
}

/// Writes a time of day as `HH:MM`, or as `period 3` in a term that has only numbered periods.
#[derive(Clone, Copy, Debug)]
pub struct Clock(pub Minutes);

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match crate::periods::of(self.0) {
            Some(period) => write!(f, "period {period}"),
            None => write!(f, "{:02}:{:02}", self.0 / 60, self.0 % 60),
        }
    }
}

/// The same span of the day, on some weekdays of some weeks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Time {
    /// The weekdays.
    pub days: Days,
    /// The first minute.
    pub start: Minutes,
    /// The minute after the last, so a meeting may start when another ends.
    pub end: Minutes,
    /// The weeks.
    pub weeks: Weeks,
}

impl Time {
    /// The length of one meeting.
    pub fn length(self) -> Minutes {
        self.end.saturating_sub(self.start)
    }

    /// Whether there is a date on which both meet.
    pub fn shares_date(self, other: Self) -> bool {
        self.days.meets(other.days) && self.weeks.meets(other.weeks)
    }

    /// The minutes between the two spans of the day, negative where they overlap.
    pub fn gap(self, other: Self) -> i32 {
        (i32::from(other.start) - i32::from(self.end)).max(i32::from(self.start) - i32::from(other.end))
    }

    /// Whether the two leave `minutes` between them on every date that they share.
    pub fn leaves(self, minutes: Minutes, other: Self) -> bool {
        !self.shares_date(other) || self.gap(other) >= i32::from(minutes)
    }

    /// Whether there is a moment at which both meet.
    pub fn overlaps(self, other: Self) -> bool {
        !self.leaves(0, other)
    }
}

/// Writes `MWF 09:00-09:50`. [`Term::describe_time`](crate::Term::describe_time) adds the weeks where they matter.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.days, crate::periods::Hours(self.start, self.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn monday(start: Minutes, end: Minutes, weeks: u64) -> Time {
        Time { days: Days(1), start, end, weeks: Weeks(weeks) }
    }

    #[test]
    fn a_meeting_may_start_when_another_ends() {
        assert!(!monday(540, 600, 1).overlaps(monday(600, 660, 1)));
        assert!(monday(540, 601, 1).overlaps(monday(600, 660, 1)));
    }

    #[test]
    fn alternate_weeks_do_not_overlap() {
        assert!(!monday(540, 600, 0b0101).overlaps(monday(540, 600, 0b1010)));
    }

    #[test]
    fn weeks_are_written_as_ranges_counted_from_one() {
        assert_eq!(Weeks(0b1_0111_1111).to_string(), "1-7;9");
        assert_eq!(Weeks::first(64).to_string(), "1-64");
    }

    #[test]
    fn plain_days_read_back() {
        assert_eq!(Days::from_letters("TR").map(|days| days.to_string()).as_deref(), Some("TR"));
        assert_eq!(Days::from_letters("TH"), None);
    }
}
