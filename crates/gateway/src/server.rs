//! Starting the roles of one process, and stopping them.

use std::io;
use std::num::NonZero;

use futures_util::FutureExt;
use timeweave_bus::{Bus, Presence, Roster};
use timeweave_farm::{Retention, Services};
use timeweave_service::Operations;
use timeweave_store::Store;
use timeweave_wire::v1::Role;
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;
use tracing::{info, warn};

use crate::access::Access;
use crate::connections::Connections;
use crate::health::Health;
use crate::listener::Listener;
use crate::settings::{Configuration, Later};
use crate::{ServeError, Settings, logging, routes, token};

const DEFAULT_ADDRESS: &str = "127.0.0.1:7411";

/// Runs these roles, or all of them if there are none, until SIGTERM or Ctrl-C. If the process listens, `listening`
/// is given its URL once it does.
pub fn serve(roles: &[Role], settings: &Settings, listening: impl FnOnce(&str)) -> Result<(), ServeError> {
    serve_with(roles, &Configuration { settings: settings.clone(), later: Later::default() }, listening)
}

/// Like [`serve`], with the settings that have been added since.
pub fn serve_with(roles: &[Role], all: &Configuration, listening: impl FnOnce(&str)) -> Result<(), ServeError> {
    let Configuration { settings, later } = all;
    let roles: Vec<Role> = Role::all().filter(|role| roles.is_empty() || roles.contains(role)).collect();
    if settings.nats.is_none() && roles.len() < Role::all().count() {
        let message = "a role on its own needs NATS to find the others; add --nats URL, or name no role to run all";
        return Err(ServeError::Settings(message.into()));
    }
    logging::start(settings)?;
    let runtime = tokio::runtime::Runtime::new().map_err(system)?;
    let result = runtime.block_on(run(&roles, settings, later, listening));
    // A stage that cannot be interrupted may still be computing, but its job has been handed back.
    runtime.shutdown_background();
    result
}

async fn run(
    roles: &[Role],
    settings: &Settings,
    later: &Later,
    listening: impl FnOnce(&str),
) -> Result<(), ServeError> {
    let told_to_leave = signals().map_err(system)?;
    let is_gateway = roles.contains(&Role::Gateway);
    let store = is_gateway.then(|| Store::open(&settings.data)).transpose()?;
    let bus = match settings.nats_options()? {
        Some(options) => Bus::on_nats_within(&options, later.nats_storage_mb.map(NonZero::get)).await?,
        None => Bus::in_memory(),
    };
    let needs_roster = roles.iter().copied().any(Services::needs_roster);
    let roster = if needs_roster { Roster::keep(&bus).await? } else { Roster::default() };
    let (leaving, gone, mut tasks) = (CancellationToken::new(), CancellationToken::new(), JoinSet::new());

    if let Some(address) = settings.listen.as_deref().or(is_gateway.then_some(DEFAULT_ADDRESS)) {
        let listener = Listener::bind(address, settings).await?;
        let access = access(&listener, store.clone(), settings)?;
        let operations =
            store.clone().map(|store| Operations::new(&bus, &roster, store, &settings.policy(later, access.is_open())));
        if let Some(operations) = operations.clone() {
            tasks.spawn(leaving.clone().run_until_cancelled_owned(operations.clone().tend_events()).map(drop));
            tasks.spawn(leaving.clone().run_until_cancelled_owned(operations.clone().finish_deletions()).map(drop));
            tasks.spawn(leaving.clone().run_until_cancelled_owned(operations.collect_runs()).map(drop));
        }
        let health = Health { bus: bus.clone(), gateway: operations.clone().zip(store) }.routes().await;
        let routes = routes::all(&bus, operations, health, access)?;
        listening(&format!("{}://{}", if listener.has_tls() { "https" } else { "http" }, listener.address));
        tasks.spawn(listener.serve(Connections::new(later.max_connections.get(), routes), leaving.clone()));
    }

    let all_cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
    let cores = settings.cores.map_or_else(all_cores, |cores| cores.get().into());
    let presence = Presence::new(roles, cores as u32);
    let heartbeat = tokio::spawn(presence.clone().beat(bus.clone(), gone.clone()));
    let names: Vec<&str> = roles.iter().map(|role| role.name()).collect();
    info!(worker = presence.id(), roles = names.join(","), cores, "started");
    let retention = Retention { runs: settings.keep_runs, artifacts: settings.keep_artifacts };
    let services = Services { bus, presence, roster, cores, retention };
    for &stage in roles.iter().filter(|role| **role != Role::Gateway) {
        tasks.spawn(services.clone().serve(stage, leaving.clone()));
    }

    // A role only ends early by a panic. The process then ends too, so that its supervisor starts it again.
    let result = tokio::select! {
        () = told_to_leave => Ok(()),
        Some(_) = tasks.join_next() => Err(ServeError::System("a role has stopped unexpectedly".into())),
    };
    info!("stopping");
    leaving.cancel();
    while tasks.join_next().await.is_some() {}
    gone.cancel();
    let _ = heartbeat.await;
    result
}

/// A gateway that other machines can reach always needs a token. Other roles show only their metrics.
fn access(listener: &Listener, store: Option<Store>, settings: &Settings) -> Result<Access, ServeError> {
    let is_exposed = store.is_some() && !listener.address.ip().is_loopback();
    let token = match settings.token.clone().filter(|token| !token.0.is_empty()) {
        Some(token) if !token.0.bytes().all(|byte| byte.is_ascii_graphic()) => {
            return Err(ServeError::Settings("the token may have only ASCII letters, digits and signs".into()));
        }
        None if is_exposed => Some(token::saved(&settings.data)?),
        token => token,
    };
    if is_exposed && !listener.has_tls() {
        warn!("tokens and terms cross the network unencrypted; set tls_cert and tls_key, or put a TLS proxy in front");
    }
    if store.is_some() && token.is_none() && !settings.hosts.is_empty() {
        warn!(
            "no token is set, so those who come by `hosts` need one from `timeweave token create` on this machine; \
             behind a proxy that adds no X-Forwarded-For or Forwarded header, set `token` too"
        );
    }
    let hosts: Vec<String> = settings.hosts.iter().chain(&settings.listen).cloned().collect();
    Ok(Access::new(token.as_ref(), &hosts, store))
}

#[cfg(unix)]
fn signals() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn signals() -> io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}

fn system(error: io::Error) -> ServeError {
    ServeError::System(error.to_string())
}
