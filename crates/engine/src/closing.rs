//! The last part of a small term's run. Annealing comes within a point or two of its optimum and is slow to go
//! further, while an integer program that starts from there often closes the gap at once.

use std::time::Duration;

use timeweave_assign::Candidate;
use timeweave_model::{Cost, Instance};
use timeweave_search::Strategy;

use crate::{Control, Request, exact};

const LONGEST: Duration = Duration::from_secs(4);

/// The time that the searches must leave for it. A run that counts iterations has no time to share out.
pub(crate) fn share(term: &Instance, request: &Request) -> Duration {
    let is_plain = request.strategy == Strategy::Tuned && !request.exact && !term.is_repair;
    // The integer programs would move students out of other departments' sections.
    let is_bound =
        term.additions().care().keeps_rosters && term.students.iter().any(|it| !it.present_sections.is_empty());
    let applies = is_plain && !is_bound && request.iterations.is_none() && term.meetings.len() <= exact::SMALL_TERM;
    if applies { (request.searching_time(term) / 3).min(LONGEST) } else { Duration::ZERO }
}

/// Tries to better the winner, and to raise the lower bound.
pub(crate) fn close(
    term: &Instance,
    winner: Candidate,
    lower_bound: Cost,
    request: &Request,
    control: &Control,
) -> (Candidate, Cost) {
    let now = control.elapsed();
    let until = (now + share(term, request)).min(request.searching_time(term));
    if until <= now || control.is_stopped() || !winner.verdict.is_feasible() || winner.rank.cost <= lower_bound {
        return (winner, lower_bound);
    }
    let (attempt, _) = exact::prove(term, winner, &control.budget(u64::MAX, Some(until)));
    (attempt.best, lower_bound.max(attempt.lower_bound))
}

#[cfg(test)]
mod tests {
    use timeweave_model::{Days, Placement, Term, Timetable};

    use super::*;

    #[test]
    fn a_costly_winner_is_bettered_and_proven_unless_the_run_counts_iterations() {
        let mut term = Term::new("Autumn", 14);
        let times = [540, 600].map(|start| term.weekly(Days(1), start, start + 50));
        let room = Some(term.add_room("Hall", 40));
        let mut timetable = Timetable::present(&term);
        for (name, time, penalties) in [("Algebra", times[0], [5, 0]), ("Botany", times[1], [1, 0])] {
            let meeting = term.add_lecture(name, 40, &times);
            term.meetings[meeting].times.iter_mut().zip(penalties).for_each(|(time, penalty)| time.penalty = penalty);
            timetable.placements.push(Some(Placement { time, room }));
        }
        let winner = Candidate::settle(&term, timetable, 0).unwrap();
        let closed = |request: Request| {
            let (best, bound) = close(&(&term).into(), winner.clone(), 0, &request, &Control::new());
            (best.rank.cost, bound)
        };
        let point = Cost::from(term.weights.time);
        assert_eq!(closed(Request::default()), (point, point));
        assert_eq!(closed(Request { iterations: Some(1), ..Request::default() }), (5 * point, 0));
    }
}
