//! The blocks of a sheet: runs of times under one header, each with its day and its titles.

use std::ops::RangeInclusive;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::super::words;
use super::axis::{Axis, Scale, Slot};
use super::canvas::Canvas;
use super::header::{self, Header};
use super::lanes::{self, Lane};
use crate::grid::Area;

/// The columns of days, numbers and names are looked for this far to the left of the times.
const SIDE: u32 = 3;
/// And titles in this many rows above a block.
const TITLE_ROWS: u32 = 6;

pub(super) struct Block {
    pub header: Header,
    pub lanes: Rc<[Lane]>,
    pub slots: Vec<Slot>,
    /// The tile beside each slot that gives its day.
    pub days: Vec<Option<usize>>,
    /// The column between the times and the lanes, if it gives each row of a slot a heading of its own.
    pub inner: Option<u32>,
    /// From the nearest.
    pub titles: Vec<usize>,
    /// Whether it has the header of the block before.
    pub inherits: bool,
    pub left: u32,
}

/// The blocks beside an axis, or none if what is there is a list or the like.
pub(super) fn of_axis(canvas: &Canvas, axis: &mut Axis, right: u32, scale: Scale) -> Option<Vec<Block>> {
    let columns = axis.right + 1..=right;
    let above = |slot: &Slot, after: Option<&Slot>| {
        let top = after.map_or(0, |slot| slot.bottom + 1).max(slot.top.saturating_sub(header::MOST_ROWS));
        slot.top.checked_sub(1).map(|bottom| top..=bottom)
    };
    let first = above(&axis.slots[0], None).and_then(|gap| header::find(canvas, gap, &columns)).unwrap_or_default();
    let texts = |row: u32| header::heads(canvas, row, &columns).into_iter().map(|id| canvas.tiles[id].text);
    let names: FxHashSet<&str> = first.names.iter().flat_map(|&row| texts(row)).collect();
    let repeats = |row: u32| texts(row).filter(|text| names.contains(text)).count() * 2 > texts(row).count().max(2);
    axis.widen(canvas, &columns, |row| header::is_calendar(canvas, row, &columns) || repeats(row));
    centre(canvas, axis, &first, &columns);

    let mut parts: Vec<(Header, Vec<Slot>)> = Vec::new();
    for (place, slot) in axis.slots.iter().enumerate() {
        let gap = above(slot, place.checked_sub(1).map(|before| &axis.slots[before]));
        // A row of classes whose time cannot be read is no header.
        let is_set_off = |header: &Header| {
            let is_plain = place > 0 && header.days.or(header.weeks).is_none();
            let Some(&row) = header.names.iter().min().filter(|_| is_plain) else { return true };
            let corner = canvas.at(row, axis.left).map(|id| canvas.tiles[id].text);
            let follows_gap = texts(row.saturating_sub(1)).count() < 2 && axis.slots[place - 1].bottom + 1 < row;
            let is_marked = corner.map_or(follows_gap, |text| slot.begins_run && !text.contains(char::is_numeric));
            repeats(row) || (is_marked && first.days.or(first.weeks).is_none())
        };
        match (gap.and_then(|gap| header::find(canvas, gap, &columns)).filter(is_set_off), parts.last_mut()) {
            (None, Some((_, slots))) => slots.push(slot.clone()),
            (header, _) => parts.push((header.unwrap_or_default(), vec![slot.clone()])),
        }
    }
    let (mut blocks, mut is_grid) = (Vec::new(), false);
    let days = days_beside(canvas, axis, scale);
    let mut days = days.into_iter();
    for (mut header, slots) in parts {
        let lanes = lanes::find(canvas, &header, &slots, &columns).or_else(|| {
            header = Header::default();
            lanes::find(canvas, &header, &slots, &columns)
        })?;
        let has_calendar = header.days.or(header.weeks).is_some();
        let is_named = !header.names.is_empty();
        let is_ordered = slots.iter().filter(|slot| slot.begins_run).count() * 3 <= slots.len() * 2;
        is_grid |= (has_calendar && is_ordered)
            || scale == Scale::Days
            || (canvas.turn.is_across && is_named && scale == Scale::Clock)
            || (is_ordered && (is_named || header.fields.is_none()) && lanes::are_alike(canvas, &header, &lanes));
        let inner =
            lanes.first().and_then(|lane| (axis.right + 1..lane.left).rev().find(|&at| heads_rows(canvas, at, &slots)));
        // Numbers beside names count people or courses, and are no periods.
        let is_name = |id: usize| canvas.tiles[id].heading.hours.is_none() && canvas.tiles[id].heading.days.is_none();
        let names_rows = |column: u32| slots.iter().all(|slot| canvas.at(slot.top, column).is_some_and(is_name));
        if scale == Scale::Periods && inner.is_none() && (axis.right + 1..lanes.first()?.left).any(names_rows) {
            return None;
        }
        let lanes: Rc<[Lane]> = lanes.into();
        for (place, run) in slots.chunk_by(|_, next| !next.begins_run).enumerate() {
            let (header, lanes, days) = (header.clone(), lanes.clone(), days.by_ref().take(run.len()).collect());
            let (slots, titles) = (run.to_vec(), Vec::new());
            blocks.push(Block { header, lanes, slots, days, inner, titles, inherits: place > 0, left: axis.left });
        }
    }
    is_grid.then_some(blocks)
}

/// A time that is not merged may stand beside the middle row of its classes.
fn centre(canvas: &Canvas, axis: &mut Axis, header: &Header, columns: &RangeInclusive<u32>) {
    let first = &axis.slots[0];
    let rise = first.top.saturating_sub(header.bottom + 1);
    let holds_classes =
        |row: u32| header::heads(canvas, row, columns).iter().any(|&id| canvas.tiles[id].heading.is_bare());
    let is_centred = header.days.is_some() && !first.is_closed && (1..=first.bottom - first.top).contains(&rise);
    if is_centred && holds_classes(header.bottom + 1) {
        let height = first.bottom - first.top;
        for place in 0..axis.slots.len() {
            let next = axis.slots.get(place + 1).filter(|next| !next.begins_run).map(|next| next.top);
            let slot = &mut axis.slots[place];
            (slot.top, slot.bottom) = (slot.top - rise, next.map_or(slot.top + height, |next| next - 1) - rise);
        }
    }
}

/// Whether a column has the same few headings in one slot after another.
fn heads_rows(canvas: &Canvas, column: u32, slots: &[Slot]) -> bool {
    let tiles: Vec<usize> = slots.iter().flat_map(|slot| canvas.column(column, slot.top..=slot.bottom)).collect();
    let texts: FxHashSet<&str> = tiles.iter().map(|&id| canvas.tiles[id].text).collect();
    let is_field = |text: &&str| !text.contains(char::is_numeric) && words::field(text, canvas.language).is_some();
    tiles.len() > slots.len() && texts.len() * 2 <= tiles.len() && !texts.iter().any(is_field)
}

/// The day of each slot, from its own heading or a column beside it.
fn days_beside(canvas: &Canvas, axis: &Axis, scale: Scale) -> Vec<Option<usize>> {
    let names_day = |id: &usize| canvas.tiles[*id].heading.days.is_some();
    let is_dated = |id: &usize| canvas.tiles[*id].heading.has_date;
    let mut days = Vec::new();
    let mut top = axis.slots[0].top;
    for run in axis.slots.chunk_by(|_, next| !next.begins_run) {
        let rows = top..=run[run.len() - 1].bottom;
        let beside = |test: &dyn Fn(&usize) -> bool| {
            let columns = (axis.left.saturating_sub(SIDE)..axis.left).rev().chain([axis.right + 1]);
            let found =
                columns.map(|column| canvas.column(column, rows.clone()).into_iter().filter(|id| test(id)).collect());
            found
                .into_iter()
                .find(|tiles: &Vec<usize>| tiles.last().is_some_and(|&id| canvas.tiles[id].area.bottom >= run[0].top))
        };
        let beside = beside(&names_day).or_else(|| beside(&is_dated)).unwrap_or_default();
        days.extend(run.iter().map(|slot| {
            let latest = beside.iter().rfind(|&&id| canvas.tiles[id].area.top <= slot.top).or(beside.first());
            Some(slot.head).filter(|id| scale == Scale::Days || names_day(id)).or(latest.copied())
        }));
        top = rows.end() + 1;
    }
    days
}

impl Block {
    /// Finds its titles among the tiles that are not `taken`: beside it, in its corner, and above it.
    pub fn find_titles(&mut self, canvas: &Canvas, taken: &[bool]) {
        let (Some(first), Some(last), Some(lane)) = (self.slots.first(), self.slots.last(), self.lanes.last()) else {
            return;
        };
        let is_free = |id: &usize| !taken[*id] && canvas.tiles[*id].heading.hours.is_none();
        let left = self.left.saturating_sub(SIDE);
        for column in (left..self.left).rev() {
            let beside = canvas.column(column, first.top..=last.bottom);
            self.titles.extend(beside.first().filter(|id| beside.len() == 1 && is_free(id)));
        }
        let header = &self.header;
        let rows = [header.days, header.weeks, header.fields].into_iter().flatten().chain(header.names.iter().copied());
        let top = rows.min().filter(|_| !self.inherits).unwrap_or(first.top);
        for row in (top..first.top).rev() {
            self.titles.extend(canvas.row(row, &(left..=self.left)).into_iter().filter(is_free));
        }
        let own = canvas.upright(Area { top, left: self.left, bottom: last.bottom, right: lane.right });
        for row in (own.top.saturating_sub(TITLE_ROWS)..own.top).rev() {
            let places =
                (own.left.saturating_sub(SIDE)..=own.right).map(|column| canvas.upright(Area::of((row, column))));
            let mut tiles: Vec<usize> = places.filter_map(|area| canvas.at(area.top, area.left)).collect();
            tiles.dedup();
            if tiles.len() > 4 || tiles.iter().any(|&id| taken[id] && canvas.tiles[id].heading.is_bare()) {
                break;
            }
            // Between two runs of times, what stands under a heading may be a class that has lost its time.
            let is_title = |id: &usize| {
                let tile = &canvas.tiles[*id];
                let is_signed =
                    tile.heading.titled_day.is_some() || words::kind_of_name(tile.text, canvas.language).is_some();
                !self.inherits || tile.area.left <= self.left || (is_signed && !tile.text.contains('\n'))
            };
            tiles.retain(is_title);
            self.titles.extend(tiles.into_iter().filter(is_free));
        }
    }
}
