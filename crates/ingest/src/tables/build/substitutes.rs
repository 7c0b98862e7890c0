//! The rooms that will do for a day, while a class's own is closed.

use std::collections::BTreeMap;

use timeweave_model::{Diary, RoomId, Term};

use super::Basis;

/// Any classroom of the same type and campus stands in for another, whichever subject uses it. None does for a lab.
pub(super) fn derive(term: &Term, basis: &Basis, diary: &mut Diary) {
    diary.substitutes.clear();
    if diary.spells.is_empty() {
        return;
    }
    let mut lab_shares: BTreeMap<RoomId, i32> = BTreeMap::new();
    for (traits, room) in
        basis.traits.iter().zip(&term.meetings).filter_map(|(traits, it)| Some((traits, it.present_room?)))
    {
        term.premises()
            .members(room)
            .for_each(|it| *lab_shares.entry(it).or_default() += if traits.special { 1 } else { -1 });
    }
    let is_classroom = |room: &RoomId| lab_shares.get(room).is_none_or(|&share| share <= 0);
    let is_listed = |room: &RoomId| basis.listed_rooms.as_ref().is_none_or(|all| all.contains(room));
    let closed = diary.spells.keys().flat_map(|&room| term.premises().rivals(room)).map(|(room, _)| room);
    let for_one = |own: RoomId| {
        let is_alike =
            |&room: &RoomId| term.rooms[room].room_type == term.rooms[own].room_type && basis.sites.are_near(own, room);
        (own, term.real_rooms().filter(is_classroom).filter(is_listed).filter(is_alike).collect())
    };
    diary.substitutes = closed.filter(is_classroom).map(for_one).collect();
}
