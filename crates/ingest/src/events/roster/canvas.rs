//! Canvas's enrolments: the files that it imports, and the reports that it writes.

use rustc_hash::FxHashMap;

use super::record::{Key, NAME_THE_ROLES, NOT_STUDENTS, Record, Row, Rows, STUDENTS, UNKNOWN_ROLE};
use super::table::Table;
use crate::spelling::{is_among, squash};

/// Canvas goes by how a status begins. Someone who is invited has a seat, and has only not opened the course yet.
const ENROLLED: [&str; 4] = ["active", "invited", "creationpending", "pending"];
const NOT_ENROLLED: [&str; 6] = ["deleted", "completed", "concluded", "inactive", "rejected", "tobedeleted"];

/// `own_roles` are squashed. Canvas reports a row that it cannot use and goes on, and so does this.
pub(super) fn read(tables: &[&Table], own_roles: &[String], into: &mut Rows) {
    let names = role_names(tables);
    for table in tables {
        let [user, integration, section, course, status] =
            ["user_id", "user_integration_id", "section_id", "course_id", "status"].map(|name| table.column(name));
        let [role, role_id, base] = ["role", "role_id", "base_role_type"].map(|name| table.column(name));
        for cells in table.rows() {
            let (id, written) = (squash(cells.text(role_id)), squash(cells.text(role)));
            let name = if written.is_empty() { names.get(&id).cloned().unwrap_or_default() } else { written };
            let is_student = is_student(&name, &id, &squash(cells.text(base)), own_roles);
            if is_student == Some(false) {
                into.others += 1;
                continue;
            }
            let first = |one, other| if cells.text(one).is_empty() { other } else { one };
            let (student, class) = (cells.student(first(user, integration)), cells.text(first(section, course)));
            let student = match student {
                Ok(student) if !student.is_empty() && !class.is_empty() => student.to_owned(),
                Ok(_) => {
                    into.unlinked.push(cells.source());
                    continue;
                }
                Err(fault) => {
                    into.faults.push(*fault);
                    continue;
                }
            };
            let state = squash(cells.text(status));
            let [is_active, has_ended] =
                [&ENROLLED[..], &NOT_ENROLLED].map(|words| words.iter().any(|word| state.starts_with(word)));
            if is_student.is_none() && !name.is_empty() {
                into.faults.push(*cells.fault(role, UNKNOWN_ROLE, NAME_THE_ROLES));
            } else if is_student.is_none() && id.is_empty() {
                into.bad_rows.push(*cells.fault(role, UNKNOWN_ROLE, "fill in the role"));
            } else if is_student.is_none() {
                into.bad_rows.push(*cells.fault(role_id, UNKNOWN_ROLE, NAME_THE_ROLES));
            } else if !is_active && !has_ended {
                into.bad_rows.push(*cells.fault(status, "this is not a status", "write `active` or `deleted`"));
            } else {
                let (class, is_course) = (class.to_owned(), cells.text(section).is_empty());
                let role = if is_among(&name, STUDENTS) { "student".into() } else { name };
                let key = Key { student, class, is_course, role, role_id: id, ..Key::default() };
                let record = Record { is_active, rank: into.rows.len(), ..Record::default() };
                into.rows.push(Row { key, record, source: cells.source(), ..Row::default() });
            }
        }
    }
}

/// The name of each `role_id`, from the rows that give both.
fn role_names(tables: &[&Table]) -> FxHashMap<String, String> {
    let mut names = FxHashMap::default();
    for table in tables {
        let columns = ["role_id", "role"].map(|name| table.column(name));
        let pairs = table.rows().map(|cells| columns.map(|column| squash(cells.text(column))));
        names.extend(pairs.filter(|pair| pair.iter().all(|text| !text.is_empty())).map(|[id, name]| (id, name)));
    }
    names
}

/// `base` is the built-in role that a report says an institution's own is made from.
fn is_student(name: &str, id: &str, base: &str, own_roles: &[String]) -> Option<bool> {
    if is_among(name, STUDENTS) || own_roles.iter().any(|own| own == name || own == id) {
        return Some(true);
    }
    // Once the students' roles have been named, every other is someone else's.
    let is_left_out = !(own_roles.is_empty() || name.is_empty() && id.is_empty());
    if is_left_out || is_among(name, NOT_STUDENTS) || is_among(base, NOT_STUDENTS) {
        return Some(false);
    }
    is_among(base, STUDENTS).then_some(true)
}
