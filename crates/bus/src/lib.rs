//! What the services share: work queues, records, artifacts and news, and the one loop that takes jobs.
//!
//! A [`Transport`] moves bytes, in memory or on NATS JetStream. [`Bus`] gives them their types, so everything above it
//! is the same code in one process and on a farm.

mod artifacts;
mod condition;
mod error;
mod fingerprint;
mod inbox;
mod mark;
mod memory;
mod messages;
mod metrics;
mod nats;
mod notices;
mod presence;
mod records;
mod run_bus;
mod sweep;
mod transport;
mod worker;

use std::sync::Arc;
use std::time::{Duration, Instant};

pub use artifacts::digest;
pub use error::BusError;
pub use inbox::{Inbox, Inboxes, Letter};
pub use metrics::Metrics;
pub use nats::{NatsOptions, Secret};
pub use presence::{Presence, Roster};
use ring::rand::{SecureRandom, SystemRandom};
#[doc(hidden)]
pub use run_bus::RunBus;
#[doc(hidden)]
pub use sweep::Stored;
#[doc(hidden)]
pub use transport::Space;
pub use transport::{Backlog, Delivery, Entry, Receipt, Shelf, Transport};
pub use worker::{Capacity, Handler, JobError, work};

/// How long a call keeps trying while NATS is away. That covers a restart, or the election of a new leader.
const PATIENCE: Duration = Duration::from_secs(15);
const RETRY_PAUSE: Duration = Duration::from_millis(200);
/// Making room takes longer, and NATS logs each refusal.
const FULL_PAUSE: Duration = Duration::from_secs(1);

/// A handle on the bus. Clones share it.
#[derive(Clone)]
pub struct Bus {
    transport: Arc<dyn Transport>,
    cache: Arc<artifacts::Cache>,
    metrics: Arc<Metrics>,
    condition: Arc<condition::Condition>,
}

impl Bus {
    /// A bus inside this process.
    pub fn in_memory() -> Self {
        Self::on(Arc::new(memory::Memory::default()))
    }

    /// A bus on NATS. It returns before there is a connection, and keeps one up from then on.
    pub async fn on_nats(options: &NatsOptions) -> Result<Self, BusError> {
        Self::on_nats_within(options, None).await
    }

    /// The same, with streams that take at most this much storage together.
    #[doc(hidden)]
    pub async fn on_nats_within(options: &NatsOptions, megabytes: Option<u64>) -> Result<Self, BusError> {
        Ok(Self::on(Arc::new(nats::Nats::connect(options, megabytes).await?)))
    }

    /// A bus on any transport.
    pub fn on(transport: Arc<dyn Transport>) -> Self {
        Self { transport, cache: Arc::default(), metrics: Arc::default(), condition: Arc::default() }
    }

    /// The bytes underneath.
    pub fn transport(&self) -> &Arc<dyn Transport> {
        &self.transport
    }

    /// This process's metrics.
    pub fn metrics(&self) -> &Metrics {
        &self.metrics
    }
}

/// Repeats a call while the bus is unavailable or full, for a while. The call must be safe to repeat.
async fn patiently<T, F: Future<Output = Result<T, BusError>>>(call: impl Fn() -> F) -> Result<T, BusError> {
    let started = Instant::now();
    loop {
        match call().await {
            result if started.elapsed() >= PATIENCE => return result,
            Err(error) if error.is_full() => tokio::time::sleep(FULL_PAUSE).await,
            Err(BusError::Unavailable(_)) => tokio::time::sleep(RETRY_PAUSE).await,
            result => return result,
        }
    }
}

/// That many bytes from the operating system's generator, in hex: fit for an id or a secret.
pub fn random_hex(bytes: usize) -> String {
    let mut random = vec![0; bytes];
    SystemRandom::new().fill(&mut random).expect("the operating system has a random number generator");
    hex(&random)
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Locks a mutex. Nothing here leaves shared state half changed, so a panic elsewhere does not spoil it.
pub fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
