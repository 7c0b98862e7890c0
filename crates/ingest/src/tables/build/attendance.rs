//! Groups that attend named sections: their sizes, and courses shaped so that each group takes just its own.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Component, CourseId, Group, GroupId, SectionId, Term, pairs};

use super::Builder;
use super::drafts::extend_with_new;
use crate::spelling::some;
use crate::tables::entries::Entry;
use crate::tables::field::Field;
use crate::tables::loads;
use crate::tables::table::Row;

/// A group as the tables have it so far.
pub(super) struct Cohort<'a> {
    pub row: Row<'a>,
    pub size: Option<u32>,
    /// The courses that it takes, in whichever sections.
    pub courses: Vec<CourseId>,
    pub sections: Vec<SectionId>,
}

/// In a timetable in use, a group with this many clashes, and more than one for every three sections, has a choice.
const MANY_CLASHES: usize = 5;

fn overlap_now(term: &Term, a: SectionId, b: SectionId) -> bool {
    let times =
        |id: SectionId| term.sections[id].meetings.iter().filter_map(|&it| Some((it, term.meetings[it].present_time?)));
    times(a).any(|x| times(b).any(|y| x.0 != y.0 && x.1.overlaps(y.1)))
}

/// The most students that a section is meant for.
fn places(term: &Term, id: SectionId) -> Option<u32> {
    Some(term.sections[id].size).filter(|&size| size > 0).into_iter().chain(term.sections[id].limit).min()
}

/// Some sections, by the component that they are of.
fn by_component(term: &Term, sections: &[SectionId]) -> Vec<Vec<SectionId>> {
    let mut lists: BTreeMap<_, Vec<SectionId>> = BTreeMap::new();
    for &id in sections {
        lists.entry(term.component_of(id).map(|component| component.sections[0])).or_default().push(id);
    }
    lists.into_values().collect()
}

impl<'a> Builder<'a> {
    /// Adds the groups that the rows of sections name, and gives every group its sections.
    pub(super) fn read_attendance(
        &mut self,
        cohorts: &mut Vec<Cohort<'a>>,
        entries: &[Entry<'a>],
        owners: &[SectionId],
    ) {
        let listed: Vec<&str> = self.term.groups.iter().map(|group| group.name.as_str()).collect();
        let has_groups =
            |entry: &Entry| [Field::Group, Field::Year, Field::Programme].iter().any(|&it| entry.row.table.has(it));
        let names = if entries.iter().any(has_groups) { loads::groups(entries, &listed, self.log) } else { Vec::new() };
        let mut named: Vec<(&str, Vec<(SectionId, Row)>)> = Vec::new();
        let mut places = super::Names::<usize>::default();
        for ((entry, &section), names) in entries.iter().zip(owners).zip(&names) {
            for name in names {
                let place = places.get_or_add(name, || {
                    named.push((name, Vec::new()));
                    named.len() - 1
                });
                named[place].1.push((section, entry.row));
            }
        }
        let mut choosy = Vec::new();
        for (name, rows) in named {
            let sections: Vec<SectionId> = rows.iter().map(|it| it.0).collect::<BTreeSet<_>>().into_iter().collect();
            let is_export = !rows[0].1.table.plain && sections.len() < 2000;
            let clashes = pairs(&sections).filter(|&(a, b)| is_export && overlap_now(&self.term, a, b)).count();
            if sections.len() >= 2000 || (clashes >= MANY_CLASHES && clashes * 3 > sections.len()) {
                choosy.push(format!("`{name}`"));
                continue;
            }
            let id = self.groups.get_or_add(name, || {
                cohorts.push(Cohort { row: rows[0].1, size: None, courses: Vec::new(), sections: Vec::new() });
                self.term.groups.push(Group { name: name.to_owned(), source: rows[0].1.source() })
            });
            extend_with_new(&mut cohorts[id.index()].sections, sections);
            rows.iter().for_each(|(section, row)| self.additions.reserved_mut().give(*section, id, row.source()));
        }
        if !choosy.is_empty() {
            let names = some(choosy);
            self.log
                .omissions
                .remark(format!("Not checked as groups, having too many classes at once to attend them all: {names}."));
        }
        if self.additions.reserved().is_empty() {
            return;
        }
        self.size_sections(cohorts);
        self.size_groups(cohorts);
        let courses: BTreeSet<CourseId> =
            cohorts.iter().flat_map(|it| &it.sections).map(|&section| self.term.sections[section].course).collect();
        for course in courses {
            self.part_components(course, cohorts);
        }
        for Cohort { courses, sections, .. } in cohorts {
            extend_with_new(courses, sections.iter().map(|&section| self.term.sections[section].course));
        }
    }

    fn groups_of(&self, section: SectionId) -> Vec<GroupId> {
        self.additions.reserved().groups(section).iter().map(|(group, _)| *group).collect()
    }

    /// A section of no size needs the seats of its groups.
    fn size_sections(&mut self, cohorts: &[Cohort]) {
        let is_estimated = |term: &Term, id: SectionId| {
            let mut rooms = term.sections[id].meetings.iter().filter_map(|&it| term.meetings[it].present_room);
            rooms.any(|room| self.log.omissions.is_estimated(&term.rooms[room].name))
        };
        for id in self.term.sections.indices() {
            let sizes = self.groups_of(id).into_iter().filter_map(|group| cohorts[group.index()].size);
            let size = sizes.fold(0, u32::saturating_add);
            if self.term.sections[id].size == 0 && !is_estimated(&self.term, id) {
                self.term.sections[id].size = size;
            }
        }
    }

    /// A group of no stated size is as large as all its sections can hold.
    fn size_groups(&mut self, cohorts: &mut [Cohort]) {
        let term = &self.term;
        let is_open: Vec<bool> = cohorts.iter().map(|it| it.size.is_none() && !it.sections.is_empty()).collect();
        let mut unknown = 0;
        for (cohort, _) in cohorts.iter_mut().zip(&is_open).filter(|(_, is_open)| **is_open) {
            let share = |&id: &SectionId| Some(places(term, id)? / self.groups_of(id).len().max(1) as u32);
            let mut own = cohort.sections.clone();
            own.retain(|&id| places(term, id).is_some());
            let largest = own.iter().filter_map(share).max();
            own.retain(|&id| self.groups_of(id).len() == 1);
            let of_component =
                |sections: &Vec<SectionId>| sections.iter().filter_map(share).fold(0, u32::saturating_add);
            let size = by_component(term, &own).iter().map(of_component).chain(largest).min();
            unknown += usize::from(size.is_none());
            cohort.size = Some(size.unwrap_or(1).max(1));
        }
        for (id, places) in term.sections.indices().filter_map(|id| Some((id, u64::from(places(term, id)?)))) {
            let groups = Some(self.groups_of(id)).filter(|groups| groups.len() > 1).unwrap_or_default();
            let (mut open, stated): (Vec<usize>, Vec<usize>) =
                groups.iter().map(|it| it.index()).partition(|&it| is_open[it]);
            let sum = |groups: &[usize]| groups.iter().filter_map(|&it| cohorts[it].size).map(u64::from).sum::<u64>();
            let mut left = places.saturating_sub(sum(&stated));
            // The smallest keep their size if they can, and the others share the rest.
            open.sort_by_key(|&group| cohorts[group].size);
            for (place, &group) in open.iter().enumerate() {
                let size = u64::from(cohorts[group].size.unwrap_or(1)).min(left / (open.len() - place) as u64).max(1);
                (cohorts[group].size, left) = (Some(size as u32), left.saturating_sub(size));
            }
        }
        let sizes = term.groups.iter().zip(&*cohorts).zip(&is_open).filter(|it| *it.1);
        let sizes: Vec<String> =
            sizes.map(|((group, it), _)| format!("{} ({})", group.name, it.size.unwrap_or(0))).collect();
        if !sizes.is_empty() {
            let basis = if unknown == sizes.len() { "counts as one student" } else { "is as large as they allow" };
            self.log.note(format!(
                "Each group attends the sections that name it, and {basis}: {}. A `groups` table can give its `students`.",
                some(&sizes)
            ));
        }
    }

    /// Whether a group is divided among its sections of one component, rather than due in each.
    fn is_divided(&self, cohort: &Cohort, sections: &[SectionId]) -> bool {
        sections.iter().all(|&id| places(&self.term, id).is_some_and(|places| Some(places) < cohort.size))
            || pairs(sections).any(|(a, b)| overlap_now(&self.term, a, b))
    }

    /// A student takes one section of each component. So two that a group attends must be of different components, and
    /// a component that some group does not attend must be of another course.
    fn part_components(&mut self, course: CourseId, cohorts: &mut [Cohort]) {
        let mut parted: Vec<(Component, bool)> = Vec::new();
        for component in self.term.courses[course].components().cloned().collect::<Vec<_>>() {
            let mut rivals: BTreeSet<(SectionId, SectionId)> = BTreeSet::new();
            for group in component.sections.iter().flat_map(|&id| self.groups_of(id)).collect::<BTreeSet<_>>() {
                let own = self.additions.reserved().open(&component, Some(group));
                if own.len() > 1 && self.is_divided(&cohorts[group.index()], &own) {
                    own.iter().for_each(|&id| {
                        self.term.sections[id].limit = self.term.sections[id].limit.or(places(&self.term, id))
                    });
                } else {
                    rivals.extend(pairs(&own));
                }
            }
            let first = parted.len();
            for &id in &component.sections {
                let fits =
                    |(it, _): &&mut (Component, bool)| it.sections.iter().all(|&other| !rivals.contains(&(other, id)));
                match parted[first..].iter_mut().find(fits) {
                    Some((found, _)) => found.sections.push(id),
                    None => parted
                        .push((Component { name: component.name.clone(), sections: vec![id] }, parted.len() > first)),
                }
            }
        }
        let mut place = parted.len();
        while place > 0 && parted.len() > 1 {
            place -= 1;
            let (component, is_further) = &parted[place];
            let is_open = component.sections.iter().any(|&id| self.groups_of(id).is_empty());
            let attending: BTreeSet<GroupId> = component.sections.iter().flat_map(|&id| self.groups_of(id)).collect();
            let mut takers = parted.iter().flat_map(|it| &it.0.sections).flat_map(|&id| self.groups_of(id));
            let is_skipped = takers
                .any(|it| !attending.contains(&it) && (*is_further || !cohorts[it.index()].courses.contains(&course)));
            let is_asked = || {
                cohorts.iter().any(|it| it.courses.contains(&course))
                    || self.term.students.iter().any(|it| it.requests.contains(&course))
            };
            if !is_open && (is_skipped || (*is_further && is_asked())) {
                let (component, is_further) = parted.remove(place);
                let offshoot = self.offshoot(course, component);
                let lists = cohorts
                    .iter_mut()
                    .map(|it| &mut it.courses)
                    .chain(self.term.students.iter_mut().map(|it| &mut it.requests));
                lists.filter(|it| !is_further && it.contains(&course)).for_each(|courses| courses.push(offshoot));
            }
        }
        self.term.courses[course].configurations[0].components = parted.into_iter().map(|it| it.0).collect();
    }

    fn offshoot(&mut self, course: CourseId, component: Component) -> CourseId {
        let (term, first) = (&mut self.term, component.sections[0]);
        let whole = term.courses[course].name.clone();
        let stem = if component.name.is_empty() { whole.clone() } else { format!("{whole} {}", component.name) };
        let mut names = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem} ({number})")));
        let name = names.find(|name| self.courses.get(name).is_none()).unwrap_or_default();
        let offshoot = self.courses.exactly_or_add(&name, || term.add_course(&name));
        for id in term.courses[course].sections().collect::<Vec<_>>() {
            let section = &mut term.sections[id];
            let moves = component.sections.contains(&id);
            section.parent = section.parent.filter(|parent| !moves && !component.sections.contains(parent));
            section.course = if moves { offshoot } else { section.course };
        }
        term.courses[offshoot].configurations[0].components.push(component);
        self.basis.offshoots.push((course, offshoot));
        let row = term.sections[first].source.clone();
        self.log.note(format!(
            "Only some groups of {whole} attend the class of {row}, so it is a course of its own, `{name}`."
        ));
        offshoot
    }
}
