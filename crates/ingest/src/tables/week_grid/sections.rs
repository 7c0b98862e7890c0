//! The sections that meetings make up, and their names.

use std::collections::BTreeMap;

use super::Drawing;
use super::meetings::Class;
use crate::spelling::squash;

pub(super) struct Section<'a> {
    pub class: &'a Class,
    pub name: String,
    pub groups: Vec<String>,
    pub meetings: Vec<usize>,
}

/// A section is a course with one teacher and one set of groups. Nobody has two of its meetings at once.
pub(super) fn of(drawing: &Drawing) -> Vec<Section<'_>> {
    let (meetings, mut sections) = (&drawing.meetings, Vec::<Section>::new());
    let mut alike: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (place, meeting) in meetings.iter().enumerate() {
        let class = &meeting.class;
        let key = (&class.course, &class.label, &class.component, &class.groups, squash(&class.instructors.concat()));
        let own = alike.entry(key).or_default();
        match own.iter().find(|&&it| !sections[it].meetings.iter().any(|&other| meetings[other].overlaps(meeting))) {
            Some(&section) => sections[section].meetings.push(place),
            None => {
                own.push(sections.len());
                sections.push(Section { class, name: String::new(), groups: Vec::new(), meetings: vec![place] });
            }
        }
    }
    name(&mut sections);
    sections
}

/// A name says no more than tells its section from others, and nothing of its time or room.
fn name(sections: &mut [Section]) {
    let joined = |parts: &mut dyn Iterator<Item = &String>, between| {
        parts.filter(|it| !it.is_empty()).cloned().collect::<Vec<_>>().join(between)
    };
    let name = |class: &Class, detail: usize| {
        let label = Some(&class.label).filter(|label| !label.is_empty());
        let course = Some(&class.course).filter(|course| label.is_none_or(|label| !label.starts_with(*course)));
        let front = joined(&mut course.into_iter().chain(label).chain([&class.component]), " ");
        let groups = class.groups.iter().filter(|_| detail > 0);
        let back = joined(&mut groups.chain(class.instructors.iter().filter(|_| detail > 1)), ", ");
        (if back.is_empty() { front } else { format!("{front} ({back})") }).replace(';', ",")
    };
    let mut counts: BTreeMap<_, usize> = BTreeMap::new();
    for (section, detail) in sections.iter().flat_map(|section| (0..2).map(move |detail| (section, detail))) {
        *counts.entry((detail, name(section.class, detail))).or_default() += 1;
    }
    let mut seen: BTreeMap<String, usize> = BTreeMap::new();
    for section in sections {
        let detail = (0..2).find(|&detail| counts[&(detail, name(section.class, detail))] == 1).unwrap_or(2);
        let own = name(section.class, detail);
        let number = seen.entry(own.clone()).and_modify(|count| *count += 1).or_insert(1);
        section.name = if *number == 1 { own } else { format!("{own} #{number}") };
    }
}
