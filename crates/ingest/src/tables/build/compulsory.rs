//! The classes that every member of a group must attend, and so cannot be held at once.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{CourseId, GroupId, MeetingId, Rule, RuleKind, Strength, Term, pairs};

/// Where a component has several sections the group may be split among them, and its clashes are only priced.
pub(super) fn keep_apart(term: &mut Term) {
    let groups: BTreeMap<GroupId, &[CourseId]> =
        term.students.iter().filter_map(|part| Some((part.group?, &part.requests[..]))).collect();
    let (mut seen, mut rules) = (BTreeSet::new(), Vec::new());
    for (group, courses) in groups {
        let due: Vec<Vec<MeetingId>> = courses.iter().map(|&course| due(term, course)).collect();
        let due: Vec<&[MeetingId]> = due.iter().map(Vec::as_slice).collect();
        for (first, second) in pairs(&due) {
            // Courses that are cross-listed share meetings, and what one class does with its own is not the group's.
            let others = || second.iter().filter(|id| !first.contains(id));
            for (&a, &b) in first.iter().filter(|id| !second.contains(id)).flat_map(|a| others().map(move |b| (a, b))) {
                if seen.insert((a.min(b), a.max(b))) {
                    let group = &term.groups[group];
                    rules.push(Rule {
                        kind: RuleKind::NotOverlap,
                        meetings: vec![a.min(b), a.max(b)],
                        strength: Strength::Required,
                        reason: format!("the group {} is due in both", group.name),
                        source: group.source.clone(),
                    });
                }
            }
        }
    }
    term.rules.extend(rules);
}

/// The meetings of a course that has no choice of section.
fn due(term: &Term, course: CourseId) -> Vec<MeetingId> {
    let [configuration] = &term.courses[course].configurations[..] else { return Vec::new() };
    let alone = configuration.components.iter().filter(|component| component.sections.len() == 1);
    alone.flat_map(|component| term.sections[component.sections[0]].meetings.iter().copied()).collect()
}
