//! The term's rules, required and priced.

use super::{Breach, Checker, cite, pairs};
use crate::weights::weigh;
use crate::{Cost, MeetingId, Placement, Rule, RuleId, RuleKind, Strength, Term, Timetable};

impl Rule {
    /// What the rule costs in a timetable: nothing, if it is required.
    pub fn cost(&self, term: &Term, timetable: &Timetable) -> Cost {
        let Strength::Priced(penalty) = self.strength else { return 0 };
        let placements: Vec<Placement> = self.judged(term, timetable).iter().map(|(_, placement)| *placement).collect();
        let points = self.kind.excess(term, &placements).saturating_mul(penalty.into()) / self.kind.divisor(term);
        weigh(term.weights.rules, points)
    }

    /// The meetings that are far enough placed for this rule to judge them.
    fn judged(&self, term: &Term, timetable: &Timetable) -> Vec<(MeetingId, Placement)> {
        let about_rooms = matches!(self.kind, RuleKind::SameRoom | RuleKind::DifferentRoom);
        let meetings = self.meetings.iter().filter(|&&meeting| !about_rooms || timetable.holds(term, meeting));
        meetings.filter_map(|&meeting| Some((meeting, timetable.placements[meeting]?))).collect()
    }
}

impl Checker<'_> {
    pub(super) fn check_rules(&mut self) {
        for (id, rule) in self.term.rules.iter_enumerated() {
            match rule.strength {
                Strength::Required => self.check_required(id, rule),
                Strength::Priced(_) => {
                    let rules = &mut self.verdict.costs.rules;
                    *rules = rules.saturating_add(rule.cost(self.term, self.timetable));
                }
            }
        }
    }

    fn check_required(&mut self, id: RuleId, rule: &Rule) {
        let term = self.term;
        let judged = rule.judged(term, self.timetable);
        if rule.kind.is_pairwise() {
            for ((a, _), (b, _)) in pairs(&judged).filter(|((_, x), (_, y))| !rule.kind.holds(term, *x, *y)) {
                self.report_rule(id, &[a, b]);
            }
            return;
        }
        let placements: Vec<Placement> = judged.iter().map(|(_, placement)| *placement).collect();
        if rule.kind.excess(term, &placements) > 0 {
            self.report_rule(id, &rule.meetings);
        }
    }

    fn report_rule(&mut self, id: RuleId, meetings: &[MeetingId]) {
        let rule = &self.term.rules[id];
        let names: Vec<String> = meetings.iter().map(|&meeting| self.describe(meeting)).collect();
        let reason = if rule.reason.is_empty() { String::new() } else { format!(": {}", rule.reason) };
        let message = format!("{} break the rule `{}`{}{reason}", names.join(" and "), rule.kind, cite(&rule.source));
        self.report(Breach::Rule(id), meetings, message);
    }
}
