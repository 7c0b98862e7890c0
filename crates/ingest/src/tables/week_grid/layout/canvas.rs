//! A sheet as tiles, turned so that its times run down and its classes stand to the right of them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::super::heads::{self, Heading};
use crate::grid::{Area, Grid};
use crate::spelling::language::Language;

/// A sheet with more cells than this, merged ones included, is no picture of a week.
const MOST_CELLS: usize = 500_000;
/// How far a merged cell may reach beyond the last that holds anything.
const MARGIN: u32 = 12;

/// A cell that holds something, with those that are merged into it.
#[derive(Clone)]
pub(super) struct Tile<'a> {
    pub area: Area,
    pub text: &'a str,
    pub heading: Heading,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Turn {
    /// Whether the sheet's times run across.
    pub is_across: bool,
    /// Whether it is read from the right.
    pub is_mirrored: bool,
}

pub(super) struct Canvas<'a> {
    /// In the order in which the sheet is read.
    pub tiles: Vec<Tile<'a>>,
    pub turn: Turn,
    pub language: &'a Language,
    pub right: u32,
    edge: u32,
    covering: FxHashMap<(u32, u32), usize>,
    /// The tiles that reach into each row, from the left.
    rows: BTreeMap<u32, Vec<usize>>,
    /// The tiles that begin in each column, from the top.
    pub columns: BTreeMap<u32, Vec<usize>>,
}

/// The tiles of a sheet's first `lines`.
pub(super) fn tiles(grid: &Grid, lines: usize) -> Option<Vec<Tile<'_>>> {
    let lines = &grid.lines[..lines.min(grid.lines.len())];
    let bottom = lines.last()?.number.saturating_add(MARGIN);
    let right = lines.iter().map(|line| line.cells.len()).max()? as u32 + MARGIN;
    let mut merged: FxHashMap<(u32, u32), Area> = FxHashMap::default();
    let mut budget = MOST_CELLS;
    for area in grid.merged.iter().filter(|area| area.top <= bottom && area.left <= right) {
        let area = Area { bottom: area.bottom.min(bottom), right: area.right.min(right), ..*area };
        budget = budget.checked_sub(area.size())?;
        merged.extend(area.cells().map(|place| (place, area)));
    }
    let (mut tiles, mut known) = (Vec::new(), FxHashMap::default());
    for line in lines {
        for column in 0..line.cells.len() {
            let (text, place) = (grid.text(line, column), (line.number, column as u32));
            let area = merged.get(&place).copied().unwrap_or(Area::of(place));
            if !text.is_empty() && (area.top, area.left) == place {
                budget = budget.checked_sub(1)?;
                tiles.push(Tile {
                    area,
                    text,
                    heading: *known.entry(text).or_insert_with(|| heads::of(text, grid.speech.language())),
                });
            }
        }
    }
    Some(tiles)
}

impl<'a> Canvas<'a> {
    pub fn new(mut tiles: Vec<Tile<'a>>, turn: Turn, language: &'a Language) -> Self {
        let edge = tiles.iter().map(|tile| tile.area.right).max().unwrap_or(0);
        let (mut covering, mut rows, mut columns) = (FxHashMap::default(), BTreeMap::new(), BTreeMap::new());
        for (id, tile) in tiles.iter_mut().enumerate() {
            let area = if turn.is_mirrored { tile.area.mirrored(edge) } else { tile.area };
            tile.area = if turn.is_across { area.turned() } else { area };
            covering.extend(tile.area.cells().map(|place| (place, id)));
            tile.area.rows().for_each(|row| rows.entry(row).or_insert_with(Vec::new).push(id));
            columns.entry(tile.area.left).or_insert_with(Vec::new).push(id);
        }
        rows.values_mut().for_each(|row| row.sort_by_key(|&id| tiles[id].area.left));
        columns.values_mut().for_each(|column| column.sort_by_key(|&id| tiles[id].area.top));
        for row in rows.values() {
            let days = heads::initials(row.iter().map(|&id| tiles[id].text));
            row.iter().zip(days).for_each(|(&id, days)| tiles[id].heading.days = tiles[id].heading.days.or(days));
        }
        let right = tiles.iter().map(|tile| tile.area.right).max().unwrap_or(0);
        Self { tiles, turn, language, right, edge, covering, rows, columns }
    }

    /// Where an area is on the sheet.
    pub fn real(&self, area: Area) -> Area {
        let area = self.upright(area);
        if self.turn.is_mirrored { area.mirrored(self.edge) } else { area }
    }

    /// The same but for the mirror, so that titles are above and headings to the left.
    pub fn upright(&self, area: Area) -> Area {
        if self.turn.is_across { area.turned() } else { area }
    }

    pub fn at(&self, row: u32, column: u32) -> Option<usize> {
        self.covering.get(&(row, column)).copied()
    }

    /// The tiles that reach into some columns of a row.
    pub fn row(&self, row: u32, columns: &RangeInclusive<u32>) -> Vec<usize> {
        let is_within = |id: &usize| {
            let area = self.tiles[*id].area;
            area.right >= *columns.start() && area.left <= *columns.end()
        };
        self.rows.get(&row).into_iter().flatten().copied().filter(is_within).collect()
    }

    /// The tiles that reach into some rows of a column.
    pub fn column(&self, column: u32, rows: RangeInclusive<u32>) -> Vec<usize> {
        let mut tiles: Vec<usize> = rows.filter_map(|row| self.at(row, column)).collect();
        tiles.dedup();
        tiles
    }

    /// How many different days or dates some tiles name.
    pub fn days_among(&self, tiles: &[usize]) -> usize {
        let mut days: Vec<_> =
            tiles.iter().filter_map(|&id| self.tiles[id].heading.day_key(self.tiles[id].text)).collect();
        days.sort_unstable();
        days.dedup();
        days.len()
    }
}
