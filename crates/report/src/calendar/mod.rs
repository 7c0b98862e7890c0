//! `calendars/`: an iCalendar file (RFC 5545) for the term and for each room, instructor, group and student.

mod event;
mod feed;
mod names;
mod series;
mod text;
mod zone;

pub use feed::Feed;
use timeweave_model::{Format, Instance, MeetingId, Term, Timetable, counted};

use crate::{Options, OutputFile, Owner, ReportError, Table, row};

/// Which setting the calendars of this term lack, if any. The benchmark formats have no dates, and need no word on it.
pub fn calendar_note(term: &Term) -> Option<String> {
    missing_setting(term).filter(|_| term.format == Format::Tables)
}

fn missing_setting(term: &Term) -> Option<String> {
    if term.is_in_periods() {
        let dates = if term.calendar.is_none() { ", and set `first_date` and `last_date` under `[term]`" } else { "" };
        return Some(format!(
            "No calendars were written, because the periods have no clock times: add a table `periods` with the \
             columns `period`, `start` and `end`{dates}."
        ));
    }
    let Some(calendar) = &term.calendar else {
        if term.format != Format::Tables {
            return Some("No calendars were written, because this format has no dates.".into());
        }
        return Some(
            "No calendars were written: set `first_date` and `last_date` under `[term]` in timeweave.toml.".into(),
        );
    };
    let cause = match &calendar.time_zone {
        Some(_) if zone::find(calendar).is_some() => return None,
        Some(name) => format!("The time zone `{name}` is not known"),
        None => "No time zone is set".to_owned(),
    };
    Some(format!(
        "{cause}, so the calendars show the same clock times wherever they are opened: set `time_zone` under `[term]` \
         in timeweave.toml to a name such as America/New_York."
    ))
}

/// The files of `calendars/`.
pub fn calendars(term: &Instance, timetable: &Timetable, options: &Options) -> Result<Vec<OutputFile>, ReportError> {
    let mut files = Vec::new();
    let mut readme: Vec<String> = missing_setting(term).into_iter().collect();
    if let Some((mut feed, calendar)) = Feed::build(term, timetable, None).zip(term.calendar.as_ref()) {
        let published = options.published.map_or(calendar.first_date.at(0, 0, 0, 0), event::utc);
        let agenda = term.agenda(timetable);
        for (at, series) in feed.series.iter_mut().enumerate().filter_map(|(at, it)| Some((at, it.as_mut()?))) {
            let id = Some(MeetingId::new(at)).filter(|&id| id < term.meetings.len());
            let revision = options.revision.unwrap_or(id.is_some_and(|id| timetable.moves(term, id)).into());
            // Each exception is one more change to its series.
            let changes = id.map_or(0, |id| agenda.changes_of(id).count() as u32);
            (series.sequence, series.changed) = (revision.saturating_add(changes).min(i32::MAX as u32), published);
        }
        let mut index = Table::new("index", &["kind", "name", "file"]);
        let mut add = |owner: Option<Owner>, name: &str, path: String, meetings: &[MeetingId]| {
            let events = feed.text_of(owner.map(|owner| (owner, name)), meetings);
            // A calendar must hold something. That of the whole term is written even if this is only its zone.
            if !events.is_empty() || (owner.is_none() && !feed.zone.is_empty()) {
                index.rows.push(row![owner.map_or("term", Owner::name), name.to_owned(), path.clone()]);
                files.push(OutputFile { path, bytes: wrap(name, &feed.zone, &events) });
            }
        };
        add(None, &term.name, "all.ics".into(), &term.meetings.indices().collect::<Vec<_>>());
        let students = options.student_calendars.then_some(Owner::Student);
        for owner in [Owner::Room, Owner::Instructor, Owner::Group].into_iter().chain(students) {
            let mut owned = owner.meetings(term, timetable);
            let others: Vec<&str> =
                feed.owners(owner).filter(|name| owned.iter().all(|(own, _)| own != name)).collect();
            owned.extend(others.into_iter().map(|name| (name, Vec::new())));
            for ((name, meetings), stem) in owned.iter().zip(names::file_stems(owned.iter().map(|(name, _)| *name))) {
                add(Some(owner), name, format!("{}s/{stem}.ics", owner.name()), meetings);
            }
        }
        let left_out = left_out(term, timetable, &feed);
        readme.push(format!("index.csv lists {}.", counted(index.rows.len(), "calendar")));
        readme.push(format!("left-out.csv lists {} that they leave out.", counted(left_out.rows.len(), "section")));
        files.extend([index.csv()?, left_out.csv()?]);
    }
    files.push(OutputFile { path: "README.txt".into(), bytes: (readme.join("\n") + "\n").into_bytes() });
    files.iter_mut().for_each(|file| file.path.insert_str(0, "calendars/"));
    Ok(files)
}

fn wrap(name: &str, zone: &str, events: &str) -> Vec<u8> {
    let mut file = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//timeweave//timeweave//EN\r\n".to_owned();
    text::push_text(&mut file, "X-WR-CALNAME", name);
    [&file, zone, events, "END:VCALENDAR\r\n"].concat().into_bytes()
}

fn left_out<'a>(term: &'a Term, timetable: &Timetable, feed: &Feed) -> Table<'a> {
    let mut table = Table::new("left-out", &["section", "reason"]);
    for (id, section) in term.sections.iter_enumerated() {
        let missing = section.meetings.iter().filter(|&&meeting| feed.series[meeting.index()].is_none()).count();
        let reason = match missing {
            0 if section.meetings.is_empty() => "it has no meeting time",
            0 => continue,
            _ if timetable.holds_section(term, id) => "a meeting falls on no teaching day",
            _ if missing < section.meetings.len() => "some of its meetings are not placed",
            _ => "it is not placed",
        };
        table.rows.push(row![&section.name, reason]);
    }
    table
}
