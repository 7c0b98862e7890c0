//! Edits written into plain tables, so that the tables show the term as it is and have the last word again.
//!
//! An export keeps its edits on top, where they outlast the next export. So do cancellations, closures and what
//! students take, which a later event may take back.

use std::borrow::Cow;
use std::collections::BTreeSet;

use timeweave_model::Instance;

use super::Sheets;
use super::pen::Pen;
use super::plain::{self, records};
use crate::tables::field::{Field, Kind};
use crate::{Edit, Period, Reading};

impl Sheets<'_> {
    /// The same term, with as many of its edits in its files as read back the same.
    pub fn folded(self) -> Self {
        let is_plain = self.tables.iter().all(|table| table.kind != Kind::Sections || table.is_written_plainly());
        let attempt = |kinds: &[Kind]| self.fold(self.reading.as_deref().filter(|_| is_plain)?, kinds);
        let all = [Kind::Sections, Kind::Rooms, Kind::Unavailable];
        let folded = (1..=all.len()).rev().find_map(|count| attempt(&all[..count]));
        folded.unwrap_or(self)
    }

    fn fold(&self, reading: &Reading, kinds: &[Kind]) -> Option<Self> {
        let is_wanted = |edit: &&Edit| table_of(edit).is_some_and(|kind| kinds.contains(&kind));
        let wanted: Vec<Edit> = self.in_force().into_iter().filter(is_wanted).cloned().collect();
        if wanted.is_empty() || self.tables.is_empty() {
            return None;
        }
        // Nothing is cancelled here, so what the files hold keeps its ids.
        let target = reading.edited(self.settings, &wanted);
        let (term, mut pen, mut keys) = (target.instance(), Pen::new(&self.tables), BTreeSet::new());
        for (index, edit) in wanted.iter().enumerate() {
            if target.refused.iter().all(|refusal| refusal.index != index) {
                self.write_edit(&mut pen, reading, &term, edit)?;
                keys.insert(edit.key());
            }
        }
        let files = pen.write(&self.files).ok()?;
        let again = crate::read_as(&files, self.settings, self.generation).ok()?;
        let edits: Vec<Edit> = self.edits.iter().filter(|edit| !keys.contains(&edit.key())).cloned().collect();
        let (before, after) = (reading.edited(self.settings, &self.edits), again.edited(self.settings, &edits));
        plain::state_the_same(&before.instance(), &after.instance())
            .then(|| Self::new(files, self.settings, self.generation, Some(Cow::Owned(again)), edits))
    }

    /// `term` has all the edits.
    fn write_edit(&self, pen: &mut Pen, reading: &Reading, term: &Instance, edit: &Edit) -> Option<()> {
        let columns: &[&str] = match edit {
            Edit::SetRoom(facts) => {
                let table = self.plain_table(pen, Kind::Rooms).filter(|&at| !self.tables[at].is_absent())?;
                let id = term.rooms.position(|room| room.name == facts.room)?;
                let record = records::room(term, id);
                match reading.term.rooms.get(id) {
                    Some(room) => {
                        let at = pen.at(&room.source).filter(|at| self.tables[at.0].kind == Kind::Rooms)?;
                        pen.copy(at, &record, &["capacity", "building", "type", "features", "department"]);
                    }
                    None => pen.append(table, &record),
                }
                return Some(());
            }
            Edit::SetRoomAvailability { room, unavailable } => return self.bar(pen, Field::Room, room, unavailable),
            Edit::SetInstructorAvailability { instructor, unavailable } => {
                return self.bar(pen, Field::Instructor, instructor, unavailable);
            }
            Edit::ResizeSection { .. } => &["size", "limit"],
            Edit::SetInstructors { .. } => &["instructor"],
            Edit::SetFeatures { .. } => &["features"],
            Edit::SetRoomType { .. } => &["room_type"],
            Edit::PinSection { .. } => &["days", "start", "end", "room", "fixed"],
            Edit::UnpinSection { .. } => &["fixed"],
            _ => &[],
        };
        let id = term.sections.position(|section| Some(&*section.name) == edit.section())?;
        if reading.term.sections.get(id).is_none() {
            // Its rows have all that the other edits say of it.
            if matches!(edit, Edit::AddSection(_)) {
                let table = self.plain_table(pen, Kind::Sections)?;
                records::section(term, id).iter().for_each(|record| pen.append(table, record));
            }
        } else if matches!(edit, Edit::ResizeSection { .. }) {
            let record = records::meeting(term, id, None);
            pen.rows_of_section(reading, id).into_iter().for_each(|at| pen.copy(at, &record, columns));
        } else {
            for &meeting in &term.sections[id].meetings {
                let record = records::meeting(term, id, Some(meeting));
                pen.rows_of_meeting(reading, meeting).into_iter().for_each(|at| pen.copy(at, &record, columns));
            }
        }
        Some(())
    }

    fn plain_table(&self, pen: &Pen, kind: Kind) -> Option<usize> {
        pen.of_kind(kind).into_iter().find(|&at| self.tables[at].is_written_plainly())
    }

    /// Puts these times in the place of those at which a room or an instructor is unavailable.
    fn bar(&self, pen: &mut Pen, whom: Field, name: &str, periods: &[Period]) -> Option<()> {
        let own = self.plain_table(pen, Kind::Unavailable)?;
        for table in pen.of_kind(Kind::Unavailable) {
            for row in self.tables[table].all_rows() {
                let mut others = [Field::Instructor, Field::Room, Field::Section].into_iter().filter(|&it| it != whom);
                let at = (table, row.line.number);
                if pen.strike(at, whom, name) == Some(true) && others.all(|field| row.cell(field).is_empty()) {
                    pen.clear(at);
                }
            }
        }
        for period in periods {
            for column in [whom.name(), "days", "start", "end"] {
                pen.column(own, column);
            }
            pen.append(own, &records::period(whom.name(), name, period));
        }
        Some(())
    }
}

/// The table that can say what an edit does.
fn table_of(edit: &Edit) -> Option<Kind> {
    match edit {
        Edit::SetRoom(_) => Some(Kind::Rooms),
        Edit::SetRoomAvailability { .. } | Edit::SetInstructorAvailability { .. } => Some(Kind::Unavailable),
        Edit::CancelSection { .. } => None,
        _ => edit.section().filter(|_| edit.student().is_none()).map(|_| Kind::Sections),
    }
}
