//! What differs between two versions of a term.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Meeting, RoomNeed, Section, Term, Unavailable};
use timeweave_wire::store::Sources;
use timeweave_wire::v1;

use super::catalog::{department_name, instructors};
use super::version::version_number;
use super::{Operations, Result, find_term};
use crate::{Caller, OperationError, Permission};

const STUDENT: &str = "student";

/// For each kind and name, the text of each of its fields.
pub(super) type Facts = BTreeMap<(&'static str, String), Vec<(&'static str, String)>>;

impl Operations {
    /// What differs between two versions. Only the registrar is told which students do.
    pub fn compare_versions(
        &self,
        caller: &Caller,
        request: v1::CompareVersionsRequest,
    ) -> Result<v1::VersionComparison> {
        caller.need(Permission::Schedule)?;
        let (before, after) = self.store.read::<_, OperationError>(|tx| {
            let term = find_term(tx, &request.term)?;
            let facts_of = |asked| -> Result<Facts> {
                let number = version_number(&term, asked)?;
                Ok(facts(self.read_version(tx, term.id, number, &[])?.term(), tx.sources(term.id, number)?.1))
            };
            Ok((facts_of(request.before)?, facts_of(request.after)?))
        })?;
        Ok(compare(&before, &after, caller))
    }
}

pub(super) fn compare(before: &Facts, after: &Facts, caller: &Caller) -> v1::VersionComparison {
    let mut comparison = v1::VersionComparison::default();
    for key @ (kind, name) in before.keys().chain(after.keys()).collect::<BTreeSet<_>>() {
        let fields: Vec<(&str, &str, &str)> = match (before.get(key), after.get(key)) {
            (Some(old), Some(new)) if old == new => continue,
            (Some(old), Some(new)) => old.iter().zip(new).map(|(old, new)| (old.0, &*old.1, &*new.1)).collect(),
            (Some(_), None) => vec![("exists", "yes", "no")],
            (None, _) => vec![("exists", "no", "yes")],
        };
        comparison.students += u32::from(*kind == STUDENT);
        // A file or a setting may be named after a student.
        if caller.sees_students() || ![STUDENT, "file", "setting"].contains(kind) {
            let differing = fields.into_iter().filter(|(_, old, new)| old != new);
            comparison.differences.extend(differing.map(|(field, before, after)| {
                let [kind, name, field, before, after] = [kind, &**name, field, before, after].map(str::to_owned);
                v1::Difference { kind, name, field, before, after }
            }));
        }
    }
    comparison
}

pub(super) fn facts(term: &Term, sources: Sources) -> Facts {
    let mut facts = Facts::new();
    let mut add = |kind, name: &str, fields| _ = facts.insert((kind, name.to_owned()), fields);
    let closed = |closed: &[Unavailable]| sorted(closed.iter().map(|closed| term.describe_time(closed.time)));
    let dates = term.calendar.as_ref().map(|calendar| format!("{} to {}", calendar.first_date, calendar.last_date));
    let holidays = sorted(term.calendar.iter().flat_map(|calendar| &calendar.holidays));
    add("term", "", vec![("weeks", term.weeks.to_string()), ("dates", or_empty(dates)), ("holidays", holidays)]);
    for section in &term.sections {
        add("section", &section.name, section_facts(term, section, &closed));
    }
    for (id, room) in term.real_rooms().map(|id| (id, &term.rooms[id])) {
        let sharing = term.premises().rivals(id).filter(|it| it.0 != id).map(|(rival, _)| &term.rooms[rival].name);
        let fields = vec![
            ("capacity", or_empty(room.capacity)),
            ("building", or_empty(room.building.map(|id| &term.buildings[id]))),
            ("type", or_empty(room.room_type.as_ref())),
            ("features", sorted(room.features.iter())),
            ("department", department_name(term, room.department).to_owned()),
            ("unavailable", closed(&room.unavailable)),
            ("shares space with", sorted(sharing)),
            ("changeover", or_empty(term.premises().between(id, id).filter(|&minutes| minutes > 0))),
        ];
        add("room", &room.name, fields);
    }
    for instructor in &term.instructors {
        add("instructor", &instructor.name, vec![("unavailable", closed(&instructor.unavailable))]);
    }
    for student in &term.students {
        let requests = sorted(student.requests.iter().map(|&id| &term.courses[id].name));
        let sections = sorted(student.present_sections.iter().map(|&id| &term.sections[id].name));
        let fields = vec![("requests", requests), ("sections", sections), ("headcount", student.headcount.to_string())];
        add(if student.group.is_some() { "group" } else { STUDENT }, &student.name, fields);
    }
    for file in sources.files {
        add("file", &file.name, vec![("content", file.hash.chars().take(12).collect())]);
    }
    for setting in sources.settings {
        add("setting", &setting.key, vec![("value", setting.value)]);
    }
    facts
}

fn section_facts(
    term: &Term,
    section: &Section,
    closed: &dyn Fn(&[Unavailable]) -> String,
) -> Vec<(&'static str, String)> {
    let each = |fact: &dyn Fn(&Meeting) -> String| {
        section.meetings.iter().map(|&id| fact(&term.meetings[id])).collect::<Vec<_>>().join(" + ")
    };
    let length = |meeting: &Meeting| {
        let time = meeting.present_time.or(meeting.times.first().map(|choice| choice.time));
        or_empty(time.map(|time| format!("{} x {} minutes in weeks {}", time.days.count(), time.length(), time.weeks)))
    };
    let needs = |meeting: &Meeting| match &meeting.room_need {
        RoomNeed::None => "no room".to_owned(),
        RoomNeed::Listed(choices) => sorted(choices.iter().map(|choice| &term.rooms[choice.room].name)),
        RoomNeed::Suitable(needs) => sorted(needs.room_type.iter().chain(&needs.features)),
    };
    let fixed = |meeting: &Meeting| {
        sorted(meeting.fixed_time.then_some("time").into_iter().chain(meeting.fixed_room.then_some("room")))
    };
    vec![
        ("course", term.courses[section.course].name.clone()),
        ("title", section.title.clone()),
        ("department", department_name(term, section.department).to_owned()),
        ("parent", or_empty(section.parent.map(|id| &term.sections[id].name))),
        ("size", section.size.to_string()),
        ("limit", or_empty(section.limit)),
        ("instructors", instructors(term, section).join("; ")),
        ("meetings", each(&length)),
        ("needs", each(&needs)),
        ("time", each(&|meeting| or_empty(meeting.present_time.map(|time| term.describe_time(time))))),
        ("room", each(&|meeting| or_empty(meeting.present_room.map(|id| &term.rooms[id].name)))),
        ("fixed", each(&fixed)),
        ("unavailable", each(&|meeting| closed(&meeting.unavailable))),
    ]
}

fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub(super) fn sorted(items: impl Iterator<Item = impl ToString>) -> String {
    let mut items: Vec<String> = items.map(|item| item.to_string()).collect();
    items.sort_unstable();
    items.join("; ")
}
