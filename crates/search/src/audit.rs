//! Holding the search's running price to the checker's cost, on any input. It is for tests and for debugging.

use timeweave_model::{Breach, Instance, Sectioning, StudentId, Timetable, Upheaval, Verdict, Violation};
use timeweave_preprocess::Problem;
use timeweave_preprocess::internal::PricedSet;

use crate::search::Search;

/// What the search should have made of a timetable, going by the checker.
#[derive(Debug, Default)]
pub struct Expected {
    /// The cost, with the clashes and overfull rooms that the search prices until its last sectioning.
    pub cost: i64,
    /// The violations that the search must count as conflicts, or else pay an excuse for.
    pub hard: Vec<Violation>,
}

impl Expected {
    pub fn of(term: &Instance, timetable: &Timetable, verdict: &Verdict) -> Self {
        let mut expected = Self { cost: verdict.cost(), hard: Vec::new() };
        let student = i64::from(term.weights.students);
        for violation in &verdict.violations {
            match violation.breach {
                Breach::StudentClash(_) => expected.cost = expected.cost.saturating_add(student),
                Breach::OverSeats(over) => {
                    expected.cost = expected.cost.saturating_add(student.saturating_mul(over as i64))
                }
                Breach::Enrolment(_)
                    if violation.sections.is_empty() && term.sectioning == Sectioning::PriceClashes => {}
                // A student in a room that lacks what they need pays a surcharge.
                Breach::Enrolment(_) if !violation.meetings.is_empty() => {}
                Breach::Rule(id) if term.rule(id).student.is_some() => {
                    let rule = term.rule(id);
                    let own = rule.excess_among(term, rule.meetings, |id| timetable.placements[id]);
                    expected.hard.extend((rule.binds_its_meetings() && own > 0).then(|| violation.clone()));
                }
                _ => expected.hard.push(violation.clone()),
            }
        }
        expected
    }
}

/// What is paid for choices that break required rules, and for required rules that are not met yet.
fn breach_prices(term: &Instance, added: &[PricedSet], timetable: &Timetable) -> i64 {
    // No required rule is left out of a problem, so the two lists are in step.
    let sets = added.iter().filter(|set| set.allowed.is_some());
    let rules = term.added_rules().filter(|rule| rule.is_required()).zip(sets);
    let prices = rules.filter_map(|(rule, set)| {
        if set.waiting_price > 0 {
            let placed: Vec<_> = rule.meetings.iter().filter_map(|&id| timetable.placements[id]).collect();
            let excess =
                if placed.len() < rule.meetings.len() { rule.kind.excess_of(term, &placed, placed.len()) } else { 0 };
            return Some(excess.div_ceil(set.divisor) as i64 * set.waiting_price);
        }
        let chooser = set.chooser?;
        let own = rule.excess_among(term, rule.meetings, |id| timetable.placements[id]);
        let added = rule.excess(term, timetable).saturating_sub(if chooser.is_bound { own } else { 0 });
        Some(added.div_ceil(rule.kind.divisor(term)) as i64 * chooser.breach_price)
    });
    prices.sum()
}

/// What students pay for rooms that lack what they need.
fn need_prices(problem: &Problem, timetable: &Timetable, verdict: &Verdict) -> i64 {
    let prices = verdict.violations.iter().filter_map(|violation| {
        let (Breach::Enrolment(student), &[meeting]) = (violation.breach, &violation.meetings[..]) else { return None };
        Some(problem.sites.needs().price(student, meeting, timetable.placements[meeting]?.room?))
    });
    prices.sum()
}

/// The units of change that a repair pays for.
fn changes(term: &Instance, timetable: &Timetable) -> i64 {
    let placed = term.meetings.iter().zip(&timetable.placements).filter_map(|(meeting, &now)| Some((meeting, now?)));
    let units = placed.map(|(meeting, now)| {
        let retimed = meeting.present_time.is_some_and(|time| time != now.time);
        let moved = meeting.present_room.zip(now.room).is_some_and(|(was, is)| was != is);
        u64::from(retimed) * Upheaval::NEW_TIME + u64::from(moved) * Upheaval::NEW_ROOM
    });
    units.sum::<u64>() as i64
}

impl Search<'_> {
    /// Says how the running totals differ from the checker's, if they do.
    pub fn discrepancy(&self, term: &Instance) -> Option<String> {
        let (problem, timetable) = (self.state.problem, self.in_hand());
        let verdict = term.check(&timetable);
        let Expected { cost, hard } = Expected::of(term, &timetable, &verdict);
        let surcharges = breach_prices(term, self.task.added_rules, &timetable)
            + self.misallotted(term, &timetable)
            + need_prices(problem, &timetable, &verdict)
            + changes(term, &timetable) * i64::from(problem.upheaval);
        let price = self.state.true_price() - surcharges - self.state.weeks.not_met_yet(&self.state.spots);
        // A scaled price is rounded up once for each thing that is paid for.
        let things = 2 * (problem.meetings.len() + problem.links.len() + term.all_rules().count()) as i64
            + (verdict.requests + verdict.student_clashes) as i64 * 2;
        let least = cost / problem.unit;
        let fair = least..=least.saturating_add(if problem.unit == 1 { 0 } else { things });
        // Several violations may share one excuse, but none is free.
        let conflicts = self.state.total.hard;
        let graded = term.added_rules().filter(|rule| rule.is_required());
        let days: u64 = graded.map(|rule| rule.excess(term, &timetable).div_ceil(rule.kind.divisor(term))).sum();
        let mut excuses = i64::from(conflicts == 0 && !hard.is_empty())..=hard.len() as i64 + days as i64;
        let is_priced =
            cost == i64::MAX || excuses.any(|count| fair.contains(&(price - count * i64::from(problem.excuse))));
        let is_counted = if conflicts > 0 { !hard.is_empty() } else { hard.is_empty() || problem.excuse > 0 };
        let unplaced = self.standing().unplaced as usize;
        (!is_priced || !is_counted || unplaced != verdict.unplaced.len()).then(|| {
            format!(
                "the search has a price of {price} in units of {}, {conflicts} conflicts and {unplaced} unplaced, \
                 but the checker has a cost of {cost}, {} unplaced and these violations: {:?}",
                problem.unit,
                verdict.unplaced.len(),
                hard.iter().map(|violation| &violation.message).collect::<Vec<_>>()
            )
        })
    }

    /// What the search pays beyond the checker where an alternative of two requests would better meet the other.
    fn misallotted(&self, term: &Instance, timetable: &Timetable) -> i64 {
        let shares = |&student: &StudentId| {
            term.requests_of(student).flat_map(|request| request.courses()).count() > term.wanted(student).len()
        };
        let beyond = |student: StudentId| {
            let answers = term.answers(student, &timetable.enrolments[student]).into_iter();
            let costs = answers.map(|(request, rank)| request.shortfall(rank).cost(term) as u64);
            let least = costs.map(|cost| cost.div_ceil(self.state.problem.unit as u64) as i64).sum::<i64>();
            (self.students.shortfall_price(student) - least * i64::from(term.students[student].headcount)).max(0)
        };
        term.additions().request_terms().0.keys().copied().filter(shares).map(beyond).sum()
    }

    /// Called after every move that is kept.
    #[inline]
    pub fn audit(&self) {
        if let Some(term) = self.task.audit {
            self.insist_on(term);
        }
    }

    #[cold]
    fn insist_on(&self, term: &Instance) {
        if let Some(discrepancy) = self.discrepancy(term) {
            panic!("a move was mispriced: {discrepancy}");
        }
    }
}
