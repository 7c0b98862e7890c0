//! The plain tables that say what some grids show.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use timeweave_model::{Clock, Days, Weeks, periods};

use super::cells::{Found, NoClass, Role};
use super::heads::{ODD, Span};
use super::meetings::{Meeting, PAUSE};
use super::picture::Picture;
use super::{Drawing, sections, splits, words};
use crate::Settings;
use crate::grid::speech::Speech;
use crate::grid::{Area, Grid, Line};
use crate::spelling::{day_names, names, squash};
use crate::tables::field::{Field, Kind};
use crate::tables::log::Log;
use crate::tables::table::Table;

/// The number of the row that the first meeting becomes.
pub(super) const FIRST_ROW: u32 = 2;

/// A row by its columns, and the cell that it comes from.
struct Row<'a> {
    cells: BTreeMap<Field, String>,
    source: (&'a Picture, Area),
}

impl<'a> Row<'a> {
    fn at(picture: &'a Picture, area: Area) -> Self {
        Self { cells: BTreeMap::new(), source: (picture, area) }
    }

    fn with(mut self, field: Field, text: impl ToString) -> Self {
        self.cells.extend(Some((field, text.to_string())).filter(|cell| !cell.1.is_empty()));
        self
    }

    fn when(self, days: Days, (start, end): Span, weeks: Weeks) -> Self {
        let row = self.with(Field::Days, day_names::plain(days)).with(Field::Weeks, self::weeks(weeks));
        match periods::of(start).zip(periods::of(end)) {
            Some((first, last)) => row.with(Field::Period, format!("{first}-{last}")),
            None => row.with(Field::Start, Clock(start)).with(Field::End, Clock(end)),
        }
    }
}

pub(super) fn weeks(weeks: Weeks) -> String {
    match weeks.0 {
        u64::MAX => String::new(),
        ODD => "odd".to_owned(),
        even if even == !ODD => "even".to_owned(),
        _ => weeks.to_string(),
    }
}

fn grid(rows: &[Row]) -> Option<Grid> {
    let fields: BTreeSet<Field> = rows.iter().flat_map(|row| row.cells.keys().copied()).collect();
    let header = Line { number: FIRST_ROW - 1, cells: fields.iter().map(|field| field.name()).collect() };
    let line = |(number, row): (u32, &Row)| Line {
        number,
        cells: fields.iter().map(|field| row.cells.get(field).map_or("", String::as_str)).collect(),
    };
    let lines = [header].into_iter().chain((FIRST_ROW..).zip(rows).map(line)).collect();
    let sources =
        (FIRST_ROW..).zip(rows).map(|(number, row)| (number, (row.source.0.grid.label.clone(), row.source.1)));
    let file = rows.first()?.source.0.grid.file.clone();
    let speech = Speech { is_settled: true, ..Speech::default() };
    Some(Grid { label: file.clone(), file, lines, speech, sources: sources.collect(), ..Grid::default() })
}

pub(super) fn of(drawing: &Drawing, given: &[Table], settings: &Settings, log: &mut Log) -> Vec<(Kind, Grid)> {
    let lacks = |kind: Kind| given.iter().all(|table| table.kind != kind);
    let rooms = if lacks(Kind::Rooms) && lacks(Kind::Sections) { rooms(drawing) } else { Vec::new() };
    let used = drawing.meetings.iter().flat_map(|meeting| &meeting.rooms);
    let known: BTreeSet<&str> =
        used.chain(rooms.iter().map(|row| &row.cells[&Field::Room])).map(String::as_str).collect();
    let patterns = if lacks(Kind::Patterns) && lacks(Kind::Sections) { patterns(drawing) } else { Vec::new() };
    let (sections, reserved) = (section_rows(drawing, given, settings, log), reserved(drawing, &known));
    let all = [
        (Kind::Sections, &sections),
        (Kind::Rooms, &rooms),
        (Kind::Patterns, &patterns),
        (Kind::Unavailable, &reserved),
    ];
    all.into_iter().filter_map(|(kind, rows)| Some((kind, grid(rows)?))).collect()
}

fn source<'a>(drawing: &'a Drawing, meeting: &Meeting) -> Row<'a> {
    let picture = &drawing.pictures[meeting.showings[0].picture];
    Row::at(picture, picture.layout.entries[meeting.showings[0].entry].cells[0])
}

fn section_rows<'a>(drawing: &'a Drawing, given: &[Table], settings: &Settings, log: &mut Log) -> Vec<Row<'a>> {
    let mut sections = sections::of(drawing);
    splits::assign(drawing, &mut sections, given, settings, log);
    let owners: BTreeMap<usize, _> =
        sections.iter().flat_map(|it| it.meetings.iter().map(move |&meeting| (meeting, it))).collect();
    // One teacher in one room has one class, whatever the sheets of its groups call it.
    let together = |it: &Meeting| {
        (it.days.0, it.span, it.weeks.0, names::key(&it.rooms.concat()), squash(&it.class.instructors.concat()))
    };
    let mut shared: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (place, meeting) in
        drawing.meetings.iter().enumerate().filter(|(_, it)| !it.rooms.is_empty() && !it.class.instructors.is_empty())
    {
        shared.entry(together(meeting)).or_default().push(place);
    }
    shared.retain(|_, all| all.len() > 1);
    let names = shared
        .values()
        .map(|all| all.iter().map(|it| format!("`{}`", owners[it].name)).collect::<Vec<_>>().join(" with "));
    if !shared.is_empty() {
        log.note(format!(
            "Taken to be one class, having one time, room and teacher: {}.",
            crate::spelling::some(names)
        ));
    }
    let dates = drawing.pictures.iter().find_map(|picture| picture.dates);
    let row = |(place, meeting): (usize, &Meeting)| {
        let (section, class) = (owners[&place], &meeting.class);
        let code = shared.get(&together(meeting)).map(|all| format!("together {}", all[0]));
        let row = source(drawing, meeting).when(meeting.days, meeting.span, meeting.weeks);
        let row = dates
            .into_iter()
            .fold(row, |row, (first, last)| row.with(Field::FirstDate, first).with(Field::LastDate, last));
        row.with(Field::Section, &section.name)
            .with(Field::Course, &class.course)
            .with(Field::Title, &meeting.title)
            .with(Field::Component, &class.component)
            .with(Field::Instructor, class.instructors.join("; "))
            .with(Field::Group, section.groups.join("; "))
            .with(Field::Room, meeting.rooms.join("; "))
            .with(Field::CrossList, code.unwrap_or_default())
    };
    drawing.meetings.iter().enumerate().map(row).collect()
}

/// Where every grid is laid out by rooms, those that stand empty are rooms too.
fn rooms(drawing: &Drawing) -> Vec<Row<'_>> {
    let (mut rows, mut seen) = (Vec::new(), BTreeSet::new());
    if drawing.pictures.iter().any(|picture| ![picture.side, picture.titled].contains(&Some(Role::Room))) {
        return rows;
    }
    let used: BTreeSet<&str> = drawing.meetings.iter().flat_map(|meeting| &meeting.rooms).map(String::as_str).collect();
    for (picture, spot) in drawing.pictures.iter().flat_map(|it| it.layout.spots.iter().map(move |spot| (it, spot))) {
        let is_room = |name: &&str| {
            let kind = || words::kind_of_name(name, picture.language());
            seen.insert(names::key(name))
                && (used.contains(name) || kind().map_or(name.contains(char::is_numeric), |it| it == Role::Room))
        };
        if let Some(name) = picture.named(spot, Role::Room).filter(is_room) {
            let seats = picture.seats.get(name).map(u32::to_string).unwrap_or_default();
            rows.push(Row::at(picture, spot.area).with(Field::Room, name).with(Field::Capacity, seats));
        }
    }
    for meeting in &drawing.meetings {
        let new = meeting.rooms.iter().filter(|room| !names::is_nowhere(room) && seen.insert(names::key(room)));
        rows.extend(new.map(|room| source(drawing, meeting).with(Field::Room, room)));
    }
    rows
}

/// The runs of slots that a class could take, whether or not one does now.
fn patterns(drawing: &Drawing) -> Vec<Row<'_>> {
    let mut times: BTreeMap<(u8, Span), Row> = BTreeMap::new();
    let lengths: BTreeSet<_> = drawing.meetings.iter().map(|it| (it.days.count(), it.span.1 - it.span.0)).collect();
    for picture in &drawing.pictures {
        let is_break = |found: &[(_, Found)]| found.iter().all(|it| matches!(it.1, Found::None(NoClass::Free)));
        let entries = || picture.layout.entries.iter().zip(&picture.found);
        let time = |&spot: &usize| (picture.layout.spots[spot].days, picture.layout.spots[spot].span);
        let taught: FxHashSet<_> =
            entries().filter(|it| !is_break(it.1)).flat_map(|it| it.0.spots.iter().map(time)).collect();
        let is_named = |text: &str| picture.language().says(text, crate::spelling::language::Word::Break);
        let breaks =
            entries().filter(|it| is_break(it.1) && is_named(&it.0.text)).flat_map(|it| it.0.spots.iter().map(time));
        let breaks: FxHashSet<_> = breaks.filter(|time| !taught.contains(time)).collect();
        let open =
            picture.layout.spots.iter().filter(|spot| !spot.is_break && !breaks.contains(&(spot.days, spot.span)));
        let slots: BTreeMap<(u8, Span), Area> =
            open.filter_map(|spot| Some(((spot.days?.0, spot.span?), spot.area))).collect();
        for (&(days, first), &area) in &slots {
            let next =
                |last: &Span| slots.range((days, (last.1, 0))..(days, (last.1 + PAUSE + 1, 0))).next().map(|it| it.0.1);
            let spans = std::iter::successors(Some(first), next).map(|last| (first.0, last.1));
            for span in spans.filter(|span| lengths.contains(&(Days(days).count(), span.1 - span.0))) {
                times.entry((days, span)).or_insert_with(|| Row::at(picture, area));
            }
        }
    }
    for meeting in &drawing.meetings {
        times.entry((meeting.days.0, meeting.span)).or_insert_with(|| source(drawing, meeting));
    }
    times.into_iter().map(|((days, span), row)| row.when(Days(days), span, Weeks(u64::MAX))).collect()
}

/// The times at which a cell says that its room is held for others.
fn reserved<'a>(drawing: &'a Drawing, rooms: &BTreeSet<&str>) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for picture in &drawing.pictures {
        let is_held = |found: &[(_, Found)]| found.iter().any(|it| matches!(it.1, Found::None(NoClass::Reserved)));
        for (entry, _) in picture.layout.entries.iter().zip(&picture.found).filter(|it| is_held(it.1)) {
            for spot in entry.spots.iter().map(|&spot| &picture.layout.spots[spot]) {
                let room = picture.named(spot, Role::Room).filter(|room| rooms.contains(room));
                let (Some(room), Some(days), Some(span)) = (room, spot.days, spot.span) else { continue };
                let row = Row::at(picture, entry.cells[0]).with(Field::Room, room);
                rows.push(row.when(days, span, spot.weeks.filter(|weeks| weeks.0 != 0).unwrap_or(Weeks(u64::MAX))));
            }
        }
    }
    rows
}
