//! The prices that depend on the whole campus at once: the worst-off department, and times with no free room.

use serde::{Deserialize, Serialize};
use timeweave_model::{DepartmentId, IndexVec, MeetingId, Prices, Stock};

use crate::Choices;

/// What the search needs to price the worst-off department. Its numbers are costs, not prices.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fairness {
    /// The cost of a unit of the heaviest burden.
    pub weight: u32,
    /// What each department's burden is multiplied by.
    pub leverage: IndexVec<DepartmentId, u32>,
    /// What each meeting adds to a burden.
    pub stakes: IndexVec<MeetingId, Stake>,
}

/// What one meeting's choices add to its departments' burdens.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stake {
    /// Its departments.
    pub departments: Vec<DepartmentId>,
    /// For each of [`Choices::times`].
    pub times: Vec<u32>,
    /// For each of [`Choices::rooms`].
    pub rooms: Vec<u32>,
}

impl Fairness {
    pub(crate) fn new(prices: &Prices, meetings: &IndexVec<MeetingId, Choices>) -> Option<Self> {
        let term = prices.term;
        let stake = |(id, choices): (MeetingId, &Choices)| {
            let of_room = |room| if term.meetings[id].needs_room() { prices.room_burden(id, room) } else { 0 };
            Stake {
                departments: term.departments_of(id).collect(),
                times: choices.times.iter().map(|option| prices.time_burden(id, option.time)).collect(),
                rooms: choices.rooms.iter().map(|option| of_room(option.room)).collect(),
            }
        };
        term.is_fair().then(|| Self {
            weight: term.weights.fairness,
            leverage: prices.leverage().clone(),
            stakes: meetings.iter_enumerated().map(stake).collect(),
        })
    }
}

/// What the search needs to price the times with no free room.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Robustness {
    /// The cost of one half hour in which one pool is full.
    pub cost: u64,
    /// The pools.
    pub stock: Stock,
}

impl Robustness {
    pub(crate) fn new(prices: &Prices) -> Option<Self> {
        let term = prices.term;
        let cost = u64::from(term.weights.robustness) * u64::from(term.points.no_hole);
        term.prices_holes().then(|| Self { cost, stock: prices.stock().clone() })
    }
}
