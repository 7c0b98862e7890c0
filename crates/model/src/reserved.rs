//! The sections that groups are given, where a course has several to choose from.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Component, GroupId, SectionId, SetRule, Source, Student, StudentId, Term};

/// A group takes no other section of a component than those that it is given. They are reserved for their groups, as
/// long as the component has a section left for everyone else.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reserved(BTreeMap<SectionId, Vec<(GroupId, Source)>>);

impl Reserved {
    /// Gives a section to a group, as that row says.
    pub fn give(&mut self, section: SectionId, group: GroupId, source: Source) {
        if !self.is_for(section, group) {
            self.0.entry(section).or_default().push((group, source));
        }
    }

    /// Whether no group is given a section.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The groups that are given a section, each with the row that says so.
    pub fn groups(&self, section: SectionId) -> &[(GroupId, Source)] {
        self.0.get(&section).map_or(&[], Vec::as_slice)
    }

    /// Whether the group is one of them.
    pub fn is_for(&self, section: SectionId, group: GroupId) -> bool {
        self.groups(section).iter().any(|(given, _)| *given == group)
    }

    /// Follows a term whose sections have new ids, or are gone.
    pub fn renumber(&mut self, new: impl Fn(SectionId) -> Option<SectionId>) {
        self.0 = std::mem::take(&mut self.0).into_iter().filter_map(|(id, groups)| Some((new(id)?, groups))).collect();
    }

    /// The sections of a component that a member of that group, or of none, may take. There is always one.
    pub fn open(&self, component: &Component, group: Option<GroupId>) -> Vec<SectionId> {
        let those = |test: &dyn Fn(SectionId) -> bool| {
            let sections: Vec<SectionId> = component.sections.iter().copied().filter(|&id| test(id)).collect();
            (!sections.is_empty()).then_some(sections)
        };
        let own = group.and_then(|group| those(&|id| self.is_for(id, group)));
        own.or_else(|| those(&|id| self.groups(id).is_empty())).unwrap_or_else(|| component.sections.clone())
    }

    /// Whether a student may not take a section.
    #[inline]
    pub fn bars(&self, term: &Term, student: &Student, section: SectionId) -> bool {
        !self.is_empty()
            && term.component_of(section).is_some_and(|it| !self.open(it, student.group).contains(&section))
    }

    /// Why not, to follow the name of the section.
    pub fn reason(&self, term: &Term, student: &Student, section: SectionId) -> String {
        let cite = |source: &Source| if source.is_known() { format!(" ({source})") } else { String::new() };
        let given = term.component_of(section).into_iter().flat_map(|it| &it.sections).find_map(|&other| {
            let (_, source) = self.groups(other).iter().find(|(group, _)| Some(*group) == student.group)?;
            Some(format!("is not the group's own section, {}{}", term.sections[other].name, cite(source)))
        });
        given.unwrap_or_else(|| {
            let name = |(group, source): &(GroupId, Source)| format!("{}{}", term.groups[*group].name, cite(source));
            format!("is reserved for {}", self.groups(section).iter().map(name).collect::<Vec<_>>().join(" and "))
        })
    }

    /// The sections that a student is sure to attend, and whether they have others to choose from.
    pub fn due(&self, term: &Term, student: &Student) -> (Vec<SectionId>, bool) {
        let (mut due, mut has_choice) = (Vec::new(), false);
        for course in student.requests.iter().map(|&course| &term.courses[course]) {
            for component in course.components() {
                match (&course.configurations[..], &self.open(component, student.group)[..]) {
                    ([_], &[only]) => due.push(only),
                    _ => has_choice = true,
                }
            }
        }
        (due, has_choice)
    }

    /// Has each rule on a student's week always judge the sections that they are given.
    pub fn settle(&self, term: &Term, rules: &mut [SetRule]) {
        for rule in rules.iter_mut().filter(|_| !self.is_empty()) {
            // One student's rule judges only what they are enrolled in, and a narrowed one is settled when it is made.
            let is_open = |&who: &StudentId| rule.among.is_none() && term.students[who].group.is_some();
            let Some(student) = rule.student.filter(is_open) else { continue };
            let (due, has_choice) = self.due(term, &term.students[student]);
            rule.meetings.extend(due.iter().flat_map(|&section| &term.sections[section].meetings));
            rule.meetings.sort_unstable();
            rule.meetings.dedup();
            rule.student = has_choice.then_some(student);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Group, Section};

    #[test]
    fn a_section_is_kept_for_its_group_while_another_is_left_for_the_rest() {
        let mut term = Term::new("test", 1);
        let course = term.add_course("C");
        let [a, b] = ["A", "B"].map(|name| term.add_section(Section::new(name, course), ""));
        let [first, second] = [(); 2].map(|()| term.groups.push(Group::default()));
        let (component, mut reserved) = (term.component_of(a).unwrap(), Reserved::default());
        reserved.give(a, first, Source::default());
        assert_eq!([Some(first), Some(second), None].map(|it| reserved.open(component, it)), [[a], [b], [b]]);
        reserved.give(b, second, Source::default());
        assert_eq!(reserved.open(component, None), [a, b]);
    }
}
