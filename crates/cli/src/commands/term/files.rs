//! Some of a stored term's files, and the term as a workbook.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use timeweave_wire::v1::change_files_request::Part;
use timeweave_wire::v1::{self, FileChunk};

use crate::commands::convert;
use crate::failure::Failure;
use crate::session::Session;
use crate::{input, terminal};

/// The answer, once it has been printed.
pub fn change(
    session: &Session,
    header: v1::ChangeFilesHeader,
    paths: &[PathBuf],
    settings: Vec<(String, String)>,
) -> Result<v1::ChangedFiles, Failure> {
    let mut parts = vec![Part::Header(header)];
    for path in paths {
        let file = input::load(path)?;
        parts.extend(FileChunk::split(file.name, file.bytes).map(Part::File));
    }
    parts.extend(settings.into_iter().map(|(key, value)| Part::Setting(v1::Setting { key, value })));
    let requests = parts.into_iter().map(|part| v1::ChangeFilesRequest { part: Some(part) }).collect();
    let changed = session.send("TermFiles/ChangeFiles", requests)?;
    session.tell(&changed, |changed: &v1::ChangedFiles| {
        let made = |version: &v1::Version| format!("Made version {}: {}", version.number, version.note);
        let first = changed.version.as_ref().map_or("Nothing was saved.".to_owned(), made);
        [first].into_iter().chain(changed.notes.iter().cloned()).collect()
    })?;
    Ok(changed)
}

pub fn workbook(session: &Session, request: v1::VersionRequest, out: &Path) -> Result<ExitCode, Failure> {
    let files = session.download("TermFiles/GetWorkbook", request)?;
    let [workbook, notes] = &files[..] else { return Err(Failure::Run("the gateway sent no workbook".into())) };
    let notes: Vec<String> = String::from_utf8_lossy(&notes.bytes).lines().map(str::to_owned).collect();
    let said = convert::write(out, &workbook.bytes, &notes)?;
    if session.json {
        terminal::json(&serde_json::json!({ "files": [out], "notes": notes }))?;
    } else {
        terminal::say(&said)?;
    }
    Ok(ExitCode::SUCCESS)
}
