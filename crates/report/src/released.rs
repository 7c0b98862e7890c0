//! The released calls on a bare [`Term`], each a thin wrapper over its successor.

use timeweave_model::{Outcome, Term, Timetable};

use crate::calendar::Feed;
use crate::changes::Change;
use crate::summary::Summary;
use crate::unmet::UnmetRequest;
use crate::{Options, OutputFile, ReportError, internal};

/// Every output file but the summary, which is made last so that its `seconds` includes the others.
pub fn files(term: &Term, outcome: &Outcome) -> Result<Vec<OutputFile>, ReportError> {
    internal::files(&term.into(), outcome)
}

/// [`files`], with choices.
pub fn files_with(term: &Term, outcome: &Outcome, options: &Options) -> Result<Vec<OutputFile>, ReportError> {
    internal::files_with(&term.into(), outcome, options)
}

/// Every move. Each is judged by putting that one meeting back while the others stay in their new places.
pub fn changes(term: &Term, outcome: &Outcome) -> Vec<Change> {
    internal::changes(&term.into(), outcome)
}

/// Every request that the timetable does not meet, in the order of the students.
pub fn unmet_requests(term: &Term, timetable: &Timetable) -> Vec<UnmetRequest> {
    internal::unmet_requests(&term.into(), timetable)
}

/// The files of `calendars/`.
pub fn calendars(term: &Term, timetable: &Timetable, options: &Options) -> Result<Vec<OutputFile>, ReportError> {
    crate::calendar::calendars(&term.into(), timetable, options)
}

impl Feed {
    /// Nothing, if the term has no dates. A UID follows from `identity`, the section, and which of its meetings it is.
    pub fn new(term: &Term, timetable: &Timetable, identity: &str) -> Option<Self> {
        Self::of(&term.into(), timetable, identity)
    }
}

impl Summary {
    /// Sums up a run that has taken `seconds` so far.
    pub fn new(term: &Term, outcome: &Outcome, seconds: f64) -> Self {
        Self::of(&term.into(), outcome, seconds)
    }
}
