//! The present timetable beside the one that the changes would lead to.

use serde::Serialize;
use timeweave_ingest::Edit;
use timeweave_model::{Instance, MeetingId, Outcome, Placement};
use timeweave_report::Assessment;

use crate::terminal;

#[derive(Serialize)]
pub struct Comparison {
    /// A sentence for each.
    edits: Vec<String>,
    before: Assessment,
    pub after: Assessment,
    moves: Vec<Move>,
}

/// A meeting that moves, loses its place or gets its first.
#[derive(Serialize)]
struct Move {
    sections: Vec<String>,
    from: Option<Place>,
    to: Option<Place>,
    reason: String,
}

#[derive(Serialize)]
struct Place {
    time: String,
    room: Option<String>,
}

impl Comparison {
    /// `term` is the edited one, with the timetable from before as its present one.
    pub fn new(edits: &[Edit], before: Assessment, after: Assessment, term: &Instance, outcome: &Outcome) -> Self {
        let timetable = &outcome.timetable;
        let place = |placement: Placement| Place {
            time: term.describe_time(placement.time),
            room: placement.room.map(|room| term.rooms[room].name.clone()),
        };
        let moved = |id: MeetingId, reason: String| Move {
            sections: term.meetings[id].sections.iter().map(|&id| term.sections[id].name.clone()).collect(),
            from: term.meetings[id].present().map(place),
            to: timetable.placements[id].filter(|_| timetable.holds(term, id)).map(place),
            reason,
        };
        let changes = timeweave_report::internal::changes(term, outcome).into_iter().map(|change| {
            moved(change.meeting, change.reasons.into_iter().next().map(|reason| reason.detail).unwrap_or_default())
        });
        let is_new = |&id: &MeetingId| {
            term.meetings[id].present().is_none() && timetable.holds(term, id) && !timetable.moves(term, id)
        };
        let new = term.meetings.indices().filter(is_new).map(|id| moved(id, "it had no place".into()));
        Self { edits: edits.iter().map(Edit::to_string).collect(), before, after, moves: new.chain(changes).collect() }
    }

    pub fn describe(&self) -> Vec<String> {
        let mut lines = self.after.notes.clone();
        terminal::list(&mut lines, "Supposing that", self.edits.iter());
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
        lines.extend(self.after.people.lines());
        let place = |place: &Option<Place>| match place {
            Some(Place { time, room: Some(room) }) => format!("{time} in {room}"),
            Some(Place { time, room: None }) => time.clone(),
            None => "nowhere".to_owned(),
        };
        let line = |one: &Move| {
            format!("{}: from {} to {}\n    {}", one.sections.join(" / "), place(&one.from), place(&one.to), one.reason)
        };
        if self.moves.is_empty() {
            lines.push("\nNothing moves.".to_owned());
        }
        terminal::list(&mut lines, "Moves", self.moves.iter().map(line).collect::<Vec<_>>().iter());
        terminal::list_troubles(&mut lines, &self.after);
        lines
    }
}
