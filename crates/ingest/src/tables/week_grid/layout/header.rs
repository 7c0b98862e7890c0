//! The rows above a grid's times, which say what each of its columns is for.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::super::cells::{self, Role};
use super::super::words;
use super::canvas::Canvas;

/// A header is looked for in this many rows.
pub(super) const MOST_ROWS: u32 = 6;

/// The rows of each kind of heading.
#[derive(Clone, Default)]
pub(super) struct Header {
    pub days: Option<u32>,
    /// Dates or numbers of weeks, or the dates of the days.
    pub weeks: Option<u32>,
    /// `Course`, `Teacher` and `Room`, under each day or group.
    pub fields: Option<u32>,
    /// Rooms or groups, and then what those are part of.
    pub names: Vec<u32>,
    /// What the cell beside the names calls them.
    pub corner: Option<Role>,
    /// Its last row.
    pub bottom: u32,
}

/// The tiles of a row that may head columns. A title or a break may reach in from the left.
pub(super) fn heads(canvas: &Canvas, row: u32, lanes: &RangeInclusive<u32>) -> Vec<usize> {
    let mut tiles = canvas.row(row, lanes);
    tiles.retain(|&id| canvas.tiles[id].area.left >= *lanes.start());
    tiles
}

/// Whether most of a row names days or weeks.
pub(super) fn is_calendar(canvas: &Canvas, row: u32, lanes: &RangeInclusive<u32>) -> bool {
    let tiles = heads(canvas, row, lanes);
    let weeks = tiles.iter().filter(|&&id| canvas.tiles[id].heading.numbers_week).count();
    let named = tiles.iter().filter(|&&id| canvas.tiles[id].heading.day_key(canvas.tiles[id].text).is_some()).count();
    (canvas.days_among(&tiles) >= 2 && named * 2 >= tiles.len()) || (weeks >= 2 && weeks == tiles.len())
}

/// The header in the rows of `gap`, if they hold one.
pub(super) fn find(canvas: &Canvas, gap: RangeInclusive<u32>, lanes: &RangeInclusive<u32>) -> Option<Header> {
    let (mut header, mut names) = (Header::default(), Vec::new());
    let text = |id: &usize| canvas.tiles[*id].text;
    for row in gap.clone().rev() {
        let mut tiles = heads(canvas, row, lanes);
        tiles.retain(|id| {
            cells::no_class(text(id), canvas.language).is_none() && canvas.tiles[*id].area.bottom <= *gap.end()
        });
        let most = |test: &dyn Fn(&usize) -> bool| tiles.iter().filter(|id| test(id)).count() * 2 > tiles.len();
        let is_field =
            |id: &usize| !text(id).contains(char::is_numeric) && words::field(text(id), canvas.language).is_some();
        if tiles.len() < 2 || tiles.iter().all(|&id| canvas.tiles[id].area.bottom > row) {
            if tiles.is_empty() && header.bottom > 0 && canvas.row(row, &(0..=canvas.right)).is_empty() {
                break;
            }
            continue;
        } else if is_calendar(canvas, row, lanes) && most(&|id| canvas.tiles[*id].heading.days.is_some()) {
            header.days.get_or_insert(row);
        } else if is_calendar(canvas, row, lanes) {
            header.weeks = header.weeks.filter(|_| !most(&|id| canvas.tiles[*id].heading.has_date)).or(Some(row));
        } else if most(&is_field) {
            header.fields.get_or_insert(row);
        } else {
            names.push((row, most(&|id| text(id).parse::<f64>().is_ok())));
        }
        header.bottom = header.bottom.max(row);
    }
    let corner = |row: u32| {
        let beside = canvas.row(row, &(lanes.start().saturating_sub(3)..=lanes.start() - 1));
        beside.iter().rev().find_map(|id| words::named_by_corner(text(id), canvas.language))
    };
    let calendar = header.days.or(header.weeks);
    names.retain(|&(row, _)| calendar.is_none_or(|days| nests(canvas, row, days, lanes)));
    names.sort_by_key(|&(row, are_numbers)| (corner(row).is_none(), are_numbers));
    let first = names.first().map(|name| name.0);
    header.names.extend(first);
    header.names.extend(names.iter().map(|name| name.0).filter(|&row| Some(row) < first).max());
    header.corner = first.and_then(corner);
    header.bottom = [header.days, header.weeks, header.fields, first].into_iter().flatten().max()?;
    Some(header)
}

/// Whether a row has several names for each day, or several days for each name, as against one of classes or remarks.
fn nests(canvas: &Canvas, row: u32, days: u32, lanes: &RangeInclusive<u32>) -> bool {
    let [names, days] = [row, days].map(|row| heads(canvas, row, lanes));
    let distinct = |tiles: &[usize]| tiles.iter().map(|&id| canvas.tiles[id].text).collect::<FxHashSet<_>>().len();
    let repeats = |inner: &[usize], outer: &[usize]| {
        inner.len() >= outer.len() * 2 && distinct(inner) * 2 <= inner.len() && distinct(outer) == outer.len()
    };
    distinct(&names) >= 2 && (repeats(&names, &days) || repeats(&days, &names))
}

/// The tile of a row that heads a column. One that is not merged also heads the empty ones after it.
pub(super) struct Spread(Vec<(RangeInclusive<u32>, usize)>);

impl Spread {
    pub fn of(canvas: &Canvas, row: Option<u32>, lanes: &RangeInclusive<u32>) -> Self {
        let tiles = row.map_or(Vec::new(), |row| heads(canvas, row, lanes));
        let area = |place: usize| canvas.tiles[tiles[place]].area;
        let mut pitches: Vec<u32> = (1..tiles.len()).map(|place| area(place).left - area(place - 1).left).collect();
        pitches.sort_unstable();
        let pitch = pitches.get(pitches.len() / 2).copied().unwrap_or(1).max(1);
        let columns = |place: usize| {
            let (own, next) = (area(place), (place + 1 < tiles.len()).then(|| area(place + 1).left - 1));
            let right = if own.left < own.right { own.right } else { next.unwrap_or(own.left + pitch - 1) };
            (own.left..=right.min(*lanes.end()), tiles[place])
        };
        Self((0..tiles.len()).map(columns).collect())
    }

    pub fn at(&self, column: u32) -> Option<usize> {
        let place = self.0.partition_point(|(columns, _)| *columns.end() < column);
        self.0.get(place).filter(|(columns, _)| columns.contains(&column)).map(|(_, tile)| *tile)
    }
}
