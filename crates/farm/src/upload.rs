//! A term as a client gives it, and its faults on the way back.

use bytes::Bytes;
use serde::{Deserialize, Serialize};
use timeweave_ingest::{Edit, Fault, Faults, Generation, InputFile};
use timeweave_model::{MeetingId, Timetable};
use timeweave_wire::v1;

use crate::aim::Aim;

/// The override that names the readers of a stored term. It is no setting, so a worker that does not look for it refuses
/// the term and cannot misread it.
const GENERATION: &str = "stored.generation";
/// The one that holds an [`Aim`] as JSON.
const AIM: &str = "stored.aim";

/// What `timeweave solve` would read from the disk and from its flags.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Upload {
    /// The term's files.
    pub files: Vec<UploadFile>,
    /// Settings such as `("weights.room", "0")`, of which the last wins.
    pub overrides: Vec<(String, String)>,
    /// A timetable to start from, and its enrolments. Empty if there is none.
    pub previous: Vec<UploadFile>,
    /// Changes to what the files say. `previous` may be from before them.
    pub edits: Vec<Edit>,
    /// A stored timetable to start from, in place of `previous`.
    pub start: Option<Start>,
}

/// A timetable of the term as it is after its edits, to be taken as the present one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Start {
    /// The timetable.
    pub timetable: Timetable,
    /// The meetings that must stay where it has them.
    pub pinned: Vec<MeetingId>,
    /// Whether changing little of it comes first.
    pub repair: bool,
}

impl Upload {
    /// An upload of files that have been read.
    pub fn new(files: Vec<InputFile>, overrides: Vec<(String, String)>, previous: Vec<InputFile>) -> Self {
        let [files, previous] = [files, previous].map(|files| files.into_iter().map(UploadFile::from).collect());
        Self { files, overrides, previous, edits: Vec::new(), start: None }
    }

    /// The same files, to be read by this generation and not by the latest.
    #[doc(hidden)]
    pub fn read_as(mut self, generation: Generation) -> Self {
        self.overrides.push((GENERATION.into(), generation.number().to_string()));
        self
    }

    /// The same, for a run with this purpose. Call it before [`Upload::read_as`].
    #[doc(hidden)]
    pub fn aimed(mut self, aim: Option<&Aim>) -> Self {
        self.overrides.extend(aim.and_then(|aim| serde_json::to_string(aim).ok()).map(|json| (AIM.into(), json)));
        self
    }

    /// Takes out what [`Upload::aimed`] has added. What cannot be read stays, and is refused as no setting.
    pub(crate) fn take_aim(&mut self) -> Option<Aim> {
        let (_, json) = self.overrides.last().filter(|(key, _)| key == AIM)?;
        let aim = serde_json::from_str(json).ok()?;
        self.overrides.pop();
        Some(aim)
    }

    /// Takes out what [`Upload::read_as`] has added, which leaves the settings.
    pub(crate) fn take_generation(&mut self) -> Result<Generation, Faults> {
        let Some((_, number)) = self.overrides.pop_if(|(key, _)| key == GENERATION) else {
            return Ok(Generation::LATEST);
        };
        number.parse().ok().and_then(Generation::from_number).ok_or_else(|| {
            let mend = "run one release of timeweave everywhere";
            Fault::new("the stored term", "it needs the readers of a later release", mend).into()
        })
    }
}

/// An [`InputFile`] whose content is stored as one block and not byte by byte.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UploadFile {
    /// Its name, as messages show it. It is never used as a path.
    pub name: String,
    /// Its content.
    pub bytes: Bytes,
}

impl From<InputFile> for UploadFile {
    fn from(file: InputFile) -> Self {
        Self { name: file.name, bytes: file.bytes.into() }
    }
}

impl From<UploadFile> for InputFile {
    fn from(file: UploadFile) -> Self {
        Self::new(file.name, file.bytes)
    }
}

/// A fault as the API gives it. Its texts quote the input, and are cut short so that a run's record stays small.
pub fn fault_to_wire(fault: Fault) -> v1::Fault {
    let Fault { file, row, line, column, value, problem, mend } = fault;
    let (column, value) = (column.map(shorten), value.map(shorten));
    v1::Fault { file: shorten(file), row, line, column, value, problem: shorten(problem), mend: shorten(mend) }
}

/// A fault as `timeweave solve` gives it.
pub fn fault_from_wire(fault: v1::Fault) -> Fault {
    let v1::Fault { file, row, line, column, value, problem, mend } = fault;
    Fault { file, row, line, column, value, problem, mend }
}

pub(crate) fn shorten(mut text: String) -> String {
    const MOST_LETTERS: usize = 2000;
    if let Some((end, _)) = text.char_indices().nth(MOST_LETTERS) {
        text.replace_range(end.., "…");
    }
    text
}
