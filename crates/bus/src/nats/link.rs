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

use super::streams::{self, Wishes};
use super::{NatsOptions, consumers, unavailable};
use crate::{BusError, lock};

/// A dead link is noticed after three of these. The client's default would take minutes.
const PING_INTERVAL: Duration = Duration::from_secs(3);
const RECONNECT_PAUSE: Duration = Duration::from_millis(250);
/// How soon a change to a stream that had to be left is tried again.
const POSTPONEMENT: Duration = Duration::from_secs(5);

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

fn pause(attempts: usize) -> Duration {
    if attempts > 1 { RECONNECT_PAUSE } else { Duration::ZERO }
}

impl Link {
    pub async fn open(options: &NatsOptions, megabytes: Option<u64>) -> Result<Arc<Self>, BusError> {
        let (servers, connect) = options.prepare().await?;
        let names: Vec<String> = servers.iter().map(|server| format!("{}:{}", server.host(), server.port())).collect();
        let (names, signals) = (names.join(", "), Arc::new(Signals::default()));
        let events = signals.clone();
        let client = connect
            .name("timeweave")
            .retry_on_initial_connect()
            .ping_interval(PING_INTERVAL)
            .reconnect_delay_callback(pause)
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
        let wishes = Wishes { replicas: options.replicas, megabytes };
        tokio::spawn(Self::maintain(Arc::downgrade(&link), link.signals.clone(), wishes, options.lease));
        Ok(link)
    }

    /// Sets up the streams after each connection, and whenever a call finds one missing.
    async fn maintain(link: Weak<Self>, signals: Arc<Signals>, wishes: Wishes, lease: Duration) {
        let mut postponed = None;
        loop {
            tokio::select! {
                () = signals.doubt.notified() => {}
                () = tokio::time::sleep(POSTPONEMENT), if postponed.is_some() => {}
            }
            let Some(link) = link.upgrade() else { return };
            let set_up = async {
                let left = streams::set_up(&link.jetstream, wishes).await?;
                if let Some(why) = left.as_ref().filter(|_| left != postponed) {
                    warn!("{why}");
                }
                postponed = left;
                consumers::set_up(&link.jetstream, lease).await
            };
            let consumers = set_up.await;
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

    /// One more connection, which says nothing of its troubles.
    pub async fn beside(options: &NatsOptions) -> Result<Client, BusError> {
        let (servers, connect) = options.prepare().await?;
        let connect = connect.name("timeweave inbox").ping_interval(PING_INTERVAL).reconnect_delay_callback(pause);
        connect.connect(servers).await.map_err(unavailable)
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
