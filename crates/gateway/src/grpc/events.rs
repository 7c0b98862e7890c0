//! `timeweave.v1.Events` and `Enrolments`.

use timeweave_ingest::InputFile;
use timeweave_service::{Caller, Permission};
use timeweave_wire::v1::load_enrolments_request::Part;
use timeweave_wire::v1::{self, enrolments_server, events_server};
use tokio::task::block_in_place;
use tonic::{Request, Response, Status, Streaming};

use super::stored::service;
use super::{Reply, Service, open};

service! {
    events_server::Events,
    plain {
        send_events(SendEventsRequest) -> EventReceipt,
        list_set_aside(ListSetAsideRequest) -> ListSetAsideResponse,
        replay_events(ChooseEventsRequest) -> EventReceipt,
        discard_events(ChooseEventsRequest) -> DiscardEventsResponse,
    }
    pieces {}

    async fn load_enrolments(
        &self,
        request: Request<Streaming<v1::LoadEnrolmentsRequest>>,
    ) -> Reply<v1::LoadEnrolmentsResponse> {
        let (caller, header, files) = self.receive_export(request).await?;
        Ok(Response::new(block_in_place(|| self.0.load_enrolments(&caller, header, &files))?))
    }

    async fn get_event_status(&self, request: Request<v1::GetEventStatusRequest>) -> Reply<v1::EventStatus> {
        let (caller, request) = open(request)?;
        Ok(Response::new(self.0.get_event_status(&caller, request).await?))
    }
}

#[tonic::async_trait]
impl enrolments_server::Enrolments for Service {
    async fn load_export(
        &self,
        request: Request<Streaming<v1::LoadEnrolmentsRequest>>,
    ) -> Reply<v1::LoadExportResponse> {
        let (caller, header, files) = self.receive_export(request).await?;
        Ok(Response::new(block_in_place(|| self.0.load_export(&caller, header, &files))?))
    }
}

impl Service {
    async fn receive_export(
        &self,
        request: Request<Streaming<v1::LoadEnrolmentsRequest>>,
    ) -> Result<(Caller, v1::LoadEnrolmentsHeader, Vec<InputFile>), Status> {
        let (caller, mut parts) = open(request)?;
        caller.need(Permission::SendEvents)?;
        let disorder = || Status::invalid_argument("send the header first, and then only files");
        let Some(Part::Header(header)) = parts.message().await?.and_then(|first| first.part) else {
            return Err(disorder());
        };
        let mut intake = self.0.intake();
        while let Some(request) = parts.message().await? {
            let Some(Part::File(chunk)) = request.part else { return Err(disorder()) };
            intake.file(chunk)?;
        }
        Ok((caller, header, intake.finish().files.into_iter().map(Into::into).collect()))
    }
}
