//! Students who were moved without need go back to the sections that they had.

use timeweave_model::{CourseId, SectionId, StudentId};

use crate::sketch::Sketch;

impl Sketch<'_> {
    /// Everyone who is no worse off in their old sections returns at once, since two who swapped cannot return one by
    /// one. Then returns are taken back until no section is overfull. The cost never rises.
    pub fn send_students_home(&mut self) {
        let term = self.term;
        let mut away: Vec<Option<Vec<SectionId>>> = vec![None; term.students.len()];
        let mut suspects: Vec<SectionId> = Vec::new();
        for student in term.students.indices() {
            if let Some(week) = self.homeward_week(student) {
                away[student.index()] = Some(self.layout.seating.enrolments[student].clone());
                suspects.extend(&week);
                self.enrol(student, week);
            }
        }
        while let Some(section) = suspects.pop() {
            while self.is_overfull(section) {
                // Cross-listed sections share their seats.
                let meetings = term.sections[section].meetings.iter();
                let sharing = [section].into_iter().chain(meetings.flat_map(|&id| term.meetings[id].sections.clone()));
                let mut sitting =
                    sharing.flat_map(|id| self.layout.seating.rosters[id].iter().map(move |&who| (who, id)));
                let has_returned = |&(student, section): &(StudentId, SectionId)| {
                    away[student.index()].as_ref().is_some_and(|week| !week.contains(&section))
                };
                let Some((student, _)) = sitting.find(has_returned) else { break };
                let week = away[student.index()].take().unwrap_or_default();
                suspects.extend(&week);
                self.enrol(student, week);
            }
        }
        self.layout.seating.commit();
    }

    /// A student's week with as many courses in their old sections as do no harm, if that is another than they have.
    fn homeward_week(&self, id: StudentId) -> Option<Vec<SectionId>> {
        let (term, student, held) = (self.term, &self.term.students[id], &self.layout.seating.enrolments[id]);
        let (present, now) = (&student.present_sections, self.layout.seating.points[id]);
        if present.iter().all(|section| held.contains(section)) {
            return None;
        }
        let course_of = |section: SectionId| term.sections[section].course;
        let can_return = |&course: &CourseId| {
            let old = || present.iter().filter(|&&section| course_of(section) == course);
            let mut parents = old().filter_map(|&section| term.sections[section].parent);
            term.completes(present, course)
                && !old().any(|&section| term.additions().reserved().bars(term, student, section))
                && !old().any(|&section| self.is_barred(id, section))
                && parents.all(|parent| present.contains(&parent))
                && old().any(|section| !held.contains(section))
        };
        let with = |week: &[SectionId], courses: &[CourseId]| {
            let kept = week.iter().filter(|&&section| !courses.contains(&course_of(section)));
            let week: Vec<_> =
                kept.chain(present.iter().filter(|&&section| courses.contains(&course_of(section)))).copied().collect();
            let week = self.without_surplus(id, week);
            let points = self.judge(id, &week);
            let is_no_worse =
                points.priced <= now.priced && points.steps <= now.steps && points.forbidden <= now.forbidden;
            (is_no_worse && !self.worsens_week(id, &week, |_| true)).then_some(week)
        };
        let courses: Vec<CourseId> = term.wanted(id).into_iter().filter(can_return).collect();
        let one_by_one = || courses.iter().fold(held.clone(), |week, &course| with(&week, &[course]).unwrap_or(week));
        Some(with(held, &courses).unwrap_or_else(one_by_one)).filter(|week| week != held)
    }
}
