//! Between a date and its place in the weekly timetable.

use std::fmt;

use jiff::civil::Date;

use super::Spell;
use crate::{Additions, Days, Meeting, Minutes, RoomId, Term, Time, Unavailable, Violation, Weeks};

/// Writes `Mon 2026-10-12`.
#[derive(Clone, Copy, Debug)]
pub struct Dated(pub Date);

impl fmt::Display for Dated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0.strftime("%a %Y-%m-%d"))
    }
}

/// A date in one of the term's weeks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TermDay {
    /// The date.
    pub date: Date,
    /// Its week, where the first is 0.
    pub week: u8,
    /// Its own weekday, where Monday is 0.
    pub weekday: u8,
    /// The weekday whose timetable it follows.
    pub follows: u8,
    /// Whether it has no teaching.
    pub is_holiday: bool,
    /// The first and last dates of the term.
    term: (Date, Date),
}

impl TermDay {
    /// Whether it lies from the term's first date to its last.
    pub fn is_in_term(self) -> bool {
        (self.term.0..=self.term.1).contains(&self.date)
    }

    /// Whether a weekly time falls on it.
    pub fn has(self, time: Time) -> bool {
        time.weeks.contains(self.week) && time.days.contains(self.follows)
    }

    /// Whether a meeting with this time is held on it. A class of one date is, whatever the others follow.
    pub fn holds(self, meeting: &Meeting, time: Time) -> bool {
        let (first, last) = (meeting.first_date.unwrap_or(self.term.0), meeting.last_date.unwrap_or(self.term.1));
        let day = if first == last { self.weekday } else { self.follows };
        time.days.contains(day)
            && time.weeks.contains(self.week)
            && !self.is_holiday
            && (first..=last).contains(&self.date)
    }

    /// Some of its hours, as a weekly time.
    pub(super) fn time(self, start: Minutes, end: Minutes) -> Time {
        Time { days: Days(1 << self.follows), start, end, weeks: Weeks(1 << self.week) }
    }
}

impl Additions {
    /// Every date of the term's weeks, in order. A term with no dates has none.
    pub fn days(&self, term: &Term) -> Vec<TermDay> {
        let (Some(calendar), start) = (&term.calendar, self.week_start()) else { return Vec::new() };
        let day = |(week, weekday): (u8, u8)| {
            let date = start.date(calendar, week, weekday)?;
            let follows = self.day_swaps().get(&date).copied().unwrap_or(weekday);
            let (is_holiday, term) = (calendar.holidays.contains(&date), (calendar.first_date, calendar.last_date));
            Some(TermDay { date, week, weekday, follows, is_holiday, term })
        };
        let weeks = 0..term.weeks.min(Weeks::MAX);
        weeks.flat_map(|week| start.ordered(Days::ALL).map(move |weekday| (week, weekday))).filter_map(day).collect()
    }

    /// Closes a room. If that is between two dates, or for a run of weeks, it concerns only the classes of those dates.
    pub fn close_room(&mut self, term: &mut Term, room: RoomId, closed: Unavailable, range: Option<(Date, Date)>) {
        let (time, mut days) = (closed.time, self.days(term));
        days.retain(|day| day.is_in_term());
        let range = range.filter(|&(first, last)| days.iter().any(|day| day.date < first || day.date > last));
        let is_run = time.weeks != term.all_weeks() && (time.weeks.0 & !(time.weeks.0 << 1)).count_ones() == 1;
        if range.is_some() || (is_run && !days.is_empty()) {
            days.retain(|day| match range {
                Some((first, last)) if first == last => day.date == first,
                Some((first, last)) => {
                    (first..=last).contains(&day.date)
                        && time.days.contains(day.weekday)
                        && time.weeks.contains(day.week)
                }
                None => day.has(time),
            });
            let spell = Spell { closed: closed.clone(), dates: days.iter().map(|day| day.date).collect() };
            self.diary_mut().spells.entry(room).or_default().push(spell);
        }
        term.rooms[room].unavailable.push(closed);
    }
}

/// The message of a violation on one date.
pub(super) fn on(date: Date, what: &str) -> String {
    format!("On {}, {what}", Dated(date))
}

/// The released struct can have no field for a date, so its message begins with it.
#[doc(hidden)]
impl Violation {
    /// The one date on which the rule is broken, unless the weekly timetable breaks it.
    pub fn date(&self) -> Option<Date> {
        self.date_and_rest().map(|(date, _)| date)
    }

    /// The same, with the rest of its message.
    pub fn date_and_rest(&self) -> Option<(Date, &str)> {
        let (day, rest) = self.message.strip_prefix("On ")?.split_once(", ")?;
        Some((day.get("Mon ".len()..)?.parse().ok()?, rest))
    }
}
