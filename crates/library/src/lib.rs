//! timeweave as a library: read a term, solve it, and write the result.
//!
//! ```
//! use timeweave_library::{Input, Options};
//!
//! let input = Input::from_files([
//!     ("sections.csv", "section,instructor,size,meetings,minutes\nAlgebra,Lee,60,1,50\nBotany,Lee,40,1,50\n"),
//!     ("rooms.csv", "room,capacity\nHall,80\n"),
//!     ("patterns.csv", "days,start,end\nM,09:00,09:50\nM,10:00,10:50\n"),
//! ])?;
//! let solution = input.solve(&Options::new().iterations(10_000))?;
//! assert!(solution.is_feasible());
//! assert!(solution.meetings().all(|meeting| meeting.room() == Some("Hall")));
//! # Ok::<(), timeweave_library::Error>(())
//! ```
//!
//! [`Input::read`] takes the paths that `timeweave solve` does, and [`Solution::write`] writes the same files. A term
//! that is put together in code goes through [`Input::from_term`], which checks that it is sound.
//!
//! The types here are opaque, so that they can learn new rules and results without breaking a program.

mod disk;
mod error;
mod input;
mod options;
mod rooms;
mod runs;
mod solution;
mod soundness;

pub use error::Error;
pub use input::Input;
pub use options::Options;
pub use solution::{ScheduledMeeting, Solution};
/// The types of a term that is put together in code.
pub use timeweave_model as model;

/// For the command, which does the same with more choices. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    pub use crate::disk::input::{files_at, load, timetable_files};
    pub use crate::disk::output::{OutputFolder, SUMMARY};
    pub use crate::disk::staging;
    pub use crate::rooms::{PlanQuestion, RoomsPlanned, plan_rooms, read_for_plan};
    pub use crate::runs::{check, edited_files, own_files, run_files, seat_students};
}
