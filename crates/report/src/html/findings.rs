//! The lists that ask for a decision: what is unplaced, moved or unmet, and the advice.

use maud::{Markup, html};

use super::{Part, number};
use crate::content::Content;
use crate::{Advice, Cell, Summary, Table, calendar_note};

/// A list shows this many items, and says which file has them all.
const MOST: usize = 200;
/// A list longer than this starts folded.
const MOST_OPEN: usize = 25;
/// Text shorter than this is kept on one line.
const SHORT: usize = 18;

fn folded(count: usize, file: &str, list: Markup) -> Markup {
    html! {
        @if count <= MOST_OPEN { (list) } @else {
            details {
                summary { (number(count)) " in all" @if count > MOST { ". The first " (MOST) " are here, and all are in " (file) } }
                (list)
            }
        }
    }
}

fn names(names: &[String]) -> Markup {
    html! {
        @for (position, name) in names.iter().take(MOST_OPEN).enumerate() {
            @if position > 0 { ", " }
            span.short[name.len() < SHORT] { (name) }
        }
        @if names.len() > MOST_OPEN { " and " (number(names.len() - MOST_OPEN)) " more, which summary.json lists" }
    }
}

/// A table without the columns that the page has no room for, or that are empty.
fn table(table: &Table, without: &[&str]) -> Markup {
    let tells = |at: usize| table.rows.iter().any(|row| row[at] != Cell::Number(0) && row[at] != Cell::from(""));
    let shown: Vec<usize> =
        (0..table.columns.len()).filter(|&at| !without.contains(&table.columns[at]) && tells(at)).collect();
    let is_number = |column: usize| matches!(table.rows.first().map(|row| &row[column]), Some(Cell::Number(_)));
    let list = html! {
        table.list {
            thead { tr { @for &column in &shown {
                th.number[is_number(column)] { (table.columns[column].replace('_', " ")) }
            } } }
            @for row in table.rows.iter().take(MOST) {
                tr { @for &column in &shown { @match &row[column] {
                    Cell::Text(text) => td.short[text.len() < SHORT] { (text) },
                    Cell::Number(value) => td.number { (number(value)) },
                } } }
            }
        }
    };
    folded(table.rows.len(), &format!("{}.csv", table.name), list)
}

pub(super) fn unplaced(content: &Content, summary: &Summary) -> Option<Part> {
    let body = html! {
        @if !summary.unplaced.is_empty() { p { (names(&summary.unplaced)) } }
        @if summary.impossible.is_empty() {
            p.quiet { "No cause was proven. A longer search may find a place." }
        } @else {
            h3 { "Proven impossible" }
            (folded(summary.impossible.len(), "summary.json", html! {
                ul { @for set in summary.impossible.iter().take(MOST) {
                    li { (set.message) " " span.quiet { "(" (names(&set.sections)) ")" } }
                } }
            }))
        }
    };
    (!content.outcome.verdict.unplaced.is_empty() || !summary.impossible.is_empty())
        .then(|| Part::new("Not placed", body))
}

pub(super) fn changes(content: &Content) -> Option<Part> {
    let changes = content.changes.as_ref().filter(|changes| !changes.rows.is_empty())?;
    Some(Part::new("Changes", table(changes, &["course", "reason", "gain", "department", "own_sheet"])))
}

pub(super) fn one_day(content: &Content) -> Option<Part> {
    content.one_day.as_ref().map(|rows| Part::new("One day at a time", table(rows, &[])))
}

pub(super) fn unmet(content: &Content) -> Option<Part> {
    (!content.unmet.rows.is_empty()).then(|| Part::new("Unmet requests", table(&content.unmet, &["reason"])))
}

pub(super) fn advice(all: &Advice) -> Option<Part> {
    const MOST_PAIRS: usize = 10;
    let advice = all.with_gain();
    let body = html! {
        @if advice.pairs.is_empty() && advice.shortages.is_empty() {
            p.quiet { "There is none: nobody is turned away for want of seats, or by two courses that overlap." }
        }
        @if !advice.shortages.is_empty() {
            h3 { "Where more seats would help most" }
            p.quiet { "Each would let in at most this many of the students who are now turned away." }
            (table(&advice.seats_table(), &[]))
        }
        @if !advice.pairs.is_empty() {
            h3 { "Courses to keep apart" }
            p.quiet { "To make sure that they never overlap, copy their rows from advice-pairs.csv into the rules table." }
            table.list {
                thead { tr { th { "courses" } th.number { "want both" } th.number { "in conflict" } th { "sections" } } }
                @for pair in advice.pairs.iter().take(MOST_PAIRS) {
                    tr {
                        td { (pair.courses.join(" and ")) }
                        td.number { (number(pair.want_both)) } td.number { (number(pair.in_conflict)) }
                        td { @for sections in &pair.keep_apart { div { (sections.join(" and ")) } } }
                    }
                }
            }
        }
    };
    (!all.pairs.is_empty() || !all.shortages.is_empty()).then(|| Part::new("Advice", body))
}

pub(super) fn notes(content: &Content, summary: &Summary) -> Option<Part> {
    let calendars = calendar_note(content.term).filter(|note| !summary.notes.contains(note));
    let mut notes: Vec<Markup> = summary.notes.iter().chain(&calendars).map(|note| html! { (note) }).collect();
    for (what, sections) in [("time", &summary.needing_no_time), ("room", &summary.needing_no_room)] {
        notes.extend((!sections.is_empty()).then(|| html! { "These need no " (what) ": " (names(sections)) "." }));
    }
    let list = html! { ul { @for note in notes.iter().take(MOST) { li { (note) } } } };
    (!notes.is_empty()).then(|| Part::new("Notes", folded(notes.len(), "summary.json", list)))
}
