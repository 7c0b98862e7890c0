//! A move as a chain of repairs: a meeting takes a place, those in its way take others, and so on. The whole chain
//! is then kept or undone.
//!
//! Each step must keep the chain within its acceptance threshold, counting those still waiting at what they cost
//! before. As in Lin and Kernighan's rule, little is lost by that: a chain that pays can be started where it gains.
//!
//! A chain starts from a timetable with no hard conflict and keeps it so. It moves no meeting twice, which is why it
//! ends.

mod places;
mod steps;

use timeweave_model::MeetingId;
use timeweave_preprocess::Problem;

use crate::lanes::LANES;
use crate::state::{Choice, Row};

/// No chain moves more meetings than this, however many are bound together.
const LONGEST: usize = 64;

/// What a chain may do.
#[derive(Clone, Copy, Default)]
pub struct MoveLimits {
    /// The acceptance threshold: how much costlier it may make the timetable.
    pub threshold: i64,
    /// How many meetings it may evict, besides those that are bound to follow.
    pub evictions: i32,
    /// Whether it may evict a meeting for being costly to overlap.
    pub evicts_costly: bool,
    /// Whether meetings that a priced rule ties to one that moves go with it, as those with a required tie must.
    pub drags: bool,
    /// The share of new student clashes, in sixteenths, that it expects to mend by moving the students.
    pub optimism: i64,
    /// How much prices are blurred when a time is picked.
    pub blur: usize,
    /// How many times a waiting meeting tries for a free room.
    pub tries: usize,
}

impl MoveLimits {
    /// The saving expected on student clashes of this price.
    #[inline]
    pub fn hope(&self, movable: i32) -> i64 {
        (i64::from(movable) * self.optimism) >> 4
    }
}

pub struct Chain {
    limits: MoveLimits,
    /// The change in the timetable's price so far.
    delta: i64,
    /// What the chain may still spend.
    slack: i64,
    /// The change in what unplaced meetings are charged.
    charges: i64,
    /// The saving expected from moving students.
    hope: i64,
    /// The meetings that have been unassigned, with what they cost.
    waiting: Vec<(MeetingId, i64)>,
    dropped: Vec<(MeetingId, i64)>,
    blockers: Vec<(MeetingId, bool)>,
    rows: Vec<Row>,
    times: Vec<i64>,
    /// Whether rooms outside the load-balancing cut are in use.
    pub wide: bool,
}

impl Chain {
    pub fn new(problem: &Problem) -> Self {
        let most_times = problem.meetings.iter().map(|choices| choices.times.len()).max().unwrap_or(0);
        Self {
            limits: MoveLimits::default(),
            delta: 0,
            slack: 0,
            charges: 0,
            hope: 0,
            waiting: Vec::with_capacity(2 * LONGEST),
            dropped: Vec::with_capacity(2 * LONGEST),
            blockers: Vec::with_capacity(2 * LONGEST),
            rows: Vec::with_capacity(most_times.div_ceil(LANES)),
            times: Vec::with_capacity(most_times),
            wide: false,
        }
    }
}

/// Where the first meeting of a chain goes.
#[derive(Clone, Copy)]
pub enum Aim {
    Anywhere,
    Time(u16),
    Exactly(Choice),
}
