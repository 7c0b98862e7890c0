//! What is said of the grids that were read: how, and which cells were not.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::counted;

use super::cells::{Found, NoClass, Role};
use super::layout::{Halves, Mention, Scale};
use super::picture::{Picture, on_one_line};
use super::{Drawing, sample};
use crate::grid::Area;
use crate::spelling::clock::DAY;
use crate::spelling::some;
use crate::tables::log::Log;

/// So many cells of each file are shown as they were read.
const SHOWN: usize = 3;

pub(super) fn record(drawing: &Drawing, log: &mut Log) {
    for of_file in drawing.pictures.chunk_by(|a, b| a.grid.file == b.grid.file) {
        describe(drawing, of_file, log);
        not_classes(of_file, log);
        not_understood(of_file, log);
        of_file.iter().for_each(|picture| assumptions(picture, log));
    }
    unmatched_views(drawing, log);
    if let Some(picture) = drawing.pictures.first().filter(|_| drawing.meetings.is_empty()) {
        let mend = format!("say what a cell holds under {}, like cell = \"course / instructor / room\"", picture.key());
        log.reject_table(crate::Fault::new(
            &picture.grid.label,
            "this is a grid of the week, but no class was found in it",
            mend,
        ));
    }
}

fn describe(drawing: &Drawing, pictures: &[Picture], log: &mut Log) {
    let (first, file) = (&pictures[0], &pictures[0].grid.file);
    let times = match first.layout.scale {
        Scale::Periods if first.layout.spots.iter().any(|spot| spot.span.is_some_and(|span| span.0 > DAY)) => "periods",
        Scale::Clock | Scale::Periods => "times",
        Scale::Days => "days",
    };
    let way = if first.layout.is_across { "across" } else { "down" };
    let classes =
        pictures.iter().flat_map(|it| it.found.iter().flatten()).filter(|it| matches!(it.1, Found::Class(_))).count();
    let meetings =
        drawing.meetings.iter().filter(|it| drawing.pictures[it.showings[0].picture].grid.file == *file).count();
    let sheets = if pictures.len() > 1 { format!(" on {} sheets", pictures.len()) } else { String::new() };
    let mut lines = vec![format!(
        "{file}: read as a grid of the week{sheets}, with {times} {way}. Its cells show {classes} {}, which make {}.",
        if classes == 1 { "class" } else { "classes" },
        counted(meetings, "meeting")
    )];
    for (key, what) in [("side", "headings"), ("sheet", "sheets or blocks")] {
        for role in [Role::Room, Role::Group, Role::Instructor] {
            let own = pictures.iter().filter(|it| Some(role) == if key == "side" { it.side } else { it.titled });
            let names = own.flat_map(|it| {
                it.layout.spots.iter().map(move |spot| if key == "side" { &spot.side } else { &it.names[spot.block] })
            });
            let names: BTreeSet<&String> = names.filter(|name| !name.is_empty()).collect();
            if !names.is_empty() {
                let names = some(names.iter().map(|name| format!("`{name}`")));
                lines.push(format!(
                    "  The {what} {names} are taken as {}s. If not, set `{key}` under {}.",
                    role.name(),
                    first.key()
                ));
            }
        }
    }
    let patterns: BTreeSet<&str> = pictures.iter().map(|it| it.pattern.trim()).filter(|it| !it.is_empty()).collect();
    let patterns = some(patterns.iter().map(|pattern| format!("`{pattern}`")));
    let mend = if first.is_pattern_stated {
        String::new()
    } else {
        format!(" If that is wrong, set `cell` under {}.", first.key())
    };
    lines.push(format!("  Cells are read as {patterns}.{mend}"));
    for (_, texts) in drawing.sample(|grid| grid.file == *file, SHOWN) {
        let parts = sample::HEADERS.iter().zip(&texts).skip(4).filter(|part| !part.1.is_empty());
        let parts: Vec<String> = parts.map(|(name, text)| format!("{name} `{text}`")).collect();
        lines.push(format!("  {}, `{}`, is {} {}: {}.", texts[0], texts[1], texts[2], texts[3], parts.join(", ")));
    }
    lines.into_iter().for_each(|line| log.note(line));
    for speech in pictures.iter().map(|picture| &picture.grid.speech) {
        speech.notes.iter().for_each(|note| log.note(note));
        speech.faults.iter().for_each(|fault| log.reject_table(fault.clone()));
    }
}

/// Each stretch of each cell, with where it is.
fn stretches(pictures: &[Picture]) -> impl Iterator<Item = (&Picture, Area, &str, &Found)> {
    let entries = pictures
        .iter()
        .flat_map(|it| it.layout.entries.iter().zip(&it.found).map(move |(entry, found)| (it, entry, found)));
    entries.flat_map(|(it, entry, found)| {
        found.iter().map(move |(range, found)| (it, entry.cells[0], &entry.text[range.clone()], found))
    })
}

fn not_classes(pictures: &[Picture], log: &mut Log) {
    let has_rooms = pictures.iter().any(|it| [it.side, it.titled].contains(&Some(Role::Room)));
    let held = if has_rooms {
        "Taken to close their room, and to be no class"
    } else {
        "Taken to be held for others, and no class"
    };
    for (why, what) in [(NoClass::Free, "Taken to be no class"), (NoClass::Reserved, held)] {
        let mut texts: BTreeMap<String, usize> = BTreeMap::new();
        for (.., text, _) in stretches(pictures).filter(|it| matches!(it.3, Found::None(own) if *own == why)) {
            *texts.entry(on_one_line(text)).or_default() += 1;
        }
        if !texts.is_empty() {
            log.note(format!(
                "  {what}: {}.",
                some(texts.iter().map(|(text, &count)| format!("`{text}` ({})", counted(count, "cell"))))
            ));
        }
    }
    let outside: Vec<(&Picture, &Mention)> =
        pictures.iter().flat_map(|it| it.layout.outside.iter().map(move |cell| (it, cell))).collect();
    let brief = |text: &str| {
        let text = on_one_line(text);
        if text.chars().count() > 30 { text.chars().take(30).chain(['…']).collect() } else { text }
    };
    if !outside.is_empty() {
        let cells =
            some(outside.iter().map(|(picture, cell)| format!("{} `{}`", picture.cell(cell.area), brief(&cell.text))));
        log.note(format!("  Outside the grid, and not read: {} ({cells}).", counted(outside.len(), "cell")));
    }
}

fn not_understood(pictures: &[Picture], log: &mut Log) {
    let (key, file) = (pictures[0].key(), &pictures[0].grid.file);
    let mend = format!("write it as the other cells are, or set `cell` under {key}");
    let (mut faults, mut all) = (Vec::new(), 0);
    for (picture, area, text, found) in stretches(pictures).filter(|it| !matches!(it.3, Found::None(_))) {
        all += 1;
        let problem = match found {
            Found::Class(class) if class.unread.is_empty() => continue,
            Found::Class(class) => format!(
                "this is read as a class of `{}`, without `{}`, which is not understood",
                class.course,
                class.unread.join("`, `")
            ),
            _ => "no course is found in this, so it is left out".to_owned(),
        };
        faults.push((picture.cell(area), picture.fault(area, text, problem, &mend)));
    }
    let is_common = faults.len() > 2 && faults.len() * 3 > all;
    if let Some((_, first)) = faults.first().filter(|_| is_common) {
        let problem =
            format!("{}, and {} of {all} are no better", first.problem, counted(faults.len() - 1, "more cell"));
        let mend = format!("say what a cell holds under {key}, like cell = \"course / instructor / room / ignore\"");
        log.insist(crate::Fault { problem, mend, ..first.clone() });
    }
    let strays = || pictures.iter().flat_map(|it| it.layout.strays.iter().map(move |cell| (it, cell)));
    if let Some((picture, cell)) = strays().next().filter(|_| strays().count() > 3 && strays().count() * 8 > all) {
        let problem = format!("this and {} more stand beside no time that can be read", strays().count() - 1);
        log.insist(picture.fault(cell.area, &cell.text, problem, "head each slot like `09:00-10:30`"));
    }
    for picture in pictures {
        for Mention { area, text } in &picture.layout.strays {
            let problem = "this stands among the classes with no time or heading that can be read, so it is left out";
            faults.push((
                picture.cell(*area),
                picture.fault(*area, text, problem, "head its row and its column as the others are"),
            ));
        }
        let is_inside =
            |place: &(u32, usize)| picture.layout.spots.iter().any(|spot| spot.area.holds((place.0, place.1 as u32)));
        if let Some((&(row, column), formula)) = picture.grid.unsaved.iter().take(1000).find(|it| is_inside(it.0)) {
            let mend = "open the file in a spreadsheet and save it, which works out its formulas";
            log.reject_table(picture.fault(
                Area::of((row, column as u32)),
                formula,
                "this formula has no stored value",
                mend,
            ));
        }
    }
    if !faults.is_empty() {
        let (count, cells) = (counted(faults.len(), "cell"), some(faults.iter().map(|it| &it.0)));
        log.omissions.remark(format!("Not understood in {file}, wholly or in part: {count} ({cells})."));
    }
    faults.into_iter().for_each(|(_, fault)| log.warn(fault));
}

fn assumptions(picture: &Picture, log: &mut Log) {
    let (file, key) = (&picture.grid.file, picture.key());
    if picture.layout.lacks_ends {
        log.note(format!("  {file} gives only the start of each slot, so each is taken to last until the next."));
    }
    let meant = match &picture.layout.halves {
        Some((_, Some(Halves::Weeks))) => "odd weeks and then even weeks",
        Some((_, Some(Halves::Hours))) => "the first half of its time and then the second",
        Some((cell, None)) => {
            let problem = "this class has half of its slot, which may mean every other week or half the time";
            let mend = format!("set `halves` under {key} to \"weeks\", \"hours\" or \"together\"");
            return log.reject_table(picture.fault(cell.area, &cell.text, problem, mend));
        }
        _ => return,
    };
    log.note(format!("  The two halves of a slot are taken as {meant}. If they are not, set `halves` under {key}."));
}

/// Sheets of rooms and sheets of groups show the same classes. If they word them differently, each would count twice.
fn unmatched_views(drawing: &Drawing, log: &mut Log) {
    let is_of = |picture: usize, role: Role| {
        [drawing.pictures[picture].side, drawing.pictures[picture].titled].contains(&Some(role))
    };
    let has_groups =
        (0..drawing.pictures.len()).any(|picture| is_of(picture, Role::Group) && !is_of(picture, Role::Room));
    for role in [Role::Room, Role::Instructor].into_iter().filter(|_| has_groups) {
        let is_view = |picture: usize| is_of(picture, role) && !is_of(picture, Role::Group);
        let shown = || drawing.meetings.iter().filter(|it| it.showings.iter().any(|it| is_view(it.picture)));
        let alone: Vec<_> = shown().filter(|it| it.showings.iter().all(|it| is_view(it.picture))).collect();
        let Some(first) = alone.first().map(|it| it.showings[0]).filter(|_| alone.len() * 3 > shown().count()) else {
            continue;
        };
        let (picture, name) = (&drawing.pictures[first.picture], role.name());
        let entry = &picture.layout.entries[first.entry];
        let problem = format!(
            "there are sheets for groups and for {name}s, and {} of the {} meetings of the {name}s, like this one, are on no \
             group's sheet in the same words, so each may be counted twice",
            alone.len(),
            shown().count()
        );
        let sheets = (0..drawing.pictures.len())
            .filter(|&it| is_view(it))
            .map(|it| format!("[files.\"{}\"]", drawing.pictures[it].grid.name()));
        let mend = format!(
            "word each class alike, or set table = \"ignore\" under {}, or reading.strict = false if they are other classes",
            some(sheets)
        );
        log.insist(picture.fault(entry.cells[0], &entry.text, problem, mend));
    }
}
