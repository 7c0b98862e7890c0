//! The released readers. Their callers look at the term alone, so they refuse what a term cannot hold.

use crate::for_rooms::read_for_rooms_as;
use crate::tables::build::move_into_term;
use crate::{Fault, Faults, Generation, InputFile, Reading, Settings, read_any};

/// Reads a term. `settings` come from [`Settings::load`] on the same files.
///
/// It refuses the rules that a [`Term`](timeweave_model::Term) cannot hold. The crate `timeweave-library` reads those.
///
/// A row of an export whose time cannot be read is left out, with a warning in the reading's `understanding`. The
/// commands and that crate refuse such a file.
pub fn read(files: &[InputFile], settings: &Settings) -> Result<Reading, Faults> {
    whole(read_any(files, settings, Generation::LATEST, true)?)
}

/// Like [`read`], but sections keep their need of a room even if the term has none.
pub fn read_for_rooms(files: Vec<InputFile>, settings: &Settings) -> Result<Reading, Faults> {
    whole(read_for_rooms_as(files, settings, Generation::LATEST)?)
}

fn whole(mut reading: Reading) -> Result<Reading, Faults> {
    reading.basis.iter_mut().for_each(|basis| basis.is_bare = true);
    move_into_term(&mut reading.term, &mut reading.additions);
    if !reading.additions.request_terms().0.is_empty() {
        let problem = "this program cannot apply the `alternatives` or `priority` of requests";
        return Err(
            Fault::new("requests", problem, "remove those columns, or read the term with `timeweave-library`").into()
        );
    }
    if !reading.additions.access().is_open() {
        let problem =
            "this program cannot apply `reserved`, `rooms`, a class in several rooms or a person's `features`";
        let mend = "remove those, or read the term with `timeweave-library`";
        return Err(Fault::new(&reading.term.name, problem, mend).into());
    }
    if reading.additions.week_start() != timeweave_model::WeekStart::Monday {
        let mend = "set reading.week_start = \"monday\", or read the term with `timeweave-library`";
        return Err(Fault::new("timeweave.toml", "this program counts weeks from Monday", mend).into());
    }
    let (term, reserved) = (&reading.term, reading.additions.reserved());
    let mend = "read the term with `timeweave-library`";
    for student in term.students.iter().filter(|_| !reserved.is_empty()) {
        let mut offered = student.requests.iter().flat_map(|&course| term.courses[course].sections());
        if let Some(barred) = offered.find(|&id| reserved.bars(term, student, id)).map(|id| &term.sections[id]) {
            let problem = format!(
                "this program cannot keep {} out of {}, as the groups' sections ask",
                student.name, barred.name
            );
            return Err(Fault::new(&barred.source.file, problem, mend).into());
        }
    }
    if !reading.additions.diary().exceptions.is_empty() || !reading.additions.diary().bookings.is_empty() {
        return Err(Fault::new(&term.name, "this program cannot apply `exceptions` or `bookings`", mend).into());
    }
    if !reading.additions.day_swaps().is_empty() {
        return Err(Fault::new("timeweave.toml", "this program cannot apply `term.day_swaps`", mend).into());
    }
    let Some(rule) = reading.additions.added_rules(&reading.term).find(|rule| !rule.is_unasked()) else {
        return Ok(reading);
    };
    let problem = format!("this program cannot apply the rule `{}` of row {}", rule.kind.name(), rule.source.row);
    Err(Fault::new(&rule.source.file, problem, "remove the row, or read the term with `timeweave-library`").into())
}
