//! The weeks that one student could have.

use timeweave_model::criteria::GoodDays;
use timeweave_model::{Component, DayShape, Instance, MeetingId, Placement, SectionId, StudentId, Time, Timetable};

use super::Comfort;

/// No more ways to take one course are looked at, nor more sections on the way to them.
const MOST_WAYS: usize = 64;
const MOST_TRIED: usize = 2000;

/// Prices weeks, and counts them.
pub(super) struct Week {
    days: GoodDays,
    /// Where each section's meetings are. The term's own lists lie too far apart in memory to be quick.
    visits: Vec<(MeetingId, Placement)>,
    firsts: Vec<usize>,
    times: Vec<Time>,
    pub priced: usize,
}

impl Week {
    pub fn new(term: &Instance, timetable: &Timetable, days: GoodDays) -> Self {
        let (mut visits, mut firsts) = (Vec::new(), vec![0]);
        for section in &term.sections {
            visits.extend(section.meetings.iter().filter_map(|&id| Some((id, timetable.placements[id]?))));
            firsts.push(visits.len());
        }
        Self { days, visits, firsts, times: Vec::new(), priced: 0 }
    }

    #[inline]
    fn visits(&self, section: SectionId) -> &[(MeetingId, Placement)] {
        &self.visits[self.firsts[section.index()]..self.firsts[section.index() + 1]]
    }

    pub fn points(&mut self, sections: &[SectionId]) -> u64 {
        let mut times = std::mem::take(&mut self.times);
        times.clear();
        sections.iter().for_each(|&section| times.extend(self.visits(section).iter().map(|(_, at)| at.time)));
        times.sort_unstable_by_key(|time| time.start);
        // Weekdays with the same meetings, as Monday and Wednesday often have, are priced once.
        let (mut left, mut points) = (times.iter().fold(0, |days, time| days | time.days.0), 0);
        while left != 0 {
            let day = left.trailing_zeros() as u8;
            let alike =
                times.iter().fold(left, |alike, it| alike & if it.days.contains(day) { it.days.0 } else { !it.days.0 });
            points +=
                DayShape::on(day, &times).map_or(0, |shape| self.days.points(shape)) * u64::from(alike.count_ones());
            left &= !(alike | 1 << day);
        }
        (self.times, self.priced) = (times, self.priced + 1);
        points
    }
}

/// The sections that make up a course.
type Way = Vec<SectionId>;
/// All of a student's sections, with the points of that week.
type Priced = (Vec<SectionId>, u64);

impl Comfort<'_> {
    /// The ways to take a course that have seats for a student who is counted nowhere. `held` is the first.
    pub(super) fn open_ways(&self, student: StudentId, held: &[SectionId]) -> Vec<Way> {
        let (mut ways, mut tried) = (vec![held.to_vec()], 0);
        for configuration in &self.term.courses[self.term.sections[held[0]].course].configurations {
            self.add_ways(student, &configuration.components, &mut Vec::new(), (&mut ways, &mut tried));
        }
        ways
    }

    fn add_ways(&self, student: StudentId, rest: &[Component], way: &mut Way, found: (&mut Vec<Way>, &mut usize)) {
        let (ways, tried) = found;
        let Some((component, rest)) = rest.split_first() else {
            let mut parents = way.iter().filter_map(|&section| self.term.sections[section].parent);
            if parents.all(|parent| way.contains(&parent)) && !way.iter().all(|section| ways[0].contains(section)) {
                ways.push(way.clone());
            }
            return;
        };
        // Each starts elsewhere, so that equally good sections fill evenly and all of a long list are tried by someone.
        let (earlier, later) = component.sections.split_at(student.index() % component.sections.len().max(1));
        for &section in later.iter().chain(earlier) {
            *tried += 1;
            if ways.len() < MOST_WAYS && *tried < MOST_TRIED && self.has_seats(student, section) {
                way.push(section);
                self.add_ways(student, rest, way, (ways, tried));
                way.pop();
            }
        }
    }

    fn has_seats(&self, student: StudentId, section: SectionId) -> bool {
        let (term, headcount) = (self.term, u64::from(self.term.students[student].headcount));
        self.enrolled[section] + headcount <= self.most[section]
            && term.sections[section].meetings.iter().all(|&id| self.seated[id] + headcount <= self.seats[id])
    }

    /// The best week with one of each of these lists of ways, if it is better than the student has.
    pub(super) fn best_of(&mut self, student: StudentId, courses: &[Vec<Way>]) -> Option<Priced> {
        if courses.iter().all(|ways| ways.len() == 1) {
            return None;
        }
        let mut week = self.timetable.enrolments[student].clone();
        week.retain(|section| !courses.iter().any(|ways| ways[0].contains(section)));
        let mut best = None;
        self.descend(student, courses, &mut week, &mut best);
        best
    }

    fn descend(&mut self, student: StudentId, rest: &[Vec<Way>], week: &mut Way, best: &mut Option<Priced>) {
        let Some((ways, rest)) = rest.split_first() else {
            let limit = best.as_ref().map_or(self.points[student], |(_, points)| *points);
            if let Some(points) = self.points_below(student, week, limit) {
                *best = Some((week.clone(), points));
            }
            return;
        };
        let others = week.len();
        for way in ways {
            if self.join(student, week, way) {
                self.descend(student, rest, week, best);
            }
            week.truncate(others);
        }
    }

    /// A student's week with `taken` in place of `given`, if it has fewer points than `limit`.
    pub(super) fn traded(
        &mut self,
        student: StudentId,
        given: &[SectionId],
        taken: &[SectionId],
        limit: u64,
    ) -> Option<Priced> {
        let mut week = self.timetable.enrolments[student].clone();
        week.retain(|section| !given.contains(section));
        let points = self.join(student, &mut week, taken).then(|| self.points_below(student, &week, limit))??;
        Some((week, points))
    }

    /// Adds sections to a week, unless that brings a clash, or a meeting twice, which the student has not already.
    fn join(&self, student: StudentId, week: &mut Way, way: &[SectionId]) -> bool {
        let (term, held) = (self.term, &self.timetable.enrolments[student]);
        let visits = |section: SectionId| self.week.visits(section).iter();
        way.iter().all(|&section| {
            let lacks = visits(section).any(|&(id, place)| term.unmet_need(student, id, place.room).is_some());
            if lacks || term.additions().reserved().bars(term, &term.students[student], section) {
                return false;
            }
            let clashes = |&other: &SectionId| {
                visits(section).any(|a| {
                    visits(other).any(|b| a.1.time.shares_date(b.1.time) && (a.0 == b.0 || !term.attendable(a.1, b.1)))
                }) && !(held.contains(&section) && held.contains(&other))
            };
            let fits = !week.iter().any(clashes);
            week.push(section);
            fits
        })
    }

    /// The points of a week, if they are fewer than `limit` and it keeps the student's rules no worse than theirs does.
    fn points_below(&mut self, student: StudentId, week: &[SectionId], limit: u64) -> Option<u64> {
        let (term, timetable) = (self.term, &*self.timetable);
        let points = self.week.points(week);
        let mut rules = self.rules.get(&student).filter(|_| points < limit).into_iter().flatten();
        let is_worse = rules.any(|rule| {
            rule.excess_among(term, &rule.members_with(term, week), |id| timetable.placements[id])
                > rule.excess(term, timetable)
        });
        (points < limit && !is_worse).then_some(points)
    }
}
