//! `timeweave timetable`.

mod moves;
mod publish;
mod rooms;
mod turns;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use timeweave_wire::v1;

use super::what_if::comparison::{details, headline};
use crate::failure::Failure;
use crate::output::{self, OutputFolder};
use crate::session::{Gateway, Session, status};
use crate::wording::{self, table, when, who};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    gateway: Gateway,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List a term's drafts and publications
    List { term: String },
    /// Show a timetable's meetings, its figures and what it breaks
    Show(Named),
    /// Write the files that `timeweave solve` writes
    Files {
        #[command(flatten)]
        named: Named,
        /// The folder for them
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        /// Also write a calendar for each student
        #[arg(long)]
        student_calendars: bool,
    },
    /// Show the hours and the seat fill of each room, building and size of room
    RoomUse(Named),
    /// Plan fewer rooms, at today's times unless --max-retimed is given
    Rooms(rooms::Plan),
    /// Say what differs between two timetables
    Compare { term: String, before: String, after: String },
    /// Copy a timetable as a new draft
    Copy {
        #[command(flatten)]
        named: Named,
        /// What to call the draft
        #[arg(long, value_name = "TEXT")]
        label: Option<String>,
    },
    /// Give a draft another label
    Rename {
        #[command(flatten)]
        named: Named,
        label: String,
    },
    /// Remove a draft
    Discard(Named),
    /// List a section's best other places, each with its price and the moves that it needs
    Alternatives(moves::Question),
    /// Move a section in a draft, or show what is in the way
    Move(moves::Move),
    /// Hold sections where they are in a draft
    Pin(Sections),
    /// Let pinned sections go
    Unpin(Sections),
    /// Take back a draft's last move or pin
    Undo(Named),
    /// Take back the last undo
    Redo(Named),
    /// Say what follows from a what-if, and from nothing else
    Explain {
        #[command(flatten)]
        named: Named,
        /// The timetable that it is held against
        #[arg(long, value_name = "TIMETABLE", default_value = "present")]
        from: String,
    },
    /// Fit a draft to what has been published since, as a new draft that keeps students' courses
    Update(turns::Update),
    /// Gather the departments' drafts, and settle them fairly as one new draft
    Settle(turns::Settle),
    /// Say what publishing a draft would cost students and departments
    Weigh(Named),
    /// Publish a draft, or restore an earlier publication
    Publish(publish::Publish),
    /// Make a link at which a calendar program can subscribe to what is published
    Calendar(publish::Calendar),
}

#[derive(Clone, clap::Args)]
struct Named {
    /// The term's name on the gateway
    term: String,
    /// published, present, or one such as draft-7 or publication-3
    timetable: String,
}

#[derive(clap::Args)]
struct Sections {
    #[command(flatten)]
    named: Named,
    #[arg(value_name = "SECTION", required = true)]
    sections: Vec<String>,
}

pub fn run(arguments: Arguments, started: Instant) -> Result<ExitCode, Failure> {
    let session = &arguments.gateway.connect()?;
    let done = |what: &'static str| move |draft: &v1::TimetableInfo| changed(what, draft);
    let labelled = |Named { term, timetable }, label| v1::LabelRequest { term, timetable, label };
    let step = |Named { term, timetable }| v1::StepRequest { term, timetable, if_revision: 0 };
    let pins = |Sections { named: Named { term, timetable }, sections }, unpin| v1::PinRequest {
        term,
        timetable,
        sections,
        unpin,
        if_revision: 0,
    };
    match arguments.command {
        Command::List { term } => session.ask("Timetables/ListTimetables", v1::ListTimetablesRequest { term }, list),
        Command::Show(named) => show(session, named),
        Command::Files { named: Named { term, timetable }, out, student_calendars } => {
            let request = v1::ReadFilesRequest { term, timetable, student_calendars };
            files(session, request, &out)
        }
        Command::RoomUse(named) => rooms::usage(session, named),
        Command::Rooms(plan) => rooms::plan(session, plan),
        Command::Compare { term, before, after } => {
            let request = v1::CompareTimetablesRequest { term, before: before.clone(), after: after.clone() };
            session.ask("Timetables/CompareTimetables", request, |answer| wording::comparison(&before, &after, answer))
        }
        Command::Copy { named, label } => {
            session.ask("Timetables/CreateDraft", labelled(named, label.unwrap_or_default()), done("Made"))
        }
        Command::Rename { named, label } => {
            session.ask("Timetables/RenameDraft", labelled(named, label), done("Renamed"))
        }
        Command::Discard(Named { term, timetable }) => {
            session.ask("Timetables/DiscardDraft", v1::TimetableRequest { term, timetable }, done("Discarded"))
        }
        Command::Alternatives(question) => moves::alternatives(session, question),
        Command::Move(step) => moves::make(session, step),
        Command::Pin(sections) => session.ask("Timetables/Pin", pins(sections, false), done("Pinned in")),
        Command::Unpin(sections) => session.ask("Timetables/Pin", pins(sections, true), done("Unpinned in")),
        Command::Undo(named) => session.ask("Timetables/Undo", step(named), done("Undid a change to")),
        Command::Redo(named) => session.ask("Timetables/Redo", step(named), done("Redid a change to")),
        Command::Explain { named: Named { term, timetable: after }, from: before } => {
            let request = v1::CompareTimetablesRequest { term, before, after };
            session.ask("WhatIfs/ExplainWhatIf", request, |answer| [headline(&[], answer), details(answer)].concat())
        }
        Command::Update(update) => turns::update(session, update, started),
        Command::Settle(settle) => turns::settle(session, settle, started),
        Command::Weigh(Named { term, timetable }) => {
            session.ask("Turns/WeighDraft", v1::TimetableRequest { term, timetable }, wording::weight)
        }
        Command::Publish(publish) => publish::publish(session, publish),
        Command::Calendar(calendar) => publish::calendar(session, calendar),
    }
}

fn changed(what: &str, draft: &v1::TimetableInfo) -> Vec<String> {
    vec![format!("{what} {} ({}).", draft.id, wording::score(draft.score))]
}

fn list(list: &v1::ListTimetablesResponse) -> Vec<String> {
    let rows = list.drafts.iter().chain(&list.publications).cloned().map(|one| {
        let part = if one.department.is_empty() { "campus".into() } else { one.department };
        let label = if one.what_if_edits > 0 { format!("(what-if) {}", one.label) } else { one.label };
        [one.id, part, when(&one.created), who(&one.created), one.version.to_string(), wording::score(one.score), label]
    });
    table(["timetable", "part", "made", "by", "version", "figures", "label"], rows, "There are no timetables yet.")
}

fn files(session: &Session, request: v1::ReadFilesRequest, out: &Path) -> Result<ExitCode, Failure> {
    let mut files = session.download("Timetables/ReadFiles", request)?;
    let paths: Vec<String> = files.iter().map(|file| file.path.clone()).collect();
    let summary = output::take_summary(&mut files)?;
    OutputFolder::prepare(out, &[])?.write_run(&files, || Ok(summary))?;
    session.tell_saved(&paths, out)
}

fn show(session: &Session, Named { term, timetable }: Named) -> Result<ExitCode, Failure> {
    let whole: v1::TimetablePart =
        session.call("Timetables/ReadTimetable", v1::TimetableRequest { term, timetable: timetable.clone() })?;
    session.tell(&whole, |whole| {
        let rows = whole.meetings.iter().map(|one| {
            let place = if one.placed { wording::place(one.time.as_ref(), &one.room) } else { "unplaced".into() };
            [one.sections.join(" / "), place, one.instructors.join("; ")]
        });
        let mut lines = table(["section", "place", "instructor"], rows, "No section needs a time.");
        lines.push(String::new());
        lines.extend(wording::figures([(&*timetable, &whole.summary)]));
        lines.extend(wording::troubles(whole));
        lines
    })?;
    Ok(status(whole.summary.is_some_and(|summary| summary.feasible)))
}
