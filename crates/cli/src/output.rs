//! The output folder, with its warnings said on the terminal.

use std::path::{Path, PathBuf};

use timeweave_library::internal::{self, SUMMARY};
use timeweave_report::{OutputFile, ReportError};

use crate::failure::Failure;
use crate::terminal;

pub struct OutputFolder(internal::OutputFolder);

impl OutputFolder {
    pub fn prepare(path: &Path, inputs: &[PathBuf]) -> Result<Self, Failure> {
        Ok(Self(internal::OutputFolder::prepare(path, inputs)?))
    }

    pub fn for_check(path: &Path, inputs: &[PathBuf]) -> Result<Self, Failure> {
        Ok(Self(internal::OutputFolder::for_check(path, inputs)?))
    }

    pub fn write_run(
        &self,
        files: &[OutputFile],
        summary: impl FnOnce() -> Result<OutputFile, ReportError>,
    ) -> Result<(), Failure> {
        self.0.write_run(files, summary)?.iter().for_each(|warning| terminal::warn(warning));
        Ok(())
    }
}

/// Takes the summary out of the files that a gateway has sent.
pub fn take_summary(files: &mut Vec<OutputFile>) -> Result<OutputFile, Failure> {
    let position = files.iter().position(|file| file.path == SUMMARY);
    position.map(|at| files.remove(at)).ok_or_else(|| Failure::Run(format!("the server sent no {SUMMARY}")))
}
