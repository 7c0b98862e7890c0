//! Files as grids of text, whatever their format.

mod area;
pub(crate) mod cell;
pub(crate) mod delimited;
mod extent;
mod merged;
pub(crate) mod speech;
pub(crate) mod workbook;
pub(crate) mod xlsx;

use std::collections::BTreeMap;

pub(crate) use area::Area;
use csv::StringRecord;

use crate::file::stem;
use crate::settings::FileSettings;
use crate::{Faults, InputFile};

/// A CSV file, or one sheet of a workbook.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    /// The file's name.
    pub file: String,
    /// The sheet's name, in a workbook.
    pub sheet: Option<String>,
    /// What messages call it.
    pub label: String,
    /// The rows that hold anything.
    pub lines: Vec<Line>,
    /// How it was written, if as text.
    pub dialect: Option<delimited::Dialect>,
    /// Whether it is a sheet that a spreadsheet does not show.
    pub is_hidden: bool,
    /// The formulas that have no stored value. Their cells are empty in `lines`.
    pub unsaved: BTreeMap<xlsx::Position, String>,
    /// The cells that held a ditto mark, each with the row whose text it has in `lines`.
    pub dittos: BTreeMap<xlsx::Position, u32>,
    pub merged: Vec<Area>,
    /// For a table that was made from grids of the week, the sheet and the cell that each row comes from.
    pub sources: BTreeMap<u32, (String, Area)>,
    /// Its language, and what the cells said that `lines` has in plain English.
    pub speech: speech::Speech,
}

/// One row of a grid.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// The number that a spreadsheet shows.
    pub number: u32,
    pub cells: StringRecord,
}

impl Grid {
    /// The name of its sheet, or of its file without the ending.
    pub fn name(&self) -> &str {
        self.sheet.as_deref().unwrap_or_else(|| stem(&self.file))
    }

    /// Whether it was made from grids of the week.
    pub fn is_drawn(&self) -> bool {
        !self.sources.is_empty()
    }

    /// The name of its settings under `[files]`.
    pub fn key(&self) -> String {
        self.sheet.as_ref().map_or_else(|| self.file.clone(), |sheet| format!("{}/{sheet}", self.file))
    }

    /// What a cell says, without padding or the apostrophe that keeps it from being a formula.
    pub fn text<'a>(&self, line: &'a Line, column: usize) -> &'a str {
        let text = line.cells.get(column).unwrap_or("").trim();
        if self.dialect.is_some() { crate::spelling::unguard(text) } else { text }
    }
}

/// The grids in a file. There are none in a file that is neither a workbook nor text.
pub(crate) fn read(file: &InputFile, settings: &FileSettings) -> Result<Vec<Grid>, Faults> {
    crate::limits::refuse_large([file])?;
    if workbook::recognises(file) {
        return workbook::read(file);
    }
    Ok(delimited::read(file, settings)?.into_iter().collect())
}
