//! Which rooms make up a building, where the files say so and where only the rooms' names do.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::Term;

use crate::scope::find;
use crate::spelling::squash;
use crate::{Fault, Faults};

/// Each building with the names of its rooms.
pub type Buildings = BTreeMap<String, Vec<String>>;

/// A room with no building given is in the one that its name says, as in `DSB 104`, `DAL6` or `1360 A&AB`.
pub fn buildings(term: &Term) -> Buildings {
    let rooms = || term.real_rooms().map(|id| &term.rooms[id]);
    let stated = |room: &timeweave_model::Room| room.building.map(|id| &*term.buildings[id]);
    let sure = rooms().filter_map(stated).chain(rooms().filter_map(|room| beside_number(&room.name)));
    let mut spellings: BTreeMap<String, &str> = BTreeMap::new();
    sure.for_each(|name| _ = spellings.entry(squash(name)).or_insert(name));
    let known = |name: &str| spellings.get(&squash(name)).copied();
    let mut buildings = Buildings::new();
    for room in rooms() {
        // As in `AUD C AH` and `GNZ AUDI`.
        let cuts = || room.name.match_indices(' ').map(|(at, _)| room.name.split_at(at));
        let by_word = || cuts().find_map(|(_, end)| known(end)).or_else(|| cuts().find_map(|(start, _)| known(start)));
        let name = stated(room).or_else(|| known(beside_number(&room.name)?)).or_else(by_word);
        name.into_iter().for_each(|name| buildings.entry(name.to_owned()).or_default().push(room.name.clone()));
    }
    buildings
}

/// The part of a room's name before its number, or after it if the number comes first.
fn beside_number(name: &str) -> Option<&str> {
    let is_number = |word: &str| word.contains(|letter: char| letter.is_ascii_digit());
    let building = match (name.split_once(' '), name.rsplit_once(' ')) {
        (Some((first, _)), Some((start, last))) if is_number(last) && !first.starts_with(char::is_numeric) => start,
        (Some((first, rest)), _) if is_number(first) => rest,
        (Some(_), _) => return None,
        _ => name.rsplit_once(['-', '_']).map_or(name.split_at(name.find(char::is_numeric)?).0, |(start, _)| start),
    };
    Some(building.trim()).filter(|building| !building.is_empty())
}

/// The rooms of the building of that name, whatever its capitals. `place` says where the name was given.
pub fn rooms_in<'a>(buildings: &'a Buildings, name: &str, place: &str) -> Result<BTreeSet<&'a str>, Faults> {
    if buildings.is_empty() {
        let mend = "give the rooms a `building` column, or close them one by one";
        return Err(Fault::new(place, "the term names no buildings", mend).into());
    }
    let loosely = || buildings.keys().find(|known| squash(known) == squash(name));
    let name = if buildings.contains_key(name) { name } else { loosely().map_or(name, String::as_str) };
    find(buildings.keys().map(String::as_str), name, "building", place)?;
    Ok(buildings[name].iter().map(String::as_str).collect())
}
