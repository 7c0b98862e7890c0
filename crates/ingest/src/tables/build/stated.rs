//! What the rows of `rules`, `preferences` and `unavailable` say, in the term's names, for showing them to people.

use std::collections::BTreeMap;

use timeweave_model::criteria::Kind;
use timeweave_model::{KEPT_PREFIX, Source, Strength, Term, Time};

use super::Builder;
use super::closures::{Audience, Avoided, Closure};
use super::scope::Scope;
use super::stated_rules::StatedRule;
use crate::Reading;
use crate::spelling::{items, names};
use crate::tables::field::{self, Field};

/// One row. Those that close a time for one instructor, room or section are in the term itself, and not among these.
#[derive(Clone, Debug)]
pub struct Stated {
    /// What it asks.
    pub ask: Ask,
    /// Whom it is about, by the singular name of each column. `*` is all of them.
    pub names: BTreeMap<&'static str, Vec<String>>,
    /// Whether it may be broken.
    pub strength: Strength,
    /// Where it was read.
    pub source: Source,
}

/// What a row asks.
#[derive(Clone, Debug)]
pub enum Ask {
    /// A rule.
    Rule(Kind),
    /// That no meeting of one thing that it lists overlaps a meeting of another.
    NoClash,
    /// That these times stay free.
    Times(Vec<Time>),
    /// That these rooms are not used.
    Rooms(Vec<String>),
    /// An instructor's want, by its name.
    Want(&'static str),
}

impl Reading {
    /// Its rules, then its preferences and closures, and then its instructors' wants.
    #[doc(hidden)]
    pub fn stated(&self) -> Vec<Stated> {
        let (term, Some(basis)) = (&self.term, &self.basis) else { return Vec::new() };
        let rules = basis.rules.iter().map(|rule| of_rule(term, rule));
        let closures = basis.closures.chunk_by(|a, b| a.source == b.source).map(|row| of_closures(term, row));
        let wants = basis.wants.iter().map(|(who, want, source)| Stated {
            ask: Ask::Want(want.name()),
            names: [("instructor", vec![term.instructors[*who].name.clone()])].into(),
            strength: Strength::Priced(term.points.wants),
            source: source.clone(),
        });
        let mut all: Vec<Stated> = rules.chain(closures).chain(wants).collect();
        all.iter_mut().for_each(|row| row.names.retain(|_, names| !names.is_empty()));
        all
    }

    /// The terms that its files hold, each with its number of rows, if there are several.
    #[doc(hidden)]
    pub fn terms(&self) -> &[(String, usize)] {
        self.basis.as_ref().map_or(&[], |basis| &basis.terms)
    }

    /// The standard times that teach about as long a week as `time` does, on more days or on fewer.
    #[doc(hidden)]
    pub fn other_patterns(&self, time: Time) -> Vec<Time> {
        self.basis.as_ref().map_or(Vec::new(), |basis| basis.patterns.in_place_of(time))
    }
}

fn listed(term: &Term, scope: &Scope) -> BTreeMap<&'static str, Vec<String>> {
    BTreeMap::from([
        ("section", scope.sections.iter().map(|&id| term.sections[id].name.clone()).collect()),
        ("course", scope.courses.iter().map(|&id| term.courses[id].name.clone()).collect()),
        ("instructor", scope.instructors.iter().map(|&id| term.instructors[id].name.clone()).collect()),
    ])
}

fn of_rule(term: &Term, rule: &StatedRule) -> Stated {
    let mut names = listed(term, &rule.scope);
    if let Some(it) = &rule.subjects {
        let instructors = it.instructors.ids.iter().map(|&id| term.instructors[id].name.clone());
        let groups = it.groups.ids.iter().map(|&id| term.groups[id].name.clone());
        let departments = it.departments.ids.iter().map(|&id| term.departments[id].clone());
        let columns = [
            ("instructor", instructors.collect(), it.instructors.everyone),
            ("group", groups.collect(), it.groups.everyone),
            ("student", it.students.ids.clone(), it.students.everyone),
            ("department", departments.collect(), it.departments.everyone),
            ("component", it.components.clone(), false),
            ("section", Vec::new(), it.all_sections),
            ("course", Vec::new(), it.each_course),
        ];
        for (column, own, is_all) in columns {
            names.entry(column).or_default().extend(if is_all { vec!["*".to_owned()] } else { own });
        }
    }
    let ask = if rule.is_across { Ask::NoClash } else { Ask::Rule(rule.kind) };
    Stated { ask, names, strength: rule.strength, source: rule.source.clone() }
}

fn of_closures(term: &Term, row: &[Closure]) -> Stated {
    let names = match &row[0].audience {
        Audience::Everyone => [("section", vec!["*".to_owned()])].into(),
        Audience::Named(scope) => listed(term, scope),
        Audience::Departments(ids) => {
            [("department", ids.iter().map(|&id| term.departments[id].clone()).collect())].into()
        }
        Audience::Groups(ids, scope) => {
            let groups = ids.iter().map(|&id| term.groups[id].name.clone()).collect();
            listed(term, scope).into_iter().chain([("group", groups)]).collect()
        }
    };
    let (mut times, mut rooms) = (Vec::new(), Vec::new());
    for closure in row {
        match closure.avoided {
            Avoided::Time(time) => times.push(time),
            Avoided::Room(room) => rooms.push(term.rooms[room].name.clone()),
        }
    }
    let ask = if rooms.is_empty() { Ask::Times(times) } else { Ask::Rooms(rooms) };
    Stated { ask, names, strength: row[0].strength, source: row[0].source.clone() }
}

impl Builder<'_> {
    /// A row that was made on a gateway may be about someone whom only an edit gives a section.
    pub(super) fn admit_instructors_of_kept_rows(&mut self) {
        let kinds = [field::Kind::Rules, field::Kind::Preferences, field::Kind::Unavailable];
        let tables = self.tables.iter().filter(|it| kinds.contains(&it.kind) && it.grid.file.starts_with(KEPT_PREFIX));
        for row in tables.flat_map(|table| table.all_rows()) {
            for name in items(row.text(Field::Instructor)).filter(|name| *name != "*" && !names::is_nobody(name)) {
                if self.instructors.get(name).is_none() {
                    self.warn_of_idle(row.cell(Field::Instructor).part(name));
                    self.instructor(name, row.source());
                }
            }
        }
    }
}
