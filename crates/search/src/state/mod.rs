//! A timetable that knows what any change to it would cost.
//!
//! A move is made in two stages. [`State::unassign`] and [`State::assign`] change a few meetings tentatively, and are
//! priced from the [delta table](deltas), corrected for the other tentative meetings, and from the masked weeks and
//! the counts of rooms. [`State::price_rest`] adds what none of those holds: walks, the other rules on sets and the
//! campus's prices. [`State::undo`] then costs almost nothing, and only [`State::commit`] updates the table.
//!
//! # Invariants
//!
//! - With nothing tentative, `total.soft` less the guided penalties is the checker's cost in the problem's units, plus
//!   the excuses, a repair's charges for change, and the students' faults that the last sectioning removes. `audit`
//!   holds it to that.
//! - `total.hard` is 0 unless the timetable breaks a hard rule that the present one keeps. The tuned and greedy
//!   strategies commit no chain that raises it. Loading another timetable may, and is followed by `drop_conflicts`.
//! - `spots`, the rooms' tenants and counts, and the masked weeks show the tentative move. The delta table, `walks`,
//!   the sets' prices and `total` show only what is committed.
//! - A meeting is in `changes` once, with its committed spot, exactly when its entry in `tentative` is not 0.
//! - A tentative move goes in one order: meetings, `price_rest`, students. Meetings are committed before students.
//! - An unplaced meeting has a span with no days and is in the room `nowhere`, so it overlaps nothing, with no branch.
//! - No entry of the delta table overflows: preprocessing scales the prices to leave room for every neighbour at once.

mod campus;
mod deltas;
mod excess;
mod fairness;
mod guidance;
mod holes;
mod masked_weeks;
mod masks;
mod needy;
mod neighbours;
mod penalty;
mod quota;
mod room_counts;
mod rooms;
mod sets;
mod spread;
mod units;
mod walks;
mod week;

use std::ops::{Add, AddAssign, Sub};

use serde::{Deserialize, Serialize};
use timeweave_model::{IndexVec, MeetingId, RoomId, StudentId, index_vec};
use timeweave_preprocess::internal::{Matter, PricedSet, Waivers};
use timeweave_preprocess::{Price, Problem};

use self::campus::Campus;
use self::deltas::DeltaTable;
pub use self::deltas::Row;
use self::guidance::GuidedPenalties;
use self::masked_weeks::MaskedWeeks;
use self::neighbours::Graph;
use self::room_counts::RoomCounts;
use self::rooms::Tenancy;
use self::sets::Sets;
pub use self::sets::WeekPrice;
pub use self::week::Week;
use crate::lanes::{Span, Vectors};

/// A soft price and a count of hard conflicts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub soft: i64,
    pub hard: i32,
}

impl Add for Tally {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { soft: self.soft + other.soft, hard: self.hard + other.hard }
    }
}

impl Sub for Tally {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { soft: self.soft - other.soft, hard: self.hard - other.hard }
    }
}

impl AddAssign for Tally {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// A time and a room, as positions in a meeting's own lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choice {
    pub time: u16,
    pub room: u16,
}

impl Choice {
    pub const UNPLACED: Self = Self { time: u16::MAX, room: u16::MAX };
}

/// Where a meeting is, with what its neighbours need to know of that.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub span: Span,
    pub room: RoomId,
    pub choice: Choice,
}

impl Spot {
    fn unplaced(problem: &Problem) -> Self {
        Self { span: Span::default(), room: problem.sites.nowhere(), choice: Choice::UNPLACED }
    }

    #[inline(always)]
    fn place(&self) -> (Span, RoomId) {
        (self.span, self.room)
    }

    #[inline(always)]
    pub fn is_placed(&self) -> bool {
        self.choice != Choice::UNPLACED
    }
}

/// A tentative meeting, and where it was.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub meeting: MeetingId,
    pub old: Spot,
}

pub struct State<'p> {
    pub problem: &'p Problem,
    waivers: &'p Waivers,
    pub spots: IndexVec<MeetingId, Spot>,
    /// The students in each meeting.
    pub attendance: IndexVec<MeetingId, u32>,
    /// Those of them who need something of the room. Empty if nobody does.
    needy: IndexVec<MeetingId, Vec<StudentId>>,
    /// The price and conflicts of what is committed, with its guided penalties.
    pub total: Tally,
    /// The tentative meetings, in the order in which they were first touched.
    pub changes: Vec<Change>,
    /// One more than each meeting's position in `changes`, or 0.
    tentative: IndexVec<MeetingId, u32>,
    deltas: DeltaTable,
    graph: Graph,
    tenancy: Tenancy,
    sets: Sets<'p>,
    pub weeks: MaskedWeeks<'p>,
    room_counts: RoomCounts,
    guided_penalties: GuidedPenalties,
    /// Fairness and holes, if either is priced.
    campus: Option<Box<Campus<'p>>>,
    /// What each meeting's too-short walks cost, and how the tentative move would change that.
    walks: IndexVec<MeetingId, Tally>,
    walk_changes: Vec<([MeetingId; 2], Tally)>,
    pub vectors: Vectors,
}

impl<'p> State<'p> {
    /// A state with nothing placed. It uses the processor's widest vector instructions if `vectors` is set.
    pub fn new(problem: &'p Problem, added_rules: &[PricedSet], waivers: &'p Waivers, vectors: bool) -> Self {
        let count = problem.meetings.len();
        let mut left: Vec<&PricedSet> = added_rules.iter().collect();
        let (weeks, room_counts) = (MaskedWeeks::new(problem, &mut left), RoomCounts::new(problem, &mut left));
        let links = spread::links(problem, &mut left);
        Self {
            problem,
            waivers,
            spots: index_vec![Spot::unplaced(problem); count],
            attendance: index_vec![0; count],
            needy: index_vec![Vec::new(); if problem.sites.needs().is_empty() { 0 } else { count }],
            total: Tally { soft: weeks.total(), hard: 0 },
            changes: Vec::with_capacity(256),
            tentative: index_vec![0; count],
            deltas: DeltaTable::new(problem),
            graph: Graph::new(problem, &links),
            tenancy: Tenancy::new(problem),
            sets: Sets::new(problem, &left),
            weeks,
            room_counts,
            guided_penalties: GuidedPenalties::default(),
            campus: Campus::new(problem),
            walks: index_vec![Tally::default(); count],
            walk_changes: Vec::with_capacity(256),
            vectors: Vectors::new(vectors),
        }
    }

    #[inline]
    pub fn is_tentative(&self, meeting: MeetingId) -> bool {
        self.tentative[meeting] != 0
    }

    /// Where a meeting was before the tentative move.
    #[inline]
    pub fn committed(&self, meeting: MeetingId) -> Spot {
        self.tentative[meeting]
            .checked_sub(1)
            .map_or(self.spots[meeting], |position| self.changes[position as usize].old)
    }

    /// The choice that keeps a meeting where the present timetable has it.
    #[inline]
    pub fn home(&self, meeting: MeetingId) -> Option<Choice> {
        let choices = &self.problem.meetings[meeting];
        Some(Choice { time: choices.present_time?, room: choices.present_room? })
    }

    #[inline]
    fn keeps_time(&self, meeting: MeetingId, choice: Choice) -> bool {
        self.problem.meetings[meeting].present_time == Some(choice.time)
    }

    /// The price of a broken requirement: an excuse where the present timetable breaks it too, else a conflict.
    #[inline]
    fn breach(&self, excused: bool, matter: Matter, [a, b]: [MeetingId; 2]) -> Tally {
        if excused { Tally { soft: self.excuse(matter, a, b).into(), hard: 0 } } else { Tally { soft: 0, hard: 1 } }
    }

    /// What two meetings pay for going on breaking a rule: nothing, if that is no fault.
    #[cold]
    fn excuse(&self, matter: Matter, a: MeetingId, b: MeetingId) -> Price {
        if self.waivers.cover(matter, a, b) { 0 } else { self.problem.excuse }
    }

    /// What a meeting that is unassigned, or unplaced, would add at `choice`, but for walks and rules on sets.
    pub fn price(&self, meeting: MeetingId, choice: Choice) -> Tally {
        self.time_price(meeting, choice.time).0 + self.room_price(meeting, choice) + self.room_clashes(meeting, choice)
    }

    /// Takes a placed meeting out tentatively, and returns what that saves.
    pub fn unassign(&mut self, meeting: MeetingId) -> Tally {
        self.make_tentative(meeting);
        let spot = std::mem::replace(&mut self.spots[meeting], Spot::unplaced(self.problem));
        self.tenancy.leave(meeting, spot.room);
        self.room_counts.leave(meeting, spot.room);
        let mut saved = self.pairs_price(meeting, spot.choice.time).0 + self.room_price(meeting, spot.choice);
        if self.weeks.judge(meeting) {
            saved.soft += self.weeks.leave(meeting, spot.span, &self.spots);
        }
        if self.total.hard > 0 || self.home(meeting) == Some(spot.choice) {
            saved += self.room_clashes(meeting, spot.choice);
        }
        saved
    }

    /// Places a meeting that is unassigned, or unplaced, tentatively. The caller has priced the choice.
    pub fn assign(&mut self, meeting: MeetingId, choice: Choice) {
        self.make_tentative(meeting);
        let room = self.problem.meetings[meeting].rooms[usize::from(choice.room)].room;
        self.spots[meeting] = Spot { span: self.deltas.span(meeting, choice.time), room, choice };
        self.tenancy.enter(meeting, &self.spots[meeting]);
        self.room_counts.enter(meeting, room);
        if self.weeks.judge(meeting) {
            self.weeks.enter(meeting, self.spots[meeting].span);
        }
    }

    #[inline]
    fn make_tentative(&mut self, meeting: MeetingId) {
        if !self.is_tentative(meeting) {
            self.changes.push(Change { meeting, old: self.spots[meeting] });
            self.tentative[meeting] = self.changes.len() as u32;
        }
    }

    /// The most that [`State::price_rest`] can give back for moving this meeting.
    #[inline]
    pub fn rest_at_stake(&self, meeting: MeetingId) -> i64 {
        let campus = self.campus.as_ref().map_or(0, |campus| campus.at_stake(meeting, &self.committed(meeting)));
        self.walks[meeting].soft + self.sets.at_stake(meeting) + campus
    }

    /// How the tentative move changes walks and rules on sets. It must be called after the last `assign`, before
    /// `commit`.
    pub fn price_rest(&mut self) -> Tally {
        let soft = self.campus.as_mut().map_or(0, |campus| campus.price(&self.changes, &self.spots));
        self.price_walks() + self.sets.price(&self.changes, &self.spots) + Tally { soft, hard: 0 }
    }

    /// Keeps the tentative move, whose whole price is `delta`.
    pub fn commit(&mut self, delta: Tally) {
        self.total += delta;
        self.commit_walks();
        self.sets.commit();
        self.weeks.commit();
        self.campus.iter_mut().for_each(|campus| campus.commit(&self.changes, &self.spots));
        self.commit_rows();
        for change in self.changes.drain(..) {
            self.tentative[change.meeting] = 0;
        }
    }

    /// Puts back everything tentative.
    pub fn undo(&mut self) {
        self.weeks.undo();
        while let Some(Change { meeting, old }) = self.changes.pop() {
            self.tenancy.leave(meeting, self.spots[meeting].room);
            self.tenancy.enter(meeting, &old);
            self.room_counts.leave(meeting, self.spots[meeting].room);
            self.room_counts.enter(meeting, old.room);
            self.spots[meeting] = old;
            self.tentative[meeting] = 0;
        }
    }

    /// Moves one meeting tentatively, and returns the whole price of that.
    pub fn try_relocating(&mut self, meeting: MeetingId, choice: Choice) -> Tally {
        let mut delta = Tally::default();
        if self.spots[meeting].is_placed() {
            delta = delta - self.unassign(meeting);
        }
        if choice != Choice::UNPLACED {
            delta += self.price(meeting, choice);
            self.assign(meeting, choice);
        }
        delta + self.price_rest()
    }

    /// The hard conflicts that a meeting is part of. Nothing may be tentative.
    pub fn conflicts_of(&mut self, meeting: MeetingId) -> i32 {
        if !self.spots[meeting].is_placed() {
            return 0;
        }
        let direct = self.unassign(meeting).hard;
        self.undo();
        direct + self.rest_conflicts(meeting)
    }

    /// Those of them that come from walks and rules on sets.
    pub fn rest_conflicts(&self, meeting: MeetingId) -> i32 {
        self.walks[meeting].hard + self.sets.broken_around(meeting, &self.spots[meeting].span)
    }

    #[inline]
    pub fn span(&self, meeting: MeetingId, time: u16) -> Span {
        self.deltas.span(meeting, time)
    }
}
