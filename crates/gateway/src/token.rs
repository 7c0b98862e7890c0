//! The token that a gateway makes for itself.

use std::io::{self, Write};
use std::path::Path;

use timeweave_bus::{Secret, random_hex};
use tracing::info;

use crate::ServeError;

/// The token in the data folder. If there is none yet, it is made, in a file that only its owner can read.
pub(crate) fn saved(data: &Path) -> Result<Secret, ServeError> {
    let path = data.join("token");
    let read = || {
        if !path.exists() {
            create(data, &path)?;
        }
        match std::fs::read_to_string(&path)?.trim() {
            "" => Err(io::Error::other("it is empty, and must be removed for a new token to be made")),
            token => Ok(Secret(token.to_owned())),
        }
    };
    let token = read().map_err(|source| ServeError::Data { path: path.clone(), source })?;
    info!("clients need the token in {}", path.display());
    Ok(token)
}

fn create(data: &Path, path: &Path) -> io::Result<()> {
    std::fs::create_dir_all(data)?;
    let mut file = tempfile::NamedTempFile::new_in(data)?;
    writeln!(file, "{}", random_hex(32))?;
    file.as_file().sync_all()?;
    match file.persist_noclobber(path) {
        // Another gateway on the same folder was first, and its token serves both.
        Err(error) if error.error.kind() != io::ErrorKind::AlreadyExists => Err(error.error),
        _ => Ok(()),
    }
}
