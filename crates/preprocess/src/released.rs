//! The released call on a bare [`Term`], a thin wrapper over its successor.

use timeweave_conflicts::ConflictGraph;
use timeweave_model::Term;

use crate::prepare::{self, Options};
use crate::problem::Problem;

/// Lists, prices and prunes every meeting's choices.
///
/// What the present timetable already breaks stays a choice, at [`Problem::excuse`], so that dirty data unplaces
/// nothing. No other choice breaks a rule.
pub fn prepare(term: &Term, graph: &ConflictGraph, options: Options) -> Problem {
    prepare::prepare(&term.into(), graph, options).problem
}
