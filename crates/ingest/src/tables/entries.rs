//! The rows of the sections tables that belong to the term, each with its section's name and its meetings.

mod co_teachers;
mod examinations;
mod folds;
mod labels;
mod room_cells;
mod terms;

pub(super) use labels::series;
use rustc_hash::{FxHashMap, FxHashSet};
use terms::{Choice, Tie};

use super::field::Field;
use super::habits::Habits;
use super::load_rows::Load;
use super::log::Log;
use super::one_day;
use super::pieces::{self, Piece};
use super::table::{Row, Table};
use crate::spelling::{mentions, names};
use crate::{Generation, Settings};

/// One row of sections.
#[derive(Clone)]
pub(crate) struct Entry<'a> {
    pub row: Row<'a>,
    /// Its section's name, which is unique in the term.
    pub name: String,
    pub course: String,
    /// The part of the term that it is in, if it says.
    pub part: &'a str,
    pub habits: Habits,
    pub instructors: Vec<String>,
    pub pieces: Vec<Piece<'a>>,
    /// What its hours say, if it is a row of a teaching load.
    pub load: Option<Load>,
}

/// The entries of the term, and its name if the tables give one.
pub(super) fn read<'a>(tables: &[&'a Table], settings: &Settings, log: &mut Log) -> (Vec<Entry<'a>>, Option<&'a str>) {
    let mut rows: Vec<(Row, Habits)> = Vec::new();
    for table in tables {
        let habits = Habits::of(table, settings, log);
        rows.extend(log.rows(table).into_iter().map(|row| (row, habits)));
    }
    let mut choice = Choice::of(&rows, settings, log);
    let (mut entries, is_wary) = (Vec::new(), log.generation() >= Generation::Second);
    let known = if is_wary { full_names(tables) } else { People::default() };
    let kinds: Vec<_> = tables.iter().map(|&table| (table, examinations::telling_columns(table))).collect();
    let kinds = |row: Row| kinds.iter().find(|it| std::ptr::eq(it.0, row.table)).map_or(&[][..], |it| &it.1);
    for (row, habits) in rows {
        let (course, tie) = (row.course(), choice.tie(row, habits));
        let is_unnamed =
            course.is_empty() && row.cell(Field::Section).is_empty() && row.cell(Field::SectionId).is_empty();
        if let Tie::Other(_) = tie {
            log.leave_out(row, "another term");
        } else if is_cancelled(row) {
            log.leave_out(row, "cancelled");
        } else if is_wary && examinations::is_one(row, kinds(row), habits, is_unnamed) {
            log.leave_out(row, "examinations");
        } else if is_unnamed {
            continuation(row, habits, &mut entries, settings, &known, log);
        } else {
            let mut part = row.text(Field::Session);
            if let Tie::Part(words) = tie {
                part = if part.is_empty() { words } else { part };
                log.tally(row, "rows whose term begins with the name of this one are read as part of it");
            } else if tie == Tie::Spelling {
                log.tally(row, "rows that spell this term's name in another way are read as part of it");
            }
            let (instructors, pieces) = (instructors(row, habits, settings, &known), pieces::read(row, habits, log));
            entries.push(Entry {
                row,
                name: String::new(),
                course: course.into_owned(),
                part,
                habits,
                instructors,
                pieces,
                load: None,
            });
        }
    }
    let term = choice.name;
    if is_wary {
        choice.finish(&mut entries, log);
        labels::refuse_remarks(&entries, log);
        labels::keep_courses_apart(&mut entries);
        entries.chunk_by_mut(|a, b| std::ptr::eq(a.row.table, b.row.table)).for_each(labels::name_courses_by_title);
        co_teachers::part_namesakes(&mut entries, log);
    }
    name_sections(&mut entries, log);
    if is_wary {
        room_cells::read(&mut entries, log);
        co_teachers::part_days(&mut entries);
        one_day::part_weeks(entries.iter_mut().map(|entry| (entry.name.as_str(), &mut entry.pieces)).collect());
    }
    (entries, term)
}

pub(super) fn is_cancelled(row: Row) -> bool {
    let status = row.text(Field::Status);
    status.eq_ignore_ascii_case("x") || mentions(status, "cancelled canceled cancel canc cncl deleted inactive")
}

/// A row that names no section. In a report it is a further meeting of the one above.
fn continuation<'a>(
    row: Row<'a>,
    habits: Habits,
    entries: &mut [Entry<'a>],
    settings: &Settings,
    known: &People,
    log: &mut Log,
) {
    let pieces = pieces::read(row, habits, log);
    let above = entries.last_mut().filter(|above| std::ptr::eq(above.row.table, row.table));
    match above {
        _ if row.table.plain => {
            log.reject(row.cell(Field::Section).fault("this row names no section", "fill it in, or remove the row"))
        }
        Some(above) if !pieces.is_empty() => {
            log.tally(row, "rows with a meeting and no section are taken to continue the row above");
            above.pieces.extend(pieces);
            above.instructors.extend(instructors(row, habits, settings, known));
        }
        _ => log.leave_out(row, "no course or section is named"),
    }
}

/// Some people, each as [`names::person`] gives them.
type People = FxHashSet<Vec<String>>;

/// Those whom a cell names with no comma. They show that `Lee, Ann` is one person, where commas mostly part people.
fn full_names(tables: &[&Table]) -> People {
    let cells: FxHashSet<&str> = tables.iter().flat_map(|table| table.values(Field::Instructor)).collect();
    cells.into_iter().flat_map(|text| names::people(text, true)).filter_map(|name| names::person(&name)).collect()
}

fn instructors(row: Row, habits: Habits, settings: &Settings, known: &People) -> Vec<String> {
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
            _ if habits.commas_part_people && !known.is_empty() => {
                for name in names::people(cell.text, false) {
                    let is_one = name.contains(',') && names::person(&name).is_some_and(|it| known.contains(&it));
                    people.extend(names::people(&name, !is_one));
                }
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
    let (mut qualify, is_wary) = (false, log.generation() >= Generation::Second);
    for entry in entries.iter().filter(|entry| !entry.course.is_empty()) {
        let label = entry.row.cell(Field::Section);
        let first = *courses.entry(label.text).or_insert(&entry.course);
        if label.is_empty() || first == entry.course {
            let is_short = label.text.len() <= 3 || (is_wary && super::hints::is_numbered_set(label.text));
            qualify |= !label.is_empty() && is_short && !entry.row.table.plain;
        } else if label.text.len() <= 3 || !entry.row.table.plain {
            qualify = true;
        } else {
            log.reject(label.fault(format!("this section is also one of `{first}`"), "give each section its own name"));
        }
    }
    let firsts = if is_wary { folds::firsts(entries, log) } else { (0..entries.len()).collect() };
    let by_component = if is_wary { labels::numbered_by_component(entries) } else { FxHashSet::default() };
    let mut by_id: FxHashMap<(&str, String), String> = FxHashMap::default();
    let mut taken: FxHashSet<String> = FxHashSet::default();
    let mut unlabelled: FxHashMap<String, usize> = FxHashMap::default();
    for (place, first) in firsts.into_iter().enumerate() {
        if first < place {
            entries[place].name = entries[first].name.clone();
            continue;
        }
        let entry = &mut entries[place];
        let (label, id, course) = (entry.row.text(Field::Section), entry.row.text(Field::SectionId), &entry.course);
        let label = match () {
            () if entry.row.table.plain => label,
            () if is_wary => labels::bare(entry, log),
            () => names::without_title(label),
        };
        let name = match (label, id) {
            ("", "") => {
                let seen = unlabelled.entry(course.clone()).and_modify(|seen| *seen += 1).or_insert(1);
                if *seen == 1 { course.clone() } else { format!("{course} ({seen})") }
            }
            ("", _) => id.to_owned(),
            (_, "") if by_component.contains(course) => {
                format!("{course}-{} {label}", entry.row.text(Field::Component))
            }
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
    let name =
        if row.table.plain || row.table.generation == Generation::First { name } else { names::code_and_title(name).0 };
    let front = name.rsplit_once(['-', '*', ' ', '.', '_']).map(|(front, _)| front);
    front.filter(|front| !row.table.plain && names::subject_and_level(front).is_some()).unwrap_or(name)
}
