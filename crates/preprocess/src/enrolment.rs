//! Courses and requests, in the form that sectioning needs.

use serde::{Deserialize, Serialize};
use timeweave_conflicts::ConflictGraph;
use timeweave_model::{Configuration, CourseId, IndexVec, MeetingId, SectionId, Sectioning, StudentId, Term};

use crate::Price;
use crate::prices::Scale;

/// Who asks for what, and the ways to take it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Enrolment {
    /// For each course, its configurations; for each of those, its components with parents before their children;
    /// and for each of those, its sections.
    pub courses: IndexVec<CourseId, Vec<Vec<Vec<SectionId>>>>,
    /// The sections.
    pub sections: IndexVec<SectionId, Offering>,
    /// The students.
    pub students: IndexVec<StudentId, Seeker>,
    /// Whether a request may go unmet.
    pub may_refuse: bool,
    /// The price of one student's clash or unmet request.
    pub price: Price,
    /// The pairs of courses that share most students, heaviest first, for the greedy strategy.
    pub heaviest_pairs: Vec<[CourseId; 2]>,
}

/// A section as students see it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Offering {
    /// Its course.
    pub course: CourseId,
    /// The section that must be taken with it.
    pub parent: Option<SectionId>,
    /// The most that it enrols.
    pub limit: u32,
    /// Its meetings.
    pub meetings: Vec<MeetingId>,
    /// Whether its students could take another section instead.
    pub has_rivals: bool,
}

/// A student as sectioning sees them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seeker {
    /// The seats that they take.
    pub headcount: u32,
    /// The courses that they ask for.
    pub requests: Vec<CourseId>,
    /// The sections that they are in now.
    pub present_sections: Vec<SectionId>,
    /// Whether they may be left with a clash.
    pub may_clash: bool,
}

impl Enrolment {
    pub(crate) fn new(term: &Term, graph: &ConflictGraph, scale: Scale) -> Self {
        let offering = |section: &timeweave_model::Section| Offering {
            course: section.course,
            parent: section.parent,
            limit: section.limit.unwrap_or(u32::MAX),
            meetings: section.meetings.clone(),
            has_rivals: term.courses[section.course].configurations.len() > 1,
        };
        let mut sections: IndexVec<SectionId, Offering> = term.sections.iter().map(offering).collect();
        for component in term.courses.iter().flat_map(|course| course.components()) {
            component.sections.iter().for_each(|&section| sections[section].has_rivals |= component.sections.len() > 1);
        }
        let student = |student: &timeweave_model::Student| Seeker {
            headcount: student.headcount,
            requests: student.requests.clone(),
            present_sections: student.present_sections.clone(),
            may_clash: term.prices_clashes_of(student),
        };
        let ways =
            |configurations: &[Configuration]| configurations.iter().map(|way| parents_first(term, way)).collect();
        Self {
            courses: term.courses.iter().map(|course| ways(&course.configurations)).collect(),
            sections,
            students: term.students.iter().map(student).collect(),
            may_refuse: term.sectioning == Sectioning::AvoidClashes,
            price: scale.price(term.weights.students.into()),
            heaviest_pairs: heaviest_pairs(term, graph),
        }
    }
}

fn parents_first(term: &Term, configuration: &Configuration) -> Vec<Vec<SectionId>> {
    let mut waiting: Vec<_> = configuration.components.iter().map(|component| component.sections.clone()).collect();
    let mut ordered = Vec::new();
    while !waiting.is_empty() {
        let waits = |section: &SectionId| {
            term.sections[*section].parent.is_some_and(|parent| waiting.iter().any(|others| others.contains(&parent)))
        };
        let ready = waiting.iter().position(|sections| !sections.iter().any(waits));
        ordered.push(waiting.remove(ready.unwrap_or(0)));
    }
    ordered
}

/// Only the pairs that name a course for the first time, since the greedy strategy has then placed it.
fn heaviest_pairs(term: &Term, graph: &ConflictGraph) -> Vec<[CourseId; 2]> {
    let mut pairs = graph.shared_students.clone();
    pairs.sort_by_key(|(_, students)| std::cmp::Reverse(*students));
    let mut seen = vec![false; term.courses.len()];
    let mut is_new = |course: CourseId| !std::mem::replace(&mut seen[course.index()], true);
    pairs.into_iter().map(|(courses, _)| courses).filter(|&[a, b]| is_new(a) | is_new(b)).collect()
}
