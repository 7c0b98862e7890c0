//! `timeweave.v1.TermFiles`.

use timeweave_service::Permission;
use timeweave_wire::v1::change_files_request::Part;
use timeweave_wire::v1::{self, FileChunk, term_files_server};
use tokio::task::block_in_place;
use tonic::{Request, Response, Status, Streaming};

use super::{Reply, Service, Stream, chunks, open};

#[tonic::async_trait]
impl term_files_server::TermFiles for Service {
    type GetWorkbookStream = Stream<FileChunk>;

    async fn change_files(&self, request: Request<Streaming<v1::ChangeFilesRequest>>) -> Reply<v1::ChangedFiles> {
        let (caller, mut parts) = open(request)?;
        caller.need(Permission::Manage)?;
        let disorder = || Status::invalid_argument("send the header first, and then only files and settings");
        let Some(Part::Header(header)) = parts.message().await?.and_then(|first| first.part) else {
            return Err(disorder());
        };
        let mut intake = self.0.intake();
        while let Some(request) = parts.message().await? {
            match request.part {
                Some(Part::File(chunk)) => intake.file(chunk)?,
                Some(Part::Setting(setting)) => intake.setting(setting.key, setting.value)?,
                Some(Part::Header(_)) | None => return Err(disorder()),
            }
        }
        Ok(Response::new(block_in_place(|| self.0.change_files(&caller, &header, intake.finish()))?))
    }

    async fn get_workbook(&self, request: Request<v1::VersionRequest>) -> Reply<Stream<FileChunk>> {
        let (caller, request) = open(request)?;
        let plain = block_in_place(|| self.0.get_workbook(&caller, &request))?;
        let notes = ("notes.txt".to_owned(), plain.notes.join("\n").into_bytes());
        Ok(chunks(plain.files.into_iter().map(|file| (file.name, file.bytes)).chain([notes])))
    }
}
