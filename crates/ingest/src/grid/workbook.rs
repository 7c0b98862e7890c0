//! Workbooks: `.xlsx`, `.xlsb`, `.xls` and `.ods`.

use std::io::Cursor;

use calamine::{Data, Range, Reader, Sheets};
use csv::StringRecord;

use super::{Area, Grid, Line, cell, extent, merged, xlsx};
use crate::limits::{MOST_COLUMNS, MOST_UNPACKED, too_large};
use crate::spelling::is_among;
use crate::{Fault, Faults, InputFile};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(crate) fn recognises(file: &InputFile) -> bool {
    file.bytes.starts_with(ZIP) || file.bytes.starts_with(COMPOUND_FILE)
}

pub(crate) struct Sheet {
    pub name: String,
    pub cells: Range<Data>,
    pub merged: Vec<Area>,
    pub is_hidden: bool,
}

/// An archive or document that does not claim to be a workbook has none.
pub(crate) fn sheets(file: &InputFile) -> Result<Vec<Sheet>, Faults> {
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
            let listed: Vec<calamine::Sheet> = workbook.sheets_metadata().iter().filter(is_table).cloned().collect();
            let of_ods =
                if let Sheets::Ods(_) = workbook { merged::of_ods(&file.bytes) } else { merged::Blocks::default() };
            let sheet = |calamine::Sheet { name, visible, .. }| {
                let (cells, merged) = cells(&mut workbook, &name, &of_ods).map_err(|error| unreadable(&error))?;
                Ok(Sheet { name, cells, merged, is_hidden: visible != calamine::SheetVisible::Visible })
            };
            listed.into_iter().map(sheet).collect()
        }
        // The reader tries each format in turn, and does not pass on why any of them failed.
        Err(_) if claims => Err(unreadable(&"it is damaged, or has a password")),
        Err(_) => Ok(Vec::new()),
    };
    // The parsers of these formats are not ours, and a damaged file must not end a server.
    std::panic::catch_unwind(read).unwrap_or_else(|_| Err(unreadable(&"it is damaged")))
}

fn cells(
    workbook: &mut Sheets<Cursor<&[u8]>>,
    name: &str,
    of_ods: &merged::Blocks,
) -> Result<(Range<Data>, Vec<Area>), calamine::Error> {
    let mut cells = workbook.worksheet_range(name)?;
    let blocks = match workbook {
        Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(name).unwrap_or_default(),
        Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(name).unwrap_or_default(),
        Sheets::Xlsb(workbook) => workbook.merge_cells_by_sheet_name(name).unwrap_or_default(),
        Sheets::Ods(_) => of_ods.get(name).cloned().unwrap_or_default(),
    };
    merged::fill_down(&mut cells, &blocks);
    let area = |block: &calamine::Dimensions| {
        let [first, last] = [block.start, block.end].map(|(row, column)| Area::of((row.saturating_add(1), column)));
        first.around(last)
    };
    Ok((cells, blocks.iter().map(area).collect()))
}

pub(super) fn read(file: &InputFile) -> Result<Vec<Grid>, Faults> {
    let mut sheets = sheets(file)?;
    sheets.retain(|sheet| !sheet.cells.is_empty());
    let mut unsaved = xlsx::Package::open(&file.bytes).map(|mut it| it.unsaved_formulas()).unwrap_or_default();
    let several = sheets.len() > 1;
    let grid = |Sheet { name, cells, merged, is_hidden }| {
        let (top, left) = cells.start().unwrap_or_default();
        if left as usize + cells.width() > MOST_COLUMNS {
            return Err(too_large(&file.name, &format!("{MOST_COLUMNS} columns")));
        }
        let line = |(number, row): (u32, &[Data])| {
            let cells: StringRecord = (0..left).map(|_| String::new()).chain(row.iter().map(cell::text)).collect();
            (!cells.as_slice().trim().is_empty()).then_some(Line { number, cells })
        };
        let lines = (top + 1..).zip(cells.rows()).filter_map(line).collect();
        let label = if several { format!("{}, sheet {name}", file.name) } else { file.name.clone() };
        let unsaved = unsaved.remove(&name).unwrap_or_default();
        Ok(Grid {
            file: file.name.clone(),
            sheet: Some(name),
            label,
            lines,
            is_hidden,
            unsaved,
            merged,
            ..Grid::default()
        })
    };
    sheets.into_iter().map(grid).collect()
}
