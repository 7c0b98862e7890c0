//! The top of the page, and the cost by kind.

use maud::{Markup, html};
use timeweave_model::Term;

use super::{Part, number, percent};
use crate::Assessment;
use crate::usual::Usual;

pub(super) fn header(term: &Term, summary: &Assessment) -> Markup {
    let verdict = match (summary.feasible, summary.optimal) {
        (true, true) => "Everything is placed, no hard rule is broken, and no timetable costs less.",
        (true, false) => "Everything is placed and no hard rule is broken.",
        _ if summary.violations.is_empty() => "Some sections are not placed.",
        _ if summary.unplaced.is_empty() => "Everything is placed, but some hard rules are broken.",
        _ => "Some sections are not placed, and some hard rules are broken.",
    };
    let figure = |name: &str, value: String, whole: Option<String>| {
        html! { div { dt { (name) } dd { (value) @if let Some(whole) = whole { small { " of " (whole) } } } } }
    };
    html! {
        header {
            h1 { (term.name) }
            @if let Some(calendar) = &term.calendar {
                @let (first, last) = Usual::of_stretched(term).map_or((calendar.first_date, calendar.last_date), |it| it.dates);
                p.quiet { (first.strftime("%-d %B %Y")) " to " (last.strftime("%-d %B %Y")) }
            }
            p.verdict.bad[!summary.feasible] { (verdict) }
            @if !summary.caveats.is_empty() { p.verdict.caveats { (summary.caveats.join(" ")) } }
            dl.figures {
                (figure("Sections placed", number(summary.placed), Some(number(summary.placed + summary.unplaced.len()))))
                @if summary.requests > 0 {
                    (figure("Requests met", number(summary.requests_met), Some(number(summary.requests))))
                }
                @if summary.requests_met_by_alternative > 0 {
                    (figure("Met by an alternative", number(summary.requests_met_by_alternative), None))
                }
                @if summary.student_clashes > 0 { (figure("Student clashes", number(summary.student_clashes), None)) }
                (figure("Rooms used", number(summary.rooms_used), Some(number(term.real_room_count()))))
                @if let Some(fit) = summary.room_fit { (figure("Seats used", percent(fit), None)) }
                @if summary.changed > 0 { (figure("Sections changed", number(summary.changed), None)) }
                (figure("Broken rules", number(summary.violations.len()), None))
                (figure("Cost", number(summary.cost), None))
            }
        }
    }
}

pub(super) fn costs(summary: &Assessment) -> Option<Part> {
    let meaning = |kind| match kind {
        "students" => "Unmet requests and students' clashes",
        "time" => "Times that are not preferred",
        "room" => "Empty seats, distance and room penalties",
        "rules" => "Wishes and priced rules not kept",
        "days" => "Idle time, no lunch, long runs, odd hours, and parallel sections together",
        "changes" => "Moves from the present timetable",
        "fairness" => "Bad times and far rooms of the worst-off department",
        "robustness" => "Few spare seats, and times with no free room",
        _ => "",
    };
    let body = html! {
        table.costs {
            @for (kind, cost) in summary.shown_costs().parts().filter(|&(_, cost)| cost > 0) {
                tr {
                    th { (kind) } td.quiet { (meaning(kind)) } td.number { (number(cost)) }
                    td.bar { div style={ "width:" (percent(cost as f64 / summary.cost.max(1) as f64)) } {} }
                }
            }
            tr.total {
                th { "total" }
                td.quiet { @if summary.lower_bound > 0 { "No timetable costs less than " (number(summary.lower_bound)) } }
                td.number { (number(summary.cost)) } td {}
            }
        }
    };
    (summary.cost > 0).then(|| Part::new("Cost", body))
}
