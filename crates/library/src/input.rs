//! A term that is ready to be solved.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use timeweave_engine::Control;
use timeweave_ingest::{Generation, InputFile, Reading, Settings};
use timeweave_model::Term;

use crate::disk::input::files_at;
use crate::error::Error;
use crate::options::Options;
use crate::solution::Solution;
use crate::{runs, soundness};

/// A term with its settings. It can be solved any number of times, and is cheap to clone.
#[derive(Clone, Debug)]
pub struct Input {
    reading: Arc<Reading>,
    settings: Settings,
    /// Where it was read, which no output may replace.
    paths: Vec<PathBuf>,
}

impl Input {
    /// Reads a folder, a workbook, loose tables, an export, an ITC problem or a CS340 pair, with the
    /// `timeweave.toml` beside them. Unlike the command, it looks at no environment variable.
    pub fn read(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let paths: Vec<PathBuf> = paths.into_iter().map(|path| path.as_ref().to_owned()).collect();
        Self::of(&files_at(&paths)?, paths)
    }

    /// The same from memory. Each file is a name and its bytes, and one may be `timeweave.toml`.
    pub fn from_files(files: impl IntoIterator<Item = (impl Into<String>, impl Into<Vec<u8>>)>) -> Result<Self, Error> {
        Self::of(&files.into_iter().map(|(name, bytes)| InputFile::new(name, bytes)).collect::<Vec<_>>(), Vec::new())
    }

    /// Takes a term that was put together in code, or names everything in it that is not sound: an id that leads
    /// nowhere, a link that goes only one way, a time that cannot be.
    ///
    /// ```
    /// use timeweave_library::Input;
    /// use timeweave_library::model::{Days, RoomId, Term};
    ///
    /// let mut term = Term::new("Autumn", 14);
    /// term.add_room("Hall", 80);
    /// let algebra = term.add_lecture("Algebra", 60, &[term.weekly(Days(0b10101), 540, 590)]);
    /// assert!(Input::from_term(term.clone()).is_ok());
    ///
    /// term.meetings[algebra].present_room = Some(RoomId::new(7));
    /// assert!(Input::from_term(term).unwrap_err().to_string().contains("names room 7"));
    /// ```
    pub fn from_term(term: Term) -> Result<Self, Error> {
        let flaws = soundness::flaws(&term);
        if !flaws.is_empty() {
            return Err(Error::unsound(flaws));
        }
        Ok(Self { reading: Arc::new(Reading::new(term, Vec::new())), settings: Settings::default(), paths: Vec::new() })
    }

    fn of(files: &[InputFile], paths: Vec<PathBuf>) -> Result<Self, Error> {
        let settings = Settings::load(files, &[])?;
        Ok(Self {
            reading: Arc::new(timeweave_ingest::read_as(files, &settings, Generation::LATEST)?),
            settings,
            paths,
        })
    }

    /// Judges the timetable that came with the term, as `timeweave check` does.
    pub fn check(&self) -> Solution {
        let (term, outcome) = runs::check(&self.reading, None);
        Solution::new(self.reading.clone(), self.paths.clone(), term, outcome, 0.0)
    }

    /// Gives each section a time and a room, and each student their sections. If not everything fits, that is no
    /// error: the solution is then not [feasible](Solution::is_feasible), and says why.
    pub fn solve(&self, options: &Options) -> Result<Solution, Error> {
        let (request, control) = (options.request(&self.settings), Control::new());
        let (term, mut outcome) =
            timeweave_engine::internal::solve(self.reading.instance(), &request, &control, &|_| {})?;
        outcome.notes.splice(..0, self.reading.notes.iter().cloned());
        Ok(Solution::new(self.reading.clone(), self.paths.clone(), term, outcome, control.elapsed().as_secs_f64()))
    }
}
