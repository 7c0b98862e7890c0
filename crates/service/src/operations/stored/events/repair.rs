//! What follows a burst of events: holding the timetable against the term, and repairing it if it no longer fits.
//!
//! Each step is noted in the store and can be repeated, so a gateway that dies takes up where it was.

use std::time::Duration;

use timeweave_store::{Stamp, TermId, TermRow, Transaction};
use timeweave_wire::store::Feed;
use timeweave_wire::time;
use timeweave_wire::v1::run_options::Budget;
use timeweave_wire::v1::{self, Run};
use tokio::task::block_in_place;
use tracing::{info, warn};

use super::super::overtaken::draft_of;
use super::super::view::PRESENT;
use super::super::{Operations, Result};
use super::SYSTEM;
use super::misfit::Misfit;
use crate::{AfterEvents, Caller, OperationError};

const TICK: Duration = Duration::from_millis(500);
/// A burst that never pauses counts as settled once it has lasted this many times `event_settle`.
const LONGEST_BURST: u32 = 30;
const LABEL: &str = "Repair after enrolment events";

impl Operations {
    pub(super) async fn follow_bursts(self) {
        let mut last_trouble = String::new();
        loop {
            tokio::time::sleep(TICK).await;
            let (terms, mut trouble) = match block_in_place(|| self.store.read(|tx| self.terms_with_events(tx))) {
                Ok(terms) => (terms, String::new()),
                Err(error) => (Vec::new(), error.to_string()),
            };
            for (term, feed) in terms {
                if let Err(error) = self.follow(&term, feed).await {
                    trouble = format!("{}: {error}", term.name);
                }
            }
            if !trouble.is_empty() && trouble != last_trouble {
                warn!("cannot follow up on events, and will try again: {trouble}");
            }
            self.bus.note_work("following up on events", trouble.is_empty());
            last_trouble = trouble;
        }
    }

    fn terms_with_events(&self, tx: &Transaction) -> Result<Vec<(TermRow, Feed)>> {
        let (counts, mut terms) = (tx.set_aside_counts()?, Vec::new());
        self.events.set_aside.set(counts.iter().map(|&(_, count)| i64::from(count)).sum());
        for term in tx.terms()? {
            let is_awaited = counts.iter().any(|(name, _)| *name == term.name);
            let feed = tx.feed(term.id)?.or(is_awaited.then(Feed::default));
            // With nothing set aside there is nothing to try on a new version.
            let tried = |feed: Feed| if is_awaited { feed } else { Feed { tried_version: term.version, ..feed } };
            terms.extend(feed.map(tried).map(|feed| (term, feed)));
        }
        Ok(terms)
    }

    async fn follow(&self, term: &TermRow, feed: Feed) -> Result<()> {
        if feed.tried_version != term.version {
            let nothing_new = |_: &Transaction| Ok([(term.name.clone(), Vec::new())].into());
            return block_in_place(|| self.take(&Stamp::now(SYSTEM), nothing_new)).map(drop);
        }
        if !feed.repair_run.is_empty() {
            let run = self.run(&Caller::system(SYSTEM), &feed.repair_run).await?;
            if run.state().has_ended() {
                block_in_place(|| self.end_repair(term, &feed, &run))?;
                // Its draft has all that anybody will ask for. Should this fail, the farm removes the run later.
                let _ = self.runs.forget(&[run.id]).await;
            }
            return Ok(());
        }
        if feed.burst_time.is_none() || !self.has_settled(&feed).await {
            return Ok(());
        }
        let (outcome, run) = match self.start_repair(term, &feed).await {
            Ok(started) => started,
            Err(error @ (OperationError::Unavailable(_) | OperationError::Stale(_))) => return Err(error),
            Err(error) => {
                let news = block_in_place(|| self.publish_present(term, false)).unwrap_or_default();
                (format!("no repair could be started: {error}{news}"), String::new())
            }
        };
        info!(term = %term.name, "events have settled: {outcome}");
        block_in_place(|| {
            self.amend_feed(term.id, |_, now| {
                // Events that came meanwhile are the next burst.
                now.burst_time = now.change_time.filter(|_| now.version != feed.version);
                (now.outcome, now.repair_run) = (outcome, run);
                Ok(())
            })
        })
    }

    async fn has_settled(&self, feed: &Feed) -> bool {
        let is_quiet = time::since(feed.change_time) >= self.events.settle
            && self.event_queue().await.is_none_or(|queue| queue.events + queue.batches == 0);
        is_quiet || time::since(feed.burst_time) >= self.events.settle.saturating_mul(LONGEST_BURST)
    }

    /// Gives a sentence, and the run if one is needed.
    async fn start_repair(&self, term: &TermRow, feed: &Feed) -> Result<(String, String)> {
        let misfit = match block_in_place(|| self.misfit(term, PRESENT))? {
            None => return Ok(("there is no timetable yet".into(), String::new())),
            Some(misfit) if misfit == Misfit::default() => {
                let news = block_in_place(|| self.publish_present(term, true))?;
                return Ok((format!("the timetable still fits{news}"), String::new()));
            }
            Some(misfit) => format!("the timetable no longer fits ({misfit})"),
        };
        if self.events.after == AfterEvents::Nothing {
            return Ok((misfit, String::new()));
        }
        let budget = Some(Budget::TimeLimit(time::to_wire(self.events.repair_time)));
        let request = v1::SolveTermRequest {
            term: term.name.clone(),
            options: Some(v1::RunOptions {
                budget,
                searches: 1,
                max_changes: self.events.max_changes,
                ..Default::default()
            }),
            repair: true,
            label: LABEL.into(),
            request_id: format!("{SYSTEM} {} {:?}", feed.version, (self.events.repair_time, self.events.max_changes)),
            ..Default::default()
        };
        // A term has one such run at a time, and nobody would ask for it again, so it always has a place.
        Ok((misfit, block_in_place(|| self.order_run(&Caller::system(SYSTEM), request, Ok(())))?))
    }

    fn end_repair(&self, term: &TermRow, feed: &Feed, run: &Run) -> Result<()> {
        let draft = &run.draft;
        let left = match self.misfit(term, draft) {
            Err(OperationError::Invalid(_) | OperationError::NotFound(_) | OperationError::NotReady(_)) => None,
            left => left?,
        };
        let left = left.unwrap_or_default();
        let mut end = if draft.is_empty() {
            format!("the repair, run {}, ended with no timetable", run.id)
        } else if self.events.after != AfterEvents::Publish || run.state() == v1::RunState::Cancelled {
            format!("{draft} is its repair")
        } else {
            match self.publish_repair(term, draft, left) {
                Ok(publication) => format!("its repair is published as {publication}"),
                Err(OperationError::NotReady(why) | OperationError::NotFound(why)) => {
                    format!("{draft} is its repair, and is not published: {why}")
                }
                Err(error) => return Err(error),
            }
        };
        if left != Misfit::default() {
            end += &format!(" (it leaves {left})");
        }
        end += &self.publish_present(term, false)?;
        info!(term = %term.name, run = %run.id, "{end}");
        self.amend_feed(term.id, |tx, now| {
            if let Some(new) = draft_of(tx, term.id, draft)? {
                // The last repair is out of date. It stays only if somebody has worked on it.
                let last = draft_of(tx, term.id, &feed.repair_draft)?;
                if let Some(last) =
                    last.filter(|last| last.info.revision == feed.repair_revision && last.info.label == LABEL)
                {
                    tx.discard_draft(term.id, last.number)?;
                    tx.record(term.id, &Stamp::now(SYSTEM), &format!("replaced {} with {draft}", last.info.id))?;
                }
                (now.repair_draft, now.repair_revision) = (new.info.id, new.info.revision);
            }
            (now.outcome, now.repair_run) = (format!("{}; {end}", feed.outcome), String::new());
            Ok(())
        })
    }

    /// Publishes only what costs nobody a place, and never a term's first timetable.
    fn publish_repair(&self, term: &TermRow, draft: &str, left: Misfit) -> Result<String> {
        let done = self.store.read(|tx| tx.publications(term.id))?.into_iter().find(|one| one.info.source == draft);
        if let Some(publication) = done {
            return Ok(publication.info.id);
        }
        let (term_name, timetable) = (term.name.clone(), draft.to_owned());
        let request = v1::PublishRequest { term: term_name, timetable, label: LABEL.into(), ..Default::default() };
        let publish =
            |dry_run| self.publish(&Caller::system(SYSTEM), v1::PublishRequest { dry_run, ..request.clone() });
        let (trial, view) = (publish(true)?, self.view(&Caller::system(SYSTEM), &term.name, draft)?);
        let reseats = view.kept_rosters().left(&view.outcome.timetable).next().is_some();
        let objections = [
            (term.publication == 0, "nothing has been published yet"),
            (left.unplaced + left.violations > 0, "it does not mend everything"),
            (trial.unplaced > 0, "sections would lose their places"),
            (trial.requests_lost > 0, "students would lose courses"),
            (reseats, "students would leave sections that they are enrolled in"),
            (!trial.obstacles.is_empty(), "it would break hard rules"),
        ];
        if let Some((_, why)) = objections.into_iter().find(|(holds, _)| *holds) {
            return Err(OperationError::NotReady(why.into()));
        }
        // The reason may name students, and the status is not the registrar's alone.
        let changed = |error| match error {
            OperationError::NotReady(_) => OperationError::NotReady("it would break hard rules".into()),
            error => error,
        };
        Ok(publish(false).map_err(changed)?.publication.unwrap_or_default().id)
    }

    fn amend_feed(&self, term: TermId, amend: impl FnOnce(&Transaction, &mut Feed) -> Result<()>) -> Result<()> {
        self.store.write(|tx| {
            let Some(mut feed) = tx.feed(term)? else { return Ok(()) };
            amend(tx, &mut feed)?;
            Ok(tx.put_feed(term, &feed)?)
        })
    }
}
