//! `timeweave events send`.

use std::path::Path;

use timeweave_ingest::MOST_BYTES;
use timeweave_ingest::events::{BodyLimits, read_file};
use timeweave_service::MOST_EVENTS;
use timeweave_wire::v1;

use crate::failure::Failure;
use crate::session::Session;
use crate::{input, terminal};

const LIMITS: BodyLimits = BodyLimits { bytes: MOST_BYTES, events: 4_000_000 };
/// A call is closed at this size, which with one more event is within gRPC's limit.
const CALL_BYTES: usize = 1 << 20;

pub fn run(session: &Session, term: &str, path: &Path) -> Result<v1::EventReceipt, Failure> {
    let file = input::load(path)?;
    if file.bytes.len() > MOST_BYTES {
        return Err(Failure::Call(format!("{} is over {} MB; send it in parts", file.name, MOST_BYTES >> 20)));
    }
    let (mut calls, mut bytes) = (vec![Vec::new()], 0);
    for event in read_file(&file.bytes, LIMITS).map_err(|problem| Failure::Call(format!("{}: {problem}", file.name)))? {
        // The gateway refuses an event that is too long, or is not UTF-8, by what is left of it here.
        let event = String::from_utf8_lossy(&event).into_owned();
        if bytes >= CALL_BYTES || calls.last().is_some_and(|call| call.len() == MOST_EVENTS) {
            calls.push(Vec::new());
            bytes = 0;
        }
        bytes += event.len();
        let last = calls.len() - 1;
        calls[last].push(event);
    }
    if calls[0].is_empty() {
        return Err(Failure::Call(format!("{} holds no events; check what wrote it", file.name)));
    }
    let mut whole = v1::EventReceipt::default();
    for events in calls {
        let request = v1::SendEventsRequest { term: term.into(), events };
        let waiting = |wait| terminal::warn(&format!("waiting {wait:?}: the gateway is at its max_events_per_minute"));
        let part = session.runtime.block_on(session.client.call_in_turn("Events/SendEvents", request, waiting));
        let part: v1::EventReceipt = part.map_err(|status| session.client.blame(&status))?;
        let (sum, counts) = (whole.counts.get_or_insert_default(), part.counts.unwrap_or_default());
        sum.applied += counts.applied;
        sum.superseded += counts.superseded;
        sum.repeated += counts.repeated;
        sum.set_aside += counts.set_aside;
        whole.released += part.released;
        whole.set_aside.extend(part.set_aside);
    }
    Ok(whole)
}
