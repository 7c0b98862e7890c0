//! `report.html`: one page that needs no other file and runs no script. `maud` escapes all that users wrote.

mod departments;
mod findings;
mod grids;
mod heat;
mod overview;
mod savings;
mod trajectory;
mod weeks;
mod worklist;

use std::ops::Range;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use timeweave_model::{Minutes, Timetable};

use crate::content::Content;

/// A titled part of the page.
struct Part {
    title: String,
    body: Markup,
}

impl Part {
    fn new(title: impl Into<String>, body: Markup) -> Self {
        Self { title: title.into(), body }
    }

    fn anchor(&self) -> String {
        self.title.to_lowercase().replace(' ', "-")
    }
}

pub(crate) fn page(content: &Content) -> Vec<u8> {
    let (term, outcome) = (content.term, content.outcome);
    let summary = &content.assessment;
    let mut shapes = grids::Shapes::default();
    let parts = [
        content.savings.as_ref().map(savings::part),
        findings::unplaced(content, summary),
        worklist::faults(&summary.worklist),
        worklist::doubts(&summary.worklist),
        findings::changes(content),
        findings::one_day(content),
        findings::unmet(content),
        weeks::part(&content.everyone),
        findings::advice(content.advice),
        worklist::at_rest(&summary.worklist),
        departments::outcomes(term, &summary.departments),
        heat::maps(&content.usage),
        overview::costs(summary),
        trajectory::chart(&outcome.searches),
        findings::notes(content, summary),
    ];
    let weeks = content.grids.iter().map(|(owner, grids)| grids::part(content, *owner, grids, &mut shapes));
    let parts: Vec<Part> = parts.into_iter().flatten().chain(weeks).collect();
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (term.name) ": timetable" }
                style { (PreEscaped(include_str!("report.css"))) (PreEscaped(shapes.css())) }
            }
            body {
                (overview::header(term, summary))
                nav { @for part in &parts { a href={ "#" (part.anchor()) } { (part.title) } } }
                @for part in &parts { section id=(part.anchor()) { h2 { (part.title) } (part.body) } }
            }
        }
    };
    page.into_string().into_bytes()
}

/// The whole hours from the earliest start to the latest end.
fn hours_of(spans: impl Iterator<Item = (Minutes, Minutes)>) -> Range<u16> {
    let (start, end) = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((9 * 60, 17 * 60));
    start / 60..end.div_ceil(60).max(start / 60 + 1)
}

/// The whole hours from the earliest start in a timetable to its latest end.
pub fn teaching_hours(timetable: &Timetable) -> Range<u16> {
    hours_of(timetable.placements.iter().flatten().map(|placement| (placement.time.start, placement.time.end)))
}

/// `12,345`.
fn number(value: impl ToString) -> String {
    let mut text = value.to_string();
    let sign = usize::from(text.starts_with('-'));
    for at in (sign + 1..text.len().saturating_sub(2)).rev().step_by(3) {
        text.insert(at, ',');
    }
    text
}

fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_numbers_are_grouped_in_threes() {
        assert_eq!([0, 999, 1000, -123_456, 1_234_567].map(number), ["0", "999", "1,000", "-123,456", "1,234,567"]);
    }
}
