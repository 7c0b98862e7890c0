//! Writing in the cells of a term's tables.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use timeweave_model::{MeetingId, SectionId, Source};

use super::Sheets;
use super::plain::Record;
use crate::spelling::{items, squash};
use crate::tables::field::{Field, Kind};
use crate::tables::own_sheet::{Sheet, rewritten};
use crate::tables::table::{Row, Table};
use crate::{Fault, Faults, InputFile, Reading};

/// No more rows or columns than these are added at once.
const MOST_ADDED: (u32, usize) = (200_000, 200);

/// What was typed in one sheet.
#[derive(Clone, Debug, Deserialize)]
pub struct Change {
    /// What faults call it.
    pub sheet: String,
    /// The row's number, the column's place from 0, and the text. The header's row names new columns.
    pub cells: Vec<(u32, usize, String)>,
}

/// A row of one of the tables, by the table's place and its own number.
pub(super) type At = (usize, u32);

/// The cells that have been written.
pub(super) struct Pen<'a> {
    tables: &'a [Table],
    cells: Vec<BTreeMap<(u32, usize), String>>,
}

impl Table {
    pub(super) fn header_row(&self) -> u32 {
        self.grid.lines[self.header].number
    }

    fn last_row(&self) -> u32 {
        self.grid.lines.last().map_or(0, |line| line.number)
    }

    /// With the cells that stand beyond the last header.
    pub(super) fn width(&self) -> usize {
        let lines = self.grid.lines[self.header..].iter().map(|line| line.cells.len());
        lines.chain(self.grid.unsaved.keys().map(|(_, column)| column + 1)).max().unwrap_or(0)
    }

    pub(in crate::tables) fn row(&self, number: u32) -> Option<Row<'_>> {
        let place = self.grid.lines.binary_search_by_key(&number, |line| line.number).ok()?;
        Some(Row { table: self, line: &self.grid.lines[place] })
    }
}

impl<'a> Pen<'a> {
    pub fn new(tables: &'a [Table]) -> Self {
        Self { tables, cells: vec![BTreeMap::new(); tables.len()] }
    }

    /// The place of the table with that label, if it may be changed.
    pub fn table(&self, label: &str) -> Option<usize> {
        self.tables.iter().position(|table| table.grid.label == label && table.is_editable())
    }

    /// The places of those of one kind.
    pub fn of_kind(&self, kind: Kind) -> Vec<usize> {
        (0..self.tables.len()).filter(|&at| self.tables[at].kind == kind && self.tables[at].is_editable()).collect()
    }

    pub fn at(&self, source: &Source) -> Option<At> {
        Some((self.table(&source.file)?, source.row))
    }

    pub fn row(&self, (table, number): At) -> Option<Row<'a>> {
        self.tables[table].row(number)
    }

    pub fn rows(&self, table: usize) -> Vec<At> {
        self.tables[table].all_rows().map(|row| (table, row.line.number)).collect()
    }

    /// What a cell says as the file has it.
    pub fn text(&self, at: At, field: Field) -> &'a str {
        self.row(at).map_or("", |row| row.text(field))
    }

    pub fn put(&mut self, (table, number): At, place: usize, text: impl Into<String>) {
        self.cells[table].insert((number, place), text.into());
    }

    /// The place of the column with a plain name, if there is one.
    fn find(&self, table: usize, name: &str) -> Option<usize> {
        let (own, header) = (&self.tables[table], self.tables[table].header_row());
        let read = own.columns.iter().find(|it| it.field.name() == name && it.slot == 0 && !it.echo);
        let mut added = self.cells[table].range((header, 0)..=(header, usize::MAX));
        read.map(|column| column.index).or_else(|| added.find(|(_, text)| *text == name).map(|(at, _)| at.1))
    }

    /// The same, where the column is added if need be.
    pub fn column(&mut self, table: usize, name: &str) -> usize {
        self.find(table, name).unwrap_or_else(|| {
            let header = self.tables[table].header_row();
            let last = self.cells[table].range((header, 0)..=(header, usize::MAX)).next_back();
            let place = last.map_or(0, |(at, _)| at.1 + 1).max(self.tables[table].width());
            self.put((table, header), place, name);
            place
        })
    }

    /// Writes under a plain name. No column is added for an empty cell.
    pub fn set(&mut self, at: At, name: &str, text: &str) {
        if !text.is_empty() || self.find(at.0, name).is_some() {
            let place = self.column(at.0, name);
            self.put(at, place, text);
        }
    }

    /// Writes some columns of a record.
    pub fn copy(&mut self, at: At, record: &Record, names: &[&str]) {
        record.iter().filter(|(name, _)| names.contains(name)).for_each(|(name, text)| self.set(at, name, text));
    }

    pub fn append(&mut self, table: usize, record: &Record) {
        let written = self.cells[table].keys().next_back().map_or(0, |&(row, _)| row);
        let at = (table, written.max(self.tables[table].last_row()) + 1);
        record.iter().for_each(|(name, text)| self.set(at, name, text));
    }

    pub fn clear(&mut self, at: At) {
        (0..self.row(at).map_or(0, |row| row.line.cells.len())).for_each(|place| self.put(at, place, ""));
    }

    /// Takes a name out of a list. Gives whether that left it empty, or nothing if the name is not in it.
    pub fn strike(&mut self, at: At, field: Field, name: &str) -> Option<bool> {
        let written = self.find(at.0, field.name()).and_then(|place| self.cells[at.0].get(&(at.1, place))).cloned();
        let all = written.unwrap_or_else(|| self.text(at, field).to_owned());
        let left: Vec<&str> = items(&all).filter(|item| squash(item) != squash(name)).collect();
        (left.len() < items(&all).count()).then(|| {
            self.set(at, field.name(), &left.join("; "));
            left.is_empty()
        })
    }

    /// The rows that give a meeting, of whichever of its sections.
    pub fn rows_of_meeting(&self, reading: &Reading, meeting: MeetingId) -> BTreeSet<At> {
        let rows = self.sheets(reading).flat_map(|(table, sheet)| {
            sheet.origins.iter().filter(move |origin| origin.meeting == meeting).map(move |origin| (table, origin.row))
        });
        rows.collect()
    }

    /// A section's own rows, without those of the sections that it meets with.
    pub fn rows_of_section(&self, reading: &Reading, section: SectionId) -> BTreeSet<At> {
        let rows = self.sheets(reading).flat_map(|(table, sheet)| {
            sheet.listed.iter().filter(move |listed| listed.section == section).map(move |listed| (table, listed.row))
        });
        rows.collect()
    }

    fn sheets<'r>(&self, reading: &'r Reading) -> impl Iterator<Item = (usize, &'r Sheet)> {
        reading.own_sheets.sheets.iter().filter_map(|sheet| Some((self.table(&sheet.table.grid.label)?, sheet)))
    }

    /// The files with all that has been written.
    pub fn write(&self, files: &[InputFile]) -> Result<Vec<InputFile>, Faults> {
        let mut by_file: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        for (table, cells) in self.tables.iter().zip(&self.cells).filter(|(_, cells)| !cells.is_empty()) {
            by_file.entry(table.grid.file.as_str()).or_default().push((table, cells));
        }
        let mut files = files.to_vec();
        for (name, changed) in by_file {
            match files.iter().position(|file| file.name.eq_ignore_ascii_case(name)) {
                Some(place) => files[place] = rewritten(&files[place], &changed)?,
                // What a gateway keeps stays last, so that it has the last word.
                None => files.insert(0, rewritten(&InputFile::new(name, ""), &changed)?),
            }
        }
        Ok(files)
    }
}

impl Sheets<'_> {
    /// The files with what was typed.
    pub fn changed(&self, changes: &[Change]) -> Result<Vec<InputFile>, Faults> {
        let mut pen = Pen::new(&self.tables);
        for Change { sheet, cells } in changes {
            let unknown = || Fault::new(sheet, "the term has no such table", "open its tables again");
            let place = pen.table(sheet).ok_or_else(unknown)?;
            let table = &self.tables[place];
            let (rows, width) = (table.header_row()..=table.last_row() + MOST_ADDED.0, table.width() + MOST_ADDED.1);
            for (row, column, text) in cells {
                if !rows.contains(row) || *column >= width {
                    let mend = "add fewer rows and columns at a time, or give them as a file";
                    return Err(Fault::new(sheet, "this lies too far outside the table", mend).at_row(*row).into());
                }
                pen.put((place, *row), *column, text.trim());
            }
        }
        pen.write(&self.files)
    }
}
