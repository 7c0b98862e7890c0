//! Finding a room by any of the ways in which its name is written.

use rustc_hash::FxHashMap;
use timeweave_model::{RoomId, Term};

use crate::spelling::names::key;

/// The name of a room whose own name is taken on another campus.
pub(crate) fn on_campus(name: &str, campus: &str) -> String {
    format!("{name} ({campus})")
}

#[derive(Default)]
pub(crate) struct RoomIndex {
    exact: FxHashMap<String, RoomId>,
    loose: FxHashMap<String, RoomId>,
    /// The building that a list of bare room numbers is about.
    home: Option<String>,
}

impl RoomIndex {
    pub fn of(term: &Term) -> Self {
        let mut index = Self::default();
        term.rooms.indices().for_each(|room| index.add(term, room));
        index
    }

    pub fn add(&mut self, term: &Term, id: RoomId) {
        let room = &term.rooms[id];
        self.exact.entry(room.name.clone()).or_insert(id);
        // Without its signs, `A;B` would be taken for a hall `AB`.
        if term.premises().is_joined(id) {
            return;
        }
        self.loose.entry(key(&room.name)).or_insert(id);
        if let Some(building) = room.building {
            self.loose.entry(key(&format!("{} {}", term.buildings[building], room.name))).or_insert(id);
        }
    }

    /// Learns that `160` in the list is `Science Hall 160` in the schedule, if that explains several of `names`.
    pub fn learn_home<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        let mut votes: FxHashMap<&str, Vec<RoomId>> = FxHashMap::default();
        for (building, number) in
            names.filter(|name| self.find(name).is_none()).filter_map(|name| name.rsplit_once(' '))
        {
            let rooms = votes.entry(building).or_default();
            rooms.extend(self.exact.get(number).filter(|room| !rooms.contains(room)));
        }
        let best = votes.into_iter().map(|(building, rooms)| (rooms.len(), building)).max();
        self.home = best.filter(|(rooms, _)| *rooms > 0).map(|(_, building)| building.to_owned());
    }

    pub fn home(&self) -> Option<&str> {
        self.home.as_deref()
    }

    pub fn find_exactly(&self, name: &str) -> Option<RoomId> {
        self.exact.get(name).copied()
    }

    /// The same for a row that may name a campus.
    pub fn find_on(&self, name: &str, campus: &str) -> Option<RoomId> {
        let own = (!campus.is_empty()).then(|| self.find(&on_campus(name, campus)));
        own.flatten().or_else(|| self.find(name))
    }

    pub fn find(&self, name: &str) -> Option<RoomId> {
        let at_home = || self.exact.get(name.strip_prefix(self.home.as_ref()?)?.trim_start());
        self.exact.get(name).or_else(|| self.loose.get(&key(name))).or_else(at_home).copied()
    }
}
