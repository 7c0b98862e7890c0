//! How one table spells things, where a single cell cannot tell.

use jiff::civil::Date;
use rustc_hash::FxHashSet;
use timeweave_model::periods::Hours;
use timeweave_model::{Clock, Days, Minutes, Weeks};

use super::field::Field;
use super::log::Log;
use super::table::{Cell, Row, Table};
use crate::spelling::dates::{self, DateOrder};
use crate::spelling::days::{self, Thursday};
use crate::spelling::{clock, flag, is_blank, names, numbers, periods, schedule, weeks};
use crate::{Generation, Settings};

/// The spellings of one table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Habits {
    pub thursday: Thursday,
    /// Whether the settings say so, whatever the values.
    pub is_thursday_set: bool,
    pub twelve_hour: bool,
    /// Whether some times are in the afternoon and say so in no way.
    pub bare_afternoons: bool,
    /// Whether many rows have an end and no start.
    pub blanks_starts: bool,
    pub order: DateOrder,
    /// The year of dates that give none.
    pub year: i16,
    pub commas_part_people: bool,
    /// Whether it is a teaching load that gives no hours.
    pub lacks_hours: bool,
    pub generation: Generation,
}

impl Habits {
    /// Works them out from all the table's values, and notes those that are left in doubt.
    pub fn of(table: &Table, settings: &Settings, log: &mut Log) -> Self {
        let distinct =
            |fields: &[Field]| fields.iter().flat_map(|&field| table.values(field)).collect::<FxHashSet<_>>();
        let generation = table.generation;
        let whole: Vec<_> =
            distinct(&[Field::Schedule]).into_iter().flat_map(|text| meetings(text, generation)).collect();
        let (file, set) = (&table.grid.label, &settings.reading);

        let days =
            distinct(&[Field::Days, Field::PreferredDays]).into_iter().chain(whole.iter().map(|parts| parts.days));
        let days: Vec<&str> = days.collect();
        let (thursday, doubtful) = thursday_of(&days, table);
        if days.contains(&"TU") && set.thursday.is_none() && !table.is_own && thursday == Thursday::R {
            log.note(format!(
                "{file}: `TU` is taken to be Tuesday and Sunday. If it is not, set reading.thursday = \"TH\"."
            ));
        }
        if doubtful && set.thursday.is_none() {
            let (taken, other) =
                if thursday == Thursday::H { ("Tuesday and Thursday", "TH") } else { ("Thursday", "H") };
            log.note(format!("{file}: `TH` is taken to be {taken}. If it is not, set reading.thursday = \"{other}\"."));
        }

        let spans = distinct(&[Field::Time]).into_iter().chain(whole.iter().map(|parts| parts.time));
        let spans = spans.filter_map(clock::parse_span).flat_map(|(start, end)| [start, end]);
        let ends = distinct(&[Field::Start, Field::End, Field::PreferredStart, Field::PreferredEnd]);
        let times: Vec<_> = ends.into_iter().filter_map(clock::parse).chain(spans).collect();
        let twelve_hour = set.twelve_hour.unwrap_or(!times.iter().any(|time| time.full && time.minutes >= 13 * 60));
        let shifted = times.iter().any(|&time| clock::settle_one(time, twelve_hour) != time.minutes);
        let bare_afternoons = shifted && !times.iter().any(|time| time.marked);
        if bare_afternoons && set.twelve_hour.is_none() {
            log.note(format!(
                "{file}: times from 1:00 to 6:59 are taken to be PM. If not, set reading.twelve_hour = false."
            ));
        }

        let ranges = distinct(&[Field::Dates]).into_iter().chain(whole.iter().map(|parts| parts.dates));
        let ends = ranges.flat_map(|range| <[&str; 2]>::from(date_ends(range, generation)));
        let written: Vec<&str> = distinct(&[Field::FirstDate, Field::LastDate, Field::Date, Field::NewDate])
            .into_iter()
            .chain(ends)
            .collect();
        let (order, doubtful) = DateOrder::of(written.iter().copied());
        let order = if doubtful { table.grid.speech.language().date_order().unwrap_or(order) } else { order };
        if doubtful && set.dates.is_none() {
            let (taken, other) = if order == DateOrder::MonthFirst { ("month", "day") } else { ("day", "month") };
            log.note(format!("{file}: dates are taken {taken} first. If not, set reading.dates = \"{other} first\"."));
        }
        let order = set.dates.unwrap_or(order);
        let titles = table.grid.lines[..table.header].iter().map(|line| line.cells.as_slice());
        let mut hints =
            set.term.as_deref().into_iter().chain(table.values(Field::Term).take(1)).chain(titles).chain([&**file]);
        let year = settings.term.first_date.map(Date::year).or_else(|| hints.find_map(dates::year_in));
        if year.is_none()
            && written.iter().any(|text| dates::parse(text, order, 2000) != dates::parse(text, order, 2004))
        {
            log.note(format!(
                "{file}: its dates have no year, so 2000 is used. Set term.first_date and term.last_date."
            ));
        }

        // `Lee, Ann` is one person where most cells look so, and two where most hold one name with no comma.
        let mut people = distinct(&[Field::Instructor]);
        people.retain(|name| !names::is_nobody(name));
        let with_comma = people.iter().filter(|name| name.contains(',')).count();
        let full_names = |name: &str| name.split(',').all(|part| part.split_whitespace().count() > 1);
        let mostly_full = people.iter().filter(|name| full_names(name)).count() * 10 > people.len() * 9;
        let commas_part_people = set.commas_part_instructors.unwrap_or(mostly_full || with_comma * 2 < people.len());
        if with_comma > 0 && commas_part_people && !table.plain && set.commas_part_instructors.is_none() {
            log.note(format!(
                "{file}: commas are taken to part instructors. If not, set reading.commas_part_instructors = false."
            ));
        }
        let lacks_start = |row: &Row| row.cell(Field::Start).is_empty() && !row.cell(Field::End).is_empty();
        Self {
            thursday: set.thursday.filter(|_| !table.is_own).unwrap_or(thursday),
            is_thursday_set: set.thursday.is_some(),
            twelve_hour,
            bare_afternoons,
            blanks_starts: table.all_rows().filter(lacks_start).nth(4).is_some(),
            order,
            year: year.unwrap_or(2000),
            commas_part_people,
            lacks_hours: super::load_rows::lacks_hours(table),
            generation,
        }
    }

    pub fn days(self, cell: Cell, log: &mut Log) -> Option<Days> {
        let parse = |text: &str| days::parse(text, self.thursday);
        log.parsed(cell, parse, "a list of days", "`MWF` or `TR`, from the letters MTWRFSU")
    }

    /// The days that are marked in a column each.
    pub fn marked_days<'a>(cell: impl Fn(Field) -> Cell<'a>) -> Option<Days> {
        let marked = |day: &usize| flag(cell(Field::WEEKDAYS[*day]).text) != Some(false);
        Some(Days((0..7).filter(marked).fold(0, |days, day| days | 1 << day))).filter(|days| days.0 != 0)
    }

    fn clock(cell: Cell, log: &mut Log) -> Option<clock::Written> {
        log.parsed(cell, clock::parse, "a time of day", "`09:30` or `2:15 PM`")
    }

    /// A start and an end from two cells, of which either may be empty.
    pub fn ends(self, start: Cell, end: Cell, log: &mut Log) -> (Option<Minutes>, Option<Minutes>) {
        match (Self::clock(start, log), Self::clock(end, log)) {
            (Some(from), Some(to)) => self.in_order(from, to, end, log).unzip(),
            (from, to) => {
                let settled = |time| meant(clock::settle_one(time, self.twelve_hour), start);
                (from.map(settled), to.map(settled))
            }
        }
    }

    /// A start and an end from one cell.
    pub fn span(self, cell: Cell, log: &mut Log) -> Option<(Minutes, Minutes)> {
        let (from, to) = log.parsed(cell, clock::parse_span, "a start and an end", "`09:30-10:45`")?;
        self.in_order(from, to, cell, log)
    }

    fn in_order(
        self,
        from: clock::Written,
        to: clock::Written,
        cell: Cell,
        log: &mut Log,
    ) -> Option<(Minutes, Minutes)> {
        let (start, end) = clock::settle(from, to, self.twelve_hour);
        let (start, end) = (meant(start, cell), meant(end, cell));
        // Systems that must store a time store one of no length for "to be arranged".
        if end < start || (end == start && start > 0 && cell.row.table.plain) {
            let problem = format!("this does not end after it starts ({})", Hours(start, end));
            let mend = match clock::likely_span(start, end) {
                Some((start, end)) => format!("correct it, probably to {}-{}", in_full(start, from), in_full(end, to)),
                None => "correct the start or the end, with AM or PM if need be; the day ends at 24:00".to_owned(),
            };
            log.doubt(cell, problem, mend);
        }
        if start < end && start >= 22 * 60 && !from.marked && to.marked {
            log.warn(cell.fault("this is read as late at night", "write AM if the morning is meant"));
        }
        (start < end).then_some((start, end))
    }

    /// The first and last dates, from one cell or two. One that is not given is as early or as late as can be.
    pub fn dates<'a>(self, range: Cell<'a>, first: Cell<'a>, last: Cell<'a>, log: &mut Log) -> Option<(Date, Date)> {
        let (from, to) = date_ends(range.text, self.generation);
        let (first, last) = if is_blank(range.text) { (first, last) } else { (range.part(from), range.part(to)) };
        let mut date =
            |cell| log.parsed(cell, |text| dates::parse(text, self.order, self.year), "a date", "`2026-08-31`");
        let (from, to) = match (date(first), date(last)) {
            (None, None) => return None,
            (from, to) => (from.unwrap_or(Date::MIN), to.unwrap_or(Date::MAX)),
        };
        // With no year given, an end before the start is in the next.
        let to = if to < from { dates::parse(last.text, self.order, self.year + 1).unwrap_or(to) } else { to };
        if to < from {
            log.doubt(last, "this is before the first date", "correct one of the two dates");
        }
        (from <= to).then_some((from, to))
    }

    pub fn weeks(cell: Cell, log: &mut Log) -> Option<Weeks> {
        let parse = if cell.row.table.generation == Generation::First { numbers::weeks } else { weeks::parse };
        log.parsed(cell, parse, "a set of weeks", "`odd`, `even` or `1-7;9`, with weeks from 1 to 64")
    }

    /// The days and hours of a row that is not a section. Empty days are all days, and empty hours the whole day.
    pub fn period(self, row: Row, log: &mut Log) -> (Days, Minutes, Minutes) {
        let whole = schedule::meetings(row.text(Field::Schedule)).into_iter().next().unwrap_or_default();
        let either = |field, text| {
            if row.cell(field).is_empty() && !is_blank(text) {
                row.cell(Field::Schedule).part(text)
            } else {
                row.cell(field)
            }
        };
        let warned = log.warnings_so_far();
        let days = self.days(either(Field::Days, whole.days), log).or_else(|| Self::marked_days(|day| row.cell(day)));
        let span = self.span(either(Field::Time, if whole.time.is_empty() { whole.whole } else { whole.time }), log);
        let (start, end) = span
            .map_or_else(|| self.ends(row.cell(Field::Start), row.cell(Field::End), log), |span| Some(span).unzip());
        log.lose_since(warned);
        (days.unwrap_or(Days::ALL), start.unwrap_or(0), end.unwrap_or(row.table.whole_day().1))
    }
}

/// In a table of periods a time only stands in for one.
fn meant(minutes: Minutes, cell: Cell) -> Minutes {
    if cell.row.table.grid.speech.is_in_periods { periods::stood_for(minutes) } else { minutes }
}

/// How these cells of days write Thursday, and whether they leave it in doubt.
pub(super) fn thursday_of(cells: &[&str], table: &Table) -> (Thursday, bool) {
    let days: Vec<&str> = cells.iter().flat_map(|days| days.split([';', '\n'])).collect();
    let is_lettered = table.generation >= Generation::Second && Thursday::has_tuesday_and_sunday(&days, table.plain);
    if is_lettered { (Thursday::R, false) } else { Thursday::of(days) }
}

/// The whole meetings in a cell.
pub(super) fn meetings(text: &str, generation: Generation) -> Vec<schedule::Parts<'_>> {
    let meetings = schedule::meetings(text);
    if generation == Generation::First {
        meetings
    } else {
        meetings.into_iter().flat_map(schedule::one_by_one).map(schedule::Parts::past_remark).map(room_first).collect()
    }
}

/// Where bars part a meeting's fields, as in `Elm 1 | Mon Wed | 9:00-9:50`, the room may come first.
fn room_first(parts: schedule::Parts) -> schedule::Parts {
    let is_room = parts.room.is_empty() && parts.whole.contains(" | ") && super::shape::has_digit(parts.kind);
    if is_room { schedule::Parts { room: parts.kind, kind: "", ..parts } } else { parts }
}

fn date_ends(text: &str, generation: Generation) -> (&str, &str) {
    if generation == Generation::First { dates::ends(text) } else { dates::spaced_ends(text) }
}

/// A time on the clock that the file uses.
fn in_full(minutes: Minutes, like: clock::Written) -> String {
    let mark = if minutes < clock::NOON { "AM" } else { "PM" };
    if like.marked {
        format!("{}:{:02} {mark}", (minutes / 60 + 11) % 12 + 1, minutes % 60)
    } else {
        Clock(minutes).to_string()
    }
}
