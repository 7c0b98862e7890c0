//! The cheapest way for one student to take one course, by branch and bound over its components.

use timeweave_model::{IndexVec, MeetingId, SectionId, index_vec};
use timeweave_preprocess::Enrolment;

use super::{FORBIDDEN, RequestId, Students};
use crate::state::{Spot, State, Week, WeekPrice};
use crate::tuning::TUNING;

/// Even with no way known, a course's parent links must not be able to stall the search.
const MOST_TRIED_IN_VAIN: u32 = 100_000;

/// What a choice must respect and what it should favour.
#[derive(Clone, Copy, Default)]
pub struct Terms {
    /// Full sections may be chosen, since the caller will make room.
    pub may_overfill: bool,
    /// Clashes, overfull rooms and unplaced sections are forbidden rather than priced.
    pub strict: bool,
    /// Of equally cheap sections the emptiest wins, and the price that is returned is in thousandths.
    pub balance: bool,
    /// The request must not keep this section.
    pub leave: Option<SectionId>,
    /// Where each list of sections is started, which breaks ties.
    pub rotation: usize,
}

impl Terms {
    #[inline]
    fn scale(self) -> i64 {
        if self.balance { 1000 } else { 1 }
    }
}

pub struct Chooser {
    pub best: Vec<SectionId>,
    best_price: i64,
    path: Vec<SectionId>,
    /// The student's other meetings.
    others: Vec<(MeetingId, Spot)>,
    /// What the student's own rules make of those alone, if any rule judges their choices.
    without: Option<WeekPrice>,
    week: Vec<MeetingId>,
    spans: Week,
    /// Each section's price, and the call for which it was worked out.
    prices: IndexVec<SectionId, (u64, i64)>,
    call: u64,
    tried: u32,
}

impl Chooser {
    pub fn new(enrolment: &Enrolment) -> Self {
        Self {
            best: Vec::with_capacity(64),
            best_price: 0,
            path: Vec::with_capacity(64),
            others: Vec::with_capacity(256),
            without: None,
            week: Vec::new(),
            spans: Week::default(),
            prices: index_vec![(0, 0); enrolment.sections.len()],
            call: 0,
            tried: 0,
        }
    }
}

impl Students<'_> {
    fn focus(&mut self, state: &State, request: RequestId) {
        let others = self.weeks[self.requests[request].student].iter().filter(|visit| visit.request != request);
        self.chooser.others.clear();
        self.chooser.others.extend(others.map(|visit| (visit.meeting, state.spots[visit.meeting])));
        self.chooser.path.clear();
        self.chooser.call += 1;
        self.chooser.without =
            state.judges_week(self.requests[request].student).then(|| self.judge_week(state, request));
    }

    #[inline(never)]
    fn judge_week(&mut self, state: &State, request: RequestId) -> WeekPrice {
        let Chooser { week, others, path, spans, .. } = &mut self.chooser;
        week.clear();
        week.extend(others.iter().map(|&(meeting, _)| meeting));
        week.extend(path.iter().flat_map(|&section| &self.enrolment.sections[section].meetings));
        state.week_price(self.requests[request].student, week, spans)
    }

    /// What the student's own rules cost with the sections of the path. It is never below 0, so bounds may leave it
    /// out.
    #[inline]
    fn week_price(&mut self, state: &State, request: RequestId, terms: Terms) -> i64 {
        let Some(without) = self.chooser.without else { return 0 };
        match self.judge_week(state, request) {
            with if terms.strict && with.breaches > without.breaches => FORBIDDEN,
            with => with.soft * terms.scale(),
        }
    }

    /// What a request costs as it stands.
    pub(super) fn held_price(&mut self, state: &State, request: RequestId, terms: Terms) -> i64 {
        self.focus(state, request);
        if self.requests[request].sections.is_empty() {
            return self.refusal_price(state, request, terms);
        }
        let mut price = self.rank_price(request, &self.requests[request].sections) * terms.scale();
        for position in 0..self.requests[request].sections.len() {
            let section = self.requests[request].sections[position];
            price +=
                self.section_price(state, request, section, terms) + self.path_price(state, request, section, terms);
            self.chooser.path.push(section);
        }
        price + self.week_price(state, request, terms)
    }

    /// What a request costs if it is not met.
    pub(super) fn refusal_price(&mut self, state: &State, request: RequestId, terms: Terms) -> i64 {
        // With students' weight at 0 a request is still better met than not.
        let mut price = self.unmet_price(request).max(terms.strict.into());
        if state.judges_week(self.requests[request].student) {
            self.focus(state, request);
            price += self.week_price(state, request, terms);
        }
        if terms.balance { FORBIDDEN / 2 } else { price }
    }

    /// Leaves in `chooser.best` the cheapest sections that cost `most` or less, and returns their price.
    pub(super) fn choose(&mut self, state: &State, request: RequestId, most: i64, terms: Terms) -> Option<i64> {
        self.focus(state, request);
        self.chooser.best.clear();
        (self.chooser.best_price, self.chooser.tried) = (most + 1, 0);
        for rank in 0..=self.requests[request].alternatives().len() {
            let Some((course, price)) = self.course_of_rank(request, rank) else { continue };
            let (configurations, price) = (&self.enrolment.courses[course], price * terms.scale());
            for step in 0..configurations.len() {
                let components = &configurations[(step + terms.rotation) % configurations.len()];
                self.descend(state, request, components, price, terms);
            }
        }
        (!self.chooser.best.is_empty()).then_some(self.chooser.best_price)
    }

    fn descend(&mut self, state: &State, request: RequestId, components: &[Vec<SectionId>], so_far: i64, terms: Terms) {
        let Some((sections, rest)) = components.split_first() else {
            let price = so_far + self.week_price(state, request, terms);
            if price < self.chooser.best_price || self.chooser.without.is_none() {
                self.chooser.best.clone_from(&self.chooser.path);
                self.chooser.best_price = price;
            }
            return;
        };
        // A section that the student holds goes first, so that a change of lab leaves the lecture alone.
        let held = &self.requests[request].sections;
        let kept =
            held.get(self.chooser.path.len()).and_then(|held| sections.iter().position(|section| section == held));
        let first =
            kept.filter(|_| terms.leave.is_some() || terms.strict).unwrap_or(terms.rotation % sections.len().max(1));
        for &section in sections[first..].iter().chain(&sections[..first]) {
            let most_tried =
                if self.chooser.best.is_empty() { MOST_TRIED_IN_VAIN } else { TUNING.students.sections_tried };
            if so_far >= self.chooser.best_price || self.chooser.tried > most_tried {
                return;
            }
            let parent = self.enrolment.sections[section].parent;
            if parent.is_some_and(|parent| !self.chooser.path.contains(&parent))
                || !self.admits(request, section, terms)
            {
                continue;
            }
            self.chooser.tried += 1;
            if self.chooser.prices[section].0 != self.chooser.call {
                self.chooser.prices[section] = (self.chooser.call, self.section_price(state, request, section, terms));
            }
            let price = so_far + self.chooser.prices[section].1;
            if price < self.chooser.best_price {
                let price = price + self.path_price(state, request, section, terms);
                if price < self.chooser.best_price {
                    self.chooser.path.push(section);
                    self.descend(state, request, rest, price, terms);
                    self.chooser.path.pop();
                }
            }
        }
    }

    /// The seats taken in a section by others than this request.
    #[inline]
    fn taken(&self, request: RequestId, section: SectionId) -> u32 {
        let request = &self.requests[request];
        self.enrolled[section] - if request.sections.contains(&section) { request.headcount } else { 0 }
    }

    #[inline]
    fn admits(&self, request: RequestId, section: SectionId, terms: Terms) -> bool {
        let taken = if terms.may_overfill { 0 } else { self.taken(request, section) };
        terms.leave != Some(section)
            && taken.saturating_add(self.requests[request].headcount) <= self.enrolment.sections[section].limit
    }

    fn priced_clashes(&self, request: RequestId, clashes: usize, terms: Terms) -> i64 {
        let forbidden =
            terms.strict && clashes > 0 && !self.enrolment.students[self.requests[request].student].may_clash;
        if forbidden { FORBIDDEN } else { clashes as i64 * self.clash_price(request) * terms.scale() }
    }

    /// A section's clashes with the student's other courses, and what the student adds to an overfull room.
    #[inline]
    fn section_price(&self, state: &State, request: RequestId, section: SectionId, terms: Terms) -> i64 {
        let offering = &self.enrolment.sections[section];
        let (mut clashes, mut price) = (0, 0);
        for &meeting in &offering.meetings {
            let spot = &state.spots[meeting];
            clashes += self
                .chooser
                .others
                .iter()
                .filter(|(other, there)| state.clash(spot, there) && *other != meeting)
                .count();
            if self.enrolment.may_refuse {
                price += self.seat_price(state, request, meeting, terms);
                let barred = state.problem.sites.needs().price(self.requests[request].student, meeting, spot.room);
                price += if terms.strict && barred > 0 { FORBIDDEN } else { barred };
            }
        }
        if terms.balance {
            let seats = offering.meetings.iter().map(|&meeting| state.problem.sites.seats[state.spots[meeting].room]);
            let seats = seats.fold(offering.limit, u32::min).clamp(1, 1000);
            price += (100 * i64::from(self.taken(request, section) + self.requests[request].headcount)
                / i64::from(seats))
            .min(100);
        }
        price + self.priced_clashes(request, clashes, terms)
    }

    /// Two sections of one choice may share a meeting, so this counts from the seats that all others take.
    fn seat_price(&self, state: &State, request: RequestId, meeting: MeetingId, terms: Terms) -> i64 {
        let (spot, headcount) = (&state.spots[meeting], self.requests[request].headcount);
        if state.attendance[meeting].saturating_add(headcount) <= state.problem.sites.seats[spot.room]
            && spot.is_placed()
        {
            return 0;
        }
        let others = self.others_at(state, request, meeting);
        if terms.strict {
            return if spot.is_placed() && others + headcount <= state.problem.sites.seats[spot.room] {
                0
            } else {
                FORBIDDEN
            };
        }
        state.overflow(others + headcount, spot.room) - state.overflow(others, spot.room)
    }

    fn others_at(&self, state: &State, request: RequestId, meeting: MeetingId) -> u32 {
        let own =
            self.weeks[self.requests[request].student].iter().filter(|v| v.request == request && v.meeting == meeting);
        state.attendance[meeting] - own.count() as u32 * self.requests[request].headcount
    }

    /// A section's clashes with those chosen before it, and the further seats that it takes in a meeting they share.
    #[inline]
    fn path_price(&self, state: &State, request: RequestId, section: SectionId, terms: Terms) -> i64 {
        let (mut clashes, mut price) = (0, 0);
        for &meeting in &self.enrolment.sections[section].meetings {
            let (spot, mut repeats) = (&state.spots[meeting], 0);
            for &other in self.chooser.path.iter().flat_map(|&chosen| &self.enrolment.sections[chosen].meetings) {
                repeats += u32::from(other == meeting);
                clashes += usize::from(state.clash(spot, &state.spots[other]) && other != meeting);
            }
            if repeats > 0 {
                let (others, headcount) = (self.others_at(state, request, meeting), self.requests[request].headcount);
                let added =
                    |before: u32| state.overflow(before + headcount, spot.room) - state.overflow(before, spot.room);
                let overfull = others + (repeats + 1) * headcount > state.problem.sites.seats[spot.room];
                price += if terms.strict && overfull {
                    FORBIDDEN
                } else {
                    added(others + repeats * headcount) - added(others)
                };
            }
        }
        price + self.priced_clashes(request, clashes, terms)
    }
}
