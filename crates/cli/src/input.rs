//! From paths and variables to the bytes and settings that `ingest` reads.

use std::fs;
use std::path::{Path, PathBuf};

use timeweave_ingest::{InputFile, Reading, Settings};

use crate::failure::Failure;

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

    /// The files named, and those directly in the folders named.
    pub fn files(&self) -> Result<Vec<InputFile>, Failure> {
        let mut files = Vec::new();
        for path in &self.paths {
            if path.is_dir() {
                let entries = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
                let mut paths: Vec<PathBuf> = entries.map_err(|source| Failure::Read { path: path.clone(), source })?;
                paths.sort();
                for path in paths.iter().filter(|path| path.is_file()) {
                    files.push(load(path)?);
                }
            } else {
                files.push(load(path)?);
            }
        }
        Ok(files)
    }

    /// The settings given as variables, then those given as flags.
    pub fn overrides(&self) -> Vec<(String, String)> {
        self.settings.clone()
    }
}

/// A timetable, and the enrolments beside it if there are any.
pub fn timetable_files(path: &Path) -> Result<Vec<InputFile>, Failure> {
    Ok(vec![load(path)?])
}

fn load(path: &Path) -> Result<InputFile, Failure> {
    let bytes = fs::read(path).map_err(|source| Failure::Read { path: path.to_owned(), source })?;
    Ok(InputFile::new(path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(), bytes))
}
