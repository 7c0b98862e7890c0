//! Rooms as people abridge them in an export: `Elm 4 (week 2 in Elm 6)`, and `L4` beside `Science Centre, L4`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex_lite::Regex;
use rustc_hash::FxHashSet;
use timeweave_model::Weeks;

use super::Entry;
use crate::spelling::{some, weeks};
use crate::tables::field::Field;
use crate::tables::log::Log;
use crate::tables::one_day::REMNANT;
use crate::tables::pieces::Piece;
use crate::tables::shape::has_digit;

static ELSEWHERE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i)^(.+?) *\((?:weeks?|wks?|w) ?(\d+(?: ?[-,&] ?\d+)*)(?::| in)? +([^(),;]+)\)$")
        .expect("it is fixed, and tested")
});

pub(super) fn read(entries: &mut [Entry], log: &mut Log) {
    for entry in entries.iter_mut().filter(|entry| !entry.row.table.plain) {
        let moved: Vec<Piece> = entry.pieces.iter_mut().filter_map(elsewhere).collect();
        if !moved.is_empty() {
            log.tally(
                entry.row,
                "classes whose cell names another room for some weeks are held there then, and are fixed",
            );
        }
        entry.pieces.extend(moved);
    }
    in_full(entries, log);
}

/// Takes the weeks in which a class is in another room off its piece.
fn elsewhere<'a>(piece: &mut Piece<'a>) -> Option<Piece<'a>> {
    let (cell, all) = (piece.room, piece.weeks.map_or(u64::MAX, |weeks| weeks.0));
    let parts = cell.text.ends_with(')').then(|| ELSEWHERE.captures(cell.text))??;
    let part = |place| parts.get(place).map(|it| it.as_str().trim());
    let (usual, away, other) = (part(1)?, weeks::parse(part(2)?)?.0 & all, part(3).filter(|name| has_digit(name))?);
    if away == 0 || away == all || piece.now.is_none() {
        return None;
    }
    // The two share their cells, so neither can move without the other.
    (piece.room, piece.weeks, piece.is_pinned) = (cell.part(usual), Some(Weeks(all & !away)), true);
    Some(Piece { part: REMNANT, room: cell.part(other), weeks: Some(Weeks(away)), ..piece.clone() })
}

/// Gives a bare name the building that other rows put before it, if they all name one building.
fn in_full(entries: &mut [Entry], log: &mut Log) {
    let is_open = |entry: &Entry| !entry.row.table.plain && !entry.row.table.has(Field::Building);
    let names: FxHashSet<&str> =
        entries.iter().filter(|it| is_open(it)).flat_map(|it| &it.pieces).map(|piece| piece.room.text).collect();
    let parted = names.iter().filter_map(|name| Some((name.split_once(", ")?, *name)));
    let parted: Vec<_> = parted.filter(|((building, room), _)| !has_digit(building) && has_digit(room)).collect();
    if parted.iter().any(|((building, _), _)| *building != parted[0].0.0 || names.contains(building)) {
        return;
    }
    let full: BTreeMap<&str, &str> =
        parted.into_iter().map(|((_, room), name)| (room, name)).filter(|(room, _)| names.contains(room)).collect();
    for piece in entries.iter_mut().filter(|it| is_open(it)).flat_map(|entry| &mut entry.pieces) {
        piece.room.text = full.get(piece.room.text).unwrap_or(&piece.room.text);
    }
    if !full.is_empty() {
        let pairs = some(full.iter().map(|(room, name)| format!("`{room}` = `{name}`")));
        log.note(format!("Taken to be one room: {pairs}. If they are two, give each its building."));
    }
}
