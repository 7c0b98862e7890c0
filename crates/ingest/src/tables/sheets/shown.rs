//! The tables as a person is shown them.

use std::hash::{Hash, Hasher};

use serde::Serialize;
use timeweave_model::Source;

use super::Sheets;
use crate::tables::log::Log;
use crate::tables::table::{Row, Table};
use crate::{ColumnReading, Edit, RowPreview};

/// A table of more cells than this is changed in a spreadsheet.
const MOST_CELLS: usize = 500_000;

/// All that can be changed.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ShownSheets {
    sheets: Vec<ShownSheet>,
    /// The edits that hold on top of them, but for those of students.
    edits: Vec<StandingEdit>,
    student_edits: usize,
    /// It differs if any of the sheets or of those edits does.
    pub stamp: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ShownSheet {
    /// What faults call it.
    label: String,
    table: &'static str,
    is_plain: bool,
    header_row: u32,
    /// There are none if there is no such file yet.
    columns: Vec<ColumnReading>,
    /// As they were written. There are none if they are too many.
    rows: Vec<RowPreview>,
    row_count: usize,
}

#[derive(Clone, Debug, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct StandingEdit {
    key: String,
    sentence: String,
    /// The sheet and the row that it is about, if there is one.
    at: Option<(String, u32)>,
}

impl Sheets<'_> {
    /// The user's tables, and an empty one of each kind that they lack.
    pub fn shown(&self) -> ShownSheets {
        let sheets: Vec<ShownSheet> = self.tables.iter().filter(|table| table.is_editable()).map(sheet).collect();
        let (of_students, mut others): (Vec<&Edit>, Vec<&Edit>) =
            self.in_force().into_iter().partition(|edit| edit.student().is_some());
        others.retain(|edit| !matches!(edit, Edit::ReinstateSection { .. } | Edit::ReopenRoom { .. }));
        let standing = |edit: &Edit| StandingEdit {
            key: edit.key(),
            sentence: edit.to_string(),
            at: self.source_of(edit).map(|source| (source.file.clone(), source.row)),
        };
        let edits: Vec<StandingEdit> = others.into_iter().map(standing).collect();
        let mut hasher = std::hash::DefaultHasher::new();
        edits.hash(&mut hasher);
        for sheet in &sheets {
            (&sheet.label, sheet.header_row).hash(&mut hasher);
            sheet.columns.iter().for_each(|column| column.header.hash(&mut hasher));
            sheet.rows.iter().for_each(|row| (row.number, &row.cells).hash(&mut hasher));
        }
        ShownSheets { sheets, edits, student_edits: of_students.len(), stamp: format!("{:x}", hasher.finish()) }
    }

    fn source_of(&self, edit: &Edit) -> Option<&Source> {
        let term = &self.reading.as_ref()?.term;
        let room = match edit {
            Edit::SetRoom(facts) => &facts.room,
            Edit::CloseRoom { room, .. } | Edit::SetRoomAvailability { room, .. } => room,
            _ => {
                let name = edit.section()?;
                return term.sections.iter().find(|section| section.name == name).map(|section| &section.source);
            }
        };
        term.rooms.iter().find(|it| it.name == *room).map(|room| &room.source)
    }
}

fn sheet(table: &Table) -> ShownSheet {
    let (width, body) = (table.width(), &table.grid.lines[table.header + 1..]);
    let mut columns = Log::new(table.generation).reading_of(table).columns;
    columns.resize_with(width, ColumnReading::default);
    let shown = |row: Row| {
        let cell = |index: usize| match table.grid.speech.written.contains_key(&row.line.number) {
            true => row.as_written(index).to_owned(),
            false => table.grid.text(row.line, index).to_owned(),
        };
        RowPreview { number: row.line.number, cells: (0..width).map(cell).collect() }
    };
    let rows = body.iter().filter(|_| body.len() * width <= MOST_CELLS).map(|line| shown(Row { table, line }));
    ShownSheet {
        label: table.grid.label.clone(),
        table: table.kind.name(),
        is_plain: table.plain,
        header_row: table.header_row(),
        columns,
        rows: rows.collect(),
        row_count: body.len(),
    }
}
