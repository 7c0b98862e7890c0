//! The best week for each student, of the enrolments that cost no more. Nobody changes a course, and nobody leaves a
//! section that they are in today.

mod week;

use std::collections::BTreeMap;

use timeweave_model::criteria::GoodDays;
use timeweave_model::{
    CourseId, IndexVec, Instance, MeetingId, RuleRef, SectionId, Student, StudentId, Timetable, index_vec,
};

use self::week::Week;

/// About this many weeks are priced in all, however many students there are.
const EFFORT: usize = 1_500_000;
/// This many take too little time to be cut short for want of it.
const LEAST_EFFORT: usize = 50_000;
const MOST_ROUNDS: usize = 6;
/// How many of a full section's students are asked to swap.
const ASKED: usize = 8;

struct Comfort<'a> {
    term: &'a Instance,
    timetable: &'a mut Timetable,
    /// The most that each section takes by choice: its limit, or else the size that it was planned for.
    most: IndexVec<SectionId, u64>,
    enrolled: IndexVec<SectionId, u64>,
    /// The seats of each meeting's room. One that is not placed has none.
    seats: IndexVec<MeetingId, u64>,
    seated: IndexVec<MeetingId, u64>,
    /// Everyone who has been in each section. Some may have left it.
    rosters: IndexVec<SectionId, Vec<StudentId>>,
    rules: BTreeMap<StudentId, Vec<RuleRef<'a>>>,
    points: IndexVec<StudentId, u64>,
    week: Week,
}

/// Moves students to other sections of their courses where that gives them better days. Says whether any moved.
/// It ends early once `stop` is true.
pub fn better_weeks(term: &Instance, timetable: &mut Timetable, stop: &dyn Fn() -> bool) -> bool {
    let Some(days) = term.additions().students_days().filter(|_| unseated_requests(term) > 0) else { return false };
    let mut comfort = Comfort::new(term, timetable, days);
    let (mut has_moved, share) = (false, EFFORT / term.students.len());
    for round in 0..MOST_ROUNDS {
        let mut is_moving = false;
        for student in term.students.indices() {
            is_moving |= comfort.rechoose(student, share / 2);
            // The first to choose would otherwise be asked to swap before the others have had a turn.
            is_moving |= round > 0 && comfort.swap(student);
            if (round > 0 && comfort.week.priced > EFFORT) || (comfort.week.priced > LEAST_EFFORT && stop()) {
                return has_moved || is_moving;
            }
        }
        has_moved |= is_moving;
        if round > 0 && !is_moving {
            break;
        }
    }
    has_moved
}

/// The requests that [`better_weeks`] may have a choice of sections for.
pub fn unseated_requests(term: &Instance) -> usize {
    let has_choice = |course: &&CourseId| term.courses[**course].sections().nth(1).is_some();
    let of = |student: &Student| {
        let is_given = |course: CourseId| student.present_sections.iter().any(|&id| term.sections[id].course == course);
        student.requests.iter().filter(has_choice).filter(|&&course| !is_given(course)).count()
    };
    // An alternative may have a choice where the course itself has none.
    term.additions()
        .students_days()
        .map_or(0, |_| term.students.iter().map(of).sum::<usize>() + term.additions().request_terms().0.len())
}

impl<'a> Comfort<'a> {
    fn new(term: &'a Instance, timetable: &'a mut Timetable, days: GoodDays) -> Self {
        let enrolled = timetable.enrolled(term);
        let most = term.sections.iter_enumerated().map(|(id, section)| {
            let planned = section.limit.or(Some(section.size).filter(|&size| size > 0));
            planned.map_or(u64::MAX, u64::from).max(enrolled[id])
        });
        let seated = term.meetings.iter().map(|meeting| meeting.sections.iter().map(|&id| enrolled[id]).sum());
        let mut rosters = index_vec![Vec::new(); term.sections.len()];
        for (student, sections) in timetable.enrolments.iter_enumerated() {
            sections.iter().for_each(|&section| rosters[section].push(student));
        }
        let mut rules: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for rule in term.added_rules() {
            rule.student.into_iter().for_each(|student| rules.entry(student).or_default().push(rule));
        }
        let seats = term.meetings.indices().map(|id| {
            let capacity = timetable.placements[id].and_then(|at| term.rooms[at.room?].capacity);
            if timetable.holds(term, id) { capacity.map_or(u64::MAX, u64::from) } else { 0 }
        });
        let (seats, mut week) = (seats.collect(), Week::new(term, timetable, days));
        let points = timetable.enrolments.iter().map(|sections| week.points(sections)).collect();
        let (most, seated) = (most.collect(), seated.collect());
        Self { term, timetable, most, enrolled, seats, seated, rosters, rules, points, week }
    }

    /// A student's sections, a list for each course, but for the courses that they may not change.
    fn free_courses(&self, student: StudentId) -> Vec<Vec<SectionId>> {
        let (term, held) = (self.term, &self.timetable.enrolments[student]);
        let mut free: Vec<Vec<SectionId>> = Vec::new();
        for course in held.iter().map(|&id| term.sections[id].course) {
            let of_course = |id: &SectionId| term.sections[*id].course == course;
            let is_known = || free.iter().any(|sections| of_course(&sections[0]));
            let has_choice = term.courses[course].sections().count() > held.iter().filter(|id| of_course(id)).count();
            if has_choice && !is_known() && !term.students[student].present_sections.iter().any(of_course) {
                free.push(held.iter().copied().filter(of_course).collect());
            }
        }
        free
    }

    /// Takes a student out of their sections, or puts them in, as far as the counts go.
    fn count(&mut self, student: StudentId, is_in: bool) {
        let headcount = u64::from(self.term.students[student].headcount);
        let step = |count: &mut u64| *count = if is_in { *count + headcount } else { *count - headcount };
        for &section in &self.timetable.enrolments[student] {
            step(&mut self.enrolled[section]);
            self.term.sections[section].meetings.iter().for_each(|&meeting| step(&mut self.seated[meeting]));
        }
    }

    fn enrol(&mut self, student: StudentId, sections: Vec<SectionId>, points: u64) {
        for &section in sections.iter().filter(|section| !self.timetable.enrolments[student].contains(section)) {
            self.rosters[section].push(student);
        }
        (self.timetable.enrolments[student], self.points[student]) = (sections, points);
    }

    /// Gives a student the best week with free seats: of all, if there are no more than `most`, and else course by course.
    fn rechoose(&mut self, student: StudentId, most: usize) -> bool {
        let before = self.points[student];
        let free = if before > 0 { self.free_courses(student) } else { return false };
        self.count(student, false);
        let ways: Vec<_> = free.iter().map(|held| self.open_ways(student, held)).collect();
        let is_few = ways.iter().fold(1, |all: usize, ways| all.saturating_mul(ways.len())) <= most;
        for ways in ways.chunks(if is_few { ways.len().max(1) } else { 1 }) {
            if let Some((sections, points)) = self.best_of(student, ways) {
                self.enrol(student, sections, points);
            }
        }
        self.count(student, true);
        self.points[student] < before
    }

    /// Trades a course's sections with someone who is in others, if the two together gain by it.
    fn swap(&mut self, student: StudentId) -> bool {
        let (term, before) = (self.term, self.points[student]);
        for held in if before > 0 { self.free_courses(student) } else { return false } {
            let course = term.sections[held[0]].course;
            'sections: for section in term.courses[course].sections().filter(|section| !held.contains(section)) {
                let count = self.rosters[section].len();
                for step in 0..count.min(ASKED) {
                    // Each asks different people, so that the same few refusals do not block everyone.
                    let other = self.rosters[section][(student.index() * ASKED + step) % count];
                    let of_course = |id: &SectionId| term.sections[*id].course == course;
                    let theirs: Vec<_> = self.timetable.enrolments[other].iter().copied().filter(of_course).collect();
                    let who = &term.students[other];
                    let may_swap = who.headcount == term.students[student].headcount
                        && theirs.contains(&section)
                        && !who.present_sections.iter().any(of_course);
                    if !may_swap {
                        continue;
                    }
                    let Some((week, points)) = self.traded(student, &held, &theirs, before) else {
                        // With one component, everyone in that section has the same to offer.
                        if theirs.len() == 1 { continue 'sections } else { continue }
                    };
                    if let Some((their_week, theirs)) =
                        self.traded(other, &theirs, &held, self.points[other] + before - points)
                    {
                        self.enrol(student, week, points);
                        self.enrol(other, their_week, theirs);
                        return true;
                    }
                }
            }
        }
        false
    }
}
