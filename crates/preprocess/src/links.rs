//! The term's relations with their prices, and which of them the present timetable already breaks.

use timeweave_conflicts::{ConflictGraph, Edge};
use timeweave_model::Term;

use crate::Link;
use crate::prices::Scale;

pub(crate) fn broken_now(term: &Term, edge: &Edge) -> bool {
    let meetings = edge.meetings.map(|meeting| &term.meetings[meeting]);
    if edge.kind.is_about_rooms()
        && meetings.iter().any(|meeting| meeting.needs_room() && meeting.present_room.is_none())
    {
        return false;
    }
    matches!(meetings.map(|meeting| meeting.present()), [Some(a), Some(b)] if !edge.kind.holds(term, a, b))
}

pub(crate) fn pairwise(term: &Term, graph: &ConflictGraph, scale: Scale) -> Vec<Link> {
    let link = |edge: &Edge| Link {
        meetings: edge.meetings,
        kind: edge.kind,
        required: edge.required,
        excused: edge.required && broken_now(term, edge),
        price: scale.price(edge.cost),
    };
    graph.edges.iter().map(link).collect()
}
