//! The dynamic program for a few periods. Rooms are filled from the smallest up. Classes with the same periods that
//! fit one room fit all later ones, so only how many of each pattern still wait matters.

use rustc_hash::FxHashSet;

use super::graded::Graded;
use crate::Budget;
use crate::space::distinct;

/// Keeps the recursion within a thread's stack.
const MOST_ROOMS: usize = 1500;

struct Filler<'a> {
    budget: &'a Budget<'a>,
    /// Each different set of periods, as bits.
    patterns: Vec<u32>,
    /// For each room, the patterns of the classes for which it is the smallest.
    arriving: Vec<Vec<usize>>,
    /// For each room so far, the patterns that it holds.
    held: Vec<Vec<usize>>,
    failed: FxHashSet<(usize, Vec<u32>)>,
}

/// Each class's room, or `Some(None)` if they cannot all have one, or `None` if the budget ended.
pub(super) fn solve(graded: &Graded, budget: &Budget) -> Option<Option<Vec<usize>>> {
    if graded.rooms.len() > MOST_ROOMS {
        return None;
    }
    let bits: Vec<u32> = graded.classes.iter().map(|class| class.periods.iter().map(|at| 1 << at).sum()).collect();
    let mut patterns = distinct(bits.iter().copied());
    patterns.sort_by_key(|pattern| std::cmp::Reverse(pattern.count_ones()));
    let mut arriving = vec![Vec::new(); graded.rooms.len()];
    let mut queues = vec![Vec::new(); patterns.len()];
    for (class, bits) in bits.iter().enumerate() {
        let pattern = patterns.iter().position(|pattern| pattern == bits)?;
        arriving[graded.classes[class].smallest].push(pattern);
        queues[pattern].push(class);
    }
    let mut filler = Filler { budget, patterns, arriving, held: Vec::new(), failed: FxHashSet::default() };
    if !filler.fill(vec![0; queues.len()], &graded.loads)? {
        return Some(None);
    }
    queues.iter_mut().for_each(|queue| queue.sort_by_key(|&class| std::cmp::Reverse(graded.classes[class].smallest)));
    let mut answer = vec![0; bits.len()];
    for (room, patterns) in filler.held.iter().enumerate() {
        patterns.iter().filter_map(|&pattern| queues[pattern].pop()).for_each(|class| answer[class] = room);
    }
    Some(Some(answer))
}

impl Filler<'_> {
    /// Whether the rooms that are left can hold the classes that wait and those still to come.
    fn fill(&mut self, mut waiting: Vec<u32>, loads: &[usize]) -> Option<bool> {
        let room = self.held.len();
        if loads.iter().any(|&load| load > self.arriving.len() - room) {
            return Some(false);
        }
        let Some(arriving) = self.arriving.get(room) else { return Some(true) };
        arriving.iter().for_each(|&pattern| waiting[pattern] += 1);
        if self.failed.contains(&(room, waiting.clone())) {
            return Some(false);
        }
        let mut fillings = Vec::new();
        self.list_fillings(&waiting, 0, &mut Vec::new(), &mut fillings);
        for filling in fillings {
            self.budget.spend(500);
            if self.budget.is_spent() {
                return None;
            }
            let (mut waiting, mut loads) = (waiting.clone(), loads.to_vec());
            for &pattern in &filling {
                waiting[pattern] -= 1;
                loads
                    .iter_mut()
                    .enumerate()
                    .for_each(|(at, load)| *load -= (self.patterns[pattern] >> at & 1) as usize);
            }
            self.held.push(filling);
            if self.fill(waiting, &loads)? {
                return Some(true);
            }
            self.held.pop();
        }
        self.failed.insert((room, waiting));
        Some(false)
    }

    /// Lists the sets of waiting patterns that share no period, and to which none can be added.
    fn list_fillings(&self, waiting: &[u32], from: usize, chosen: &mut Vec<usize>, fillings: &mut Vec<Vec<usize>>) {
        self.budget.spend(50 + 4 * waiting.len());
        let taken = chosen.iter().fold(0, |taken, &pattern| taken | self.patterns[pattern]);
        let fits = |&pattern: &usize| waiting[pattern] > 0 && self.patterns[pattern] & taken == 0;
        if !(0..waiting.len()).any(|pattern| fits(&pattern)) {
            fillings.push(chosen.clone());
        }
        for pattern in (from..waiting.len()).filter(fits) {
            chosen.push(pattern);
            self.list_fillings(waiting, pattern + 1, chosen, fillings);
            chosen.pop();
        }
    }
}
