//! From what the store keeps of a version to its term.

use std::sync::Arc;

use timeweave_farm::edit_from_wire;
use timeweave_ingest::{Edit, Edited, Faults, Generation, InputFile, Reading, Settings};
use timeweave_model::{Fallout, Instance, Timetable};
use timeweave_store::{TermId, TermRow, Transaction};
use timeweave_wire::store::{Edits, Sources};
use timeweave_wire::{Message, v1};

use super::{Operations, Result};
use crate::OperationError;

/// A term's files as they were read, before any edit.
pub(crate) struct Files {
    pub reading: Reading,
    pub settings: Settings,
    pub generation: Generation,
}

/// One version of a term, with the edits of a what-if if it is for one.
pub(crate) struct Version {
    pub number: u32,
    pub files: Arc<Files>,
    pub edited: Edited,
    term: Instance,
}

impl Files {
    pub fn read(
        files: &[InputFile],
        overrides: &[(String, String)],
        generation: Generation,
    ) -> std::result::Result<Arc<Self>, Faults> {
        let settings = Settings::load(files, overrides)?;
        Ok(Arc::new(Self { reading: timeweave_ingest::read_as(files, &settings, generation)?, settings, generation }))
    }
}

impl AsRef<Reading> for Files {
    fn as_ref(&self) -> &Reading {
        &self.reading
    }
}

impl Version {
    pub fn new(number: u32, files: Arc<Files>, edits: &[Edit]) -> Self {
        let edited = files.reading.edited(&files.settings, edits);
        Self { number, term: edited.instance(), edited, files }
    }

    /// With no mode of a run applied, and with the students' names.
    pub fn term(&self) -> &Instance {
        &self.term
    }
}

impl Operations {
    /// The files of a version that exists, or why they cannot be read.
    pub(crate) fn files_of(
        &self,
        tx: &Transaction,
        term: TermId,
        number: u32,
    ) -> Result<std::result::Result<Arc<Files>, Faults>> {
        let (origin, sources) = tx.sources(term, number)?;
        let read = || {
            Ok(Files::read(&input_files(tx, term, &sources)?, &overrides(&sources), generation_of(tx, term, origin)?))
        };
        self.memory.files.get((term, origin), read)
    }

    /// A version that exists, with `what_if` on top.
    pub(crate) fn read_version(
        &self,
        tx: &Transaction,
        term: TermId,
        number: u32,
        what_if: &[v1::Edit],
    ) -> Result<Arc<Version>> {
        self.memory.versions.get((term, number, Edits { edits: what_if.to_vec() }.encode_to_vec()), || {
            // The faults may name students, so they are left to a call that only the registrar may make.
            let mend = "`timeweave term check` tells the registrar why";
            let unreadable = |_| OperationError::NotReady(format!("version {number} cannot be read; {mend}"));
            let files = self.files_of(tx, term, number)?.map_err(unreadable)?;
            let edits = edits_from_wire(tx.contents(term, number)?.edits.into_iter().chain(what_if.iter().cloned()))?;
            Ok(Arc::new(Version::new(number, files, &edits)))
        })
    }
}

/// The readers and defaults of a version that exists.
pub(super) fn generation_of(tx: &Transaction, term: TermId, number: u32) -> Result<Generation> {
    Generation::from_number(tx.generation(term, number)?).ok_or_else(|| {
        OperationError::NotReady(format!("version {number} needs the readers of a later release; run that release"))
    })
}

/// The number of the version that a caller asks for, where 0 is the latest.
pub(super) fn version_number(term: &TermRow, asked: u32) -> Result<u32> {
    if asked > term.version {
        return Err(OperationError::NotFound(format!("there is no version {asked}; the latest is {}", term.version)));
    }
    Ok(if asked == 0 { term.version } else { asked })
}

pub(super) fn edits_from_wire(edits: impl IntoIterator<Item = v1::Edit>) -> Result<Vec<Edit>> {
    edits.into_iter().map(|edit| edit_from_wire(edit).map_err(OperationError::Invalid)).collect()
}

pub(super) fn input_files(tx: &Transaction, term: TermId, sources: &Sources) -> Result<Vec<InputFile>> {
    sources.files.iter().map(|file| Ok(InputFile::new(&file.name, tx.file(term, &file.hash)?))).collect()
}

pub(super) fn overrides(sources: &Sources) -> Vec<(String, String)> {
    sources.settings.iter().map(|setting| (setting.key.clone(), setting.value.clone())).collect()
}

/// What the edits between two versions do to a timetable, which is given as one of each. The later term comes back
/// with it as its present one.
pub(super) fn fallout(before: (&Version, &Timetable), after: (&Version, &Timetable)) -> (Fallout, Instance) {
    let [before, after] = [before, after].map(|(version, timetable)| {
        let mut term = version.term().clone();
        term.start_from(timetable);
        term
    });
    (Fallout::between(&before, &after), after)
}
