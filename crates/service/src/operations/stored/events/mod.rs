//! Enrolment events, from wherever they come.

mod batch;
mod files;
mod misfit;
mod present;
mod queue;
mod rate;
mod repair;
mod set_aside;
mod words;

use std::collections::{BTreeMap, HashMap};
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::time::{Duration, Instant};

use batch::{Arrival, Batch};
use jiff::{SignedDuration, Timestamp};
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use rate::Rate;
use timeweave_bus::{Metrics, lock};
use timeweave_ingest::Gate;
use timeweave_ingest::events::Event;
use timeweave_store::{Stamp, TermId, Transaction};
use timeweave_wire::v1;

use super::{Operations, Result, SYSTEM};
use crate::{AfterEvents, Caller, MOST_EVENTS, OperationError, Permission, Policy};

/// Each gate keeps its term's files in memory.
const MOST_GATES: usize = 4;

/// Each term's gate, with the version that it is for.
type Gates = HashMap<TermId, (u32, Gate)>;

/// What a gateway has in memory for events.
pub(in crate::operations) struct Events {
    gates: Mutex<Gates>,
    rate: Rate,
    settle: Duration,
    repair_time: Duration,
    max_changes: Option<u32>,
    after: AfterEvents,
    taken: Family<[(&'static str, &'static str); 1], Counter>,
    set_aside: Gauge,
    queued: Family<[(&'static str, &'static str); 1], Gauge>,
    lag: Gauge<f64, AtomicU64>,
}

impl Events {
    pub fn new(policy: &Policy, metrics: &Metrics) -> Self {
        Self {
            gates: Mutex::default(),
            rate: Rate::new(policy.max_events_per_minute, Instant::now()),
            settle: policy.event_settle,
            repair_time: policy.event_repair_time,
            max_changes: policy.event_max_changes,
            after: policy.after_events,
            taken: metrics.add("events", "Enrolment events, by what became of them"),
            set_aside: metrics.add("events_set_aside", "Enrolment events that are set aside now"),
            queued: metrics.add("events_queued", "Events that wait for ingest, and batches that wait for the gateway"),
            lag: metrics.add("event_lag_seconds", "How long the oldest event on NATS has waited"),
        }
    }

    /// Drops what it has of a deleted term.
    pub(super) fn forget(&self, term: TermId) {
        lock(&self.gates).remove(&term);
    }
}

impl Operations {
    /// Applies some events, as one version of each term that they change.
    pub fn send_events(&self, caller: &Caller, request: v1::SendEventsRequest) -> Result<v1::EventReceipt> {
        self.take_sent(caller, &request.term, &request.events)
    }

    /// The same, for events that may not even be text.
    #[doc(hidden)]
    pub fn take_sent(&self, caller: &Caller, term: &str, events: &[impl AsRef<[u8]>]) -> Result<v1::EventReceipt> {
        caller.need(Permission::SendEvents)?;
        if !term.is_empty() {
            self.term_row(term)?;
        }
        if events.len() > MOST_EVENTS {
            return Err(OperationError::TooLarge(format!("there are over {MOST_EVENTS} events; send fewer at a time")));
        }
        self.events.rate.admit(events.len() as u32, Instant::now())?;
        let now = Timestamp::now();
        // Each comes a little after the one before it, for those that have nothing else to go by.
        let came = (0..).map(|place| now + SignedDuration::from_nanos(place));
        let read = events.iter().map(|text| Event::read(text.as_ref(), now));
        let arrivals = read.zip(came).map(|(event, came)| Arrival::sent(event, term, came)).collect();
        self.take(&caller.stamp(), |_| Ok(by_term(arrivals)))
    }

    /// How many events a minute are taken from all senders.
    #[doc(hidden)]
    pub fn most_events_per_minute(&self) -> u32 {
        self.events.rate.per_minute.get()
    }

    /// Does it all in one transaction: finding the events, dropping the repeats, and making the versions.
    fn take(
        &self,
        stamp: &Stamp,
        find: impl FnOnce(&Transaction) -> Result<BTreeMap<String, Vec<Arrival>>>,
    ) -> Result<v1::EventReceipt> {
        let mut gates = lock(&self.events.gates);
        // If the transaction fails, the gates may know of edits that were never made, and so are not put back.
        let mut in_use = std::mem::take(&mut *gates);
        let receipt = self.store.write(|tx| {
            let mut receipt = v1::EventReceipt { counts: Some(Default::default()), ..Default::default() };
            for (name, arrivals) in find(tx)? {
                Batch { operations: self, tx, stamp, name: &name, receipt: &mut receipt }
                    .take(arrivals, &mut in_use)?;
            }
            Result::Ok(receipt)
        })?;
        *gates = if in_use.len() > MOST_GATES { Gates::new() } else { in_use };
        let v1::EventCounts { applied, superseded, repeated, set_aside } = receipt.counts.unwrap_or_default();
        let fates =
            [("applied", applied), ("superseded", superseded), ("repeated", repeated), ("set_aside", set_aside)];
        for (fate, count) in fates.into_iter().chain([("released", receipt.released)]) {
            self.events.taken.get_or_create(&[("fate", fate)]).inc_by(count);
        }
        Ok(receipt)
    }

    /// Takes events from NATS, and follows each burst with a repair where one is needed. It never ends.
    #[doc(hidden)]
    pub async fn tend_events(self) {
        // Each blocks its thread now and then, so each has a task. They end with the set.
        let mut tasks = tokio::task::JoinSet::new();
        tasks.spawn(self.clone().follow_bursts());
        if self.bus.transport().inboxes().is_some() {
            tasks.spawn(self.clone().empty_queue());
            tasks.spawn(self.measure_queue());
        }
        tasks.join_next().await;
    }
}

fn by_term(arrivals: Vec<Arrival>) -> BTreeMap<String, Vec<Arrival>> {
    let mut by_term = BTreeMap::<_, Vec<_>>::new();
    for arrival in arrivals {
        by_term.entry(arrival.event.term.clone()).or_default().push(arrival);
    }
    by_term
}
