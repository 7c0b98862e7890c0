//! A rectangle of cells.

use std::ops::RangeInclusive;

/// Its rows have the numbers that a spreadsheet shows, and its columns count from 0. Both ends are in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Area {
    pub top: u32,
    pub left: u32,
    pub bottom: u32,
    pub right: u32,
}

impl Area {
    /// One cell, by its row and column.
    pub fn of((row, column): (u32, u32)) -> Self {
        Self { top: row, left: column, bottom: row, right: column }
    }

    pub fn corner(self) -> (u32, u32) {
        (self.top, self.left)
    }

    pub fn rows(self) -> RangeInclusive<u32> {
        self.top..=self.bottom
    }

    pub fn cells(self) -> impl Iterator<Item = (u32, u32)> {
        self.rows().flat_map(move |row| (self.left..=self.right).map(move |column| (row, column)))
    }

    pub fn size(self) -> usize {
        self.rows().count().saturating_mul((self.left..=self.right).count())
    }

    pub fn holds(self, cell: (u32, u32)) -> bool {
        self.meets(Self::of(cell))
    }

    pub fn meets(self, other: Self) -> bool {
        self.top <= other.bottom && other.top <= self.bottom && self.left <= other.right && other.left <= self.right
    }

    /// The least that holds both.
    pub fn around(self, other: Self) -> Self {
        let (top, left) = (self.top.min(other.top), self.left.min(other.left));
        Self { top, left, bottom: self.bottom.max(other.bottom), right: self.right.max(other.right) }
    }

    /// With rows for columns.
    pub fn turned(self) -> Self {
        Self { top: self.left, left: self.top, bottom: self.right, right: self.bottom }
    }

    /// With its columns counted back from `edge`.
    pub fn mirrored(self, edge: u32) -> Self {
        Self { left: edge.saturating_sub(self.right), right: edge.saturating_sub(self.left), ..self }
    }

    /// The letters of its first column.
    pub fn column_name(self) -> String {
        rust_xlsxwriter::utility::column_number_to_name(self.left as u16)
    }
}
