//! Workbooks: `.xlsx`, `.xlsb`, `.xls` and `.ods`.

use std::io::Cursor;

use calamine::{Data, Range, Reader};
use csv::StringRecord;
use timeweave_model::Clock;

use super::{Grid, Line, extent};
use crate::limits::{MOST_COLUMNS, MOST_UNPACKED, too_large};
use crate::spelling::clock::DAY;
use crate::spelling::{is_among, words};
use crate::{Fault, Faults, InputFile};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) fn recognises(file: &InputFile) -> bool {
    file.bytes.starts_with(ZIP) || file.bytes.starts_with(COMPOUND_FILE)
}

/// Each sheet's name and cells. An archive or document that does not claim to be a workbook has none.
pub(crate) fn sheets(file: &InputFile) -> Result<Vec<(String, Range<Data>)>, Faults> {
    let unreadable = |error: &dyn std::fmt::Display| {
        let mend = "open it in a spreadsheet and save it again as .xlsx or CSV, with no password";
        Faults::from(Fault::new(&file.name, format!("this workbook cannot be read ({error})"), mend))
    };
    if file.bytes.starts_with(ZIP) {
        extent::refuse_large(file, MOST_UNPACKED)?;
    }
    let claims = file
        .name
        .rsplit_once('.')
        .is_some_and(|(_, ending)| is_among(&ending.to_lowercase(), "xlsx xlsm xlsb xls ods"));
    let read = || match calamine::open_workbook_auto_from_rs(Cursor::new(&file.bytes[..])) {
        Ok(mut workbook) => {
            let is_table = |sheet: &&calamine::Sheet| sheet.typ == calamine::SheetType::WorkSheet;
            let names: Vec<String> =
                workbook.sheets_metadata().iter().filter(is_table).map(|sheet| sheet.name.clone()).collect();
            let sheet =
                |name: String| Ok((name.clone(), workbook.worksheet_range(&name).map_err(|error| unreadable(&error))?));
            names.into_iter().map(sheet).collect()
        }
        Err(error) if claims => Err(unreadable(&error)),
        Err(_) => Ok(Vec::new()),
    };
    // The parsers of these formats are not ours, and a damaged file must not end a server.
    std::panic::catch_unwind(read).unwrap_or_else(|_| Err(unreadable(&"it is damaged")))
}

pub(super) fn read(file: &InputFile) -> Result<Vec<Grid>, Faults> {
    let mut sheets = sheets(file)?;
    sheets.retain(|(_, cells)| !cells.is_empty());
    let several = sheets.len() > 1;
    let grid = |(name, cells): (String, Range<Data>)| {
        let (top, left) = cells.start().unwrap_or_default();
        if left as usize + cells.width() > MOST_COLUMNS {
            return Err(too_large(&file.name, &format!("{MOST_COLUMNS} columns")));
        }
        let line = |(number, row): (u32, &[Data])| {
            let cells: StringRecord = (0..left).map(|_| String::new()).chain(row.iter().map(text)).collect();
            (!cells.as_slice().trim().is_empty()).then_some(Line { number, cells })
        };
        let lines = (top + 1..).zip(cells.rows()).filter_map(line).collect();
        let label = if several { format!("{}, sheet {name}", file.name) } else { file.name.clone() };
        Ok(Grid { file: file.name.clone(), sheet: Some(name), label, lines, dialect: None })
    };
    sheets.into_iter().map(grid).collect()
}

/// A cell in plain spelling.
pub(crate) fn text(cell: &Data) -> String {
    match cell {
        Data::DateTime(moment) => {
            let minutes = (moment.as_f64().fract() * f64::from(DAY)).round() as u16;
            if moment.as_f64() == 1.0 {
                return Clock(DAY).to_string();
            } else if !(2.0..3e6).contains(&moment.as_f64()) {
                return Clock(minutes).to_string();
            }
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            let time = if minutes == 0 { String::new() } else { format!(" {}", Clock(minutes)) };
            format!("{year:04}-{month:02}-{day:02}{time}")
        }
        Data::DurationIso(span) => match &words(span)[..] {
            [_, hours, h, minutes, ..] if h == "h" => format!("{hours:0>2}:{minutes:0>2}"),
            _ => span.clone(),
        },
        other => other.to_string(),
    }
}
