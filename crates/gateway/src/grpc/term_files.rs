//! `timeweave.v1.TermFiles`.

use timeweave_wire::v1::change_files_request::Part;
use timeweave_wire::v1::{self, FileChunk, term_files_server};
use tokio::task::block_in_place;
use tonic::{Request, Response, Streaming};

use super::upload::Piece;
use super::{Reply, Service, Stream, chunks, open};

#[tonic::async_trait]
impl term_files_server::TermFiles for Service {
    type GetWorkbookStream = Stream<FileChunk>;

    async fn change_files(&self, request: Request<Streaming<v1::ChangeFilesRequest>>) -> Reply<v1::ChangedFiles> {
        let piece = |message: v1::ChangeFilesRequest| {
            message.part.map(|part| match part {
                Part::Header(header) => Piece::Header(header),
                Part::File(chunk) => Piece::File(chunk),
                Part::Setting(setting) => Piece::Setting(setting),
            })
        };
        let (caller, header, upload) = self.receive(request, piece).await?;
        Ok(Response::new(block_in_place(|| self.0.change_files(&caller, &header, upload))?))
    }

    async fn get_workbook(&self, request: Request<v1::VersionRequest>) -> Reply<Stream<FileChunk>> {
        let (caller, request) = open(request)?;
        let plain = block_in_place(|| self.0.get_workbook(&caller, &request))?;
        let notes = ("notes.txt".to_owned(), plain.notes.join("\n").into_bytes());
        Ok(chunks(plain.files.into_iter().map(|file| (file.name, file.bytes)).chain([notes])))
    }
}
