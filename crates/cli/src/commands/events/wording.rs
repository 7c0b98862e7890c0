//! What became of events, for a terminal.

use timeweave_model::counted;
use timeweave_wire::{time, v1};

/// A receipt shows this many reasons. `events list` has them all.
const MOST_REASONS: usize = 10;

fn counts(counts: Option<v1::EventCounts>) -> String {
    let v1::EventCounts { applied, superseded, repeated, set_aside } = counts.unwrap_or_default();
    format!("{applied} applied, {superseded} superseded, {repeated} repeated, {set_aside} set aside")
}

fn set_aside(event: &v1::SetAsideEvent) -> String {
    let parts = [("event", &event.id), ("from", &event.source), ("for", &event.term)];
    let known: String =
        parts.iter().filter(|(_, text)| !text.is_empty()).map(|(word, text)| format!(" {word} {text}")).collect();
    format!("{:>6} {known}{}\n        {}", event.number, if event.waiting { " (waiting)" } else { "" }, event.reason)
}

pub fn receipt(receipt: &v1::EventReceipt) -> Vec<String> {
    let mut lines = vec![format!("Events: {}.", counts(receipt.counts))];
    lines.extend(
        (receipt.released > 0).then(|| format!("Taken after waiting: {}.", counted(receipt.released, "event"))),
    );
    lines.extend(receipt.set_aside.iter().take(MOST_REASONS).map(set_aside));
    lines.extend((receipt.set_aside.len() > MOST_REASONS).then(|| "`timeweave events list` has the rest.".to_owned()));
    lines
}

pub fn list(list: &v1::ListSetAsideResponse) -> Vec<String> {
    let mut lines: Vec<String> = list.events.iter().map(set_aside).collect();
    lines.extend(lines.is_empty().then(|| "No event is set aside.".to_owned()));
    lines.extend((!list.next_page_token.is_empty()).then(|| format!("For more, add --page {}.", list.next_page_token)));
    lines
}

pub fn status(status: &v1::EventStatus) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(queue) = &status.queue {
        let (events, lag) = (counted(queue.events, "event"), time::from_wire(queue.lag).as_secs_f64());
        lines.push(format!(
            "Lag {lag:.1} s. Waiting on NATS: {events} for ingest, and batches for the gateway: {}.",
            queue.batches
        ));
        lines.extend((!queue.waiting_for.is_empty()).then(|| format!("  {}", queue.waiting_for)));
    }
    for term in &status.terms {
        lines.push(format!("{}: {}", term.term, counts(term.counts)));
        if let Some(changed) = term.change_time {
            lines.push(format!("  Version {} was made {} s ago.", term.version, time::since(Some(changed)).as_secs()));
        }
        lines.extend((!term.outcome.is_empty()).then(|| format!("  After the last burst: {}.", term.outcome)));
        if !term.repair_run.is_empty() {
            lines.push(format!("  Run {} is repairing it.", term.repair_run));
        } else if !term.settled {
            lines.push("  The latest burst has not settled yet.".to_owned());
        }
    }
    lines.extend(status.terms.is_empty().then(|| "No term has had events.".to_owned()));
    lines.extend((status.set_aside > 0).then(|| format!("Set aside in all: {}.", counted(status.set_aside, "event"))));
    lines
}
