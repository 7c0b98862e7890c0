//! What timeweave works on: a [`Term`], a [`Timetable`] for it, and [`check`], which defines cost and feasibility.
//!
//! Every input format becomes the same `Term`. The checker works straight from the definitions and keeps no running
//! totals, so it can judge what the search returns. The two share those definitions, and the [`Prices`].

mod build;
mod calendar;
mod check;
mod choices;
mod course;
mod demand;
mod fairness;
mod ids;
mod meeting;
mod modes;
mod outcome;
mod people;
mod prices;
#[cfg(feature = "random")]
pub mod random;
mod robustness;
mod room;
mod rule;
mod scope;
mod term;
mod time;
mod timetable;
mod upheaval;
mod weights;
mod words;

pub use calendar::Calendar;
pub use check::{Breach, Verdict, Violation, check, pairs};
pub use choices::{RoomFault, TimeFault};
pub use course::{Component, Configuration, Course, Section};
pub use demand::{Demand, ExpectedPair};
pub use fairness::{Burdens, DepartmentOutcome, USUAL_LEVERAGE};
pub use ids::*;
pub use index_vec::{IndexVec, index_vec};
pub use meeting::{Meeting, RoomChoice, RoomNeed, RoomRequirements, TimeChoice};
pub use outcome::{Impossibility, Outcome, SearchRecord, TrajectoryPoint};
pub use people::{Group, Instructor, Student};
pub use prices::Prices;
pub use robustness::{HalfHours, Holes, Stock};
pub use room::{Room, Travel};
pub use rule::{Rule, RuleKind, Strength};
pub use scope::Scope;
pub use term::{Format, Sectioning, Slot, Source, Term, Unavailable};
pub use time::{Clock, Days, Minutes, Time, Weeks};
pub use timetable::{Placement, Timetable};
pub use upheaval::{Home, Upheaval};
pub use weights::{Cost, Costs, Points, Weights};
pub use words::{counted, looks_like_formula};
