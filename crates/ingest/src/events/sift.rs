//! Finding the events that a term cannot take.

use rustc_hash::FxHashSet;

use super::event::{Event, Fate};
use crate::{Edit, Gate, Refusal};

/// Takes the events that cannot apply out of a round, and then those that relied on them.
pub(super) fn sift(gate: &mut Gate, events: &[&Event], round: &mut Vec<usize>, fates: &mut [Fate]) {
    loop {
        let (owners, edits): (Vec<usize>, Vec<&Edit>) =
            round.iter().flat_map(|&at| events[at].stated().iter().map(move |edit| (at, edit))).unzip();
        let mut refusals = gate.refusals(&edits);
        // An event that brings names hides those that the term has from an earlier one. The others may be refused only
        // for that, so they are judged again once it is out.
        let names = |refusal: &Refusal| events[owners[refusal.index]].stated().iter().flat_map(Edit::names_brought);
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
