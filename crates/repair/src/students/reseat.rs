//! Students follow their sections. Nobody moves but those who must, and those who swap with them.

use timeweave_model::{CourseId, SectionId, Sectioning, StudentId, pairs};

use super::ways::Terms;
use crate::sketch::{Sketch, Step};

/// How many students of a full section are asked to swap with someone who would otherwise lose the course.
const ASKED: usize = 6;

impl Sketch<'_> {
    /// Mends the weeks that moves have spoilt and meets the requests that they allow, tentatively. `before` says where
    /// the meetings were, in their order.
    pub fn reseat(&mut self, before: &[Step]) {
        let term = self.term;
        if !self.layout.seating.is_sectioned {
            return;
        }
        let (mut students, mut sections, mut courses) = (Vec::new(), Vec::new(), Vec::new());
        for &(id, old) in before.iter().filter(|&&(id, old)| old != self.placement(id)) {
            let (meeting, now) = (&term.meetings[id], self.placement(id));
            let is_felt = old.map(|old| old.time) != now.map(|now| now.time) || !term.travel.is_empty();
            let old_seats = old.and_then(|old| old.room).map_or(Some(0), |room| term.rooms[room].capacity);
            let has_grown = old_seats.is_some_and(|seats| u64::from(seats) < self.seats(id))
                || term.access().students().next().is_some();
            for &section in &meeting.sections {
                sections.push(section);
                students.extend(self.layout.seating.rosters[section].iter().filter(|_| is_felt));
                courses.extend((is_felt || has_grown).then_some(term.sections[section].course));
            }
        }
        students.sort_unstable();
        students.dedup();
        let mut hurt = Vec::new();
        for &student in &students {
            let (held, old) = (&self.layout.seating.enrolments[student], self.layout.seating.points[student]);
            let now = self.judge(student, held);
            if now != old {
                self.enrol(student, held.clone());
            }
            let is_torn = now.forbidden > 0 && !term.prices_clashes_of(&term.students[student]);
            hurt.extend((now.priced > old.priced || is_torn).then_some(student));
        }
        hurt.iter().for_each(|&student| self.untangle(student, &courses));
        sections.iter().for_each(|&section| self.thin_out(section));
        for &student in &students {
            term.students[student].requests.iter().for_each(|&course| self.admit(student, course));
        }
        for course in courses {
            self.ties.askers[course].iter().for_each(|&student| self.admit(student, course));
        }
    }

    /// Makes every enrolment valid for good, after edits of the term such as new requests and lower limits.
    pub fn tidy_students(&mut self) {
        let term = self.term;
        for (id, student) in term.students.iter_enumerated() {
            let held = &self.layout.seating.enrolments[id];
            let has_parent = |&section: &SectionId| term.sections[section].parent.is_none_or(|id| held.contains(&id));
            let is_sound = |course: CourseId| {
                let mut own = held.iter().filter(|&&section| term.sections[section].course == course);
                let is_open = |&section: &SectionId| !term.additions().reserved().bars(term, student, section);
                term.wants(id, course)
                    && term.completes(held, course)
                    && own.all(|section| has_parent(section) && is_open(section))
            };
            let sound: Vec<_> = held.iter().copied().filter(|&id| is_sound(term.sections[id].course)).collect();
            let sound = self.without_surplus(id, sound);
            if sound.len() < held.len() {
                self.enrol(id, sound);
            }
            if self.layout.seating.points[id].forbidden > 0 && !term.prices_clashes_of(student) {
                self.untangle(id, &[]);
            }
        }
        term.sections.indices().for_each(|section| self.thin_out(section));
        // Those who had the course come before those who only ask for it.
        for had in [true, false] {
            for (id, student) in term.students.iter_enumerated() {
                for &course in &student.requests {
                    if self.layout.seating.points[id].all() > 0 && self.had(id, course) == had {
                        self.admit(id, course);
                    }
                }
            }
        }
        self.layout.seating.commit();
    }

    pub(super) fn had(&self, student: StudentId, course: CourseId) -> bool {
        self.term.students[student].present_sections.iter().any(|&id| self.term.sections[id].course == course)
    }

    /// The clashes that a course is part of in a student's week.
    fn clashes_of(&self, student: StudentId, course: CourseId) -> u64 {
        let is_in = |section: SectionId| self.term.sections[section].course == course;
        let pairs = pairs(&self.layout.seating.enrolments[student]).filter(|&(a, b)| is_in(a) || is_in(b));
        pairs.map(|(a, b)| self.clashes(a, b)).sum()
    }

    /// Ends a student's clashes by other sections, first of the `moved` courses. A clash that is forbidden and has no
    /// such cure costs them a course.
    fn untangle(&mut self, id: StudentId, moved: &[CourseId]) {
        let may_clash = self.term.prices_clashes_of(&self.term.students[id]);
        loop {
            let held = &self.layout.seating.enrolments[id];
            let courses = held.iter().map(|&section| self.term.sections[section].course);
            let mut torn: Vec<(u64, CourseId)> = courses.map(|course| (self.clashes_of(id, course), course)).collect();
            self.spend(40 * held.len() * held.len());
            torn.retain(|&(clashes, _)| clashes > 0);
            torn.sort_unstable_by_key(|&(clashes, course)| {
                (std::cmp::Reverse(clashes), !moved.contains(&course), course)
            });
            torn.dedup();
            let mut cure = |may_swap: bool| {
                torn.iter().any(|&(clashes, course)| {
                    let most_clashes = if may_clash { clashes - 1 } else { 0 };
                    self.switch(id, course, Terms { most_clashes, may_overfill: may_swap, avoid: None })
                })
            };
            if !cure(false) && !cure(true) {
                let worst = torn.iter().min_by_key(|&&(_, course)| self.is_required(id, course));
                let Some(&(_, course)) = worst.filter(|_| !may_clash) else { return };
                self.enrol(id, self.week_without(id, course));
            }
        }
    }

    /// Takes the course in the best way, if there is one. Where that overfills a section, someone must swap out of it.
    fn switch(&mut self, student: StudentId, course: CourseId, terms: Terms) -> bool {
        let Some(week) = self.best_week(student, course, terms) else { return false };
        let held = &self.layout.seating.enrolments[student];
        let joined: Vec<SectionId> = week.iter().copied().filter(|section| !held.contains(section)).collect();
        let checkpoint = self.layout.seating.checkpoint();
        self.enrol(student, week);
        for &section in joined.iter().rev().filter(|_| terms.may_overfill) {
            if self.is_overfull(section) {
                let roster = &self.layout.seating.rosters[section];
                // Each asks different people, so that the same few refusals do not block everyone.
                let asked = roster.iter().cycle().skip(student.index() % roster.len()).take(ASKED.min(roster.len()));
                for other in asked.copied().filter(|&other| other != student).collect::<Vec<_>>() {
                    if self.is_overfull(section) {
                        self.step_aside(other, section);
                    }
                }
            }
        }
        let fits = !terms.may_overfill || !joined.iter().any(|&section| self.is_overfull(section));
        if !fits {
            self.undo_students(checkpoint);
        }
        fits
    }

    /// Leaves a section for another with a free seat, if that brings no further clash.
    fn step_aside(&mut self, student: StudentId, section: SectionId) -> bool {
        let course = self.term.sections[section].course;
        let may_clash = self.term.prices_clashes_of(&self.term.students[student]);
        let most_clashes = if may_clash { self.clashes_of(student, course) } else { 0 };
        self.switch(student, course, Terms { most_clashes, may_overfill: false, avoid: Some(section) })
    }

    /// Takes out those whose needs its rooms lack, and brings a section within its limit and its seats: by those who can go elsewhere, and then by the last on the
    /// list.
    fn thin_out(&mut self, section: SectionId) {
        let term = self.term;
        for student in term.access().students().filter(|&student| student < term.students.len()) {
            let is_in = self.layout.seating.enrolments[student].contains(&section);
            if is_in && self.is_barred(student, section) && !self.step_aside(student, section) {
                self.enrol(student, self.week_without(student, term.sections[section].course));
                self.admit(student, term.sections[section].course);
            }
        }
        let course = self.term.sections[section].course;
        for (must, spares_required) in [(false, true), (true, true), (true, false)] {
            if !self.is_overfull(section) {
                return;
            }
            for student in self.layout.seating.rosters[section].clone().into_iter().rev() {
                if self.is_overfull(section)
                    && !self.step_aside(student, section)
                    && must
                    && !(spares_required && self.is_required(student, course))
                {
                    self.enrol(student, self.week_without(student, course));
                    self.admit(student, course);
                }
            }
        }
    }

    /// Meets a request if it is unmet and can be met. Only someone who had the course may ask another to swap.
    fn admit(&mut self, id: StudentId, course: CourseId) {
        if self.term.has_terms(id) {
            self.admit_on_terms(id, course);
        } else {
            self.enter(id, course);
        }
    }

    /// The same for one course, whatever else would do. Says whether the student got it.
    pub(super) fn enter(&mut self, id: StudentId, course: CourseId) -> bool {
        let held = &self.layout.seating.enrolments[id];
        self.spend(10);
        let is_in = |&section: &SectionId| self.term.sections[section].course == course;
        if self.layout.seating.points[id].all() == 0 || held.iter().any(is_in) {
            return false;
        }
        let most_clashes = if self.term.sectioning == Sectioning::PriceClashes { u64::MAX } else { 0 };
        let terms = Terms { most_clashes, ..Terms::default() };
        self.switch(id, course, terms)
            || ((most_clashes > 0 || self.had(id, course))
                && self.switch(id, course, Terms { may_overfill: true, ..terms }))
    }
}
