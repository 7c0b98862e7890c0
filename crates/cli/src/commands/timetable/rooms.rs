//! `timeweave timetable room-use` and `timeweave timetable rooms`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use timeweave_model::Minutes;
use timeweave_wire::v1;

use super::Named;
use crate::commands::rooms::{PRIME_TIME, plan, span};
use crate::failure::Failure;
use crate::output::{self, OutputFolder};
use crate::session::{Session, status};
use crate::wording::table;
use crate::{duration, terminal};

#[derive(clap::Args)]
pub struct Plan {
    #[command(flatten)]
    named: Named,
    /// The teaching day, which a new time must lie in
    #[arg(long, value_name = "HH:MM-HH:MM", value_parser = span)]
    day: Option<(Minutes, Minutes)>,
    /// Search for this long, such as 30s or 5m [default: a few seconds]
    #[arg(long, value_parser = duration::parse)]
    time: Option<Duration>,
    /// Keep the plan as a new draft
    #[arg(long)]
    draft: bool,
    /// Write the plan's timetable and reports in this folder
    #[arg(long, value_name = "DIR", conflicts_with = "draft")]
    out: Option<PathBuf>,
    #[command(flatten)]
    flags: plan::Flags,
}

pub fn plan(session: &Session, arguments: Plan) -> Result<ExitCode, Failure> {
    let Plan { named: Named { term, timetable }, day, time, draft, out, flags } = arguments;
    let options = plan::options(flags.question(day, PRIME_TIME, time));
    if let Some(out) = out {
        let folder = OutputFolder::prepare(&out, &[])?;
        let request = v1::ReadPlanFilesRequest { term, timetable, options, term_id: String::new() };
        let mut files = session.download("Rooms/ReadPlanFiles", request)?;
        let paths: Vec<String> = files.iter().map(|file| file.path.clone()).collect();
        let summary = output::take_summary(&mut files)?;
        let (assessment, savings) = plan::read_summary(&summary.bytes)?;
        folder.write_run(&files, || Ok(summary))?;
        terminal::say(if session.json { &[] } else { &savings.plan })?;
        return session.tell_saved(&paths, &out).map(|_| status(assessment.unplaced.is_empty()));
    }
    let request = v1::PlanRoomsRequest { term, timetable, options, make_draft: draft };
    let savings: v1::RoomSavings = session.call("Rooms/PlanRooms", request)?;
    session.tell(&savings, |savings| {
        let next = match &savings.draft {
            Some(draft) => format!("\nThe plan is {}.", draft.id),
            None => "\nAdd --draft to keep it as a draft, or --out DIR for its files.".to_owned(),
        };
        savings.sentences.iter().cloned().chain([next]).collect()
    })?;
    Ok(status(savings.sections_unplaced == 0))
}

pub fn usage(session: &Session, Named { term, timetable }: Named) -> Result<ExitCode, Failure> {
    session.ask("Rooms/GetRoomUse", v1::TimetableRequest { term, timetable }, |usage: &v1::RoomUsage| {
        let list = |title: &str, rows: &mut dyn Iterator<Item = &v1::UseFigures>| {
            let row = |it: &v1::UseFigures| {
                [
                    it.name.clone(),
                    it.rooms.to_string(),
                    it.seats.map(|seats| seats.to_string()).unwrap_or_default(),
                    format!("{:.1}", it.hours),
                    it.seat_fill.map(|fill| format!("{:.0}%", 100.0 * fill)).unwrap_or_default(),
                    it.filled_hours.map(|hours| format!("{hours:.1}")).unwrap_or_default(),
                ]
            };
            let headings = [title, "rooms", "seats", "hours", "seat fill", "filled hours"];
            table(headings, rows.map(row), &format!("No {title} is known.")).into_iter().chain([String::new()])
        };
        let tables = list("room", &mut usage.rooms.iter()).chain(list("building", &mut usage.buildings.iter()));
        let tables = tables.chain(list("size", &mut usage.sizes.iter().chain(&usage.campus)));
        tables.chain(usage.notes.iter().cloned()).collect()
    })
}
