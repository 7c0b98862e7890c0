//! The rooms to choose from: today's, and new ones for what those cannot hold.

use std::collections::BTreeMap;

use timeweave_model::{IndexVec, Instance, Limit, MeetingId, Room, RoomId, RoomNeed, RoomRequirements, index_vec};

use super::{RoomsQuestion, bound};
use crate::board::Board;
use crate::space::{Placements, Space, distinct, free_times};
use crate::{Budget, MILLISECOND};

const ROUNDS: usize = 6;

/// The seats of a new room for so many students. Also the size classes in which blocks are packed.
pub(super) fn size_class(students: u32) -> u32 {
    let step = match students {
        0..=60 => 10,
        61..=120 => 20,
        121..=300 => 50,
        _ => 100,
    };
    students.div_ceil(step).saturating_mul(step)
}

/// What a new room must have for a meeting, if it could take one.
fn requirements(term: &Instance, meeting: MeetingId) -> Option<&RoomRequirements> {
    match &term.meetings[meeting].room_need {
        _ if term.access().limits(meeting).iter().any(|limit| matches!(limit, Limit::Among(..))) => None,
        RoomNeed::Suitable(needs) if term.meetings[meeting].pinned_room().is_none() => Some(needs),
        _ => None,
    }
}

/// Places the term, and adds rooms to it until no meeting is left out for want of one.
pub(super) fn enough_rooms(term: &mut Instance, question: RoomsQuestion, budget: &Budget) -> Placements {
    let mut placements: Placements = index_vec![None; term.meetings.len()];
    let today = term.rooms.len();
    for round in 0..ROUNDS {
        let space = Space::new(term);
        let mut board = Board::new(&space, budget);
        let waiting = if placements.iter().flatten().any(|place| place.room.is_some()) {
            board.load(placements.iter_enumerated().map(|(meeting, &place)| (meeting, place)));
            board.first_fit(term.meetings.indices().collect())
        } else {
            board.pack(question)
        };
        // New rooms that are still empty are kept out of the repair, which would scatter classes over them.
        board.shut = term.rooms.indices().map(|room| room >= today && board.tenants(room).is_empty()).collect();
        let mut waiting = budget.within(1000 * MILLISECOND, || board.repair(waiting, 3000));
        let has_time = |&id: &MeetingId| free_times(term, id).into_iter().any(|time| board.is_free_at(id, time));
        waiting.retain(|meeting| requirements(term, *meeting).is_some() && has_time(meeting));
        placements = board.placements;
        if waiting.is_empty() || round + 1 == ROUNDS {
            break;
        }
        add_rooms(term, &waiting);
    }
    placements
}

/// The features that a meeting needs for itself and for its people.
fn features(term: &Instance, meeting: MeetingId) -> impl Iterator<Item = String> {
    let of_people = term.access().limits(meeting).iter().filter_map(|limit| match limit {
        Limit::Need(need) => Some(&need.feature),
        _ => None,
    });
    requirements(term, meeting).into_iter().flat_map(|needs| &needs.features).chain(of_people).cloned()
}

/// The seats of a new room for a meeting. One in several rooms is shared out evenly.
fn seats(term: &Instance, meeting: MeetingId) -> u32 {
    size_class(term.seats_needed(meeting).div_ceil(term.access().count(meeting) as u32))
}

/// Adds about twice the rooms that these meetings need. Those that stay empty are dropped in the end.
fn add_rooms(term: &mut Instance, waiting: &[MeetingId]) {
    let features = distinct(waiting.iter().flat_map(|&meeting| features(term, meeting)));
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (meeting, needs) in waiting.iter().filter_map(|&meeting| Some((meeting, requirements(term, meeting)?))) {
        let key = (needs.room_type.clone(), seats(term, meeting), term.access().count(meeting));
        groups.entry(key).or_default().push(free_times(term, meeting));
    }
    for ((room_type, seats, at_once), times) in groups {
        let count = (2 * bound::lanes(&times.iter().map(Vec::as_slice).collect::<Vec<_>>()) + 2).min(times.len());
        let room = Room { capacity: Some(seats), room_type, features: features.clone(), ..Room::default() };
        for _ in 0..count {
            let members: Vec<RoomId> = (0..at_once).map(|_| term.rooms.push(room.clone())).collect();
            if at_once > 1 {
                term.add_joined_room(members);
            }
        }
    }
}

/// Drops the new rooms that no timetable uses. The others get names, and only the seats and equipment that they need.
pub(super) fn keep_used_rooms(term: &mut Instance, today: usize, timetables: &mut [Placements]) {
    let premises = term.premises().clone();
    let mut tenants: IndexVec<RoomId, Vec<MeetingId>> = index_vec![Vec::new(); term.rooms.len()];
    for (meeting, place) in timetables.iter().flat_map(|placements| placements.iter_enumerated()) {
        let rooms = place.and_then(|place| place.room).into_iter().flat_map(|room| premises.members(room));
        rooms.for_each(|room| tenants[room].push(meeting));
    }
    let mut renumbered: IndexVec<RoomId, RoomId> = term.rooms.indices().collect();
    let mut number = 0;
    let new_rooms = term.split_off_rooms(today.into());
    for (old, mut room) in (today..).map(RoomId::new).zip(new_rooms).filter(|(old, _)| !tenants[*old].is_empty()) {
        room.features = distinct(tenants[old].iter().flat_map(|&id| features(term, id)));
        room.capacity = tenants[old].iter().map(|&id| seats(term, id)).max().filter(|&seats| seats > 0);
        while room.name.is_empty() || term.rooms.iter().any(|other| other.name == room.name) {
            number += 1;
            room.name = format!("New {number}");
        }
        renumbered[old] = term.rooms.push(room);
    }
    for room in timetables.iter_mut().flatten().flatten().filter_map(|place| place.room.as_mut()) {
        let members: Vec<RoomId> = premises.members(*room).map(|member| renumbered[member]).collect();
        *room = if let [only] = members[..] { only } else { term.join_rooms(&members) };
    }
}
