//! The part of `ingest` that reads enrolment events from NATS and passes them on to the gateway.
//!
//! An event is acknowledged only once its batch is stored, so one may be passed on twice and is never lost. The gateway
//! drops the repeats.

use std::time::Duration;

use jiff::Timestamp;
use prometheus_client::metrics::counter::Counter;
use timeweave_bus::{Bus, BusError, Inbox, Inboxes, Letter};
use timeweave_ingest::events::{Event, Order, from_binary_mode};
use timeweave_wire::Message;
use timeweave_wire::farm::{EventArrivals, EventBatch, ReadEvent};
use tokio_util::sync::CancellationToken;
use tracing::{debug, warn};

use crate::upload::shorten;
use crate::{edit_from_wire, edit_to_wire};

const MOST_EVENTS: usize = 2000;
/// How long to wait for more events, so that a trickle does not make a version of each.
const LINGER: Duration = Duration::from_millis(200);
/// A batch is closed at this size. With one more event it still fits NATS's default limit of 1 MiB.
const BATCH_BYTES: usize = 512 << 10;
const RETRY_PAUSE: Duration = Duration::from_millis(500);

pub(crate) async fn relay(bus: &Bus, leaving: &CancellationToken) {
    let Some(inboxes) = bus.transport().inboxes() else { return };
    let read: Counter = bus.metrics().add("events_read", "Enrolment events taken from NATS and passed on");
    while let Some(letters) = leaving.run_until_cancelled(inboxes.collect(Inbox::Events, MOST_EVENTS, LINGER)).await {
        let passed = async { pass_on(inboxes, letters?).await }.await;
        bus.note_work("passing events on", passed.is_ok());
        match passed {
            Ok(count) => drop(read.inc_by(count)),
            Err(error) => {
                match error {
                    BusError::Unavailable(_) if !error.is_full() => debug!("cannot take events: {error}"),
                    _ => warn!("cannot take events: {error}"),
                }
                tokio::time::sleep(RETRY_PAUSE).await;
            }
        }
    }
}

async fn pass_on(inboxes: &dyn Inboxes, letters: Vec<Letter>) -> Result<u64, BusError> {
    let arrival_time = letters.iter().map(|letter| letter.arrived).min().map(Into::into);
    let (mut events, mut bytes, count) = (Vec::new(), 0, letters.len());
    let mut taken = Vec::new();
    for (place, letter) in letters.into_iter().enumerate() {
        let headers = letter.headers.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        let binary = from_binary_mode(headers, &letter.body);
        let event = event_to_wire(Event::read(binary.as_deref().unwrap_or(&letter.body), Timestamp::now()));
        let event = match letter.fault() {
            Some(fault) => ReadEvent { edits: Vec::new(), problem: fault.to_owned(), ..event },
            None => event,
        };
        bytes += event.encoded_len();
        events.push(event);
        taken.push(letter);
        if bytes >= BATCH_BYTES || place + 1 == count {
            let arrival_times = taken.iter().map(|one| one.arrived.into()).collect();
            let batch = EventBatch { events: std::mem::take(&mut events), arrival_time };
            let message = [batch.encode_to_vec(), EventArrivals { arrival_times }.encode_to_vec()].concat();
            inboxes.post(Inbox::Edits, message.into()).await?;
            Letter::finish_all(std::mem::take(&mut taken)).await;
            bytes = 0;
        }
    }
    Ok(count as u64)
}

fn event_to_wire(Event { text, term, order: Order { sequence, time, id, source }, edits }: Event) -> ReadEvent {
    let (edits, problem) = match edits {
        Ok(edits) => (edits.into_iter().map(edit_to_wire).collect(), String::new()),
        Err(problem) => (Vec::new(), shorten(problem)),
    };
    let time = time.map(|time| time.to_string()).unwrap_or_default();
    ReadEvent { text, term, source, id, sequence, time, edits, problem }
}

/// An event as `ingest` read it.
pub fn event_from_wire(ReadEvent { text, term, source, id, sequence, time, edits, problem }: ReadEvent) -> Event {
    let edits = if problem.is_empty() { edits.into_iter().map(edit_from_wire).collect() } else { Err(problem) };
    let time = time.parse().ok();
    Event { text, term, order: Order { sequence, time, id, source }, edits }
}
