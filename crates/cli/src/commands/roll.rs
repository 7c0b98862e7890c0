//! `timeweave roll`, and what it has in common with `timeweave term roll`.

use std::path::PathBuf;
use std::process::ExitCode;

use timeweave_ingest::Generation;
use timeweave_ingest::roll::{Kept, NewTerm, roll};
use timeweave_library::internal::staging::create_all;
use timeweave_report::OutputFile;
use timeweave_wire::v1;

use crate::failure::Failure;
use crate::input::Input;
use crate::session::{self, Session};
use crate::terminal;

/// The readers pass over a file with this ending.
const DECISIONS: &str = "decisions.md";
/// How many of a decision's sections the terminal shows.
const MOST_NAMED: usize = 12;

#[derive(clap::Args)]
struct Dates {
    /// The new term's first day of teaching, such as 2027-08-30
    #[arg(long, value_name = "DATE")]
    first_date: String,
    /// Its last day of teaching
    #[arg(long, value_name = "DATE")]
    last_date: String,
    /// Its holidays, such as 2027-09-06,2027-11-24..2027-11-26 [default: the old ones, moved as all dates are]
    #[arg(long, value_name = "DATES")]
    holidays: Vec<String>,
    /// Have classes that began or ended with the old term do so with the new one, whatever its length
    #[arg(long)]
    stretch: bool,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    dates: Dates,
    /// The folder for the new term, which is then an input for the other commands
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The new term's name [default: the old one, with its years moved on]
    #[arg(long, value_name = "NAME")]
    name: Option<String>,
    /// Print what was done and what needs a decision as JSON, and nothing else
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct Stored {
    /// The term's name on the gateway
    term: String,
    /// The name of the new term
    new_term: String,
    #[command(flatten)]
    dates: Dates,
    /// Only say what would be done
    #[arg(long)]
    dry_run: bool,
}

pub fn run(Arguments { input, dates, out, name, json }: Arguments) -> Result<ExitCode, Failure> {
    let old =
        Kept { files: input.files()?, overrides: input.overrides(), edits: Vec::new(), generation: Generation::LATEST };
    let Dates { first_date, last_date, holidays, stretch } = dates;
    let new = NewTerm {
        name: name.unwrap_or_default(),
        first_date,
        last_date,
        holidays: holidays.join(";"),
        stretches: stretch,
    };
    let rolled = roll(&old, &new)?;
    let words = |most| {
        let decisions = rolled.decisions.iter().map(|it| (it.topic, &*it.message, &it.sections[..]));
        let mut lines = describe(&rolled.notes, decisions, most);
        let faults: Vec<String> = rolled.faults.iter().map(ToString::to_string).collect();
        terminal::list(&mut lines, "To mend before the new term can be read", faults.iter());
        lines
    };
    let files = rolled.term.folder().into_iter().map(|file| OutputFile { path: file.name, bytes: file.bytes });
    let list = OutputFile { path: DECISIONS.into(), bytes: terminal::lines_text(&words(usize::MAX)).into_bytes() };
    create_all(&out, &files.chain([list]).collect::<Vec<_>>())?;
    if json {
        terminal::json(&rolled)?;
    } else {
        let mut lines = words(MOST_NAMED);
        lines.push(format!("\nThe new term is in {}, with this list in full as {DECISIONS}.", out.display()));
        terminal::say(&lines)?;
    }
    Ok(session::status(rolled.faults.is_empty()))
}

pub fn run_stored(session: &Session, Stored { term, new_term, dates, dry_run }: Stored) -> Result<ExitCode, Failure> {
    let Dates { first_date, last_date, holidays, stretch } = dates;
    let request = v1::RollTermRequest { term, new_term, first_date, last_date, holidays, stretch, dry_run };
    session.ask("Rollover/RollTerm", request, |rolled: &v1::RolledTerm| {
        let decisions = rolled.decisions.iter().map(|it| (&*it.topic, &*it.message, &it.sections[..]));
        let mut lines = describe(&rolled.notes, decisions, MOST_NAMED);
        lines.push(match &rolled.term {
            Some(term) if rolled.draft.is_empty() => format!("\nMade {}. Nothing of it is published yet.", term.name),
            Some(term) => format!("\nMade {}, with {}. Nothing of it is published yet.", term.name, rolled.draft),
            None => "\nNothing has been made yet.".to_owned(),
        });
        lines
    })
}

/// Each decision is its topic, its message and its sections, of which `most` are named.
fn describe<'a>(
    notes: &[String],
    decisions: impl ExactSizeIterator<Item = (&'a str, &'a str, &'a [String])>,
    most: usize,
) -> Vec<String> {
    let mut lines = notes.to_vec();
    lines.push(match decisions.len() {
        0 => "\nNothing needs a decision.".to_owned(),
        count => format!("\nNeeds a decision ({count}):"),
    });
    for (topic, message, sections) in decisions {
        lines.push(format!("- {message}{}", if topic == "not stretched" { " --stretch does that." } else { "" }));
        let (named, more) = sections.split_at(sections.len().min(most));
        let more = if more.is_empty() { String::new() } else { format!(" and {} more", more.len()) };
        lines.extend((!named.is_empty()).then(|| format!("  {}{more}", named.join(", "))));
    }
    lines
}
