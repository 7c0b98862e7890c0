//! Packing classes into rooms, and then emptying rooms one by one.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use timeweave_model::{Cost, IndexVec, MeetingId, Minutes, Placement, RoomId, RoomNeed, Time, index_vec};

use super::blocks::{Block, group_all};
use super::stock::size_class;
use super::{HALF_HOUR, RoomsQuestion};
use crate::assignment::assign;
use crate::board::Board;
use crate::space::room_rank;

/// How many rooms may refuse to be emptied in a row, at each level of patience.
const EFFORTS: [(usize, usize); 3] = [(usize::MAX, 30), (8, 1000), (3, 20_000)];

pub(super) fn weekly_minutes(time: Time) -> u32 {
    u32::from(time.length()) * time.days.count()
}

impl Board<'_> {
    fn used_rooms(&self) -> Vec<RoomId> {
        self.space.term.rooms.indices().filter(|&room| !self.tenants(room).is_empty()).collect()
    }

    /// Whether using a room would take one more than are in use.
    fn opens_a_room(&self, room: RoomId) -> bool {
        self.space.term.premises().members(room).any(|member| self.tenants(member).is_empty())
    }

    fn shut_empty_rooms(&mut self) {
        self.shut = self.space.term.rooms.indices().map(|room| self.tenants(room).is_empty()).collect();
    }

    /// Fills an empty board in blocks and one by one, keeps the better, and returns who is left out.
    pub(super) fn pack(&mut self, question: RoomsQuestion) -> Vec<MeetingId> {
        let all: Vec<MeetingId> = self.space.term.meetings.indices().collect();
        let mut blocked = self.clone();
        let waiting = self.first_fit(all.clone());
        if !question.any_half_hour || self.budget.is_spent() {
            return waiting;
        }
        let (bound, free): (Vec<_>, Vec<_>) = all.iter().partition(|&&id| !blocked.can_join_a_block(id));
        blocked.first_fit(bound);
        blocked.lay_blocks(&free, question.day);
        let left = blocked.first_fit(all);
        if (left.len(), blocked.used_rooms().len()) > (waiting.len(), self.used_rooms().len()) {
            return waiting;
        }
        *self = blocked;
        left
    }

    fn can_join_a_block(&self, meeting: MeetingId) -> bool {
        let times = &self.space.times[meeting];
        self.space.term.access().count(meeting) == 1
            && times.len() > 1
            && self.space.rooms[meeting].len() > 1
            && times.iter().all(|time| time.days == times[0].days)
    }

    /// Puts each meeting as early as it can in a room that is in use, or else in the smallest empty one. The choosiest
    /// and longest go first.
    pub(super) fn first_fit(&mut self, mut meetings: Vec<MeetingId>) -> Vec<MeetingId> {
        let space = self.space;
        meetings.sort_by_key(|&id| {
            let shape =
                space.times[id].first().map(|time| (time.length().next_multiple_of(HALF_HOUR), time.days.count()));
            let size = size_class(space.term.seats_needed(id));
            (!space.needs_room(id), space.times[id].len() > 1, space.rooms[id].len() > 1, Reverse((size, shape)))
        });
        meetings.retain(|&meeting| {
            let place = self.placements[meeting].is_none().then(|| self.first_place(meeting, |_| true)).flatten();
            place.into_iter().for_each(|place| self.assign(meeting, place));
            self.placements[meeting].is_none()
        });
        meetings
    }

    pub(super) fn first_place(&self, meeting: MeetingId, is_wanted: impl Fn(Time) -> bool) -> Option<Placement> {
        let mut times = self.space.times[meeting].clone();
        times.retain(|&time| is_wanted(time) && self.is_free_at(meeting, time));
        times.sort_by_key(|time| time.start);
        if !self.space.needs_room(meeting) {
            return times.first().map(|&time| Placement { time, room: None });
        }
        let rooms = |empty: bool| self.space.rooms[meeting].iter().filter(move |&&r| self.opens_a_room(r) == empty);
        rooms(false).chain(rooms(true)).filter(|&&room| !self.is_shut(room)).find_map(|&room| {
            let open = times.iter().filter(|&&time| self.space.term.room_closure(room, time).is_none());
            open.map(|&time| Placement { time, room: Some(room) }).find(|&place| self.is_free(meeting, place))
        })
    }

    /// Builds blocks within each size class, and gives each the first span of a room where all its classes may meet.
    fn lay_blocks(&mut self, meetings: &[MeetingId], (first, last): (Minutes, Minutes)) {
        let (space, term) = (self.space, self.space.term);
        let mut classes: BTreeMap<_, Vec<Block>> = BTreeMap::new();
        for &meeting in meetings {
            let RoomNeed::Suitable(needs) = &term.meetings[meeting].room_need else { continue };
            let time = space.times[meeting][0];
            let key = (size_class(term.seats_needed(meeting)), &needs.room_type, &needs.features);
            let length = time.length().next_multiple_of(HALF_HOUR).max(HALF_HOUR);
            classes.entry(key).or_default().push(Block { length, days: time.days, classes: vec![(meeting, 0)] });
        }
        let first = first.next_multiple_of(HALF_HOUR);
        let end_of = |room: RoomId| self.tenants(room).iter().map(|(time, _)| time.end).max();
        let mut filled_to: IndexVec<RoomId, Minutes> = term
            .rooms
            .indices()
            .map(|room| end_of(room).map_or(first, |end| end.next_multiple_of(HALF_HOUR)))
            .collect();
        for block in classes.into_values().rev().flat_map(group_all) {
            let choosiest = block.classes.iter().map(|&(id, _)| &space.rooms[id]).min_by_key(|rooms| rooms.len());
            let mut rooms: Vec<RoomId> = choosiest.map(|rooms| rooms.to_vec()).unwrap_or_default();
            rooms.retain(|&room| filled_to[room] + block.length <= last.next_multiple_of(HALF_HOUR));
            rooms.sort_by_key(|&room| self.tenants(room).is_empty());
            let place = |room: RoomId, (meeting, offset): (MeetingId, Minutes)| {
                let time = space.times[meeting].iter().find(|time| time.start == filled_to[room] + offset);
                (meeting, time.map(|&time| Placement { time, room: Some(room) }))
            };
            let misfits = |&room: &RoomId| {
                let places = block.classes.iter().map(|&class| place(room, class));
                places.filter(|&(id, place)| place.is_none_or(|place| !self.is_free(id, place))).count()
            };
            let in_use = rooms.iter().filter(|&&room| !self.tenants(room).is_empty()).count();
            let Some(room) = rooms.into_iter().take(in_use + 1).min_by_key(misfits) else { continue };
            self.load(block.classes.iter().map(|&class| place(room, class)));
            filled_to[room] += block.length;
        }
    }

    /// Empties rooms until only `enough` are left or none will empty, and leaves the classes in the smallest rooms.
    pub(super) fn close_rooms(&mut self, enough: usize, today: usize) {
        for (refusals, patience) in EFFORTS {
            for larger in [false, true] {
                // Larger rooms make it easier to empty one, but mix the sizes, so they are kept only for a gain.
                let mut trial = self.clone();
                trial.exchange_rooms(larger, today);
                trial.empty_rooms(enough, today, refusals, patience);
                if trial.used_rooms().len() < self.used_rooms().len() {
                    *self = trial;
                }
            }
        }
        self.exchange_rooms(false, today);
    }

    fn empty_rooms(&mut self, enough: usize, today: usize, mut refusals: usize, patience: usize) {
        let mut rooms = self.used_rooms();
        let load = |room: RoomId| self.tenants(room).iter().map(|&(time, _)| weekly_minutes(time)).sum::<u32>();
        rooms.sort_by_key(|&room| (room < today, load(room)));
        for room in rooms {
            if self.used_rooms().len() <= enough || refusals == 0 || self.budget.is_spent() {
                return;
            }
            let tenants: Vec<MeetingId> = self.tenants(room).iter().map(|&(_, tenant)| tenant).collect();
            let is_bound = |&id: &MeetingId| {
                self.space.rooms[id]
                    .iter()
                    .all(|&other| self.is_shut(other) || self.space.term.premises().members(other).any(|it| it == room))
            };
            if tenants.iter().any(is_bound) {
                continue;
            }
            self.budget.spend(25 * self.placements.len());
            let mut trial = self.clone();
            tenants.iter().for_each(|&tenant| _ = trial.unassign(tenant));
            trial.shut[room] = true;
            let waiting = trial.first_fit(tenants);
            if trial.repair(waiting, patience).is_empty() {
                trial.shut_empty_rooms();
                *self = trial;
            } else {
                refusals -= 1;
            }
        }
    }

    /// Moves the whole week of each room into the smallest rooms that suit, or the largest. Today's come first.
    fn exchange_rooms(&mut self, larger: bool, today: usize) {
        let (space, term, used) = (self.space, self.space.term, self.used_rooms());
        let mut ranked: Vec<RoomId> = term.rooms.indices().collect();
        ranked.sort_by_key(|&room| room_rank(term, room));
        let mut costs: IndexVec<RoomId, Cost> = index_vec![0; ranked.len()];
        for (rank, &room) in ranked.iter().enumerate() {
            let rank = if larger { ranked.len() - rank } else { rank };
            costs[room] = (rank + usize::from(room >= today) * ranked.len().pow(2)) as Cost;
        }
        let suitable = |&room: &RoomId| {
            // A class in several rooms keeps them all where they are.
            if self.tenants(room).iter().any(|&(_, tenant)| term.access().count(tenant) > 1) {
                return vec![(room.index(), costs[room])];
            }
            let mut takers: IndexVec<RoomId, usize> = index_vec![0; ranked.len()];
            for &(time, tenant) in self.tenants(room) {
                self.budget.spend(4 * space.rooms[tenant].len());
                space.rooms_at(tenant, time).flatten().for_each(|other| takers[other] += 1);
            }
            let all = takers.iter_enumerated().filter(|&(_, &takers)| takers == self.tenants(room).len());
            all.map(|(other, _)| (other.index(), costs[other])).collect()
        };
        let moves = assign(&used.iter().map(suitable).collect::<Vec<_>>(), ranked.len(), self.budget);
        let mut moved = self.placements.clone();
        for (&from, to) in used.iter().zip(moves.into_iter().flatten()) {
            for &(time, tenant) in self.tenants(from).iter().filter(|&&(_, tenant)| term.access().count(tenant) == 1) {
                moved[tenant] = Some(Placement { time, room: Some(to.map_or(from, RoomId::new)) });
            }
        }
        // Walks and rules about rooms may not survive the move.
        let mut board = Board::new(space, self.budget);
        if board.load(moved.into_iter_enumerated()).is_empty() {
            *self = board;
        }
        self.shut_empty_rooms();
    }
}
