//! The present timetable beside the one that the changes would lead to.

use serde::Serialize;
use timeweave_ingest::Edit;
use timeweave_report::Assessment;
use timeweave_report::internal::Consequences;
use timeweave_wire::v1;

use crate::{terminal, wording};

#[derive(Serialize)]
pub struct Comparison {
    /// A sentence for each.
    pub edits: Vec<String>,
    #[serde(flatten)]
    pub consequences: Consequences,
    pub before: Assessment,
    pub after: Assessment,
}

impl Comparison {
    pub fn describe(&self, notes: &[String], edits: &[Edit]) -> Vec<String> {
        let answer = timeweave_service::messages::what_if(self.consequences.clone());
        let mut lines = notes.to_vec();
        lines.extend(headline(edits, &answer));
        let figures = |summary: &Assessment| {
            [
                ("Feasible", if summary.feasible { "yes" } else { "no" }.to_owned()),
                ("Placed", format!("{} of {}", summary.placed, summary.placed + summary.unplaced.len())),
                ("Broken rules", summary.violations.len().to_string()),
                ("Requests met", format!("{} of {}", summary.requests_met, summary.requests)),
                ("Rooms used", summary.rooms_used.to_string()),
                // The price of the moves themselves would make every change look like a loss.
                ("Cost", (summary.cost - summary.costs.changes).to_string()),
            ]
        };
        lines.push(format!("\n  {:14}{:>18}{:>18}", "", "now", "then"));
        for ((what, before), (_, after)) in figures(&self.before).into_iter().zip(figures(&self.after)) {
            if what != "Requests met" || self.before.requests + self.after.requests > 0 {
                lines.push(format!("  {what:14}{before:>18}{after:>18}"));
            }
        }
        lines.extend((!self.after.caveats.is_empty()).then(|| format!("\n{}", self.after.caveats.join(" "))));
        lines.extend(details(&answer));
        lines
    }
}

/// A sentence for each edit, but one for all the rooms that close alike.
fn supposed(edits: &[Edit]) -> Vec<String> {
    let closes_alike = |a: &Edit, b: &Edit| match (a, b) {
        (Edit::CloseRoom { during: a, .. }, Edit::CloseRoom { during: b, .. }) => a == b,
        _ => false,
    };
    let sentence = |alike: &[Edit]| {
        let others = alike[1..].iter().filter_map(|edit| match edit {
            Edit::CloseRoom { room, .. } => Some(room.as_str()),
            _ => None,
        });
        match others.collect::<Vec<_>>()[..] {
            [] => alike[0].to_string(),
            [other] => format!("{}, and so is {other}", alike[0]),
            ref others => format!("{}, and so are {}", alike[0], others.join(", ")),
        }
    };
    edits.chunk_by(closes_alike).map(sentence).collect()
}

/// What is supposed, how many have nowhere to go, why, and what would help.
pub fn headline(edits: &[Edit], answer: &v1::WhatIfAnswer) -> Vec<String> {
    let mut lines = Vec::new();
    terminal::list(&mut lines, "Supposing that", supposed(edits).iter());
    lines.extend(answer.headline.first().map(|first| format!("\n{first}")));
    lines.extend(answer.headline.iter().skip(1).map(|sentence| format!("  {sentence}")));
    let mut help = answer.help.clone();
    if let Some(first) = help.first_mut().filter(|_| !answer.setting.is_empty()) {
        *first += &format!(" Set {} to try that.", answer.setting);
    }
    terminal::list(&mut lines, "What would help", help.iter());
    lines
}

pub fn details(answer: &v1::WhatIfAnswer) -> Vec<String> {
    let mut lines = Vec::new();
    terminal::list(&mut lines, "Nowhere to go", wording::moves(&answer.stranded).iter());
    terminal::list(&mut lines, "Newly broken", answer.broken.iter().map(|violation| &violation.message));
    terminal::list(&mut lines, "Moves", wording::moves(&answer.moves).iter());
    let for_a_day =
        |step: &v1::ExplainedMove| format!("{}: {} goes to {}", step.sections.join(" / "), step.from, step.to);
    terminal::list(
        &mut lines,
        "Moves for one day",
        answer.one_day_moves.iter().map(for_a_day).collect::<Vec<_>>().iter(),
    );
    lines
}
