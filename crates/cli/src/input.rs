//! From paths and variables to the bytes and settings that `ingest` reads.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use timeweave_ingest::{Generation, InputFile, MOST_BYTES, OwnSheets, Reading, Settings, Understanding};
use timeweave_model::{Term, Timetable};
use timeweave_report::OutputFile;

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

    /// The files named, and those directly in the folders named. Loose files bring the settings beside them.
    pub fn files(&self) -> Result<Vec<InputFile>, Failure> {
        let mut files = Vec::new();
        for path in &self.paths {
            if path.is_dir() {
                let entries = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
                let mut paths: Vec<PathBuf> = entries.map_err(|source| Failure::Read { path: path.clone(), source })?;
                paths.sort();
                for path in paths.iter().filter(|path| path.is_file() && !is_not_input(path)) {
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

/// A timetable, and the enrolments beside it if there are any.
pub fn timetable_files(path: &Path) -> Result<Vec<InputFile>, Failure> {
    let beside = ["enrollments.csv", "group-enrollments.csv"].map(|name| path.with_file_name(name));
    let enrolments = beside.iter().map(PathBuf::as_path).filter(|beside| beside.is_file() && *beside != path);
    [path].into_iter().chain(enrolments).map(load).collect()
}

/// The user's own sheets filled in, and `reading.json`. One that cannot be written must not cost the timetable.
pub fn own_files(
    sheets: &OwnSheets,
    understanding: &Understanding,
    term: &Term,
    timetable: &Timetable,
    notes: &mut Vec<String>,
) -> Vec<OutputFile> {
    let sheets = sheets.write(term, timetable).unwrap_or_else(|faults| {
        notes.push(format!("Warning: {faults}"));
        Vec::new()
    });
    let json = serde_json::to_vec_pretty(understanding).ok().filter(|_| !understanding.tables.is_empty());
    let sheets = sheets.into_iter().map(|file| OutputFile { path: file.name, bytes: file.bytes });
    sheets.chain(json.map(|bytes| OutputFile { path: "reading.json".to_owned(), bytes })).collect()
}

/// Dot files, the lock file that a spreadsheet keeps beside an open workbook, and other programs' settings.
fn is_not_input(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.starts_with('.') || name.starts_with("~$") || (name.ends_with(".toml") && name != SETTINGS)
}

pub fn load(path: &Path) -> Result<InputFile, Failure> {
    // One byte past the limit is enough for the reader to refuse the file.
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|source| Failure::Read { path: path.to_owned(), source })?;
    Ok(InputFile::new(path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(), bytes))
}
