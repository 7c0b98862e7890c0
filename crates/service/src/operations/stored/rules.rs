//! Stating rules on a stored term, and how far a department may.

use timeweave_ingest::{Ask, Stated};
use timeweave_model::{Format, MeetingId, SectionId, Strength, Term};
use timeweave_wire::v1;

use super::catalog::department_name;
use super::kept::{KeptRow, change_rows_in};
use super::{Operations, Result, View, check_note, cut, find_term};
use crate::privacy::NAMELESS;
use crate::{Caller, OperationError, Permission};

/// The tables whose rows are rules.
const TABLES: [&str; 3] = ["rules", "preferences", "unavailable"];
/// The columns that say whom a row is about.
const WHOM: [&str; 8] = ["sections", "section", "course", "instructor", "group", "student", "department", "room"];

/// A row that was added to one of those tables.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct RuleRow {
    /// The plain name of its table.
    pub table: String,
    /// Its cells that are not empty, by their plain column.
    pub cells: KeptRow,
}

impl RuleRow {
    /// The items of one cell.
    pub fn items(&self, column: &str) -> impl Iterator<Item = &str> + use<'_> {
        self.cells.get(column).into_iter().flat_map(|cell| cell.split(';')).map(str::trim).filter(|it| !it.is_empty())
    }
}

impl Operations {
    /// The rows that have been added to a view's term, in order, or none if the term has changed since its version.
    /// They name students, whoever asks.
    #[doc(hidden)]
    pub fn rule_rows(&self, caller: &Caller, term: &str, view: &View) -> Result<Vec<RuleRow>> {
        caller.need(Permission::Schedule)?;
        let mut rows = Vec::new();
        for table in TABLES {
            rows.extend(self.kept_rows(term, table)?.into_iter().map(|cells| RuleRow { table: table.into(), cells }));
        }
        let latest = self.store.read::<_, OperationError>(|tx| {
            let term = find_term(tx, term)?;
            Ok(tx.sources(term.id, term.version)?.0 == tx.sources(term.id, view.version.number)?.0)
        })?;
        Ok(if latest { rows } else { Vec::new() })
    }

    /// Makes one version without the row `old` and with the rows `new`.
    #[doc(hidden)]
    pub fn change_rules(
        &self,
        caller: &Caller,
        term: &str,
        old: Option<&RuleRow>,
        new: &[RuleRow],
        note: &str,
    ) -> Result<v1::Version> {
        caller.need(Permission::Schedule)?;
        let note = cut(note).replace(char::is_control, " ");
        check_note(&note)?;
        let version = self.store.read(|tx| {
            let term = find_term(tx, term)?;
            self.read_version(tx, term.id, term.version, &[])
        })?;
        if version.term().format != Format::Tables {
            return Err(OperationError::Invalid("only a term that is read from tables takes rules".into()));
        }
        if old.into_iter().chain(new).any(|row| !TABLES.contains(&&*row.table)) {
            return Err(OperationError::Invalid(format!("a rule is a row of {}", TABLES.join(", "))));
        }
        old.into_iter().chain(new).try_for_each(|row| check_own(version.term(), caller, row))?;
        for row in new {
            check_names(version.term(), &version.files.reading.term, row)?;
            if !caller.may(Permission::Manage) {
                check_overrides(&version.files.reading.stated(), row)?;
            }
        }
        self.revise_files(caller, term, &note, |files| {
            TABLES.into_iter().try_for_each(|table| {
                let old = old.filter(|row| row.table == table);
                let new: Vec<_> = new.iter().filter(|row| row.table == table).collect();
                if old.is_none() && new.is_empty() {
                    return Ok(());
                }
                change_rows_in(files, table, |rows| replace(rows, old, &new))
            })
        })
    }
}

impl View {
    /// What its tables state, with no student's name unless it shows those.
    #[doc(hidden)]
    pub fn stated(&self) -> Vec<Stated> {
        let mut all = self.version.files.reading.stated();
        let students = all.iter_mut().filter(|_| !self.shows_students).filter_map(|row| row.names.get_mut("student"));
        students.filter(|names| names[0] != "*").for_each(|names| *names = vec![NAMELESS.to_owned()]);
        all
    }

    /// Whether the caller may change or remove a row.
    #[doc(hidden)]
    pub fn may_state(&self, caller: &Caller, row: &RuleRow) -> bool {
        caller.may(Permission::Schedule) && check_own(self.version.term(), caller, row).is_ok()
    }
}

/// A changed row keeps its place in the list.
fn replace(rows: &mut Vec<KeptRow>, old: Option<&RuleRow>, new: &[&RuleRow]) -> Result<()> {
    let stale = || OperationError::Stale("somebody has changed that rule meanwhile; look at the list again".into());
    let place = old.map(|old| rows.iter().position(|row| *row == old.cells).ok_or_else(stale)).transpose()?;
    if let Some(place) = place {
        rows.remove(place);
    }
    let fresh: Vec<KeptRow> = new.iter().map(|row| row.cells.clone()).filter(|row| !rows.contains(row)).collect();
    if fresh.is_empty() && !new.is_empty() {
        return Err(OperationError::Exists("the term has that rule already".into()));
    }
    let at = place.unwrap_or(rows.len());
    rows.splice(at..at, fresh);
    Ok(())
}

fn has(term: &Term, column: &str, name: &str) -> bool {
    match column {
        "sections" | "section" => term.sections.iter().any(|it| it.name == name),
        "course" => term.courses.iter().any(|it| it.name == name),
        "instructor" => term.instructors.iter().any(|it| it.name == name),
        "group" => term.groups.iter().any(|it| it.name == name),
        "student" => term.students.iter().any(|it| it.name == name),
        "department" => term.departments.iter().any(|it| it == name),
        _ => term.rooms.iter().any(|it| it.name == name),
    }
}

/// The reader only warns of an instructor whom it does not know, and knows nothing that an edit has added.
fn check_names(term: &Term, unedited: &Term, row: &RuleRow) -> Result<()> {
    for (column, name) in WHOM.into_iter().flat_map(|column| row.items(column).map(move |name| (column, name))) {
        let (what, shown) = (column.trim_end_matches('s'), cut(name));
        if name != "*" && !has(term, column, name) {
            return Err(OperationError::Invalid(format!("there is no {what} `{shown}`; choose one from the list")));
        }
        if name != "*" && column != "instructor" && !has(unedited, column, name) {
            let mend = if what == "section" { "state the rule on its course, or add it" } else { "add it" };
            return Err(OperationError::Invalid(format!(
                "the {what} `{shown}` came by an edit, and a rule can name only what the tables have; {mend} to them"
            )));
        }
    }
    Ok(())
}

/// A department may state what binds its own sections and rooms, and nobody else's.
fn check_own(term: &Term, caller: &Caller, row: &RuleRow) -> Result<()> {
    if caller.may(Permission::Manage) {
        return Ok(());
    }
    let own = &*caller.department;
    let is_own_section = |id: SectionId| department_name(term, term.sections[id].department) == own;
    let is_own_meeting = |id: MeetingId| term.meetings[id].sections.iter().all(|&id| is_own_section(id));
    let is_own_class =
        |id: SectionId| is_own_section(id) && term.sections[id].meetings.iter().all(|&it| is_own_meeting(it));
    // In the other tables a department beside a name only describes it.
    let is_narrowed = row.table == "rules" && row.items("department").eq([own]);
    let is_own = |column: &str, name: &str| match column {
        "student" => false,
        "department" => name == own,
        _ if name == "*" => is_narrowed,
        "sections" | "section" => {
            term.sections.indices().filter(|&id| term.sections[id].name == name).all(is_own_class)
        }
        "course" => term.courses.iter().filter(|it| it.name == name).flat_map(|it| it.sections()).all(is_own_class),
        "instructor" => {
            let teaches =
                |&id: &MeetingId| term.meetings[id].instructors.iter().any(|&it| term.instructors[it].name == name);
            term.meetings.indices().filter(teaches).all(is_own_meeting)
        }
        "group" => {
            let parts = term.students.iter().filter(|it| it.group.is_some_and(|id| term.groups[id].name == name));
            parts.flat_map(|it| &it.requests).flat_map(|&id| term.courses[id].sections()).all(is_own_class)
        }
        _ => term.rooms.iter().filter(|it| it.name == name).all(|it| department_name(term, it.department) == own),
    };
    // A room that a preference avoids is not what it is about.
    let columns = WHOM.into_iter().filter(|&column| column != "room" || row.table == "unavailable");
    let names: Vec<(&str, &str)> = columns.flat_map(|column| row.items(column).map(move |it| (column, it))).collect();
    let what = match names.iter().find(|(column, name)| !is_own(column, name)) {
        Some(("student", _)) => "a rule on students".to_owned(),
        Some((_, name)) if *name != "*" => format!("`{}`", cut(name)),
        None if !names.is_empty() => return Ok(()),
        _ => "a rule on everyone".to_owned(),
    };
    Err(OperationError::Forbidden(format!("{what} concerns more than {own}; ask the registrar")))
}

/// A row with a name overrides one on everyone, which would let a department lift what the campus requires.
fn check_overrides(stated: &[Stated], row: &RuleRow) -> Result<()> {
    let is_alike = |other: &&Stated| {
        matches!(other.ask, Ask::Rule(kind) if row.items("rule").eq([kind.name()]))
            && other.strength == Strength::Required
    };
    for other in stated.iter().filter(is_alike) {
        let is_ours =
            other.names.get("department").is_some_and(|it| row.items("department").eq(it.iter().map(|it| &**it)));
        let yields = |column: &str| {
            other.names.get(column).is_some_and(|names| names[0] == "*") && row.items(column).any(|name| name != "*")
        };
        if !is_ours && WHOM.into_iter().any(yields) {
            let problem = "this would take the place of a rule that is required of everyone; ask the registrar";
            return Err(OperationError::Forbidden(problem.into()));
        }
    }
    Ok(())
}
