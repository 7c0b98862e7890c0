//! The columns of one block that hold classes, each with its headings.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::cells::{self, Role};
use super::super::words;
use super::axis::Slot;
use super::canvas::Canvas;
use super::header::{Header, Spread};

/// A column of classes, with those after it that only give their teachers or rooms.
#[derive(Clone)]
pub(super) struct Lane {
    pub left: u32,
    pub right: u32,
    pub day: Option<usize>,
    pub week: Option<usize>,
    pub name: Option<usize>,
    /// The heading above its name, where the name alone does not tell it from others.
    pub upper: Option<usize>,
    /// The tiles that begin in it.
    pub tiles: Vec<usize>,
}

/// The lanes under a header, or none if it does not head what stands under it.
pub(super) fn find(
    canvas: &Canvas,
    header: &Header,
    slots: &[Slot],
    columns: &RangeInclusive<u32>,
) -> Option<Vec<Lane>> {
    let spread = |row: Option<u32>| Spread::of(canvas, row, columns);
    let (days, weeks, fields) = (spread(header.days), spread(header.weeks), spread(header.fields));
    let [names, uppers] = [0, 1].map(|level| spread(header.names.get(level).copied()));
    let rows = slots.first()?.top..=slots.last()?.bottom;
    let lane = |column: u32| {
        let is_inside = |id: &usize| {
            let top = canvas.tiles[*id].area.top;
            rows.contains(&top) && slots[slots.partition_point(|slot| slot.top <= top) - 1].bottom >= top
        };
        let tiles = canvas.columns.get(&column).into_iter().flatten().copied().filter(is_inside).collect();
        let (day, week, name, upper) = (days.at(column), weeks.at(column), names.at(column), uppers.at(column));
        Lane { left: column, right: column, day, week, name, upper, tiles }
    };
    let mut lanes: Vec<Lane> = columns.clone().map(lane).collect();
    let heading = |id: Option<usize>| id.map(|id| &canvas.tiles[id].heading);
    let is_timely = |lane: &Lane| match header.days {
        Some(_) => heading(lane.day).is_some_and(|it| it.days.is_some()),
        None => heading(lane.week).is_some_and(|it| it.has_date || it.numbers_week),
    };
    if header.days.or(header.weeks).is_some() {
        // A heading between two days that is no day is kept, so that its classes are refused.
        lanes.truncate(lanes.iter().rposition(is_timely)? + 1);
        lanes.drain(..lanes.iter().position(is_timely)?);
    } else if !header.names.is_empty() {
        let filled = lanes.iter().filter(|lane| !lane.tiles.is_empty());
        if filled.clone().filter(|lane| lane.name.is_some()).count() * 10 < filled.count() * 7 {
            return None;
        }
        lanes.truncate(before_legend(canvas, &lanes, header.names[0], &rows));
        lanes.retain(|lane| heading(lane.name).is_some_and(|it| it.days.is_none()));
        lanes.retain(|lane| lane.name.is_some_and(|id| !words::heads_remarks(canvas.tiles[id].text, canvas.language)));
        // A heading that is merged across the times is that of the lanes after it.
        lanes.retain(|lane| lane.name.is_some_and(|id| canvas.tiles[id].area.bottom < *rows.start()));
    } else {
        lanes.retain(|lane| !lane.tiles.is_empty());
    }
    let mut lanes = with_details(canvas, lanes, &fields, slots);
    let mut owners: FxHashMap<_, FxHashSet<_>> = FxHashMap::default();
    let key = |lane: &Lane| [lane.day, lane.week, lane.name].map(|id| id.map(|id| canvas.tiles[id].text));
    lanes.iter().for_each(|lane| _ = owners.entry(key(lane)).or_default().insert(lane.upper));
    if owners.values().all(|uppers| uppers.len() == 1) {
        lanes.iter_mut().for_each(|lane| lane.upper = None);
    }
    Some(lanes)
}

/// How many lanes come before an empty one after which nothing is like what came before.
fn before_legend(canvas: &Canvas, lanes: &[Lane], names: u32, rows: &RangeInclusive<u32>) -> usize {
    let is_blank = |lane: &Lane| canvas.column(lane.left, names..=*rows.end()).is_empty();
    let texts = |lanes: &[Lane]| -> Vec<&str> {
        lanes.iter().flat_map(|lane| &lane.tiles).map(|&id| canvas.tiles[id].text).collect()
    };
    let mut end = 0;
    for part in lanes.split(is_blank) {
        let (before, own): (FxHashSet<&str>, _) = (texts(&lanes[..end]).into_iter().collect(), texts(part));
        let is_class = |text: &&&str| before.contains(**text) || cells::is_rich(text, canvas.language);
        if !before.is_empty() && own.iter().filter(is_class).count() * 3 < own.len() {
            return end;
        }
        end = (end + part.len() + 1).min(lanes.len());
    }
    lanes.len()
}

/// Joins to each lane the columns that finish what it says.
fn with_details(canvas: &Canvas, lanes: Vec<Lane>, fields: &Spread, slots: &[Slot]) -> Vec<Lane> {
    let (text, language) = (|id: &usize| canvas.tiles[*id].text, canvas.language);
    let heads = |lane: &Lane| (lane.day, lane.week, lane.name);
    let firsts = lanes.chunk_by(|a, b| heads(a) == heads(b)).flat_map(|alike| &alike[0].tiles);
    let courses: FxHashSet<&str> = firsts.map(text).collect();
    let is_detail = |host: &Lane, lane: &Lane| {
        let field = fields.at(lane.left).or(lane.name).and_then(|id| words::field(text(&id), language));
        let is_headed = field.is_some()
            && !fields.at(lane.left).or(lane.name).is_some_and(|id| text(&id).contains(char::is_numeric));
        let most = |test: &dyn Fn(&usize) -> bool| {
            lane.tiles.iter().filter(|id| test(id)).count() * 10 >= lane.tiles.len() * 7
        };
        let follows = |id: &usize| {
            let is_alone = !courses.contains(text(id)) && !cells::is_rich(text(id), language);
            is_alone && canvas.at(canvas.tiles[*id].area.top, host.left).is_some()
        };
        // A cell that is merged across both shows two lanes, unless it has all its parts in it.
        let is_short =
            |id: &&usize| !cells::is_rich(text(id), language) && cells::no_class(text(id), language).is_none();
        let is_unfinished = || {
            let short: Vec<&usize> = host.tiles.iter().filter(is_short).collect();
            let is_inside = |id: &usize| {
                canvas
                    .at(canvas.tiles[*id].area.top, host.left)
                    .is_none_or(|it| canvas.tiles[it].area.left == host.left)
            };
            let is_stacked = slots.iter().any(|slot| canvas.column(lane.left, slot.top..=slot.bottom).len() > 1);
            !is_stacked
                && lane.tiles.len() * 10 >= short.len() * 7
                && short.iter().all(|&&id| canvas.tiles[id].area.right < lane.left)
                && lane.tiles.iter().all(is_inside)
        };
        match () {
            () if host.right + 1 != lane.left => false,
            () if is_headed => field != Some(Role::Course) && (host.day, host.week) == (lane.day, lane.week),
            () if heads(host) != heads(lane) || lane.tiles.is_empty() => false,
            () => most(&|id| cells::is_detail(text(id), language)) || (most(&follows) && is_unfinished()),
        }
    };
    let mut joined: Vec<Lane> = Vec::new();
    for lane in &lanes {
        match joined.last_mut().filter(|host| is_detail(host, lane)) {
            Some(host) => host.right = lane.right,
            None => joined.push(lane.clone()),
        }
    }
    joined
}

/// Whether lanes that are headed by names, or by nothing, hold the same sort of thing. The columns of a list do not.
pub(super) fn are_alike(canvas: &Canvas, header: &Header, lanes: &[Lane]) -> bool {
    let (text, language) = (|id: &usize| canvas.tiles[*id].text, canvas.language);
    let names: FxHashSet<&str> = lanes.iter().filter_map(|lane| lane.name.as_ref()).map(text).collect();
    let filled: Vec<&Lane> = lanes.iter().filter(|lane| !lane.tiles.is_empty()).collect();
    let is_rich = |lane: &&&Lane| {
        let whole = |id: &usize| {
            let row = canvas.row(canvas.tiles[*id].area.top, &(lane.left..=lane.right));
            if names.is_empty() {
                row.iter().any(|id| cells::is_labelled(text(id), language))
            } else {
                cells::is_rich(text(id), language)
            }
        };
        lane.tiles.iter().filter(|id| whole(id)).count() * 2 > lane.tiles.len()
    };
    if !filled.is_empty() && filled.iter().filter(is_rich).count() * 3 > filled.len() * 2 && names.len() != 1 {
        return true;
    }
    let is_name = |name: &&&str| name.contains(char::is_numeric) || words::kind_of_name(name, language).is_some();
    let mut homes: FxHashMap<&str, FxHashSet<u32>> = FxHashMap::default();
    filled
        .iter()
        .for_each(|lane| lane.tiles.iter().for_each(|id| _ = homes.entry(text(id)).or_default().insert(lane.left)));
    let shared = homes.values().filter(|lanes| lanes.len() > 1).count();
    let are_named = header.corner.is_some() || names.iter().filter(is_name).count() * 3 > names.len() * 2;
    names.len() >= 2 && (are_named || shared * 3 > homes.len())
}
