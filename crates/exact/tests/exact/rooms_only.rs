use std::collections::BTreeMap;

use fastrand::Rng;
use timeweave_exact::{Budget, Kind, assign_rooms, survey};
use timeweave_model::{Days, RoomNeed, Term, Timetable, check};

use crate::brute_force::{can_place, fewest_unplaced, optimum};
use crate::reasons::assert_impossible_and_minimal;

/// Classes at nine on some weekdays. The seed decides which of the easy kinds' conditions hold.
fn term(seed: u64) -> Term {
    let mut rng = Rng::with_seed(seed);
    let mut term = Term::new(format!("seed {seed}"), 1);
    let (days, sizes, unbroken, features) = (rng.u8(1..=7), rng.u32(1..=3), rng.u8(..4) > 0, rng.u8(..6) == 0);
    for room in 0..3 {
        let room = term.add_room(format!("R{room}"), 10 * (1 + room % sizes));
        term.rooms[room].features.extend((features && rng.bool()).then(|| "lab".to_owned()));
    }
    let mut loads = [0; 7];
    for number in 0..12 {
        let first = rng.u8(..days);
        let run = ((1 << rng.u8(1..=(days - first).min(3))) - 1) << first;
        let days = Days(if unbroken { run } else { 1 << first | 1 << rng.u8(..days) });
        if term.meetings.len() == 8 || (!seed.is_multiple_of(8) && days.iter().any(|day| loads[usize::from(day)] == 3))
        {
            continue;
        }
        days.iter().for_each(|day| loads[usize::from(day)] += 1);
        let id = term.add_lecture(&format!("S{number}"), 10 * rng.u32(1..=sizes).min(rng.u32(1..=sizes)), &[]);
        term.meetings[id].present_time = Some(term.weekly(days, 540, 600));
        if let RoomNeed::Suitable(needs) = &mut term.meetings[id].room_need {
            needs.features.extend((features && rng.u8(..3) == 0).then(|| "lab".to_owned()));
        }
    }
    term.keep_times();
    term
}

#[test]
fn every_kind_gives_the_answers_of_brute_force() {
    let mut seen: BTreeMap<Kind, usize> = BTreeMap::new();
    for term in (0..1200).map(term) {
        let (best, name) = (optimum(&term), &term.name);
        // With no work for the integer program, an easy kind must still be decided.
        let quick = assign_rooms(&term, 0, &Budget::unlimited()).unwrap();
        if !quick.kinds.contains_key(&Kind::General) {
            assert_eq!(quick.suitable_room, Some(best.is_some()), "{name}");
        }
        quick.kinds.keys().for_each(|&kind| *seen.entry(kind).or_default() += 1);

        let rooms = assign_rooms(&term, u64::MAX, &Budget::unlimited()).unwrap();
        let verdict = check(&term, &Timetable { placements: rooms.placements, ..Timetable::empty(&term) });
        assert!(rooms.is_best && verdict.violations.is_empty(), "{name}");
        assert_eq!(rooms.suitable_room, Some(best.is_some()), "{name}");
        let survey = survey(&term, &Budget::unlimited());
        if let Some(best) = best {
            assert_eq!((verdict.cost(), survey.lower_bound), (best, best), "{name}");
            continue;
        }
        assert_eq!(verdict.unplaced.len(), fewest_unplaced(&term), "{name}");
        assert!(!survey.cores.is_empty(), "{name}");
        survey.cores.iter().for_each(|core| assert_impossible_and_minimal(&term, &core.sections));

        let mut any_room = term.clone();
        any_room.sections.iter_mut().for_each(|section| section.size = 0);
        any_room.rooms.iter_mut().for_each(|room| room.features = vec!["lab".to_owned()]);
        assert_eq!(rooms.any_room, Some(can_place(&any_room, &term.sections.indices().collect::<Vec<_>>())), "{name}");
    }
    assert!(seen.len() == 6 && seen.values().all(|&count| count >= 10), "{seen:?}");
}
