//! Writing in the cells of one table.

use std::collections::BTreeMap;

use super::Edits;
use crate::grid::Grid;
use crate::spelling::unguard;
use crate::tables::field::Field;
use crate::tables::table::{Row, Table};

/// The changes to a table. A cell that is given the text it has stays as it is.
pub(in crate::tables) struct Pen<'a> {
    pub table: &'a Table,
    pub edits: Edits,
    /// The columns that it has added.
    added: BTreeMap<Field, usize>,
}

/// The place of the first column that holds nothing.
pub(super) fn width(grid: &Grid) -> usize {
    let filled = grid.lines.iter().map(|line| line.cells.len());
    filled.chain(grid.unsaved.keys().map(|(_, column)| column + 1)).max().unwrap_or(0)
}

impl<'a> Pen<'a> {
    pub fn new(table: &'a Table, edits: Edits) -> Self {
        Self { table, edits, added: BTreeMap::new() }
    }

    /// The row of this number, which the table has.
    pub fn row(&self, number: u32) -> Row<'a> {
        let lines = &self.table.grid.lines;
        Row { table: self.table, line: &lines[lines.partition_point(|line| line.number < number)] }
    }

    /// What the file has in a cell, with any padding.
    pub fn written(row: Row<'a>, index: usize) -> &'a str {
        let grid = &row.table.grid;
        let text = grid.speech.written.get(&row.line.number).unwrap_or(&row.line.cells).get(index).unwrap_or("");
        if grid.dialect.is_some() { unguard(text) } else { text }
    }

    pub fn put_at(&mut self, row: Row<'a>, index: usize, text: &str) {
        if Self::written(row, index).trim() == text.trim() {
            self.edits.remove(&(row.line.number, index));
        } else {
            self.edits.insert((row.line.number, index), text.to_owned());
        }
    }

    /// Writes in the column of a meaning, if the table has one.
    pub fn amend(&mut self, row: Row<'a>, field: Field, text: &str) {
        if let Some(index) = self.table.column(field, 0).map(|it| it.index).or(self.added.get(&field).copied()) {
            self.put_at(row, index, text);
        }
    }

    /// The same, but a column is added for what would otherwise be lost.
    pub fn put(&mut self, row: Row<'a>, field: Field, text: &str) {
        let grid = &self.table.grid;
        if !text.is_empty() && !self.table.has(field) && !self.added.contains_key(&field) {
            let index = self.edits.keys().map(|(_, column)| column + 1).fold(width(grid), usize::max);
            let name = grid.speech.language().header_for(field.name()).unwrap_or(field.name());
            self.edits.insert((grid.lines[self.table.header].number, index), name.to_owned());
            self.added.insert(field, index);
        }
        self.amend(row, field, text);
    }

    /// Takes a row out.
    pub fn clear(&mut self, row: Row<'a>) {
        let number = row.line.number;
        self.edits.range_mut((number, 0)..=(number, usize::MAX)).for_each(|(_, text)| text.clear());
        let written = self.table.grid.speech.written.get(&number).map_or(0, csv::StringRecord::len);
        self.edits.extend((0..row.line.cells.len().max(written)).map(|index| ((number, index), String::new())));
    }
}
