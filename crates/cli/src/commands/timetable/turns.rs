//! Bringing a draft up to date, settling the departments' drafts, and what either would cost.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use timeweave_wire::{Message, v1};

use super::Named;
use crate::commands::solve::searches;
use crate::failure::Failure;
use crate::session::{Session, status};
use crate::{duration, wording};

#[derive(clap::Args)]
struct Effort {
    /// What to call the new draft
    #[arg(long, value_name = "TEXT")]
    label: Option<String>,
    /// The limit of the run, such as 90, 60s, 5m or 2h
    #[arg(long, default_value = "15s", value_parser = duration::parse)]
    time: Duration,
    #[command(flatten)]
    searches: searches::Flags,
}

#[derive(clap::Args)]
pub struct Update {
    #[command(flatten)]
    named: Named,
    #[command(flatten)]
    effort: Effort,
}

#[derive(clap::Args)]
pub struct Settle {
    /// The term's name on the gateway
    term: String,
    /// At most one of each department [default: each department's newest]
    #[arg(value_name = "DRAFT")]
    drafts: Vec<String>,
    #[command(flatten)]
    effort: Effort,
}

pub fn update(session: &Session, Update { named, effort }: Update, started: Instant) -> Result<ExitCode, Failure> {
    let (Named { term, timetable }, options) = (named, Some(effort.searches.to_wire(effort.time)));
    let request = v1::UpdateDraftRequest { term, timetable, options, label: effort.label.unwrap_or_default() };
    make(session, "Turns/UpdateDraft", request, started)
}

pub fn settle(session: &Session, settle: Settle, started: Instant) -> Result<ExitCode, Failure> {
    let Settle { term, drafts, effort } = settle;
    let (options, label) = (Some(effort.searches.to_wire(effort.time)), effort.label.unwrap_or_default());
    make(session, "Turns/SettleDrafts", v1::SettleDraftsRequest { term, drafts, options, label }, started)
}

fn make(session: &Session, call: &str, request: impl Message + 'static, started: Instant) -> Result<ExitCode, Failure> {
    let v1::Run { stored_term: term, draft: timetable, .. } = session.run(call, request, started)?;
    let weight: v1::DraftWeight = session.call("Turns/WeighDraft", v1::TimetableRequest { term, timetable })?;
    session.tell(&weight, |weight| {
        let from =
            if weight.sources.is_empty() { String::new() } else { format!(" from {}", weight.sources.join(", ")) };
        let made = format!("Made {}{from}. Nothing is published yet.", weight.timetable);
        [made].into_iter().chain(wording::weight(weight)).collect()
    })?;
    Ok(status(weight.obstacles.is_empty() && weight.unplaced == 0))
}
