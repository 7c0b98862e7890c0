//! The rules, required and priced.

use super::{Breach, Checker, cite, pairs};
use crate::criteria::{Kind, SetKind};
use crate::{MeetingId, Placement, RuleKind, RuleRef};

/// A message names no more meetings than this. Its finding has them all.
const MOST_NAMED: usize = 12;

impl Checker<'_> {
    pub(super) fn check_rules(&mut self) {
        let (term, timetable) = (self.term, self.timetable);
        for rule in self.additions.all_rules(term) {
            match rule.kind {
                _ if !rule.is_required() => {
                    let rules = &mut self.verdict.costs.rules;
                    *rules = rules.saturating_add(rule.cost(term, rule.excess(term, timetable)));
                }
                Kind::Pair(kind) => self.check_pairs(rule, kind),
                Kind::Set(_) if rule.excess(term, timetable) == 0 => {}
                Kind::Set(_) if !rule.is_added => self.report_rule(rule, rule.meetings),
                Kind::Set(kind) => self.report_week(rule, kind),
            }
        }
    }

    fn check_pairs(&mut self, rule: RuleRef, kind: RuleKind) {
        let (term, timetable) = (self.term, self.timetable);
        let meetings = rule.meetings.iter().filter(|&&id| !kind.is_about_rooms() || timetable.holds(term, id));
        let judged: Vec<_> = meetings.filter_map(|&id| Some((id, timetable.placements[id]?))).collect();
        for ((a, _), (b, _)) in pairs(&judged).filter(|((_, x), (_, y))| !kind.holds(term, *x, *y)) {
            self.report_rule(rule, &[a, b]);
        }
    }

    fn report_rule(&mut self, rule: RuleRef, meetings: &[MeetingId]) {
        let names: Vec<String> = meetings.iter().map(|&meeting| self.describe(meeting)).collect();
        let reason = if rule.reason.is_empty() { String::new() } else { format!(": {}", rule.reason) };
        let message = format!("{} break the rule {}{}{reason}", names.join(" and "), rule.label(), cite(rule.source));
        self.report(Breach::Rule(rule.id), meetings, message);
    }

    /// A week has many meetings, so this names only the days that are wrong, and the meetings that make them so.
    fn report_week(&mut self, rule: RuleRef, kind: SetKind) {
        let (term, timetable) = (self.term, self.timetable);
        let members = rule.members(term, &timetable.enrolments);
        let placed = members.iter().filter_map(|&id| Some((id, timetable.placements[id]?)));
        let (ids, week): (Vec<MeetingId>, Vec<Placement>) = placed.unzip();
        let mut culprits = kind.culprits(term, &week, None);
        culprits.sort_by_key(|&at| week[at].time.start);
        let when = kind.broken_days(term, &week).map(|days| format!(" on {days}")).unwrap_or_default();
        let blamed: Vec<MeetingId> = culprits.into_iter().map(|at| ids[at]).collect();
        let mut names: Vec<String> = blamed.iter().take(MOST_NAMED).map(|&meeting| self.describe(meeting)).collect();
        names.extend((blamed.len() > MOST_NAMED).then(|| format!("{} more", blamed.len() - MOST_NAMED)));
        let names = names.join(" and ");
        let breaks = if blamed.len() == 1 { "breaks" } else { "break" };
        let message = format!("{names} {breaks} the rule {}{when}{}", rule.label(), cite(rule.source));
        self.report(Breach::Rule(rule.id), &blamed, message);
        // Which meetings are to blame changes as they move, and a violation must be known across timetables.
        if let Some(violation) = self.verdict.violations.last_mut() {
            violation.meetings = rule.meetings.to_vec();
        }
    }
}
