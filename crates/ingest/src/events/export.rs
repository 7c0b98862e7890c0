//! The tables of a OneRoster or Canvas export, loose or zipped, known by their columns.

use std::io::{Cursor, Read};

use crate::grid::{self, Grid, Line};
use crate::settings::FileSettings;
use crate::spelling::squash;
use crate::{Fault, Faults, InputFile, MOST_BYTES};

/// An archive's other files, such as its users, are not unpacked.
const WANTED: [&str; 4] = ["manifest", "enrollments", "classes", "sections"];
/// A few rows of titles may stand above the header.
const LATEST_HEADER: usize = 10;

pub(super) struct Table<'a> {
    pub grid: &'a Grid,
    header: usize,
    names: Vec<String>,
}

impl<'a> Table<'a> {
    /// The grid as a table, if it has a column of each set of names.
    pub fn with(grid: &'a Grid, needs: &[&[&str]]) -> Option<Self> {
        grid.lines.iter().take(LATEST_HEADER).enumerate().find_map(|(header, line)| {
            let table = Self { grid, header, names: line.cells.iter().map(squash).collect() };
            needs.iter().all(|any| any.iter().any(|name| table.column(name).is_some())).then_some(table)
        })
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        let name = squash(name);
        self.names.iter().position(|known| *known == name)
    }

    /// The rows under the header, but for the header again.
    pub fn rows(&self) -> impl Iterator<Item = &'a Line> {
        let header = &self.grid.lines[self.header].cells;
        self.grid.lines[self.header + 1..].iter().filter(move |line| line.cells != *header)
    }

    pub fn text(&self, line: &'a Line, column: Option<usize>) -> &'a str {
        column.map_or("", |column| self.grid.text(line, column))
    }

    pub fn fault(&self, line: &Line, column: &str, problem: &str, mend: &str) -> Fault {
        let value = self.text(line, self.column(column));
        Fault::new(&self.grid.label, problem, mend).at_row(line.number).at_value(column, value)
    }
}

pub(super) fn grids(files: &[InputFile]) -> Result<Vec<Grid>, Faults> {
    let mut grids = Vec::new();
    for file in files {
        let unpacked = unpack(file)?;
        for file in if unpacked.is_empty() { std::slice::from_ref(file) } else { &unpacked } {
            grids.extend(grid::read(file, &FileSettings::default())?);
        }
    }
    Ok(grids)
}

/// Gives nothing for a file that is no archive of such tables.
fn unpack(file: &InputFile) -> Result<Vec<InputFile>, Faults> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(&file.bytes)) else { return Ok(Vec::new()) };
    let broken = |error: &dyn std::fmt::Display| {
        Fault::new(
            &file.name,
            format!("this archive cannot be unpacked ({error})"),
            "export it again, or give its files",
        )
    };
    let (mut files, mut left) = (Vec::new(), MOST_BYTES as u64 + 1);
    for place in 0..archive.len() {
        let part = archive.by_index(place).map_err(|error| broken(&error))?;
        let path = String::from_utf8_lossy(part.name_raw()).into_owned();
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
        if WANTED.iter().any(|wanted| name.eq_ignore_ascii_case(&format!("{wanted}.csv"))) {
            let mut bytes = Vec::new();
            left -= part.take(left).read_to_end(&mut bytes).map_err(|error| broken(&error))? as u64;
            if left == 0 {
                return Err(broken(&format!("it holds more than {} MB", MOST_BYTES >> 20)).into());
            }
            files.push(InputFile::new(name, bytes));
        }
    }
    Ok(files)
}
