//! Another room for a class on the dates on which its own is closed.
//!
//! The moves follow from the term and the timetable alone, so whatever has those two has the same moves.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};
use jiff::civil::Date;

use super::{Agenda, Sitting, Use};
use crate::{Breach, Instance, MeetingId, Minutes, RoomId, Timetable};

/// One date on which a meeting's room is closed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OneDayMove {
    /// The meeting.
    pub meeting: MeetingId,
    /// The date on which it is held.
    pub date: Date,
    /// The date that its series gives it, which differs if an exception has moved it.
    pub usual_date: Date,
    /// Its first minute.
    pub start: Minutes,
    /// The minute after its last.
    pub end: Minutes,
    /// The real rooms that it would have had.
    pub from: Vec<RoomId>,
    /// Its room for the day, unless it has nowhere to go.
    pub to: Option<RoomId>,
}

impl Instance {
    /// From now on a closure that ends moves only the meetings of its dates, and the checker counts on those moves.
    pub fn move_around_closures(&mut self) {
        let diary = self.additions_mut().diary_mut();
        diary.moves_around_closures = !diary.spells.is_empty();
    }

    /// Those moves under a timetable, by date and hour.
    pub fn one_day_moves(&self, timetable: &Timetable) -> Vec<OneDayMove> {
        if self.additions().diary().moves_around_closures { self.agenda(timetable).moves } else { Vec::new() }
    }
}

/// All the sittings of one date, and the places among them of those in each real room.
struct Board<'a> {
    sittings: Vec<Sitting<'a>>,
    tenants: IndexVec<RoomId, Vec<usize>>,
}

impl<'a> Agenda<'a> {
    /// The largest class chooses first, and keeps one room for all its dates if any is free on all.
    pub(super) fn move_around_closures(&mut self) {
        let mut shut: BTreeMap<MeetingId, Vec<Sitting<'a>>> = BTreeMap::new();
        let mut boards: BTreeMap<Date, Board<'a>> = BTreeMap::new();
        for (sitting, ..) in self.shut_out() {
            let Some(id) = sitting.meeting().filter(|&id| !self.term.meetings[id].held) else { continue };
            boards.entry(sitting.date).or_insert_with(|| self.board(sitting.date));
            shut.entry(id).or_default().push(sitting);
        }
        let mut order: Vec<MeetingId> = shut.keys().copied().collect();
        order.sort_by_cached_key(|&id| Reverse(self.seats(id)));
        for &id in &order {
            let partners: Vec<MeetingId> = order.iter().copied().filter(|&other| self.meet_as_one(id, other)).collect();
            let seats = partners.iter().fold(self.seats(id), |sum, &other| sum.saturating_add(self.seats(other)));
            let rooms = self.rooms_for(id, &shut[&id][0].rooms, seats);
            let fits = |agenda: &Self, boards: &BTreeMap<Date, Board<'a>>, sittings: &[Sitting<'a>], room: RoomId| {
                sittings.iter().all(|it| agenda.is_vacant(room, it, &boards[&it.date], &partners))
                    && sittings.iter().all(|it| agenda.is_within_reach(room, it, &boards[&it.date]))
            };
            let of_partner = self.moves.iter().filter(|it| partners.contains(&it.meeting)).filter_map(|it| it.to);
            let rooms: Vec<RoomId> =
                of_partner.filter(|room| rooms.contains(room)).chain(rooms.iter().copied()).collect();
            let for_all = rooms.iter().copied().find(|&room| fits(self, &boards, &shut[&id], room));
            for sitting in &shut[&id] {
                let for_one =
                    || rooms.iter().copied().find(|&room| fits(self, &boards, std::slice::from_ref(sitting), room));
                let to = for_all.or_else(for_one).filter(|_| !self.names_room(sitting.of));
                self.record(sitting, to, boards.get_mut(&sitting.date));
            }
        }
        self.moves.sort_by_key(|it| (it.date, it.start, it.meeting));
    }

    fn board(&self, date: Date) -> Board<'a> {
        let mut tenants: IndexVec<RoomId, Vec<usize>> = index_vec![Vec::new(); self.term.rooms.len()];
        let sittings = self.on(date);
        for (at, sitting) in sittings.iter().enumerate() {
            sitting.rooms.iter().for_each(|&room| tenants[room].push(at));
        }
        Board { sittings, tenants }
    }

    fn record(&mut self, sitting: &Sitting<'a>, to: Option<RoomId>, board: Option<&mut Board<'a>>) {
        let (&Sitting { date, start, end, .. }, Use::Class(meeting, usual_date)) = (sitting, sitting.of) else {
            return;
        };
        self.moves.push(OneDayMove { meeting, date, usual_date, start, end, from: sitting.rooms.clone(), to });
        let usual = self.day(usual_date).and_then(|day| self.usual(meeting, day));
        let (Some(room), Some(usual), Some(board)) = (to, usual, board) else { return };
        let moved = Sitting { rooms: self.term.premises().members(room).collect(), ..sitting.clone() };
        if let Some(at) = board.sittings.iter().position(|it| it.of == moved.of) {
            sitting.rooms.iter().for_each(|&room| board.tenants[room].retain(|&it| it != at));
            moved.rooms.iter().for_each(|&room| board.tenants[room].push(at));
            board.sittings[at] = moved.clone();
        }
        self.change(meeting, usual).instead = Some(moved);
    }

    /// Whether a person has chosen its room for that date.
    fn names_room(&self, of: Use) -> bool {
        let Use::Class(id, date) = of else { return true };
        self.changes.get(&(id, date)).is_some_and(|change| change.exceptions.iter().any(|it| it.rooms.is_some()))
    }

    /// Whether two meetings share their room and hour, and that is no fault.
    fn meet_as_one(&self, a: MeetingId, b: MeetingId) -> bool {
        let (Some(x), Some(y)) = (self.timetable.placements[a], self.timetable.placements[b]) else { return false };
        let is_alike = a != b && (x.room, x.time.start) == (y.room, y.time.start);
        let shared = is_alike.then(|| self.term.premises().collide(x, y)).flatten();
        shared.is_some_and(|room| self.term.excuses(Breach::RoomClash(room), &[(a, x), (b, y)]))
    }

    /// The rooms that suit a meeting, the best first: those that seat its limit, that it could keep all term, that
    /// are in its building, that other classes show to be classrooms, and then the smallest.
    fn rooms_for(&self, id: MeetingId, from: &[RoomId], seats: u32) -> Vec<RoomId> {
        let (term, meeting) = (self.term, &self.term.meetings[id]);
        let Some(&own) = from.first().filter(|_| meeting.pinned_room().is_none()) else { return Vec::new() };
        let is_measured = |room: &&RoomId| term.rooms[**room].capacity.is_some() || term.rooms[own].capacity.is_none();
        let others = term.additions().diary().substitutes.get(&own).into_iter().flatten().filter(is_measured);
        let offered = term.offered_rooms(id);
        let mut rooms: Vec<RoomId> = offered.iter().chain(others.filter(|_| from.len() == 1)).copied().collect();
        let limit = meeting.sections.iter().filter_map(|&it| term.sections[it].limit).fold(0, u32::saturating_add);
        let limit = limit.min(term.rooms[own].capacity.unwrap_or(u32::MAX));
        let mut is_idle = vec![true; term.rooms.len()];
        self.timetable.placements.iter().filter_map(|it| it.as_ref()?.room).for_each(|it| is_idle[it.index()] = false);
        rooms.sort_by_cached_key(|&room| {
            let (capacity, building) = (term.rooms[room].capacity, term.rooms[room].building);
            let is_offered = offered.binary_search(&room).is_ok();
            let is_away = building != term.rooms[own].building;
            (
                capacity.is_some_and(|it| it < limit),
                !is_offered,
                is_away,
                is_idle[room.index()],
                capacity.unwrap_or(u32::MAX),
                room,
            )
        });
        rooms.dedup();
        rooms.retain(|&room| {
            let members: Vec<RoomId> = term.premises().members(room).collect();
            term.scope.opens(term, room) && self.misfit(id, &members, seats).is_none()
        });
        rooms
    }

    fn is_vacant(&self, room: RoomId, sitting: &Sitting, board: &Board, partners: &[MeetingId]) -> bool {
        let is_in_the_way = |other: &Sitting, gap: Minutes| {
            other.of != sitting.of
                && other.gap(sitting.start, sitting.end) < i32::from(gap)
                && !other.meeting().is_some_and(|id| partners.contains(&id))
        };
        let is_taken = |(rival, gap): (RoomId, Minutes)| {
            board.tenants[rival].iter().any(|&at| is_in_the_way(&board.sittings[at], gap))
        };
        !self.term.premises().rivals(room).any(is_taken)
            && self
                .day(sitting.date)
                .is_some_and(|day| self.closures(room, day, (sitting.start, sitting.end)).next().is_none())
    }

    /// Whether everyone who could walk to its own room in time can walk to this one.
    fn is_within_reach(&self, room: RoomId, sitting: &Sitting, board: &Board) -> bool {
        let of_people = |sitting: &Sitting| -> Vec<(Breach, Option<Use>)> {
            let clashes = self.shared_clashes(sitting, &board.sittings).into_iter().map(|it| (it.breach, it.other));
            clashes.filter(|(breach, _)| !matches!(breach, Breach::RoomClash(_))).collect()
        };
        self.term.travel.is_empty() || {
            let there = of_people(&Sitting { rooms: self.term.premises().members(room).collect(), ..sitting.clone() });
            let here = if there.is_empty() { Vec::new() } else { of_people(sitting) };
            there.iter().all(|clash| here.contains(clash))
        }
    }

    /// Why a meeting has nowhere to go, as a clause.
    pub fn why_stranded(&self, stranded: &OneDayMove) -> &'static str {
        let (id, of) = (stranded.meeting, Use::Class(stranded.meeting, stranded.usual_date));
        if self.names_room(of) {
            "an exception puts it there"
        } else if self.term.meetings[id].pinned_room().is_some() {
            "it has nowhere to go, as it is fixed in that room"
        } else if self.rooms_for(id, &stranded.from, self.seats(id)).iter().all(|room| stranded.from.contains(room)) {
            "it has nowhere to go, as no other room suits it"
        } else {
            "it has nowhere to go, as no room that suits it is free then"
        }
    }
}
