//! The rules, required and priced.

use super::{Breach, Checker, cite, pairs};
use crate::criteria::{Criterion, Kind};
use crate::{Days, MeetingId, Placement, RuleKind, RuleRef, Time};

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
                Kind::Set(_) if rule.id < term.rules.len() => self.report_rule(rule, rule.meetings),
                Kind::Set(kind) => self.report_week(rule, kind.criterion()),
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
    fn report_week(&mut self, rule: RuleRef, criterion: &dyn Criterion) {
        let (term, timetable) = (self.term, self.timetable);
        let members = rule.members(term, &timetable.enrolments);
        let mut week: Vec<_> = members.iter().filter_map(|&id| Some((id, timetable.placements[id]?))).collect();
        week.sort_by_key(|(_, at)| at.time.start);
        let is_wrong = |&day: &u8| {
            let on_day =
                |at: Placement| Placement { time: Time { days: Days(at.time.days.0 & 1 << day), ..at.time }, ..at };
            criterion.excess(term, &week.iter().map(|&(_, at)| on_day(at)).collect::<Vec<_>>()) > 0
        };
        let mut when = String::new();
        if criterion.is_daily() {
            let days = Days((0..7).filter(is_wrong).fold(0, |days, day| days | 1 << day));
            week.retain(|(_, at)| at.time.days.meets(days));
            when = format!(" on {days}");
        }
        week.retain(|(_, at)| criterion.window().is_none_or(|window| window.meets(at.time)));
        let blamed: Vec<MeetingId> = week.iter().map(|&(id, _)| id).collect();
        let names = blamed.iter().map(|&meeting| self.describe(meeting)).collect::<Vec<_>>().join(" and ");
        let breaks = if blamed.len() == 1 { "breaks" } else { "break" };
        let message = format!("{names} {breaks} the rule {}{when}{}", rule.label(), cite(rule.source));
        self.report(Breach::Rule(rule.id), &blamed, message);
        // Which meetings are to blame changes as they move, and a violation must be known across timetables.
        if let Some(violation) = self.verdict.violations.last_mut() {
            violation.meetings = rule.meetings.to_vec();
        }
    }
}
