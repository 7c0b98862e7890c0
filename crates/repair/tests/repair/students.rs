//! Enrolled students keep their sections where they can.

use std::sync::Arc;

use timeweave_model::{
    CourseId, Days, Meeting, MeetingId, Placement, Section, SectionId, Student, Term, TimeChoice, Timetable, check,
};
use timeweave_repair::{Alternatives, keep_students, repair};

use crate::support::EFFORT;

/// A lecture at 9:00 and a course with two full labs, at 10:00 and 11:00. Only the first student takes the lecture.
fn lecture_and_labs() -> Term {
    let mut term = Term::new("test", 1);
    let times = [540, 600, 660].map(|start| term.weekly(Days(1), start, start + 60));
    let (lecture, lab) = (term.add_course("Lecture"), term.add_course("Lab"));
    for (name, course, time) in [("Lecture", lecture, times[0]), ("Early", lab, times[1]), ("Late", lab, times[2])] {
        let section = term.add_section(Section { limit: Some(2), ..Section::new(name, course) }, "");
        let times = times.iter().map(|&time| TimeChoice { time, penalty: 0 }).collect();
        term.add_meeting(Meeting { sections: vec![section], times, present_time: Some(time), ..Meeting::default() });
    }
    for sections in [&[0, 1][..], &[1], &[2], &[2]] {
        let present_sections: Vec<SectionId> = sections.iter().map(|&id| SectionId::new(id)).collect();
        let requests = present_sections.iter().map(|&id| term.sections[id].course).collect();
        term.students.push(Student { present_sections, ..Student::new("S", requests) });
    }
    term.is_repair = true;
    term
}

#[test]
fn a_student_with_a_new_clash_swaps_with_one_other_rather_than_lose_a_course() {
    let term = lecture_and_labs();
    let (present, lecture) = (Timetable::present(&term), MeetingId::new(0));
    let alternatives = Alternatives::new(Arc::new(term.clone()), &present);
    let offer = alternatives.preview(lecture, term.weekly(Days(1), 600, 660), None).place.offer.unwrap();
    assert_eq!((offer.reseated, offer.dropped, offer.price.students), (2, 0, 0));
    let moved = alternatives.apply(&offer.moves).unwrap();
    assert_eq!(moved.enrolments[1], present.enrolments[1]);
    assert!(check(&term, &moved).is_feasible());
}

#[test]
fn two_who_swapped_without_need_go_back_and_two_who_had_to_do_not() {
    let term = lecture_and_labs();
    let mut swapped = Timetable::present(&term);
    (swapped.enrolments[0][1], swapped.enrolments[2][0]) = (SectionId::new(2), SectionId::new(1));
    assert_eq!(keep_students(&term, &swapped), Timetable::present(&term));
    swapped.placements[0] = Some(Placement { time: term.weekly(Days(1), 600, 660), room: None });
    assert_eq!(keep_students(&term, &swapped), swapped);
}

#[test]
fn a_new_request_takes_a_free_seat_and_never_that_of_an_enrolled_student() {
    let mut term = lecture_and_labs();
    let present = Timetable::present(&term).enrolments;
    term.students.insert(0.into(), Student::new("New", [0, 1].map(CourseId::new).into()));
    let found = repair(&term, EFFORT).timetable.enrolments;
    assert_eq!((&found[0], &found.raw[1..]), (&vec![SectionId::new(0)], &present.raw[..]));
}
