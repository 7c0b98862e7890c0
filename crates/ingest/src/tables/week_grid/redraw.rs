//! The grids again, with each class where a new timetable has it.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::Days;

use super::Drawing;
use super::cells::RULE;
use super::heads::Span;
use super::lists::FIRST_ROW;
use super::meetings::Showing;
use super::moves::{self, Move};
use super::picture::Picture;
use crate::Faults;
use crate::grid::xlsx::Position;
use crate::grid::{Area, Grid};

/// One sheet as it is to be.
pub(in crate::tables) struct Redrawn<'a> {
    pub grid: &'a Grid,
    /// The cells that change, each with the one whose format it takes.
    pub cells: BTreeMap<Position, (String, Position)>,
    /// All its merged cells.
    pub merged: Vec<Area>,
}

impl Redrawn<'_> {
    /// The new text of each cell that changes.
    pub fn edits(&self) -> BTreeMap<Position, String> {
        self.cells.iter().map(|(&position, (text, _))| (position, text.clone())).collect()
    }
}

/// A text to be written, and the cells that it stood in.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Item<'a> {
    text: String,
    was_in: &'a [Area],
}

impl Drawing {
    /// Every sheet again. `place` gives the new days, hours and rooms of a row of sections, if they have changed.
    pub fn redrawn(
        &self,
        place: impl Fn(u32) -> Option<(Days, Span, Option<Vec<String>>)>,
    ) -> Result<Vec<Redrawn<'_>>, Faults> {
        let changed = |(number, row): (usize, u32)| {
            let (days, span, rooms) = place(row)?;
            Some((number, Move { days, span, rooms: rooms.unwrap_or_else(|| self.meetings[number].rooms.clone()) }))
        };
        let mut moves: BTreeMap<usize, Move> = (0..self.meetings.len()).zip(FIRST_ROW..).filter_map(changed).collect();
        // A cell may show several meetings, in different weeks. Those that stay are then written again too.
        let mut users: BTreeMap<Showing, Vec<usize>> = BTreeMap::new();
        for (number, meeting) in self.meetings.iter().enumerate() {
            meeting.showings.iter().for_each(|showing| users.entry(*showing).or_default().push(number));
        }
        let mut open: Vec<usize> = moves.keys().copied().collect();
        while let Some(number) = open.pop() {
            for &other in self.meetings[number].showings.iter().flat_map(|showing| &users[showing]) {
                let meeting = &self.meetings[other];
                moves.entry(other).or_insert_with(|| {
                    open.push(other);
                    Move { days: meeting.days, span: meeting.span, rooms: meeting.rooms.clone() }
                });
            }
        }
        let gone: BTreeSet<Showing> = moves.keys().flat_map(|&number| self.meetings[number].showings.clone()).collect();
        let mut added: Vec<BTreeMap<usize, Vec<Item>>> = vec![BTreeMap::new(); self.pictures.len()];
        gone.iter().for_each(|showing| _ = added[showing.picture].entry(showing.spot).or_default());
        for (&number, to) in &moves {
            let meeting = &self.meetings[number];
            let is_shared = meeting.showings.iter().any(|showing| users[showing].len() > 1);
            for written in moves::written(self, meeting, to, is_shared)? {
                let was_in = &self.pictures[written.from.picture].layout.entries[written.from.entry].cells;
                let items = added[written.picture].entry(written.spot).or_default();
                items.push(Item { text: written.text, was_in });
            }
        }
        Ok(self
            .pictures
            .iter()
            .zip(added)
            .enumerate()
            .map(|(place, (it, added))| sheet(it, place, &gone, added))
            .collect())
    }
}

/// Clears the cells of every spot that changes, and of all that share a cell with one, and fills them again.
fn sheet<'a>(
    picture: &'a Picture,
    place: usize,
    gone: &BTreeSet<Showing>,
    mut added: BTreeMap<usize, Vec<Item<'a>>>,
) -> Redrawn<'a> {
    let (layout, grid) = (&picture.layout, &picture.grid);
    let (mut spots, mut cleared): (BTreeMap<usize, Vec<Item>>, BTreeSet<Area>) =
        (added.keys().map(|&spot| (spot, Vec::new())).collect(), BTreeSet::new());
    let mut left: Vec<usize> = (0..layout.entries.len()).collect();
    let is_touched = |entry: usize, spots: &BTreeMap<usize, _>, cleared: &BTreeSet<Area>| {
        layout.entries[entry].spots.iter().any(|spot| spots.contains_key(spot))
            || layout.entries[entry].cells.iter().any(|cell| cleared.contains(cell))
    };
    while let Some(found) = left.iter().position(|&entry| is_touched(entry, &spots, &cleared)) {
        let entry = left.remove(found);
        let own = &layout.entries[entry];
        cleared.extend(&own.cells);
        for &spot in &own.spots {
            let stays = picture.found[entry]
                .iter()
                .enumerate()
                .filter(|(class, _)| !gone.contains(&Showing { picture: place, entry, class: *class, spot }));
            let items =
                stays.map(|(_, (range, _))| Item { text: own.text[range.clone()].to_owned(), was_in: &own.cells });
            spots.entry(spot).or_default().extend(items);
        }
    }
    let mut alike: BTreeMap<_, Vec<Area>> = BTreeMap::new();
    for (&spot, items) in &mut spots {
        items.extend(added.remove(&spot).into_iter().flatten());
        items.dedup_by(|a, b| a.text == b.text);
        let own = &layout.spots[spot];
        let is_stacked = items.iter().any(|item| item.was_in.len() > 1);
        alike
            .entry((items.clone(), own.block, own.days.map(|days| days.0), own.span.filter(|_| is_stacked)))
            .or_default()
            .push(own.area);
    }
    let position = |(row, column): (u32, u32)| (row, column as usize);
    let mut cells: BTreeMap<Position, (String, Position)> = BTreeMap::new();
    cleared.iter().for_each(|area| _ = cells.insert(position(area.corner()), (String::new(), position(area.corner()))));
    let mut merged = grid.merged.clone();
    merged.retain(|area| !cleared.iter().any(|it| it.corner() == area.corner()));
    for ((items, ..), areas) in alike.into_iter().filter(|(key, _)| !key.0.is_empty()) {
        let whole = areas
            .iter()
            .copied()
            .reduce(Area::around)
            .filter(|it| grid.sheet.is_some() && it.size() == areas.iter().map(|area| area.size()).sum::<usize>());
        for area in whole.map_or(areas, |whole| vec![whole]) {
            merged.retain(|other| !other.meets(area));
            for (area, text, look) in filled(picture, area, &items) {
                cells.insert(position(area.corner()), (text, position(look.corner())));
                merged.extend((area.size() > 1 && grid.sheet.is_some()).then_some(area));
            }
        }
    }
    // A line holds the text of a merged cell in each of its rows, and the sheet in the first alone.
    let is_covered = |(row, column): Position| {
        grid.merged.iter().any(|it| it.holds((row, column as u32)) && it.corner() != (row, column as u32))
    };
    let old = |at: Position| {
        grid.lines.iter().find(|line| line.number == at.0 && !is_covered(at)).map_or("", |line| grid.text(line, at.1))
    };
    cells.retain(|&at, (text, _)| text != old(at));
    Redrawn { grid, cells, merged }
}

/// The cells of an area that hold some classes. One that had a cell for each line has so again.
fn filled(picture: &Picture, area: Area, items: &[Item]) -> Vec<(Area, String, Area)> {
    if let [Item { text, was_in: was_in @ [first, second, ..] }] = items {
        let (lines, is_across) = (text.lines().collect::<Vec<_>>(), first.top == second.top);
        let own = if is_across { area.turned() } else { area };
        if lines.len() <= own.rows().count() {
            let cell = |(row, (number, line)): (u32, (usize, &&str))| {
                let own = Area { top: row, bottom: row, ..own };
                (if is_across { own.turned() } else { own }, (*line).to_owned(), was_in[number.min(was_in.len() - 1)])
            };
            return own.rows().zip(lines.iter().enumerate()).map(cell).collect();
        }
    }
    let is_by_line = picture.is_by_line && items.iter().all(|item| !item.text.contains('\n'));
    let texts: Vec<&str> = items.iter().map(|item| item.text.as_str()).collect();
    vec![(area, texts.join(if is_by_line { "\n" } else { RULE }), items[0].was_in[0])]
}
