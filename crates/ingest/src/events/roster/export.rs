//! An export, as it was read.

use timeweave_model::Source;

use super::catalog::Catalog;
use super::record::{Row, Rows};
use super::table::{Kind, Table};
use super::{archive, canvas, one_roster};
use crate::spelling::squash;
use crate::{Fault, Faults, InputFile};

const MOST_FAULTS: usize = 200;

/// What an enrolment file claims to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RosterKind {
    /// Every enrolment. One that it leaves out is dropped.
    Snapshot,
    /// Only what has changed.
    Delta,
}

/// The students' rows of an export.
#[derive(Clone, Debug)]
pub struct Roster {
    /// What the export says that it is. Canvas's files do not say, and are taken as deltas.
    pub kind: RosterKind,
    /// How many rows are of teachers and others, and are passed over.
    pub others: usize,
    pub(super) rows: Vec<Row>,
    pub(super) catalog: Catalog,
    pub(super) unlinked: Vec<Source>,
    pub(super) unread_date: Option<Box<Fault>>,
    pub(in crate::events) bad_rows: Vec<Fault>,
}

impl Roster {
    /// Reads an export's tables, loose or in archives. `student_roles` are the institution's own names or ids for the
    /// role of a student. A row that Canvas would report and pass over is kept for [`Roster::load`] to tell of.
    #[doc(hidden)]
    pub fn read_past_bad_rows(files: &[InputFile], student_roles: &[String]) -> Result<Self, Faults> {
        let grids = archive::grids(files)?;
        let tables: Vec<Table> = grids.iter().filter_map(Table::of).collect();
        let of_kind = |kind| tables.iter().filter(|table| table.kind == kind).collect::<Vec<_>>();
        let (of_one_roster, of_canvas) = (of_kind(Kind::OneRosterEnrolments), of_kind(Kind::CanvasEnrolments));
        let declared = of_kind(Kind::Manifest).into_iter().find_map(one_roster::declared).unwrap_or_default();
        let mut catalog = Catalog::default();
        // What only looks like a class gives way to what is one.
        of_kind(Kind::Titles).into_iter().for_each(|table| catalog.read(table));
        tables.iter().filter(|table| table.kind != Kind::Titles).for_each(|table| catalog.read(table));
        // On a day when only classes changed, the export brings those for the next.
        if of_one_roster.is_empty() && of_canvas.is_empty() && declared != "absent" {
            let mend = "give OneRoster's or Canvas's enrollments.csv, or the archive that holds it";
            let name = files.first().map_or("the input", |file| &file.name);
            return Err(Fault::new(name, "this holds no table of enrolments", mend).into());
        }

        let own_roles: Vec<_> = student_roles.iter().map(|role| squash(role)).filter(|role| !role.is_empty()).collect();
        let mut found = Rows::default();
        of_one_roster.iter().for_each(|table| one_roster::read(table, &own_roles, &mut found));
        canvas::read(&of_canvas, &own_roles, &mut found);
        let Rows { rows, others, unlinked, mut faults, bad_rows } = found;
        let has_students = rows.iter().any(|row| !row.only_ends);
        if !faults.is_empty() || (!has_students && !bad_rows.is_empty()) {
            faults.extend(bad_rows);
            faults.truncate(MOST_FAULTS);
            return Err(Faults(faults));
        }
        let is_whole = match declared.as_str() {
            "bulk" => true,
            "delta" => false,
            _ => has_students && of_canvas.is_empty() && of_one_roster.into_iter().all(one_roster::looks_whole),
        };
        let kind = if is_whole { RosterKind::Snapshot } else { RosterKind::Delta };
        let unread_date = tables.iter().find_map(Table::unread_date);
        Ok(Self { kind, others, rows, catalog, unlinked, unread_date, bad_rows })
    }

    /// The rows that refuse it as a snapshot, since passing over one would drop its student.
    pub(super) fn doubts(&self) -> Vec<Fault> {
        self.bad_rows.iter().take(MOST_FAULTS).cloned().collect()
    }

    pub(in crate::events) fn without_record_ids(&self) -> Self {
        let mut roster = self.clone();
        roster.rows.iter_mut().for_each(|row| row.key.id.clear());
        roster
    }
}
