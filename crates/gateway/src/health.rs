//! Three questions about a process, over HTTP and gRPC.
//!
//! It is *live* if it answers at all, for a role that stops ends the process. It is *ready* if it is worth sending work
//! to, which for a gateway needs no NATS: calendars, the page and events all go on without it. It is *healthy* if nothing
//! that it knows of is wrong.

use std::time::Duration;

use axum::Router;
use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::get;
use timeweave_bus::Bus;
use timeweave_service::Operations;
use timeweave_store::Store;
use timeweave_wire::v1::solver_server;
use tokio::time::{sleep, timeout};
use tonic_health::ServingStatus;
use tonic_health::server::HealthReporter;

use crate::grpc;

const LOOK_INTERVAL: Duration = Duration::from_millis(500);
/// How long NATS or the database has to answer.
const PATIENCE: Duration = Duration::from_secs(3);
/// Events that have waited for this many leases are not just on their way.
const STALLED_LEASES: u32 = 10;
/// Anyone may ask, so the details are left to the log.
const NO_NATS: &str = "NATS is not available";

#[derive(Clone)]
pub(crate) struct Health {
    pub bus: Bus,
    /// If the process is a gateway.
    pub gateway: Option<(Operations, Store)>,
}

impl Health {
    pub async fn routes(self) -> Router {
        let (reporter, service) = tonic_health::server::health_reporter();
        reporter.set_service_status("liveness", ServingStatus::Serving).await;
        let (health, mut told) = (self.clone(), Vec::new());
        health.report(&reporter, &mut told).await;
        // These looks also keep fresh what the bus knows of its space.
        tokio::spawn(async move {
            loop {
                sleep(LOOK_INTERVAL).await;
                health.report(&reporter, &mut told).await;
            }
        });
        Router::new()
            .route("/livez", get(async || answer(None)))
            .route("/readyz", get(async |State(health): State<Self>| answer(health.unready().await)))
            .route("/healthz", get(async |State(health): State<Self>| answer(health.troubles().await)))
            .with_state(self)
            .merge(grpc::route(service))
    }

    async fn unready(&self) -> Option<String> {
        let Some((_, store)) = self.gateway.clone() else { return self.no_runs().await };
        let read = tokio::task::spawn_blocking(move || store.read(|tx| tx.term("").map(drop)));
        let works = matches!(timeout(PATIENCE, read).await, Ok(Ok(Ok(()))));
        (!works).then(|| "the database cannot be read".into())
    }

    async fn no_runs(&self) -> Option<String> {
        match self.space().await {
            Some(space) => space.no_runs.map(|_| "JetStream has no room for runs".into()),
            None => Some(NO_NATS.into()),
        }
    }

    async fn space(&self) -> Option<timeweave_bus::Space> {
        self.bus.transport().health().ok()?;
        timeout(PATIENCE, self.bus.space()).await.ok()?.ok()
    }

    async fn troubles(&self) -> Vec<String> {
        let mut troubles: Vec<String> = self.unready().await.into_iter().chain(self.no_runs().await).collect();
        troubles.dedup();
        // All the rest would only follow from it.
        if troubles.iter().any(|trouble| trouble == NO_NATS) {
            return troubles;
        }
        if let Some((operations, _)) = &self.gateway {
            let is_full = self.space().await.is_some_and(|space| space.no_events.is_some());
            troubles.extend(is_full.then(|| "JetStream takes no more events".into()));
            let most = STALLED_LEASES * self.bus.transport().lease();
            let stalled = format!("events have waited on NATS for over {} s", most.as_secs());
            troubles.extend((operations.event_lag() > most).then_some(stalled));
        }
        troubles.extend(self.bus.failing_work().into_iter().map(|work| format!("{work} keeps failing")));
        troubles
    }

    /// Tells gRPC's health service whatever has changed since it was `told`. Only a gateway has services of its own.
    async fn report(&self, reporter: &HealthReporter, told: &mut Vec<(String, ServingStatus)>) {
        let (is_ready, can_run) = (self.unready().await.is_none(), self.no_runs().await.is_none());
        let services = timeweave_wire::json::ALL.services().filter(|_| self.gateway.is_some());
        let names = services.map(|service| service.full_name().to_owned()).chain(["".into(), "readiness".into()]);
        let status = |name: String| match is_ready && (can_run || name != solver_server::SERVICE_NAME) {
            true => (name, ServingStatus::Serving),
            false => (name, ServingStatus::NotServing),
        };
        let now: Vec<_> = names.map(status).collect();
        for (name, status) in now.iter().filter(|status| !told.contains(status)) {
            reporter.set_service_status(name, *status).await;
        }
        *told = now;
    }
}

/// A line for each trouble.
fn answer(troubles: impl IntoIterator<Item = String>) -> (StatusCode, String) {
    match troubles.into_iter().map(|trouble| trouble + "\n").collect::<String>() {
        lines if lines.is_empty() => (StatusCode::OK, "ok\n".into()),
        lines => (StatusCode::SERVICE_UNAVAILABLE, lines),
    }
}
