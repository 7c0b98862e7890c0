//! The prices that depend on the whole campus at once. Most terms have none, and then pay nothing for them.

use timeweave_model::{IndexVec, MeetingId};
use timeweave_preprocess::Problem;

use super::fairness::Ledger;
use super::holes::Pools;
use super::{Change, Spot};

pub struct Campus<'p> {
    ledger: Option<Ledger<'p>>,
    pools: Option<Pools<'p>>,
}

impl<'p> Campus<'p> {
    pub fn new(problem: &'p Problem) -> Option<Box<Self>> {
        let ledger = problem.fairness.as_ref().map(|fairness| Ledger::new(problem, fairness));
        let pools = problem.robustness.as_ref().map(|robustness| Pools::new(problem, robustness));
        (ledger.is_some() || pools.is_some()).then(|| Box::new(Self { ledger, pools }))
    }

    /// About the most that a meeting can save by leaving its committed spot.
    #[inline(never)]
    pub fn at_stake(&self, meeting: MeetingId, spot: &Spot) -> i64 {
        self.ledger.as_ref().map_or(0, |ledger| ledger.at_stake(meeting, spot))
            + self.pools.as_ref().map_or(0, |pools| pools.at_stake(meeting, spot))
    }

    /// How the tentative move changes the price.
    #[inline(never)]
    pub fn price(&mut self, changes: &[Change], spots: &IndexVec<MeetingId, Spot>) -> i64 {
        self.ledger.as_mut().map_or(0, |ledger| ledger.price(changes, spots))
            + self.pools.as_mut().map_or(0, |pools| pools.price(changes, spots))
    }

    /// Keeps the tentative move that was last priced.
    #[inline(never)]
    pub fn commit(&mut self, changes: &[Change], spots: &IndexVec<MeetingId, Spot>) {
        self.ledger.iter_mut().for_each(Ledger::commit);
        self.pools.iter_mut().for_each(|pools| pools.commit(changes, spots));
    }
}
