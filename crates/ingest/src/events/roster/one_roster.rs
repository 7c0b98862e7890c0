//! The rows of OneRoster's `enrollments.csv`, and what its manifest says of them.

use super::record::{Key, NAME_THE_ROLES, NOT_STUDENTS, Record, Row, Rows, STUDENTS, UNKNOWN_ROLE};
use super::table::{Cells, Table};
use crate::Fault;
use crate::spelling::{is_among, squash};

/// `own_roles` are squashed.
pub(super) fn read(table: &Table, own_roles: &[String], into: &mut Rows) {
    let [id, status, modified, class, user, role, begin, end] =
        ["sourcedId", "status", "dateLastModified", "classSourcedId", "userSourcedId", "role", "beginDate", "endDate"]
            .map(|name| table.column(name));
    let mut row = |cells: Cells| -> Result<(), Box<Fault>> {
        let is_active = match squash(cells.text(status)).as_str() {
            "" | "active" => Some(true),
            "tobedeleted" | "deleted" | "inactive" | "completed" | "deletedlastcompleted" => Some(false),
            _ => None,
        };
        let (key, source) = (Key { id: cells.text(id).to_owned(), ..Key::default() }, cells.source());
        let role_name = squash(cells.text(role));
        let is_student = is_among(&role_name, STUDENTS) || own_roles.contains(&role_name);
        // Once the students' roles have been named, every other is someone else's.
        if !is_student && (is_among(&role_name, NOT_STUDENTS) || !(own_roles.is_empty() || role_name.is_empty())) {
            let modified = cells.time(modified).unwrap_or_default();
            let key = Key { student: cells.text(user).to_owned(), ..key };
            into.others += 1;
            into.rows.push(Row { key, modified, only_ends: true, source, ..Row::default() });
            return Ok(());
        }
        let is_deletion = is_active == Some(false) && !key.id.is_empty();
        if !(is_student || (is_deletion && role_name.is_empty())) {
            return Err(cells.fault(role, UNKNOWN_ROLE, NAME_THE_ROLES));
        }
        let key = Key { student: cells.student(user)?.to_owned(), class: cells.text(class).to_owned(), ..key };
        // A deletion needs no more than the record's id.
        let only_ends = key.student.is_empty() || key.class.is_empty() || !is_student;
        if only_ends && !is_deletion {
            return Err(cells.row_fault("this row lacks its student or its section", "fill it in, or remove the row"));
        }
        let not_a_status = || cells.fault(status, "this is not a status", "write `active` or `tobedeleted`");
        let is_active = is_active.ok_or_else(not_a_status)?;
        // One record may be withdrawn and given again in one export, in any order.
        let (begin, rank) = (cells.date(begin).unwrap_or_default(), is_active.into());
        let record = Record { is_active, begin, end: cells.date(end)?, rank, ..Record::default() };
        into.rows.push(Row { key, record, modified: cells.time(modified)?, only_ends, source });
        Ok(())
    };
    let faults: Vec<Fault> = table.rows().filter_map(|cells| row(cells).err()).map(|fault| *fault).collect();
    into.faults.extend(faults);
}

/// Whether no row has a status, as in a bulk file.
pub(super) fn looks_whole(table: &Table) -> bool {
    let status = table.column("status");
    table.rows().all(|cells| cells.text(status).is_empty())
}

/// `bulk`, `delta` or `absent`, if the manifest is as it should be.
pub(super) fn declared(manifest: &Table) -> Option<String> {
    let [name, value] = ["propertyName", "value"].map(|name| manifest.column(name));
    manifest.rows().find(|cells| cells.text(name) == "file.enrollments").map(|cells| squash(cells.text(value)))
}
