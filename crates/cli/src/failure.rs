//! Why a command could not do its job, and the exit status for that.

use std::io;
use std::path::PathBuf;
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
    #[error("cannot read {}: {source}; check the path and its permissions", path.display())]
    Read { path: PathBuf, source: io::Error },
    #[error("cannot write {}: {source}; check that there is space and that you may write there", path.display())]
    Write { path: PathBuf, source: io::Error },
    #[error(transparent)]
    Report(#[from] ReportError),
}

impl From<timeweave_engine::Rejected> for Failure {
    fn from(rejected: timeweave_engine::Rejected) -> Self {
        Self::Run(format!("{rejected}; please report this as a bug"))
    }
}

impl Failure {
    /// 2 if the user can mend the call or the input, and 3 otherwise.
    pub fn status(&self) -> ExitCode {
        match self {
            Self::Input(_) | Self::Call(_) | Self::Read { .. } => ExitCode::from(2),
            Self::Run(_) | Self::Write { .. } | Self::Report(_) => ExitCode::from(3),
        }
    }
}
