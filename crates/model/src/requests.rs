//! What a request says beside its course: which others will do in its place, and whether it is required.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Additions, Cost, CourseId, IndexVec, Instance, SectionId, StudentId, Term};

/// An unmet request that is required costs as much as this many that are not.
const REQUIRED: u64 = 10;
/// An alternative costs so many of these parts of an unmet request, and never more than half.
const STEPS: u64 = 20;
/// Where a student gives the same alternatives for many requests, no more ways to share them out are tried.
const MOST_TRIED: u32 = 10_000;

/// One request with all that it says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request<'a> {
    /// The course that is asked for.
    pub course: CourseId,
    /// Those that will do in its place, best first. The student asks for none of them by itself.
    pub alternatives: &'a [CourseId],
    /// Whether it is kept rather than one that is not.
    pub is_required: bool,
}

impl<'a> Request<'a> {
    /// The courses that meet it, best first.
    pub fn courses(self) -> impl Iterator<Item = CourseId> + Clone + use<'a> {
        [self.course].into_iter().chain(self.alternatives.iter().copied())
    }

    /// Those of the sections that are of such a course.
    pub fn among(self, term: &Term, sections: &[SectionId]) -> impl Iterator<Item = SectionId> {
        sections.iter().copied().filter(move |&id| self.courses().any(|course| course == term.sections[id].course))
    }

    /// What it lacks if it gets the course of that rank among [`Request::courses`], or none.
    pub fn shortfall(self, rank: Option<usize>) -> Shortfall {
        match rank {
            None => Shortfall { requests: if self.is_required { REQUIRED } else { 1 }, steps: 0 },
            Some(0) => Shortfall::default(),
            Some(rank) => {
                Shortfall { requests: 0, steps: (rank as u64 + 1).min(STEPS / 2) << u8::from(self.is_required) }
            }
        }
    }
}

/// What is lacking of some requests.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shortfall {
    /// In unmet requests.
    pub requests: u64,
    /// In parts of one, for alternatives.
    pub steps: u64,
}

impl Shortfall {
    /// What it costs.
    pub fn cost(self, term: &Term) -> Cost {
        let weight = u64::from(term.weights.students);
        let cost =
            self.requests.saturating_mul(weight).saturating_add(self.steps.saturating_mul(weight.div_ceil(STEPS)));
        Cost::try_from(cost).unwrap_or(Cost::MAX)
    }
}

/// What one request says beside its course.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Terms {
    /// See [`Request::alternatives`].
    pub alternatives: Vec<CourseId>,
    /// See [`Request::is_required`].
    pub is_required: bool,
}

/// The terms of the requests that have any.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RequestTerms(pub BTreeMap<StudentId, BTreeMap<CourseId, Terms>>);

impl RequestTerms {
    /// Whether a course will do in place of one that the student asks for.
    pub fn offers(&self, student: StudentId, course: CourseId) -> bool {
        self.0.get(&student).is_some_and(|own| own.values().any(|terms| terms.alternatives.contains(&course)))
    }

    /// Drops the terms of requests that are gone, and the alternatives that are asked for by themselves.
    pub fn tidy(&mut self, term: &Term) {
        self.0.retain(|&student, own| {
            let asked = &term.students[student].requests;
            own.retain(|course, terms| {
                terms.alternatives.retain(|other| !asked.contains(other));
                asked.contains(course) && *terms != Terms::default()
            });
            !own.is_empty()
        });
    }

    /// Follows a term that has lost some students and courses. Each list gives the new id of an old one that is left.
    pub fn renumber(
        &mut self,
        students: &IndexVec<StudentId, Option<StudentId>>,
        courses: &IndexVec<CourseId, Option<CourseId>>,
    ) {
        let follow = |(course, terms): (CourseId, Terms)| {
            let alternatives = terms.alternatives.iter().filter_map(|&other| courses[other]).collect();
            Some((courses[course]?, Terms { alternatives, ..terms }))
        };
        let all = std::mem::take(&mut self.0).into_iter();
        self.0 =
            all.filter_map(|(id, own)| Some((students[id]?, own.into_iter().filter_map(follow).collect()))).collect();
    }
}

impl Additions {
    /// A student's requests, in the order of their courses in the term.
    pub fn requests_of<'a>(&'a self, term: &'a Term, student: StudentId) -> impl Iterator<Item = Request<'a>> + Clone {
        let own = self.request_terms().0.get(&student);
        term.students[student].requests.iter().map(move |&course| match own.and_then(|own| own.get(&course)) {
            Some(Terms { alternatives, is_required }) => Request { course, alternatives, is_required: *is_required },
            None => Request { course, alternatives: &[], is_required: false },
        })
    }

    /// The courses that a student asks for, or would take in place of another, each once.
    pub fn wanted(&self, term: &Term, student: StudentId) -> Vec<CourseId> {
        let mut wanted = term.students[student].requests.clone();
        for course in self.requests_of(term, student).flat_map(|request| request.alternatives) {
            if !wanted.contains(course) {
                wanted.push(*course);
            }
        }
        wanted
    }

    /// Each request with the rank of the course that meets it, given which courses the student has whole. A course
    /// meets one request only. As many are met as can be, at the least cost.
    pub fn answers<'a>(
        &'a self,
        term: &'a Term,
        student: StudentId,
        has: impl Fn(CourseId) -> bool,
    ) -> Vec<(Request<'a>, Option<usize>)> {
        let mut answers: Vec<_> = self.requests_of(term, student).map(|it| (it, has(it.course).then_some(0))).collect();
        if answers.iter().any(|(request, rank)| rank.is_none() && request.alternatives.iter().any(|&other| has(other)))
        {
            let mut sharing = Sharing { has: &has, best: None, tried: 0 };
            sharing.extend(&mut answers, 0);
            answers = sharing.best.map_or(answers, |(_, best)| best);
        }
        answers
    }
}

type Answer<'a> = (Request<'a>, Option<usize>);

/// The search for which alternative stands in for which request.
struct Sharing<'a, 'f> {
    has: &'f dyn Fn(CourseId) -> bool,
    best: Option<((usize, u64), Vec<Answer<'a>>)>,
    tried: u32,
}

impl<'a> Sharing<'a, '_> {
    fn extend(&mut self, answers: &mut [Answer<'a>], from: usize) {
        let Some(at) = (from..answers.len()).find(|&at| answers[at].1.is_none()) else {
            let lacks = answers.iter().map(|(request, rank)| request.shortfall(*rank));
            let unmet = answers.iter().filter(|(_, rank)| rank.is_none()).count();
            let badness = (unmet, lacks.map(|it| it.requests * STEPS + it.steps).sum());
            if self.best.as_ref().is_none_or(|(best, _)| badness < *best) {
                self.best = Some((badness, answers.to_vec()));
            }
            self.tried += 1;
            return;
        };
        for (rank, course) in answers[at].0.courses().enumerate().skip(1) {
            let is_used =
                answers.iter().any(|(other, rank)| rank.and_then(|it| other.courses().nth(it)) == Some(course));
            if self.tried < MOST_TRIED && !is_used && (self.has)(course) {
                answers[at].1 = Some(rank);
                self.extend(answers, at + 1);
                answers[at].1 = None;
            }
        }
        self.extend(answers, at + 1);
    }
}

impl Instance {
    /// See [`Additions::requests_of`].
    pub fn requests_of(&self, student: StudentId) -> impl Iterator<Item = Request<'_>> + Clone {
        self.additions().requests_of(self, student)
    }

    /// Whether any of a student's requests has alternatives or is required.
    #[inline]
    pub fn has_terms(&self, student: StudentId) -> bool {
        self.additions().request_terms().0.contains_key(&student)
    }

    /// Whether a student asks for a course, or would take it in place of another.
    pub fn wants(&self, student: StudentId, course: CourseId) -> bool {
        self.students[student].requests.contains(&course) || self.additions().request_terms().offers(student, course)
    }

    /// All such courses, each once.
    pub fn wanted(&self, student: StudentId) -> Vec<CourseId> {
        self.additions().wanted(self, student)
    }

    /// [`Additions::answers`] for a student who is in these sections.
    pub fn answers(&self, student: StudentId, sections: &[SectionId]) -> Vec<(Request<'_>, Option<usize>)> {
        self.additions().answers(self, student, |course| self.completes(sections, course))
    }

    /// The courses of those sections that meet a request, each with whether that is required.
    pub fn serving(&self, student: StudentId, sections: &[SectionId]) -> Vec<(CourseId, bool)> {
        let answers = self.answers(student, sections).into_iter();
        answers.filter_map(|(request, rank)| Some((request.courses().nth(rank?)?, request.is_required))).collect()
    }
}

impl Term {
    /// Whether these sections hold one of each component of one configuration of a course, and no other of it.
    #[doc(hidden)]
    pub fn completes(&self, sections: &[SectionId], course: CourseId) -> bool {
        let taken = || sections.iter().filter(|&&section| self.sections[section].course == course);
        let count = taken().count();
        self.courses[course].configurations.iter().any(|way| {
            let has_one = |choices: &[SectionId]| taken().filter(|section| choices.contains(section)).count() == 1;
            way.components.len() == count && way.components.iter().all(|component| has_one(&component.sections))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Student;

    /// A student asks for courses 0 and 1, with those alternatives among 2 and 3.
    fn ranks(alternatives: [&[usize]; 2], required: Option<usize>, has: &[usize]) -> Vec<Option<usize>> {
        let mut term = Term::new("test", 1);
        let student = term.students.push(Student::new("S", [0, 1].map(CourseId::new).to_vec()));
        let mut additions = Additions::default();
        for (course, alternatives) in alternatives.into_iter().enumerate() {
            let alternatives = alternatives.iter().copied().map(CourseId::new).collect();
            let own = additions.request_terms_mut().0.entry(student).or_default();
            own.insert(CourseId::new(course), Terms { alternatives, is_required: required == Some(course) });
        }
        additions.answers(&term, student, |course| has.contains(&course.index())).iter().map(|it| it.1).collect()
    }

    #[test]
    fn one_course_stands_in_for_one_request_and_for_the_required_one_first() {
        assert_eq!(ranks([&[2], &[2]], None, &[2]), [Some(1), None]);
        assert_eq!(ranks([&[2], &[2]], Some(1), &[2]), [None, Some(1)]);
        assert_eq!(ranks([&[2], &[2]], None, &[0, 2]), [Some(0), Some(1)]);
    }

    #[test]
    fn alternatives_are_shared_out_to_meet_the_most_requests_and_then_by_rank() {
        assert_eq!(ranks([&[2, 3], &[2]], None, &[2, 3]), [Some(2), Some(1)]);
        assert_eq!(ranks([&[3, 2], &[2, 3]], None, &[2, 3]), [Some(1), Some(1)]);
    }
}
