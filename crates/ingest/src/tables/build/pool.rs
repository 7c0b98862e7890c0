//! Rooms as one pool for all subjects, which a plan for fewer rooms may ask for.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{RoomId, RoomNeed, SectionId, Term};

use super::Basis;

impl Basis {
    /// Whether all the sections come from plain tables, and none from an export.
    pub fn is_plain(&self) -> bool {
        self.traits.iter().all(|traits| traits.plain)
    }

    /// Offers each ordinary class of `term` the rooms of its own room's type and campus, but those that mostly hold
    /// labs. `read` is the term that this is the basis of, which `term` may be an edited form of.
    pub fn pool_rooms(&self, read: &Term, term: &mut Term) {
        let mut ordinary: BTreeSet<&str> = read.sections.iter().map(|section| &*section.name).collect();
        let mut lab_shares: BTreeMap<RoomId, i32> = BTreeMap::new();
        for (traits, meeting) in self.traits.iter().zip(&read.meetings) {
            for room in meeting.present_room.into_iter().flat_map(|room| read.premises().members(room)) {
                *lab_shares.entry(room).or_default() += if traits.special { 1 } else { -1 };
            }
            for &section in meeting.sections.iter().filter(|_| traits.special) {
                ordinary.remove(&*read.sections[section].name);
            }
        }
        let has_campuses = self.sites.are_several();
        for id in term.meetings.indices() {
            let is_ordinary = |&section: &SectionId| ordinary.contains(&*term.sections[section].name);
            let meeting = &term.meetings[id];
            let Some(own) = meeting.present_room.filter(|_| meeting.sections.iter().all(is_ordinary)) else { continue };
            let is_open = |room: RoomId| {
                let is_near = |from: RoomId| !has_campuses || self.sites.are_near(from, room);
                lab_shares.get(&room).is_none_or(|&share| share <= 0) && term.premises().members(own).any(is_near)
            };
            let is_like = |&room: &RoomId| {
                let (own, other) = (&term.rooms[own], &term.rooms[room]);
                own.room_type == other.room_type
                    && (other.capacity.is_some() || own.capacity.is_none())
                    && term.premises().members(room).all(is_open)
            };
            let pool: Vec<RoomId> = term.rooms.indices().filter(is_like).collect();
            if let RoomNeed::Suitable(needs) = &mut term.meetings[id].room_need
                && let Some(among) = &mut needs.among
            {
                among.extend(pool);
                among.sort_unstable();
                among.dedup();
            }
        }
    }
}
