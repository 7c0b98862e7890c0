//! Enrolments: that they are whole and within limits, and what they cost.

use std::collections::HashMap;

use super::{Breach, Checker, Violation, pairs};
use crate::{MeetingId, Request, SectionId, Sectioning, Shortfall, StudentId};

/// How many students each pair of clashing meetings shares.
type Shared = HashMap<[MeetingId; 2], u64>;

impl<'a> Checker<'a> {
    pub(super) fn check_students(&mut self) {
        let term = self.term;
        let mut shared = Shared::new();
        let mut priced = Shortfall::default();
        for (id, student) in term.students.iter_enumerated() {
            let headcount = u64::from(student.headcount);
            let answers = self.check_enrolment(id);
            let unmet = || answers.iter().filter(|(_, rank)| rank.is_none()).map(|(request, _)| request.course);
            self.verdict.requests += headcount * answers.len() as u64;
            self.verdict.requests_met += headcount * (answers.len() - unmet().count()) as u64;
            for (request, rank) in answers.iter().filter(|_| term.sectioning == Sectioning::AvoidClashes) {
                let Shortfall { requests, steps } = request.shortfall(*rank);
                (priced.requests, priced.steps) =
                    (priced.requests + headcount * requests, priced.steps + headcount * steps);
            }
            let sections = &self.timetable.enrolments[id];
            for [a, b] in pairs(sections).flat_map(|(a, b)| self.clashes(a, b)).collect::<Vec<_>>() {
                *shared.entry([a, b]).or_default() += headcount;
                self.verdict.student_clashes += headcount;
                if term.prices_clashes_of(student) {
                    priced.requests += headcount;
                } else {
                    let message = format!("{} is in {} and {}", student.name, self.describe(a), self.describe(b));
                    self.report(Breach::StudentClash(id), &[a, b], message);
                }
            }
            for missed in unmet().flat_map(|course| term.courses[course].sections()) {
                for pair in sections.iter().flat_map(|&taken| self.clashes(taken, missed)) {
                    *shared.entry(pair).or_default() += headcount;
                }
            }
        }
        let mut cost = priced.cost(term);
        for pair in term.expected_pairs().iter().filter(|pair| self.clash(pair.meetings)) {
            *shared.entry(pair.meetings).or_default() += pair.hundredths.div_ceil(100);
            cost = cost.saturating_add(pair.cost(term));
        }
        self.verdict.costs.students = cost;
        self.verdict.worst_student_conflict = shared.into_values().max().unwrap_or(0);
        self.check_seats();
        self.check_needs();
    }

    /// A student may not be in a room that lacks what they need.
    fn check_needs(&mut self) {
        let (term, timetable, access) = (self.term, self.timetable, self.additions.access());
        for (student, sections) in access.students().filter_map(|id| Some((id, timetable.enrolments.get(id)?))) {
            for &meeting in sections.iter().flat_map(|&section| &term.sections[section].meetings) {
                let room = timetable.placements[meeting].and_then(|placement| placement.room);
                let Some((need, room)) = access.unmet_need(term, student, meeting, room).zip(room) else { continue };
                let (who, room) = (&term.students[student].name, &term.rooms[room].name);
                let message = format!("{who} is in {}, but {room} lacks {}", self.describe(meeting), need.describe());
                self.report(Breach::Enrolment(student), &[meeting], message);
            }
        }
    }

    fn clash(&self, meetings: [MeetingId; 2]) -> bool {
        let [Some(a), Some(b)] = meetings.map(|meeting| self.timetable.placements[meeting]) else { return false };
        !self.term.attendable(a, b)
    }

    /// The pairs of meetings of two sections that cannot both be attended. A meeting that they share is one visit.
    fn clashes(&self, a: SectionId, b: SectionId) -> impl Iterator<Item = [MeetingId; 2]> {
        let [a, b] = [a, b].map(|section| &self.term.sections[section].meetings);
        let all = a.iter().flat_map(move |&x| b.iter().map(move |&y| [x.min(y), x.max(y)]));
        all.filter(|&[x, y]| x != y && self.clash([x, y]))
    }

    /// Reports what is wrong with a student's sections, and returns each request with the rank of its course.
    fn check_enrolment(&mut self, id: StudentId) -> Vec<(Request<'a>, Option<usize>)> {
        let (term, terms) = (self.term, self.additions.request_terms());
        let (student, sections) = (&term.students[id], &self.timetable.enrolments[id]);
        let mut faults: Vec<(Vec<SectionId>, String)> = Vec::new();
        let answers = self.additions.answers(term, id, |course| term.completes(sections, course));
        for &taken in sections {
            let section = &term.sections[taken];
            let serves = |(request, rank): &(Request, Option<usize>)| {
                rank.and_then(|rank| request.courses().nth(rank)) == Some(section.course)
            };
            if !student.requests.contains(&section.course) && !answers.iter().any(serves) {
                let why = match terms.offers(id, section.course) {
                    false => " without asking for its course",
                    true if term.completes(sections, section.course) => {
                        ", an alternative to a request that is met already"
                    }
                    true => " but lacks one section of each component of its course",
                };
                faults.push((vec![taken], format!("is in {}{why}", section.name)));
            }
            if self.additions.reserved().bars(term, student, taken) {
                let reason = self.additions.reserved().reason(term, student, taken);
                faults.push((vec![taken], format!("is in {}, which {reason}", section.name)));
            }
            if let Some(parent) = section.parent.filter(|parent| !sections.contains(parent)) {
                let parent = &term.sections[parent].name;
                faults.push((vec![taken], format!("is in {} but not in its parent {parent}", section.name)));
            }
        }
        for (request, _) in answers.iter().filter(|(_, rank)| *rank != Some(0)) {
            let taken: Vec<_> =
                sections.iter().copied().filter(|&s| term.sections[s].course == request.course).collect();
            if !taken.is_empty() || term.sectioning == Sectioning::PriceClashes {
                let course = &term.courses[request.course].name;
                faults.push((taken, format!("lacks one section of each component of {course}")));
            }
        }
        for (sections, what) in faults {
            let (breach, message) = (Breach::Enrolment(id), format!("{} {what}", student.name));
            self.verdict.violations.push(Violation { breach, meetings: Vec::new(), sections, message });
        }
        answers
    }

    fn check_seats(&mut self) {
        let term = self.term;
        let enrolled = self.timetable.enrolled(term);
        for (id, section) in term.sections.iter_enumerated() {
            if let Some(limit) = section.limit.filter(|&limit| enrolled[id] > limit.into()) {
                self.verdict.violations.push(Violation {
                    breach: Breach::OverLimit(id),
                    meetings: Vec::new(),
                    sections: vec![id],
                    message: format!("{} enrols {} and its limit is {limit}", section.name, enrolled[id]),
                });
            }
        }
        if term.sectioning == Sectioning::PriceClashes {
            return;
        }
        for (id, meeting) in term.meetings.iter_enumerated() {
            let Some(room) = self.timetable.placements[id].and_then(|placement| placement.room) else { continue };
            let (room, present) = (&term.rooms[room], meeting.sections.iter().map(|&s| enrolled[s]).sum::<u64>());
            if let Some(seats) = room.capacity.map(u64::from).filter(|&seats| present > seats) {
                let message = format!("{} enrols {present} and {} seats {seats}", self.describe(id), room.name);
                self.report(Breach::OverSeats(present - seats), &[id], message);
            }
        }
    }
}
