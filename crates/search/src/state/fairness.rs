//! What each department bears, and the price of the worst off.

use timeweave_model::{DepartmentId, IndexVec, MeetingId, USUAL_LEVERAGE, index_vec};
use timeweave_preprocess::{Fairness, Problem, Stake};

use super::units::price_of;
use super::{Change, Spot};

/// A burden of times, and one of rooms.
type Burden = [i64; 2];

pub struct Ledger<'p> {
    problem: &'p Problem,
    fairness: &'p Fairness,
    borne: IndexVec<DepartmentId, Burden>,
    heaviest: Burden,
    /// What the tentative move adds to departments, and the heaviest burdens after that.
    pending: Vec<(DepartmentId, Burden)>,
    pending_heaviest: Burden,
}

fn burden(stake: &Stake, spot: &Spot) -> Burden {
    if !spot.is_placed() {
        return [0; 2];
    }
    [stake.times[usize::from(spot.choice.time)], stake.rooms[usize::from(spot.choice.room)]].map(i64::from)
}

impl<'p> Ledger<'p> {
    pub fn new(problem: &'p Problem, fairness: &'p Fairness) -> Self {
        let borne = index_vec![[0; 2]; fairness.leverage.len()];
        Self { problem, fairness, borne, heaviest: [0; 2], pending: Vec::with_capacity(256), pending_heaviest: [0; 2] }
    }

    fn price_of(&self, burden: Burden) -> i64 {
        let points = burden.map(|part| (part as u64).div_ceil(USUAL_LEVERAGE.into()));
        price_of(self.problem, points[0] + points[1], self.fairness.weight.into())
    }

    /// Only a meeting of the worst-off department can lower the price.
    pub fn at_stake(&self, meeting: MeetingId, spot: &Spot) -> i64 {
        let stake = &self.fairness.stakes[meeting];
        let own = burden(stake, spot);
        self.price_of([0, 1].map(|part| {
            let worst = stake.departments.iter().find(|&&owner| self.borne[owner][part] == self.heaviest[part]);
            worst.map_or(0, |&owner| own[part] * i64::from(self.fairness.leverage[owner]))
        }))
    }

    pub fn price(&mut self, changes: &[Change], spots: &IndexVec<MeetingId, Spot>) -> i64 {
        self.pending.clear();
        for change in changes {
            let stake = &self.fairness.stakes[change.meeting];
            let (old, new) = (burden(stake, &change.old), burden(stake, &spots[change.meeting]));
            for &owner in stake.departments.iter().filter(|_| old != new) {
                let leverage = i64::from(self.fairness.leverage[owner]);
                self.pending.push((owner, [0, 1].map(|part| (new[part] - old[part]) * leverage)));
            }
        }
        // The others need a look only where one of the worst off is relieved.
        let is_relieved = |part: usize| {
            let mut relieved = self.pending.iter().filter(|(_, added)| added[part] < 0);
            relieved.any(|&(owner, _)| self.borne[owner][part] == self.heaviest[part])
        };
        let relieved = [0, 1].map(is_relieved);
        self.enter(1);
        self.pending_heaviest = [0, 1].map(|part| match relieved[part] {
            true => self.borne.iter().map(|borne| borne[part]).max().unwrap_or(0),
            false => self.pending.iter().map(|&(owner, _)| self.borne[owner][part]).fold(self.heaviest[part], i64::max),
        });
        self.enter(-1);
        self.price_of(self.pending_heaviest) - self.price_of(self.heaviest)
    }

    fn enter(&mut self, sign: i64) {
        for &(owner, added) in &self.pending {
            self.borne[owner].iter_mut().zip(added).for_each(|(borne, added)| *borne += sign * added);
        }
    }

    pub fn commit(&mut self) {
        self.enter(1);
        self.pending.clear();
        self.heaviest = self.pending_heaviest;
    }
}
