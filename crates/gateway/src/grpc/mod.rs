//! The gRPC services, each as routes beside the HTTP ones.

mod solver;
pub(crate) mod timetable;

use std::convert::Infallible;
use std::time::Duration;

use axum::Router;
use axum::extract::Request;
use axum::response::IntoResponse;
use timeweave_bus::Bus;
use timeweave_wire::v1::solver_server::{self, SolverServer};
use tonic::codegen::Service;
use tonic::server::NamedService;
use tonic_health::ServingStatus;

use crate::{Operations, ServeError};

const HEALTH_INTERVAL: Duration = Duration::from_millis(200);

/// The route of any gRPC service.
fn route<S>(service: S) -> Router
where
    S: Service<Request, Error = Infallible, Response: IntoResponse, Future: Send> + NamedService,
    S: Clone + Send + Sync + 'static,
{
    Router::new().route_service(&format!("/{}/{{method}}", S::NAME), service)
}

pub(crate) fn solver(operations: Operations) -> Router {
    route(SolverServer::new(solver::Solver(operations)))
}

/// Serving while the bus is available.
pub(crate) fn health(bus: &Bus) -> Router {
    let ((reporter, service), bus) = (tonic_health::server::health_reporter(), bus.clone());
    tokio::spawn(async move {
        let mut told = None;
        loop {
            let status = bus.transport().health().map_or(ServingStatus::NotServing, |()| ServingStatus::Serving);
            if told.replace(status) != Some(status) {
                reporter.set_service_status("", status).await;
                reporter.set_service_status(solver_server::SERVICE_NAME, status).await;
            }
            tokio::time::sleep(HEALTH_INTERVAL).await;
        }
    });
    route(service)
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
