//! Which of some events count, given those that came before.

use std::collections::HashMap;

use jiff::Timestamp;
use rustc_hash::FxHashSet;

use super::{Event, FILE_SOURCE, Order};
use crate::{Edit, Gate, Refusal};

/// What earlier events have left behind, as far as it bears on some new ones.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    /// The latest event that has spoken of each thing, by the key of its edits.
    pub latest: HashMap<String, Order>,
    /// When the latest snapshot was taken. It has spoken of every enrolment.
    pub snapshot: Option<Timestamp>,
    /// The edits that count, in the order in which to make them.
    pub edits: Vec<Edit>,
}

/// What becomes of an event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It is the latest word on something.
    Applied,
    /// A later one has spoken of all that it speaks of.
    Superseded,
    /// It cannot apply, and has left no trace.
    SetAside {
        /// What is wrong, and what would mend it.
        reason: String,
        /// The name that the term lacks, if that is what is wrong.
        missing: Option<String>,
    },
}

impl Ledger {
    /// Enters events that have not come before, and gives the fate of each. An event applies whole or not at all.
    pub fn enter(&mut self, gate: &mut Gate, events: &[&Event]) -> Vec<Fate> {
        let unreadable = |reason: &String| Fate::SetAside { reason: reason.clone(), missing: None };
        let mut fates: Vec<Fate> =
            events.iter().map(|e| e.edits.as_ref().err().map_or(Fate::Superseded, unreadable)).collect();
        let mut left: Vec<usize> = (0..events.len()).filter(|&at| events[at].edits.is_ok()).collect();
        left.retain(|&at| !self.predates_snapshot(events[at]));
        left.sort_by(|&a, &b| events[b].order.cmp(&events[a].order));
        // A section can be judged in one description at a time. Its latest goes first, with all the other events.
        let mut is_first = true;
        while !left.is_empty() {
            let mut described = FxHashSet::default();
            let (mut round, later): (Vec<usize>, Vec<usize>) = left.iter().partition(|&&at| {
                let Some(edit @ Edit::AddSection(_)) = edits_of(events[at]).first() else { return true };
                (!is_first || self.winner(events[at], &edit.key()).is_some()) && described.insert(edit.key())
            });
            round.reverse();
            sift(gate, events, &mut round, &mut fates);
            for at in round {
                for edit in edits_of(events[at]) {
                    let key = edit.key();
                    let Some(order) = self.winner(events[at], &key) else { continue };
                    self.latest.insert(key, order);
                    self.edits.push(edit.clone());
                    gate.admit(edit);
                    fates[at] = Fate::Applied;
                }
            }
            (left, is_first) = (later, false);
        }
        fates
    }

    fn predates_snapshot(&self, event: &Event) -> bool {
        let is_enrolment = matches!(edits_of(event), [Edit::AddEnrolment { .. } | Edit::DropEnrolment { .. }]);
        is_enrolment && event.order.time.zip(self.snapshot).is_some_and(|(time, snapshot)| time < snapshot)
    }

    /// The event's order, if it is later than the latest word on that thing.
    fn winner(&self, event: &Event, key: &str) -> Option<Order> {
        let (mut order, latest) = (event.order.clone(), self.latest.get(key));
        // A file has no sequence numbers. It takes that of the feed which it corrects, so that their times decide.
        if order.source == FILE_SOURCE {
            order.sequence = latest.and_then(|latest| latest.sequence);
        }
        Some(order).filter(|order| Some(order) > latest)
    }
}

fn edits_of(event: &Event) -> &[Edit] {
    event.edits.as_deref().unwrap_or_default()
}

/// Takes the events that cannot apply out of a round, and then those that relied on them.
fn sift(gate: &mut Gate, events: &[&Event], round: &mut Vec<usize>, fates: &mut [Fate]) {
    loop {
        let (owners, edits): (Vec<usize>, Vec<&Edit>) =
            round.iter().flat_map(|&at| edits_of(events[at]).iter().map(move |edit| (at, edit))).unzip();
        let mut refusals = gate.refusals(&edits);
        // An event that brings names hides those that the term has from an earlier one. The others may be refused only
        // for that, so they are judged again once it is out.
        let names = |refusal: &Refusal| edits_of(events[owners[refusal.index]]).iter().flat_map(Edit::names_brought);
        let in_doubt: FxHashSet<&str> = refusals.iter().flat_map(names).collect();
        let is_certain = |refusal: &Refusal| {
            names(refusal).next().is_some() && refusal.missing.as_deref().is_none_or(|name| !in_doubt.contains(name))
        };
        let is_description = |refusal: &Refusal| matches!(edits[refusal.index], Edit::AddSection(_));
        if refusals.iter().any(is_certain) {
            refusals.retain(is_certain);
        } else if refusals.iter().any(is_description) {
            refusals.retain(is_description);
        }
        // In reverse, so that an event keeps the reason of its first edit.
        for Refusal { index, fault, missing } in refusals.into_iter().rev() {
            fates[owners[index]] = Fate::SetAside { reason: fault.to_string(), missing };
        }
        round.retain(|&at| !matches!(fates[at], Fate::SetAside { .. }));
        if in_doubt.is_empty() {
            return;
        }
    }
}
