//! Seeded random terms, in their present timetables and in shaken ones.

use jiff::civil::date;
use timeweave_model::random::{self, Shape};
use timeweave_model::{Calendar, Outcome, Placement, Term, Timetable};
use timeweave_report::{Options, Owner, changes, files_with, unmet_requests, week_grids};

fn shaken(seed: u64) -> (Term, Outcome) {
    let mut term = random::term(seed, &Shape { structured: true, present: true, ..Shape::default() });
    let time_zone = Some("Australia/Lord_Howe".to_owned());
    term.calendar =
        Some(Calendar { first_date: date(2026, 9, 30), last_date: date(2026, 12, 1), time_zone, holidays: vec![] });
    let mut timetable = Timetable::present(&term);
    for meeting in term.meetings.indices().filter(|meeting| meeting.index() % 4 != seed as usize % 4) {
        let (times, rooms) = (term.offered_times(meeting), term.offered_rooms(meeting));
        let room = rooms.get(seed as usize % rooms.len().max(1)).copied();
        timetable.placements[meeting] = times.last().map(|&time| Placement { time, room });
    }
    for (student, sections) in term.students.iter().zip(&mut timetable.enrolments) {
        let ways = student.requests.iter().step_by(2).map(|&course| &term.courses[course].configurations[0]);
        *sections = ways.flat_map(|way| &way.components).map(|component| component.sections[0]).collect();
    }
    let outcome = Outcome::of(&term, timetable);
    (term, outcome)
}

#[test]
fn the_same_timetable_gives_the_same_bytes() {
    for (term, outcome) in (0..12).map(shaken) {
        let write = || files_with(&term, &outcome, &Options { student_calendars: true, ..Options::default() }).unwrap();
        assert!(write() == write());
    }
}

#[test]
fn the_unmet_requests_are_those_that_the_checker_counts_and_all_have_reasons() {
    for (term, outcome) in (0..200).map(shaken) {
        let unmet = unmet_requests(&term, &outcome.timetable);
        let students: u64 = unmet.iter().map(|request| u64::from(term.students[request.student].headcount)).sum();
        assert_eq!(students, outcome.verdict.requests - outcome.verdict.requests_met);
        assert!(unmet.iter().all(|request| !request.obstacles.is_empty()));
    }
}

#[test]
fn a_move_is_called_needless_only_if_taking_it_back_does_no_harm() {
    let mut needless = 0;
    for (term, outcome) in (0..200).map(shaken) {
        for change in changes(&term, &outcome).iter().filter(|change| change.reasons[0].kind == "none") {
            let (mut timetable, meeting) = (outcome.timetable.clone(), &term.meetings[change.meeting]);
            let now = timetable.placements[change.meeting].as_mut().unwrap();
            *now =
                Placement { time: meeting.present_time.unwrap_or(now.time), room: meeting.present_room.or(now.room) };
            let (back, moved) = (timeweave_model::check(&term, &timetable), &outcome.verdict);
            assert!(back.costs.time <= moved.costs.time && back.costs.room <= moved.costs.room);
            let clashes = |verdict: &timeweave_model::Verdict| {
                verdict
                    .violations
                    .iter()
                    .filter(|it| matches!(it.breach.name(&term), "room clash" | "instructor clash"))
                    .count()
            };
            assert!(clashes(&back) <= clashes(moved));
            needless += 1;
        }
    }
    assert!(needless > 10);
}

#[test]
fn no_block_of_a_grid_covers_another() {
    for (term, outcome) in (0..200).map(shaken) {
        for grid in week_grids(&term, &outcome.timetable, Owner::Room) {
            for (position, a) in grid.blocks.iter().enumerate() {
                for b in grid.blocks[position + 1..].iter().filter(|b| a.day == b.day && b.start < a.end) {
                    assert!(a.lane != b.lane && a.lanes == b.lanes && b.lane < b.lanes);
                }
            }
        }
    }
}
