//! Edits of rooms, and of when rooms and instructors are unavailable.

use timeweave_model::{Room, Source, Unavailable};

use super::editor::{Checked, Editor, new_name, refuse};
use super::{Period, RoomFacts};
use crate::spelling::names;
use crate::tables::build::{features, room_type};

impl Editor {
    pub(super) fn set_room(&mut self, facts: &RoomFacts) -> Checked {
        let name = &facts.room;
        if !self.rooms.ids.contains_key(name) {
            let key = names::key(new_name("room", name)?);
            // A timetable could not tell the two apart.
            if let Some(twin) = self.term.rooms.iter().find(|room| names::key(&room.name) == key) {
                return refuse(format!("there is a room `{}` already", twin.name), "spell it so, or give another name");
            }
            self.rooms.ids.insert(name.clone(), self.term.rooms.push(Room { name: name.clone(), ..Room::default() }));
        }
        let (id, building, department) =
            (self.rooms.expect(name)?, self.building(&facts.building), self.department(&facts.department));
        let room = &mut self.term.rooms[id];
        room.capacity = Some(facts.capacity).filter(|&seats| seats > 0);
        (room.building, room.department) = (building, department);
        (room.room_type, room.features) = (room_type(facts.room_type.trim()), features(&facts.features.join(";")));
        if let Some(listed) = self.basis.as_mut().and_then(|basis| basis.listed_rooms.as_mut()) {
            listed.insert(id);
        }
        Ok(())
    }

    pub(super) fn close_room(&mut self, room: &str, during: &[Period]) -> Checked {
        let (room, always) = (self.rooms.expect(room)?, [Period::default()]);
        let closed = self.unavailable(if during.is_empty() { &always } else { during })?;
        self.term.rooms[room].unavailable.extend(closed);
        Ok(())
    }

    pub(super) fn set_room_availability(&mut self, room: &str, periods: &[Period]) -> Checked {
        let room = self.rooms.expect(room)?;
        self.term.rooms[room].unavailable = self.unavailable(periods)?;
        Ok(())
    }

    pub(super) fn set_availability(&mut self, instructor: &str, periods: &[Period]) -> Checked {
        let instructor = self.instructors.expect(instructor)?;
        self.term.instructors[instructor].unavailable = self.unavailable(periods)?;
        Ok(())
    }

    fn unavailable(&self, periods: &[Period]) -> Checked<Vec<Unavailable>> {
        let of = |period: &Period| Ok(Unavailable { time: period.time(&self.term)?, source: Source::default() });
        periods.iter().map(of).collect()
    }
}
