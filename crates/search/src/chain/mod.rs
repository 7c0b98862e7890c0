//! A move as a chain of repairs: a meeting takes a place, those in its way take others, and so on. The whole chain
//! is then kept or undone.
//!
//! Each step must keep the chain within its acceptance threshold, counting those still waiting at what they cost
//! before. As in Lin and Kernighan's rule, little is lost by that: a chain that pays can be started where it gains.
//!
//! A chain starts from a timetable with no hard conflict and keeps it so. It moves no meeting twice, which is why it
//! ends.

mod places;

use timeweave_model::MeetingId;
use timeweave_preprocess::Problem;

use crate::lanes::LANES;
use crate::search::Search;
use crate::state::{Choice, Row, Tally};
use crate::tuning::TUNING;

/// No chain moves more meetings than this, however many are bound together.
const LONGEST: usize = 64;

/// What a chain may do.
#[derive(Clone, Copy, Default)]
pub struct MoveLimits {
    /// The acceptance threshold: how much costlier it may make the timetable.
    pub threshold: i64,
    /// How many meetings it may evict, besides those that are bound to follow.
    pub evictions: i32,
    /// Whether it may evict a meeting for being costly to overlap.
    pub evicts_costly: bool,
    /// Whether meetings that a priced rule ties to one that moves go with it, as those with a required tie must.
    pub drags: bool,
    /// The share of new student clashes, in sixteenths, that it expects to mend by moving the students.
    pub optimism: i64,
    /// How much prices are blurred when a time is picked.
    pub blur: usize,
    /// How many times a waiting meeting tries for a free room.
    pub tries: usize,
}

impl MoveLimits {
    /// The saving expected on student clashes of this price.
    #[inline]
    pub fn hope(&self, movable: i32) -> i64 {
        (i64::from(movable) * self.optimism) >> 4
    }
}

pub struct Chain {
    limits: MoveLimits,
    /// The change in the timetable's price so far.
    delta: i64,
    /// What the chain may still spend.
    slack: i64,
    /// The change in what unplaced meetings are charged.
    charges: i64,
    /// The saving expected from moving students.
    hope: i64,
    /// The meetings that have been unassigned, with what they cost.
    waiting: Vec<(MeetingId, i64)>,
    dropped: Vec<(MeetingId, i64)>,
    blockers: Vec<(MeetingId, bool)>,
    rows: Vec<Row>,
    times: Vec<i64>,
    /// Whether rooms outside the load-balancing cut are in use.
    pub wide: bool,
}

impl Chain {
    pub fn new(problem: &Problem) -> Self {
        let most_times = problem.meetings.iter().map(|choices| choices.times.len()).max().unwrap_or(0);
        Self {
            limits: MoveLimits::default(),
            delta: 0,
            slack: 0,
            charges: 0,
            hope: 0,
            waiting: Vec::with_capacity(2 * LONGEST),
            dropped: Vec::with_capacity(2 * LONGEST),
            blockers: Vec::with_capacity(2 * LONGEST),
            rows: Vec::with_capacity(most_times.div_ceil(LANES)),
            times: Vec::with_capacity(most_times),
            wide: false,
        }
    }
}

/// Where the first meeting of a chain goes.
#[derive(Clone, Copy)]
pub enum Aim {
    Anywhere,
    Time(u16),
    Exactly(Choice),
}

impl Search<'_> {
    /// Tries one chain, and returns whether it was kept.
    pub fn try_chain(&mut self, first: MeetingId, aim: Aim, limits: MoveLimits) -> bool {
        self.begin(limits);
        if self.state.spots[first].is_placed() {
            self.chain.slack += self.unassign(first);
        } else {
            self.chain.charges = -self.unplaced_weights.debts[first] - self.unplaced_weights.penalty(first);
            self.chain.slack -= self.chain.charges;
        }
        let started = match aim {
            Aim::Anywhere => self.settle(first) || self.push_in(first),
            Aim::Time(time) => self.take(first, time, None),
            Aim::Exactly(choice) => self.take(first, choice.time, Some(choice.room)),
        };
        let delta = started.then(|| self.place_waiting()).flatten().and_then(|delta| self.afford(delta));
        self.end(delta)
    }

    fn begin(&mut self, limits: MoveLimits) {
        let chain = &mut self.chain;
        (chain.limits, chain.delta, chain.slack, chain.charges, chain.hope) = (limits, 0, limits.threshold, 0, 0);
        chain.waiting.clear();
        chain.dropped.clear();
    }

    /// Keeps the chain at this price, or undoes it if there is none.
    fn end(&mut self, delta: Option<i64>) -> bool {
        let Some(delta) = delta else {
            self.state.undo();
            return false;
        };
        self.chain.dropped.iter().for_each(|&(meeting, cost)| self.unplaced_weights.debts[meeting] = cost);
        self.commit(Tally { soft: delta, hard: 0 });
        self.save_if_best();
        true
    }

    /// The price of the chain if it is within its acceptance threshold, or can be brought there by moving students.
    fn afford(&mut self, delta: i64) -> Option<i64> {
        match delta + self.chain.charges - self.chain.limits.threshold {
            ..=0 => Some(delta),
            needed if needed > self.chain.hope => None,
            needed => self.students.follow(&mut self.state, &mut self.rng, needed).map(|saved| delta - saved),
        }
    }

    /// Finds places for all who wait, and returns the chain's whole price.
    fn place_waiting(&mut self) -> Option<i64> {
        loop {
            while let Some((meeting, cost)) = self.chain.waiting.pop() {
                self.chain.slack += cost;
                if !self.settle(meeting) {
                    let charge = cost + self.unplaced_weights.penalty(meeting);
                    let may_drop = charge <= self.chain.slack;
                    if may_drop && (self.chain.limits.evictions <= 0 || self.rng.chance(TUNING.chains.drop_share)) {
                        self.chain.dropped.push((meeting, cost));
                        self.chain.slack -= charge;
                        self.chain.charges += charge;
                    } else if self.chain.limits.evictions <= 0 || !self.push_in(meeting) {
                        return None;
                    }
                }
            }
            let rest = self.state.price_rest();
            if rest.hard > 0 {
                let blocker = self.state.rest_blocker(|count| self.rng.below(count))?;
                self.evict(blocker, false).then_some(())?;
                continue;
            }
            return Some(self.chain.delta + rest.soft);
        }
    }

    fn unassign(&mut self, meeting: MeetingId) -> i64 {
        let cost = self.state.unassign(meeting).soft;
        self.chain.delta -= cost;
        self.chain.slack += self.state.rest_at_stake(meeting);
        cost
    }

    fn evict(&mut self, meeting: MeetingId, follows: bool) -> bool {
        self.chain.limits.evictions += if follows { 1 } else { -1 };
        let is_held = self.state.is_tentative(meeting) || self.pool.is_foreign(meeting);
        if is_held || self.chain.limits.evictions < 0 || self.state.changes.len() >= LONGEST {
            return false;
        }
        let cost = self.unassign(meeting);
        self.chain.waiting.push((meeting, cost));
        true
    }

    fn evict_blockers(&mut self) -> bool {
        self.chain.blockers.sort_unstable_by_key(|&(meeting, follows)| (meeting, !follows));
        self.chain.blockers.dedup_by_key(|(meeting, _)| *meeting);
        (0..self.chain.blockers.len()).all(|position| {
            let (blocker, follows) = self.chain.blockers[position];
            self.evict(blocker, follows)
        })
    }

    fn assign(&mut self, meeting: MeetingId, choice: Choice, price: i64, hope: i64) {
        self.state.assign(meeting, choice);
        self.chain.delta += price;
        self.chain.slack -= price - hope;
        self.chain.hope += hope;
    }
}
