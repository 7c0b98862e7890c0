//! Judging a student's week, and changing it.

use timeweave_model::{MeetingId, SectionId, Sectioning, Shortfall, StudentId, pairs};

use super::Points;
use crate::sketch::{Price, Sketch};

impl Sketch<'_> {
    pub fn student_price(&self, points: u64) -> Price {
        Price::from(points) * Price::from(self.term.weights.students)
    }

    pub fn points_price(&self, Points { priced, steps, .. }: Points) -> Price {
        self.student_price(priced) + Price::from(Shortfall { requests: 0, steps }.cost(self.term))
    }

    pub fn price_all_students(&mut self) {
        for student in self.term.students.indices() {
            let points = self.judge(student, &self.layout.seating.enrolments[student]);
            self.layout.seating.points[student] = points;
            self.layout.seating.total += points;
        }
    }

    /// Gives a student these sections, tentatively.
    pub(super) fn enrol(&mut self, student: StudentId, sections: Vec<SectionId>) {
        let points = self.judge(student, &sections);
        self.spend(250);
        let (sections, points) = self.layout.seating.replace(self.term, student, sections, points);
        self.layout.seating.log.push((student, sections, points));
        self.count_week(student);
    }

    /// Takes back what has been tentative since a checkpoint.
    pub fn undo_students(&mut self, checkpoint: usize) {
        for (student, sections, points) in self.layout.seating.log.split_off(checkpoint).into_iter().rev() {
            self.layout.seating.replace(self.term, student, sections, points);
            self.count_week(student);
        }
    }

    /// How many pairs of two sections' meetings cannot both be attended.
    #[inline]
    pub(super) fn clashes(&self, a: SectionId, b: SectionId) -> u64 {
        let mut clashes = 0;
        for &x in &self.term.sections[a].meetings {
            let Some(here) = self.placement(x) else { continue };
            let clash =
                |&&y: &&MeetingId| x != y && self.placement(y).is_some_and(|there| !self.term.attendable(here, there));
            clashes += self.term.sections[b].meetings.iter().filter(clash).count() as u64;
        }
        clashes
    }

    pub(super) fn judge(&self, id: StudentId, sections: &[SectionId]) -> Points {
        let student = &self.term.students[id];
        self.spend(100 + 25 * sections.len() * sections.len());
        let (unmet, steps) = if self.term.has_terms(id) {
            let lacks = self.term.answers(id, sections).into_iter().map(|(request, rank)| request.shortfall(rank));
            lacks.fold((0, 0), |(unmet, steps), it| (unmet + it.requests, steps + it.steps))
        } else {
            (student.requests.iter().filter(|&&course| !self.term.completes(sections, course)).count() as u64, 0)
        };
        let clashes: u64 = pairs(sections).map(|(a, b)| self.clashes(a, b)).sum();
        let (priced, forbidden) = match (self.term.sectioning, self.term.prices_clashes_of(student)) {
            (Sectioning::PriceClashes, _) => (clashes, unmet),
            (Sectioning::AvoidClashes, true) => (clashes + unmet, 0),
            (Sectioning::AvoidClashes, false) => (unmet, clashes),
        };
        let [priced, forbidden, steps] = [priced, forbidden, steps].map(|it| it * u64::from(student.headcount));
        Points { priced, forbidden, steps }
    }
}
