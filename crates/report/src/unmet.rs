//! Why each unmet request is unmet, given the student's other sections and the seats that are taken.

use std::iter::successors;

use timeweave_model::criteria::{EachPair, Kind, SetKind};
use timeweave_model::{Configuration, CourseId, Instance, RoomId, RuleRef, SectionId, StudentId, Term, Timetable};

use crate::seats::Seats;
use crate::words::some_of;
use crate::{Table, row};

/// A course that a student asked for and is not in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnmetRequest {
    /// Who asked.
    pub student: StudentId,
    /// For what.
    pub course: CourseId,
    /// What stands in the way. There is at least one.
    pub obstacles: Vec<Obstacle>,
}

impl UnmetRequest {
    /// The first few of its obstacles, in the user's names.
    pub fn describe(&self, term: &Term) -> String {
        some_of(self.obstacles.iter().map(|obstacle| obstacle.describe(term)), "; ")
    }
}

/// What keeps a student out of a section, or out of a course.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    /// The section has no time or no room.
    Unplaced(SectionId),
    /// The section is at its limit.
    AtLimit(SectionId),
    /// The section is below its limit, but this room has no seat left.
    RoomFull(SectionId, RoomId),
    /// The first section clashes with the second, which the student is in.
    Clash(SectionId, SectionId),
    /// Each component has a section that the student could take, but no choice of them can be attended together.
    NoCombination,
    /// Nothing: the student could be enrolled.
    Open,
}

/// Every request that the timetable does not meet, in the order of the students.
pub fn unmet_requests(term: &Instance, timetable: &Timetable) -> Vec<UnmetRequest> {
    let seats = Seats::new(term, timetable);
    let mut unmet = Vec::new();
    for (student, taken) in timetable.enrolments.iter_enumerated() {
        for (request, _) in term.answers(student, taken).into_iter().filter(|(_, rank)| rank.is_none()) {
            let obstacles =
                Applicant::new(term, &seats, student).obstacles_to(&open_ways(term, student, request.course));
            unmet.push(UnmetRequest { student, course: request.course, obstacles });
        }
    }
    unmet
}

/// A course's configurations, without the sections that are reserved for others.
fn open_ways(term: &Instance, student: StudentId, course: CourseId) -> Vec<Configuration> {
    let mut ways = term.courses[course].configurations.clone();
    for component in ways.iter_mut().flat_map(|way| &mut way.components) {
        component.sections = term.additions().reserved().open(component, term.students[student].group);
    }
    ways
}

/// The rules that bar a student from some choices of sections.
fn required_rules(term: &Instance, student: StudentId) -> Vec<RuleRef<'_>> {
    term.added_rules().filter(|rule| rule.student == Some(student) && rule.is_required()).collect()
}

/// What a section's room lacks of a student's needs, in words.
fn lack(term: &Instance, timetable: &Timetable, student: StudentId, section: SectionId) -> Option<String> {
    term.sections[section].meetings.iter().find_map(|&meeting| {
        let room = timetable.placements[meeting]?.room?;
        let need = term.unmet_need(student, meeting, Some(room))?.describe();
        Some(format!("{} is in {}, which lacks {need}", term.sections[section].name, term.rooms[room].name))
    })
}

struct Applicant<'a> {
    seats: &'a Seats<'a>,
    taken: &'a [SectionId],
    headcount: u32,
    rules: Vec<RuleRef<'a>>,
    student: StudentId,
    term: &'a Instance,
}

impl<'a> Applicant<'a> {
    fn new(term: &'a Instance, seats: &'a Seats<'a>, student: StudentId) -> Self {
        let (taken, headcount) = (&seats.timetable.enrolments[student], term.students[student].headcount);
        Self { seats, taken, headcount, rules: required_rules(term, student), student, term }
    }

    /// Why a course cannot stand in for one that the student lacks.
    fn alternative(&self, term: &Instance, student: StudentId, course: CourseId) -> String {
        let why = if term.completes(self.taken, course) {
            "it meets another request".to_owned()
        } else {
            some_of(self.obstacles_to(&open_ways(term, student, course)).iter().map(|it| it.describe(term)), "; ")
        };
        format!(". Its alternative {}: {why}", term.courses[course].name)
    }

    fn obstacles_to(&self, ways: &[Configuration]) -> Vec<Obstacle> {
        let mut obstacles: Vec<Obstacle> = ways.iter().flat_map(|way| self.obstacles_in(way)).collect();
        obstacles.sort_unstable();
        obstacles.dedup();
        match obstacles.last() {
            None => vec![Obstacle::NoCombination],
            Some(Obstacle::Open) => vec![Obstacle::Open],
            Some(_) => obstacles,
        }
    }

    /// The obstacles of the first component that has no section left for the student.
    fn obstacles_in(&self, way: &Configuration) -> Vec<Obstacle> {
        let term = self.seats.term;
        let mut choices = Vec::new();
        for component in &way.components {
            let (mut obstacles, mut open) = (Vec::new(), Vec::new());
            for &section in &component.sections {
                let known = obstacles.len();
                for needed in successors(Some(section), |&child| term.sections[child].parent) {
                    obstacles.extend(self.obstacles_of(needed));
                }
                if obstacles.len() == known {
                    open.push(section);
                }
            }
            if open.is_empty() {
                return obstacles;
            }
            choices.push(open);
        }
        // The combinations can be very many, and so can the requests.
        let mut tries = 2_000;
        vec![if self.combines(&choices, &mut Vec::new(), &mut tries) {
            Obstacle::Open
        } else {
            Obstacle::NoCombination
        }]
    }

    fn obstacles_of(&self, section: SectionId) -> impl Iterator<Item = Obstacle> {
        let Seats { term, timetable, enrolled } = self.seats;
        let wanted = enrolled[section] + u64::from(self.headcount);
        let own = if !timetable.holds_section(term, section) {
            Some(Obstacle::Unplaced(section))
        } else if term.sections[section].limit.is_some_and(|limit| wanted > limit.into()) {
            Some(Obstacle::AtLimit(section))
        } else {
            self.seats.full_room(section, self.headcount).map(|room| Obstacle::RoomFull(section, room))
        };
        let clashing = self.taken.iter().filter(move |&&taken| self.seats.clash(section, taken));
        own.into_iter().chain(clashing.map(move |&taken| Obstacle::Clash(section, taken)))
    }

    fn keeps_rules(&self, chosen: &[SectionId]) -> bool {
        let Seats { term, timetable, .. } = self.seats;
        self.rules.iter().all(|rule| {
            let excess = |week: &[SectionId]| {
                rule.excess_among(term, &rule.members_with(term, week), |id| timetable.placements[id])
            };
            excess(&[self.taken, chosen].concat()) <= excess(self.taken)
        })
    }

    fn combines(&self, choices: &[Vec<SectionId>], chosen: &mut Vec<SectionId>, tries: &mut u32) -> bool {
        let Some((open, rest)) = choices.split_first() else {
            let mut parents = chosen.iter().filter_map(|&section| self.seats.term.sections[section].parent);
            let is_barred =
                |&section: &SectionId| lack(self.term, self.seats.timetable, self.student, section).is_some();
            return parents.all(|parent| chosen.contains(&parent))
                && self.keeps_rules(chosen)
                && !chosen.iter().any(is_barred);
        };
        open.iter().any(|&section| {
            *tries = tries.saturating_sub(1);
            if *tries == 0 || chosen.iter().any(|&other| self.seats.clash(section, other)) {
                return false;
            }
            chosen.push(section);
            let found = self.combines(rest, chosen, tries);
            chosen.pop();
            found
        })
    }
}

impl Obstacle {
    /// Its kind, in a word.
    pub fn kind(self) -> &'static str {
        match self {
            Self::Unplaced(_) => "unplaced",
            Self::AtLimit(_) | Self::RoomFull(..) => "full",
            Self::Clash(..) => "clash",
            Self::NoCombination => "no combination",
            Self::Open => "open",
        }
    }

    /// What it is, in the user's names.
    pub fn describe(self, term: &Term) -> String {
        let name = |section: SectionId| &term.sections[section].name;
        match self {
            Self::Unplaced(section) => format!("{} is not placed", name(section)),
            Self::AtLimit(section) => {
                format!("{} is full at its limit of {}", name(section), term.sections[section].limit.unwrap_or(0))
            }
            Self::RoomFull(section, room) => {
                let room = &term.rooms[room];
                format!("{} is full, as {} seats {}", name(section), room.name, room.capacity.unwrap_or(0))
            }
            Self::Clash(section, taken) => format!("{} clashes with {}", name(section), name(taken)),
            Self::NoCombination => "no choice of its open sections can be attended together".to_owned(),
            Self::Open => "a seat is free and nothing clashes, so the student can be added".to_owned(),
        }
    }
}

/// `unmet.csv`.
pub(crate) fn table<'a>(term: &'a Instance, timetable: &Timetable, unmet: &[UnmetRequest]) -> Table<'a> {
    let mut table = Table::new("unmet", &["student", "course", "reason", "detail", "students"]);
    let has_priorities =
        term.additions().request_terms().0.values().flat_map(|own| own.values()).any(|it| it.is_required);
    table.columns.extend(has_priorities.then_some("priority"));
    let seats = Seats::new(term, timetable);
    for request @ UnmetRequest { student, course, obstacles } in unmet {
        let mut detail = request.describe(term);
        // Only a rule keeps a group from a section that clashes.
        let is_part = term.students[*student].group.is_some();
        if is_part && obstacles.iter().any(|obstacle| matches!(obstacle, Obstacle::Clash(..))) {
            let forbids = |rule: &&RuleRef| matches!(rule.kind, Kind::Set(SetKind::EachPair(EachPair(kind))) if kind.keeps_apart());
            detail.extend(
                required_rules(term, *student)
                    .iter()
                    .filter(forbids)
                    .map(|rule| format!("; the rule {} forbids that", rule.label())),
            );
        } else if obstacles[..] == [Obstacle::NoCombination] {
            detail.extend(
                required_rules(term, *student).iter().map(|rule| format!(" and keep the rule {}", rule.label())),
            );
        }
        let lacks = term.courses[*course].sections().filter_map(|section| lack(term, timetable, *student, section));
        let lacks: Vec<String> = lacks.filter(|_| obstacles.contains(&Obstacle::NoCombination)).collect();
        if !lacks.is_empty() {
            detail = format!("{detail}, as {}", some_of(lacks.into_iter(), "; "));
        }
        let (id, asked) = (*student, term.requests_of(*student).find(|request| request.course == *course));
        let (student, reserved) = (&term.students[id], term.additions().reserved());
        let barred = term.courses[*course].sections().filter(|&section| reserved.bars(term, student, section));
        detail.extend(
            barred.take(3).map(|id| format!("; {} {}", term.sections[id].name, reserved.reason(term, student, id))),
        );
        for &other in asked.iter().flat_map(|request| request.alternatives) {
            detail += &Applicant::new(term, &seats, id).alternative(term, id, other);
        }
        let priority = if asked.is_some_and(|request| request.is_required) { "required" } else { "elective" };
        let mut kinds: Vec<&str> = obstacles.iter().map(|obstacle| obstacle.kind()).collect();
        kinds.dedup();
        let mut row = row![
            student.group.map_or(&student.name, |group| &term.groups[group].name),
            &term.courses[*course].name,
            kinds.join(";"),
            detail,
            student.headcount,
        ];
        row.extend(has_priorities.then(|| priority.into()));
        table.rows.push(row);
    }
    table
}
