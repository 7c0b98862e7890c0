//! Writing several files as one, so that a full disk leaves all that was there as it was.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;
use timeweave_ingest::{Fault, Faults};
use timeweave_report::OutputFile;

use crate::error::Error;

/// Files that are written beside their places. They are removed unless they are committed.
#[derive(Default)]
#[must_use]
pub struct Staged(Vec<(TempPath, PathBuf)>);

impl Staged {
    /// The files of a folder.
    pub fn of(folder: &Path, files: &[OutputFile]) -> Result<Self, Error> {
        files.iter().try_fold(Self::default(), |staged, file| staged.and(folder.join(&file.path), &file.bytes))
    }

    /// With one more file.
    pub fn and(mut self, path: PathBuf, bytes: &[u8]) -> Result<Self, Error> {
        match write_beside(&path, bytes) {
            Ok(written) => self.0.push((written, path)),
            Err(source) => return Err(Error::writing(path, source)),
        }
        Ok(self)
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|(_, path)| path.as_path())
    }

    /// Gives each file its name, which takes no more space.
    pub fn commit(self) -> Result<(), Error> {
        self.0
            .into_iter()
            .try_for_each(|(written, path)| written.persist(&path).map_err(|error| Error::writing(path, error.error)))
    }
}

/// Writes the files, unless any of them is already there.
pub fn create_all(folder: &Path, files: &[OutputFile]) -> Result<(), Error> {
    if !folder.is_dir() {
        refuse_if_taken(folder)?;
    }
    files.iter().try_for_each(|file| refuse_if_taken(&folder.join(&file.path)))?;
    Staged::of(folder, files)?.commit()
}

/// Refuses a path at which there is anything.
pub fn refuse_if_taken(path: &Path) -> Result<(), Error> {
    if path.symlink_metadata().is_err() {
        return Ok(());
    }
    let problem = "this already exists, and nothing was written";
    Err(Faults::from(Fault::new(path.display().to_string(), problem, "choose another path")).into())
}

/// The folder that a file is in, even if its path names none.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn write_beside(path: &Path, bytes: &[u8]) -> io::Result<TempPath> {
    fs::create_dir_all(folder_of(path))?;
    // Opened by hand, because a temporary file is otherwise readable by its owner alone.
    let mut file = tempfile::Builder::new().make_in(folder_of(path), |path| File::create_new(path))?;
    // Past the wrapper, whose errors name the temporary file.
    file.as_file_mut().write_all(bytes)?;
    Ok(file.into_temp_path())
}
