//! The first enrolment.

use timeweave_model::{IndexVec, SectionId, StudentId};

use super::choose::Terms;
use super::{FORBIDDEN, RequestId, Students};
use crate::state::State;

impl Students<'_> {
    /// Gives a request these sections for good.
    pub fn assign(&mut self, state: &mut State, request: RequestId, sections: &[SectionId]) {
        let course = sections.first().map(|&section| self.enrolment.sections[section].course);
        if let Some(rival) = course.and_then(|course| self.rival_for(request, course)) {
            self.assign(state, rival, &[]);
        }
        let before = self.held_price(state, request, Terms::default());
        self.reassign(state, request, sections);
        state.total.soft += self.held_price(state, request, Terms::default()) - before;
        self.commit(state);
    }

    /// Enrols everyone who fits: first in the sections that `given` names, where those are whole, and then students
    /// with the same requests together, so that few pairs of sections share any.
    pub fn start<'a>(&mut self, state: &mut State, given: impl Fn(StudentId) -> &'a [SectionId]) {
        let mut sections = Vec::new();
        for request in self.requests.indices() {
            if self.whole_part(request, given(self.requests[request].student), &mut sections) {
                self.assign(state, request, &sections);
            }
        }
        let students = &self.enrolment.students;
        let mut wanted_by: IndexVec<_, u32> = self.enrolment.courses.iter().map(|_| 0).collect();
        self.requests.iter().for_each(|request| wanted_by[request.course] += 1);
        let profile = |student: StudentId| {
            let mut courses = students[student].requests.clone();
            courses.sort_unstable_by_key(|&course| (std::cmp::Reverse(wanted_by[course]), course));
            (std::cmp::Reverse(students[student].headcount), courses)
        };
        let mut order: Vec<StudentId> = students.indices().collect();
        order.sort_by_cached_key(|&student| profile(student));
        for student in order {
            for request in self.requests_of(student) {
                if !self.requests[request].sections.is_empty() {
                    continue;
                }
                let refused = self.refusal_price(state, request, Terms::default());
                if let Some(price) = self.choose(state, request, FORBIDDEN, Terms::default()) {
                    state.total.soft += price - refused;
                    self.take_chosen(state, request);
                }
            }
            self.commit(state);
        }
    }

    /// Whether `given` holds a whole way to take the requested course, with seats free. If so `sections` is that way.
    fn whole_part(&self, request: RequestId, given: &[SectionId], sections: &mut Vec<SectionId>) -> bool {
        let free =
            (0..=self.requests[request].alternatives().len()).filter_map(|rank| self.course_of_rank(request, rank));
        let request = &self.requests[request];
        !given.is_empty()
            && free.flat_map(|(course, _)| &self.enrolment.courses[course]).any(|components| {
                sections.clear();
                sections
                    .extend(components.iter().filter_map(|choices| given.iter().find(|held| choices.contains(held))));
                let fits = |&section: &SectionId| {
                    let offering = &self.enrolment.sections[section];
                    self.enrolled[section].saturating_add(request.headcount) <= offering.limit
                        && offering.parent.is_none_or(|parent| sections.contains(&parent))
                };
                sections.len() == components.len() && sections.iter().all(fits)
            })
    }
}
