//! The term's relations with their prices, and which of them the present timetable already breaks.

use timeweave_conflicts::{ConflictGraph, Edge};
use timeweave_model::Term;

use crate::Link;
use crate::prices::{Scale, broken_now};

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
