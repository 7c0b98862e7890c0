//! Candidate rooms, and the load-balancing cut of CHRONOS (section 4.2).

use timeweave_model::{IndexVec, Instance, MeetingId, Prices, RoomId, RoomNeed, Upheaval, index_vec};

use crate::prices::Scale;
use crate::waivers::{Matter, Waivers};
use crate::{Choices, RoomOption};

/// No meeting is offered more rooms than this, so that memory grows with the campus and not with its square.
const MOST_ROOMS: usize = 384;

/// On a campus with more rooms than this, each meeting looks at an even sample of them.
const MOST_LOOKED_AT: usize = 1024;

pub(crate) fn offer(
    term: &Instance,
    prices: &Prices,
    meetings: &mut IndexVec<MeetingId, Choices>,
    scale: Scale,
    waivers: &Waivers,
    narrow: Option<u32>,
) {
    for (meeting, choices) in meetings.iter_mut_enumerated() {
        choices.rooms = suitable(term, prices, meeting, scale, waivers.cover(Matter::Room, meeting, meeting));
    }
    let narrow = narrow.filter(|&count| count > 0).map_or(MOST_ROOMS, |count| (count as usize).min(MOST_ROOMS));
    let minutes = |choices: &Choices| {
        choices.times.first().map_or(0, |option| u64::from(option.time.length()) * u64::from(option.time.days.count()))
    };
    // A room that is a candidate for its even share of all the teaching is offered further only as a last resort.
    let offered = meetings.iter().map(|choices| minutes(choices) * choices.rooms.len().min(narrow) as u64);
    let share = offered.sum::<u64>() / term.real_room_count().max(1) as u64;
    let mut load: IndexVec<RoomId, u64> = index_vec![0; term.rooms.len() + 1];
    let mut order: Vec<MeetingId> = meetings.indices().collect();
    order.sort_by_key(|&meeting| meetings[meeting].rooms.len());
    for meeting in order {
        let (choices, present) = (&mut meetings[meeting], term.meetings[meeting].present_room);
        if choices.rooms.len() > narrow {
            choices
                .rooms
                .sort_by_cached_key(|o| (Some(o.room) != present, load[o.room] > share, o.price, load[o.room]));
            choices.rooms.truncate(MOST_ROOMS);
            choices.rooms.shrink_to_fit();
        }
        choices.narrow = choices.rooms.len().min(narrow);
        let minutes = minutes(choices);
        let seats = |room: RoomId| term.rooms.get(room).and_then(|room| room.capacity);
        let kept = &mut choices.rooms[..choices.narrow];
        kept.sort_by_cached_key(|option| (option.price, seats(option.room), load[option.room]));
        kept.iter().for_each(|option| load[option.room] += minutes);
    }
}

fn suitable(term: &Instance, prices: &Prices, id: MeetingId, scale: Scale, is_waived: bool) -> Vec<RoomOption> {
    let meeting = &term.meetings[id];
    let option = |room: RoomId| {
        let faulty = term.room_fault(id, room).is_some();
        let perturbation = u64::from(meeting.present_room.is_some_and(|present| present != room)) * Upheaval::NEW_ROOM;
        let price =
            || scale.price(prices.room_costs(id, room).total()) + scale.surcharge(faulty && !is_waived, perturbation);
        (!faulty || meeting.present().is_some_and(|present| present.room == Some(room)))
            .then(|| RoomOption { room, price: price() })
    };
    match &meeting.room_need {
        RoomNeed::None => return vec![RoomOption { room: term.rooms.next_idx(), price: 0 }],
        RoomNeed::Suitable(needs) if needs.among.is_none() && meeting.pinned_room().is_none() => {
            let stride = term.real_room_count().div_ceil(MOST_LOOKED_AT);
            if stride > 1 && term.access().count(id) == 1 {
                let sample = term.rooms.indices().skip(id.index() % stride).step_by(stride);
                let others = sample.filter(|&room| Some(room) != meeting.present_room);
                let rooms: Vec<RoomOption> = others.chain(meeting.present_room).filter_map(option).collect();
                if rooms.len() >= MOST_ROOMS / 8 {
                    return rooms;
                }
            }
        }
        _ => {}
    }
    term.offered_rooms(id).into_iter().filter_map(option).collect()
}
