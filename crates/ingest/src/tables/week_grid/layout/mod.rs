//! Where a sheet has its times, days and names, and so which cells hold classes.

mod axis;
mod blocks;
mod canvas;
mod halves;
mod header;
mod lanes;
mod spots;

pub(super) use axis::Scale;
use canvas::{Canvas, Turn};
pub(super) use halves::Halves;
use timeweave_model::{Days, Weeks};

use super::cells::Role;
use super::heads::Span;
use crate::grid::{Area, Grid};

/// A sheet with no grid in this many lines has none.
const FIRST_LINES: usize = 80;

/// A cell of the sheet, and what it says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Mention {
    pub area: Area,
    pub text: String,
}

/// The place for the classes of one time, in one column or row.
#[derive(Clone, Debug)]
pub(super) struct Spot {
    pub area: Area,
    pub block: usize,
    pub days: Option<Days>,
    pub span: Option<Span>,
    pub weeks: Option<Weeks>,
    /// The heading with its date, as a place in [`Layout::dates`].
    pub date: Option<usize>,
    /// The room, group or teacher that heads it.
    pub side: String,
    /// Whether its time is headed as a break.
    pub is_break: bool,
}

/// The cells that stand in one spot, or across several.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub cells: Vec<Area>,
    /// Their texts, a line or more each.
    pub text: String,
    pub spots: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub scale: Scale,
    pub is_across: bool,
    pub spots: Vec<Spot>,
    pub entries: Vec<Entry>,
    /// The titles of each block, from the nearest.
    pub titles: Vec<Vec<String>>,
    pub dates: Vec<Mention>,
    /// What its corner calls the names along its side.
    pub corner: Option<Role>,
    /// Cells among the classes that no time or heading is for.
    pub strays: Vec<Mention>,
    /// Cells that are no part of any block.
    pub outside: Vec<Mention>,
    /// The first cell that stands in half a slot, and what was made of such cells.
    pub halves: Option<(Mention, Option<Halves>)>,
    pub lacks_ends: bool,
}

/// What the settings say.
#[derive(Clone, Copy)]
pub(super) struct Stated {
    pub twelve_hour: Option<bool>,
    pub halves: Option<Halves>,
}

/// The layout of a sheet, if it has the shape of a grid.
pub(super) fn of(grid: &Grid, stated: Stated) -> Option<Layout> {
    let head = of_lines(grid, FIRST_LINES, stated)?;
    if grid.lines.len() > FIRST_LINES { of_lines(grid, usize::MAX, stated) } else { Some(head) }
}

fn of_lines(grid: &Grid, lines: usize, stated: Stated) -> Option<Layout> {
    let (tiles, language) = (canvas::tiles(grid, lines)?, grid.speech.language());
    let has_times = tiles.iter().any(|tile| tile.heading.hours.is_some() || tile.heading.days.is_some());
    let mut empty = None;
    for is_mirrored in [false, true].into_iter().filter(|_| has_times) {
        let canvases =
            [false, true].map(|is_across| Canvas::new(tiles.clone(), Turn { is_across, is_mirrored }, language));
        for scale in [Scale::Clock, Scale::Periods, Scale::Days] {
            let layouts = canvases.iter().rev().filter_map(|canvas| spots::lay_out(canvas, grid, scale, stated));
            match layouts.max_by_key(|layout| layout.entries.len()) {
                Some(layout) if !layout.entries.is_empty() => return Some(layout),
                layout => empty = empty.or(layout),
            }
        }
    }
    empty
}
