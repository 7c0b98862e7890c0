//! The weeks whose meetings change as a student changes sections.

use timeweave_model::{MeetingId, StudentId};

use super::{Day, MaskedWeeks, Members, Shape, Spots, Week, each};

impl MaskedWeeks<'_> {
    fn sum_of(&self, shape: &Shape, days: &[Day; 8]) -> i64 {
        each(shape.weekdays).map(|weekday| self.tables[shape.table as usize].of(days[weekday].busy)).sum()
    }

    #[inline]
    fn of_student(&self, student: StudentId) -> &[u32] {
        if self.of_student.is_empty() { &[] } else { self.of_student.get(&student).map_or(&[], Vec::as_slice) }
    }

    /// Whether any of these rules judges what a student chooses.
    #[inline]
    pub fn judge_student(&self, student: StudentId) -> bool {
        !self.of_student(student).is_empty()
    }

    /// What a student's committed sections cost under them.
    pub fn held_price(&self, student: StudentId) -> i64 {
        let weeks = self.of_student(student).iter().map(|&position| &self.weeks[position as usize]);
        weeks.map(|week| week.shape.price(week.sum)).sum()
    }

    /// What they would cost if the student attended these meetings.
    pub fn student_price(&self, student: StudentId, chosen: &[MeetingId], spots: &Spots) -> i64 {
        let price = |&position: &u32| {
            let (Week { shape, .. }, members) = (&self.weeks[position as usize], &self.members[position as usize]);
            let meetings = members.meetings[..members.fixed].iter().chain(chosen).copied();
            shape.price(self.sum_of(shape, &self.days_of(meetings, spots)))
        };
        self.of_student(student).iter().map(price).sum()
    }

    /// Commits a student's meetings. Nothing may be tentative.
    pub fn commit_student(
        &mut self,
        student: StudentId,
        chosen: impl Iterator<Item = MeetingId> + Clone,
        spots: &Spots,
    ) {
        for at in 0..self.of_student(student).len() {
            let position = self.of_student(student)[at];
            let Members { meetings, fixed, .. } = &mut self.members[position as usize];
            meetings.drain(*fixed..).for_each(|meeting| self.of[meeting].retain(|&other| other != position));
            for meeting in chosen.clone() {
                if !self.of[meeting].contains(&position) {
                    self.of[meeting].push(position);
                    meetings.push(meeting);
                }
            }
            let days = self.days_of(self.members[position as usize].meetings.iter().copied(), spots);
            let sum = self.sum_of(&self.weeks[position as usize].shape, &days);
            let week = &mut self.weeks[position as usize];
            (week.days, week.sum) = (days, sum);
        }
    }
}
