//! The sets of meetings that must all be kept apart.

use rustc_hash::FxHashMap;
use timeweave_model::MeetingId;

use crate::space::distinct;

/// Sets are merged only among this many meetings, and only while that takes few steps for each.
const MOST_MEETINGS: usize = 600;
const STEPS_PER_MEETING: usize = 20;

/// Fewer and larger sets that say all that these sorted ones do. Three meetings that are kept apart by three
/// different rules make one set, whose row is tighter than the three.
pub(super) fn cliques(sets: Vec<Vec<MeetingId>>) -> Vec<Vec<MeetingId>> {
    let sets = undominated(sets);
    let all = distinct(sets.iter().flatten().copied());
    if sets.len() < 3 || all.len() > MOST_MEETINGS {
        return sets;
    }
    let mut apart = vec![vec![false; all.len()]; all.len()];
    for set in &sets {
        let positions: Vec<usize> = set.iter().map(|id| all.partition_point(|other| other < id)).collect();
        positions.iter().for_each(|&a| positions.iter().for_each(|&b| apart[a][b] = a != b));
    }
    let mut finder = Finder { apart, found: Vec::new(), steps: STEPS_PER_MEETING * all.len() };
    if finder.extend(&[], (0..all.len()).collect(), Vec::new()).is_none() || finder.found.len() > 3 * sets.len() {
        return sets;
    }
    finder.found.iter().map(|clique| distinct(clique.iter().map(|&position| all[position]))).collect()
}

/// Bron and Kerbosch's listing of the maximal cliques.
struct Finder {
    apart: Vec<Vec<bool>>,
    found: Vec<Vec<usize>>,
    steps: usize,
}

impl Finder {
    fn extend(&mut self, clique: &[usize], mut open: Vec<usize>, mut tried: Vec<usize>) -> Option<()> {
        self.steps = self.steps.checked_sub(1)?;
        let Some(&pivot) = open.first().or(tried.first()) else {
            self.found.push(clique.to_vec());
            return Some(());
        };
        while let Some(position) = open.iter().position(|&next| !self.apart[pivot][next]) {
            let next = open.swap_remove(position);
            let [joining, barred] =
                [&open, &tried].map(|list| list.iter().copied().filter(|&m| self.apart[next][m]).collect());
            self.extend(&[clique, &[next]].concat(), joining, barred)?;
            tried.push(next);
        }
        Some(())
    }
}

/// Drops each set that lies within another, whose rows say all that its own would.
fn undominated(mut sets: Vec<Vec<MeetingId>>) -> Vec<Vec<MeetingId>> {
    sets.sort_by_key(|set| std::cmp::Reverse(set.len()));
    let mut kept: Vec<Vec<MeetingId>> = Vec::new();
    let mut holding: FxHashMap<MeetingId, Vec<usize>> = FxHashMap::default();
    for set in sets {
        let covers = |&larger: &usize| set.iter().all(|meeting| kept[larger].binary_search(meeting).is_ok());
        if !holding.get(&set[0]).is_some_and(|larger| larger.iter().any(covers)) {
            set.iter().for_each(|&meeting| holding.entry(meeting).or_default().push(kept.len()));
            kept.push(set);
        }
    }
    kept
}
