//! Requests that other courses may meet. A student takes each course for one request only.

use timeweave_model::{CourseId, SectionId, StudentId};
use timeweave_preprocess::internal::Alternative;

use super::choose::Terms;
use super::{Request, RequestId, Students};
use crate::state::State;

impl<'p> Request<'p> {
    #[inline]
    pub(super) fn alternatives(&self) -> &'p [Alternative] {
        self.terms.map_or(&[], |terms| &terms.alternatives)
    }

    #[inline]
    pub(super) fn has_alternatives(&self) -> bool {
        !self.alternatives().is_empty()
    }

    pub(super) fn is_required(&self) -> bool {
        self.terms.is_some_and(|terms| terms.is_required)
    }
}

impl Students<'_> {
    pub(super) fn requests_of(&self, student: StudentId) -> impl Iterator<Item = RequestId> + use<> {
        let first = self.requests.raw.partition_point(|request| request.student < student);
        (first..first + self.enrolment.students[student].requests.len()).map(RequestId::new)
    }

    /// What a request pays for meeting it by these sections rather than by its own course.
    #[inline]
    pub(super) fn rank_price(&self, request: RequestId, sections: &[SectionId]) -> i64 {
        let request = &self.requests[request];
        let Some(&section) = sections.first().filter(|_| request.has_alternatives()) else { return 0 };
        let taken = self.enrolment.sections[section].course;
        request
            .alternatives()
            .iter()
            .find(|it| it.course == taken)
            .map_or(0, |it| it.price * i64::from(request.headcount))
    }

    /// The course of that rank among those that meet a request, with its price, unless another request has it.
    #[inline]
    pub(super) fn course_of_rank(&self, id: RequestId, rank: usize) -> Option<(CourseId, i64)> {
        let request = &self.requests[id];
        let Some(other) = rank.checked_sub(1).map(|at| request.alternatives()[at]) else {
            return Some((request.course, 0));
        };
        self.rival_for(id, other.course).is_none().then_some((other.open, other.price * i64::from(request.headcount)))
    }

    /// The student's other request that an alternative of this one already meets.
    #[inline]
    pub(super) fn rival_for(&self, request: RequestId, course: CourseId) -> Option<RequestId> {
        if !self.requests[request].has_alternatives() {
            return None;
        }
        let holds = |&other: &RequestId| {
            let held = self.requests[other].sections.first();
            other != request && held.is_some_and(|&section| self.enrolment.sections[section].course == course)
        };
        self.requests_of(self.requests[request].student).find(holds)
    }

    /// Tries to meet an unmet request by an alternative that meets another now, which then takes what is left to it.
    /// Returns the price, if that is `most` or less.
    pub(super) fn take_over(&mut self, state: &mut State, request: RequestId, most: i64, terms: Terms) -> Option<i64> {
        self.requests[request].alternatives().iter().find_map(|alternative| {
            let (rival, before) = (self.rival_for(request, alternative.course)?, self.checkpoint());
            let mut delta = self.refusal_price(state, rival, terms) - self.held_price(state, rival, terms);
            self.reassign(state, rival, &[]);
            for request in [request, rival] {
                let refusal = self.refusal_price(state, request, terms);
                if let Some(price) = self.choose(state, request, refusal - 1, terms) {
                    self.take_chosen(state, request);
                    delta += price - refusal;
                }
            }
            if delta > most {
                self.undo(state, before);
            }
            (delta <= most).then_some(delta)
        })
    }

    /// What a student's requests pay for being unmet, or met by alternatives.
    pub fn shortfall_price(&self, student: StudentId) -> i64 {
        let price = |request: RequestId| match &self.requests[request].sections[..] {
            [] => self.unmet_price(request),
            sections => self.rank_price(request, sections),
        };
        self.requests_of(student).map(price).sum()
    }
}
