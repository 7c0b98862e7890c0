//! The facts of a timetable, gathered for one section, rule or person at a time.

use std::hash::{DefaultHasher, Hash, Hasher};

use timeweave_model::{
    Breach, CourseId, ExpectedPair, InstructorId, MeetingId, Placement, RoomId, RoomNeed, RuleId, RuleKind, RuleRef,
    SectionId, Strength, StudentId, Term, Time, pairs,
};

use super::{Side, Topic};
use crate::lists::written;
use crate::weeks::PersonWeek;

#[derive(Clone, Copy)]
pub(super) struct Fact {
    pub topic: Topic,
    /// What it is known by in any version of the term.
    pub key: u64,
    /// How bad it is, or 0 for what this timetable leaves open. Under a neutral topic, a hash of how things stand.
    pub amount: u64,
    pub student: Option<StudentId>,
    pub about: About,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum About {
    Section(SectionId),
    Violation(usize),
    Pair([MeetingId; 2]),
    Course(CourseId),
    Wish(MeetingId, Wish),
    /// With the two that break it, if it judges pairs.
    Rule(RuleId, Option<[MeetingId; 2]>),
    Instructor(InstructorId),
    Student(StudentId),
    Everyone,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Wish {
    NotAt(Time),
    NotIn(RoomId),
    BestTime,
    BestRoom,
    Of(InstructorId),
}

pub(super) fn key(names: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    names.hash(&mut hasher);
    hasher.finish()
}

/// Whether a course has a section that another part's run is yet to place.
pub(super) fn waits(term: &Term, course: CourseId) -> bool {
    term.courses[course].sections().any(|id| term.sections[id].meetings.iter().any(|&id| term.meetings[id].waits()))
}

/// The sections in which a student has no choice. They stand for the week of one who has not been given any.
pub(super) fn due(term: &Term, id: StudentId) -> Vec<SectionId> {
    let courses = term.students[id].requests.iter().map(|&course| &term.courses[course]);
    let components = courses.filter(|course| course.configurations.len() == 1).flat_map(|course| course.components());
    components.filter(|component| component.sections.len() == 1).map(|component| component.sections[0]).collect()
}

pub(super) struct Clerk<'a> {
    pub side: Side<'a>,
    /// Whether anybody has sections.
    pub is_seated: bool,
    pub facts: Vec<Fact>,
    /// The keys of the sections and requests that there are, whether or not anything is wrong with them.
    pub known: Vec<u64>,
    has_clock: bool,
}

impl<'a> Clerk<'a> {
    pub fn new(side: Side<'a>, is_seated: bool) -> Self {
        let has_clock = !side.term.is_in_periods() && side.term.format.itc2007_slots().is_none();
        Self { side, is_seated, facts: Vec::new(), known: Vec::new(), has_clock }
    }

    fn add(&mut self, topic: Topic, key: u64, amount: u64, about: About) {
        self.facts.push(Fact { topic, key, amount, student: None, about });
    }

    fn meeting_key(&self, id: MeetingId) -> u64 {
        let section = self.side.term.meetings[id].sections.first().map(|&section| &self.side.term.sections[section]);
        key(section.map(|section| (&section.name, section.meetings.iter().position(|&own| own == id))))
    }

    /// The same in either order.
    fn meetings_key(&self, ids: &[MeetingId]) -> u64 {
        ids.iter().fold(0, |sum, &id| sum.wrapping_add(self.meeting_key(id)))
    }

    fn clash(&self, [a, b]: [MeetingId; 2]) -> bool {
        let places = self.side.timetable.placements[a].zip(self.side.timetable.placements[b]);
        a != b && places.is_some_and(|(a, b)| !self.side.term.attendable(a, b))
    }

    pub fn section(&mut self, id: SectionId) {
        let Side { term, timetable, .. } = self.side;
        let (meetings, name) = (&term.sections[id].meetings, key(&term.sections[id].name));
        self.known.push(name);
        if timetable.holds_section(term, id) {
            let place = |at: Placement| (at.time, at.room.map(|room| &term.rooms[room].name));
            let places: Vec<_> = meetings.iter().map(|&id| timetable.placements[id].map(place)).collect();
            self.add(Topic::Moved, name, key(places), About::Section(id));
        } else {
            let is_due = meetings.iter().any(|&id| !timetable.holds(term, id) && !term.meetings[id].waits());
            self.add(Topic::Unplaced, name, is_due.into(), About::Section(id));
        }
    }

    pub fn violation(&mut self, at: usize) {
        let Side { term, named, timetable, violations, .. } = self.side;
        let violation = &violations[at];
        let (whose, amount): (&str, u64) = match violation.breach {
            Breach::RoomUnsuitable(id) | Breach::RoomTooSmall(id) | Breach::RoomClosed(id) | Breach::RoomClash(id) => {
                (&term.rooms[id].name, 1)
            }
            Breach::InstructorClash(id) => (&term.instructors[id].name, 1),
            Breach::Enrolment(id) | Breach::StudentClash(id) => (&named.students[id].name, 1),
            Breach::OverLimit(id) => (&term.sections[id].name, 1),
            Breach::Rule(id) if !term.rule(id).kind.is_pairwise() => {
                (self.whose(term.rule(id)), term.rule(id).excess(term, timetable).max(1))
            }
            _ => ("", 1),
        };
        let names = (term.breach_name(violation.breach), whose, self.meetings_key(&violation.meetings));
        self.add(Topic::Broken, key(names), amount, About::Violation(at));
    }

    /// The wishes that a meeting's own time and room miss.
    pub fn wishes(&mut self, id: MeetingId) {
        let Side { term, timetable, .. } = self.side;
        let (meeting, Some(Placement { time, room })) = (&term.meetings[id], timetable.placements[id]) else { return };
        let mut missed: Vec<(u64, u32, Wish)> = Vec::new();
        for wish in meeting.time_preferences.iter().filter(|wish| wish.time.overlaps(time)) {
            missed.push((key((wish.time.days, wish.time.start, wish.time.end)), wish.penalty, Wish::NotAt(wish.time)));
        }
        let uses = |wished: RoomId| room.is_some_and(|room| term.premises().members(room).any(|it| it == wished));
        for wish in meeting.room_preferences.iter().filter(|wish| uses(wish.room)) {
            missed.push((key(&term.rooms[wish.room].name), wish.penalty, Wish::NotIn(wish.room)));
        }
        if let Some(taken) = meeting.times.iter().find(|choice| choice.time == time && choice.penalty > 0) {
            let least = meeting.times.iter().map(|choice| choice.penalty).min().unwrap_or(0);
            missed.push((0, taken.penalty - least, Wish::BestTime));
        }
        if let RoomNeed::Listed(choices) = &meeting.room_need
            && let Some(taken) = choices.iter().find(|choice| Some(choice.room) == room)
        {
            let least = choices.iter().map(|choice| choice.penalty).min().unwrap_or(0);
            missed.push((1, taken.penalty - least, Wish::BestRoom));
        }
        for &who in &meeting.instructors {
            let instructor = &term.instructors[who];
            let other_days = instructor.preferred_days.is_some_and(|liked| time.days.0 & !liked.0 != 0);
            let other_hours = instructor.preferred_hours.is_some_and(|(from, to)| time.start < from || time.end > to);
            missed.push((key(&instructor.name), u32::from(other_days) + u32::from(other_hours), Wish::Of(who)));
        }
        for (name, amount, wish) in missed.into_iter().filter(|(_, amount, _)| *amount > 0) {
            self.add(Topic::Wish, key((self.meeting_key(id), name)), amount.into(), About::Wish(id, wish));
        }
    }

    /// Whom a rule is about, even where students go unnamed.
    fn whose<'r>(&'r self, rule: RuleRef<'r>) -> &'r str {
        rule.student.map_or(rule.person, |id| &self.side.named.students[id].name)
    }

    /// Whether a rule is somebody's wish. The care for weeks that nobody asked for is told in hours and lunches.
    pub fn is_wish(rule: &RuleRef) -> bool {
        matches!(rule.strength, Strength::Priced(1..)) && !rule.is_unasked()
    }

    /// Of a rule on pairs, only those with a meeting that `matters`.
    pub fn rule(&mut self, rule: RuleRef, matters: &dyn Fn(MeetingId) -> bool) {
        let Side { term, timetable, .. } = self.side;
        let name = key((rule.kind.name(), self.whose(rule), rule.reason));
        let Some(kind) = rule.kind.pair() else {
            let excess = rule.excess(term, timetable);
            if excess > 0 {
                let among = if rule.person.is_empty() { self.meetings_key(rule.meetings) } else { 0 };
                self.add(Topic::Wish, key((name, among)), excess, About::Rule(rule.id, None));
            }
            return;
        };
        let is_guess = kind == RuleKind::NotOverlap && !rule.reason.is_empty() && !rule.source.is_known();
        let topic = if is_guess { Topic::Related } else { Topic::Wish };
        let judged = rule.meetings.iter().filter(|&&id| !kind.is_about_rooms() || timetable.holds(term, id));
        let judged: Vec<_> = judged.filter_map(|&id| Some((id, timetable.placements[id]?, matters(id)))).collect();
        for (a, b) in pairs(&judged).filter(|(a, b)| (a.2 || b.2) && !kind.holds(term, a.1, b.1)) {
            let pair = [a.0, b.0];
            self.add(topic, key((name, self.meetings_key(&pair))), 1, About::Rule(rule.id, Some(pair)));
        }
    }

    pub fn expected(&mut self, pair: &ExpectedPair) {
        if self.clash(pair.meetings) {
            self.add(Topic::Expected, self.meetings_key(&pair.meetings), pair.hundredths, About::Pair(pair.meetings));
        }
    }

    pub fn instructor(&mut self, id: InstructorId, taught: &[MeetingId]) {
        let (name, topics) =
            (key(&self.side.term.instructors[id].name), [Topic::InstructorIdle, Topic::InstructorLunch]);
        self.week(name, taught, topics, About::Instructor(id));
    }

    fn week(&mut self, name: u64, meetings: &[MeetingId], topics: [Topic; 2], about: About) {
        let Side { term, timetable, .. } = self.side;
        let mut times: Vec<Time> = meetings.iter().filter_map(|&id| written(term, timetable, id).0).collect();
        let Some(week) = PersonWeek::new("", &mut times).filter(|_| self.has_clock) else { return };
        for (topic, amount) in topics.into_iter().zip([week.idle_minutes, week.days_without_lunch]) {
            if amount > 0 {
                self.add(topic, name, amount.into(), about);
            }
        }
    }

    fn student_key(&self, id: StudentId) -> u64 {
        let student = &self.side.named.students[id];
        key((&student.name, student.group.is_some()))
    }

    fn credit(&mut self, id: StudentId, first: usize) {
        self.facts[first..].iter_mut().for_each(|fact| fact.student = Some(id));
    }

    /// What depends on a student's sections alone, wherever those meet.
    pub fn courses_of(&mut self, id: StudentId) {
        let Side { term, timetable, .. } = self.side;
        let (name, first, sections) = (self.student_key(id), self.facts.len(), &timetable.enrolments[id]);
        for (request, rank) in term.answers(id, sections) {
            let asked = key((name, &term.courses[request.course].name));
            self.known.push(asked);
            if rank.is_none() && self.is_seated {
                self.add(Topic::Unmet, asked, (!waits(term, request.course)).into(), About::Course(request.course));
            }
        }
        if self.is_seated {
            let seats = sections.iter().fold(0, |sum: u64, &id| sum.wrapping_add(key(&term.sections[id].name)));
            self.add(Topic::Reseated, name, seats | 1, About::Student(id));
        } else if !term.students[id].requests.is_empty() {
            self.add(Topic::Unseated, name, 1, About::Everyone);
        }
        self.credit(id, first);
    }

    /// A student's clashes, idle time and lunches.
    pub fn week_of(&mut self, id: StudentId) {
        let Side { term, timetable, .. } = self.side;
        let (name, first) = (self.student_key(id), self.facts.len());
        let fallback = if self.is_seated { Vec::new() } else { due(term, id) };
        let sections = if self.is_seated { &timetable.enrolments[id] } else { &fallback };
        for (a, b) in pairs(sections) {
            let [a, b] = [a, b].map(|section| &term.sections[section].meetings);
            for pair in a.iter().flat_map(|&x| b.iter().map(move |&y| [x.min(y), x.max(y)])) {
                if self.clash(pair) {
                    self.add(Topic::Clash, key((name, self.meetings_key(&pair))), 1, About::Pair(pair));
                }
            }
        }
        let meetings: Vec<MeetingId> = sections.iter().flat_map(|&id| &term.sections[id].meetings).copied().collect();
        self.week(name, &meetings, [Topic::StudentIdle, Topic::StudentLunch], About::Student(id));
        self.credit(id, first);
    }
}
