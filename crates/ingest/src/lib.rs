//! Turns the files that people have into a [`Term`], or into every fault that stands in the way.
//!
//! The kind of input is recognised from its content. Nothing here touches the disk: callers pass the bytes.

mod cs340;
mod fault;
mod file;
mod itc;
mod settings;

pub use fault::{Fault, Faults};
pub use file::InputFile;
pub use settings::{SearchSettings, Settings};
use timeweave_model::{Term, Timetable};

/// A term, and what was understood in reading it.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The term.
    pub term: Term,
    /// What was read, inferred and left out, a sentence each.
    pub notes: Vec<String>,
}

/// Reads a term. `settings` come from [`Settings::load`] on the same files.
pub fn read(files: &[InputFile], settings: &Settings) -> Result<Reading, Faults> {
    let files: Vec<&InputFile> = files.iter().filter(|file| !file.is_settings()).collect();
    let mut reading = match files[..] {
        [file] if file.is_xml() => itc::read_problem(file)?,
        _ if cs340::recognises(&files) => cs340::read_problem(&files)?,
        _ => {
            let name = files.first().map_or("", |file| &file.name);
            return Err(Fault::new(name, "this is not a timetabling problem", FORMATS).into());
        }
    };
    settings.weights.apply(&mut reading.term.weights);
    Ok(reading)
}

/// Reads a timetable for `term`, in any format that timeweave writes. `files` holds the timetable and, where they are
/// a file of their own, the enrolments.
pub fn read_timetable(term: &Term, files: &[InputFile]) -> Result<Timetable, Faults> {
    match files {
        [file, ..] if file.is_xml() => itc::read_solution(term, file),
        [file, ..] if cs340::is_schedule(file) => cs340::read_schedule(term, file),
        _ => {
            let name = files.first().map_or("", |file| &file.name);
            Err(Fault::new(name, "this is not a timetable", "give an ITC 2019 solution").into())
        }
    }
}

const FORMATS: &str = "give an ITC 2019 XML problem";
