//! The kinds of room assignment that Carter and Tovey (1992) show to be easy.

use std::fmt;

use rustc_hash::FxHashMap;
use timeweave_model::RoomId;

use super::graded::{Class, Graded};
use super::part::{Part, periods};
use super::{few_periods, intervals};
use crate::Budget;
use crate::space::{Space, distinct, room_rank};

const FEW_PERIODS: usize = 6;

/// The kind of one part of a rooms-only problem, which decides how it is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// All meet at one moment.
    OnePeriod,
    /// Each meets in one unbroken run of periods, and any room suits any of them.
    AnyRoom,
    /// Each meets in one run, the runs are nested or within three periods, and rooms differ by size alone.
    Nested,
    /// Each meets in one run, and rooms come in two sizes.
    TwoSizes,
    /// There are few periods, and rooms differ by size alone.
    FewPeriods,
    /// None of the above. This is NP-complete.
    General,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OnePeriod => "one period (an assignment problem)",
            Self::AnyRoom => "single meetings that any room suits (interval colouring)",
            Self::Nested => "nested or three-period meetings (greedy from the smallest room)",
            Self::TwoSizes => "single meetings in two sizes of room (matching)",
            Self::FewPeriods => "a few periods (a dynamic program)",
            Self::General => "no easy structure (search, then an integer program)",
        })
    }
}

/// A part's kind, and for the kinds that need it, its classes and rooms in order.
pub(super) fn recognise(space: &Space, part: &Part) -> (Kind, Option<Graded>) {
    let periods = periods(&part.meetings);
    if part.is_tied || part.meetings.iter().any(|(_, time)| !time.overlaps(*time)) {
        return (Kind::General, None);
    }
    if periods.len() == 1 {
        return (Kind::OnePeriod, None);
    }
    let Some(graded) = grade(space, part, &periods) else { return (Kind::General, None) };
    let unbroken = graded.classes.iter().all(|class| class.span().len() == class.periods.len());
    let kind = match distinct(graded.classes.iter().map(|class| class.smallest)).len() {
        1 if unbroken => Kind::AnyRoom,
        _ if unbroken && is_nested(&graded) => Kind::Nested,
        2 if unbroken => Kind::TwoSizes,
        _ if periods.len() <= FEW_PERIODS => Kind::FewPeriods,
        _ => return (Kind::General, None),
    };
    (kind, Some(graded))
}

/// Each class's position in `rooms`, or `Some(None)` if they cannot all have one, or `None` if the budget ended.
pub(super) fn solve(kind: Kind, graded: &Graded, budget: &Budget) -> Option<Option<Vec<usize>>> {
    if graded.loads.iter().any(|&load| load > graded.rooms.len()) {
        return Some(None);
    }
    match kind {
        Kind::AnyRoom | Kind::TwoSizes => Some(intervals::in_two_sizes(graded)),
        Kind::Nested => Some(intervals::from_the_smallest(graded)),
        _ => few_periods::solve(graded, budget),
    }
}

fn grade(space: &Space, part: &Part, periods: &[Vec<usize>]) -> Option<Graded> {
    let mut known = FxHashMap::default();
    let mut lists: Vec<Vec<RoomId>> = Vec::new();
    let list_of = part.meetings.iter().map(|&(meeting, time)| {
        *known.entry((space.rooms[meeting].as_ptr(), time)).or_insert_with(|| {
            lists.push(space.rooms_at(meeting, time).flatten().collect());
            lists.len() - 1
        })
    });
    let list_of: Vec<usize> = list_of.collect();
    let mut takers = vec![0; space.term.rooms.len()];
    lists.iter().flatten().for_each(|room| takers[room.index()] += 1);
    let mut rooms: Vec<RoomId> = space.term.rooms.indices().filter(|room| takers[room.index()] > 0).collect();
    rooms.sort_by_key(|&room| (takers[room.index()], room_rank(space.term, room)));
    let mut position = vec![0; takers.len()];
    rooms.iter().enumerate().for_each(|(at, room)| position[room.index()] = at);
    if !lists.iter().all(|list| list.iter().all(|room| position[room.index()] + list.len() >= rooms.len())) {
        return None;
    }
    let class = |&list: &usize| Class { periods: Vec::new(), smallest: rooms.len() - lists[list].len() };
    let mut classes: Vec<Class> = list_of.iter().map(class).collect();
    for (period, running) in periods.iter().enumerate() {
        running.iter().for_each(|&class| classes[class].periods.push(period));
    }
    Some(Graded { rooms, classes, loads: periods.iter().map(Vec::len).collect() })
}

/// Whether no two classes overlap in part, leaving aside those that miss at most one period.
fn is_nested(graded: &Graded) -> bool {
    let spans = graded.classes.iter().map(Class::span).filter(|span| span.len() + 2 <= graded.loads.len());
    let spans = distinct(spans.map(|span| (span.start, span.end)));
    spans.iter().all(|a| spans.iter().all(|b| !(a.0 < b.0 && b.0 < a.1 && a.1 < b.1)))
}
