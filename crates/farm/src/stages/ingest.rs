//! From the files to the term that is to be solved.

use timeweave_bus::JobError;
use timeweave_engine::Control;
use timeweave_ingest::{Fault, Faults, InputFile, Settings};
use timeweave_model::{Outcome, Timetable};
use timeweave_wire::Message;
use timeweave_wire::farm::RunRecord;
use timeweave_wire::v1::{Failure, Operation, RunOptions, RunState};
use tracing::info;

use super::{Clock, Shaped, Stages, fitting};
use crate::upload::{fault_to_wire, shorten};
use crate::{Aim, Upload, options, record};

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
        let upheaval = checked.as_ref().filter(|_| shaped.term.is_repair).map(|it| it.timetable.upheaval(&shaped.term));
        let reading = self.bus.put(shaped).await?;
        let next = match record.options().operation() {
            Operation::Rooms => RunState::Preprocessing,
            _ => RunState::BuildingConflicts,
        };
        let store = |record: &mut RunRecord| {
            record.reading.clone_from(&reading);
            let run = record.run_mut();
            (run.term_name, run.notes) = (name.clone(), notes.clone());
            run.set_state(next);
        };
        match checked {
            Some(outcome) => self.end_with(record, &clock, (outcome, upheaval.unwrap_or_default()), store).await,
            None => self.advance(record, &clock, store).await,
        }
    }
}

/// Gives the outcome too, if the run needs no search.
fn read(mut upload: Upload, options: &RunOptions, control: &Control) -> Result<(Shaped, Option<Outcome>), Faults> {
    let generation = upload.take_generation()?;
    // Only a stored term has a start, so nobody can give an aim as a setting.
    let aim = upload.start.is_some().then(|| upload.take_aim()).flatten();
    let [files, previous]: [Vec<InputFile>; 2] =
        [upload.files, upload.previous].map(|files| files.into_iter().map(InputFile::from).collect());
    let (settings, operation) = (Settings::load(&files, &upload.overrides)?, options.operation());
    let mut reading = match operation {
        Operation::Rooms => timeweave_ingest::read_for_rooms_as(files, &settings, generation)?,
        _ if !previous.is_empty() && generation == timeweave_ingest::Generation::LATEST => {
            timeweave_ingest::read_without_timetable(&files, &settings)?
        }
        _ => timeweave_ingest::read_as(&files, &settings, generation)?,
    };
    let question = (operation == Operation::Rooms).then(|| options::question(options, reading.has_no_patterns()));
    reading.join_rooms_of(&previous, &settings);
    let mut edited = reading.edited(&settings, &upload.edits);
    let mut from = match operation {
        _ if previous.is_empty() => None,
        Operation::Check => Some(edited.read_timetable(&previous, &settings)?),
        _ => Some(edited.read_earlier_timetable(&previous, &settings)?),
    };
    // A timetable that is only to be checked is judged as it stands.
    if let Some(from) = from.as_mut().filter(|_| operation != Operation::Check) {
        edited.seat(from, &upload.edits);
    }
    edited.notes.splice(..0, reading.notes);
    let (mut term, notes, understanding) = (edited.instance(), edited.notes, reading.understanding);
    if let Some(start) = upload.start.filter(|_| operation != Operation::Rooms) {
        let struck = if let Some(Aim::Cope(fallout)) = &aim { fallout.struck() } else { Default::default() };
        if !start.timetable.belongs_to(&term) || start.pinned.iter().chain(&struck).any(|&id| id >= term.meetings.len())
        {
            let mend = "run one release of timeweave everywhere";
            return Err(Fault::new("the stored timetable", "the gateway read another term", mend).into());
        }
        term.start_from(&start.timetable);
        start.pinned.iter().for_each(|&id| term.pin(id, &start.timetable));
        term.additions_mut().care_mut().keeps_rosters =
            options.scope.as_ref().is_some_and(|it| !it.department.is_empty());
        from = (start.repair || operation == Operation::Check).then_some(start.timetable);
    }
    let (mut request, mut checked) = (options::request(options, &settings, from), None);
    aim.iter().for_each(|aim| aim.shape(&mut term, &mut request));
    match (operation, &aim) {
        (_, Some(Aim::Cope(fallout))) => {
            let (shaped, mut outcome) = timeweave_engine::internal::cope(term, fallout, &request, control);
            outcome.notes.splice(..0, notes.clone());
            (term, checked) = (shaped, Some(outcome));
        }
        (Operation::Unspecified | Operation::Solve, _) => {
            term = timeweave_engine::internal::shape(term, &request, control);
            timeweave_ingest::check_scope(&term, &request.scope)?;
        }
        (Operation::Check, _) => {
            let timetable = request.from.take().unwrap_or_else(|| Timetable::present(&term));
            term.additions_mut().grading_mut().take_as_given(&timetable);
            checked = Some(Outcome { notes: notes.clone(), ..term.outcome(timetable) });
        }
        (Operation::Rooms, _) => {}
    }
    Ok((Shaped { term, request, question, notes, understanding }, checked))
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
