//! The released calls on a bare [`Term`], each a thin wrapper over its successor.

use std::sync::Arc;

use timeweave_model::{Term, Timetable};

use crate::alternatives::Alternatives;
use crate::calls;
use crate::repairer::{Effort, Repair};

/// Repairs the present timetable of a term in which no meeting [waits](timeweave_model::Meeting::waits). If no student
/// is enrolled now, none is in the result.
pub fn repair(term: &Term, effort: Effort) -> Repair {
    calls::repair(&term.into(), effort)
}

/// Spares what changes it can of a timetable that a search has made. `None` if it cannot be brought within the budget.
pub fn refine(term: &Term, timetable: &Timetable, effort: Effort) -> Option<Timetable> {
    calls::refine(&term.into(), timetable, effort)
}

/// Sends students back to their present sections wherever that costs nothing.
pub fn keep_students(term: &Term, timetable: &Timetable) -> Timetable {
    calls::keep_students(&term.into(), timetable)
}

impl Alternatives {
    /// For a timetable that [belongs to](Timetable::belongs_to) the term. What the term fixes or holds never moves.
    pub fn new(term: Arc<Term>, timetable: &Timetable) -> Self {
        Self::of(Arc::new(Arc::unwrap_or_clone(term).into()), timetable)
    }
}
