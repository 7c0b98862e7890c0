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
mod repair;
mod rooms_only;
mod seating;
mod space;
mod survey;
mod wording;

pub use budget::{Budget, MILLISECOND};
pub use fewest::{RoomPlan, RoomsQuestion, RoomsReport, SizeNeed, fewest_rooms};
pub use proof::{Proof, Settle, prove};
pub use reasons::{Core, Explanation, explain};
pub use rooms_only::{Kind, RoomAssignment, assign_rooms};
pub use space::Placements;
pub use survey::{Survey, floor, survey};
