//! Requests that other courses may meet, and those that are required.

use timeweave_model::{CourseId, Request, SectionId, StudentId};

use crate::sketch::Sketch;

impl Sketch<'_> {
    /// Whether a course that a student has meets a required request.
    pub(super) fn is_required(&self, student: StudentId, course: CourseId) -> bool {
        let held = &self.layout.seating.enrolments[student];
        self.term.has_terms(student) && self.term.serving(student, held).contains(&(course, true))
    }

    /// A week without the alternatives that meet no request.
    pub(super) fn without_surplus(&self, student: StudentId, mut week: Vec<SectionId>) -> Vec<SectionId> {
        let term = self.term;
        if term.has_terms(student) {
            let serving = term.serving(student, &week);
            week.retain(|&section| serving.iter().any(|&(course, _)| course == term.sections[section].course));
        }
        week
    }

    /// Meets each unmet request that a course could meet, by the best course that will do. One that is required takes
    /// the place of one that is not, if there is no other way.
    pub(super) fn admit_on_terms(&mut self, student: StudentId, course: CourseId) {
        let term = self.term;
        for (at, request) in term.requests_of(student).enumerate().filter(|(_, it)| it.courses().any(|it| it == course))
        {
            self.spend(200);
            let held = self.layout.seating.enrolments[student].clone();
            if term.answers(student, &held)[at].1.is_some() || self.enter_best(student, request) || !request.is_required
            {
                continue;
            }
            let mut electives = term.serving(student, &held);
            electives.retain(|&(_, is_required)| !is_required);
            electives.sort_by_key(|&(elective, _)| self.had(student, elective));
            for (elective, _) in electives {
                let checkpoint = self.layout.seating.checkpoint();
                self.enrol(student, self.week_without(student, elective));
                if self.enter_best(student, request) {
                    let lost = term.answers(student, &self.layout.seating.enrolments[student]).into_iter();
                    for (lost, _) in lost.filter(|(it, rank)| rank.is_none() && !it.is_required) {
                        self.enter_best(student, lost);
                    }
                    break;
                }
                self.undo_students(checkpoint);
            }
        }
    }

    fn enter_best(&mut self, student: StudentId, request: Request) -> bool {
        request.courses().any(|course| self.enter(student, course))
    }
}
