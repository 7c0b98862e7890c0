//! The conflict graph: what ties each pair of meetings, and how many students each pair of courses shares.
//!
//! Its edges join meetings, not choices of time and room, so it stays small however many choices there are.

use serde::{Deserialize, Serialize};
use timeweave_model::{
    Cost, CourseId, IndexVec, InstructorId, MeetingId, RuleKind, Source, Strength, Term, index_vec, pairs,
};

/// Everything that a term says about pairs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ConflictGraph {
    /// The relations from instructors, pairwise rules and estimates of demand, in order and each once.
    pub edges: Vec<Edge>,
    /// The pairs of courses that students take together, by requests, groups and estimates, in order.
    pub shared_students: Vec<([CourseId; 2], u32)>,
}

/// A relation that two meetings must or should keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edge {
    /// The meetings: the lower id first, or for `Precedence` the one that goes first.
    pub meetings: [MeetingId; 2],
    /// The relation, which is pairwise.
    pub kind: RuleKind,
    /// Whether anything requires it.
    pub required: bool,
    /// The cost of all the priced rules that ask for it.
    pub cost: Cost,
}

impl Edge {
    fn new(a: MeetingId, b: MeetingId, kind: RuleKind, required: bool, cost: Cost) -> Self {
        let meetings = if kind == RuleKind::Precedence { [a, b] } else { [a.min(b), a.max(b)] };
        Self { meetings, kind, required, cost }
    }
}

/// Builds a term's conflict graph.
pub fn build(term: &Term) -> ConflictGraph {
    ConflictGraph { edges: edges(term), shared_students: shared_students(term) }
}

fn edges(term: &Term) -> Vec<Edge> {
    let mut taught: IndexVec<InstructorId, Vec<MeetingId>> = index_vec![Vec::new(); term.instructors.len()];
    for (id, meeting) in term.meetings.iter_enumerated() {
        meeting.instructors.iter().for_each(|&instructor| taught[instructor].push(id));
    }
    let mut edges = Vec::new();
    for meetings in &taught {
        edges.extend(pairs(meetings).map(|(a, b)| Edge::new(a, b, RuleKind::SameAttendees, true, 0)));
    }
    for rule in term.rules.iter().filter(|rule| rule.kind.is_pairwise()) {
        let (required, cost) = match rule.strength {
            Strength::Required => (true, 0),
            Strength::Priced(penalty) => (false, Cost::from(penalty).saturating_mul(term.weights.rules.into())),
        };
        edges.extend(pairs(&rule.meetings).map(|(a, b)| Edge::new(a, b, rule.kind, required, cost)));
    }
    for pair in term.expected_pairs() {
        edges.push(Edge::new(pair.meetings[0], pair.meetings[1], RuleKind::SameAttendees, false, pair.cost(term)));
    }
    edges.retain(|edge| edge.meetings[0] != edge.meetings[1] && (edge.required || edge.cost > 0));
    edges.sort_unstable_by_key(|edge| (edge.meetings, edge.kind));
    edges.dedup_by(|edge, kept| {
        let same = (edge.meetings, edge.kind) == (kept.meetings, kept.kind);
        if same {
            kept.required |= edge.required;
            kept.cost = kept.cost.saturating_add(edge.cost);
        }
        same
    });
    edges
}

fn shared_students(term: &Term) -> Vec<([CourseId; 2], u32)> {
    let asked = term.students.iter().flat_map(|student| pairs(&student.requests).map(|pair| (pair, student.headcount)));
    let estimated = term.demand.iter().map(|demand| ((demand.courses[0], demand.courses[1]), demand.students));
    let mut shared: Vec<_> = asked.chain(estimated).map(|((a, b), count)| ([a.min(b), a.max(b)], count)).collect();
    shared.sort_unstable_by_key(|(courses, _)| *courses);
    shared.dedup_by(|(courses, count), (kept, total)| {
        if courses == kept {
            *total = total.saturating_add(*count);
        }
        courses == kept
    });
    shared
}

/// Requires each two meetings that are expected to share more than `threshold` students to be attendable together.
/// This is the minimax form of CHRONOS: it caps the worst conflict, where the cost only lowers their sum.
pub fn forbid_conflicts_above(term: &mut Term, threshold: u32) {
    term.conflict_threshold = Some(threshold);
    let heavy = shared_students(term).into_iter().filter(|(_, students)| *students > threshold);
    for pair in term.spread(heavy).into_iter().filter(|pair| pair.hundredths > u64::from(threshold) * 100) {
        let students = pair.hundredths.div_ceil(100);
        term.rules.push(timeweave_model::Rule {
            kind: RuleKind::SameAttendees,
            meetings: pair.meetings.to_vec(),
            strength: Strength::Required,
            reason: format!("they share {students} students, and the conflict threshold is {threshold}"),
            source: Source::default(),
        });
    }
}

#[cfg(test)]
mod tests {
    use timeweave_model::{Instructor, Student};

    use super::*;

    fn two_lectures() -> (Term, [MeetingId; 2]) {
        let mut term = Term::new("test", 1);
        let meetings = ["A", "B"].map(|name| term.add_lecture(name, 10, &[]));
        (term, meetings)
    }

    #[test]
    fn an_instructor_and_priced_rules_merge_into_one_edge() {
        let (mut term, [a, b]) = two_lectures();
        let lee = term.instructors.push(Instructor::default());
        term.meetings.iter_mut().for_each(|meeting| meeting.instructors.push(lee));
        term.add_rule(RuleKind::SameAttendees, Strength::Priced(2), vec![b, a]);
        term.add_rule(RuleKind::SameAttendees, Strength::Priced(3), vec![a, b]);
        let cost = 5 * Cost::from(term.weights.rules);
        assert_eq!(
            build(&term).edges,
            [Edge { meetings: [a, b], kind: RuleKind::SameAttendees, required: true, cost }]
        );
    }

    #[test]
    fn precedence_keeps_its_direction() {
        let (mut term, [a, b]) = two_lectures();
        term.add_rule(RuleKind::Precedence, Strength::Required, vec![b, a]);
        assert_eq!(build(&term).edges[0].meetings, [b, a]);
    }

    #[test]
    fn only_a_conflict_above_the_threshold_is_forbidden() {
        let (mut term, _) = two_lectures();
        let both: Vec<CourseId> = term.courses.indices().collect();
        term.students.extend((0..3).map(|number| Student::new(number.to_string(), both.clone())));
        forbid_conflicts_above(&mut term, 3);
        assert!(term.rules.is_empty());
        forbid_conflicts_above(&mut term, 2);
        assert_eq!(term.rules.len(), 1);
    }
}
