//! The meetings that one row of sections describes, however it spreads them over its cells.

use jiff::civil::Date;
use timeweave_model::{Minutes, Weeks};

use super::field::Field;
use super::habits::{self, Habits};
use super::log::Log;
use super::shape::has_digit;
use super::table::{Cell, Row};
use super::timing::Cells;
pub(crate) use super::timing::Span;
use crate::Generation;
use crate::spelling::is_blank;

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
    /// Whether its cell says that it is held every other week.
    pub alternates: bool,
    /// Whether it must stay as it is, whatever its row says.
    pub is_pinned: bool,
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
    let is_rooms = || row.table.column(Field::Room, 0).is_some_and(|column| column.index == index) && !row.table.plain;
    if parts.len() == 1 && row.table.generation >= Generation::Second && is_list_of_rooms(parts[0]) && is_rooms() {
        return parts[0].split(',').collect();
    } else if parts.len() == 1 {
        return vec![row.table.grid.text(row.line, index)];
    }
    // Only a column of marks can have an empty entry that means anything.
    if !row.table.columns.iter().any(|column| column.index == index && Field::WEEKDAYS.contains(&column.field)) {
        parts.retain(|part| !part.is_empty());
    }
    parts
}

/// Whether a cell lists rooms as timetabling systems do, with a comma and no space.
fn is_list_of_rooms(text: &str) -> bool {
    let is_room =
        |part: &str| has_digit(part) && part.starts_with(char::is_alphanumeric) && part.contains(char::is_alphabetic);
    text.contains(',') && text.split(',').all(is_room)
}

/// The meetings of a row. One that needs no time has none.
pub(super) fn read<'a>(row: Row<'a>, habits: Habits, log: &mut Log) -> Vec<Piece<'a>> {
    let slots = row.table.columns.iter().map(|column| column.slot).max().unwrap_or(0);
    let mut pieces = Vec::new();
    for slot in 0..=slots {
        let entries = |field| row.table.column(field, slot).map_or(Vec::new(), |column| in_step(row, column.index));
        let whole = habits::meetings(row.cell_of(Field::Schedule, slot).text, habits.generation);
        let lists = [Field::Time, Field::Start, Field::Room, Field::RoomNumber].map(|field| entries(field).len());
        let count = lists.into_iter().fold(whole.len().max(1), usize::max);
        for part in 0..count {
            // Where a list runs out its last entry goes on, so that a second room is held at the same time.
            let cell = |field| match count {
                1 => row.cell_of(field, slot),
                _ => row.cell_of(field, slot).part(nth_or_last(&entries(field), part).unwrap_or_default()),
            };
            let cells = Cells { row, slot, habits, whole: nth_or_last(&whole, part).unwrap_or_default(), cell: &cell };
            pieces.extend(piece(&cells, part, log));
        }
    }
    pieces
}

/// Whether a row meets every other week, and leaves it to the solver which.
pub(super) fn leaves_weeks_open(row: Row) -> bool {
    let text = row.text(Field::Weeks);
    row.table.generation >= crate::Generation::Second
        && text.len() > 7
        && matches!(crate::spelling::squash(text).trim_end_matches("weeks"), "oddoreven" | "evenorodd")
}

fn nth_or_last<T: Copy>(items: &[T], place: usize) -> Option<T> {
    items.get(place).or(items.last()).copied()
}

fn piece<'a>(cells: &Cells<'a, '_>, part: usize, log: &mut Log) -> Option<Piece<'a>> {
    let &Cells { row, slot, habits, whole, cell } = cells;
    let (now, shape) = cells.timing(log)?;
    let number = if cell(Field::Room).is_empty() { cell(Field::RoomNumber) } else { cell(Field::Room) };
    let own_column = row.table.column(Field::Room, slot).or(row.table.column(Field::RoomNumber, slot));
    let room = if own_column.is_some() { number } else { cells.either(whole.room, Field::Room) };
    let (first, last) = (cell(Field::FirstDate), cell(Field::LastDate));
    let shared = |own: Cell<'a>, field| if slot > 0 && own.is_empty() { row.cell(field) } else { own };
    let range = shared(cells.either(whole.dates, Field::Dates), Field::Dates);
    Some(Piece {
        row,
        slot,
        part,
        now,
        shape,
        room,
        building: cell(Field::Building).text,
        capacity: log.number(cell(Field::Capacity)).filter(|&seats| seats > 0),
        dates: habits.dates(range, shared(first, Field::FirstDate), shared(last, Field::LastDate), log),
        weeks: match whole.weeks {
            "" if leaves_weeks_open(row) => None,
            "" => Habits::weeks(row.cell(Field::Weeks), log),
            own => Habits::weeks(cells.either(own, Field::Weeks), log),
        },
        kind: whole.kind,
        alternates: whole.alternates,
        is_pinned: false,
    })
}
