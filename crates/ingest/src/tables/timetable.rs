//! A timetable for a known term: `timetable.csv` with its enrolments, or the user's own sheet.

use rustc_hash::FxHashMap;
use timeweave_model::{Format, Meeting, MeetingId, Placement, SectionId, Term, Time, Timetable, counted};

use super::entries::{self, Entry};
use super::field::{Field, Kind};
use super::log::Log;
use super::pieces::Piece;
use super::room_index::RoomIndex;
use super::table::Table;
use super::week_numbers::Numbering;
use super::{build, damage, passed_over, recognise, several_rooms, week_grid};
use crate::earlier::Differences;
use crate::grid::Grid;
use crate::spelling::{names, unify};
use crate::{Fault, Faults, InputFile, Settings, grid};

/// Things by their names, also where a file has since been saved with other spaces or another spelling of accents.
struct Index<'a, Id> {
    exact: FxHashMap<&'a str, Id>,
    tidy: FxHashMap<String, Id>,
}

fn tidy(name: &str) -> String {
    unify(name).split_whitespace().collect::<Vec<_>>().join(" ")
}

impl<'a, Id: Copy> Index<'a, Id> {
    fn of(things: impl Iterator<Item = (&'a str, Id)>) -> Self {
        let things: Vec<_> = things.collect();
        Self { tidy: things.iter().map(|&(name, id)| (tidy(name), id)).collect(), exact: things.into_iter().collect() }
    }

    fn get(&self, name: &str) -> Option<&Id> {
        self.exact.get(name).or_else(|| self.tidy.get(&tidy(name)))
    }

    fn names(&self) -> impl Iterator<Item = &'a str> {
        self.exact.keys().copied()
    }
}

/// The first file holds the timetable, and any others the enrolments of students or groups.
pub(crate) fn read_timetable(
    term: &Term,
    files: &[InputFile],
    settings: &Settings,
    differences: &mut Differences,
) -> Result<Timetable, Faults> {
    let (mut log, (settings, _)) =
        (Log::default(), super::carried::forward(&files.iter().collect::<Vec<_>>(), settings));
    let settings = &*settings;
    let mut timetable = Timetable::empty(term);
    log.is_forgiving = settings.reading.strict == Some(false);
    let sections = Index::of(term.sections.iter_enumerated().map(|(id, section)| (&*section.name, id)));
    for (file, kind) in files.iter().zip([Kind::Sections].into_iter().chain(std::iter::repeat(Kind::Requests))) {
        match table_in(file, kind, &term.format, settings)? {
            table if kind == Kind::Sections => {
                place(term, &table, settings, &sections, &mut timetable, &mut log, differences)
            }
            table if table.has(Field::Section) => enrol(term, &table, &sections, &mut timetable, &mut log, differences),
            _ => {}
        }
    }
    log.verdict().map(|()| timetable)
}

/// The sheet that is most like a timetable, or like enrolments.
fn table_in(file: &InputFile, kind: Kind, format: &Format, settings: &Settings) -> Result<Table, Faults> {
    let as_kind = |grid: Grid| {
        let own = settings.of_file(&grid.file, grid.sheet.as_deref());
        recognise::table(grid, &own, Some(kind), &mut Log::default())
    };
    let timed =
        |table: &Table| kind != Kind::Sections || table.columns.iter().any(|column| column.field.is_about_time());
    let mut own = settings.of_file(&file.name, None);
    own.encoding = own.encoding.or_else(|| Some(super::speech::encoding::by_words(file)?.name().to_owned()));
    let mut grids = grid::read(file, &own)?;
    recognise::settle_languages(&mut [&mut grids], settings, &mut Log::default());
    let (mut pictures, mut log) = (Vec::new(), Log::default());
    if kind == Kind::Sections && !grids.iter().any(passed_over::is_own_timetable) {
        grids = week_grid::take(grids, &mut pictures, settings, &mut log);
    }
    let mut tables: Vec<Table> = grids.into_iter().rev().filter_map(as_kind).filter(timed).collect();
    if !pictures.is_empty() && tables.iter().all(|table| !table.has(Field::Start) && !table.has(Field::Time)) {
        let lists = week_grid::read(pictures, &[], settings, &mut log).0.into_iter().filter(|list| list.0 == kind);
        tables = lists.filter_map(|(kind, grid)| recognise::drawn(grid, kind, &mut log)).collect();
        log.verdict()?;
    }
    let (problem, mend) = match kind {
        Kind::Sections => (
            "this is not a timetable",
            match format {
                Format::Tables => "give a table of `section`, `days`, `start`, `end` and `room`",
                Format::Itc2019 { .. } => "give an ITC 2019 solution, or the timetable.csv that `solve` wrote",
                _ if format.itc2007_slots().is_some() => "give lines of `course room day period`, or a timetable.csv",
                Format::Cs340 { .. } => "give a CS340 schedule, or the timetable.csv that `solve` wrote",
            },
        ),
        _ => ("these are not enrolments", "give a table of `student`, `course` and `section`"),
    };
    let likeliest = tables.into_iter().max_by_key(|table| (table.is_own, !table.grid.is_hidden, table.columns.len()));
    let mut table = [likeliest.ok_or_else(|| Fault::new(&file.name, problem, mend))?];
    passed_over::samples(&mut table, &mut Log::default());
    let [table] = table;
    Ok(table)
}

fn place(
    term: &Term,
    table: &Table,
    stated: &Settings,
    sections: &Index<SectionId>,
    timetable: &mut Timetable,
    log: &mut Log,
    differences: &mut Differences,
) {
    // What the user says of their export's spelling does not hold for a plain timetable.
    let mut settings = if table.plain { Settings::default() } else { stated.clone() };
    settings.term.name = settings.reading.term.take().or_else(|| Some(term.name.clone()));
    settings.term.first_date = term.calendar.as_ref().map(|calendar| calendar.first_date);
    table.grid.speech.faults.iter().for_each(|fault| log.reject_table(fault.clone()));
    let (entries, _) = entries::read(&[table], &settings, log);
    let mut entries = super::loads::sections(entries, &settings, log);
    let start = timeweave_model::WeekStart::of(term.meetings.iter().filter_map(|it| Some(it.present_time?.days)));
    Numbering::settle(term, start, &mut entries, stated, &mut Log::default());
    refuse_other_measure(term, &entries, log);
    damage::report(std::slice::from_ref(table), &entries, log);
    let mut pieces: Vec<Vec<&Piece>> = vec![Vec::new(); term.sections.len()];
    for Entry { row, name, course, pieces: own, .. } in &entries {
        let label = row.cell(Field::Section);
        match [name, label.text, &format!("{course}-{name}")].into_iter().find_map(|name| sections.get(name)) {
            Some(&section) => {
                differences.named.insert(section);
                pieces[section.index()].extend(own.iter().filter(|piece| piece.now.is_some()));
            }
            None if differences.forgive("section", name) => {}
            None => log.unknown(label.part(name), "section", sections.names()),
        }
    }
    let mut rooms = RoomIndex::of(term);
    let written: Vec<String> = pieces.iter().flatten().map(|piece| piece.room_name()).collect();
    rooms.learn_home(written.iter().map(String::as_str));
    for (section, pieces) in term.sections.iter().zip(&pieces) {
        let folded = (term.premises().joined().len() > 0 && pieces.len() > 1)
            .then(|| several_rooms::fold(term, section.meetings.len(), pieces, &rooms, &mut differences.unjoined));
        let pieces: &Vec<&Piece> = &folded.as_ref().map_or_else(|| pieces.clone(), |folded| folded.iter().collect());
        let pairs = pair(term, &section.meetings, pieces, &rooms, timetable);
        if table.plain {
            for piece in pieces.iter().filter(|piece| !pairs.iter().any(|(_, paired)| std::ptr::eq(**piece, *paired))) {
                if differences.forgive("meeting", &format!("{} (row {})", section.name, piece.row.line.number)) {
                    continue;
                }
                let problem =
                    format!("`{}` has {} in the term", section.name, counted(section.meetings.len(), "meeting"));
                log.reject(
                    piece.row.cell(Field::Section).fault(problem, "remove this row, or add the meeting to the term"),
                );
            }
        }
        for (meeting, piece) in pairs {
            if table.plain && !term.meetings[meeting].needs_room() && term.format == Format::Tables {
                refuse_unchecked_room(term, piece, stated, log, differences);
            }
            let placement = placement(term, &term.meetings[meeting], piece, &rooms, log, differences);
            if timetable.placements[meeting].is_some_and(|earlier| Some(earlier) != placement) {
                // Sections that have been cross-listed since meet where the first of them did.
                if differences.forgive("separate meeting", &section.name) {
                    continue;
                }
                let problem = format!("{} meet together, and their rows disagree", term.meeting_name(meeting));
                log.reject(piece.row.cell(Field::Section).fault(problem, "give them one time and room"));
            }
            timetable.placements[meeting] = placement;
        }
    }
}

/// Periods and times on the clock cannot be compared, and would never seem to clash.
fn refuse_other_measure(term: &Term, entries: &[Entry], log: &mut Log) {
    let is_numbered = |start| timeweave_model::periods::of(start).is_some();
    let Some(expected) = term.meetings.iter().find_map(usual_time).map(|time| is_numbered(time.start)) else { return };
    let mut pieces = entries.iter().flat_map(|entry| &entry.pieces);
    let Some(piece) = pieces.find(|it| it.now.is_some_and(|now| is_numbered(now.1) != expected)) else { return };
    let (problem, mend) = match expected {
        true => ("this has clock times, and the term only numbered periods", "give the term a `periods` table"),
        false => (
            "this has numbered periods, and the term clock times",
            "give the timetable.csv that `solve` wrote, or give this file as the input, with the `periods` table",
        ),
    };
    log.reject_table(Fault::new(&piece.row.table.grid.label, problem, mend).at_row(piece.row.line.number));
}

/// A room that is given to a meeting which needs none would be dropped, and any double booking with it.
fn refuse_unchecked_room(
    term: &Term,
    piece: &Piece,
    settings: &Settings,
    log: &mut Log,
    differences: &mut Differences,
) {
    let name = piece.room_name();
    if names::is_nowhere(&name)
        || names::is_listed(&name, &settings.reading.no_room)
        || differences.forgive("room", &name)
    {
        return;
    }
    let (problem, mend) = match term.rooms.is_empty() {
        true => ("the term has no rooms, so this one cannot be checked", "give it a `rooms` table with a row for each"),
        false => (
            "the term gives this meeting no room, so this one cannot be checked",
            "empty it, or give it in the term too",
        ),
    };
    log.reject(piece.room.fault(problem, mend));
}

/// Pairs a section's meetings with its rows: in order where they agree in length and weeks, else each with the likest.
fn pair<'a>(
    term: &Term,
    meetings: &[MeetingId],
    pieces: &[&'a Piece<'a>],
    rooms: &RoomIndex,
    so_far: &Timetable,
) -> Vec<(MeetingId, &'a Piece<'a>)> {
    let mut likenesses = Vec::new();
    for (place, &id) in meetings.iter().enumerate() {
        let (meeting, usual) = (&term.meetings[id], usual_time(&term.meetings[id]));
        for (row, piece) in pieces.iter().enumerate() {
            let shaped = usual.is_none_or(|time| (time.days.count(), time.length()) == piece.shape);
            let weeks = usual.zip(piece.weeks).is_none_or(|(time, weeks)| time.weeks.0 == weeks.0 & term.all_weeks().0);
            let same_row = !piece.row.table.plain && meeting.source.row == piece.row.line.number;
            let dated = piece.dates.is_some_and(|(first, _)| meeting.first_date == Some(first));
            let in_order = meetings.len() == pieces.len() && place == row;
            let span = |time: Time| (time.days, time.start, time.end);
            let as_partner = so_far.placements[id].is_some_and(|placed| {
                Some(span(placed.time)) == piece.now
                    && placed.room.is_none_or(|room| rooms.find(&piece.room_name()) == Some(room))
            });
            let unmoved = meeting.present_time.map(span) == piece.now;
            let stayed = meetings.len() > 1 && meeting.present_room == rooms.find(&piece.room_name());
            let roomed = meeting.needs_room() != (piece.room.is_empty() || names::is_nowhere(piece.room.text));
            likenesses.push((
                [shaped, weeks, as_partner, same_row, in_order, dated, roomed, unmoved, stayed].map(|like| !like),
                place,
                row,
            ));
        }
    }
    likenesses.sort_unstable();
    let (mut paired, mut used) = (vec![None; meetings.len()], vec![false; pieces.len()]);
    for (_, place, row) in likenesses {
        if paired[place].is_none() && !used[row] {
            (paired[place], used[row]) = (Some((meetings[place], pieces[row])), true);
        }
    }
    // Two rows of teachers whose weeks overlap make three turns.
    let paired: Vec<_> = paired.into_iter().flatten().collect();
    let unpaired = meetings.iter().filter(|&&id| paired.iter().all(|(other, _)| *other != id));
    let in_turn = |&id: &MeetingId| {
        let (_, piece) = paired.iter().find(|(other, it)| !it.row.table.plain && build::are_turns(term, id, *other))?;
        Some((id, *piece))
    };
    let turns: Vec<_> = unpaired.filter_map(in_turn).collect();
    [paired, turns].concat()
}

/// A time that shows a meeting's length, number of days and weeks.
fn usual_time(meeting: &Meeting) -> Option<Time> {
    meeting.present_time.or(meeting.times.first().map(|choice| choice.time))
}

fn placement(
    term: &Term,
    meeting: &Meeting,
    piece: &Piece,
    rooms: &RoomIndex,
    log: &mut Log,
    differences: &mut Differences,
) -> Option<Placement> {
    let (days, start, end) = piece.now?;
    let stated =
        piece.weeks.filter(|_| piece.row.table.plain).map(|weeks| timeweave_model::Weeks(weeks.0 & term.all_weeks().0));
    let weeks = stated.or(usual_time(meeting).map(|time| time.weeks)).unwrap_or(term.all_weeks());
    let name = piece.room_name();
    let room = rooms.find_on(&name, piece.row.text(Field::Campus)).filter(|_| meeting.needs_room() && !name.is_empty());
    if room.is_none() && meeting.needs_room() && !names::is_nowhere(&name) && !differences.forgive("room", &name) {
        log.unknown(piece.room, "room", term.real_rooms().map(|room| &*term.rooms[room].name));
    }
    Some(Placement { time: Time { days, start, end, weeks }, room })
}

fn enrol(
    term: &Term,
    table: &Table,
    sections: &Index<SectionId>,
    timetable: &mut Timetable,
    log: &mut Log,
    differences: &mut Differences,
) {
    // A student and a group may have one name. The last listed wins, and that is the kind that the file is named for.
    let of_groups = table.grid.file.starts_with("group");
    let mut people: Vec<_> = term.students.iter_enumerated().collect();
    people.sort_by_key(|(_, student)| student.group.is_some() == of_groups);
    let students = Index::of(people.into_iter().map(|(id, student)| (&*student.name, id)));
    for row in log.rows(table) {
        let (student, section) = (row.cell(Field::Student), row.cell(Field::Section));
        match (students.get(student.text), sections.get(section.text)) {
            (Some(&student), Some(section)) if timetable.enrolments[student].contains(section) => {}
            (Some(&student), Some(&section)) => timetable.enrolments[student].push(section),
            (_, None) if differences.forgive("section", section.text) => {}
            (None, _) if differences.forgive("student", student.text) => {}
            (None, _) => log.unknown(student, "student", students.names()),
            (_, None) => log.unknown(section, "section", sections.names()),
        }
    }
}
