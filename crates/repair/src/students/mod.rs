//! Who is in which section. Students change tentatively, and are then committed or undone.

mod homeward;
mod reseat;
mod ways;

use std::ops::{AddAssign, SubAssign};

use timeweave_model::{CourseId, IndexVec, MeetingId, SectionId, Sectioning, StudentId, Term, index_vec, pairs};

use crate::sketch::{Price, Sketch};

/// What is wrong with a student's week, times their headcount.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Points {
    /// The unmet requests and clashes that the cost counts.
    pub priced: u64,
    /// Those that are forbidden. Only a timetable that came so has any.
    pub forbidden: u64,
}

impl Points {
    pub fn all(self) -> u64 {
        self.priced + self.forbidden
    }
}

impl AddAssign for Points {
    fn add_assign(&mut self, other: Self) {
        (self.priced, self.forbidden) = (self.priced + other.priced, self.forbidden + other.forbidden);
    }
}

impl SubAssign for Points {
    fn sub_assign(&mut self, other: Self) {
        (self.priced, self.forbidden) = (self.priced - other.priced, self.forbidden - other.forbidden);
    }
}

#[derive(Clone)]
pub struct Seating {
    pub enrolments: IndexVec<StudentId, Vec<SectionId>>,
    /// In order, so that a tentative move that is undone leaves no trace.
    pub rosters: IndexVec<SectionId, Vec<StudentId>>,
    pub points: IndexVec<StudentId, Points>,
    pub total: Points,
    /// Whether anyone came with sections. If not, no move gets the credit for seating them.
    pub is_sectioned: bool,
    enrolled: IndexVec<SectionId, u64>,
    /// What each tentative change replaced.
    log: Vec<(StudentId, Vec<SectionId>, Points)>,
}

impl Seating {
    pub fn new(term: &Term, enrolments: &IndexVec<StudentId, Vec<SectionId>>) -> Self {
        let mut seating = Self {
            enrolments: index_vec![Vec::new(); term.students.len()],
            rosters: index_vec![Vec::new(); term.sections.len()],
            points: index_vec![Points::default(); term.students.len()],
            total: Points::default(),
            is_sectioned: enrolments.iter().any(|sections| !sections.is_empty()),
            enrolled: index_vec![0; term.sections.len()],
            log: Vec::new(),
        };
        for (student, sections) in enrolments.iter_enumerated() {
            seating.replace(term, student, sections.clone(), Points::default());
        }
        seating
    }

    fn replace(&mut self, term: &Term, id: StudentId, new: Vec<SectionId>, points: Points) -> (Vec<SectionId>, Points) {
        let (old, headcount) = (std::mem::take(&mut self.enrolments[id]), u64::from(term.students[id].headcount));
        for &section in old.iter().filter(|section| !new.contains(section)) {
            if let Ok(position) = self.rosters[section].binary_search(&id) {
                self.rosters[section].remove(position);
                self.enrolled[section] -= headcount;
            }
        }
        for &section in new.iter().filter(|section| !old.contains(section)) {
            if let Err(position) = self.rosters[section].binary_search(&id) {
                self.rosters[section].insert(position, id);
                self.enrolled[section] += headcount;
            }
        }
        self.enrolments[id] = new;
        self.total += points;
        self.total -= self.points[id];
        (old, std::mem::replace(&mut self.points[id], points))
    }

    fn checkpoint(&self) -> usize {
        self.log.len()
    }

    pub fn commit(&mut self) {
        self.log.clear();
    }

    /// Each tentative student, with the sections that they had before it.
    pub fn tentative(&self) -> Vec<(StudentId, &[SectionId])> {
        let mut tentative: Vec<_> = self.log.iter().map(|(student, sections, _)| (*student, &sections[..])).collect();
        tentative.sort_by_key(|&(student, _)| student);
        tentative.dedup_by_key(|(student, _)| *student);
        tentative
    }

    fn attendance(&self, term: &Term, meeting: MeetingId) -> u64 {
        term.meetings[meeting].sections.iter().map(|&section| self.enrolled[section]).sum()
    }
}

impl Sketch<'_> {
    pub fn student_price(&self, points: u64) -> Price {
        Price::from(points) * Price::from(self.term.weights.students)
    }

    pub fn price_all_students(&mut self) {
        for student in self.term.students.indices() {
            let points = self.judge(student, &self.layout.seating.enrolments[student]);
            self.layout.seating.points[student] = points;
            self.layout.seating.total += points;
        }
    }

    /// Gives a student these sections, tentatively.
    fn enrol(&mut self, student: StudentId, sections: Vec<SectionId>) {
        let points = self.judge(student, &sections);
        self.spend(250);
        let (sections, points) = self.layout.seating.replace(self.term, student, sections, points);
        self.layout.seating.log.push((student, sections, points));
        self.count_week(student);
    }

    /// Takes back what has been tentative since a checkpoint.
    pub fn undo_students(&mut self, checkpoint: usize) {
        for (student, sections, points) in self.layout.seating.log.split_off(checkpoint).into_iter().rev() {
            self.layout.seating.replace(self.term, student, sections, points);
            self.count_week(student);
        }
    }

    /// How many pairs of two sections' meetings cannot both be attended.
    #[inline]
    fn clashes(&self, a: SectionId, b: SectionId) -> u64 {
        let mut clashes = 0;
        for &x in &self.term.sections[a].meetings {
            let Some(here) = self.placement(x) else { continue };
            let clash =
                |&&y: &&MeetingId| x != y && self.placement(y).is_some_and(|there| !self.term.attendable(here, there));
            clashes += self.term.sections[b].meetings.iter().filter(clash).count() as u64;
        }
        clashes
    }

    /// Whether these sections hold one of each component of one configuration of a course, and no other of it.
    fn meets(&self, sections: &[SectionId], course: CourseId) -> bool {
        let taken = || sections.iter().filter(|&&section| self.term.sections[section].course == course);
        let count = taken().count();
        self.term.courses[course].configurations.iter().any(|way| {
            let has_one = |choices: &[SectionId]| taken().filter(|section| choices.contains(section)).count() == 1;
            way.components.len() == count && way.components.iter().all(|component| has_one(&component.sections))
        })
    }

    fn judge(&self, id: StudentId, sections: &[SectionId]) -> Points {
        let student = &self.term.students[id];
        self.spend(100 + 25 * sections.len() * sections.len());
        let unmet = student.requests.iter().filter(|&&course| !self.meets(sections, course)).count() as u64;
        let clashes: u64 = pairs(sections).map(|(a, b)| self.clashes(a, b)).sum();
        let (priced, forbidden) = match (self.term.sectioning, self.term.prices_clashes_of(student)) {
            (Sectioning::PriceClashes, _) => (clashes, unmet),
            (Sectioning::AvoidClashes, true) => (clashes + unmet, 0),
            (Sectioning::AvoidClashes, false) => (unmet, clashes),
        };
        Points { priced: priced * u64::from(student.headcount), forbidden: forbidden * u64::from(student.headcount) }
    }
}
