//! A file again, with some cells changed.

use calamine::{Data, Range};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use timeweave_model::looks_like_formula;

use super::{Edits, MARK, is_cleared, xlsx};
use crate::file::{UPDATED, stem};
use crate::grid::delimited::Dialect;
use crate::grid::{self, Grid, Line, workbook};
use crate::spelling::clock;
use crate::tables::table::Table;
use crate::tables::week_grid::Redrawn;
use crate::{Fault, Faults, InputFile};

fn failure(file: &str, error: &dyn std::fmt::Display) -> Faults {
    Fault::new(file, format!("this cannot be written again ({error})"), "save it as CSV, and give that").into()
}

/// The same file under the name `NAME-updated`.
pub(super) fn updated(file: InputFile) -> InputFile {
    let (stem, ending) = file.name.split_at(stem(&file.name).len());
    InputFile::new(format!("{stem}{UPDATED}{ending}"), file.bytes)
}

/// A text file with its own separator, line ends and encoding.
pub(super) fn text(grid: &Grid, dialect: Dialect, edits: &Edits) -> Result<InputFile, Faults> {
    let terminator = dialect.line_end.map_or(csv::Terminator::CRLF, csv::Terminator::Any);
    let mut writer = csv::WriterBuilder::new()
        .flexible(true)
        .delimiter(dialect.separator)
        .terminator(terminator)
        .from_writer(Vec::new());
    let width = edits.keys().map(|(_, column)| column + 1).max().unwrap_or(0);
    let mut written = 0;
    let mut new: Vec<u32> = edits.keys().map(|(number, _)| *number).collect();
    new.dedup();
    new.retain(|number| grid.lines.binary_search_by_key(number, |line| line.number).is_err());
    // A row with fewer cells than the others would be taken for one that was cut short.
    let empty = csv::StringRecord::from(vec![""; grid.lines.iter().map(|line| line.cells.len()).max().unwrap_or(0)]);
    let new: Vec<Line> = new.into_iter().map(|number| Line { number, cells: empty.clone() }).collect();
    let mut lines: Vec<&Line> = grid.lines.iter().chain(&new).collect();
    lines.sort_by_key(|line| line.number);
    for line in lines {
        for _ in written + 1..line.number {
            writer.write_record(vec![""; width.max(2)]).map_err(|error| failure(&grid.file, &error))?;
        }
        written = line.number;
        if is_cleared(line, edits) {
            continue;
        }
        let cell = |column: usize| match (edits.get(&(line.number, column)), line.cells.get(column).unwrap_or("")) {
            (Some(new), _) if looks_like_formula(new.trim_start_matches('\n')) => format!("'{new}"),
            (Some(new), _) => new.clone(),
            (None, old) if would_run(old) => format!("'{old}"),
            (None, old) => old.to_owned(),
        };
        writer.write_record((0..line.cells.len().max(width)).map(cell)).map_err(|error| failure(&grid.file, &error))?;
    }
    let bytes = writer.into_inner().map_err(|error| failure(&grid.file, &error))?;
    Ok(InputFile::new(&grid.file, encoded(&String::from_utf8_lossy(&bytes), dialect)))
}

/// Whether a spreadsheet would take the user's cell for a formula. A negative number or a dash is none.
fn would_run(text: &str) -> bool {
    let text = text.trim();
    !text.starts_with('\'')
        && looks_like_formula(text)
        && text.parse::<f64>().is_err()
        && text.contains(char::is_alphanumeric)
}

fn encoded(text: &str, dialect: Dialect) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    match dialect.encoding {
        wide if wide == UTF_16LE => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        wide if wide == UTF_16BE => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        narrow => match narrow.encode(text) {
            (bytes, _, false) if !(dialect.marked && narrow == UTF_8) => bytes.into_owned(),
            _ => marked.into_bytes(),
        },
    }
}

/// A workbook with some cells changed. One that is not `.xlsx` becomes that, with the values of all its sheets.
pub(super) fn workbook(
    file: &InputFile,
    edited: &[(&Table, Edits)],
    redrawn: &[Redrawn],
    is_marking: bool,
) -> Result<InputFile, Faults> {
    let redrawn: Vec<&Redrawn> = redrawn.iter().filter(|sheet| sheet.grid.file == file.name).collect();
    let edited: Vec<&(&Table, Edits)> = edited.iter().filter(|(table, _)| table.grid.file == file.name).collect();
    let name = |ending: &str| format!("{}.{ending}", stem(&file.name));
    if xlsx::can_patch(&file.bytes) {
        let bytes =
            xlsx::patched(&file.bytes, &edited, &redrawn, is_marking).map_err(|error| failure(&file.name, &error))?;
        // Its macros are kept too, and Excel opens them only under that name.
        let has_macros = file.name.to_lowercase().ends_with(".xlsm");
        return Ok(InputFile::new(name(if has_macros { "xlsm" } else { "xlsx" }), bytes));
    }
    let look = if is_marking { Format::new().set_background_color(MARK) } else { Format::new() };
    let (mut book, mut has_active) = (Workbook::new(), false);
    for workbook::Sheet { name, cells, is_hidden, .. } in workbook::sheets(file)? {
        let sheet = book.add_worksheet();
        // A name that only other formats allow gives way to `Sheet1`.
        let _ = sheet.set_name(&name);
        // The active sheet always shows.
        sheet.set_active(!is_hidden && !has_active).set_hidden(is_hidden);
        has_active |= !is_hidden;
        if let Some(own) = redrawn.iter().find(|it| it.grid.sheet.as_ref() == Some(&name)) {
            copy_grid(sheet, cells, own, &look).map_err(|error| failure(&file.name, &error))?;
            continue;
        }
        let edits = edited.iter().find(|(table, _)| table.grid.sheet.as_ref() == Some(&name)).map(|(_, edits)| edits);
        copy(sheet, &cells, edits.unwrap_or(&Edits::new()), &look).map_err(|error| failure(&file.name, &error))?;
    }
    Ok(InputFile::new(name("xlsx"), book.save_to_buffer().map_err(|error| failure(&file.name, &error))?))
}

/// A grid of the week keeps its merged cells, which say how long its classes are.
fn copy_grid(sheet: &mut Worksheet, mut cells: Range<Data>, redrawn: &Redrawn, look: &Format) -> Result<(), XlsxError> {
    let (bottom, _) = cells.end().unwrap_or_default();
    // The text of a merged cell was read into each of its rows.
    for area in redrawn.grid.merged.iter() {
        (area.top..area.bottom.min(bottom + 1)).for_each(|row| cells.set_value((row, area.left), Data::Empty));
    }
    for area in &redrawn.merged {
        sheet.merge_range(area.top - 1, area.left as u16, area.bottom - 1, area.right as u16, "", &Format::new())?;
    }
    copy(sheet, &cells, &redrawn.edits(), look)
}

fn copy(sheet: &mut Worksheet, cells: &Range<Data>, edits: &Edits, look: &Format) -> Result<(), XlsxError> {
    let (top, left) = cells.start().unwrap_or_default();
    for (row, column, cell) in cells.used_cells() {
        let (row, column) = (top + row as u32, left as usize + column);
        if !edits.contains_key(&(row + 1, column)) {
            write(sheet, (row, column), &grid::cell::text(cell), cell, &Format::new())?;
        }
    }
    for (&(number, column), text) in edits {
        let old = cells.get_value((number - 1, column as u32)).unwrap_or(&Data::Empty);
        write(sheet, (number - 1, column), text, old, look)?;
    }
    sheet.autofit();
    Ok(())
}

/// Writes `text` as a cell of the same type as `like`, where it can be one.
fn write(
    sheet: &mut Worksheet,
    (row, column): (u32, usize),
    text: &str,
    like: &Data,
    look: &Format,
) -> Result<(), XlsxError> {
    let column = u16::try_from(column).unwrap_or(u16::MAX);
    let format = |pattern: &str| look.clone().set_num_format(pattern);
    let time =
        clock::parse(text).filter(|_| text.len() == 5).map(|time| f64::from(time.minutes) / f64::from(clock::DAY));
    let date = rust_xlsxwriter::ExcelDateTime::parse_from_str(text).ok();
    let number = text.parse::<f64>().ok().filter(|number| number.to_string() == text);
    match (like, time, date, number) {
        (Data::DateTime(_) | Data::DurationIso(_), Some(time), ..) => {
            sheet.write_number_with_format(row, column, time, &format("hh:mm"))
        }
        (Data::DateTime(_) | Data::DateTimeIso(_), _, Some(date), _) => sheet.write_datetime_with_format(
            row,
            column,
            date,
            &format(if text.len() > 10 { "yyyy-mm-dd hh:mm" } else { "yyyy-mm-dd" }),
        ),
        (Data::Int(_) | Data::Float(_), .., Some(number)) => sheet.write_number_with_format(row, column, number, look),
        (Data::Bool(_), ..) if text == "true" || text == "false" => sheet.write_boolean(row, column, text == "true"),
        _ => sheet.write_string_with_format(row, column, text, look),
    }?;
    Ok(())
}
