//! One sentence for a group of findings, and the rows that it comes from.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Breach, Dated, Finding, Instance, MeetingId, Source, counted};

use crate::words::some_of;

/// More runs of rows than this are counted and not listed.
const MOST_RUNS: usize = 12;

pub(super) fn what(term: &Instance, group: &[&Finding]) -> String {
    let first = &group[0].violation;
    let meetings: BTreeSet<MeetingId> = group.iter().flat_map(|it| it.violation.meetings.iter().copied()).collect();
    let names = || {
        let names: BTreeSet<String> = meetings.iter().map(|&id| term.meeting_name(id)).collect();
        some_of(names.into_iter(), ", ")
    };
    let breaches: BTreeSet<Breach> = group.iter().map(|finding| finding.violation.breach).collect();
    let pairs: BTreeSet<&[MeetingId]> = group.iter().map(|finding| &finding.violation.meetings[..]).collect();
    let clashes = format!("{} clashes", pairs.len());
    let is_clash = |breach: &Breach| matches!(breach, Breach::RoomClash(_) | Breach::InstructorClash(_));
    let holders = || {
        let holder = |breach: &Breach| match *breach {
            Breach::RoomClash(room) => term.rooms[room].name.clone(),
            Breach::InstructorClash(who) => term.instructors[who].name.clone(),
            _ => String::new(),
        };
        some_of(breaches.iter().map(holder), " and ")
    };
    let rest = first.date_and_rest().map(|(_, rest)| rest);
    let dates = group.iter().map(|it| it.violation.date_and_rest().filter(|(_, own)| Some(*own) == rest));
    if let Some((dates, rest)) = dates.collect::<Option<Vec<_>>>().zip(rest) {
        return format!("On {}, {rest}", some_of(dates.into_iter().map(|(date, _)| Dated(date).to_string()), ", "));
    }
    match first.breach {
        _ if group.len() == 1 => first.message.clone(),
        _ if breaches.iter().all(is_clash) && pairs.len() == 1 => {
            format!("{}, and they have {} in common", together(term, group), holders())
        }
        _ if breaches.iter().all(is_clash) => {
            format!("{} {} {clashes}, among {}", holders(), if breaches.len() == 1 { "has" } else { "have" }, names())
        }
        Breach::RoomTooSmall(room) if breaches.len() == 1 => {
            let needs = meetings.iter().map(|&id| format!("{} ({})", term.meeting_name(id), term.seats_needed(id)));
            let room = &term.rooms[room];
            format!("{} seats {}, too few for {}", room.name, room.capacity.unwrap_or(0), some_of(needs, ", "))
        }
        Breach::RoomTooSmall(_) if group.iter().all(|finding| finding.rule == group[0].rule) => {
            format!("{} are too small, for {}", counted(breaches.len(), "room"), names())
        }
        Breach::RoomClosed(room) if breaches.len() == 1 => {
            format!("{} is closed when it holds {}", term.rooms[room].name, names())
        }
        _ => format!("{}, and {} more with the same cause", first.message, group.len() - 1),
    }
}

/// `A and B clash`.
fn together(term: &Instance, group: &[&Finding]) -> String {
    let names: Vec<String> = group[0].violation.meetings.iter().map(|&id| term.meeting_name(id)).collect();
    format!("{} clash", names.join(" and "))
}

/// `export.csv, rows 2-4, 9`.
pub(super) fn rows(term: &Instance, group: &[&Finding]) -> String {
    let grading = term.additions().grading();
    let mut files: BTreeMap<&str, BTreeSet<u32>> = BTreeMap::new();
    for Finding { violation, .. } in group {
        let of_meetings = violation.meetings.iter().flat_map(|&id| grading.rows_of(term, id));
        let of_sections = violation.sections.iter().filter(|_| violation.meetings.is_empty());
        let sources = of_meetings.chain(of_sections.map(|&id| &term.sections[id].source));
        for Source { file, row } in sources.filter(|source| source.is_known()) {
            files.entry(file).or_default().insert(*row);
        }
    }
    let of_file = |(file, rows): (&str, BTreeSet<u32>)| {
        let rows: Vec<u32> = rows.into_iter().collect();
        let runs: Vec<&[u32]> = rows.chunk_by(|a, b| a + 1 == *b).collect();
        let run = |run: &&[u32]| match **run {
            [first, _, .., last] if run.len() > 2 => format!("{first}-{last}"),
            _ => run.iter().map(u32::to_string).collect::<Vec<_>>().join(", "),
        };
        let listed: Vec<String> = runs.iter().take(MOST_RUNS).map(run).collect();
        let more: usize = runs.iter().skip(MOST_RUNS).map(|run| run.len()).sum();
        let more = if more > 0 { format!(" and {more} more") } else { String::new() };
        format!("{file}, {} {}{more}", if rows.len() == 1 { "row" } else { "rows" }, listed.join(", "))
    };
    files.into_iter().map(of_file).collect::<Vec<_>>().join("; ")
}
