//! Who is in which section. Like meetings, students change tentatively and are then committed or undone.
//!
//! A request holds a whole way through its course, parents first, or nothing. No section is over its limit once a move
//! is committed. Rosters, weeks and attendance show the tentative move, but what two meetings share is updated only on
//! commit.

mod alternatives;
mod choose;
mod finish;
mod moves;
mod start;

use index_vec::define_index_type;
use timeweave_model::{CourseId, IndexVec, MeetingId, SectionId, StudentId, index_vec};
use timeweave_preprocess::internal::PricedRequest;
use timeweave_preprocess::{Enrolment, Price, Problem};

use self::choose::Chooser;
use crate::marks::Marks;
use crate::state::State;

define_index_type! {
    /// One student's request for one course.
    pub struct RequestId = u32;
    DISABLE_MAX_INDEX_CHECK = true;
}

/// The price of what may not be. A few of them still add up without overflow.
const FORBIDDEN: i64 = 1 << 44;

pub struct Request<'p> {
    pub student: StudentId,
    course: CourseId,
    headcount: u32,
    terms: Option<&'p PricedRequest>,
    /// Empty while it is unmet.
    pub sections: Vec<SectionId>,
}

/// A meeting in a student's week.
#[derive(Clone, Copy)]
struct Visit {
    meeting: MeetingId,
    section: SectionId,
    request: RequestId,
}

/// A change in what two meetings pay for the students that they share.
type Share = ((MeetingId, MeetingId), Price);

pub struct Students<'p> {
    enrolment: &'p Enrolment,
    pub requests: IndexVec<RequestId, Request<'p>>,
    /// The requests that are unmet.
    pub unmet: Marks<RequestId>,
    /// The requests that have changed since the best timetable was saved.
    pub touched: Marks<RequestId>,
    weeks: IndexVec<StudentId, Vec<Visit>>,
    rosters: IndexVec<SectionId, Vec<RequestId>>,
    enrolled: IndexVec<SectionId, u32>,
    sections_of: IndexVec<MeetingId, Vec<SectionId>>,
    /// Each tentative change, with where its old sections start in `old_sections`.
    log: Vec<(RequestId, usize)>,
    old_sections: Vec<SectionId>,
    shares: Vec<Share>,
    chooser: Chooser,
    wanted: Vec<SectionId>,
    affected: Vec<(RequestId, RequestId)>,
}

/// How much of the tentative move there was at some point.
#[derive(Clone, Copy, Default)]
pub struct Checkpoint(usize);

impl<'p> Students<'p> {
    /// Nobody is enrolled yet, which `state` is charged for.
    pub fn new(problem: &'p Problem, terms: &'p [PricedRequest], state: &mut State) -> Self {
        let enrolment = &problem.enrolment;
        let mut requests = IndexVec::new();
        for (id, student) in enrolment.students.iter_enumerated() {
            let own = terms[terms.partition_point(|it| it.student < id)..].iter().take_while(|it| it.student == id);
            let request = |(place, &course)| {
                let terms = own.clone().find(|it| it.place == place);
                Request { student: id, course, headcount: student.headcount, terms, sections: Vec::new() }
            };
            requests.extend(student.requests.iter().enumerate().map(request));
        }
        let mut sections_of = index_vec![Vec::new(); problem.meetings.len()];
        for (section, offering) in enrolment.sections.iter_enumerated() {
            offering.meetings.iter().for_each(|&meeting: &MeetingId| sections_of[meeting].push(section));
        }
        let mut students = Self {
            enrolment,
            unmet: Marks::new(requests.len()),
            touched: Marks::new(requests.len()),
            requests,
            weeks: index_vec![Vec::new(); enrolment.students.len()],
            rosters: index_vec![Vec::new(); enrolment.sections.len()],
            enrolled: index_vec![0; enrolment.sections.len()],
            sections_of,
            log: Vec::with_capacity(256),
            old_sections: Vec::with_capacity(1024),
            shares: Vec::with_capacity(4096),
            chooser: Chooser::new(enrolment),
            wanted: Vec::with_capacity(64),
            affected: Vec::with_capacity(1024),
        };
        for request in students.requests.indices() {
            students.unmet.insert(request);
            state.total.soft += students.unmet_price(request);
        }
        students
    }

    pub fn sections_of(&self, meeting: MeetingId) -> &[SectionId] {
        &self.sections_of[meeting]
    }

    /// What one clash of this request's students costs.
    #[inline]
    fn clash_price(&self, request: RequestId) -> i64 {
        i64::from(self.requests[request].headcount) * i64::from(self.enrolment.price)
    }

    /// Where every request must be met, an unmet one is a violation and has no price.
    fn unmet_price(&self, request: RequestId) -> i64 {
        match self.requests[request].terms {
            _ if !self.enrolment.may_refuse => 0,
            Some(terms) => terms.refusal * i64::from(self.requests[request].headcount),
            None => self.clash_price(request),
        }
    }

    /// Gives a request other sections, or none, tentatively. The caller has priced that.
    pub fn reassign(&mut self, state: &mut State, request: RequestId, sections: &[SectionId]) {
        self.log.push((request, self.old_sections.len()));
        self.old_sections.extend_from_slice(&self.requests[request].sections);
        self.seat(state, request, sections);
    }

    fn seat(&mut self, state: &mut State, request: RequestId, sections: &[SectionId]) {
        let Request { student, headcount, sections: held, .. } = &mut self.requests[request];
        let week = &mut self.weeks[*student];
        for &section in held.iter().filter(|section| !sections.contains(section)) {
            let roster = &mut self.rosters[section];
            if let Some(position) = roster.iter().rposition(|&seated| seated == request) {
                roster.swap_remove(position);
            }
            self.enrolled[section] -= *headcount;
            self.enrolment.sections[section]
                .meetings
                .iter()
                .for_each(|&meeting| state.attendance[meeting] -= *headcount);
            state.follow_needs(*student, &self.enrolment.sections[section].meetings, false);
            week.retain(|visit| visit.section != section);
        }
        for &section in sections.iter().filter(|section| !held.contains(section)) {
            self.rosters[section].push(request);
            self.enrolled[section] += *headcount;
            state.follow_needs(*student, &self.enrolment.sections[section].meetings, true);
            for &meeting in &self.enrolment.sections[section].meetings {
                state.attendance[meeting] += *headcount;
                week.push(Visit { meeting, section, request });
            }
        }
        held.clear();
        held.extend_from_slice(sections);
        self.unmet.set(request, sections.is_empty());
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.log.len())
    }

    /// Takes back the changes made since a checkpoint.
    pub fn undo(&mut self, state: &mut State, to: Checkpoint) {
        let mut old = std::mem::take(&mut self.old_sections);
        while self.log.len() > to.0 {
            let Some((request, start)) = self.log.pop() else { break };
            self.seat(state, request, &old[start..]);
            old.truncate(start);
        }
        self.old_sections = old;
    }

    /// Keeps the tentative move, and tells `state`, which may have nothing tentative, which meetings now share
    /// students.
    pub fn commit(&mut self, state: &mut State) {
        if self.log.is_empty() {
            return;
        }
        let (mut log, mut old) = (std::mem::take(&mut self.log), std::mem::take(&mut self.old_sections));
        // Only the net change of each student counts, however often they were moved.
        let (mut week, mut shares) = (std::mem::take(&mut self.wanted), std::mem::take(&mut self.shares));
        for (position, &(request, _)) in log.iter().enumerate() {
            let student = self.requests[request].student;
            if log[..position].iter().any(|&(earlier, _)| self.requests[earlier].student == student) {
                continue;
            }
            week.clear();
            for (later, &(changed, start)) in log.iter().enumerate().skip(position) {
                let is_first = log[..later].iter().all(|&(earlier, _)| earlier != changed);
                if is_first && self.requests[changed].student == student {
                    week.extend_from_slice(&old[start..log.get(later + 1).map_or(old.len(), |&(_, end)| end)]);
                    self.touched.insert(changed);
                }
            }
            self.list_shares(&mut shares, student, &week, |request| log.iter().any(|&(changed, _)| changed == request));
            if state.judges_week(student) {
                state.commit_week(student, self.weeks[student].iter().map(|visit| visit.meeting));
            }
        }
        // Students who move together, or swap, change the same pairs, and each pair's rows are slow to update.
        if log.len() > 1 {
            shares.sort_unstable_by_key(|&(pair, _)| pair);
        }
        for same in shares.chunk_by(|a, b| a.0 == b.0) {
            let ((a, b), price) = (same[0].0, same.iter().map(|(_, price)| price).sum());
            if price != 0 {
                state.share(a, b, price);
            }
        }
        shares.clear();
        self.shares = shares;
        log.clear();
        old.clear();
        (self.log, self.old_sections, self.wanted) = (log, old, week);
    }

    /// Lists the pairs that a student has left and joined. `before` holds the old sections of the changed requests.
    fn list_shares(
        &self,
        shares: &mut Vec<Share>,
        student: StudentId,
        before: &[SectionId],
        changed: impl Fn(RequestId) -> bool,
    ) {
        let price = self.enrolment.price.saturating_mul(self.enrolment.students[student].headcount as Price);
        let week = &self.weeks[student];
        let joined = |visit: &Visit| changed(visit.request) && !before.contains(&visit.section);
        let mut share = |a: MeetingId, b: MeetingId, price: Price| {
            if a != b {
                shares.push(((a.min(b), a.max(b)), price));
            }
        };
        for (position, visit) in week.iter().enumerate().filter(|(_, visit)| joined(visit)) {
            for (other_position, other) in week.iter().enumerate() {
                if other.section != visit.section && (other_position < position || !joined(other)) {
                    share(visit.meeting, other.meeting, price);
                }
            }
        }
        let left = || before.iter().filter(|&&section| week.iter().all(|visit| visit.section != section));
        let meetings = |section: &SectionId| self.enrolment.sections[*section].meetings.iter().copied();
        for (position, section) in left().enumerate() {
            for meeting in meetings(section) {
                let kept = week.iter().filter(|visit| !joined(visit)).map(|visit| visit.meeting);
                kept.chain(left().take(position).flat_map(meetings)).for_each(|other| share(meeting, other, -price));
            }
        }
    }
}
