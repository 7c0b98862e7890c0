//! Edits of rooms, and of when rooms and instructors are unavailable.

use jiff::civil::Date;
use timeweave_model::{KEPT_PREFIX, Room, RoomId, Source, Unavailable, pairs};

use super::editor::{Checked, Editor, new_name, refuse};
use super::{Period, RoomFacts};
use crate::Generation;
use crate::spelling::names;
use crate::tables::build::{features, room_type};

impl Editor {
    pub(super) fn set_room(&mut self, facts: &RoomFacts) -> Checked {
        let name = &facts.room;
        if self.rooms.ids.contains_key(name) {
            self.real_room(name)?;
        }
        if !self.rooms.ids.contains_key(name) {
            let key = names::key(new_name("room", name)?);
            // A timetable could not tell the two apart.
            if let Some(twin) =
                self.term.real_rooms().map(|id| &self.term.rooms[id]).find(|room| names::key(&room.name) == key)
            {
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
        let (room, always) = (self.real_room(room)?, [Period::default()]);
        let during = if during.is_empty() { &always } else { during };
        let closed = self.unavailable(during)?;
        self.close(room, closed, during)
    }

    pub(super) fn set_room_availability(&mut self, room: &str, periods: &[Period]) -> Checked {
        let (room, closed) = (self.real_room(room)?, self.unavailable(periods)?);
        let left = &mut self.term.rooms[room].unavailable;
        replace(left, Vec::new());
        self.additions.diary_mut().spells.retain(|&id, spells| {
            spells.retain(|spell| id != room || left.contains(&spell.closed));
            !spells.is_empty()
        });
        self.close(room, closed, periods)
    }

    /// `closed` are the times of `periods`.
    fn close(&mut self, room: RoomId, closed: Vec<Unavailable>, periods: &[Period]) -> Checked {
        if self.basis.as_ref().is_none_or(|basis| basis.generation == Generation::First) {
            self.term.rooms[room].unavailable.extend(closed);
            return Ok(());
        }
        for (closed, period) in closed.into_iter().zip(periods) {
            let (first, last) = period.dates()?;
            let range = first.or(last).map(|_| (first.unwrap_or(Date::MIN), last.unwrap_or(Date::MAX)));
            self.additions.close_room(&mut self.term, room, closed, range);
        }
        Ok(())
    }

    pub(super) fn set_availability(&mut self, instructor: &str, periods: &[Period]) -> Checked {
        let instructor = self.instructors.expect(instructor)?;
        let times = self.unavailable(periods)?;
        replace(&mut self.term.instructors[instructor].unavailable, times);
        Ok(())
    }

    /// The room of that name, unless it stands for several.
    fn real_room(&self, name: &str) -> Checked<RoomId> {
        match self.rooms.expect(name)? {
            room if self.term.premises().is_joined(room) => refuse("these are several rooms", "change each by itself"),
            room => Ok(room),
        }
    }

    /// The room of that name, or the rooms of a list as one.
    pub(super) fn rooms_named(&mut self, name: &str) -> Checked<RoomId> {
        let is_of_tables = self.basis.as_ref().is_some_and(|basis| basis.generation >= Generation::Second);
        if self.rooms.ids.contains_key(name) || !name.contains(';') || !is_of_tables {
            return self.rooms.expect(name);
        }
        let mut members = name.split(';').map(|name| self.real_room(name.trim())).collect::<Checked<Vec<_>>>()?;
        members.sort_unstable();
        if pairs(&members).any(|(a, b)| self.term.premises().between(a, b).is_some()) {
            return refuse("these rooms share space", "name the whole room or its parts, and each once");
        }
        Ok(self.term.join_rooms(&members))
    }

    fn unavailable(&self, periods: &[Period]) -> Checked<Vec<Unavailable>> {
        let of = |period: &Period| {
            Ok(Unavailable { time: period.time(&self.term, self.additions.week_start())?, source: Source::default() })
        };
        periods.iter().map(of).collect()
    }
}

/// What was stated as a rule on a gateway stays until it is removed there, or an old edit would hide each new rule.
fn replace(closed: &mut Vec<Unavailable>, times: Vec<Unavailable>) {
    closed.retain(|it| it.source.file.starts_with(KEPT_PREFIX));
    closed.extend(times);
}
