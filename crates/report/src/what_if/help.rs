//! What would give a place to the meetings that have none.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use timeweave_model::{Instance, MeetingId, RoomId, RoomNeed, Time, counted};

use super::causes::{Cause, seats_wanted};
use super::count_sections;
use crate::words::some_of;

pub(super) fn setting(causes: &[(MeetingId, Cause)]) -> Option<&'static str> {
    causes.iter().any(|(_, cause)| matches!(cause, Cause::Unusual(_))).then_some("reading.keep_to_usual_rooms=false")
}

pub(super) fn help(term: &Instance, causes: &[(MeetingId, Cause)]) -> Vec<String> {
    let those = |is: fn(&Cause) -> bool| causes.iter().filter(|it| is(&it.1)).map(|it| it.0).collect::<Vec<_>>();
    let say = |meetings: Vec<MeetingId>, sentence: &dyn Fn(String) -> String| {
        (!meetings.is_empty()).then(|| sentence(counted(count_sections(term, meetings.into_iter()), "section")))
    };
    let roomless = those(|cause| matches!(cause, Cause::Taken | Cause::TooLarge(_) | Cause::Unsuited));
    let sentences = [
        say(those(|cause| matches!(cause, Cause::Unusual(_))), &|sections| {
            format!(
                "Let classes into rooms that their subject does not use now: {sections} would fit with no new time."
            )
        }),
        say(roomless.clone(), &|sections| format!("Find {} for {sections}.", rooms_to_add(term, &roomless))),
        say(those(|cause| matches!(cause, Cause::TooLarge(_))), &|sections| {
            format!("Or split {sections} that no open room seats.")
        }),
        say(those(|cause| matches!(cause, Cause::Fixed)), &|sections| format!("Free {sections} from a fixed room.")),
        say(those(|cause| matches!(cause, Cause::Held)), &|sections| {
            format!("Ask the registrar, who may move the {sections} outside this part.")
        }),
        say(those(|cause| matches!(cause, Cause::Rule(_) | Cause::NoTime)), &|sections| {
            format!("Ease the rule, or offer another time or instructor, for {sections}.")
        }),
        room_to_keep(term, causes),
    ];
    sentences.into_iter().flatten().collect()
}

/// Rooms that would hold these meetings at their own times. The largest goes first, into the first room that is free.
fn rooms_to_add(term: &Instance, meetings: &[MeetingId]) -> String {
    let mut meetings = meetings.to_vec();
    meetings.sort_by_key(|&id| Reverse(seats_wanted(term, id)));
    let mut rooms: Vec<(u32, String, Vec<Time>)> = Vec::new();
    for id in meetings {
        let (time, kind) = (term.meetings[id].present_time, kind_of_room(&term.meetings[id].room_need));
        for _ in 0..term.access().count(id) {
            let is_free = |taken: &[Time]| time.is_some_and(|time| !taken.iter().any(|it| it.overlaps(time)));
            match rooms.iter_mut().find(|(_, own, taken)| *own == kind && is_free(taken)) {
                Some((.., taken)) => taken.extend(time),
                None => rooms.push((seats_wanted(term, id), kind.clone(), Vec::from_iter(time))),
            }
        }
    }
    let sizes = rooms.iter().map(|(seats, kind, _)| match seats {
        0 => format!("any size{kind}"),
        _ => format!("{}{kind}", counted(*seats, "seat")),
    });
    format!("{} ({})", counted(rooms.len(), "more room"), some_of(sizes, "; "))
}

fn kind_of_room(need: &RoomNeed) -> String {
    let RoomNeed::Suitable(needs) = need else { return String::new() };
    needs.room_type.iter().chain(&needs.features).map(|word| format!(", {word}")).collect()
}

/// Of several closed rooms, the one that most of the stranded sections come from.
fn room_to_keep(term: &Instance, causes: &[(MeetingId, Cause)]) -> Option<String> {
    let mut rooms: BTreeMap<RoomId, Vec<MeetingId>> = BTreeMap::new();
    for (id, place) in causes.iter().filter_map(|(id, _)| Some((*id, term.meetings[*id].present()?))) {
        let closed = place.room.filter(|&room| term.room_closure(room, place.time).is_some());
        closed.into_iter().for_each(|room| rooms.entry(room).or_default().push(id));
    }
    let has_choice = rooms.len() > 1;
    let (count, room) = rooms.into_iter().map(|(room, ids)| (count_sections(term, ids.into_iter()), room)).max()?;
    has_choice.then(|| format!("Keep {} open, where {count} of them meet: no room has more.", term.rooms[room].name))
}
