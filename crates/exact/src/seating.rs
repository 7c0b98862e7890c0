//! Rooms for meetings whose times are settled: one assignment problem for each moment.

use timeweave_model::{Cost, MeetingId, Placement, RoomId, Term, Time};

use crate::assignment::assign;
use crate::board::Board;
use crate::moments::simultaneous;

const MOST_WASTE: Cost = 1000;

/// Yang's cost of wasted seats, the square of the empty ones over those needed. It only breaks ties, so the present
/// room wastes nothing: no section moves without a gain in the term's own cost.
fn waste(term: &Term, meeting: MeetingId, room: RoomId) -> Cost {
    if term.meetings[meeting].present_room == Some(room) {
        return -MOST_WASTE;
    }
    let needed = Cost::from(term.seats_needed(meeting).max(1));
    let empty = term.rooms[room].capacity.map_or(MOST_WASTE, |seats| (Cost::from(seats) - needed).clamp(0, MOST_WASTE));
    (empty * empty / needed).min(MOST_WASTE)
}

impl Board<'_> {
    /// Gives meetings that all run at one moment the best of the rooms that the others leave free. Says whether the
    /// budget allowed that, and the answer kept every rule.
    pub fn seat_together(&mut self, set: &[(MeetingId, Time)]) -> bool {
        let term = self.space.term;
        let before: Vec<Option<Placement>> = set.iter().map(|&(meeting, _)| self.unassign(meeting)).collect();
        let scale = 2 * MOST_WASTE * set.len() as Cost + 1;
        let choices = |&(meeting, time): &(MeetingId, Time)| {
            let free = self.rooms_at(meeting, time).filter(|&room| self.is_free(meeting, Placement { time, room }));
            let priced = free.flatten().map(|room| {
                self.budget.spend(30);
                let cost = self.space.prices.room_costs(meeting, room).total().saturating_mul(scale);
                (room.index(), cost.saturating_add(MOST_WASTE + waste(term, meeting, room)))
            });
            priced.take_while(|_| !self.budget.is_spent()).collect()
        };
        let rooms = assign(&set.iter().map(choices).collect::<Vec<_>>(), term.rooms.len(), self.budget);
        let mut is_whole = rooms.is_some();
        for (&(meeting, time), room) in set.iter().zip(rooms.unwrap_or_default()) {
            is_whole &= room.is_none_or(|room| self.try_assign(meeting, Placement { time, room: Some(room.into()) }));
        }
        let placed = set.iter().filter(|&&(meeting, _)| self.placements[meeting].is_some()).count();
        if placed < before.iter().flatten().count() {
            set.iter().for_each(|&(meeting, _)| _ = self.unassign(meeting));
            set.iter().zip(before).for_each(|(&(id, _), place)| place.into_iter().for_each(|at| self.assign(id, at)));
            return false;
        }
        is_whole
    }

    /// Seats meetings at these times, one moment after another. Those that are on the board can only gain.
    pub fn seat(&mut self, meetings: &[(MeetingId, Time)]) {
        let roomed: Vec<_> = meetings.iter().copied().filter(|&(id, _)| self.space.needs_room(id)).collect();
        for set in simultaneous(&roomed) {
            if !self.budget.is_spent() {
                self.seat_together(&set);
            }
        }
    }
}
