//! What the names of an export's courses and sections hold besides the name.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Entry;
use crate::spelling::names::{code_and_title, subject_and_level};
use crate::spelling::{squash, weeks};
use crate::tables::field::Field;
use crate::tables::log::Log;
use crate::tables::table::Row;

/// The sections of each series, with its name as their labels write it.
type Series<'a> = FxHashMap<String, FxHashMap<&'a str, &'a str>>;

/// Gives courses their whole names back where one code has several titles.
pub(super) fn keep_courses_apart(entries: &mut [Entry]) {
    let mut titles: FxHashMap<&str, FxHashSet<String>> = FxHashMap::default();
    let parts = |row: Row<'_>| !row.table.plain && !code_and_title(row.text(Field::Course)).1.is_empty();
    for entry in entries.iter().filter(|entry| parts(entry.row)) {
        let (code, title) = code_and_title(entry.row.text(Field::Course));
        titles.entry(code).or_default().insert(squash(title));
    }
    for entry in entries.iter_mut().filter(|entry| parts(entry.row)) {
        if titles.get(&*entry.course).is_some_and(|titles| titles.len() > 1) {
            entry.course = entry.row.text(Field::Course).to_owned();
        }
    }
}

/// In one table with no column of courses, lets the title name the course wherever the section's label cannot.
pub(super) fn name_courses_by_title(entries: &mut [Entry]) {
    let is_open = |row: Row<'_>| {
        let (table, label) = (row.table, row.text(Field::Section));
        row.course().is_empty()
            && !label.is_empty()
            && !row.cell(Field::Title).is_empty()
            && row.cell(Field::SectionId).is_empty()
            && (!table.plain || label.len() <= 3)
            && super::course_within(row, label) == code_and_title(label).0
    };
    let mut titles: FxHashMap<&str, FxHashSet<String>> = FxHashMap::default();
    for row in entries.iter().map(|entry| entry.row).filter(|&row| is_open(row)) {
        titles.entry(row.text(Field::Section)).or_default().insert(squash(row.text(Field::Title)));
    }
    let is_habit = titles.values().filter(|titles| titles.len() > 1).count() * 2 >= titles.len();
    for entry in entries.iter_mut().filter(|entry| is_open(entry.row)) {
        let (table, label) = (entry.row.table, entry.row.text(Field::Section));
        let is_bare = label.len() <= 3 || table.grid.speech.is_foreign();
        if is_habit || titles[label].len() > 1 || (is_bare && !table.plain && subject_and_level(label).is_none()) {
            entry.course = entry.row.text(Field::Title).to_owned();
        }
    }
}

/// Refuses a class that is called only `(online)` or the like. A report has wrapped its name onto another row.
pub(super) fn refuse_remarks(entries: &[Entry], log: &mut Log) {
    for Entry { row, .. } in entries.iter().filter(|it| !it.row.table.plain && !it.pieces.is_empty()) {
        let cell = row.cell(Field::Course);
        let inner = cell.text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let is_remark = inner.is_some_and(|inner| inner.chars().all(|it| it.is_alphabetic() || it == ' '));
        if is_remark && [Field::Section, Field::SectionId, Field::Title].iter().all(|&it| row.cell(it).is_empty()) {
            let mend = "write the course's name in this cell, and if it has a row of its own, remove that row";
            log.reject(cell.fault("this is a remark in brackets, and names no course", mend));
        }
    }
}

/// A section's label without its course's title, and without the `<9-11>` that marks the rows of some of its weeks.
pub(super) fn bare<'a>(entry: &Entry<'a>, log: &mut Log) -> &'a str {
    let (row, label) = (entry.row, entry.row.text(Field::Section));
    let variant = label.strip_suffix('>').and_then(|rest| rest.rsplit_once('<'));
    if let Some((front, _)) = variant.filter(|(front, list)| !front.is_empty() && weeks::parse(list).is_some()) {
        log.tally(row, "names that end in weeks, like `<9-11>`, are read as those weeks of the section of that name");
        return front.trim_end();
    }
    let (code, title) = code_and_title(label);
    let is_repeated = || [row.text(Field::Title), code_and_title(row.text(Field::Course)).1].contains(&title);
    if !title.is_empty() && is_repeated() && !entry.course.contains(" - ") { code } else { label }
}

/// The courses whose lectures and labs are each numbered on their own, so that a label alone names no section.
pub(super) fn numbered_by_component(entries: &[Entry]) -> FxHashSet<String> {
    let mut labels: FxHashMap<&str, BTreeMap<&str, BTreeSet<&str>>> = FxHashMap::default();
    for Entry { row, course, .. } in entries.iter().filter(|it| !it.row.table.plain && !it.course.is_empty()) {
        let [label, component, id] = [Field::Section, Field::Component, Field::SectionId].map(|field| row.text(field));
        if id.is_empty() && !label.is_empty() && !component.is_empty() {
            labels.entry(course).or_default().entry(component).or_default().insert(label);
        }
    }
    let are_own = |sets: &BTreeMap<&str, BTreeSet<&str>>| {
        sets.values().take(20).any(|a| sets.values().any(|b| a != b && !a.is_disjoint(b)))
    };
    labels.into_iter().filter(|(_, sets)| are_own(sets)).map(|(course, _)| course.to_owned()).collect()
}

/// The component of each section whose name shows a finer one than its row does: a student takes one of `Workshop/01`
/// to `/09`, and also one of `Skills Workshop/01` to `/09`.
pub(in crate::tables) fn series<'e>(entries: &'e [Entry]) -> FxHashMap<&'e str, &'e str> {
    let mut kinds: FxHashMap<(&str, &str), Series> = FxHashMap::default();
    for entry in entries.iter().filter(|entry| !entry.row.table.plain) {
        let numbered = entry.name.rsplit_once('/').filter(|(_, rest)| rest.starts_with(|it: char| it.is_ascii_digit()));
        if let Some((front, _)) = numbered {
            let series = front.rsplit([' ', '/']).next().filter(|_| !front.contains(" - "));
            let series = series.or_else(|| front.rsplit(" - ").next()).unwrap_or(front);
            let kind = kinds.entry((&entry.course, entry.row.text(Field::Component))).or_default();
            kind.entry(squash(series)).or_default().insert(&entry.name, series);
        }
    }
    let is_word = |series: &String| series.contains(char::is_alphabetic) && !series.contains(char::is_numeric);
    kinds.values_mut().for_each(|all| all.retain(|series, sections| sections.len() > 1 && is_word(series)));
    kinds.into_values().filter(|all| all.len() > 1).flat_map(|all| all.into_values().flatten()).collect()
}
