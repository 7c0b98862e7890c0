//! Keeping students' names from those who may not see them. The names are taken out of the term itself, so that no
//! message, table or page that is made from it can have one.

use timeweave_model::Instance;
use timeweave_report::OutputFile;
use timeweave_wire::v1::Run;

use crate::Caller;

/// What stands for every student's name.
pub(crate) const NAMELESS: &str = "a student";
/// Even without names, one student's whole week can show who they are.
const LISTS: [&str; 4] = ["enrollments.csv", "student-changes.csv", "solution.xml", "schedule.txt"];

pub(crate) fn hide_names(term: &mut Instance) {
    term.hide_students(NAMELESS);
}

/// Drops the files that list students one by one, unless they are to be shown.
pub(crate) fn withhold_lists(files: &mut Vec<OutputFile>, shows_students: bool) {
    files.retain(|file| shows_students || !LISTS.contains(&&*file.path));
}

/// A stored term's run without its notes and faults, which quote the input, unless the caller may see them.
pub(crate) fn run_for(caller: &Caller, mut run: Run) -> Run {
    if !caller.sees_students() {
        run.notes.clear();
        run.failure.iter_mut().for_each(|failure| failure.faults.clear());
    }
    run
}
