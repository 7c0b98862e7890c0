//! The shape of one person's day, as it is both priced and reported.

use crate::{Minutes, Time};

/// What a day's meetings come to. It depends on their union alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DayShape {
    /// The first start.
    pub start: Minutes,
    /// The last end.
    pub end: Minutes,
    /// The time between its runs, less the longest stretch at lunch, up to an hour.
    pub idle: Minutes,
    /// Whether half an hour in a row is free at lunch time.
    pub has_lunch: bool,
    /// Its longest run.
    pub longest_run: Minutes,
    /// The hours, whole or begun, by which its runs are too long.
    pub hours_over: u16,
}

impl DayShape {
    /// A pause of up to this long ends no run, and is not idle.
    pub const PAUSE: Minutes = 20;
    /// When lunch may be.
    pub const LUNCH: (Minutes, Minutes) = (11 * 60 + 30, 14 * 60);
    /// The least that counts as lunch.
    pub const LEAST_LUNCH: Minutes = 30;
    /// The most of a pause that lunch excuses.
    pub const MOST_LUNCH: Minutes = 60;
    /// A longer run is too long.
    pub const LONGEST_RUN: Minutes = 4 * 60;

    /// The shape of these starts and ends, which are in order of start. A free day has none.
    #[inline]
    pub fn of(mut busy: impl Iterator<Item = (Minutes, Minutes)>) -> Option<Self> {
        let at_lunch = |from: Minutes, until: Minutes| until.min(Self::LUNCH.1).saturating_sub(from.max(Self::LUNCH.0));
        let (start, end) = busy.next()?;
        let mut day = Self { start, end, idle: 0, has_lunch: false, longest_run: 0, hours_over: 0 };
        let (mut run_start, mut lunch) = (start, 0);
        for (start, end) in busy {
            if start > day.end.saturating_add(Self::PAUSE) {
                day.close_run(run_start);
                (run_start, lunch) = (start, lunch.max(at_lunch(day.end, start)));
                day.idle += start - day.end;
            }
            day.end = day.end.max(end);
        }
        day.close_run(run_start);
        day.idle -= lunch.min(Self::MOST_LUNCH);
        day.has_lunch = lunch.max(at_lunch(0, day.start)).max(at_lunch(day.end, Minutes::MAX)) >= Self::LEAST_LUNCH;
        Some(day)
    }

    /// The shape of one weekday of these times, which are in order of start. Each is taken to run in every week.
    #[inline]
    pub fn on(day: u8, times: &[Time]) -> Option<Self> {
        Self::of(times.iter().filter(|time| time.days.contains(day)).map(|time| (time.start, time.end)))
    }

    #[inline]
    fn close_run(&mut self, start: Minutes) {
        let length = self.end.saturating_sub(start);
        self.longest_run = self.longest_run.max(length);
        self.hours_over += length.saturating_sub(Self::LONGEST_RUN).div_ceil(60);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shape(hours: &[(f32, f32)]) -> DayShape {
        DayShape::of(hours.iter().map(|&(start, end)| ((start * 60.0) as Minutes, (end * 60.0) as Minutes))).unwrap()
    }

    #[test]
    fn short_pauses_and_an_hour_at_lunch_are_not_idle() {
        assert_eq!(shape(&[(9.0, 10.0), (10.25, 11.0)]).idle, 0);
        assert_eq!(shape(&[(8.0, 9.0), (9.5, 11.0)]).idle, 30);
        assert_eq!(shape(&[(9.0, 11.0), (14.0, 15.0)]).idle, 120);
        assert_eq!(shape(&[(9.0, 11.5), (12.0, 13.0), (13.75, 15.0)]).idle, 30);
    }

    #[test]
    fn lunch_may_come_before_between_or_after_the_meetings() {
        assert!(shape(&[(12.0, 15.0)]).has_lunch && shape(&[(10.0, 13.5)]).has_lunch);
        assert!(shape(&[(11.0, 12.5), (13.0, 14.0)]).has_lunch);
        assert!(!shape(&[(11.0, 12.5), (12.75, 13.75)]).has_lunch);
        assert!(!shape(&[(11.0, 14.0), (11.75, 12.0)]).has_lunch);
    }

    #[test]
    fn each_hour_begun_beyond_four_counts_in_each_run() {
        assert_eq!(shape(&[(8.0, 10.0), (10.0, 12.0)]).hours_over, 0);
        let long = shape(&[(7.0, 10.0), (10.25, 12.25), (14.0, 18.25)]);
        assert_eq!((long.hours_over, long.longest_run), (3, 315));
    }
}
