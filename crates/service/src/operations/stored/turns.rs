//! Departments that work in turn: bringing a draft up to date, and settling several.

use timeweave_store::{TermRow, Transaction};
use timeweave_wire::v1::{self, Run};

use super::solve::Purpose;
use super::view::{Found, PRESENT, find};
use super::{Operations, Result, cut, find_term};
use crate::{Caller, OperationError, Permission};

impl Operations {
    /// Starts a run that fits a draft to what is published now.
    pub async fn update_draft(&self, caller: &Caller, request: v1::UpdateDraftRequest) -> Result<Run> {
        caller.need(Permission::Schedule)?;
        let v1::UpdateDraftRequest { term, timetable: from, options, label } = request;
        let label = if label.is_empty() { format!("Up to date, from {}", cut(&from)) } else { label };
        let request = v1::SolveTermRequest { term, from, label, repair: true, ..plain(options) };
        self.start_run(caller, request, &Purpose::Update).await
    }

    /// Starts a run that shares out what the departments' drafts ask for.
    pub async fn settle_drafts(&self, caller: &Caller, request: v1::SettleDraftsRequest) -> Result<Run> {
        caller.need(Permission::Manage)?;
        let v1::SettleDraftsRequest { term, drafts, options, label } = request;
        let drafts = tokio::task::block_in_place(|| {
            self.store.read(|tx| to_settle(tx, caller, &find_term(tx, &term)?, drafts))
        })?;
        let label = if label.is_empty() { "The departments' drafts, settled".into() } else { label };
        let request = v1::SolveTermRequest { term, from: PRESENT.into(), label, ..plain(options) };
        self.start_run(caller, request, &Purpose::Settle(drafts)).await
    }
}

/// A request with no mode and no scope.
fn plain(options: Option<v1::RunOptions>) -> v1::SolveTermRequest {
    let v1::RunOptions { budget, seed, searches, independent, .. } = options.unwrap_or_default();
    let options = Some(v1::RunOptions { budget, seed, searches, independent, ..Default::default() });
    v1::SolveTermRequest { options, ..Default::default() }
}

/// The drafts that are named, or else each department's newest.
fn to_settle(tx: &Transaction, caller: &Caller, term: &TermRow, named: Vec<String>) -> Result<Vec<String>> {
    let mut chosen: Vec<v1::TimetableInfo> = Vec::new();
    if named.is_empty() {
        for info in tx.drafts(term.id)?.into_iter().map(|draft| draft.info) {
            let is_first = chosen.iter().all(|other| other.department != info.department);
            chosen.extend((is_first && !info.department.is_empty() && info.what_if_edits == 0).then_some(info));
        }
    }
    for name in &named {
        let found = find(tx, caller, term, name)?;
        let info = found.info(term);
        let problem = match chosen.iter().find(|other| other.department == info.department) {
            _ if !matches!(found, Found::Draft(_)) || info.department.is_empty() => {
                format!("{} is no department's draft; leave it out", info.id)
            }
            _ if info.what_if_edits > 0 => format!("{} is a what-if, with edits of its own; leave it out", info.id),
            Some(other) => format!("{} and {} are both of {}; give one", other.id, info.id, info.department),
            None => {
                chosen.push(info);
                continue;
            }
        };
        return Err(OperationError::Invalid(problem));
    }
    if chosen.is_empty() {
        return Err(OperationError::NotReady("no department has a draft yet; let each solve its part first".into()));
    }
    chosen.sort_by(|a, b| a.department.cmp(&b.department));
    Ok(chosen.into_iter().map(|info| info.id).collect())
}
