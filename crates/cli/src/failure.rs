//! Why a command could not do its job, and the exit status for that.

use std::process::ExitCode;

use timeweave_ingest::Faults;
use timeweave_report::ReportError;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Input(#[from] Faults),
    #[error("{0}")]
    Call(String),
    #[error("{0}")]
    Run(String),
    #[error(transparent)]
    Library(#[from] timeweave_library::Error),
    #[error(transparent)]
    Report(#[from] ReportError),
}

impl From<timeweave_engine::Rejected> for Failure {
    fn from(rejected: timeweave_engine::Rejected) -> Self {
        Self::Library(rejected.into())
    }
}

impl Failure {
    /// 2 if the user can mend the call or the input, and 3 otherwise.
    pub fn status(&self) -> ExitCode {
        match self {
            Self::Input(_) | Self::Call(_) => ExitCode::from(2),
            Self::Library(error) if error.is_in_input() => ExitCode::from(2),
            Self::Run(_) | Self::Library(_) | Self::Report(_) => ExitCode::from(3),
        }
    }
}
