//! The methods for classes that each meet in one unbroken run of periods.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Range;

use super::graded::Graded;

/// Interval colouring: in order of start, each class takes the first free room. That fails only if some period has
/// more classes than rooms.
fn colour(graded: &Graded, mut classes: Vec<usize>, rooms: Range<usize>, answer: &mut [usize]) -> Option<()> {
    classes.sort_by_key(|&class| graded.classes[class].span().start);
    let mut free_from = vec![0; graded.rooms.len()];
    for class in classes {
        let span = graded.classes[class].span();
        let room = rooms.clone().find(|&room| free_from[room] <= span.start)?;
        (answer[class], free_from[room]) = (room, span.end);
    }
    Some(())
}

/// Chooses the small classes that go into large rooms, then colours each size on its own.
///
/// With every idle room held by a dummy class, the large rooms that the large classes leave must be filled exactly.
/// That is a flow along the periods, in which each small class can carry one room from its start to its end.
pub(super) fn in_two_sizes(graded: &Graded) -> Option<Vec<usize>> {
    let (periods, rooms) = (graded.loads.len(), graded.rooms.len());
    let first_large = graded.classes.iter().map(|class| class.smallest).max()?;
    let (mut large, small): (Vec<usize>, Vec<usize>) =
        (0..graded.classes.len()).partition(|&class| graded.classes[class].smallest == first_large);
    let mut answer = vec![0; graded.classes.len()];
    if !small.is_empty() {
        let mut supply = vec![0i64; periods + 1];
        (supply[0], supply[periods]) = ((rooms - first_large) as i64, -((rooms - first_large) as i64));
        for span in large.iter().map(|&class| graded.classes[class].span()) {
            supply[span.start] -= 1;
            supply[span.end] += 1;
        }
        let classes = small.iter().map(|&class| (graded.classes[class].span(), 1));
        let dummies = graded.loads.iter().enumerate().map(|(period, load)| (period..period + 1, rooms - load));
        let carried = flow(&classes.chain(dummies).collect::<Vec<_>>(), supply)?;
        let with =
            |amount: usize| small.iter().zip(&carried).filter(move |(_, c)| **c == amount).map(|(&class, _)| class);
        large.extend(with(1));
        colour(graded, with(0).collect(), 0..first_large, &mut answer)?;
    }
    colour(graded, large, first_large..rooms, &mut answer)?;
    Some(answer)
}

/// What each arc carries so that every node sends its supply, if that can be done.
fn flow(arcs: &[(Range<usize>, usize)], mut supply: Vec<i64>) -> Option<Vec<usize>> {
    let mut touching = vec![Vec::new(); supply.len()];
    for (arc, (span, _)) in arcs.iter().enumerate() {
        touching[span.start].push((arc, span.end));
        touching[span.end].push((arc, span.start));
    }
    let mut carried = vec![0; arcs.len()];
    while let Some(source) = supply.iter().position(|&left| left > 0) {
        let mut came_by = vec![None; supply.len()];
        let mut queue = VecDeque::from([source]);
        let mut node = loop {
            let node = queue.pop_front()?;
            if supply[node] < 0 {
                break node;
            }
            for &(arc, next) in &touching[node] {
                let has_room = if next > node { carried[arc] < arcs[arc].1 } else { carried[arc] > 0 };
                if has_room && next != source && came_by[next].is_none() {
                    came_by[next] = Some((arc, node));
                    queue.push_back(next);
                }
            }
        };
        supply[source] -= 1;
        supply[node] += 1;
        while let Some((arc, previous)) = came_by[node] {
            carried[arc] = if node > previous { carried[arc] + 1 } else { carried[arc] - 1 };
            node = previous;
        }
    }
    Some(carried)
}

/// Fills the rooms from the smallest up, each with the longest classes that fit. A room may stand idle in a period
/// only while that period has rooms to spare.
pub(super) fn from_the_smallest(graded: &Graded) -> Option<Vec<usize>> {
    let periods = graded.loads.len();
    let mut spare: Vec<usize> = graded.loads.iter().map(|load| graded.rooms.len() - load).collect();
    let mut waiting: Vec<usize> = (0..graded.classes.len()).collect();
    waiting.sort_by_key(|&class| Reverse(graded.classes[class].periods.len()));
    let mut answer = vec![usize::MAX; waiting.len()];
    for room in 0..graded.rooms.len() {
        let fitting = || waiting.iter().copied().filter(|&class| graded.classes[class].smallest <= room);
        let can_fill = |period: usize| spare[period] > 0 || fitting().any(|c| graded.classes[c].periods == [period]);
        let (can_fill_first, can_fill_last) = (can_fill(0), can_fill(periods - 1));
        let mut taken = vec![false; periods];
        for class in fitting() {
            let span = graded.classes[class].span();
            let leaves_a_hole =
                span.len() + 1 == periods && !if span.start == 0 { can_fill_last } else { can_fill_first };
            if !leaves_a_hole && !taken[span.clone()].contains(&true) {
                taken[span].fill(true);
                answer[class] = room;
            }
        }
        for period in (0..periods).filter(|&period| !taken[period]) {
            spare[period] = spare[period].checked_sub(1)?;
        }
        waiting.retain(|&class| answer[class] != room);
    }
    Some(answer)
}
