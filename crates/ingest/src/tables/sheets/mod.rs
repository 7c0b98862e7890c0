//! A term's files as sheets of cells that can be changed. What is changed goes back into the file that it came from,
//! under that file's own headers, and the one reader reads it again.

mod fold;
mod pen;
mod plain;
mod reshape;
mod revision;
mod shown;

use std::borrow::Cow;

pub use pen::Change;
pub use plain::PlainTerm;
pub use reshape::{Reshape, Shape};
pub use revision::{Remarks, Revision};
pub use shown::ShownSheets;

use timeweave_model::KEPT_PREFIX;

use super::field::Kind;
use super::log::Log;
use super::recognise::{self, Found};
use super::table::Table;
use super::{carried, loads};
use crate::grid::delimited::Dialect;
use crate::grid::{self, Grid, Line};
use crate::{Edit, FileSettings, Generation, InputFile, Reading, Settings};

/// The files of a term with their tables, and the edits on top of them.
pub struct Sheets<'a> {
    files: Vec<InputFile>,
    settings: &'a Settings,
    generation: Generation,
    /// Of the files alone, if they can be read.
    reading: Option<Cow<'a, Reading>>,
    /// With an empty one of each kind that the user's files lack.
    tables: Vec<Table>,
    edits: Vec<Edit>,
}

impl<'a> Sheets<'a> {
    /// `reading` is that of the files, unless they have faults.
    pub fn new(
        files: Vec<InputFile>,
        settings: &'a Settings,
        generation: Generation,
        reading: Option<Cow<'a, Reading>>,
        edits: Vec<Edit>,
    ) -> Self {
        let is_tabular = reading.as_ref().is_none_or(|reading| reading.basis.is_some());
        let tables = if is_tabular { tables(&files, settings, generation) } else { Vec::new() };
        Self { files, settings, generation, reading, tables, edits }
    }

    /// The edits that count, which are the last of each key, in their order.
    fn in_force(&self) -> Vec<&Edit> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut last: Vec<&Edit> = self.edits.iter().rev().filter(|edit| seen.insert(edit.key())).collect();
        last.reverse();
        last
    }
}

impl Table {
    /// Whether it holds rows that a gateway keeps beside the user's files.
    fn is_kept(&self) -> bool {
        self.grid.file.starts_with(KEPT_PREFIX)
    }

    /// Whether it stands for a file that there is none of yet.
    fn is_absent(&self) -> bool {
        self.headers.is_empty()
    }

    /// Whether its cells are the user's to change.
    fn is_editable(&self) -> bool {
        !self.is_kept() && !self.grid.is_drawn()
    }

    /// Whether plain names and spellings may be written in it.
    fn is_written_plainly(&self) -> bool {
        self.plain && !self.is_own && !self.grid.is_drawn() && self.grid.speech.written.is_empty()
    }
}

fn tables(files: &[InputFile], settings: &Settings, generation: Generation) -> Vec<Table> {
    let given: Vec<&InputFile> = files.iter().filter(|file| !file.is_settings()).collect();
    let settings =
        if generation == Generation::First { Cow::Borrowed(settings) } else { carried::forward(&given, settings).0 };
    let mut log = Log::new(generation);
    let Found { mut tables, mut strays, .. } = recognise::tables(&given, &settings, &mut log);
    loads::promote(&mut tables, &mut strays, &mut log);
    for &kind in Kind::ALL {
        if !tables.iter().any(|table| table.kind == kind && (table.is_editable() || kind == Kind::Sections)) {
            tables.extend(absent(kind, files, generation));
        }
    }
    tables
}

/// An empty table, under a name that is free or whose file has no rows.
fn absent(kind: Kind, files: &[InputFile], generation: Generation) -> Option<Table> {
    let has_rows = |file: &InputFile| {
        !grid::read(file, &FileSettings::default()).is_ok_and(|grids| grids.iter().all(|grid| grid.lines.len() < 2))
    };
    let names = [("csv", b','), ("tsv", b'\t')].map(|(ending, mark)| (format!("{}.{ending}", kind.name()), mark));
    let (name, separator) = names
        .into_iter()
        .find(|(name, _)| !files.iter().any(|it| it.name.eq_ignore_ascii_case(name) && has_rows(it)))?;
    let dialect =
        Dialect { separator, encoding: encoding_rs::UTF_8, marked: false, line_end: Some(b'\n'), ends_last_line: true };
    let lines = vec![Line { number: 1, cells: Default::default() }];
    Some(Table {
        grid: Grid { file: name.clone(), label: name, lines, dialect: Some(dialect), ..Grid::default() },
        kind,
        header: 0,
        headers: Vec::new(),
        columns: Vec::new(),
        plain: true,
        is_stated: true,
        is_own: false,
        ignored: Vec::new(),
        passed_over: Default::default(),
        generation,
    })
}
