//! A term that is still arriving.

use timeweave_farm::Upload;
use timeweave_ingest::{Edit, InputFile};
use timeweave_wire::Message;
use timeweave_wire::v1::{self, FileChunk};

use super::Result;
use crate::OperationError;

/// What each part is charged besides its bytes, so that a stream of empty parts also meets the limit.
const PART_OVERHEAD: usize = 128;

/// The parts of a term so far.
pub struct Intake {
    files: Vec<InputFile>,
    previous: Vec<InputFile>,
    overrides: Vec<(String, String)>,
    edits: Vec<Edit>,
    bytes: usize,
    most_megabytes: usize,
}

impl Intake {
    pub(super) fn new(most_megabytes: usize) -> Self {
        Self {
            files: Vec::new(),
            previous: Vec::new(),
            overrides: Vec::new(),
            edits: Vec::new(),
            bytes: 0,
            most_megabytes,
        }
    }

    /// Adds a piece of one of the term's files.
    pub fn file(&mut self, chunk: FileChunk) -> Result<()> {
        self.charge(chunk.name.len() + chunk.data.len())?;
        append(&mut self.files, chunk)
    }

    /// Adds a piece of the timetable to start from.
    pub fn previous(&mut self, chunk: FileChunk) -> Result<()> {
        self.charge(chunk.name.len() + chunk.data.len())?;
        append(&mut self.previous, chunk)
    }

    /// Adds a setting.
    pub fn setting(&mut self, key: String, value: String) -> Result<()> {
        self.charge(key.len() + value.len())?;
        self.overrides.push((key, value));
        Ok(())
    }

    /// Adds an edit.
    pub fn edit(&mut self, edit: v1::Edit) -> Result<()> {
        self.charge(edit.encoded_len())?;
        self.edits.push(timeweave_farm::edit_from_wire(edit).map_err(OperationError::Invalid)?);
        Ok(())
    }

    /// The whole term.
    pub fn finish(self) -> Upload {
        Upload { edits: self.edits, ..Upload::new(self.files, self.overrides, self.previous) }
    }

    fn charge(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes + PART_OVERHEAD;
        if self.bytes > self.most_megabytes.saturating_mul(1 << 20) {
            let most = self.most_megabytes;
            return Err(OperationError::TooLarge(format!("the upload is over {most} MB; raise max_upload_mb")));
        }
        Ok(())
    }
}

fn append(files: &mut Vec<InputFile>, chunk: FileChunk) -> Result<()> {
    match (chunk.name.is_empty(), files.last_mut()) {
        (false, _) => files.push(InputFile::new(chunk.name, chunk.data)),
        (true, Some(file)) => file.bytes.extend(chunk.data),
        (true, None) => return Err(OperationError::Invalid("the first piece of a file must have its name".into())),
    }
    Ok(())
}
