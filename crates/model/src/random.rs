//! Small seeded terms that use every part of the model, for property tests.

mod policies;

use fastrand::Rng;
#[doc(hidden)]
pub use policies::with_room_policies;

use crate::criteria::{self, GoodDays, SetKind, Spread};
use crate::{
    Configuration, CourseId, Days, Demand, Group, Instance, Instructor, Meeting, MeetingId, RequestTerms, RoomChoice,
    RoomNeed, RoomRequirements, RuleKind, Section, SectionId, Sectioning, SetRule, Source, Strength, Student, Term,
    Time, TimeChoice, Unavailable, Weeks, Weights,
};

/// One of each kind of rule, with values that the random times break about as often as they keep.
pub const RULE_KINDS: [RuleKind; 20] = [
    RuleKind::SameStart,
    RuleKind::SameTime,
    RuleKind::DifferentTime,
    RuleKind::SameDays,
    RuleKind::DifferentDays,
    RuleKind::SameWeeks,
    RuleKind::DifferentWeeks,
    RuleKind::Overlap,
    RuleKind::NotOverlap,
    RuleKind::SameRoom,
    RuleKind::DifferentRoom,
    RuleKind::SameAttendees,
    RuleKind::Precedence,
    RuleKind::WorkDay(180),
    RuleKind::MinGap(30),
    RuleKind::MaxGap(30),
    RuleKind::MaxDays(2),
    RuleKind::MaxDayLoad(120),
    RuleKind::MaxBreaks { breaks: 0, gap: 30 },
    RuleKind::MaxBlock { length: 120, gap: 30 },
];

/// How large a random term is, and what it holds.
#[derive(Clone, Debug)]
pub struct Shape {
    /// The courses.
    pub courses: usize,
    /// Whether a course may have several configurations, components, sections and meetings.
    pub structured: bool,
    /// The rooms.
    pub rooms: usize,
    /// The most times that a meeting may choose from.
    pub times: usize,
    /// The students.
    pub students: usize,
    /// The rules.
    pub rules: usize,
    /// The kinds that the rules are drawn from.
    pub kinds: Vec<RuleKind>,
    /// Whether meetings may have a present time and room, which may break rules and may be fixed.
    pub present: bool,
}

impl Default for Shape {
    fn default() -> Self {
        let kinds = RULE_KINDS.to_vec();
        Self { courses: 6, structured: true, rooms: 5, times: 12, students: 12, rules: 6, kinds, present: false }
    }
}

/// The same seed and shape give the same term. It need not be feasible.
pub fn term(seed: u64, shape: &Shape) -> Term {
    let mut rng = Rng::with_seed(seed);
    // Forty weeks reach past the first 32 bits of a week set.
    let weeks = if rng.bool() { 4 } else { 40 };
    let mut maker = Maker { term: Term::new(format!("random-{seed}"), weeks), rng, shape };
    maker.settle();
    maker.add_places();
    for course in 0..shape.courses {
        maker.add_course(course);
    }
    maker.add_rules();
    maker.add_students();
    maker.term
}

/// The same with departments, some preferences for rooms, and fairness on.
pub fn fair_term(seed: u64, shape: &Shape) -> Term {
    let (mut term, mut rng) = (term(seed, shape), Rng::with_seed(!seed));
    term.weights.fairness = rng.u32(1..6);
    term.departments.extend(["Art", "Botany", "Chemistry"].map(str::to_owned));
    for section in &mut term.sections {
        section.department = [Some(0), Some(0), Some(1), Some(1), Some(2), None][rng.u8(..6) as usize].map(usize::into);
    }
    for meeting in &mut term.meetings {
        let wishes = (0..rng.u8(..3)).map(|_| (rng.u32(..shape.rooms as u32) as usize, rng.u32(..50)));
        meeting.room_preferences.extend(wishes.map(|(room, penalty)| RoomChoice { room: room.into(), penalty }));
        if rng.u8(..3) == 0 {
            meeting.times.iter_mut().for_each(|choice| choice.penalty = 0);
        }
    }
    term
}

/// The same with rules on the weeks of its instructors and of some students.
#[doc(hidden)]
pub fn instance(seed: u64, shape: &Shape) -> Instance {
    let (mut term, mut rng) = (Instance::from(term(seed, shape)), Rng::with_seed(!seed));
    // Only tables have such rules.
    term.sectioning = Sectioning::AvoidClashes;
    let draw =
        |rng: &mut Rng| (set_kind(rng), if rng.bool() { Strength::Required } else { Strength::Priced(rng.u32(1..9)) });
    for who in term.instructors.indices() {
        let taught = term.meetings.indices().filter(|&id| term.meetings[id].instructors.contains(&who)).collect();
        let (kind, strength) = draw(&mut rng);
        term.add_set_rule(SetRule::on(taught, kind, strength));
    }
    for who in term.students.indices().take(4) {
        let (kind, strength) = draw(&mut rng);
        let mut rule = SetRule::on_student(&term, who, kind, strength);
        let needs_order = kind == SetKind::EachPair(criteria::EachPair(RuleKind::Precedence));
        if rule.student.is_some() && (needs_order || rng.u8(..4) == 0) {
            let counts = |id: &MeetingId| rule.meetings.contains(id) || rng.bool();
            rule.among = Some(term.meetings.indices().filter(counts).collect());
        }
        term.add_set_rule(rule);
    }
    if term.meetings.len() > 1 && rng.u8(..4) == 0 {
        let kind = SetKind::Consecutive(criteria::Consecutive { pause: Some(90) });
        term.add_set_rule(SetRule::on(vec![MeetingId::new(1), MeetingId::new(0)], kind, draw(&mut rng).1));
    }
    if seed % 3 == 1 {
        add_request_terms(&mut term, &mut Rng::with_seed(seed));
    }
    if seed % 2 == 1 {
        add_care(&mut term, rng.u32(1..4));
    }
    if let Some(who) = term.students.indices().nth(4) {
        let kind = SetKind::Unavailable(crate::criteria::Unavailable { time: term.weekly(Days(0b001), 540, 600) });
        let rule = SetRule::on_student(&term, who, kind, draw(&mut rng).1);
        term.add_set_rule(rule);
    }
    term
}

/// Alternatives and priorities for the individual students who have no rule.
fn add_request_terms(term: &mut Instance, rng: &mut Rng) {
    let mut all = RequestTerms::default();
    for (who, student) in term.students.iter_enumerated().skip(4).filter(|(_, student)| student.group.is_none()) {
        for &course in &student.requests {
            let terms = all.0.entry(who).or_default().entry(course).or_default();
            terms.is_required = rng.u8(..3) == 0;
            let count = rng.usize(..3);
            terms.alternatives = rng.choose_multiple(term.courses.indices(), count);
        }
    }
    all.tidy(term);
    *term.additions_mut().request_terms_mut() = all;
}

/// The care for people's weeks, for its instructors, its last students and its first meetings.
fn add_care(term: &mut Instance, weight: u32) {
    let (no_lunch, long_run, idle_hour, short_day, early, late) = (9, 7, 5, 3, 2, 1);
    let days = GoodDays { no_lunch, long_run, idle_hour, short_day, early, late, early_before: 540, late_after: 720 };
    let (days, spread) = (SetKind::GoodDays(days), SetKind::Spread(Spread { overlap: 3, same_day: 1 }));
    let strength = Strength::Priced(1);
    let mut rules = vec![SetRule::on(term.meetings.indices().take(3).collect(), spread, strength)];
    for who in term.instructors.indices() {
        let taught = term.meetings.indices().filter(|&id| term.meetings[id].instructors.contains(&who)).collect();
        rules.push(SetRule::on(taught, days, strength));
    }
    let plain = term.students.indices().rev().filter(|&who| !term.has_terms(who));
    rules.extend(plain.take(3).map(|who| SetRule::on_student(term, who, days, strength)));
    rules.into_iter().for_each(|rule| term.add_set_rule(SetRule { weight: Some(weight), ..rule }));
}

/// Any kind that can judge a person's week, with values that the random times break about as often as they keep.
fn set_kind(rng: &mut Rng) -> SetKind {
    use criteria::*;
    let window = Window { days: [Days::ALL, Days(0b011)][rng.usize(..2)], start: 540, end: 720 };
    let (idleness, minutes) = (Idleness { pause: 10 * rng.u16(..3), lunch: 30 * rng.u16(..3) }, 30 * rng.u16(..3));
    let kinds = [
        SetKind::LunchBreak(LunchBreak { minutes: 60 + minutes, window }),
        SetKind::MinDays(MinDays { days: rng.u8(2..4) }),
        SetKind::MaxIdle(MaxIdle { minutes, idleness }),
        SetKind::MaxDayIdle(MaxDayIdle { minutes, idleness }),
        SetKind::MinDayLoad(MinDayLoad { minutes: 60 + minutes }),
        SetKind::MaxDaysWithin(MaxDaysWithin { days: rng.u8(..3), window }),
        SetKind::DaysBetween(DaysBetween { days: rng.u8(1..3) }),
        SetKind::MinRest(MinRest { minutes: 1320 + minutes }),
        SetKind::MaxBuildingChanges(MaxBuildingChanges { changes: rng.u16(..2) }),
        SetKind::MaxShare(MaxShare { percent: rng.u8(40..80), window, among: None }),
        SetKind::MaxPause(MaxPause { minutes }),
        SetKind::MinBlock(MinBlock { length: 90 + minutes, gap: 10 }),
        SetKind::MaxRooms(MaxRooms { rooms: rng.u16(1..3) }),
    ];
    match Kind::from(RULE_KINDS[rng.usize(..RULE_KINDS.len())]) {
        _ if rng.u8(..4) > 0 => kinds[rng.usize(..kinds.len())],
        Kind::Pair(kind) => SetKind::EachPair(EachPair(kind)),
        Kind::Set(kind) => kind,
    }
}

struct Maker<'a> {
    term: Term,
    rng: Rng,
    shape: &'a Shape,
}

impl Maker<'_> {
    fn one_in(&mut self, chances: u32) -> bool {
        self.rng.u32(..chances) == 0
    }

    fn below(&mut self, count: usize) -> usize {
        self.rng.u32(..count as u32) as usize
    }

    fn up_to(&mut self, most: usize) -> usize {
        if self.shape.structured { 1 + self.below(most) } else { 1 }
    }

    fn time(&mut self) -> Time {
        let all = self.term.all_weeks().0;
        let weeks = [all, all, all & 0x5555_5555_5555, all & 0xaaaa_aaaa_aaaa, all & !(all >> 2)][self.below(5)];
        let start = 480 + 30 * self.rng.u16(..10);
        let days = Days([0b001, 0b010, 0b100, 0b101, 0b1010][self.below(5)]);
        Time { days, start, end: start + [50, 60, 90][self.below(3)], weeks: Weeks(weeks) }
    }

    fn closures(&mut self) -> Vec<Unavailable> {
        let closed = self.one_in(3).then(|| Unavailable { time: self.time(), source: Source::default() });
        closed.into_iter().collect()
    }

    fn settle(&mut self) {
        let mut weight = || self.rng.u32(1..6);
        let [students, time, room, rules, changes] = [4 * weight(), weight(), weight(), weight(), weight()];
        self.term.weights = Weights { students, time, room, rules, changes, ..Weights::default() };
        self.term.sectioning = if self.rng.bool() { Sectioning::AvoidClashes } else { Sectioning::PriceClashes };
    }

    fn add_places(&mut self) {
        let buildings = ["North", "South"].map(|name| self.term.buildings.push(name.to_owned()));
        self.term.travel.set_buildings(buildings[0], buildings[1], 15);
        for number in 0..self.shape.rooms {
            let room = self.term.add_room(format!("R{number}"), self.rng.u32(4..12));
            self.term.rooms[room].building = Some(buildings[self.below(2)]);
            self.term.rooms[room].unavailable = self.closures();
            if self.rng.bool() {
                self.term.rooms[room].features.push("projector".to_owned());
            }
            if number > 0 && self.one_in(3) {
                self.term.travel.set_rooms(room, room - 1, 35);
            }
        }
        for number in 0..self.shape.courses {
            let instructor = Instructor {
                name: format!("I{number}"),
                building: self.rng.bool().then_some(buildings[0]),
                preferred_days: self.one_in(3).then_some(Days(0b101)),
                preferred_hours: self.one_in(3).then_some((540, 660)),
                unavailable: self.closures(),
                source: Source::default(),
            };
            self.term.instructors.push(instructor);
        }
    }

    fn add_course(&mut self, number: usize) {
        let course = self.term.add_course(format!("C{number}"));
        self.add_configuration(course);
        if self.shape.structured && self.one_in(4) {
            self.term.courses[course].configurations.push(Configuration::default());
            self.add_configuration(course);
        }
    }

    fn add_configuration(&mut self, course: CourseId) {
        let mut parents: Vec<SectionId> = Vec::new();
        for component in 0..self.up_to(2) {
            let mut sections = Vec::new();
            for _ in 0..self.up_to(2) {
                let parent = (!parents.is_empty()).then(|| parents[self.below(parents.len())]);
                let name = format!("S{}", self.term.sections.len());
                let (size, limit) = (self.rng.u32(1..7), Some(self.rng.u32(6..14)));
                let section = Section { parent, size, limit, ..Section::new(name, course) };
                let section = self.term.add_section(section, &component.to_string());
                self.add_meetings(section);
                sections.push(section);
            }
            parents = if self.rng.bool() { sections } else { Vec::new() };
        }
    }

    fn add_meetings(&mut self, section: SectionId) {
        match (self.shape.structured, self.below(12), self.term.meetings.indices().next_back()) {
            (true, 0, _) => {}
            (true, 1, Some(cross_listed)) => {
                self.term.meetings[cross_listed].sections.push(section);
                self.term.sections[section].meetings.push(cross_listed);
            }
            (true, 2, _) => (0..2).for_each(|_| self.add_meeting(section)),
            _ => self.add_meeting(section),
        }
    }

    fn add_meeting(&mut self, section: SectionId) {
        let mut meeting = Meeting { sections: vec![section], room_need: self.room_need(), ..Meeting::default() };
        for _ in 0..1 + self.below(self.shape.times) {
            let choice = TimeChoice { time: self.time(), penalty: self.rng.u32(..5) };
            if meeting.times.iter().all(|known| known.time != choice.time) {
                meeting.times.push(choice);
            }
        }
        if self.rng.bool() {
            meeting.instructors.push(self.below(self.term.instructors.len()).into());
        }
        if self.one_in(4) {
            meeting.time_preferences.push(TimeChoice { time: self.time(), penalty: 3 });
        }
        if self.shape.present && !self.one_in(4) {
            meeting.present_time = Some(self.time());
            meeting.present_room = meeting.needs_room().then(|| self.below(self.shape.rooms).into());
            (meeting.fixed_time, meeting.fixed_room) = (self.one_in(4), self.one_in(4));
        }
        self.term.add_meeting(meeting);
    }

    fn room_need(&mut self) -> RoomNeed {
        match self.below(8) {
            0 => RoomNeed::None,
            1..4 => {
                let rooms = self.term.rooms.indices().skip(self.below(self.shape.rooms));
                RoomNeed::Listed(rooms.map(|room| RoomChoice { room, penalty: self.rng.u32(..4) }).collect())
            }
            4 => RoomNeed::Suitable(RoomRequirements { features: vec!["projector".to_owned()], ..Default::default() }),
            _ => RoomNeed::Suitable(RoomRequirements::default()),
        }
    }

    fn some_of<T>(&mut self, mut items: Vec<T>, most: usize) -> Vec<T> {
        let count = (2 + self.below(most - 1)).min(items.len());
        (0..count).map(|_| items.swap_remove(self.below(items.len()))).collect()
    }

    fn add_rules(&mut self) {
        for _ in 0..self.shape.rules {
            let kind = self.shape.kinds[self.below(self.shape.kinds.len())];
            let strength = if self.one_in(3) { Strength::Required } else { Strength::Priced(self.rng.u32(1..9)) };
            let meetings: Vec<MeetingId> = self.some_of(self.term.meetings.indices().collect(), 4);
            self.term.add_rule(kind, strength, meetings);
        }
    }

    fn add_students(&mut self) {
        for number in 0..self.shape.students {
            let mut student =
                Student::new(format!("P{number}"), self.some_of(self.term.courses.indices().collect(), 3));
            if self.term.sectioning == Sectioning::AvoidClashes && self.one_in(6) {
                student.group = Some(self.term.groups.push(Group { name: student.name.clone(), ..Group::default() }));
                student.headcount = 2;
            }
            self.term.students.push(student);
        }
        if self.shape.students > 0
            && let [a, b] = self.some_of(self.term.courses.indices().collect(), 2)[..]
        {
            self.term.demand.push(Demand { courses: [a, b], students: 3, source: Source::default() });
        }
    }
}
