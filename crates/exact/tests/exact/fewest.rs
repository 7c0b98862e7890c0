use fastrand::Rng;
use timeweave_exact::{Budget, RoomsQuestion, fewest_rooms};
use timeweave_model::{Days, Instructor, Term, check};

use crate::brute_force::can_place;

const MORNING: RoomsQuestion = RoomsQuestion { day: (480, 600), prime: (540, 600), any_half_hour: true };

fn term(seed: u64, classes: usize, rooms: u32) -> Term {
    let mut rng = Rng::with_seed(seed);
    let mut term = Term::new(format!("seed {seed}"), 1);
    (0..rooms).for_each(|room| _ = term.add_room(format!("R{room}"), 20 + 20 * (room % 3)));
    term.instructors.extend((0..classes).map(|_| Instructor::default()));
    for number in 0..classes {
        let id = term.add_lecture(&format!("S{number}"), rng.u32(5..=60), &[]);
        let length = [50, 60, 75, 120][rng.usize(..4)];
        term.meetings[id].present_time =
            Some(term.weekly(Days(rng.u8(1..32) & rng.u8(1..32) | 1 << rng.u8(..5)), 700, 700 + length));
        term.meetings[id].instructors.push((number / if classes > 10 { 2 } else { 1 }).into());
    }
    term
}

#[test]
fn the_bound_is_true_and_small_terms_get_the_fewest_rooms() {
    let mut at_the_bound = 0;
    for given in (0..60).map(|seed| term(seed, 5, 0)) {
        let plan = fewest_rooms(&given, MORNING, &Budget::unlimited());
        assert!(plan.outcome.verdict.is_feasible(), "{}", given.name);
        let mut fewer = plan.term.clone();
        fewer.rooms.iter_mut().for_each(|room| room.capacity = None);
        fewer.rooms.truncate(plan.report.rooms_needed - 1);
        assert!(!can_place(&fewer, &fewer.sections.indices().collect::<Vec<_>>()), "{}", given.name);
        assert!(plan.report.rooms_lower_bound <= plan.report.rooms_needed, "{}", given.name);
        at_the_bound += usize::from(plan.report.rooms_lower_bound == plan.report.rooms_needed);
    }
    assert!(at_the_bound >= 40, "{at_the_bound}");
}

#[test]
fn classes_keep_their_days_and_length_within_the_day() {
    let question = RoomsQuestion { day: (480, 960), prime: (600, 840), any_half_hour: true };
    for given in [term(1, 60, 0), term(2, 60, 3), term(3, 60, 20)] {
        let plan = fewest_rooms(&given, question, &Budget::unlimited());
        let report = &plan.report;
        for timetable in [&plan.outcome.timetable, &plan.prime_time] {
            assert!(check(&plan.term, timetable).is_feasible());
            for (meeting, place) in given.meetings.iter().zip(&timetable.placements) {
                let (before, now) = (meeting.present_time.unwrap(), place.unwrap().time);
                assert_eq!((now.days, now.length()), (before.days, before.length()));
                assert!(now.start >= 480 && now.end <= 960 && now.start % 30 == 0);
            }
        }
        assert!((report.rooms_lower_bound..=report.rooms_lower_bound + 1).contains(&report.rooms_needed), "{report:?}");
        assert_eq!(report.rooms_needed + report.rooms_to_give_up.len(), report.rooms_today + report.rooms_to_add.len());
        assert!(report.prime_time_share > 0.4 && report.prime_time_share <= report.prime_time_limit, "{report:?}");
        let mut with_larger = 0;
        for size in &report.rooms_by_size {
            with_larger += size.rooms;
            assert!(size.lower_bound_with_larger <= with_larger, "{report:?}");
        }
    }
}
