//! Grids of the week, in every shape. Each is read, changed, written and read again.

mod cells;
mod refusals;
mod shapes;

use std::collections::BTreeSet;

use rust_xlsxwriter::{Format, Workbook};
use timeweave_ingest::{InputFile, Reading, Settings};
use timeweave_model::{Placement, Term, Time, Timetable};

/// The cells of a drawing: `|` parts them, and `~` is a line break.
fn rows(drawing: &str) -> Vec<Vec<String>> {
    drawing.lines().map(|line| line.split('|').map(|cell| cell.trim().replace('~', "\n")).collect()).collect()
}

/// A workbook of drawings, in which `<` is merged into the cell to its left and `^` into the one above.
fn book(sheets: &[(&str, &str)]) -> InputFile {
    let mut book = Workbook::new();
    for (name, drawing) in sheets {
        let (sheet, rows) = (book.add_worksheet().set_name(*name).unwrap(), rows(drawing));
        for (top, left, text) in
            rows.iter().enumerate().flat_map(|(top, row)| row.iter().enumerate().map(move |it| (top, it.0, it.1)))
        {
            let right = left + rows[top][left + 1..].iter().take_while(|cell| *cell == "<").count();
            let bottom =
                top + rows[top + 1..].iter().take_while(|row| row.get(left).is_some_and(|cell| cell == "^")).count();
            if ["", "<", "^"].contains(&text.as_str()) {
            } else if (top, left) == (bottom, right) {
                sheet.write(top as u32, left as u16, text).unwrap();
            } else {
                sheet.merge_range(top as u32, left as u16, bottom as u32, right as u16, text, &Format::new()).unwrap();
            }
        }
    }
    InputFile::new("week.xlsx", book.save_to_buffer().unwrap())
}

fn text(name: &str, drawing: &str) -> InputFile {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    rows(drawing).iter().for_each(|row| writer.write_record(row).unwrap());
    InputFile::new(name, writer.into_inner().unwrap())
}

fn settings(text: &str) -> InputFile {
    InputFile::new("timeweave.toml", text)
}

fn try_read(files: &[InputFile]) -> Result<Reading, String> {
    let settings = Settings::load(files, &[]).map_err(|faults| faults.to_string())?;
    let generation = timeweave_ingest::Generation::LATEST;
    timeweave_ingest::read_as(files, &settings, generation).map_err(|faults| faults.to_string())
}

#[track_caller]
fn read(files: &[InputFile]) -> Reading {
    try_read(files).unwrap_or_else(|faults| panic!("{faults}"))
}

/// Each meeting as `sections time @room by instructors`, in the order of the alphabet.
fn described(term: &Term, timetable: &Timetable) -> Vec<String> {
    let describe = |(id, meeting): (timeweave_model::MeetingId, &timeweave_model::Meeting)| {
        let Placement { time, room } = timetable.placements[id].unwrap();
        let room = room.map(|room| format!(" @{}", term.rooms[room].name)).unwrap_or_default();
        let people: String =
            meeting.instructors.iter().map(|&who| format!(" by {}", term.instructors[who].name)).collect();
        let names: BTreeSet<&str> =
            meeting.sections.iter().map(|&section| term.sections[section].name.as_str()).collect();
        format!("{} {}{room}{people}", Vec::from_iter(names).join(" = "), term.describe_time(time))
    };
    let mut all: Vec<String> = term.meetings.iter_enumerated().map(describe).collect();
    all.sort();
    all
}

fn groups(reading: &Reading) -> Vec<&str> {
    Vec::from_iter(reading.term.groups.iter().map(|group| group.name.as_str()).collect::<BTreeSet<_>>())
}

#[track_caller]
fn assert_says(reading: &Reading, parts: &[&str]) {
    let said = [&reading.notes[..], reading.instance().additions().omissions().remarks()].concat().join("\n");
    parts.iter().for_each(|part| assert!(said.contains(part), "no `{part}` in:\n{said}"));
}

/// Asserts the meetings of some files, and that they read back so after any one has moved to any time or room on offer.
#[track_caller]
fn assert_reads(files: &[InputFile], expected: &[&str]) -> Reading {
    let reading = read(files);
    let (term, present) = (&reading.term, Timetable::present(&reading.term));
    assert_eq!(described(term, &present), expected, "{}", reading.notes.join("\n"));
    for (id, meeting) in term.meetings.iter_enumerated() {
        let now = present.placements[id].unwrap();
        // Two meetings of a section that touch are one.
        let siblings = term.sections[meeting.sections[0]].meetings.iter().filter(|&&other| other != id);
        let namesakes = term.meetings.iter_enumerated().filter(|(other, it)| {
            *other != id && term.sections[it.sections[0]].course == term.sections[meeting.sections[0]].course
        });
        let others: Vec<Time> = siblings
            .copied()
            .chain(namesakes.map(|it| it.0))
            .filter_map(|other| term.meetings[other].present_time)
            .collect();
        let is_apart = |time: &Time| {
            others.iter().all(|it| !it.days.meets(time.days) || it.start > time.end + 20 || time.start > it.end + 20)
        };
        let times =
            meeting.times.iter().map(|choice| choice.time).filter(is_apart).map(|time| Placement { time, ..now });
        let rooms =
            term.rooms.indices().filter(|_| now.room.is_some()).map(|room| Placement { room: Some(room), ..now });
        // And so are two classes of one teacher in one room.
        let is_joined = |placement: &Placement| {
            let mut others = term
                .meetings
                .iter_enumerated()
                .filter(|(other, it)| *other != id && it.instructors == meeting.instructors);
            !meeting.instructors.is_empty() && others.any(|(other, _)| present.placements[other] == Some(*placement))
        };
        for placement in times.chain(rooms).filter(|placement| !is_joined(placement)) {
            let mut timetable = present.clone();
            timetable.placements[id] = Some(placement);
            let mut again = reading.own_sheets.write(term, &timetable).unwrap();
            let is_rewritten = |file: &&InputFile| again.iter().any(|it| it.name.replace("-updated", "") == file.name);
            let kept: Vec<InputFile> = files.iter().filter(|file| !is_rewritten(file)).cloned().collect();
            again.extend(kept);
            let moved = described(term, &timetable);
            let again = try_read(&again).unwrap_or_else(|faults| panic!("{moved:#?}\n{faults}"));
            assert_eq!(described(&again.term, &Timetable::present(&again.term)), moved, "{}", again.notes.join("\n"));
        }
    }
    reading
}
