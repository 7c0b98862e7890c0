//! A rule as the blanks of its sentence, and as a row of one of the tables.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use timeweave_ingest::{Ask, Stated};
use timeweave_model::criteria::{Kind, Window};
use timeweave_model::{Clock, Days, Strength, Term, Time, periods};
use timeweave_service::{OperationError, RuleRow};

use super::kinds::{self, AVOID_ROOM, NO_CLASH, UNAVAILABLE};
use crate::Result;

/// The columns that say whom a rule is about.
const WHOM: [&str; 8] = ["instructor", "group", "student", "section", "course", "department", "component", "room"];
const LONGEST_NOTE: usize = 200;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub(crate) struct Statement {
    pub kind: String,
    /// With none it must hold.
    pub penalty: Option<u32>,
    pub values: Vec<u16>,
    /// By column. `*` is all of them.
    #[cfg_attr(test, ts(type = "Record<string, string[]>"))]
    pub names: BTreeMap<String, Vec<String>>,
    /// Those that it avoids.
    pub rooms: Vec<String>,
    pub when: Vec<Stretch>,
    pub note: String,
}

/// Some hours of some days, as the tables spell them. What is empty does not narrow it.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub(crate) struct Stretch {
    pub days: String,
    pub start: String,
    pub end: String,
    pub weeks: String,
    pub first_date: String,
    pub last_date: String,
}

impl Stretch {
    pub fn of_window(Window { days, start, end }: Window) -> Self {
        let said = |is_said: bool, text: String| if is_said { text } else { String::new() };
        // A closure may begin as the period before it ends, and end as the next one starts.
        let (first, last) = if periods::of(end).is_some() { (start + 10, end - 1) } else { (start, end) };
        Self {
            days: said(days != Days::ALL, days.to_string()),
            start: said(start > 0, Clock(first).to_string()),
            end: said(![24 * 60, periods::WHOLE_DAY.1].contains(&end), Clock(last).to_string()),
            ..Self::default()
        }
    }

    pub fn of(term: &Term, Time { days, start, end, weeks }: Time) -> Self {
        let is_part = weeks.0 & term.all_weeks().0 != term.all_weeks().0;
        let weeks = if is_part { weeks.to_string() } else { String::new() };
        Self { weeks, ..Self::of_window(Window { days, start, end }) }
    }

    fn cells(&self) -> [(&'static str, &str); 6] {
        let Self { days, start, end, weeks, first_date, last_date } = self;
        [
            ("days", days),
            ("start", start),
            ("end", end),
            ("weeks", weeks),
            ("first_date", first_date),
            ("last_date", last_date),
        ]
        .map(|(column, text)| (column, text.as_str()))
    }

    fn is_of_some_weeks(&self) -> bool {
        self.cells()[3..].iter().any(|(_, text)| !text.is_empty())
    }
}

fn refuse<T>(problem: &str) -> Result<T> {
    Err(OperationError::Invalid(problem.into()))
}

impl Statement {
    /// One that must hold, of those names.
    pub fn about(kind: &str, column: &str, names: Vec<String>) -> Self {
        Self { kind: kind.into(), names: [(column.to_owned(), names)].into(), ..Self::default() }
    }

    pub fn of_rule(kind: Kind, strength: Strength) -> Self {
        let window = if let Kind::Set(kind) = kind { kind.criterion().window() } else { None };
        let when = window.map(Stretch::of_window).into_iter().collect();
        Self {
            kind: kind.name().into(),
            penalty: penalty(strength),
            values: kinds::values(kind),
            when,
            ..Self::default()
        }
    }

    pub fn of(term: &Term, stated: &Stated) -> Self {
        let bare = |kind: &str| Self { kind: kind.into(), penalty: penalty(stated.strength), ..Self::default() };
        let asked = match &stated.ask {
            Ask::Rule(kind) => Self::of_rule(*kind, stated.strength),
            Ask::NoClash => bare(NO_CLASH),
            Ask::Times(times) => {
                Self { when: times.iter().map(|&it| Stretch::of(term, it)).collect(), ..bare(UNAVAILABLE) }
            }
            Ask::Rooms(rooms) => Self { rooms: rooms.clone(), ..bare(AVOID_ROOM) },
            Ask::Want(want) => bare(want),
        };
        Self {
            names: stated.names.iter().map(|(column, names)| ((*column).to_owned(), names.clone())).collect(),
            ..asked
        }
    }

    /// A row of `unavailable` as it was written, with its dates.
    pub fn of_closing(row: &RuleRow) -> Self {
        let text = |column: &str| row.cells.get(column).cloned().unwrap_or_default();
        let [days, start, end, weeks, first_date, last_date] =
            Stretch::default().cells().map(|(column, _)| text(column));
        let names = WHOM.map(|column| (column.to_owned(), row.items(column).map(str::to_owned).collect::<Vec<_>>()));
        Self {
            kind: UNAVAILABLE.into(),
            names: names.into_iter().filter(|(_, names)| !names.is_empty()).collect(),
            when: vec![Stretch { days, start, end, weeks, first_date, last_date }],
            ..Self::default()
        }
    }

    pub fn named(&self, column: &str) -> &[String] {
        self.names.get(column).map_or(&[], Vec::as_slice)
    }

    pub fn is_on_all(&self, column: &str) -> bool {
        self.named(column).iter().any(|name| name == "*")
    }

    /// The plainest table that can state it.
    fn table(&self) -> &'static str {
        let is_plain = self.names.len() == 1
            && self
                .names
                .keys()
                .all(|it| it == "section" || !(self.is_on_all(it) || it == "student" || it == "component"));
        match &*self.kind {
            UNAVAILABLE if is_plain && self.penalty.is_none() => "unavailable",
            UNAVAILABLE if is_plain => "preferences",
            AVOID_ROOM => "preferences",
            _ => "rules",
        }
    }

    /// What the reader would take for something else is refused here. It checks the rest.
    fn check(&self) -> Result<()> {
        let Some(wording) = kinds::wording(&self.kind).filter(|it| !it.title.is_empty()) else {
            return refuse("there is no such kind of rule; choose one from the list");
        };
        let (table, names) = (self.table(), || self.names.values().flatten());
        let is_whole = |name: &String| !name.is_empty() && name.trim() == name && !name.contains(';');
        let when = self.when.first().filter(|it| **it != Stretch::default());
        let listed: std::collections::BTreeSet<_> = self.named("section").iter().chain(self.named("course")).collect();
        if self.names.is_empty()
            || self.names.iter().any(|(column, names)| !WHOM.contains(&&**column) || names.is_empty())
        {
            refuse("say whom the rule is about")
        } else if !names().chain(&self.rooms).all(is_whole) {
            refuse("a rule cannot have a name that is empty or holds a semicolon; give each name a box of its own")
        } else if !wording.accepts()(&self.values) || self.penalty == Some(0) {
            refuse("this rule cannot take those numbers; give each within the range of its box")
        } else if self.when.len() > 1 || (when.is_some() != wording.has("when")) {
            refuse(if wording.has("when") {
                "choose the days or the hours"
            } else {
                "this kind of rule holds all week"
            })
        } else if self.rooms.is_empty() == wording.has("rooms") {
            refuse(if wording.has("rooms") { "name the room" } else { "this kind of rule names no room" })
        } else if self.kind == NO_CLASH && listed.len() < 2 {
            refuse("name two different courses or sections")
        } else if self.kind == AVOID_ROOM && (self.names.len() > 1 || self.names.contains_key("student")) {
            refuse("a room is avoided by sections, courses, instructors, groups or a department; name one of those")
        } else if self.names.contains_key("room") && table != "unavailable" {
            refuse("a room can only be closed outright; choose “must”, or say which classes should not use it")
        } else if when.is_some_and(Stretch::is_of_some_weeks) && table != "unavailable" {
            refuse("only a “must” about somebody by name can be for some dates; leave the dates empty")
        } else if self.note.chars().count() > LONGEST_NOTE || self.note.contains(char::is_control) {
            refuse(&format!("the reason must be one line of at most {LONGEST_NOTE} letters"))
        } else {
            Ok(())
        }
    }

    pub fn row(&self) -> Result<RuleRow> {
        self.check()?;
        let (table, mut cells) = (self.table(), BTreeMap::new());
        let mut put = |column: &str, text: &str| {
            if !text.is_empty() {
                cells.insert(column.to_owned(), text.to_owned());
            }
        };
        for (column, names) in &self.names {
            put(if table == "rules" && column == "section" { "sections" } else { column }, &names.join(";"));
        }
        for when in self.when.iter().filter(|it| **it != Stretch::default()) {
            // A table is known by its days or its start.
            put("days", if when.start.is_empty() && !when.is_of_some_weeks() { "MTWRFSU" } else { "" });
            when.cells().into_iter().for_each(|(column, text)| put(column, text));
        }
        put("room", &self.rooms.join(";"));
        put("note", self.note.trim());
        let strength = self.penalty.map_or("required".to_owned(), |penalty| penalty.to_string());
        match table {
            "rules" => {
                put("rule", &self.kind);
                put("strength", &strength);
                put("value", &self.values.iter().map(u16::to_string).collect::<Vec<_>>().join(";"));
            }
            "preferences" => put("penalty", &strength),
            _ => {}
        }
        Ok(RuleRow { table: table.into(), cells })
    }
}

fn penalty(strength: Strength) -> Option<u32> {
    if let Strength::Priced(penalty) = strength { Some(penalty) } else { None }
}
