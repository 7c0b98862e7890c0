//! From paths and variables to the bytes and settings that `ingest` reads.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use timeweave_ingest::{InputFile, MOST_BYTES, Reading, Settings};

use crate::failure::Failure;

const SETTINGS: &str = "timeweave.toml";

/// The arguments that name a term.
#[derive(clap::Args)]
pub struct Input {
    /// The term: a folder, a workbook, tables, an ITC 2019 problem or a CS340 pair
    #[arg(required = true, value_name = "INPUT")]
    pub paths: Vec<PathBuf>,
    /// Override a setting of timeweave.toml, as in --set weights.room=0
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = setting)]
    settings: Vec<(String, String)>,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE, such as weights.room=0")?;
    Ok((key.trim().to_owned(), value.trim().to_owned()))
}

impl Input {
    pub fn read(&self) -> Result<(Reading, Settings), Failure> {
        let files = self.files()?;
        let settings = Settings::load(&files, &self.overrides())?;
        Ok((timeweave_ingest::read(&files, &settings)?, settings))
    }

    /// The files named, and those directly in the folders named. Loose files bring the settings beside them.
    pub fn files(&self) -> Result<Vec<InputFile>, Failure> {
        let mut files = Vec::new();
        for path in &self.paths {
            if path.is_dir() {
                let entries = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
                let mut paths: Vec<PathBuf> = entries.map_err(|source| Failure::Read { path: path.clone(), source })?;
                paths.sort();
                for path in paths.iter().filter(|path| path.is_file() && !is_hidden(path)) {
                    files.push(load(path)?);
                }
            } else {
                files.push(load(path)?);
            }
        }
        if !files.iter().any(|file| file.name.to_lowercase().ends_with(".toml")) {
            let beside = self.paths.iter().filter(|path| !path.is_dir()).map(|path| path.with_file_name(SETTINGS));
            files.extend(beside.into_iter().find(|path| path.is_file()).as_deref().map(load).transpose()?);
        }
        Ok(files)
    }

    /// The settings given as variables, then those given as flags.
    pub fn overrides(&self) -> Vec<(String, String)> {
        let variables = std::env::vars_os().filter_map(|(name, value)| {
            Some((Settings::key_of_variable(name.to_str()?)?, value.to_string_lossy().into_owned()))
        });
        variables.filter(|(_, value)| !value.is_empty()).chain(self.settings.iter().cloned()).collect()
    }
}

/// A timetable, and the enrolments beside it if there are any.
pub fn timetable_files(path: &Path) -> Result<Vec<InputFile>, Failure> {
    let enrolments = Some(path.with_file_name("enrollments.csv")).filter(|beside| beside.is_file() && beside != path);
    [path].into_iter().chain(enrolments.as_deref()).map(load).collect()
}

/// Dot files, and the lock file that a spreadsheet keeps beside an open workbook.
fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| [".", "~$"].iter().any(|start| name.to_string_lossy().starts_with(start)))
}

fn load(path: &Path) -> Result<InputFile, Failure> {
    // One byte past the limit is enough for the reader to refuse the file.
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|source| Failure::Read { path: path.to_owned(), source })?;
    Ok(InputFile::new(path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(), bytes))
}
