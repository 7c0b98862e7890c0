//! Rules on a person's week through whole runs, against every timetable of small random terms.

use timeweave_engine::internal::solve;
use timeweave_engine::{Control, Request};
use timeweave_model::criteria::{EachPair, MaxBuildingChanges, SetKind};
use timeweave_model::random::{self, Shape};
use timeweave_model::{
    Cost, Instance, MeetingId, Outcome, Placement, RequestTerms, RuleId, RuleKind, SectionId, SetRule, Strength,
    StudentId, Timetable,
};

fn small(seed: u64, structured: bool) -> Instance {
    let (courses, students) = if structured { (2, 1) } else { (4, 2) };
    let mut term = random::instance(
        seed,
        &Shape { courses, structured, rooms: 2, times: 3, students, rules: 1, ..Shape::default() },
    );
    // With no rooms to choose, every timetable can be listed.
    term.meetings.iter_mut().for_each(|meeting| meeting.room_need = Default::default());
    term
}

fn run(term: &Instance, request: Request) -> Outcome {
    solve(term.clone(), &Request { iterations: Some(3000), ..request }, &Control::new(), &|_| {}).unwrap().1
}

/// The least cost of a feasible timetable that begins so.
fn least(term: &Instance, timetable: &mut Timetable, meeting: usize, student: usize) -> Option<Cost> {
    if meeting < term.meetings.len() {
        let id = MeetingId::new(meeting);
        let mut rooms: Vec<_> = term.offered_rooms(id).into_iter().map(Some).collect();
        rooms.extend((!term.meetings[id].needs_room()).then_some(None));
        let places =
            term.offered_times(id).into_iter().flat_map(|time| rooms.iter().map(move |&room| Placement { time, room }));
        let costs = places.filter_map(|place| {
            timetable.placements[id] = Some(place);
            least(term, timetable, meeting + 1, 0)
        });
        return costs.min();
    }
    let Some(who) = Some(StudentId::new(student)).filter(|&who| who < term.students.len()) else {
        return Some(term.check(timetable)).filter(|verdict| verdict.is_feasible()).map(|verdict| verdict.cost());
    };
    let mut weeks: Vec<Vec<SectionId>> = vec![Vec::new()];
    for course in term.wanted(who).into_iter().map(|course| &term.courses[course]) {
        let without = weeks.clone();
        for way in &course.configurations {
            weeks.extend(way.components.iter().fold(without.clone(), |weeks, component| {
                weeks
                    .iter()
                    .flat_map(|week| component.sections.iter().map(move |&id| [&week[..], &[id]].concat()))
                    .collect()
            }));
        }
    }
    let costs = weeks.into_iter().filter_map(|week| {
        timetable.enrolments[student] = week;
        least(term, timetable, meeting, student + 1)
    });
    costs.min()
}

#[test]
fn bounds_and_proofs_are_true() {
    let draw = |seed| {
        let mut term = small(seed, seed % 4 != 0);
        // The search gives up no request to spare a priced rule, so mostly a request outweighs those, as by default.
        term.weights.students *= if seed % 5 == 0 { 1 } else { 1000 };
        term
    };
    hold_to_brute_force((0..400).map(draw).filter(|term| term.meetings.len() <= 6));
}

#[test]
fn they_are_true_of_rules_that_mind_rooms_whether_or_not_times_are_fixed() {
    hold_to_brute_force((0..300).map(|seed| {
        let (times, students) = (1 + seed as usize % 2, 0);
        let shape = Shape { courses: 4, structured: false, rooms: 3, times, students, rules: 0, ..Shape::default() };
        let mut term = Instance::from(random::term(seed, &shape));
        let kinds = [
            SetKind::MaxBuildingChanges(MaxBuildingChanges { changes: 0 }),
            SetKind::MaxBuildingChanges(MaxBuildingChanges { changes: 1 }),
            SetKind::EachPair(EachPair(RuleKind::SameRoom)),
            SetKind::EachPair(EachPair(RuleKind::DifferentRoom)),
            SetKind::EachPair(EachPair(RuleKind::SameAttendees)),
        ];
        let strength = if seed % 3 == 0 { Strength::Priced(20) } else { Strength::Required };
        let rule = SetRule::on(term.meetings.indices().skip(1).collect(), kinds[seed as usize % 5], strength);
        term.add_set_rule(rule);
        term
    }));
}

fn hold_to_brute_force(terms: impl Iterator<Item = Instance>) {
    let (mut feasible, mut impossible, mut reached) = (0, 0, 0);
    for term in terms {
        let best = least(&term, &mut Timetable::empty(&term), 0, 0);
        let outcome = run(&term, Request { exact: true, ..Request::default() });
        assert_eq!(outcome.verdict, term.check(&outcome.timetable), "{}", term.name);
        let Some(best) = best else {
            assert!(!outcome.verdict.is_feasible(), "{}", term.name);
            impossible += usize::from(!outcome.impossible.is_empty());
            continue;
        };
        assert_eq!(outcome.impossible, [], "{}", term.name);
        assert!(outcome.lower_bound <= best, "{}: {} above {best}", term.name, outcome.lower_bound);
        feasible += 1;
        reached += usize::from(outcome.verdict.is_feasible() && outcome.verdict.cost() == best);
    }
    assert!(feasible > 30 && impossible > 10, "{feasible} and {impossible} terms tested anything");
    assert!(10 * reached >= 9 * feasible, "only {reached} of {feasible} optima were found");
}

#[test]
fn the_best_use_of_alternatives_is_found_and_no_bound_is_above_it() {
    let (mut tried, mut proven, mut standing_in) = (0, 0, 0);
    for seed in 0..120 {
        let mut term = Instance::from(small(seed, false).into_term());
        term.students.iter_mut().for_each(|student| student.requests.truncate(2));
        let mut terms = RequestTerms::default();
        for (who, student) in term.students.iter_enumerated().filter(|(_, student)| student.group.is_none()) {
            for (at, &course) in student.requests.iter().enumerate() {
                let own = terms.0.entry(who).or_default().entry(course).or_default();
                own.is_required = (seed >> at) % 2 == 1;
                own.alternatives = term.courses.indices().skip(at * (seed % 3) as usize).collect();
            }
        }
        terms.tidy(&term);
        *term.additions_mut().request_terms_mut() = terms;
        let Some(best) = least(&term, &mut Timetable::empty(&term), 0, 0) else { continue };
        let outcome = run(&term, Request { exact: true, ..Request::default() });
        assert!(outcome.verdict.is_feasible() && outcome.lower_bound <= best, "{}: {outcome:?}", term.name);
        assert_eq!(outcome.verdict.cost(), best, "{}", term.name);
        let mut answers = term.students.indices().flat_map(|who| term.answers(who, &outcome.timetable.enrolments[who]));
        standing_in += usize::from(answers.any(|(_, rank)| rank > Some(0)));
        (tried, proven) = (tried + 1, proven + usize::from(outcome.lower_bound == best));
    }
    assert!(standing_in > 5 && 10 * proven >= 9 * tried, "{standing_in} and {proven} of {tried}");
}

#[test]
fn solving_and_repairing_a_timetable_in_use_always_gives_an_answer_that_the_checker_accepts() {
    let mut mended = 0;
    for seed in 0..60 {
        let term = random::instance(seed, &Shape { present: true, ..Shape::default() });
        let solved = run(&term, Request::default());
        assert!(
            solved.verdict.unplaced.len() <= term.check(&Timetable::present(&term)).unplaced.len(),
            "{}",
            term.name
        );
        // The timetable of a term without the rules is one that they have yet to be brought to.
        let blind = run(&term.clone().into_term().into(), Request::default()).timetable;
        let request = Request { from: Some(blind), iterations: Some(3000), ..Request::default() };
        let (term, repaired) = solve(term, &request, &Control::new(), &|_| {}).unwrap();
        let [before, after] = [&Timetable::present(&term), &repaired.timetable].map(|it| broken(&term, it));
        assert!(after.iter().all(|rule| before.contains(rule)), "{}: {before:?} became {after:?}", term.name);
        mended += usize::from(after.len() < before.len());
    }
    assert!(mended > 10, "only {mended} terms tested anything");
}

/// The required rules that are broken, but for those that only more sections could meet.
fn broken(term: &Instance, timetable: &Timetable) -> Vec<RuleId> {
    let rules = term.all_rules().filter(|rule| rule.is_required() && rule.binds_its_meetings());
    rules.filter(|rule| rule.excess(term, timetable) > 0).map(|rule| rule.id).collect()
}
