//! The sheets of people's weeks. Hours are numbers, so that they can be sorted and added.

use rust_xlsxwriter::{Workbook, XlsxError};

use super::{add_sheet, clipped, finish};
use crate::weeks::{Everyone, KINDS, PersonWeek, WeekFigures, rounded};

/// All instructors and groups are listed, and so many of the students whose weeks are worst.
const MOST_STUDENTS: usize = 500;

/// A heading, and the figure under it.
type Column<T> = (&'static str, fn(&T) -> f64);

const OF_ALL: [Column<WeekFigures>; 8] = [
    ("people", |it| it.people.into()),
    ("days in use", |it| it.days.into()),
    ("mean idle hours", |it| it.idle_hours_mean),
    ("worst idle hours", |it| it.idle_hours_worst),
    ("days without lunch", |it| it.days_without_lunch.into()),
    ("longest run in hours", |it| hours(it.longest_run_minutes.into())),
    ("days of one class", |it| it.single_class_days.into()),
    ("days starting before 9", |it| it.early_days.into()),
];

/// The first three are also given as they were before.
const OF_ONE: [Column<PersonWeek>; 7] = [
    ("idle hours", |it| hours(it.idle_minutes)),
    ("days without lunch", |it| it.days_without_lunch.into()),
    ("longest run in hours", |it| hours(it.longest_run_minutes.into())),
    ("days in use", |it| it.days.into()),
    ("hours in class", |it| hours(it.class_minutes)),
    ("days of one class", |it| it.single_class_days.into()),
    ("days starting before 9", |it| it.early_days.into()),
];

fn hours(minutes: u32) -> f64 {
    rounded(f64::from(minutes) / 60.0)
}

pub(super) fn add(book: &mut Workbook, everyone: &Everyone) -> Result<(), XlsxError> {
    let figures = &everyone.figures;
    if figures.weeks.is_empty() {
        return Ok(());
    }
    let rows = figures.kinds().flat_map(|(kind, now, before)| {
        let rows = before.map(|before| ("before", before)).into_iter().chain([("now", now)]);
        rows.map(move |(when, it)| ([kind, when], OF_ALL.map(|(_, figure)| Some(figure(it))).to_vec()))
    });
    add_figures(book, "weeks in all", ["whose weeks", "timetable"], &OF_ALL.map(|(title, _)| title.to_owned()), rows)?;

    let compared = if figures.weeks_before.is_empty() { 0 } else { 3 };
    let columns = OF_ONE
        .into_iter()
        .enumerate()
        .flat_map(|(at, column)| (at < compared).then_some((column, true)).into_iter().chain([(column, false)]));
    let title = |((title, _), is_before): (Column<PersonWeek>, bool)| {
        format!("{title}{}", if is_before { " before" } else { "" })
    };
    let people = KINDS.into_iter().zip(&everyone.kinds).flat_map(|(kind, people)| {
        people.iter().take(if kind == "students" { MOST_STUDENTS } else { usize::MAX }).map(move |it| (kind, it))
    });
    let rows = people.map(|(kind, (now, before))| {
        let figure = |((_, figure), is_before): (Column<PersonWeek>, bool)| {
            if is_before { before.as_ref().map(figure) } else { Some(figure(now)) }
        };
        ([&*now.name, kind], columns.clone().map(figure).collect())
    });
    add_figures(
        book,
        "weeks, worst first",
        ["whose week", "among"],
        &columns.clone().map(title).collect::<Vec<_>>(),
        rows,
    )
}

fn add_figures<'a>(
    book: &mut Workbook,
    name: &str,
    labels: [&str; 2],
    titles: &[String],
    rows: impl Iterator<Item = ([&'a str; 2], Vec<Option<f64>>)>,
) -> Result<(), XlsxError> {
    let headings: Vec<&str> = labels.into_iter().chain(titles.iter().map(String::as_str)).collect();
    let (sheet, mut row) = (add_sheet(book, name, &headings)?, 0);
    let mut widths: Vec<usize> = headings.iter().map(|heading| heading.len() + 2).collect();
    for (texts, figures) in rows {
        row += 1;
        sheet.write_row(row, 0, texts.map(clipped))?.write_row(row, 2, figures)?;
        widths.iter_mut().zip(texts).for_each(|(width, text)| *width = text.len().max(*width));
    }
    finish(sheet, &widths, row).map(drop)
}
