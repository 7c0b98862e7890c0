//! The format of the database, and the way to it from each earlier one.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rusqlite::{Connection, TransactionBehavior};

use crate::{Result, StoreError};

/// Each takes a database from the format before it to its own. One that has been released never changes.
pub(crate) const MIGRATIONS: &[&str] =
    &[include_str!("schema/terms.sql"), include_str!("schema/events.sql"), include_str!("schema/third.sql")];
/// The format that this release writes.
pub const FORMAT: u32 = MIGRATIONS.len() as u32;
/// Marks the file as ours.
const APPLICATION: u32 = u32::from_be_bytes(*b"twve");

/// Refuses what is not ours to open by its first bytes, for SQLite leaves traces even of reading.
pub(crate) fn inspect(path: &Path, newest: u32) -> Result<()> {
    let mut head = Vec::new();
    let read = File::open(path).and_then(|file| file.take(72).read_to_end(&mut head));
    read.map_err(|source| StoreError::File { path: path.to_owned(), source })?;
    let number = |at: usize| head[at..at + 4].iter().fold(0, |number, &byte| number << 8 | u32::from(byte));
    match head.len() {
        0 => Ok(()),
        72 if head.starts_with(b"SQLite format 3\0") => judge(path, number(68), number(60), newest),
        _ => Err(StoreError::Foreign(path.to_owned())),
    }
}

fn judge(path: &Path, application: u32, format: u32, newest: u32) -> Result<()> {
    match (application, format) {
        (APPLICATION, format) if format > newest => Err(StoreError::Newer { path: path.to_owned(), format }),
        (APPLICATION, _) | (0, 0) => Ok(()),
        _ => Err(StoreError::Foreign(path.to_owned())),
    }
}

/// The format of an open database, which after a crash may be later than its first bytes say. 0 is an empty one.
pub(crate) fn format_of(connection: &Connection, path: &Path, newest: u32) -> Result<u32> {
    let query = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
                 FROM pragma_application_id, pragma_user_version";
    let (application, format, tables): (i32, i32, u32) = connection.query_row(query, [], |row| row.try_into())?;
    if format == 0 && tables > 0 {
        return Err(StoreError::Foreign(path.to_owned()));
    }
    judge(path, application as u32, format as u32, newest).map(|()| format as u32)
}

/// All the way or not at all.
pub(crate) fn migrate(connection: &mut Connection, path: &Path, migrations: &[&str]) -> Result<()> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let newest = migrations.len() as u32;
    // Another process may have been here since the caller looked.
    for migration in &migrations[format_of(&transaction, path, newest)? as usize..] {
        transaction.execute_batch(migration)?;
    }
    transaction.pragma_update(None, "application_id", APPLICATION)?;
    transaction.pragma_update(None, "user_version", newest)?;
    Ok(transaction.commit()?)
}
