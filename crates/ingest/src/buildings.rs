//! Finding the rooms of a building by its name.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::Term;

use crate::scope::find;
use crate::spelling::squash;
use crate::{Fault, Faults};

/// Each building with the names of its rooms.
pub type Buildings = BTreeMap<String, Vec<String>>;

/// The term's buildings, as figures of use and plans of rooms know them too.
pub fn buildings(term: &Term) -> Buildings {
    let (known, mut buildings) = (timeweave_model::Buildings::of(term), Buildings::new());
    for room in term.real_rooms().filter(|&room| known.numbers[room].is_some()) {
        buildings.entry(known.name(room).to_owned()).or_default().push(term.rooms[room].name.clone());
    }
    buildings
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
