//! What changed files come to, and what becomes of the edits on top of them.

use std::collections::BTreeSet;

use serde::Serialize;
use timeweave_model::{Instance, Unavailable, counted};

use super::Sheets;
use super::plain::records;
use crate::tables::field::Field;
use crate::{Edit, Fault, Faults, InputFile, Reading, Settings};

/// An export can have a doubtful cell in every row.
const MOST_WARNINGS: usize = 2_000;

/// A term as it would be with other files.
pub struct Revision {
    /// Those files.
    pub files: Vec<InputFile>,
    /// How they read.
    pub reading: Reading,
    /// The edits that stay on top of them.
    pub edits: Vec<Edit>,
    /// What the user should know of the edits.
    pub notes: Vec<String>,
}

/// What there is to say of some changes.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Remarks {
    /// What keeps them from being saved, each at its own cell.
    pub faults: Vec<Fault>,
    /// The doubtful cells.
    pub warnings: Vec<Fault>,
    /// What becomes of the edits.
    pub notes: Vec<String>,
}

impl Sheets<'_> {
    /// The term with cells that have just been typed. Where they change what an edit speaks of, they are the later word,
    /// and the edit goes. So do those with the keys in `taken_back`.
    pub fn retyped(
        &self,
        files: Vec<InputFile>,
        settings: &Settings,
        taken_back: &[String],
    ) -> Result<Revision, Faults> {
        let reading = crate::read_as(&files, &settings.saying_each_fault(), self.generation)?;
        let mut overtaken = self.overtaken(&reading);
        overtaken.retain(|edit| !taken_back.contains(&edit.key()));
        let gone: BTreeSet<String> = overtaken.iter().map(|edit| edit.key()).chain(taken_back.to_vec()).collect();
        let edits: Vec<Edit> = self.edits.iter().filter(|edit| !gone.contains(&edit.key())).cloned().collect();
        let notes = overtaken.iter().map(|edit| format!("Your change takes the place of the edit “{edit}”."));
        let notes = notes.chain(self.newly_refused(&reading, &edits)).collect();
        Ok(Revision { files, reading, edits, notes })
    }

    /// The term with files that were made elsewhere. They may be older than the edits, which therefore all stay.
    pub fn replaced(&self, files: Vec<InputFile>, settings: &Settings) -> Result<Revision, Faults> {
        let reading = crate::read_as(&files, settings, self.generation)?;
        let overtaken = self.overtaken(&reading).into_iter();
        let notes = overtaken.map(|edit| format!("The edit “{edit}” still holds, whatever the new file says."));
        let notes = notes.chain(self.newly_refused(&reading, &self.edits)).collect();
        Ok(Revision { files, reading, edits: self.edits.clone(), notes })
    }

    /// The edits of things that the new files give otherwise than the old ones.
    fn overtaken(&self, new: &Reading) -> Vec<&Edit> {
        let mut edits = self.in_force();
        edits.retain(|edit| edit.student().is_none());
        let Some(old) = self.reading.as_ref().filter(|_| !edits.is_empty()) else { return Vec::new() };
        let (old, new) = (old.instance(), new.instance());
        edits.retain(|edit| said(&new, edit).is_some_and(|now| Some(now) != said(&old, edit)));
        edits
    }

    fn newly_refused(&self, new: &Reading, edits: &[Edit]) -> Vec<String> {
        if edits.is_empty() {
            return Vec::new();
        }
        let known = self.reading.iter().flat_map(|old| old.refusals(&self.edits));
        let known: BTreeSet<String> = known.map(|refusal| refusal.fault.file).collect();
        let fresh = new.refusals(edits).into_iter().filter(|refusal| !known.contains(&refusal.fault.file));
        let (of_students, others): (Vec<_>, Vec<_>) = fresh.partition(|it| edits[it.index].student().is_some());
        let of_students = of_students.first().map(|first| {
            let count = counted(of_students.len(), "change");
            format!("{count} to what students take can no longer apply: {}.", first.fault.problem)
        });
        let say = |Fault { file, problem, .. }: Fault| format!("The edit “{file}” can no longer apply: {problem}.");
        others.into_iter().map(|refusal| say(refusal.fault)).chain(of_students).collect()
    }
}

/// What a term says of the thing whose state an edit is, if it has that thing and files can say it.
fn said(term: &Instance, edit: &Edit) -> Option<String> {
    let times = |closed: &[Unavailable]| format!("{:?}", closed.iter().map(|it| it.time).collect::<Vec<_>>());
    let room = |name: &str| term.rooms.position(|room| room.name == name);
    let columns: &[&str] = match edit {
        Edit::SetRoom(facts) => return Some(format!("{:?}", records::room(term, room(&facts.room)?))),
        Edit::SetRoomAvailability { room: name, .. } => return Some(times(&term.rooms[room(name)?].unavailable)),
        Edit::SetInstructorAvailability { instructor, .. } => {
            let own = term.instructors.iter().find(|it| it.name == *instructor);
            return Some(times(own.map_or(&[][..], |it| &it.unavailable)));
        }
        Edit::AddSection(_) => &[],
        Edit::ResizeSection { .. } => &["size", "limit"],
        Edit::SetInstructors { .. } => &["instructor"],
        Edit::SetFeatures { .. } => &["features"],
        Edit::SetRoomType { .. } => &["room_type"],
        Edit::PinSection { .. } => &["meetings", "minutes", "days", "start", "end", "room", "fixed"],
        Edit::UnpinSection { .. } => &["fixed"],
        _ => return None,
    };
    let id = term.sections.position(|section| Some(&*section.name) == edit.section())?;
    let cells = records::section(term, id).into_iter().flatten().filter(|(name, _)| columns.contains(name));
    Some(format!("{:?}", cells.collect::<Vec<_>>()))
}

impl Revision {
    /// Its notes and its doubtful cells.
    pub fn remarks(&self) -> Remarks {
        let warnings = self.without_length().chain(self.reading.understanding.warnings.iter().cloned());
        Remarks { faults: Vec::new(), warnings: warnings.take(MOST_WARNINGS).collect(), notes: self.notes.clone() }
    }

    /// The reader takes such a row to need no time. In one that is being typed, the length is more likely forgotten.
    fn without_length(&self) -> impl Iterator<Item = Fault> {
        let untimed = self.reading.term.sections.iter().filter(|section| section.meetings.is_empty());
        untimed.filter_map(|section| {
            let mut tables = self.reading.own_sheets.sheets.iter().map(|sheet| &sheet.table);
            let row = tables.find(|it| it.plain && it.grid.label == section.source.file)?.row(section.source.row)?;
            let mut of_time =
                row.table.columns.iter().filter(|it| it.field.is_about_time() || it.field == Field::Minutes);
            let mend = "say how often and how long it meets, or write `TBA` here if it needs none";
            let fault = row.cell(Field::Minutes).fault("this has no length, so it gets no time", mend);
            of_time.all(|column| row.at(column).is_empty()).then_some(fault)
        })
    }
}
