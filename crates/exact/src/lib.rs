//! What can be proven about a term: bounds, optima, why sections cannot be placed, and how few rooms would do.
//!
//! - [`survey`] is cheap enough to run before every search. It gives a lower bound and finds most impossible sets.
//! - [`prove`] improves a timetable until no better one exists, or the [`Budget`] ends.
//! - [`explain`] says why a timetable leaves sections unplaced.
//! - [`assign_rooms`] solves a term whose times are all fixed.
//! - [`fewest_rooms`] packs a term into as few rooms as it can.
//!
//! Everything works on the whole term, never on a pared list of choices, so what it proves is true of the term.

mod assignment;
mod board;
mod bound;
mod budget;
mod fewest;
mod formulation;
mod ladder;
mod moments;
mod program;
mod proof;
mod reasons;
mod released;
mod repair;
mod rooms_only;
mod seating;
mod space;
mod survey;
mod thinning;
mod wording;

pub use budget::{Budget, MILLISECOND};
pub use fewest::{RoomPlan, RoomsQuestion, RoomsReport, SizeNeed};
pub use proof::{Proof, Settle};
pub use reasons::{Core, Explanation};
pub use released::{assign_rooms, explain, fewest_rooms, floor, prove, survey};
pub use rooms_only::{Kind, RoomAssignment};
pub use space::Placements;
pub use survey::Survey;

/// For the other crates of this workspace. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    pub use crate::fewest::fewest_rooms;
    pub use crate::proof::prove;
    pub use crate::reasons::explain;
    pub use crate::survey::{lower_bound, survey};
    pub use crate::thinning::{Stage, Thinned, Thrift, thin};
}
