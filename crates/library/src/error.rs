//! Why something could not be done.

use std::io;
use std::path::PathBuf;

use timeweave_engine::Rejected;
use timeweave_ingest::Faults;
use timeweave_report::ReportError;

/// Why a term could not be read or solved, or a result not written. Its text says where, what and how to mend it.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Cause);

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error(transparent)]
    Input(Faults),
    #[error("{0}")]
    Call(String),
    #[error("the term is not sound:\n  {}", .0.join("\n  "))]
    Unsound(Vec<String>),
    #[error("{0}; please report this as a bug")]
    Rejected(Rejected),
    #[error("cannot read {}: {source}; check the path and its permissions", path.display())]
    Read { path: PathBuf, source: io::Error },
    #[error("cannot write {}: {source}; check that there is space and that you may write there", path.display())]
    Write { path: PathBuf, source: io::Error },
    #[error(transparent)]
    Report(ReportError),
}

impl Error {
    /// Whether the call or the input is wrong, and not the disk or timeweave. The command then exits with 2, not 3.
    pub fn is_in_input(&self) -> bool {
        match self.0 {
            Cause::Input(_) | Cause::Call(_) | Cause::Unsound(_) | Cause::Read { .. } => true,
            Cause::Rejected(_) | Cause::Write { .. } | Cause::Report(_) => false,
        }
    }

    #[doc(hidden)]
    pub fn reading(path: impl Into<PathBuf>, source: io::Error) -> Self {
        Self(Cause::Read { path: path.into(), source })
    }

    #[doc(hidden)]
    pub fn writing(path: impl Into<PathBuf>, source: io::Error) -> Self {
        Self(Cause::Write { path: path.into(), source })
    }

    pub(crate) fn call(message: String) -> Self {
        Self(Cause::Call(message))
    }

    pub(crate) fn unsound(flaws: Vec<String>) -> Self {
        Self(Cause::Unsound(flaws))
    }
}

#[doc(hidden)]
impl From<Faults> for Error {
    fn from(faults: Faults) -> Self {
        Self(Cause::Input(faults))
    }
}

#[doc(hidden)]
impl From<Rejected> for Error {
    fn from(rejected: Rejected) -> Self {
        Self(Cause::Rejected(rejected))
    }
}

#[doc(hidden)]
impl From<ReportError> for Error {
    fn from(error: ReportError) -> Self {
        Self(Cause::Report(error))
    }
}
