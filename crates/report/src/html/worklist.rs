//! The faults and the doubts, a row for each cause.

use maud::{Markup, html};
use timeweave_model::counted;

use super::{Part, number};
use crate::Item;

/// A list shows this many rows. `findings.csv` has them all.
const MOST: usize = 200;
/// Rows after these start folded.
const MOST_OPEN: usize = 12;
/// With more doubts than this, each kind of them starts folded.
const FEW_DOUBTS: usize = 12;

pub(super) fn faults(items: &[Item]) -> Option<Part> {
    let faults: Vec<&Item> = items.iter().filter(|item| item.is_fault()).collect();
    let (first, rest) = faults.split_at(faults.len().min(MOST_OPEN));
    let body = html! {
        p.quiet { "The files leave no innocent reading of these. The worst come first." }
        (table(first))
        @if !rest.is_empty() { details { summary { (number(rest.len())) " more" } (table(rest)) } }
    };
    (!faults.is_empty()).then(|| Part::new("Broken rules", body))
}

pub(super) fn doubts(items: &[Item]) -> Option<Part> {
    let doubts: Vec<&Item> = items.iter().filter(|item| item.is_doubt()).collect();
    let body = html! {
        p.quiet {
            "These may be no fault, and move nothing. To settle one, write " b { "real" } " or " b { "fine" }
            " under " b { "verdict" } " in findings.csv, and give that file with the others."
        }
        @for alike in doubts.chunk_by(|a, b| a.sign == b.sign) {
            details.kind open[doubts.len() <= FEW_DOUBTS] {
                summary { (alike[0].sign) " " span.quiet { (number(alike.len())) } }
                (table(alike))
            }
        }
    };
    (!doubts.is_empty()).then(|| Part::new("Doubts", body))
}

pub(super) fn at_rest(items: &[Item]) -> Option<Part> {
    let resting: Vec<&Item> = items.iter().filter(|item| item.is_at_rest()).collect();
    let body = html! { details { summary { (counted(resting.len(), "finding")) " with the verdict “fine”" } (table(&resting)) } };
    (!resting.is_empty()).then(|| Part::new("At rest", body))
}

fn table(items: &[&Item]) -> Markup {
    html! {
        table.list.work { @for item in items.iter().take(MOST) {
            tr {
                td { @for rule in &item.rules { div { (rule) } } }
                td {
                    (item.what) "."
                    @if !item.reading.is_empty() { div.reading { (item.reading) } }
                    @if item.verdict == "real" { div.reading { "Marked as real." } }
                    @if !item.note.is_empty() { div.reading { "“" (item.note) "”" } }
                    @if !item.findings.is_empty() { (members(item)) }
                }
                td.quiet { (item.rows) }
            }
        } }
        @if items.len() > MOST { p.quiet { (number(items.len() - MOST)) " more are in findings.csv." } }
    }
}

fn members(item: &Item) -> Markup {
    const MOST_MEMBERS: usize = 30;
    html! {
        details {
            summary { (counted(item.findings.len(), "finding")) }
            ul {
                @for finding in item.findings.iter().take(MOST_MEMBERS) { li { (finding.message) } }
                @if item.findings.len() > MOST_MEMBERS {
                    li { "and " (number(item.findings.len() - MOST_MEMBERS)) " more, which summary.json lists" }
                }
            }
        }
    }
}
