//! How people's weeks are, and were.

use maud::{Markup, html};

use super::{Part, number};
use crate::weeks::{COLUMNS, Everyone, KINDS, PersonWeek, length};

/// A heading, and one person's figure under it.
type Column = (&'static str, fn(&PersonWeek) -> String);

const OF_ONE: [Column; 5] = [
    ("days", |it| it.days.to_string()),
    ("in class", |it| length(it.class_minutes)),
    ("idle", |it| length(it.idle_minutes)),
    ("days without lunch", |it| it.days_without_lunch.to_string()),
    ("longest run", |it| length(it.longest_run_minutes.into())),
];

/// A figure, after what it was if that differs.
fn cell(now: String, before: Option<String>) -> Markup {
    html! { td.number.short { @if let Some(before) = before.filter(|it| *it != now) { span.quiet { (before) " → " } } (now) } }
}

pub(super) fn part(everyone: &Everyone) -> Option<Part> {
    let figures = &everyone.figures;
    let named = |kind: &str| figures.worst_weeks.get(kind).map_or(0, Vec::len);
    let body = html! {
        p.quiet {
            "Idle time is the time between a day's classes. A pause of up to 20 minutes is not idle, nor is an hour at lunch. "
            "Lunch is 30 free minutes between 11:30 and 14:00. Each part of a group counts once. "
            @if !figures.weeks_before.is_empty() { "A figure before an arrow is that of the timetable before." }
        }
        table.list {
            thead { tr { th {} th.number { "how many" } @for (title, _) in COLUMNS { th.number { (title) } } } }
            @for (kind, now, before) in figures.kinds() {
                tr {
                    td { (kind) } td.number { (number(now.people)) }
                    @for (_, figure) in COLUMNS { (cell(figure(now), before.map(figure))) }
                }
            }
        }
        @if KINDS.into_iter().any(|kind| named(kind) > 0) {
            h3 { "The worst off" }
            table.list {
                thead { tr { th {} th {} @for (title, _) in OF_ONE { th.number { (title) } } } }
                @for (kind, people) in KINDS.into_iter().zip(&everyone.kinds) {
                    @for (at, (now, before)) in people.iter().take(named(kind)).enumerate() {
                        tr {
                            td.quiet { @if at == 0 { (kind) } } td { (now.name) }
                            @for (_, figure) in OF_ONE { (cell(figure(now), before.as_ref().map(figure))) }
                        }
                    }
                }
            }
            @if let Some(advice) = &figures.weeks_advice { p { (advice.replace('`', "")) } }
        } @else {
            p { "Nobody has idle time, a day without lunch or a run of over four hours." }
        }
    };
    (!figures.weeks.is_empty()).then(|| Part::new("Weeks and days", body))
}
