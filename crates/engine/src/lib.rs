//! The stages from a term to its timetable, joined up.
//!
//! [`solve`] runs them all in this process. A farm runs the same steps as services: [`shape`], the conflict graph,
//! [`plan`], any number of [`search`]es, [`Candidate::settle`] on what each returns, and [`conclude`].
//!
//! ```
//! use timeweave_engine::{Control, Request, solve};
//! use timeweave_model::{Days, Term};
//!
//! let mut term = Term::new("Autumn", 14);
//! let times = [540, 600].map(|start| term.weekly(Days(0b10101), start, start + 50));
//! term.add_room("Hall", 80);
//! term.add_lecture("Algebra", 60, &times);
//! term.add_lecture("Botany", 40, &times);
//!
//! let request = Request { iterations: Some(10_000), ..Request::default() };
//! let (_, outcome) = solve(term, &request, &Control::new(), &|_| {})?;
//! assert!(outcome.verdict.is_feasible());
//! # Ok::<(), timeweave_engine::Rejected>(())
//! ```

mod change_limit;
mod closing;
mod conclude;
mod coping;
mod exact;
mod impatient;
mod local;
mod minimax;
mod plan;
mod relaxed;
mod released;
mod repair;
mod request;
mod rooms;
mod searching;
mod seating;
mod table;
mod until;

pub use conclude::Searched;
pub use exact::Attempt;
pub use plan::Plan;
pub use released::{conclude, plan, rooms, search, search_with_own_team, seat_students, shape, solve};
pub use request::{Control, Request};
pub use searching::Turn;
pub use timeweave_assign::{Candidate, Rank, Rejected};
pub use timeweave_exact::{RoomPlan, RoomsQuestion, RoomsReport};
pub use timeweave_search::{Claim, Found, Observer, Progress, Snapshot, Strategy, Team};

/// For the other crates of this workspace. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    pub use timeweave_exact::internal::Thrift;

    pub use crate::conclude::conclude;
    pub use crate::coping::cope;
    pub use crate::local::solve;
    pub use crate::plan::{FullPlan, plan, shape};
    pub use crate::rooms::{Saving, pack, save_rooms};
    pub use crate::searching::{Work, search, search_with_own_team};
    pub use crate::seating::seat_students;
}
