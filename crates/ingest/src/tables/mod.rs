//! A term as tables: files become grids, grids become recognised tables, and their rows become the term.

pub(crate) mod build;
mod columns;
mod entries;
mod field;
mod habits;
mod log;
mod own_sheet;
mod pieces;
mod preview;
mod recognise;
mod room_index;
mod shape;
mod table;
mod timetable;
mod vocabulary;

#[cfg(test)]
pub(crate) use columns::by_name as meaning_of_header;
pub(crate) use field::Kind;
use log::Log;
pub use own_sheet::OwnSheets;
pub use preview::{RowPreview, TablePreview, preview, table_names};
pub(crate) use timetable::read_timetable;

use crate::{FORMATS, Fault, Faults, Generation, InputFile, Reading, Settings};

pub(crate) fn read(files: &[&InputFile], settings: &Settings, generation: Generation) -> Result<Reading, Faults> {
    let mut log = Log::new(generation);
    let tables = recognise::tables(files, settings, &mut log);
    if !tables.iter().any(|table| table.kind == Kind::Sections) {
        log.verdict()?;
        let skipped =
            log.skipped().iter().map(|skipped| format!("{} was skipped, as {}", skipped.file, skipped.reason));
        let read = tables.iter().map(|table| format!("{} is a `{}` table", table.grid.label, table.kind.name()));
        let found = skipped.chain(read).collect::<Vec<_>>().join("; ");
        let problem = format!(
            "this is not a timetabling problem ({})",
            if found.is_empty() { "there are no files" } else { &found }
        );
        return Err(Fault::new(files.first().map_or("the input", |file| &file.name), problem, FORMATS).into());
    }
    let (term, additions, basis, sheets) = build::term(&tables, settings, &mut log);
    log.reject_misread_columns(&tables);
    log.verdict()?;
    let (notes, understanding) = log.finish(&tables);
    let holds_sheet = |file: &&InputFile| {
        sheets.iter().any(|sheet| sheet.table.grid.file == file.name && sheet.table.grid.sheet.is_some())
    };
    let workbooks = files.iter().copied().filter(holds_sheet).cloned().collect();
    Ok(Reading {
        term,
        additions,
        notes,
        understanding,
        own_sheets: OwnSheets { sheets, workbooks },
        basis: Some(basis),
    })
}
