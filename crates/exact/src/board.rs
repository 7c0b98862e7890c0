//! A partial timetable that breaks no hard rule, and can say who stands in a meeting's way.
//!
//! `assign` asks nothing, so a caller may use it to hold a meeting that breaks a rule today. All else keeps the board
//! sound.

use timeweave_model::{IndexVec, MeetingId, Placement, RoomId, RuleKind, Time, index_vec};

use crate::Budget;
use crate::space::{Placements, Space, Tie, Waived};

#[derive(Clone, Debug)]
pub(crate) struct Board<'a> {
    pub space: &'a Space<'a>,
    pub budget: &'a Budget<'a>,
    pub waived: Waived,
    pub placements: Placements,
    /// The rooms that no meeting may be moved into.
    pub shut: IndexVec<RoomId, bool>,
    /// For a meeting that must keep one of its times, that time.
    pub held_at: IndexVec<MeetingId, Option<Time>>,
    /// Who is in each real room.
    tenants: IndexVec<RoomId, Vec<(Time, MeetingId)>>,
}

impl<'a> Board<'a> {
    pub fn new(space: &'a Space<'a>, budget: &'a Budget<'a>) -> Self {
        let (meetings, rooms) = (space.term.meetings.len(), space.term.rooms.len());
        budget.spend(8 * meetings + 4 * rooms + 200);
        Self {
            space,
            budget,
            waived: Waived::default(),
            placements: index_vec![None; meetings],
            shut: index_vec![false; rooms],
            held_at: index_vec![None; meetings],
            tenants: index_vec![Vec::new(); rooms],
        }
    }

    /// Places a meeting that is not on the board, without asking whether it fits.
    pub fn assign(&mut self, meeting: MeetingId, placement: Placement) {
        self.placements[meeting] = Some(placement);
        for room in placement.room.into_iter().flat_map(|room| self.space.term.premises().members(room)) {
            self.tenants[room].push((placement.time, meeting));
        }
    }

    pub fn unassign(&mut self, meeting: MeetingId) -> Option<Placement> {
        let placement = self.placements[meeting].take()?;
        for room in placement.room.into_iter().flat_map(|room| self.space.term.premises().members(room)) {
            self.tenants[room].retain(|&(_, tenant)| tenant != meeting);
        }
        Some(placement)
    }

    /// Places a meeting if that breaks nothing.
    pub fn try_assign(&mut self, meeting: MeetingId, placement: Placement) -> bool {
        let fits = self.space.allows(meeting, placement) && self.is_free(meeting, placement);
        if fits {
            self.assign(meeting, placement);
        }
        fits
    }

    /// Places those of a timetable's meetings that fit, in order. Returns those that had a whole place and do not.
    pub fn load(&mut self, placements: impl IntoIterator<Item = (MeetingId, Option<Placement>)>) -> Vec<MeetingId> {
        let space = self.space;
        let whole = |id, place: Option<Placement>| place.filter(|place| place.room.is_some() || !space.needs_room(id));
        let places = placements.into_iter().filter_map(|(id, place)| Some((id, whole(id, place)?)));
        places.filter(|&(id, place)| !self.try_assign(id, place)).map(|(id, _)| id).collect()
    }

    pub fn tenants(&self, room: RoomId) -> &[(Time, MeetingId)] {
        &self.tenants[room]
    }

    /// Who keeps a room from being used at a time.
    pub fn holders(&self, room: Option<RoomId>, time: Time) -> impl Iterator<Item = MeetingId> {
        let (premises, room) = (self.space.term.premises(), room.filter(|_| !self.waived.room_clashes));
        let tenants = room.filter(|_| premises.is_plain()).map_or(&[][..], |room| &self.tenants[room]);
        self.budget.spend(6 + 2 * tenants.len());
        let of = |room: RoomId| {
            self.budget.spend(40 + 2 * self.tenants[room].len());
            &self.tenants[room][..]
        };
        let around = room.filter(|_| !premises.is_plain()).map(|room| premises.in_the_way(room, time, of));
        let own = tenants.iter().filter(move |(held, _)| held.overlaps(time)).map(|&(_, tenant)| tenant);
        own.chain(around.unwrap_or_default())
    }

    /// Whether no meeting may be moved into a room.
    pub fn is_shut(&self, room: RoomId) -> bool {
        self.space.term.premises().members(room).any(|member| self.shut[member])
    }

    pub fn times(&self, meeting: MeetingId) -> &[Time] {
        if self.held_at[meeting].is_some() { self.held_at[meeting].as_slice() } else { &self.space.times[meeting] }
    }

    pub fn rooms_at(&self, meeting: MeetingId, time: Time) -> impl Iterator<Item = Option<RoomId>> {
        self.space.rooms_at(meeting, time).filter(|room| room.is_none_or(|room| !self.is_shut(room)))
    }

    pub fn is_free(&self, meeting: MeetingId, placement: Placement) -> bool {
        self.holders(placement.room, placement.time).next().is_none() && self.blockers(meeting, placement).is_empty()
    }

    /// Whether some room could make this time work as far as instructors and rules go.
    pub fn is_free_at(&self, meeting: MeetingId, time: Time) -> bool {
        let mut blockers = Vec::new();
        self.time_blockers(meeting, time, &mut blockers);
        blockers.is_empty()
    }

    /// Who would have to leave for a meeting to be placed so. If it breaks a rule all by itself, it is among them.
    pub fn blockers(&self, meeting: MeetingId, placement: Placement) -> Vec<MeetingId> {
        let mut blockers = Vec::new();
        self.time_blockers(meeting, placement.time, &mut blockers);
        self.room_blockers(meeting, placement, &mut blockers);
        blockers
    }

    /// Adds those who block a time whatever the room.
    pub fn time_blockers(&self, meeting: MeetingId, time: Time, blockers: &mut Vec<MeetingId>) {
        let placement = Placement { time, room: None };
        for tie in self.ties(meeting).filter(|tie| !tie.kind.is_about_rooms()) {
            self.tie_blockers(tie, meeting, placement, blockers);
        }
    }

    /// Adds those who block the room at that time.
    pub fn room_blockers(&self, meeting: MeetingId, placement: Placement, blockers: &mut Vec<MeetingId>) {
        self.holders(placement.room, placement.time).for_each(|holder| add(blockers, holder));
        for tie in self.ties(meeting).filter(|tie| tie.minds_rooms(self.space.term)) {
            self.tie_blockers(tie, meeting, placement, blockers);
        }
    }

    fn tie_blockers(&self, tie: &Tie, meeting: MeetingId, placement: Placement, blockers: &mut Vec<MeetingId>) {
        match tie.kind.pair() {
            Some(kind) => self.pair_blockers((tie, kind), meeting, placement, blockers),
            None => self.set_blockers(tie, meeting, placement, blockers),
        }
    }

    fn ties(&self, meeting: MeetingId) -> impl Iterator<Item = &'a Tie> {
        let space = self.space;
        space.ties_of[meeting].iter().filter(|tie| !self.waived.ties.contains(tie)).map(|&tie| &space.ties[tie])
    }

    fn pair_blockers(
        &self,
        (tie, kind): (&Tie, RuleKind),
        meeting: MeetingId,
        own: Placement,
        blockers: &mut Vec<MeetingId>,
    ) {
        self.budget.spend(10 * tie.meetings.len());
        let mut comes_first = false;
        for &other in &tie.meetings {
            comes_first |= other == meeting;
            let Some(theirs) = self.placements[other].filter(|_| other != meeting) else { continue };
            let (first, second) = if comes_first { (own, theirs) } else { (theirs, own) };
            if !kind.holds(self.space.term, first, second) {
                add(blockers, other);
            }
        }
    }

    /// A set waits for as many meetings as could mend it. Otherwise a part of a possible set could be impossible.
    fn set_blockers(&self, tie: &Tie, meeting: MeetingId, own: Placement, blockers: &mut Vec<MeetingId>) {
        let term = self.space.term;
        let place = |id: MeetingId| if id == meeting { Some(own) } else { self.placements[id] };
        let mut staying: Vec<_> = tie.meetings.iter().filter_map(|&id| Some((id, place(id)?))).collect();
        while tie.kind.partial().is_final(staying.len(), tie.meetings.len()) {
            self.budget.spend(usize::from(term.weeks) * 400);
            let placements: Vec<Placement> = staying.iter().map(|&(_, at)| at).collect();
            if tie.kind.excess_of(term, &placements, tie.meetings.len()) == 0 {
                return;
            }
            // Those of its own dates leave first, and the meeting itself last.
            let rank = |&at: &usize| (staying[at].0 != meeting, placements[at].time.shares_date(own.time));
            let Some(leaving) = (0..staying.len()).max_by_key(rank) else { return };
            add(blockers, staying.remove(leaving).0);
        }
    }
}

fn add(meetings: &mut Vec<MeetingId>, meeting: MeetingId) {
    if !meetings.contains(&meeting) {
        meetings.push(meeting);
    }
}
