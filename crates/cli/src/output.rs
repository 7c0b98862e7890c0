//! The output folder. A file in it is either whole or absent, and none of the user's input is ever replaced.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use timeweave_report::OutputFile;

use crate::failure::Failure;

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
        Ok(Self { used_before: real.join("summary.json").is_file(), path: real, inputs })
    }

    /// Writes a run's files, and removes those of an earlier run that this one does not have.
    pub fn write_all(&self, files: &[OutputFile]) -> Result<(), Failure> {
        if let Some(file) = files.iter().find(|file| self.inputs.contains(&self.path.join(&file.path))) {
            return Err(Failure::Call(format!(
                "the output {} would replace an input; choose another --out",
                file.path
            )));
        }
        if self.used_before {
            let written: HashSet<PathBuf> = files.iter().map(|file| self.path.join(&file.path)).collect();
            let calendars = files_under(&self.path.join("calendars"))
                .into_iter()
                .filter(|path| path.extension() == Some("ics".as_ref()));
            let occasional = OCCASIONAL.iter().map(|name| self.path.join(name)).filter(|path| path.is_file());
            for path in
                calendars.chain(occasional).filter(|path| !written.contains(path) && !self.inputs.contains(path))
            {
                fs::remove_file(&path).map_err(|source| Failure::Write { path, source })?;
            }
        }
        files.iter().try_for_each(|file| self.write(file))
    }

    pub fn write(&self, file: &OutputFile) -> Result<(), Failure> {
        let path = self.path.join(&file.path);
        write_whole(&path, &file.bytes).map_err(|source| Failure::Write { path, source })
    }
}

/// Writes beside the path and then renames.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened by hand, because a temporary file is otherwise readable by its owner alone.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    file.persist(path).map(drop).map_err(|error| error.error)
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let expand = |entry: fs::DirEntry| {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) { files_under(&entry.path()) } else { vec![entry.path()] }
    };
    entries.flat_map(expand).collect()
}
