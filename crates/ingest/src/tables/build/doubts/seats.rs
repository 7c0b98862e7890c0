//! Why a class may fit a room that seems too small for it.

use std::collections::BTreeSet;

use timeweave_model::{MeetingId, RoomId, Sign};

use super::evidence::{About, Evidence, Reading};

/// With fewer classes than this in rooms that are too small, each may be a mistake of its own.
const MANY_CLASSES: usize = 20;
/// A room that so many courses overfill a little has probably gained chairs.
const SEVERAL_COURSES: usize = 3;

pub(super) fn reading(evidence: &Evidence, id: MeetingId, room: RoomId) -> Option<Reading> {
    let term = evidence.term;
    let (name, seats) = (&term.rooms[room].name, term.rooms[room].capacity?);
    let reading = |about, text| Some(Reading { sign: Sign::Seats, about, text });
    let over: usize = evidence.overflows.values().map(Vec::len).sum();
    if over >= MANY_CLASSES && 3 * over > evidence.measured {
        let text = format!(
            "{over} of {} classes do not fit their rooms, so the list of rooms probably gives reduced or old numbers of \
             seats. Give a list with today's.",
            evidence.measured
        );
        return reading(About::Everything, text);
    }
    let sections = || term.meetings[id].sections.iter().map(|&section| &term.sections[section]);
    let courses: BTreeSet<_> = sections().map(|section| section.course).collect();
    let is_stated = !evidence.draft(id).entry.row.text(crate::tables::field::Field::CrossList).is_empty();
    let fits_alone = sections().all(|section| section.size <= seats && 2 * section.size > seats);
    if sections().count() > 1
        && courses.len() == 1
        && fits_alone
        && !is_stated
        && evidence.draft(id).first().kind.is_empty()
    {
        let course = sections().next()?.course;
        let text = "Each of its sections would fill the room alone, so they probably take turns in it.".to_owned();
        return reading(About::Courses(course, course), text);
    }
    let sizes: BTreeSet<u32> = sections().map(|section| section.size).collect();
    if courses.len() > 1 && fits_alone && sizes.len() == 1 {
        let text = "Each of its sections has the same number of students, so they are probably the same students.";
        return reading(About::Courses(*courses.first()?, *courses.last()?), text.to_owned());
    }
    let is_slight = |&id: &MeetingId| term.seats_needed(id) - seats <= seats / 4;
    let course = |id: MeetingId| term.sections[term.meetings[id].sections[0]].course;
    let slightly: BTreeSet<_> = evidence.overflows[&room].iter().copied().filter(is_slight).map(course).collect();
    if is_slight(&id) && slightly.len() >= SEVERAL_COURSES {
        let text = format!(
            "{} courses have a few more students in {name} than its {seats} seats, so it probably has more. If it has, \
             correct its capacity.",
            slightly.len()
        );
        return reading(About::Room(room), text);
    }
    None
}
