//! The sets of rooms that a class in several rooms may take: all of them, or a choice where they are too many.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Access, MeetingId, RoomId, RoomNeed, Term, pairs};

/// The most sets for the classes that can use the same rooms. It allows every pair of 45 rooms.
const MOST: usize = 1000;
/// Once the term has this many, further kinds of class get a fifth of that.
const PLENTY: usize = 8000;
/// The largest sets are sought among this many more rooms than are taken, since the largest may share space.
const SPARE: usize = 6;

/// The real rooms that may be among a meeting's, whatever their seats.
pub(super) fn suitable(term: &Term, access: &Access, meeting: MeetingId) -> Vec<RoomId> {
    let RoomNeed::Suitable(needs) = &term.meetings[meeting].room_need else { return Vec::new() };
    let suits = |&id: &RoomId| {
        let room = &term.rooms[id];
        (needs.room_type.is_none() || needs.room_type == room.room_type)
            && needs.features.iter().all(|feature| room.features.contains(feature))
            && access.bar_of_real(term, meeting, id).is_none()
    };
    term.real_rooms().filter(suits).collect()
}

/// Joins the rooms that the term's meetings may take together. The sets do not depend on a class's size, so that a
/// stored timetable keeps its rooms when that changes.
pub(super) fn offer(term: &mut Term, access: &mut Access, are_near: impl Fn(RoomId, RoomId) -> bool) {
    let mut kinds: BTreeMap<(usize, Vec<RoomId>), Vec<MeetingId>> = BTreeMap::new();
    for id in term.meetings.indices().filter(|&id| access.count(id) > 1) {
        kinds.entry((access.count(id), suitable(term, access, id))).or_default().push(id);
    }
    let mut known: BTreeSet<Vec<RoomId>> = term.premises().joined().map(|(_, members)| members.to_vec()).collect();
    for ((count, rooms), meetings) in kinds {
        let most = if known.len() < PLENTY { MOST } else { MOST / 5 };
        let goes_with =
            |a: RoomId, b: RoomId| term.premises().between(a, b).is_none() && (are_near(a, b) || are_near(b, a));
        let is_sound = |set: &Vec<RoomId>| pairs(set).all(|(a, b)| goes_with(a, b));
        let mut sets: Vec<Vec<RoomId>> = subsets(&rooms, count).take(most + 1).collect();
        if sets.len() > most {
            meetings.into_iter().for_each(|meeting| access.set_sampled(meeting));
            sets = choice(term, &rooms, count, most, is_sound);
        }
        sets.retain(is_sound);
        sets.into_iter().filter(|set| known.insert(set.clone())).for_each(|set| _ = term.add_joined_room(set));
    }
}

/// Every set of `count` of the rooms, with the first rooms first.
fn subsets(rooms: &[RoomId], count: usize) -> impl Iterator<Item = Vec<RoomId>> {
    let next = move |places: &Vec<usize>| {
        let last = (0..count).rfind(|&at| places[at] + count - at < rooms.len())?;
        Some(places[..last].iter().copied().chain(places[last] + 1..).take(count).collect())
    };
    let places = std::iter::successors((count <= rooms.len()).then(|| (0..count).collect()), next);
    places.map(|places: Vec<usize>| places.into_iter().map(|at| rooms[at]).collect())
}

/// The largest sets, and then rooms that are ever less alike in size: within a building, and for the most alike also
/// across buildings.
fn choice(
    term: &Term,
    rooms: &[RoomId],
    count: usize,
    most: usize,
    is_sound: impl Fn(&Vec<RoomId>) -> bool,
) -> Vec<Vec<RoomId>> {
    let seats = |room: RoomId| u64::from(term.rooms[room].capacity.unwrap_or(u32::MAX));
    let mut by_size = rooms.to_vec();
    by_size.sort_by_key(|&room| Reverse(seats(room)));
    let mut buildings: BTreeMap<_, Vec<RoomId>> = BTreeMap::new();
    by_size.iter().for_each(|&room| buildings.entry(term.rooms[room].building).or_default().push(room));
    let top = &by_size[..by_size.len().min(count + SPARE)];
    let mut largest: Vec<_> = subsets(top, count).take(10 * MOST).filter(&is_sound).collect();
    largest.sort_by_key(|set| Reverse(set.iter().map(|&room| seats(room)).sum::<u64>()));
    largest.truncate(most / 20);
    let spaced = |rooms: &[RoomId], step: usize| -> Vec<Vec<RoomId>> {
        rooms.windows(step * (count - 1) + 1).map(|run| run.iter().copied().step_by(step).collect()).collect()
    };
    let steps = (1..rooms.len()).flat_map(|step| {
        let indoors = buildings.values().flat_map(move |rooms| spaced(rooms, step));
        indoors.chain(if step == 1 { spaced(&by_size, 1) } else { Vec::new() })
    });
    let mut seen = BTreeSet::new();
    let sorted = largest.into_iter().chain(steps.filter(&is_sound)).map(|mut set| {
        set.sort_unstable();
        set
    });
    sorted.filter(|set| seen.insert(set.clone())).take(most).collect()
}
