//! The events of one term in one transaction.

use std::collections::{BTreeSet, HashMap};
use std::time::UNIX_EPOCH;

use jiff::Timestamp;
use timeweave_bus::digest;
use timeweave_farm::edit_to_wire;
use timeweave_ingest::Gate;
use timeweave_ingest::events::{Event, Fate, Journal, Order};
use timeweave_store::{EventLog, NewSetAside, Stamp, TermId, TermRow, Transaction};
use timeweave_wire::store::Feed;
use timeweave_wire::{time, v1};

use super::super::edits::describe;
use super::super::version::edits_from_wire;
use super::super::{Operations, Result, cut};
use super::{Gates, words};

const MOST_IN_RECEIPT: usize = 100;
const LONGEST_REASON: usize = 1000;

/// An event, and how it comes to be tried.
pub(super) struct Arrival {
    pub event: Event,
    /// When it first reached NATS or the gateway.
    came: Timestamp,
    /// Its number and time, if it was set aside.
    before: Option<v1::SetAsideEvent>,
    /// Whether it is tried only because a name that it lacked has come.
    is_released: bool,
}

impl Arrival {
    /// `term` is for an event that names none.
    pub fn sent(mut event: Event, term: &str, came: Timestamp) -> Self {
        if event.term.is_empty() {
            event.term = term.to_owned();
        }
        Self { event, came, before: None, is_released: false }
    }

    pub fn again(kept: v1::SetAsideEvent) -> Self {
        let event = Event { term: kept.term.clone(), ..Event::read(kept.text.as_bytes(), Timestamp::now()) };
        let came = kept.time.and_then(|time| Timestamp::new(time.seconds, time.nanos).ok());
        Self { event, came: came.unwrap_or_else(Timestamp::now), before: Some(kept), is_released: false }
    }
}

pub(super) struct Batch<'a> {
    pub operations: &'a Operations,
    pub tx: &'a Transaction<'a>,
    pub stamp: &'a Stamp,
    /// The term's.
    pub name: &'a str,
    pub receipt: &'a mut v1::EventReceipt,
}

impl Batch<'_> {
    pub fn take(&mut self, mut arrivals: Vec<Arrival>, gates: &mut Gates) -> Result<()> {
        let (tx, name) = (self.tx, self.name);
        let Some(term) = tx.term(name)? else {
            let (reason, missing) = match name {
                "" => ("the event names no term; give it the attribute `term`".to_owned(), None),
                _ => (format!("no term `{}`; save the term, or correct the attribute `term`", cut(name)), Some("")),
            };
            return self.set_all_aside(arrivals, None, &reason, missing);
        };
        let mut feed = tx.feed(term.id)?.unwrap_or_default();
        let is_changed = std::mem::replace(&mut feed.tried_version, term.version) != term.version;
        let Some(mut gate) = self.gate(&term, gates)? else {
            tx.put_feed(term.id, &feed)?;
            let reason = "the term's files cannot be read; mend them";
            return self.set_all_aside(arrivals, Some(term.id), reason, Some(""));
        };
        // Somebody else has made a version, which may have names that events wait for.
        if is_changed {
            let (awaited, known) = (tx.awaited_names(name)?, gate.names());
            let come = awaited.iter().map(String::as_str).filter(|name| name.is_empty() || known.contains(name));
            arrivals.extend(self.release(come.collect())?);
        }
        let mut journal = Journal::after(feed.snapshot_time.parse().ok());
        let mut log = tx.event_log(&term)?;
        while !arrivals.is_empty() {
            let made = journal.edits().len();
            arrivals = self.enter(term.id, arrivals, &mut log, &mut gate, &mut journal, &mut feed)?;
            let brought = journal.edits()[made..].iter().flat_map(|edit| edit.names_brought());
            arrivals.extend(self.release(brought.collect())?);
        }
        words::keep(&journal, &mut log)?;
        if !journal.edits().is_empty() {
            let note = describe(journal.edits());
            let edits: Vec<v1::Edit> = journal.edits().iter().cloned().map(edit_to_wire).collect();
            feed.version = tx.add_edits(term.id, &edits, self.stamp, &note)?.number;
            (feed.tried_version, feed.change_time) = (feed.version, Some(time::now()));
            feed.burst_time = feed.burst_time.or(feed.change_time);
        }
        gates.insert(term.id, (feed.tried_version, gate));
        Ok(tx.put_feed(term.id, &feed)?)
    }

    /// Gives nothing if the term's files cannot be read.
    fn gate(&self, term: &TermRow, gates: &mut Gates) -> Result<Option<Gate>> {
        if let Some((_, gate)) = gates.remove(&term.id).filter(|(version, _)| *version == term.version) {
            return Ok(Some(gate));
        }
        let Ok(files) = self.operations.files_of(self.tx, term.id, term.version)? else { return Ok(None) };
        Ok(Some(Gate::new(files, &edits_from_wire(self.tx.contents(term.id, term.version)?.edits)?)))
    }

    fn release(&self, names: BTreeSet<&str>) -> Result<Vec<Arrival>> {
        let mut released = Vec::new();
        for name in names {
            let waiting = self.tx.take_waiting(self.name, name)?.into_iter();
            released.extend(waiting.map(|kept| Arrival { is_released: true, ..Arrival::again(kept) }));
        }
        Ok(released)
    }

    /// Gives back those that share their identity with another here and differ from it. If that one is bad, they may
    /// be its correction.
    fn enter(
        &mut self,
        term: TermId,
        arrivals: Vec<Arrival>,
        log: &mut EventLog,
        gate: &mut Gate,
        journal: &mut Journal,
        feed: &mut Feed,
    ) -> Result<Vec<Arrival>> {
        let (mut new, mut later, mut places) = (Vec::<Arrival>::new(), Vec::new(), HashMap::new());
        for arrival in arrivals {
            let Order { source, id, .. } = &arrival.event.order;
            let is_identified = !source.is_empty() && !id.is_empty();
            let first = is_identified.then(|| *places.entry((source.clone(), id.clone())).or_insert(new.len()));
            match first.and_then(|first| new.get(first)) {
                Some(first) if first.event.text != arrival.event.text => later.push(arrival),
                Some(_) => self.count_repeat(&arrival, feed),
                None if log.has(source, id)? => {
                    places.remove(&(source.clone(), id.clone()));
                    self.count_repeat(&arrival, feed);
                }
                None => new.push(arrival),
            }
        }
        words::recall(journal, log, &new.iter().map(|arrival| &arrival.event).collect::<Vec<_>>())?;
        let fates = journal.enter(gate, &new.iter().map(|arrival| (&arrival.event, arrival.came)).collect::<Vec<_>>());
        for (arrival, fate) in new.into_iter().zip(fates) {
            let counts = self.receipt.counts.get_or_insert_default();
            let (in_all, in_receipt) = match fate {
                Fate::Applied => (&mut feed.applied, &mut counts.applied),
                Fate::Superseded => (&mut feed.superseded, &mut counts.superseded),
                Fate::SetAside { reason, missing } => {
                    feed.repeated += u64::from(!self.set_aside(arrival, Some(term), &reason, missing.as_deref())?);
                    continue;
                }
            };
            *in_all += 1;
            *(if arrival.is_released { &mut self.receipt.released } else { in_receipt }) += 1;
            log.add(&arrival.event.order.source, &arrival.event.order.id)?;
        }
        Ok(later)
    }

    fn count_repeat(&mut self, arrival: &Arrival, feed: &mut Feed) {
        feed.repeated += 1;
        self.receipt.counts.get_or_insert_default().repeated += u64::from(!arrival.is_released);
    }

    /// An event that cannot be read keeps that as its reason.
    fn set_all_aside(
        &mut self,
        arrivals: Vec<Arrival>,
        term: Option<TermId>,
        reason: &str,
        missing: Option<&str>,
    ) -> Result<()> {
        for arrival in arrivals {
            match arrival.event.edits.as_ref().err().cloned() {
                Some(own) => self.set_aside(arrival, term, &own, None)?,
                None => self.set_aside(arrival, term, reason, missing)?,
            };
        }
        Ok(())
    }

    /// Tells whether it was not there already.
    fn set_aside(
        &mut self,
        arrival: Arrival,
        term: Option<TermId>,
        reason: &str,
        missing: Option<&str>,
    ) -> Result<bool> {
        let Event { text, order: Order { source, id, .. }, .. } = arrival.event;
        let hash = if source.is_empty() || id.is_empty() { digest(text.as_bytes()) } else { String::new() };
        let (name, reason) = (self.name.to_owned(), reason.chars().take(LONGEST_REASON).collect());
        let time = Some((UNIX_EPOCH + arrival.came.as_duration().unsigned_abs()).into());
        let event =
            v1::SetAsideEvent { term: name, source, id, reason, text, time, ..arrival.before.unwrap_or_default() };
        let kept = self.tx.set_aside(NewSetAside { event: &event, term, hash: &hash, missing }, self.stamp)?;
        let (counts, is_new) = (self.receipt.counts.get_or_insert_default(), kept.is_some());
        if !arrival.is_released {
            *(if is_new { &mut counts.set_aside } else { &mut counts.repeated }) += 1;
            let listed = kept.filter(|_| self.receipt.set_aside.len() < MOST_IN_RECEIPT);
            self.receipt.set_aside.extend(listed.map(|kept| v1::SetAsideEvent { text: String::new(), ..kept }));
        }
        Ok(is_new)
    }
}
