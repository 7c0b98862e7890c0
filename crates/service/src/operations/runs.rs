//! Starting, finding and stopping runs. A department has to do only with its own.

use std::cmp::Reverse;

use timeweave_bus::{digest, random_hex};
use timeweave_farm::Upload;
use timeweave_store::{StoreError, StoredRun, Transaction};
use timeweave_wire::v1::{ListRunsRequest, ListRunsResponse, Run, RunOptions};
use tokio::task::block_in_place;
use tracing::info;

use super::stored::label;
use super::{Operations, RUN_ID_DIGITS, Result, brief, no_such_run, page_size, unsolved};
use crate::{Caller, OperationError, Permission};

/// What a run is to a caller.
enum Relation {
    Foreign,
    /// On files that were only submitted, by the caller if they are a department.
    Submitted,
    Stored(Box<StoredRun>),
}

impl Operations {
    /// Holds a term for a while, and gives the id by which runs name it.
    pub async fn submit(&self, caller: &Caller, upload: Upload) -> Result<String> {
        caller.need(Permission::Schedule)?;
        if upload.files.is_empty() {
            return Err(OperationError::Invalid("the term has no files; send at least one".into()));
        }
        self.check_unsolved().await?;
        let bytes = unsolved::bytes(&upload);
        let id = self.runs.submit(upload, None).await?;
        self.unsolved.add(&id, bytes);
        self.note_submission(caller, &id).map(|()| id)
    }

    /// Starts a run, or finds the one that the same `request_id` started, if that is not empty.
    pub async fn start(&self, caller: &Caller, term_id: &str, options: RunOptions, request_id: &str) -> Result<Run> {
        caller.need(Permission::Schedule)?;
        timeweave_farm::validate(&options).map_err(OperationError::Invalid)?;
        // A stored term's run shows its `term_id`, and that term has everybody's students.
        let is_own = block_in_place(|| self.store.read(|tx| has_submitted(tx, caller, term_id)))?;
        if !is_own || !self.bus.has(term_id).await? {
            return Err(OperationError::NotFound("there is no term with that id; submit the term again".into()));
        }
        let mut id = match request_id {
            "" => random_hex(RUN_ID_DIGITS),
            _ => digest(format!("submitted\0{}\0{request_id}", caller.department).as_bytes()),
        };
        id.truncate(RUN_ID_DIGITS);
        // A request that is repeated takes no new place.
        if self.runs.get(&id).await?.is_none() {
            self.check_backlog().await?;
        }
        let record = self.runs.start(&id, term_id, options.clone()).await?;
        if (record.run().term_id.as_str(), record.options()) != (term_id, options) {
            return Err(OperationError::Invalid("that request id started a different run; choose a new one".into()));
        }
        self.note_submission(caller, &id)?;
        self.unsolved.remove(term_id);
        self.runs_started.inc();
        info!(run = %id, "started a run");
        Ok(self.describe(&record))
    }

    /// Where a run stands.
    pub async fn run(&self, caller: &Caller, id: &str) -> Result<Run> {
        match self.find_run(caller, id)? {
            Some(stored) => self.stored_run(caller, stored).await,
            None => Ok(self.describe(&self.record(id).await?)),
        }
    }

    /// Asks a run to stop and keep its best.
    pub async fn cancel(&self, caller: &Caller, id: &str) -> Result<Run> {
        match self.find_run(caller, id)? {
            Some(run) if run.ended.is_some() || run.order.cancelled => {}
            Some(run) => block_in_place(|| {
                self.store.write(|tx| {
                    tx.amend_run(id, |order| order.cancelled = true)?;
                    tx.record(run.term, &caller.stamp(), &format!("stopped run {id}"))
                })
            })?,
            None => _ = self.runs.cancel(id, !self.roster.tasks(id).is_empty()).await?.ok_or_else(no_such_run)?,
        }
        info!(run = %id, "asked a run to stop");
        self.run(caller, id).await
    }

    /// A page of the runs that the farm has, the newest first.
    pub async fn list(&self, caller: &Caller, request: ListRunsRequest) -> Result<ListRunsResponse> {
        caller.need(Permission::Schedule)?;
        let (count, page_token) = (page_size(request.page_size) as usize, request.page_token);
        let position = |run: &Run| {
            let created = run.create_time.unwrap_or_default();
            format!("{:012}{:09}{}", created.seconds, created.nanos, run.id)
        };
        let records = self.runs.get_all(self.runs.ids().await?).await?;
        let older = records.iter().filter(|record| page_token.is_empty() || position(record.run()) < page_token);
        let mut runs = Vec::new();
        let gather = |tx: &Transaction| {
            for record in older {
                let run = self.describe(record);
                runs.push(brief(match relation(tx, caller, &run.id)? {
                    Relation::Foreign => continue,
                    Relation::Submitted => run,
                    Relation::Stored(stored) => stored.ended.clone().unwrap_or_else(|| label(&stored, run)),
                }));
            }
            Ok::<_, StoreError>(())
        };
        block_in_place(|| self.store.read(gather))?;
        runs.sort_by_cached_key(|run| Reverse(position(run)));
        let has_more = runs.len() > count;
        runs.truncate(count);
        let next_page_token = runs.last().filter(|_| has_more).map(position).unwrap_or_default();
        Ok(ListRunsResponse { next_page_token, runs })
    }

    /// Refuses a run that is not the caller's, and gives what the store has of one that is on a stored term.
    pub(super) fn find_run(&self, caller: &Caller, id: &str) -> Result<Option<StoredRun>> {
        caller.need(Permission::Schedule)?;
        match block_in_place(|| self.store.read(|tx| relation(tx, caller, id)))? {
            Relation::Foreign => Err(no_such_run()),
            Relation::Submitted => Ok(None),
            Relation::Stored(run) => Ok(Some(*run)),
        }
    }

    fn note_submission(&self, caller: &Caller, id: &str) -> Result<()> {
        if caller.may(Permission::Manage) {
            return Ok(());
        }
        Ok(block_in_place(|| self.store.write(|tx| tx.add_submission(&caller.department, id)))?)
    }
}

fn has_submitted(tx: &Transaction, caller: &Caller, id: &str) -> std::result::Result<bool, StoreError> {
    Ok(caller.may(Permission::Manage) || tx.has_submission(&caller.department, id)?)
}

fn relation(tx: &Transaction, caller: &Caller, id: &str) -> std::result::Result<Relation, StoreError> {
    Ok(match tx.stored_run(id)? {
        Some(run) if caller.acts_for(&run.stamp.department) => Relation::Stored(run.into()),
        None if has_submitted(tx, caller, id)? && !tx.is_deleted_run(id)? => Relation::Submitted,
        _ => Relation::Foreign,
    })
}
