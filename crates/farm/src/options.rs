//! Between the API's words and the engine's.

use std::time::Duration;

use timeweave_engine::{Rank, Request, RoomsQuestion, Strategy};
use timeweave_ingest::Settings;
use timeweave_model::{Minutes, Scope, Timetable, Upheaval, Weeks};
use timeweave_wire::v1::run_options::Budget;
use timeweave_wire::v1::{self, Operation, RunOptions, Score};

const LONGEST_RUN: Duration = Duration::from_secs(365 * 24 * 3600);
const DAY: (Minutes, Minutes) = (8 * 60, 18 * 60);
const PRIME_TIME: (Minutes, Minutes) = (10 * 60, 14 * 60);

/// Says what is wrong with a run's options, if anything is.
pub fn validate(options: &RunOptions) -> Result<(), String> {
    if Operation::try_from(options.operation).is_err() || v1::Strategy::try_from(options.strategy).is_err() {
        return Err("this release does not know that operation or strategy; see run.proto".into());
    }
    if options.time_limit().is_some_and(|limit| limit.is_zero() || limit > LONGEST_RUN) {
        return Err("time_limit must be above 0 and at most a year".into());
    }
    if options.searches > RunOptions::MOST_SEARCHES {
        return Err(format!("searches must be at most {}", RunOptions::MOST_SEARCHES));
    }
    if options
        .day
        .iter()
        .chain(&options.prime_time)
        .any(|span| span.start_minute >= span.end_minute || span.end_minute > 24 * 60)
    {
        return Err("day and prime_time must end after they start, and by minute 1440".into());
    }
    if options.scope.iter().flat_map(|scope| &scope.weeks).any(|week| !(1..=u32::from(Weeks::MAX)).contains(week)) {
        return Err(format!("the weeks of the scope must be from 1 to {}", Weeks::MAX));
    }
    if options.fresh && options.max_changes.is_some() {
        return Err("a fresh run has nothing to count changes from; leave out `fresh` or `max_changes`".into());
    }
    Ok(())
}

/// What `timeweave rooms` would ask, given options that are valid.
pub(crate) fn question(options: &RunOptions, any_half_hour: bool) -> RoomsQuestion {
    let minutes = |span: v1::Span| (span.start_minute as Minutes, span.end_minute as Minutes);
    let (day, prime) = (options.day.map_or(DAY, minutes), options.prime_time.map_or(PRIME_TIME, minutes));
    RoomsQuestion { day, prime, any_half_hour }
}

/// What `timeweave solve` would ask of the engine, given the same flags and files.
pub(crate) fn request(options: &RunOptions, settings: &Settings, from: Option<Timetable>) -> Request {
    let default = Request::default();
    Request {
        strategy: match options.strategy() {
            v1::Strategy::Unspecified => default.strategy,
            v1::Strategy::Classic => Strategy::Classic,
            v1::Strategy::Greedy => Strategy::Greedy,
        },
        seed: options.seed.unwrap_or(default.seed),
        searches: options.searches.max(1),
        independent: options.independent,
        time: options.time_limit().unwrap_or(default.time),
        iterations: match options.budget {
            Some(Budget::Iterations(iterations)) => Some(iterations),
            _ => None,
        },
        keep_times: options.keep_times,
        fresh: options.fresh,
        exact: options.exact,
        from,
        max_changes: options.max_changes,
        scope: options.scope.as_ref().map(scope).unwrap_or_default(),
        vectors: !options.no_vectors,
        ..default.with_settings(settings.search)
    }
}

/// The scope of options that are valid.
pub fn scope(scope: &v1::Scope) -> Scope {
    let weeks = scope.weeks.iter().filter_map(|week| 1u64.checked_shl(week.checked_sub(1)?));
    Scope {
        department: Some(scope.department.clone()).filter(|name| !name.is_empty()),
        weeks: weeks.reduce(|weeks, week| weeks | week).map(Weeks),
        min_size: Some(scope.min_size).filter(|&seats| seats > 0),
        sections: scope.sections.clone(),
    }
}

/// A rank without its seed. [`Score::rank`] must keep the order of its fields.
pub(crate) fn score(rank: Rank) -> Score {
    let Rank { unplaced, displaced, violations, upheaval: Upheaval { changed, retimed }, cost, .. } = rank;
    Score {
        unplaced: unplaced as u32,
        displaced: displaced as u32,
        violations: violations as u32,
        changed,
        retimed,
        cost,
    }
}
