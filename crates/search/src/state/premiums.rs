//! Prices that grow on the pairs of meetings that stay at odds.
//!
//! A dear conflict that only many cheap moves can mend freezes early in a round. Its premium makes those moves worth
//! their price, without heating the rest of the timetable.

use std::collections::BTreeMap;

use timeweave_model::MeetingId;
use timeweave_preprocess::Price;

use super::State;
use super::neighbours::Tie;

/// How often in a round the premiums may change.
const PERIODS: f32 = 200.0;

/// By what share of its price a conflict's premium grows in the first period.
const GROWTH: f32 = 0.5;

/// The shares of a round at which growth has fallen to nothing, and from which all prices are true.
const ENDS: (f32, f32) = (0.65, 0.9);

/// The share of a premium that lasts from one period to the next.
const KEPT: f32 = 0.9;

/// A premium that has sunk below this is forgotten.
const FAINTEST: f32 = 0.05;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pair {
    /// Two meetings that pay for overlapping, the lower first.
    Overlap(MeetingId, MeetingId),
    /// A meeting and a position among its ties. The other meeting's side is a pair of its own.
    Tie(MeetingId, usize),
}

#[derive(Default)]
struct Premium {
    level: f32,
    /// The whole part of the level, which the pair's price includes.
    charged: Price,
}

#[derive(Default)]
pub struct Premiums {
    pairs: BTreeMap<Pair, Premium>,
    /// The period and the move of the round at which they last changed.
    changed: (u32, u64),
}

impl State<'_> {
    /// The price of the timetable in hand, without its premiums.
    pub fn true_price(&self) -> i64 {
        let paid = self.premiums.pairs.iter().filter(|&(&pair, premium)| premium.charged > 0 && self.pays(pair));
        self.total.soft - paid.map(|(_, premium)| i64::from(premium.charged)).sum::<i64>()
    }

    /// After so many moves, a pass over the premiums adds little to their time.
    pub fn premium_work(&self) -> u64 {
        (3 * self.premiums.pairs.len() + self.graph.pairs() / 16) as u64
    }

    /// Brings the premiums up to this share of a round, and this many of its moves.
    pub fn review_premiums(&mut self, done: f32, moves: u64) {
        let (period, (last_period, last_moves)) = ((done * PERIODS) as u32, self.premiums.changed);
        // A repair must not be talked into a change.
        if done > ENDS.1 || self.problem.upheaval > 0 {
            self.waive_premiums();
        } else if period > last_period && moves - last_moves >= self.premium_work() {
            let growth = GROWTH * (1.0 - done / ENDS.0).max(0.0);
            // Once nothing grows, they also sink for the periods that were skipped.
            let kept = if growth > 0.0 { KEPT } else { libm::powf(KEPT, (period - last_period) as f32) };
            self.raise_premiums(growth, kept);
            self.premiums.changed = (period, moves);
        }
    }

    /// Adds this share of its own price to the premium of each pair that is at odds. Then all premiums sink.
    pub fn raise_premiums(&mut self, growth: f32, kept: f32) {
        let mut all = std::mem::take(&mut self.premiums.pairs);
        let mut raise = |pair, price: Price| {
            let premium = all.entry(pair).or_default();
            premium.level += growth * (price - premium.charged) as f32;
        };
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
        all.retain(|&pair, premium| {
            premium.level *= kept;
            self.charge(pair, premium.level as Price - premium.charged);
            premium.charged = premium.level as Price;
            premium.level > FAINTEST
        });
        self.premiums.pairs = all;
    }

    pub fn waive_premiums(&mut self) {
        for (pair, premium) in std::mem::take(&mut self.premiums).pairs {
            self.charge(pair, -premium.charged);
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
