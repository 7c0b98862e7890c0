//! Cells that are merged down several rows. Each speaks for all its rows, but is stored in the first alone.

use std::io::{BufRead, BufReader, Cursor};

use calamine::{Data, Dimensions, Range};
use quick_xml::Reader;
use quick_xml::events::Event;
use rustc_hash::FxHashMap;

use super::extent::attribute;

/// The merged blocks of each sheet, by its name.
pub(super) type Blocks = FxHashMap<String, Vec<Dimensions>>;

pub(super) fn fill_down(cells: &mut Range<Data>, blocks: &[Dimensions]) {
    let (bottom, _) = cells.end().unwrap_or_default();
    for block in blocks {
        let Some(value) = cells.get_value(block.start).cloned() else { continue };
        for row in block.start.0 + 1..=block.end.0.min(bottom) {
            cells.set_value((row, block.start.1), value.clone());
        }
    }
}

/// Those of an `.ods` file, which calamine does not give.
pub(super) fn of_ods(bytes: &[u8]) -> Blocks {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Blocks::default() };
    archive.by_name("content.xml").map(|content| scan(BufReader::new(content))).unwrap_or_default()
}

fn scan(content: impl BufRead) -> Blocks {
    let (mut reader, mut buffer, mut blocks) = (Reader::from_reader(content), Vec::new(), Blocks::default());
    let (mut sheet, mut row, mut next_row, mut column) = (String::new(), 0u32, 0u32, 0u32);
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => tag,
            Ok(Event::Eof) | Err(_) => return blocks,
            Ok(_) => continue,
        };
        let times = |name: &str| attribute(&tag, name).and_then(|text| text.parse::<u32>().ok()).unwrap_or(1);
        match tag.local_name().into_inner() {
            "table" => (sheet, next_row) = (attribute(&tag, "table:name").unwrap_or_default(), 0),
            "table-row" => {
                (row, column) = (next_row, 0);
                next_row = row.saturating_add(times("table:number-rows-repeated"));
            }
            "table-cell" | "covered-table-cell" => {
                let [down, across] =
                    ["rows", "columns"].map(|way| times(&format!("table:number-{way}-spanned")).max(1) - 1);
                if (down, across) != (0, 0) {
                    let end = (row.saturating_add(down), column.saturating_add(across));
                    blocks.entry(sheet.clone()).or_default().push(Dimensions { start: (row, column), end });
                }
                column = column.saturating_add(times("table:number-columns-repeated"));
            }
            _ => {}
        }
    }
}
