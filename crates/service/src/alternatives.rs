//! Questions about one meeting's other places, in the messages of `alternatives.proto`.

use std::collections::HashMap;

use timeweave_ingest::{Faults, find_room, find_section};
use timeweave_model::{Costs, Days, MeetingId, Minutes, Placement, RoomId, Term, Time, Timetable, Weeks};
use timeweave_repair::{Alternatives, Move, Offer, Place, State};
use timeweave_wire::v1;

use crate::OperationError;
use crate::messages::time;

type Result<T> = std::result::Result<T, OperationError>;

/// How many of the best places are given, unless the caller says.
const BEST: usize = 10;

/// Every time that a meeting could take, and its best `count` other places. A count of 0 gives ten.
pub fn list(alternatives: &Alternatives, name: &v1::MeetingName, count: u32) -> Result<v1::MeetingAlternatives> {
    let (term, id) = (alternatives.term(), meeting(alternatives.term(), name)?);
    let (times, best) = alternatives.survey(id, if count == 0 { BEST } else { count as usize });
    Ok(v1::MeetingAlternatives {
        meeting: Some(name.clone()),
        present: alternatives.placement(id).map(|present| position(term, present)),
        times: times.iter().map(|it| place(term, it)).collect(),
        best: best.iter().map(|it| offer(term, it)).collect(),
    })
}

/// What moving a meeting to a position would do.
pub fn preview(alternatives: &Alternatives, name: &v1::MeetingName, to: &v1::Position) -> Result<v1::MovePreview> {
    let (term, id) = (alternatives.term(), meeting(alternatives.term(), name)?);
    let Placement { time, room } = placement(alternatives, id, to)?;
    let preview = alternatives.preview(id, time, room);
    Ok(v1::MovePreview {
        meeting: Some(name.clone()),
        place: Some(place(term, &preview.place)),
        before: parts(preview.before),
        alternatives: preview.alternatives.iter().map(|it| offer(term, it)).collect(),
        rooms: alternatives.rooms(id, time).iter().map(|it| place(term, it)).collect(),
    })
}

/// The timetable after some moves. They are refused together if they break a rule.
pub fn apply(alternatives: &Alternatives, moves: &[v1::Move]) -> Result<Timetable> {
    let moves = read_moves(alternatives, moves)?;
    alternatives.apply(&moves).map_err(|refused| OperationError::Invalid(format!("nothing was moved: {refused}")))
}

pub(crate) fn read_moves(alternatives: &Alternatives, moves: &[v1::Move]) -> Result<Vec<Move>> {
    let read = |step: &v1::Move| {
        let id = meeting(alternatives.term(), &step.meeting.clone().unwrap_or_default())?;
        let at = |it: &Option<v1::Position>| it.as_ref().map(|it| placement(alternatives, id, it)).transpose();
        Ok(Move { meeting: id, from: at(&step.from)?.or(alternatives.placement(id)), to: at(&step.to)? })
    };
    moves.iter().map(read).collect()
}

fn not_found(faults: Faults) -> OperationError {
    OperationError::NotFound(faults.0.iter().map(|fault| format!("{}; {}", fault.problem, fault.mend)).collect())
}

/// Finds a meeting by its name.
pub fn meeting(term: &Term, name: &v1::MeetingName) -> Result<MeetingId> {
    let section = &term.sections[find_section(term, &name.section, "").map_err(not_found)?];
    section.meetings.get(name.index as usize).copied().ok_or_else(|| {
        OperationError::NotFound(match section.meetings.len() {
            0 => format!("{} needs no time, so it has no place to change", section.name),
            count => format!("{} has no meeting {}; its last has the index {}", section.name, name.index, count - 1),
        })
    })
}

pub(crate) fn placement(alternatives: &Alternatives, id: MeetingId, position: &v1::Position) -> Result<Placement> {
    let term = alternatives.term();
    let room = Some(&position.room).filter(|name| !name.is_empty());
    let room: Option<RoomId> = room.map(|name| find_room(term, name, "")).transpose().map_err(not_found)?;
    let time = position.time.as_ref().and_then(|time| {
        let bits = |numbers: &[u32], most: u32| {
            numbers.iter().try_fold(0, |bits, number| (1..=most).contains(number).then(|| bits | 1u64 << (number - 1)))
        };
        let is_in_day = |minute: Minutes| match term.is_in_periods() {
            true => minute == 0 || timeweave_model::periods::of(minute).is_some(),
            false => minute <= 24 * 60,
        };
        let minutes = |minute: u32| Minutes::try_from(minute).ok().filter(|&minute| is_in_day(minute));
        let days = Some(Days(bits(&time.weekdays, 7)? as u8)).filter(|days| days.0 != 0)?;
        let (start, end) = (minutes(time.start_minute)?, Some(minutes(time.end_minute)?).filter(|&end| end > 0));
        let weeks = Some(Weeks(bits(&time.weeks, term.weeks.into())?)).filter(|weeks| weeks.0 != 0);
        Some(alternatives.complete_time(id, days, start, end, weeks)).filter(|time: &Time| time.start <= time.end)
    });
    let problem = "a time needs weekdays from 1 to 7, a start before its end within the day, and weeks of the term";
    Ok(Placement { time: time.ok_or_else(|| OperationError::Invalid(problem.into()))?, room })
}

/// A meeting by its first section.
pub fn meeting_name(term: &Term, id: MeetingId) -> v1::MeetingName {
    let Some(section) = term.meetings[id].sections.first().map(|&section| &term.sections[section]) else {
        return v1::MeetingName::default();
    };
    let index = section.meetings.iter().position(|&meeting| meeting == id).unwrap_or(0) as u32;
    v1::MeetingName { section: section.name.clone(), index }
}

fn position(term: &Term, placement: Placement) -> v1::Position {
    let room = placement.room.map(|room| term.rooms[room].name.clone()).unwrap_or_default();
    v1::Position { time: Some(time(term, placement.time)), room }
}

fn parts(costs: Costs) -> HashMap<String, i64> {
    costs.parts().into_iter().map(|(part, cost)| (part.to_owned(), cost)).collect()
}

pub(crate) fn offer(term: &Term, offer: &Offer) -> v1::Offer {
    let moves = offer.moves.iter().map(|step| v1::Move {
        meeting: Some(meeting_name(term, step.meeting)),
        from: step.from.map(|from| position(term, from)),
        to: step.to.map(|to| position(term, to)),
    });
    let &Offer { price, mended, reseated, dropped, admitted, .. } = offer;
    v1::Offer {
        moves: moves.collect(),
        price: price.total(),
        prices: parts(price),
        mended,
        reseated,
        dropped,
        admitted,
    }
}

fn place(term: &Term, place: &Place) -> v1::Place {
    let state = match place.state {
        State::Present => v1::PlaceState::Present,
        State::Free => v1::PlaceState::Free,
        State::Chain => v1::PlaceState::Chain,
        State::Blocked => v1::PlaceState::Blocked,
    };
    let clashes = place.clashes.iter().map(|clash| v1::Clash {
        rule: clash.rule.to_owned(),
        meetings: clash.meetings.iter().map(|&id| meeting_name(term, id)).collect(),
        message: clash.message.clone(),
    });
    v1::Place {
        position: Some(position(term, Placement { time: place.time, room: place.room })),
        state: state.into(),
        clashes: clashes.collect(),
        offer: place.offer.as_ref().map(|it| offer(term, it)),
    }
}
