//! A basis, kept as the dense inverse of its tight rows over its basic variables.
//!
//! Few of a timetable's rows are ever tight, and the rest cost nothing here.

use super::{Program, Var};

const NOWHERE: u32 = u32::MAX;

/// Entries smaller than this are rounding errors. Zeroing them keeps the inverse sparse.
pub(super) const NOISE: f64 = 1e-11;

#[derive(Clone, Debug, Default)]
pub(super) struct Basis {
    pub basic: Vec<Var>,
    pub tight: Vec<Var>,
    /// How each basic variable changes with each tight row.
    pub inverse: Vec<Vec<f64>>,
    /// Each item's position in `basic` or `tight`.
    slots: Vec<u32>,
}

impl Basis {
    pub fn grow(&mut self, items: usize) {
        self.slots.resize(items, NOWHERE);
    }

    pub fn slot(&self, item: Var) -> Option<usize> {
        let slot = self.slots[item];
        (slot != NOWHERE).then_some(slot as usize)
    }

    /// Whether an item sits at one of its bounds, rather than following from the others.
    pub fn is_pinned(&self, program: &Program, item: Var) -> bool {
        program.is_row[item] == (self.slots[item] != NOWHERE)
    }

    /// How an item that follows from the others changes with each tight row.
    pub fn row(&self, program: &Program, item: Var) -> Vec<f64> {
        if let Some(slot) = self.slot(item) {
            return self.inverse[slot].clone();
        }
        let mut row = vec![0.0; self.tight.len()];
        for (slot, factor) in program.terms(item).filter_map(|(var, factor)| Some((self.slot(var)?, factor))) {
            row.iter_mut().zip(&self.inverse[slot]).for_each(|(sum, entry)| *sum += factor * entry);
        }
        row
    }

    /// How each basic variable changes with a pinned item.
    pub fn column(&self, program: &Program, item: Var) -> Vec<f64> {
        let terms: Vec<(usize, f64)> = match self.slot(item) {
            Some(slot) => vec![(slot, 1.0)],
            None => program.terms(item).filter_map(|(row, factor)| Some((self.slot(row)?, -factor))).collect(),
        };
        self.inverse.iter().map(|line| terms.iter().map(|&(slot, factor)| line[slot] * factor).sum()).collect()
    }

    /// Pins `leaving` and frees `entering`, given the row of the one, the column of the other and where they cross.
    /// Returns the work done.
    pub fn exchange(
        &mut self,
        program: &Program,
        (leaving, row): (Var, &[f64]),
        (entering, column): (Var, &[f64]),
        pivot: f64,
    ) -> usize {
        let mut last: Vec<f64> =
            row.iter().map(|&entry| if entry.abs() < NOISE { 0.0 } else { -entry / pivot }).collect();
        let filled: Vec<usize> = (0..last.len()).filter(|&slot| last[slot] != 0.0).collect();
        let mut work = 0;
        for (line, &factor) in self.inverse.iter_mut().zip(column).filter(|(_, factor)| factor.abs() > NOISE) {
            if 4 * filled.len() < last.len() {
                filled.iter().for_each(|&slot| line[slot] += factor * last[slot]);
                work += 2 * filled.len();
            } else {
                line.iter_mut().zip(&last).for_each(|(entry, change)| *entry += factor * change);
                work += last.len();
            }
        }
        if program.is_row[leaving] {
            self.inverse.iter_mut().zip(column).for_each(|(line, factor)| line.push(factor / pivot));
            last.push(1.0 / pivot);
            enlist(&mut self.tight, &mut self.slots, leaving);
        } else {
            self.inverse.swap_remove(strike(&mut self.basic, &mut self.slots, leaving));
        }
        if program.is_row[entering] {
            let slot = strike(&mut self.tight, &mut self.slots, entering);
            self.inverse.iter_mut().for_each(|line| _ = line.swap_remove(slot));
        } else {
            self.inverse.push(last);
            enlist(&mut self.basic, &mut self.slots, entering);
        }
        work + 30 * column.len()
    }

    /// Builds the inverse anew, leaving out what has become singular. Returns the work done.
    pub fn rebuild(&mut self, program: &Program) -> usize {
        let mut old = std::mem::take(self);
        self.grow(program.len());
        old.basic.sort_by_key(|&var| program.entries[var].len());
        old.tight.sort_by_key(|&row| program.entries[row].len());
        let mut work = 0;
        for row in old.tight {
            let line = self.row(program, row);
            let own = |var: Var| program.terms(var).find(|&(other, _)| other == row).map_or(0.0, |(_, factor)| factor);
            let through = |var: Var| program.terms(var).filter_map(|(r, factor)| Some(line[self.slot(r)?] * factor));
            let pivots = old.basic.iter().map(|&var| own(var) - through(var).sum::<f64>()).enumerate();
            work += 30 * old.basic.len();
            let steadiest = pivots.reduce(|best, next| if next.1.abs() > 1.5 * best.1.abs() { next } else { best });
            if let Some((at, pivot)) = steadiest.filter(|(_, pivot)| pivot.abs() > 1e-7) {
                let var = old.basic.remove(at);
                work += self.exchange(program, (row, &line), (var, &self.column(program, var)), pivot);
            }
        }
        work
    }
}

fn enlist(list: &mut Vec<Var>, slots: &mut [u32], item: Var) {
    slots[item] = list.len() as u32;
    list.push(item);
}

/// Takes an item out of its list as `swap_remove` does, and returns where it was.
fn strike(list: &mut Vec<Var>, slots: &mut [u32], item: Var) -> usize {
    let slot = slots[item] as usize;
    slots[list[list.len() - 1]] = slot as u32;
    slots[item] = NOWHERE;
    list.swap_remove(slot);
    slot
}
