//! The assignment problem, by shortest augmenting paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use timeweave_model::Cost;

use crate::Budget;

/// Gives as many takers as possible a place of their own, and among such answers finds the cheapest.
///
/// `choices` lists for each taker the places, below `places`, with what each costs. Returns `None` if the budget ends.
pub(crate) fn assign(choices: &[Vec<(usize, Cost)>], places: usize, budget: &Budget) -> Option<Vec<Option<usize>>> {
    // Each taker has one more place, `places + taker`, which stands for none and outweighs all real costs together.
    let costliest = |list: &Vec<(usize, Cost)>| list.iter().map(|&(_, cost)| i128::from(cost)).max().unwrap_or(0);
    let left_out = 1 + choices.iter().map(costliest).sum::<i128>();
    let all = places + choices.len();
    let (mut holder, mut price) = (vec![None::<usize>; all], vec![0i128; all]);
    let mut held = vec![(0, 0i128); choices.len()];
    let (mut distance, mut reached_by) = (vec![i128::MAX; all], vec![(0, 0i128); all]);
    for newcomer in 0..choices.len() {
        if budget.is_spent() {
            return None;
        }
        let (mut queue, mut settled) = (BinaryHeap::new(), Vec::new());
        let (mut taker, mut base, mut nearest_free) = (newcomer, 0, i128::MAX);
        budget.spend(all);
        distance.fill(i128::MAX);
        let (mut place, length) = loop {
            budget.spend(40 + 5 * choices[taker].len());
            let real = choices[taker].iter().map(|&(place, cost)| (place, i128::from(cost)));
            for (place, cost) in real.chain([(places + taker, left_out)]) {
                let through = base + cost + price[place];
                if through < distance[place].min(nearest_free) {
                    (distance[place], reached_by[place]) = (through, (taker, cost));
                    if holder[place].is_none() {
                        nearest_free = through;
                    }
                    budget.spend(20);
                    queue.push(Reverse((through, holder[place].is_some(), place)));
                }
            }
            let mut nearest = std::iter::from_fn(|| queue.pop());
            let Reverse((length, _, place)) =
                nearest.find(|Reverse((length, _, place))| distance[*place] == *length)?;
            let Some(next) = holder[place] else { break (place, length) };
            settled.push(place);
            (taker, base) = (next, length - held[next].1 - price[place]);
        };
        settled.into_iter().for_each(|place| price[place] += length - distance[place]);
        loop {
            let (taker, cost) = reached_by[place];
            holder[place] = Some(taker);
            place = std::mem::replace(&mut held[taker], (place, cost)).0;
            if taker == newcomer {
                break;
            }
        }
    }
    Some(held.into_iter().map(|(place, _)| (place < places).then_some(place)).collect())
}
