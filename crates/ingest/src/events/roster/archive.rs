//! The files of an export, loose or zipped.

use std::io::{Cursor, Read};

use super::table::{Kind, LATEST_HEADER, Table};
use crate::grid::{self, Grid};
use crate::settings::FileSettings;
use crate::{Fault, Faults, InputFile, MOST_BYTES};

/// A file of one of these names is read whatever it holds, so that a damaged one is a fault.
const NAMED: [&str; 4] = ["manifest.csv", "enrollments.csv", "classes.csv", "sections.csv"];
/// Any other is known by its header, which this much holds. If it is not needed, as the users are not, the rest of it
/// is not unpacked.
const HEAD_BYTES: u64 = 16 << 10;

pub(super) fn grids(files: &[InputFile]) -> Result<Vec<Grid>, Faults> {
    let (mut grids, mut left) = (Vec::new(), MOST_BYTES as u64);
    for file in files {
        let unpacked = unpack(file, &mut left)?;
        for file in if unpacked.is_empty() { std::slice::from_ref(file) } else { &unpacked } {
            grids.extend(grid::read(file, &FileSettings::default())?);
        }
    }
    Ok(grids)
}

/// Gives nothing for a file that is no archive of such tables. `left` is how much all the archives may still unpack to.
fn unpack(file: &InputFile, left: &mut u64) -> Result<Vec<InputFile>, Faults> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(&file.bytes)) else { return Ok(Vec::new()) };
    let broken = |error: &dyn std::fmt::Display| {
        let mend = "export it again, or give its files";
        Fault::new(&file.name, format!("this archive cannot be unpacked ({error})"), mend)
    };
    let mut files: Vec<InputFile> = Vec::new();
    for place in 0..archive.len() {
        let mut part = archive.by_index(place).map_err(|error| broken(&error))?;
        let path = String::from_utf8_lossy(part.name_raw()).into_owned();
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
        // macOS puts a hidden twin beside each file.
        if name.starts_with('.') || !name.to_lowercase().ends_with(".csv") {
            continue;
        }
        let mut bytes = Vec::new();
        part.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes).map_err(|error| broken(&error))?;
        if !NAMED.contains(&&*name.to_lowercase()) && !is_needed(name, &bytes) {
            continue;
        }
        part.take(*left + 1).read_to_end(&mut bytes).map_err(|error| broken(&error))?;
        let too_large = || crate::limits::too_large(&file.name, &format!("{} MB once unpacked", MOST_BYTES >> 20));
        *left = left.checked_sub(bytes.len() as u64).ok_or_else(too_large)?;
        let is_taken = files.iter().any(|file| file.name == name);
        files.push(InputFile::new(if is_taken { &path } else { name }, bytes));
    }
    Ok(files)
}

/// Each line is read by itself, so that a fault further down cannot hide the header.
fn is_needed(name: &str, head: &[u8]) -> bool {
    let kind = |line: &str| {
        let grids = grid::read(&InputFile::new(name, line), &FileSettings::default()).ok()?;
        Some(Table::of(grids.first()?)?.kind)
    };
    let head = InputFile::new(name, head);
    let kind = head.text().split(['\n', '\r']).filter(|line| !line.is_empty()).take(LATEST_HEADER).find_map(kind);
    kind.is_some_and(|kind| kind != Kind::Titles || name.to_lowercase().starts_with("classes"))
}
