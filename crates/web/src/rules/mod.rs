//! A term's rules as sentences: the list, the forms that state them, and changing them.

mod entries;
mod forms;
mod judge;
mod kinds;
mod list;
mod sentence;
mod statement;

use entries::Handle;
pub(super) use forms::forms;
pub(super) use list::{Lift, lifts, list};
use serde::{Deserialize, Serialize};
use statement::{Statement, Stretch};
use timeweave_farm::edit_to_wire;
use timeweave_ingest::{Edit, Period};
use timeweave_model::{KEPT_PREFIX, Time, counted};
use timeweave_service::{Caller, OperationError, Operations, Permission};
use timeweave_wire::v1;

use crate::Result;
use crate::json::Body;

/// The most rules that one call adds.
const MOST_ADDED: usize = 100;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Change {
    term: String,
    /// The handle of a rule.
    remove: Option<String>,
    add: Vec<Statement>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct AddedRules {
    sentences: Vec<String>,
}

/// Removes a rule, adds some, or both, as one version.
pub(super) fn change(operations: &Operations, caller: &Caller, body: Body) -> Result<AddedRules> {
    caller.need(Permission::Schedule)?;
    let Change { term, remove, add } = body.plain()?;
    let invalid = |problem: &str| OperationError::Invalid(problem.into());
    if add.len() > MOST_ADDED || (add.is_empty() && remove.is_none()) {
        return Err(invalid(&format!("give a rule to remove, or from 1 to {MOST_ADDED} to add")));
    }
    let rows = add.iter().map(Statement::row).collect::<Result<Vec<_>>>()?;
    let handle = remove.map(|text| serde_json::from_str(&text)).transpose();
    let sentences: Vec<String> = add.iter().map(|it| it.sentence(&[])).collect();
    let old = match handle.map_err(|_| invalid("that names no rule; look at the list again"))? {
        Some(Handle::Time(..)) if !add.is_empty() => return Err(invalid("that time can be removed, and not changed")),
        Some(Handle::Time(instructor, time)) => {
            return reopen(operations, caller, term, instructor, time).map(|_| AddedRules { sentences });
        }
        Some(Handle::Row(row)) => Some(row),
        None => None,
    };
    // Departments read the history too.
    let note = match (&sentences[..], &old) {
        ([], _) => "removed a rule".to_owned(),
        ([only], _) if !add[0].names.contains_key("student") => {
            format!("{} rule: {only}", if old.is_some() { "changed" } else { "new" })
        }
        (_, Some(_)) => "changed a rule".to_owned(),
        (all, None) => counted(all.len(), "new rule"),
    };
    operations.change_rules(caller, &term, old.as_ref(), &rows, &note).map_err(without_place)?;
    Ok(AddedRules { sentences })
}

/// Whoever fills in a sentence has no file to look in.
fn without_place(error: OperationError) -> OperationError {
    let OperationError::Invalid(text) = &error else { return error };
    let bare = text.lines().next().and_then(|line| line.strip_prefix(KEPT_PREFIX)?.split_once(": "));
    bare.map(|(_, problem)| OperationError::Invalid(problem.to_owned())).unwrap_or(error)
}

/// Takes one time out of those that the files or an edit close for an instructor.
fn reopen(
    operations: &Operations,
    caller: &Caller,
    term: String,
    instructor: String,
    time: Time,
) -> Result<v1::Version> {
    let view = operations.view(caller, &term, "present")?;
    let closed = view.term.instructors.iter().filter(|it| it.name == instructor).flat_map(|it| &it.unavailable);
    let times = closed.filter(|it| !it.source.file.starts_with(KEPT_PREFIX)).map(|it| it.time);
    let (lifted, left): (Vec<Time>, Vec<Time>) = times.partition(|&it| it == time);
    if lifted.is_empty() {
        return Err(OperationError::Stale("somebody has changed that rule meanwhile; look at the list again".into()));
    }
    let period = |time| {
        let Stretch { days, start, end, weeks, .. } = Stretch::of(&view.term, time);
        Period { days, start, end, weeks, ..Period::default() }
    };
    let edit = Edit::SetInstructorAvailability { instructor, unavailable: left.into_iter().map(period).collect() };
    let request = v1::EditTermRequest { term, edits: vec![edit_to_wire(edit)], ..Default::default() };
    operations.edit_term(caller, request)
}
