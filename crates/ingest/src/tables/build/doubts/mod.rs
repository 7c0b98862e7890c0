//! The innocent readings that a file suggests for what its timetable breaks. What has none is a fault.
//!
//! Plain tables were written for timeweave, so their names and dates are taken at their word, and only slips are doubted.

mod evidence;
mod instructors;
mod rooms;
mod seats;
mod short_courses;
mod slips;

use std::collections::BTreeMap;

use evidence::{About, Evidence, Reading};
use timeweave_model::{Breach, Cause, Grading, Instance, MeetingId, Term, Timetable, Violation};

use super::Builder;
use super::basis::Basis;
use super::drafts::Draft;
use crate::tables::entries::Entry;
use crate::tables::verdicts;

impl Builder<'_> {
    /// Grades the present timetable, and reads the verdicts on it. `drafts` are in the order of the meetings.
    pub(super) fn grade(&mut self, drafts: &[Draft], entries: &[Entry]) {
        let term = Instance::new(std::mem::replace(&mut self.term, Term::new("", 1)), self.additions.clone());
        let mut grading = grade(&term, &self.basis, drafts, entries);
        *grading.marks_mut() = verdicts::read(self.tables, self.log);
        (self.term, *self.additions.grading_mut()) = (term.into_term(), grading);
    }
}

fn grade(term: &Instance, basis: &Basis, drafts: &[Draft], entries: &[Entry]) -> Grading {
    let mut grading = Grading::default();
    grading.set_rows(rows(drafts));
    let slips = slips::of_times(drafts);
    if slips.is_empty() && drafts.iter().all(|draft| draft.plain() || draft.now().is_none()) {
        return grading;
    }
    let bare = Timetable { placements: Timetable::present(term).placements, ..Timetable::empty(term) };
    let mut violations = term.check(&bare).violations;
    violations.retain(|violation| !violation.meetings.is_empty());
    let evidence = Evidence::new(term, basis, drafts, entries, &violations);
    // A mistyped time can make a class look like a short course.
    let stands = |it: &Reading| !matches!(it.about, About::Meeting(id) if slips.contains_key(&id));
    let reading =
        |it| slips::explaining(&slips, &evidence, it).or_else(|| innocent_reading(&evidence, it).filter(stands));
    let mut readings: Vec<Option<Reading>> = violations.iter().map(reading).collect();
    for (&id, slip) in &slips {
        if !readings.iter().flatten().any(|reading| *reading == slip.reading) {
            let (sections, message) = (Vec::new(), String::new());
            violations.push(Violation { breach: Breach::TimeNotOffered, meetings: vec![id], sections, message });
            readings.push(Some(slip.reading.clone()));
        }
    }
    let mut causes = BTreeMap::new();
    let mut doubts = Vec::new();
    for (violation, Reading { sign, about, text }) in violations.iter().zip(readings).filter_map(|(v, r)| Some((v, r?)))
    {
        let cause = *causes.entry((sign, about)).or_insert_with(|| grading.add_cause(Cause { sign, reading: text }));
        doubts.push((violation, cause));
    }
    grading.doubt(term, doubts);
    grading
}

fn innocent_reading(evidence: &Evidence, violation: &Violation) -> Option<Reading> {
    if violation.meetings.iter().all(|&id| evidence.draft(id).plain()) {
        return None;
    }
    match (violation.breach, &violation.meetings[..]) {
        (Breach::RoomTooSmall(room), &[id]) => {
            slips::of_size(evidence, id).or_else(|| seats::reading(evidence, id, room))
        }
        // What the rooms table says of a hall or a changeover has no innocent reading.
        (Breach::RoomClash(_), &[a, b]) if is_of_premises(evidence, [a, b]) => None,
        (Breach::RoomClash(room), &[a, b]) => {
            rooms::reading(evidence, room, [a, b]).or_else(|| short_courses::reading(evidence, [a, b]))
        }
        (Breach::InstructorClash(_), &[a, b]) => {
            let room = evidence.room(a).filter(|&room| evidence.room(b) == Some(room));
            room.and_then(|room| rooms::reading(evidence, room, [a, b]))
                .or_else(|| instructors::namesakes(evidence, [a, b]))
                .or_else(|| short_courses::reading(evidence, [a, b]))
                .or_else(|| instructors::reading(evidence, [a, b]))
        }
        _ => None,
    }
}

fn is_of_premises(evidence: &Evidence, pair: [MeetingId; 2]) -> bool {
    let [a, b] = pair.map(|id| evidence.term.meetings[id].present());
    a.zip(b).is_some_and(|(a, b)| evidence.term.collision_cause(a, b).is_some())
}

/// The rows of the meetings that have several.
fn rows(drafts: &[Draft]) -> Vec<(MeetingId, Vec<timeweave_model::Source>)> {
    let several = drafts.iter().enumerate().filter(|(_, draft)| draft.pieces.len() > 1);
    let of = |draft: &Draft| draft.pieces.iter().map(|piece| piece.row.source()).collect();
    several.map(|(place, draft)| (MeetingId::new(place), of(draft))).collect()
}
