//! What sections and people ask of their rooms: `room_count`, `rooms`, and a person's `features`.

use timeweave_model::{Need, RoomId};

use super::drafts::Draft;
use super::policies::{RoomList, Wanted};
use super::rooms::{Place, room_type};
use super::{Builder, extend_with_new};
use crate::spelling::{is_blank, numbers, words};
use crate::tables::field::{Field, Kind};
use crate::tables::table::{Cell, Row};

/// More rooms at once than this are a slip, such as a room's number in the wrong column.
const MOST_ROOMS: u32 = 20;

impl Builder<'_> {
    /// Call it once the meetings have their traits, and the people are known.
    pub(super) fn read_room_needs(&mut self, drafts: &[Draft]) {
        let warned = self.log.warnings_so_far();
        let mut known = std::collections::BTreeMap::new();
        for (place, draft) in drafts.iter().enumerate() {
            let mut wanted = Wanted::default();
            for row in draft.pieces.iter().map(|piece| piece.row) {
                if row.cell(Field::RoomCount).is_empty() && row.cell(Field::Rooms).is_empty() {
                    continue;
                }
                let (count, list) =
                    known.entry(row.source()).or_insert_with(|| (self.room_count(row), self.room_list(row))).clone();
                wanted.count = wanted.count.max(count);
                wanted.lists.extend(list.filter(|list| wanted.lists.iter().all(|known| known.source != list.source)));
            }
            if let Place::Room(room) = draft.place {
                wanted.count = wanted.count.or(u8::try_from(self.term.premises().count(room)).ok());
            }
            self.basis.traits[place].wanted = wanted;
        }
        self.log.lose_since(warned);
        for table in self.tables.iter().filter(|table| table.has(Field::Features)) {
            table.all_rows().filter(|row| !is_blank(row.text(Field::Features))).for_each(|row| self.read_person(row));
        }
        self.warn_of_idle_reservations();
    }

    fn room_count(&mut self, row: Row) -> Option<u8> {
        let count = |text: &str| numbers::whole(text).filter(|count| (1..=MOST_ROOMS).contains(count));
        let what = format!("a number of rooms from 1 to {MOST_ROOMS}");
        let like = "`2`; for none, put `online` under `room`";
        self.log.parsed(row.cell(Field::RoomCount), count, &what, like).map(|count| count as u8)
    }

    /// Nothing if it allows any room, or cannot be read.
    fn room_list(&mut self, row: Row) -> Option<RoomList> {
        let cell = row.cell(Field::Rooms);
        if is_blank(cell.text) || cell.text.eq_ignore_ascii_case("any") {
            return None;
        }
        let (mut list, mut is_whole) = (RoomList { source: row.source(), ..RoomList::default() }, true);
        for item in cell.items() {
            if !self.add_to(&mut list, item.text) {
                for name in item.text.split(',').map(str::trim).filter(|name| !name.is_empty()) {
                    if !self.add_to(&mut list, name) {
                        is_whole = false;
                        self.refuse_place(item.part(name));
                    }
                }
            }
        }
        is_whole.then_some(list)
    }

    /// Says whether the name is that of a room or a building.
    fn add_to(&self, list: &mut RoomList, name: &str) -> bool {
        let (term, room, start) = (&self.term, self.rooms.find(name), words(name));
        let has_rooms = |&building: &_| term.rooms.iter().any(|room| room.building == Some(building));
        let building = self.buildings.get(name).filter(has_rooms);
        // Rooms with no building given are in the one that their name begins with.
        let is_inside = |&id: &RoomId| {
            term.rooms[id].building.is_none() && !start.is_empty() && words(&term.rooms[id].name).starts_with(&start)
        };
        let rooms: Vec<RoomId> = room.map_or_else(|| term.real_rooms().filter(is_inside).collect(), |room| vec![room]);
        let is_known = !rooms.is_empty() || building.is_some();
        extend_with_new(&mut list.rooms, rooms);
        extend_with_new(&mut list.buildings, building);
        is_known
    }

    fn refuse_place(&mut self, cell: Cell) {
        let known = self.term.real_rooms().map(|room| &*self.term.rooms[room].name).chain(self.buildings.names());
        let otherwise = match cell.row.table.has(Field::Room) {
            true => "name rooms or buildings of the rooms table",
            false => "name rooms or buildings of the rooms table, or call the column `room` if it meets there now",
        };
        let mend = self.log.suggest(cell.text, known, otherwise);
        self.log.doubt(cell, format!("no room or building `{}`", cell.text), mend);
    }

    fn read_person(&mut self, row: Row) {
        let field = match row.table.kind {
            Kind::Instructors => Field::Instructor,
            Kind::Groups => Field::Group,
            Kind::Requests => Field::Student,
            _ => return,
        };
        let name = row.text(field);
        let needs: Vec<Need> = row.cell(Field::Features).items().filter_map(|cell| self.need(cell, name)).collect();
        let policies = &mut self.basis.policies;
        let known = match field {
            Field::Instructor => self.instructors.get(name).map(|id| policies.instructors.entry(id).or_default()),
            Field::Group => self.groups.get(name).map(|id| policies.groups.entry(id).or_default()),
            _ => Some(policies.students.entry(name.to_owned()).or_default()),
        };
        let Some(known) = known else { return };
        for need in needs {
            if known.iter().all(|own| own.feature != need.feature) {
                known.push(need);
            }
        }
    }

    fn need(&mut self, cell: Cell, person: &str) -> Option<Need> {
        let feature = room_type(cell.text)?;
        let known = || self.term.rooms.iter().flat_map(|room| &room.features).map(String::as_str);
        if !self.term.rooms.is_empty() && known().all(|known| known != feature) {
            let mend = self.log.suggest(&feature, known(), "list it under the `features` of the rooms that have it");
            let warned = self.log.warnings_so_far();
            self.log.warn(cell.fault(format!("no room has `{feature}`"), mend));
            // What an export asks of a room means nothing where the rooms do not say what they have.
            if !cell.row.table.plain && known().next().is_none() {
                self.log.lose_since(warned);
                return None;
            }
        }
        Some(Need { feature, person: person.to_owned(), source: cell.row.source() })
    }

    /// A department that has no sections may be misspelled, and then nobody can use its room.
    fn warn_of_idle_reservations(&mut self) {
        let term = &self.term;
        let teaching = || term.sections.iter().filter_map(|section| section.department);
        for room in self.basis.policies.reserved.iter().map(|&room| &term.rooms[room]) {
            let Some(owner) = room.department.filter(|&owner| teaching().all(|it| it != owner)) else { continue };
            let (owner, known) = (&term.departments[owner], teaching().map(|id| &*term.departments[id]));
            let mend = self.log.suggest(owner, known, "fill in the sections' `department`, if some should use it");
            let problem = format!("{} is reserved for `{owner}`, which has no sections", room.name);
            let fault = crate::Fault::new(&room.source.file, problem, mend);
            self.log.warn(fault.at_row(room.source.row).at_value(Field::Department.name(), owner));
        }
    }
}
