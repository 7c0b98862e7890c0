//! The best way for one student to take one course: the fewest clashes, and then the fewest sections that are new to
//! them.

use timeweave_model::{Component, CourseId, MeetingId, SectionId, Sectioning, StudentId};

use crate::sketch::{Sketch, Spot};

/// No more sections than this are tried, so that a course of many components cannot stall a question.
const MOST_TRIED: u32 = 2000;

/// What a way must respect.
#[derive(Clone, Copy, Default)]
pub struct Terms {
    /// It has no more clashes than this.
    pub most_clashes: u64,
    /// It may fill a section past its limit, since the caller will make room.
    pub may_overfill: bool,
    /// It avoids these sections.
    pub avoid: Option<SectionId>,
}

struct Quest<'q> {
    student: StudentId,
    terms: Terms,
    /// The student's sections of other courses, and then those chosen so far.
    week: Vec<SectionId>,
    others: usize,
    held: &'q [SectionId],
    tried: u32,
    best: Option<((u64, u32), Vec<SectionId>)>,
}

impl Sketch<'_> {
    /// The student's whole week with the course taken in the best way.
    pub(super) fn best_week(&self, student: StudentId, course: CourseId, terms: Terms) -> Option<Vec<SectionId>> {
        let (held, week) = (&self.layout.seating.enrolments[student], self.week_without(student, course));
        let mut quest = Quest { student, terms, others: week.len(), week, held, tried: 0, best: None };
        for configuration in &self.term.courses[course].configurations {
            self.choose(&mut quest, &configuration.components, (0, 0));
        }
        self.spend(150 + quest.tried as usize * (20 + 15 * held.len()));
        quest.best.map(|(_, week)| week)
    }

    pub(super) fn week_without(&self, student: StudentId, course: CourseId) -> Vec<SectionId> {
        let held = self.layout.seating.enrolments[student].iter().copied();
        held.filter(|&section| self.term.sections[section].course != course).collect()
    }

    fn choose(&self, quest: &mut Quest, components: &[Component], so_far: (u64, u32)) {
        let parent = |section: SectionId| self.term.sections[section].parent;
        let Some((component, rest)) = components.split_first() else {
            let is_whole =
                quest.week[quest.others..].iter().filter_map(|&id| parent(id)).all(|id| quest.week.contains(&id));
            if is_whole && !self.worsens_week(quest.student, &quest.week, |rule| rule.is_required()) {
                quest.best = Some((so_far, quest.week.clone()));
            }
            return;
        };
        let mut parents = quest.week[quest.others..].iter().filter_map(|&section| parent(section));
        let forced = parents.find(|parent| component.sections.contains(parent));
        for &section in component.sections.iter().filter(|&&section| forced.is_none_or(|forced| forced == section)) {
            quest.tried += 1;
            if quest.tried > MOST_TRIED {
                return;
            }
            let may_come = |parent: SectionId| rest.iter().any(|later| later.sections.contains(&parent));
            let is_orphan = parent(section).is_some_and(|parent| !quest.week.contains(&parent) && !may_come(parent));
            if is_orphan || !self.admits(quest, section) {
                continue;
            }
            let clashes: u64 = quest.week.iter().map(|&other| self.clashes(section, other)).sum();
            let was_theirs = self.term.students[quest.student].present_sections.contains(&section);
            let novelty = if was_theirs { 0 } else { 1 + u32::from(!quest.held.contains(&section)) };
            let price = (so_far.0 + clashes, so_far.1 + novelty);
            if price.0 <= quest.terms.most_clashes && quest.best.as_ref().is_none_or(|(best, _)| price < *best) {
                quest.week.push(section);
                self.choose(quest, rest, price);
                quest.week.pop();
            }
        }
    }

    fn admits(&self, quest: &Quest, id: SectionId) -> bool {
        let (section, seating) = (&self.term.sections[id], &self.layout.seating);
        let headcount = u64::from(self.term.students[quest.student].headcount);
        let fits = |&meeting: &MeetingId| {
            let visits = |week: &[SectionId]| {
                self.term.meetings[meeting].sections.iter().filter(|section| week.contains(section)).count() as u64
            };
            let others = seating.attendance(self.term, meeting) - headcount * visits(quest.held);
            let others = if quest.terms.may_overfill { 0 } else { others };
            others + headcount * (visits(&quest.week) + 1) <= self.seats(meeting)
        };
        let others = seating.enrolled[id] - if quest.held.contains(&id) { headcount } else { 0 };
        let others = if quest.terms.may_overfill { 0 } else { others };
        quest.terms.avoid != Some(id)
            && !self.term.additions().reserved().bars(self.term, &self.term.students[quest.student], id)
            && section.limit.is_none_or(|limit| others + headcount <= limit.into())
            && section.meetings.iter().all(fits)
            && !self.is_barred(quest.student, id)
    }

    /// Whether a room of the section lacks what the student needs.
    pub(super) fn is_barred(&self, student: StudentId, section: SectionId) -> bool {
        let room = |meeting: MeetingId| self.placement(meeting).and_then(|place| place.room);
        self.term.sections[section].meetings.iter().any(|&id| self.term.unmet_need(student, id, room(id)).is_some())
    }

    /// How many students a meeting can enrol where it is.
    pub(super) fn seats(&self, meeting: MeetingId) -> u64 {
        let is_pending = self.term.meetings[meeting].waits() || !matches!(self.layout.spots[meeting], Spot::At(_));
        if is_pending || self.term.sectioning == Sectioning::PriceClashes {
            return u64::MAX;
        }
        let capacity = self.placement(meeting).and_then(|place| self.term.rooms[place.room?].capacity);
        if self.holds(meeting) { capacity.map_or(u64::MAX, u64::from) } else { 0 }
    }

    /// Whether a section is past its limit, or one of its meetings past its seats.
    pub(super) fn is_overfull(&self, id: SectionId) -> bool {
        let (section, seating) = (&self.term.sections[id], &self.layout.seating);
        section.limit.is_some_and(|limit| seating.enrolled[id] > limit.into())
            || section.meetings.iter().any(|&meeting| seating.attendance(self.term, meeting) > self.seats(meeting))
    }
}
