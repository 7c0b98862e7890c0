//! All of `summary.json`: the released [`Summary`], and what has been added to it since.

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};
use timeweave_model::{Instance, Outcome};

use crate::headline::Caveats;
use crate::summary::{Both, as_file};
use crate::worklist::{Item, worklist};
use crate::{NamedViolation, OutputFile, ReportError, Summary};

/// The figures and findings of a run, in the user's names. A key that an older server does not send reads as empty.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    /// The keys of the first release.
    #[serde(flatten)]
    pub summary: Summary,
    /// What may be no fault, an entry for each cause.
    #[serde(default)]
    pub doubts: Vec<NamedViolation>,
    /// Faults, doubts and verdicts, grouped by cause and worst first.
    #[serde(default)]
    pub worklist: Vec<Item>,
    /// What the input gave no means to check, of `rooms`, `instructors`, `seats` and `students`.
    #[serde(default)]
    pub unchecked: Vec<String>,
    /// What must be said wherever the verdict is, a sentence each.
    #[serde(default)]
    pub caveats: Vec<String>,
}

impl Assessment {
    /// Sums up a run that has taken `seconds` so far.
    pub fn new(term: &Instance, outcome: &Outcome, seconds: f64) -> Self {
        let worklist = worklist(term, outcome);
        let doubts: Vec<NamedViolation> = worklist.iter().filter(|item| item.is_doubt()).map(Item::named).collect();
        let (mut summary, omissions) = (Summary::of(term, outcome, seconds), term.additions().omissions());
        summary.needing_no_time.retain(|section| !omissions.is_unread(section));
        let Caveats { unchecked, sentences } = Caveats::new(term, omissions, outcome, doubts.len());
        let unchecked = unchecked.into_iter().map(|aspect| aspect.name().to_owned()).collect();
        Self { summary, doubts, worklist, unchecked, caveats: sentences }
    }

    /// `summary.json`.
    pub fn file(&self) -> Result<OutputFile, ReportError> {
        as_file(self)
    }

    /// `summary.json`, with the fields of `more` after its own.
    pub fn file_with(&self, more: &impl Serialize) -> Result<OutputFile, ReportError> {
        as_file(&Both { summary: self, more })
    }
}

impl Deref for Assessment {
    type Target = Summary;

    fn deref(&self) -> &Summary {
        &self.summary
    }
}

impl DerefMut for Assessment {
    fn deref_mut(&mut self) -> &mut Summary {
        &mut self.summary
    }
}
