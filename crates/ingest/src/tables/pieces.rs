//! The meetings that one row of sections describes, however it spreads them over its cells.

use jiff::civil::Date;
use timeweave_model::{Days, Minutes, Weeks};

use super::field::Field;
use super::habits::Habits;
use super::log::Log;
use super::table::{Cell, Row};
use crate::spelling::{clock, is_blank, mentions, numbers, schedule};

/// Days, a start and an end.
pub(crate) type Span = (Days, Minutes, Minutes);

/// One meeting as one row gives it.
#[derive(Clone)]
pub(crate) struct Piece<'a> {
    pub row: Row<'a>,
    /// Which of the row's sets of columns it is in.
    pub slot: u8,
    /// Its place among the meetings that share those cells.
    pub part: usize,
    /// When it meets now.
    pub now: Option<Span>,
    /// How many days a week it meets, and for how long.
    pub shape: (u32, Minutes),
    pub room: Cell<'a>,
    pub building: &'a str,
    pub capacity: Option<u32>,
    pub dates: Option<(Date, Date)>,
    pub weeks: Option<Weeks>,
    /// Its own kind, where a cell lists meetings of several.
    pub kind: &'a str,
}

impl Piece<'_> {
    /// The room's name, with its building where that has a column of its own.
    pub fn room_name(&self) -> String {
        let table = self.row.table;
        let full = table.plain || self.building.is_empty() || self.room.is_empty();
        let (room, building) = (crate::spelling::squash(self.room.text), crate::spelling::squash(self.building));
        let within = room.len() > building.len() && !building.starts_with(|digit: char| digit.is_ascii_digit());
        if full || (within && (room.starts_with(&building) || room.ends_with(&building))) || is_blank(self.building) {
            self.room.text.to_owned()
        } else {
            format!("{} {}", self.building, self.room.text)
        }
    }
}

/// The entries of a cell that lists one for each meeting. Empty ones keep their place.
pub(crate) fn in_step<'a>(row: Row<'a>, index: usize) -> Vec<&'a str> {
    let raw = crate::spelling::unguard(row.line.cells.get(index).unwrap_or(""));
    let mut parts: Vec<&str> = raw.split([';', '\n']).map(str::trim).collect();
    if parts.len() == 1 {
        return vec![row.table.grid.text(row.line, index)];
    }
    // Only a column of marks can have an empty entry that means anything.
    if !row.table.columns.iter().any(|column| column.index == index && Field::WEEKDAYS.contains(&column.field)) {
        parts.retain(|part| !part.is_empty());
    }
    parts
}

/// The meetings of a row. One that needs no time has none.
pub(super) fn read<'a>(row: Row<'a>, habits: Habits, log: &mut Log) -> Vec<Piece<'a>> {
    let slots = row.table.columns.iter().map(|column| column.slot).max().unwrap_or(0);
    let mut pieces = Vec::new();
    for slot in 0..=slots {
        let entries = |field| row.table.column(field, slot).map_or(Vec::new(), |column| in_step(row, column.index));
        let whole = schedule::meetings(row.cell_of(Field::Schedule, slot).text);
        let lists = [Field::Time, Field::Start, Field::Room, Field::RoomNumber].map(|field| entries(field).len());
        let count = lists.into_iter().fold(whole.len().max(1), usize::max);
        for part in 0..count {
            // Where a list runs out its last entry goes on, so that a second room is held at the same time.
            let cell = |field| match count {
                1 => row.cell_of(field, slot),
                _ => row.cell_of(field, slot).part(nth_or_last(&entries(field), part).unwrap_or_default()),
            };
            let reader =
                Reader { row, slot, habits, whole: nth_or_last(&whole, part).unwrap_or_default(), cell: &cell };
            pieces.extend(reader.piece(part, log));
        }
    }
    pieces
}

fn nth_or_last<T: Copy>(items: &[T], place: usize) -> Option<T> {
    items.get(place).or(items.last()).copied()
}

struct Reader<'a, 'b> {
    row: Row<'a>,
    slot: u8,
    habits: Habits,
    whole: schedule::Parts<'a>,
    cell: &'b dyn Fn(Field) -> Cell<'a>,
}

impl<'a> Reader<'a, '_> {
    /// A part of the cell that holds whole meetings, or else the cell of its own.
    fn either(&self, part: &'a str, field: Field) -> Cell<'a> {
        if part.is_empty() { (self.cell)(field) } else { self.row.cell_of(Field::Schedule, self.slot).part(part) }
    }

    fn piece(&self, part: usize, log: &mut Log) -> Option<Piece<'a>> {
        let (row, cell, whole) = (self.row, self.cell, self.whole);
        let (now, shape) = self.timing(log)?;
        let number = if cell(Field::Room).is_empty() { cell(Field::RoomNumber) } else { cell(Field::Room) };
        let own_column = row.table.column(Field::Room, self.slot).or(row.table.column(Field::RoomNumber, self.slot));
        let room = if own_column.is_some() { number } else { self.either(whole.room, Field::Room) };
        let (first, last) = (cell(Field::FirstDate), cell(Field::LastDate));
        let shared = |own: Cell<'a>, field| if self.slot > 0 && own.is_empty() { row.cell(field) } else { own };
        let range = shared(self.either(whole.dates, Field::Dates), Field::Dates);
        Some(Piece {
            row,
            slot: self.slot,
            part,
            now,
            shape,
            room,
            building: cell(Field::Building).text,
            capacity: log.number(cell(Field::Capacity)).filter(|&seats| seats > 0),
            dates: self.habits.dates(range, shared(first, Field::FirstDate), shared(last, Field::LastDate), log),
            weeks: Habits::weeks(row.cell(Field::Weeks), log),
            kind: whole.kind,
        })
    }

    /// When it meets now and what it needs, or nothing if it needs no time.
    fn timing(&self, log: &mut Log) -> Option<(Option<Span>, (u32, Minutes))> {
        let (row, cell, habits, whole) = (self.row, self.cell, self.habits, self.whole);
        let said = log.count();
        let days_cell = self.either(whole.days, Field::Days);
        let days = habits.days(days_cell, log).or_else(|| Habits::marked_days(cell));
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
                return Some((self.still_fitting(now, (meetings, minutes), log), (meetings, minutes)));
            }
            (Some(_), None) if row.table.plain && !is_placeholder(cell(Field::Start)) => {
                log.doubt(length, "this section has no length", "give `minutes`, or `start` and `end`");
            }
            (None, Some(_)) if !whole.dates.is_empty() => {
                log.tally(row, "single meetings on a date, such as examinations, are left out")
            }
            (None, Some(_)) if row.table.plain => {
                log.doubt(count, "this section has a length but no days", "give `meetings`, or `days`")
            }
            (None, Some(_)) => log.tally(row, "rows with a time and no days are taken to be arranged"),
            (Some(_), None) => log.tally(row, "rows with days and no time are taken to be arranged"),
            (None, None) if row.table.plain && start.or(end).is_some() => {
                log.doubt(
                    length,
                    "this section has no length",
                    "give `minutes` and `meetings`, or `days`, `start` and `end`",
                );
            }
            (None, None)
                if whole.time.is_empty()
                    && whole.whole.contains(|digit: char| digit.is_ascii_digit())
                    && whole.dates.is_empty()
                    && !mentions(whole.whole, "tba tbd arr") =>
            {
                log.doubt(
                    self.either(whole.whole, Field::Schedule),
                    "this is not a meeting",
                    "write it like `MWF 09:00-09:50`",
                );
            }
            (None, None) => {}
        }
        None
    }

    /// The present time, unless the section is now to meet more or less than it did.
    fn still_fitting(&self, now: Option<Span>, shape: (u32, Minutes), log: &mut Log) -> Option<Span> {
        let (days, start, end) = now?;
        if (days.count(), end - start) == shape {
            return now;
        }
        let cell = self.row.cell(if days.count() == shape.0 { Field::Minutes } else { Field::Meetings });
        let problem = "this disagrees with `days`, `start` and `end`";
        match crate::spelling::squash(self.row.text(Field::Fixed)).as_str() {
            "" | "no" | "room" => {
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
