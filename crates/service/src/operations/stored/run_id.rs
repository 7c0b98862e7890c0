//! The id of a run on a stored term.
//!
//! Its first half follows from the request's id, so that a repeated request finds its run. The second is random: a store
//! that is restored forgets runs which the farm still has, and must not take one of those for a new one.

use timeweave_bus::{digest, random_hex};
use timeweave_store::{StoredRun, TermId, TermRow, Transaction};
use timeweave_wire::v1::SolveTermRequest;

use super::Result;
use crate::operations::RUN_ID_DIGITS;
use crate::{Caller, OperationError};

const HALF: usize = RUN_ID_DIGITS / 2;

pub(super) struct RunId<'a> {
    start: String,
    term: TermId,
    request: &'a SolveTermRequest,
}

impl<'a> RunId<'a> {
    pub fn new(term: &TermRow, caller: &Caller, request: &'a SolveTermRequest) -> Self {
        let mut start = match &*request.request_id {
            "" => random_hex(HALF),
            request_id => digest(format!("{}\0{}\0{request_id}", term.uid, caller.department).as_bytes()),
        };
        start.truncate(HALF);
        Self { start, term: term.id, request }
    }

    /// The run that the same request has started, if there is one.
    pub fn earlier(&self, tx: &Transaction) -> Result<Option<String>> {
        let asked = &self.request.request_id;
        let has_its_id = |run: &StoredRun| {
            let request = run.order.request.as_ref();
            !asked.is_empty() && run.term == self.term && request.is_some_and(|request| request.request_id == *asked)
        };
        match tx.runs_starting(&self.start)?.into_iter().find(has_its_id) {
            Some(run) if run.order.request.as_ref() != Some(self.request) => {
                Err(OperationError::Invalid("that request id started a different run; choose a new one".into()))
            }
            run => Ok(run.map(|run| run.id)),
        }
    }

    pub fn fresh(&self) -> String {
        format!("{}{}", self.start, random_hex(HALF / 2))
    }
}
