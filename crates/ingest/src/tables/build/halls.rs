//! Halls that divide, changeover and reserved rooms, and classes that are in several rooms at once.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use timeweave_model::{RoomId, pairs};

use super::Builder;
use super::drafts::Draft;
use super::rooms::Place;
use crate::spelling::{clock, flag, is_blank, numbers};
use crate::tables::field::{Field, Kind};
use crate::tables::table::{Cell, Row};

impl Builder<'_> {
    /// Call it once all listed rooms are known, since a part may stand above its whole.
    pub(super) fn read_halls(&mut self) {
        let listed: BTreeMap<_, _> =
            self.term.rooms.iter_enumerated().map(|(id, it)| (it.source.clone(), id)).collect();
        let (mut parts, mut changeovers, warned) = (Vec::new(), BTreeMap::new(), self.log.warnings_so_far());
        for row in self.tables.iter().filter(|table| table.kind == Kind::Rooms).flat_map(|table| table.all_rows()) {
            // A room that is listed twice has the policies of both rows.
            let twin = || self.rooms.find(row.text(Field::Room));
            let Some(room) = listed.get(&row.source()).copied().or_else(twin) else { continue };
            for cell in row.cell(Field::PartOf).items().filter(|cell| !is_blank(cell.text)) {
                let whole = self.whole(cell, room, &parts).filter(|&whole| !parts.contains(&(room, whole)));
                parts.extend(whole.map(|whole| (room, whole)));
            }
            let length = |text: &str| if numbers::whole(text) == Some(0) { Some(0) } else { numbers::length(text) };
            let within_a_day = |text: &str| length(text).filter(|&minutes| minutes < clock::DAY);
            let minutes = self.log.parsed(row.cell(Field::Changeover), within_a_day, "a length in minutes", "`15`");
            changeovers.extend(minutes.filter(|&minutes| minutes > 0).map(|minutes| (room, minutes)));
            self.read_reserved(row, room);
        }
        self.log.lose_since(warned);
        self.term.divide_rooms(&parts, &changeovers);
    }

    fn whole(&mut self, cell: Cell, part: RoomId, parts: &[(RoomId, RoomId)]) -> Option<RoomId> {
        let in_building = self.rooms.find(&format!("{} {}", cell.row.text(Field::Building), cell.text));
        let Some(whole) = in_building.or_else(|| self.rooms.find(cell.text)) else {
            let others = self.term.rooms.iter_enumerated().filter(|(id, _)| *id != part).map(|(_, room)| &*room.name);
            let mend = self.log.suggest(cell.text, others, "give the whole room a row of its own, with its seats");
            self.log.doubt(cell, format!("no room `{}`", cell.text), mend);
            return None;
        };
        let (mut around, mut seen) = (vec![whole], 0);
        while let Some(&room) = around.get(seen) {
            seen += 1;
            super::extend_with_new(&mut around, parts.iter().filter(|it| it.0 == room).map(|it| it.1));
        }
        if around.contains(&part) {
            self.log.doubt(cell, "this makes the room a part of itself", "leave it empty for the whole room");
            return None;
        }
        Some(whole)
    }

    fn read_reserved(&mut self, row: Row, room: RoomId) {
        let cell = row.cell(Field::Reserved);
        if self.log.parsed(cell, flag, "a yes or a no", "`yes`, with the owner under `department`") != Some(true) {
            return;
        }
        if self.term.rooms[room].department.is_none() {
            return self.log.doubt(cell, "this room is reserved for nobody", "fill in its `department`");
        }
        self.basis.policies.reserved.push(room);
    }

    /// Makes one meeting of a class that is in several rooms at once: by a list in a plain table's `room`, or wherever
    /// its `room_count` says so. Otherwise each of its rooms has a meeting of its own, which keeps its time.
    pub(super) fn join_rooms(&mut self, drafts: &mut Vec<Draft>) {
        // The released reader could not say that a meeting takes two rooms, and has always read such a row as two.
        let is_released = self.log.is_released;
        let mut sets: Vec<Vec<(RoomId, usize)>> = Vec::new();
        let mut known: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (place, draft) in drafts.iter().enumerate() {
            let (piece, Place::Room(room)) = (draft.first(), draft.place) else { continue };
            let is_counted = numbers::whole(piece.row.text(Field::RoomCount)).is_some_and(|count| count > 1);
            if !is_counted && (!draft.plain() || (is_released && piece.now.is_some())) {
                continue;
            }
            let row = (!is_counted || piece.now.is_none()).then(|| piece.row.source());
            let alike = known
                .entry((draft.sections[0], piece.now, piece.shape, draft.weeks, row.map(|it| (it.file, it.row))))
                .or_default();
            match alike.iter().find(|&&set| sets[set].iter().all(|it| it.0 != room)) {
                Some(&set) => sets[set].push((room, place)),
                None => {
                    alike.push(sets.len());
                    sets.push(vec![(room, place)]);
                }
            }
        }
        for set in sets.into_iter().filter(|set| set.len() > 1) {
            let (first, mut members) = (set[0].1, set.iter().map(|it| it.0).collect::<Vec<_>>());
            members.sort_unstable();
            if let Some((a, b)) = pairs(&members).find(|&(a, b)| self.term.premises().between(a, b).is_some()) {
                let problem = format!("{} and {} share space", self.term.rooms[a].name, self.term.rooms[b].name);
                let cell = drafts[first].first().row.cell(Field::Room);
                self.log.doubt(cell, problem, "name the whole room or its parts, and not both");
                continue;
            }
            for &(_, other) in &set[1..] {
                drafts.get_disjoint_mut([first, other]).into_iter().for_each(|[first, other]| first.absorb(other));
            }
            drafts[first].place = Place::Room(self.term.join_rooms(&members));
        }
        drafts.retain(|draft| !draft.sections.is_empty());
    }
}
