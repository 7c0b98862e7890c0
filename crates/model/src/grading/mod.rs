//! Which broken rules may be no fault: the doubts that a file gives reason for, and the verdicts of people.

mod doubts;
mod findings;
mod marks;

pub use doubts::{Cause, Grading, Sign};
pub use findings::{Finding, Grade};
pub use marks::{Mark, Marks, Opinion};
