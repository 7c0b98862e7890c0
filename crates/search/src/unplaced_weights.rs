//! The price of being unplaced: one price for all, times a weight that grows while a meeting is out and sinks after.

use crate::tuning::TUNING;
use timeweave_model::{IndexVec, MeetingId, index_vec};
use timeweave_preprocess::Problem;

/// A price at which no gain in cost is worth an unplaced meeting.
pub const PROHIBITIVE: f32 = 1e10;

const HEAVIEST: f32 = 1e5;

pub struct UnplacedWeights {
    /// The price of one conflict, or of an unplaced meeting of weight 1.
    pub price: f32,
    weights: IndexVec<MeetingId, f32>,
    /// What each unplaced meeting cost where it last was. It goes on paying that, or leaving would be a gain.
    pub debts: IndexVec<MeetingId, i64>,
}

impl UnplacedWeights {
    pub fn new(problem: &Problem) -> Self {
        let weights = problem.meetings.iter().map(|choices| choices.sections as f32).collect();
        Self { price: PROHIBITIVE, weights, debts: index_vec![0; problem.meetings.len()] }
    }

    #[inline]
    pub fn penalty(&self, meeting: MeetingId) -> i64 {
        (self.price * self.weights[meeting]) as i64
    }

    /// What the search is charging for so many conflicts, for the record. A prohibitive price is no charge.
    pub fn charged(&self, conflicts: i32) -> i64 {
        if self.price >= PROHIBITIVE { 0 } else { (self.price * conflicts as f32) as i64 }
    }

    /// A meeting that could not be placed will push harder next time.
    #[inline]
    pub fn insist(&mut self, meeting: MeetingId) {
        let weight = &mut self.weights[meeting];
        *weight = (*weight * TUNING.unplaced.growth + TUNING.unplaced.step).min(HEAVIEST);
    }

    /// Lets every weight sink back towards its start.
    pub fn relax(&mut self, problem: &Problem, keep: f32) {
        for (weight, choices) in self.weights.iter_mut().zip(&problem.meetings) {
            let least = choices.sections as f32;
            *weight = least + (*weight - least) * keep;
        }
    }
}
