//! The hard rules, as they hold for one sitting on its date.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};
use jiff::civil::Date;

use super::{Agenda, Sitting, TermDay, Use};
use crate::periods::Hours;
use crate::{
    Breach, InstructorId, MeetingId, Minutes, RoomId, RoomNeed, RuleId, RuleKind, SectionId, Strength, StudentId,
    Unavailable, counted,
};

/// A rule that a sitting breaks.
pub(super) struct Clash {
    pub breach: Breach,
    /// What it breaks the rule with.
    pub other: Option<Use>,
    pub message: String,
}

/// Why another meeting may not overlap one, besides a room or an instructor.
#[derive(Default)]
pub(super) struct Tie {
    /// Whether it is of the same section, or of its parent or child.
    is_kin: bool,
    rule: Option<RuleId>,
    students: Vec<StudentId>,
}

impl<'a> Agenda<'a> {
    /// The closures of a room, and of those that it shares space with, on some hours of a day. Each comes with
    /// whether it is one that ends.
    pub(super) fn closures(
        &self,
        room: RoomId,
        day: TermDay,
        (start, end): (Minutes, Minutes),
    ) -> impl Iterator<Item = (&'a Unavailable, bool)> + use<'a> {
        let (term, diary) = (self.term, self.term.additions().diary());
        let all = term
            .premises()
            .rivals(room)
            .flat_map(move |(it, _)| term.rooms[it].unavailable.iter().map(move |c| (it, c)));
        all.filter(move |(_, closed)| closed.time.start < end && start < closed.time.end).filter_map(
            move |(it, closed)| {
                let mut spells = diary.spells_of(it, closed).peekable();
                let ends = spells.peek().is_some();
                let holds = if ends {
                    spells.any(|spell| spell.dates.binary_search(&day.date).is_ok())
                } else {
                    day.has(closed.time)
                };
                holds.then_some((closed, ends))
            },
        )
    }

    /// The real rooms that are open and unused on some hours of a date, with their changeover before and after.
    pub fn free_rooms(&self, date: Date, start: Minutes, end: Minutes) -> Vec<RoomId> {
        let (term, mut is_taken) = (self.term, vec![false; self.term.rooms.len()]);
        for sitting in self.on(date) {
            for (rival, gap) in sitting.rooms.iter().flat_map(|&room| term.premises().rivals(room)) {
                is_taken[rival.index()] |= sitting.gap(start, end) < i32::from(gap);
            }
        }
        let is_open = |room| self.day(date).is_none_or(|day| self.closures(room, day, (start, end)).next().is_none());
        term.real_rooms().filter(|&room| !is_taken[room.index()] && is_open(room)).collect()
    }

    /// Whether a room of a sitting is closed then.
    pub fn is_in_closed_room(&self, Sitting { date, start, end, rooms, .. }: &Sitting) -> bool {
        self.day(*date)
            .is_some_and(|day| rooms.iter().any(|&it| self.closures(it, day, (*start, *end)).next().is_some()))
    }

    fn students(&self, id: MeetingId) -> impl Iterator<Item = StudentId> {
        let rosters = self.rosters.get_or_init(|| {
            let mut rosters: IndexVec<SectionId, Vec<StudentId>> = index_vec![Vec::new(); self.term.sections.len()];
            for (student, sections) in self.timetable.enrolments.iter_enumerated() {
                sections.iter().for_each(|&section| rosters[section].push(student));
            }
            rosters
        });
        self.term.meetings[id].sections.iter().flat_map(move |&section| rosters[section].iter().copied())
    }

    /// The seats that a meeting takes: its size, or its enrolment if that is more.
    pub fn seats(&self, id: MeetingId) -> u32 {
        let enrolled = self.students(id).map(|student| self.term.students[student].headcount);
        enrolled.fold(0, u32::saturating_add).max(self.term.seats_needed(id))
    }

    pub(super) fn ties(&self, id: MeetingId) -> BTreeMap<MeetingId, Tie> {
        let (term, own) = (self.term, &self.term.meetings[id].sections);
        let mut ties: BTreeMap<MeetingId, Tie> = BTreeMap::new();
        for &section in own {
            let of_course = term.courses[term.sections[section].course].sections();
            let children = of_course.filter(|&it| term.sections[it].parent == Some(section));
            for kin in children.chain(term.sections[section].parent).chain([section]) {
                term.sections[kin].meetings.iter().for_each(|&other| ties.entry(other).or_default().is_kin = true);
            }
        }
        for (number, rule) in term.rules.iter_enumerated() {
            let keeps_apart = matches!(rule.kind, RuleKind::NotOverlap | RuleKind::SameAttendees);
            if keeps_apart && rule.strength == Strength::Required && rule.meetings.contains(&id) {
                rule.meetings.iter().for_each(|&other| ties.entry(other).or_default().rule = Some(number));
            }
        }
        for student in self.students(id) {
            for &other in self.timetable.enrolments[student].iter().flat_map(|&it| &term.sections[it].meetings) {
                ties.entry(other).or_default().students.push(student);
            }
        }
        ties
    }

    /// `CS 101 (09:00-09:50)`, with the row that put it there.
    pub(super) fn describe(&self, sitting: &Sitting) -> String {
        let (kind, entry) = match sitting.of {
            Use::Booking(at) => ("the booking ", Some(&self.term.additions().diary().bookings[at].entry)),
            Use::Class(id, date) => {
                ("", self.changes.get(&(id, date)).and_then(|change| change.exceptions.last()).map(|it| &it.entry))
            }
        };
        let row = entry.filter(|it| it.source.is_known()).map_or(String::new(), |it| format!(", by {}", it.source));
        format!("{kind}{} ({}{row})", self.name(sitting), sitting.hours())
    }

    /// Why some rooms would not do for a meeting, as a clause that follows their name.
    pub(super) fn misfit(&self, id: MeetingId, rooms: &[RoomId], seats: u32) -> Option<(Breach, String)> {
        let (term, access) = (self.term, self.term.access());
        let offered = rooms.iter().try_fold(0u32, |sum, &room| Some(sum.saturating_add(term.rooms[room].capacity?)));
        if let Some(offered) = offered.filter(|&offered| offered < seats) {
            let breach = Breach::OverSeats((seats - offered).into());
            let breach = if offered < term.seats_needed(id) { Breach::RoomTooSmall(*rooms.first()?) } else { breach };
            return rooms.first().map(|_| (breach, format!("which seats {offered}, and needs {seats}")));
        }
        let needs = if let RoomNeed::Suitable(needs) = &term.meetings[id].room_need { Some(needs) } else { None };
        rooms.iter().find_map(|&room| {
            let lacking = needs.and_then(|it| it.features.iter().find(|it| !term.rooms[room].features.contains(it)));
            let wanted =
                needs.filter(|it| it.room_type != term.rooms[room].room_type).and_then(|it| it.room_type.as_ref());
            let why = lacking.map(|feature| format!("which has no {feature}"));
            let why = why.or_else(|| wanted.map(|wanted| format!("which is not of type {wanted}")));
            let why = why.or_else(|| Some(format!("but {}", access.bar_of_real(term, id, room)?.describe(term))));
            let need = || self.students(id).find_map(|who| access.unmet_need(term, who, id, Some(room)));
            let why = why.or_else(|| Some(format!("which lacks {}, which a student needs", need()?.feature)));
            why.map(|why| (Breach::RoomUnsuitable(room), why))
        })
    }

    /// What a sitting breaks by itself. A room that its series has is judged with the series.
    pub(super) fn own_clashes(&self, sitting: &Sitting) -> Vec<Clash> {
        let (term, Some(day)) = (self.term, self.day(sitting.date)) else { return Vec::new() };
        let (name, mut clashes) = (self.describe(sitting), Vec::new());
        let mut add =
            |breach, what: String| clashes.push(Clash { breach, other: None, message: format!("{name} {what}") });
        for &room in &sitting.rooms {
            // A class in a room that is closed for a while is found with the others of that closure.
            let mut closures = self.closures(room, day, (sitting.start, sitting.end));
            if let Some((closed, _)) = closures.find(|&(_, ends)| !ends || sitting.meeting().is_none()) {
                add(Breach::RoomClosed(room), format!("is in {}, {}", term.rooms[room].name, closed_then(closed)));
            }
        }
        let Use::Class(id, date) = sitting.of else { return clashes };
        let keeps_rooms =
            self.day(date).and_then(|day| self.usual(id, day)).is_some_and(|it| it.rooms == sitting.rooms);
        if let Some((breach, why)) = self.misfit(id, &sitting.rooms, self.seats(id)).filter(|_| !keeps_rooms) {
            add(breach, format!("is in {}, {why}", self.room_names(&sitting.rooms)));
        }
        let bars = |closed: &&Unavailable| closed.time.overlaps(day.time(sitting.start, sitting.end));
        if let Some(closed) = term.meetings[id].unavailable.iter().find(bars) {
            add(Breach::Unavailable, format!("cannot meet then{}", closed.source.cited()));
        }
        for who in sitting.instructors.iter().filter_map(|name| self.instructor(name)).map(|it| &term.instructors[it]) {
            if let Some(closed) = who.unavailable.iter().find(bars) {
                add(
                    Breach::Unavailable,
                    format!("is taught by {}, who is unavailable then{}", who.name, closed.source.cited()),
                );
            }
        }
        clashes
    }

    pub(super) fn instructor(&self, name: &str) -> Option<InstructorId> {
        self.term.instructors.position(|who| who.name == name)
    }

    /// The room in which two sittings of one date are in each other's way, with the minutes that must lie between.
    pub(super) fn collision(&self, a: &Sitting, b: &Sitting) -> Option<(RoomId, Minutes)> {
        let between = |x: RoomId, y: RoomId| Some((x.min(y), self.term.premises().between(x, y)?));
        let mut shared = a.rooms.iter().flat_map(|&x| b.rooms.iter().filter_map(move |&y| between(x, y)));
        shared.find(|&(_, gap)| a.gap(b.start, b.end) < i32::from(gap))
    }

    /// What a sitting breaks together with the others of its date.
    pub(super) fn shared_clashes(&self, a: &Sitting, others: &[Sitting]) -> Vec<Clash> {
        let (term, mut clashes) = (self.term, Vec::new());
        let ties = a.meeting().map(|id| self.ties(id)).unwrap_or_default();
        for b in others.iter().filter(|b| b.of != a.of) {
            let mut add = |breach, message| clashes.push(Clash { breach, other: Some(b.of), message });
            let both = || format!("{} and {}", self.describe(a), self.describe(b));
            let gap = a.gap(b.start, b.end);
            if let Some((room, changeover)) = self.collision(a, b) {
                let [here, there] = [a, b].map(|it| self.room_names(&it.rooms));
                let place = if here == there {
                    format!("both in {here}")
                } else {
                    format!("in {here} and {there}, which share space")
                };
                let why =
                    if gap < 0 { String::new() } else { format!(", with {gap} of {changeover} minutes of changeover") };
                add(Breach::RoomClash(room), format!("{} are {place}{why}", both()));
            }
            let tie = b.meeting().and_then(|id| ties.get(&id));
            let mut teachers = a.instructors.iter().filter(|who| b.instructors.contains(who)).peekable();
            if tie.is_none() && teachers.peek().is_none() {
                continue;
            }
            let walks =
                a.rooms.iter().flat_map(|&x| b.rooms.iter().map(move |&y| term.travel_minutes(Some(x), Some(y))));
            if gap >= i32::from(walks.max().unwrap_or(0)) {
                continue;
            }
            let how = if gap < 0 { "at once" } else { "with too little time to walk between" };
            for who in teachers {
                // A guest has no id.
                let breach = self.instructor(who).map_or(Breach::Unavailable, Breach::InstructorClash);
                add(breach, format!("{who} teaches {} {how}", both()));
            }
            let Some(tie) = tie else { continue };
            let rule = tie.rule.filter(|&rule| gap < 0 || term.rules[rule].kind == RuleKind::SameAttendees);
            if let Some(&first) = tie.students.first() {
                add(Breach::StudentClash(first), format!("{} in {} {how}", self.who(&tie.students), both()));
            } else if tie.is_kin && gap < 0 {
                add(Breach::Unavailable, format!("{} have the same students, and meet at once", both()));
            } else if let Some(rule) = rule {
                let (kind, row) = (term.rules[rule].kind.name(), term.rules[rule].source.cited());
                add(Breach::Rule(rule), format!("{} break the rule {kind}{row}", both()));
            }
        }
        clashes
    }

    /// `12 students of Year 1 are`. It names no student, as a department may read it.
    fn who(&self, students: &[StudentId]) -> String {
        let students = || students.iter().map(|&id| &self.term.students[id]);
        let count: u64 = students().map(|it| u64::from(it.headcount)).sum();
        let mut groups: Vec<&str> = students().filter_map(|it| Some(&*self.term.groups[it.group?].name)).collect();
        groups.dedup();
        let groups = if groups.is_empty() { String::new() } else { format!(" ({})", groups.join(", ")) };
        format!("{}{groups} {}", counted(count, "student"), if count == 1 { "is" } else { "are" })
    }
}

/// `which is closed 09:00-12:00 (unavailable.csv, row 2)`.
pub(super) fn closed_then(closed: &Unavailable) -> String {
    let Unavailable { time, source } = closed;
    let is_all_day = time.start == 0 && time.end >= 24 * 60;
    let hours = if is_all_day { String::new() } else { format!(" {}", Hours(time.start, time.end)) };
    format!("which is closed{hours}{}", source.cited())
}
