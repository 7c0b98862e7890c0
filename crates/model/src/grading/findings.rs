//! The grade of each broken rule. The checker, the search and repair all ask here.

use super::doubts::Doubt;
use super::marks::Opinion;
use crate::{Breach, Instance, MeetingId, Placement, RuleId, SectionId, Timetable, Verdict, Violation};

/// The rule of a time that breaks nothing, but that no class is likely to have.
const UNLIKELY_TIME: &str = "unlikely time";

/// What a broken rule comes to. The weightiest is first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    /// It counts against the timetable, and is to be mended.
    Fault,
    /// It is listed, and moves nothing.
    Doubt,
    /// A person has said that it is fine.
    AtRest,
}

/// A broken rule with its grade.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// What is broken.
    pub violation: Violation,
    /// The name of the rule.
    pub rule: &'static str,
    /// What it comes to.
    pub grade: Grade,
    /// The number of its innocent reading, if the file suggests one.
    pub cause: Option<usize>,
    /// The place among the verdicts of the one that covers it.
    pub mark: Option<usize>,
}

/// Where each meeting is, if it is anywhere.
type Places<'a> = &'a dyn Fn(MeetingId) -> Option<Placement>;

impl Instance {
    /// Every rule that a timetable breaks, whatever its grade. `verdict` is the checker's.
    pub fn findings(&self, timetable: &Timetable, verdict: &Verdict) -> Vec<Finding> {
        let (all, dated) = match self.additions().grading().is_idle() {
            true => (verdict.clone(), Vec::new()),
            false => self.judged(timetable),
        };
        let fault = |violation: Violation| Finding {
            rule: self.breach_name(violation.breach),
            grade: Grade::Fault,
            cause: None,
            mark: None,
            violation,
        };
        let all = all.violations.into_iter().chain(self.unlikely_times(timetable));
        all.map(|it| self.finding(it, timetable)).chain(dated.into_iter().map(fault)).collect()
    }

    /// What the present times and rooms break, if any of that is no fault. A solver may leave those as they are for
    /// nothing, and must keep every rule everywhere else.
    pub fn present_findings(&self) -> Vec<Finding> {
        if self.additions().grading().is_idle() {
            return Vec::new();
        }
        let bare = Timetable { placements: Timetable::present(self).placements, ..Timetable::empty(self) };
        self.ungraded(&bare).violations.into_iter().map(|it| self.finding(it, &bare)).collect()
    }

    /// Whether it is no fault that these meetings break this rule at these places.
    pub fn excuses(&self, breach: Breach, placed: &[(MeetingId, Placement)]) -> bool {
        if self.additions().grading().is_idle() {
            return false;
        }
        let mut meetings: Vec<MeetingId> = placed.iter().map(|&(id, _)| id).collect();
        match breach {
            Breach::Rule(rule) => meetings.sort_by_key(|id| self.rule(rule).meetings.iter().position(|it| it == id)),
            _ => meetings.sort_unstable(),
        }
        let at = |id: MeetingId| placed.iter().find(|(placed, _)| *placed == id).map(|&(_, place)| place);
        self.grade(breach, &meetings, &[], &at).0 != Grade::Fault
    }

    /// Leaves the faults in a verdict that has every broken rule.
    pub(crate) fn keep_faults(&self, timetable: &Timetable, verdict: &mut Verdict) {
        if !self.additions().grading().is_idle() {
            verdict.violations.extend(self.unlikely_times(timetable));
            let at = |id: MeetingId| timetable.placements[id];
            verdict.violations.retain(|it| self.grade(it.breach, &it.meetings, &it.sections, &at).0 == Grade::Fault);
        }
    }

    fn finding(&self, violation: Violation, timetable: &Timetable) -> Finding {
        let Violation { breach, meetings, sections, .. } = &violation;
        let at = |id: MeetingId| timetable.placements[id];
        let (grade, doubt, mark) = self.grade(*breach, meetings, sections, &at);
        Finding { rule: self.rule_name(*breach, doubt), grade, cause: doubt.map(|doubt| doubt.cause), mark, violation }
    }

    fn rule_name(&self, breach: Breach, doubt: Option<&Doubt>) -> &'static str {
        if breach == Breach::TimeNotOffered && doubt.is_some() { UNLIKELY_TIME } else { self.breach_name(breach) }
    }

    /// `sections` matter only where there are no meetings.
    fn grade(
        &self,
        breach: Breach,
        meetings: &[MeetingId],
        sections: &[SectionId],
        at: Places,
    ) -> (Grade, Option<&Doubt>, Option<usize>) {
        let grading = self.additions().grading();
        let are_at = |then: &dyn Fn(usize, MeetingId) -> Option<Placement>| {
            meetings.iter().enumerate().all(|(place, &id)| self.is_alike(breach, then(place, id), at(id)))
        };
        let filed = grading.doubt_of(breach, meetings).filter(|doubt| are_at(&|place, _| Some(doubt.places[place])));
        let has_grown =
            |doubt: &&Doubt| matches!(breach, Breach::RoomTooSmall(_)) && self.seats_needed(meetings[0]) > doubt.seats;
        let doubt = filed.filter(|doubt| !has_grown(doubt));
        let ungraded = if doubt.is_some() { Grade::Doubt } else { Grade::Fault };
        if grading.marks.all().is_empty() {
            return (ungraded, doubt, None);
        }
        let name = |&id: &SectionId| &*self.sections[id].name;
        let parties: Vec<Vec<&str>> = match meetings {
            [] => sections.iter().map(|id| vec![name(id)]).collect(),
            _ => meetings.iter().map(|&id| self.meetings[id].sections.iter().map(name).collect()).collect(),
        };
        let Some(mark) = grading.marks.on(self.rule_name(breach, doubt), &parties, doubt.is_some()) else {
            return (ungraded, doubt, None);
        };
        // `fine` is said of a timetable that somebody has seen. It lets no move make the same clash elsewhere.
        let is_seen = || {
            doubt.is_some()
                || are_at(&|_, id| self.meetings[id].present())
                || grading.given.as_ref().is_some_and(|given| are_at(&|_, id| given[id]))
        };
        match grading.marks.all()[mark].opinion {
            Opinion::Real => (Grade::Fault, doubt, Some(mark)),
            Opinion::Open => (ungraded, doubt, Some(mark)),
            Opinion::Fine if is_seen() => (Grade::AtRest, doubt, Some(mark)),
            Opinion::Fine => (Grade::Fault, None, None),
        }
    }

    /// Whether two places of a meeting are the same, as far as a rule can tell.
    fn is_alike(&self, breach: Breach, then: Option<Placement>, now: Option<Placement>) -> bool {
        let Some((then, now)) = then.zip(now) else { return then == now };
        match breach {
            Breach::RoomTooSmall(_) | Breach::RoomUnsuitable(_) | Breach::OverSeats(_) => then.room == now.room,
            Breach::RoomClash(_) | Breach::RoomClosed(_) | Breach::Fixed => then == now,
            Breach::Rule(rule) if self.is_about_rooms(rule) => then.room == now.room,
            Breach::Rule(rule) if self.rule(rule).is_added && self.rule(rule).kind.minds_rooms(self) => then == now,
            _ => then.time == now.time,
        }
    }

    /// Whether a rule asks for one room, or for two.
    pub fn is_about_rooms(&self, rule: RuleId) -> bool {
        self.rule(rule).kind.is_about_rooms()
    }

    /// The meetings that are still at a time which looks mistyped, and break nothing else by it.
    fn unlikely_times(&self, timetable: &Timetable) -> impl Iterator<Item = Violation> {
        let slips = self.additions().grading().doubts.iter().filter(|doubt| doubt.breach == Breach::TimeNotOffered);
        slips.filter_map(|Doubt { meetings, places, breach, .. }| {
            let (id, time) = (meetings[0], places[0].time);
            let is_there = timetable.placements[id]?.time == time && self.time_fault(id, time).is_none();
            is_there.then(|| Violation {
                breach: *breach,
                meetings: meetings.clone(),
                sections: self.meetings[id].sections.clone(),
                message: format!("{} meets {}", self.meeting_name(id), self.describe_time(time)),
            })
        })
    }
}
