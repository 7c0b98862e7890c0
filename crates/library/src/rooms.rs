//! A plan for fewer rooms with its figures, for the command and for a gateway.

use std::ops::RangeInclusive;
use std::time::Duration;

use timeweave_engine::internal::{Thrift, save_rooms};
use timeweave_engine::{Control, Rejected};
use timeweave_ingest::{Faults, Generation, InputFile, Reading, Settings};
use timeweave_model::{Buildings, IndexVec, Instance, Minutes, Outcome, RoomId, Term};
use timeweave_report::internal::{PlanBasis, Savings, Stage, plan_files};
use timeweave_report::{Assessment, OutputFile, ReportError};

/// What a planner asks.
#[derive(Clone, Copy, Debug)]
pub struct PlanQuestion {
    /// How many sections may get another time.
    pub most_retimed: u32,
    /// The span of the day that a new time must lie in.
    pub day: Option<(Minutes, Minutes)>,
    /// The hours for which a room may be in use in any week.
    pub most_hours: Option<f64>,
    /// How many rooms it is enough to save.
    pub enough: Option<u32>,
    /// Whether a class may take a room of another subject or department.
    pub any_room: bool,
    /// Prime time, whose share is reported.
    pub prime: (Minutes, Minutes),
    /// How long it may take. Without it the plan is the same on every machine.
    pub time: Option<Duration>,
}

impl PlanQuestion {
    /// What a cap on a room's week may be.
    pub const HOURS: RangeInclusive<f64> = 0.5..=168.0;
}

/// Reads a term to plan its rooms. `previous`, unless it is empty, is the timetable to take as the present one.
pub fn read_for_plan(
    files: Vec<InputFile>,
    previous: &[InputFile],
    settings: &Settings,
    generation: Generation,
) -> Result<(Instance, Reading), Faults> {
    let mut reading = timeweave_ingest::read_as(&files, settings, generation)?;
    if reading.term.rooms.is_empty() {
        reading = timeweave_ingest::read_for_rooms_as(files, settings, generation)?;
    }
    if previous.is_empty() {
        return Ok((reading.instance(), reading));
    }
    reading.join_rooms_of(previous, settings);
    let (timetable, notes) = timeweave_ingest::read_earlier_timetable(&reading.term, previous, settings)?;
    reading.notes.extend(notes);
    let mut term = reading.instance();
    term.start_from(&timetable);
    Ok((term, reading))
}

/// The answer.
pub struct RoomsPlanned {
    /// The term, with today's timetable as its present one.
    pub term: Instance,
    /// The plan's timetable, and the checker's verdict on it.
    pub outcome: Outcome,
    /// What it saves and what it moves.
    pub savings: Savings,
}

/// Plans fewer rooms for the present timetable of `term`, which came from `reading`.
pub fn plan_rooms(
    mut term: Instance,
    reading: &Reading,
    question: PlanQuestion,
    control: &Control,
) -> Result<RoomsPlanned, Rejected> {
    let PlanQuestion { most_retimed, day, most_hours, enough, any_room, prime, time } = question;
    let most_minutes = most_hours.map(|hours| (60.0 * hours).round() as u32);
    let is_pooled = reading.pool_rooms(&mut term, any_room);
    let thrift = Thrift { most_retimed, day, most_minutes, enough, borrows: any_room };
    let saving = save_rooms(&mut term, thrift, numbers_of_buildings, time, control)?;
    let stages = saving.stages.iter().map(|it| Stage { rooms: it.rooms, moved: it.moved, retimed: it.retimed });
    let basis = PlanBasis {
        start: &saving.start,
        most_retimed,
        most_minutes,
        enough,
        is_pooled,
        prime,
        lower_bound: saving.lower_bound,
        stages: stages.collect(),
        has_new_rooms: saving.has_new_rooms,
        new_faults: saving.new_faults(),
    };
    let savings = Savings::new(&term, &saving.outcome, basis);
    Ok(RoomsPlanned { term, outcome: saving.outcome, savings })
}

fn numbers_of_buildings(term: &Term) -> IndexVec<RoomId, Option<usize>> {
    Buildings::of(term).numbers
}

impl RoomsPlanned {
    /// Every file but the summary. With a `reading`, the user's own sheets are among them.
    pub fn files(&mut self, reading: Option<&Reading>) -> Result<Vec<OutputFile>, ReportError> {
        let (term, outcome) = (&self.term, &mut self.outcome);
        outcome.notes.splice(..0, reading.into_iter().flat_map(|reading| reading.notes.clone()));
        let mut files = plan_files(term, outcome, &self.savings)?;
        if let Some(Reading { own_sheets, understanding, .. }) = reading {
            files.extend(crate::runs::own_files(
                own_sheets,
                understanding,
                term,
                &outcome.timetable,
                &mut outcome.notes,
            ));
        }
        Ok(files)
    }

    /// The summary without the keys of `savings`.
    pub fn assessment(&self) -> Assessment {
        Assessment::new(&self.term, &self.outcome, 0.0)
    }
}
