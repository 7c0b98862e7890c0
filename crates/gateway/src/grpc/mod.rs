//! The gRPC services, each as routes beside the HTTP ones.

mod events;
mod rooms;
mod solver;
mod stored;
mod term_files;
mod turns;
mod upload;

use std::convert::Infallible;

use axum::Router;
use axum::extract::Request;
use axum::response::IntoResponse;
use futures_util::StreamExt;
use futures_util::stream::{self, BoxStream};
use timeweave_service::{Caller, Operations};
use timeweave_wire::Message;
use timeweave_wire::v1::FileChunk;
use timeweave_wire::v1::admin_server::AdminServer;
use timeweave_wire::v1::days_server::DaysServer;
use timeweave_wire::v1::enrolments_server::EnrolmentsServer;
use timeweave_wire::v1::events_server::EventsServer;
use timeweave_wire::v1::findings_server::FindingsServer;
use timeweave_wire::v1::rollover_server::RolloverServer;
use timeweave_wire::v1::rooms_server::RoomsServer;
use timeweave_wire::v1::solver_server::SolverServer;
use timeweave_wire::v1::term_files_server::TermFilesServer;
use timeweave_wire::v1::terms_server::TermsServer;
use timeweave_wire::v1::timetables_server::TimetablesServer;
use timeweave_wire::v1::turns_server::TurnsServer;
use timeweave_wire::v1::upgrades_server::UpgradesServer;
use timeweave_wire::v1::what_ifs_server::WhatIfsServer;
use tonic::server::NamedService;
use tonic::{Response, Status};

use crate::ServeError;

type Reply<T> = Result<Response<T>, Status>;
type Stream<T> = BoxStream<'static, Result<T, Status>>;

/// Every service of `timeweave.v1`.
struct Service(Operations);

/// Who is asking, and what.
fn open<T>(request: tonic::Request<T>) -> Result<(Caller, T), Status> {
    let caller = request.extensions().get::<Caller>().cloned().ok_or_else(crate::access::stranger)?;
    Ok((caller, request.into_inner()))
}

/// An answer that may be too large for one message.
fn pieces<M: Message + Default + 'static>(answer: M) -> Reply<Stream<M>> {
    let pieces = timeweave_wire::pieces(answer).map_err(|error| Status::internal(error.to_string()))?;
    Ok(Response::new(stream::iter(pieces).map(Ok).boxed()))
}

/// Files, each as its name and its content.
fn chunks(files: impl Iterator<Item = (String, Vec<u8>)> + Send + 'static) -> Response<Stream<FileChunk>> {
    Response::new(stream::iter(files.flat_map(|(name, bytes)| FileChunk::split(name, bytes))).map(Ok).boxed())
}

/// The route of any gRPC service.
pub(crate) fn route<S>(service: S) -> Router
where
    S: tonic::codegen::Service<Request, Error = Infallible, Response: IntoResponse, Future: Send> + NamedService,
    S: Clone + Send + Sync + 'static,
{
    Router::new().route_service(&format!("/{}/{{method}}", S::NAME), service)
}

pub(crate) fn services(operations: &Operations) -> Router {
    let service = || Service(operations.clone());
    route(SolverServer::new(service()))
        .merge(route(TermsServer::new(service())))
        .merge(route(TermFilesServer::new(service())))
        .merge(route(TimetablesServer::new(service())))
        .merge(route(RoomsServer::new(service())))
        .merge(route(EventsServer::new(service())))
        .merge(route(EnrolmentsServer::new(service())))
        .merge(route(DaysServer::new(service())))
        .merge(route(AdminServer::new(service())))
        .merge(route(TurnsServer::new(service())))
        .merge(route(WhatIfsServer::new(service())))
        .merge(route(RolloverServer::new(service())))
        .merge(route(UpgradesServer::new(service())))
        .merge(route(FindingsServer::new(service())))
}

/// Both versions, for many tools know only the older.
pub(crate) fn reflection() -> Result<Router, ServeError> {
    let builder = || {
        tonic_reflection::server::Builder::configure()
            .register_encoded_file_descriptor_set(timeweave_wire::DESCRIPTORS)
            .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    let failed = |error: tonic_reflection::server::Error| ServeError::System(error.to_string());
    Ok(route(builder().build_v1().map_err(failed)?).merge(route(builder().build_v1alpha().map_err(failed)?)))
}
