//! Guided local search: penalties that grow on the pairs of meetings that stay in conflict, and on the weeks that stay
//! costly.
//!
//! A costly conflict that only many cheap moves can mend freezes early in a round. Its guided penalty makes those moves
//! worth their price, without heating the rest of the timetable.

use std::collections::BTreeMap;

use timeweave_model::MeetingId;
use timeweave_preprocess::Price;

use super::State;
use super::neighbours::Tie;
use super::penalty::Penalty;
use crate::tuning::TUNING;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pair {
    /// Two meetings that pay for overlapping, the lower first.
    Overlap(MeetingId, MeetingId),
    /// A meeting and a position among its ties. The other meeting's side is a pair of its own.
    Tie(MeetingId, usize),
}

#[derive(Default)]
pub struct GuidedPenalties {
    pairs: BTreeMap<Pair, Penalty>,
    /// The period and the move of the round at which they last changed.
    changed: (u32, u64),
    were_raised: bool,
}

impl State<'_> {
    /// The price of the timetable in hand, without its guided penalties.
    pub fn true_price(&self) -> i64 {
        let paid =
            self.guided_penalties.pairs.iter().filter(|&(&pair, penalty)| penalty.charged > 0 && self.pays(pair));
        let pairs: i64 = paid.map(|(_, penalty)| penalty.charged).sum();
        self.total.soft - pairs - self.weeks.guided() - self.room_counts.guided()
    }

    /// After so many moves, a pass over the guided penalties adds little to their time.
    pub fn guidance_work(&self) -> u64 {
        (3 * self.guided_penalties.pairs.len() + self.graph.pairs() / 16 + self.weeks.count()) as u64
    }

    /// Brings the guided penalties up to this share of a round, and this many of its moves.
    pub fn update_guided_penalties(&mut self, done: f32, moves: u64) {
        let (period, (last_period, last_moves)) =
            ((done * TUNING.guidance.periods) as u32, self.guided_penalties.changed);
        // A repair must not be talked into a change.
        if done > TUNING.guidance.gone_from || self.problem.upheaval > 0 {
            self.clear_guided_penalties();
        } else if period > last_period && moves - last_moves >= self.guidance_work() {
            let growth = TUNING.guidance.growth * (1.0 - done / TUNING.guidance.grows_until).max(0.0);
            // Once nothing grows, they also sink for the periods that were skipped.
            let kept = if growth > 0.0 {
                TUNING.guidance.kept
            } else {
                libm::powf(TUNING.guidance.kept, (period - last_period) as f32)
            };
            self.raise_guided_penalties(growth, kept);
            self.guided_penalties.changed = (period, moves);
        }
    }

    /// Adds this share of its own price to the guided penalty of each pair that is at odds. Then all guided penalties
    /// sink.
    pub fn raise_guided_penalties(&mut self, growth: f32, kept: f32) {
        let mut all = std::mem::take(&mut self.guided_penalties.pairs);
        let mut raise = |pair, price: Price| all.entry(pair).or_default().grow(price.into(), growth);
        for (own, spot) in self.spots.iter_enumerated().filter(|_| growth > 0.0) {
            for neighbour in &self.graph.neighbours[own] {
                if neighbour.other > own && neighbour.soft > 0 && spot.span.overlaps(self.spots[neighbour.other].span) {
                    raise(Pair::Overlap(own, neighbour.other), neighbour.soft);
                }
            }
            for (position, tie) in self.graph.ties[own].iter().enumerate() {
                if tie.soft > 0 && self.breaks(own, tie) {
                    raise(Pair::Tie(own, position), tie.soft);
                }
            }
        }
        all.retain(|&pair, penalty| {
            self.charge(pair, penalty.sink(kept) as Price);
            penalty.level > TUNING.guidance.faintest
        });
        (self.guided_penalties.pairs, self.guided_penalties.were_raised) = (all, true);
        self.total.soft += self.weeks.guide(growth * TUNING.guidance.weeks_share, kept)
            + self.room_counts.guide(growth * TUNING.guidance.rooms_share, kept);
    }

    pub fn clear_guided_penalties(&mut self) {
        if self.guided_penalties.were_raised {
            self.total.soft += self.weeks.guide(0.0, 0.0) + self.room_counts.guide(0.0, 0.0);
        }
        for (pair, penalty) in std::mem::take(&mut self.guided_penalties).pairs {
            self.charge(pair, -penalty.charged as Price);
        }
    }

    fn breaks(&self, own: MeetingId, tie: &Tie) -> bool {
        let (spot, other) = (&self.spots[own], &self.spots[tie.other]);
        spot.is_placed() && other.is_placed() && tie.relation.broken(spot.span, other.span)
    }

    /// Whether a pair's price is in the total. A tie's is there once, on its lower side.
    fn pays(&self, pair: Pair) -> bool {
        match pair {
            Pair::Overlap(a, b) => self.spots[a].span.overlaps(self.spots[b].span),
            Pair::Tie(own, position) => {
                let tie = &self.graph.ties[own][position];
                own < tie.other && self.breaks(own, tie)
            }
        }
    }

    fn charge(&mut self, pair: Pair, change: Price) {
        match pair {
            _ if change == 0 => return,
            Pair::Overlap(a, b) => {
                self.graph.edit(a, b, |neighbour| neighbour.soft += change);
                self.share_rows(a, b, change, 0);
            }
            Pair::Tie(own, position) => {
                let tie = &mut self.graph.ties[own][position];
                tie.soft += change;
                let added = Tie { soft: change, hard: false, excused: false, ..*tie };
                self.tie_rows(own, added);
            }
        }
        if self.pays(pair) {
            self.total.soft += i64::from(change);
        }
    }
}
