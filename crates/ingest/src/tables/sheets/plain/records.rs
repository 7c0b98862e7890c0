//! The things of a term as rows of plain tables.

use std::collections::BTreeSet;

use jiff::civil::Date;
use timeweave_model::{
    Clock, Format, Grade, GroupId, Instance, Meeting, MeetingId, RoomId, RoomNeed, RuleId, RuleKind, SectionId,
    Strength, StudentId, Time,
};

use crate::Period;
use crate::tables::build::calendar;

/// The cells of a row under their plain names, in the order of the columns.
pub(in crate::tables) type Record = Vec<(&'static str, String)>;

pub(in crate::tables) fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub(super) fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("; ")
}

/// A time that has the meeting's length and weeks.
pub(in crate::tables) fn usual_time(meeting: &Meeting) -> Option<Time> {
    meeting.present_time.or(meeting.times.first().map(|choice| choice.time))
}

/// A meeting's weeks, unless its dates say as much.
pub(in crate::tables) fn weeks(term: &Instance, meeting: &Meeting) -> String {
    let (Some(time), all) = (usual_time(meeting), term.all_weeks()) else { return String::new() };
    let range = (meeting.first_date.unwrap_or(Date::MIN), meeting.last_date.unwrap_or(Date::MAX));
    let dated = calendar::within(term, term.additions().week_start(), time.days, all, range).map_or(all, |it| it.1);
    let odd = 0x5555_5555_5555_5555;
    match time.weeks {
        _ if term.format == Format::Tables && meeting.times.iter().any(|it| !it.time.weeks.meets(time.weeks)) => {
            "odd or even".to_owned()
        }
        weeks if weeks == dated => String::new(),
        weeks if weeks.0 == dated.0 & odd => "odd".to_owned(),
        weeks if weeks.0 == dated.0 & !odd => "even".to_owned(),
        weeks => weeks.to_string(),
    }
}

/// A row for each meeting of a section, or one if it needs no time.
pub(in crate::tables) fn section(term: &Instance, id: SectionId) -> Vec<Record> {
    let meetings = &term.sections[id].meetings;
    let each = meetings.iter().copied().map(Some).chain(meetings.is_empty().then_some(None));
    each.map(|held| meeting(term, id, held)).collect()
}

pub(in crate::tables) fn meeting(term: &Instance, id: SectionId, held: Option<MeetingId>) -> Record {
    let (section, none) = (&term.sections[id], Meeting::default());
    let meeting = held.map_or(&none, |id| &term.meetings[id]);
    let (now, wanted) = (meeting.present_time, usual_time(meeting).filter(|_| meeting.present_time.is_none()));
    let (needs, listed) = match &meeting.room_need {
        RoomNeed::Suitable(needs) => (Some(needs), &[][..]),
        RoomNeed::Listed(choices) => (None, &choices[..]),
        RoomNeed::None => (None, &[][..]),
    };
    let room = match meeting.present_room {
        Some(room) => &*term.rooms[room].name,
        None if held.is_some() && !meeting.needs_room() && !term.rooms.is_empty() => "no room",
        None => "",
    };
    let fixed = match (meeting.pinned_time().is_some(), meeting.pinned_room().is_some()) {
        (true, true) => "yes",
        (true, false) => "time",
        (false, true) => "room",
        (false, false) => "",
    };
    // A format with lists of rooms gives only a limit.
    let size = section.limit.filter(|_| section.size == 0 && term.format != Format::Tables).unwrap_or(section.size);
    vec![
        ("section", section.name.clone()),
        ("course", term.courses[section.course].name.clone()),
        ("title", section.title.clone()),
        ("component", or_empty(term.component_of(id).map(|component| &component.name))),
        ("parent", or_empty(section.parent.map(|id| &term.sections[id].name))),
        ("department", or_empty(section.department.map(|id| &term.departments[id]))),
        ("instructor", list(meeting.instructors.iter().map(|&id| &term.instructors[id].name))),
        ("size", or_empty(Some(size).filter(|&size| size > 0 || section.limit.is_some()))),
        ("limit", or_empty(section.limit.filter(|&limit| limit != size))),
        ("meetings", or_empty(wanted.map(|time| time.days.count()))),
        ("minutes", or_empty(wanted.map(Time::length))),
        ("days", if held.is_none() { "TBA".to_owned() } else { or_empty(now.map(|time| time.days)) }),
        ("start", or_empty(now.map(|time| Clock(time.start)))),
        ("end", or_empty(now.map(|time| Clock(time.end)))),
        ("room", room.to_owned()),
        ("fixed", fixed.to_owned()),
        ("features", list(needs.iter().flat_map(|needs| &needs.features))),
        ("room_type", or_empty(needs.and_then(|needs| needs.room_type.as_ref()))),
        ("rooms", list(listed.iter().map(|choice| &term.rooms[choice.room].name))),
        ("room_count", or_empty(held.map(|id| term.access().count(id)).filter(|&count| count > 1))),
        (
            "cross_list",
            or_empty(held.filter(|_| meeting.sections.len() > 1).map(|id| format!("joint {}", id.index() + 1))),
        ),
        ("first_date", or_empty(meeting.first_date)),
        ("last_date", or_empty(meeting.last_date)),
        ("weeks", weeks(term, meeting)),
    ]
}

pub(in crate::tables) fn room(term: &Instance, id: RoomId) -> Record {
    let room = &term.rooms[id];
    vec![
        ("room", room.name.clone()),
        ("capacity", or_empty(room.capacity)),
        ("building", or_empty(room.building.map(|id| &term.buildings[id]))),
        ("type", or_empty(room.room_type.as_ref())),
        ("features", list(&room.features)),
        ("department", or_empty(room.department.map(|id| &term.departments[id]))),
    ]
}

/// A row of `unavailable`. `whom` is the column that the name stands in.
pub(in crate::tables) fn period(whom: &'static str, name: &str, period: &Period) -> Record {
    let Period { days, start, end, weeks, first_date, last_date } = period.clone();
    let narrowing = [("weeks", weeks), ("first_date", first_date), ("last_date", last_date)];
    [(whom, name.to_owned()), ("days", days), ("start", start), ("end", end)].into_iter().chain(narrowing).collect()
}

/// Every time that some meeting is offered.
pub(super) fn patterns(term: &Instance) -> Vec<Record> {
    let times = term.meetings.iter().flat_map(|meeting| &meeting.times).map(|choice| choice.time);
    let spans: BTreeSet<_> = times.map(|time| (time.days, time.start, time.end)).collect();
    let record = |(days, start, end): (timeweave_model::Days, _, _)| {
        vec![("days", days.to_string()), ("start", Clock(start).to_string()), ("end", Clock(end).to_string())]
    };
    spans.into_iter().map(record).collect()
}

/// A row for each course of a student, or for each section of it that they are in.
pub(super) fn requests(term: &Instance, id: StudentId) -> Vec<Record> {
    let (student, mut rows) = (&term.students[id], Vec::new());
    for request in term.requests_of(id) {
        let mut taken: Vec<_> = student.present_sections.iter().map(|&id| &term.sections[id]).collect();
        taken.retain(|section| section.course == request.course);
        for section in taken.iter().map(|section| &*section.name).chain(taken.is_empty().then_some("")) {
            rows.push(vec![
                ("student", student.name.clone()),
                ("course", term.courses[request.course].name.clone()),
                ("section", section.to_owned()),
                ("alternatives", list(request.alternatives.iter().map(|&id| &term.courses[id].name))),
                ("priority", or_empty(request.is_required.then_some("required"))),
            ]);
        }
    }
    rows
}

/// A row for each course of a group, with the sections of it that the group is given.
pub(super) fn group(term: &Instance, id: GroupId) -> Vec<Record> {
    let parts: Vec<_> = term.students.iter().filter(|part| part.group == Some(id)).collect();
    let headcounts = || parts.iter().map(|part| part.headcount);
    let record = |(place, &course): (usize, &timeweave_model::CourseId)| {
        let given = term.courses[course].sections().filter(|&it| term.additions().reserved().is_for(it, id));
        vec![
            ("group", term.groups[id].name.clone()),
            ("course", term.courses[course].name.clone()),
            ("section", list(given.map(|id| &term.sections[id].name))),
            ("students", headcounts().sum::<u32>().to_string()),
            ("parts", list(headcounts().filter(|_| place == 0 && parts.len() > 1))),
        ]
    };
    parts.first().into_iter().flat_map(|part| &part.requests).enumerate().map(record).collect()
}

/// The walks between rooms that have their own.
pub(super) fn travel(term: &Instance) -> Vec<Record> {
    let rooms: Vec<RoomId> = term.real_rooms().filter(|&room| term.travel.names_room(room)).collect();
    let walk = |(a, b): (RoomId, RoomId)| {
        let minutes = term.travel.between_rooms(a, b).filter(|&minutes| minutes > 0)?.to_string();
        Some(vec![("from", term.rooms[a].name.clone()), ("to", term.rooms[b].name.clone()), ("minutes", minutes)])
    };
    timeweave_model::pairs(&rooms).filter_map(walk).collect()
}

/// One of the term's own rules, if it is about whole sections.
pub(super) fn rule(term: &Instance, id: RuleId) -> Option<Record> {
    let (rule, mut sections) = (term.rules.get(id)?, Vec::new());
    crate::tables::build::extend_with_new(&mut sections, rule.meetings.iter().map(|&id| term.meetings[id].sections[0]));
    let is_whole = sections.iter().flat_map(|&id| &term.sections[id].meetings).all(|id| rule.meetings.contains(id));
    let value = match rule.kind {
        RuleKind::WorkDay(minutes)
        | RuleKind::MinGap(minutes)
        | RuleKind::MaxGap(minutes)
        | RuleKind::MaxDayLoad(minutes) => minutes.to_string(),
        RuleKind::MaxDays(days) => days.to_string(),
        RuleKind::MaxBreaks { breaks: most, gap } | RuleKind::MaxBlock { length: most, gap } => format!("{most};{gap}"),
        _ => String::new(),
    };
    let strength = if let Strength::Priced(penalty) = rule.strength { penalty.to_string() } else { "required".into() };
    let sections = list(sections.iter().map(|&id| &term.sections[id].name));
    let name = term.rule(id).kind.name().to_owned();
    is_whole.then(|| vec![("rule", name), ("sections", sections), ("strength", strength), ("value", value)])
}

/// Plain tables leave no doubts, so what an export's innocent readings excuse gets a verdict that does.
pub(super) fn doubts(term: &Instance) -> Vec<Record> {
    let excused = term.present_findings().into_iter().filter(|finding| finding.grade != Grade::Fault);
    let record = |finding: timeweave_model::Finding| {
        let cause = term.additions().grading().cause(finding.cause?);
        let sections = finding.violation.meetings.iter().flat_map(|&id| &term.meetings[id].sections);
        Some(vec![
            ("rule", finding.rule.to_owned()),
            ("sections", list(sections.map(|&id| &term.sections[id].name))),
            ("grade", "fault".to_owned()),
            ("verdict", "fine".to_owned()),
            ("note", format!("A doubt in the export, among {}", cause.sign.title())),
        ])
    };
    excused.filter_map(record).collect()
}

/// The name and the dates, with a row for each further holiday.
pub(super) fn dates(term: &Instance) -> Vec<Record> {
    let calendar = term.calendar.as_ref();
    let mut holidays = calendar.into_iter().flat_map(|calendar| &calendar.holidays);
    let first = vec![
        ("name", term.name.clone()),
        ("first_date", or_empty(calendar.map(|calendar| calendar.first_date))),
        ("last_date", or_empty(calendar.map(|calendar| calendar.last_date))),
        ("time_zone", or_empty(calendar.and_then(|calendar| calendar.time_zone.as_ref()))),
        ("holidays", or_empty(holidays.next())),
    ];
    [first].into_iter().chain(holidays.map(|date| vec![("holidays", date.to_string())])).collect()
}
