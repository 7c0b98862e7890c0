//! How large an input may be. `docs/limits.md` gives the same figures.

use jiff::ToSpan;
use jiff::civil::Date;
use timeweave_model::Weeks;

use crate::{Fault, Faults, InputFile};

/// The most bytes in one file.
pub const MOST_BYTES: usize = 256 << 20;
/// The most bytes in a file of settings, or in one line of a table.
pub(crate) const MOST_SHORT_BYTES: usize = 1 << 20;
/// The most bytes that a zipped workbook may unpack to.
pub(crate) const MOST_UNPACKED: u64 = 1 << 30;
/// The most rows in one table: over twenty times the requests of a large campus.
pub(crate) const MOST_ROWS: usize = 4_000_000;
/// The most columns in one table.
pub(crate) const MOST_COLUMNS: usize = 2_000;
/// The most cells in one file, with the empty ones among them, since each takes memory.
pub(crate) const MOST_CELLS: u64 = 30_000_000;
/// The most elements in an XML file.
pub(crate) const MOST_ELEMENTS: usize = 10_000_000;
/// The deepest that they may nest. ITC 2019 needs seven levels.
pub(crate) const MOST_DEPTH: usize = 64;
/// The most classes times slots in a CS340 or ITC 2007 problem.
pub(crate) const MOST_CHOICES: usize = 30_000_000;

/// The Sunday that ends the longest term which starts on a date.
pub(crate) fn latest_end(first: Date) -> Date {
    first.saturating_add((i32::from(Weeks::MAX) * 7 - i32::from(first.weekday().to_monday_one_offset())).days())
}

pub(crate) fn has_long_line(text: &[u8]) -> bool {
    text.split(|byte| matches!(byte, b'\r' | b'\n')).any(|line| line.len() > MOST_SHORT_BYTES)
}

pub(crate) fn too_large(file: &str, limit: &str) -> Faults {
    Fault::new(file, format!("this holds more than {limit}"), "export one term, with only the columns that are needed")
        .into()
}

/// Every way into this crate calls it first, since a caller may have cut a file off just past the limit.
pub(crate) fn refuse_large<'a>(files: impl IntoIterator<Item = &'a InputFile>) -> Result<(), Faults> {
    let large = files.into_iter().find(|file| file.bytes.len() > MOST_BYTES);
    large.map_or(Ok(()), |file| Err(too_large(&file.name, &format!("{} MB", MOST_BYTES >> 20))))
}
