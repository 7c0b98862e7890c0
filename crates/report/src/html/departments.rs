//! How each department fares.

use maud::html;
use timeweave_model::{DepartmentOutcome, Term};

use super::{Part, number, percent};

/// A longer table starts folded.
const MOST_OPEN: usize = 25;

/// A heading, and each department's figure under it if there is something to go by.
type Column = (&'static str, fn(&DepartmentOutcome) -> Option<String>);

const COLUMNS: [Column; 5] = [
    ("Changed", |it| (it.changed > 0).then(|| number(it.changed))),
    ("With preferences", |it| (it.stating > 0).then(|| number(it.stating))),
    ("Preferences met", |it| it.preferences_met.map(percent)),
    ("Good times", |it| it.good_times.map(percent)),
    ("Near rooms", |it| it.near_rooms.map(percent)),
];

/// It leaves out the columns, and the departments, that have nothing to show.
pub(super) fn outcomes(term: &Term, outcomes: &[DepartmentOutcome]) -> Option<Part> {
    let columns: Vec<Column> =
        COLUMNS.into_iter().filter(|(_, figure)| outcomes.iter().any(|it| figure(it).is_some())).collect();
    let tells = |it: &&DepartmentOutcome| columns.iter().any(|(_, figure)| figure(it).is_some());
    let shown: Vec<&DepartmentOutcome> = outcomes.iter().filter(tells).collect();
    let has_shares = outcomes.iter().any(|it| it.preferences_met.or(it.good_times).or(it.near_rooms).is_some());
    let table = html! {
        table {
            tr {
                th { "Department" } th.number { "Sections" } th.number { "Placed" }
                @for (title, _) in &columns { th.number { (title) } }
                th {}
            }
            @for outcome in &shown {
                tr {
                    td { (outcome.department) } td.number { (number(outcome.sections)) } td.number { (number(outcome.placed)) }
                    @for (_, figure) in &columns { td.number { (figure(outcome).as_deref().unwrap_or("–")) } }
                    td.quiet { @if outcome.worst_off { "worst off" } }
                }
            }
        }
    };
    let body = html! {
        @if has_shares {
            p.quiet {
                "Fairness is " (if term.is_fair() { "on" } else { "off" }) ". 100% is the best that each class could have. "
                "A time counts as good if the class prefers it or the campus does. A dash means that there is nothing to go by."
            }
        }
        @if shown.len() <= MOST_OPEN { (table) } @else { details { summary { (number(shown.len())) " departments" } (table) } }
    };
    (outcomes.len() > 1 && !shown.is_empty()).then(|| Part::new("How departments fare", body))
}
