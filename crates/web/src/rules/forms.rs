//! What the page needs to offer each kind of rule as a sentence to fill in.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use timeweave_model::Term;
use timeweave_model::criteria::MIDDAY;
use timeweave_service::{Caller, Permission, View};

use super::kinds::{self, AVOID_ROOM, KINDS, NO_CLASH, Piece, UNAVAILABLE, Wording};
use super::statement::{Statement, Stretch};
use crate::Result;
use crate::views::Nothing;

/// No number of a rule is offered beyond the minutes of a day.
const LARGEST: u16 = 24 * 60;

/// Whom a rule can be about: a label, the columns, and whether it is all of them or some by name.
const SUBJECTS: [(&str, &[&str], bool); 14] = [
    ("Instructor", &["instructor"], false),
    ("Course", &["course"], false),
    ("Section", &["section"], false),
    ("Student group", &["group"], false),
    ("Department", &["department"], false),
    ("Room", &["room"], false),
    ("Student", &["student"], false),
    ("Every instructor", &["instructor"], true),
    ("Every student group", &["group"], true),
    ("Every instructor and group", &["group", "instructor"], true),
    ("Every student", &["student"], true),
    ("Each course", &["course"], true),
    ("Each department", &["department"], true),
    ("All classes", &["section"], true),
];

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct RuleForms {
    kinds: Vec<RuleForm>,
    subjects: Vec<RuleSubject>,
    /// What each column can name.
    #[cfg_attr(test, ts(type = "Record<string, string[]>"))]
    names: BTreeMap<&'static str, BTreeSet<String>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct RuleForm {
    heading: &'static str,
    title: &'static str,
    parts: Vec<RulePart>,
    /// The labels of those that it can be about, the likeliest first.
    subjects: Vec<&'static str>,
    /// How many sections or courses it takes to have an effect.
    fewest: usize,
    /// Whether it can count only some components or departments.
    narrows: bool,
    /// Whether it can be for some dates.
    has_dates: bool,
    usual: Statement,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct RulePart {
    /// `text`, `number`, or a blank of the sentence.
    blank: &'static str,
    /// The words, or a number's unit.
    text: String,
    least: u16,
    most: u16,
    is_optional: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct RuleSubject {
    label: &'static str,
    columns: Vec<&'static str>,
    is_all: bool,
    verb: &'static str,
}

pub(crate) fn forms(view: &View, caller: &Caller, _: Nothing) -> Result<RuleForms> {
    caller.need(Permission::Schedule)?;
    let (term, is_registrar) = (&view.term, caller.may(Permission::Manage));
    let components = term.courses.iter().flat_map(|it| it.components()).map(|it| it.name.clone());
    let students = term.students.iter().filter(|it| it.group.is_none() && view.shows_students);
    let names: BTreeMap<_, BTreeSet<String>> = BTreeMap::from([
        ("instructor", term.instructors.iter().map(|it| it.name.clone()).collect()),
        ("course", term.courses.iter().map(|it| it.name.clone()).collect()),
        ("section", term.sections.iter().filter(|it| !it.meetings.is_empty()).map(|it| it.name.clone()).collect()),
        ("group", term.groups.iter().map(|it| it.name.clone()).collect()),
        ("student", students.map(|it| it.name.clone()).collect()),
        (
            "department",
            term.departments.iter().filter(|it| is_registrar || **it == caller.department).cloned().collect(),
        ),
        ("room", term.real_rooms().map(|id| term.rooms[id].name.clone()).collect()),
        ("component", components.filter(|name| !name.is_empty()).collect()),
    ]);
    let is_offered = |(_, columns, is_all): &(&str, &[&str], bool)| {
        let is_campus = *is_all && (columns[0] == "section" || columns[0] == "department");
        columns.iter().all(|column| !names[column].is_empty()) && (is_registrar || !is_campus)
    };
    let subject = |(label, columns, is_all): (&'static str, &[&'static str], bool)| RuleSubject {
        label,
        columns: columns.to_vec(),
        is_all,
        verb: kinds::verb(columns[0]),
    };
    let subjects: Vec<RuleSubject> = SUBJECTS.into_iter().filter(is_offered).map(subject).collect();
    let kinds = KINDS.iter().flat_map(|(heading, kinds)| kinds.iter().map(move |kind| (*heading, kind)));
    let kinds =
        kinds.filter(|(_, kind)| !kind.title.is_empty()).map(|(heading, kind)| form(term, heading, kind, &subjects));
    Ok(RuleForms { kinds: kinds.collect(), subjects, names })
}

fn form(term: &Term, heading: &'static str, kind: &Wording, subjects: &[RuleSubject]) -> RuleForm {
    let suits = |it: &&RuleSubject| match (kind.key, it.columns[0]) {
        (NO_CLASH, column) => !it.is_all && (column == "course" || column == "section"),
        (AVOID_ROOM, column) => column == "section" || !(it.is_all || column == "room" || column == "student"),
        (key, column) => key == UNAVAILABLE || column != "room",
    };
    let mut suitable: Vec<&RuleSubject> = subjects.iter().filter(suits).collect();
    suitable.sort_by_key(|it| kind.has("classes") && it.label != "Section");
    let (usual, accepts) = (usual(term, kind), kind.accepts());
    let mut places = 0..;
    let part = |piece: Piece| match piece {
        Piece::Text(text) => RulePart { blank: "text", text: text.replace('|', ""), ..RulePart::default() },
        Piece::Blank(blank) => RulePart { blank, ..RulePart::default() },
        Piece::Number { unit, .. } => {
            let (at, mut values) = (places.next().unwrap_or(0), kind.usual_values());
            let mut range = (0..=LARGEST).filter(|&value| {
                values[at] = value;
                accepts(&values)
            });
            let (least, most) = (range.next().unwrap_or(0), range.next_back().unwrap_or(LARGEST));
            RulePart { blank: "number", text: unit.into(), least, most, is_optional: kind.sentence.contains('|') }
        }
    };
    RuleForm {
        heading,
        title: kind.title,
        parts: kind.pieces().map(part).collect(),
        subjects: suitable.into_iter().map(|it| it.label).collect(),
        fewest: if kind.key == NO_CLASH || kind.has("classes") { 2 } else { 1 },
        narrows: ![AVOID_ROOM, NO_CLASH].contains(&kind.key),
        has_dates: kind.key == UNAVAILABLE && term.calendar.is_some(),
        usual,
    }
}

fn usual(term: &Term, kind: &Wording) -> Statement {
    let hours = |days: &str, start: &str, end: &str| Stretch {
        days: days.into(),
        start: start.into(),
        end: end.into(),
        ..Stretch::default()
    };
    let when = match kind.key {
        _ if term.is_in_periods() => None,
        "lunch break" => Some(Stretch::of_window(MIDDAY)),
        "max days within" => Some(hours("MTWRF", "13:00", "")),
        "max share" => Some(hours("", "10:00", "14:00")),
        _ => None,
    };
    let values = if kind.sentence.contains('|') { Vec::new() } else { kind.usual_values() };
    Statement { kind: kind.key.into(), values, when: when.into_iter().collect(), ..Statement::default() }
}

/// The usual policies, on everyone whom the caller may bind. A term with no clock times has no lunch or afternoon.
pub(super) fn policies(term: &Term, caller: &Caller) -> Vec<(&'static str, Statement)> {
    let all = || vec!["*".to_owned()];
    let whom = [("instructor", all(), !term.instructors.is_empty()), ("group", all(), !term.groups.is_empty())];
    let mut names: BTreeMap<_, _> = whom.into_iter().filter(|it| it.2).map(|it| (it.0.to_owned(), it.1)).collect();
    if names.is_empty() {
        return Vec::new();
    }
    if !caller.may(Permission::Manage) {
        names.insert("department".to_owned(), vec![caller.department.clone()]);
    }
    let titled = [("Lunch", "lunch break"), ("Longest day", "work day"), ("A free afternoon", "max days within")];
    let known = titled.into_iter().filter_map(|(title, key)| Some((title, kinds::wording(key)?)));
    let possible = known.filter(|(_, kind)| !(term.is_in_periods() && kind.has("when")));
    possible.map(|(title, kind)| (title, Statement { names: names.clone(), ..usual(term, kind) })).collect()
}
