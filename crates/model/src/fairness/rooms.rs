//! Which rooms each meeting wants: those near its home, and those that it has put no penalty on.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::{Badness, Scale, VOICE, votes};
use crate::{BuildingId, DepartmentId, MeetingId, Prices, RoomId, Term};

#[derive(Clone, Debug)]
pub(super) struct RoomWishes {
    own: IndexVec<MeetingId, Option<Voice>>,
    /// Its instructor's building, or else its department's.
    homes: IndexVec<MeetingId, Option<BuildingId>>,
    /// What the campus thinks of each room, for meetings with no home. Empty if it thinks nothing.
    campus: IndexVec<RoomId, f64>,
}

#[derive(Clone, Copy, Debug)]
struct Voice {
    strongest: f64,
    scale: Scale,
}

impl Voice {
    fn of(term: &Term, meeting: MeetingId) -> Option<Self> {
        let penalties = penalties(term, meeting);
        let strongest = penalties.values().copied().max()?.max(1) as f64;
        let others = std::iter::repeat_n(0.0, term.real_room_count().saturating_sub(penalties.len()));
        let scale = Scale::of(penalties.values().map(|&penalty| penalty as f64 / strongest).chain(others))?;
        Some(Self { strongest, scale })
    }

    fn badness(self, penalty: u64) -> f64 {
        self.scale.apply((penalty as f64 / self.strongest).min(1.0))
    }

    /// The share of its voice that its penalties leave for being near.
    fn left(self) -> f64 {
        (1.0 - self.scale.mean / VOICE).max(0.0)
    }
}

fn penalties(term: &Term, meeting: MeetingId) -> BTreeMap<RoomId, u64> {
    let mut penalties = BTreeMap::new();
    for wish in &term.meetings[meeting].room_preferences {
        *penalties.entry(wish.room).or_default() += u64::from(wish.penalty);
    }
    penalties
}

/// Where most of each department's meetings have their instructor's office, or else where it owns most rooms.
fn department_homes(term: &Term) -> IndexVec<DepartmentId, Option<BuildingId>> {
    let mut ties: IndexVec<DepartmentId, BTreeMap<BuildingId, (u32, u32)>> =
        index_vec![BTreeMap::new(); term.departments.len()];
    for (meeting, office) in term.meetings.indices().filter_map(|id| Some((id, term.office(id)?))) {
        term.departments_of(meeting).for_each(|department| ties[department].entry(office).or_default().0 += 1);
    }
    for (department, building) in
        term.real_rooms().filter_map(|id| term.rooms[id].department.zip(term.rooms[id].building))
    {
        ties[department].entry(building).or_default().1 += 1;
    }
    ties.into_iter().map(|ties| ties.into_iter().min_by_key(|&(_, count)| Reverse(count)).map(|(at, _)| at)).collect()
}

impl RoomWishes {
    pub fn new(term: &Term) -> Self {
        let of_departments = department_homes(term);
        let home = |id| term.office(id).or_else(|| term.departments_of(id).find_map(|owner| of_departments[owner]));
        let mut wishes = Self {
            own: term.meetings.indices().map(|meeting| Voice::of(term, meeting)).collect(),
            homes: term.meetings.indices().map(home).collect(),
            campus: IndexVec::new(),
        };
        if wishes.homes.contains(&None) {
            wishes.campus = wishes.campus_view(term);
        }
        wishes
    }

    /// How much worse each room is than the best, on average, for those who have a home or a preference.
    fn campus_view(&self, term: &Term) -> IndexVec<RoomId, f64> {
        let votes = votes(term, |meeting| self.own[meeting].is_some() || self.homes[meeting].is_some());
        if votes.is_empty() {
            return IndexVec::new();
        }
        let all: f64 = votes.iter().map(|(_, vote)| vote).sum();
        let mut view: IndexVec<RoomId, f64> = index_vec![0.0; term.rooms.len()];
        let mut homes: BTreeMap<BuildingId, f64> = BTreeMap::new();
        for (meeting, vote) in votes {
            if let Some(home) = self.homes[meeting] {
                *homes.entry(home).or_default() += vote * self.own[meeting].map_or(1.0, Voice::left);
            }
            for (room, penalty) in penalties(term, meeting) {
                view[room] += vote * self.own[meeting].map_or(0.0, |voice| voice.badness(penalty));
            }
        }
        for (home, vote) in homes {
            let distance = term.distance_from(home);
            for (view, room) in view.iter_mut().zip(&term.rooms) {
                *view += vote * room.building.map_or(0.0, &distance);
            }
        }
        let least = view.iter().copied().fold(f64::MAX, f64::min);
        view.into_iter().map(|view| ((view - least) / all).min(1.0)).collect()
    }

    pub fn is_stated(&self, meeting: MeetingId) -> bool {
        self.own[meeting].is_some()
    }

    pub fn badness(&self, term: &Term, meeting: MeetingId, room: RoomId) -> Badness {
        let distance = self.homes[meeting].map(|home| term.rooms[room].building.map_or(0.0, term.distance_from(home)));
        let own = self.own[meeting]
            .map(|voice| voice.badness(term.room_penalty(meeting, room)).max(voice.left() * distance.unwrap_or(0.0)));
        Badness { own, common: distance.or(self.campus.get(room).copied()) }
    }
}

impl Prices<'_> {
    /// The building that the price of a meeting's room is measured from.
    pub fn home(&self, meeting: MeetingId) -> Option<BuildingId> {
        if self.term.is_fair() { self.wishes().rooms.homes[meeting] } else { self.term.office(meeting) }
    }
}
