//! One chain from its start to its end.

use timeweave_model::MeetingId;

use super::{Aim, LONGEST, MoveLimits};
use crate::search::Search;
use crate::state::{Choice, Tally};
use crate::tuning::TUNING;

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

    pub(super) fn evict(&mut self, meeting: MeetingId, follows: bool) -> bool {
        self.chain.limits.evictions += if follows { 1 } else { -1 };
        let is_held = self.state.is_tentative(meeting) || self.pool.is_foreign(meeting);
        if is_held || self.chain.limits.evictions < 0 || self.state.changes.len() >= LONGEST {
            return false;
        }
        let cost = self.unassign(meeting);
        self.chain.waiting.push((meeting, cost));
        true
    }

    pub(super) fn evict_blockers(&mut self) -> bool {
        self.chain.blockers.sort_unstable_by_key(|&(meeting, follows)| (meeting, !follows));
        self.chain.blockers.dedup_by_key(|(meeting, _)| *meeting);
        (0..self.chain.blockers.len()).all(|position| {
            let (blocker, follows) = self.chain.blockers[position];
            self.evict(blocker, follows)
        })
    }

    pub(super) fn assign(&mut self, meeting: MeetingId, choice: Choice, price: i64, hope: i64) {
        self.state.assign(meeting, choice);
        self.chain.delta += price;
        self.chain.slack -= price - hope;
        self.chain.hope += hope;
    }
}
