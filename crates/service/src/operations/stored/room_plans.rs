//! Plans for fewer rooms. One takes seconds, so the gateway makes it while its caller waits.

use std::sync::Mutex;
use std::time::Duration;

use timeweave_farm::Upload;
use timeweave_ingest::{Generation, InputFile, Reading, Settings};
use timeweave_library::internal::{PlanQuestion, RoomsPlanned, plan_rooms, read_for_plan};
use timeweave_model::{Instance, Minutes, Timetable};
use timeweave_report::OutputFile;
use timeweave_report::internal::{FreedRoom, Savings};
use timeweave_wire::v1;
use tokio::task::block_in_place;

use super::solve::pinned;
use super::{Operations, Result, View};
use crate::{Caller, OperationError, Permission};

const LONGEST_SEARCH: Duration = Duration::from_secs(600);
const DRAFT_LABEL: &str = "Fewer rooms";

/// Plans take turns, so that they leave the gateway's other cores to its other calls.
static PLANNING: Mutex<()> = Mutex::new(());

impl Operations {
    /// Moves a timetable's classes into few rooms, and may keep that as a draft.
    #[doc(hidden)]
    pub fn plan_rooms(&self, caller: &Caller, request: v1::PlanRoomsRequest) -> Result<v1::RoomSavings> {
        caller.need(Permission::Manage)?;
        let v1::PlanRoomsRequest { term, timetable, options, make_draft } = request;
        let (question, view) = (question(options)?, self.view_with_rooms(caller, &term, &timetable)?);
        if !make_draft {
            return Ok(to_wire(plan_view(&view, question)?));
        }
        // The plan is one step of a copy, so that it can be undone, and it is made on that copy, which is up to date.
        let copy = v1::LabelRequest { term: term.clone(), timetable, label: DRAFT_LABEL.into() };
        let opened = self.open_draft(caller, &term, &self.create_draft(caller, copy)?.id, 0)?;
        let planned = plan_view(&opened.view, question)?;
        let (timetable, pinned) = (planned.outcome.timetable.clone(), opened.view.info.pinned.clone());
        let draft = self.add_step(caller, &opened, timetable, pinned, "planned fewer rooms in")?;
        Ok(v1::RoomSavings { draft: Some(draft), ..to_wire(planned) })
    }

    /// The plan for a stored timetable, or for submitted files, as the files that `timeweave rooms` writes.
    #[doc(hidden)]
    pub async fn read_plan_files(&self, caller: &Caller, request: v1::ReadPlanFilesRequest) -> Result<Vec<OutputFile>> {
        caller.need(Permission::Manage)?;
        let v1::ReadPlanFilesRequest { term, timetable, term_id, options } = request;
        let question = question(options)?;
        if term_id.is_empty() {
            return block_in_place(|| {
                let view = self.view_with_rooms(caller, &term, &timetable)?;
                files(plan_view(&view, question)?, None)
            });
        }
        if !term.is_empty() || !timetable.is_empty() {
            return Err(OperationError::Invalid("give a `term_id` or a stored timetable, and not both".into()));
        }
        if !self.bus.has(&term_id).await? {
            return Err(OperationError::NotFound("there is no term with that id; submit the term again".into()));
        }
        let upload: Upload = self.bus.get(&term_id).await?;
        self.unsolved.remove(&term_id);
        block_in_place(|| plan_upload(upload, question))
    }

    fn view_with_rooms(&self, caller: &Caller, term: &str, timetable: &str) -> Result<std::sync::Arc<View>> {
        let view = self.view(caller, term, timetable)?;
        if view.term.rooms.is_empty() {
            let mend = "give it a table of rooms, or a room column among its sections";
            return Err(OperationError::NotReady(format!("this term has no rooms to give up; {mend}")));
        }
        Ok(view)
    }
}

fn question(options: Option<v1::PlanOptions>) -> Result<PlanQuestion> {
    let options = options.unwrap_or_default();
    let invalid = |problem: &str| OperationError::Invalid(problem.into());
    let span = |span: v1::Span| match span.start_minute < span.end_minute && span.end_minute <= 24 * 60 {
        true => Ok((span.start_minute as Minutes, span.end_minute as Minutes)),
        false => Err(invalid("day and prime_time must end after they start, and by minute 1440")),
    };
    let limit = |limit| {
        let time = Duration::try_from(limit).ok().filter(|time| !time.is_zero() && *time <= LONGEST_SEARCH);
        time.ok_or_else(|| invalid("the time limit of a plan must be above 0 and at most 10 minutes"))
    };
    if options.max_hours.is_some_and(|hours| !PlanQuestion::HOURS.contains(&hours)) {
        return Err(invalid("the hours of a room's week must be from 0.5 to 168; give a number such as 35"));
    }
    Ok(PlanQuestion {
        most_retimed: options.max_retimed,
        day: options.day.map(span).transpose()?,
        most_hours: options.max_hours,
        enough: options.give_up,
        any_room: options.any_room,
        prime: options.prime_time.map_or(Ok((10 * 60, 14 * 60)), span)?,
        time: options.time_limit.map(limit).transpose()?,
    })
}

fn plan(term: Instance, reading: &Reading, question: PlanQuestion) -> Result<RoomsPlanned> {
    let _turn = timeweave_bus::lock(&PLANNING);
    plan_rooms(term, reading, question, &Default::default())
        .map_err(|error| OperationError::Internal(error.to_string()))
}

fn plan_view(view: &View, question: PlanQuestion) -> Result<RoomsPlanned> {
    let (mut term, timetable) = (view.instance.clone(), &view.outcome.timetable);
    // A timetable cannot say that a section has a room and no time yet, as the files can.
    if *timetable != Timetable::present(&term) {
        term.start_from(timetable);
    }
    pinned(&term, &view.info.pinned).into_iter().for_each(|id| term.pin(id, timetable));
    plan(term, &view.version.files.reading, question)
}

fn plan_upload(upload: Upload, question: PlanQuestion) -> Result<Vec<OutputFile>> {
    if !upload.edits.is_empty() {
        return Err(OperationError::Invalid("a plan takes no edits; save the term, edit it, and plan that".into()));
    }
    let [given, previous]: [Vec<InputFile>; 2] =
        [upload.files, upload.previous].map(|files| files.into_iter().map(InputFile::from).collect());
    let settings = Settings::load(&given, &upload.overrides)?;
    let (term, reading) = read_for_plan(given, &previous, &settings, Generation::LATEST)?;
    files(plan(term, &reading, question)?, Some(&reading))
}

fn files(mut planned: RoomsPlanned, reading: Option<&Reading>) -> Result<Vec<OutputFile>> {
    let mut files = planned.files(reading)?;
    files.push(planned.assessment().file_with(&planned.savings)?);
    Ok(files)
}

fn to_wire(RoomsPlanned { outcome, savings, .. }: RoomsPlanned) -> v1::RoomSavings {
    let Savings { plan, buildings_to_give_up, rooms_to_give_up, rooms_opened, rooms_over_cap, .. } = savings;
    let freed =
        |FreedRoom { room, building, seats, hours, sections }| v1::FreedRoom { room, building, seats, hours, sections };
    let stages =
        savings.stages.iter().map(|it| v1::PlanStage { rooms: it.rooms as u32, moved: it.moved, retimed: it.retimed });
    v1::RoomSavings {
        sentences: plan.into_iter().chain(outcome.notes).collect(),
        rooms_in_use: savings.rooms_in_use as u32,
        rooms_needed: savings.rooms_needed as u32,
        rooms_lower_bound: savings.rooms_lower_bound as u32,
        rooms_freed: savings.rooms_freed.into_iter().map(freed).collect(),
        buildings_to_give_up,
        rooms_to_give_up,
        rooms_opened,
        rooms_over_cap,
        sections_moved: savings.sections_moved,
        sections_retimed: savings.sections_retimed,
        sections_unplaced: outcome.verdict.unplaced.len() as u32,
        requests: outcome.verdict.requests,
        requests_met: outcome.verdict.requests_met,
        stages: stages.collect(),
        draft: None,
    }
}
