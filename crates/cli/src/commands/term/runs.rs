//! Runs on a stored term.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use timeweave_wire::json::to_value;
use timeweave_wire::v1::{self, RunOptions};

use super::{Changes, versions, with_more};
use crate::commands::solve::{budget, scope, searches};
use crate::commands::what_if::comparison::{details, headline};
use crate::failure::Failure;
use crate::session::{Session, status};
use crate::wording::{self, table, when};
use crate::{duration, terminal};

#[derive(clap::Args)]
struct Common {
    /// The term's name on the gateway
    term: String,
    /// The timetable to start from, with its pins
    #[arg(long, value_name = "TIMETABLE", default_value = "present")]
    from: String,
    /// What to call the draft
    #[arg(long, value_name = "TEXT")]
    label: Option<String>,
    /// The limit of the run, such as 90, 60s, 5m or 2h
    #[arg(long, default_value = "60s", value_parser = duration::parse)]
    time: Duration,
    #[command(flatten)]
    searches: searches::Flags,
}

#[derive(clap::Args)]
pub struct Solve {
    #[command(flatten)]
    common: Common,
    /// Change as few sections as possible, and only then lower the cost
    #[arg(long, conflicts_with = "fresh")]
    repair: bool,
    /// Change at most this many sections, to mend faults and then to lower the cost
    #[arg(long, value_name = "N", conflicts_with = "fresh")]
    max_changes: Option<u32>,
    /// Also move sound sections of a timetable in use, for a better room or week
    #[arg(long, conflicts_with = "repair")]
    improve: bool,
    /// Keep each section's time, and assign rooms only
    #[arg(long)]
    keep_times: bool,
    /// Ignore where sections meet now, unless they are fixed
    #[arg(long)]
    fresh: bool,
    /// Prove the optimum, or report the gap that is left at the time limit
    #[arg(long)]
    exact: bool,
    /// Return once the run has started; it still becomes a draft
    #[arg(long)]
    no_wait: bool,
    #[command(flatten)]
    scope: scope::Flags,
}

#[derive(clap::Args)]
#[command(mut_arg("time", |time| time.default_value("10s")))]
pub struct WhatIf {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    changes: Changes,
}

impl Common {
    fn request(self, amend: impl FnOnce(RunOptions) -> RunOptions) -> v1::SolveTermRequest {
        let Self { term, from, label, time, searches } = self;
        let options = Some(amend(searches.to_wire(time)));
        v1::SolveTermRequest { term, from, label: label.unwrap_or_default(), options, ..Default::default() }
    }
}

pub fn solve(session: &Session, solve: Solve, started: Instant) -> Result<ExitCode, Failure> {
    let Solve { common, repair, max_changes, improve, keep_times, fresh, exact, no_wait, scope } = solve;
    let max_changes = budget(max_changes, improve, fresh);
    let options = |plain| RunOptions { max_changes, keep_times, fresh, exact, scope: scope.to_wire(), ..plain };
    let request = v1::SolveTermRequest { repair, ..common.request(options) };
    if no_wait {
        return session.ask("Terms/SolveTerm", request, |run: &v1::Run| vec![format!("Started run {}.", run.id)]);
    }
    let is_of_a_draft = repair && request.from.starts_with("draft-");
    let run = session.run("Terms/SolveTerm", request, started)?;
    let named = v1::TimetableRequest { term: run.stored_term.clone(), timetable: run.draft.clone() };
    let weight = (is_of_a_draft && !session.json).then(|| session.call("Turns/WeighDraft", named)).transpose()?;
    session.tell(&run, |run| {
        let next = "See it with `timeweave timetable show`, and publish it with `timeweave timetable publish`.".into();
        run.notes
            .iter()
            .cloned()
            .chain([format!("\nMade {}: {}.", run.draft, wording::score(run.best))])
            .chain(weight.iter().flat_map(wording::weight))
            .chain([next])
            .collect()
    })?;
    explain(session, &run)?;
    Ok(status(run.best.is_some_and(v1::Score::is_feasible)))
}

/// Says why a run's draft is not feasible, if it is not.
fn explain(session: &Session, run: &v1::Run) -> Result<(), Failure> {
    if session.json || run.best.is_some_and(v1::Score::is_feasible) {
        return Ok(());
    }
    let request = v1::TimetableRequest { term: run.stored_term.clone(), timetable: run.draft.clone() };
    terminal::say(&wording::troubles(&session.call("Timetables/ReadTimetable", request)?))
}

pub fn what_if(session: &Session, WhatIf { common, changes }: WhatIf, started: Instant) -> Result<ExitCode, Failure> {
    let (term, before) = (common.term.clone(), common.from.clone());
    let what_if = versions::edits(session, &term, &changes)?;
    let edits: Vec<_> = what_if.iter().filter_map(|edit| timeweave_farm::edit_from_wire(edit.clone()).ok()).collect();
    let request = v1::SolveTermRequest { what_if, ..common.request(|plain| plain) };
    let draft = session.run("Terms/SolveTerm", request, started)?.draft;
    let request = v1::CompareTimetablesRequest { term, before: before.clone(), after: draft.clone() };
    let answer: v1::WhatIfAnswer = session.call("WhatIfs/ExplainWhatIf", request.clone())?;
    let mut comparison: v1::TimetableComparison = session.call("Timetables/CompareTimetables", request)?;
    // A department's draft cannot take another's class out of a closed room.
    comparison.after.iter_mut().for_each(|summary| summary.placed = answer.placed.into());
    if session.json {
        let (comparison, answer) =
            (to_value(&comparison).map_err(Failure::Run)?, to_value(&answer).map_err(Failure::Run)?);
        terminal::json(&serde_json::json!({ "draft": draft, "answer": answer, "comparison": comparison }))?;
    } else {
        let figures = wording::figures([(&*before, &comparison.before), (&*draft, &comparison.after)]);
        terminal::say(&[headline(&edits, &answer), vec![String::new()], figures, details(&answer)].concat())?;
    }
    Ok(status(comparison.after.is_some_and(|summary| summary.feasible)))
}

pub fn list(list: &v1::ListRunsResponse) -> Vec<String> {
    let rows = list.runs.iter().cloned().map(|run| {
        let state = run.state().as_str_name().trim_start_matches("RUN_STATE_").to_lowercase().replace('_', " ");
        let started = when(&Some(v1::Stamp { who: String::new(), time: run.create_time }));
        let result = run.failure.map_or_else(|| wording::score(run.best), |failure| failure.message);
        [run.id, started, run.started_by, run.version.to_string(), state, run.draft, result]
    });
    let headings = ["run", "started", "by", "version", "state", "draft", "result"];
    with_more(table(headings, rows, "There are no runs."), &list.next_page_token)
}
