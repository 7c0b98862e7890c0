//! Starting a run on a stored term.

use timeweave_farm::{Aim, Start, Upload};
use timeweave_ingest::check_scope;
use timeweave_model::{MeetingId, Term, Timetable};
use timeweave_store::{StoredRun, Transaction, named, resolve_in};
use timeweave_wire::store::{NamedTimetable, RunOrder};
use timeweave_wire::v1::{self, Operation, Run};
use tokio::task::block_in_place;

use super::gather::gather;
use super::merge::Ground;
use super::rulings::held_by_rulings;
use super::run_id::RunId;
use super::version::{edits_from_wire, fallout, input_files, overrides};
use super::view::{Found, PRESENT, find};
use super::{Operations, Result, Version, check_note, find_term, next_page, page, same_term};
use crate::operations::brief;
use crate::{Caller, OperationError, Permission};

/// The weight of fairness in a settlement, unless the term sets one.
const FAIRNESS: u32 = 10;

/// Why a run is started, beyond what its request says.
pub(super) enum Purpose {
    AsAsked,
    Update,
    /// With the drafts.
    Settle(Vec<String>),
}

impl Operations {
    /// Starts a run on the latest version. Once this has returned, the run is made even if the gateway dies.
    pub async fn solve_term(&self, caller: &Caller, request: v1::SolveTermRequest) -> Result<Run> {
        caller.need(Permission::Schedule)?;
        self.start_run(caller, request, &Purpose::AsAsked).await
    }

    pub(super) async fn start_run(
        &self,
        caller: &Caller,
        request: v1::SolveTermRequest,
        purpose: &Purpose,
    ) -> Result<Run> {
        let place = self.check_backlog().await;
        let id = block_in_place(|| self.order_run_for(caller, request, purpose, place))?;
        self.run(caller, &id).await
    }

    /// A page of a term's runs. A department is shown its own, so its pages may be short.
    pub async fn list_term_runs(
        &self,
        caller: &Caller,
        request: v1::ListHistoryRequest,
    ) -> Result<v1::ListRunsResponse> {
        caller.need(Permission::Schedule)?;
        let page = page(&request)?;
        let read = |tx: &Transaction| Ok::<_, OperationError>(tx.runs(find_term(tx, &request.term)?.id, page)?);
        let (stored, mut runs) = (block_in_place(|| self.store.read(read))?, Vec::new());
        for run in stored.iter().filter(|run| caller.acts_for(&run.stamp.department)) {
            runs.push(brief(self.stored_run(caller, run.clone()).await?));
        }
        Ok(v1::ListRunsResponse { runs, next_page_token: next_page(page, stored.iter().map(|run| run.number)) })
    }

    /// Writes down what is to be run, and gives the run's id. A request that is repeated needs no `place` in the backlog.
    pub(super) fn order_run(
        &self,
        caller: &Caller,
        request: v1::SolveTermRequest,
        place: Result<()>,
    ) -> Result<String> {
        self.order_run_for(caller, request, &Purpose::AsAsked, place)
    }

    fn order_run_for(
        &self,
        caller: &Caller,
        mut request: v1::SolveTermRequest,
        purpose: &Purpose,
        place: Result<()>,
    ) -> Result<String> {
        check_note(&request.label)?;
        let department = self.hold_to_part(caller, &mut request)?;
        let term = self.term_row(&request.term)?;
        let id = RunId::new(&term, caller, &request);
        if let Some(earlier) = self.store.read(|tx| id.earlier(tx))? {
            return Ok(earlier);
        }
        place?;
        let (order, start, aim) = self.store.read(|tx| self.prepare(tx, caller, &request, &department, purpose))?;
        let aim = aim.map(|aim| serde_json::to_string(&aim)).transpose().map_err(internal)?;
        self.store.write(|tx| {
            if let Some(earlier) = id.earlier(tx)? {
                return Ok(earlier);
            }
            let (id, stamp) = (id.fresh(), caller.stamp().of(&department));
            tx.add_run(&id, same_term(tx, &term)?.id, &order, &start, &stamp)?;
            aim.iter().try_for_each(|aim| tx.set_aim(&id, aim))?;
            tx.record(term.id, &stamp, &format!("started run {id} on version {}", order.version))?;
            self.runs_started.inc();
            Ok(id)
        })
    }

    /// Gives the department whose part the run is for: the caller's, the one that the scope names, or that of the draft
    /// that it starts from.
    fn hold_to_part(&self, caller: &Caller, request: &mut v1::SolveTermRequest) -> Result<String> {
        if request.from.is_empty() {
            request.from = PRESENT.into();
        }
        let find = |tx: &Transaction| find(tx, caller, &find_term(tx, &request.term)?, &request.from);
        let mut department = self.store.read(find)?.part_for(caller);
        let options = request.options.get_or_insert_default();
        timeweave_farm::validate(options).map_err(OperationError::Invalid)?;
        if let Some(named) = options.scope.as_ref().map(|scope| &scope.department).filter(|name| !name.is_empty()) {
            if !caller.acts_for(named) {
                return Err(OperationError::Forbidden(format!("this token solves only the part of {department}")));
            }
            department.clone_from(named);
        }
        if !department.is_empty() && is_solve(options) {
            options.scope.get_or_insert_default().department.clone_from(&department);
        }
        request.repair |= !request.what_if.is_empty();
        if request.repair && options.fresh {
            return Err(OperationError::Invalid("a repair cannot start fresh; leave out one of the two".into()));
        }
        Ok(department)
    }

    fn prepare(
        &self,
        tx: &Transaction,
        caller: &Caller,
        request: &v1::SolveTermRequest,
        department: &str,
        purpose: &Purpose,
    ) -> Result<(RunOrder, NamedTimetable, Option<Aim>)> {
        let term = find_term(tx, &request.term)?;
        let found = find(tx, caller, &term, &request.from)?;
        if !request.what_if.is_empty() {
            self.check_edits(tx, caller, &term, found.what_if(), &edits_from_wire(request.what_if.clone())?, true)?;
        }
        let what_if = [found.what_if(), &request.what_if].concat();
        let version = self.read_version(tx, term.id, term.version, &what_if)?;
        let ground = Ground::new(tx, term.id, &version, term.publication, department, true)?;
        let (options, info) = (request.options.clone().unwrap_or_default(), found.info(&term));
        if is_solve(&options) {
            check_scope(&ground.term, &options.scope.as_ref().map(timeweave_farm::scope).unwrap_or_default())?;
        }
        let merged = |version: &Version, ground: &Ground| -> Result<Timetable> {
            Ok(ground.merge(tx, term.id, version, found.proposal(tx, term.id, version, ground)?)?.outcome.timetable)
        };
        let is_repair = request.repair && is_solve(&options) && options.max_changes.is_none();
        let is_overtaken = matches!(found, Found::Draft(_)) && info.base != term.publication;
        let mut pinned = info.pinned;
        let (start, aim) = match purpose {
            Purpose::Settle(names) => {
                let drafts: Vec<Found> =
                    names.iter().map(|name| find(tx, caller, &term, name)).collect::<Result<_>>()?;
                let gathered = gather(tx, &term, &version, &drafts)?;
                pinned = drafts.iter().flat_map(|draft| draft.info(&term).pinned).collect();
                pinned.sort_unstable();
                let departments = drafts.iter().map(|draft| draft.info(&term).department).collect();
                let aim = Aim::Settle { drafts: names.clone(), departments, stay: gathered.stay };
                (gathered.timetable, Some(aim))
            }
            _ if is_repair && !request.what_if.is_empty() => {
                let earlier = self.read_version(tx, term.id, term.version, found.what_if())?;
                let before =
                    merged(&earlier, &Ground::new(tx, term.id, &earlier, term.publication, department, true)?)?;
                let start = merged(&version, &ground)?;
                let (fallout, _) = fallout((&earlier, &before), (&version, &start));
                (start, Some(Aim::Cope(fallout)))
            }
            _ if is_repair && (is_overtaken || matches!(purpose, Purpose::Update)) => {
                let laid = ground.lay(tx, term.id, &version, found.proposal(tx, term.id, &version, &ground)?)?;
                let stay = laid.stay();
                (laid.timetable, Some(Aim::Update { draft: info.id, stay }))
            }
            _ => (merged(&version, &ground)?, None),
        };
        let request = Some(request.clone());
        let order =
            RunOrder { request, version: term.version, base: term.publication, pinned, what_if, ..Default::default() };
        Ok((order, named(version.term(), &start), aim))
    }

    /// What the farm needs for a run.
    pub(super) fn upload_for(&self, tx: &Transaction, run: &StoredRun) -> Result<Upload> {
        let order = &run.order;
        let (contents, version) =
            (tx.contents(run.term, order.version)?, self.read_version(tx, run.term, order.version, &order.what_if)?);
        let files = input_files(tx, run.term, &contents.sources)?;
        let timetable = resolve_in(version.term(), &tx.timetable(run.term, &run.start)?);
        let repair = order.request.as_ref().is_some_and(|request| request.repair);
        let aim = aim_of(tx, &run.id)?;
        let (mut settings, mut pinned) = (overrides(&contents.sources), pinned(version.term(), &order.pinned));
        pinned.extend(held_by_rulings(tx, run.term, version.term(), &timetable)?);
        // A timetable cannot say that a section has a room and no time yet, as the files can.
        let is_as_given =
            !repair && aim.is_none() && pinned.is_empty() && timetable == Timetable::present(version.term());
        pinned.extend(aim.iter().flat_map(Aim::stay));
        if matches!(aim, Some(Aim::Settle { .. })) && !version.term().is_fair() {
            settings.push(("weights.fairness".into(), FAIRNESS.to_string()));
        }
        let upload = Upload::new(files, settings, Vec::new()).aimed(aim.as_ref());
        Ok(Upload {
            edits: edits_from_wire(contents.edits.into_iter().chain(order.what_if.iter().cloned()))?,
            start: (!is_as_given).then_some(Start { timetable, pinned, repair }),
            ..upload.read_as(version.files.generation)
        })
    }
}

/// What the run with this id is for, if its order does not say it all.
pub(super) fn aim_of(tx: &Transaction, run: &str) -> Result<Option<Aim>> {
    tx.aim(run)?.map(|json| serde_json::from_str(&json)).transpose().map_err(internal)
}

fn internal(error: serde_json::Error) -> OperationError {
    OperationError::Internal(error.to_string())
}

pub(super) fn is_solve(options: &v1::RunOptions) -> bool {
    matches!(options.operation(), Operation::Unspecified | Operation::Solve)
}

/// The meetings of the sections of these names, which are in order.
pub(super) fn pinned(term: &Term, names: &[String]) -> Vec<MeetingId> {
    let sections = term.sections.iter().filter(|section| names.binary_search(&section.name).is_ok());
    sections.flat_map(|section| section.meetings.iter().copied()).collect()
}
