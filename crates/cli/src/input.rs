//! From paths and variables to the bytes and settings that `ingest` reads.

use std::path::{Path, PathBuf};

use timeweave_ingest::{Generation, InputFile, Reading, Settings};
use timeweave_library::internal::files_at;
pub use timeweave_library::internal::{load, own_files, timetable_files};

use crate::failure::Failure;

/// The arguments that name a term.
#[derive(clap::Args)]
pub struct Input {
    /// The term: a folder, a workbook, tables, an ITC 2019 or ITC 2007 problem, or a CS340 pair
    #[arg(required = true, value_name = "INPUT")]
    pub paths: Vec<PathBuf>,
    /// Override a setting of timeweave.toml, as in --set weights.room=0
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,
}

pub fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE, such as weights.room=0")?;
    Ok((key.trim().to_owned(), value.trim().to_owned()))
}

impl Input {
    pub fn read(&self) -> Result<(Reading, Settings), Failure> {
        let files = self.files()?;
        let settings = Settings::load(&files, &self.overrides())?;
        Ok((timeweave_ingest::read_as(&files, &settings, Generation::LATEST)?, settings))
    }

    /// The same, where the timetable may come in a file of its own. The exceptions are then still to be held against it.
    pub fn read_for(&self, timetable: Option<&Path>) -> Result<(Reading, Settings), Failure> {
        if timetable.is_some() { self.read_beside(None) } else { self.read() }
    }

    /// The same, with the moves around closures that a run wrote beside that timetable, and which are a part of it.
    pub fn read_with_moves(&self, timetable: Option<&Path>) -> Result<(Reading, Settings), Failure> {
        let Some(timetable) = timetable else { return self.read() };
        let moves = Some(timetable.with_file_name("new-exceptions.csv")).filter(|path| path.is_file());
        self.read_beside(moves.as_deref().map(load).transpose()?)
    }

    fn read_beside(&self, moves: Option<InputFile>) -> Result<(Reading, Settings), Failure> {
        let mut files = self.files()?;
        let moves = moves.filter(|moves| files.iter().all(|file| file.bytes != moves.bytes));
        files.extend(moves);
        let settings = Settings::load(&files, &self.overrides())?;
        Ok((timeweave_ingest::read_without_timetable(&files, &settings)?, settings))
    }

    pub fn files(&self) -> Result<Vec<InputFile>, Failure> {
        Ok(files_at(&self.paths)?)
    }

    /// Its paths and that of a timetable to start from: all that an output must not replace.
    pub fn paths_with(&self, timetable: Option<&PathBuf>) -> Vec<PathBuf> {
        self.paths.iter().chain(timetable).cloned().collect()
    }

    /// The settings given as variables, then those given as flags.
    pub fn overrides(&self) -> Vec<(String, String)> {
        let variables = std::env::vars_os().filter_map(|(name, value)| {
            Some((Settings::key_of_variable(name.to_str()?)?, value.to_string_lossy().into_owned()))
        });
        variables.filter(|(_, value)| !value.is_empty()).chain(self.settings.iter().cloned()).collect()
    }
}
