//! `timeweave term`.

mod files;
mod findings;
mod runs;
mod upgrade;
mod versions;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use timeweave_wire::v1;

use super::what_if::changes::Flags as Changes;
use crate::failure::Failure;
use crate::session::Gateway;
use crate::wording::{table, when, who};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    gateway: Gateway,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Store a term, or new files or settings for one
    Save(versions::Save),
    /// List the terms
    List,
    /// List a term's sections and rooms, with their owners
    Show(AtVersion),
    /// List a term's buildings, with their rooms
    Buildings(AtVersion),
    /// Say how a term's files were read, or why they cannot be
    Check(AtVersion),
    /// List a timetable's faults and doubts, grouped by cause and worst first
    Findings(findings::List),
    /// Say that findings are real or fine, as a new version
    Mark(findings::Mark),
    /// Fetch a term's files as they were given
    Files {
        #[command(flatten)]
        at: AtVersion,
        /// The folder for them
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Fetch a term with its edits as one workbook of plain tables
    Workbook {
        #[command(flatten)]
        at: AtVersion,
        /// The workbook to write, which must not be there yet
        #[arg(long, value_name = "FILE.xlsx", value_parser = super::convert::workbook_path)]
        out: PathBuf,
    },
    /// Change sections, rooms or instructors, as a new version
    Edit {
        /// The term's name on the gateway
        term: String,
        /// What the history is to say
        #[arg(long, value_name = "TEXT")]
        note: Option<String>,
        #[command(flatten)]
        changes: Changes,
    },
    /// List a term's versions
    Versions(Latest),
    /// Say what differs between two versions
    Compare {
        /// The term's name on the gateway
        term: String,
        #[arg(value_parser = clap::value_parser!(u32).range(1..))]
        before: u32,
        /// [default: the latest]
        after: Option<u32>,
    },
    /// Make a new version that is the same as an earlier one
    Restore {
        /// The term's name on the gateway
        term: String,
        #[arg(value_parser = clap::value_parser!(u32).range(1..))]
        version: u32,
    },
    /// List what this release would read otherwise in a term that an earlier one stored
    Upgrade(upgrade::Upgrade),
    /// Copy a term to new dates, with its edits and its published timetable
    Roll(super::roll::Stored),
    /// List who did what, and when
    History(Latest),
    /// Solve or repair a term, and keep the result as a draft
    Solve(runs::Solve),
    /// Suppose some changes, and compare the repair with the present timetable; only a draft is kept
    WhatIf(runs::WhatIf),
    /// List a term's runs
    Runs(Latest),
    /// Stop a run, which keeps its best as a draft
    Stop { run: String },
    /// Remove a term with all its versions and timetables
    Delete {
        /// The term's name on the gateway
        term: String,
        /// It cannot be undone
        #[arg(long, required = true)]
        for_good: bool,
    },
}

#[derive(clap::Args)]
struct AtVersion {
    /// The term's name on the gateway
    term: String,
    /// [default: the latest]
    #[arg(long, value_name = "N")]
    version: Option<u32>,
}

impl From<AtVersion> for v1::VersionRequest {
    fn from(AtVersion { term, version }: AtVersion) -> Self {
        Self { term, version: version.unwrap_or_default() }
    }
}

#[derive(clap::Args)]
struct Latest {
    /// The term's name on the gateway
    term: String,
    /// How many to list, the newest first
    #[arg(long, value_name = "N", default_value_t = 50, value_parser = clap::value_parser!(u32).range(1..=1000))]
    count: u32,
    /// Go on from where an earlier list ended
    #[arg(long, value_name = "TOKEN")]
    page: Option<String>,
}

impl From<Latest> for v1::ListHistoryRequest {
    fn from(Latest { term, count, page }: Latest) -> Self {
        Self { term, page_size: count, page_token: page.unwrap_or_default() }
    }
}

pub fn run(arguments: Arguments, started: Instant) -> Result<ExitCode, Failure> {
    let session = &arguments.gateway.connect()?;
    match arguments.command {
        Command::Save(save) => versions::save(session, save),
        Command::List => session.ask("Terms/ListTerms", v1::ListTermsRequest {}, terms),
        Command::Show(at) => session.ask("Terms/GetCatalog", v1::VersionRequest::from(at), versions::catalog),
        Command::Buildings(at) => {
            session.ask("WhatIfs/ListBuildings", v1::VersionRequest::from(at), versions::buildings)
        }
        Command::Check(at) => versions::check(session, at.into()),
        Command::Findings(list) => findings::list(session, &list),
        Command::Mark(mark) => findings::mark(session, &mark),
        Command::Files { at, out } => versions::files(session, at.into(), &out),
        Command::Workbook { at, out } => files::workbook(session, at.into(), &out),
        Command::Edit { term, note, changes } => {
            let edits = versions::edits(session, &term, &changes)?;
            let request = v1::EditTermRequest { term, edits, note: note.unwrap_or_default(), if_version: 0 };
            session.ask("Terms/EditTerm", request, versions::made)
        }
        Command::Versions(latest) => {
            session.ask("Terms/ListVersions", v1::ListHistoryRequest::from(latest), versions::list)
        }
        Command::Compare { term, before, after } => {
            let request = v1::CompareVersionsRequest { term, before, after: after.unwrap_or_default() };
            session.ask("Terms/CompareVersions", request, versions::differences)
        }
        Command::Restore { term, version } => {
            session.ask("Terms/RestoreVersion", v1::VersionRequest { term, version }, versions::made)
        }
        Command::Upgrade(upgrade) => upgrade::run(session, upgrade),
        Command::Roll(roll) => super::roll::run_stored(session, roll),
        Command::History(latest) => session.ask("Terms/ListActions", v1::ListHistoryRequest::from(latest), history),
        Command::Solve(solve) => runs::solve(session, solve, started),
        Command::WhatIf(what_if) => runs::what_if(session, what_if, started),
        Command::Runs(latest) => session.ask("Terms/ListTermRuns", v1::ListHistoryRequest::from(latest), runs::list),
        Command::Stop { run: run_id } => {
            session.ask("Solver/CancelRun", v1::CancelRunRequest { run_id }, |run: &v1::Run| {
                vec![format!("Run {} {}.", run.id, if run.state().has_ended() { "has ended" } else { "is stopping" })]
            })
        }
        Command::Delete { term, .. } => {
            session.ask("Terms/DeleteTerm", v1::DeleteTermRequest { term }, |term: &v1::StoredTerm| {
                vec![format!("Deleted {}.", term.name)]
            })
        }
    }
}

fn terms(list: &v1::ListTermsResponse) -> Vec<String> {
    let rows = list.terms.iter().map(|term| {
        let published = if term.publication > 0 { format!("publication-{}", term.publication) } else { "no".into() };
        [term.name.clone(), term.version.to_string(), published, when(&term.created), who(&term.created)]
    });
    table(["term", "version", "published", "made", "by"], rows, "There are no terms.")
}

fn history(list: &v1::ListActionsResponse) -> Vec<String> {
    let rows = list.actions.iter().map(|action| [when(&action.stamp), who(&action.stamp), action.what.clone()]);
    with_more(table(["when", "who", "what"], rows, "There is no more."), &list.next_page_token)
}

fn with_more(mut lines: Vec<String>, next_page_token: &str) -> Vec<String> {
    lines.extend((!next_page_token.is_empty()).then(|| format!("\nFor older ones, add --page {next_page_token}")));
    lines
}
