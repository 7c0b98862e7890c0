//! The rows of the sections tables that belong to the term, each with its section's name and its meetings.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use timeweave_model::counted;

use super::field::Field;
use super::habits::Habits;
use super::log::Log;
use super::one_day;
use super::pieces::{self, Piece};
use super::table::{Row, Table};
use super::term_names;
use crate::spelling::{is_among, mentions, names, some, squash, words};
use crate::{Fault, Generation, Settings};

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
    let (mut entries, is_wary) = (Vec::new(), log.generation() >= Generation::Second);
    let whole_year = term.filter(|_| is_wary).and_then(|term| whole_year_around(term, &rows, log)).unwrap_or_default();
    let known = if is_wary { full_names(tables) } else { People::default() };
    let mut others: BTreeMap<&str, usize> = BTreeMap::new();
    for (row, habits) in rows {
        let (course, own) = (row.course(), row.text(Field::Term));
        let is_unnamed =
            course.is_empty() && row.cell(Field::Section).is_empty() && row.cell(Field::SectionId).is_empty();
        let is_akin = |term| is_wary && (is_part_of(own, term) || term_names::are_same(own, term));
        if !term.is_none_or(|term| [term, whole_year, ""].contains(&own) || is_akin(term)) {
            *others.entry(own).or_default() += 1;
            log.leave_out(row, "another term");
        } else if is_cancelled(row) {
            log.leave_out(row, "cancelled");
        } else if is_wary && is_examination(row, habits, is_unnamed) {
            log.leave_out(row, "examinations");
        } else if is_unnamed {
            continuation(row, habits, &mut entries, settings, &known, log);
        } else {
            if term.is_some_and(|term| is_part_of(own, term)) {
                log.tally(row, "rows whose term begins with the name of this one are read as part of it");
            } else if term.is_some_and(|term| own != term && term_names::are_same(own, term)) {
                log.tally(row, "rows that spell this term's name in another way are read as part of it");
            }
            let (instructors, pieces) = (instructors(row, habits, settings, &known), pieces::read(row, habits, log));
            entries.push(Entry { row, name: String::new(), course: course.into_owned(), habits, instructors, pieces });
        }
    }
    if let Some(term) = term.filter(|_| is_wary && !others.is_empty()) {
        let others = some(others.iter().map(|(name, &rows)| format!("`{name}` ({})", counted(rows, "row"))));
        log.omissions.remark(format!("Only the term `{term}` was read, and not {others}."));
    }
    name_sections(&mut entries, log);
    if is_wary {
        one_day::part_weeks(entries.iter_mut().map(|entry| (entry.name.as_str(), &mut entry.pieces)).collect());
    }
    (entries, term)
}

fn is_cancelled(row: Row) -> bool {
    let status = row.text(Field::Status);
    status.eq_ignore_ascii_case("x") || mentions(status, "cancelled canceled cancel canc cncl deleted inactive")
}

/// Whether an export's row is an examination of one date, or that of the section above.
fn is_examination(row: Row, habits: Habits, is_unnamed: bool) -> bool {
    let is_once = || {
        let [range, first, last] = [Field::Dates, Field::FirstDate, Field::LastDate].map(|field| row.cell(field));
        habits.dates(range, first, last, &mut Log::default()).is_some_and(|(first, last)| first == last)
    };
    !row.table.plain
        && mentions(row.text(Field::Component), "exam exams examination final midterm")
        && (is_unnamed || is_once())
}

/// Whether a name is that of `term` with a remark, as in `Sem 1 - odd weeks`.
fn is_part_of(name: &str, term: &str) -> bool {
    name.strip_prefix(term).is_some_and(|rest| rest.starts_with(" - ") || rest.starts_with(" ("))
}

/// The value of the term column that stands for the whole year of which `term` is a part.
fn whole_year_around<'a>(term: &str, rows: &[(Row<'a>, Habits)], log: &mut Log) -> Option<&'a str> {
    let is_year = |name: &&str| {
        let letters: String = squash(name).chars().filter(|letter| letter.is_alphabetic()).collect();
        is_among(&letters, "fullyear allyear wholeyear yearlong annual year yr y fy both bothsemesters")
    };
    let names: FxHashSet<&str> = rows.iter().map(|(row, _)| row.text(Field::Term)).collect();
    let mut years: Vec<&str> = names.into_iter().filter(is_year).collect();
    if years.len() > 1 {
        years.retain(|name| words(name).iter().any(|word| words(term).contains(word)));
    }
    let year = years.into_iter().min().filter(|_| !is_year(&term))?;
    log.note(format!("The rows of `{year}` are read as part of `{term}`."));
    Some(year)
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

/// The term that the settings name, or else the one with the most rows.
fn choose_term<'a>(rows: &[(Row<'a>, Habits)], settings: &Settings, log: &mut Log) -> Option<&'a str> {
    let mut sizes: FxHashMap<&str, usize> = FxHashMap::default();
    rows.iter().for_each(|(row, _)| *sizes.entry(row.text(Field::Term)).or_default() += 1);
    sizes.remove("");
    let mut terms: Vec<(&str, usize)> = sizes.into_iter().collect();
    let is_wary = log.generation() >= Generation::Second;
    if is_wary {
        terms = term_names::joined(terms);
    }
    terms.sort_unstable();
    let largest = terms.iter().max_by_key(|(_, size)| size)?.0;
    let file = &rows[0].0.table.grid.label;
    let listed = terms.iter().map(|(term, size)| format!("`{term}` ({size} rows)"));
    let named = |name: &String| {
        let is_it = |term: &&str| squash(term) == squash(name) || (is_wary && term_names::are_same(term, name));
        terms.iter().map(|(term, _)| *term).find(is_it)
    };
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
    let keeps_titles = log.generation() >= Generation::Second && dashes_tell_apart(entries);
    let mut by_id: FxHashMap<(&str, String), String> = FxHashMap::default();
    let mut taken: FxHashSet<String> = FxHashSet::default();
    let mut unlabelled: FxHashMap<String, usize> = FxHashMap::default();
    for entry in entries {
        let (label, id, course) = (entry.row.text(Field::Section), entry.row.text(Field::SectionId), &entry.course);
        let label = if entry.row.table.plain || keeps_titles { label } else { names::without_title(label) };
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

/// Whether what follows a dash in the labels is part of the name, as in `GEO1 - Tutorial/02`, and no mere title.
fn dashes_tell_apart(entries: &[Entry]) -> bool {
    let mut labels: FxHashMap<(&str, &str), &str> = FxHashMap::default();
    entries.iter().any(|entry| {
        let label = entry.row.text(Field::Section);
        *labels.entry((&entry.course, names::without_title(label))).or_insert(label) != label
    })
}

/// `MATH-171` from an export's `MATH-171-A`. In plain tables a section with no course is a course of its own.
fn course_within<'a>(row: Row, name: &'a str) -> &'a str {
    let front = name.rsplit_once(['-', '*', ' ', '.', '_']).map(|(front, _)| front);
    front.filter(|front| !row.table.plain && names::subject_and_level(front).is_some()).unwrap_or(name)
}
