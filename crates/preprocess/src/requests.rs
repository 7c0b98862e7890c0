//! The requests that have alternatives or are required, with their prices.

use serde::{Deserialize, Serialize};
use timeweave_model::{CourseId, Instance, StudentId};

use crate::enrolment::Enrolment;
use crate::prices::Scale;
use crate::reserved::Narrowed;

/// What the search must know of a request beside its course. The prices are for one student.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PricedRequest {
    /// Who asks.
    pub student: StudentId,
    /// Which of their requests it is.
    pub place: usize,
    /// The courses that will do in its place, best first.
    pub alternatives: Vec<Alternative>,
    /// The price of leaving it unmet.
    pub refusal: i64,
    /// Whether it is required.
    pub is_required: bool,
}

/// A course that will do in place of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Alternative {
    /// The course.
    pub course: CourseId,
    /// The same among the enrolment's courses, with only the sections that are open to the student.
    pub open: CourseId,
    /// The price of taking it.
    pub price: i64,
}

/// In the order of the students.
pub(crate) fn price(term: &Instance, enrolment: &mut Enrolment, scale: Scale) -> Vec<PricedRequest> {
    let (mut priced, mut narrowed) = (Vec::new(), Narrowed::default());
    for &student in term.additions().request_terms().0.keys() {
        for (place, request) in term.requests_of(student).enumerate() {
            let price = |rank| (request.shortfall(rank).cost(term) as u64).div_ceil(scale.unit as u64) as i64;
            let alternative = |(rank, course)| {
                let open = narrowed.course(term, &mut enrolment.courses, &term.students[student], course);
                Alternative { course, open, price: price(Some(rank)) }
            };
            let alternatives = request.courses().enumerate().skip(1).map(alternative).collect();
            let (refusal, is_required) = (price(None), request.is_required);
            priced.push(PricedRequest { student, place, alternatives, refusal, is_required });
        }
    }
    priced.retain(|request| request.is_required || !request.alternatives.is_empty());
    priced
}
