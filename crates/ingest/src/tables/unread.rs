//! What the tables say of time and was not understood. A result that ignored it would not be about the user's term.

use rustc_hash::FxHashSet;

use super::entries::Entry;
use super::field::{Field, Kind};
use super::hints::{self, Hint};
use super::log::Log;
use super::shape::Sample;
use super::strays;
use super::table::{Cell, Row, Table};
use crate::spelling::{clock, is_blank, schedule, some, words};
use crate::{Fault, Settings};

/// Refuses what would otherwise be dropped in silence. `entries` are those of all the tables of sections.
pub(super) fn refuse(tables: &[Table], entries: &[Entry], settings: &Settings, log: &mut Log) {
    for table in tables {
        let said = log.faults_so_far();
        if table.kind == Kind::Sections {
            let own: Vec<&Entry> = entries.iter().filter(|entry| std::ptr::eq(entry.row.table, table)).collect();
            no_header(table, log);
            if settings.reading.twelve_hour.is_none() {
                periods_for_hours(table, log);
            }
            unused_times(table, &own, log);
            if log.faults_so_far() == said {
                half_timed(table, &own, log);
            }
        } else if matches!(table.kind, Kind::Unavailable | Kind::Preferences | Kind::Patterns) {
            unused_limits(table, log);
        }
    }
    log.has_no_times = entries.iter().all(|entry| entry.pieces.is_empty());
    if log.faults_so_far() == 0 && log.has_no_times && log.losses().is_empty() {
        nothing_timed(entries, log);
    }
}

fn column_fault(cell: Cell, hint: Hint, sample: &Sample, loss: &str) -> Fault {
    let problem = format!("this column holds {} ({}) that are not read, so {loss}", hint.name(), sample.examples());
    let key = cell.row.table.columns_key();
    cell.fault(
        problem,
        format!("{}; or give the column its meaning, or `ignore`, under {key}", hint.mend().unwrap_or("")),
    )
}

/// A first row that was taken for the header, and is a class.
fn no_header(table: &Table, log: &mut Log) {
    let timed = table.columns.iter().filter(|column| column.evidence == super::table::Evidence::Values);
    if let Some(time) = timed.map(|column| &table.headers[column.index]).find(|header| hints::has_time(header)) {
        let problem = format!("this row holds a time (`{time}`), so it is a class and the table has no header");
        let mend = "put a row above it that names the columns, such as `section`, `days`, `start`, `end` and `room`";
        log.reject_table(Fault::new(&table.grid.label, problem, mend).at_row(table.grid.lines[table.header].number));
    }
}

/// Columns that are not read, and say when rows meet that would pass for needing no time, or meet once more.
fn unused_times(table: &Table, entries: &[&Entry], log: &mut Log) {
    let untimed: Vec<Row> = entries.iter().filter(|entry| entry.pieces.is_empty()).map(|entry| entry.row).collect();
    let lacks = |fields: &[Field]| !fields.iter().any(|&field| table.has(field));
    let (no_days, no_hours) = (
        lacks(&[Field::Days, Field::Schedule, Field::Monday, Field::Meetings]),
        lacks(&[Field::Start, Field::Time, Field::Schedule, Field::Minutes]),
    );
    let mut said = Vec::new();
    for (index, sample) in table.unused() {
        let header = table.heading(index);
        let Some(hint) = Hint::of(header, &sample).filter(|hint| hint.mend().is_some()) else { continue };
        let mut holding = untimed.iter().map(|row| row.at_index(index)).filter(|cell| !is_blank(cell.text));
        let is_evident = Hint::by_values(header, &sample).is_some() && hint != Hint::Hours;
        let lost = match hint {
            Hint::Days if no_days => holding.next(),
            Hint::Times if is_evident => holding
                .find(|cell| hints::has_time(cell.text) && is_real(cell.text) && (no_hours || is_silent(cell.row))),
            Hint::Hours if table.plain || hints::says(header, "week weekly") => {
                holding.find(|cell| cell.text != "0" && is_silent(cell.row))
            }
            Hint::Times | Hint::Periods | Hint::Hours if no_hours => holding.next(),
            Hint::Periods => holding.find(|cell| is_silent(cell.row) || !cell.row.cell(Field::Days).is_empty()),
            _ => None,
        };
        if let Some(cell) = lost.filter(|_| !said.contains(&hint)) {
            said.push(hint);
            let fault = strays::as_week_grid(&table.grid);
            log.reject_table(
                fault.unwrap_or_else(|| column_fault(cell, hint, &sample, "its classes would have no time")),
            );
        } else if let Some(cell) =
            (is_evident && hint == Hint::Times).then(|| further_meeting(table, entries, index)).flatten()
        {
            let problem = format!("this column holds other times ({}) than those that are read", sample.examples());
            let mend = format!(
                "under {} give the columns of a second meeting the meanings `days 2` and `time 2` (or `start 2` and \
                 `end 2`, or `schedule 2`), or else `ignore`",
                table.columns_key()
            );
            log.reject_table(cell.fault(problem, mend));
        }
    }
}

/// Whether it is more than the `0:00` that a system stores for no time.
fn is_real(text: &str) -> bool {
    let no_length = clock::parse_span(text).is_some_and(|(start, end)| start.minutes == end.minutes);
    !no_length && clock::parse(text).is_none_or(|time| time.minutes != 0)
}

/// Whether a row says nothing of its time, not even that it is to be arranged.
fn is_silent(row: Row) -> bool {
    let is_about_time = |field: Field| field.is_about_time() || matches!(field, Field::Meetings | Field::Minutes);
    row.table.columns.iter().filter(|column| is_about_time(column.field)).all(|column| row.at(column).is_empty())
}

/// A cell of an unused column whose times are mostly none of their rows' meetings, if days go with them.
fn further_meeting<'a>(table: &Table, entries: &[&Entry<'a>], index: usize) -> Option<Cell<'a>> {
    let (mut same, mut other) = (0, Vec::new());
    for entry in entries.iter().take(2000).filter(|entry| !entry.pieces.is_empty()) {
        let cell = entry.row.at_index(index);
        let span = || schedule::meetings(cell.text).first().and_then(|parts| clock::parse_span(parts.time));
        let Some(time) = clock::parse(cell.text).or_else(|| Some(span()?.0)).filter(|_| is_real(cell.text)) else {
            continue;
        };
        let mut ends = entry.pieces.iter().filter_map(|piece| piece.now).flat_map(|(_, start, end)| [start, end]);
        if ends.any(|end| end % clock::NOON == time.minutes % clock::NOON) { same += 1 } else { other.push(cell) }
    }
    let first = *other.first().filter(|_| other.len() > same)?;
    let has_days = |at: usize| {
        let text = first.row.at_index(at).text;
        !text.is_empty()
            && (super::shape::is_days(text) && hints::says(&table.headers[at], "day days") || hints::is_day_name(text))
    };
    (super::shape::is_meeting(first.text) || table.unused().any(|(at, _)| has_days(at))).then_some(first)
}

/// A few rows with days and no time, or the reverse, are yet to be arranged. Most rows are not.
fn half_timed(table: &Table, entries: &[&Entry], log: &mut Log) {
    let halves: FxHashSet<u32> = log.half_timed_rows(table).collect();
    let lost: Vec<Row> =
        entries.iter().map(|entry| entry.row).filter(|row| halves.contains(&row.line.number)).collect();
    if lost.len() <= entries.iter().filter(|entry| !entry.pieces.is_empty()).count() {
        return;
    }
    let filled = table.columns.iter().filter(|column| column.field.is_about_time()).map(|column| lost[0].at(column));
    let Some(cell) = filled.into_iter().find(|cell| !cell.is_empty()) else { return };
    let unused = some(table.unused().map(|(index, _)| format!("`{}`", table.headers[index])));
    let unused = if unused.is_empty() { unused } else { format!(" (not used: {unused})") };
    let problem = format!("most rows give days and no times, or times and no days, as this one does{unused}");
    let mend = format!("give `days`, `start` and `end`, or say which columns hold them under {}", table.columns_key());
    log.reject_table(strays::as_week_grid(&table.grid).unwrap_or_else(|| cell.fault(problem, mend)));
}

fn nothing_timed(entries: &[Entry], log: &mut Log) {
    let Some(first) = entries.first() else { return };
    let table = first.row.table;
    let headers = some(table.headers.iter().filter(|header| !header.is_empty()).map(|header| format!("`{header}`")));
    let is_open = entries.iter().any(|entry| !is_silent(entry.row));
    let how = if is_open { ", as each leaves its days or its time open" } else { "" };
    let problem = format!("no row says when its class meets or for how long{how}; the columns are {headers}");
    let mend = format!(
        "give `days`, `start` and `end`, or `meetings` and `minutes`, or say which columns hold them under {}",
        table.columns_key()
    );
    log.insist(Fault::new(&table.grid.label, problem, mend).at_row(table.grid.lines[table.header].number));
}

/// In a table of times to avoid, a column that is not read would widen a row to the whole day, or turn it round.
fn unused_limits(table: &Table, log: &mut Log) {
    let lacks = |fields: &[Field]| !fields.iter().any(|&field| table.has(field));
    for (index, sample) in table.unused() {
        let (header, first) =
            (table.heading(index), table.all_rows().map(|row| row.at_index(index)).find(|it| !it.is_empty()));
        let Some(cell) = first else { continue };
        let is_missed = |hint: &Hint| match hint {
            Hint::Days => lacks(&[Field::Days, Field::Schedule, Field::Monday, Field::Dates, Field::FirstDate]),
            _ => hint.mend().is_some() && lacks(&[Field::Start, Field::Time, Field::Schedule]),
        };
        if table.kind == Kind::Unavailable
            && (hints::says_free(header) || hints::says(header, "unavailable"))
            && sample.is_flags()
        {
            let problem = format!(
                "this column says which rows count ({}), and every row would forbid its time",
                sample.examples()
            );
            let mend = format!("give it the meaning `available` or `busy`, or `ignore`, under {}", table.columns_key());
            log.reject_table(cell.fault(problem, mend));
        } else if let Some(hint) = Hint::of(header, &sample).filter(is_missed) {
            log.reject_table(column_fault(cell, hint, &sample, "its rows would hold for every day or hour"));
        }
    }
}

/// Bare numbers from 1 on are periods, unless they are spread as the hours of a day on a 12-hour clock are.
fn periods_for_hours(table: &Table, log: &mut Log) {
    let field = if table.has(Field::Time) { Field::Time } else { Field::Start };
    let cells = || table.all_rows().map(|row| row.cell(field)).filter(|cell| !is_blank(cell.text));
    let Some(first) = cells().next().filter(|_| cells().all(|cell| hints::is_periods(cell.text))) else { return };
    let starts: FxHashSet<u8> = cells().filter_map(|cell| words(cell.text).first()?.parse().ok()).collect();
    let count = |hours: std::ops::RangeInclusive<u8>| hours.filter(|hour| starts.contains(hour)).count();
    if starts.contains(&1) && (count(8..=12) == 0 || count(5..=7) > 0) {
        let mend = "if they are periods, head the column `period`; if they are hours, set reading.twelve_hour = true";
        log.reject_table(
            first.fault("this column has only bare numbers from 1 on, which may be periods or hours", mend),
        );
    }
}
