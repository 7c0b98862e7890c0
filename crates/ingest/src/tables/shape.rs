//! What a column's values say about its meaning.

use super::field::{Field, Kind};
use super::table::{Column, Table};
use crate::Generation;
use crate::grid::{Grid, Line};
use crate::spelling::dates::{self, DateOrder};
use crate::spelling::days::{self, Thursday};
use crate::spelling::{clock, is_blank, mentions, names, numbers, schedule, squash, words};

/// Some distinct values of a column, without placeholders. Of a list in a cell, the first entry stands for all.
pub(super) struct Sample<'a> {
    values: Vec<&'a str>,
    /// How many entries the cells that were looked at list in all.
    pub entries: usize,
    /// If the column's header was translated, its rank among the words that mean the same.
    pub translated: Option<usize>,
    generation: Generation,
}

impl Table {
    /// The place and values of each column that holds anything, has no meaning, and is not to be ignored.
    pub(super) fn unused(&self) -> impl Iterator<Item = (usize, Sample<'_>)> {
        let is_unused =
            |at: &usize| !self.ignored.contains(at) && self.columns.iter().all(|column| column.index != *at);
        let body = &self.grid.lines[self.header + 1..];
        let sample = |index| (index, Sample::of(&self.grid, body, index, self.generation));
        (0..self.headers.len()).filter(is_unused).map(sample).filter(|(_, sample)| !sample.is_empty())
    }
}

/// How far a column's name can be trusted against its values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trust {
    /// It is a synonym, which may have other meanings.
    Synonym,
    /// It is the plain name.
    Name,
    /// All the table's names are plain.
    Table,
}

impl<'a> Sample<'a> {
    pub fn of(grid: &Grid, lines: &'a [Line], column: usize, generation: Generation) -> Self {
        const MOST: usize = 60;
        let (mut values, mut entries): (Vec<&str>, usize) = (Vec::new(), 0);
        for line in lines.iter().step_by(lines.len() / 3000 + 1) {
            let mut list = grid.text(line, column).split([';', '\n']);
            let text = list.next().unwrap_or_default().trim();
            entries += usize::from(!text.is_empty()) + list.count();
            if values.len() < MOST && !values.contains(&text) {
                values.push(text);
            }
        }
        values.retain(|text| !is_blank(text));
        Self { values, entries, translated: grid.speech.headings.get(&column).map(|it| it.1), generation }
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// How many different values were seen.
    pub fn distinct(&self) -> usize {
        self.values.len()
    }

    /// A few of them, for a message.
    pub fn examples(&self) -> String {
        let brief = |text: &&str| format!("`{}`", text.chars().take(40).collect::<String>());
        self.values.iter().take(3).map(brief).collect::<Vec<_>>().join(", ")
    }

    /// Whether each is a yes or a no.
    pub fn is_flags(&self) -> bool {
        self.values.iter().all(|text| crate::spelling::flag(text).is_some())
    }

    /// How many different dates stand before its times.
    pub fn dates_of_moments(&self) -> usize {
        self.values.iter().filter_map(|text| Some(moment(text)?.0)).collect::<std::collections::BTreeSet<_>>().len()
    }

    pub fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.values.iter().any(|text| test(text))
    }

    pub fn nearly_all(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.is_empty() && self.values.iter().filter(|text| test(text)).count() * 10 >= self.values.len() * 9
    }

    pub fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        self.values.iter().filter(|text| test(text)).count() * 2 > self.values.len()
    }

    /// What a column that is named as `field` holds, which may be a relative of it or nothing of use.
    pub fn confirm(&self, kind: Kind, field: Field, trust: Trust) -> Option<Field> {
        use Field::*;
        if self.is_empty() || !(kind == Kind::Sections || field.is_about_time()) {
            return Some(field);
        }
        let otherwise = (trust > Trust::Synonym).then_some(field);
        let provided =
            |test: fn(&str) -> bool| if self.values.iter().any(|text| test(text)) { Some(field) } else { otherwise };
        match field {
            Meetings | Days | Time | Schedule if self.mostly(is_meeting) => Some(Schedule),
            Meetings | Schedule if self.mostly(is_days) => Some(Days),
            Schedule | Start if self.mostly(is_span) && !self.mostly(is_dates) => Some(Time),
            Time if self.mostly(is_clock) => Some(Start),
            Start | End if self.mostly(is_date) => Some(if field == Start { FirstDate } else { LastDate }),
            Schedule if self.generation >= Generation::Second => {
                self.values.iter().any(|text| text.contains(':') && is_meeting(text)).then_some(Schedule)
            }
            Schedule => None,
            Time => provided(is_span),
            Start | End => provided(|text| clock::parse(text).is_some()),
            Dates if self.generation >= Generation::Second && self.mostly(is_spaced_dates) => Some(Dates),
            Dates => provided(is_dates),
            Size | Limit | Capacity | Meetings => provided(|text| numbers::whole(text).is_some()),
            Minutes => provided(|text| numbers::length(text).is_some_and(|minutes| minutes >= 10)),
            // An export's number of weeks says how long a class runs, not when.
            Weeks if trust < Trust::Table && self.mostly(|text| text.parse::<u8>().is_ok_and(|weeks| weeks > 4)) => {
                None
            }
            Component if self.mostly(|text| mentions(text, "person face online hybrid remote")) => Some(Delivery),
            Course if trust == Trust::Synonym && self.mostly(|text| !has_digit(text) && text.contains(' ')) => {
                Some(Title)
            }
            Instructor if trust == Trust::Synonym && self.mostly(is_faculty) => Some(Department),
            _ if Field::WEEKDAYS.contains(&field) => (self.values.len() <= 4).then_some(field),
            _ => Some(field),
        }
    }

    /// What a column of no known name holds, of the things that the `known` columns lack.
    pub fn suggest(&self, index: usize, header: &str, known: &[Column]) -> Option<Field> {
        use Field::*;
        let lacks = |fields: &[Field]| !known.iter().any(|column| fields.contains(&column.field));
        let header = squash(header);
        let says = |parts: &str| parts.split(' ').any(|part| header.contains(part));
        let after_section = known.iter().any(|column| column.field == Section && column.index < index);
        let untimed = lacks(&[Schedule, Time]);
        let counts = || self.mostly(|text| numbers::whole(text).is_some()) && !says("wait prior cross xl credit unit");
        let named = || self.mostly(|text| !has_digit(text) && !text.contains('@') && text.len() > 3);
        let field = match () {
            () if self.is_empty() => return None,
            () if header == "name" && self.mostly(|text| named() && text.contains(',')) => Instructor,
            () if lacks(&[Instructor])
                && says("instr teach prof lectur")
                && !says("method mode type role format")
                && named() =>
            {
                Instructor
            }
            () if untimed && lacks(&[Start]) && self.mostly(is_meeting) => Schedule,
            () if lacks(&[Schedule, Days, Monday])
                && self.values.len() > 1
                && self.mostly(is_days)
                && self.values.concat().len() > 4 =>
            {
                Days
            }
            () if untimed && lacks(&[Start]) && self.mostly(|text| is_span(text) && text.contains(':')) => Time,
            () if untimed && self.mostly(|text| is_clock(text) && text.len() <= 11) && lacks(&[End]) => {
                if lacks(&[Start]) { Start } else { End }
            }
            () if lacks(&[Course, Number]) && !after_section && !says("room") && self.mostly(is_code) => Course,
            () if lacks(&[Limit]) && says("max cap limit") && !says("room rm") && counts() => Limit,
            () if lacks(&[Size]) && says("enrol enrl regist") && !says("max cap limit") && counts() => Size,
            () if lacks(&[Room, RoomNumber])
                && says("room")
                && !says("cap size type attr feat")
                && self.values.len() > 2 =>
            {
                Room
            }
            () if lacks(&[Room, RoomNumber, Schedule]) && !says("course req cross xl link") && self.mostly(is_code) => {
                Room
            }
            () => return None,
        };
        Some(field)
    }
}

pub(super) fn has_digit(text: &str) -> bool {
    text.contains(|digit: char| digit.is_ascii_digit())
}

/// The two numbers of `20/25`.
pub(super) fn ratio(text: &str) -> Option<(&str, &str)> {
    let (taken, all) = text.split_once('/')?;
    numbers::whole(taken).and(numbers::whole(all)).map(|_| (taken.trim(), all.trim()))
}

/// The date that stands before a time of day, as in `2026-09-07 09:00`, and that time.
pub(super) fn moment(text: &str) -> Option<(&str, &str)> {
    let (date, time) = text.split_once([' ', 'T']).filter(|(date, time)| date.len() >= 8 && time.contains(':'))?;
    (date.matches(['-', '/']).count() == 2).then(|| text.split_at(text.len() - time.len()))
}

pub(super) fn is_days(text: &str) -> bool {
    !has_digit(text) && [Thursday::Th, Thursday::H].iter().any(|&thursday| days::parse(text, thursday).is_some())
}

pub(super) fn is_meeting(text: &str) -> bool {
    schedule::meetings(text)
        .iter()
        .any(|parts| !(parts.time.is_empty() || (parts.days.is_empty() && parts.kind.is_empty())))
}

pub(super) fn is_span(text: &str) -> bool {
    clock::parse_span(text).is_some_and(|(_, end)| end.marked || text.len() > 4)
}

pub(super) fn is_clock(text: &str) -> bool {
    clock::parse(text).is_some_and(|time| time.marked || text.contains(':'))
}

fn is_date(text: &str) -> bool {
    let dated =
        [DateOrder::MonthFirst, DateOrder::DayFirst].iter().any(|&order| dates::parse(text, order, 2000).is_some());
    dated && clock::parse(text).is_none_or(|time| time.minutes == 0)
}

pub(super) fn is_dates(text: &str) -> bool {
    let (first, last) = dates::ends(text);
    is_date(first) && is_date(last)
}

/// A short word and a number, as courses and rooms are called.
pub(super) fn is_code(text: &str) -> bool {
    let words = words(text);
    text.len() <= 16
        && (2..=3).contains(&words.len())
        && words[1].len() >= 2
        && names::subject_and_level(text).is_some()
}

fn is_spaced_dates(text: &str) -> bool {
    let (first, last) = dates::spaced_ends(text);
    is_date(first) && is_date(last)
}

fn is_faculty(text: &str) -> bool {
    mentions(text, "faculty school college science sciences engineering arts humanities medicine business")
}
