//! Rooms and people that were read as two and may be one, which would hide their clashes.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Room, Term};

use super::field::Kind;
use super::log::Log;
use super::table::Table;
use crate::grid::Grid;
use crate::spelling::language::{Language, Word};
use crate::spelling::{names, some};

/// Names them in the headline. `drawn` are the grids of the week that were read.
pub(super) fn record<'a>(term: &Term, tables: &'a [Table], drawn: impl Iterator<Item = &'a Grid>, log: &mut Log) {
    let spoken = tables.iter().map(|table| &table.grid).chain(drawn).map(|grid| grid.speech.language());
    let languages: BTreeMap<&str, &Language> = spoken.map(|language| (language.code.as_str(), language)).collect();
    let without = |name: &str, word: Word| {
        let is_prefix = |part: &&str| part.is_empty() || languages.values().any(|language| language.is(part, word));
        names::key(&name.split([' ', '.']).skip_while(is_prefix).collect::<Vec<_>>().join(" "))
    };
    let lists = || tables.iter().filter(|table| table.kind == Kind::Rooms && !table.grid.is_drawn());
    let is_listed = |room: &Room| lists().any(|table| table.grid.label == room.source.file);
    // `Hall 1` and `Room 1` are two, so one of a pair must have no such word.
    let rooms: BTreeMap<String, &Room> = term.rooms.iter().map(|room| (names::key(&room.name), room)).collect();
    let rooms = some(term.rooms.iter().filter_map(|room| {
        let other =
            *rooms.get(&Some(without(&room.name, Word::Room)).filter(|bare| *bare != names::key(&room.name))?)?;
        let is_open = other.name != room.name && !(is_listed(room) && is_listed(other));
        is_open.then(|| format!("`{}` and `{}`", other.name, room.name))
    }));
    let mut people: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for person in term.instructors.iter() {
        people.entry(without(&person.name, Word::Doctor)).or_default().insert(format!("`{}`", person.name));
    }
    let people = people.into_iter().filter(|(bare, all)| !bare.is_empty() && all.len() > 1);
    let people = some(people.map(|(_, all)| Vec::from_iter(all).join(" and ")));
    for (what, names) in [("rooms", rooms), ("people", people)] {
        if !names.is_empty() {
            log.omissions.remark(format!("Checked as different {what}: {names}. If they are one, write them alike."));
        }
    }
}
