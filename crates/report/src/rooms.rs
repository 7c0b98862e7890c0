//! What a plan for the fewest rooms adds to the output.

use timeweave_model::{Outcome, Term, Timetable};

use crate::{OutputFile, ReportError, Table, lists};

/// [`files`](crate::files()), and `prime_time.csv` with the timetable that has the most classes in prime time.
pub fn rooms_files(term: &Term, outcome: &Outcome, prime_time: &Timetable) -> Result<Vec<OutputFile>, ReportError> {
    let mut all = crate::files::files(&term.into(), outcome)?;
    all.push(Table { name: "prime_time", ..lists::timetable(term, prime_time) }.csv()?);
    Ok(all)
}
