//! Programs in variables that are 0 or 1, solved by branch and bound over the dual simplex method.
//!
//! Rounding errors can cost time but not truth: every bound and every claim of infeasibility is worked out afresh from
//! the multipliers, and holds whatever they are. Every answer is checked against the rows.

mod basis;
mod branch;
mod selection;
mod simplex;
#[cfg(test)]
mod tests;

pub(crate) use branch::{Cut, Search};
use timeweave_model::Cost;

/// A variable, or a row, whose value is the sum of its terms. They share one numbering, as the simplex method treats
/// them alike.
pub(crate) type Var = usize;

/// Costs are cut down to this, which keeps bounds true and sums exact in floating point.
const HIGHEST: Cost = 1 << 40;

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    items: Vec<Item>,
    /// A row's terms, or the rows that a variable is in.
    entries: Vec<Vec<(u32, f64)>>,
    is_row: Vec<bool>,
    variables: Vec<Var>,
    rows: Vec<Var>,
    constant: Cost,
    size: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Item {
    cost: Cost,
    low: f64,
    high: f64,
    /// It starts at 1, where it already satisfies its `one_of` row.
    is_default: bool,
    /// It follows from the others, so it is the last to be branched on.
    is_implied: bool,
}

impl Program {
    fn push(&mut self, item: Item, entries: Vec<(u32, f64)>, is_row: bool) -> Var {
        self.size += entries.len() + 1;
        if is_row { &mut self.rows } else { &mut self.variables }.push(self.items.len());
        self.items.push(item);
        self.entries.push(entries);
        self.is_row.push(is_row);
        self.items.len() - 1
    }

    /// A variable that is 1 only when rows force it, and then costs this much.
    pub fn consequence(&mut self, cost: Cost) -> Var {
        self.push(Item { cost: cost.min(HIGHEST), high: 1.0, is_implied: true, ..Item::default() }, Vec::new(), false)
    }

    /// Variables with these costs, exactly one of which is 1. Among the cheapest, the first from `favourite` on is
    /// tried first.
    pub fn one_of(&mut self, costs: &[Cost], favourite: usize) -> std::ops::Range<Var> {
        let least = costs.iter().copied().min().unwrap_or(0);
        let default = (0..costs.len()).map(|at| (at + favourite) % costs.len()).find(|&at| costs[at] == least);
        self.constant = self.constant.saturating_add(least);
        let first = self.items.len();
        for (at, &cost) in costs.iter().enumerate() {
            let (cost, is_default) = ((cost - least).min(HIGHEST), default == Some(at));
            self.push(Item { cost, high: 1.0, is_default, ..Item::default() }, Vec::new(), false);
        }
        let vars = first..first + costs.len();
        self.row(vars.clone().map(|var| (var as u32, 1.0)).collect(), 1.0, 1.0);
        vars
    }

    /// Requires that the terms add up to at most `most`.
    pub fn at_most(&mut self, terms: impl IntoIterator<Item = (Var, i64)>, most: i64) {
        let mut terms: Vec<(u32, f64)> = terms.into_iter().map(|(var, factor)| (var as u32, factor as f64)).collect();
        terms.sort_by_key(|&(var, _)| var);
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            kept.1 += if same { later.1 } else { 0.0 };
            same
        });
        if terms.iter().map(|&(_, factor)| factor.max(0.0)).sum::<f64>() > most as f64 {
            let least = terms.iter().map(|&(_, factor)| factor.min(0.0)).sum::<f64>();
            self.row(terms, least.min(most as f64) - 1.0, most as f64);
        }
    }

    /// Requires that at most `most` of these are 1, or with a price, pays that for having one more.
    pub fn limit(&mut self, vars: impl IntoIterator<Item = Var>, most: usize, excess: Option<Var>) {
        self.at_most(vars.into_iter().map(|var| (var, 1)).chain(excess.map(|var| (var, -1))), most as i64);
    }

    fn row(&mut self, terms: Vec<(u32, f64)>, low: f64, high: f64) {
        let row = self.items.len();
        terms.iter().for_each(|&(var, factor)| self.entries[var as usize].push((row as u32, factor)));
        self.push(Item { low, high, ..Item::default() }, terms, true);
    }

    /// Its variables, rows and terms together.
    pub fn size(&self) -> usize {
        self.size
    }

    fn len(&self) -> usize {
        self.items.len()
    }

    fn variables(&self) -> impl Iterator<Item = Var> {
        self.variables.iter().copied()
    }

    /// Leaves out the variables that are `gone`, being 0, and the rows that then cannot bind and are not `needed`.
    /// Every item keeps its number.
    fn pare(&mut self, is_gone: impl Fn(Var) -> bool, is_needed: impl Fn(Var) -> bool) {
        let mut kept: Vec<bool> = (0..self.len()).map(|item| self.is_row[item] || !is_gone(item)).collect();
        for &row in &self.rows {
            let most: f64 = self.terms(row).filter(|&(var, _)| kept[var]).map(|(_, factor)| factor.max(0.0)).sum();
            kept[row] = is_needed(row) || most > self.items[row].high || self.items[row].low > 0.0;
        }
        self.entries.iter_mut().for_each(|entries| entries.retain(|&(other, _)| kept[other as usize]));
        self.variables.retain(|&var| kept[var]);
        self.rows.retain(|&row| kept[row]);
    }

    fn terms(&self, item: Var) -> impl Iterator<Item = (Var, f64)> {
        self.entries[item].iter().map(|&(other, factor)| (other as usize, factor))
    }

    /// What an answer costs beyond the constant, if it keeps every row.
    fn price(&self, chosen: &[bool]) -> Option<Cost> {
        let keeps = |&row: &Var| {
            let sum: f64 = self.terms(row).filter(|&(var, _)| chosen[var]).map(|(_, factor)| factor).sum();
            (self.items[row].low..=self.items[row].high).contains(&sum)
        };
        let costs = self.variables().filter(|&var| chosen[var]).map(|var| self.items[var].cost);
        self.rows.iter().all(keeps).then(|| costs.fold(0, Cost::saturating_add))
    }
}
