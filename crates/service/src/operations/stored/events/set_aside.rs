//! Listing, replaying and discarding the events that are set aside. They name students, so this is the registrar's.

use timeweave_store::{Page, Transaction};
use timeweave_wire::{Message, v1};

use super::super::{Operations, Result, find_term, page};
use super::{Arrival, by_term};
use crate::{Caller, OperationError, Permission};

/// A page ends early at this size, so that it fits in a message.
const PAGE_BYTES: usize = 2 << 20;

impl Operations {
    /// A page of the events that are set aside.
    pub fn list_set_aside(
        &self,
        caller: &Caller,
        request: v1::ListSetAsideRequest,
    ) -> Result<v1::ListSetAsideResponse> {
        caller.need(Permission::Manage)?;
        let v1::ListSetAsideRequest { term, page_size, page_token } = request;
        let page = page(&v1::ListHistoryRequest { term: String::new(), page_size, page_token })?;
        let mut events = self.store.read(|tx| tx.events_set_aside(&term, page))?;
        let (found, mut bytes) = (events.len(), 0);
        events.retain(|event| {
            bytes += event.encoded_len();
            bytes <= PAGE_BYTES
        });
        let last = events.last().filter(|_| found == page.size as usize || events.len() < found);
        Ok(v1::ListSetAsideResponse {
            next_page_token: last.map(|last| last.number.to_string()).unwrap_or_default(),
            events,
        })
    }

    /// Tries events that are set aside again.
    pub fn replay_events(&self, caller: &Caller, request: v1::ChooseEventsRequest) -> Result<v1::EventReceipt> {
        caller.need(Permission::Manage)?;
        self.take(&caller.stamp(), |tx| {
            let mut events = take_chosen(tx, &request)?;
            if !request.into_term.is_empty() {
                find_term(tx, &request.into_term)?;
                for event in &mut events {
                    if tx.term(&event.term)?.is_none() {
                        event.term.clone_from(&request.into_term);
                    }
                }
            }
            Ok(by_term(events.into_iter().map(Arrival::again).collect()))
        })
    }

    /// Forgets events that are set aside.
    pub fn discard_events(
        &self,
        caller: &Caller,
        request: v1::ChooseEventsRequest,
    ) -> Result<v1::DiscardEventsResponse> {
        caller.need(Permission::Manage)?;
        self.store.write(|tx| {
            let events = take_chosen(tx, &request)?;
            for term in tx.terms()? {
                let count = events.iter().filter(|event| event.term == term.name).count();
                if count > 0 {
                    tx.record(term.id, &caller.stamp(), &format!("discarded {count} of the events set aside"))?;
                }
            }
            Ok(v1::DiscardEventsResponse { discarded: events.len() as u64 })
        })
    }
}

fn take_chosen(tx: &Transaction, request: &v1::ChooseEventsRequest) -> Result<Vec<v1::SetAsideEvent>> {
    if request.all != request.numbers.is_empty() {
        return Err(OperationError::Invalid("give the numbers of some events, or else ask for all".into()));
    }
    let mut numbers = request.numbers.clone();
    if request.all {
        let all = tx.events_set_aside(&request.term, Page { before: i64::MAX, size: u32::MAX })?;
        numbers.extend(all.iter().map(|event| event.number));
    }
    numbers.sort_unstable();
    numbers.dedup();
    let take = |number| {
        let event = tx.take_set_aside(number)?.filter(|event| request.term.is_empty() || event.term == request.term);
        let mend = "`timeweave events list` shows those that are";
        event.ok_or_else(|| OperationError::NotFound(format!("no event {number} is set aside; {mend}")))
    };
    numbers.into_iter().map(take).collect()
}
