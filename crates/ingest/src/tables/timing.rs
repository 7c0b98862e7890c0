//! When one meeting of a row is held, or how long it is to be, and what to say if its cells do not tell.

use timeweave_model::{Days, Minutes};

use super::field::Field;
use super::habits::Habits;
use super::hints;
use super::log::Log;
use super::table::{Cell, Row};
use crate::Generation;
use crate::spelling::{clock, dates, flag, is_blank, mentions, numbers, schedule, squash};

/// Days, a start and an end.
pub(crate) type Span = (Days, Minutes, Minutes);

/// The cells of one of a row's meetings.
pub(super) struct Cells<'a, 'b> {
    pub row: Row<'a>,
    pub slot: u8,
    pub habits: Habits,
    pub whole: schedule::Parts<'a>,
    pub cell: &'b dyn Fn(Field) -> Cell<'a>,
}

/// Whether words in place of a day or a time say that there is none.
fn says_arranged(text: &str) -> bool {
    const ARRANGED: &str = "tba tbd tbc arr arranged arrangement appointment appt online async asynchronous web \
        announced determined independent varies variable flexible paced";
    is_blank(text) || mentions(text, ARRANGED)
}

impl<'a> Cells<'a, '_> {
    /// A part of the cell that holds whole meetings, or else the cell of its own.
    pub fn either(&self, part: &'a str, field: Field) -> Cell<'a> {
        if part.is_empty() { (self.cell)(field) } else { self.row.cell_of(Field::Schedule, self.slot).part(part) }
    }

    fn is_wary(&self) -> bool {
        self.habits.generation >= Generation::Second
    }

    /// When it meets now and what it needs, or nothing if it needs no time.
    pub fn timing(&self, log: &mut Log) -> Option<(Option<Span>, (u32, Minutes))> {
        let (row, cell, habits, whole) = (self.row, self.cell, self.habits, self.whole);
        if super::load_rows::asks_for_times(row, habits.lacks_hours) {
            // Its meetings take their lengths once the patterns are known.
            return (self.slot == 0).then_some((None, (1, 60)));
        }
        let (said, warned) = (log.count(), log.warnings_so_far());
        let days_cell = self.either(whole.days, Field::Days);
        let days = habits.days(days_cell, log).or_else(|| Habits::marked_days(cell)).or_else(|| self.day_of_date());
        let time = self.either(whole.time, Field::Time);
        let (start, end) = match habits.span(time, log) {
            Some((start, end)) => (Some(start), Some(end)),
            None => habits.ends(cell(Field::Start), cell(Field::End), log),
        };
        let (count, length) = (row.cell(Field::Meetings), row.cell(Field::Minutes));
        let in_week = |text: &str| numbers::whole(text).filter(|&count| count <= 7);
        let meetings = log.parsed(count, in_week, "a number of days in a week", "`3`").filter(|&count| count > 0);
        let minutes = log.parsed(length, numbers::length, "a length in minutes", "`50`").filter(|&minutes| minutes > 0);
        if log.count() > said && (row.table.plain || days.is_none() || start.is_none() || end.is_none()) {
            let cells = [days_cell, time, cell(Field::Start), cell(Field::End), count, length];
            let is_real = |cell: &Cell| cell.text.contains(|digit: char| ('1'..='9').contains(&digit));
            let is_arranged =
                cells.iter().any(|cell| cell.text.contains(char::is_alphabetic) && says_arranged(cell.text));
            let is_clocked = cells[1..4].iter().any(is_real) && (days.is_some() || !says_arranged(days_cell.text));
            if is_clocked
                || (!is_arranged && (days.is_some() || cells.iter().any(is_real) || hints::is_day_name(days_cell.text)))
            {
                log.lose_since(warned);
            }
            log.tally(row, "meetings whose time cannot be read are left out, and their sections kept");
            return None;
        }
        let end = end.or_else(|| Some(start? + minutes?).filter(|&end| end <= clock::DAY));
        let span = start.zip(end).filter(|(start, end)| start < end);
        let now = days.zip(span).map(|(days, (start, end))| (days, start, end));
        let spanned = span.map(|(start, end)| end - start);
        // In an export the times are the facts, and a length may be counted in some other way.
        let (meetings, minutes) = if now.is_some() && !row.table.plain { (None, None) } else { (meetings, minutes) };
        let once = minutes.filter(|_| !row.table.has(Field::Meetings)).map(|_| 1);
        match (meetings.or(days.map(Days::count)).or(once), minutes.or(spanned)) {
            (Some(meetings), Some(minutes)) => {
                if minutes < 10 && now.is_none() {
                    log.warn(length.fault("this is read as minutes", "write it like `2 hours`, if hours are meant"));
                }
                return Some((self.still_fitting(now, (meetings, minutes), log), (meetings, minutes)));
            }
            (Some(_), None) if row.table.plain && !is_placeholder(cell(Field::Start)) => {
                log.doubt(length, "this section has no length", "give `minutes`, or `start` and `end`");
            }
            (None, Some(_)) if row.table.plain && whole.dates.is_empty() => {
                log.doubt(count, "this section has a length but no days", "give `meetings`, or `days`")
            }
            (None, Some(_)) => self.without_days(log),
            (Some(_), None) => self.without_hours(start, end, log),
            (None, None) if row.table.plain && start.or(end).is_some() => {
                let mend = "give `minutes` and `meetings`, or `days`, `start` and `end`";
                log.doubt(length, "this section has no length", mend);
            }
            (None, None) if whole.time.is_empty() => self.without_either(log),
            (None, None) => {}
        }
        None
    }

    /// In a list of dates that has no column of days, the day of a single date.
    fn day_of_date(&self) -> Option<Days> {
        let lacks_days =
            ![Field::Days, Field::Schedule, Field::Monday, Field::Meetings].iter().any(|&it| self.row.table.has(it));
        let [range, first, last] = [Field::Dates, Field::FirstDate, Field::LastDate].map(self.cell);
        let (first, last) =
            (self.is_wary() && lacks_days).then(|| self.habits.dates(range, first, last, &mut Log::default()))??;
        (first == last).then(|| Days(1 << dates::weekday(first)))
    }

    fn without_days(&self, log: &mut Log) {
        let (row, whole) = (self.row, self.whole);
        let (first, last) = dates::ends(whole.dates);
        // Words before the time that are no known days may well be days. A kind of meeting has a comma after it.
        let has_words = !whole.kind.is_empty() && !says_arranged(whole.whole) && !whole.whole.contains("N/A");
        let is_lost =
            if whole.dates.is_empty() { has_words && !whole.whole.contains(",,") } else { first != last && has_words };
        if self.is_wary() && is_lost {
            let mend = "write them in English or as letters of MTWRFSU, like `MWF 09:00-09:50`";
            log.lose(self.either(whole.whole, Field::Schedule), "this is not a meeting whose days can be read", mend);
        } else if !whole.dates.is_empty() && first == last {
            log.tally(row, "single meetings on a date, such as examinations, are left out")
        } else {
            self.arranged("rows with a time and no days are taken to be arranged", &[Field::Days], log)
        }
    }

    fn without_hours(&self, start: Option<Minutes>, end: Option<Minutes>, log: &mut Log) {
        let cell = self.cell;
        let (given, problem) = match (start, end) {
            (Some(1..), None) => (cell(Field::Start), "this class has days and a start, and no end"),
            (None, Some(1..)) => (cell(Field::End), "this class has days and an end, and no start"),
            _ => (cell(Field::Start).part(""), ""),
        };
        // Some systems blank the start of what is not arranged, and leave an end standing.
        let raw_start = self.row.table.column(Field::Start, self.slot).and_then(|it| self.row.line.cells.get(it.index));
        let is_habit = start.is_none() && (self.habits.blanks_starts || raw_start.is_some_and(|text| !text.is_empty()));
        if self.is_wary() && !given.is_empty() && !is_habit {
            let table = self.row.table;
            let is_length = |&index: &usize| {
                mentions(&table.headers[index], "duration length dur hours hrs minutes mins")
                    && !self.row.at_index(index).is_empty()
                    && !table.ignored.contains(&index)
                    && table.columns.iter().all(|column| column.index != index)
            };
            let mend = match (0..table.headers.len()).find(is_length).filter(|_| start.is_some()) {
                Some(index) => format!(
                    "`{}` is not read as its length, so write that in minutes or with a unit, like `90` or `2 hours`, \
                     under the header `minutes`, or give an `end`",
                    table.headers[index]
                ),
                None => "give both, in columns `start` and `end`, or its `minutes`".to_owned(),
            };
            return log.lose(given, problem, mend);
        }
        // Systems store midnight, noon or the small hours for "to be arranged", but no hour of teaching.
        let time = self.either(self.whole.time, Field::Time);
        let written = clock::parse_span(time.text).or_else(|| clock::parse(cell(Field::Start).text).map(|it| (it, it)));
        let is_teaching = |minutes: Minutes| (7 * 60..22 * 60).contains(&minutes) && minutes != clock::NOON;
        if self.is_wary() && written.is_some_and(|(from, to)| is_teaching(clock::settle(from, to, false).0)) {
            let cell = if time.is_empty() { cell(Field::End) } else { time };
            return log.lose(cell, "this ends as it starts", "correct the end, or write `TBA`");
        }
        self.arranged("rows with days and no time are taken to be arranged", &[Field::Start, Field::Time], log);
    }

    /// Tallies a row that has half of a time. The headline names it too, unless the `missing` half says `TBA` or the like.
    fn arranged(&self, what: &'static str, missing: &[Field], log: &mut Log) {
        let is_silent = self.whole.whole.is_empty() && missing.iter().all(|&field| (self.cell)(field).is_empty());
        let is_bare = !self.whole.whole.is_empty() && self.whole.days.is_empty() && !says_arranged(self.whole.whole);
        if is_silent || is_bare { log.half_timed(self.row, what) } else { log.tally(self.row, what) }
    }

    /// A cell of whole meetings in which no time was found.
    fn without_either(&self, log: &mut Log) {
        let text = self.whole.whole;
        let (cell, problem, mend) =
            (self.either(text, Field::Schedule), "this is not a meeting", "write it like `MWF 09:00-09:50`");
        let is_numbered = text.contains(|digit: char| digit.is_ascii_digit()) && self.whole.dates.is_empty();
        let has_days = || hints::is_day_name(text) || super::shape::is_days(text.split(' ').next().unwrap_or(text));
        if is_numbered && !mentions(text, "tba tbd arr") {
            // A kind of meeting and a room have a number too, and lose no time.
            let is_timed = !says_arranged(text) && (has_days() || text.contains(':') || mentions(text, "am pm"));
            if is_timed { log.lose(cell, problem, mend) } else { log.doubt(cell, problem, mend) }
        } else if self.is_wary() && !says_arranged(text) && text.contains(':') && has_days() {
            log.lose(cell, problem, mend);
        } else if self.is_wary() && !says_arranged(text) && has_days() {
            log.half_timed(self.row, "rows with days and no time are taken to be arranged");
        }
    }

    /// The present time, unless the section is now to meet more or less than it did.
    fn still_fitting(&self, now: Option<Span>, shape: (u32, Minutes), log: &mut Log) -> Option<Span> {
        let (days, start, end) = now?;
        if (days.count(), end - start) == shape {
            return now;
        }
        let cell = self.row.cell(if days.count() == shape.0 { Field::Minutes } else { Field::Meetings });
        let problem = "this disagrees with `days`, `start` and `end`";
        let is_marked = self.is_wary() && flag(self.row.text(Field::FixedTime)) == Some(true);
        match squash(self.row.text(Field::Fixed)).as_str() {
            "" | "no" | "room" if !is_marked => {
                log.warn(cell.fault(format!("{problem}, so the section gets a new time"), "empty it to keep the time"))
            }
            _ => log.reject(cell.fault(format!("{problem}, which are fixed"), "correct it, or empty it")),
        }
        None
    }
}

fn is_placeholder(cell: Cell) -> bool {
    !cell.is_empty() && (is_blank(cell.text) || clock::parse(cell.text).is_some_and(|time| time.minutes == 0))
}
