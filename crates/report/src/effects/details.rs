//! The people and sections behind a figure.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use timeweave_model::{Clock, MeetingId, SectionId, StudentId, counted};

use super::changes::{Change, size};
use super::facts::{About, Fact, Wish};
use super::topic::Way;
use super::{Case, Side, Topic};
use crate::weeks::length;
use crate::words::some_of;

const MOST_CASES: usize = 600;
const MOST_NAMES: usize = 300;
const MOST_SECTIONS: usize = 6;

/// The first cases of some changes of one way and topic, and how many are left out.
pub(super) fn cases(sides: [Side; 2], alike: &[Change]) -> (Vec<Case>, usize) {
    let mut groups: BTreeMap<(usize, About), Vec<Change>> = BTreeMap::new();
    for change in alike {
        let (side, fact) = change.latest();
        groups.entry((side, fact.about)).or_default().push(*change);
    }
    let count = groups.len();
    // Even without a name, one student's week can show who they are.
    groups.retain(|&(side, about), _| !matches!(about, About::Student(id) if sides[side].name(id).is_none()));
    let mut groups: Vec<Vec<Change>> = groups.into_values().collect();
    groups.sort_by_cached_key(|group| Reverse(size(sides, group).amount));
    let cases: Vec<Case> = groups.iter().take(MOST_CASES).map(|group| case(sides, group)).collect();
    let more = count - cases.len();
    (cases, more)
}

fn case(sides: [Side; 2], group: &[Change]) -> Case {
    let (change, (at, Fact { topic, about, .. })) = (group[0], group[0].latest());
    let (side, term, students) = (sides[at], sides[at].term, counted(size(sides, group).count, "student"));
    let of = |ids: &[MeetingId]| -> Vec<SectionId> {
        ids.iter().flat_map(|&id| &term.meetings[id].sections).copied().collect()
    };
    let earlier = change.before.map(|fact| fact.about);
    let (text, sections) = match about {
        About::Section(id) => match earlier.filter(|_| topic == Topic::Moved) {
            Some(About::Section(old)) => (format!("From {} to {}", sides[0].places(old), side.places(id)), vec![id]),
            _ => (String::new(), vec![id]),
        },
        About::Violation(at) => {
            let violation = &side.violations[at];
            (violation.message.clone(), violation.sections.clone())
        }
        About::Pair(pair) => {
            let about = if topic == Topic::Expected { "about " } else { "" };
            (format!("{}: {about}{students}", side.both(pair)), of(&pair))
        }
        About::Course(id) => (format!("{}: {students}", term.courses[id].name), term.courses[id].sections().collect()),
        About::Wish(id, wish) => (format!("{} {}", side.describe(id), side.missed(wish)), of(&[id])),
        About::Rule(id, pair) => {
            let rule = term.rule(id);
            let wish = if rule.reason.is_empty() { format!("the wish {}", rule.label()) } else { rule.reason.into() };
            let text = pair.map_or(wish.clone(), |pair| format!("{}: {wish}", side.both(pair)));
            (text, of(pair.as_ref().map_or(rule.meetings, |pair| pair)))
        }
        About::Instructor(id) => (format!("{}: {}", term.instructors[id].name, week(change)), Vec::new()),
        About::Student(id) => {
            let what = match earlier.filter(|_| topic == Topic::Reseated) {
                Some(About::Student(old)) => reseating(sides[0].taken(old), side.taken(id)),
                _ => week(change),
            };
            (format!("{}: {what}", side.name(id).unwrap_or_default()), Vec::new())
        }
        About::Everyone => (students, Vec::new()),
    };
    let sections = sections.iter().take(MOST_SECTIONS).map(|&id| term.sections[id].name.clone()).collect();
    let mut case = Case { text, sections, ..Case::default() };
    let ids = group.iter().filter_map(|change| change.latest().1.student);
    let mut ids: Vec<StudentId> = ids.filter(|_| !matches!(about, About::Student(_))).collect();
    ids.sort_unstable();
    ids.dedup();
    for id in ids {
        match side.name(id).filter(|_| case.who.len() < MOST_NAMES) {
            Some(name) => case.who.push(name),
            None => case.unnamed += u64::from(term.students[id].headcount),
        }
    }
    case
}

/// `from 1 h to 3 h idle a week`.
fn week(change: Change) -> String {
    let [was, is] = change.amounts();
    let (was, is) = match change.topic().is_idle() {
        true => (length(was as u32), format!("{} idle a week", length(is as u32))),
        false => (was.to_string(), format!("{} without lunch", counted(is, "day"))),
    };
    if change.way == Way::Stands { is } else { format!("from {was} to {is}") }
}

fn reseating(before: Vec<&str>, after: Vec<&str>) -> String {
    let only = |ours: &[&str], theirs: &[&str]| {
        let names: Vec<String> = ours.iter().filter(|it| !theirs.contains(it)).map(|&it| it.to_owned()).collect();
        some_of(names.into_iter(), ", ")
    };
    match (only(&before, &after), only(&after, &before)) {
        (left, joined) if left.is_empty() => format!("joins {joined}"),
        (left, joined) if joined.is_empty() => format!("leaves {left}"),
        (left, joined) => format!("from {left} to {joined}"),
    }
}

impl<'a> Side<'a> {
    /// Unless it is a student's, who may not be named.
    fn name(self, id: StudentId) -> Option<String> {
        let student = &self.named.students[id];
        match student.group {
            Some(_) => Some(format!("{} of {}", counted(student.headcount, "student"), student.name)),
            None => self.shows_students.then(|| student.name.clone()),
        }
    }

    fn taken(self, id: StudentId) -> Vec<&'a str> {
        self.timetable.enrolments[id].iter().map(|&section| &*self.term.sections[section].name).collect()
    }

    fn describe(self, id: MeetingId) -> String {
        let time = self.timetable.placements[id].map(|at| format!(" ({})", self.term.describe_time(at.time)));
        self.term.meeting_name(id) + &time.unwrap_or_default()
    }

    fn both(self, [a, b]: [MeetingId; 2]) -> String {
        format!("{} and {}", self.describe(a), self.describe(b))
    }

    fn places(self, id: SectionId) -> String {
        let places = self.term.sections[id].meetings.iter().filter_map(|&id| self.timetable.placements[id]).map(|at| {
            let room = at.room.map(|room| format!(" in {}", self.term.rooms[room].name));
            self.term.describe_time(at.time) + &room.unwrap_or_default()
        });
        places.collect::<Vec<_>>().join(" and ")
    }

    fn missed(self, wish: Wish) -> String {
        match wish {
            Wish::NotAt(time) => format!("would rather not meet {time}"),
            Wish::NotIn(room) => format!("would rather not be in {}", self.term.rooms[room].name),
            Wish::BestTime => "would rather have another time".to_owned(),
            Wish::BestRoom => "would rather have another room".to_owned(),
            Wish::Of(id) => {
                let who = &self.term.instructors[id];
                let days = who.preferred_days.map(|days| format!(" {days}")).unwrap_or_default();
                let hours = who.preferred_hours.map(|(from, to)| format!(" {}-{}", Clock(from), Clock(to)));
                format!("is taught by {}, who prefers{days}{}", who.name, hours.unwrap_or_default())
            }
        }
    }
}
