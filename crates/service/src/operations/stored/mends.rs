//! The ways to mend one problem of a timetable: a move if there is one, and otherwise a change to the term.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use timeweave_farm::edit_to_wire;
use timeweave_ingest::{Edit, Period, Pin};
use timeweave_model::{
    Breach, Finding, Grade, Instance, InstructorId, MeetingId, Placement, SectionId, Time, TimeChoice, TimeFault,
    Timetable,
};
use timeweave_repair::{Alternatives, Offer};
use timeweave_wire::v1;

use super::View;
use crate::{Caller, alternatives};

/// So many meetings of a problem are tried, as each takes about as long as picking it up does.
const MOST_TRIED: usize = 3;
/// So many of a meeting's best places are looked through for one that helps.
const MOST_OFFERS: usize = 12;

/// One way to mend a problem. Its edit comes first, if it has one, and then its moves.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Mend {
    /// The meeting that it is about.
    pub meeting: MeetingId,
    /// The change to the term that it needs.
    pub edit: Option<v1::Edit>,
    /// Who would teach the meeting instead, if that is the change.
    pub instructor: Option<InstructorId>,
    /// The moves.
    pub offer: Option<v1::Offer>,
}

impl View {
    /// The meetings that break these rules among these sections, the most involved first, with the findings.
    #[doc(hidden)]
    pub fn at_fault(&self, rules: &[String], sections: &BTreeSet<SectionId>) -> (Vec<MeetingId>, Vec<Finding>) {
        let is_meant = |it: &&Finding| {
            it.grade != Grade::AtRest
                && rules.iter().any(|rule| rule == it.rule)
                && it.violation.sections.iter().all(|id| sections.contains(id))
        };
        let all = self.findings.get_or_init(|| self.instance.findings(&self.outcome.timetable, &self.outcome.verdict));
        let findings: Vec<Finding> = all.iter().filter(is_meant).cloned().collect();
        let mut counts: BTreeMap<MeetingId, usize> = BTreeMap::new();
        for violation in findings.iter().map(|it| &it.violation) {
            // A rule on a week lists all of it as its meetings, and only those to blame as its sections.
            let blamed = violation.sections.iter().flat_map(|&id| &self.term.sections[id].meetings);
            let is_set = matches!(violation.breach, Breach::Rule(id) if self.instance.rule(id).student.is_some());
            for &id in blamed.filter(|id| is_set || violation.meetings.is_empty() || violation.meetings.contains(id)) {
                *counts.entry(id).or_default() += 1;
            }
        }
        let mut meetings: Vec<MeetingId> = counts.keys().copied().collect();
        meetings.sort_by_key(|id| (Reverse(counts[id]), self.term.seats_needed(*id)));
        (meetings, findings)
    }

    /// The best move that mends some of these findings, or that places one of the meetings if there are none. If no
    /// move does, the changes to the term that would.
    #[doc(hidden)]
    pub fn mends(&self, caller: &Caller, meetings: &[MeetingId], findings: &[Finding]) -> Vec<Mend> {
        let own = || meetings.iter().copied().filter(|&id| self.may_move(id)).take(MOST_TRIED);
        let helps = |offer: &Offer| findings.is_empty() || findings.iter().any(|it| is_mended(it, offer));
        // Another room at the same time troubles nobody, and is quickly found.
        let in_place = || own().filter_map(|id| self.other_rooms(id).into_iter().find(helps)).min_by_key(rank);
        let elsewhere = |id| self.alternatives().best(id, MOST_OFFERS).into_iter().filter(helps).min_by_key(rank);
        if let Some(offer) = in_place().or_else(|| own().filter_map(elsewhere).min_by_key(rank)) {
            return vec![self.mend_by(&offer)];
        }
        let is_of_time = |it: &Finding| matches!(it.violation.breach, Breach::Unavailable | Breach::InstructorClash(_));
        let Some(id) = own().next().filter(|_| findings.is_empty() || findings.iter().any(is_of_time)) else {
            return Vec::new();
        };
        [self.other_pattern(caller, id), self.other_instructor(caller, id)].into_iter().flatten().collect()
    }

    /// The move of one of these meetings that lets the most students into their sections, if any does.
    #[doc(hidden)]
    pub fn mend_for_students(&self, meetings: &[MeetingId]) -> Option<Mend> {
        let own = meetings.iter().copied().filter(|&id| self.may_move(id)).take(MOST_TRIED);
        let offers = own.flat_map(|id| [self.other_rooms(id), self.alternatives().best(id, MOST_OFFERS)]).flatten();
        let mut gains: Vec<Offer> = offers.filter(|offer| offer.admitted > offer.dropped).collect();
        gains.sort_by_key(|it| (Reverse(it.admitted - it.dropped), it.moves.len(), it.price.total()));
        // Those whom a move lets in may be of another course that makes way.
        let seated = |timetable: &Timetable| -> u64 {
            let enrolled = timetable.enrolled(&self.term);
            meetings.iter().flat_map(|&id| &self.term.meetings[id].sections).map(|&id| enrolled[id]).sum()
        };
        let before = seated(&self.outcome.timetable);
        let helps = |offer: &&Offer| self.alternatives().apply(&offer.moves).is_ok_and(|after| seated(&after) > before);
        gains.iter().take(MOST_OFFERS).find(helps).map(|offer| self.mend_by(offer))
    }

    fn mend_by(&self, offer: &Offer) -> Mend {
        let moves = Some(alternatives::offer(&self.term, offer));
        Mend { meeting: offer.moves[0].meeting, edit: None, instructor: None, offer: moves }
    }

    /// The free rooms at a meeting's time, the cheapest first.
    fn other_rooms(&self, id: MeetingId) -> Vec<Offer> {
        let Some(now) = self.outcome.timetable.placements[id].filter(|_| self.term.meetings[id].needs_room()) else {
            return Vec::new();
        };
        self.alternatives().rooms(id, now.time).into_iter().filter_map(|place| place.offer).collect()
    }

    /// The best place of a meeting in a term that differs from this one.
    fn trial(&self, id: MeetingId, change: impl FnOnce(&mut Instance)) -> Option<Offer> {
        let mut term = self.movable();
        change(&mut term);
        let offers = Alternatives::of(Arc::new(term), &self.outcome.timetable).best(id, MOST_OFFERS);
        offers.into_iter().min_by_key(rank)
    }

    /// Every pattern of three days has a Friday, so without Fridays a class must teach its hours on two.
    fn other_pattern(&self, caller: &Caller, id: MeetingId) -> Option<Mend> {
        let (given, section) = (self.version.term(), *self.term.meetings[id].sections.first()?);
        let meeting = Some(&given.meetings[id]).filter(|it| it.pinned_time().is_none())?;
        let usual = meeting.present_time.or(meeting.times.first().map(|choice| choice.time))?;
        let mut times = self.version.files.reading.other_patterns(usual);
        times.retain(|&time| self.closures(id).all(|closed| !closed.overlaps(time)));
        let distance = |time: &Time| time.days.count().abs_diff(usual.days.count());
        let nearest = times.iter().map(distance).min()?;
        let times = times.into_iter().filter(|time| distance(time) == nearest);
        let offer = self.trial(id, |term| {
            term.meetings[id].times = times.map(|time| TimeChoice { time, penalty: 0 }).collect();
        })?;
        let time = offer.moves[0].to.map(|to| to.time).filter(|time| distance(time) == nearest)?;
        let pin = |&own: &MeetingId| Pin {
            time: if own == id { Some(time) } else { given.meetings[own].pinned_time() }
                .map(|it| Period::of(given, it)),
            room: given.meetings[own].pinned_room().map(|room| given.rooms[room].name.clone()).unwrap_or_default(),
        };
        let section = &given.sections[section];
        let edit =
            Edit::PinSection { section: section.name.clone(), meetings: section.meetings.iter().map(pin).collect() };
        self.may_edit(caller, &edit).then(|| Mend { edit: Some(edit_to_wire(edit)), ..self.mend_by(&offer) })
    }

    /// The times at which a meeting, or someone who teaches it, cannot meet.
    fn closures(&self, id: MeetingId) -> impl Iterator<Item = Time> {
        let meeting = &self.term.meetings[id];
        let of_people = meeting.instructors.iter().flat_map(|&who| &self.term.instructors[who].unavailable);
        meeting.unavailable.iter().chain(of_people).map(|closed| closed.time)
    }

    /// Someone of its course, or else of its department, who is free for it and teaches least.
    fn other_instructor(&self, caller: &Caller, id: MeetingId) -> Option<Mend> {
        let (term, now) = (&self.term, self.outcome.timetable.placements[id]);
        let (&[absent], &[section]) = (&term.meetings[id].instructors[..], &term.meetings[id].sections[..]) else {
            return None;
        };
        let section = Some(&term.sections[section]).filter(|section| section.meetings.len() == 1)?;
        if now.is_some_and(|now| matches!(term.time_fault(id, now.time), Some(TimeFault::Section(_)))) {
            return None;
        }
        let mut weeks: BTreeMap<InstructorId, Vec<MeetingId>> = BTreeMap::new();
        for (other, meeting) in term.meetings.iter_enumerated() {
            meeting.instructors.iter().for_each(|&who| weeks.entry(who).or_default().push(other));
        }
        let kinship = |week: &[MeetingId]| {
            let taught = week.iter().flat_map(|&other| &term.meetings[other].sections).map(|&it| &term.sections[it]);
            taught.filter(|it| it.department == section.department).map(|it| it.course != section.course).min()
        };
        let mut colleagues: Vec<_> = weeks.iter().filter(|it| *it.0 != absent && kinship(it.1).is_some()).collect();
        colleagues.sort_by_key(|(_, week)| (kinship(week), week.len()));
        let mut colleagues = colleagues.into_iter();
        let (who, offer) = match now.filter(|_| self.outcome.timetable.holds(term, id)) {
            Some(now) => (*colleagues.find(|(who, week)| self.can_take(**who, week, id, now))?.0, None),
            None => colleagues.take(MOST_TRIED).find_map(|(&who, week)| {
                let offer = self.trial(id, |term| term.meetings[id].instructors = vec![who])?;
                (offer.moves.len() == 1 && self.can_take(who, week, id, offer.moves[0].to?))
                    .then_some((who, Some(offer)))
            })?,
        };
        let instructors = vec![term.instructors[who].name.clone()];
        let edit = Edit::SetInstructors { section: section.name.clone(), instructors };
        let offer = offer.map(|offer| alternatives::offer(term, &offer));
        let is_allowed = self.may_edit(caller, &edit);
        is_allowed.then(|| Mend { meeting: id, edit: Some(edit_to_wire(edit)), instructor: Some(who), offer })
    }

    /// Whether someone with this week could teach one more meeting. What is required of all their classes is taken
    /// to be required of them.
    fn can_take(&self, who: InstructorId, week: &[MeetingId], id: MeetingId, place: Placement) -> bool {
        let (term, placements) = (&self.instance, &self.outcome.timetable.placements);
        let at = |other: MeetingId| if other == id { Some(place) } else { placements[other] };
        let is_barred =
            |&other: &MeetingId| term.meetings[other].unavailable.iter().any(|it| it.time.overlaps(place.time));
        let mut rules = term.all_rules().filter(|rule| {
            rule.is_required() && rule.source.is_known() && week.iter().all(|other| rule.meetings.contains(other))
        });
        term.instructors[who].unavailable.iter().all(|closed| !closed.time.overlaps(place.time))
            && !week.iter().all(is_barred)
            && week.iter().filter_map(|&other| placements[other]).all(|other| term.attendable(other, place))
            && rules.all(|rule| {
                rule.meetings.contains(&id) || rule.excess_among(term, &[rule.meetings, &[id]].concat(), at) == 0
            })
    }
}

/// No student should lose a course by a mend, and few classes should move for it.
fn rank(offer: &Offer) -> impl Ord + use<> {
    (offer.dropped, Reverse(offer.mended), offer.moves.len(), offer.price.total())
}

/// An offer breaks no further rule, so it mends a finding if it changes what that is about. Only faults are counted
/// as mended, and not those of students.
fn is_mended(finding: &Finding, offer: &Offer) -> bool {
    let (violation, own) = (&finding.violation, offer.moves[0]);
    let [from, to] = [own.from, own.to];
    let (has_new_time, has_new_room) =
        (from.map(|it| it.time) != to.map(|it| it.time), from.and_then(|it| it.room) != to.and_then(|it| it.room));
    let is_counted = finding.grade != Grade::Fault || offer.mended > 0;
    match violation.breach {
        Breach::Rule(_) => offer.mended > 0,
        _ if !violation.meetings.contains(&own.meeting) => false,
        Breach::RoomTooSmall(_) | Breach::RoomUnsuitable(_) => has_new_room && is_counted,
        Breach::RoomClash(_) | Breach::RoomClosed(_) | Breach::Fixed => is_counted,
        Breach::InstructorClash(_) | Breach::Unavailable | Breach::TimeNotOffered => has_new_time && is_counted,
        Breach::OverSeats(_) => has_new_room && offer.dropped == 0,
        Breach::StudentClash(_) => has_new_time && offer.dropped == 0,
        Breach::Enrolment(_) | Breach::OverLimit(_) => false,
    }
}
