//! Opening the database, its transactions, and its backup.

mod erase;

use std::fs::{self, OpenOptions};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags, OptionalExtension, Params, Row, TransactionBehavior};
use timeweave_wire::Message;

use crate::{Result, StoreError, schema};

/// How long to wait for another process that is writing.
const PATIENCE: Duration = Duration::from_secs(30);
const IDLE_READERS: usize = 8;
/// How the name of the copy that is kept before a migration starts.
const COPY: &str = "timeweave-format-";

/// The database of a gateway. Clones share it.
#[derive(Clone)]
pub struct Store(Arc<Connections>);

struct Connections {
    path: PathBuf,
    readers: Mutex<Vec<Connection>>,
    writer: Mutex<Connection>,
}

/// The database as it is at one moment.
pub struct Transaction<'a>(rusqlite::Transaction<'a>);

impl Store {
    /// The name of the database in a gateway's folder.
    pub const FILE: &str = "timeweave.db";

    /// Opens the database in a folder, or makes it. One of an earlier format is copied aside and then migrated.
    pub fn open(folder: &Path) -> Result<Self> {
        Self::open_as(folder, schema::MIGRATIONS)
    }

    fn open_as(folder: &Path, migrations: &[&str]) -> Result<Self> {
        let (path, newest) = (folder.join(Self::FILE), migrations.len() as u32);
        fs::create_dir_all(folder).map_err(|source| StoreError::File { path: folder.to_owned(), source })?;
        create_private(&path)?;
        schema::inspect(&path, newest)?;
        let mut writer = connect(&path)?;
        // SQLite opens a file that it may not write without a word, and would then fail at every change.
        if writer.is_readonly(rusqlite::MAIN_DB)? {
            return Err(StoreError::ReadOnly(path));
        }
        writer.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
        let format = schema::format_of(&writer, &path, newest)?;
        writer.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, false)?;
        // FULL syncs the log at each commit, so that what was acknowledged outlasts the power too.
        writer.execute_batch("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON")?;
        // What is deleted would otherwise stay in the file's free pages, with its students' names.
        writer.execute_batch("PRAGMA secure_delete = ON")?;
        if format < newest {
            if format > 0 {
                copy_aside(&writer, folder, format)?;
            }
            schema::migrate(&mut writer, &path, migrations)?;
        }
        Ok(Self(Arc::new(Connections { path, readers: Mutex::default(), writer: Mutex::new(writer) })))
    }

    /// Reads, without waiting for a writer.
    pub fn read<T, E: From<StoreError>>(
        &self,
        work: impl FnOnce(&Transaction) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        let idle = lock(&self.0.readers).pop();
        let mut reader = idle.map_or_else(|| self.reader(), Ok)?;
        let answer = work(&Transaction(reader.transaction().map_err(StoreError::from)?));
        let mut readers = lock(&self.0.readers);
        if readers.len() < IDLE_READERS {
            readers.push(reader);
        }
        answer
    }

    /// Writes all that `work` does, or nothing if it fails. When this returns, it is on the disk.
    pub fn write<T, E: From<StoreError>>(
        &self,
        work: impl FnOnce(&Transaction) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        let mut writer = lock(&self.0.writer);
        let transaction = writer.transaction_with_behavior(TransactionBehavior::Immediate).map_err(StoreError::from)?;
        let transaction = Transaction(transaction);
        let answer = work(&transaction)?;
        transaction.0.commit().map_err(StoreError::from)?;
        Ok(answer)
    }

    /// Copies the database, as it is at one moment, to a file of its own. Writers need not wait.
    pub fn backup(&self, to: &Path) -> Result<()> {
        copy(&connect(&self.0.path)?, to)
    }

    /// The folder that it is in.
    pub fn folder(&self) -> &Path {
        self.0.path.parent().unwrap_or(Path::new("."))
    }

    fn reader(&self) -> Result<Connection> {
        let reader = connect(&self.0.path)?;
        reader.pragma_update(None, "query_only", true)?;
        Ok(reader)
    }
}

impl Transaction<'_> {
    /// The connection, for statements that have no method here.
    pub fn sql(&self) -> &Connection {
        &self.0
    }

    pub(crate) fn run(&self, sql: &str, values: impl Params) -> Result<usize> {
        Ok(self.0.prepare(sql)?.execute(values)?)
    }

    pub(crate) fn one<T>(
        &self,
        sql: &str,
        values: impl Params,
        item: impl FnOnce(&Row) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.0.prepare(sql)?.query_row(values, item).optional()?)
    }

    pub(crate) fn all<T>(
        &self,
        sql: &str,
        values: impl Params,
        item: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        Ok(self.0.prepare(sql)?.query_map(values, item)?.collect::<rusqlite::Result<_>>()?)
    }
}

/// The protobuf message in a column.
pub(crate) fn message<M: Message + Default>(row: &Row, column: &str) -> rusqlite::Result<M> {
    let (index, bytes) = (row.as_ref().column_index(column)?, row.get::<_, Vec<u8>>(column)?);
    let damaged =
        |error| rusqlite::Error::FromSqlConversionFailure(index, rusqlite::types::Type::Blob, Box::new(error));
    M::decode(&*bytes).map_err(damaged)
}

fn connect(path: &Path) -> Result<Connection> {
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let connection = Connection::open_with_flags(absolute(path)?, flags)?;
    connection.busy_timeout(PATIENCE)?;
    Ok(connection)
}

/// SQLite would take a relative name that starts with `file:` for a URI.
fn absolute(path: &Path) -> Result<PathBuf> {
    std::path::absolute(path).map_err(|source| StoreError::File { path: path.to_owned(), source })
}

fn copy(connection: &Connection, to: &Path) -> Result<()> {
    let failed = |source| StoreError::File { path: to.to_owned(), source };
    create_private(to)?;
    let file = OpenOptions::new().write(true).truncate(true).open(to).map_err(failed)?;
    let name = absolute(to)?.into_os_string().into_encoded_bytes();
    connection.execute("VACUUM INTO CAST(?1 AS TEXT)", [name])?;
    file.sync_all().map_err(failed)
}

/// Keeps a copy before a migration, and spares the copy of an earlier attempt, which may hold other work.
fn copy_aside(connection: &Connection, folder: &Path, format: u32) -> Result<()> {
    let (mut path, mut number) = (folder.join(format!("{COPY}{format}.db")), 1);
    while path.exists() {
        number += 1;
        path = folder.join(format!("{COPY}{format}-{number}.db"));
    }
    // Half a copy must not pass for a whole one.
    copy(connection, &path).inspect_err(|_| drop(fs::remove_file(&path)))
}

/// Makes an empty file if there is none. It will hold students' names, so only its owner may read it.
fn create_private(path: &Path) -> Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    match options.write(true).create_new(true).open(path) {
        Err(source) if source.kind() != std::io::ErrorKind::AlreadyExists => {
            Err(StoreError::File { path: path.to_owned(), source })
        }
        _ => Ok(()),
    }
}

/// A panic rolls its transaction back, so the connection is still sound.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests;
