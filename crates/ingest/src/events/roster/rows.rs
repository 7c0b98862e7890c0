//! Reading the rows of an export.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rustc_hash::FxHashMap;
use timeweave_model::Source;

use super::{Roster, RosterKind, Row};
use crate::events::export::{self, Table};
use crate::grid::{Grid, Line};
use crate::spelling::{is_among, squash};
use crate::{Fault, Faults, InputFile};

const ONE_ROSTER: &[&[&str]] = &[&["classSourcedId"], &["userSourcedId"], &["role"]];
const CANVAS: &[&[&str]] = &[&["user_id", "user_integration_id"], &["section_id", "course_id"], &["status"]];
/// The roles that either system has built in, besides the student's.
const NOT_STUDENTS: &str = "teacher ta observer designer administrator proctor aide guardian parent relative \
    teacherenrollment taenrollment observerenrollment designerenrollment";
const MOST_FAULTS: usize = 200;

impl Roster {
    /// Reads `enrollments.csv`, loose or in an archive, with the manifest and the list of sections if they are there.
    /// `student_roles` are the institution's own names for the role of a student.
    pub fn read(files: &[InputFile], student_roles: &[String]) -> Result<Self, Faults> {
        let grids = export::grids(files)?;
        let mut roster = Self { kind: RosterKind::Delta, others: 0, rows: Vec::new(), aliases: aliases(&grids) };
        let (mut faults, mut kinds) = (Vec::new(), Vec::new());
        for grid in &grids {
            let one_roster = Table::with(grid, ONE_ROSTER).map(|table| (table, true));
            let Some((table, is_one_roster)) = one_roster.or_else(|| Some((Table::with(grid, CANVAS)?, false))) else {
                continue;
            };
            let columns = Columns::of(&table, is_one_roster);
            let has_status = table.rows().any(|line| !table.text(line, columns.status).is_empty());
            kinds.push(if is_one_roster && !has_status { RosterKind::Snapshot } else { RosterKind::Delta });
            for line in table.rows() {
                match columns.row(&table, line, student_roles, roster.rows.len()) {
                    Ok(Some(row)) => roster.rows.push(row),
                    Ok(None) => roster.others += 1,
                    Err(fault) => faults.push(*fault),
                }
            }
        }
        if kinds.is_empty() {
            let mend = "give OneRoster's or Canvas's enrollments.csv, or the archive that holds it";
            let name = files.first().map_or("the input", |file| &file.name);
            return Err(Fault::new(name, "this holds no table of enrolments", mend).into());
        }
        faults.truncate(MOST_FAULTS);
        let whole = kinds.iter().all(|&kind| kind == RosterKind::Snapshot) && !roster.rows.is_empty();
        roster.kind = declared(&grids).unwrap_or(if whole { RosterKind::Snapshot } else { RosterKind::Delta });
        if faults.is_empty() { Ok(roster) } else { Err(Faults(faults)) }
    }
}

struct Columns {
    is_one_roster: bool,
    /// The first of each two that is not empty counts.
    students: [Option<usize>; 2],
    names: [Option<usize>; 2],
    role: (&'static str, Option<usize>),
    status: Option<usize>,
    modified: Option<usize>,
    end: Option<usize>,
}

impl Columns {
    fn of(table: &Table, is_one_roster: bool) -> Self {
        let (students, names) = match is_one_roster {
            true => (["userSourcedId"; 2], ["classSourcedId"; 2]),
            false => (["user_id", "user_integration_id"], ["section_id", "course_id"]),
        };
        let [students, names] = [students, names].map(|names| names.map(|name| table.column(name)));
        let role = if table.column("role").is_some() { "role" } else { "role_id" };
        let [status, modified, end] = ["status", "dateLastModified", "endDate"].map(|name| table.column(name));
        let end = end.filter(|_| is_one_roster);
        Self { is_one_roster, students, names, role: (role, table.column(role)), status, modified, end }
    }

    /// Gives nothing for someone who is not a student.
    fn row(&self, table: &Table, line: &Line, own_roles: &[String], place: usize) -> Result<Option<Row>, Box<Fault>> {
        let text = |column| table.text(line, column);
        let fault = |column, problem, mend| Box::new(table.fault(line, column, problem, mend));
        let role = squash(text(self.role.1));
        if is_among(&role, NOT_STUDENTS) {
            return Ok(None);
        }
        if !is_among(&role, "student studentenrollment") && !own_roles.iter().any(|own| squash(own) == role) {
            // Once the students' roles have been named, every other is someone else's.
            if !own_roles.is_empty() && !role.is_empty() {
                return Ok(None);
            }
            let mend = "name all the roles of students, as with --student-role";
            return Err(fault(self.role.0, "it is not known whether this is a student", mend));
        }
        let first =
            |columns: [Option<usize>; 2]| columns.into_iter().map(text).enumerate().find(|(_, t)| !t.is_empty());
        let (Some((_, student)), Some((which, name))) = (first(self.students), first(self.names)) else {
            let problem = "this row lacks its student or its section";
            return Err(Fault::new(&table.grid.label, problem, "fill it in, or remove the row")
                .at_row(line.number)
                .into());
        };
        if student.contains("E+") && student.parse::<f64>().is_ok() {
            let problem = format!("a spreadsheet has rounded the student's id to `{student}`");
            return Err(Fault::new(&table.grid.label, problem, "load the export itself").at_row(line.number).into());
        }
        let enrolled = match squash(text(self.status)).as_str() {
            "active" => true,
            "" if self.is_one_roster => true,
            "tobedeleted" | "deleted" | "inactive" | "completed" | "deletedlastcompleted" => false,
            _ => return Err(fault("status", "this is not a status", "write `active`, or `tobedeleted` or `deleted`")),
        };
        let moment = |name, column| match text(column) {
            "" => Ok(None),
            text => {
                moment(text).map(Some).ok_or_else(|| fault(name, "this is not a date", "write it like `2026-09-01`"))
            }
        };
        Ok(Some(Row {
            student: student.to_owned(),
            name: name.to_owned(),
            is_course: which == 1,
            enrolled,
            end: moment("endDate", self.end)?.map(|end| TimeZone::UTC.to_datetime(end).date()),
            time: moment("dateLastModified", self.modified)?,
            // OneRoster may withdraw one record of an enrolment and give another, in any order. Canvas goes row by row.
            rank: if self.is_one_roster { enrolled.into() } else { place },
            source: Source { file: table.grid.label.clone(), row: line.number },
        }))
    }
}

/// OneRoster's times are in UTC, and its earlier versions give only dates.
fn moment(text: &str) -> Option<Timestamp> {
    text.parse().ok().or_else(|| TimeZone::UTC.to_timestamp(text.parse().ok()?).ok())
}

/// What OneRoster's manifest says of the enrolments.
fn declared(grids: &[Grid]) -> Option<RosterKind> {
    let manifest = grids.iter().find_map(|grid| Table::with(grid, &[&["propertyName"], &["value"]]))?;
    let (name, value) = (manifest.column("propertyName"), manifest.column("value"));
    let row = manifest.rows().find(|line| manifest.text(line, name) == "file.enrollments")?;
    match squash(manifest.text(row, value)).as_str() {
        "bulk" => Some(RosterKind::Snapshot),
        "delta" => Some(RosterKind::Delta),
        _ => None,
    }
}

/// From OneRoster's `classes.csv` and Canvas's `sections.csv`.
fn aliases(grids: &[Grid]) -> FxHashMap<String, Vec<String>> {
    let mut aliases = FxHashMap::default();
    for (id, names) in [("sourcedId", &["classCode", "title"][..]), ("section_id", &["name"])] {
        for table in grids.iter().filter_map(|grid| Table::with(grid, &[&[id], names])) {
            let (id, names): (_, Vec<_>) = (table.column(id), names.iter().map(|name| table.column(name)).collect());
            for line in table.rows() {
                let names = names.iter().map(|&column| table.text(line, column).to_owned()).collect();
                aliases.insert(table.text(line, id).to_owned(), names);
            }
        }
    }
    aliases
}
