//! From the files to the term that is to be solved.

use timeweave_bus::JobError;
use timeweave_engine::Control;
use timeweave_ingest::{Faults, InputFile, Settings};
use timeweave_model::{Outcome, Timetable};
use timeweave_wire::Message;
use timeweave_wire::farm::RunRecord;
use timeweave_wire::v1::{Failure, Operation, RunOptions, RunState, Score};
use tracing::info;

use super::{Clock, Shaped, Stages, fitting};
use crate::upload::{fault_to_wire, shorten};
use crate::{Upload, options, record};

impl Stages {
    pub(super) async fn ingest(&self, record: &RunRecord) -> Result<(), JobError> {
        let (clock, options) = (Clock::of(record), record.options());
        let upload = self.bus.get(&record.run().term_id).await?;
        let read = self.compute_for(record, &clock, move |control| read(upload, &options, control)).await?;
        let (shaped, checked) = match read {
            Ok(read) => read,
            Err(faults) => {
                info!(faults = faults.0.len(), "the term cannot be read");
                let failure = failure(faults);
                return self.advance(record, &clock, |record| record::fail(record, failure.clone())).await;
            }
        };
        info!(sections = shaped.term.sections.len(), "read the term");
        let (name, notes) = (shorten(shaped.term.name.clone()), fitting(shaped.notes.clone(), String::len));
        let reading = self.bus.put(shaped).await?;
        let checked = match checked {
            Some(outcome) => Some((score(&outcome), self.bus.put(outcome).await?)),
            None => None,
        };
        let store = |record: &mut RunRecord| {
            record.reading.clone_from(&reading);
            let run = record.run_mut();
            (run.term_name, run.notes) = (name.clone(), notes.clone());
            run.set_state(RunState::BuildingConflicts);
            if let Some((score, outcome)) = &checked {
                run.best = Some(*score);
                record.outcome.clone_from(outcome);
                record::end(record, RunState::Done);
            }
        };
        self.advance(record, &clock, store).await
    }
}

/// Gives the outcome too, if the run is only to check.
fn read(upload: Upload, options: &RunOptions, control: &Control) -> Result<(Shaped, Option<Outcome>), Faults> {
    let [files, previous]: [Vec<InputFile>; 2] =
        [upload.files, upload.previous].map(|files| files.into_iter().map(InputFile::from).collect());
    let settings = Settings::load(&files, &upload.overrides)?;
    let reading = timeweave_ingest::read(&files, &settings)?;
    let (term, notes, understanding) = (reading.term, reading.notes, reading.understanding);
    let from = (!previous.is_empty())
        .then(|| timeweave_ingest::read_timetable_with(&term, &previous, &settings))
        .transpose()?;
    let mut request = options::request(options, &settings, from);
    if options.operation() == Operation::Check {
        let timetable = request.from.take().unwrap_or_else(|| Timetable::present(&term));
        let outcome = Outcome { notes: notes.clone(), ..Outcome::of(&term, timetable) };
        return Ok((Shaped { term, request, notes, understanding }, Some(outcome)));
    }
    Ok((Shaped { term: timeweave_engine::shape(term, &request, control), request, notes, understanding }, None))
}

fn failure(faults: Faults) -> Failure {
    let count = faults.0.len();
    let faults = fitting(faults.0.into_iter().map(fault_to_wire), Message::encoded_len);
    let cut = if faults.len() < count {
        format!("; the first {} of {count} faults are given", faults.len())
    } else {
        String::new()
    };
    Failure { message: format!("the term cannot be read{cut}"), faults }
}

pub(super) fn score(outcome: &Outcome) -> Score {
    let verdict = &outcome.verdict;
    let (unplaced, violations) = (verdict.unplaced.len() as u32, verdict.violations.len() as u32);
    Score { unplaced, displaced: 0, violations, cost: verdict.cost() }
}
