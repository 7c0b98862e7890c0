//! Random policies on rooms.

use fastrand::Rng;

use crate::{Access, Instance, Limit, Need, RoomNeed, Sectioning, Source, pairs};

/// Draws the policies on rooms for a term of three rooms or more: a hall that divides, changeover, a reserved room,
/// classes in two rooms, lists of rooms, and people who need a ramp.
#[doc(hidden)]
pub fn with_room_policies(term: impl Into<Instance>, seed: u64) -> Instance {
    let (mut term, mut rng): (Instance, _) = (term.into(), Rng::with_seed(seed ^ 0x5a5a));
    term.sectioning = Sectioning::AvoidClashes;
    let rooms: Vec<_> = term.rooms.indices().collect();
    let parts: Vec<_> = rooms[1..3].iter().filter(|_| rng.u8(..3) > 0).map(|&part| (part, rooms[0])).collect();
    let changeovers = rooms.iter().map(|&room| (room, [0, 0, 10, 30][rng.usize(..4)])).filter(|it| it.1 > 0);
    term.divide_rooms(&parts, &changeovers.collect());
    rooms.iter().filter(|_| rng.u8(..3) > 0).for_each(|&room| term.rooms[room].features.push("ramp".to_owned()));
    let mut access = Access::default();
    if rng.u8(..3) == 0 {
        let (room, owner) = (rooms[rng.usize(..rooms.len())], Some(term.departments.push("Drama".to_owned())));
        term.rooms[room].department = owner;
        term.sections.iter_mut().filter(|_| rng.bool()).for_each(|section| section.department = owner);
        access.reserve(room);
    }
    let need = || Need { feature: "ramp".to_owned(), person: "Somebody".to_owned(), source: Source::default() };
    for id in term.meetings.indices() {
        match rng.u8(..8) {
            _ if !matches!(term.meetings[id].room_need, RoomNeed::Suitable(_)) => {}
            0 | 1 => access.set_count(id, 2),
            2 => access.limit(id, Limit::Among(rooms[rng.usize(..2)..rooms.len() - 1].to_vec(), Source::default())),
            3 => access.limit(id, Limit::Need(need())),
            _ => {}
        }
    }
    let is_joining = term.meetings.indices().any(|id| access.count(id) > 1);
    for (a, b) in pairs(&rooms) {
        if is_joining && term.premises().between(a, b).is_none() {
            term.join_rooms(&[a, b]);
        }
    }
    term.students.indices().filter(|_| rng.u8(..4) == 0).for_each(|student| access.add_need(student, need()));
    *term.additions_mut().access_mut() = access;
    term
}
