//! The groups that a grid shows to be split. Any other group that is due in two places has a clash.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{counted, pairs};

use super::Drawing;
use super::cells::Role;
use super::layout::Scale;
use super::meetings::Meeting;
use super::sections::Section;
use crate::Settings;
use crate::spelling::{items, some, squash, words};
use crate::tables::field::{Field, Kind};
use crate::tables::log::Log;
use crate::tables::table::Table;

/// A group with more classes than this is not looked at pair by pair.
const MOST_MEETINGS: usize = 2000;
/// So many pairs of classes, at so many times of a group's week, are no slip.
const HABIT: usize = 3;

/// A meeting, and the place of its section.
type Member<'a> = (usize, &'a Meeting);

/// Whether two classes at one time show by themselves that each is for a part of the group.
fn are_parts(drawing: &Drawing, a: &Meeting, b: &Meeting) -> bool {
    let (x, y) = (&a.class, &b.class);
    let are_marked = !x.label.is_empty() && !y.label.is_empty() && x.label != y.label;
    // Each has a lane of its own under the group's heading.
    let are_side_by_side = a.showings.iter().any(|own| {
        let layout = &drawing.pictures[own.picture].layout;
        let line = |entry: usize| {
            let cell = layout.entries[entry].cells[0];
            if layout.is_across { cell.left } else { cell.top }
        };
        let mut others = b.showings.iter().filter(|it| it.picture == own.picture && it.entry != own.entry);
        !matches!(layout.scale, Scale::Days) && others.any(|it| line(it.entry) == line(own.entry))
    });
    are_marked || are_side_by_side || (x.course == y.course && x.component == y.component)
}

/// Whether the user's rules keep a group's classes apart, which its parts would get round.
fn is_kept_whole(group: &str, given: &[Table]) -> bool {
    let mut rows = given.iter().filter(|table| table.kind == Kind::Rules).flat_map(Table::all_rows);
    rows.any(|row| {
        let rule = squash(row.text(Field::Rule));
        let is_apart = (rule.starts_with("no") && rule.ends_with("overlap")) || rule == "sameattendees";
        is_apart && items(row.text(Field::Group)).any(|name| name == "*" || words(name) == words(group))
    })
}

/// Gives each section its groups, or the parts of them that attend it.
pub(super) fn assign(drawing: &Drawing, sections: &mut [Section], given: &[Table], settings: &Settings, log: &mut Log) {
    let mut members: BTreeMap<&str, Vec<Member>> = BTreeMap::new();
    for (place, section) in sections.iter().enumerate() {
        let meetings = section.meetings.iter().map(|&meeting| (place, &drawing.meetings[meeting]));
        section.class.groups.iter().for_each(|group| members.entry(group).or_default().extend(meetings.clone()));
    }
    let at_once: Vec<Vec<(Member, Member)>> = (members.values())
        .map(|all| pairs(&all[..all.len().min(MOST_MEETINGS)]).filter(|(a, b)| a.1.overlaps(b.1)).collect())
        .collect();
    let places = |(a, b): &(Member, Member)| (a.0.min(b.0), a.0.max(b.0));
    let distinct = |all: &[(Member, Member)]| all.iter().map(places).collect::<BTreeSet<_>>().len();
    let count: usize = at_once.iter().map(|all| distinct(all)).sum();
    let is_custom = count > 3 && count * 25 > sections.len();
    let spots = drawing
        .pictures
        .iter()
        .flat_map(|it| it.layout.spots.iter().filter_map(move |spot| it.named(spot, Role::Group)));
    let (headed, mut split, mut keys): (BTreeSet<&str>, _, _) = (spots.collect(), Vec::new(), BTreeSet::new());
    for ((group, all), mut at_once) in members.iter().zip(at_once) {
        let picture = |member: &Member| &drawing.pictures[member.1.showings[0].picture];
        let times: BTreeSet<_> = at_once.iter().map(|(a, b)| (a.1.days.0, a.1.span.0.max(b.1.span.0))).collect();
        let is_headed = headed.contains(group);
        let is_habit = if is_headed { times.len() >= HABIT && distinct(&at_once) >= HABIT } else { is_custom };
        let may_split = !at_once.is_empty() && !is_kept_whole(group, given);
        at_once.retain(|(a, b)| {
            let stated = [a, b].into_iter().find_map(|it| picture(it).setting(settings, "split"));
            let is_shown = || is_habit || (is_headed && are_parts(drawing, a.1, b.1));
            may_split && stated.map_or_else(is_shown, |stated| stated == "true")
        });
        let own: BTreeSet<usize> = all.iter().map(|it| it.0).collect();
        let Some((first, _)) = at_once.first() else {
            own.iter().for_each(|&section| sections[section].groups.push((*group).to_owned()));
            continue;
        };
        let apart: BTreeSet<(usize, usize)> = at_once.iter().map(places).collect();
        for (part, number) in parts(&own, &apart).iter().zip(1..) {
            part.iter().for_each(|&section| sections[section].groups.push(format!("{group} (part {number})")));
        }
        let classes =
            apart.iter().take(2).map(|&(a, b)| format!("`{}` beside `{}`", sections[a].name, sections[b].name));
        let more = if apart.len() > 2 { format!(" and {} more", apart.len() - 2) } else { String::new() };
        split.push(format!("`{group}`: {}{more}", some(classes)));
        keys.insert(picture(first).key());
    }
    if !split.is_empty() {
        log.omissions.remark(format!(
            "Shown in several classes at once, and so taken to split and not to clash: {} ({}). If that is wrong, set \
             split = false under {}.",
            counted(split.len(), "group"),
            some(split),
            some(keys)
        ));
    }
}

/// Each section goes to the first part that is free for it, and then to every other that is.
fn parts(sections: &BTreeSet<usize>, apart: &BTreeSet<(usize, usize)>) -> Vec<Vec<usize>> {
    let mut parts: Vec<Vec<usize>> = Vec::new();
    let is_free = |part: &[usize], section: usize| {
        part.iter().all(|&other| other != section && !apart.contains(&(section.min(other), section.max(other))))
    };
    for &section in sections {
        match parts.iter_mut().find(|part| is_free(part, section)) {
            Some(part) => part.push(section),
            None => parts.push(vec![section]),
        }
    }
    for part in &mut parts {
        for &section in sections {
            part.extend(is_free(part, section).then_some(section));
        }
    }
    parts
}
