//! Priced rules and wants, which a department could exaggerate as well as its preferences.

use std::collections::BTreeMap;

use crate::{Additions, DepartmentId, MeetingId, RuleId, Strength, Term};

/// A meeting's share of its department's penalties is at most this many wants. `back to back` is three rules.
const WANTS_EACH: u64 = 3;

impl Term {
    /// The one department that all of a rule's meetings belong to.
    fn owner(&self, meetings: &[MeetingId]) -> Option<DepartmentId> {
        let owns_all = |&owner: &_| meetings.iter().all(|&id| self.departments_of(id).any(|other| other == owner));
        self.departments_of(*meetings.first()?).find(owns_all)
    }

    /// Scales each department's own priced rules, so that the strongest costs as much as a want, or less if there
    /// are many. A reader calls it when fairness is on. Returns how many rules it has changed.
    pub fn normalise_rules(&mut self) -> usize {
        self.normalise_rules_with(&mut Additions::default())
    }

    /// The same, together with the rules that the term cannot hold.
    #[doc(hidden)]
    pub fn normalise_rules_with(&mut self, additions: &mut Additions) -> usize {
        let are_chosen: Vec<bool> = additions.all_rules(self).map(|rule| rule.reason.is_empty()).collect();
        let mut owned: BTreeMap<DepartmentId, Vec<_>> = BTreeMap::new();
        for rule in additions.all_rules(self) {
            if let (Strength::Priced(penalty @ 1..), Some(owner)) = (rule.strength, self.owner(rule.meetings)) {
                owned.entry(owner).or_default().push((rule.id, u128::from(penalty), rule.meetings.len() as u128));
            }
        }
        let mut sizes = vec![0u64; self.departments.len()];
        self.meetings.indices().flat_map(|id| self.departments_of(id)).for_each(|owner| sizes[owner.index()] += 1);
        let (want, mut changed) = (u128::from(self.points.wants.max(1)), 0);
        for (owner, rules) in owned {
            // A want has a reason, and a penalty that the department did not choose.
            let is_chosen = |id: RuleId| are_chosen[id.index()];
            let strongest = rules.iter().filter(|rule| is_chosen(rule.0)).map(|rule| rule.1).max().unwrap_or(1);
            let level = |&(id, penalty, _): &(RuleId, u128, u128)| {
                if is_chosen(id) { (penalty * want).div_ceil(strongest) } else { penalty }
            };
            let levels: Vec<u128> = rules.iter().map(level).collect();
            let asked: u128 = rules.iter().zip(&levels).map(|(&(.., meetings), level)| level * meetings).sum();
            let allowed = asked.min(want * u128::from(WANTS_EACH * sizes[owner.index()]));
            for ((id, penalty, _), level) in rules.into_iter().zip(levels) {
                let scaled = (level * allowed / asked).max(1);
                *additions.strength_mut(self, id) = Strength::Priced(scaled as u32);
                changed += usize::from(scaled != penalty);
            }
        }
        changed
    }
}
