//! `timeweave alternatives`.

mod answer;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use timeweave_ingest::{Moment, Reading, find_room, find_section};
use timeweave_model::{MeetingId, Outcome, Scope, Term, Timetable};
use timeweave_repair::{Alternatives, Offer, Preview, State};
use timeweave_report::Assessment;

use self::answer::Answer;
use crate::failure::Failure;
use crate::input::{self, Input};
use crate::output::OutputFolder;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("move").multiple(true))]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The section to find other places for
    #[arg(long, value_name = "NAME")]
    section: String,
    /// Which of its meetings, if it has several, in the order of its rows
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    meeting: Option<u32>,
    /// The timetable [default: the one in INPUT]
    #[arg(long, value_name = "FILE")]
    timetable: Option<PathBuf>,
    /// Preview a move to this time, such as "MWF 09:00"
    #[arg(long, value_name = "TIME", value_parser = moment, group = "move")]
    to: Option<Moment>,
    /// Preview a move to this room
    #[arg(long, value_name = "NAME", group = "move")]
    room: Option<String>,
    /// Make that move with its chain, and write the timetable to this folder
    #[arg(long, value_name = "DIR", requires = "move")]
    out: Option<PathBuf>,
    /// Move only this department's sections, into its own rooms and shared ones
    #[arg(long, value_name = "NAME")]
    department: Option<String>,
    /// How many of the best places to list
    #[arg(long, value_name = "N", default_value_t = 10)]
    count: usize,
    /// Print the answer as JSON, and nothing else
    #[arg(long)]
    json: bool,
}

fn moment(text: &str) -> Result<Moment, &'static str> {
    timeweave_ingest::read_moment(text).ok_or("write days and a start, like \"MWF 09:00\" or \"TR 13:00-14:15\"")
}

pub fn run(arguments: &Arguments, started: Instant) -> Result<ExitCode, Failure> {
    let (mut reading, settings) = arguments.input.read_for(arguments.timetable.as_deref())?;
    let mut timetable = Timetable::present(&reading.term);
    if let Some(path) = &arguments.timetable {
        let (files, notes);
        files = input::timetable_files(path)?;
        reading.join_rooms_of(&files, &settings);
        (timetable, notes) = timeweave_ingest::read_earlier_timetable(&reading.term, &files, &settings)?;
        reading.refuse_lapses(&timetable)?;
        reading.notes.extend(notes);
    }
    reading.notes.extend(timeweave_library::internal::seat_students(&reading.instance(), &mut timetable));
    reading.term.start_from(&timetable);
    let (mut term, scope) =
        (reading.instance(), Scope { department: arguments.department.clone(), ..Scope::default() });
    timeweave_ingest::check_scope(&term, &scope)?;
    term.hold_all_but(&scope);
    term.keep_to_limits();
    let (meeting, timetable) = (arguments.meeting(&term)?, Timetable::present(&term));
    let alternatives = Alternatives::of(Arc::new(term), &timetable);
    let asked = Instant::now();
    let preview = arguments.preview(&alternatives, meeting)?;
    let mut answer = match &preview {
        Some(preview) => Answer::of_preview(&alternatives, meeting, preview),
        None => Answer::of_survey(&alternatives, meeting, arguments.count),
    };
    (answer.seconds, answer.notes) = (asked.elapsed().as_secs_f64(), reading.notes.clone());
    let place = preview.map(|preview| preview.place);
    if let Some((out, offer)) = arguments.out.as_ref().zip(place.as_ref().and_then(|place| place.offer.as_ref())) {
        let folder = OutputFolder::prepare(out, &arguments.input.paths_with(arguments.timetable.as_ref()))?;
        write(&folder, &reading, &alternatives, offer, started)?;
        answer.written_to = Some(out.display().to_string());
    }
    answer.print(arguments.json)?;
    Ok(if place.is_some_and(|place| place.state == State::Blocked) { ExitCode::from(1) } else { ExitCode::SUCCESS })
}

impl Arguments {
    fn meeting(&self, term: &Term) -> Result<MeetingId, Failure> {
        let section = &term.sections[find_section(term, &self.section, "--section")?];
        let chosen = self.meeting.map(|number| number as usize - 1).or((section.meetings.len() == 1).then_some(0));
        chosen.and_then(|index| section.meetings.get(index).copied()).ok_or_else(|| {
            Failure::Call(match section.meetings.len() {
                0 => format!("{} needs no time, so it has no place to change; name another section", section.name),
                1 => format!("{} has one meeting; leave out --meeting", section.name),
                count => format!("{} has {count} meetings; choose one with --meeting 1 to {count}", section.name),
            })
        })
    }

    fn preview(&self, alternatives: &Alternatives, id: MeetingId) -> Result<Option<Preview>, Failure> {
        let room = self.room.as_ref().map(|name| find_room(alternatives.term(), name, "--room")).transpose()?;
        let time = match (self.to, alternatives.placement(id)) {
            (None, _) if room.is_none() => return Ok(None),
            (Some(Moment { days, start, end }), _) => alternatives.complete_time(id, days, start, end, None),
            (None, Some(now)) => now.time,
            (None, None) => return Err(Failure::Call(format!("{} has no time yet; give one with --to", self.section))),
        };
        Ok(Some(alternatives.preview(id, time, room)))
    }
}

fn write(
    folder: &OutputFolder,
    reading: &Reading,
    alternatives: &Alternatives,
    offer: &Offer,
    started: Instant,
) -> Result<(), Failure> {
    let moved = alternatives.apply(&offer.moves);
    let moved = moved.map_err(|refused| Failure::Run(format!("{refused}; please report this as a bug")))?;
    let term = &reading.instance();
    let mut outcome = Outcome { notes: reading.notes.clone(), ..term.outcome(moved) };
    let mut files = timeweave_report::internal::files(term, &outcome)?;
    files.extend(input::own_files(
        &reading.own_sheets,
        &reading.understanding,
        term,
        &outcome.timetable,
        &mut outcome.notes,
    ));
    folder.write_run(&files, || Assessment::new(term, &outcome, started.elapsed().as_secs_f64()).file())
}
