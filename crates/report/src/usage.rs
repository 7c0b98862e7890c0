//! How busy each room is, hour by hour.

use serde::Serialize;
use timeweave_model::{IndexVec, MeetingId, RoomId, Term, Time, Timetable, index_vec};

use crate::seats::Seats;

/// The use of one room in an average week.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct RoomUse {
    /// The room.
    pub room: RoomId,
    /// The hours of teaching that it holds.
    pub hours: f64,
    /// The mean share of its seats that its meetings use, where that is known.
    pub seats_used: Option<f64>,
    /// For each weekday from Monday and each hour from midnight, the share of that hour in use.
    pub busy: [[f32; 24]; 7],
}

/// The use of every room, in the order of the term.
pub fn room_use(term: &Term, timetable: &Timetable) -> Vec<RoomUse> {
    let seats = Seats::new(term, timetable);
    let mut tenants: IndexVec<RoomId, Vec<MeetingId>> = index_vec![Vec::new(); term.rooms.len()];
    for (meeting, placement) in timetable.placements.iter_enumerated() {
        let rooms = placement.iter().filter_map(|placement| placement.room);
        rooms.flat_map(|room| term.premises().members(room)).for_each(|room| tenants[room].push(meeting));
    }
    let usage = |(room, meetings): (RoomId, &Vec<MeetingId>)| {
        let (mut hours, mut busy) = (0.0, [[0.0f32; 24]; 7]);
        for time in meetings.iter().filter_map(|&meeting| Some(timetable.placements[meeting]?.time)) {
            let weeks = f64::from((time.weeks.0 & term.all_weeks().0).count_ones()) / f64::from(term.weeks.max(1));
            // A period fills the hour that stands for it, which is counted from the next midnight.
            let in_day = |minutes: u16| minutes - 24 * 60;
            let time = match timeweave_model::periods::of(time.start) {
                Some(_) => Time { start: in_day(time.start), end: in_day(time.end).next_multiple_of(60), ..time },
                None => time,
            };
            hours += weeks * f64::from(time.days.count()) * f64::from(time.length()) / 60.0;
            for hour in time.start / 60..time.end.div_ceil(60).min(24) {
                let minutes = time.end.min(60 * hour + 60).saturating_sub(time.start.max(60 * hour));
                for day in time.days.iter() {
                    let share = &mut busy[usize::from(day)][usize::from(hour)];
                    *share = (*share + weeks as f32 * f32::from(minutes) / 60.0).min(1.0);
                }
            }
        }
        RoomUse { room, hours, seats_used: seats.mean_used(meetings.iter().copied()), busy }
    };
    term.real_rooms().map(|room| (room, &tenants[room])).map(usage).collect()
}

/// The share of all these rooms' time that is in use, for each weekday from Monday and each hour from midnight.
pub fn campus_use(rooms: &[RoomUse]) -> [[f32; 24]; 7] {
    let share = |day: usize, hour: usize| rooms.iter().map(|room| room.busy[day][hour]).sum::<f32>();
    std::array::from_fn(|day| std::array::from_fn(|hour| share(day, hour) / rooms.len().max(1) as f32))
}
