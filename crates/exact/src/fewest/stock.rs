//! The rooms to choose from: today's, and new ones for what those cannot hold.

use std::collections::BTreeMap;

use timeweave_model::{IndexVec, Instance, MeetingId, Room, RoomId, RoomNeed, RoomRequirements, Term, index_vec};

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

fn requirements(term: &Term, meeting: MeetingId) -> Option<&RoomRequirements> {
    match &term.meetings[meeting].room_need {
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

/// Adds about twice the rooms that these meetings need. Those that stay empty are dropped in the end.
fn add_rooms(term: &mut Term, waiting: &[MeetingId]) {
    let needs = || waiting.iter().filter_map(|&meeting| Some((meeting, requirements(term, meeting)?)));
    let features = distinct(needs().flat_map(|(_, needs)| needs.features.iter().cloned()));
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (meeting, needs) in needs() {
        let key = (needs.room_type.clone(), size_class(term.seats_needed(meeting)));
        groups.entry(key).or_default().push(free_times(term, meeting));
    }
    for ((room_type, seats), times) in groups {
        let count = (2 * bound::lanes(&times.iter().map(Vec::as_slice).collect::<Vec<_>>()) + 2).min(times.len());
        let room = Room { capacity: Some(seats), room_type, features: features.clone(), ..Room::default() };
        term.rooms.extend(std::iter::repeat_n(room, count));
    }
}

/// Drops the new rooms that no timetable uses. The others get names, and only the seats and equipment that they need.
pub(super) fn keep_used_rooms(term: &mut Term, today: usize, timetables: &mut [Placements]) {
    let mut tenants: IndexVec<RoomId, Vec<MeetingId>> = index_vec![Vec::new(); term.rooms.len()];
    for (meeting, place) in timetables.iter().flat_map(|placements| placements.iter_enumerated()) {
        place.and_then(|place| place.room).into_iter().for_each(|room| tenants[room].push(meeting));
    }
    let mut renumbered: IndexVec<RoomId, RoomId> = term.rooms.indices().collect();
    let mut number = 0;
    let new_rooms = term.rooms.split_off(today.into());
    for (old, mut room) in (today..).map(RoomId::new).zip(new_rooms).filter(|(old, _)| !tenants[*old].is_empty()) {
        let wanted = tenants[old].iter().filter_map(|&id| requirements(term, id)).flat_map(|needs| &needs.features);
        room.features = distinct(wanted.cloned());
        room.capacity =
            tenants[old].iter().map(|&id| size_class(term.seats_needed(id))).max().filter(|&seats| seats > 0);
        while room.name.is_empty() || term.rooms.iter().any(|other| other.name == room.name) {
            number += 1;
            room.name = format!("New {number}");
        }
        renumbered[old] = term.rooms.push(room);
    }
    for place in timetables.iter_mut().flatten().flatten() {
        place.room = place.room.map(|room| renumbered[room]);
    }
}
