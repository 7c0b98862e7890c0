//! Who is in each room, and what a room costs a meeting.

use timeweave_model::{IndexVec, MeetingId, RoomId, index_vec};
use timeweave_preprocess::Problem;
use timeweave_preprocess::internal::Matter;

use super::{Choice, Spot, State, Tally};
use crate::lanes::{LANES, Span, Spans, bits};

#[derive(Clone, Default)]
struct Tenants {
    meetings: Vec<MeetingId>,
    spans: Vec<Spans>,
    /// For a joined room, the real ones. It has no tenants of its own.
    members: Vec<RoomId>,
}

impl Tenants {
    #[inline]
    fn add(&mut self, meeting: MeetingId, span: Span) -> usize {
        let position = self.meetings.len();
        if position == self.spans.len() * LANES {
            self.spans.push(Spans::default());
        }
        self.meetings.push(meeting);
        self.spans[position / LANES].set(position % LANES, span);
        position
    }

    /// The last takes its place.
    #[inline]
    fn remove(&mut self, position: usize) {
        let last = self.meetings.len() - 1;
        self.meetings.swap_remove(position);
        let span = self.spans[last / LANES].get(last % LANES);
        self.spans[position / LANES].set(position % LANES, span);
        self.spans[last / LANES].set(last % LANES, Span::default());
    }

    #[inline(always)]
    fn is_free(&self, span: Span) -> bool {
        for spans in &self.spans {
            if spans.overlapping(span).into_iter().fold(0, |any, bits| any | bits) != 0 {
                return false;
            }
        }
        true
    }
}

/// A meeting is a tenant of every real room that it is in the way of, for its time and the changeover on either side.
/// So whether a real room is free is read from one list, whatever the policies.
pub struct Tenancy {
    /// The real rooms that each room is in the way of, with the changeover. Empty if that is only ever itself, with none.
    rivals: IndexVec<RoomId, Vec<(RoomId, i32)>>,
    rooms: IndexVec<RoomId, Tenants>,
    /// Where each meeting stands among the tenants of its room.
    positions: IndexVec<MeetingId, u32>,
    nowhere: RoomId,
}

/// A free room, as a position in a meeting's list, and its price.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub room: u16,
    pub price: i64,
}

impl Tenancy {
    pub fn new(problem: &Problem) -> Self {
        let (premises, all) = (problem.sites.premises(), problem.sites.seats.indices());
        let mut rooms: IndexVec<RoomId, Tenants> = index_vec![Tenants::default(); problem.sites.seats.len()];
        premises.joined().for_each(|(room, members)| rooms[room].members = members.to_vec());
        let rivals = |room: RoomId| {
            let mut rivals: Vec<(RoomId, i32)> =
                premises.rivals(room).map(|(rival, gap)| (rival, gap.into())).collect();
            rivals.sort_unstable_by_key(|&(rival, gap)| (rival, -gap));
            rivals.dedup_by_key(|&mut (rival, _)| rival);
            rivals
        };
        Self {
            rivals: all.take_while(|_| !premises.is_plain()).map(rivals).collect(),
            rooms,
            positions: index_vec![0; problem.meetings.len()],
            nowhere: problem.sites.nowhere(),
        }
    }

    #[inline]
    pub fn enter(&mut self, meeting: MeetingId, spot: &Spot) {
        if spot.room == self.nowhere {
        } else if self.rivals.is_empty() {
            self.positions[meeting] = self.rooms[spot.room].add(meeting, spot.span) as u32;
        } else {
            self.enter_rivals(meeting, spot);
        }
    }

    #[inline(never)]
    fn enter_rivals(&mut self, meeting: MeetingId, spot: &Spot) {
        for &(rival, gap) in &self.rivals[spot.room] {
            let mut span = spot.span;
            (span.start, span.end) = (span.start - gap, span.end + gap);
            self.rooms[rival].add(meeting, span);
        }
    }

    #[inline]
    pub fn leave(&mut self, meeting: MeetingId, room: RoomId) {
        if room == self.nowhere {
        } else if self.rivals.is_empty() {
            let (tenants, position) = (&mut self.rooms[room], self.positions[meeting]);
            self.positions[tenants.meetings[tenants.meetings.len() - 1]] = position;
            tenants.remove(position as usize);
        } else {
            self.leave_rivals(meeting, room);
        }
    }

    #[inline(never)]
    fn leave_rivals(&mut self, meeting: MeetingId, room: RoomId) {
        for &(rival, _) in &self.rivals[room] {
            let tenants = &mut self.rooms[rival];
            tenants
                .meetings
                .iter()
                .rposition(|&tenant| tenant == meeting)
                .into_iter()
                .for_each(|at| tenants.remove(at));
        }
    }

    #[inline(always)]
    fn is_free(&self, room: RoomId, span: Span) -> bool {
        let tenants = &self.rooms[room];
        tenants.is_free(span) && (tenants.members.is_empty() || self.are_free(&tenants.members, span))
    }

    #[inline(never)]
    fn are_free(&self, rooms: &[RoomId], span: Span) -> bool {
        rooms.iter().all(|&room| self.rooms[room].is_free(span))
    }

    /// Calls `found` once with each meeting that is in any of these rooms.
    #[inline(never)]
    fn in_any(&self, rooms: &[RoomId], span: Span, found: &mut dyn FnMut(MeetingId)) {
        let present = |room: RoomId| {
            let Tenants { meetings, spans, .. } = &self.rooms[room];
            meetings.iter().enumerate().filter(move |(at, _)| spans[at / LANES].get(at % LANES).overlaps(span))
        };
        for (earlier, &room) in rooms.iter().enumerate() {
            for (_, &tenant) in present(room) {
                if !rooms[..earlier].iter().flat_map(|&room| present(room)).any(|(_, &seen)| seen == tenant) {
                    found(tenant);
                }
            }
        }
    }
}

impl State<'_> {
    /// The price of the students who are in a meeting beyond the seats of a room.
    #[inline(always)]
    pub fn overflow(&self, attendance: u32, room: RoomId) -> i64 {
        i64::from(attendance.saturating_sub(self.problem.sites.seats[room])) * i64::from(self.problem.enrolment.price)
    }

    /// What a room costs a meeting that is unassigned, whoever else is in it.
    #[inline(always)]
    pub fn room_price(&self, meeting: MeetingId, choice: Choice) -> Tally {
        let choices = &self.problem.meetings[meeting];
        let option = choices.rooms[usize::from(choice.room)];
        let mut price = Tally { soft: i64::from(option.price) + self.crowding(meeting, option.room), hard: 0 };
        price.soft += self.room_counts.price(meeting, self.spots[meeting].room, option.room);
        if choices.home_price != 0 && self.home(meeting) == Some(choice) {
            price.soft += i64::from(choices.home_price);
        }
        for tie in &self.graph.room_ties[meeting] {
            let spot = &self.spots[tie.other];
            if spot.is_placed() && (spot.room == option.room) != tie.same {
                price.soft += i64::from(tie.soft);
                if tie.hard {
                    let is_excused = tie.excused && self.both_keep_rooms(meeting, choice, tie.other);
                    price += self.breach(is_excused, Matter::Room, [meeting, tie.other]);
                }
            }
        }
        price
    }

    fn both_keep_rooms(&self, meeting: MeetingId, choice: Choice, other: MeetingId) -> bool {
        let keeps =
            |meeting: MeetingId, choice: Choice| self.problem.meetings[meeting].present_room == Some(choice.room);
        keeps(meeting, choice) && keeps(other, self.spots[other].choice)
    }

    /// Calls `found` with each meeting that is in the room at that time.
    #[inline]
    fn tenants(&self, meeting: MeetingId, choice: Choice, mut found: impl FnMut(MeetingId)) {
        let tenants = &self.tenancy.rooms[self.problem.meetings[meeting].rooms[usize::from(choice.room)].room];
        let span = self.deltas.span(meeting, choice.time);
        if !tenants.members.is_empty() {
            return self.tenancy.in_any(&tenants.members, span, &mut found);
        }
        self.vectors.run(
            #[inline(always)]
            || {
                for (block, spans) in tenants.spans.iter().enumerate() {
                    let mut overlapping = bits(spans.overlapping(span));
                    while overlapping != 0 {
                        found(tenants.meetings[block * LANES + overlapping.trailing_zeros() as usize]);
                        overlapping &= overlapping - 1;
                    }
                }
            },
        );
    }

    fn both_at_home(&self, meeting: MeetingId, choice: Choice, other: MeetingId) -> bool {
        self.home(meeting) == Some(choice) && self.home(other) == Some(self.spots[other].choice)
    }

    /// What a meeting that is unassigned would pay for sharing the room.
    pub fn room_clashes(&self, meeting: MeetingId, choice: Choice) -> Tally {
        let mut price = Tally::default();
        self.tenants(meeting, choice, |tenant| {
            price += self.breach(self.both_at_home(meeting, choice, tenant), Matter::Room, [meeting, tenant]);
        });
        price
    }

    /// What a placed meeting pays for sharing its room as the present timetable has it.
    #[inline]
    pub fn home_clashes(&self, meeting: MeetingId) -> i64 {
        let (choice, mut price) = (self.spots[meeting].choice, 0);
        if self.home(meeting) == Some(choice) {
            self.tenants(meeting, choice, |tenant| {
                price += if tenant == meeting { 0 } else { self.excuse(Matter::Room, meeting, tenant).into() };
            });
        }
        price
    }

    /// Calls `found` with each meeting that forbids this one a room, and whether it is bound to follow.
    pub fn room_blockers(&self, meeting: MeetingId, choice: Choice, mut found: impl FnMut(MeetingId, bool)) {
        self.tenants(meeting, choice, |tenant| {
            if !self.both_at_home(meeting, choice, tenant) {
                found(tenant, false);
            }
        });
        let room = self.problem.meetings[meeting].rooms[usize::from(choice.room)].room;
        for tie in self.graph.room_ties[meeting].iter().filter(|tie| tie.hard) {
            let spot = &self.spots[tie.other];
            let excused = || tie.excused && self.both_keep_rooms(meeting, choice, tie.other);
            if spot.is_placed() && (spot.room == room) != tie.same && !excused() {
                found(tie.other, tie.same);
            }
        }
    }

    /// Calls `found` with each meeting, not yet moved, that a priced tie asks to follow this one out of its room.
    pub fn room_companions(&self, meeting: MeetingId, mut found: impl FnMut(MeetingId)) {
        let room = self.committed(meeting).room;
        for tie in self.graph.room_ties[meeting].iter().filter(|tie| tie.same && !self.is_tentative(tie.other)) {
            if self.spots[tie.other].is_placed() && self.spots[tie.other].room == room {
                found(tie.other);
            }
        }
    }

    /// The room of a placed meeting that this one is required to join.
    #[inline]
    pub fn bound_room(&self, meeting: MeetingId) -> Option<RoomId> {
        let bound = self.graph.room_ties[meeting].iter().filter(|tie| tie.hard && tie.same && !tie.excused);
        bound.map(|tie| &self.spots[tie.other]).find(|spot| spot.is_placed()).map(|spot| spot.room)
    }

    /// The cheapest room, at `most` or less, that an unassigned meeting can have at a time without moving anyone. It
    /// looks at the first `among` rooms, and at the others only if all of those are taken.
    pub fn free_room(&self, meeting: MeetingId, time: u16, most: i64, among: usize) -> Option<Offer> {
        match self.room_steering(meeting, time) {
            // The rooms that suit a set may all be outside the cut.
            Some(added) => self.best_room(meeting, time, most, self.problem.meetings[meeting].rooms.len(), added),
            None => self.best_room(meeting, time, most, among, |_| Some(0)),
        }
    }

    /// `added` says what a room costs besides its own price, unless it may not be taken.
    #[inline(always)]
    fn best_room(
        &self,
        meeting: MeetingId,
        time: u16,
        most: i64,
        among: usize,
        mut added: impl FnMut(RoomId) -> Option<i64>,
    ) -> Option<Offer> {
        self.vectors.run(
            #[inline(always)]
            || {
                let choices = &self.problem.meetings[meeting];
                let (span, bound) = (self.deltas.span(meeting, time), self.bound_room(meeting));
                let (mut best, mut most, mut least) = (None, most, i64::MAX);
                for (room, option) in choices.rooms[..among].iter().enumerate() {
                    if i64::from(option.price) > most {
                        if best.is_some() || among == choices.narrow {
                            break;
                        }
                    } else if bound.is_none_or(|bound| bound == option.room)
                        && !choices.is_closed(time.into(), room)
                        && self.tenancy.is_free(option.room, span)
                    {
                        let price = self.room_price(meeting, Choice { time, room: room as u16 });
                        if price.hard == 0
                            && price.soft <= most
                            && let Some(added) = added(option.room)
                            && price.soft + added < least
                        {
                            best = Some(Offer { room: room as u16, price: price.soft });
                            least = price.soft + added;
                            most = most.min(least - 1);
                        }
                    }
                }
                best
            },
        )
    }
}
