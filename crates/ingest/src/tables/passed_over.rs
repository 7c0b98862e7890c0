//! Rows and sheets that look like data and are none: units, the template's samples, and what timeweave wrote.

use rustc_hash::FxHashSet;

use super::field::{Field, Kind};
use super::log::Log;
use super::table::{Row, Table};
use crate::grid::{Grid, Line};
use crate::spelling::language::Word;
use crate::spelling::names::key;
use crate::spelling::{is_among, mentions, squash, words};

pub(super) const UNITS: &str = "units";
const SAMPLES: &str = "the template's samples";

/// The headers that the timetable which timeweave writes begins with.
const OWN_HEADERS: [&str; 8] = ["section", "course", "days", "start", "end", "room", "instructor", "weeks"];

pub(super) fn is_own_timetable(grid: &Grid) -> bool {
    grid.lines.first().is_some_and(|line| line.cells.iter().take(OWN_HEADERS.len()).eq(OWN_HEADERS))
}

/// Whether a sheet beside such a timetable only shows or explains it. One that the user adds has a table's plain name.
pub(super) fn is_own_view(grid: &Grid) -> bool {
    !is_own_timetable(grid) && Kind::ALL.iter().all(|kind| kind.name() != squash(grid.name()))
}

/// Whether the row under the header only says what each column is measured in, or how it is written.
pub(super) fn is_units(line: &Line) -> bool {
    const MEASURES: &str = "min mins minute minutes h hr hrs hour hours hh mm hhmm ss yyyy yy dd seats persons people \
        students count number integer text string date time weeks days mtwrfsu";
    const FILLERS: &str = "per week in of am pm 24 12 name code id list optional required no yes";
    let cells = || line.cells.iter().map(str::trim).filter(|cell| !cell.is_empty());
    let is_unit = |cell: &str| words(cell).iter().all(|word| is_among(word, MEASURES) || is_among(word, FILLERS));
    let is_bracketed = |cell: &str| cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    let is_measure = |cell: &str| {
        is_bracketed(cell) || cell == "-" || words(cell).iter().any(|word| word.len() > 1 && is_among(word, MEASURES))
    };
    cells().all(|cell| is_unit(cell) || is_bracketed(cell)) && cells().any(is_measure)
}

/// The `sample` column repeats what its row is about, so a row that has been typed over is no sample any more.
fn is_sample(row: Row) -> bool {
    let mark = row.cell(Field::Sample);
    let others = || row.table.columns.iter().filter(|column| column.field != Field::Sample).map(|it| row.at(it));
    !mark.is_empty() && mark.text.split('|').all(|part| others().any(|cell| key(cell.text) == key(part)))
}

/// Leaves out the template's rows once the user has a section of their own, but for the rooms that theirs use.
pub(super) fn samples(tables: &mut [Table], log: &mut Log) {
    if !tables.iter().any(|table| table.has(Field::Sample)) {
        return;
    }
    let sections = tables.iter().filter(|table| table.kind == Kind::Sections).flat_map(Table::all_rows);
    let rooms: FxHashSet<String> =
        sections.filter(|row| !is_sample(*row)).map(|row| key(row.text(Field::Room))).collect();
    if rooms.is_empty() {
        return;
    }
    let mut count = 0;
    for table in tables {
        let is_used = |row: &Row| table.kind == Kind::Rooms && rooms.contains(&key(row.text(Field::Room)));
        let rows: Vec<u32> =
            table.all_rows().filter(|row| is_sample(*row) && !is_used(row)).map(|row| row.line.number).collect();
        count += rows.len();
        table.passed_over.extend(rows.into_iter().map(|row| (row, SAMPLES)));
    }
    if count > 0 {
        log.note(format!(
            "There are sections of your own, so the template's samples are left out: {}. To keep one, empty its `sample` cell.",
            timeweave_model::counted(count, "row")
        ));
    }
}

/// Whether a table has the columns of closed rooms, under a name that says the opposite: what a timetable leaves over.
pub(super) fn lists_vacant_rooms(table: &Table) -> bool {
    let (name, speech) = (table.grid.name(), &table.grid.speech);
    let is_named =
        mentions(name, "vacant empty unused") || (speech.is_foreign() && speech.language().says(name, Word::Free));
    let says_more = [Field::Instructor, Field::Available, Field::Busy].iter().any(|&field| table.has(field));
    table.kind == Kind::Unavailable && !table.is_stated && is_named && table.has(Field::Room) && !says_more
}
