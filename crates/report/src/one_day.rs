//! What differs from the weekly timetable on single dates: `one-day.csv`, and `new-exceptions.csv`.

use timeweave_model::{Agenda, Dated, DayChange, Entry, Exception, Instance, OneDayMove, Sitting, Timetable, counted};

use crate::{Table, row};

/// What must be said of the moves around closures beside the verdict.
pub(crate) fn caveat(term: &Instance, timetable: &Timetable) -> Option<String> {
    let moves = term.one_day_moves(timetable);
    let stranded = moves.iter().filter(|it| it.to.is_none()).count();
    let (all, moved) = (counted(moves.len(), "meeting"), moves.len() - stranded);
    match stranded {
        _ if moves.is_empty() => None,
        0 => Some(format!("A closed room moves {all} to another room, for one day each.")),
        _ => Some(format!(
            "A closed room turns out {all}, for one day each: {moved} {} another room, and {stranded} {} nowhere to go.",
            if moved == 1 { "has" } else { "have" },
            if stranded == 1 { "has" } else { "have" },
        )),
    }
}

/// `cancelled`, or what differs: `moved to Wed 2026-10-14 14:00-14:50, in Elm 2, taught by Lee`.
pub fn change_in_words(agenda: &Agenda, DayChange { usual, instead, .. }: &DayChange) -> String {
    let Some(instead) = instead else { return "cancelled".to_owned() };
    let mut parts = Vec::new();
    if instead.date != usual.date {
        parts.push(format!("moved to {} {}", Dated(instead.date), instead.hours()));
    } else if !instead.is_when(usual) {
        parts.push(format!("moved to {}", instead.hours()));
    }
    match &instead.rooms[..] {
        rooms if rooms == usual.rooms => {}
        [] => parts.push("in no room".to_owned()),
        rooms => parts.push(format!("in {}", agenda.room_names(rooms))),
    }
    match &instead.instructors[..] {
        teachers if teachers == usual.instructors => {}
        [] => parts.push("with no instructor".to_owned()),
        teachers => parts.push(format!("taught by {}", teachers.join(" and "))),
    }
    if parts.is_empty() { "as usual".to_owned() } else { parts.join(", ") }
}

/// What people have written of a change.
pub fn notes_of(change: &DayChange) -> String {
    let notes: Vec<&str> = change.exceptions.iter().map(|it| &*it.entry.note).filter(|note| !note.is_empty()).collect();
    notes.join("; ")
}

/// `one-day.csv`: the changed meetings as their series has them, those with nowhere to go, and the bookings.
pub(crate) fn table(term: &Instance, timetable: &Timetable) -> Table<'static> {
    let mut table = Table::new("one-day", &["date", "hours", "what", "room", "instructor", "change", "note"]);
    let (agenda, mut rows) = (term.agenda(timetable), Vec::new());
    let mut add = |sitting: &Sitting, change: String, note: String| {
        let (rooms, teachers) = (agenda.room_names(&sitting.rooms), sitting.instructors.join(";"));
        let (date, hours) = (Dated(sitting.date).to_string(), sitting.hours().to_string());
        rows.push((
            (sitting.date, sitting.start),
            row![date, hours, agenda.name(sitting), rooms, teachers, change, note],
        ));
    };
    for (&key, change) in &agenda.changes {
        let closed = agenda.moves.iter().find(|it| it.to.is_some() && (it.meeting, it.usual_date) == key);
        let notes = closed.map(|it| closed_note(&agenda, it)).into_iter().chain([notes_of(change)]);
        let notes: Vec<String> = notes.filter(|note| !note.is_empty()).collect();
        add(&change.usual, change_in_words(&agenda, change), notes.join("; "));
    }
    for one in agenda.moves.iter().filter(|it| it.to.is_none()) {
        let Some(usual) = agenda.day(one.usual_date).and_then(|day| agenda.usual(one.meeting, day)) else { continue };
        add(
            &usual,
            "nowhere to go".to_owned(),
            format!("{}, and {}", closed_note(&agenda, one), agenda.why_stranded(one)),
        );
    }
    for (sitting, booking) in agenda.bookings.iter().zip(&term.additions().diary().bookings) {
        add(sitting, "booking".to_owned(), booking.entry.note.clone());
    }
    rows.sort_by_key(|(when, _)| *when);
    table.rows = rows.into_iter().map(|(_, row)| row).collect();
    table
}

fn closed_note(agenda: &Agenda, one: &OneDayMove) -> String {
    format!("{} is closed", agenda.room_names(&one.from))
}

/// The moves around closures, as exceptions that state them.
pub fn closure_exceptions(term: &Instance, timetable: &Timetable) -> Vec<Exception> {
    let agenda = term.agenda(timetable);
    let stated = |one: &OneDayMove| {
        let section = &term.sections[*term.meetings[one.meeting].sections.first()?];
        let number = (1u32..).zip(&section.meetings).find(|(_, id)| **id == one.meeting).map(|(number, _)| number);
        Some(Exception {
            section: section.name.clone(),
            date: one.usual_date,
            meeting: number.filter(|_| section.meetings.len() > 1),
            rooms: Some(term.premises().members(one.to?).map(|room| term.rooms[room].name.clone()).collect()),
            entry: Entry { note: closed_note(&agenda, one), ..Entry::default() },
            ..Exception::default()
        })
    };
    agenda.moves.iter().filter_map(stated).collect()
}

/// `new-exceptions.csv`: those as rows of the table `exceptions`.
pub(crate) fn new_exceptions(term: &Instance, timetable: &Timetable) -> Table<'static> {
    let mut table = Table::new("new-exceptions", &["section", "date", "meeting", "room", "note"]);
    for Exception { section, date, meeting, rooms, entry, .. } in closure_exceptions(term, timetable) {
        table.rows.push(row![section, date.to_string(), meeting, rooms.map(|rooms| rooms.join(";")), entry.note]);
    }
    table
}
