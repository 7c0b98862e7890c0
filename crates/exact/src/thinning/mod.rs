//! Fewer rooms for a timetable that is in use. Every student keeps their sections, and no rule is newly broken.
//!
//! Rooms are emptied one at a time, the cheapest first, so the way to the plan also shows what each room costs.

mod bound;
mod choices;
mod closing;
mod floor;
mod proof;
mod ties;

use timeweave_model::{IndexVec, Instance, Minutes, RoomId, Timetable};

use self::choices::Choices;
use self::floor::Floor;
use crate::Budget;
use crate::space::Placements;

/// How many classes may be pushed aside to find one a room, in each round.
const PATIENCE: [usize; 4] = [10, 100, 1000, 10_000];

/// What a plan may and may not do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Thrift {
    /// How many sections may get another time.
    pub most_retimed: u32,
    /// The span of the day that a new time must lie in.
    pub day: Option<(Minutes, Minutes)>,
    /// The minutes for which a room may be in use in any week.
    pub most_minutes: Option<u32>,
    /// How many rooms it is enough to save.
    pub enough: Option<u32>,
    /// Whether a class may take a room that another department owns and has not reserved.
    pub borrows: bool,
}

/// A timetable on the way to the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage {
    /// The rooms that it uses.
    pub rooms: usize,
    /// The sections that have another room or time.
    pub moved: u32,
    /// Those of them that have another time.
    pub retimed: u32,
}

/// The plan.
#[derive(Clone, Debug)]
pub struct Thinned {
    /// Where each meeting is.
    pub placements: Placements,
    /// No plan on the same terms uses fewer rooms.
    pub lower_bound: usize,
    /// The way to it. Each has fewer rooms and more moves than the one before, and the last is the plan.
    pub stages: Vec<Stage>,
}

/// Moves the classes of `start` into as few rooms as it can. Today's times get `work`, and new times half as much.
/// `buildings` has the same number for the rooms of one building.
pub fn thin(
    term: &Instance,
    start: &Timetable,
    (thrift, buildings): (Thrift, &IndexVec<RoomId, Option<usize>>),
    work: u64,
    budget: &Budget,
) -> Thinned {
    let choices = Choices::new(term, start, thrift, buildings);
    let mut floor = Floor::new(&choices, budget);
    let enough = thrift.enough.map_or(0, |saved| floor.used.saturating_sub(saved as usize));
    if let Some(minutes) = thrift.most_minutes {
        budget.within(work / 4, || floor.keep_within(minutes.into()));
    }
    floor.commit();

    let parts = choices.parts();
    let mut bounds: Vec<usize> = parts.iter().map(|part| floor.least_rooms(part, 0)).collect();
    budget.within(work, || {
        let goal = bounds.iter().sum::<usize>().max(enough);
        budget.within(work / 10 * 7, || floor.close_rooms(goal, 0));
        budget.within(work / 10, || {
            let mut order: Vec<usize> = (0..parts.len()).collect();
            order.sort_by_key(|&at| parts[at].len());
            order.into_iter().for_each(|at| bounds[at] = floor.try_all(&parts[at], bounds[at], enough, 0));
        });
        floor.exchange_rooms(bounds.iter().sum::<usize>().max(enough));
    });
    budget.within(work / 10, || floor.spare_moves());
    let mut lower_bound = bounds.iter().sum();
    if choices.times.iter().any(|times| !times.is_empty()) {
        lower_bound = floor.least_rooms(&choices.classes, thrift.most_retimed);
        budget.within(work / 2, || {
            budget.within(work / 10 * 4, || floor.close_rooms(lower_bound.max(enough), thrift.most_retimed));
            lower_bound = floor.try_all(&choices.classes, lower_bound, enough, thrift.most_retimed);
        });
        budget.within(work / 10, || floor.spare_moves());
    }
    Thinned { placements: floor.placements, lower_bound, stages: floor.stages }
}
