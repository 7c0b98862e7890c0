//! `timeweave free-rooms`.

use std::path::PathBuf;
use std::process::ExitCode;

use timeweave_model::{Timetable, counted};
use timeweave_report::internal::{FreeRoom, day_in_words, free_rooms};
use timeweave_wire::v1;

use crate::failure::Failure;
use crate::input::{self, Input};
use crate::session::Gateway;
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    /// The term: a folder, a workbook or tables
    #[arg(value_name = "INPUT", required_unless_present = "term", conflicts_with = "term")]
    paths: Vec<PathBuf>,
    /// A term on the gateway, in place of INPUT
    #[arg(long, value_name = "NAME")]
    term: Option<String>,
    /// The date, such as 2026-10-12
    #[arg(long, value_name = "DATE")]
    on: String,
    /// The hours, such as 14:00-16:00
    #[arg(long, value_name = "HOURS")]
    at: String,
    /// Only the rooms that are known to seat this many
    #[arg(long, value_name = "N", default_value_t = 0)]
    seats: u32,
    /// The timetable that is taught [default: the one in INPUT]
    #[arg(long, value_name = "FILE", conflicts_with = "term")]
    timetable: Option<PathBuf>,
    /// Override a setting of timeweave.toml, as in --set term.first_date=2026-08-31
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = input::setting, conflicts_with = "term")]
    settings: Vec<(String, String)>,
    #[command(flatten)]
    gateway: Gateway,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let (rooms, notes) = match &arguments.term {
        Some(term) => (arguments.of_stored(term)?, Vec::new()),
        None => arguments.of_files()?,
    };
    if arguments.gateway.json {
        terminal::json(&serde_json::json!({ "rooms": rooms, "notes": notes }))?;
    } else {
        terminal::say(&[arguments.describe(&rooms), notes].concat())?;
    }
    Ok(ExitCode::SUCCESS)
}

impl Arguments {
    fn of_stored(&self, term: &str) -> Result<Vec<FreeRoom>, Failure> {
        let (date, hours) = (self.on.clone(), self.at.clone());
        let request = v1::FindFreeRoomsRequest { term: term.to_owned(), date, hours, seats: self.seats };
        let free: v1::FreeRooms = self.gateway.connect()?.call("Days/FindFreeRooms", request)?;
        let room = |v1::FreeRoom { room, capacity, building, r#type, features, department, .. }| FreeRoom {
            room,
            capacity,
            building,
            room_type: r#type,
            features,
            department,
        };
        Ok(free.rooms.into_iter().map(room).collect())
    }

    /// The rooms, and what should be known beside them.
    fn of_files(&self) -> Result<(Vec<FreeRoom>, Vec<String>), Failure> {
        let input = Input { paths: self.paths.clone(), settings: self.settings.clone() };
        let (mut reading, settings) = input.read_with_moves(self.timetable.as_deref())?;
        let timetable = match self.timetable.as_deref().map(input::timetable_files).transpose()? {
            None => Timetable::present(&reading.term),
            Some(files) => {
                reading.join_rooms_of(&files, &settings);
                let timetable = timeweave_ingest::read_timetable_with(&reading.term, &files, &settings)?;
                reading.refuse_lapses(&timetable)?;
                timetable
            }
        };
        let term = reading.take_instance();
        let date = timeweave_ingest::read_date(&term, &self.on, "--on")?;
        let hours = timeweave_ingest::read_hours(&term, &self.at, "--at")?;
        let [rooms, all] = [self.seats, 0].map(|seats| free_rooms(&term, &timetable, date, hours, seats));
        let mut notes = Vec::from_iter(term.agenda(&timetable).day(date).and_then(day_in_words));
        if let unknown @ 1.. = all.iter().filter(|room| self.seats > 0 && room.capacity.is_none()).count() {
            notes.push(format!("Left out, as their seats are not known: {}.", counted(unknown, "free room")));
        }
        if !reading.understanding.tables.iter().any(|table| table.table == "rooms") {
            notes.push(
                "There is no rooms table, so these are the rooms that classes use, and their seats may be estimates."
                    .into(),
            );
        }
        if let unplaced @ 1.. = term.sections.indices().filter(|&id| !timetable.holds_section(&term, id)).count() {
            notes.push(format!("Not counted, for want of a time or a room: {}.", counted(unplaced, "section")));
        }
        Ok((rooms, notes))
    }

    fn describe(&self, rooms: &[FreeRoom]) -> Vec<String> {
        let large = if self.seats > 0 { format!(" of {} or more", counted(self.seats, "seat")) } else { String::new() };
        let when = format!("free on {} at {}", self.on, self.at);
        let headline = match rooms.len() {
            0 => format!("No room{large} is {when}."),
            1 => format!("1 room{large} is {when}:"),
            count => format!("{count} rooms{large} are {when}, the smallest first:"),
        };
        let width = rooms.iter().map(|room| room.room.chars().count()).max().unwrap_or(0);
        let line = |room: &FreeRoom| {
            let seats = room.capacity.map_or("?".to_owned(), |seats| seats.to_string());
            let owner = Some(&room.department).filter(|name| !name.is_empty()).map(|name| format!("{name}'s"));
            let about = [&room.room_type].into_iter().chain(&room.features).chain(&owner).filter(|it| !it.is_empty());
            let about = about.cloned().collect::<Vec<_>>().join(", ");
            format!("  {:width$}  {seats:>4} seats  {about}", room.room).trim_end().to_owned()
        };
        [headline].into_iter().chain(rooms.iter().map(line)).collect()
    }
}
