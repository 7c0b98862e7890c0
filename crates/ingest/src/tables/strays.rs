//! Sheets that were not read as sections. None may go unmentioned if it holds a timetable.

use super::field::{Field, Kind};
use super::hints::{self, Hint};
use super::log::Log;
use super::shape::Sample;
use super::table::Table;
use crate::grid::{Grid, Line};
use crate::spelling::{flag, some, words};
use crate::{FORMATS, Fault, Faults};

/// A grid is told by this many of its first rows.
const ROWS_LOOKED_AT: usize = 30;

/// How many rows hold a time or the name of a day.
fn timed_rows(grid: &Grid) -> usize {
    // Two columns with the names of days are a legend.
    let is_time = |cell: &str| hints::has_time(cell) || (hints::is_day_name(cell) && grid.lines[0].cells.len() > 3);
    let is_timed = |line: &&Line| line.cells.iter().map(str::trim).any(is_time);
    let step = grid.lines.len() / 500 + 1;
    grid.lines.iter().step_by(step).filter(is_timed).count() * step
}

/// Why a sheet is a picture of the week and no list, if it is one.
pub(super) fn as_week_grid(grid: &Grid) -> Option<Fault> {
    let top = &grid.lines[..grid.lines.len().min(ROWS_LOOKED_AT)];
    let across = |place: usize, is_heading: fn(&str) -> bool, least: usize| {
        let line = &top[place];
        let headed: Vec<usize> = (0..line.cells.len()).filter(|&at| is_heading(grid.text(line, at))).collect();
        let filled = line.cells.iter().filter(|cell| !cell.trim().is_empty()).count();
        let below = top[place + 1..].iter().flat_map(|line| headed.iter().map(|&at| grid.text(line, at)));
        let below: Vec<&str> = below.filter(|text| !text.is_empty()).collect();
        let is_class =
            |text: &&&str| text.len() > 3 && flag(text).is_none() && !is_heading(text) && !hints::has_time(text);
        let is_grid = headed.len() >= least && headed.len() * 2 >= filled;
        (is_grid && below.iter().filter(is_class).count() * 2 > below.len())
            .then(|| (line.number, some(headed.iter().take(3).map(|&at| format!("`{}`", grid.text(line, at))))))
    };
    let found = |is_heading, least| (0..top.len()).find_map(|place| across(place, is_heading, least));
    // Down the side, they have no header.
    let down = || {
        let mut side = grid.lines.iter().filter(|line| !grid.text(line, 0).is_empty());
        let first = side.clone().take(4).find(|line| hints::is_day_name(grid.text(line, 0)))?;
        let is_headed = |line: &Line| {
            line.number < first.number
                && words(grid.text(line, 0)).len() <= 3
                && line.cells.iter().filter(|it| !it.is_empty()).count() > 1
        };
        (!side.any(is_headed)).then(|| (first.number, format!("`{}`", grid.text(first, 0))))
    };
    let by_name =
        || Some((top.first()?.number, format!("`{}`", grid.name()))).filter(|_| hints::is_day_name(grid.name()));
    let (row, how) = (found(hints::is_day_name, 3)
        .map(|(row, names)| (row, format!("a column for each day ({names})"))))
    .or_else(|| found(hints::is_hours_span, 2).map(|(row, times)| (row, format!("a column for each time ({times})"))))
    .or_else(|| down().map(|(row, name)| (row, format!("the days down its side ({name})"))))
    .or_else(|| by_name().map(|(row, name)| (row, format!("a sheet for each day ({name})"))))?;
    let problem = format!(
        "this is a grid of the week, with {how}, but no classes were found in it under days and times that can be read"
    );
    let mend = "head each slot like `09:00-10:30`, or list each meeting in a row, under `section`, `days`, `start`, `end`, `room` and `instructor`";
    Some(Fault::new(&grid.label, problem, mend).at_row(row))
}

/// What messages call a table of sections.
pub(super) const CLASSES: &str = "a list of classes";

/// What a table was taken for, with the columns that decided it.
fn reading(table: &Table) -> String {
    let kind =
        if table.kind == Kind::Sections { CLASSES.to_owned() } else { format!("the table `{}`", table.kind.name()) };
    let mut columns: Vec<_> = table.columns.iter().filter(|column| !column.echo).collect();
    columns.sort_by_key(|column| !column.field.is_about_time());
    let columns = some(columns.iter().map(|it| format!("`{}` as {}", table.headers[it.index], it.field.name())));
    let columns = if columns.is_empty() { columns } else { format!(" and {columns}") };
    format!("taken for {kind}, with its header in row {}{columns}", table.grid.lines[table.header].number)
}

/// Says what each table that was refused as a whole was taken for, in its first fault.
pub(super) fn with_readings(Faults(mut faults): Faults, tables: &[Table], log: &Log) -> Faults {
    for table in
        tables.iter().filter(|table| log.refused.contains(&table.grid.label) && as_week_grid(&table.grid).is_none())
    {
        if let Some(fault) = faults.iter_mut().find(|fault| fault.file == table.grid.label) {
            fault.problem += &format!(" (the file was {})", reading(table));
        }
    }
    Faults(faults)
}

/// Why a sheet that was tried as `sections` is not read as such, in terms of its own columns.
fn diagnosis(tried: &Table) -> Fault {
    if let Some(fault) = as_week_grid(&tried.grid) {
        return fault;
    }
    let (mut problems, mut mends) = (Vec::new(), Vec::new());
    if Kind::Sections.lacks(|field| tried.has(field)).is_some() {
        problems.push("no column is known to name the classes".to_owned());
        mends.push("head the one that does `section` or `course`");
    }
    let lacks = |fields: &[Field]| !fields.iter().any(|&field| tried.has(field));
    let is_missed = |hint: Hint| match hint {
        Hint::Days => lacks(&[Field::Days, Field::Schedule, Field::Monday]),
        _ => lacks(&[Field::Start, Field::Time, Field::Schedule, Field::Minutes]),
    };
    let unused: Vec<_> = tried
        .unused()
        .filter_map(|(index, sample)| Some((index, Hint::of(&tried.headers[index], &sample)?, sample)))
        .collect();
    let has_clock = unused.iter().any(|(_, hint, _)| *hint == Hint::Times);
    let mut said = Vec::new();
    for (index, hint, sample) in unused
        .iter()
        .filter(|(_, hint, _)| is_missed(*hint) && (*hint == Hint::Times || *hint == Hint::Days || !has_clock))
    {
        if let Some(mend) = hint.mend().filter(|_| !said.contains(hint)) {
            problems.push(format!(
                "the {} in `{}` ({}) are not read",
                hint.name(),
                tried.headers[*index],
                sample.examples()
            ));
            mends.push(mend);
            said.push(*hint);
        }
    }
    if said.is_empty() && is_missed(Hint::Times) {
        problems.push("no column is known to say when they meet or for how long".to_owned());
        mends.push("give `days`, `start` and `end`, or `meetings` and `minutes`");
    }
    if problems.is_empty() {
        problems.push("it was not taken for the table of sections".to_owned());
        mends.push("name the file or sheet `sections`");
    }
    let others = some(
        tried.unused().map(|(index, _)| &tried.headers[index]).filter(|it| !it.is_empty()).map(|it| format!("`{it}`")),
    );
    let others = if others.is_empty() { others } else { format!("; not understood: {others}") };
    let problem = format!("{} (the file was {}{others})", problems.join(", and "), reading(tried));
    let mend = format!(
        "{}. A column can also keep its header, and get its meaning under {}",
        mends.join("; "),
        tried.columns_key()
    );
    Fault::new(&tried.grid.label, problem, mend).at_row(tried.grid.lines[tried.header].number)
}

/// Whether any column of a table is about time, read or not.
pub(super) fn speaks_of_time(table: &Table) -> bool {
    let is_timely = |(index, sample): (usize, Sample)| {
        Hint::of(&table.headers[index], &sample).is_some_and(|hint| hint.mend().is_some())
    };
    table.columns.iter().any(|column| column.field.is_about_time()) || table.unused().any(is_timely)
}

/// Says why there is no table of sections. `strays` are the other sheets, each as it would be read if it were one,
/// and `taken` has the kind of each table that was read.
pub(super) fn explain_no_sections(strays: &[Table], taken: &[(String, Kind)]) -> Option<Fault> {
    let hinted =
        |table: &Table| table.unused().filter(|(at, sample)| Hint::of(&table.headers[*at], sample).is_some()).count();
    let likeness = |table: &&Table| {
        let is_named = Kind::Sections.lacks(|field| table.has(field)).is_none();
        let has_clock = table.grid.lines.iter().take(ROWS_LOOKED_AT).any(|line| line.cells.iter().any(hints::has_time));
        let is_likely = as_week_grid(&table.grid).is_some() || is_named;
        ((is_likely, has_clock), timed_rows(&table.grid), table.columns.len() + hinted(table), table.headers.len())
    };
    let likeliest = strays.iter().rev().max_by_key(likeness)?;
    let mut fault = diagnosis(likeliest);
    // Two columns of nothing known are no timetable in any language, so the user may have meant another file.
    if likeliest.headers.len() <= 2 && likeliest.columns.is_empty() && likeness(&likeliest).1 + hinted(likeliest) == 0 {
        fault.mend = FORMATS.to_owned();
    }
    let others = taken.iter().filter(|(label, _)| *label != fault.file);
    let others = some(others.map(|(label, kind)| format!("{label} as `{}`", kind.name())));
    if !others.is_empty() {
        fault.problem += &format!(". No other file lists classes: it read {others}");
    }
    if !speaks_of_time(likeliest) && taken.iter().any(|(_, kind)| *kind == Kind::Requests) {
        fault.mend += ". If these files are for examinations, timeweave does not timetable those";
    }
    Some(fault)
}

/// Refuses to pass over the sheet that is most like a timetable, and remarks on lesser ones.
pub(super) fn weigh(skipped: &[Table], tables: &[Table], log: &mut Log) {
    let is_timed =
        |table: &&Table| table.has(Field::Minutes) || table.columns.iter().any(|it| it.field.is_about_time());
    let sections = tables.iter().filter(|table| table.kind == Kind::Sections).filter(is_timed);
    let read: usize = sections.map(|table| table.all_rows().count()).sum();
    let mut others = Vec::new();
    for stray in skipped {
        let (timed, label) = (timed_rows(&stray.grid), &stray.grid.label);
        // One time is a date of printing.
        if timed > read.max(1) {
            let mut fault = diagnosis(stray);
            fault.problem = format!("this looks more like a timetable than what was read, but {}", fault.problem);
            fault.mend += &format!(
                ". If it is no part of the term, set table = \"ignore\" under [files.\"{}\"]",
                stray.grid.key()
            );
            log.reject_table(fault);
        } else if timed > 1 {
            log.omissions.remark(format!("{label} holds days or times, and was not read."));
        } else if stray.headers.iter().filter(|it| !it.is_empty()).count() > 1 && stray.all_rows().next().is_some() {
            others.push(label);
        }
    }
    if !others.is_empty() {
        log.omissions.remark(format!("Not read, having the columns of no known table: {}.", some(others)));
    }
}
