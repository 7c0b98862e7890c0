//! Small changes to a timetable that is in use.
//!
//! - [`repair`] mends the present timetable with the fewest changes, or improves it within its budget of changes.
//! - [`refine`] takes what a search has made of that, and spares every change that it can.
//! - [`Alternatives`] says where else one meeting could go, and makes the move.
//!
//! All three use one search for short chains of moves, which works on the whole term and prices as the checker does.

mod alternatives;
mod budget;
mod calls;
mod chain;
mod mend;
mod released;
mod repairer;
mod sketch;
mod students;
mod ties;

pub use alternatives::{Alternatives, Clash, Move, Offer, Place, Preview, Refused, State};
pub use released::{keep_students, refine, repair};
pub use repairer::{Effort, Repair};

/// For the other crates of this workspace. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    pub use crate::calls::{keep_students, refine, repair};
}
