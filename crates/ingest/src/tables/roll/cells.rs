//! The cells of each table that a new term changes, and the rows that it drops.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use timeweave_model::{SectionId, counted};

use super::names;
use super::shift::{Fate, Shift};
use crate::grid::xlsx::xml::spliced;
use crate::spelling::dates::{self, DateOrder};
use crate::spelling::dates_like::{is_padded, respelled};
use crate::spelling::{is_among, is_blank};
use crate::tables::field::{Field, Kind};
use crate::tables::habits::{self, Habits};
use crate::tables::hints::{says, says_free};
use crate::tables::log::Log;
use crate::tables::own_sheet::{Edits, Pen};
use crate::tables::shape;
use crate::tables::table::{Row, Table};
use crate::{Generation, OwnSheets};

/// The tables that are about single dates.
const ONE_DAY: &str = "exceptions bookings";
/// Dates this many days from the term, in a column that is not read, are about something else.
const FAR: i64 = 400;

/// What has been done to the tables so far.
#[derive(Default)]
pub(super) struct Moved {
    /// What was left out, in words.
    pub dropped: Vec<String>,
    pub dropped_files: BTreeSet<String>,
    pub fates: BTreeMap<Fate, BTreeSet<SectionId>>,
    /// How the tables with dates such as `03/04/2026` are read. The new dates alone may not show it.
    pub orders: Vec<DateOrder>,
    /// The tables with dates that had no term to be moved from.
    pub unmoved: BTreeSet<String>,
}

/// A date's text, which is a slice of the cell at that place.
type Spot<'a> = (usize, &'a str);

impl Moved {
    pub fn table(&mut self, table: &Table, sheets: &OwnSheets, shift: &Shift) -> Edits {
        let (mut pen, label) = (Pen::new(table, Edits::new()), &table.grid.label);
        if table.grid.is_drawn() || table.kind == Kind::Findings {
            return pen.edits;
        }
        let is_dated =
            |row: Row| [Field::FirstDate, Field::LastDate, Field::Dates].iter().any(|&it| !is_blank(row.text(it)));
        let is_closures =
            table.kind == Kind::Unavailable && !table.has(Field::Available) && !says_free(table.grid.name());
        let reason = |row: Row| match table.kind {
            Kind::Requests => Some("students' rosters and requests"),
            kind if is_among(kind.name(), ONE_DAY) => Some("one-day changes and bookings"),
            _ if is_closures && is_dated(row) => Some("closures and absences on given dates"),
            _ if !row.text(Field::Student).is_empty() && row.text(Field::Student) != "*" => {
                Some("rules on single students")
            }
            _ => None,
        };
        let (gone, kept): (Vec<Row>, Vec<Row>) = table.all_rows().partition(|&row| reason(row).is_some());
        if let Some(what) = gone.first().and_then(|&row| reason(row)) {
            self.dropped.push(format!("{what} ({} of {label})", counted(gone.len(), "row")));
            if kept.is_empty() && table.grid.sheet.is_none() {
                self.dropped_files.insert(table.grid.file.clone());
                return pen.edits;
            }
        }
        gone.into_iter().for_each(|row| pen.clear(row));
        let listed = sheets.lists().find(|sheet| sheet.table.grid.label == *label).map(|sheet| &sheet.listed[..]);
        let habits = Habits::of(table, &sheets.source.settings, &mut Log::new(table.generation));
        let others = shift.old.map_or(Vec::new(), |old| other_columns(table, habits.order, old.0));
        let names_term = |index: &usize| match table.columns.iter().find(|column| column.index == *index) {
            Some(column) => column.field == Field::Term,
            None => !others.contains(index) && says(table.heading(*index), "term semester academicyear acadyear"),
        };
        for index in (0..table.headers.len()).filter(names_term) {
            kept.iter().for_each(|&row| pen.put_at(row, index, &names::moved(row.as_written(index), shift)));
        }
        let ranges: Vec<_> = kept.iter().map(|&row| ranges(row, &others)).collect();
        let texts = || ranges.iter().flatten().flat_map(|range| range.0).flatten().map(|spot| spot.1);
        let parse = |text: &str, year| dates::parse(text, habits.order, year);
        if shift.old.is_none() {
            self.unmoved.extend(texts().any(|text| parse(text, habits.year).is_some()).then(|| label.clone()));
            return pen.edits;
        }
        let is_open = |text: &str| {
            dates::parse(text, DateOrder::DayFirst, 2000) != dates::parse(text, DateOrder::MonthFirst, 2000)
        };
        self.orders.extend(texts().any(is_open).then_some(habits.order));
        let pads = texts().any(is_padded);
        for (&row, ranges) in kept.iter().zip(&ranges) {
            let of_row = listed.map(|all| &all[all.partition_point(|it| it.row < row.line.number)..]);
            let sections =
                || of_row.into_iter().flatten().take_while(|it| it.row == row.line.number).map(|it| it.section);
            // The rows of other terms move along, whatever this one's length.
            let is_of_term = table.kind != Kind::Sections || sections().next().is_some();
            let mut changes: BTreeMap<usize, Vec<(&str, String)>> = BTreeMap::new();
            for &([from, to], is_class) in ranges {
                let first = from.and_then(|it| parse(it.1, habits.year));
                let later = |it: Spot| {
                    parse(it.1, habits.year).filter(|&last| Some(last) >= first).or(parse(it.1, habits.year + 1))
                };
                let last = to.and_then(later);
                let (new_first, new_last) = if is_class && is_of_term && first.or(last).is_some() {
                    let (range, fate) = shift.range(first, last);
                    fate.into_iter().for_each(|fate| self.fates.entry(fate).or_default().extend(sections()));
                    (first.and(Some(range.0)), last.and(Some(range.1)))
                } else {
                    (first.map(|it| shift.date(it)), last.map(|it| shift.date(it)))
                };
                // With no year given, an end before the start is in the next.
                let year = shift.new.0.year();
                let wraps = new_first
                    .zip(new_last)
                    .is_some_and(|(first, last)| first.year() == year && day_of_year(last) < day_of_year(first));
                let is_one = from.zip(to).is_some_and(|(from, to)| std::ptr::eq(from.1, to.1));
                let ends =
                    [(from.zip(new_first), year), (to.zip(new_last).filter(|_| !is_one), year + i16::from(wraps))];
                for (((index, text), date), year) in ends.into_iter().filter_map(|(end, year)| Some((end?, year))) {
                    changes.entry(index).or_default().push((text, respelled(text, date, habits.order, year, pads)));
                }
            }
            changes.into_iter().for_each(|(index, changes)| pen.put_at(row, index, &rewritten(row, index, changes)));
        }
        pen.edits
    }
}

fn day_of_year(date: Date) -> (i8, i8) {
    (date.month(), date.day())
}

/// The dates of a row, in pairs of a first and a last, each with whether it says when a class is held.
fn ranges<'a>(row: Row<'a>, others: &[usize]) -> Vec<([Option<Spot<'a>>; 2], bool)> {
    let (table, mut ranges) = (row.table, Vec::new());
    let cell = |index: usize| row.line.cells.get(index).unwrap_or("");
    let entries = |index: usize| cell(index).split([';', '\n']).map(str::trim).filter(|text| !text.is_empty());
    let both = |index: usize, text: &'a str| {
        let (first, last) =
            if table.generation == Generation::First { dates::ends(text) } else { dates::spaced_ends(text) };
        [first, last].map(|text| Some((index, text.trim())))
    };
    for column in &table.columns {
        let index = column.index;
        match column.field {
            Field::Dates => ranges.extend(entries(index).map(|text| (both(index, text), true))),
            Field::Schedule => {
                let meetings = habits::meetings(cell(index), table.generation);
                ranges
                    .extend(meetings.iter().filter(|it| !it.dates.is_empty()).map(|it| (both(index, it.dates), true)));
            }
            Field::FirstDate => {
                let other = table.column(Field::LastDate, column.slot).map(|it| it.index);
                let mut firsts = entries(index).map(|text| (index, text));
                let mut lasts = other.into_iter().flat_map(|index| entries(index).map(move |text| (index, text)));
                let pair = || Some([firsts.next(), lasts.next()]).filter(|pair| pair.iter().any(Option::is_some));
                ranges.extend(std::iter::from_fn(pair).map(|pair| (pair, true)));
            }
            Field::LastDate if table.column(Field::FirstDate, column.slot).is_none() => {
                ranges.extend(entries(index).map(|text| ([None, Some((index, text))], true)));
            }
            Field::Start | Field::End => {
                let dated = entries(index).filter(|text| shape::moment(text).is_some());
                ranges.extend(dated.map(|text| ([Some((index, text)), None], false)));
            }
            _ => {}
        }
    }
    ranges.extend(
        others
            .iter()
            .flat_map(|&index| entries(index).map(move |text| (index, text)))
            .map(|(index, text)| (both(index, text), false)),
    );
    ranges
}

/// The columns that are not read and hold dates of the term, such as its start or the last day to drop a course.
fn other_columns(table: &Table, order: DateOrder, old: Date) -> Vec<usize> {
    let is_near = |text: &str| {
        let text = dates::spaced_ends(text.split([';', '\n']).next().unwrap_or(text)).0;
        let date = dates::parse(text, order, 1950).filter(|_| text.parse::<f64>().is_err());
        date.is_some_and(|date| date.duration_since(old).as_hours().abs() < 24 * FAR)
    };
    let is_dated = |&index: &usize| {
        let mut values = table.all_rows().map(|row| row.at_index(index).text).filter(|text| !is_blank(text)).peekable();
        table.columns.iter().all(|column| column.index != index)
            && !says(table.heading(index), "modified updated changed created edited generated printed")
            && values.peek().is_some()
            && values.take(200).map(|text| if is_near(text) { 1i32 } else { -1 }).sum::<i32>() > 0
    };
    (0..table.headers.len()).filter(is_dated).collect()
}

/// A cell with its dates replaced: in the words that the file has, if the dates stand there as they were read.
fn rewritten(row: Row, index: usize, mut changes: Vec<(&str, String)>) -> String {
    changes.sort_by_key(|(old, _)| old.as_ptr());
    let (written, mut done) = (Pen::written(row, index), 0);
    let found = |(old, new): &(&str, String)| {
        let start = done + written[done..].find(old)?;
        done = start + old.len();
        Some((&written[start..done], new.clone()))
    };
    let read = row.line.cells.get(index).unwrap_or("");
    match changes.iter().map(found).collect::<Option<Vec<_>>>() {
        Some(changes) if written != read => spliced(written, changes),
        _ => spliced(read, changes),
    }
}
