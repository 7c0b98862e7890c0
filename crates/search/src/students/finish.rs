//! The last enrolment, where clashes are not allowed: give up as few requests as will do, fill what seats are then
//! free, and even out the sections.

use timeweave_model::SectionId;

use super::choose::Terms;
use super::{FORBIDDEN, RequestId, Students};
use crate::rng::Rng;
use crate::state::State;

const STRICT: Terms = Terms { may_overfill: false, strict: true, balance: false, leave: None, rotation: 0 };

impl Students<'_> {
    /// The changes stay tentative, since nothing will be priced after them.
    pub fn finish(&mut self, state: &mut State, rng: &mut Rng) {
        if !self.enrolment.may_refuse {
            return;
        }
        let mut faulty = Vec::new();
        for request in self.requests.indices() {
            let faults = self.held_price(state, request, STRICT) / FORBIDDEN;
            if faults > 0 {
                // What is required goes last, and of the others those first that another course may meet.
                let worth = (self.requests[request].is_required(), !self.requests[request].has_alternatives());
                faulty.push((worth, std::cmp::Reverse(self.held_price(state, request, Terms::default())), request));
            }
        }
        faulty.sort_unstable();
        for (.., request) in faulty {
            if self.held_price(state, request, STRICT) >= FORBIDDEN {
                self.reassign(state, request, &[]);
            }
        }
        self.refill(state, rng);
        for request in self.requests.indices() {
            self.balance(state, request);
        }
        self.refill(state, rng);
    }

    fn refill(&mut self, state: &mut State, rng: &mut Rng) {
        // A course that has turned many away in a row is full, and asking its whole roster again would be wasted.
        let mut refusals = vec![0u8; self.enrolment.courses.len()];
        let mut unmet = self.unmet.members().to_vec();
        unmet.sort_by_key(|&request| !self.requests[request].is_required());
        for request in unmet {
            let refusals = &mut refusals[self.requests[request].course.index()];
            let most = self.refusal_price(state, request, STRICT)
                - i64::from(!self.enrolment.students[self.requests[request].student].may_clash);
            if self.choose(state, request, most, STRICT).is_some() {
                self.take_chosen(state, request);
            } else if self.take_over(state, request, -1, STRICT).is_some() {
                continue;
            } else if *refusals < 8 || self.requests[request].terms.is_some() {
                *refusals =
                    if self.reseat(state, rng, request, -1, STRICT).is_some() { 0 } else { refusals.saturating_add(1) };
            }
        }
    }

    fn balance(&mut self, state: &mut State, request: RequestId) {
        let held = &self.requests[request];
        let student = &self.enrolment.students[held.student];
        let settled = |section: SectionId| {
            !self.enrolment.sections[section].has_rivals || student.present_sections.contains(&section)
        };
        let is_enrolled = held.sections.iter().all(|section| student.present_sections.contains(section));
        if held.sections.iter().copied().all(settled) && (is_enrolled || self.rank_price(request, &held.sections) == 0)
        {
            return;
        }
        let terms = Terms { balance: true, ..STRICT };
        let (price, clashes) = (self.held_price(state, request, terms), self.held_price(state, request, STRICT));
        let before = self.checkpoint();
        if self.choose(state, request, price - 1, terms).is_some() {
            self.take_chosen(state, request);
            if self.held_price(state, request, STRICT) > clashes {
                self.undo(state, before);
            }
        }
    }
}
