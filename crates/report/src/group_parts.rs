//! Which part of a group attends what.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{MeetingId, Term, Timetable};

/// `part 2` or `parts 1, 3`, for each meeting that only some parts of the group of this name attend.
pub fn attending_parts(term: &Term, timetable: &Timetable, group: &str) -> BTreeMap<MeetingId, String> {
    let parts = term.students.iter().zip(&timetable.enrolments);
    let parts = parts.filter(|(part, _)| part.group.is_some_and(|id| term.groups[id].name == group));
    let (mut attending, mut count): (BTreeMap<MeetingId, BTreeSet<usize>>, usize) = Default::default();
    for (_, sections) in parts {
        count += 1;
        for &meeting in sections.iter().flat_map(|&section| &term.sections[section].meetings) {
            attending.entry(meeting).or_default().insert(count);
        }
    }
    let words = |(meeting, parts): (MeetingId, BTreeSet<usize>)| {
        let numbers: Vec<String> = parts.iter().map(usize::to_string).collect();
        (meeting, format!("{} {}", if parts.len() == 1 { "part" } else { "parts" }, numbers.join(", ")))
    };
    attending.into_iter().filter(|(_, parts)| parts.len() < count).map(words).collect()
}
