//! A whole run in this process, with a thread for each search.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use timeweave_assign::{Candidate, Rank, Rejected};
use timeweave_model::{Instance, Outcome, Timetable};
use timeweave_search::{Observer, Progress};

use crate::conclude::{Searched, conclude};
use crate::plan::{plan, shape};
use crate::request::{Control, Request};
use crate::searching::{Turn, Work, search};
use crate::table::Table;

/// Solves a term, and returns it as it was solved, with its modes applied, beside the outcome. `report` is told of
/// each search's progress many times a second, from the searches' threads.
///
/// It fails only if `request.from` is for another term, or if the checker rejects every search's timetable.
pub fn solve(
    term: Instance,
    request: &Request,
    control: &Control,
    report: &(dyn Fn(&[Progress]) + Sync),
) -> Result<(Instance, Outcome), Rejected> {
    if request.from.as_ref().is_some_and(|timetable| !timetable.belongs_to(&term)) {
        return Err(Rejected::Foreign);
    }
    let term = shape(term, request, control);
    let plan = plan(&term, &timeweave_conflicts::build(&term), request, control);
    let audited = control.checks_moves().then(|| term.with_stand_ins());
    let work = Work::from(&plan).audited(audited.as_deref());
    let searches = request.searches.max(1);
    let board = Board {
        control,
        report,
        // Under a count of iterations, one search's luck must not cut another short.
        ends_together: request.iterations.is_none(),
        unbeatable: AtomicBool::new(false),
        first_feasible: OnceLock::new(),
        progress: Mutex::new(vec![Progress { unplaced: u32::MAX, ..Progress::default() }; searches as usize]),
    };
    let teams = (0..searches).map(|index| request.team_of(index));
    let tables: BTreeMap<u32, Table> = teams.map(|members| (members.start, Table::new(members.len()))).collect();
    let run = |index: u32| {
        let members = request.team_of(index);
        let mut seat = tables[&members.start].seat((index - members.start) as usize);
        let team = (members.len() > 1).then_some(&mut seat as _);
        let turn = Turn { index, elapsed: control.elapsed(), resume: None, team };
        let found = search(work, request, turn, &mut Watcher { board: &board, term: &term, index, checked: None });
        (Candidate::of(&term, found.timetable, found.record.seed), found.record)
    };
    let (settled, records): (Vec<_>, Vec<_>) = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..searches).map(|index| scope.spawn(move || run(index))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))).unzip()
    });
    let rejection = settled.iter().find_map(|result| result.as_ref().err().cloned());
    let winner = timeweave_assign::best(settled.into_iter().flatten()).ok_or(rejection.unwrap_or(Rejected::Foreign))?;
    let first_feasible = board.first_feasible.get().copied().unwrap_or(control.elapsed().as_secs_f64());
    let searched =
        Searched { first_feasible_seconds: winner.verdict.is_feasible().then_some(first_feasible), winner, records };
    let outcome = conclude(&term, &plan.plan, request, searched, control);
    Ok((term, outcome))
}

/// What the searches of a run know of each other.
struct Board<'a> {
    control: &'a Control,
    report: &'a (dyn Fn(&[Progress]) + Sync),
    ends_together: bool,
    unbeatable: AtomicBool,
    first_feasible: OnceLock<f64>,
    progress: Mutex<Vec<Progress>>,
}

struct Watcher<'a> {
    board: &'a Board<'a>,
    term: &'a Instance,
    index: u32,
    /// When the checker last judged this search's best, and what it said.
    checked: Option<(Duration, Rank)>,
}

impl Watcher<'_> {
    /// Asks the checker, ever more rarely, about a complete timetable that the search cannot vouch for.
    fn clarify(&mut self, progress: Progress, best: &dyn Fn() -> Timetable) -> Progress {
        if (progress.feasible && !self.term.is_repair) || progress.unplaced > 0 {
            return progress;
        }
        let now = self.board.control.elapsed();
        if self.checked.is_none_or(|(then, _)| now > then.mul_f32(1.3)) {
            self.checked = Candidate::of(self.term, best(), 0)
                .ok()
                .map(|candidate| (self.board.control.elapsed(), candidate.rank));
        }
        self.checked.map_or(progress, |(_, rank)| Progress {
            cost: rank.cost,
            feasible: rank.violations == 0,
            ..progress
        })
    }
}

impl Observer for Watcher<'_> {
    fn observe(&mut self, progress: &Progress, best: &dyn Fn() -> Timetable) -> ControlFlow<()> {
        let (board, progress) = (self.board, self.clarify(*progress, best));
        if progress.feasible {
            board.first_feasible.get_or_init(|| board.control.elapsed().as_secs_f64());
        }
        if progress.unbeatable && board.ends_together {
            board.unbeatable.store(true, Ordering::Relaxed);
        }
        let mut all = board.progress.lock().unwrap_or_else(PoisonError::into_inner);
        all[self.index as usize] = progress;
        (board.report)(&all);
        let ends = board.control.is_stopped() || board.unbeatable.load(Ordering::Relaxed);
        if ends { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
