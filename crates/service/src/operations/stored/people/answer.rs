//! What an instructor says of their own week.

use serde::{Deserialize, Serialize};
use timeweave_ingest::Period;
use timeweave_model::{Clock, Days, Instructor, Minutes, Term, Time, periods};
use timeweave_store::StoredAnswer;

use crate::OperationError;
use crate::operations::Result;
use crate::operations::stored::check_note;

pub(super) const MIDNIGHT: Minutes = 24 * 60;
/// Every other half hour of every day.
const MOST_HOURS: usize = 7 * 24;

/// When an instructor cannot teach, and what they wish.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Answer {
    pub cannot: Vec<Hours>,
    pub rather_not: Vec<Hours>,
    pub want: Option<Want>,
    /// For the scheduler to read.
    pub note: String,
}

/// The same hours of some days. From 0 to midnight is the whole day, in a term of periods too.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "AnsweredHours"))]
#[serde(deny_unknown_fields)]
pub struct Hours {
    /// Monday is 1.
    pub weekdays: Vec<u8>,
    pub start_minute: Minutes,
    pub end_minute: Minutes,
}

/// How they would like their classes to lie.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "AnsweredWant"))]
#[serde(rename_all = "snake_case")]
pub enum Want {
    BackToBack,
    SameDays,
    OneHourGap,
}

/// An answer, and what has come of it.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Answered {
    pub answer: Answer,
    pub revision: u32,
    pub time: String,
    pub standing: Standing,
}

/// What has come of an answer.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "AnswerStanding"))]
#[serde(rename_all = "snake_case")]
pub enum Standing {
    Waiting,
    Accepted,
    Declined,
    /// It was accepted, but a later version lets them teach when they said that they cannot.
    Overruled,
}

impl Want {
    /// As the column `wants` has it.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::BackToBack => "back to back",
            Self::SameDays => "same days",
            Self::OneHourGap => "one hour gap",
        }
    }
}

impl Hours {
    fn is_all_day(&self) -> bool {
        (self.start_minute, self.end_minute) == (0, MIDNIGHT)
    }

    pub(super) fn time(&self, term: &Term) -> Time {
        let days = self.weekdays.iter().filter(|day| (1..=7).contains(*day)).fold(0, |all, day| all | (1 << (day - 1)));
        let end = if self.is_all_day() && term.is_in_periods() { periods::WHOLE_DAY.1 } else { self.end_minute };
        Time { days: Days(days), start: self.start_minute, end, weeks: term.all_weeks() }
    }

    pub(super) fn period(&self, term: &Term) -> Period {
        spelled(term, self.time(term))
    }
}

impl Answer {
    pub(super) fn read(text: &str) -> Result<Self> {
        serde_json::from_str(text).map_err(|error| OperationError::Internal(format!("a stored answer: {error}")))
    }

    pub(super) fn check(&self, term: &Term) -> Result<()> {
        check_note(&self.note)?;
        if self.cannot.len().max(self.rather_not.len()) > MOST_HOURS {
            return Err(OperationError::Invalid(format!("an answer may mark at most {MOST_HOURS} times of each kind")));
        }
        let (first, last) = if term.is_in_periods() { periods::WHOLE_DAY } else { (0, MIDNIGHT) };
        let is_sound = |it: &Hours| {
            let has_days = (1..=7).contains(&it.weekdays.len()) && it.weekdays.iter().all(|day| (1..=7).contains(day));
            let is_in_the_day = first <= it.start_minute && it.start_minute < it.end_minute && it.end_minute <= last;
            has_days && (it.is_all_day() || is_in_the_day)
        };
        if !self.cannot.iter().chain(&self.rather_not).all(is_sound) {
            let mend = "load the page again, and mark the times anew";
            return Err(OperationError::Invalid(format!("a marked time is not in this term's week; {mend}")));
        }
        Ok(())
    }
}

impl Answered {
    pub(super) fn new(stored: &StoredAnswer, term: &Term, who: &Instructor) -> Result<Self> {
        let answer = Answer::read(&stored.text)?;
        let closed: Vec<Period> = who.unavailable.iter().map(|it| spelled(term, it.time)).collect();
        let standing = match stored.decision {
            None => Standing::Waiting,
            Some(false) => Standing::Declined,
            Some(true) if answer.cannot.iter().all(|it| closed.contains(&it.period(term))) => Standing::Accepted,
            Some(true) => Standing::Overruled,
        };
        let time = jiff::Timestamp::try_from(stored.time).unwrap_or_default().to_string();
        Ok(Self { answer, revision: stored.revision, time, standing })
    }
}

/// The times that are closed to an instructor by somebody else's word than their own.
pub(super) fn closed_by_others(term: &Term, who: &Instructor, stored: Option<&StoredAnswer>) -> Result<Vec<Time>> {
    let accepted = stored.and_then(|it| it.accepted.as_deref()).map(Answer::read).transpose()?.unwrap_or_default();
    let mut times: Vec<Time> = who.unavailable.iter().map(|it| it.time).collect();
    for own in accepted.cannot.iter().map(|it| it.period(term)) {
        if let Some(place) = times.iter().position(|&time| spelled(term, time) == own) {
            times.remove(place);
        }
    }
    Ok(times)
}

/// A time as a row of a table, or an edit, says it.
pub(super) fn spelled(term: &Term, time: Time) -> Period {
    let (start, end) = match (time.start, time.end) {
        (0, MIDNIGHT) => Default::default(),
        (start, end) if end > MIDNIGHT => {
            // A closure may begin as the period before it ends, and end as the next one starts.
            let first = (start > periods::WHOLE_DAY.0).then(|| Clock(start + 10).to_string());
            let last = (end < periods::WHOLE_DAY.1).then(|| Clock(end - 1).to_string());
            (first.unwrap_or_default(), last.unwrap_or_default())
        }
        (start, end) => (Clock(start).to_string(), Clock(end).to_string()),
    };
    let is_all_term = time.weeks.0 & term.all_weeks().0 == term.all_weeks().0;
    let weeks = if is_all_term { String::new() } else { time.weeks.to_string() };
    Period { days: time.days.to_string(), start, end, weeks, ..Period::default() }
}
