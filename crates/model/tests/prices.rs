//! The checker and the search both take their prices from `Prices`, so neither can catch a mistake in it. Each figure
//! here is worked out from `docs/settings.md`, `docs/fairness.md` and `docs/robustness.md`, at the default settings.

use timeweave_model::{
    Cost, Costs, Days, Instructor, MeetingId, Placement, Prices, RoomChoice, RoomId, RoomNeed, Section, Term, Time,
    TimeChoice, Timetable, Unavailable, Weeks, check,
};

const WEEKS: u8 = 14;

fn hour(days: &str, start: u16) -> Time {
    let days = Days::from_letters(days).unwrap();
    Time { days, start: 60 * start, end: 60 * start + 60, weeks: Weeks::first(WEEKS) }
}

fn lecture_of(size: u32) -> (Term, MeetingId) {
    let mut term = Term::new("test", WEEKS);
    let meeting = term.add_lecture("CS 101", size, &[]);
    (term, meeting)
}

fn teach(term: &mut Term, meeting: MeetingId, instructor: Instructor) {
    let id = term.instructors.push(instructor);
    term.meetings[meeting].instructors.push(id);
}

fn likes_mwf_from_ten_to_two() -> Instructor {
    Instructor { preferred_days: Days::from_letters("MWF"), preferred_hours: Some((600, 840)), ..Instructor::default() }
}

fn time_cost(term: &Term, meeting: MeetingId, time: Time) -> Cost {
    Prices::new(term).time_costs(meeting, time).total()
}

fn room_cost(term: &Term, meeting: MeetingId, room: RoomId) -> Cost {
    Prices::new(term).room_costs(meeting, room).total()
}

/// Offers a meeting the hours from nine on Monday, with these penalties.
fn offer(term: &mut Term, meeting: MeetingId, penalties: &[u32]) {
    let choices = (9..).zip(penalties).map(|(start, &penalty)| TimeChoice { time: hour("M", start), penalty });
    term.meetings[meeting].times = choices.collect();
}

fn offered_costs(term: &Term, meeting: MeetingId) -> Vec<Cost> {
    term.meetings[meeting].times.iter().map(|choice| time_cost(term, meeting, choice.time)).collect()
}

fn timetable(term: &Term, places: &[(Time, Option<RoomId>)]) -> Timetable {
    let placements = places.iter().map(|&(time, room)| Some(Placement { time, room })).collect();
    Timetable { placements, ..Timetable::empty(term) }
}

#[test]
fn a_time_pays_its_own_penalty_and_that_of_each_preference_that_it_overlaps() {
    let (mut term, meeting) = lecture_of(30);
    offer(&mut term, meeting, &[2, 0, 0]);
    let morning = Time { end: 11 * 60, ..hour("MT", 8) };
    term.meetings[meeting].time_preferences =
        vec![TimeChoice { time: morning, penalty: 3 }, TimeChoice { time: hour("M", 9), penalty: 4 }];
    // 2 + 3 + 4 points, then 3, then none for an hour that only touches the morning. A point costs 10.
    assert_eq!(offered_costs(&term, meeting), [90, 30, 0]);
}

#[test]
fn an_instructors_days_are_worth_three_points_and_their_hours_six() {
    let (mut term, meeting) = lecture_of(30);
    teach(&mut term, meeting, likes_mwf_from_ten_to_two());
    for (days, start, points) in [
        ("MWF", 10, 0),
        ("MWF", 13, 0),
        ("TR", 10, 3),
        ("MTW", 10, 1), // One day in three.
        ("MWF", 9, 3),  // An hour early halves the worth of the hours.
        ("MWF", 14, 3), // So does an hour late.
        ("MWF", 16, 5), // Three hours leave an eighth of it, and 5.25 rounds down.
        ("TR", 9, 6),
    ] {
        assert_eq!(time_cost(&term, meeting, hour(days, start)), 10 * points, "{days} at {start}");
    }
    teach(&mut term, meeting, likes_mwf_from_ten_to_two());
    assert_eq!(time_cost(&term, meeting, hour("TR", 9)), 120);
}

#[test]
fn empty_seats_are_worth_eight_points_and_cross_listed_sizes_add_up() {
    let (mut term, meeting) = lecture_of(30);
    let rooms = [30, 40, 60, 120].map(|seats| term.add_room(seats.to_string(), seats));
    // None, a quarter, half and three quarters of the seats are empty.
    assert_eq!(rooms.map(|room| room_cost(&term, meeting, room)), [0, 2, 4, 6]);
    let course = term.add_course("MATH 101");
    let other = term.add_section(Section { size: 30, ..Section::new("MATH 101", course) }, "");
    term.meetings[meeting].sections.push(other);
    assert_eq!([rooms[2], rooms[3]].map(|room| room_cost(&term, meeting, room)), [0, 4]);
}

#[test]
fn the_longest_walk_from_the_office_is_worth_two_points() {
    let (mut term, meeting) = lecture_of(30);
    let buildings = ["Main", "Near", "Far", "Unknown"].map(|name| term.buildings.push(name.to_owned()));
    term.travel.set_buildings(buildings[0], buildings[1], 5);
    term.travel.set_buildings(buildings[0], buildings[2], 10);
    teach(&mut term, meeting, Instructor { building: Some(buildings[0]), ..Instructor::default() });
    let rooms = buildings.map(|building| {
        let room = term.add_room(term.buildings[building].clone(), 60);
        term.rooms[room].building = Some(building);
        room
    });
    // Each is half empty, for 4 points.
    assert_eq!(rooms.map(|room| room_cost(&term, meeting, room)), [4, 5, 6, 6]);
}

#[test]
fn a_room_of_unknown_size_counts_as_empty_unless_the_meeting_is_in_it_today() {
    let (mut term, meeting) = lecture_of(30);
    let room = term.add_room("Elm 1", 0);
    term.rooms[room].capacity = None;
    assert_eq!(room_cost(&term, meeting, room), 8);
    term.meetings[meeting].present_room = Some(room);
    assert_eq!(room_cost(&term, meeting, room), 0);
}

#[test]
fn a_listed_room_pays_its_penalties_and_nothing_for_its_fit() {
    let (mut term, meeting) = lecture_of(30);
    let room = term.add_room("Hall", 300);
    term.weights.room = 7;
    term.meetings[meeting].room_need = RoomNeed::Listed(vec![RoomChoice { room, penalty: 2 }]);
    assert_eq!(room_cost(&term, meeting, room), 14);
    term.meetings[meeting].room_preferences.push(RoomChoice { room, penalty: 3 });
    assert_eq!(room_cost(&term, meeting, room), 35);
}

#[test]
fn leaving_a_time_is_fifty_points_and_leaving_a_room_three() {
    let (mut term, meeting) = lecture_of(30);
    let [now, other] = ["Elm 1", "Elm 2"].map(|name| term.add_room(name, 30));
    term.weights.changes = 2;
    (term.meetings[meeting].present_time, term.meetings[meeting].present_room) = (Some(hour("M", 9)), Some(now));
    let prices = Prices::new(&term);
    assert_eq!(prices.time_costs(meeting, hour("M", 9)) + prices.room_costs(meeting, now), Costs::default());
    assert_eq!(prices.time_costs(meeting, hour("M", 10)), Costs { changes: 100, ..Costs::default() });
    assert_eq!(prices.room_costs(meeting, other), Costs { changes: 6, ..Costs::default() });
}

#[test]
fn a_class_of_forty_wants_ten_spare_seats() {
    let (mut term, meeting) = lecture_of(40);
    term.weights.robustness = 1;
    let rooms = [40, 45, 50, 80].map(|seats| term.add_room(seats.to_string(), seats));
    assert_eq!(rooms.map(|room| Prices::new(&term).room_costs(meeting, room).robustness), [30, 15, 0, 0]);
}

#[test]
fn each_half_hour_with_no_stand_in_free_is_twenty_points() {
    let (mut term, _) = lecture_of(20);
    term.add_lecture("CS 102", 20, &[]);
    term.weights.robustness = 1;
    let [small, large] = [30, 60].map(|seats| term.add_room(seats.to_string(), seats));
    let holes = |term: &Term, second: Time| {
        let timetable = timetable(term, &[(hour("MW", 9), Some(small)), (second, Some(large))]);
        Prices::new(term).overall(&timetable.placements).robustness
    };
    assert_eq!([hour("MW", 9), hour("WF", 9), hour("MW", 10)].map(|time| holes(&term, time)), [80, 40, 0]);
    term.rooms[large].unavailable.push(Unavailable { time: hour("M", 9), source: Default::default() });
    assert_eq!(holes(&term, hour("MW", 10)), 40);
}

#[test]
fn with_fairness_penalties_only_rank_the_times() {
    let (mut term, meeting) = lecture_of(30);
    term.weights.fairness = 1;
    // The worst time costs 9 points of 10, and the others their share of that.
    for penalties in [[0, 1, 5], [0, 100, 500], [7, 8, 12]] {
        offer(&mut term, meeting, &penalties);
        assert_eq!(offered_costs(&term, meeting), [0, 18, 90], "{penalties:?}");
    }
    // The mean badness may be a half at most, so each of three objections in four counts two thirds.
    offer(&mut term, meeting, &[0, 7, 7, 7]);
    assert_eq!(offered_costs(&term, meeting), [0, 60, 60, 60]);
}

#[test]
fn with_fairness_a_silent_meeting_borrows_the_campus_view() {
    let (mut term, speaker) = lecture_of(30);
    let silent = term.add_lecture("CS 102", 30, &[]);
    offer(&mut term, speaker, &[0, 1, 5]);
    offer(&mut term, silent, &[0, 0, 0]);
    assert_eq!(offered_costs(&term, silent), [0, 0, 0]);
    term.weights.fairness = 1;
    assert_eq!(offered_costs(&term, silent), [0, 18, 90]);
}

#[test]
fn the_heaviest_burden_is_scaled_to_a_department_of_the_mean_size() {
    let mut term = Term::new("test", WEEKS);
    term.weights.fairness = 10;
    for (name, size) in [("ART", 1), ("BIO", 1), ("CS", 4)] {
        let department = term.departments.push(name.to_owned());
        for number in 0..size {
            let meeting = term.add_lecture(&format!("{name} {number}"), 30, &[]);
            offer(&mut term, meeting, &[0, 1, 5]);
            term.sections[term.meetings[meeting].sections[0]].department = Some(department);
        }
    }
    let fairness = |starts: [u16; 6]| {
        let timetable = timetable(&term, &starts.map(|start| (hour("M", start), None)));
        Prices::new(&term).overall(&timetable.placements).fairness
    };
    // The hours cost 0, 18 and 90. The mean size is 2, so ART's burden is doubled and that of CS halved.
    assert_eq!(fairness([9, 9, 9, 9, 9, 9]), 0);
    assert_eq!(fairness([10, 10, 9, 9, 9, 9]), 10 * 36);
    assert_eq!(fairness([10, 9, 11, 9, 9, 9]), 10 * 45);
    assert_eq!(fairness([11, 9, 11, 11, 11, 9]), 10 * 180);
}

#[test]
fn the_checker_adds_the_parts_up_and_no_place_costs_more_than_the_stated_most() {
    let (mut term, meeting) = lecture_of(40);
    let [now, other] = [100, 45].map(|seats| term.add_room(seats.to_string(), seats));
    teach(&mut term, meeting, likes_mwf_from_ten_to_two());
    offer(&mut term, meeting, &[2]);
    term.weights.robustness = 1;
    (term.meetings[meeting].present_time, term.meetings[meeting].present_room) = (Some(hour("M", 10)), Some(now));
    let costs = check(&term, &timetable(&term, &[(hour("M", 9), Some(other))])).costs;
    // A penalty of 2 and an hour early; a ninth of the seats empty; both moves; half of the spare seats.
    assert_eq!(costs, Costs { time: 50, room: 1, changes: 53, robustness: 15, ..Costs::default() });
    assert!(Prices::new(&term).dearest(meeting) >= 119);
}
