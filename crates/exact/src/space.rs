//! Every choice that each meeting has on its own, and every hard tie between meetings.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use timeweave_model::criteria::Kind;
use timeweave_model::{
    IndexVec, Instance, InstructorId, MeetingId, Placement, Prices, RoomId, RoomNeed, RuleId, RuleKind, SectionId,
    Term, Time, index_vec,
};

/// A place, or none, for each meeting of a term.
pub type Placements = IndexVec<MeetingId, Option<Placement>>;

/// A term's choices with nothing pared away, so that what is proven about them holds for the term.
#[derive(Clone, Debug)]
pub struct Space<'t> {
    pub(crate) term: &'t Instance,
    pub(crate) prices: Prices<'t>,
    /// The times that have no fault and at which some suitable room is open.
    pub(crate) times: IndexVec<MeetingId, Vec<Time>>,
    /// The suitable rooms, smallest first. Meetings with the same needs share one list.
    pub(crate) rooms: IndexVec<MeetingId, Rc<[RoomId]>>,
    pub(crate) ties: Vec<Tie>,
    /// Positions in `ties`.
    pub(crate) ties_of: IndexVec<MeetingId, Vec<usize>>,
}

/// A required rule, or the meetings of one instructor.
#[derive(Clone, Debug)]
pub(crate) struct Tie {
    pub origin: Origin,
    pub kind: Kind,
    pub meetings: Vec<MeetingId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Instructor(InstructorId),
    Rule(RuleId),
}

/// Hard rules that are set aside, to learn whether they matter.
#[derive(Clone, Debug, Default)]
pub(crate) struct Waived {
    pub ties: Vec<usize>,
    pub room_clashes: bool,
}

impl Tie {
    /// Whether no two of its meetings may overlap.
    pub fn is_exclusive(&self) -> bool {
        self.kind.pair().is_some_and(RuleKind::keeps_apart)
    }

    /// Whether it looks at rooms in this term.
    pub fn minds_rooms(&self, term: &Term) -> bool {
        self.kind.minds_rooms(term)
    }
}

/// Whether a rule about rooms is broken whichever of these rooms two meetings get. No rooms means that none is needed.
pub(crate) fn rooms_break(kind: RuleKind, a: &[RoomId], b: &[RoomId]) -> bool {
    if kind == RuleKind::SameRoom { a != b && !a.iter().any(|room| b.contains(room)) } else { a == b && a.len() <= 1 }
}

/// The meetings of some sections, in order and each once.
pub(crate) fn meetings_of(term: &Term, sections: &[SectionId]) -> Vec<MeetingId> {
    distinct(sections.iter().flat_map(|&section| term.sections[section].meetings.iter().copied()))
}

/// The items in order, each once.
pub(crate) fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// Orders rooms from the least to the most sought after.
pub(crate) fn room_rank(term: &Term, room: RoomId) -> (u32, usize, RoomId) {
    (term.rooms[room].capacity.unwrap_or(u32::MAX), term.rooms[room].features.len(), room)
}

impl<'t> Space<'t> {
    /// Lists a term's choices.
    pub fn new(term: &'t Instance) -> Self {
        let rooms = suitable_rooms(term);
        let times = term.meetings.iter_enumerated().map(|(id, meeting)| {
            let closed = |time: Time| rooms[id].iter().all(|&room| term.room_closure(room, time).is_some());
            let mut times = free_times(term, id);
            let has_others = term.access().is_sampled(id) && !rooms[id].is_empty();
            times.retain(|&time| has_others || !(meeting.needs_room() && closed(time)));
            times
        });
        let (times, ties) = (times.collect(), ties(term));
        let mut ties_of: IndexVec<MeetingId, Vec<usize>> = index_vec![Vec::new(); term.meetings.len()];
        for (position, tie) in ties.iter().enumerate() {
            tie.meetings.iter().for_each(|&meeting| ties_of[meeting].push(position));
        }
        Self { term, prices: term.prices(), times, rooms, ties, ties_of }
    }

    /// The rooms that a meeting may take at a time. A meeting that needs none has the one choice `None`.
    pub(crate) fn rooms_at(&self, meeting: MeetingId, time: Time) -> impl Iterator<Item = Option<RoomId>> {
        let open = self.rooms[meeting].iter().filter(move |&&room| self.term.room_closure(room, time).is_none());
        open.map(|&room| Some(room)).chain((!self.needs_room(meeting)).then_some(None))
    }

    pub(crate) fn needs_room(&self, meeting: MeetingId) -> bool {
        self.term.meetings[meeting].needs_room()
    }

    /// Whether a meeting could take sets of rooms that are not listed. Trying those that are then proves nothing.
    pub(crate) fn is_sampled(&self, meeting: MeetingId) -> bool {
        self.term.access().is_sampled(meeting)
            && self.needs_room(meeting)
            && !self.rooms[meeting].is_empty()
            && self.term.meetings[meeting].pinned_room().is_none()
    }

    /// Whether a meeting on its own may be placed so.
    pub(crate) fn allows(&self, meeting: MeetingId, Placement { time, room }: Placement) -> bool {
        let suits = |room| self.rooms[meeting].contains(&room) && self.term.room_closure(room, time).is_none();
        self.times[meeting].contains(&time) && room.map_or(!self.needs_room(meeting), suits)
    }

    /// About how many placements a meeting has.
    pub(crate) fn freedom(&self, meeting: MeetingId) -> usize {
        self.times[meeting].len() * self.rooms[meeting].len().max(1)
    }

    /// The ties that hold one of these meetings.
    pub(crate) fn ties_among(&self, meetings: &[MeetingId]) -> Vec<usize> {
        distinct(meetings.iter().flat_map(|&meeting| self.ties_of[meeting].iter().copied()))
    }
}

/// The times at which a meeting and its instructors are free.
pub(crate) fn free_times(term: &Term, id: MeetingId) -> Vec<Time> {
    let meeting = &term.meetings[id];
    let mut times = term.offered_times(id);
    times.retain(|&time| !(meeting.time_withdrawn && meeting.present_time == Some(time)));
    let taught = meeting.instructors.iter().flat_map(|&instructor| &term.instructors[instructor].unavailable);
    for closed in meeting.unavailable.iter().chain(taught) {
        times.retain(|&time| !closed.time.overlaps(time));
    }
    times
}

fn suitable_rooms(term: &Instance) -> IndexVec<MeetingId, Rc<[RoomId]>> {
    let mut by_need = FxHashMap::default();
    let mut by_content: FxHashMap<Vec<RoomId>, Rc<[RoomId]>> = FxHashMap::default();
    let mut list = |id: MeetingId| {
        let mut rooms = term.offered_rooms(id);
        rooms.retain(|&room| term.room_fault(id, room).is_none());
        let shared = by_content.entry(rooms).or_insert_with_key(|rooms| {
            let mut rooms = rooms.clone();
            rooms.sort_by_key(|&room| room_rank(term, room));
            rooms.into()
        });
        shared.clone()
    };
    let rooms = term.meetings.iter_enumerated().map(|(id, meeting)| match &meeting.room_need {
        _ if term.access().singles_out(id) => list(id),
        RoomNeed::Suitable(needs) if needs.among.is_none() && meeting.pinned_room().is_none() => {
            by_need.entry((term.seats_needed(id), needs)).or_insert_with(|| list(id)).clone()
        }
        _ => list(id),
    });
    rooms.collect()
}

fn ties(term: &Instance) -> Vec<Tie> {
    let mut taught: IndexVec<InstructorId, Vec<MeetingId>> = index_vec![Vec::new(); term.instructors.len()];
    for (id, meeting) in term.meetings.iter_enumerated() {
        meeting.instructors.iter().for_each(|&instructor| taught[instructor].push(id));
    }
    let instructors = taught.into_iter_enumerated().map(|(id, meetings)| Tie {
        origin: Origin::Instructor(id),
        kind: Kind::Pair(RuleKind::SameAttendees),
        meetings: distinct(meetings),
    });
    let required = term.all_rules().filter(|rule| rule.is_required() && rule.binds_its_meetings());
    let rules =
        required.map(|rule| Tie { origin: Origin::Rule(rule.id), kind: rule.kind, meetings: rule.meetings.to_vec() });
    instructors.chain(rules).filter(|tie| tie.meetings.len() > 1 || !tie.kind.is_pairwise()).collect()
}
