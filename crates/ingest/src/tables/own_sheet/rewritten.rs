//! The user's files with some cells changed, to be read in their place.

use timeweave_model::{Term, Timetable};

use super::{Edits, OwnSheets, as_written, edits, files, is_cleared};
use crate::tables::table::Table;
use crate::{Faults, InputFile};

impl OwnSheets {
    /// The cells that would say what `timetable` does, by the label of their sheet.
    pub(in crate::tables) fn cells(&self, term: &Term, timetable: &Timetable) -> Vec<(&str, Edits)> {
        self.sheets.iter().map(|sheet| (&*sheet.table.grid.label, edits::of(sheet, term, timetable))).collect()
    }
}

/// A file under its own name, with changes to its tables. They may reach beyond the last row and column.
pub(in crate::tables) fn rewritten(file: &InputFile, changed: &[(&Table, &Edits)]) -> Result<InputFile, Faults> {
    let tables: Vec<_> = changed.iter().map(|(table, _)| as_written(table)).collect();
    let mut edited: Vec<(&Table, Edits)> = Vec::new();
    for (table, &(_, cells)) in tables.iter().zip(changed) {
        let mut cells = cells.clone();
        edits::spell_out_dittos(&table.grid, &mut cells);
        edited.push((table, cells));
    }
    let Some(dialect) = edited.first().and_then(|(table, _)| table.grid.dialect) else {
        return files::workbook(file, &edited, &[], false);
    };
    let (table, mut cells) = edited.swap_remove(0);
    // Faults name rows by their numbers, so one that is emptied keeps its place.
    let cleared: Vec<u32> =
        table.grid.lines.iter().filter(|line| is_cleared(line, &cells)).map(|it| it.number).collect();
    cells.extend(cleared.into_iter().map(|number| ((number, 0), " ".to_owned())));
    // A new row with fewer cells than the header would pass for one that is cut short.
    if let Some((last, header)) = table.headers.iter().enumerate().next_back() {
        cells.entry((table.grid.lines[table.header].number, last)).or_insert_with(|| header.clone());
    }
    Ok(InputFile::new(&file.name, files::text(&table.grid, dialect, &cells)?.bytes))
}
