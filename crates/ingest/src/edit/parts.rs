//! The larger values of edits, spelt as the plain tables spell them. Empty text means that nothing is said.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use timeweave_model::{Clock, Days, Minutes, Term, Time, WeekStart, Weeks, periods};

use super::editor::{Checked, refuse};
use crate::spelling::language::Language;
use crate::spelling::{clock, numbers};
use crate::tables::build::calendar;

/// Some hours of some days, as in a row of the `unavailable` table. What is left empty does not narrow it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Period {
    /// Letters of `MTWRFSU`.
    pub days: String,
    /// `HH:MM`.
    pub start: String,
    /// `HH:MM`.
    pub end: String,
    /// `odd`, `even`, or ranges such as `1-7;9`.
    pub weeks: String,
    /// `YYYY-MM-DD`.
    pub first_date: String,
    /// `YYYY-MM-DD`.
    pub last_date: String,
}

/// A section that the files lack.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NewSection {
    /// Its name.
    pub section: String,
    /// Another section. What is left empty here is as that one was first given, and so are its size and the rooms
    /// that it needs, but not its instructors or its place.
    pub like: String,
    /// Its course, which may be new. With none it is a course of its own.
    pub course: String,
    /// What the course is called in full.
    pub title: String,
    /// `lecture`, `lab` and so on. It may be left empty if the course has only one.
    pub component: String,
    /// The section that its students must also take.
    pub parent: String,
    /// Who owns it. By default, whoever owns the course's other sections.
    pub department: String,
    /// With none, and none to be like, it needs no time.
    pub meetings: Vec<NewMeeting>,
}

/// One weekly meeting of a new section.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NewMeeting {
    /// How many days a week it meets, or 0 if `time` shows that.
    pub days_a_week: u32,
    /// For how long, or 0 if `time` shows that.
    pub minutes: u32,
    /// The days and hours at which it meets now, if any, and the weeks or dates in which it does.
    pub time: Period,
    /// The room that it has now, or `online` if it needs none.
    pub room: String,
}

/// What is fixed of one meeting.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Pin {
    /// The time that it must keep, if any.
    pub time: Option<Period>,
    /// The room that it must keep, if any.
    pub room: String,
}

/// A row of the `rooms` table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RoomFacts {
    /// Its name.
    pub room: String,
    /// Its seats, or 0 if they are not known.
    pub capacity: u32,
    /// Its building.
    pub building: String,
    /// Its type.
    pub room_type: String,
    /// Its equipment.
    pub features: Vec<String>,
    /// The department that owns it.
    pub department: String,
}

impl Period {
    /// A time of a term, in words.
    pub fn of(term: &Term, time: Time) -> Self {
        Self {
            days: time.days.to_string(),
            start: Clock(time.start).to_string(),
            end: Clock(time.end).to_string(),
            weeks: if time.weeks == term.all_weeks() { String::new() } else { time.weeks.to_string() },
            ..Self::default()
        }
    }

    /// Whether it gives days and hours, as a meeting's time must. It is a fault to give only some of them.
    pub(super) fn is_timed(&self) -> Checked<bool> {
        match [&self.days, &self.start, &self.end].map(|part| part.is_empty()) {
            [false, false, false] => Ok(true),
            [true, true, true] => Ok(false),
            _ => refuse("this is only part of a time", "give `days`, `start` and `end`"),
        }
    }

    pub(super) fn dates(&self) -> Checked<(Option<Date>, Option<Date>)> {
        let date = |text| read(text, |text| text.parse().ok(), "a date", "2026-08-31");
        Ok((date(&self.first_date)?, date(&self.last_date)?))
    }

    pub(super) fn time(&self, term: &Term, week_start: WeekStart) -> Checked<Time> {
        let minutes = |text| -> Checked<Option<Minutes>> {
            read(text, |text| Some(clock::parse(text)?.minutes), "a time of day", "14:30")
        };
        let period = |text| read(text, period_named, "a period, and the term has no clock times", "period 3");
        let mut days = read(&self.days, Days::from_letters, "days of `MTWRFSU`", "MWF")?.unwrap_or(Days::ALL);
        let (start, end) = match term.is_in_periods() {
            true => (
                period(&self.start)?.map_or(0, periods::start),
                period(&self.end)?.map_or(periods::WHOLE_DAY.1, periods::end),
            ),
            false => (minutes(&self.start)?.unwrap_or(0), minutes(&self.end)?.unwrap_or(clock::DAY)),
        };
        if start >= end {
            let problem = format!("{} does not end after it starts", periods::Hours(start, end));
            return refuse(problem, "use the 24-hour clock");
        }
        let stated = read(&self.weeks, numbers::weeks, "weeks from 1 to 64", "1-7;9")?;
        let mut weeks = Weeks(term.all_weeks().0 & stated.map_or(u64::MAX, |weeks| weeks.0));
        let (first, last) = self.dates()?;
        if first.or(last).is_some() {
            let range = (first.unwrap_or(Date::MIN), last.unwrap_or(Date::MAX));
            let Some(narrowed) = calendar::within(term, week_start, days, weeks, range) else {
                return refuse("the term has no dates to hold this against", "give weeks, or set term.first_date");
            };
            (days, weeks) = narrowed;
        }
        if weeks.0 == 0 || days.0 == 0 {
            return refuse(
                format!("this falls in none of the term's {} weeks", term.weeks),
                "correct its weeks or dates",
            );
        }
        Ok(Time { days, start, end, weeks })
    }
}

fn period_named(text: &str) -> Option<u8> {
    let (set, is_named) = crate::spelling::periods::parse_named(text, Language::english(), false)?;
    (is_named && set.0.count_ones() == 1).then(|| set.0.trailing_zeros() as u8)
}

fn read<T>(text: &str, parse: impl Fn(&str) -> Option<T>, what: &str, example: &str) -> Checked<Option<T>> {
    match parse(text) {
        _ if text.is_empty() => Ok(None),
        None => refuse(format!("`{text}` is not {what}"), format!("write it like `{example}`")),
        value => Ok(value),
    }
}
