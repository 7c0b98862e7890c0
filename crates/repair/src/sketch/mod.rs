//! A timetable that can be changed one meeting at a time, and always knows its faults, its changes and its cost.
//!
//! With no meeting unassigned, its totals are the checker's. Setting a meeting back, and undoing the students, restores
//! every part of it exactly, so a question gets the same answer whatever was asked before.

mod faults;
mod menu;
mod sets;
mod tally;

use std::cell::Cell;
use std::rc::Rc;

pub use faults::Conflict;
pub use menu::Menu;
use rustc_hash::FxHashMap;
pub use tally::Price;
use timeweave_model::{
    Home, IndexVec, Instance, MeetingId, Placement, Prices, RoomId, RuleId, Time, Timetable, index_vec,
};

use self::tally::Tally;
use crate::students::Seating;
use crate::ties::Ties;

/// Where a meeting stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    /// At this place, or at none.
    At(Option<Placement>),
    /// In the air, while a place is sought. It then costs nothing and breaks nothing.
    Unassigned {
        /// Whether it counts as changed already, since it cannot go home.
        must_move: bool,
    },
}

impl Spot {
    pub fn placement(self) -> Option<Placement> {
        match self {
            Self::At(placement) => placement,
            Self::Unassigned { .. } => None,
        }
    }
}

/// A meeting and the place that it gets.
pub type Step = (MeetingId, Option<Placement>);

/// All of a sketch that changes. It borrows nothing, so it can be kept and copied.
#[derive(Clone)]
pub struct Layout {
    pub spots: IndexVec<MeetingId, Spot>,
    /// What changes are counted from. A rule that is broken there may stay broken.
    pub homes: IndexVec<MeetingId, Home>,
    pub tally: Tally,
    pub seating: Seating,
    /// Who is in each real room, in order.
    tenants: IndexVec<RoomId, Vec<(Time, MeetingId)>>,
    /// The excess of each rule that judges its meetings together: now, and at home.
    excess: IndexVec<RuleId, (u64, u64)>,
}

pub struct Sketch<'a> {
    pub term: &'a Instance,
    pub ties: &'a Ties,
    pub layout: Layout,
    prices: Prices<'a>,
    menus: FxHashMap<MeetingId, Rc<Menu>>,
    work: Cell<u64>,
}

impl<'a> Sketch<'a> {
    pub fn new(term: &'a Instance, ties: &'a Ties, timetable: &Timetable, homes: IndexVec<MeetingId, Home>) -> Self {
        let at_home = |id: MeetingId| homes[id].time.map(|time| Placement { time, room: homes[id].room });
        let excess = term.all_rules().map(|rule| match rule.is_required() && !rule.kind.is_pairwise() {
            true => (0, rule.excess_among(term, &rule.members(term, &timetable.enrolments), at_home)),
            false => (0, 0),
        });
        let layout = Layout {
            spots: index_vec![Spot::Unassigned { must_move: false }; term.meetings.len()],
            excess: excess.collect(),
            homes,
            tally: Tally::new(term),
            seating: Seating::new(term, &timetable.enrolments),
            tenants: index_vec![Vec::new(); term.rooms.len()],
        };
        let mut sketch = Self::resume(term, ties, layout);
        for (meeting, &placement) in timetable.placements.iter_enumerated() {
            sketch.set(meeting, Spot::At(placement));
        }
        sketch.price_all_students();
        sketch
    }

    /// A sketch whose changes count from the term's present timetable.
    pub fn of(term: &'a Instance, ties: &'a Ties, timetable: &Timetable) -> Self {
        Self::new(term, ties, timetable, term.meetings.iter().map(|meeting| meeting.home()).collect())
    }

    pub fn resume(term: &'a Instance, ties: &'a Ties, layout: Layout) -> Self {
        Self { term, ties, layout, prices: term.prices(), menus: FxHashMap::default(), work: Cell::new(0) }
    }

    pub fn timetable(&self) -> Timetable {
        let placements = self.layout.spots.iter().map(|spot| spot.placement()).collect();
        Timetable { placements, enrolments: self.layout.seating.enrolments.clone() }
    }

    #[inline]
    pub fn placement(&self, meeting: MeetingId) -> Option<Placement> {
        self.layout.spots[meeting].placement()
    }

    /// Whether a meeting has a time and, if it needs one, a room.
    pub fn holds(&self, meeting: MeetingId) -> bool {
        self.placement(meeting).is_some_and(|place| place.room.is_some() || !self.layout.homes[meeting].needs_room)
    }

    pub fn is_changed(&self, meeting: MeetingId) -> bool {
        self.layout.homes[meeting].is_left_for(self.placement(meeting))
    }

    /// The work done so far, roughly in nanoseconds. It is counted and not timed, so that results repeat.
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    #[inline]
    pub fn spend(&self, work: usize) {
        self.work.set(self.work.get() + work as u64);
    }

    /// Moves a meeting and leaves its students as they are. Setting it back undoes that.
    pub fn set(&mut self, meeting: MeetingId, spot: Spot) -> Spot {
        let old = self.layout.spots[meeting];
        self.count(meeting, -1);
        let premises = self.term.premises();
        for room in old.placement().and_then(|place| place.room).into_iter().flat_map(|room| premises.members(room)) {
            self.layout.tenants[room].retain(|&(_, tenant)| tenant != meeting);
        }
        self.layout.spots[meeting] = spot;
        if let Some(Placement { time, room: Some(room) }) = spot.placement() {
            for member in premises.members(room) {
                let tenants = &mut self.layout.tenants[member];
                tenants.insert(tenants.partition_point(|&(_, tenant)| tenant < meeting), (time, meeting));
            }
        }
        self.count(meeting, 1);
        self.count_sets(meeting);
        old
    }

    /// Makes moves and lets the students follow. Returns where the meetings were.
    pub fn take(&mut self, steps: &[Step]) -> Vec<Step> {
        let mut before: Vec<Step> =
            steps.iter().map(|&(id, to)| (id, self.set(id, Spot::At(to)).placement())).collect();
        before.sort_unstable_by_key(|&(meeting, _)| meeting);
        self.reseat(&before);
        before
    }

    /// Undoes a [`Sketch::take`] that has not been kept.
    pub fn take_back(&mut self, before: &[Step]) {
        self.undo_students(0);
        for &(meeting, placement) in before {
            self.set(meeting, Spot::At(placement));
        }
    }

    /// Makes moves for good.
    pub fn keep(&mut self, steps: &[Step]) {
        self.take(steps);
        self.layout.seating.commit();
    }
}
