//! Instructors, curricula and students.

use timeweave_model::{Days, Minutes};

use crate::Campus;
use crate::rng::Rng;
use crate::week::{MWF, Pattern, TR, Week};

/// The share of a department's seats, in percent, that its students ask for.
const DEMAND: u32 = 80;
/// Students take courses in this many departments on either side of their own.
const REACH: usize = 4;

pub(crate) struct Instructor {
    pub name: String,
    pub building: usize,
    pub preferred_days: Option<Days>,
    pub preferred_hours: Option<(Minutes, Minutes)>,
    pub wants: Option<&'static str>,
    pub away: Option<Pattern>,
    booked: Week,
    sections_left: u32,
}

/// A student, or a curriculum whose students stay together.
pub(crate) struct Student {
    pub name: String,
    pub headcount: u32,
    pub courses: Vec<usize>,
    pub sections: Vec<usize>,
    booked: Week,
}

impl Student {
    fn new(name: String, headcount: u32) -> Self {
        Self { name, headcount, courses: Vec::new(), sections: Vec::new(), booked: 0 }
    }
}

impl Campus {
    /// Gives a section to someone in the department who is free then, or to someone new.
    pub(crate) fn book_instructor(&mut self, department: usize, when: Week, rng: &mut Rng) -> usize {
        let is_free = |&id: &usize| self.instructors[id].sections_left > 0 && self.instructors[id].booked & when == 0;
        let staff = &self.departments[department].instructors;
        // Hiring before everyone is busy spreads each person's sections over several courses.
        let has_choice = staff.iter().filter(|id| is_free(id)).count() > 1;
        let free = rng.round(staff).copied().find(is_free).filter(|_| has_choice);
        let id = free.unwrap_or_else(|| self.hire(department, when, rng));
        self.instructors[id].booked |= when;
        self.instructors[id].sections_left -= 1;
        id
    }

    fn hire(&mut self, department: usize, needed: Week, rng: &mut Rng) -> usize {
        let (id, department) = (self.instructors.len(), &mut self.departments[department]);
        department.instructors.push(id);
        let away = Pattern { days: Days(1 << rng.below(5)), start: rng.pick(&[8 * 60, 13 * 60]), minutes: 4 * 60 };
        let away = Some(away).filter(|away| rng.chance(25) && away.week() & needed == 0);
        self.instructors.push(Instructor {
            name: format!("{} Faculty {}", department.code, department.instructors.len()),
            building: department.building,
            preferred_days: rng.pick(&[None, None, Some(MWF), Some(TR)]),
            preferred_hours: rng.pick(&[
                None,
                Some((9 * 60, 13 * 60)),
                Some((10 * 60, 16 * 60)),
                Some((12 * 60, 17 * 60)),
            ]),
            wants: rng.chance(20).then(|| rng.pick(&["back to back", "same days", "one hour gap"])),
            away,
            booked: away.map_or(0, Pattern::week),
            sections_left: rng.between(2, 4),
        });
        id
    }

    /// A curriculum for each of the first two years: that year's own courses, and introductions next door.
    pub(crate) fn add_groups(&mut self, department: usize, rng: &mut Rng) {
        for year in 1..=2 {
            let mut group =
                Student::new(format!("{} year {year}", self.departments[department].code), rng.between(8, 16));
            let own = self.departments[department].courses.clone().filter(|&course| self.courses[course].year == year);
            let next_door = self.departments[(department + year) % self.departments.len()].courses.start;
            for course in own.take(3).chain([next_door]).collect::<Vec<_>>() {
                self.enrol(&mut group, course, rng);
            }
            self.groups.extend((group.courses.len() > 1).then_some(group));
        }
    }

    pub(crate) fn add_students(&mut self, department: usize, rng: &mut Rng) {
        let courses = self.departments[department].courses.clone();
        let sections =
            &self.sections[self.courses[courses.start].sections.start..self.courses[courses.end - 1].sections.end];
        let seats: u32 =
            sections.iter().filter(|section| section.parent.is_none()).map(|section| section.need.size).sum();
        for _ in 0..seats * DEMAND / 100 / 5 {
            let mut student = Student::new(format!("S{:06}", self.students.len() + 1), 1);
            let (load, standing) = (rng.pick(&[3, 4, 4, 5, 5]), rng.below(courses.len()));
            for _ in 0..4 * load {
                if student.courses.len() < load {
                    let course = self.wish(department, standing, rng);
                    self.enrol(&mut student, course, rng);
                }
            }
            if !student.courses.is_empty() {
                self.students.push(student);
            }
        }
    }

    /// A course near the student's standing in their own department, a popular introduction, or any nearby course.
    fn wish(&self, department: usize, standing: usize, rng: &mut Rng) -> usize {
        let own = &self.departments[department].courses;
        let nearby =
            (department + REACH * self.departments.len() + rng.below(2 * REACH + 1) - REACH) % self.departments.len();
        let nearby = &self.departments[nearby].courses;
        match rng.below(100) {
            0..45 => own.start + (standing + rng.below(7)).saturating_sub(4).min(own.len() - 1),
            45..70 => nearby.start,
            _ => nearby.start + rng.below(nearby.len()).min(rng.below(nearby.len())),
        }
    }

    /// Enrols the student, if the course has sections with seats at times when they are free.
    fn enrol(&mut self, student: &mut Student, course: usize, rng: &mut Rng) {
        let sections: Vec<usize> = self.courses[course].sections.clone().collect();
        let has_labs = sections.iter().any(|&id| self.sections[id].parent.is_some());
        let with_parent = |&id: &usize| self.sections[id].parent.into_iter().chain([id]);
        let is_open = |id: usize| {
            self.sections[id].seats_left >= student.headcount && self.sections[id].pattern.week() & student.booked == 0
        };
        let mut last_steps = rng.round(&sections).filter(|&&id| self.sections[id].parent.is_some() == has_labs);
        let found = last_steps.find(|id| with_parent(id).all(is_open)).filter(|_| !student.courses.contains(&course));
        let Some(chosen) = found.map(|id| with_parent(id).collect::<Vec<_>>()) else { return };
        student.courses.push(course);
        for id in chosen {
            self.sections[id].seats_left -= student.headcount;
            student.booked |= self.sections[id].pattern.week();
            student.sections.push(id);
        }
    }
}
