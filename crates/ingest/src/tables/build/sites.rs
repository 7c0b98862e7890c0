//! Campuses: which one a room is on, and rooms that have one name on several.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{RoomId, pairs};

use super::Builder;
use super::drafts::Draft;
use super::kinship::{Kinship, Partners};
use super::rooms::Place;
use crate::spelling::{names, some, squash};
use crate::tables::field::Field;
use crate::tables::room_index::on_campus;
use crate::tables::table::Row;

/// So many classes are enough to tell how often two overlap by chance.
const SAMPLE: usize = 300;

/// The campuses that each room is said to be on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sites {
    of_rooms: BTreeMap<RoomId, BTreeSet<String>>,
    /// Listed rooms that the sections show to be several.
    in_doubt: BTreeSet<RoomId>,
}

impl Sites {
    pub(super) fn add(&mut self, room: RoomId, row: Row) {
        if let Some(campus) = campus(row) {
            self.of_rooms.entry(room).or_default().insert(squash(campus));
        }
    }

    pub(super) fn is_in_doubt(&self, room: RoomId) -> bool {
        self.in_doubt.contains(&room)
    }

    /// Whether the file tells of more than one.
    pub(super) fn are_several(&self) -> bool {
        self.of_rooms.values().flatten().collect::<BTreeSet<_>>().len() > 1
    }

    /// Whether a class that moves stays on its campus. A room that nothing places may be on another.
    pub(super) fn are_near(&self, from: RoomId, to: RoomId) -> bool {
        self.of_rooms.get(&from).is_none_or(|here| self.of_rooms.get(&to).is_some_and(|there| !here.is_disjoint(there)))
    }
}

fn campus(row: Row<'_>) -> Option<&str> {
    Some(row.text(Field::Campus)).filter(|name| !names::is_nowhere(name))
}

/// The share of all pairs of classes that overlap, wherever they are.
fn chance_of_overlap(drafts: &[Draft]) -> f64 {
    let times: Vec<_> = drafts.iter().step_by(drafts.len() / SAMPLE + 1).filter_map(|draft| draft.now()).collect();
    let overlapping = pairs(&times).filter(|(a, b)| a.overlaps(*b)).count();
    overlapping as f64 / pairs(&times).count().max(1) as f64
}

impl Builder<'_> {
    /// The name of a listed room, with its campus if an earlier row has that name on another.
    pub(super) fn name_on_campus(&self, name: String, row: Row) -> String {
        let earlier = self.rooms.find(&name).and_then(|room| self.basis.sites.of_rooms.get(&room));
        match campus(row).zip(earlier) {
            Some((campus, known)) if !known.contains(&squash(campus)) => on_campus(&name, campus),
            _ => name,
        }
    }

    /// Gives each campus its own room of a name. Some systems use `campus` for who is billed, so it takes evidence.
    pub(super) fn part_campuses(&mut self, drafts: &mut [Draft]) {
        let mut tenants: BTreeMap<RoomId, Vec<(usize, &str)>> = BTreeMap::new();
        for (place, draft) in drafts.iter_mut().enumerate() {
            let (Place::Room(room), Some(campus)) = (draft.place, campus(draft.first().row)) else { continue };
            match self.rooms.find(&on_campus(&self.term.rooms[room].name, campus)) {
                Some(listed) => draft.place = Place::Room(listed),
                None => tenants.entry(room).or_default().push((place, campus)),
            }
        }
        if self.are_apart(&tenants, drafts) {
            let mut parted = Vec::new();
            for (&room, tenants) in &tenants {
                parted.extend(self.part_room(room, tenants, drafts));
            }
            if !parted.is_empty() {
                self.log.note(format!(
                    "Rooms of one name on different campuses are taken to be different rooms: {}. If they are not, set \
                     the column of campuses to `ignore` under [files].",
                    some(parted.iter().map(|name| format!("`{name}`")))
                ));
            }
        }
        for draft in drafts.iter() {
            if let Place::Room(room) = draft.place {
                self.basis.sites.add(room, draft.first().row);
            }
        }
        self.place_by_buildings();
    }

    /// Whether classes of different campuses overlap in rooms of one name as strangers would, and never as one class.
    fn are_apart(&self, tenants: &BTreeMap<RoomId, Vec<(usize, &str)>>, drafts: &[Draft]) -> bool {
        let (partners, mut all, mut overlapping) = (Partners::of(&self.term, &[]), 0, 0);
        let mixed = tenants.values().filter(|tenants| tenants.iter().any(|(_, campus)| *campus != tenants[0].1));
        for ((a, _), (b, _)) in
            mixed.flat_map(|tenants| pairs(tenants)).filter(|((_, x), (_, y))| squash(x) != squash(y))
        {
            let (a, b) = (&drafts[a], &drafts[b]);
            let Some((x, y)) = a.now().zip(b.now()) else { continue };
            let is_shared = a.instructors.iter().any(|who| b.instructors.contains(who));
            let is_unnamed = a.instructors.is_empty() || b.instructors.is_empty();
            if x == y && (is_shared || (is_unnamed && partners.kinship(&self.term, a, b) == Kinship::Twins)) {
                return false;
            }
            (all, overlapping) = (all + 1, overlapping + usize::from(x.overlaps(y)));
        }
        // Campuses that share their rooms overlap in them only by mistake, and so far less often than by chance.
        // A list that has each name once already says that they share them, so it takes more to doubt that.
        let share = if self.basis.listed_rooms.is_some() { 0.9 } else { 0.5 };
        overlapping > 0 && overlapping as f64 >= share * all as f64 * chance_of_overlap(drafts)
    }

    /// The campus of the first row keeps the name. Gives the names of the new rooms.
    fn part_room(&mut self, room: RoomId, tenants: &[(usize, &str)], drafts: &mut [Draft]) -> Vec<String> {
        let (home, mut added) = (squash(tenants[0].1), Vec::new());
        let away = || tenants.iter().filter(|(_, campus)| squash(campus) != home);
        if away().next().is_none() {
            return added;
        }
        if self.basis.listed_rooms.as_ref().is_some_and(|listed| listed.contains(&room)) {
            self.basis.sites.in_doubt.insert(room);
            return added;
        }
        for &(place, campus) in away() {
            let (name, piece) = (on_campus(&self.term.rooms[room].name, campus), drafts[place].first());
            let own = self.rooms.find(&name).unwrap_or_else(|| {
                let (capacity, source) = (piece.capacity, piece.row.source());
                let own =
                    timeweave_model::Room { name: name.clone(), capacity, source, ..self.term.rooms[room].clone() };
                let id = self.term.rooms.push(own);
                self.rooms.add(&self.term, id);
                added.push(name);
                id
            });
            drafts[place].place = Place::Room(own);
        }
        added
    }

    /// A room that no class uses is where the rest of its building is.
    fn place_by_buildings(&mut self) {
        let sites = &mut self.basis.sites.of_rooms;
        let mut buildings: BTreeMap<_, BTreeSet<String>> = BTreeMap::new();
        for (&room, campuses) in sites.iter() {
            buildings.entry(self.term.rooms[room].building).or_default().extend(campuses.iter().cloned());
        }
        for (id, room) in self.term.rooms.iter_enumerated().filter(|(_, room)| room.building.is_some()) {
            if let Some(campuses) = buildings.get(&room.building).filter(|campuses| campuses.len() == 1) {
                sites.entry(id).or_insert_with(|| campuses.clone());
            }
        }
    }
}
