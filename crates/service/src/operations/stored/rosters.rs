//! The enrolments that a draft may not change: those outside its department, and those that the student system made.
//!
//! A search, a repair and a move treat every student alike, so what they give is put right here, whoever made it.

use timeweave_model::{CourseId, IndexVec, MeetingId, Placement, SectionId, StudentId, Term, Timetable, pairs};

use super::catalog::department_name;

pub(super) struct Rosters<'a> {
    /// With the present timetable, and the draft's department as its scope.
    pub term: &'a Term,
    /// As the files, the edits and the events give it. Whoever is in a section here was enrolled by the student system.
    pub given: &'a Term,
}

impl Rosters<'_> {
    /// Puts back what was not the timetable's to change, and gives how many students that concerns. Where that leaves
    /// no time or seat for a course that was only asked for, that one gives way. What is still wrong then stays wrong.
    ///
    /// With `may_choose`, a student who is enrolled in two places at once is left with the timetable's choice.
    pub fn keep(&self, timetable: &mut Timetable, may_choose: bool) -> usize {
        let (mut restored, mut count) = (Vec::new(), 0);
        for id in self.term.students.indices() {
            let Some(due) = self.due(timetable, id, may_choose) else { continue };
            let had = std::mem::replace(&mut timetable.enrolments[id], due);
            restored.extend(timetable.enrolments[id].iter().filter(|one| !had.contains(one)).map(|&one| (id, one)));
            count += 1;
        }
        if restored.is_empty() {
            return count;
        }
        let mut seating = Seating { rosters: self, enrolled: timetable.enrolled(self.term), timetable };
        for &(id, section) in &restored {
            seating.free_the_time(id, section);
        }
        for (_, section) in restored {
            seating.free_a_seat(section);
        }
        count
    }

    /// The sections of the student system's that students have now, and would not have in a timetable.
    pub fn left<'a>(&'a self, timetable: &'a Timetable) -> impl Iterator<Item = (StudentId, SectionId)> + 'a {
        self.term.students.iter_enumerated().flat_map(move |(id, student)| {
            let (given, now) = (&self.given.students[id].present_sections, &timetable.enrolments[id]);
            let left = student.present_sections.iter().filter(move |one| given.contains(one) && !now.contains(one));
            left.map(move |&section| (id, section))
        })
    }

    /// Those of them whose course the student would lose too.
    pub fn dropped<'a>(&'a self, timetable: &'a Timetable) -> impl Iterator<Item = (StudentId, SectionId)> + 'a {
        self.left(timetable).filter(|&(id, one)| self.within(&timetable.enrolments[id], self.course(one)).is_empty())
    }

    /// The sections that a student must have, unless they have just those.
    pub fn due(&self, timetable: &Timetable, id: StudentId, may_choose: bool) -> Option<Vec<SectionId>> {
        let (home, offered) = (&self.term.students[id].present_sections, &timetable.enrolments[id]);
        let is_changed = |one: &&SectionId| home.contains(one) != offered.contains(one);
        let changed = || home.iter().chain(offered).filter(is_changed).copied();
        let foreign: Vec<_> = changed().filter(|&one| self.is_foreign(one)).map(|one| self.course(one)).collect();
        let is_lost = |course: CourseId| self.within(offered, course).is_empty();
        let is_owed = |&one: &SectionId| {
            let is_given = self.given.students[id].present_sections.contains(&one);
            home.contains(&one) && (is_given || (self.is_enrolled(id, self.course(one)) && is_lost(self.course(one))))
        };
        let owed: Vec<_> = changed().filter(is_owed).map(|one| self.course(one)).collect();
        if foreign.is_empty() && owed.is_empty() {
            return None;
        }
        let with_home = |of: &dyn Fn(CourseId) -> bool| -> Vec<SectionId> {
            let is_back = |one: &&SectionId| foreign.contains(&self.course(**one)) || of(self.course(**one));
            offered.iter().filter(|one| !is_back(one)).chain(home.iter().filter(is_back)).copied().collect()
        };
        let mut due = with_home(&|course| owed.contains(&course));
        let settled: Vec<_> = due.iter().copied().filter(|&one| self.is_settled(id, &due, one)).collect();
        let clashes: Vec<_> =
            pairs(&settled).filter(|&(a, b)| self.clash(id, a, b, |it| timetable.placements[it])).collect();
        if may_choose && !clashes.is_empty() {
            due = with_home(&|_| false);
        } else if clashes.iter().any(|&(a, b)| !self.clash(id, a, b, |it| self.term.meetings[it].present())) {
            // A class has moved onto another of theirs, so another section of the course is the lesser harm.
            due = with_home(&|course| owed.contains(&course) && is_lost(course));
        }
        (due.len() != offered.len() || due.iter().any(|one| !offered.contains(one))).then_some(due)
    }

    fn course(&self, section: SectionId) -> CourseId {
        self.term.sections[section].course
    }

    fn within(&self, sections: &[SectionId], course: CourseId) -> Vec<SectionId> {
        sections.iter().copied().filter(|&one| self.course(one) == course).collect()
    }

    fn is_foreign(&self, section: SectionId) -> bool {
        let owner = department_name(self.term, self.term.sections[section].department);
        self.term.scope.department.as_ref().is_some_and(|department| department != owner)
    }

    fn is_enrolled(&self, id: StudentId, course: CourseId) -> bool {
        self.given.students[id].present_sections.iter().any(|&one| self.course(one) == course)
    }

    /// Whether a student who has `sections` may not be made to give up the course of one of them.
    fn is_settled(&self, id: StudentId, sections: &[SectionId], section: SectionId) -> bool {
        let course = self.course(section);
        self.is_enrolled(id, course) || self.within(sections, course).into_iter().any(|one| self.is_foreign(one))
    }

    fn clash(&self, id: StudentId, a: SectionId, b: SectionId, place: impl Fn(MeetingId) -> Option<Placement>) -> bool {
        let visits = |one: SectionId| self.term.sections[one].meetings.iter().filter_map(|&it| Some((it, place(it)?)));
        !self.term.prices_clashes_of(&self.term.students[id])
            && visits(a).any(|x| visits(b).any(|y| x.0 != y.0 && !self.term.attendable(x.1, y.1)))
    }
}

/// Makes way for the enrolments that have been put back.
struct Seating<'a> {
    rosters: &'a Rosters<'a>,
    timetable: &'a mut Timetable,
    enrolled: IndexVec<SectionId, u64>,
}

impl Seating<'_> {
    fn free_the_time(&mut self, id: StudentId, section: SectionId) {
        for other in self.timetable.enrolments[id].clone() {
            if self.may_leave(id, other) && self.clash(id, section, other) {
                self.leave(id, other);
            }
        }
    }

    /// Those whom the timetable has newly seated go first.
    fn free_a_seat(&mut self, section: SectionId) {
        let students = &self.rosters.term.students;
        while let Some(crowd) = self.crowd(section, 0) {
            let seated = students.indices().flat_map(|id| crowd.iter().map(move |&one| (id, one)));
            let free = seated.filter(|&(id, one)| self.may_leave(id, one));
            let Some((id, one)) = free.min_by_key(|(id, one)| students[*id].present_sections.contains(one)) else {
                return;
            };
            self.leave(id, one);
        }
    }

    fn may_leave(&self, id: StudentId, section: SectionId) -> bool {
        let sections = &self.timetable.enrolments[id];
        sections.contains(&section) && !self.rosters.is_settled(id, sections, section)
    }

    fn clash(&self, id: StudentId, a: SectionId, b: SectionId) -> bool {
        self.rosters.clash(id, a, b, |meeting| self.timetable.placements[meeting])
    }

    /// The sections that would have too many students together, were there so many `more` in this one.
    fn crowd(&self, section: SectionId, more: u64) -> Option<Vec<SectionId>> {
        let term = self.rosters.term;
        if term.sections[section].limit.is_some_and(|limit| self.enrolled[section] + more > limit.into()) {
            return Some(vec![section]);
        }
        term.sections[section].meetings.iter().find_map(|&id| {
            let (seats, sections) =
                (term.rooms[self.timetable.placements[id]?.room?].capacity?, &term.meetings[id].sections);
            (sections.iter().map(|&one| self.enrolled[one]).sum::<u64>() + more > seats.into())
                .then(|| sections.clone())
        })
    }

    /// For another section of its component if one will do, and otherwise the student leaves the course.
    fn leave(&mut self, id: StudentId, section: SectionId) {
        let (term, had) = (self.rosters.term, self.timetable.enrolments[id].clone());
        let (seats, course) = (u64::from(term.students[id].headcount), self.rosters.course(section));
        let will_do = |&one: &SectionId| {
            one != section
                && term.sections[one].parent == term.sections[section].parent
                && !self.rosters.is_foreign(one)
                && self.timetable.holds_section(term, one)
                && self.crowd(one, seats).is_none()
                && had.iter().all(|&other| other == section || !self.clash(id, one, other))
        };
        let is_parent = had.iter().any(|&one| term.sections[one].parent == Some(section));
        let alike = term.component_of(section).filter(|_| !is_parent).map_or(&[][..], |component| &component.sections);
        let instead = alike.iter().copied().find(will_do);
        let gone = if instead.is_some() { vec![section] } else { self.rosters.within(&had, course) };
        gone.iter().for_each(|&one| self.enrolled[one] -= seats);
        instead.iter().for_each(|&one| self.enrolled[one] += seats);
        self.timetable.enrolments[id] = had.into_iter().filter(|one| !gone.contains(one)).chain(instead).collect();
    }
}

#[cfg(test)]
mod tests;
