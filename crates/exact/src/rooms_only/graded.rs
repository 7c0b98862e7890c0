//! What the methods for the easy kinds work on.

use timeweave_model::RoomId;

/// A part whose rooms can be put in an order such that a class that takes one takes all after it.
#[derive(Debug)]
pub(super) struct Graded {
    pub rooms: Vec<RoomId>,
    pub classes: Vec<Class>,
    /// How many classes run in each period.
    pub loads: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Class {
    /// In order, and never empty.
    pub periods: Vec<usize>,
    /// The position of the first room that it takes.
    pub smallest: usize,
}

impl Class {
    pub fn span(&self) -> std::ops::Range<usize> {
        self.periods[0]..self.periods[self.periods.len() - 1] + 1
    }
}
