//! Changing some of a stored term's files, and keeping the rest with its settings and edits.

use timeweave_ingest::{Generation, InputFile};
use timeweave_wire::store::Sources;
use timeweave_wire::v1;

use super::version::{generation_of, input_files, overrides};
use super::{Files, Operations, Result, find_term, same_term};
use crate::{Caller, OperationError};

impl Operations {
    /// Makes a version whose files are the latest's as `change` leaves them. Files that cannot be read are refused.
    /// Whether the caller may is not checked here.
    pub(crate) fn revise_files(
        &self,
        caller: &Caller,
        term: &str,
        note: &str,
        change: impl FnOnce(&mut Vec<InputFile>) -> Result<()>,
    ) -> Result<v1::Version> {
        // Two people may add to one table at once, and neither row must be lost.
        let _turn = timeweave_bus::lock(&self.memory.marking);
        let (term, origin, sources, mut files, generation) = self.store.read::<_, OperationError>(|tx| {
            let term = find_term(tx, term)?;
            let (origin, sources) = tx.sources(term.id, term.version)?;
            let (files, generation) = (input_files(tx, term.id, &sources)?, generation_of(tx, term.id, origin)?);
            Ok((term, origin, sources, files, generation))
        })?;
        if generation == Generation::First {
            let mend = "move it to this release's readers with `timeweave term upgrade`, or save its files again";
            return Err(OperationError::NotReady(format!("this term is read as an earlier release read it; {mend}")));
        }
        change(&mut files)?;
        let read = Files::read(&files, &overrides(&sources), generation)?;
        let version = self.store.write(|tx| {
            if tx.sources(term.id, same_term(tx, &term)?.version)?.0 != origin {
                return Err(OperationError::Stale("somebody has just replaced the files; look at them again".into()));
            }
            let kept = files.iter().map(|file| Ok(tx.put_file(term.id, &file.name, &file.bytes)?));
            let sources = Sources { files: kept.collect::<Result<_>>()?, settings: sources.settings };
            Ok(tx.add_sources_as(term.id, &sources, generation.number(), true, &caller.stamp(), note)?)
        })?;
        _ = self.memory.files.get::<OperationError>((term.id, version.number), || Ok(Ok(read)))?;
        Ok(version)
    }
}
