//! The paper's blocks: classes that share no day share a span of the day in one room.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use timeweave_model::{Days, MeetingId, Minutes};

const HOUR: Minutes = 60;

/// Classes that fit together into one span of the day.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub length: Minutes,
    pub days: Days,
    /// Each class, with how long after the block it starts.
    pub classes: Vec<(MeetingId, Minutes)>,
}

impl Block {
    fn absorb(&mut self, other: Self) {
        self.days.0 |= other.days.0;
        self.classes.extend(other.classes);
    }
}

/// Joins blocks of one class each. Two one-hour classes on the same days first become a two-hour block.
pub(super) fn group_all(classes: Vec<Block>) -> Vec<Block> {
    let mut by_length: BTreeMap<Minutes, Vec<Block>> = BTreeMap::new();
    let mut unpaired: BTreeMap<Days, Block> = BTreeMap::new();
    let has_doubles = classes.iter().any(|class| class.length == 2 * HOUR);
    for mut block in classes {
        if block.length == HOUR && has_doubles {
            let Some(first) = unpaired.remove(&block.days) else {
                unpaired.insert(block.days, block);
                continue;
            };
            block.length = 2 * HOUR;
            block.classes.extend(first.classes.into_iter().map(|(class, _)| (class, HOUR)));
        }
        by_length.entry(block.length).or_default().push(block);
    }
    by_length.entry(HOUR).or_default().extend(unpaired.into_values());
    by_length.into_values().rev().flat_map(group).collect()
}

/// Joins blocks of one length into the fewest, on a week of five days: the fullest first, and the two-day ones by a
/// maximum matching.
fn group(blocks: Vec<Block>) -> Vec<Block> {
    let mut by_days: BTreeMap<Days, Vec<Block>> = BTreeMap::new();
    blocks.into_iter().for_each(|block| by_days.entry(block.days).or_default().push(block));
    let mut kinds: Vec<Days> = by_days.keys().copied().collect();
    kinds.sort_by_key(|days| Reverse(days.count()));
    let mut piles: Vec<Vec<Block>> = kinds.iter().filter_map(|days| by_days.remove(days)).collect();
    let mut done = Vec::new();
    let mut top_up = |mut block: Block, piles: &mut [Vec<Block>]| {
        for (&days, pile) in kinds.iter().zip(piles) {
            if let Some(other) = pile.pop_if(|_| !days.meets(block.days)) {
                block.absorb(other);
            }
        }
        done.push(block);
    };
    for kind in (0..kinds.len()).filter(|&kind| kinds[kind].count() > 2) {
        while let Some(block) = piles[kind].pop() {
            top_up(block, &mut piles);
        }
    }
    let twos =
        |kind: usize| if kinds[kind].count() == 2 && !kinds[kind].meets(Days::WEEKEND) { piles[kind].len() } else { 0 };
    for (a, b) in matching(&kinds, (0..kinds.len()).map(twos).collect()) {
        if let (Some(mut block), Some(other)) = (piles[a].pop(), piles[b].pop()) {
            block.absorb(other);
            top_up(block, &mut piles);
        }
    }
    for kind in 0..kinds.len() {
        while let Some(block) = piles[kind].pop() {
            top_up(block, &mut piles);
        }
    }
    done
}

/// The most pairs of blocks that share no day, given how many there are of each kind.
///
/// The graph is not bipartite, but it has only ten kinds of vertex, so augmenting walks can be tried one by one. A
/// shortest one leaves no kind twice by a new pair.
fn matching(kinds: &[Days], spare: Vec<usize>) -> Vec<(usize, usize)> {
    let present: Vec<usize> = (0..kinds.len()).filter(|&kind| spare[kind] > 0).collect();
    let mut walk = Walk { kinds, present: &present, spare, pairs: BTreeMap::new(), left: vec![false; kinds.len()] };
    for &kind in &present {
        while walk.spare[kind] > 0 {
            walk.spare[kind] -= 1;
            if !walk.extend(kind) {
                walk.spare[kind] += 1;
                break;
            }
        }
    }
    walk.pairs.into_iter().flat_map(|(pair, count)| std::iter::repeat_n(pair, count)).collect()
}

struct Walk<'a> {
    kinds: &'a [Days],
    present: &'a [usize],
    spare: Vec<usize>,
    pairs: BTreeMap<(usize, usize), usize>,
    left: Vec<bool>,
}

impl Walk<'_> {
    fn pair(&mut self, a: usize, b: usize) -> &mut usize {
        self.pairs.entry((a.min(b), a.max(b))).or_default()
    }

    /// Finds a partner for a block of this kind, parting other pairs if their halves can be paired anew.
    fn extend(&mut self, kind: usize) -> bool {
        let (kinds, present) = (self.kinds, self.present);
        let partners =
            move |kind: usize| present.iter().copied().filter(move |&other| !kinds[other].meets(kinds[kind]));
        if let Some(free) = partners(kind).find(|&other| self.spare[other] > 0) {
            self.spare[free] -= 1;
            *self.pair(kind, free) += 1;
            return true;
        }
        self.left[kind] = true;
        let mut steps = partners(kind).flat_map(|partner| partners(partner).map(move |parted| (partner, parted)));
        let found = steps.any(|(partner, parted)| {
            if self.left[parted] || *self.pair(partner, parted) == 0 {
                return false;
            }
            *self.pair(partner, parted) -= 1;
            let found = self.extend(parted);
            *self.pair(partner, if found { kind } else { parted }) += 1;
            found
        });
        self.left[kind] = false;
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fewest_by_brute_force(classes: &[Days], blocks: &mut Vec<u8>) -> usize {
        let Some((days, rest)) = classes.split_first() else { return blocks.len() };
        blocks.push(days.0);
        let mut fewest = fewest_by_brute_force(rest, blocks);
        blocks.pop();
        for at in 0..blocks.len() {
            if blocks[at] & days.0 == 0 {
                blocks[at] ^= days.0;
                fewest = fewest.min(fewest_by_brute_force(rest, blocks));
                blocks[at] ^= days.0;
            }
        }
        fewest
    }

    #[test]
    fn classes_of_one_length_make_the_fewest_blocks() {
        for seed in 0..400 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let any = std::iter::repeat_with(|| Days(rng.u8(1..32)));
            let days: Vec<Days> = any.filter(|days| seed % 2 == 0 || days.count() == 2).take(9).collect();
            let block = |(id, &days): (usize, &Days)| Block { length: HOUR, days, classes: vec![(id.into(), 0)] };
            let blocks = group_all(days.iter().enumerate().map(block).collect());
            assert_eq!(blocks.iter().map(|block| block.classes.len()).sum::<usize>(), 9);
            assert_eq!(blocks.len(), fewest_by_brute_force(&days, &mut Vec::new()), "seed {seed}");
        }
    }
}
