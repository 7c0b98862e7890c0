//! Removing the last traces of deleted terms from the folder.
//!
//! Deleting a row overwrites it, but its earlier states stay in the log, in the slack of pages that have been split,
//! and in the copies that were kept before migrations.

use std::fs;
use std::path::Path;

use super::{COPY, Store, connect, lock};
use crate::{FORMAT, Result, StoreError, schema};

/// A term's `uid` and its name.
type Deleted = (String, String);

impl Store {
    /// Erases what is left of deleted terms. Writers wait meanwhile. It is false if a reader from before the deletion
    /// is still at work, and must then be repeated.
    #[doc(hidden)]
    pub fn erase_deleted(&self) -> Result<bool> {
        let deleted: Vec<Deleted> =
            self.read(|tx| tx.all("SELECT uid, name FROM deleted_term", [], |row| row.try_into()))?;
        if deleted.is_empty() {
            return Ok(true);
        }
        let writer = lock(&self.0.writer);
        // A disk too full for the first step may well have room for the second.
        let rewritten = writer.execute_batch("VACUUM");
        let is_held: bool = writer.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get(0))?;
        let failed = |source| StoreError::File { path: self.folder().to_owned(), source };
        for entry in fs::read_dir(Path::new(".").join(self.folder())).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            if entry.file_name().to_str().is_some_and(|name| name.starts_with(COPY) && name.ends_with(".db")) {
                erase_from_copy(&entry.path(), &deleted)?;
            }
        }
        rewritten?;
        for (uid, _) in deleted.iter().filter(|_| !is_held) {
            writer.execute("DELETE FROM deleted_term WHERE uid = ?1", [uid])?;
        }
        Ok(!is_held)
    }
}

/// The copy keeps its format and its other terms, so that an earlier release can still be gone back to.
fn erase_from_copy(path: &Path, deleted: &[Deleted]) -> Result<()> {
    const FIRST_WITH_EVENTS: u32 = 2;
    if matches!(schema::inspect(path, FORMAT), Err(StoreError::Foreign(_) | StoreError::Newer { .. })) {
        return Ok(());
    }
    let copy = connect(path)?;
    let format = schema::format_of(&copy, path, FORMAT)?;
    copy.execute_batch("PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON")?;
    for (uid, name) in deleted.iter().filter(|_| format > 0) {
        copy.execute("DELETE FROM term WHERE uid = ?1", [uid])?;
        if format >= FIRST_WITH_EVENTS {
            copy.execute("DELETE FROM set_aside WHERE term IS NULL AND term_name = ?1", [name])?;
        }
    }
    Ok(copy.execute_batch("VACUUM")?)
}
