//! The last word on what the searches return: each timetable is checked afresh, and the best one wins.

mod added;
mod candidate;
mod comfort;
mod held;
mod released;
mod seats;

pub use candidate::{Candidate, Rank, Rejected, best};
pub use released::give_up_what_cannot_be;

/// For the other crates of this workspace. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    pub use crate::comfort::{better_weeks, unseated_requests};
    pub use crate::seats::{courses_lost_to_rules, give_up_what_cannot_be};
}
