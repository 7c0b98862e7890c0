use timeweave_model::Section;
use timeweave_model::random::{self, Shape};

use super::*;

const MONDAY: Days = Days(1);

/// Lectures of an hour at nine or ten, in these rooms, and one student who asks for all of them.
fn term(lectures: &[&str], rooms: &[&str]) -> Term {
    let mut term = Term::new("test", 14);
    let times = [540, 600].map(|start| term.weekly(MONDAY, start, start + 60));
    rooms.iter().for_each(|room| _ = term.add_room(*room, 30));
    lectures.iter().for_each(|name| _ = term.add_lecture(name, 10, &times));
    term.students.push(Student::new("Ada", term.courses.indices().collect()));
    term
}

/// A at nine in North and B at ten in South, with the student in both.
fn stored() -> NamedTimetable {
    let term = term(&["A", "B"], &["North", "South"]);
    let place = |at: usize| Some(Placement { time: term.meetings[at].times[at].time, room: Some(RoomId::new(at)) });
    let enrolments = [term.sections.indices().collect()].into_iter().collect();
    named(&term, &Timetable { placements: (0..2).map(place).collect(), enrolments })
}

fn described(term: &Term) -> (Vec<String>, Vec<&str>) {
    let timetable = resolve(term, &stored());
    let place = |id: MeetingId| {
        let room = |placement: Placement| placement.room.map_or("-", |room| &term.rooms[room].name);
        let place = timetable.placements[id].map(|at| format!("{} {}", term.describe_time(at.time), room(at)));
        format!("{} {}", term.meeting_name(id), place.as_deref().unwrap_or("unplaced"))
    };
    let sections = timetable.enrolments[0].iter().map(|&id| &*term.sections[id].name);
    (term.meetings.indices().map(place).collect(), sections.collect())
}

#[test]
fn a_timetable_comes_back_the_same_on_the_same_term() {
    for seed in 0..200 {
        let term = random::term(seed, &Shape { present: seed % 2 == 0, ..Shape::default() });
        let mut timetable = Timetable::present(&term);
        for (id, meeting) in term.meetings.iter_enumerated() {
            let room = term.offered_rooms(id).last().copied().filter(|_| meeting.needs_room());
            let time = term.offered_times(id).last().copied().filter(|_| id.index() % 5 != 0);
            timetable.placements[id] = time.map(|time| Placement { time, room });
        }
        for (student, sections) in term.students.iter().zip(&mut timetable.enrolments) {
            *sections = student.requests.iter().filter_map(|&course| term.courses[course].sections().last()).collect();
        }
        assert_eq!(resolve(&term, &named(&term, &timetable)), timetable, "seed {seed}");
    }
}

#[test]
fn it_goes_by_names_when_rows_come_and_go() {
    let term = term(&["C", "B"], &["West", "South"]);
    assert_eq!(described(&term), (vec!["C unplaced".into(), "B M 10:00-11:00 South".into()], vec!["B"]));
}

#[test]
fn a_room_that_is_gone_leaves_the_time() {
    assert_eq!(described(&term(&["A"], &["South"])).0, ["A M 09:00-10:00 -"]);
}

#[test]
fn a_meeting_follows_its_new_weeks_and_loses_a_time_of_the_wrong_length() {
    let mut term = term(&["A", "B"], &["North", "South"]);
    term.meetings[0].times.iter_mut().for_each(|choice| choice.time.weeks = Weeks::first(7));
    term.meetings[1].times.iter_mut().for_each(|choice| choice.time.end += 30);
    assert_eq!(described(&term).0, ["A M 09:00-10:00 in weeks 1-7 North", "B unplaced"]);
}

#[test]
fn what_the_term_has_been_told_since_is_the_newer_word() {
    let mut term = term(&["A", "B"], &["North", "South"]);
    term.meetings[0].present_room = Some(RoomId::new(1));
    let other = term.add_section(Section::new("B2", CourseId::new(1)), "");
    term.students[0].present_sections.push(other);
    let (places, sections) = described(&term);
    assert_eq!((&*places[0], sections), ("A M 09:00-10:00 South", vec!["A", "B2"]));
}
