//! The events that come by NATS, and how far behind they are.

use std::time::Duration;

use jiff::Timestamp;
use timeweave_bus::{BusError, Inbox, Letter};
use timeweave_farm::event_from_wire;
use timeweave_ingest::events::Event;
use timeweave_store::{Stamp, Transaction};
use timeweave_wire::farm::{EventArrivals, EventBatch};
use timeweave_wire::v1::{self, Role};
use timeweave_wire::{Message, time};
use tokio::task::block_in_place;
use tokio::time::sleep;
use tracing::{debug, warn};

use super::super::{Operations, Result, find_term};
use super::{Arrival, SYSTEM, by_term};
use crate::{Caller, OperationError, Permission};

/// How many of `ingest`'s batches may make one version. They must be applied well within their lease.
const MOST_BATCHES: usize = 4;
const LINGER: Duration = Duration::from_millis(10);
const PAUSE: Duration = Duration::from_secs(1);

impl Operations {
    /// A batch is acknowledged only once it is on the disk. One that comes again is then all repeats.
    pub(super) async fn empty_queue(self) {
        let Some(inboxes) = self.bus.transport().inboxes() else { return };
        loop {
            let take = async {
                let letters = inboxes.collect(Inbox::Edits, MOST_BATCHES, LINGER).await?;
                if !letters.is_empty() {
                    block_in_place(|| {
                        let arrivals = letters.iter().flat_map(arrivals_in).collect();
                        self.take(&Stamp::now(SYSTEM), |_| Ok(by_term(arrivals)))
                    })?;
                    Letter::finish_all(letters).await;
                }
                Result::Ok(())
            };
            let taken = take.await;
            self.bus.note_work("applying events", taken.is_ok());
            match taken {
                Ok(()) => continue,
                Err(OperationError::Unavailable(error)) => debug!("cannot take events: {error}"),
                Err(error) => warn!("cannot apply events, and will try again: {error}"),
            }
            sleep(PAUSE).await;
        }
    }

    pub(super) async fn measure_queue(self) {
        loop {
            if let Some(queue) = self.event_queue().await {
                for (role, count) in [("ingest", queue.events), ("gateway", queue.batches)] {
                    self.events.queued.get_or_create(&[("role", role)]).set(count as i64);
                }
                self.events.lag.set(time::from_wire(queue.lag).as_secs_f64());
            }
            sleep(PAUSE).await;
        }
    }

    /// How long the oldest event on NATS had waited a moment ago.
    #[doc(hidden)]
    pub fn event_lag(&self) -> Duration {
        Duration::from_secs_f64(self.events.lag.get())
    }

    /// Gives nothing if there is no NATS, or it cannot be reached.
    pub(super) async fn event_queue(&self) -> Option<v1::EventQueue> {
        let inboxes = self.bus.transport().inboxes()?;
        // In the order in which events pass through them, so that none is missed on its way.
        let ask = async {
            Ok::<_, BusError>([inboxes.unfinished(Inbox::Events).await?, inboxes.unfinished(Inbox::Edits).await?])
        };
        let [(events, first), (batches, second)] = ask.await.ok()?;
        let lag = time::since(first.into_iter().chain(second).min().map(Into::into));
        let waiting_for = match events > 0 && self.roster.cores(Role::Ingest) == 0 {
            true => "no ingest worker is running; start one with `timeweave serve ingest --nats URL`".to_owned(),
            false => String::new(),
        };
        Some(v1::EventQueue { events, batches, lag: Some(time::to_wire(lag)), waiting_for })
    }

    /// How far behind the events are, and what has come of them. It names no student.
    pub async fn get_event_status(
        &self,
        caller: &Caller,
        request: v1::GetEventStatusRequest,
    ) -> Result<v1::EventStatus> {
        caller.need(Permission::SendEvents).or_else(|_| caller.need(Permission::Schedule))?;
        let queue = self.event_queue().await;
        Ok(v1::EventStatus { queue, ..block_in_place(|| self.store.read(|tx| status(tx, &request.term)))? })
    }
}

/// What is no batch is set aside, as an event that cannot be read.
fn arrivals_in(letter: &Letter) -> Vec<Arrival> {
    let Ok(batch) = EventBatch::decode(&*letter.body) else {
        let reason = "this was sent to `timeweave.edits`, which is the farm's own; send events to `timeweave.events`";
        let event = Event { edits: Err(reason.into()), ..Event::read(&letter.body, Timestamp::now()) };
        return vec![Arrival::sent(event, "", Timestamp::now())];
    };
    // The first release's `ingest` tells only when the oldest came.
    let mut times = EventArrivals::decode(&*letter.body).unwrap_or_default().arrival_times.into_iter();
    let arrival = |event| {
        let came = times.next().or(batch.arrival_time).and_then(|time| Timestamp::new(time.seconds, time.nanos).ok());
        Arrival::sent(event_from_wire(event), "", came.unwrap_or_else(Timestamp::now))
    };
    batch.events.into_iter().map(arrival).collect()
}

fn status(tx: &Transaction, name: &str) -> Result<v1::EventStatus> {
    let (counts, mut terms) = (tx.set_aside_counts()?, Vec::new());
    for term in if name.is_empty() { tx.terms()? } else { vec![find_term(tx, name)?] } {
        let Some(feed) = tx.feed(term.id)? else { continue };
        let set_aside = counts.iter().find(|(name, _)| *name == term.name).map_or(0, |&(_, count)| count.into());
        let has_draft = super::super::overtaken::draft_of(tx, term.id, &feed.repair_draft)?.is_some();
        terms.push(v1::TermEvents {
            term: term.name,
            counts: Some(v1::EventCounts {
                applied: feed.applied,
                superseded: feed.superseded,
                repeated: feed.repeated,
                set_aside,
            }),
            change_time: feed.change_time,
            version: feed.version,
            settled: feed.burst_time.is_none() && feed.repair_run.is_empty(),
            outcome: feed.outcome,
            repair_run: feed.repair_run,
            repair_draft: if has_draft { feed.repair_draft } else { String::new() },
        });
    }
    Ok(v1::EventStatus { terms, set_aside: counts.iter().map(|&(_, count)| u64::from(count)).sum(), queue: None })
}
