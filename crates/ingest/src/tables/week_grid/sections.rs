//! The sections that meetings make up, their names, and the groups that a grid shows to be split.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{counted, pairs};

use super::Drawing;
use super::cells::Role;
use super::meetings::{Class, Meeting};
use crate::spelling::{some, squash};
use crate::tables::log::Log;

/// A group with more classes than this is not looked at pair by pair.
const MOST_MEETINGS: usize = 2000;

pub(super) struct Section<'a> {
    pub class: &'a Class,
    pub name: String,
    pub groups: Vec<String>,
    pub meetings: Vec<usize>,
}

/// A section is a course with one teacher and one set of groups. Nobody has two of its meetings at once.
pub(super) fn of<'a>(drawing: &'a Drawing, log: &mut Log) -> Vec<Section<'a>> {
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
    split_groups(drawing, &mut sections, log);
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

/// Whoever draws two classes side by side in a group's own place means that it splits, and so does a grid that is full of
/// such pairs. Elsewhere a group that is due in two places is a fault.
fn split_groups(drawing: &Drawing, sections: &mut [Section], log: &mut Log) {
    let mut members: BTreeMap<&str, Vec<(usize, &Meeting)>> = BTreeMap::new();
    for (place, section) in sections.iter().enumerate() {
        let meetings = section.meetings.iter().map(|&meeting| (place, &drawing.meetings[meeting]));
        section.class.groups.iter().for_each(|group| members.entry(group).or_default().extend(meetings.clone()));
    }
    let at_once = |all: &[(usize, &Meeting)]| -> BTreeSet<(usize, usize)> {
        pairs(&all[..all.len().min(MOST_MEETINGS)])
            .filter(|(a, b)| a.1.overlaps(b.1))
            .flat_map(|(a, b)| [(a.0, b.0), (b.0, a.0)])
            .collect()
    };
    let clashes: Vec<BTreeSet<_>> = members.values().map(|all| at_once(all)).collect();
    let count = clashes.iter().map(BTreeSet::len).sum::<usize>() / 2;
    let is_custom = count > 3 && count * 25 > sections.len();
    let spots = drawing
        .pictures
        .iter()
        .flat_map(|it| it.layout.spots.iter().filter_map(move |spot| it.named(spot, Role::Group)));
    let (headed, mut split): (BTreeSet<&str>, _) = (spots.collect(), Vec::new());
    for ((group, all), clashes) in members.iter().zip(clashes) {
        let own: BTreeSet<usize> = all.iter().map(|it| it.0).collect();
        if clashes.is_empty() || !(is_custom || headed.contains(group)) {
            own.iter().for_each(|&section| sections[section].groups.push((*group).to_owned()));
            continue;
        }
        // Each section goes to the first part that is free for it, and then to every other that is.
        let mut parts: Vec<Vec<usize>> = Vec::new();
        let is_free = |part: &[usize], section: usize| {
            part.iter().all(|&other| other != section && !clashes.contains(&(section, other)))
        };
        for &section in &own {
            match parts.iter_mut().find(|part| is_free(part, section)) {
                Some(part) => part.push(section),
                None => parts.push(vec![section]),
            }
        }
        for (part, number) in parts.iter_mut().zip(1..) {
            for &section in &own {
                part.extend(is_free(part, section).then_some(section));
            }
            part.iter().for_each(|&section| sections[section].groups.push(format!("{group} (part {number})")));
        }
        split.push(format!("`{group}`"));
    }
    if !split.is_empty() {
        let count = counted(split.len(), "group");
        log.omissions.remark(format!(
            "Shown in several classes at once, and so taken to split and not to clash: {count} ({}).",
            some(split)
        ));
    }
}
