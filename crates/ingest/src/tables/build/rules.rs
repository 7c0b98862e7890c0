//! The rules that the user states.

use timeweave_model::criteria::{Kind, Spelling, StatedWindow};
use timeweave_model::{Days, Minutes, Strength};

use super::scope::Scope;
use super::stated_rules::{Named, People, StatedRule};
use super::{Builder, instructors};
use crate::spelling::{clock, is_among, numbers, squash};
use crate::tables::field::{self, Field};
use crate::tables::habits::Habits;
use crate::tables::table::{Cell, Row};

const WINDOW: [Field; 3] = [Field::Days, Field::Start, Field::End];

impl Builder<'_> {
    pub(super) fn read_rules(&mut self) {
        let (teaching, spellings) = (instructors::teaching(&self.term), Kind::spellings());
        for (row, habits) in self.rows(field::Kind::Rules) {
            let (kind, strength) = (self.kind(row, habits, &spellings), self.strength(row));
            let said = self.log.count();
            // The kinds that a term holds itself judge all the meetings of a row together.
            let (scope, people) = match kind.map(Kind::released) {
                Some(Some(_)) if self.refuses_everyone(row) => continue,
                Some(Some(_)) => (self.scope(row, Field::Sections), People::default()),
                Some(None) | None => self.people(row),
            };
            let (Some(kind), Some(strength)) = (kind, strength) else { continue };
            let stated = StatedRule { kind, strength, scope, people, source: row.source() };
            if stated.is_idle(&self.term, &teaching) && self.log.count() == said {
                self.log.warn(
                    row.cell(Field::Rule)
                        .fault("this rule covers too few meetings to have any effect", "name more sections"),
                );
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

    /// The sections and courses that a row names, and apart from those its instructors and groups.
    fn people(&mut self, row: Row) -> (Scope, People) {
        let cells @ [sections, instructors, courses, groups] =
            [Field::Sections, Field::Instructor, Field::Course, Field::Group].map(|field| row.cell(field));
        let is_all = |cell: Cell| cell.text == "*";
        if cells.iter().all(|cell| cell.is_empty()) {
            let mend = "name its sections, a course, an instructor or a group";
            self.log.reject(sections.fault("this row names nothing", mend));
        }
        let names = |cell| Cell::items(cell).filter(move |&item| !is_all(item));
        let scope = Scope {
            sections: sections.items().filter_map(|cell| self.sections.expect(cell, "section", self.log)).collect(),
            courses: courses.items().filter_map(|cell| self.courses.expect(cell, "course", self.log)).collect(),
            instructors: Vec::new(),
        };
        let instructors = Named {
            ids: names(instructors).filter_map(|cell| self.instructors.expect(cell, "instructor", self.log)).collect(),
            everyone: instructors.items().any(is_all),
        };
        let groups = Named {
            ids: names(groups).filter_map(|cell| self.groups.expect(cell, "group", self.log)).collect(),
            everyone: groups.items().any(is_all),
        };
        (scope, People { instructors, groups })
    }

    fn kind(&mut self, row: Row, habits: Habits, spellings: &[Spelling]) -> Option<Kind> {
        let cell = row.cell(Field::Rule);
        // The value may follow the name, as in ITC's `MinGap(30)`, but it is in minutes.
        let (name, inline) = cell.text.split_at(
            cell.text.find(|letter: char| letter == '(' || letter.is_ascii_digit()).unwrap_or(cell.text.len()),
        );
        let name = squash(name).replace("minimum", "min").replace("maximum", "max").replace("nooverlap", "notoverlap");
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
        let numbers: Option<Vec<Minutes>> =
            value.text.split([';', ',']).filter(|part| !part.is_empty()).map(numbers::length).collect();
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
