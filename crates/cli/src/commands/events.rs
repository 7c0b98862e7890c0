//! `timeweave events`.

mod load;
mod send;
mod wording;

use std::path::PathBuf;
use std::process::ExitCode;

use timeweave_model::counted;
use timeweave_wire::v1;

use crate::failure::Failure;
use crate::session::{Gateway, Session, status};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    gateway: Gateway,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Send CloudEvents from a file: one, a JSON array, or one a line
    Send {
        /// The term of the events that name none
        term: String,
        file: PathBuf,
    },
    /// Load a OneRoster or Canvas export of enrolments
    Load(load::Load),
    /// Say how far behind the events are, and what has come of them
    Status { term: Option<String> },
    /// List the events that are set aside, with their reasons
    List {
        term: Option<String>,
        /// How many to list, the newest first
        #[arg(long, value_name = "N", default_value_t = 50, value_parser = clap::value_parser!(u32).range(1..=1000))]
        count: u32,
        /// Go on from where an earlier list ended
        #[arg(long, value_name = "TOKEN")]
        page: Option<String>,
    },
    /// Try events that are set aside again
    Replay {
        #[command(flatten)]
        chosen: Chosen,
        /// The term to give those that name none that exists
        #[arg(long, value_name = "TERM")]
        into: Option<String>,
    },
    /// Forget events that are set aside
    Discard(Chosen),
}

#[derive(clap::Args)]
struct Chosen {
    /// Their numbers in the list
    #[arg(value_name = "NUMBER", required_unless_present = "all")]
    numbers: Vec<u64>,
    /// All of them
    #[arg(long, conflicts_with = "numbers")]
    all: bool,
    /// Only those of this term
    #[arg(long)]
    term: Option<String>,
}

impl From<Chosen> for v1::ChooseEventsRequest {
    fn from(Chosen { numbers, all, term }: Chosen) -> Self {
        Self { numbers, all, term: term.unwrap_or_default(), into_term: String::new() }
    }
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let session = &arguments.gateway.connect()?;
    match arguments.command {
        Command::Send { term, file } => conclude(session, &send::run(session, &term, &file)?),
        Command::Load(arguments) => load::run(session, arguments),
        Command::Status { term } => {
            let request = v1::GetEventStatusRequest { term: term.unwrap_or_default() };
            session.ask("Events/GetEventStatus", request, wording::status)
        }
        Command::List { term, count, page } => {
            let (term, page_token) = (term.unwrap_or_default(), page.unwrap_or_default());
            session.ask(
                "Events/ListSetAside",
                v1::ListSetAsideRequest { term, page_size: count, page_token },
                wording::list,
            )
        }
        Command::Replay { chosen, into } => {
            let request = v1::ChooseEventsRequest { into_term: into.unwrap_or_default(), ..chosen.into() };
            conclude(session, &session.call("Events/ReplayEvents", request)?)
        }
        Command::Discard(chosen) => {
            let say =
                |done: &v1::DiscardEventsResponse| vec![format!("Discarded {}.", counted(done.discarded, "event"))];
            session.ask("Events/DiscardEvents", v1::ChooseEventsRequest::from(chosen), say)
        }
    }
}

fn conclude(session: &Session, receipt: &v1::EventReceipt) -> Result<ExitCode, Failure> {
    session.tell(receipt, wording::receipt)?;
    Ok(status(receipt.counts.unwrap_or_default().set_aside == 0))
}
