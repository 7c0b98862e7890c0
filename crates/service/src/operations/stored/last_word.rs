//! Moves that are made because a person says so: a change that is rejected, and a class placed against a rule.

use std::collections::BTreeMap;

use serde::Deserialize;
use timeweave_ingest::find_room;
use timeweave_model::{Breach, MeetingId, Outcome, Placement, Violation, counted};
use timeweave_repair::Move;
use timeweave_report::effects::Effects;
use timeweave_wire::v1;

use super::drafts::few;
use super::merge::added;
use super::rulings::Placing;
use super::view::PRESENT;
use super::{Operations, Result, View, check_note, find_term};
use crate::alternatives::{self, meeting_name};
use crate::{Caller, OperationError, Permission};

/// How many times the changes in a rejection's way are rejected with it, in search of a set that breaks nothing.
const MOST_ROUNDS: usize = 6;

/// What both kinds of request say.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Decision {
    /// The term.
    pub term: String,
    /// A draft, or for a dry run any timetable.
    pub timetable: String,
    /// If not 0, refuse unless the draft is at this revision.
    pub if_revision: u32,
    /// Why, if it breaks a hard rule.
    pub reason: String,
    /// Only say what would happen.
    pub dry_run: bool,
}

/// What a decision comes to.
pub struct Trial {
    /// For people.
    pub effects: Effects,
    /// The hard rules that it newly breaks. Any needs the registrar and a reason.
    pub breaks: usize,
    /// The room that the first meeting takes.
    pub room: String,
    /// In a dry run of a rejection, the other changes that could be rejected with it so that no rule is broken.
    pub together: Vec<v1::MeetingName>,
}

#[doc(hidden)]
impl Operations {
    /// Puts a meeting at a place, whatever stands in the way. With no room named, it takes the one least in use.
    pub fn place_against_rules(
        &self,
        caller: &Caller,
        decision: &Decision,
        name: &v1::MeetingName,
        to: &v1::Position,
    ) -> Result<Trial> {
        caller.need(Permission::Manage)?;
        self.decide(caller, decision, "moved", |view| {
            let id = view.check_movable(name)?;
            let moves =
                vec![view.step(id, Some(view.with_room(id, alternatives::placement(view.alternatives(), id, to)?)?))];
            Ok((view.forced(&moves), moves, Vec::new()))
        })
    }

    /// Puts some meetings back where the timetable `before` has them.
    pub fn reject_changes(
        &self,
        caller: &Caller,
        decision: &Decision,
        before: &str,
        names: &[v1::MeetingName],
    ) -> Result<Trial> {
        caller.need(Permission::Schedule)?;
        if names.is_empty() {
            return Err(OperationError::Invalid("there are no changes to reject; name at least one".into()));
        }
        let earlier = self.view(caller, &decision.term, before)?;
        self.decide(caller, decision, "rejected the change of", |view| {
            let mut moves: Vec<Move> = Vec::new();
            for name in names {
                let step = view.step_back(&earlier, name)?;
                moves.retain(|other| other.meeting != step.meeting);
                moves.push(step);
            }
            let mut outcome = view.forced(&moves);
            if [PRESENT, "published"].contains(&before) {
                outcome = view.settled(timeweave_repair::internal::keep_students(&view.instance, &outcome.timetable));
            }
            let together = if decision.dry_run { view.in_the_way(&earlier, &moves, &outcome) } else { Vec::new() };
            Ok((outcome, moves, together))
        })
    }

    /// `work` gives the timetable that results, the moves, and [`Trial::together`].
    fn decide(
        &self,
        caller: &Caller,
        Decision { term, timetable, if_revision, reason, dry_run }: &Decision,
        verb: &str,
        work: impl FnOnce(&View) -> Result<(Outcome, Vec<Move>, Vec<v1::MeetingName>)>,
    ) -> Result<Trial> {
        let reason = reason.trim();
        check_note(reason)?;
        let opened = (!dry_run).then(|| self.open_draft(caller, term, timetable, *if_revision)).transpose()?;
        let view = opened.as_ref().map_or_else(|| self.view(caller, term, timetable), |it| Ok(it.view.clone()))?;
        let (outcome, moves, together) = work(&view)?;
        let broken = view.newly_broken(&outcome);
        // A stored timetable cannot hold these against its term: every run would put the class back.
        if let Some(violation) = broken.iter().find(|it| matches!(it.breach, Breach::Fixed | Breach::TimeNotOffered)) {
            return Err(OperationError::Invalid(format!("{}; edit the section first", violation.message)));
        }
        let room = moves.first().and_then(|step| step.to?.room).map(|room| view.term.rooms[room].name.clone());
        let trial = Trial {
            effects: view.effects_in(&outcome),
            breaks: broken.len(),
            room: room.unwrap_or_default(),
            together,
        };
        let Some(opened) = opened else { return Ok(trial) };
        let names = few(&moves.iter().map(|step| view.term.meeting_name(step.meeting)).collect::<Vec<_>>());
        let mut what = format!("{verb} {names} in");
        if !broken.is_empty() {
            let breaks = format!("that breaks {}", counted(broken.len(), "hard rule"));
            if !caller.may(Permission::Manage) {
                return Err(OperationError::Forbidden(format!("{breaks}, which only the registrar may allow")));
            }
            if reason.is_empty() {
                return Err(OperationError::Invalid(format!("{breaks}; give the reason, which is kept")));
            }
            what = format!("{verb} {names} against a rule (“{reason}”) in");
        }
        self.add_step(caller, &opened, outcome.timetable.clone(), view.info.pinned.clone(), &what)?;
        self.store.write(|tx| {
            for (id, broken) in by_culprit(&view, &moves, &broken) {
                let placing = Placing::new(&view.instance, &outcome.timetable, id, &broken);
                let placing = serde_json::to_string(&placing).map_err(|it| OperationError::Internal(it.to_string()))?;
                tx.add_ruling(find_term(tx, term)?.id, &placing, reason, &caller.stamp())?;
            }
            Ok(trial)
        })
    }
}

/// Each violation under the first moved meeting that has a part in it.
fn by_culprit<'a>(view: &View, moves: &[Move], broken: &[&'a Violation]) -> BTreeMap<MeetingId, Vec<&'a Violation>> {
    let mut all: BTreeMap<MeetingId, Vec<&Violation>> = BTreeMap::new();
    for &violation in broken {
        let has_part = |step: &&Move| {
            let sections = &view.term.meetings[step.meeting].sections;
            violation.meetings.contains(&step.meeting) || sections.iter().any(|id| violation.sections.contains(id))
        };
        if let Some(step) = moves.iter().find(has_part).or(moves.first()) {
            all.entry(step.meeting).or_default().push(violation);
        }
    }
    all
}

impl View {
    fn step(&self, meeting: MeetingId, to: Option<Placement>) -> Move {
        Move { meeting, from: self.outcome.timetable.placements[meeting], to }
    }

    fn with_room(&self, id: MeetingId, place: Placement) -> Result<Placement> {
        let refusal = |what: &str| OperationError::Invalid(format!("{} {what}", self.term.meeting_name(id)));
        match (self.term.meetings[id].needs_room(), place.room) {
            (false, Some(_)) => Err(refusal("needs no room; leave the room out")),
            (true, None) => {
                let now = self.outcome.timetable.placements[id].and_then(|now| now.room);
                let rooms = self.alternatives().rooms(id, place.time);
                let best = rooms.iter().min_by_key(|it| (it.clashes.len(), it.room != now)).and_then(|it| it.room);
                Ok(Placement {
                    room: Some(best.ok_or_else(|| refusal("has no room that suits it; name one"))?),
                    ..place
                })
            }
            _ => Ok(place),
        }
    }

    /// The move to where another timetable, which may be of another version, has a meeting.
    fn step_back(&self, earlier: &Self, name: &v1::MeetingName) -> Result<Move> {
        let id = self.check_movable(name)?;
        let Some(then) = earlier.outcome.timetable.placements[alternatives::meeting(&earlier.term, name)?] else {
            return Ok(self.step(id, None));
        };
        let room = then.room.filter(|_| self.term.meetings[id].needs_room()).map(|room| {
            let room = &earlier.term.rooms[room].name;
            let gone = |_| OperationError::NotReady(format!("{} cannot go back: {room} is gone", name.section));
            match find_room(&self.term, room, "").map_err(gone)? {
                found if self.may_use(found) || self.term.meetings[id].present_room == Some(found) => Ok(found),
                _ => Err(OperationError::Forbidden(format!("{room} is another department's; ask the registrar"))),
            }
        });
        Ok(self.step(id, Some(Placement { time: then.time, room: room.transpose()? })))
    }

    /// After some moves, whatever they break, with the students following.
    fn forced(&self, moves: &[Move]) -> Outcome {
        let mut timetable = self.outcome.timetable.clone();
        moves.iter().for_each(|step| timetable.placements[step.meeting] = step.to);
        for (id, sections) in self.alternatives().reseatings(&[moves.to_vec()]).into_iter().flatten() {
            timetable.enrolments[id] = sections;
        }
        self.settled(timetable)
    }

    fn newly_broken<'a>(&self, after: &'a Outcome) -> Vec<&'a Violation> {
        added(&self.instance, &self.outcome.timetable, after.verdict.violations.iter())
    }

    /// The other changes that would have to be rejected for `moves` to break nothing, if there are such.
    fn in_the_way(&self, earlier: &Self, moves: &[Move], outcome: &Outcome) -> Vec<v1::MeetingName> {
        let (mut all, mut outcome) = (moves.to_vec(), outcome.clone());
        for _ in 0..MOST_ROUNDS {
            let (broken, count) = (self.newly_broken(&outcome), all.len());
            if broken.is_empty() {
                return all[moves.len()..].iter().map(|step| meeting_name(&self.term, step.meeting)).collect();
            }
            for &id in broken.iter().flat_map(|violation| &violation.meetings) {
                if all.iter().all(|step| step.meeting != id) {
                    all.extend(
                        self.step_back(earlier, &meeting_name(&self.term, id)).ok().filter(|it| it.from != it.to),
                    );
                }
            }
            if all.len() == count {
                break;
            }
            outcome = self.forced(&all);
        }
        Vec::new()
    }
}
