//! How a run's record changes. Each change may be applied twice, and none of them touches a run that has ended.

use timeweave_wire::farm::{Job, Kept, RunRecord};
use timeweave_wire::time;
use timeweave_wire::v1::{Failure, Role, RunState, Search};

/// The jobs that the run is waiting for.
pub(crate) fn owed(record: &RunRecord) -> Vec<Job> {
    let run = record.run();
    match record.state().stage() {
        Some(Role::Search) => {
            let unfinished = run.searches.iter().filter(|search| !search.finished);
            unfinished.map(|search| Job { search: search.index, ..Job::new(&run.id, Role::Search) }).collect()
        }
        stage => stage.map(|stage| Job::new(&run.id, stage)).into_iter().collect(),
    }
}

/// The artifacts that the run needs.
pub(crate) fn artifacts(record: &RunRecord) -> impl Iterator<Item = &String> {
    let kept = record.best.iter().chain(&record.best_last).map(|kept| &kept.artifact);
    let made = [&record.run().term_id, &record.reading, &record.graph, &record.plan, &record.outcome, &record.rooms];
    made.into_iter().chain(kept).chain(record.search_records.values())
}

/// Adds searches until there are `count`.
pub(crate) fn widen(record: &mut RunRecord, count: u32) {
    let searches = &mut record.run_mut().searches;
    searches.extend((searches.len() as u32..count).map(|index| Search { index, ..Search::default() }));
}

/// Keeps a checked timetable if it is the best so far.
pub(crate) fn offer(record: &mut RunRecord, kept: &Kept, last: bool) {
    if record.state() != RunState::Searching {
        return;
    }
    let rank = |kept: &Kept| (kept.score.unwrap_or_default().rank(), kept.seed);
    let beats = |other: &Option<Kept>| other.as_ref().is_none_or(|other| rank(kept) < rank(other));
    if beats(&record.best) {
        record.best = Some(kept.clone());
        record.run_mut().best = kept.score;
    }
    if last && beats(&record.best_last) {
        record.best_last = Some(kept.clone());
    }
}

/// Notes that a search has handed in its last timetable. After the last of them, the run concludes.
pub(crate) fn finish_search(record: &mut RunRecord, finished: &Search, artifact: Option<&str>) {
    let searching = record.state() == RunState::Searching;
    let search = record.run_mut().searches.get_mut(finished.index as usize);
    let Some(search) = search.filter(|search| searching && !search.finished) else { return };
    *search = Search { finished: true, ..finished.clone() };
    record.search_records.extend(artifact.map(|artifact| (finished.index, artifact.to_owned())));
    if record.run().searches.iter().all(|search| search.finished) {
        conclude(record);
    }
}

/// Ends the searching, whoever is still at it.
pub(crate) fn conclude(record: &mut RunRecord) {
    match (record.state(), &record.best) {
        (RunState::Searching, Some(_)) => record.run_mut().set_state(RunState::Concluding),
        (RunState::Searching, None) if record.run().cancel_requested => end(record, RunState::Cancelled),
        (RunState::Searching, None) => {
            let message = "no search handed in a timetable that passed the check; the log of `assign` says why".into();
            fail(record, Failure { message, faults: Vec::new() });
        }
        _ => {}
    }
}

/// Tells the searches to hand in what they have.
pub(crate) fn stop(record: &mut RunRecord) {
    if record.state() == RunState::Searching {
        record.stop_time.get_or_insert_with(time::now);
    }
}

/// Stops the run. Before the search there is nothing to wait for, unless a worker is in the middle of preprocessing:
/// the exact methods find timetables there.
pub(crate) fn cancel(record: &mut RunRecord, is_held: bool) {
    if record.state().has_ended() {
        return;
    }
    record.run_mut().cancel_requested = true;
    let may_have_found = record.search_time.is_some() || (is_held && record.state() == RunState::Preprocessing);
    if may_have_found { stop(record) } else { end(record, RunState::Cancelled) }
}

pub(crate) fn fail(record: &mut RunRecord, failure: Failure) {
    if !record.state().has_ended() {
        record.run_mut().failure = Some(failure);
        end(record, RunState::Failed);
    }
}

pub(crate) fn end(record: &mut RunRecord, state: RunState) {
    let run = record.run_mut();
    run.set_state(state);
    run.end_time = Some(time::now());
    // The largest artifacts, which only the searches needed.
    record.graph.clear();
    record.plan.clear();
    record.search_records.clear();
}

#[cfg(test)]
mod tests {
    use timeweave_wire::v1::Score;

    use super::*;

    fn searching(searches: u32) -> RunRecord {
        let mut record = RunRecord { search_time: Some(time::now()), ..RunRecord::default() };
        record.run_mut().set_state(RunState::Searching);
        widen(&mut record, searches);
        record
    }

    fn kept(search: u32, unplaced: u32, cost: i64) -> Kept {
        let score = Some(Score { unplaced, cost, ..Score::default() });
        Kept { artifact: format!("{search}-{unplaced}-{cost}"), score, seed: search.into() }
    }

    fn search(index: u32) -> Search {
        Search { index, ..Search::default() }
    }

    #[test]
    fn the_winner_does_not_depend_on_the_order_of_arrival() {
        let mut offers = [kept(0, 1, 0), kept(2, 0, 5), kept(1, 0, 5), kept(3, 0, 9)];
        for _ in 0..offers.len() {
            offers.rotate_left(1);
            let mut record = searching(4);
            offers.iter().for_each(|kept| offer(&mut record, kept, true));
            assert_eq!((record.best, record.best_last), (Some(kept(1, 0, 5)), Some(kept(1, 0, 5))));
        }
    }

    #[test]
    fn a_search_that_finishes_twice_counts_once() {
        let mut record = searching(2);
        offer(&mut record, &kept(0, 0, 1), true);
        finish_search(&mut record, &search(0), None);
        finish_search(&mut record, &search(0), None);
        assert_eq!(owed(&record).iter().map(|job| job.search).collect::<Vec<_>>(), [1]);
        finish_search(&mut record, &search(1), None);
        assert_eq!(record.state(), RunState::Concluding);
    }

    #[test]
    fn nothing_changes_a_run_that_has_ended() {
        let mut record = searching(1);
        end(&mut record, RunState::Done);
        let before = record.clone();
        offer(&mut record, &kept(0, 0, 1), true);
        finish_search(&mut record, &search(0), Some("late"));
        conclude(&mut record);
        stop(&mut record);
        cancel(&mut record, true);
        fail(&mut record, Failure::default());
        assert_eq!(record, before);
    }
}
