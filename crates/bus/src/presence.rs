//! Who is on the bus. Each process announces itself, and those that need to know keep a roster.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use futures_util::StreamExt;
use timeweave_wire::farm::{Heartbeat, Job};
use timeweave_wire::v1::{Role, Task, Worker};
use tokio::sync::Notify;
use tokio_util::sync::CancellationToken;

use crate::{Bus, BusError, lock, random_hex};

const HEARTBEATS: &str = "workers";
/// A new roster asks everyone to speak up, so that it need not wait for their next heartbeats.
const ROLL_CALL: &str = "roll-call";
/// The least time between two heartbeats of a busy process.
const LEAST_PAUSE: Duration = Duration::from_millis(100);

/// This process, as the others see it.
pub struct Presence {
    worker: Worker,
    /// By the key of the job.
    tasks: Mutex<BTreeMap<String, Task>>,
    changed: Notify,
}

impl Presence {
    /// A process with a new id and no tasks.
    pub fn new(roles: &[Role], cores: u32) -> Arc<Self> {
        let host = std::env::var("HOSTNAME").or_else(|_| std::env::var("COMPUTERNAME"));
        let worker = Worker {
            id: random_hex(6),
            host: host.or_else(|_| std::fs::read_to_string("/etc/hostname")).unwrap_or_default().trim().to_owned(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            roles: roles.iter().map(|&role| role.into()).collect(),
            cores,
            tasks: Vec::new(),
        };
        Arc::new(Self { worker, tasks: Mutex::default(), changed: Notify::new() })
    }

    /// Its id.
    pub fn id(&self) -> &str {
        &self.worker.id
    }

    /// Announces the process until `gone`, and then says that it has left.
    pub async fn beat(self: Arc<Self>, bus: Bus, gone: CancellationToken) -> Result<(), BusError> {
        let mut roll_calls = bus.listen::<()>(ROLL_CALL).await?;
        while !gone.is_cancelled() {
            let worker = Worker { tasks: lock(&self.tasks).values().cloned().collect(), ..self.worker.clone() };
            bus.announce(HEARTBEATS, &Heartbeat { worker: Some(worker), leaving: false }).await;
            tokio::select! {
                () = tokio::time::sleep(bus.transport.lease() / 4) => {}
                () = async { self.changed.notified().await; tokio::time::sleep(LEAST_PAUSE).await } => {}
                Some(()) = roll_calls.next() => {}
                () = reconnection(&bus) => {}
                () = gone.cancelled() => {}
            }
        }
        bus.announce(HEARTBEATS, &Heartbeat { worker: Some(self.worker.clone()), leaving: true }).await;
        bus.transport.flush().await;
        Ok(())
    }

    pub(crate) fn host(&self) -> &str {
        &self.worker.host
    }

    pub(crate) fn holds(&self, job: &Job) -> bool {
        lock(&self.tasks).contains_key(&job.key())
    }

    /// How many jobs it holds of this job's stage and run.
    pub(crate) fn share(&self, job: &Job) -> usize {
        lock(&self.tasks).values().filter(|task| task.role == job.role && task.run_id == job.run_id).count()
    }

    pub(crate) fn take_up(&self, job: &Job) {
        lock(&self.tasks).insert(job.key(), job.task());
        self.changed.notify_one();
    }

    pub(crate) fn put_down(&self, job: &Job) {
        lock(&self.tasks).remove(&job.key());
        self.changed.notify_one();
    }
}

/// Ends when the bus has been away and is back. Whatever was announced in between is lost.
async fn reconnection(bus: &Bus) {
    for is_up in [true, false] {
        while bus.transport.health().is_ok() == is_up {
            tokio::time::sleep(if is_up { LEAST_PAUSE * 2 } else { LEAST_PAUSE / 5 }).await;
        }
    }
}

/// The processes heard from within one lease. Clones share it. The default is empty, and stays so.
#[derive(Clone, Default)]
pub struct Roster {
    heard: Arc<Mutex<HashMap<String, (Instant, Worker)>>>,
    lease: Duration,
    answered: CancellationToken,
}

impl Roster {
    /// Starts to keep one, for as long as a clone of it lives.
    pub async fn keep(bus: &Bus) -> Result<Self, BusError> {
        let roster = Self { lease: bus.transport.lease(), ..Self::default() };
        let (mut heartbeats, heard) = (bus.listen::<Heartbeat>(HEARTBEATS).await?, Arc::downgrade(&roster.heard));
        tokio::spawn(async move {
            while let (Some(heartbeat), Some(heard)) = (heartbeats.next().await, heard.upgrade()) {
                match heartbeat {
                    Heartbeat { worker: Some(worker), leaving: true } => lock(&heard).remove(&worker.id),
                    Heartbeat { worker: Some(worker), .. } => {
                        lock(&heard).insert(worker.id.clone(), (Instant::now(), worker))
                    }
                    Heartbeat { worker: None, .. } => None,
                };
            }
        });
        let (bus, heard, answered) = (bus.clone(), Arc::downgrade(&roster.heard), roster.answered.clone());
        tokio::spawn(async move {
            while heard.strong_count() > 0 {
                if bus.transport.health().is_ok() {
                    bus.announce(ROLL_CALL, &()).await;
                    tokio::time::sleep(LEAST_PAUSE * 2).await;
                    answered.cancel();
                }
                reconnection(&bus).await;
            }
        });
        Ok(roster)
    }

    /// Waits until the others have had time to answer the first roll call.
    pub async fn filled(&self) {
        self.answered.cancelled().await;
    }

    /// All of them, by host.
    pub fn workers(&self) -> Vec<Worker> {
        let mut heard = lock(&self.heard);
        heard.retain(|_, (when, _)| when.elapsed() < self.lease);
        let mut workers: Vec<Worker> = heard.values().map(|(_, worker)| worker.clone()).collect();
        workers.sort_by(|a, b| (&a.host, &a.id).cmp(&(&b.host, &b.id)));
        workers
    }

    /// The cores on offer for a role.
    pub fn cores(&self, role: Role) -> u32 {
        let workers = self.workers().into_iter().filter(|worker| worker.roles.contains(&role.into()));
        workers.fold(0, |cores, worker| cores.saturating_add(worker.cores))
    }

    /// What they are working on for one run.
    pub fn tasks(&self, run_id: &str) -> Vec<Task> {
        self.workers().into_iter().flat_map(|worker| worker.tasks).filter(|task| task.run_id == run_id).collect()
    }
}
