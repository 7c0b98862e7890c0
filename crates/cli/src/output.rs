//! The output folder. It holds the files of one run, and none of the user's own is ever replaced.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use timeweave_report::{OutputFile, ReportError};

use crate::failure::Failure;
use crate::staging::Staged;

const SUMMARY: &str = "summary.json";
/// Files that every run writes, so that one in the way can be refused before the search.
const USUAL: [&str; 3] = ["timetable.csv", "timetable.xlsx", "report.html"];
/// Files that only some runs write. One left by an earlier run would pass for part of this one.
const OCCASIONAL: [&str; 7] = [
    "changes.csv",
    "student-changes.csv",
    "calendars/index.csv",
    "calendars/left-out.csv",
    "group-enrollments.csv",
    "solution.xml",
    "schedule.txt",
];

pub struct OutputFolder {
    path: PathBuf,
    inputs: Vec<PathBuf>,
    /// Whether an earlier run wrote here, so that what has our names is ours to remove.
    used_before: bool,
}

impl OutputFolder {
    /// Makes the folder and tries it, so that a long search is not lost to a wrong path.
    pub fn prepare(path: &Path, inputs: &[PathBuf]) -> Result<Self, Failure> {
        let failed = |source| Failure::Write { path: path.to_owned(), source };
        if path.is_file() {
            return Err(Failure::Call(format!("--out {} is a file; name a folder", path.display())));
        }
        fs::create_dir_all(path).and_then(|()| tempfile::tempfile_in(path)).map_err(failed)?;
        let real = path.canonicalize().map_err(failed)?;
        let inputs: Vec<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        if inputs.contains(&real) {
            return Err(Failure::Call(format!("--out {} is the input folder; name another", path.display())));
        }
        let folder = Self { used_before: is_our_summary(&real.join(SUMMARY)), path: real, inputs };
        let solution = folder.used_before.then_some("solution.xml");
        USUAL.into_iter().chain([SUMMARY]).chain(solution).try_for_each(|name| folder.refuse_if_not_ours(name))?;
        Ok(folder)
    }

    /// Writes all of a run's files or none, and removes those of an earlier run that this one does not have. The
    /// summary is made last, so that its time includes the writing.
    pub fn write_run(
        &self,
        files: &[OutputFile],
        summary: impl FnOnce() -> Result<OutputFile, ReportError>,
    ) -> Result<(), Failure> {
        files.iter().try_for_each(|file| self.refuse_if_not_ours(&file.path))?;
        let staged = Staged::of(&self.path, files)?.and(self.path.join(SUMMARY), &summary()?.bytes)?;
        let stale = self.stale(&staged.paths().collect());
        staged.commit()?;
        stale.into_iter().try_for_each(|path| fs::remove_file(&path).map_err(|source| Failure::Write { path, source }))
    }

    fn refuse_if_not_ours(&self, name: &str) -> Result<(), Failure> {
        let path = self.path.join(name);
        let victim = match path.symlink_metadata() {
            Ok(_) if self.inputs.contains(&path) => "an input",
            Ok(found) if found.is_dir() => "a folder",
            Ok(_) if !self.used_before => "a file that no earlier run wrote",
            _ => return Ok(()),
        };
        Err(Failure::Call(format!("the output {name} would replace {victim}; choose another --out")))
    }

    fn stale(&self, written: &HashSet<&Path>) -> Vec<PathBuf> {
        if !self.used_before {
            return Vec::new();
        }
        let calendars = files_under(&self.path.join("calendars"))
            .into_iter()
            .filter(|path| path.extension() == Some("ics".as_ref()));
        let occasional = OCCASIONAL.iter().map(|name| self.path.join(name)).filter(|path| path.is_file());
        calendars.chain(occasional).filter(|path| !written.contains(&**path) && !self.inputs.contains(path)).collect()
    }
}

/// Takes the summary out of the files that a gateway has sent.
pub fn take_summary(files: &mut Vec<OutputFile>) -> Result<OutputFile, Failure> {
    let position = files.iter().position(|file| file.path == SUMMARY);
    position.map(|at| files.remove(at)).ok_or_else(|| Failure::Run(format!("the server sent no {SUMMARY}")))
}

/// Other programs write files of that name too.
fn is_our_summary(path: &Path) -> bool {
    let summary = fs::read(path).ok().and_then(|bytes| serde_json::from_slice::<serde_json::Value>(&bytes).ok());
    summary.is_some_and(|summary| ["feasible", "placed"].iter().all(|key| summary.get(key).is_some()))
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let expand = |entry: fs::DirEntry| {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) { files_under(&entry.path()) } else { vec![entry.path()] }
    };
    entries.flat_map(expand).collect()
}
