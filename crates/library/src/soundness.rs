//! Whether a term that was put together in code keeps what every stage relies on. The readers see to that themselves.

use std::collections::HashSet;
use std::hash::Hash;
use std::iter::successors;

use timeweave_model::{
    Days, Meeting, MeetingId, Minutes, RoomNeed, Section, SectionId, Student, Term, Time, Unavailable, Weeks,
};

const DAY: Minutes = 24 * 60;

/// Every flaw, a sentence each.
pub(crate) fn flaws(term: &Term) -> Vec<String> {
    let mut audit = Audit { term, subject: String::new(), flaws: Vec::new() };
    audit.ids_and_values();
    // The links can be followed only once every id is known to lead somewhere.
    if audit.flaws.is_empty() {
        term.sections.iter_enumerated().for_each(|(id, section)| audit.section_links(id, section));
        audit.other_links();
    }
    audit.flaws
}

struct Audit<'a> {
    term: &'a Term,
    /// What is being looked at.
    subject: String,
    flaws: Vec<String>,
}

impl Audit<'_> {
    fn require(&mut self, holds: bool, flaw: &str) {
        if !holds {
            self.flaws.push(format!("{} {flaw}", self.subject));
        }
    }

    /// Each id is a position in a list of that length, and is given once.
    fn ids<Id: Copy + Eq + Hash + Into<usize>>(&mut self, what: &str, ids: impl IntoIterator<Item = Id>, count: usize) {
        let mut seen = HashSet::new();
        for id in ids {
            let number: usize = id.into();
            if number >= count {
                self.require(false, &format!("names {what} {number}, but the term has only {count}; add it first"));
            } else if !seen.insert(id) {
                self.require(false, &format!("names {what} {number} twice; name it once"));
            }
        }
    }

    /// The files that are written know things by name, so two of one name would read as one that is booked twice.
    fn names<'n>(&mut self, what: &str, names: impl Iterator<Item = &'n String>) {
        let mut seen = HashSet::new();
        for name in names.filter(|name| !seen.insert(*name)) {
            self.flaws.push(format!("{what} {name} has the name of another; give each its own"));
        }
    }

    /// A time at which something meets.
    fn time(&mut self, time: Time) {
        let is_in_periods = [time.start, time.end].into_iter().all(|it| timeweave_model::periods::of(it).is_some());
        let has_days = time.days.0 != 0 && time.days.0 & !Days::ALL.0 == 0;
        self.require(has_days, "has a time on no weekday; set some of the lowest seven bits of `days`");
        self.require(time.weeks.meets(self.term.all_weeks()), "has a time in no week of the term; use `Term::weekly`");
        self.require(
            time.start < time.end && (time.end <= DAY || is_in_periods),
            "has a time that does not end after its start and by 24:00",
        );
    }

    fn closures(&mut self, closures: &[Unavailable]) {
        self.require(
            closures.iter().all(|it| it.time.start <= it.time.end),
            "is unavailable at a time that ends before it starts",
        );
    }

    fn ids_and_values(&mut self) {
        let term = self.term;
        self.subject = "the term".to_owned();
        self.require((1..=Weeks::MAX).contains(&term.weeks), "must have from 1 to 64 weeks");
        self.require(term.calendar.as_ref().is_none_or(|it| it.first_date <= it.last_date), "ends before it begins");
        let shares = [term.points.days_share, term.points.seats_share];
        self.require(shares.iter().all(|share| (0.0..=1.0).contains(share)), "has a share in `points` outside 0 to 1");
        self.require(
            term.points.growth.is_finite() && term.points.growth >= 0.0,
            "has a `points.growth` that is no share",
        );
        let premises = term.premises();
        let named = term.rooms.indices().flat_map(|room| premises.rivals(room).map(|(rival, _)| rival));
        self.ids("room", named.chain(premises.joined().map(|(room, _)| room)), term.rooms.len());
        for room in &term.rooms {
            self.subject = format!("room {}", room.name);
            self.ids("building", room.building, term.buildings.len());
            self.ids("department", room.department, term.departments.len());
            self.closures(&room.unavailable);
        }
        for instructor in &term.instructors {
            self.subject = format!("instructor {}", instructor.name);
            self.ids("building", instructor.building, term.buildings.len());
            self.closures(&instructor.unavailable);
        }
        for course in &term.courses {
            self.subject = format!("course {}", course.name);
            self.ids("section", course.sections(), term.sections.len());
            self.require(course.components().all(|it| !it.sections.is_empty()), "has a component with no section");
        }
        self.names("room", term.rooms.iter().map(|it| &it.name));
        self.names("instructor", term.instructors.iter().map(|it| &it.name));
        self.names("course", term.courses.iter().map(|it| &it.name));
        self.names("section", term.sections.iter().map(|it| &it.name));
        self.names("student", term.students.iter().map(|it| &it.name));
        self.names("group", term.groups.iter().map(|it| &it.name));
        for section in &term.sections {
            self.subject = format!("section {}", section.name);
            self.ids("course", [section.course], term.courses.len());
            self.ids("section", section.parent, term.sections.len());
            self.ids("department", section.department, term.departments.len());
            self.ids("meeting", section.meetings.iter().copied(), term.meetings.len());
        }
        term.meetings.iter_enumerated().for_each(|(id, meeting)| self.meeting(id, meeting));
        for (id, rule) in term.rules.iter_enumerated() {
            self.subject = format!("rule {} (`{}`)", id.index(), rule.kind);
            self.ids("meeting", rule.meetings.iter().copied(), term.meetings.len());
            self.require(!rule.meetings.is_empty(), "has no meetings; name some, or remove it");
        }
        term.students.iter().for_each(|student| self.student(student));
        for (number, demand) in term.demand.iter().enumerate() {
            self.subject = format!("estimate {number} of demand");
            self.ids("course", demand.courses, term.courses.len());
        }
    }

    fn meeting(&mut self, id: MeetingId, meeting: &Meeting) {
        let (term, rooms) = (self.term, self.term.rooms.len());
        self.subject = format!("meeting {}", id.index());
        self.require(!meeting.sections.is_empty(), "belongs to no section; name one");
        self.ids("section", meeting.sections.iter().copied(), term.sections.len());
        self.ids("instructor", meeting.instructors.iter().copied(), term.instructors.len());
        self.ids("room", meeting.present_room, rooms);
        meeting.room_preferences.iter().for_each(|wish| self.ids("room", [wish.room], rooms));
        match &meeting.room_need {
            RoomNeed::None => {}
            RoomNeed::Listed(choices) => self.ids("room", choices.iter().map(|choice| choice.room), rooms),
            RoomNeed::Suitable(needs) => self.ids("room", needs.among.iter().flatten().copied(), rooms),
        }
        meeting.times.iter().map(|choice| choice.time).chain(meeting.present_time).for_each(|time| self.time(time));
        self.closures(&meeting.unavailable);
    }

    fn student(&mut self, student: &Student) {
        let term = self.term;
        self.subject = format!("student {}", student.name);
        self.require(student.headcount > 0, "has a headcount of 0; make it 1");
        self.ids("group", student.group, term.groups.len());
        self.ids("course", student.requests.iter().copied(), term.courses.len());
        self.ids("section", student.present_sections.iter().copied(), term.sections.len());
    }

    fn section_links(&mut self, id: SectionId, section: &Section) {
        let term = self.term;
        self.subject = format!("section {}", section.name);
        self.require(
            term.component_of(id).is_some(),
            "is in no component of its course; add it with `Term::add_section`",
        );
        let is_listed = |&meeting: &MeetingId| term.meetings[meeting].sections.contains(&id);
        self.require(
            section.meetings.iter().all(is_listed),
            "has a meeting that does not name it; use `Term::add_meeting`",
        );
        let mut ancestors = successors(section.parent, |&child| term.sections[child].parent).take(term.sections.len());
        self.require(ancestors.all(|ancestor| ancestor != id), "is among its own parents");
        let is_kin = |parent: SectionId| term.sections[parent].course == section.course;
        self.require(section.parent.is_none_or(is_kin), "has a parent in another course");
    }

    fn other_links(&mut self) {
        let term = self.term;
        for (id, course) in term.courses.iter_enumerated() {
            self.subject = format!("course {}", course.name);
            self.require(
                course.sections().all(|it| term.sections[it].course == id),
                "lists a section of another course",
            );
        }
        for (id, meeting) in term.meetings.iter_enumerated() {
            self.subject = format!("meeting {}", id.index());
            let is_listed = |&section: &SectionId| term.sections[section].meetings.contains(&id);
            self.require(
                meeting.sections.iter().all(is_listed),
                "has a section that does not name it; use `Term::add_meeting`",
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use timeweave_model::random::{self, Shape};
    use timeweave_model::{CourseId, RoomId, RuleKind, Strength};

    use super::*;

    #[test]
    fn random_terms_are_sound() {
        for seed in 0..50 {
            assert_eq!(flaws(&random::fair_term(seed, &Shape { present: true, ..Shape::default() })), [""; 0]);
        }
    }

    #[test]
    fn each_kind_of_flaw_is_named() {
        type Spoil = fn(&mut Term);
        let cases: [(Spoil, &str); 11] = [
            (|term| _ = [term.add_room("Hall", 1), term.add_room("Hall", 2)], "room Hall has the name of another"),
            (|term| term.weeks = 0, "the term must have from 1 to 64 weeks"),
            (
                |term| term.meetings[0].present_room = Some(RoomId::new(3)),
                "meeting 0 names room 3, but the term has only 0",
            ),
            (|term| term.meetings[1].times[0].time.end = 0, "meeting 1 has a time that does not end after its start"),
            (|term| term.meetings[1].times[0].time.days = Days(0), "meeting 1 has a time on no weekday"),
            (|term| term.sections[1].name = "A".into(), "section A has the name of another"),
            (|term| term.sections[0].parent = Some(SectionId::new(0)), "section A is among its own parents"),
            (|term| term.sections[0].meetings.clear(), "meeting 0 has a section that does not name it"),
            (|term| term.sections[0].course = CourseId::new(1), "section A is in no component of its course"),
            (
                |term| _ = term.students.push(Student::new("S", vec![CourseId::new(0); 2])),
                "student S names course 0 twice",
            ),
            (
                |term| _ = term.add_rule(RuleKind::SameDays, Strength::Required, vec![MeetingId::new(2)]),
                "names meeting 2",
            ),
        ];
        for (spoil, words) in cases {
            let mut term = Term::new("test", 14);
            let times = [term.weekly(Days(1), 540, 600)];
            ["A", "B"].into_iter().for_each(|name| _ = term.add_lecture(name, 10, &times));
            spoil(&mut term);
            assert!(flaws(&term).iter().any(|flaw| flaw.contains(words)), "{words}: {:?}", flaws(&term));
        }
    }
}
