//! What each department bears of bad times and far rooms, and the price of the worst off.

use index_vec::{IndexVec, index_vec};

use crate::weights::{share_of, weigh};
use crate::{Cost, DepartmentId, MeetingId, Placement, Prices, RoomId, Term, Time};

/// The [leverage](Prices::leverage) of a department of the mean size.
pub const USUAL_LEVERAGE: u32 = 256;

/// A tiny department's meeting counts no more than this many usual ones, so that it cannot steer the campus.
const MOST_LEVERAGE: u32 = 4;

pub(super) fn leverage(term: &Term) -> IndexVec<DepartmentId, u32> {
    let mut sizes: IndexVec<DepartmentId, u32> = index_vec![0; term.departments.len()];
    term.meetings.indices().flat_map(|meeting| term.departments_of(meeting)).for_each(|owner| sizes[owner] += 1);
    let mean = f64::from(sizes.iter().sum::<u32>()) / sizes.iter().filter(|&&size| size > 0).count().max(1) as f64;
    let of = |&size: &u32| (mean / f64::from(size.max(1))).min(MOST_LEVERAGE.into()) * f64::from(USUAL_LEVERAGE);
    sizes.iter().map(|size| (of(size).round() as u32).max(1)).collect()
}

impl Prices<'_> {
    /// What a meeting's time adds to its department's burden.
    pub fn time_burden(&self, meeting: MeetingId, time: Time) -> u32 {
        let (term, share) = (self.term, self.wishes().time(self.term, meeting, time).burden());
        share_of(term.weights.time, term.points.preferred_time, share).try_into().unwrap_or(u32::MAX)
    }

    /// What a meeting's room adds to its department's burden.
    pub fn room_burden(&self, meeting: MeetingId, room: RoomId) -> u32 {
        let (term, share) = (self.term, self.wishes().room(self.term, meeting, room).burden());
        share_of(term.weights.room, term.points.preferred_room, share).try_into().unwrap_or(u32::MAX)
    }

    /// What each department's burden is multiplied by, so that large and small ones compare by their averages.
    pub fn leverage(&self) -> &IndexVec<DepartmentId, u32> {
        &self.wishes().leverage
    }

    /// The most that a meeting adds to the cost of fairness, if its wishes cost at most `wished`.
    pub(crate) fn most_unfair(&self, meeting: MeetingId, wished: u128) -> u128 {
        if !self.term.is_fair() {
            return 0;
        }
        let leverage = self.term.departments_of(meeting).map(|owner| self.leverage()[owner]).max().unwrap_or(0);
        // The burden of times and that of rooms are each rounded up.
        let burden = wished.min(2 << 32) * u128::from(leverage) / u128::from(USUAL_LEVERAGE) + 2;
        burden * u128::from(self.term.weights.fairness)
    }
}

/// Each department's burden of times and of rooms in one timetable, times its leverage.
#[derive(Clone, Debug)]
pub struct Burdens {
    weight: u32,
    borne: IndexVec<DepartmentId, [u64; 2]>,
}

impl Burdens {
    /// Adds up a timetable.
    pub fn new(prices: &Prices, placements: &IndexVec<MeetingId, Option<Placement>>) -> Self {
        let term = prices.term;
        let mut burdens = Self { weight: term.weights.fairness, borne: index_vec![[0; 2]; term.departments.len()] };
        for (meeting, placement) in placements.iter_enumerated() {
            placement.iter().for_each(|&placement| burdens.count(prices, meeting, placement, u64::saturating_add));
        }
        burdens
    }

    fn count(
        &mut self,
        prices: &Prices,
        meeting: MeetingId,
        Placement { time, room }: Placement,
        how: fn(u64, u64) -> u64,
    ) {
        let own = [prices.time_burden(meeting, time), room.map_or(0, |room| prices.room_burden(meeting, room))];
        for owner in prices.term.departments_of(meeting) {
            for (borne, own) in self.borne[owner].iter_mut().zip(own) {
                *borne = how(*borne, u64::from(own) * u64::from(prices.leverage()[owner]));
            }
        }
    }

    /// How much more it would cost if a meeting left the place that it has for another.
    pub fn cost_of_moving(&self, prices: &Prices, meeting: MeetingId, from: Placement, to: Placement) -> Cost {
        let mut moved = self.clone();
        moved.count(prices, meeting, from, u64::saturating_sub);
        moved.count(prices, meeting, to, u64::saturating_add);
        moved.cost() - self.cost()
    }

    /// The price of the heaviest burden of times, and of the heaviest burden of rooms. They are priced apart, so that
    /// a few good times do not make up for every far room.
    pub fn cost(&self) -> Cost {
        let heaviest = |part: usize| self.borne.iter().map(|borne| borne[part]).max().unwrap_or(0);
        let points = [0, 1].map(|part| heaviest(part).div_ceil(USUAL_LEVERAGE.into()));
        weigh(self.weight, points.into_iter().sum())
    }

    /// The department that bears most in all, unless another bears as much or there is no other.
    pub(super) fn worst_off(&self) -> Option<DepartmentId> {
        let total = |owner: DepartmentId| self.borne[owner][0].saturating_add(self.borne[owner][1]);
        let worst = self.borne.indices().max_by_key(|&owner| total(owner))?;
        let others = self.borne.indices().filter(|&owner| owner != worst).map(total);
        others.max().is_some_and(|next| next < total(worst)).then_some(worst)
    }
}
