//! The columns that give a grid its times, and the rows that each time has.

use std::ops::RangeInclusive;

use timeweave_model::{Minutes, periods};

use super::super::heads::{Hours, Span};
use super::canvas::Canvas;
use crate::spelling::clock::{self, NOON, Written};

/// No slot has more rows than this.
const MOST_ROWS: u32 = 40;

/// What a grid's times are given as, in the order in which they are looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in super::super) enum Scale {
    Clock,
    Periods,
    /// Only the days are headed, and each class says its own time.
    Days,
}

/// One time, or one day, with its rows.
#[derive(Clone)]
pub(super) struct Slot {
    pub top: u32,
    pub bottom: u32,
    pub head: usize,
    pub span: Option<Span>,
    /// Whether its heading shows which rows it has.
    pub is_closed: bool,
    /// Whether the times begin again with it.
    pub begins_run: bool,
}

pub(super) struct Axis {
    pub left: u32,
    pub right: u32,
    pub slots: Vec<Slot>,
    /// The tiles that head them.
    pub heads: Vec<usize>,
    /// Whether only starts are given.
    pub lacks_ends: bool,
}

/// A slot as it is written.
type Draft = (Slot, Hours);

/// Each axis of a sheet, from the left.
pub(super) fn all(canvas: &Canvas, scale: Scale, twelve_hour: Option<bool>) -> Vec<Axis> {
    let mut axes: Vec<Axis> = Vec::new();
    for (&column, tiles) in &canvas.columns {
        let is_head = |id: &usize| match (scale, &canvas.tiles[*id].heading) {
            (Scale::Days, heading) => heading.days.is_some() || heading.has_date,
            (Scale::Periods, heading) => matches!(heading.hours, Some(Hours::Numbers(..))),
            (Scale::Clock, heading) => matches!(heading.hours, Some(Hours::Span(..) | Hours::One(_))),
        };
        let heads: Vec<usize> = tiles.iter().copied().filter(is_head).collect();
        let between = tiles.iter().rposition(is_head).zip(tiles.iter().position(is_head)).map_or(0, |(a, b)| a - b + 1);
        // Numbers further on are rooms, unless they begin as the first axis does.
        let begins_alike =
            |axis: &Axis| heads.first().is_some_and(|&id| canvas.tiles[id].text == canvas.tiles[axis.heads[0]].text);
        let is_near =
            axes.last().is_some_and(|axis| column <= axis.right + 1 || (scale != Scale::Clock && !begins_alike(axis)));
        let share = if axes.is_empty() { 3 } else { 6 };
        if heads.len() >= 2 && heads.len() * 10 >= between * share && !is_near && !is_a_day(canvas, tiles, scale) {
            axes.extend(of_column(canvas, column, heads, twelve_hour));
        }
    }
    axes
}

/// Whether a column is that of one day among several, whatever its cells look like.
fn is_a_day(canvas: &Canvas, tiles: &[usize], scale: Scale) -> bool {
    let has_day = |id: usize| canvas.tiles[id].heading.days.is_some();
    let is_beside_day = |&id: &usize| {
        let area = canvas.tiles[id].area;
        let neighbours = [area.left.wrapping_sub(1), area.left + 1].map(|column| canvas.at(area.top, column));
        has_day(id) && area.left == area.right && neighbours.into_iter().flatten().any(has_day)
    };
    scale != Scale::Days && tiles.iter().any(is_beside_day)
}

fn of_column(canvas: &Canvas, column: u32, mut heads: Vec<usize>, twelve_hour: Option<bool>) -> Option<Axis> {
    let mut right = heads.iter().map(|&id| canvas.tiles[id].area.right).min()?;
    let draft = |&head: &usize| {
        let (area, hours) = (canvas.tiles[head].area, canvas.tiles[head].heading.hours);
        let is_closed = area.bottom > area.top;
        let slot = Slot { top: area.top, bottom: area.bottom, head, span: None, is_closed, begins_run: false };
        (slot, hours.unwrap_or(Hours::Numbers(0, 0)))
    };
    let mut drafts: Vec<Draft> = heads.iter().map(draft).collect();
    let end_in = |column: u32, slot: &Slot| {
        let id = canvas.at(slot.top, column)?;
        if let Some(Hours::One(end)) = canvas.tiles[id].heading.hours { Some((id, end)) } else { None }
    };
    let has_ends = |&at: &u32| drafts.iter().filter_map(|(slot, _)| end_in(at, slot)).count() * 2 > drafts.len();
    if let Some(ends) = [right + 1, right + 2].into_iter().find(has_ends) {
        for (slot, hours) in &mut drafts {
            if let (Hours::One(start), Some((id, end))) = (*hours, end_in(ends, slot)) {
                *hours = Hours::Span(start, end);
                heads.push(id);
            }
        }
        right = ends;
    }
    let is_days = drafts.iter().all(|(slot, _)| canvas.tiles[slot.head].heading.hours.is_none());
    let lacks_ends = !is_days && settle(&mut drafts, twelve_hour)?;
    let mut slots: Vec<Slot> = drafts.into_iter().map(|(slot, _)| slot).collect();
    slots[0].begins_run = true;
    Some(Axis { left: column, right, slots, heads, lacks_ends })
}

/// Gives each slot its span, and says whether any end was assumed.
fn settle(drafts: &mut Vec<Draft>, twelve_hour: Option<bool>) -> Option<bool> {
    numbers_as_hours(drafts);
    let is_late = |time: Written| time.full && time.minutes >= 13 * 60;
    let is_full = |(_, hours): &Draft| matches!(*hours, Hours::One(time) | Hours::Span(_, time) if is_late(time));
    let twelve_hour = twelve_hour.unwrap_or(!drafts.iter().any(is_full));
    let (mut first, mut last) = (None, 0);
    for (slot, hours) in drafts.iter_mut() {
        // `01:00` after noon is in the afternoon, for all its leading zero.
        let bare = |time: Written| Written { full: time.full && !twelve_hour, ..time };
        let (mut start, mut end) = match *hours {
            Hours::Numbers(from, to) => (periods::start(from), periods::end(to)),
            Hours::One(time) => (clock::settle_one(bare(time), twelve_hour), 0),
            Hours::Span(from, to) => clock::settle(bare(from), bare(to), twelve_hour),
        };
        let is_evening = twelve_hour && first != Some(start) && (last + 1..=last + 150).contains(&(start + NOON));
        if is_evening && start < NOON && !matches!(*hours, Hours::One(it) | Hours::Span(it, _) if it.marked) {
            (start, end) = (start + NOON, if end == 0 { 0 } else { end + NOON });
        }
        (first, last, slot.span) = (first.or(Some(start)), start, Some((start, end)));
    }
    pair_starts_with_ends(drafts);
    let spans: Vec<Span> = drafts.iter().filter_map(|(slot, _)| slot.span).collect();
    let mut steps: Vec<Minutes> = spans.windows(2).filter_map(|two| two[1].0.checked_sub(two[0].0)).collect();
    steps.retain(|&step| step > 0);
    steps.sort_unstable();
    let usual = *steps.get(steps.len().saturating_sub(1) / 2)?;
    for (place, (slot, _)) in drafts.iter_mut().enumerate() {
        let (start, end) = spans[place];
        let step = spans.get(place + 1).and_then(|next| next.0.checked_sub(start));
        let step = step.filter(|&step| step > 0 && step * 2 < usual * 3).unwrap_or(usual);
        let end = if end == 0 { (start + step).min(clock::DAY) } else { end };
        // A heading that ends before it starts gives no time, and a class beside it is refused.
        slot.span = Some((start, end)).filter(|_| start < end);
        slot.begins_run = place == 0 || start <= spans[place - 1].0;
    }
    Some(spans.iter().any(|span| span.1 == 0))
}

/// `8-9` over `9-10` are hours, as is a column that begins at 8. `1-2` over `3-4` are periods.
fn numbers_as_hours(drafts: &mut [Draft]) {
    let numbers = |(_, hours): &Draft| if let Hours::Numbers(from, to) = *hours { Some((from, to)) } else { None };
    let all: Vec<(u8, u8)> = drafts.iter().filter_map(numbers).collect();
    let chained = all.windows(2).filter(|two| two[0].0 != two[0].1 && two[0].1 == two[1].0).count();
    if all.first().is_some_and(|first| first.0 >= 7) || chained * 2 >= all.len().max(1) {
        let hour = |hour: u8| Written { minutes: Minutes::from(hour) * 60, marked: false, full: hour > 12 };
        for ((_, hours), (from, to)) in drafts.iter_mut().zip(all) {
            *hours = if from == to { Hours::One(hour(from)) } else { Hours::Span(hour(from), hour(to)) };
        }
    }
}

/// Joins times that stand in twos, a start over its end.
fn pair_starts_with_ends(drafts: &mut Vec<Draft>) {
    let start = |(slot, _): &Draft| slot.span.map_or(0, |span| i32::from(span.0));
    let steps = |from: usize| -> Vec<(u32, i32)> {
        let twos = drafts.windows(2).skip(from).step_by(2);
        twos.map(|two| (two[1].0.top - two[0].0.bottom, start(&two[1]) - start(&two[0]))).collect()
    };
    let (within, between) = (steps(0), steps(1));
    let are_single = drafts.iter().all(|(_, hours)| matches!(hours, Hours::One(_)));
    let are_set_apart = between.iter().all(|gap| within.iter().all(|it| it.0 < gap.0));
    let are_pauses = between.iter().filter(|gap| (0..=20).contains(&gap.1)).count() * 2 >= between.len();
    let goes_on = between.iter().any(|gap| gap.1 >= 0);
    let are_classes = goes_on && within.iter().all(|&(rows, minutes)| rows <= 3 && minutes >= 30);
    if are_single && drafts.len() >= 4 && drafts.len().is_multiple_of(2) && are_classes && (are_set_apart || are_pauses)
    {
        let joined = |two: &[Draft]| {
            let span = two[0].0.span.zip(two[1].0.span).map(|(from, to)| (from.0, to.0));
            (Slot { bottom: two[1].0.bottom, span, is_closed: true, ..two[0].0.clone() }, two[0].1)
        };
        *drafts = drafts.chunks(2).map(joined).collect();
    }
}

impl Axis {
    /// Gives a slot the rows under it that have no heading of their own. `is_header` tells where those end.
    pub fn widen(&mut self, canvas: &Canvas, lanes: &RangeInclusive<u32>, is_header: impl Fn(u32) -> bool) {
        let mut pitches = Vec::new();
        let is_free = |row: u32| {
            let is_dash = |id: usize| !canvas.tiles[id].text.contains(char::is_alphanumeric);
            canvas.at(row, self.left).is_none_or(is_dash) && !is_header(row)
        };
        let is_last = |slots: &[Slot], place: usize| slots.get(place + 1).is_none_or(|next| next.begins_run);
        for place in (0..self.slots.len()).filter(|&place| !is_last(&self.slots, place)).collect::<Vec<_>>() {
            let next = self.slots[place + 1].top;
            let slot = &mut self.slots[place];
            if !slot.is_closed {
                let rows = (slot.top + 1..next.min(slot.top + MOST_ROWS)).take_while(|&row| is_free(row));
                slot.bottom = rows.last().unwrap_or(slot.top);
            }
            pitches.push(slot.bottom - slot.top);
        }
        pitches.sort_unstable();
        let pitch = pitches.get(pitches.len() / 2).copied().unwrap_or(0);
        for slot in self.slots.iter_mut().filter(|slot| !slot.is_closed && slot.bottom == slot.top) {
            let rows = (slot.top + 1..=slot.top + pitch).take_while(|&row| is_free(row));
            slot.bottom = rows.filter(|&row| !canvas.row(row, lanes).is_empty()).last().unwrap_or(slot.top);
        }
    }
}
