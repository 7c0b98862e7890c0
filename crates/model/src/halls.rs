//! A term's divided and joined rooms: making them, and saying why two uses collide.

use std::collections::BTreeMap;

use crate::{Minutes, Placement, Premises, Room, RoomId, Term, Unavailable};

#[doc(hidden)]
impl Term {
    /// How its rooms lie in each other.
    #[inline]
    pub fn premises(&self) -> &Premises {
        &self.travel.premises
    }

    /// The rooms that are not joined.
    pub fn real_rooms(&self) -> impl Iterator<Item = RoomId> + Clone {
        self.rooms.indices().filter(|&room| !self.premises().is_joined(room))
    }

    /// How many those are.
    pub fn real_room_count(&self) -> usize {
        self.rooms.len().saturating_sub(self.premises().joined.len())
    }

    /// See [`Premises::divide`].
    pub fn divide_rooms(&mut self, parts: &[(RoomId, RoomId)], changeovers: &BTreeMap<RoomId, Minutes>) {
        self.travel.premises.divide(parts, changeovers);
    }

    /// The joined room of several real ones, which are in order. It is added if there is none.
    pub fn join_rooms(&mut self, members: &[RoomId]) -> RoomId {
        self.premises().joined_of(members).unwrap_or_else(|| self.add_joined_room(members.to_vec()))
    }

    /// The same for rooms that are known not to be joined yet.
    pub fn add_joined_room(&mut self, members: Vec<RoomId>) -> RoomId {
        let id = self.rooms.push(self.as_one(&members));
        self.travel.premises.joined.insert(id, members);
        id
    }

    /// Brings the joined rooms in line with their members, once those have changed.
    pub fn rejoin_rooms(&mut self) {
        let rooms: Vec<_> = self.premises().joined().map(|(id, members)| (id, self.as_one(members))).collect();
        rooms.into_iter().for_each(|(id, room)| self.rooms[id] = room);
    }

    /// Takes away the rooms from `first` on, none of which is divided or has a changeover.
    pub fn split_off_rooms(&mut self, first: RoomId) -> Vec<Room> {
        self.travel.premises.joined.split_off(&first);
        self.rooms.split_off(first).raw
    }

    /// It has the seats of all of them, and only what each of them has.
    fn as_one(&self, members: &[RoomId]) -> Room {
        let rooms = || members.iter().map(|&member| &self.rooms[member]);
        let first = &self.rooms[members[0]];
        Room {
            name: rooms().map(|room| &*room.name).collect::<Vec<_>>().join(";"),
            capacity: rooms().try_fold(0u32, |seats, room| Some(seats.saturating_add(room.capacity?))),
            building: first.building.filter(|_| rooms().all(|room| room.building == first.building)),
            room_type: first.room_type.clone().filter(|_| rooms().all(|room| room.room_type == first.room_type)),
            features: first
                .features
                .iter()
                .filter(|it| rooms().all(|room| room.features.contains(it)))
                .cloned()
                .collect(),
            department: first.department.filter(|_| rooms().all(|room| room.department == first.department)),
            ..Room::default()
        }
    }

    /// Whether a joined room lies in more than one building. A room with none is in the one that its name begins with.
    pub fn is_scattered(&self, room: RoomId) -> bool {
        let place = |member: RoomId| match &self.rooms[member] {
            Room { building: Some(building), .. } => &*self.buildings[*building],
            Room { name, .. } => name.split(|it: char| it.is_ascii_digit()).next().unwrap_or_default(),
        };
        let members = self.premises().joined.get(&room);
        members.is_some_and(|members| members.iter().any(|&member| place(member) != place(members[0])))
    }

    /// When a room cannot be used: while it is closed, or any room that it shares space with.
    pub fn closures(&self, room: RoomId) -> impl Iterator<Item = &Unavailable> {
        self.premises().rivals(room).flat_map(|(rival, _)| &self.rooms[rival].unavailable)
    }

    /// Why two placements that [collide](Premises::collide) do, unless they simply have one room at once.
    pub fn collision_cause(&self, a: Placement, b: Placement) -> Option<String> {
        let (premises, (here, there)) = (self.premises(), a.room.zip(b.room)?);
        let pairs = premises.members(here).flat_map(|x| premises.members(there).map(move |y| (x, y)));
        let gaps = pairs.filter_map(|(x, y)| Some((x == y, premises.between(x, y)?, x, y)));
        let (_, gap, x, y) = gaps.filter(|&(_, gap, ..)| !a.time.leaves(gap, b.time)).max()?;
        let (x, y) = if premises.holds(x, y) { (y, x) } else { (x, y) };
        let [one, other] = [x, y].map(|room| &self.rooms[room].name);
        let lie = if premises.holds(y, x) { "is a part of" } else { "has a part in common with" };
        match (x == y, a.time.overlaps(b.time)) {
            (true, true) => (here != there).then(|| format!("both take {one}")),
            (false, true) => Some(format!("{one} {lie} {other}")),
            (true, false) => Some(format!("{one} needs {gap} minutes of changeover and has {}", a.time.gap(b.time))),
            (false, false) => Some(format!(
                "{one} {lie} {other}, and they need {gap} minutes of changeover and have {}",
                a.time.gap(b.time)
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Days;

    /// Three bays, of which either end pair opens into a larger room.
    fn hall() -> (Term, [RoomId; 6]) {
        let mut term = Term::new("test", 1);
        let rooms @ [a, b, c, ab, bc, _] = ["A", "B", "C", "AB", "BC", "Annex"].map(|name| term.add_room(name, 30));
        term.divide_rooms(&[(a, ab), (b, ab), (b, bc), (c, bc)], &[(a, 10), (bc, 30)].into());
        (term, rooms)
    }

    #[test]
    fn rooms_collide_where_they_share_space_with_the_longer_changeover_of_that_space() {
        let (term, [a, b, c, ab, bc, annex]) = hall();
        let pairs = [(a, b), (a, bc), (b, b), (annex, annex), (a, ab), (b, ab), (ab, ab), (c, bc), (ab, bc)];
        let gaps = [None, None, Some(0), Some(0), Some(10), Some(0), Some(10), Some(30), Some(30)];
        assert_eq!(pairs.map(|(x, y)| term.premises().between(x, y)), gaps);
        assert_eq!(pairs.map(|(x, y)| term.premises().between(y, x)), gaps);
    }

    #[test]
    fn a_joined_room_collides_as_each_of_its_members_does() {
        let (mut term, [a, b, _, ab, _, annex]) = hall();
        let both = term.join_rooms(&[a, annex]);
        assert_eq!((&*term.rooms[both].name, term.rooms[both].capacity), ("A;Annex", Some(60)));
        let at = |room, start| Placement { time: term.weekly(Days(1), start, start + 60), room: Some(room) };
        let collide = |x, y| term.premises().collide(x, y).is_some();
        assert!(collide(at(both, 540), at(ab, 609)) && collide(at(annex, 599), at(both, 540)));
        assert!(!collide(at(both, 540), at(ab, 610)) && !collide(at(both, 540), at(annex, 600)));
        assert!(!collide(at(both, 540), at(b, 540)));
    }
}
