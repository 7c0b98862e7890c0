//! The rows of the sections tables that belong to the term, each with its section's name and its meetings.

use rustc_hash::{FxHashMap, FxHashSet};

use super::field::Field;
use super::habits::Habits;
use super::log::Log;
use super::pieces::{self, Piece};
use super::table::{Row, Table};
use crate::spelling::{mentions, names, some, squash};
use crate::{Fault, Settings};

/// One row of sections.
pub(crate) struct Entry<'a> {
    pub row: Row<'a>,
    /// Its section's name, which is unique in the term.
    pub name: String,
    pub course: String,
    pub habits: Habits,
    pub instructors: Vec<String>,
    pub pieces: Vec<Piece<'a>>,
}

/// The entries of the term, and its name if the tables give one.
pub(super) fn read<'a>(tables: &[&'a Table], settings: &Settings, log: &mut Log) -> (Vec<Entry<'a>>, Option<&'a str>) {
    let mut rows: Vec<(Row, Habits)> = Vec::new();
    for table in tables {
        let habits = Habits::of(table, settings, log);
        rows.extend(log.rows(table).into_iter().map(|row| (row, habits)));
    }
    let term = choose_term(&rows, settings, log);
    let mut entries = Vec::new();
    for (row, habits) in rows {
        let course = row.course();
        if term.is_some_and(|term| ![term, ""].contains(&row.text(Field::Term))) {
            log.leave_out(row, "another term");
        } else if is_cancelled(row) {
            log.leave_out(row, "cancelled");
        } else if course.is_empty() && row.cell(Field::Section).is_empty() && row.cell(Field::SectionId).is_empty() {
            continuation(row, habits, &mut entries, settings, log);
        } else {
            let (instructors, pieces) = (instructors(row, habits, settings), pieces::read(row, habits, log));
            entries.push(Entry { row, name: String::new(), course: course.into_owned(), habits, instructors, pieces });
        }
    }
    name_sections(&mut entries, log);
    (entries, term)
}

fn is_cancelled(row: Row) -> bool {
    let status = row.text(Field::Status);
    status.eq_ignore_ascii_case("x") || mentions(status, "cancelled canceled cancel canc cncl deleted inactive")
}

/// A row that names no section. In a report it is a further meeting of the one above.
fn continuation<'a>(row: Row<'a>, habits: Habits, entries: &mut [Entry<'a>], settings: &Settings, log: &mut Log) {
    let pieces = pieces::read(row, habits, log);
    let above = entries.last_mut().filter(|above| std::ptr::eq(above.row.table, row.table));
    match above {
        _ if row.table.plain => {
            log.reject(row.cell(Field::Section).fault("this row names no section", "fill it in, or remove the row"))
        }
        Some(above) if !pieces.is_empty() => {
            log.tally(row, "rows with a meeting and no section are taken to continue the row above");
            above.pieces.extend(pieces);
            above.instructors.extend(instructors(row, habits, settings));
        }
        _ => log.leave_out(row, "no course or section is named"),
    }
}

/// The term that the settings name, or else the one with the most rows.
fn choose_term<'a>(rows: &[(Row<'a>, Habits)], settings: &Settings, log: &mut Log) -> Option<&'a str> {
    let mut sizes: FxHashMap<&str, usize> = FxHashMap::default();
    rows.iter().for_each(|(row, _)| *sizes.entry(row.text(Field::Term)).or_default() += 1);
    sizes.remove("");
    let mut terms: Vec<(&str, usize)> = sizes.into_iter().collect();
    terms.sort_unstable();
    let largest = terms.iter().max_by_key(|(_, size)| size)?.0;
    let file = &rows[0].0.table.grid.label;
    let listed = terms.iter().map(|(term, size)| format!("`{term}` ({size} rows)"));
    let named = |name: &String| terms.iter().map(|(term, _)| *term).find(|term| squash(term) == squash(name));
    if let Some(wanted) = &settings.reading.term {
        if named(wanted).is_none() {
            log.reject(Fault::new(
                file,
                format!("no term `{wanted}`"),
                format!("set reading.term to one of {}", some(listed)),
            ));
        }
        return named(wanted).or(Some(largest));
    }
    let chosen = settings.term.name.as_ref().and_then(named).unwrap_or(largest);
    if terms.len() > 1 {
        let all = listed.collect::<Vec<_>>().join(", ");
        log.note(format!("{file} holds several terms: {all}. `{chosen}` is read. Set reading.term for another."));
    }
    Some(chosen)
}

fn instructors(row: Row, habits: Habits, settings: &Settings) -> Vec<String> {
    let mut people = Vec::new();
    for column in row.table.columns.iter().filter(|column| column.field == Field::Instructor) {
        let cell = row.at(column);
        match row.text(Field::GivenName) {
            _ if row.table.plain && !cell.text.contains('\n') => {
                people.extend(cell.items().map(|item| item.text.to_owned()))
            }
            given if !given.is_empty() && people.is_empty() && !cell.text.contains(given) => {
                people.push(format!("{}, {given}", cell.text))
            }
            _ => people.extend(names::people(cell.text, habits.commas_part_people)),
        }
    }
    people.retain(|name| !names::is_nobody(name) && !names::is_listed(name, &settings.reading.no_instructor));
    people
}

/// Labels that are unique as they stand are kept. Those such as `01`, which every course has, get its name first.
fn name_sections(entries: &mut [Entry], log: &mut Log) {
    let mut courses: FxHashMap<&str, &str> = FxHashMap::default();
    let mut qualify = false;
    for entry in entries.iter().filter(|entry| !entry.course.is_empty()) {
        let label = entry.row.cell(Field::Section);
        let first = *courses.entry(label.text).or_insert(&entry.course);
        if label.is_empty() || first == entry.course {
            qualify |= !label.is_empty() && label.text.len() <= 3 && !entry.row.table.plain;
        } else if label.text.len() <= 3 || !entry.row.table.plain {
            qualify = true;
        } else {
            log.reject(label.fault(format!("this section is also one of `{first}`"), "give each section its own name"));
        }
    }
    let mut by_id: FxHashMap<(&str, String), String> = FxHashMap::default();
    let mut taken: FxHashSet<String> = FxHashSet::default();
    let mut unlabelled: FxHashMap<String, usize> = FxHashMap::default();
    for entry in entries {
        let (label, id, course) = (entry.row.text(Field::Section), entry.row.text(Field::SectionId), &entry.course);
        let label = if entry.row.table.plain { label } else { names::without_title(label) };
        let name = match (label, id) {
            ("", "") => {
                let seen = unlabelled.entry(course.clone()).and_modify(|seen| *seen += 1).or_insert(1);
                if *seen == 1 { course.clone() } else { format!("{course} ({seen})") }
            }
            ("", _) => id.to_owned(),
            _ if qualify && !course.is_empty() && !label.starts_with(course.as_str()) => format!("{course}-{label}"),
            _ => label.to_owned(),
        };
        let unique = || if taken.insert(name.clone()) { name.clone() } else { format!("{name} ({id})") };
        entry.name = if id.is_empty() { name } else { by_id.entry((id, name.clone())).or_insert_with(unique).clone() };
        if entry.course.is_empty() {
            entry.course = course_within(entry.row, &entry.name).to_owned();
        }
    }
}

/// `MATH-171` from an export's `MATH-171-A`. In plain tables a section with no course is a course of its own.
fn course_within<'a>(row: Row, name: &'a str) -> &'a str {
    let front = name.rsplit_once(['-', '*', ' ', '.', '_']).map(|(front, _)| front);
    front.filter(|front| !row.table.plain && names::subject_and_level(front).is_some()).unwrap_or(name)
}
