//! A connection that mends itself, and the streams behind it.

use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use async_nats::connection::State;
use async_nats::jetstream::consumer::PullConsumer;
use async_nats::jetstream::{self, Context};
use async_nats::{Client, Event};
use timeweave_wire::v1::Role;
use tokio::sync::Notify;
use tracing::{info, warn};

use super::{NatsOptions, layout, unavailable};
use crate::{BusError, lock};

/// A dead link is noticed after three of these. The client's default would take minutes.
const PING_INTERVAL: Duration = Duration::from_secs(3);
const RECONNECT_PAUSE: Duration = Duration::from_millis(250);

pub(super) struct Link {
    pub client: Client,
    pub jetstream: Context,
    /// The stages' consumers, or why they are not at hand.
    consumers: Mutex<Result<Vec<(Role, PullConsumer)>, BusError>>,
    signals: Arc<Signals>,
}

#[derive(Default)]
struct Signals {
    /// The streams may be gone, for a server can come back without its storage.
    doubt: Notify,
    /// What last went wrong, so that a retry does not log it again.
    trouble: Mutex<Option<String>>,
}

impl Signals {
    fn complain(&self, trouble: String) {
        if lock(&self.trouble).replace(trouble.clone()).is_none_or(|before| before != trouble) {
            warn!("{trouble}");
        }
    }
}

impl Link {
    pub async fn open(options: &NatsOptions) -> Result<Arc<Self>, BusError> {
        let (servers, connect) = options.prepare().await?;
        let names: Vec<String> = servers.iter().map(|server| format!("{}:{}", server.host(), server.port())).collect();
        let (names, signals) = (names.join(", "), Arc::new(Signals::default()));
        let events = signals.clone();
        let client = connect
            .name("timeweave")
            .retry_on_initial_connect()
            .ping_interval(PING_INTERVAL)
            .reconnect_delay_callback(|attempts| if attempts > 1 { RECONNECT_PAUSE } else { Duration::ZERO })
            .event_callback(move |event| {
                match event {
                    Event::Connected => events.doubt.notify_one(),
                    Event::Closed | Event::Draining => {}
                    Event::ClientError(error) => {
                        events.complain(format!("cannot connect to NATS at {names}, and will keep trying: {error}"))
                    }
                    trouble => events.complain(format!("NATS at {names}: {trouble}")),
                }
                async {}
            })
            .connect(servers)
            .await
            .map_err(unavailable)?;
        let consumers = Mutex::new(Err(unavailable("the streams are not set up yet")));
        let link = Arc::new(Self { jetstream: jetstream::new(client.clone()), client, consumers, signals });
        tokio::spawn(Self::maintain(Arc::downgrade(&link), link.signals.clone(), options.replicas, options.lease));
        Ok(link)
    }

    /// Sets up the streams after each connection, and whenever a call finds one missing.
    async fn maintain(link: Weak<Self>, signals: Arc<Signals>, replicas: usize, lease: Duration) {
        loop {
            signals.doubt.notified().await;
            let Some(link) = link.upgrade() else { return };
            let consumers = layout::create(&link.jetstream, replicas, lease).await;
            match &consumers {
                Ok(_) if lock(&signals.trouble).take().is_some() => info!("NATS is available"),
                Ok(_) => {}
                Err(error) => {
                    signals.complain(error.to_string());
                    signals.doubt.notify_one();
                }
            }
            *lock(&link.consumers) = consumers;
            tokio::time::sleep(RECONNECT_PAUSE).await;
        }
    }

    pub fn doubt(&self) {
        self.signals.doubt.notify_one();
    }

    pub fn is_connected(&self) -> bool {
        self.client.connection_state() == State::Connected
    }

    pub fn health(&self) -> Result<(), BusError> {
        if !self.is_connected() {
            return Err(unavailable(lock(&self.signals.trouble).as_deref().unwrap_or("there is no connection yet")));
        }
        lock(&self.consumers).as_ref().map(drop).map_err(Clone::clone)
    }

    pub fn consumer(&self, stage: Role) -> Result<PullConsumer, BusError> {
        self.health()?;
        let consumers = lock(&self.consumers);
        let found = consumers.as_ref().map_err(Clone::clone)?.iter().find(|(role, _)| *role == stage);
        found.map(|(_, consumer)| consumer.clone()).ok_or_else(|| BusError::Refused(format!("{stage} has no queue")))
    }
}
