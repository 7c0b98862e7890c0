//! From a term and its conflict graph to the [`Problem`] that the search works on: each meeting's candidate times and
//! rooms with their prices, less those that cannot be part of a timetable.

mod campus;
mod enrolment;
mod links;
mod needs;
mod prepare;
mod prices;
mod problem;
mod prune;
mod released;
mod requests;
mod reserved;
mod rooms;
mod sets;
mod times;
mod waivers;

pub use campus::{Fairness, Robustness, Stake};
pub use enrolment::{Enrolment, Offering, Seeker};
pub use prepare::Options;
pub use problem::{Choices, GroupRule, Link, Price, Problem, RoomOption, Sites, TimeOption};
pub use released::prepare;

/// For the other crates of this workspace. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    pub use crate::needs::Needs;
    pub use crate::prepare::{Prepared, prepare};
    pub use crate::requests::{Alternative, PricedRequest};
    pub use crate::sets::{Chooser, PricedSet};
    pub use crate::waivers::{Matter, Waivers};
}
