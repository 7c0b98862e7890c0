//! What timetables, moves and rejections mean for people.

use serde::{Deserialize, Serialize};
use timeweave_report::effects::{Effects, Glance};
use timeweave_service::{Caller, Decision, Operations, Permission, Ruled, View};
use timeweave_wire::{Name, v1};

use super::Result;
use super::json::{Body, Message};

#[derive(Deserialize)]
struct Between {
    term: String,
    timetable: String,
    before: Option<String>,
}

/// What follows from going to a timetable from `before`, or without that what stands in it.
pub(super) fn between(operations: &Operations, caller: &Caller, body: Body) -> Result<Effects> {
    caller.need(Permission::Schedule)?;
    let Between { term, timetable, before } = body.plain()?;
    let before = before.map(|before| operations.view(caller, &term, &before)).transpose()?;
    Ok(operations.view(caller, &term, &timetable)?.effects_since(before.as_deref()))
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct DropPreview {
    preview: Message<v1::MovePreview>,
    /// Of the offer for the place itself, if there is one.
    effects: Option<Effects>,
    /// For each of the other ways.
    glances: Vec<Glance>,
}

pub(super) fn of_drop(operations: &Operations, caller: &Caller, body: Body) -> Result<DropPreview> {
    caller.need(Permission::Schedule)?;
    let request: v1::PreviewMoveRequest = body.message()?;
    let view = operations.view(caller, &request.term, &request.timetable)?;
    let preview = operations.preview_move(caller, request)?;
    let offer = preview.place.as_ref().and_then(|place| place.offer.as_ref());
    let effects = offer.map(|offer| view.effects_of(offer)).transpose()?;
    let glances = view.glances(&preview.alternatives.iter().collect::<Vec<_>>())?;
    Ok(DropPreview { preview: Message(preview), effects, glances })
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Trial {
    effects: Effects,
    breaks: usize,
    room: String,
    together: Vec<Message<v1::MeetingName>>,
}

impl From<timeweave_service::Trial> for Trial {
    fn from(timeweave_service::Trial { effects, breaks, room, together }: timeweave_service::Trial) -> Self {
        Self { effects, breaks, room, together: together.into_iter().map(Message).collect() }
    }
}

fn message<M: Name + Default>(value: serde_json::Value) -> Result<M> {
    Body(value).message()
}

pub(super) fn place(operations: &Operations, caller: &Caller, body: Body) -> Result<Trial> {
    #[derive(Deserialize)]
    struct Rest {
        meeting: serde_json::Value,
        to: serde_json::Value,
    }
    let (decision, Rest { meeting, to }): (Decision, _) = (body.plain()?, body.plain()?);
    operations.place_against_rules(caller, &decision, &message(meeting)?, &message(to)?).map(Trial::from)
}

pub(super) fn reject(operations: &Operations, caller: &Caller, body: Body) -> Result<Trial> {
    #[derive(Deserialize)]
    struct Rest {
        before: String,
        meetings: Vec<serde_json::Value>,
    }
    let (decision, Rest { before, meetings }): (Decision, _) = (body.plain()?, body.plain()?);
    let meetings = meetings.into_iter().map(message).collect::<Result<Vec<v1::MeetingName>>>()?;
    operations.reject_changes(caller, &decision, &before, &meetings).map(Trial::from)
}

/// A class that the registrar has placed against a rule.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Ruling {
    section: String,
    place: Message<v1::Position>,
    reason: String,
    stamp: Message<v1::Stamp>,
    /// What it breaks in the open timetable. Empty if it does not hold there.
    broken: Vec<String>,
}

impl From<Ruled> for Ruling {
    fn from(Ruled { section, place, reason, stamp, violations }: Ruled) -> Self {
        let broken = violations.into_iter().map(|violation| violation.message).collect();
        Self { section, place: Message(place), reason, stamp: Message(stamp), broken }
    }
}

pub(super) fn rulings(operations: &Operations, caller: &Caller, body: Body) -> Result<Vec<Ruling>> {
    caller.need(Permission::Schedule)?;
    let Between { term, timetable, .. } = body.plain()?;
    Ok(operations.view(caller, &term, &timetable)?.ruled().into_iter().map(Ruling::from).collect())
}

/// Those that hold for a section, whether it was placed or was in the way. A reason is for schedulers alone.
pub(super) fn rulings_on(view: &View, caller: &Caller, section: timeweave_model::SectionId) -> Vec<Ruling> {
    let concerns = |ruled: &Ruled| {
        let is_own = ruled.section == view.term.sections[section].name;
        caller.may(Permission::Schedule) && ruled.violations.iter().any(|it| is_own || it.sections.contains(&section))
    };
    view.ruled().into_iter().filter(concerns).map(Ruling::from).collect()
}
