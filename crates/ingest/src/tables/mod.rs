//! A term as tables: files become grids, grids become recognised tables, and their rows become the term.

mod build;
mod columns;
mod entries;
mod field;
mod habits;
mod log;
mod pieces;
mod recognise;
mod room_index;
mod shape;
mod table;
mod timetable;
mod vocabulary;

pub(crate) use field::Kind;
use log::Log;
pub(crate) use timetable::read_timetable;

use crate::{FORMATS, Fault, Faults, InputFile, Reading, Settings};

/// What the name of the user's own sheet ends in when it is written again.
const UPDATED: &str = "-updated";

pub(crate) fn read(files: &[&InputFile], settings: &Settings) -> Result<Reading, Faults> {
    let mut log = Log::default();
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
    let term = build::term(&tables, settings, &mut log);
    log.verdict()?;
    let (notes, understanding) = log.finish(&tables);
    Ok(Reading { understanding, ..Reading::new(term, notes) })
}
