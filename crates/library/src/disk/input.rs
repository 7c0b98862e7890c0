//! From paths to the bytes that `ingest` reads.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use timeweave_ingest::{InputFile, MOST_BYTES};

use crate::error::Error;

const SETTINGS: &str = "timeweave.toml";

/// The files named, and those directly in the folders named. Loose files bring the settings beside them.
pub fn files_at(paths: &[PathBuf]) -> Result<Vec<InputFile>, Error> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            let entries = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
            let mut paths: Vec<PathBuf> = entries.map_err(|source| Error::reading(path, source))?;
            paths.sort();
            for path in paths.iter().filter(|path| path.is_file() && !is_not_input(path)) {
                files.push(load(path)?);
            }
        } else {
            files.push(load(path)?);
        }
    }
    if !files.iter().any(|file| file.name.to_lowercase().ends_with(".toml")) {
        let beside = paths.iter().filter(|path| !path.is_dir()).map(|path| path.with_file_name(SETTINGS));
        files.extend(beside.into_iter().find(|path| path.is_file()).as_deref().map(load).transpose()?);
    }
    Ok(files)
}

/// A timetable, and the enrolments beside it if there are any.
pub fn timetable_files(path: &Path) -> Result<Vec<InputFile>, Error> {
    let beside = ["enrollments.csv", "group-enrollments.csv"].map(|name| path.with_file_name(name));
    let enrolments = beside.iter().map(PathBuf::as_path).filter(|beside| beside.is_file() && *beside != path);
    [path].into_iter().chain(enrolments).map(load).collect()
}

/// Dot files, the lock file that a spreadsheet keeps beside an open workbook, and other programs' settings.
fn is_not_input(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.starts_with('.') || name.starts_with("~$") || (name.ends_with(".toml") && name != SETTINGS)
}

/// One file.
pub fn load(path: &Path) -> Result<InputFile, Error> {
    // One byte past the limit is enough for the reader to refuse the file.
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|source| Error::reading(path, source))?;
    Ok(InputFile::new(path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(), bytes))
}
