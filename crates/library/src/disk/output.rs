//! The output folder. It holds the files of one run, and none of the user's own is ever replaced.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use timeweave_report::{OutputFile, ReportError};

use super::marked::{self, FINDINGS};
use super::staging::Staged;
use crate::error::Error;

/// The name of the summary.
pub const SUMMARY: &str = "summary.json";
/// Files that every run writes, so that one in the way can be refused before the search.
const USUAL: [&str; 4] = ["timetable.csv", "timetable.xlsx", "report.html", FINDINGS];
/// Files that only some runs write. One left by an earlier run would pass for part of this one.
const OCCASIONAL: &[&str] = &[
    "changes.csv",
    "one-day.csv",
    "new-exceptions.csv",
    "student-changes.csv",
    "calendars/index.csv",
    "calendars/left-out.csv",
    "group-enrollments.csv",
    "solution.xml",
    "solution.txt",
    "schedule.txt",
];

/// A folder that has been tried.
pub struct OutputFolder {
    path: PathBuf,
    inputs: Vec<PathBuf>,
    /// Whether an earlier run wrote here, so that what has our names is ours to remove.
    used_before: bool,
    /// Whether a timetable is written. A check leaves an earlier one's files, which may be what it checks.
    has_timetable: bool,
}

impl OutputFolder {
    /// Makes the folder and tries it, so that a long search is not lost to a wrong path.
    pub fn prepare(path: &Path, inputs: &[PathBuf]) -> Result<Self, Error> {
        Self::new(path, inputs, true)
    }

    /// The same for the few files of a check.
    pub fn for_check(path: &Path, inputs: &[PathBuf]) -> Result<Self, Error> {
        Self::new(path, inputs, false)
    }

    fn new(path: &Path, inputs: &[PathBuf], has_timetable: bool) -> Result<Self, Error> {
        let failed = |source| Error::writing(path, source);
        if path.is_file() {
            return Err(Error::call(format!("--out {} is a file; name a folder", path.display())));
        }
        fs::create_dir_all(path).and_then(|()| tempfile::tempfile_in(path)).map_err(failed)?;
        let real = path.canonicalize().map_err(failed)?;
        let inputs: Vec<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        if inputs.contains(&real) {
            return Err(Error::call(format!("--out {} is the input folder; name another", path.display())));
        }
        let folder = Self { used_before: is_our_summary(&real.join(SUMMARY)), path: real, inputs, has_timetable };
        let solution = folder.used_before.then_some("solution.xml");
        let usual = USUAL.into_iter().chain(solution).filter(|_| has_timetable);
        usual.chain([SUMMARY]).try_for_each(|name| folder.refuse_if_not_ours(name))?;
        Ok(folder)
    }

    /// Writes all of a run's files or none, and removes those of an earlier run that this one does not have. The
    /// summary is made last, so that its time includes the writing. It may give a warning.
    pub fn write_run(
        &self,
        files: &[OutputFile],
        summary: impl FnOnce() -> Result<OutputFile, ReportError>,
    ) -> Result<Option<String>, Error> {
        files.iter().try_for_each(|file| self.refuse_if_not_ours(&file.path))?;
        let mut staged = Staged::of(&self.path, files)?.and(self.path.join(SUMMARY), &summary()?.bytes)?;
        let mut warning = None;
        if let Some(OutputFile { path, bytes }) = marked::rescue(&self.path, files) {
            staged = staged.and(self.path.join(&path), &bytes)?;
            warning = Some(format!(
                "warning: the {FINDINGS} in --out had verdicts that this run was not given, so it is kept there as \
                 {path}; give that file with the input for them to count"
            ));
        }
        let stale = self.stale(&staged.paths().collect());
        staged.commit()?;
        stale.into_iter().try_for_each(|path| fs::remove_file(&path).map_err(|source| Error::writing(path, source)))?;
        Ok(warning)
    }

    fn refuse_if_not_ours(&self, name: &str) -> Result<(), Error> {
        let path = self.path.join(name);
        let victim = match path.symlink_metadata() {
            // The new findings carry the verdicts of those that were read.
            Ok(_) if self.inputs.contains(&path) && name != FINDINGS => "an input",
            Ok(found) if found.is_dir() => "a folder",
            Ok(_) if !self.used_before => "a file that no earlier run wrote",
            _ => return Ok(()),
        };
        Err(Error::call(format!("the output {name} would replace {victim}; choose another --out")))
    }

    fn stale(&self, written: &HashSet<&Path>) -> Vec<PathBuf> {
        if !self.used_before || !self.has_timetable {
            return Vec::new();
        }
        let calendars = files_under(&self.path.join("calendars"))
            .into_iter()
            .filter(|path| path.extension() == Some("ics".as_ref()));
        let occasional = OCCASIONAL.iter().map(|name| self.path.join(name)).filter(|path| path.is_file());
        calendars.chain(occasional).filter(|path| !written.contains(&**path) && !self.inputs.contains(path)).collect()
    }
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
