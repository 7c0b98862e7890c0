//! What timeweave works on: a [`Term`], a [`Timetable`] for it, and [`check`], which defines cost and feasibility.
//!
//! Every input format becomes the same `Term`. The checker works straight from the definitions and keeps no running
//! totals, so it can judge what the search returns. The two share those definitions, and the [`Prices`].

mod access;
mod additions;
mod build;
mod buildings;
mod calendar;
mod care;
mod check;
mod choices;
mod course;
#[doc(hidden)]
pub mod criteria;
mod day;
mod demand;
mod diary;
mod fairness;
mod fallout;
mod grading;
mod halls;
mod humane;
mod ids;
mod instance;
mod meeting;
mod modes;
mod nameless;
mod omissions;
mod outcome;
mod people;
#[doc(hidden)]
pub mod periods;
mod premises;
mod prices;
#[cfg(feature = "random")]
pub mod random;
mod released;
mod requests;
mod reserved;
mod robustness;
mod room;
mod rule;
mod scope;
mod set_rule;
mod term;
mod time;
mod timetable;
mod upheaval;
mod week_start;
mod weights;
mod words;

#[doc(hidden)]
pub use access::{Access, Bar, Limit, Need};
#[doc(hidden)]
pub use additions::Additions;
#[doc(hidden)]
pub use buildings::Buildings;
pub use calendar::Calendar;
#[doc(hidden)]
pub use care::Care;
pub use check::{Breach, Verdict, Violation, pairs};
pub use choices::{RoomFault, TimeFault};
pub use course::{Component, Configuration, Course, Section};
#[doc(hidden)]
pub use day::DayShape;
pub use demand::{Demand, ExpectedPair};
#[doc(hidden)]
pub use diary::{
    Agenda, Booking, Dated, DayChange, Diary, Entry, Exception, Lapse, OneDayMove, Sitting, Spell, TermDay, Use,
};
pub use fairness::{Burdens, DepartmentOutcome, USUAL_LEVERAGE};
#[doc(hidden)]
pub use fallout::Fallout;
#[doc(hidden)]
pub use grading::{Cause, Finding, Grade, Grading, Mark, Marks, Opinion, Sign};
#[doc(hidden)]
pub use humane::Humane;
pub use ids::*;
pub use index_vec::{IndexVec, index_vec};
#[doc(hidden)]
pub use instance::Instance;
pub use meeting::{Meeting, RoomChoice, RoomNeed, RoomRequirements, TimeChoice};
#[doc(hidden)]
pub use nameless::CLASSES_OF;
#[doc(hidden)]
pub use omissions::{Aspect, Omissions};
pub use outcome::{Impossibility, Outcome, SearchRecord, TrajectoryPoint};
pub use people::{Group, Instructor, Student};
#[doc(hidden)]
pub use premises::Premises;
pub use prices::Prices;
pub use released::check;
#[doc(hidden)]
pub use requests::{Request, RequestTerms, Shortfall};
#[doc(hidden)]
pub use reserved::Reserved;
pub use robustness::{HalfHours, Holes, Stock};
pub use room::{Room, Travel};
pub use rule::{Rule, RuleKind, Strength};
pub use scope::Scope;
#[doc(hidden)]
pub use set_rule::{RuleRef, SetRule};
#[doc(hidden)]
pub use term::KEPT_PREFIX;
pub use term::{Format, Sectioning, Slot, Source, Term, Unavailable};
pub use time::{Clock, Days, Minutes, Time, Weeks};
pub use timetable::{Placement, Timetable};
pub use upheaval::{Home, Upheaval};
#[doc(hidden)]
pub use week_start::WeekStart;
pub use weights::{Cost, Costs, Points, Weights};
pub use words::{counted, looks_like_formula};
