//! The rules that the user states.

use std::collections::BTreeSet;

use timeweave_model::criteria::{Kind, SetKind, Spelling, StatedWindow};
use timeweave_model::{Days, Minutes, RuleKind, Strength};

use super::names::Names;
use super::scope::Scope;
use super::stated_rules::StatedRule;
use super::subjects::{Campus, Named, Subjects, component_key};
use super::{Builder, instructors};
use crate::Generation;
use crate::spelling::{clock, is_among, numbers, squash};
use crate::tables::field::{self, Field};
use crate::tables::habits::Habits;
use crate::tables::table::{Cell, Row};

/// `not overlap` between the things that a row lists, and not within one.
const NO_CLASH: &str = "noclash";
const WINDOW: [Field; 3] = [Field::Days, Field::Start, Field::End];
const ABOUT: [Field; 7] = [
    Field::Sections,
    Field::Course,
    Field::Instructor,
    Field::Group,
    Field::Student,
    Field::Department,
    Field::Component,
];

impl Builder<'_> {
    pub(super) fn read_rules(&mut self) {
        let (teaching, spellings) = (instructors::teaching(&self.term), Kind::spellings());
        let mut students = None;
        for (row, habits) in self.rows(field::Kind::Rules) {
            let (kind, strength) = (self.kind(row, habits, &spellings), self.strength(row));
            let said = self.log.count();
            // The first release judged all the meetings of a row together.
            let is_whole = self.basis.generation == Generation::First && kind.and_then(Kind::released).is_some();
            let (scope, subjects) = match is_whole {
                true if self.refuses_everyone(row) => continue,
                true => (self.scope(row, Field::Sections), None),
                false => (self.listed(row), Some(self.subjects(row, &mut students))),
            };
            let (Some(kind), Some(strength)) = (kind, strength) else { continue };
            let is_across = squash(row.text(Field::Rule)) == NO_CLASH;
            let stated = StatedRule { kind, is_across, strength, scope, subjects, source: row.source() };
            let campus = Campus { term: &self.term, teaching: &teaching, additions: &self.additions };
            if let Some((field, problem, mend)) = misgiving(&stated, campus).filter(|_| self.log.count() == said) {
                self.log.warn(row.cell(field).fault(problem, mend));
            }
            self.basis.rules.push(stated);
        }
    }

    fn refuses_everyone(&mut self, row: Row) -> bool {
        let cells = [Field::Instructor, Field::Group].map(|field| row.cell(field));
        let Some(cell) = cells.into_iter().find(|cell| cell.text == "*" && self.instructors.get("*").is_none()) else {
            return false;
        };
        let problem = "this rule judges all the meetings of its row together, so it cannot be for `*`";
        self.log.reject(cell.fault(problem, "write a row for each person"));
        true
    }

    /// The sections and courses that a row names.
    fn listed(&mut self, row: Row) -> Scope {
        if ABOUT.iter().all(|&field| row.cell(field).is_empty()) {
            let mend = "name its sections, a course, a department or a person, or write `*` for each of them";
            self.log.reject(row.cell(Field::Sections).fault("this row names nothing", mend));
        }
        Scope {
            sections: named(row.cell(Field::Sections), |cell| self.sections.expect(cell, "section", self.log)).ids,
            courses: named(row.cell(Field::Course), |cell| self.courses.expect(cell, "course", self.log)).ids,
            ..Scope::default()
        }
    }

    /// `students` is filled when a row first names one, as they can be very many.
    fn subjects(&mut self, row: Row, students: &mut Option<Names<usize>>) -> Subjects {
        let [sections, courses, instructors, groups, student, departments, components] = ABOUT.map(|it| row.cell(it));
        let (term, log) = (&self.term, &mut *self.log);
        let roll = || {
            let mut roll = Names::default();
            for (at, student) in term.students.iter().enumerate().filter(|(_, student)| student.group.is_none()) {
                roll.exactly_or_add(&student.name, || at);
            }
            roll
        };
        let students = named(student, |cell| {
            let at = students.get_or_insert_with(roll).expect(cell, "student", log)?;
            Some(term.students[at].name.clone())
        });
        let components = named(components, |cell| {
            let known = term.courses.iter().flat_map(|course| course.components()).map(|it| &*it.name);
            let (known, key): (BTreeSet<&str>, _) = (known.collect(), component_key(cell.text));
            if known.iter().all(|name| component_key(name) != key) {
                log.unknown(cell, "component", known);
            }
            Some(key)
        });
        let subjects = Subjects {
            instructors: named(instructors, |cell| self.instructors.expect(cell, "instructor", log)),
            groups: named(groups, |cell| self.groups.expect_group(cell, log)),
            students,
            departments: named(departments, |cell| self.departments.expect(cell, "department", log)),
            components: if components.everyone { Vec::new() } else { components.ids },
            all_sections: sections.items().any(is_all),
            each_course: courses.items().any(is_all),
            lists_nothing: sections.is_empty() && courses.is_empty(),
        };
        let is_crowded = sections.items().chain(courses.items()).count() > 1;
        if let Some(cell) = [sections, courses].into_iter().find(|cell| is_crowded && cell.items().any(is_all)) {
            log.reject(cell.fault("`*` cannot stand beside other sections or courses", "give it a row of its own"));
        }
        subjects
    }

    fn kind(&mut self, row: Row, habits: Habits, spellings: &[Spelling]) -> Option<Kind> {
        let cell = row.cell(Field::Rule);
        // The value may follow the name, as in ITC's `MinGap(30)`, but it is in minutes.
        let (name, inline) = cell.text.split_at(
            cell.text.find(|letter: char| letter == '(' || letter.is_ascii_digit()).unwrap_or(cell.text.len()),
        );
        let name = squash(name).replace("minimum", "min").replace("maximum", "max").replace("nooverlap", "notoverlap");
        let name = name.replace("idleperday", "idleaday").replace("idleperweek", "idle").replace("idleaweek", "idle");
        let is_across = self.basis.generation > Generation::First && squash(cell.text) == NO_CLASH;
        let name = if is_across { "notoverlap".to_owned() } else { name };
        let Some(spelling) =
            spellings.iter().find(|known| squash(known.name).trim_end_matches('s') == name.trim_end_matches('s'))
        else {
            let mut names: Vec<&str> = spellings.iter().map(|known| known.name).collect();
            names.sort_by(|a, b| {
                strsim::sorensen_dice(&squash(b), &name).total_cmp(&strsim::sorensen_dice(&squash(a), &name))
            });
            let mend = format!("the nearest are `{}`, `{}` and `{}`", names[0], names[1], names[2]);
            self.log.reject(cell.fault(format!("no rule `{}`", cell.text), mend));
            return None;
        };
        let value = if inline.is_empty() { row.cell(Field::Value) } else { cell.part(inline.trim_matches(['(', ')'])) };
        let numbers = values(value.text, spelling.name, self.basis.generation);
        let read = |window| numbers.as_ref().and_then(|numbers| (spelling.read)(numbers, window));
        let has_window = |kind: &Kind| matches!(kind, Kind::Set(kind) if kind.criterion().window().is_some());
        // A window is read only for a kind that has one, so that a note in those columns refuses no other rule.
        let kind = match read(StatedWindow { days: None, start: Some(0), end: Some(clock::DAY) }) {
            Some(kind) if has_window(&kind) => read(self.window(row, habits)?),
            kind => kind,
        };
        let window = if let Some(Kind::Set(kind)) = &kind { kind.criterion().window() } else { None };
        if row.table.grid.speech.is_in_periods && window.is_some_and(|window| window.end <= clock::DAY) {
            let problem = "this rule is about hours of the clock, and the term has only numbered periods";
            self.log
                .reject(cell.fault(problem, "give its `start` and `end` like `period 5`, or add a `periods` table"));
        }
        let stray = WINDOW.map(|field| row.cell(field)).into_iter().find(|cell| !cell.is_empty());
        match (&kind, stray) {
            (None, _) => {
                self.log.reject(value.fault(format!("this is not a value for `{}`", spelling.name), spelling.value));
            }
            (Some(kind), Some(cell)) if !has_window(kind) => self.log.warn(cell.fault(
                format!("`{}` has no window, so it holds all week", spelling.name),
                "leave `days`, `start` and `end` empty",
            )),
            _ => {}
        }
        kind
    }

    /// Nothing if it cannot be read.
    fn window(&mut self, row: Row, habits: Habits) -> Option<StatedWindow> {
        let said = self.log.count();
        let (days, start, end): (Days, _, _) = habits.period(row, self.log);
        let [has_days, has_start, has_end] = WINDOW.map(|field| !row.cell(field).is_empty());
        let window = StatedWindow {
            days: has_days.then_some(days),
            start: has_start.then_some(start),
            end: (has_end || (row.table.grid.speech.is_in_periods && (has_days || has_start))).then_some(end),
        };
        if self.log.count() > said && !row.table.plain {
            let mend = "write `days` as in `MWF`, and `start` and `end` as in `12:00`";
            self.log.reject(row.cell(Field::Rule).fault("this rule's window cannot be read", mend));
        }
        (self.log.count() == said).then_some(window)
    }

    fn strength(&mut self, row: Row) -> Option<Strength> {
        let cell = row.cell(Field::Strength);
        if cell.is_empty() || is_among(&squash(cell.text), "required hard must yes true") {
            return Some(Strength::Required);
        }
        let penalty = numbers::whole(cell.text);
        if penalty.is_none() {
            self.log.reject(cell.fault("this is not a strength", "write `required`, or a penalty such as `5`"));
        }
        penalty.map(Strength::Priced)
    }
}

fn is_all(cell: Cell) -> bool {
    cell.text == "*"
}

/// The names of a cell, each once.
fn named<Id: PartialEq, Ids: IntoIterator<Item = Id>>(cell: Cell, find: impl FnMut(Cell) -> Ids) -> Named<Id> {
    let mut ids = Vec::new();
    for id in cell.items().filter(|&item| !is_all(item)).flat_map(find) {
        if !ids.contains(&id) {
            ids.push(id);
        }
    }
    Named { ids, everyone: cell.items().any(is_all) }
}

/// The numbers of a rule. A count may have its unit after it.
fn values(text: &str, rule: &str, generation: Generation) -> Option<Vec<Minutes>> {
    let parts = || text.split([';', ',']).filter(|part| !part.is_empty()).map(numbers::length).collect();
    let Some(at) = text.find(|it: char| it.is_alphabetic() || it == '%').filter(|_| generation > Generation::First)
    else {
        return parts();
    };
    let (number, unit) = (text[..at].trim(), squash(&text[at..].replace('%', "percent")));
    let is_counted = match &*unit {
        "percent" => rule == "max share",
        "day" | "days" => rule.contains("days"),
        unit => unit.starts_with("change") && rule.contains("changes"),
    };
    // In `1,5 h` the comma parts no two numbers.
    numbers::length(if is_counted { number } else { text }).map(|only| vec![only]).or_else(parts)
}

/// Why a row may not do what its writer meant: the column, the problem and how to mend it.
fn misgiving(row: &StatedRule, campus: Campus) -> Option<(Field, &'static str, &'static str)> {
    let term = campus.term;
    if row.is_idle(campus) {
        return Some((Field::Rule, "this rule covers too few meetings to have any effect", "name more sections"));
    }
    let subjects = row.subjects.as_ref()?;
    let is_of_instructors = subjects.lists_nothing && subjects.groups.is_empty() && subjects.students.is_empty();
    let is_apart = matches!(row.kind, Kind::Pair(RuleKind::NotOverlap | RuleKind::SameAttendees));
    if matches!(row.kind, Kind::Set(SetKind::MaxBuildingChanges(_)))
        && term.rooms.iter().all(|it| it.building.is_none())
    {
        Some((Field::Rule, "no room has a building, so this rule has no effect", "fill in the rooms' `building`"))
    } else if is_apart && is_of_instructors && subjects.instructors.ids.len() > 1 {
        let problem = "this rule is about each of them by themselves, and does not keep one's classes from another's";
        Some((Field::Instructor, problem, "to keep them apart, list their `sections`"))
    } else if subjects.names_people() && !row.scope.courses.is_empty() && row.kind != Kind::Pair(RuleKind::Precedence) {
        let problem = "this rule judges the person's whole week together with the course, and not the course alone";
        Some((Field::Course, problem, "to narrow it, use `component` or `department` in place of `course`"))
    } else {
        None
    }
}
