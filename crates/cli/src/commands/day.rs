//! `timeweave day`: single dates of a stored term.

use std::process::ExitCode;

use timeweave_wire::v1;

use crate::failure::Failure;
use crate::session::Gateway;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    gateway: Gateway,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List all that takes place on a date
    Show {
        /// The term's name on the gateway
        term: String,
        /// The date [default: today]
        #[arg(long, value_name = "DATE")]
        on: Option<String>,
    },
    /// Cancel one meeting of a section
    Cancel(Meeting),
    /// Give one meeting another date, time, room or instructor
    #[command(visible_alias = "move")]
    Change {
        #[command(flatten)]
        meeting: Meeting,
        #[command(flatten)]
        instead: Instead,
    },
    /// Book a room for something that is no class
    Book(Booking),
    /// List the exceptions and bookings
    List {
        /// The term's name on the gateway
        term: String,
    },
    /// Take back an exception or a booking
    Undo {
        /// The term's name on the gateway
        term: String,
        /// Its number in `day list`
        id: String,
    },
}

#[derive(clap::Args)]
struct Meeting {
    /// The term's name on the gateway
    term: String,
    /// The section
    section: String,
    /// The date that its series gives it, such as 2026-10-12
    #[arg(long, value_name = "DATE")]
    on: String,
    /// Which of the section's meetings, from 1, if several fall on that date
    #[arg(long, value_name = "N")]
    meeting: Option<u32>,
    /// Why, for the other schedulers
    #[arg(long, value_name = "TEXT")]
    note: Option<String>,
}

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
struct Instead {
    /// Its new date
    #[arg(long, value_name = "DATE")]
    to: Option<String>,
    /// Its new hours, such as 14:00-15:30, or only its start
    #[arg(long, value_name = "HOURS")]
    at: Option<String>,
    /// Its room that day, or `online`
    #[arg(long)]
    room: Option<String>,
    /// Who teaches it that day; repeat it for each
    #[arg(long, value_name = "NAME")]
    instructor: Vec<String>,
}

#[derive(clap::Args)]
struct Booking {
    /// The term's name on the gateway
    term: String,
    /// What it is for
    name: String,
    /// The room; `timeweave free-rooms` finds one
    #[arg(long)]
    room: String,
    /// The date, such as 2026-10-12
    #[arg(long, value_name = "DATE")]
    on: String,
    /// The hours, such as 14:00-16:00
    #[arg(long, value_name = "HOURS")]
    at: String,
    /// More about it, for the other schedulers
    #[arg(long, value_name = "TEXT")]
    note: Option<String>,
}

impl Meeting {
    fn request(self) -> v1::ChangeOneDayRequest {
        let Self { term, section, on: date, meeting, note } = self;
        let (meeting, note) = (meeting.unwrap_or(0), note.unwrap_or_default());
        v1::ChangeOneDayRequest { term, section, date, meeting, note, ..Default::default() }
    }
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let session = arguments.gateway.connect()?;
    let made = |made: &v1::DayEntries| {
        let undo = made
            .entries
            .first()
            .map(|it| format!("Subscribed calendars have it now. `day undo` with {} takes it back.", it.id));
        made.entries.iter().map(dated_line).chain(undo).collect()
    };
    match arguments.command {
        Command::Show { term, on } => {
            session.ask("Days/ReadDay", v1::ReadDayRequest { term, date: on.unwrap_or_default() }, day_lines)
        }
        Command::Cancel(meeting) => {
            session.ask("Days/ChangeOneDay", v1::ChangeOneDayRequest { cancel: true, ..meeting.request() }, made)
        }
        Command::Change { meeting, instead: Instead { to, at, room, instructor: instructors } } => {
            let [new_date, hours, room] = [to, at, room].map(Option::unwrap_or_default);
            let request = v1::ChangeOneDayRequest { new_date, hours, room, instructors, ..meeting.request() };
            session.ask("Days/ChangeOneDay", request, made)
        }
        Command::Book(Booking { term, name, room, on: date, at: hours, note }) => {
            let request = v1::BookRoomRequest { term, name, room, date, hours, note: note.unwrap_or_default() };
            session.ask("Days/BookRoom", request, made)
        }
        Command::List { term } => {
            session.ask("Days/ListOneDayChanges", v1::ListOneDayChangesRequest { term }, |all: &v1::DayEntries| {
                let id = |entry: &v1::DayEntry| if entry.id.is_empty() { "file".to_owned() } else { entry.id.clone() };
                let none = all.entries.is_empty().then(|| "There are no exceptions and no bookings.".to_owned());
                all.entries.iter().map(|entry| format!("{:>6}  {}", id(entry), dated_line(entry))).chain(none).collect()
            })
        }
        Command::Undo { term, id } => {
            session.ask("Days/TakeBackOneDay", v1::TakeBackOneDayRequest { term, id }, |gone: &v1::DayEntries| {
                gone.entries.iter().map(|entry| format!("Taken back: {}", dated_line(entry))).collect()
            })
        }
    }
}

/// `09:00-09:50  CS 101, Elm 1, Lee`, and what differs.
fn line(entry: &v1::DayEntry, place: &v1::DayPlace, change: &str) -> String {
    let facts = [&entry.name, &place.room].into_iter().chain(&place.instructors).filter(|fact| !fact.is_empty());
    let closed = if entry.is_in_closed_room { "its room is closed" } else { "" };
    let remarks: Vec<&str> = [change, closed, &entry.note].into_iter().filter(|it| !it.is_empty()).collect();
    let remarks = if remarks.is_empty() { String::new() } else { format!(": {}", remarks.join("; ")) };
    format!("{}  {}{remarks}", place.hours, facts.cloned().collect::<Vec<_>>().join(", "))
}

fn dated_line(entry: &v1::DayEntry) -> String {
    let place = entry.usual.clone().or(entry.held.clone()).unwrap_or_default();
    format!("{} {}", place.date, line(entry, &place, &entry.change))
}

fn day_lines(day: &v1::DayPlan) -> Vec<String> {
    let of = |entry: &v1::DayEntry| {
        let usual = entry.usual.clone().unwrap_or_default();
        match entry.held.as_ref().filter(|held| held.date == day.date) {
            Some(held) if entry.usual.is_some() && *held != usual => {
                let instead = format!(
                    "in place of {} {} {} {}",
                    usual.date,
                    usual.hours,
                    usual.room,
                    usual.instructors.join(", ")
                );
                line(entry, held, instead.trim_end())
            }
            held => line(entry, held.unwrap_or(&usual), &entry.change),
        }
    };
    let none = if day.entries.is_empty() { " Nothing takes place." } else { "" };
    let headline = format!("{}.{none} {}", day.date, day.remark).trim_end().to_owned();
    [headline].into_iter().chain(day.entries.iter().map(|entry| format!("  {}", of(entry)))).collect()
}
