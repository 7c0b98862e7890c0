//! `timeweave backup`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use timeweave_wire::v1::{BackupRequest, FileChunk};

use crate::failure::Failure;
use crate::session::Gateway;
use crate::terminal;
use timeweave_library::internal::staging;

#[derive(clap::Args)]
#[command(
    after_help = "To restore it, stop the gateway, put the file in an empty folder as timeweave.db, and serve with \
    that folder as --data."
)]
pub struct Arguments {
    /// The file to write, which must be new
    file: PathBuf,
    #[command(flatten)]
    gateway: Gateway,
}

pub fn run(Arguments { file: path, gateway }: Arguments) -> Result<ExitCode, Failure> {
    // It might be the only good copy, or the very database.
    if path.exists() {
        return Err(Failure::Call(format!("{} is there already; name a new file", path.display())));
    }
    let (session, failed) = (gateway.connect()?, |source| timeweave_library::Error::writing(&path, source));
    // It names students, and a temporary file is readable by its owner alone.
    let (mut file, mut bytes) = (tempfile::NamedTempFile::new_in(staging::folder_of(&path)).map_err(failed)?, 0);
    session.runtime.block_on(async {
        let refused = |status| session.client.blame(&status);
        let mut chunks =
            session.client.open::<_, FileChunk>("Admin/Backup", vec![BackupRequest {}]).await.map_err(refused)?;
        while let Some(chunk) = chunks.message().await.map_err(refused)? {
            file.as_file_mut().write_all(&chunk.data).map_err(failed)?;
            bytes += chunk.data.len();
        }
        Ok::<_, Failure>(())
    })?;
    file.as_file().sync_all().map_err(failed)?;
    file.persist_noclobber(&path).map_err(|error| failed(error.error))?;
    if session.json {
        terminal::json(&serde_json::json!({ "file": path.to_string_lossy(), "bytes": bytes }))?;
    } else {
        terminal::say(&[format!("The backup is in {} ({bytes} bytes).", path.display())])?;
    }
    Ok(ExitCode::SUCCESS)
}
