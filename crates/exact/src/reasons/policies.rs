//! The words for the policies on rooms that make something impossible.

use timeweave_model::{Bar, Instance, MeetingId, RoomId, RoomNeed, Term, counted, pairs};

use crate::space::distinct;
use crate::wording::{cite, listed};

/// The real rooms that a meeting could have but for policies, leaving seats aside if it takes several.
fn equipped(term: &Instance, id: MeetingId) -> Vec<RoomId> {
    let RoomNeed::Suitable(needs) = &term.meetings[id].room_need else { return Vec::new() };
    let suits = |&room: &RoomId| {
        let room = &term.rooms[room];
        (term.access().count(id) > 1 || room.capacity.is_none_or(|seats| seats >= term.seats_needed(id)))
            && (needs.room_type.is_none() || needs.room_type == room.room_type)
            && needs.features.iter().all(|feature| room.features.contains(feature))
    };
    term.real_rooms().filter(suits).collect()
}

/// For each policy that keeps these meetings out of rooms that would do, what it says of the first such room.
fn bars(term: &Instance, meetings: &[MeetingId]) -> Vec<String> {
    let mut said: Vec<(Bar, usize)> = Vec::new();
    for &id in meetings.iter().filter(|&&id| term.meetings[id].pinned_room().is_none()) {
        for bar in equipped(term, id).into_iter().filter_map(|room| term.access().bar_of_real(term, id, room)) {
            let is_alike = |known: &Bar| match (known, bar) {
                (Bar::Limit(_, a), Bar::Limit(_, b)) => std::ptr::eq(*a, b),
                _ => *known == bar,
            };
            match said.iter_mut().find(|(known, _)| is_alike(known)) {
                Some((Bar::Limit(..), others)) => *others += 1,
                Some(_) => {}
                None => said.push((bar, 0)),
            }
        }
    }
    let words = said.into_iter().map(|(bar, others)| match others {
        0 => bar.describe(term),
        _ => format!("{}, and likewise {}", bar.describe(term), counted(others, "other room")),
    });
    distinct(words)
}

/// Why a meeting has no room at all, if a policy has a part in that.
pub(super) fn no_room(term: &Instance, id: MeetingId) -> Option<String> {
    if let Some(room) = term.meetings[id].pinned_room() {
        let (name, why) = (&term.rooms[room].name, term.room_bar(id, room)?.describe(term));
        return Some(format!("it is fixed in {name}, but {why}. Unfix its room, or lift that."));
    }
    let (mut causes, count) = (bars(term, &[id]), term.access().count(id));
    if count == 1 {
        let mend = "Lift that, or add a room that fits.";
        return (!causes.is_empty()).then(|| format!("of the rooms that would do, {}. {mend}", listed(causes)));
    }
    let needed = term.seats_needed(id);
    let open = |&room: &RoomId| term.access().bar_of_real(term, id, room).is_none();
    let rooms: Vec<RoomId> = equipped(term, id).into_iter().filter(open).collect();
    let sets =
        term.premises().joined().filter(|(_, own)| own.len() == count && own.iter().all(|it| rooms.contains(it)));
    let most = match sets.filter_map(|(set, _)| Some((term.rooms[set].capacity?, set))).max() {
        Some((seats, set)) if seats < needed => {
            format!("it needs {needed} seats, and the largest that suit it, {}, have {seats}", term.rooms[set].name)
        }
        Some(_) => "it may use none of those that would seat it".to_owned(),
        None if rooms.len() >= count => "those that suit it share space".to_owned(),
        None => format!("it has {} to choose from", counted(rooms.len(), "room")),
    };
    causes.insert(0, format!("its room_count is {count}, but {most}"));
    Some(format!("{}. Change its room_count or its size, or add a room that fits.", causes.join("; ")))
}

/// The policies that make rooms scarcer for these meetings than their number shows.
pub(super) fn scarcity(term: &Instance, meetings: &[MeetingId], rooms: &[RoomId]) -> Vec<String> {
    let several = meetings.iter().filter(|&&id| term.access().count(id) > 1);
    let counts =
        several.map(|&id| format!("{} has a room_count of {}", term.meeting_name(id), term.access().count(id)));
    let causes = [counts.collect(), shared(term, rooms), changeovers(term, rooms), bars(term, meetings)];
    causes.into_iter().filter(|causes| !causes.is_empty()).map(listed).collect()
}

fn shared(term: &Term, rooms: &[RoomId]) -> Vec<String> {
    let premises = term.premises();
    let sharing: Vec<RoomId> = rooms.iter().copied().filter(|&room| premises.rivals(room).count() > 1).collect();
    let words = pairs(&sharing).filter(|&(a, b)| premises.between(a, b).is_some()).map(|(a, b)| {
        let (part, whole) = if premises.holds(a, b) { (b, a) } else { (a, b) };
        let lie = if premises.holds(whole, part) { "is a part of" } else { "has a part in common with" };
        format!("{} {lie} {}", term.rooms[part].name, term.rooms[whole].name)
    });
    words.collect()
}

fn changeovers(term: &Term, rooms: &[RoomId]) -> Vec<String> {
    let words = rooms.iter().filter_map(|&id| {
        let (room, gap) = (&term.rooms[id], term.premises().between(id, id).filter(|&gap| gap > 0)?);
        Some(format!("{} needs {gap} minutes of changeover{}", room.name, cite([&room.source])))
    });
    words.collect()
}
