//! Moving a section by hand.

use std::process::ExitCode;

use timeweave_model::{Days, counted};
use timeweave_wire::v1::{self, PlaceState};

use super::{Named, changed};
use crate::failure::Failure;
use crate::session::{Session, status};
use crate::terminal;
use crate::wording;

#[derive(clap::Args)]
struct Meeting {
    #[command(flatten)]
    named: Named,
    section: String,
    /// Which of the section's meetings, in the order of its rows
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    meeting: u32,
}

#[derive(clap::Args)]
pub struct Question {
    #[command(flatten)]
    meeting: Meeting,
    /// How many places to list
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=100))]
    count: u32,
}

#[derive(clap::Args)]
pub struct Move {
    #[command(flatten)]
    meeting: Meeting,
    /// Its new days and start, such as "MWF 09:00" [default: those that it has]
    #[arg(long, value_name = "TIME", value_parser = time, required_unless_present = "room")]
    to: Option<v1::Time>,
    /// Its new room [default: the best at that time]
    #[arg(long)]
    room: Option<String>,
    /// Also move the sections that are in the way
    #[arg(long)]
    chain: bool,
    /// Only show what would happen
    #[arg(long)]
    dry_run: bool,
}

fn time(text: &str) -> Result<v1::Time, &'static str> {
    let minute = |clock: &str| {
        let (hours, minutes) = clock.trim().split_once(':')?;
        let (hours, minutes): (u32, u32) = (hours.parse().ok()?, minutes.parse().ok()?);
        (hours <= 24 && minutes < 60).then(|| hours * 60 + minutes)
    };
    let read = || {
        let (days, hours) = text.trim().split_once(' ')?;
        let (start, end) = hours.split_once('-').unwrap_or((hours, "0:00"));
        let weekdays = Days::from_letters(&days.to_uppercase())?.iter().map(|day| u32::from(day) + 1).collect();
        Some(v1::Time { weekdays, start_minute: minute(start)?, end_minute: minute(end)?, weeks: Vec::new() })
    };
    read().ok_or("write letters of MTWRFSU and a start, like \"MWF 09:00\"")
}

impl Meeting {
    fn name(&self) -> Option<v1::MeetingName> {
        Some(v1::MeetingName { section: self.section.clone(), index: self.meeting - 1 })
    }

    fn alternatives(&self, session: &Session, count: u32) -> Result<v1::MeetingAlternatives, Failure> {
        let Named { term, timetable } = self.named.clone();
        session.call(
            "Timetables/ListAlternatives",
            v1::ListAlternativesRequest { term, timetable, meeting: self.name(), count },
        )
    }
}

pub fn alternatives(session: &Session, Question { meeting, count }: Question) -> Result<ExitCode, Failure> {
    session.tell(&meeting.alternatives(session, count)?, |answer| {
        let mut lines = vec![format!("{} meets {}.", meeting.section, position(&answer.present))];
        lines.extend(others(&answer.best));
        lines
    })?;
    Ok(ExitCode::SUCCESS)
}

pub fn make(session: &Session, Move { meeting, to, room, chain, dry_run }: Move) -> Result<ExitCode, Failure> {
    let timeless = || Failure::Call(format!("{} has no time to keep; give one with --to", meeting.section));
    let time = match to {
        Some(time) => time,
        None => meeting.alternatives(session, 1)?.present.and_then(|present| present.time).ok_or_else(timeless)?,
    };
    let (Named { term, timetable }, to) =
        (meeting.named.clone(), v1::Position { time: Some(time), room: room.unwrap_or_default() });
    let request = v1::PreviewMoveRequest {
        term: term.clone(),
        timetable: timetable.clone(),
        meeting: meeting.name(),
        to: Some(to),
    };
    let preview: v1::MovePreview = session.call("Timetables/PreviewMove", request)?;
    let place = preview.place.clone().unwrap_or_default();
    let is_clear = place.state() == PlaceState::Free || (chain && place.state() == PlaceState::Chain);
    let Some(offer) = place.offer.clone().filter(|_| is_clear && !dry_run) else {
        session.tell(&preview, |preview| describe(&place, &preview.alternatives))?;
        return Ok(status(is_clear || place.state() == PlaceState::Present));
    };
    let request = v1::ApplyMovesRequest { term, timetable, moves: offer.moves.clone(), if_revision: 0 };
    session.ask("Timetables/ApplyMoves", request, |draft| [steps(&offer), changed("Changed", draft)].concat())
}

fn describe(place: &v1::Place, alternatives: &[v1::Offer]) -> Vec<String> {
    let mut lines = vec![match place.state() {
        PlaceState::Present => return vec!["It is there already.".into()],
        PlaceState::Free => "Nothing has changed. That place is free.".into(),
        _ => "Nothing has changed.".into(),
    }];
    terminal::list(&mut lines, "In the way", place.clashes.iter().map(|clash| &clash.message));
    if let Some(offer) = &place.offer {
        lines.push(if place.state() == PlaceState::Chain { "\nWith --chain:" } else { "" }.into());
        lines.extend(steps(offer));
    }
    if place.state() != PlaceState::Free {
        lines.extend(others(alternatives));
    }
    lines
}

fn others(offers: &[v1::Offer]) -> Vec<String> {
    let heading =
        if offers.is_empty() { "\nNo other place was found." } else { "\nOther places, by what they add to the cost:" };
    [heading.to_owned()].into_iter().chain(offers.iter().flat_map(steps)).collect()
}

/// A line for each move. The first has the price of them all.
fn steps(offer: &v1::Offer) -> Vec<String> {
    let lost = if offer.dropped > 0 {
        format!(" ({} no longer met)", counted(offer.dropped, "request"))
    } else {
        String::new()
    };
    let line = |(at, step): (usize, &v1::Move)| {
        let section = step.meeting.as_ref().map_or("", |meeting| &meeting.section);
        match at {
            0 => format!("  {:>+8}  {section} to {}{lost}", offer.price, position(&step.to)),
            _ => format!("  {:8}    and {section} to {}", "", position(&step.to)),
        }
    };
    offer.moves.iter().enumerate().map(line).collect()
}

fn position(position: &Option<v1::Position>) -> String {
    position.as_ref().map_or("nowhere".into(), |position| wording::place(position.time.as_ref(), &position.room))
}
