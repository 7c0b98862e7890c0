//! What a time or a room costs a meeting, whatever the other meetings do.

use crate::weights::weigh;
use crate::{BuildingId, Costs, Days, Instructor, MeetingId, RoomId, RoomNeed, Term, Time};

impl Term {
    /// The cost of a meeting's time: its penalties, its instructors' preferences, and leaving the present time.
    pub fn time_costs(&self, meeting: MeetingId, time: Time) -> Costs {
        let meeting = &self.meetings[meeting];
        let listed = meeting.times.iter().find(|choice| choice.time == time);
        let wishes = meeting.time_preferences.iter().filter(|wish| wish.time.overlaps(time));
        let stated: u64 = listed.into_iter().chain(wishes).map(|choice| u64::from(choice.penalty)).sum();
        let liked: u64 = meeting.instructors.iter().map(|&id| self.dislike(&self.instructors[id], time)).sum();
        let moved = meeting.present_time.is_some_and(|present| present != time);
        Costs {
            time: weigh(self.weights.time, stated + liked),
            changes: weigh(self.weights.changes, u64::from(moved) * u64::from(self.points.time_change)),
            ..Costs::default()
        }
    }

    /// The cost of a meeting's room: its penalties, its fit, and leaving the present room.
    pub fn room_costs(&self, id: MeetingId, room: RoomId) -> Costs {
        let meeting = &self.meetings[id];
        let own = match &meeting.room_need {
            RoomNeed::None => 0,
            RoomNeed::Listed(choices) => choices.iter().find(|c| c.room == room).map_or(0, |c| c.penalty.into()),
            RoomNeed::Suitable(_) => (f64::from(self.points.room_fit) * self.misfit(id, room)).round() as u64,
        };
        let wishes = meeting.room_preferences.iter().filter(|wish| wish.room == room);
        let stated: u64 = wishes.map(|wish| u64::from(wish.penalty)).sum();
        let moved = meeting.present_room.is_some_and(|present| present != room);
        Costs {
            room: weigh(self.weights.room, own + stated),
            changes: weigh(self.weights.changes, u64::from(moved) * u64::from(self.points.room_change)),
            ..Costs::default()
        }
    }

    /// From 0, for a full room in the instructor's building, to 1.
    fn misfit(&self, meeting: MeetingId, room: RoomId) -> f64 {
        let (needed, room) = (self.seats_needed(meeting), &self.rooms[room]);
        let empty = match room.capacity {
            _ if needed == 0 => 0.0,
            Some(seats) if seats > needed => 1.0 - f64::from(needed) / f64::from(seats),
            Some(_) => 0.0,
            // Not knowing a room's size must not make it look like the best fit.
            None => f64::from(self.meetings[meeting].present_room.is_none_or(|now| self.rooms[now].name != room.name)),
        };
        let office = self.meetings[meeting].instructors.iter().find_map(|&id| self.instructors[id].building);
        let distance = office.zip(room.building).map_or(0.0, |(office, building)| self.distance(office, building));
        self.points.seats_share * empty + (1.0 - self.points.seats_share) * distance
    }

    /// The walk as a share of the longest one from the office. Another building with no walk given counts as far.
    fn distance(&self, office: BuildingId, building: BuildingId) -> f64 {
        match (self.travel.between_buildings(office, building), self.travel.farthest_from(office)) {
            _ if office == building => 0.0,
            (Some(walk), Some(longest)) => f64::from(walk) / f64::from(longest.max(1)),
            _ => 1.0,
        }
    }

    /// The points for what a time lacks of an instructor's preferred days and hours.
    fn dislike(&self, instructor: &Instructor, time: Time) -> u64 {
        let days = instructor
            .preferred_days
            .map_or(0.0, |liked| f64::from(Days(time.days.0 & !liked.0).count()) / f64::from(time.days.count().max(1)));
        let hours = instructor.preferred_hours.map_or(0.0, |(start, end)| {
            let outside = f64::from(start.saturating_sub(time.start)) + f64::from(time.end.saturating_sub(end));
            // `libm` gives the same bits on every machine, which the standard library does not promise.
            1.0 - libm::exp2(-outside / f64::from(self.points.halving_minutes.max(1)))
        });
        let share = self.points.days_share * days + (1.0 - self.points.days_share) * hours;
        (f64::from(self.points.preferred_time) * share).round() as u64
    }
}
