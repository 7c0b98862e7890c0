//! The parts of a timetable's cost, and the settings that scale them.

use std::ops::{Add, AddAssign};

use serde::{Deserialize, Serialize};

use crate::Minutes;

/// A weighted penalty. Lower is better, and arithmetic on it saturates.
pub type Cost = i64;

/// What one point of each part costs. 0 turns a part off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Weights {
    /// An unmet request, or one student's clash.
    pub students: u32,
    /// Time penalties and instructors' preferred times.
    pub time: u32,
    /// Room penalties and room fit.
    pub room: u32,
    /// Priced rules.
    pub rules: u32,
    /// Moves away from the present timetable.
    pub changes: u32,
    /// The department that fares worst. Any weight but 0 also normalises preferences.
    pub fairness: u32,
    /// Rooms with few spare seats, and times with no free room.
    pub robustness: u32,
}

impl Default for Weights {
    fn default() -> Self {
        Self { students: 1000, time: 10, room: 1, rules: 10, changes: 1, fairness: 0, robustness: 0 }
    }
}

/// How things that the user gives no penalty for become points. The shares are those of CHRONOS.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Points {
    /// For a time wholly outside an instructor's preferred days and hours.
    pub preferred_time: u32,
    /// The share of that which goes by days. The rest goes by hours.
    pub days_share: f64,
    /// Each time a meeting reaches this much further outside the preferred hours, their worth halves.
    pub halving_minutes: Minutes,
    /// For an empty room as far as can be from the instructor's building.
    pub room_fit: u32,
    /// The share of that which goes by empty seats. The rest goes by distance.
    pub seats_share: f64,
    /// For a meeting that leaves its present time.
    pub time_change: u32,
    /// For a meeting that leaves its present room.
    pub room_change: u32,
    /// A priced `max day load` is paid once for each this many minutes too many.
    pub day_load_minutes: Minutes,
    /// For each two of an instructor's meetings that miss a rule of one of their wants.
    pub wants: u32,
    /// With fairness on, for the room that a meeting wants least.
    pub preferred_room: u32,
    /// With robustness on, the share by which a class should be able to grow in its room.
    pub growth: f64,
    /// For a room that would seat none of that growth.
    pub no_spare_seat: u32,
    /// For each half hour of the week in which no room is free to stand in for some kind of room.
    pub no_hole: u32,
}

impl Default for Points {
    fn default() -> Self {
        Self {
            preferred_time: 9,
            days_share: 1.0 / 3.0,
            halving_minutes: 60,
            room_fit: 10,
            seats_share: 0.8,
            time_change: 50,
            room_change: 3,
            day_load_minutes: 30,
            wants: 3,
            preferred_room: 10,
            growth: 0.25,
            no_spare_seat: 30,
            no_hole: 20,
        }
    }
}

/// A cost split by kind. Each part is already weighted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Costs {
    /// Unmet requests and priced clashes.
    pub students: Cost,
    /// Time penalties and instructors' preferred times.
    pub time: Cost,
    /// Room penalties and room fit.
    pub room: Cost,
    /// Priced rules.
    pub rules: Cost,
    /// Moves away from the present timetable.
    pub changes: Cost,
    /// The department that fares worst.
    pub fairness: Cost,
    /// Rooms with few spare seats, and times with no free room.
    pub robustness: Cost,
}

impl Costs {
    /// Each part with its name.
    pub fn parts(self) -> [(&'static str, Cost); 7] {
        let Self { students, time, room, rules, changes, fairness, robustness } = self;
        [
            ("students", students),
            ("time", time),
            ("room", room),
            ("rules", rules),
            ("changes", changes),
            ("fairness", fairness),
            ("robustness", robustness),
        ]
    }

    /// The sum of the parts.
    pub fn total(self) -> Cost {
        self.parts().into_iter().fold(0, |total, (_, part)| total.saturating_add(part))
    }
}

impl Add for Costs {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            students: self.students.saturating_add(other.students),
            time: self.time.saturating_add(other.time),
            room: self.room.saturating_add(other.room),
            rules: self.rules.saturating_add(other.rules),
            changes: self.changes.saturating_add(other.changes),
            fairness: self.fairness.saturating_add(other.fairness),
            robustness: self.robustness.saturating_add(other.robustness),
        }
    }
}

impl AddAssign for Costs {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

pub(crate) fn weigh(weight: u32, points: u64) -> Cost {
    Cost::try_from(points.saturating_mul(weight.into())).unwrap_or(Cost::MAX)
}

/// The cost of a share of some points. It is rounded last, so that fine differences count.
pub(crate) fn share_of(weight: u32, points: u32, share: f64) -> Cost {
    (f64::from(weight) * f64::from(points) * share).round() as Cost
}
