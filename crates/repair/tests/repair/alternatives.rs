//! Every offer is judged by the checker, after it has been applied.

use std::sync::Arc;

use timeweave_model::random::Shape;
use timeweave_model::{Breach, Placement, Term, Timetable, check};
use timeweave_repair::{Alternatives, Effort, Move, Offer, Refused, State, repair};

use crate::support::{EFFORT, added, damaged};

/// Half the timetables are as drawn, faults and all, and half are repaired.
fn timetables(count: u64) -> impl Iterator<Item = (Term, Timetable, Alternatives)> {
    (0..count).map(|seed| {
        let term = damaged(seed, &Shape { times: 6, ..Shape::default() });
        let effort = Effort { work: 10_000_000, proof: 0, ..EFFORT };
        let timetable = if seed % 2 == 0 { Timetable::present(&term) } else { repair(&term, effort).timetable };
        let alternatives = Alternatives::new(Arc::new(term.clone()), &timetable);
        (term, timetable, alternatives)
    })
}

#[test]
fn each_price_is_what_the_checker_finds_after_the_moves() {
    let (mut chains, mut reseating, mut dropping) = (0, 0, 0);
    for (term, timetable, alternatives) in timetables(60) {
        let before = check(&term, &timetable);
        for id in term.meetings.indices() {
            let (times, best) = alternatives.survey(id, 5);
            let rooms = alternatives.rooms(id, times[0].time);
            let offers: Vec<Offer> = times.into_iter().chain(rooms).filter_map(|it| it.offer).chain(best).collect();
            for offer in offers {
                let moved = alternatives.apply(&offer.moves).unwrap_or_else(|error| panic!("{}: {error}", term.name));
                let after = check(&term, &moved);
                assert_eq!(after.costs, before.costs + offer.price, "{}: {offer:?}", term.name);
                // Only sound enrolments are promised to stay so.
                let mut added = added(&term, &timetable, &moved);
                if timetable == Timetable::present(&term) {
                    added.retain(|it| !matches!(it.breach, Breach::OverSeats(_)));
                } else {
                    assert_eq!(after.requests_met + offer.dropped, before.requests_met + offer.admitted);
                }
                assert_eq!(added, [], "{}: {offer:?}", term.name);
                assert_eq!(offer.moves[0].meeting, id);
                chains += u32::from(offer.moves.len() > 2);
                (reseating, dropping) = (reseating + offer.reseated, dropping + offer.dropped);
            }
        }
    }
    assert!(chains > 20 && reseating > 100 && dropping > 100, "{chains} {reseating} {dropping}");
}

#[test]
fn a_place_is_free_exactly_when_the_checker_finds_nothing_new_there() {
    let (mut free, mut taken) = (0, 0);
    for (term, timetable, alternatives) in timetables(16) {
        let bare = Timetable { placements: timetable.placements.clone(), ..Timetable::empty(&term) };
        // One that breaks a rule where it is may go on doing so there, but not at another time.
        let faulty: Vec<_> = check(&term, &bare).violations.into_iter().flat_map(|it| it.meetings).collect();
        for id in term.meetings.indices().filter(|id| term.meetings[*id].needs_room() && !faulty.contains(id)) {
            for (choice, room) in term.meetings[id].times.iter().zip(term.rooms.indices().cycle()) {
                let (to, mut moved) = (Some(Placement { time: choice.time, room: Some(room) }), bare.clone());
                let from = std::mem::replace(&mut moved.placements[id], to);
                let (place, is_free) =
                    (alternatives.preview(id, choice.time, Some(room)).place, added(&term, &bare, &moved).is_empty());
                assert_eq!(matches!(place.state, State::Free | State::Present), is_free, "{}: {place:?}", term.name);
                assert_eq!(place.clashes.is_empty(), is_free, "{}: {place:?}", term.name);
                let applied = alternatives.apply(&[Move { meeting: id, from, to }]);
                assert_eq!(matches!(applied, Err(Refused::Clashes(_))), !is_free, "{}: {applied:?}", term.name);
                *if is_free { &mut free } else { &mut taken } += 1;
            }
        }
    }
    assert!(free > 20 && taken > 20, "{free} {taken}");
}

#[test]
fn an_offer_for_an_older_timetable_is_refused() {
    let (term, _, alternatives) = timetables(2).last().unwrap();
    let offer = term.meetings.indices().find_map(|id| alternatives.best(id, 1).pop()).unwrap();
    let later = Alternatives::new(Arc::new(term), &alternatives.apply(&offer.moves).unwrap());
    assert!(matches!(later.apply(&offer.moves), Err(Refused::Stale(_))));
}
