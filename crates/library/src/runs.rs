//! The steps around a run that the library and the command share.

use timeweave_ingest::{Edited, OwnSheets, Reading, Understanding, WrittenBack};
use timeweave_model::{Format, Instance, Outcome, Term, Timetable};
use timeweave_report::internal::Revisions;
use timeweave_report::{Options, OutputFile, ReportError};

/// Scores a timetable, or else the one in the input. The term comes back knowing which.
pub fn check(reading: &Reading, timetable: Option<Timetable>) -> (Instance, Outcome) {
    let mut term = reading.instance();
    let mut timetable = timetable.unwrap_or_else(|| Timetable::present(&term));
    let mut notes = reading.notes.clone();
    notes.extend(seat_students(&term, &mut timetable));
    term.additions_mut().grading_mut().take_as_given(&timetable);
    let outcome = Outcome { notes, ..term.outcome(timetable) };
    (term, outcome)
}

/// If a timetable has no enrolments, gives the students sections, and says so.
pub fn seat_students(term: &Instance, timetable: &mut Timetable) -> Option<String> {
    let is_wanted =
        term.format == Format::Tables && !term.students.is_empty() && timetable.enrolments.iter().all(Vec::is_empty);
    if !is_wanted || !term.meetings.indices().any(|id| timetable.holds(term, id)) {
        return None;
    }
    timetable.enrolments = timeweave_engine::internal::seat_students(term, timetable, &|| false);
    Some("The timetable comes with no enrolments, so the students were given sections to score it.".to_owned())
}

/// Every file of a run but its summary. What there is to say of them is added to the outcome's notes.
pub fn run_files(
    reading: &Reading,
    term: &Instance,
    outcome: &mut Outcome,
    options: &Options,
) -> Result<Vec<OutputFile>, ReportError> {
    outcome.notes.extend(timeweave_report::calendar_note(term));
    let mut files = timeweave_report::internal::files_with(term, outcome, options)?;
    files.extend(own_files(&reading.own_sheets, &reading.understanding, term, &outcome.timetable, &mut outcome.notes));
    Ok(files)
}

/// The same for a term with edits, which `changes.csv` and the user's own sheets then show. `before` is the timetable
/// of the term as it was read.
pub fn edited_files(
    (reading, before): (&Reading, &Timetable),
    edited: &Edited,
    term: &Instance,
    outcome: &mut Outcome,
) -> Result<Vec<OutputFile>, ReportError> {
    let back = edited.written_back(&reading.own_sheets, &outcome.timetable);
    let back =
        back.unwrap_or_else(|faults| WrittenBack { notes: vec![format!("Warning: {faults}")], ..Default::default() });
    outcome.notes.extend(back.notes);
    let mut revisions = Revisions::between((&reading.term, before), (&edited.term, &outcome.timetable));
    (revisions.cells, revisions.is_supposed) = (back.cells, true);
    let files = timeweave_report::internal::revised_files(term, outcome, &Options::default(), &revisions)?;
    let own = back.files.into_iter().map(|file| OutputFile { path: file.name, bytes: file.bytes });
    Ok(files.into_iter().chain(own).collect())
}

/// The user's own sheets filled in, and `reading.json`. One that cannot be written must not cost the timetable.
pub fn own_files(
    sheets: &OwnSheets,
    understanding: &Understanding,
    term: &Term,
    timetable: &Timetable,
    notes: &mut Vec<String>,
) -> Vec<OutputFile> {
    let sheets = sheets.write(term, timetable).unwrap_or_else(|faults| {
        notes.push(format!("Warning: {faults}"));
        Vec::new()
    });
    let json = serde_json::to_vec_pretty(understanding).ok().filter(|_| !understanding.tables.is_empty());
    let sheets = sheets.into_iter().map(|file| OutputFile { path: file.name, bytes: file.bytes });
    sheets.chain(json.map(|bytes| OutputFile { path: "reading.json".to_owned(), bytes })).collect()
}
