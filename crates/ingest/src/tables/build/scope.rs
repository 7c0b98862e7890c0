//! The meetings that a row names.

use timeweave_model::{CourseId, InstructorId, MeetingId, SectionId, Term};

use super::drafts::extend_with_new;
use super::instructors::Teaching;

/// What a rule or a preference is about.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    pub sections: Vec<SectionId>,
    pub courses: Vec<CourseId>,
    pub instructors: Vec<InstructorId>,
}

impl Scope {
    /// The meetings of its sections, courses and instructors, in that order.
    pub fn meetings(&self, term: &Term, teaching: &Teaching) -> Vec<MeetingId> {
        let of_courses = self.courses.iter().flat_map(|&course| term.courses[course].sections());
        let of_sections = self.sections.iter().copied().chain(of_courses).flat_map(|id| &term.sections[id].meetings);
        let mut meetings = Vec::new();
        extend_with_new(
            &mut meetings,
            of_sections.chain(self.instructors.iter().flat_map(|&id| &teaching[id])).copied(),
        );
        meetings
    }
}
