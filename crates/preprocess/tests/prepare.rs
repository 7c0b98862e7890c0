//! What `prepare` offers, drops and charges, on terms that are small enough to work out.

use timeweave_model::random::{self, Shape};
use timeweave_model::{
    Days, IndexVec, Instructor, MeetingId, Placement, RoomId, RoomNeed, RuleKind, Strength, Term, Time, Unavailable,
    Weeks,
};
use timeweave_preprocess::{Choices, Options, Problem, prepare};

fn problem(term: &Term) -> Problem {
    prepare(term, &timeweave_conflicts::build(term), Options::default())
}

/// An hour on Monday.
fn hour(start: u16) -> Time {
    Time { days: Days(1), start: 60 * start, end: 60 * start + 60, weeks: Weeks::first(1) }
}

fn during(start: u16) -> Unavailable {
    Unavailable { time: hour(start), source: Default::default() }
}

/// Lectures of 30 that may each start at some hours, and rooms with so many seats.
fn term<const N: usize>(starts: [&[u16]; N], seats: &[u32]) -> (Term, [MeetingId; N]) {
    let mut term = Term::new("test", 1);
    for (number, &seats) in seats.iter().enumerate() {
        term.add_room(format!("Elm {number}"), seats);
    }
    let meetings = starts.map(|starts| {
        let times: Vec<Time> = starts.iter().copied().map(hour).collect();
        term.add_lecture(&format!("CS {}", term.meetings.len()), 30, &times)
    });
    (term, meetings)
}

fn hold(term: &mut Term, meeting: MeetingId, start: u16, room: usize) {
    term.meetings[meeting].present_time = Some(hour(start));
    term.meetings[meeting].present_room = Some(RoomId::new(room));
}

fn starts(choices: &Choices) -> Vec<u16> {
    choices.times.iter().map(|option| option.time.start / 60).collect()
}

fn rooms(choices: &Choices) -> Vec<(usize, i32)> {
    choices.rooms.iter().map(|option| (option.room.index(), option.price)).collect()
}

#[test]
fn a_meeting_gets_the_times_at_which_it_and_its_instructor_are_free() {
    let (mut term, [meeting]) = term([&[9, 10, 11, 12]], &[30]);
    let lee = term.instructors.push(Instructor { unavailable: vec![during(10)], ..Instructor::default() });
    term.meetings[meeting].instructors.push(lee);
    term.meetings[meeting].unavailable.push(during(12));
    term.meetings[meeting].times[2].penalty = 4;
    let choices = &problem(&term).meetings[meeting];
    assert_eq!(starts(choices), [9, 11]);
    assert_eq!([choices.times[0].price, choices.times[1].price], [0, 40]);
}

#[test]
fn a_meeting_gets_the_rooms_that_seat_it_with_the_best_fit_first() {
    let (mut term, [seated, online, huge]) = term([&[9]; 3], &[120, 29, 30, 60]);
    term.meetings[online].room_need = RoomNeed::None;
    term.sections[term.meetings[huge].sections[0]].size = 121;
    let problem = problem(&term);
    assert_eq!(rooms(&problem.meetings[seated]), [(2, 0), (3, 4), (0, 6)]);
    assert_eq!(rooms(&problem.meetings[online]), [(problem.sites.nowhere().index(), 0)]);
    assert!(!problem.meetings[huge].can_be_placed());
}

#[test]
fn a_fixed_meeting_has_one_choice() {
    let (mut term, [meeting]) = term([&[9, 10]], &[30, 60]);
    hold(&mut term, meeting, 10, 1);
    (term.meetings[meeting].fixed_time, term.meetings[meeting].fixed_room) = (true, true);
    let choices = &problem(&term).meetings[meeting];
    assert_eq!((starts(choices), rooms(choices)), (vec![10], vec![(1, 4)]));
    assert_eq!((choices.present_time, choices.present_room), (Some(0), Some(0)));
}

#[test]
fn a_time_goes_when_every_room_is_closed_and_is_marked_when_some_are() {
    let (mut term, [meeting]) = term([&[9, 10, 11]], &[30, 60]);
    term.rooms[0].unavailable = vec![during(9), during(10)];
    term.rooms[1].unavailable = vec![during(9)];
    let choices = &problem(&term).meetings[meeting];
    assert_eq!(starts(choices), [10, 11]);
    let closed = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(time, room)| choices.is_closed(time, room));
    assert_eq!(closed, [true, false, false, false]);
}

#[test]
fn the_cut_spreads_first_candidates_over_the_rooms_and_keeps_the_others_in_reserve() {
    let (term, meetings) = term([&[9]; 6], &[30, 30, 30]);
    let problem = prepare(&term, &timeweave_conflicts::build(&term), Options { room_candidates: Some(1) });
    let mut offers = [0; 3];
    for choices in meetings.map(|meeting| &problem.meetings[meeting]) {
        assert_eq!((choices.narrow, choices.rooms.len()), (1, 3));
        offers[choices.rooms[0].room.index()] += 1;
    }
    assert_eq!(offers, [2, 2, 2]);
}

#[test]
fn pruning_follows_a_chain_of_required_rules_and_ignores_priced_ones() {
    let chain = |strength: Strength| {
        let (mut term, [a, b, c]) = term([&[9, 10, 11]; 3], &[30]);
        term.add_rule(RuleKind::Precedence, strength, vec![b, c]);
        term.add_rule(RuleKind::Precedence, strength, vec![c, a]);
        let problem = problem(&term);
        ([a, b, c].map(|meeting| starts(&problem.meetings[meeting])), problem.links.len())
    };
    // What is left can break neither rule, so the links go too.
    assert_eq!(chain(Strength::Required), ([vec![11], vec![9], vec![10]], 0));
    assert_eq!(chain(Strength::Priced(1)), ([[9, 10, 11]; 3].map(Vec::from), 2));
}

#[test]
fn nothing_is_pruned_when_not_everything_can_be_placed() {
    let (mut term, [a, b, c]) = term([&[9, 10]; 3], &[30]);
    term.add_rule(RuleKind::Precedence, Strength::Required, vec![a, b, c]);
    assert!(problem(&term).meetings.iter().all(|choices| starts(choices) == [9, 10]));
}

#[test]
fn pruning_leaves_a_meeting_its_present_time() {
    let (mut term, [running, new]) = term([&[9, 10], &[9]], &[30]);
    term.add_rule(RuleKind::NotOverlap, Strength::Required, vec![running, new]);
    assert_eq!(starts(&problem(&term).meetings[running]), [10]);
    hold(&mut term, running, 9, 0);
    assert!(starts(&problem(&term).meetings[running]).contains(&9));
}

#[test]
fn a_link_between_neighbouring_hours_matters_only_if_there_is_a_walk() {
    let (mut term, [a, b]) = term([&[9], &[10]], &[30, 30]);
    let [near, far] = [0, 1].map(RoomId::new);
    term.add_rule(RuleKind::SameAttendees, Strength::Priced(2), vec![a, b]);
    assert_eq!(problem(&term).links, []);
    term.travel.set_rooms(near, far, 10);
    let Problem { links, sites, .. } = problem(&term);
    assert_eq!(links.iter().map(|link| (link.required, link.price)).collect::<Vec<_>>(), [(false, 20)]);
    assert_eq!([sites.walk(near, far), sites.walk(near, near), sites.walk(far, sites.nowhere())], [10, 0, 0]);
}

#[test]
fn what_is_broken_today_stays_a_choice_that_costs_more_than_any_other() {
    let (mut term, [a, b]) = term([&[9, 10]; 2], &[20, 30, 30]);
    term.add_rule(RuleKind::NotOverlap, Strength::Required, vec![a, b]);
    hold(&mut term, a, 9, 0);
    hold(&mut term, b, 9, 1);
    term.rooms[1].unavailable.push(during(9));
    let problem = problem(&term);
    assert!(problem.excuse > 2 * (50 + 3), "mending must be worth moving both");
    assert_eq!(rooms(&problem.meetings[a]), [(1, 3), (2, 3), (0, problem.excuse)]);
    assert_eq!(rooms(&problem.meetings[b]), [(1, 0), (2, 3)]);
    assert_eq!(problem.meetings[b].home_price, problem.excuse);
    assert!(problem.meetings[a].is_closed(0, 0) && !problem.meetings[b].is_closed(0, 0));
    assert!(problem.links[0].required && problem.links[0].excused);
}

#[test]
fn in_a_repair_a_new_time_outweighs_a_new_room_and_that_any_saving() {
    let (mut term, [meeting]) = term([&[9, 10]], &[300, 30]);
    term.meetings[meeting].times[0].penalty = 1000;
    hold(&mut term, meeting, 9, 0);
    term.is_repair = true;
    let choices = &problem(&term).meetings[meeting];
    let price = |time: usize, room: usize| choices.times[time].price + choices.rooms[room].price;
    assert_eq!((starts(choices), choices.present_room), (vec![9, 10], Some(0)));
    assert!(price(0, 0) < price(0, 1) && price(0, 1) < price(1, 0) && price(1, 0) < price(1, 1));
}

#[test]
fn huge_penalties_share_one_divisor_and_nothing_that_costs_becomes_free() {
    let (mut term, [meeting]) = term([&[9, 10, 11]], &[30]);
    assert_eq!(problem(&term).unit, 1);
    term.meetings[meeting].times[1].penalty = 1;
    term.meetings[meeting].times[2].penalty = u32::MAX;
    let problem = problem(&term);
    let prices: Vec<i64> = problem.meetings[meeting].times.iter().map(|option| option.price.into()).collect();
    assert!(problem.unit > 10);
    assert_eq!(prices[..2], [0, 1]);
    assert!((0..problem.unit).contains(&(prices[2] * problem.unit - 10 * i64::from(u32::MAX))));
}

/// Every way to give each meeting one of its times, with no rooms.
fn every_choice_of_times(term: &Term) -> Vec<IndexVec<MeetingId, Placement>> {
    term.meetings.indices().fold(vec![IndexVec::new()], |starts, meeting| {
        let times = term.offered_times(meeting).into_iter().filter(|&time| term.time_fault(meeting, time).is_none());
        let extend =
            |time| starts.iter().map(move |start| start.iter().copied().chain([Placement { time, room: None }]));
        times.flat_map(extend).map(Iterator::collect).collect()
    })
}

#[test]
fn pruning_loses_no_timetable_and_keeps_each_link_that_can_break() {
    let about_rooms = |kind: &RuleKind| matches!(kind, RuleKind::SameRoom | RuleKind::DifferentRoom);
    let kinds = random::RULE_KINDS.into_iter().filter(|kind| kind.is_pairwise() && !about_rooms(kind)).collect();
    let shape = Shape { courses: 4, structured: false, times: 5, students: 0, rules: 3, kinds, ..Shape::default() };
    let (mut pruned, mut unlinked) = (0, 0);
    for seed in 0..300 {
        let mut term = random::term(seed, &shape);
        term.meetings.iter_mut().for_each(|meeting| meeting.room_need = RoomNeed::None);
        let (edges, problem) = (timeweave_conflicts::build(&term).edges, problem(&term));
        let (mut dropped_a_time, mut is_feasible) = (false, false);
        for places in every_choice_of_times(&term) {
            let mut broken =
                edges.iter().filter(|edge| !edge.kind.holds(&term, places[edge.meetings[0]], places[edge.meetings[1]]));
            let keeps_rules = broken.clone().all(|edge| !edge.required);
            let offers = |(choices, place): (&Choices, &Placement)| choices.times.iter().any(|o| o.time == place.time);
            if problem.meetings.iter().zip(&places).all(offers) {
                let is_linked = |meetings, kind| problem.links.iter().any(|l| (l.meetings, l.kind) == (meetings, kind));
                assert!(broken.all(|edge| is_linked(edge.meetings, edge.kind)), "seed {seed} lost a link");
            } else {
                assert!(!keeps_rules, "seed {seed} lost {places:?}");
                dropped_a_time = true;
            }
            is_feasible |= keeps_rules;
        }
        pruned += usize::from(dropped_a_time && is_feasible);
        unlinked += usize::from(problem.links.len() < edges.len());
    }
    assert!(pruned > 20 && unlinked > 20, "only {pruned} and {unlinked} terms tested anything");
}
