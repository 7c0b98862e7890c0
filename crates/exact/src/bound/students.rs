//! What students cost whatever the timetable.

use rustc_hash::FxHashMap;
use timeweave_model::{
    Component, Cost, CourseId, IndexVec, Instance, MeetingId, SectionId, Sectioning, StudentId, Term, Time, index_vec,
};

use super::sure_times;
use crate::space::Space;

/// The cost of requests beyond the seats there can be, and of courses that clash however they are taken.
pub(crate) fn enrolment_bound(space: &Space) -> Cost {
    let term = space.term;
    if term.students.is_empty() {
        return 0;
    }
    let may_refuse = term.sectioning == Sectioning::AvoidClashes;
    let refused = if may_refuse { beyond_seats(space) } else { index_vec![0; term.courses.len()] };
    let mut clashes = Clashes::new(space);
    let mut students: u64 = refused.iter().sum();
    for (id, student) in term.students.iter_enumerated() {
        // A refusal that is already counted may be the very one that ends a clash.
        let mut open: Vec<CourseId> = sure_of(term, id).collect();
        open.retain(|&course| refused[course] == 0 && !clashes.settled[course].is_empty());
        let mut count = 0;
        while let Some(course) = open.pop() {
            if !may_refuse {
                count += open.iter().chain([&course]).map(|&other| clashes.between(course, other)).sum::<u64>();
            } else if clashes.between(course, course) > 0 {
                count += 1;
            } else if let Some(rival) = open.iter().position(|&other| clashes.between(course, other) > 0) {
                open.swap_remove(rival);
                count += 1;
            }
        }
        students += count * u64::from(student.headcount);
    }
    Cost::try_from(students.saturating_mul(term.weights.students.into())).unwrap_or(Cost::MAX)
}

/// The courses that a student must have or else lose a request.
fn sure_of(term: &Instance, student: StudentId) -> impl Iterator<Item = CourseId> {
    term.requests_of(student).filter(|request| request.alternatives.is_empty()).map(|request| request.course)
}

/// For each course, how many more ask for it than its limits and its largest rooms allow.
fn beyond_seats(space: &Space) -> IndexVec<CourseId, u64> {
    let term = space.term;
    let largest_room = |&meeting: &MeetingId| term.rooms[*space.rooms[meeting].last()?].capacity;
    let seats = |&section: &SectionId| {
        let section = &term.sections[section];
        u64::from(section.meetings.iter().filter_map(largest_room).chain(section.limit).min().unwrap_or(u32::MAX))
    };
    let mut wanting: IndexVec<CourseId, u64> = index_vec![0; term.courses.len()];
    for (id, student) in term.students.iter_enumerated() {
        sure_of(term, id).for_each(|course| wanting[course] += u64::from(student.headcount));
    }
    for (wanting, course) in wanting.iter_mut().zip(&term.courses) {
        for configuration in &course.configurations {
            let each = configuration.components.iter().map(|component| component.sections.iter().map(seats).sum());
            *wanting = wanting.saturating_sub(each.min().unwrap_or(u64::MAX));
        }
    }
    wanting
}

struct Clashes<'a> {
    term: &'a Term,
    sure: IndexVec<MeetingId, Option<Time>>,
    /// The components that every student of a course takes, and whose sections each have a time that is sure.
    settled: IndexVec<CourseId, Vec<&'a Component>>,
    known: FxHashMap<[CourseId; 2], u64>,
}

impl<'a> Clashes<'a> {
    fn new(space: &Space<'a>) -> Self {
        let (term, sure) = (space.term, sure_times(space));
        let is_sure = |&section: &SectionId| term.sections[section].meetings.iter().any(|&id| sure[id].is_some());
        let settled = term.courses.iter().map(|course| {
            let compulsory = course.components().filter(|_| course.configurations.len() == 1);
            compulsory.filter(|component| component.sections.iter().all(is_sure)).collect()
        });
        Self { term, settled: settled.collect(), sure, known: FxHashMap::default() }
    }

    /// The pairs of components, of two courses or within one, that clash whichever sections are taken.
    fn between(&mut self, a: CourseId, b: CourseId) -> u64 {
        let (term, sure) = (self.term, &self.sure);
        let overlap = |x: MeetingId, y: MeetingId| x != y && sure[x].zip(sure[y]).is_some_and(|(x, y)| x.overlaps(y));
        let meetings = |&section: &SectionId| &term.sections[section].meetings;
        let doomed = |first: &Component, second: &Component| {
            let clash = |p: &[MeetingId], q: &[MeetingId]| p.iter().any(|&x| q.iter().any(|&y| overlap(x, y)));
            first.sections.iter().all(|p| second.sections.iter().all(|q| clash(meetings(p), meetings(q))))
        };
        *self.known.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            let with = |(at, first): (usize, &&Component)| {
                let rivals = &self.settled[b][if a == b { at + 1 } else { 0 }..];
                rivals.iter().filter(|second| doomed(first, second)).count() as u64
            };
            self.settled[a].iter().enumerate().map(with).sum()
        })
    }
}
