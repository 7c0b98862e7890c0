//! OneRoster and Canvas enrolment files, as the events that they stand for.
//!
//! An export's rows are records, which are remembered from one export to the next. A student is in a section while any
//! record says so, and an export stands for the events that make the term agree.

mod archive;
mod canvas;
mod catalog;
mod export;
mod holdings;
mod load;
mod memory;
mod one_roster;
mod record;
mod standing;
mod table;

pub use export::{Roster, RosterKind};
pub use holdings::Holdings;
pub use load::{Loaded, RosterEvents};
pub use memory::Memory;
