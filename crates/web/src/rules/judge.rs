//! Whether a rule holds in a timetable, and for whom it does not.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use timeweave_model::criteria::Kind;
use timeweave_model::{Limit, MeetingId, Placement, RoomId, RuleId, RuleRef, Source, Time, counted, pairs};
use timeweave_service::View;

use super::entries::Entry;
use super::kinds::{AVOID_ROOM, UNAVAILABLE};

/// What is looked up for each rule, gathered once.
pub(super) struct Judge<'a> {
    view: &'a View,
    rules: BTreeMap<&'a Source, Vec<RuleId>>,
    /// The meetings for which a row forbids a time or a room.
    barred: BTreeMap<&'a Source, Vec<MeetingId>>,
    /// The meetings of each section, course, instructor, department, group and room.
    named: HashMap<(&'a str, &'a str), Vec<MeetingId>>,
}

/// How one rule stands.
#[derive(Default)]
pub(super) struct Standing {
    /// The meetings that it bears on.
    pub meetings: BTreeSet<MeetingId>,
    /// Those that break it, by whose they are. That is empty for a rule on classes.
    pub broken: BTreeMap<String, BTreeSet<MeetingId>>,
}

impl<'a> Judge<'a> {
    pub fn new(view: &'a View) -> Self {
        let (term, timetable) = (&view.instance, &view.outcome.timetable);
        let mut this = Self { view, rules: BTreeMap::new(), barred: BTreeMap::new(), named: HashMap::new() };
        for rule in term.all_rules().filter(|rule| rule.source.is_known() && !rule.is_unasked()) {
            this.rules.entry(rule.source).or_default().push(rule.id);
        }
        for (id, meeting) in term.meetings.iter_enumerated() {
            let limits = term.access().limits(id).iter();
            let of_rooms = limits.filter_map(|it| if let Limit::Not(_, source) = it { Some(source) } else { None });
            for source in meeting.unavailable.iter().map(|closed| &closed.source).chain(of_rooms) {
                this.barred.entry(source).or_default().push(id);
            }
            let mut add = |column: &'a str, name: &'a str| this.named.entry((column, name)).or_default().push(id);
            add("section", "*");
            for section in meeting.sections.iter().map(|&id| &term.sections[id]) {
                add("section", &section.name);
                add("course", &term.courses[section.course].name);
            }
            term.departments_of(id).for_each(|owner| add("department", &term.departments[owner]));
            meeting.instructors.iter().for_each(|&who| add("instructor", &term.instructors[who].name));
            timetable.placements[id]
                .and_then(|it| it.room)
                .into_iter()
                .for_each(|it| add("room", &term.rooms[it].name));
        }
        for (group, part) in term.students.iter().filter_map(|part| Some((part.group?, part))) {
            let sections = part.requests.iter().flat_map(|&course| term.courses[course].sections());
            let meetings = sections.flat_map(|id| &term.sections[id].meetings);
            this.named.entry(("group", &term.groups[group].name)).or_default().extend(meetings);
        }
        this
    }

    pub fn meetings_of<'b>(&'b self, column: &'b str, name: &'b str) -> &'b [MeetingId] {
        let named: &'b HashMap<(&'b str, &'b str), Vec<MeetingId>> = &self.named;
        named.get(&(column, name)).map_or(&[], Vec::as_slice)
    }

    pub fn standing(&self, entry: &Entry) -> Standing {
        let (term, statement, mut standing) = (&self.view.instance, &entry.statement, Standing::default());
        let stated = self.rules.get(&entry.source).filter(|_| entry.rule.is_none()).into_iter().flatten();
        let mut nameless = 0_u32;
        for rule in stated.chain(&entry.rule).map(|&id| term.rule(id)).filter(|rule| rule.reason.ends_with(entry.want))
        {
            let members = rule.members(term, &self.view.outcome.timetable.enrolments);
            standing.meetings.extend(members.iter());
            if rule.excess_among(term, &members, |id| self.place(id)) == 0 {
                continue;
            }
            // One student's week can show who they are.
            if !self.view.shows_students && rule.student.is_some_and(|who| term.students[who].group.is_none()) {
                nameless += 1;
            } else {
                standing.broken.entry(self.whose(entry, rule)).or_default().extend(self.culprits(rule, &members));
            }
        }
        if nameless > 0 {
            standing.broken.insert(counted(nameless, "student"), BTreeSet::new());
        }
        let avoided: Vec<RoomId> =
            statement.rooms.iter().filter_map(|name| term.rooms.position(|it| it.name == *name)).collect();
        let is_then = |time: Time| entry.times.iter().any(|closed| closed.overlaps(time));
        let is_wrong = |at: Placement| {
            is_then(at.time)
                || at.room.is_some_and(|room| term.premises().members(room).any(|it| avoided.contains(&it)))
        };
        let mut judge = |who: &str, meetings: &[MeetingId], is_wrong: &dyn Fn(Placement) -> bool| {
            standing.meetings.extend(meetings);
            for &id in meetings.iter().filter(|&&id| self.place(id).is_some_and(is_wrong)) {
                standing.broken.entry(who.to_owned()).or_default().insert(id);
            }
        };
        let only = if let [only] = statement.named("instructor") { only } else { "" };
        judge(only, &self.avoiding(entry, &avoided), &is_wrong);
        for who in entry.instructors.iter().map(|&who| &term.instructors[who].name) {
            judge(who, self.meetings_of("instructor", who), &is_wrong);
        }
        for &room in &entry.rooms {
            let is_there = |&other: &RoomId| {
                other == room || (!term.premises().is_plain() && term.premises().between(room, other).is_some())
            };
            for other in term.rooms.indices().filter(is_there) {
                judge(&term.rooms[room].name, self.meetings_of("room", &term.rooms[other].name), &is_wrong);
            }
        }
        if let Some((who, liked)) = entry.wishes {
            let who = &term.instructors[who].name;
            let is_outside = |Placement { time, .. }: Placement| {
                time.days.0 & !liked.days.0 != 0 || time.start < liked.start || time.end > liked.end
            };
            judge(who, self.meetings_of("instructor", who), &is_outside);
        }
        standing
    }

    fn place(&self, id: MeetingId) -> Option<Placement> {
        self.view.outcome.timetable.placements[id]
    }

    /// The meetings for which a row bars or prices a time or a room. A price does not say where it was read, so it is
    /// looked for among those that the row names.
    fn avoiding(&self, entry: &Entry, rooms: &[RoomId]) -> Vec<MeetingId> {
        let (term, statement) = (&self.view.term, &entry.statement);
        if ![UNAVAILABLE, AVOID_ROOM].contains(&&*statement.kind) {
            return Vec::new();
        }
        if statement.penalty.is_none() && entry.source.is_known() {
            return self.barred.get(&entry.source).cloned().unwrap_or_default();
        }
        let is_narrowed = statement.names.contains_key("group") && statement.names.contains_key("course");
        let columns = statement.names.iter().filter(|(column, _)| match statement.penalty {
            Some(_) => !is_narrowed || *column == "course",
            None => *column == "section",
        });
        let named =
            columns.flat_map(|(column, names)| names.iter().flat_map(move |name| self.meetings_of(column, name)));
        let pays = |&id: &MeetingId| {
            statement.penalty.is_none()
                || term.meetings[id].time_preferences.iter().any(|wish| entry.times.contains(&wish.time))
                || term.meetings[id].room_preferences.iter().any(|wish| rooms.contains(&wish.room))
        };
        named.copied().filter(pays).collect()
    }

    /// A rule between pairs that the term itself holds has no person, but for its reason.
    fn whose(&self, entry: &Entry, rule: RuleRef) -> String {
        let (term, is_named) = (&self.view.term, entry.statement.names.contains_key("instructor"));
        let teacher = || {
            let teaches_all = |who: &&_| rule.meetings.iter().all(|&id| term.meetings[id].instructors.contains(*who));
            let who =
                term.meetings[*rule.meetings.first()?].instructors.iter().find(teaches_all).filter(|_| is_named)?;
            Some(&*term.instructors[*who].name)
        };
        let given = Some(rule.person).filter(|it| !it.is_empty()).or(rule.reason.strip_prefix("they are classes of "));
        given.or_else(teacher).unwrap_or_default().to_owned()
    }

    fn culprits(&self, rule: RuleRef, members: &[MeetingId]) -> Vec<MeetingId> {
        let term = &self.view.term;
        match rule.kind {
            Kind::Pair(_) => {
                let breaks = |pair: &[MeetingId; 2]| rule.excess_among(term, pair, |id| self.place(id)) > 0;
                pairs(members).map(|(a, b)| [a, b]).filter(breaks).flatten().collect()
            }
            Kind::Set(kind) => {
                let (ids, week): (Vec<_>, Vec<_>) =
                    members.iter().filter_map(|&id| Some((id, self.place(id)?))).unzip();
                kind.culprits(term, &week, None).into_iter().map(|at| ids[at]).collect()
            }
        }
    }
}
