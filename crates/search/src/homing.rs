//! The last pass over a timetable that is in use: whatever has moved without a gain goes back.

use timeweave_model::MeetingId;

use crate::chain::{Aim, MoveLimits};
use crate::search::Search;
use crate::state::Choice;
use crate::unplaced_weights::PROHIBITIVE;

pub fn run(search: &mut Search) {
    search.unplaced_weights.price = PROHIBITIVE;
    let meetings = (0..search.state.spots.len()).map(MeetingId::new);
    // Each return lowers the cost, or keeps it and moves nobody else, so this ends.
    while meetings.clone().fold(false, |any, meeting| any | send_back(search, meeting)) {}
}

/// Tries its present place, then its present time alone, then its present room alone.
fn send_back(search: &mut Search, meeting: MeetingId) -> bool {
    let (choices, now) = (&search.state.problem.meetings[meeting], search.state.spots[meeting].choice);
    let (time, room) = (choices.present_time.unwrap_or(now.time), choices.present_room.unwrap_or(now.room));
    if now == Choice::UNPLACED || now == (Choice { time, room }) {
        return false;
    }
    let alone = MoveLimits::default();
    let with_others = MoveLimits { threshold: -1, evictions: 6, tries: 16, ..alone };
    let places = [Choice { time, room }, Choice { time, ..now }, Choice { room, ..now }];
    let open =
        places.into_iter().filter(|place| *place != now && !choices.is_closed(place.time.into(), place.room.into()));
    let mut aims = open.map(Aim::Exactly).chain((time != now.time).then_some(Aim::Time(time)));
    aims.any(|aim| [alone, with_others].into_iter().any(|limits| search.try_chain(meeting, aim, limits)))
}
