//! The times and rooms that one meeting may take, worked out when they are first needed.

use std::rc::Rc;

use timeweave_model::{MeetingId, Placement, RoomId, Time};

use super::{Price, Sketch};

/// Each list has its home first, even if that is faulty, and then the cheapest.
pub struct Menu {
    pub times: Vec<(Time, Price)>,
    /// `None` alone, for a meeting that needs no room.
    pub rooms: Vec<(Option<RoomId>, Price)>,
    /// No place costs less.
    pub least: Price,
}

impl Sketch<'_> {
    pub fn menu(&mut self, id: MeetingId) -> Rc<Menu> {
        if let Some(menu) = self.menus.get(&id) {
            return menu.clone();
        }
        let (term, home) = (self.term, self.layout.homes[id]);
        let (mut times, mut rooms) = (term.offered_times(id), term.offered_rooms(id));
        self.spend(150 * times.len() + 60 * rooms.len());
        times.retain(|&time| Some(time) != home.time && term.time_fault(id, time).is_none());
        rooms.retain(|&room| Some(room) != home.room && term.room_fault(id, room).is_none());
        // A room that was given with no time has broken no rule yet, so it has no excuse.
        let home_room = home.room.filter(|&room| home.time.is_some() || term.room_fault(id, room).is_none());
        let mut times: Vec<_> = home
            .time
            .into_iter()
            .chain(times)
            .map(|time| (time, self.prices.time_costs(id, time).total().into()))
            .collect();
        let rooms = home_room.into_iter().chain(rooms);
        let mut rooms: Vec<_> =
            rooms.map(|room| (Some(room), self.prices.room_costs(id, room).total().into())).collect();
        times.sort_by_key(|&(time, price)| (Some(time) != home.time, price));
        // Of equally good rooms the smallest goes first, which leaves the large ones to those who need them.
        rooms.sort_by_key(|&(room, price)| (room != home.room, price, room.map(|room| term.rooms[room].capacity)));
        if !home.needs_room {
            rooms = vec![(None, 0)];
        }
        let least = times.iter().map(|time| time.1).min().unwrap_or(0) + rooms.iter().map(|r| r.1).min().unwrap_or(0);
        self.menus.entry(id).or_insert(Rc::new(Menu { times, rooms, least })).clone()
    }

    /// Whether the room is open then. A closed one still serves a meeting that stays as it is.
    #[inline]
    pub fn is_open(&self, id: MeetingId, place: Placement) -> bool {
        place.room.is_none_or(|room| self.term.room_closure(room, place.time).is_none())
            || self.layout.homes[id].place() == Some(place)
    }

    /// Whether there is no other place that the meeting may take.
    pub fn is_fixed(&self, id: MeetingId) -> bool {
        let (meeting, home) = (&self.term.meetings[id], self.layout.homes[id]);
        let keeps_room = !home.needs_room || meeting.pinned_room().is_some_and(|room| Some(room) == home.room);
        meeting.held || (keeps_room && meeting.pinned_time().is_some_and(|time| Some(time) == home.time))
    }
}
