//! Adding, replacing and removing some of a term's files.

use timeweave_farm::{Upload, fault_to_wire};
use timeweave_ingest::{Fault, Faults, InputFile, Revision, Settings};
use timeweave_model::counted;
use timeweave_wire::v1;

use super::{MOST_LISTED, Operations, Result, check_note, cut};
use crate::{Caller, OperationError, Permission};

impl Operations {
    /// Makes a version with the files of `upload` beside the others or in their place, and without those to remove.
    #[doc(hidden)]
    pub fn change_files(
        &self,
        caller: &Caller,
        header: &v1::ChangeFilesHeader,
        upload: Upload,
    ) -> Result<v1::ChangedFiles> {
        caller.need(Permission::Manage)?;
        check_note(&header.note)?;
        let added: Vec<InputFile> = upload.files.into_iter().map(InputFile::from).collect();
        if added.is_empty() && header.remove.is_empty() {
            return Err(OperationError::Invalid("no file is added or removed; name at least one".into()));
        }
        let _turn = timeweave_bus::lock(&self.memory.marking);
        let opened = self.open_version(&header.term, 0)?;
        let mut files = opened.files.clone();
        if let Some(name) = header.remove.iter().find(|name| files.iter().all(|file| file.name != **name)) {
            let known = cut(&files.iter().map(|file| &*file.name).collect::<Vec<_>>().join(", "));
            return Err(OperationError::NotFound(format!("the term has no file `{}`; it has {known}", cut(name))));
        }
        files.retain(|file| !header.remove.contains(&file.name));
        for file in &added {
            match files.iter().position(|old| old.name.eq_ignore_ascii_case(&file.name)) {
                Some(place) => files[place] = file.clone(),
                // What the gateway keeps stays last, so that it has the last word.
                None => {
                    let kept = files.iter().position(|old| old.name.starts_with(timeweave_model::KEPT_PREFIX));
                    files.insert(kept.unwrap_or(files.len()), file.clone());
                }
            }
        }
        let settings = opened.overrides_with(upload.overrides);
        let revision = Settings::load(&files, &settings).and_then(|loaded| opened.sheets().replaced(files, &loaded));
        let Revision { files, reading, edits, notes } = match revision.and_then(|it| all_read(it, &added)) {
            Ok(revision) => revision,
            Err(Faults(faults)) => {
                let faults = faults.into_iter().take(MOST_LISTED).map(fault_to_wire).collect();
                return Ok(v1::ChangedFiles { faults, ..Default::default() });
            }
        };
        // Departments read the history too, and a file may be named after a student.
        let usual = match header.remove.len() {
            removed if added.is_empty() => format!("removed {}", counted(removed, "file")),
            _ => format!("added or replaced {}", counted(added.len(), "file")),
        };
        let note = if header.note.is_empty() { &usual } else { &header.note };
        let version = self.commit(caller, &opened, (&files, settings), edits, note)?;
        // The lines on a file's columns and rows are indented under its own.
        let of_files = reading.notes.chunk_by(|_, next| next.starts_with(' '));
        let of_added = of_files.filter(|lines| added.iter().any(|file| lines[0].contains(&file.name))).flatten();
        let notes = notes.into_iter().chain(of_added.cloned()).take(MOST_LISTED).collect();
        Ok(v1::ChangedFiles { version: Some(version), faults: Vec::new(), notes })
    }
}

/// A file that is sent by itself is meant to count, so it is not passed over as one of a folder is.
fn all_read(revision: Revision, added: &[InputFile]) -> std::result::Result<Revision, Faults> {
    let skipped = revision.reading.understanding.skipped.iter();
    let mut skipped =
        skipped.filter(|it| it.reason != "it has no rows" && added.iter().any(|file| file.name == it.file));
    let mend = "name it after the table that it holds, such as rooms.csv, and give its columns their plain names";
    match skipped.next().map(|it| Fault::new(&it.file, format!("this would not be read, as {}", it.reason), mend)) {
        Some(fault) => Err(fault.into()),
        None => Ok(revision),
    }
}
