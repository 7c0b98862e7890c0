//! Moving students: into a section with a free seat, or into a full one whose seat someone else gives up.

use timeweave_model::{MeetingId, SectionId};

use super::choose::Terms;
use super::{Checkpoint, RequestId, Students, Visit};
use crate::rng::Rng;
use crate::state::State;
use crate::tuning::TUNING;

impl Students<'_> {
    /// Whether the request could have other sections at all.
    #[inline]
    fn has_options(&self, request: RequestId) -> bool {
        let sections = &self.requests[request].sections;
        sections.is_empty()
            || self.requests[request].has_alternatives()
            || sections.iter().any(|&section| self.enrolment.sections[section].has_rivals)
    }

    /// Tries to give a request other sections, without `leave`, at a price of `most` or less, and returns the price.
    pub(super) fn reseat(
        &mut self,
        state: &mut State,
        rng: &mut Rng,
        request: RequestId,
        most: i64,
        terms: Terms,
    ) -> Option<i64> {
        let terms = Terms { rotation: rng.below(1 << 16), ..terms };
        let held = self.held_price(state, request, terms);
        let boldest = self.choose(state, request, held + most, Terms { may_overfill: true, ..terms })?;
        if self.chooser.best == self.requests[request].sections {
            return None;
        }
        let before = self.checkpoint();
        self.take_chosen(state, request);
        if self.overfull(request).is_none() {
            return Some(boldest - held);
        }
        self.undo(state, before);
        let mut wanted = std::mem::take(&mut self.wanted);
        wanted.clone_from(&self.chooser.best);
        let plain = self
            .choose(state, request, held + most, terms)
            .filter(|_| self.chooser.best != self.requests[request].sections);
        let mut delta = None;
        if plain != Some(boldest) {
            self.reassign(state, request, &wanted);
            let most = plain.map_or(most, |plain| plain - held - 1);
            delta =
                self.make_room(state, rng, request, most - (boldest - held), terms).map(|price| price + boldest - held);
            if delta.is_none() {
                self.undo(state, before);
                plain.and_then(|plain| self.choose(state, request, plain, terms));
            }
        }
        self.wanted = wanted;
        delta.or_else(|| plain.inspect(|_| self.take_chosen(state, request)).map(|plain| plain - held))
    }

    pub(super) fn take_chosen(&mut self, state: &mut State, request: RequestId) {
        let best = std::mem::take(&mut self.chooser.best);
        self.reassign(state, request, &best);
        self.chooser.best = best;
    }

    /// The last of a request's sections that is over its limit. Whoever leaves a child may leave its parent too.
    fn overfull(&self, request: RequestId) -> Option<SectionId> {
        let over = |&section: &SectionId| self.enrolled[section] > self.enrolment.sections[section].limit;
        self.requests[request].sections.iter().copied().rfind(over)
    }

    /// Moves others out of the sections that `newcomer` has overfilled.
    fn make_room(
        &mut self,
        state: &mut State,
        rng: &mut Rng,
        newcomer: RequestId,
        most: i64,
        terms: Terms,
    ) -> Option<i64> {
        let mut total = 0;
        while let Some(section) = self.overfull(newcomer) {
            let terms = Terms { leave: Some(section), ..terms };
            let (count, first) = (self.rosters[section].len(), rng.below(self.rosters[section].len()));
            let mut best: Option<(RequestId, i64, bool)> = None;
            for step in 0..count.min(if terms.strict { usize::MAX } else { TUNING.students.asked_to_leave + 1 }) {
                let asked = self.rosters[section][(first + step) % count];
                if asked == newcomer {
                    continue;
                }
                let held = self.held_price(state, asked, terms);
                let most = best.map_or(most - total, |(_, delta, _)| delta - 1);
                let refusal = self.enrolment.may_refuse.then(|| self.refusal_price(state, asked, terms) - held);
                if let Some(price) =
                    self.choose(state, asked, held + refusal.map_or(most, |refusal| refusal.min(most)), terms)
                {
                    best = Some((asked, price - held, true));
                } else if let Some(refusal) = refusal.filter(|&refusal| refusal <= most) {
                    best = Some((asked, refusal, false));
                }
                if best.is_some_and(|(_, delta, _)| delta <= 0) {
                    break;
                }
            }
            let (leaver, delta, reseated) = best?;
            self.chooser.best.clear();
            if reseated {
                let held = self.held_price(state, leaver, terms);
                self.choose(state, leaver, held + delta, terms)?;
            }
            self.take_chosen(state, leaver);
            total += delta;
        }
        Some(total)
    }

    fn keep(&mut self, state: &mut State, delta: Option<i64>) -> bool {
        match delta {
            Some(delta) => {
                state.total.soft += delta;
                self.commit(state);
            }
            None => self.undo(state, Checkpoint::default()),
        }
        delta.is_some()
    }

    /// Tries to move a random student of a meeting to another section.
    pub fn stir(&mut self, state: &mut State, rng: &mut Rng, meeting: MeetingId, most: i64) -> bool {
        let sections = &self.sections_of[meeting];
        let Some(&section) = sections.get(rng.below(sections.len())) else { return false };
        let roster = &self.rosters[section];
        let Some(&request) = roster
            .get(rng.below(roster.len()))
            .filter(|&&it| self.enrolment.sections[section].has_rivals || self.requests[it].has_alternatives())
        else {
            return false;
        };
        let delta = self.reseat(state, rng, request, most, Terms { leave: Some(section), ..Terms::default() });
        self.keep(state, delta)
    }

    /// Tries to meet a random unmet request.
    pub fn admit(&mut self, state: &mut State, rng: &mut Rng, most: i64) -> bool {
        let unmet = self.unmet.members();
        let Some(&request) = unmet.get(rng.below(unmet.len())) else { return false };
        // Where requests must be met, meeting one is worth any number of clashes.
        let most = if self.enrolment.may_refuse { most } else { super::FORBIDDEN / 2 };
        let delta = self.reseat(state, rng, request, most, Terms::default());
        let delta = delta.or_else(|| self.take_over(state, request, most, Terms::default()));
        self.keep(state, delta)
    }

    /// Lists the students of a meeting who have a clash with it, as their two requests.
    fn find_affected(&mut self, state: &State, meeting: MeetingId) {
        let spot = &state.spots[meeting];
        let overfull = state.crowding(meeting, spot.room) > 0;
        for &request in self.sections_of[meeting].iter().flat_map(|&section| &self.rosters[section]) {
            let week = &self.weeks[self.requests[request].student];
            match week.iter().find(|visit| state.clash(spot, &state.spots[visit.meeting]) && visit.meeting != meeting) {
                Some(visit) if self.has_options(request) || self.has_options(visit.request) => {
                    self.affected.push((request, visit.request))
                }
                None if overfull || state.has_costly_week(self.requests[request].student) => {
                    self.affected.push((request, request))
                }
                _ => {}
            }
        }
    }

    /// Tries one of a student's two clashing requests and then the other.
    fn untangle(&mut self, state: &mut State, rng: &mut Rng, pair: (RequestId, RequestId), most: i64) -> Option<i64> {
        let mut attempt =
            |request| self.has_options(request).then(|| self.reseat(state, rng, request, most, Terms::default()))?;
        let plain = attempt(pair.0);
        if plain.is_some() || pair.0 == pair.1 {
            return plain;
        }
        if let Some(change) = attempt(pair.1) {
            return Some(change);
        }
        let (first, second) = if rng.chance(0.5) { pair } else { (pair.1, pair.0) };
        let request = if self.has_options(first) { first } else { second };
        self.pass_on(state, rng, request, most.min(-1), TUNING.students.passes)
    }

    /// A request's section that clashes with another of the student's requests, and that request.
    fn clash_of(&self, state: &State, request: RequestId) -> Option<(SectionId, RequestId)> {
        let week = &self.weeks[self.requests[request].student];
        week.iter().filter(|visit| visit.request == request).find_map(|visit| {
            let clashes = |other: &&Visit| {
                other.request != request && state.clash(&state.spots[visit.meeting], &state.spots[other.meeting])
            };
            week.iter().find(clashes).map(|other| (visit.section, other.request))
        })
    }

    /// Trades a request's clash for one with another course, and mends that one.
    fn pass_on(&mut self, state: &mut State, rng: &mut Rng, request: RequestId, most: i64, depth: u32) -> Option<i64> {
        let (before, leave) = (self.checkpoint(), Some(self.clash_of(state, request)?.0));
        let first = self.reseat(state, rng, request, 0, Terms { leave, ..Terms::default() })?;
        let next = self.clash_of(state, request).map(|(_, next)| next).filter(|&next| self.has_options(next));
        let second = next.and_then(|next| {
            let mended = self.reseat(state, rng, next, most - first, Terms::default());
            mended.or_else(|| (depth > 1).then(|| self.pass_on(state, rng, next, most - first, depth - 1))?)
        });
        if second.is_none() {
            self.undo(state, before);
        }
        Some(first + second?)
    }

    /// Tries to move a few of the students who have a clash with a meeting.
    pub fn mend(&mut self, state: &mut State, rng: &mut Rng, meeting: MeetingId, most: i64) -> bool {
        self.affected.clear();
        self.find_affected(state, meeting);
        let mut moved = false;
        for _ in 0..self.affected.len().min(TUNING.students.mended_at_once) {
            let pair = self.affected.swap_remove(rng.below(self.affected.len()));
            let delta = self.untangle(state, rng, pair, most);
            moved |= self.keep(state, delta);
        }
        moved
    }

    /// Moves the students whom the tentative meetings now trouble, if that saves at least `needed`, and returns the
    /// saving. Without this, a section is held in place by the very students who were put in it because it suited them.
    pub fn follow(&mut self, state: &mut State, rng: &mut Rng, needed: i64) -> Option<i64> {
        self.affected.clear();
        for position in 0..state.changes.len() {
            let change = state.changes[position];
            if state.spots[change.meeting].choice.time != change.old.choice.time {
                self.find_affected(state, change.meeting);
            }
        }
        let mut possible: i64 = self.affected.iter().map(|&(request, _)| self.clash_price(request)).sum();
        let mut saved = 0;
        while let Some(pair) = self.affected.pop().filter(|_| saved + possible >= needed) {
            possible -= self.clash_price(pair.0);
            saved -= self.untangle(state, rng, pair, -1).unwrap_or(0);
        }
        if saved < needed {
            self.undo(state, Checkpoint::default());
        }
        (saved >= needed).then_some(saved)
    }
}
