//! Which variable to branch on: the one that has raised the bound most on both sides, tried out while that is unknown.

use super::simplex::{Simplex, Status};
use super::{Program, Var};
use crate::Budget;

const TRIALS_PER_NODE: usize = 2;
const PIVOTS_PER_TRIAL: usize = 15;
const TRIALS_TO_TRUST: f64 = 1.0;

/// For each variable and side, the gain per unit of change summed over its branchings, and their number.
#[derive(Debug, Default)]
pub(super) struct History {
    gains: Vec<[(f64, f64); 2]>,
    overall: [(f64, f64); 2],
}

impl History {
    /// Records that setting a variable, which stood at `value`, to `side` raised the bound by `gain`.
    pub fn record(&mut self, var: Var, value: f64, side: bool, gain: f64) {
        let per_unit = gain.max(0.0) / distance(value, side).max(0.01);
        for (sum, count) in [&mut self.gains[var][usize::from(side)], &mut self.overall[usize::from(side)]] {
            (*sum, *count) = (*sum + per_unit, *count + 1.0);
        }
    }

    fn score(&self, var: Var, value: f64) -> f64 {
        let gain = |side: bool| {
            let own = self.gains[var][usize::from(side)];
            let (sum, count) = if own.1 > 0.0 { own } else { self.overall[usize::from(side)] };
            (sum / count.max(1.0)).max(1e-3) * distance(value, side)
        };
        gain(false) * gain(true)
    }

    /// The variable to branch on, or none if all are whole. With no cutoff to reach, any answer will do, and the
    /// variable nearest to 1 leads to one soonest.
    pub fn choose(&mut self, program: &Program, simplex: &mut Simplex, cutoff: f64, budget: &Budget) -> Option<Var> {
        self.gains.resize(program.len(), Default::default());
        let values = simplex.vertex.basis.basic.iter().map(|&var| (var, simplex.vertex.values[var]));
        let mut open: Vec<(Var, f64)> = values.filter(|&(_, value)| value > 1e-5 && value < 1.0 - 1e-5).collect();
        if open.iter().any(|&(var, _)| !program.items[var].is_implied) {
            open.retain(|&(var, _)| !program.items[var].is_implied);
        }
        if cutoff.is_infinite() {
            return open.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|&(var, _)| var);
        }
        let mut ranked: Vec<_> = open.iter().map(|&(var, value)| (self.score(var, value), var, value)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let is_new = |var: Var| self.gains[var].iter().any(|&(_, count)| count < TRIALS_TO_TRUST);
        let untried: Vec<_> = ranked.into_iter().filter(|&(_, var, _)| is_new(var)).take(TRIALS_PER_NODE).collect();
        for (_, var, value) in untried {
            for side in [false, true] {
                let (status, gain) = trial(program, simplex, (var, side), cutoff, budget);
                self.record(var, value, side, gain);
                if status == Status::Hopeless || budget.is_spent() {
                    return Some(var);
                }
            }
        }
        open.iter().max_by(|a, b| self.score(a.0, a.1).total_cmp(&self.score(b.0, b.1))).map(|&(var, _)| var)
    }
}

fn distance(value: f64, side: bool) -> f64 {
    if side { 1.0 - value } else { value }
}

fn trial(program: &Program, simplex: &mut Simplex, branch: (Var, bool), cutoff: f64, budget: &Budget) -> (Status, f64) {
    let (before, (var, side)) = (simplex.vertex.clone(), branch);
    budget.spend(before.basis.tight.len().pow(2) + 4 * program.len());
    (simplex.low[var], simplex.high[var]) = (f64::from(side), f64::from(side));
    let status = simplex.solve(program, cutoff, PIVOTS_PER_TRIAL, budget);
    let reached =
        if status == Status::Hopeless { simplex.vertex.objective.max(cutoff) } else { simplex.vertex.objective };
    let gain = reached - before.objective;
    (simplex.low[var], simplex.high[var], simplex.vertex) = (0.0, 1.0, before);
    (status, gain)
}
