//! A term as tables: files become grids, grids become recognised tables, and their rows become the term.

mod advice;
mod alike;
pub(crate) mod build;
mod carried;
mod columns;
mod damage;
mod dittos;
mod enrolments;
mod entries;
mod field;
mod guess;
mod habits;
mod hints;
mod load_columns;
mod load_rows;
mod loads;
mod log;
mod lookalikes;
mod near_names;
mod one_day;
mod own_sheet;
mod own_teachers;
mod passed_over;
mod pieces;
mod preview;
mod recognise;
pub mod roll;
mod room_index;
mod several_rooms;
mod shape;
mod sheets;
mod speech;
mod strays;
mod table;
mod term_names;
mod term_sheet;
mod timetable;
mod timing;
mod unread;
mod verdicts;
mod vocabulary;
mod week_grid;
mod week_numbers;

#[cfg(test)]
pub(crate) use columns::by_name as meaning_of_header;
pub(crate) use field::Kind;
use log::Log;
pub(crate) use own_sheet::Revised;
use own_sheet::Source;
pub use own_sheet::{OwnSheets, WrittenBack};
pub use preview::{RowPreview, TablePreview, preview, preview_with_titles, table_names};
use recognise::Found;
pub use sheets::{Change, PlainTerm, Remarks, Reshape, Revision, Shape, Sheets, ShownSheets};
use table::Table;
pub(crate) use timetable::read_timetable;
pub use verdicts::read_verdicts;
pub(crate) use week_grid::is_pattern as is_cell_pattern;

use crate::{FORMATS, Fault, Faults, Generation, InputFile, Reading, Settings};

/// `is_forgiving` leaves out an export's rows whose time cannot be read, as `reading.strict = false` does.
pub(crate) fn read(
    files: &[&InputFile],
    settings: &Settings,
    generation: Generation,
    is_forgiving: bool,
) -> Result<Reading, Faults> {
    if generation == Generation::First {
        return read_once(files, settings, generation, is_forgiving);
    }
    let (settings, notes) = carried::forward(files, settings);
    let read = |settings: &Settings| read_once(files, settings, generation, is_forgiving);
    let mut reading = read(&settings).map_err(|Faults(mut faults)| {
        advice::offer(&mut faults, files, &settings, |settings| read(settings).ok());
        Faults(faults)
    })?;
    reading.notes.splice(..0, notes);
    Ok(reading)
}

fn read_once(
    files: &[&InputFile],
    settings: &Settings,
    generation: Generation,
    is_forgiving: bool,
) -> Result<Reading, Faults> {
    let mut log = Log::new(generation);
    log.is_released = is_forgiving;
    log.says_each = settings.says_each_fault();
    log.is_forgiving = is_forgiving || settings.reading.strict == Some(false);
    let Found { mut tables, mut strays, term_sheets, drawing, .. } = recognise::tables(files, settings, &mut log);
    loads::promote(&mut tables, &mut strays, &mut log);
    let mut settings = settings.clone();
    term_sheets.iter().for_each(|grid| term_sheet::read(grid, &mut settings.term, &mut log));
    if !tables.iter().any(|table| table.kind == Kind::Sections) {
        log.verdict()?;
        return Err(no_sections(files, tables, strays, &log).into());
    }
    if generation >= Generation::Second {
        strays::weigh(&strays, &tables, &mut log);
        lookalikes::record(&tables, &strays, &mut log);
    }
    let (term, mut additions, basis, sheets) = build::term(&tables, &settings, &mut log);
    log.reject_misread_columns(&tables);
    log.verdict().map_err(|faults| strays::with_readings(faults, &tables, &log))?;
    if generation >= Generation::Second {
        near_names::record(&term, &tables, drawing.sheets(), &mut log);
    }
    *additions.omissions_mut() = std::mem::take(&mut log.omissions);
    let (notes, understanding) = log.finish(&tables);
    let source = Source { files: files.iter().copied().cloned().collect(), settings, generation }.into();
    Ok(Reading {
        term,
        additions,
        notes,
        understanding,
        own_sheets: OwnSheets { sheets, source, drawing: drawing.into() },
        basis: Some(basis),
    })
}

/// Why none of the files is a table of sections.
fn no_sections(files: &[&InputFile], tables: Vec<Table>, mut strays: Vec<Table>, log: &Log) -> Fault {
    let skipped = log.skipped().iter().map(|skipped| format!("{} was skipped, as {}", skipped.file, skipped.reason));
    let read = tables.iter().map(|table| format!("{} is a `{}` table", table.grid.label, table.kind.name()));
    let found = skipped.chain(read).collect::<Vec<_>>().join("; ");
    let has_tables = !tables.is_empty() || log.skipped().iter().any(|skipped| skipped.reason == "it is empty");
    let taken: Vec<(String, Kind)> = tables.iter().map(|table| (table.grid.label.clone(), table.kind)).collect();
    strays.extend(
        tables.into_iter().filter(|table| !table.is_stated).map(recognise::as_sections).filter(strays::speaks_of_time),
    );
    strays::explain_no_sections(&strays, &taken).unwrap_or_else(|| {
        let problem =
            format!("there is no table of sections ({})", if found.is_empty() { "there are no files" } else { &found });
        let mend = if has_tables { "give the list of classes, in a file or sheet named `sections`" } else { FORMATS };
        Fault::new(files.first().map_or("the input", |file| &file.name), problem, mend)
    })
}
