//! CSV and its relatives, with any separator, encoding and line ends.

use csv::{ReaderBuilder, StringRecord};
use encoding_rs::Encoding;

use super::{Grid, Line};
use crate::limits::{MOST_CELLS, MOST_COLUMNS, MOST_ROWS, has_long_line, too_large};
use crate::settings::FileSettings;
use crate::{Fault, Faults, InputFile};

/// How a text file was written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    pub separator: u8,
    pub encoding: &'static Encoding,
    /// Whether it starts with a byte-order mark.
    pub marked: bool,
    /// The one byte that ends a line, or none for CR and LF together.
    pub line_end: Option<u8>,
    /// Whether its last line has an end too.
    pub ends_last_line: bool,
}

pub(super) fn read(file: &InputFile, settings: &FileSettings) -> Result<Option<Grid>, Faults> {
    let named = settings.encoding.as_ref().and_then(|label| Encoding::for_label(label.as_bytes()));
    let encoding = named.unwrap_or_else(|| file.encoding());
    let text = encoding.decode(&file.bytes).0;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    let claims = [".csv", ".tsv"].iter().any(|ending| file.name.to_lowercase().ends_with(ending));
    if has_long_line(text.as_bytes()) {
        return if claims { Err(too_large(&file.name, "1 MB in one line")) } else { Ok(None) };
    }
    if let Some(place) = text.find('\0') {
        let mend = "save it again as CSV, with no NUL characters";
        let line = text[..place].matches('\n').count() as u32 + 1;
        return if claims {
            Err(Fault::new(&file.name, "this is not text", mend).at_line(line).into())
        } else {
            Ok(None)
        };
    }
    // Excel takes a first line such as `sep=;` as an instruction, and does not show it.
    let declared = text.strip_prefix("sep=").and_then(|rest| match rest.as_bytes() {
        [separator, b'\r', b'\n', ..] => Some((*separator, &rest[3..])),
        [separator, b'\r' | b'\n', ..] => Some((*separator, &rest[2..])),
        _ => None,
    });
    let text = declared.map_or(text, |(_, rest)| rest);
    let chosen = settings.separator.map(|separator| separator as u8).or(declared.map(|(separator, _)| separator));
    let separator = chosen.unwrap_or_else(|| likeliest_separator(text));
    let lines = lines(&file.name, text, separator)?;
    let line_end =
        text.find(['\r', '\n']).filter(|&end| !text[end..].starts_with("\r\n")).map(|end| text.as_bytes()[end]);
    let (marked, ends_last_line) = (Encoding::for_bom(&file.bytes).is_some(), text.ends_with(['\r', '\n']));
    let dialect = Some(Dialect { separator, encoding, marked, line_end, ends_last_line });
    Ok(Some(Grid { file: file.name.clone(), label: file.name.clone(), lines, dialect, ..Grid::default() }))
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

/// The separator that cuts the most of the first rows to one width, and then the one that cuts them finest.
fn likeliest_separator(text: &str) -> u8 {
    let evenness = |&separator: &u8| {
        let mut reader = reader(text, separator);
        let widths: Vec<usize> = reader.records().take(60).flatten().map(|record| record.len()).collect();
        let rows = |width: usize| widths.iter().filter(|&&other| other == width).count();
        widths.iter().filter(|&&width| width > 1).map(|&width| (rows(width), width)).max()
    };
    [b'|', b';', b'\t', b','].into_iter().max_by_key(evenness).unwrap_or(b',')
}

fn lines(file: &str, text: &str, separator: u8) -> Result<Vec<Line>, Faults> {
    let mut reader = reader(text, separator);
    let (mut lines, mut number, mut record) = (Vec::new(), 0u32, StringRecord::new());
    let mut kept = 0;
    loop {
        let start = reader.position().byte() as usize;
        match reader.read_record(&mut record) {
            Ok(true) => {}
            Ok(false) => return Ok(lines),
            Err(error) => {
                return Err(Fault::new(file, error.to_string(), "save it again as CSV").at_row(number + 1).into());
            }
        }
        number += 1 + empty_lines(text.as_bytes(), start);
        if lines.len() >= MOST_ROWS || record.len() > MOST_COLUMNS {
            return Err(too_large(file, &format!("{MOST_ROWS} rows or {MOST_COLUMNS} columns")));
        }
        let raw = &text.as_bytes()[start..reader.position().byte() as usize];
        if record.as_slice().contains(['\n', '\r']) && raw.iter().filter(|&&byte| byte == b'"').count() % 2 == 1 {
            let mend = "close it, or write a quotation mark inside a cell twice";
            return Err(Fault::new(file, "a quotation mark opens a cell and is never closed", mend)
                .at_row(number)
                .into());
        }
        if !record.as_slice().trim().is_empty() {
            kept += record.len() as u64;
            if kept > MOST_CELLS {
                return Err(too_large(file, &format!("{MOST_CELLS} cells")));
            }
            // A clone would copy the reader's spare room too.
            let mut cells = StringRecord::with_capacity(record.as_slice().len(), record.len());
            cells.extend(&record);
            lines.push(Line { number, cells });
        }
    }
}

/// The empty lines from `start` on, which the CSV reader passes over and a spreadsheet counts.
fn empty_lines(text: &[u8], start: usize) -> u32 {
    let ends = (start..text.len()).take_while(|&place| matches!(text[place], b'\r' | b'\n'));
    ends.filter(|&place| text[place] == b'\r' || place == 0 || text[place - 1] != b'\r').count() as u32
}
