//! Receiving a header, and then the files and settings that go with it.

use timeweave_farm::Upload;
use timeweave_service::{Caller, Permission};
use timeweave_wire::v1::{FileChunk, Setting};
use tonic::{Request, Status, Streaming};

use super::{Service, open};

/// What one message of such a stream holds.
pub(super) enum Piece<H> {
    Header(H),
    File(FileChunk),
    Setting(Setting),
}

impl Service {
    /// Only the registrar may send a term's files, and nothing is read from anyone else.
    pub(super) async fn receive<M, H>(
        &self,
        request: Request<Streaming<M>>,
        piece: fn(M) -> Option<Piece<H>>,
    ) -> Result<(Caller, H, Upload), Status> {
        let (caller, mut parts) = open(request)?;
        caller.need(Permission::Manage)?;
        let disorder = || Status::invalid_argument("send the header first, and then only files and settings");
        let Some(Piece::Header(header)) = parts.message().await?.and_then(piece) else { return Err(disorder()) };
        let mut intake = self.0.intake();
        while let Some(message) = parts.message().await? {
            match piece(message) {
                Some(Piece::File(chunk)) => intake.file(chunk)?,
                Some(Piece::Setting(setting)) => intake.setting(setting.key, setting.value)?,
                Some(Piece::Header(_)) | None => return Err(disorder()),
            }
        }
        Ok((caller, header, intake.finish()))
    }
}
