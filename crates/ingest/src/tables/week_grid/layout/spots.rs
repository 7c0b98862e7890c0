//! From the blocks of a sheet to its spots, and the cells in each.

use rustc_hash::FxHashMap;
use timeweave_model::Weeks;

use super::super::heads::{self, Heading, ODD, Span};
use super::super::{cells, words};
use super::axis::{self, Scale, Slot};
use super::blocks::{self, Block};
use super::canvas::Canvas;
use super::halves::{self, Halves};
use super::lanes::Lane;
use super::{Entry, Layout, Mention, Spot, Stated};
use crate::grid::{Area, Grid};
use crate::tables::dittos::is_ditto;

/// A sheet with more spots than this is no picture of a week.
const MOST_SPOTS: usize = 300_000;

/// The rows of a slot that have one heading.
struct Band {
    top: u32,
    bottom: u32,
    span: Option<Span>,
    weeks: Option<Weeks>,
    head: Option<usize>,
}

pub(super) fn lay_out(canvas: &Canvas, grid: &Grid, scale: Scale, stated: Stated) -> Option<Layout> {
    let mut axes = axis::all(canvas, scale, stated.twelve_hour);
    let (mut blocks, mut taken, mut lacks_ends) = (Vec::new(), vec![false; canvas.tiles.len()], false);
    for place in 0..axes.len() {
        let right = axes.get(place + 1).map_or(canvas.right, |next| before_side(canvas, next));
        if let Some(own) = blocks::of_axis(canvas, &mut axes[place], right, scale) {
            axes[place].heads.iter().for_each(|&id| taken[id] = true);
            lacks_ends |= axes[place].lacks_ends;
            blocks.extend(own);
        }
    }
    if blocks.iter().map(|block| block.slots.len() * block.lanes.len()).sum::<usize>() > MOST_SPOTS {
        return None;
    }
    for block in &blocks {
        let filled = block.lanes.iter().filter(|lane| !lane.tiles.is_empty());
        let names = filled.flat_map(|lane| lane.tiles.iter().copied().chain(lane.name));
        let days = block.lanes.iter().flat_map(|lane| [lane.day, lane.week]).chain(block.days.iter().copied());
        names.chain(days.flatten()).for_each(|id| taken[id] = true);
    }
    blocks.iter_mut().for_each(|block| block.find_titles(canvas, &taken));
    for place in 1..blocks.len() {
        if blocks[place].inherits || !blocks[place].slots[0].begins_run {
            let earlier = blocks[place - 1].titles.clone();
            blocks[place].titles.extend(earlier.into_iter().take(12));
        }
    }
    let mention =
        |id: usize| Mention { area: canvas.real(canvas.tiles[id].area), text: canvas.tiles[id].text.to_owned() };
    let halved = halves::first(canvas, &blocks);
    let halves = stated.halves.or_else(|| halved.and_then(|_| halves::likely(canvas, &blocks)));
    let mut layout = Layout {
        scale,
        is_across: canvas.turn.is_across,
        spots: Vec::new(),
        entries: Vec::new(),
        titles: blocks.iter().map(|block| block.titles.iter().map(|&id| mention(id).text).collect()).collect(),
        dates: Vec::new(),
        corner: blocks.iter().find_map(|block| block.header.corner),
        strays: Vec::new(),
        outside: Vec::new(),
        halves: halved.map(|id| (mention(id), halves)),
        lacks_ends,
    };
    let own =
        [grid.name(), crate::file::stem(&grid.file)].map(|name| heads::of(&words::unsuffixed(name), canvas.language));
    let mut filler = Filler {
        canvas,
        layout: &mut layout,
        taken: &mut taken,
        own,
        entries: FxHashMap::default(),
        dates: FxHashMap::default(),
    };
    blocks.iter().enumerate().for_each(|(place, block)| filler.add(place, block, halves));
    for id in blocks
        .iter()
        .flat_map(|block| block.titles.iter().copied().chain(block.lanes.iter().flat_map(|lane| lane.name)))
    {
        taken[id] = true;
    }
    for (id, tile) in canvas.tiles.iter().enumerate().filter(|(id, tile)| !taken[*id] && tile.heading.is_bare()) {
        if tile.text.contains(char::is_alphabetic) && cells::no_class(tile.text, canvas.language).is_none() {
            match standing(tile.area, &blocks) {
                Some(true) => layout.strays.push(mention(id)),
                Some(false) => layout.outside.push(mention(id)),
                None => {}
            }
        }
    }
    let has_days = layout.spots.iter().any(|spot| spot.days.is_some() || spot.date.is_some());
    let has_time = |entry: &&Entry| {
        (entry.cells.len() == 1 || layout.is_across) && cells::has_own_time(&entry.text, canvas.language)
    };
    let is_timed = scale != Scale::Days || layout.entries.iter().filter(has_time).count() * 2 > layout.entries.len();
    (has_days && is_timed).then_some(layout)
}

/// The last column before the days that stand beside an axis.
fn before_side(canvas: &Canvas, axis: &axis::Axis) -> u32 {
    let has_day = |column: u32| {
        axis.slots
            .iter()
            .any(|slot| canvas.at(slot.top, column).is_some_and(|id| canvas.tiles[id].heading.days.is_some()))
    };
    (axis.left.saturating_sub(2)..axis.left).find(|&column| has_day(column)).unwrap_or(axis.left).saturating_sub(1)
}

/// Whether a tile that was not used stands among the classes, or apart from them. One in a header does neither.
fn standing(area: Area, blocks: &[Block]) -> Option<bool> {
    let mut is_heading = false;
    for (block, next) in blocks.iter().zip(blocks.iter().skip(1).map(Some).chain([None])) {
        let (Some(first), Some(last), Some(lane)) = (block.slots.first(), block.slots.last(), block.lanes.last())
        else {
            continue;
        };
        let within = area.right >= block.lanes[0].left && area.left <= lane.right;
        let is_above = area.top <= block.header.bottom && area.bottom + 3 >= block.header.bottom;
        is_heading |= area.left <= lane.right && (is_above || !within && (first.top..=last.bottom).contains(&area.top));
        // A row whose time cannot be read may be the first or the last.
        let top = if block.inherits || block.header.bottom == 0 { first.top } else { block.header.bottom + 1 };
        let bottom =
            last.bottom + u32::from(next.is_none_or(|next| next.inherits || next.header.bottom > last.bottom + 2));
        let spans_all = area.left <= block.left;
        if within && !spans_all && (top..=bottom).contains(&area.top) {
            return Some(true);
        }
    }
    (!is_heading).then_some(false)
}

struct Filler<'a, 'c> {
    canvas: &'a Canvas<'c>,
    layout: &'a mut Layout,
    taken: &'a mut [bool],
    /// What the names of the sheet and the file say.
    own: [Heading; 2],
    entries: FxHashMap<Vec<usize>, usize>,
    dates: FxHashMap<usize, usize>,
}

impl Filler<'_, '_> {
    fn add(&mut self, place: usize, block: &Block, halves: Option<Halves>) {
        let canvas = self.canvas;
        let mut above: Vec<Vec<usize>> = vec![Vec::new(); block.lanes.len()];
        for (slot, &day) in block.slots.iter().zip(&block.days) {
            for band in bands(canvas, block, slot, halves) {
                band.head.into_iter().for_each(|id| self.taken[id] = true);
                for (lane, above) in block.lanes.iter().zip(&mut above) {
                    let spot = self.spot(place, block, lane, &band, [band.head, lane.day, lane.week, day]);
                    let is_break = cells::no_class(canvas.tiles[slot.head].text, canvas.language).is_some();
                    self.layout.spots.push(Spot { is_break, ..spot });
                    let mut tiles = stack(canvas, block, lane, slot, &band);
                    tiles.iter().for_each(|&id| self.taken[id] = true);
                    if matches!(tiles[..], [id] if is_ditto(canvas.tiles[id].text)) && !above.is_empty() {
                        tiles.clone_from(above);
                    }
                    self.enter(&tiles);
                    *above = tiles;
                }
            }
        }
    }

    fn spot(&mut self, place: usize, block: &Block, lane: &Lane, band: &Band, heads: [Option<usize>; 4]) -> Spot {
        let tile = |id: usize| &self.canvas.tiles[id];
        // The block's own headings are not made up for by a title.
        let has_own = block.header.days.is_some() || block.days.iter().any(Option::is_some);
        let near = || heads.into_iter().flatten();
        let all = || near().chain(block.titles.iter().copied()).map(|id| &tile(id).heading).chain(&self.own);
        let days = if has_own {
            near().find_map(|id| tile(id).heading.days)
        } else {
            all().find_map(|it| it.days.or(it.titled_day))
        };
        let dated = near().chain(block.titles.iter().copied()).find(|&id| tile(id).heading.has_date);
        let date = dated.map(|id| {
            *self.dates.entry(id).or_insert_with(|| {
                self.layout
                    .dates
                    .push(Mention { area: self.canvas.real(tile(id).area), text: tile(id).text.to_owned() });
                self.layout.dates.len() - 1
            })
        });
        let names =
            [lane.upper, lane.name, band.head.filter(|&id| band.weeks.is_none() && tile(id).heading.days.is_none())];
        let of_name = lane.name.and_then(|id| tile(id).heading.weeks);
        let names = names.into_iter().flatten().filter(|&id| tile(id).heading.weeks.is_none());
        let side = names.flat_map(|id| tile(id).text.split_whitespace()).collect::<Vec<_>>().join(" ");
        let weeks = band.weeks.or(of_name).or_else(|| all().find_map(|it| it.weeks).filter(|_| date.is_none()));
        let area = self.canvas.real(Area { top: band.top, bottom: band.bottom, left: lane.left, right: lane.right });
        Spot { area, block: place, days, span: band.span, weeks, date, side, is_break: false }
    }

    fn enter(&mut self, tiles: &[usize]) {
        let (canvas, layout) = (self.canvas, &mut *self.layout);
        let text = || {
            tiles
                .iter()
                .map(|&id| canvas.tiles[id].text)
                .collect::<Vec<_>>()
                .join("\n")
                .replace("\r\n", "\n")
                .replace('\r', "\n")
                .replace('\u{a0}', " ")
        };
        if tiles.iter().any(|&id| canvas.tiles[id].text.contains(|letter: char| !"-–—_./ ".contains(letter))) {
            let entry = *self.entries.entry(tiles.to_vec()).or_insert_with(|| {
                let cells = tiles.iter().map(|&id| canvas.real(canvas.tiles[id].area)).collect();
                layout.entries.push(Entry { cells, text: text(), spots: Vec::new() });
                layout.entries.len() - 1
            });
            layout.entries[entry].spots.push(layout.spots.len() - 1);
        }
    }
}

fn bands(canvas: &Canvas, block: &Block, slot: &Slot, halves: Option<Halves>) -> Vec<Band> {
    let band = |top, bottom, span, weeks| Band { top, bottom, span, weeks, head: None };
    let heads = block.inner.map_or(Vec::new(), |column| canvas.column(column, slot.top..=slot.bottom));
    let top = |place: usize| if place == 0 { slot.top } else { canvas.tiles[heads[place]].area.top };
    let headed = |(place, &id): (usize, &usize)| {
        let bottom = if place + 1 < heads.len() { top(place + 1) - 1 } else { slot.bottom };
        let by_number = [["I", "1"], ["II", "2"]].iter().position(|names| names.contains(&canvas.tiles[id].text));
        let by_number = by_number.filter(|_| heads.len() == 2).map(|half| Weeks(ODD << half));
        Band { head: Some(id), ..band(top(place), bottom, slot.span, canvas.tiles[id].heading.weeks.or(by_number)) }
    };
    let is_clock = slot.span.is_some_and(|span| span.1 <= crate::spelling::clock::DAY);
    let halved = |middle: u32, spans: [Option<Span>; 2], weeks: [Option<Weeks>; 2]| {
        vec![band(slot.top, middle - 1, spans[0], weeks[0]), band(middle, slot.bottom, spans[1], weeks[1])]
    };
    match (halves, halves::middle(slot.top, slot.bottom), slot.span) {
        _ if !heads.is_empty() => heads.iter().enumerate().map(headed).collect(),
        (Some(Halves::Weeks), Some(middle), span) => halved(middle, [span; 2], [ODD, !ODD].map(|it| Some(Weeks(it)))),
        (Some(Halves::Hours), Some(middle), Some((start, end))) if is_clock => {
            halved(middle, [Some((start, start.midpoint(end))), Some((start.midpoint(end), end))], [None; 2])
        }
        _ => vec![band(slot.top, slot.bottom, slot.span, None)],
    }
}

/// The tiles of a spot, in the order in which they are read.
fn stack(canvas: &Canvas, block: &Block, lane: &Lane, slot: &Slot, band: &Band) -> Vec<usize> {
    let is_detail = |&id: &usize| cells::is_detail(canvas.tiles[id].text, canvas.language);
    // A teacher or a room in the second half of a slot belongs to the class in the first.
    let under = halves::middle(slot.top, slot.bottom).map(|middle| canvas.column(lane.left, middle..=slot.bottom));
    let is_whole = band.head.is_none() && under.is_some_and(|tiles| !tiles.is_empty() && tiles.iter().all(is_detail));
    let rows = if is_whole { slot.top..=slot.bottom } else { band.top..=band.bottom };
    let mut tiles = canvas.column(lane.left, rows.clone());
    // A class that is merged across lanes has its details after the last of them.
    let reach = tiles.iter().map(|&id| canvas.tiles[id].area.right).max().unwrap_or(lane.left);
    let last = block.lanes.iter().find(|lane| (lane.left..=lane.right).contains(&reach)).unwrap_or(lane);
    tiles.extend((last.left + 1..=last.right).flat_map(|column| canvas.column(column, rows.clone())));
    tiles.retain(|&id| canvas.tiles[id].area.left > block.left && canvas.tiles[id].area.top >= block.slots[0].top);
    tiles.sort_unstable();
    tiles.dedup();
    tiles
}
