//! The dual simplex method. Every item is bounded on both sides, so any basis is a valid start.

use super::basis::{Basis, NOISE};
use super::{Program, Var};
use crate::Budget;

const SLACK: f64 = 1e-7;
/// How many rows have their length measured anew before each pivot.
const MEASURED: usize = 20;
/// The inverse of this many tight rows takes 72 MB.
const MOST_TIGHT: usize = 3000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Optimal,
    /// Proven to have no answer at or under the cutoff.
    Hopeless,
    Stopped,
}

/// All that changes from one pivot to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Vertex {
    pub basis: Basis,
    pub values: Vec<f64>,
    /// An estimate, with the costs as shaken.
    pub objective: f64,
    reduced: Vec<f64>,
    /// The squared length of each item's row, when it was last measured.
    weights: Vec<f64>,
    pivots: usize,
}

/// A vector that is mostly zero.
#[derive(Debug, Default)]
struct Sparse {
    values: Vec<f64>,
    filled: Vec<Var>,
}

impl Sparse {
    fn reset(&mut self, length: usize) {
        self.filled.clear();
        self.values.clear();
        self.values.resize(length, 0.0);
    }

    /// Adds an item and its terms, each with a factor.
    fn add(&mut self, program: &Program, item: Var, [own, of_terms]: [f64; 2]) {
        self.values[item] += own;
        program.terms(item).for_each(|(at, factor)| self.values[at] += of_terms * factor);
    }

    /// Notes which of these are not zero. One pass with no branches is faster than keeping track along the way.
    fn gather(&mut self, items: &[Var]) {
        let mut count = self.filled.len();
        self.filled.resize(count + items.len(), 0);
        for &at in items {
            self.filled[count] = at;
            count += usize::from(self.values[at] != 0.0);
        }
        self.filled.truncate(count);
    }

    fn iter(&self) -> impl Iterator<Item = (Var, f64)> {
        self.filled.iter().map(|&at| (at, self.values[at]))
    }
}

#[derive(Debug, Default)]
pub(super) struct Simplex {
    pub low: Vec<f64>,
    pub high: Vec<f64>,
    pub vertex: Vertex,
    /// The costs, each shaken a little, because timetables are full of ties and ties make the method stall.
    costs: Vec<f64>,
    scratch: Sparse,
}

impl Simplex {
    /// Takes in new items and bounds, and works out the values that follow.
    pub fn settle(&mut self, program: &Program, budget: &Budget) {
        for (at, item) in program.items.iter().enumerate().skip(self.costs.len()) {
            let shake = 1e-5 * (1.0 + fastrand::Rng::with_seed(at as u64).f64());
            let shake = if item.is_default { -shake } else { shake };
            self.costs.push(if program.is_row[at] { 0.0 } else { item.cost as f64 + shake });
            self.low.push(item.low);
            self.high.push(item.high);
        }
        let Vertex { basis, values, reduced, weights, objective, .. } = &mut self.vertex;
        basis.grow(program.len());
        reduced.extend(&self.costs[reduced.len()..]);
        values.resize(program.len(), 0.0);
        weights.resize(program.len(), 1.0);
        let mut sums = vec![0.0; program.len()];
        let add = |sums: &mut [f64], var: Var, value: f64| program.terms(var).for_each(|(r, f)| sums[r] += f * value);
        for at in (0..program.len()).filter(|&at| basis.is_pinned(program, at)) {
            let is_high = reduced[at] < -SLACK || (reduced[at] <= SLACK && values[at] >= self.high[at]);
            values[at] = if is_high { self.high[at] } else { self.low[at] };
            if !program.is_row[at] && values[at] != 0.0 {
                add(&mut sums, at, values[at]);
            }
        }
        let missing: Vec<f64> = basis.tight.iter().map(|&row| values[row] - sums[row]).collect();
        let missing: Vec<(usize, f64)> = missing.into_iter().enumerate().filter(|(_, lack)| *lack != 0.0).collect();
        for (&var, line) in basis.basic.iter().zip(&basis.inverse) {
            values[var] = missing.iter().map(|&(slot, lack)| line[slot] * lack).sum();
            add(&mut sums, var, values[var]);
        }
        program.rows.iter().filter(|&&row| basis.slot(row).is_none()).for_each(|&row| values[row] = sums[row]);
        *objective = values.iter().zip(&self.costs).map(|(value, cost)| value * cost).sum();
        budget.spend(8 * program.len() + missing.len() * basis.basic.len());
    }

    /// Pivots at most so many times. Call [`Self::settle`] first.
    pub fn solve(&mut self, program: &Program, cutoff: f64, most_pivots: usize, budget: &Budget) -> Status {
        let mut next_look = cutoff;
        for _ in 0..most_pivots {
            if self.vertex.objective > next_look {
                if self.bound(program, budget).0 > cutoff {
                    return Status::Hopeless;
                }
                next_look = self.vertex.objective + 0.01;
            }
            let Some((leaving, row)) = self.most_infeasible(program, budget) else { return Status::Optimal };
            if budget.is_spent() || self.vertex.basis.tight.len() >= MOST_TIGHT {
                return Status::Stopped;
            }
            let pivoted = self.pivot(program, leaving, &row, budget);
            if !pivoted && self.is_refuted() {
                return Status::Hopeless;
            }
            if !pivoted && self.vertex.pivots == 0 {
                return Status::Stopped;
            }
            if !pivoted || self.vertex.pivots > 2000 + 2 * self.vertex.basis.tight.len() {
                self.refresh(program, budget);
            }
        }
        Status::Stopped
    }

    /// A true lower bound within the present bounds, and what moving each variable from its best bound adds to it.
    pub fn bound(&self, program: &Program, budget: &Budget) -> (f64, Vec<f64>) {
        let mut reduced: Vec<f64> = program.items.iter().map(|item| item.cost as f64).collect();
        for &row in &self.vertex.basis.tight {
            let multiplier = self.vertex.reduced[row];
            reduced[row] = multiplier;
            program.terms(row).for_each(|(var, factor)| reduced[var] -= multiplier * factor);
            budget.spend(2 * program.entries[row].len());
        }
        budget.spend(4 * program.len());
        (self.least(reduced.iter().copied().enumerate()), reduced)
    }

    /// The least that a sum can be within the bounds, less a margin for rounding.
    fn least(&self, terms: impl Iterator<Item = (Var, f64)>) -> f64 {
        let parts = terms.map(|(at, factor)| factor * if factor < 0.0 { self.high[at] } else { self.low[at] });
        parts.map(|part| part - 1e-11 * part.abs()).sum::<f64>() - 1e-6
    }

    /// Whether the combination of rows in `scratch`, which must add up to zero, cannot.
    fn is_refuted(&self) -> bool {
        [1.0, -1.0].iter().any(|sign| self.least(self.scratch.iter().map(|(at, factor)| (at, sign * factor))) > 0.0)
    }

    /// Steepest edge: the item that is furthest out of its bounds for the length of its row, with that row.
    fn most_infeasible(&mut self, program: &Program, budget: &Budget) -> Option<(Var, Vec<f64>)> {
        let Vertex { basis, values, weights, .. } = &mut self.vertex;
        let mut broken: Vec<(f64, Var)> = Vec::new();
        for items in [&basis.basic, &program.rows] {
            for &at in items {
                if (values[at] > self.high[at] + 10.0 * SLACK) | (values[at] < self.low[at] - 10.0 * SLACK) {
                    let excess = values[at] - values[at].clamp(self.low[at], self.high[at]);
                    broken.push((excess * excess / weights[at], at));
                }
            }
        }
        if broken.len() > MEASURED {
            broken.select_nth_unstable_by(MEASURED, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            broken.truncate(MEASURED);
        }
        budget.spend(6 * broken.len() * basis.tight.len());
        let measured = broken.into_iter().map(|(score, at)| {
            let row = basis.row(program, at);
            let mut lanes = [f64::from(program.is_row[at]), 1e-9, 0.0, 0.0];
            for four in row.chunks(4) {
                lanes.iter_mut().zip(four).for_each(|(sum, entry)| *sum += entry * entry);
            }
            let stale = std::mem::replace(&mut weights[at], lanes.iter().sum());
            (score * stale / weights[at], at, row)
        });
        measured.max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).map(|(_, at, row)| (at, row))
    }

    /// Moves an item to the bound that it breaks. Returns false if nothing can take its place.
    fn pivot(&mut self, program: &Program, leaving: Var, row: &[f64], budget: &Budget) -> bool {
        self.spread_row(program, leaving, row, budget);
        let target = self.vertex.values[leaving].clamp(self.low[leaving], self.high[leaving]);
        let change = target - self.vertex.values[leaving];
        let Some((entering, pivot)) = self.entering(program, change.signum()) else { return false };

        let Vertex { basis, values, objective, reduced, weights, pivots } = &mut self.vertex;
        let (step, price) = (change / pivot, reduced[entering] / pivot);
        *objective += price * change;
        self.scratch.iter().for_each(|(at, factor)| reduced[at] -= price * factor);
        (reduced[leaving], reduced[entering]) = (price, 0.0);

        let column = basis.column(program, entering);
        self.scratch.reset(program.len());
        let own = (!program.is_row[entering]).then_some((entering, 1.0));
        for (var, rate) in basis.basic.iter().copied().zip(column.iter().copied()).chain(own) {
            if rate.abs() > NOISE {
                self.scratch.add(program, var, [rate, rate]);
                budget.spend(4 * program.entries[var].len());
            }
        }
        self.scratch.gather(&basis.basic);
        self.scratch.gather(own.map(|(var, _)| var).as_slice());
        self.scratch.gather(&program.rows);
        for (at, rate) in self.scratch.iter().filter(|&(at, _)| at == entering || !basis.is_pinned(program, at)) {
            values[at] += step * rate;
        }
        (values[leaving], weights[entering]) = (target, weights[leaving] / (pivot * pivot));
        *pivots += 1;
        budget.spend(basis.exchange(program, (leaving, row), (entering, &column), pivot) + 10 * program.rows.len());
        true
    }

    /// Writes into `scratch` a combination of the rows that is zero, and holds `leaving` with the factor -1.
    fn spread_row(&mut self, program: &Program, leaving: Var, row: &[f64], budget: &Budget) {
        self.scratch.reset(program.len());
        let own = program.is_row[leaving].then_some((leaving, -1.0));
        for (row, rate) in self.vertex.basis.tight.iter().copied().zip(row.iter().copied()).chain(own) {
            if rate.abs() > NOISE {
                self.scratch.add(program, row, [rate, -rate]);
                budget.spend(4 * program.entries[row].len());
            }
        }
        self.scratch.gather(&program.variables);
        self.scratch.gather(&self.vertex.basis.tight);
        self.scratch.gather(own.map(|(row, _)| row).as_slice());
        budget.spend(500 + 3 * program.variables.len() + 20 * self.scratch.filled.len());
    }

    /// Harris's ratio test: of the items whose reduced cost runs out about first, the one with the largest pivot.
    fn entering(&self, program: &Program, direction: f64) -> Option<(Var, f64)> {
        let Vertex { basis, values, reduced, .. } = &self.vertex;
        let (mut limit, mut near) = (f64::INFINITY, Vec::new());
        for (at, factor) in self.scratch.iter().filter(|&(at, _)| self.low[at] < self.high[at]) {
            let way = if values[at] > self.low[at] { -1.0 } else { 1.0 };
            let (rate, room) = (way * direction * factor, (way * reduced[at]).max(0.0));
            if rate > SLACK && room <= limit * rate && basis.is_pinned(program, at) {
                limit = limit.min((room + 1e-9) / rate);
                near.push((at, factor, room / rate));
            }
        }
        let tied = near.into_iter().filter(|&(_, _, ratio)| ratio <= limit).map(|(at, factor, _)| (at, factor));
        tied.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
    }

    /// Clears the rounding errors that pivots have piled up.
    fn refresh(&mut self, program: &Program, budget: &Budget) {
        let Vertex { basis, reduced, pivots, .. } = &mut self.vertex;
        budget.spend(basis.rebuild(program));
        *pivots = 0;
        reduced.clone_from(&self.costs);
        let mut multipliers = vec![0.0; basis.tight.len()];
        for (&var, line) in basis.basic.iter().zip(&basis.inverse) {
            multipliers.iter_mut().zip(line).for_each(|(sum, entry)| *sum += self.costs[var] * entry);
        }
        for (&row, multiplier) in basis.tight.iter().zip(multipliers) {
            reduced[row] = multiplier;
            program.terms(row).for_each(|(var, factor)| reduced[var] -= multiplier * factor);
        }
        self.settle(program, budget);
    }
}
