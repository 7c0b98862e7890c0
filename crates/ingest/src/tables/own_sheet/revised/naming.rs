//! The cells that say which section a new row is, written so that it is read under its own name.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use timeweave_model::{SectionId, Term};

use super::Revised;
use super::new_rows::Added;
use crate::spelling::names::subject_code;
use crate::tables::field::Field;
use crate::tables::own_sheet::{Pen, Sheet};
use crate::tables::table::Row;

/// What a column that is not read tells of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Term,
    Course,
    Section,
}

/// Gives a note on each name that the file cannot hold.
pub(super) fn write(pen: &mut Pen, given: &Sheet, added: &[Added], revised: &Revised) -> BTreeSet<String> {
    let (term, table, mut notes) = (revised.term, pen.table, BTreeSet::new());
    let is_unread = |index: &usize| {
        let speech = &table.grid.speech;
        table.columns.iter().all(|column| column.index != *index)
            && !speech.roles.contains_key(index)
            && speech.idle_periods.iter().all(|it| it.0 != *index)
            && speech.weekdays.iter().all(|it| it.0 != *index)
    };
    let unread = (0..table.headers.len()).filter(|index| !added.is_empty() && is_unread(index));
    let unread: Vec<(usize, Reach)> = unread.map(|index| (index, reach(pen, given, term, index))).collect();
    for &Added { row, section, model, .. } in added {
        let (row, own, theirs) = (pen.row(row), &term.sections[section], &term.sections[model]);
        for &(index, reach) in &unread {
            let suffix = |name: &'_ str| name.rsplit_once(['-', '*', ' ', '.', '_']).map(|it| it.1.to_owned());
            match reach {
                Reach::Term => {}
                Reach::Course if own.course == theirs.course => {}
                // Some exports give the end of a section's name a column too.
                _ if suffix(&theirs.name).as_deref() == Some(row.as_written(index)) => {
                    pen.put_at(row, index, &suffix(&own.name).unwrap_or_default())
                }
                _ => pen.put_at(row, index, ""),
            }
        }
        [Field::CrossList, Field::Group].into_iter().for_each(|field| pen.amend(row, field, ""));
        if row.course().is_empty() && row.text(Field::Section).is_empty() && row.text(Field::SectionId).is_empty() {
            continue;
        }
        notes.extend(name(pen, row, term, section, model));
        if own.course != theirs.course {
            course(pen, row, &term.courses[own.course].name, &own.name);
        }
        let component = |id: SectionId| term.component_of(id).map_or("", |it| it.name.as_str());
        let facts = |id: SectionId| {
            let section = &term.sections[id];
            let parent = section.parent.filter(|parent| !revised.cancelled.contains(parent));
            [
                (Field::Title, section.title.as_str()),
                (Field::Component, component(id)),
                (Field::Parent, parent.map_or("", |id| term.sections[id].name.as_str())),
                (Field::Department, section.department.map_or("", |id| term.departments[id].as_str())),
            ]
        };
        for ((field, text), _) in facts(section).into_iter().zip(facts(model)).filter(|(new, old)| new != old) {
            let text = table.values(field).find(|known| known.eq_ignore_ascii_case(text)).unwrap_or(text);
            // An export's departments follow from its subjects.
            if field == Field::Department && !table.plain {
                pen.amend(row, field, text)
            } else {
                pen.put(row, field, text)
            }
        }
    }
    notes
}

/// A course's credits hold for a new section of it, and another section's seats or remarks do not.
fn reach(pen: &Pen, given: &Sheet, term: &Term, index: usize) -> Reach {
    let mut courses: FxHashMap<_, (BTreeSet<SectionId>, BTreeSet<&str>)> = FxHashMap::default();
    for listed in given.listed.iter().filter(|listed| !listed.continues) {
        let (sections, texts) = courses.entry(term.sections[listed.section].course).or_default();
        sections.insert(listed.section);
        texts.insert(pen.row(listed.row).as_written(index));
    }
    let telling = || courses.values().filter(|it| it.0.len() > 1 && it.1.iter().any(|text| !text.is_empty()));
    if courses.values().flat_map(|it| &it.1).collect::<BTreeSet<_>>().len() == 1 {
        Reach::Term
    } else if 4 * telling().filter(|it| it.1.len() > 1).count() > telling().count() {
        Reach::Section
    } else {
        Reach::Course
    }
}

/// The student system gives a new section its number, so that is left empty where the label will do.
fn name<'a>(pen: &mut Pen<'a>, row: Row<'a>, term: &Term, section: SectionId, model: SectionId) -> Option<String> {
    let [(new, course), (old, old_course)] = [section, model]
        .map(|id| (term.sections[id].name.as_str(), term.courses[term.sections[id].course].name.as_str()));
    let (label, has_id) = (row.text(Field::Section), pen.table.has(Field::SectionId));
    let before = old.strip_suffix(label).map_or_else(|| format!("{course}-"), |it| it.replacen(old_course, course, 1));
    let (mut id, mut note) = ("", None);
    let label = match (label.strip_prefix(old), new.strip_prefix(&before)) {
        (Some(title), _) => format!("{new}{}", if course == old_course { title } else { "" }),
        (_, Some(own)) if !label.is_empty() && !own.is_empty() => own.to_owned(),
        _ if has_id && (label.is_empty() || !new.starts_with(course)) => {
            id = new;
            String::new()
        }
        _ => {
            note = (!label.is_empty() && !new.starts_with(course)).then(|| {
                format!("Your own sheet names sections after their courses, so {new} is {course}-{new} there.")
            });
            new.to_owned()
        }
    };
    pen.put(row, Field::Section, &label);
    pen.amend(row, Field::SectionId, id);
    note
}

fn course<'a>(pen: &mut Pen<'a>, row: Row<'a>, course: &str, section: &str) {
    let digits = course.find(|digit: char| digit.is_ascii_digit()).unwrap_or(course.len());
    let (subject, number) = course.rsplit_once(' ').unwrap_or(course.split_at(digits));
    let table = pen.table;
    if let Some(column) = table.column(Field::Subject, 0) {
        let known = table.all_rows().map(|it| it.as_written(column.index)).find(|it| subject_code(it) == subject);
        pen.put_at(row, column.index, known.unwrap_or(subject));
    }
    pen.amend(row, Field::Number, number);
    let is_number = table.has(Field::Subject) && row.text(Field::Course).starts_with(|it: char| it.is_ascii_digit());
    if table.has(Field::Course) || (!table.has(Field::Number) && course != section) {
        pen.put(row, Field::Course, if is_number { number } else { course });
    }
}
