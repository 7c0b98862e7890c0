//! The search for a short chain of moves, by branch and bound.
//!
//! Some meetings are unassigned. Each in turn takes a place, and unassigns those in its way, until none is left in the
//! air. A meeting that the chain has placed is not unassigned again. With no limits this finds the best of all
//! timetables in which no meeting moves but the first ones and those that they push.

mod options;

use rustc_hash::FxHashMap;
use timeweave_model::{MeetingId, Placement, RoomId, Time};

use crate::sketch::{Price, Sketch, Spot, Step};

/// How good a sketch is. Lower is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Standing {
    pub unplaced: u32,
    pub violations: u32,
    pub changed: u32,
    pub retimed: u32,
    pub price: Price,
}

impl Standing {
    pub const WORST: Self = Self { unplaced: u32::MAX, violations: 0, changed: 0, retimed: 0, price: 0 };

    pub fn faults(self) -> (u32, u32) {
        (self.unplaced, self.violations)
    }
}

/// What comes after mending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The fewest changed sections.
    Count,
    /// The same, then the fewest new times, then the lowest cost.
    Fewest,
    /// The lowest cost.
    Cheapest,
}

/// How far to look.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// How many meetings may be pushed.
    pub pushes: usize,
    /// How many free rooms are tried at each time.
    pub rooms: usize,
    /// How many places that push others are tried for each meeting.
    pub width: usize,
    pub work: u64,
}

impl Reach {
    /// The deeper a chain, the narrower the search for it.
    pub fn of(pushes: usize, work: u64) -> Self {
        Self { pushes, rooms: 2 + pushes, width: [0, 256, 24, 10].get(pushes).copied().unwrap_or(6), work }
    }

    pub fn everything(work: u64) -> Self {
        Self { pushes: usize::MAX, rooms: usize::MAX, width: usize::MAX, work }
    }

    fn is_everything(self) -> bool {
        self.width == usize::MAX
    }
}

/// Where the first meeting must go.
#[derive(Clone, Copy, Debug, Default)]
pub struct Aim {
    pub time: Option<Time>,
    pub room: Option<RoomId>,
}

pub struct Question<'q> {
    /// The meetings to unassign, in the order in which they are placed.
    pub roots: &'q [MeetingId],
    pub aim: Aim,
    pub goal: Goal,
    /// Only what is better than this counts.
    pub bar: Standing,
    /// The most sections that may be changed in the end.
    pub most_changed: u32,
    pub reach: Reach,
    /// Asked now and then. True ends the search.
    pub stop: &'q dyn Fn() -> bool,
}

pub struct Answer {
    /// The moves of the best chain, in the order in which each makes the next necessary, and how the sketch then
    /// stands.
    pub best: Option<(Vec<Step>, Standing)>,
    /// Whether it saw all that is within reach.
    pub is_complete: bool,
}

struct Chain<'c, 'a> {
    sketch: &'c mut Sketch<'a>,
    question: &'c Question<'c>,
    /// Every meeting that has been unassigned, with where it was.
    touched: Vec<Step>,
    /// Those still in the air, the next last, each with the least that it will cost.
    waiting: Vec<(MeetingId, Price)>,
    pushes: usize,
    /// What fairness and the lack of holes are taken to cost until a chain is whole.
    overall: Price,
    bar: Standing,
    last_work: u64,
    next_look: u64,
    answer: Answer,
}

impl Sketch<'_> {
    pub fn standing(&self, goal: Goal) -> Standing {
        self.standing_with(
            goal,
            self.student_price(self.layout.seating.total.all()) + Price::from(self.overall().total()),
        )
    }

    fn standing_with(&self, goal: Goal, more: Price) -> Standing {
        let tally = &self.layout.tally;
        Standing {
            unplaced: tally.unplaced.count,
            violations: tally.violations,
            changed: if goal == Goal::Cheapest { 0 } else { tally.changed.count },
            retimed: if goal == Goal::Fewest { tally.retimed.count } else { 0 },
            price: if goal == Goal::Count { 0 } else { tally.sums.total() + more },
        }
    }

    /// Looks for the best chain, and leaves the sketch as it was.
    pub fn chain(&mut self, question: &Question) -> Answer {
        let mut chain = Chain {
            last_work: self.work().saturating_add(question.reach.work),
            next_look: 0,
            overall: if question.reach.is_everything() { 0 } else { self.overall().total().into() },
            sketch: self,
            question,
            touched: Vec::new(),
            waiting: Vec::new(),
            pushes: 0,
            bar: question.bar,
            answer: Answer { best: None, is_complete: true },
        };
        for &root in question.roots {
            // If it stays, so does its fault, which is worse than any change. A budget may leave no choice, though.
            let home = chain.sketch.layout.homes[root];
            let is_doomed = home.place().map_or(home.time.is_some(), |place| chain.sketch.own_faults(root, place) > 0);
            chain.unassign(root, is_doomed && question.goal != Goal::Cheapest);
        }
        chain.waiting.reverse();
        let students = if question.reach.is_everything() { 0 } else { chain.students() };
        if chain.is_hopeful(students) {
            chain.descend(question.aim, students);
        }
        chain.put_back(0);
        chain.answer
    }
}

impl Chain<'_, '_> {
    fn unassign(&mut self, meeting: MeetingId, must_move: bool) {
        self.touched.push((meeting, self.sketch.set(meeting, Spot::Unassigned { must_move }).placement()));
        self.waiting.push((meeting, self.sketch.menu(meeting).least));
    }

    fn put_back(&mut self, kept: usize) {
        for (meeting, placement) in self.touched.split_off(kept) {
            self.sketch.set(meeting, Spot::At(placement));
        }
    }

    fn can_push(&self, meeting: MeetingId) -> bool {
        !self.sketch.is_fixed(meeting) && self.touched.iter().all(|&(touched, _)| touched != meeting)
    }

    fn is_spent(&mut self) -> bool {
        let work = self.sketch.work();
        if work >= self.next_look {
            self.next_look = work + 1_000_000;
            self.answer.is_complete &= !(self.question.stop)();
        }
        self.answer.is_complete &= work < self.last_work;
        !self.answer.is_complete
    }

    /// What enrolments would cost once the students had followed the moves so far.
    fn students(&mut self) -> Price {
        if self.question.goal == Goal::Count {
            return 0;
        }
        let mut before = self.touched.clone();
        before.sort_unstable_by_key(|&(meeting, _)| meeting);
        let rules = self.sketch.layout.tally.sums.rules;
        self.sketch.reseat(&before);
        let points = self.sketch.layout.seating.total.all();
        let rules = self.sketch.layout.tally.sums.rules - rules;
        self.sketch.undo_students(0);
        self.sketch.student_price(points) + rules
    }

    /// The best that this chain can still come to, if enrolments cost `students`.
    fn bound(&self, students: Price) -> Standing {
        let least: Price = self.waiting.iter().map(|&(_, least)| least).sum();
        self.sketch.standing_with(self.question.goal, students + least + self.overall)
    }

    fn is_hopeful(&self, students: Price) -> bool {
        self.sketch.layout.tally.changed.count <= self.question.most_changed && self.bound(students) < self.bar
    }

    fn descend(&mut self, aim: Aim, students: Price) {
        let Some((meeting, least)) = self.waiting.pop() else { return };
        // Students mind the time far more than the room, so they are asked once for each time, unless some have needs.
        let minds_rooms = self.sketch.term.access().students().next().is_some();
        let mut by_time: FxHashMap<Option<Placement>, Price> = FxHashMap::default();
        for (place, pushed) in self.options(meeting, aim, students) {
            if self.is_spent() {
                break;
            }
            let (touched, waiting, pushes) = (self.touched.len(), self.waiting.len(), self.pushes);
            self.pushes += pushed.len();
            for other in pushed.into_iter().rev() {
                let home = self.sketch.layout.homes[other].place();
                self.unassign(other, home.is_some() && home == self.sketch.placement(other));
            }
            let unassigned = self.sketch.set(meeting, Spot::At(place));
            let time = place.map(|place| Placement { room: place.room.filter(|_| minds_rooms), ..place });
            if self.free_sets(meeting) && self.is_hopeful(by_time.get(&time).copied().unwrap_or(students)) {
                self.go_on(students, time, &mut by_time);
            }
            self.sketch.set(meeting, unassigned);
            self.put_back(touched);
            self.waiting.truncate(waiting);
            self.pushes = pushes;
        }
        self.waiting.push((meeting, least));
    }

    fn go_on(
        &mut self,
        mut students: Price,
        time: Option<Placement>,
        by_time: &mut FxHashMap<Option<Placement>, Price>,
    ) {
        let is_guessing = !self.question.reach.is_everything();
        if self.waiting.is_empty() || (is_guessing && !by_time.contains_key(&time)) {
            students = self.students();
            by_time.extend(is_guessing.then_some((time, students)));
        } else if is_guessing {
            students = by_time[&time];
        }
        if !self.is_hopeful(students) {
            return;
        }
        if !self.waiting.is_empty() {
            return self.descend(Aim::default(), students);
        }
        let standing = self.bound(students + Price::from(self.sketch.overall().total()) - self.overall);
        if standing < self.bar {
            let now = |&(id, old): &Step| Some((id, self.sketch.placement(id))).filter(|now| now.1 != old);
            self.answer.best = Some((self.touched.iter().filter_map(now).collect(), standing));
            self.bar = standing;
        }
    }

    /// Where a rule that judges meetings together is now worse than at home, any of them may be to blame. So all are
    /// unassigned, as one push, and may come back. False if none can be.
    fn free_sets(&mut self, meeting: MeetingId) -> bool {
        loop {
            let Some((rule, _)) = self.sketch.broken_sets(meeting).find(|&(_, is_worse)| is_worse) else {
                return true;
            };
            let members = self.sketch.suspects(rule);
            let free: Vec<MeetingId> = members.iter().copied().filter(|&member| self.can_push(member)).collect();
            if free.is_empty() || self.pushes >= self.question.reach.pushes {
                return false;
            }
            self.pushes += 1;
            free.into_iter().for_each(|member| self.unassign(member, false));
        }
    }

    /// Whether the meeting had no place when the chain began, and so may be left without.
    fn was_unplaced(&self, meeting: MeetingId) -> bool {
        self.touched.contains(&(meeting, None::<Placement>))
    }
}
