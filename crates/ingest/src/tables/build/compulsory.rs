//! The classes that every member of a group must attend, and so cannot be held at once.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{CourseId, GroupId, MeetingId, Reserved, Rule, RuleKind, Strength, Term, pairs};

/// Where a component has several sections the group may be split among them, and its clashes are only priced.
pub(super) fn keep_apart(term: &mut Term, reserved: &Reserved) {
    let groups: BTreeMap<GroupId, &[CourseId]> =
        term.students.iter().filter_map(|part| Some((part.group?, &part.requests[..]))).collect();
    let is_own = |rule: &&Rule| {
        rule.strength == Strength::Required
            && !rule.reason.is_empty()
            && matches!(rule.kind, RuleKind::NotOverlap | RuleKind::SameAttendees)
    };
    let apart = term.rules.iter().filter(is_own).filter(|rule| rule.meetings.len() == 2 && !reserved.is_empty());
    let mut seen: BTreeSet<_> =
        apart.map(|it| (it.meetings[0].min(it.meetings[1]), it.meetings[0].max(it.meetings[1]))).collect();
    let mut rules = Vec::new();
    for (group, courses) in groups {
        let due: Vec<Vec<MeetingId>> = courses.iter().flat_map(|&course| due(term, course, group, reserved)).collect();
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

/// The meetings of a course in which a group has no choice of section. Those of one list are kept apart as the course's.
fn due(term: &Term, course: CourseId, group: GroupId, reserved: &Reserved) -> Vec<Vec<MeetingId>> {
    let [configuration] = &term.courses[course].configurations[..] else { return Vec::new() };
    let mut lists = vec![Vec::new()];
    for component in &configuration.components {
        match reserved.open(component, Some(group))[..] {
            [only] if reserved.is_for(only, group) => lists.push(term.sections[only].meetings.clone()),
            [only] if component.sections.len() == 1 => lists[0].extend(&term.sections[only].meetings),
            [only] => lists.push(term.sections[only].meetings.clone()),
            _ => {}
        }
    }
    lists
}
