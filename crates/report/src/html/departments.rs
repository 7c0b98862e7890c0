//! How each department fares.

use maud::html;
use timeweave_model::{DepartmentOutcome, Term};

use super::{Part, number, percent};

pub(super) fn outcomes(term: &Term, outcomes: &[DepartmentOutcome]) -> Option<Part> {
    let share = |share: Option<f64>| share.map_or("–".to_owned(), percent);
    let titles = ["Sections", "Placed", "Changed", "With preferences", "Preferences met", "Good times", "Near rooms"];
    let body = html! {
        p.quiet {
            "Fairness is " (if term.is_fair() { "on" } else { "off" }) ". 100% is the best that each class could have. "
            "A time counts as good if the class prefers it or the campus does. A dash means that there is nothing to go by."
        }
        table {
            tr { th { "Department" } @for title in titles { th.number { (title) } } th {} }
            @for outcome in outcomes {
                tr {
                    td { (outcome.department) }
                    @for count in [outcome.sections, outcome.placed, outcome.changed, outcome.stating] {
                        td.number { (number(count)) }
                    }
                    @for part in [outcome.preferences_met, outcome.good_times, outcome.near_rooms] {
                        td.number { (share(part)) }
                    }
                    td.quiet { @if outcome.worst_off { "worst off" } }
                }
            }
        }
    };
    (!outcomes.is_empty()).then(|| Part::new("How departments fare", body))
}
