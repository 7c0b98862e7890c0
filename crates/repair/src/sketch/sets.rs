//! The rules that judge a set of meetings together. A student's set follows their sections.

use std::borrow::Cow;

use timeweave_model::criteria::Kind;
use timeweave_model::{Days, MeetingId, Placement, RuleId, RuleRef, SectionId, Strength, StudentId, Term};

use super::tally::Price;
use super::{Sketch, Spot};

impl<'a> Sketch<'a> {
    /// The meetings that a rule now judges.
    pub fn members(&self, rule: RuleId) -> Cow<'a, [MeetingId]> {
        self.term.rule(rule).members(self.term, &self.layout.seating.enrolments)
    }

    /// Those of them that can be to blame for a breach: all, unless the rule looks only at a window.
    pub fn suspects(&self, rule: RuleId) -> Vec<MeetingId> {
        let Kind::Set(kind) = self.term.rule(rule).kind else { return self.members(rule).into_owned() };
        let suspects = kind.suspects(Days::ALL);
        let is_suspect = |&id: &MeetingId| self.placement(id).is_none_or(|at| suspects.meets(at.time));
        self.members(rule).iter().copied().filter(is_suspect).collect()
    }

    /// Judges again the sets that a meeting may be in.
    pub(super) fn count_sets(&mut self, meeting: MeetingId) {
        let (term, ties) = (self.term, self.ties);
        for rule in ties.rules[meeting].iter().map(|&id| term.rule(id)).filter(|rule| !rule.kind.is_pairwise()) {
            self.count_set(rule);
        }
    }

    /// Judges again the sets of a student whose sections have changed.
    pub fn count_week(&mut self, student: StudentId) {
        let (term, ties) = (self.term, self.ties);
        ties.rules_of(student).iter().for_each(|&id| self.count_set(term.rule(id)));
    }

    fn count_set(&mut self, rule: RuleRef) {
        let (term, excess) = (self.term, self.excess(rule, &self.members(rule.id)));
        let (old, tally) = (std::mem::replace(&mut self.layout.excess[rule.id].0, excess), &mut self.layout.tally);
        match rule.strength {
            Strength::Required => tally.violations = tally.violations + u32::from(excess > 0) - u32::from(old > 0),
            Strength::Priced(_) => tally.sums.rules += price(term, rule, excess) - price(term, rule, old),
        }
    }

    /// A set is left out while a meeting of it is unassigned.
    fn excess(&self, rule: RuleRef, members: &[MeetingId]) -> u64 {
        if members.iter().any(|&member| !matches!(self.layout.spots[member], Spot::At(_))) {
            return 0;
        }
        let placed = members.iter().filter_map(|&id| self.placement(id)).count();
        let weeks = if rule.is_unasked() { 1 } else { self.term.weeks };
        self.spend(usize::from(weeks) * (150 + 30 * placed));
        rule.excess_among(self.term, members, |id| self.placement(id))
    }

    /// Whether these sections would break one of a student's `rules` further than their sections do now.
    pub fn worsens_week(&self, student: StudentId, week: &[SectionId], rules: impl Fn(&RuleRef) -> bool) -> bool {
        let mut rules = self.ties.rules_of(student).iter().map(|&id| self.term.rule(id)).filter(rules);
        rules.any(|rule| self.excess(rule, &rule.members_with(self.term, week)) > self.layout.excess[rule.id].0)
    }

    /// Whether a place leaves no set that minds rooms worse than it is at home.
    pub fn suits_sets(&self, meeting: MeetingId, place: Placement) -> bool {
        let rules = self.ties.rules[meeting].iter().map(|&id| self.term.rule(id));
        let at = |id: MeetingId| if id == meeting { Some(place) } else { self.placement(id) };
        rules.filter(|rule| rule.is_added && rule.is_required() && rule.kind.minds_rooms(self.term)).all(|rule| {
            self.spend(usize::from(self.term.weeks) * 400);
            rule.excess_among(self.term, &self.members(rule.id), at) <= self.layout.excess[rule.id].1
        })
    }

    /// What the sets cost that a meeting may be in.
    pub fn set_costs(&self, meeting: MeetingId) -> Price {
        let cost = |&id: &RuleId| price(self.term, self.term.rule(id), self.layout.excess[id].0);
        self.ties.rules[meeting].iter().map(cost).sum()
    }

    /// The required sets of a meeting that are broken, each with whether it is worse than at home.
    pub fn broken_sets(&self, meeting: MeetingId) -> impl Iterator<Item = (RuleId, bool)> {
        self.ties.rules[meeting].iter().filter_map(move |&id| {
            let (now, at_home) = self.layout.excess[id];
            let is_broken = now > 0 && self.term.rule(id).is_required() && self.members(id).contains(&meeting);
            is_broken.then_some((id, now > at_home))
        })
    }
}

fn price(term: &Term, rule: RuleRef, excess: u64) -> Price {
    let Strength::Priced(penalty) = rule.strength else { return 0 };
    Price::from(excess.saturating_mul(penalty.into()) / rule.kind.divisor(term)) * Price::from(rule.weight(term))
}
