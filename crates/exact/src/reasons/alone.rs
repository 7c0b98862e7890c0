//! The words for a meeting that could not be placed even if it were the only one.

use timeweave_model::{MeetingId, RoomFault, RoomId, RoomNeed, RoomRequirements, Source, Term, Time, Unavailable};

use super::policies;
use crate::space::{Space, free_times};
use crate::wording::{cite, listed};

pub(super) fn describe(space: &Space, id: MeetingId) -> String {
    let (term, meeting) = (space.term, &space.term.meetings[id]);
    let name = format!("{}{}", term.meeting_name(id), cite([&meeting.source]));
    if let Some(why) = policies::no_room(term, id).filter(|_| meeting.needs_room() && space.rooms[id].is_empty()) {
        return format!("No room could ever fit {name}: {why}");
    }
    let (offered, free) = (term.offered_times(id), free_times(term, id));
    if meeting.needs_room() && space.rooms[id].is_empty() {
        return format!("No room could ever fit {name}: {}", no_room(term, id));
    }
    if offered.is_empty() {
        return format!(
            "{name} has no time to choose from: no pattern has its number of meetings and their length. Add such a \
             pattern, or give it days, a start and an end."
        );
    }
    let times = |times: &[Time]| listed(times.iter().map(|&time| term.describe_time(time)));
    if free.is_empty() {
        let blocks = |closed: &[Unavailable]| barring(closed, &offered).next().is_some();
        let people =
            meeting.instructors.iter().map(|&who| &term.instructors[who]).filter(|who| blocks(&who.unavailable));
        let who =
            blocks(&meeting.unavailable).then_some("the section").into_iter().chain(people.map(|who| &who.name[..]));
        return format!(
            "{name} can only meet {}, and {} is unavailable then{}. Free one of those times, or offer another.",
            times(&offered),
            who.collect::<Vec<_>>().join(" or "),
            cite(unavailability(term, id))
        );
    }
    let rooms = &space.rooms[id];
    format!(
        "{name} can only meet {}, when every room that fits it is closed: {}{}. Open one of them, or offer another \
         time.",
        times(&free),
        listed(rooms.iter().map(|&room| &term.rooms[room].name)),
        cite(rooms.iter().flat_map(|&room| barring(term.closures(room), &free)))
    )
}

/// The rows that rule out one of these times.
pub(super) fn barring<'a>(
    closed: impl IntoIterator<Item = &'a Unavailable>,
    times: &[Time],
) -> impl Iterator<Item = &'a Source> {
    closed
        .into_iter()
        .filter(|closed| times.iter().any(|&time| time.overlaps(closed.time)))
        .map(|closed| &closed.source)
}

/// The rows that keep a meeting, or its instructors, from one of its times.
pub(super) fn unavailability(term: &Term, id: MeetingId) -> Vec<&Source> {
    let (meeting, offered) = (&term.meetings[id], term.offered_times(id));
    let lists = meeting.instructors.iter().map(|&who| &term.instructors[who].unavailable).chain([&meeting.unavailable]);
    lists.flat_map(|closed| barring(closed, &offered)).collect()
}

fn no_room(term: &Term, id: MeetingId) -> String {
    let meeting = &term.meetings[id];
    let needed = term.seats_needed(id);
    let name = |room: RoomId| format!("{}{}", term.rooms[room].name, cite([&term.rooms[room].source]));
    if let Some(room) = meeting.pinned_room() {
        let fault = match term.room_fault(id, room) {
            Some(RoomFault::TooSmall(seats)) => format!("seats {seats}, and it needs {needed}"),
            Some(RoomFault::LacksFeature(feature)) => format!("has no {feature}"),
            Some(RoomFault::WrongType(wanted)) => format!("is not of type {wanted}"),
            _ => "is none of the rooms that it may take".to_owned(),
        };
        return format!("it is fixed in {}, which {fault}. Unfix its room, or correct what it needs.", name(room));
    }
    let offered = term.offered_rooms(id);
    let (RoomNeed::Suitable(needs), false) = (&meeting.room_need, offered.is_empty()) else {
        return "there is no room for it to choose from. List the rooms, or mark it as needing none.".to_owned();
    };
    let which = if offered.len() < term.real_room_count() { " that it may use" } else { "" };
    let equipped = offered.iter().copied().filter(|&room| {
        let room = &term.rooms[room];
        let is_right_type = needs.room_type.is_none() || needs.room_type == room.room_type;
        is_right_type && needs.features.iter().all(|feature| room.features.contains(feature))
    });
    match equipped.filter_map(|room| Some((term.rooms[room].capacity?, room))).max() {
        Some((seats, room)) => format!(
            "it needs {needed} seats and the largest room{}{which}, {}, seats {seats}. Lower its size to {seats}, split \
             it, or add a larger room.",
            equipment(needs),
            name(room)
        ),
        None => format!("there is no room{}{which}. Equip a room so, or drop the need.", equipment(needs)),
    }
}

/// ` of type lab with a and b`, or nothing.
fn equipment(needs: &RoomRequirements) -> String {
    let of_type = needs.room_type.iter().map(|kind| format!(" of type {kind}"));
    of_type.chain((!needs.features.is_empty()).then(|| format!(" with {}", listed(&needs.features)))).collect()
}
