//! The curriculum-based problems of ITC 2007 (`.ctt`), and their solutions.

mod lines;
mod problem;
mod solution;

pub(crate) use solution::{is_solution, read_solution};

use crate::{Fault, Faults, InputFile, Reading};

/// Whether a file opens as such a problem does.
pub(crate) fn recognises(file: &InputFile) -> bool {
    let head = file.head().to_lowercase();
    let mut openings = head.split(['\r', '\n']).filter_map(|line| line.split_whitespace().next());
    openings.next().is_some_and(|word| word.starts_with("name:")) && openings.any(|word| word.starts_with("courses:"))
}

pub(crate) fn read_problem(files: &[&InputFile]) -> Result<Reading, Faults> {
    let (problems, others): (Vec<&InputFile>, Vec<_>) = files.iter().partition(|file| recognises(file));
    let [file] = problems[..] else {
        let names = crate::spelling::some(problems.iter().map(|file| &file.name));
        let problem = format!("there are several ITC 2007 problems: {names}");
        return Err(Fault::new(&files[0].name, problem, "name one of them instead of their folder").into());
    };
    let mut reading = problem::read(file)?;
    let unread = |file: &InputFile| format!("{} was not read: it is no part of an ITC 2007 problem.", file.name);
    reading.notes.extend(others.into_iter().map(unread));
    Ok(reading)
}
