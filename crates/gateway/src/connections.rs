//! The limit on open connections.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::{Request, State};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::Response;
use timeweave_service::OperationError;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::access;

/// So many connections past the limit are kept for a moment, to be told why. Any more are closed at once.
const SPARE: usize = 64;
const MOMENT: Duration = Duration::from_secs(5);
/// A supervisor must not take a busy process for a dead one.
const HEALTH: [&str; 4] = ["/livez", "/readyz", "/healthz", "/grpc.health.v1.Health/Check"];

/// The places that connections can take.
pub(crate) struct Connections([Kind; 2]);

struct Kind {
    free: Arc<Semaphore>,
    routes: Router,
    lifetime: Duration,
}

/// What a connection is given.
pub(crate) struct Place {
    pub routes: Router,
    pub lifetime: Duration,
    pub permit: OwnedSemaphorePermit,
}

impl Connections {
    pub fn new(most: usize, routes: Router) -> Self {
        let kind = |count: usize, routes, lifetime| Kind {
            free: Arc::new(Semaphore::new(count.min(Semaphore::MAX_PERMITS))),
            routes,
            lifetime,
        };
        let refusing = routes.clone().layer(from_fn_with_state(most, turn_away));
        Self([kind(most, routes, Duration::MAX), kind(SPARE, refusing, MOMENT)])
    }

    pub fn take(&self) -> Option<Place> {
        self.0.iter().find_map(|Kind { free, routes, lifetime }| {
            Some(Place { permit: free.clone().try_acquire_owned().ok()?, routes: routes.clone(), lifetime: *lifetime })
        })
    }
}

async fn turn_away(State(most): State<usize>, request: Request, next: Next) -> Response {
    if HEALTH.contains(&request.uri().path()) {
        return next.run(request).await;
    }
    let message = format!("as many connections as may be ({most}) are open; try again later, or raise max_connections");
    access::refuse(&request, OperationError::TooMany { message, wait: Some(MOMENT) })
}
