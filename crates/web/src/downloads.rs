//! Output files, one at a time or as a zip archive.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use axum::Extension;
use axum::extract::State;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use timeweave_report::{Options, OutputFile};
use timeweave_service::{Caller, OperationError, Operations};
use timeweave_wire::v1;
use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

use super::Result;
use super::call::off_runtime;
use super::json::Body;
use super::views::Address;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Wanted {
    /// A file, a folder with `/` after it, or nothing for all.
    path: String,
    student_calendars: bool,
}

fn files(operations: &Operations, caller: &Caller, body: &Body) -> Result<Vec<OutputFile>> {
    let Address { term, timetable } = body.plain()?;
    let Wanted { student_calendars, .. } = body.plain()?;
    operations.read_files(caller, v1::ReadFilesRequest { term, timetable, student_calendars })
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct ListedFile {
    path: String,
    bytes: usize,
}

/// What stands at the top of the output folder, with its size.
pub(super) fn list(operations: &Operations, caller: &Caller, body: Body) -> Result<Vec<ListedFile>> {
    let (files, mut sizes) = (files(operations, caller, &body)?, BTreeMap::new());
    for file in &files {
        *sizes.entry(file.path.split_inclusive('/').next().unwrap_or_default()).or_insert(0) += file.bytes.len();
    }
    Ok(sizes.into_iter().map(|(path, bytes)| ListedFile { path: path.into(), bytes }).collect())
}

pub(super) async fn of_timetable(
    State(operations): State<Operations>,
    Extension(caller): Extension<Caller>,
    body: Body,
) -> Result<Response> {
    off_runtime(move || send(files(&operations, &caller, &body)?, &body.plain::<Wanted>()?.path)).await
}

pub(super) async fn of_run(
    State(operations): State<Operations>,
    Extension(caller): Extension<Caller>,
    body: Body,
) -> Result<Response> {
    let v1::GetRunRequest { run_id } = body.message()?;
    let files = operations.files(&caller, &run_id, Options::default()).await?;
    off_runtime(move || send(files, "")).await
}

pub(super) async fn of_plan(
    State(operations): State<Operations>,
    Extension(caller): Extension<Caller>,
    body: Body,
) -> Result<Response> {
    let files = operations.read_plan_files(&caller, body.message()?).await?;
    off_runtime(move || send(files, "")).await
}

fn send(mut files: Vec<OutputFile>, path: &str) -> Result<Response> {
    let is_folder = path.is_empty() || path.ends_with('/');
    files.retain(|file| if is_folder { file.path.starts_with(path) } else { file.path == path });
    let bytes = match files.len() {
        0 => return Err(OperationError::NotFound("this timetable has no such file".into())),
        _ if is_folder => archive(&files).map_err(|error| OperationError::Internal(error.to_string()))?,
        _ => files.swap_remove(0).bytes,
    };
    Ok(([(header::CONTENT_TYPE, "application/octet-stream")], bytes).into_response())
}

fn archive(files: &[OutputFile]) -> ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for file in files {
        archive.start_file(&*file.path, SimpleFileOptions::default())?;
        archive.write_all(&file.bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}
