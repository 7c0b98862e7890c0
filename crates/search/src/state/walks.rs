//! Meetings that do not overlap but leave too little time to walk. That depends on both rooms, so no row holds it.

use timeweave_model::MeetingId;
use timeweave_preprocess::internal::Matter;

use super::neighbours::Neighbour;
use super::{Change, Spot, State, Tally};

impl State<'_> {
    #[inline(always)]
    pub(super) fn too_far(&self, a: &Spot, b: &Spot) -> bool {
        let gap = a.span.gap(b.span) as u32;
        let sites = &self.problem.sites;
        (gap < sites.longest_walk.into()) & a.span.shares_date(b.span) && gap < sites.walk(a.room, b.room).into()
    }

    /// Whether one person cannot be at both.
    #[inline(always)]
    pub fn clash(&self, a: &Spot, b: &Spot) -> bool {
        let (gap, sites) = (a.span.gap(b.span), &self.problem.sites);
        (gap < sites.longest_walk.into()) & a.span.shares_date(b.span) && gap < sites.walk(a.room, b.room).into()
    }

    fn walk_price(&self, meeting: MeetingId, own: &Spot, neighbour: &Neighbour, other: &Spot) -> Tally {
        let mut price = Tally { soft: neighbour.walking.into(), hard: 0 };
        if neighbour.hard_walking {
            let both_stay = self.keeps_time(meeting, own.choice) && self.keeps_time(neighbour.other, other.choice);
            price += self.breach(neighbour.excused && both_stay, Matter::Time, [meeting, neighbour.other]);
        }
        price
    }

    pub(super) fn price_walks(&mut self) -> Tally {
        let mut found = std::mem::take(&mut self.walk_changes);
        found.clear();
        let changes = if self.problem.sites.longest_walk == 0 { &[][..] } else { &self.changes };
        for &Change { meeting, old } in changes {
            let neighbours = &self.graph.neighbours[meeting];
            // A pair that is wholly tentative is counted from its earlier meeting.
            let counts =
                |other: MeetingId| self.tentative[other] == 0 || self.tentative[other] > self.tentative[meeting];
            if self.walks[meeting] != Tally::default() {
                for neighbour in neighbours {
                    let other = self.committed(neighbour.other);
                    if self.too_far(&old, &other) && counts(neighbour.other) {
                        let price = self.walk_price(meeting, &old, neighbour, &other);
                        found.push(([meeting, neighbour.other], Tally::default() - price));
                    }
                }
            }
            let new = self.spots[meeting];
            if new.room != self.problem.sites.nowhere() {
                for neighbour in neighbours {
                    let other = &self.spots[neighbour.other];
                    if self.too_far(&new, other) && counts(neighbour.other) {
                        found.push(([meeting, neighbour.other], self.walk_price(meeting, &new, neighbour, other)));
                    }
                }
            }
        }
        self.walk_changes = found;
        self.walk_changes.iter().fold(Tally::default(), |sum, (_, price)| sum + *price)
    }

    pub(super) fn commit_walks(&mut self) {
        for (meetings, price) in self.walk_changes.drain(..) {
            meetings.into_iter().for_each(|meeting| self.walks[meeting] += price);
        }
    }

    /// A meeting, not yet moved, whose leaving would help with a conflict that `price_rest` has just found. `pick`
    /// chooses among so many.
    pub fn rest_blocker(&self, pick: impl FnMut(usize) -> usize) -> Option<MeetingId> {
        match self.walk_changes.iter().find(|(_, price)| price.hard > 0) {
            Some(([_, other], _)) => Some(*other).filter(|&other| !self.is_tentative(other)),
            None => self.set_blocker(pick),
        }
    }
}
