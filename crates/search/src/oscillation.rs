//! Strategic oscillation (Mooney, Rardin and Parmenter, 1995): the search leaves feasible ground, and is driven back.
//!
//! The price of an unplaced meeting sinks while all are placed, until some move is worth leaving one out, and then
//! rises until all are back. In a tight term the gap that this opens lets meetings move that no chain could. It lasts
//! for the hot part of a round: later, forcing a meeting back undoes more than the heat does.

use crate::search::Search;
use crate::tuning::TUNING;
use crate::unplaced_weights::PROHIBITIVE;

pub struct Oscillation {
    /// How many meetings were unplaced when it began, unless it is over.
    left_out: Option<usize>,
}

impl Oscillation {
    /// A timetable in use keeps every class that runs, and one that is not complete is off feasible ground already.
    pub fn begin(search: &mut Search, is_complete: bool, temperature: f32) -> Self {
        let (problem, tuning) = (search.state.problem, &TUNING.oscillation);
        let swings = is_complete && problem.excuse == 0 && problem.upheaval == 0 && tuning.until > 0.0;
        search.unplaced_weights.price =
            if swings { (tuning.first * temperature).min(PROHIBITIVE) } else { PROHIBITIVE };
        Self { left_out: swings.then(|| search.unplaced.members().len()) }
    }

    pub fn is_swinging(&self) -> bool {
        self.left_out.is_some()
    }

    /// Sets the price for the next batch of moves, and returns the share of them that should try to place a meeting.
    pub fn swing(&mut self, search: &mut Search, temperature: f32, done: f64) -> f32 {
        let Some(left_out) = self.left_out else { return 0.0 };
        let out = search.unplaced.members().len().saturating_sub(left_out);
        let (weights, tuning) = (&mut search.unplaced_weights, &TUNING.oscillation);
        if out > 0 {
            weights.price = (weights.price * tuning.step).min(PROHIBITIVE);
            weights.relax(search.state.problem, tuning.kept);
        } else if done < tuning.until && search.pool.own.is_empty() {
            weights.price = (weights.price / tuning.step).max(tuning.lowest * temperature).min(PROHIBITIVE);
        } else {
            self.end(search);
        }
        (tuning.moves_each * out as f32).min(TUNING.unplaced.most_moves)
    }

    pub fn end(&mut self, search: &mut Search) {
        if self.left_out.take().is_some() {
            search.unplaced_weights.price = PROHIBITIVE;
            search.unplaced_weights.relax(search.state.problem, 0.0);
        }
    }
}
