//! Which readers and defaults a term is read with.

use serde::{Deserialize, Serialize};

/// The readers and defaults of one release. A stored version keeps the generation that it was first read as, so that a
/// better reader changes nobody's published timetable unasked.
///
/// Once a generation is released, what it makes of any file is frozen: a change applies from the next one on.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Generation {
    /// That of the first release.
    First = 1,
    /// It refuses what it does not understand, tells doubts from faults, and knows rules about a person.
    #[default]
    Second = 2,
}

impl Generation {
    /// What new files are read as.
    pub const LATEST: Self = Self::Second;

    /// The number under which it is stored.
    pub fn number(self) -> u32 {
        self as u32
    }

    /// The generation with that number, unless it is of a later release.
    pub fn from_number(number: u32) -> Option<Self> {
        [Self::First, Self::Second].into_iter().find(|generation| generation.number() == number)
    }
}
