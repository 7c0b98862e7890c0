//! What the names of an export's courses and sections hold besides the name.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Entry;
use crate::spelling::names::code_and_title;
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
