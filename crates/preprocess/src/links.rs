//! The term's relations with their prices, and which of them the present timetable already breaks.

use timeweave_conflicts::{ConflictGraph, Edge};
use timeweave_model::{Placement, RuleKind, Strength, Term};

use crate::prices::Scale;
use crate::{GroupRule, Link};

pub(crate) fn broken_now(term: &Term, edge: &Edge) -> bool {
    let meetings = edge.meetings.map(|meeting| &term.meetings[meeting]);
    let about_rooms = matches!(edge.kind, RuleKind::SameRoom | RuleKind::DifferentRoom);
    if about_rooms && meetings.iter().any(|meeting| meeting.needs_room() && meeting.present_room.is_none()) {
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

pub(crate) fn group_rules(term: &Term) -> Vec<GroupRule> {
    let mut rules = Vec::new();
    for rule in term.rules.iter().filter(|rule| !rule.kind.is_pairwise()) {
        let present: Vec<Placement> = rule.meetings.iter().filter_map(|&id| term.meetings[id].present()).collect();
        let (allowed, penalty) = match rule.strength {
            Strength::Required => (Some(rule.kind.excess(term, &present)), 0),
            Strength::Priced(penalty) => (None, penalty.into()),
        };
        let (divisor, weight) = (rule.kind.divisor(term), term.weights.rules.into());
        if allowed.is_some() || penalty * weight > 0 {
            rules.push(GroupRule {
                kind: rule.kind,
                meetings: rule.meetings.clone(),
                allowed,
                penalty,
                divisor,
                weight,
            });
        }
    }
    rules
}
