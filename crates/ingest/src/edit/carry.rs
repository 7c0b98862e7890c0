//! A timetable from one version of a term to another.

use rustc_hash::FxHashMap;
use timeweave_model::{Meeting, Placement, RequestTerms, SectionId, StudentId, Term, Timetable};

use super::{Edit, students};

/// A timetable of `from` as one of `to`, going by names.
///
/// What `to` lacks is left out, and so is a student's section of a course that they no longer ask for. A meeting that
/// `from` lacks or has in another shape is where `to` has it now, if anywhere. Nobody gains a section: see [`seat`].
pub fn carry(timetable: &Timetable, from: &Term, to: &Term) -> Timetable {
    carry_on_terms(timetable, from, to, &RequestTerms::default())
}

/// The same, where a student keeps a section of an alternative that the `terms` of `to` give.
pub(super) fn carry_on_terms(timetable: &Timetable, from: &Term, to: &Term, terms: &RequestTerms) -> Timetable {
    let (by_name, mut carried) = (sections_by_name(to), Timetable::empty(to));
    let sections: Vec<_> = from.sections.iter().map(|section| by_name.get(&*section.name).copied()).collect();
    let rooms: FxHashMap<&str, _> = to.rooms.iter_enumerated().map(|(id, room)| (&*room.name, id)).collect();
    carried.placements = to.meetings.iter().map(Meeting::present).collect();
    for (old, new) in from.sections.iter().zip(&sections).filter_map(|(old, new)| Some((old, &to.sections[(*new)?]))) {
        for (&before, &now) in old.meetings.iter().zip(&new.meetings) {
            let room = |placement: Placement| rooms.get(&*from.rooms[placement.room?].name).copied();
            let moved = |old: Placement| Placement { room: room(old).filter(|_| to.meetings[now].needs_room()), ..old };
            if same_shape(&from.meetings[before], &to.meetings[now]) {
                carried.placements[now] = timetable.placements[before].map(moved);
            }
        }
    }
    let people: FxHashMap<_, _> =
        to.students.iter_enumerated().map(|(id, student)| ((&*student.name, student.group.is_some()), id)).collect();
    for (student, held) in from.students.iter().zip(&timetable.enrolments) {
        let Some(&id) = people.get(&(&*student.name, student.group.is_some())) else { continue };
        let asked = |&section: &SectionId| is_wanted(to, terms, id, section);
        carried.enrolments[id] = held.iter().filter_map(|section| sections[section.index()]).filter(asked).collect();
    }
    carried
}

/// Takes students out of the sections that `edits` say they have dropped, and puts them in those that they have added.
/// `term` is the edited one.
pub fn seat<'a>(timetable: &mut Timetable, term: &Term, edits: impl IntoIterator<Item = &'a Edit>) {
    seat_on_terms(timetable, term, &RequestTerms::default(), edits);
}

/// The same, where a student may add a section of an alternative.
pub(super) fn seat_on_terms<'a>(
    timetable: &mut Timetable,
    term: &Term,
    terms: &RequestTerms,
    edits: impl IntoIterator<Item = &'a Edit>,
) {
    let enrolments = edits.into_iter().filter_map(|edit| Some((edit.student().zip(edit.section())?, edit)));
    let mut last: Vec<_> = enrolments.collect::<FxHashMap<_, _>>().into_iter().collect();
    // Drops go first, so that a parent which an added section brings with it stays.
    last.sort_unstable_by_key(|(names, edit)| (matches!(edit, Edit::AddEnrolment { .. }), *names));
    let people = term.students.iter_enumerated().filter(|(_, student)| student.group.is_none());
    let people: FxHashMap<&str, _> = people.map(|(id, student)| (&*student.name, id)).collect();
    let sections = sections_by_name(term);
    for ((student, section), edit) in last {
        let Some((&student, &section)) = people.get(student).zip(sections.get(section)) else { continue };
        let held = &mut timetable.enrolments[student];
        if matches!(edit, Edit::DropEnrolment { .. }) {
            held.retain(|&other| other != section);
        } else if is_wanted(term, terms, student, section) {
            students::enrol(term, held, &[section]);
        }
    }
}

fn is_wanted(term: &Term, terms: &RequestTerms, student: StudentId, section: SectionId) -> bool {
    let course = term.sections[section].course;
    term.students[student].requests.contains(&course) || terms.offers(student, course)
}

fn sections_by_name(term: &Term) -> FxHashMap<&str, SectionId> {
    term.sections.iter_enumerated().map(|(id, section)| (&*section.name, id)).collect()
}

/// Whether two meetings can meet as often, as long and in the same weeks. A mode or a pin may have narrowed their times.
fn same_shape(a: &Meeting, b: &Meeting) -> bool {
    fn shapes(meeting: &Meeting) -> impl Iterator<Item = (u32, u16, u64)> {
        let times = meeting.times.iter().map(|choice| choice.time).chain(meeting.present_time);
        times.map(|time| (time.days.count(), time.length(), time.weeks.0))
    }
    shapes(a).next().is_none() || shapes(a).any(|shape| shapes(b).any(|other| other == shape))
}
