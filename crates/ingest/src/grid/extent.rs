//! How large a zipped workbook is, found before it is loaded. Loading takes memory for every cell of the rectangle
//! that a sheet's values span, so one stray value far down makes a tiny file a huge one.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::limits::{MOST_CELLS, too_large};
use crate::{Fault, Faults, InputFile};

/// Counts what comes out, since the sizes that an archive declares need not be true.
pub(super) fn refuse_large(file: &InputFile, most_bytes: u64) -> Result<(), Faults> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(&file.bytes[..])) else { return Ok(()) };
    let (mut left, mut span) = (most_bytes + 1, Span::default());
    for place in 0..archive.len() {
        let Ok(part) = archive.by_index(place) else { continue };
        let is_honestly_large = part.size() >= left;
        let mut part = BufReader::new(part.take(if is_honestly_large { 0 } else { left }));
        span.scan(&mut part);
        if span.cells() > MOST_CELLS {
            let Span { rows, columns, .. } = span;
            let problem = format!(
                "the sheets span more than {MOST_CELLS} cells: one has values as far as row {rows} and column {columns}"
            );
            let mend = "delete the rows and columns beyond the table, where a stray value may be";
            return Err(Fault::new(&file.name, problem, mend).into());
        }
        span.end_sheet();
        // What is wrong with a damaged part is for the workbook's reader to say.
        let _ = io::copy(&mut part, &mut io::sink());
        left = part.get_ref().limit();
        if left == 0 {
            return Err(too_large(&file.name, &format!("{} MB when unpacked", most_bytes >> 20)));
        }
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Span {
    /// The cells of the sheets before this one.
    earlier: u64,
    /// How far this one's values reach.
    rows: u64,
    columns: u64,
}

pub(super) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    Some(tag.try_get_attribute(name).ok()??.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

/// The row and the column of `AB12`.
pub(super) fn position(name: &str) -> Option<(u64, u64)> {
    let (letters, digits) = name.split_at(name.find(|letter: char| !letter.is_ascii_alphabetic())?);
    let step = |column: u64, letter: u8| column.saturating_mul(26).saturating_add((letter & 31).into());
    Some((digits.parse().ok()?, letters.bytes().fold(0, step)))
}

impl Span {
    fn cells(self) -> u64 {
        self.earlier.saturating_add(self.rows.saturating_mul(self.columns))
    }

    fn end_sheet(&mut self) {
        *self = Self { earlier: self.cells(), rows: 0, columns: 0 };
    }

    /// Goes through a part of an `.xlsx` file, whose cells name their places, or of an `.ods` file, whose rows and
    /// cells say how often they repeat. It stops at the limit, and at anything that is not XML.
    fn scan(&mut self, part: impl BufRead) {
        let (mut reader, mut buffer) = (Reader::from_reader(part), Vec::new());
        let (mut row, mut column) = (0u64, 0u64);
        while self.cells() <= MOST_CELLS {
            buffer.clear();
            let (tag, has_content) = match reader.read_event_into(&mut buffer) {
                Ok(Event::Start(tag)) => (tag, true),
                Ok(Event::Empty(tag)) => (tag, false),
                Ok(Event::Eof) | Err(_) => return,
                Ok(_) => continue,
            };
            let number = |name: &str| attribute(&tag, name).and_then(|text| text.parse::<u64>().ok());
            let has_value = match tag.local_name().into_inner() {
                "table" => {
                    self.end_sheet();
                    row = 0;
                    false
                }
                "row" => {
                    (row, column) = (number("r").unwrap_or(row.saturating_add(1)), 0);
                    false
                }
                "table-row" => {
                    (row, column) = (row.saturating_add(number("table:number-rows-repeated").unwrap_or(1)), 0);
                    false
                }
                "c" => {
                    let named = attribute(&tag, "r").and_then(|name| position(&name));
                    (row, column) = named.unwrap_or((row, column.saturating_add(1)));
                    has_content
                }
                "table-cell" | "covered-table-cell" => {
                    column = column.saturating_add(number("table:number-columns-repeated").unwrap_or(1));
                    has_content || attribute(&tag, "office:value-type").is_some()
                }
                _ => false,
            };
            if has_value {
                (self.rows, self.columns) = (self.rows.max(row), self.columns.max(column));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_on_what_an_archive_unpacks_to() {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        workbook.add_worksheet().write_string(0, 0, "a".repeat(30_000)).unwrap();
        let file = InputFile::new("a.xlsx", workbook.save_to_buffer().unwrap());
        assert!(file.bytes.len() < 10_000);
        assert!(refuse_large(&file, 35_000).is_err() && refuse_large(&file, 100_000).is_ok());
    }
}
