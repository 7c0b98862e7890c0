//! Who is in which section. Students change tentatively, and are then committed or undone.

mod alternatives;
mod homeward;
mod reseat;
mod ways;
mod weeks;

use std::ops::{AddAssign, SubAssign};

use timeweave_model::{IndexVec, MeetingId, SectionId, StudentId, Term, index_vec};

/// What is wrong with a student's week, times their headcount.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Points {
    /// The unmet requests and clashes that the cost counts.
    pub priced: u64,
    /// Those that are forbidden. Only a timetable that came so has any.
    pub forbidden: u64,
    /// What alternatives cost, as [`Shortfall::steps`](timeweave_model::Shortfall::steps).
    pub steps: u64,
}

impl Points {
    /// No less than all of it, in unmet requests.
    pub fn all(self) -> u64 {
        self.priced + self.forbidden + self.steps.div_ceil(10)
    }
}

impl AddAssign for Points {
    fn add_assign(&mut self, other: Self) {
        (self.priced, self.forbidden) = (self.priced + other.priced, self.forbidden + other.forbidden);
        self.steps += other.steps;
    }
}

impl SubAssign for Points {
    fn sub_assign(&mut self, other: Self) {
        (self.priced, self.forbidden) = (self.priced - other.priced, self.forbidden - other.forbidden);
        self.steps -= other.steps;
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
