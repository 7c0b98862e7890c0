//! From a reading and its edits to the edited term.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use timeweave_model::{Additions, DepartmentId, Instance, MeetingId, Term, Timetable, counted};

use super::editor::{Checked, Editor, Flaw};
use super::{Edit, cancel, carry, pins};
use crate::spelling::squash;
use crate::tables::Revised;
use crate::{Fault, Faults, InputFile, OwnSheets, Reading, Settings, WrittenBack};

/// A term with its edits applied.
#[derive(Clone, Debug)]
pub struct Edited {
    /// The term.
    pub term: Term,
    /// What the edits did that they do not say, and a warning for those that were refused.
    pub notes: Vec<String>,
    /// The edits that cannot apply, in their order. The term is as it would be without them.
    pub refused: Vec<Refusal>,
    additions: Additions,
    /// The term with what was cancelled and whoever has left, if there are any. It has the ids of the files.
    uncut: Option<Box<Term>>,
    /// The edits that count, but for those of students.
    applied: Vec<Edit>,
}

/// Why an edit cannot apply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// Its place in the list.
    pub index: usize,
    /// What is wrong. The edit's sentence stands where a file's name would.
    pub fault: Fault,
    /// The name that the term lacks, if that is what is wrong.
    pub missing: Option<String>,
}

impl Refusal {
    pub(super) fn new(index: usize, edit: &Edit, Flaw { problem, mend, missing }: Flaw) -> Self {
        Self { index, fault: Fault::new(edit.to_string(), problem, mend), missing }
    }
}

impl Reading {
    /// The term after all its edits, with the rules and prices that it would have if its tables had been changed so.
    pub fn edited(&self, settings: &Settings, edits: &[Edit]) -> Edited {
        if edits.is_empty() {
            let (term, additions) = (self.term.clone(), self.additions.clone());
            return Edited {
                term,
                additions,
                notes: Vec::new(),
                refused: Vec::new(),
                uncut: None,
                applied: Vec::new(),
            };
        }
        let (mut editor, refused) = run(self, edits, false);
        let (uncut, mut notes) = cancel::cut(&mut editor);
        let Editor { mut term, mut additions, basis, fixtures, applied, .. } = editor;
        notes.extend(basis.iter().flat_map(|basis| basis.derive(&mut term, &mut additions, settings)));
        notes.retain(|note| !self.notes.contains(note));
        // A pin comes last, so that pinning two meetings to one time does not excuse them from their rules.
        fixtures.into_iter().for_each(|(meeting, fixture)| pins::fix(&mut term.meetings[meeting], fixture));
        if let Some(first) = refused.first() {
            notes.push(format!(
                "Warning: {} cannot apply, such as this. {}",
                counted(refused.len(), "edit"),
                first.fault
            ));
        }
        Edited { term, additions, notes, refused, uncut, applied }
    }

    /// What [`Reading::edited`] would refuse, found in less time.
    pub fn refusals(&self, edits: &[Edit]) -> Vec<Refusal> {
        run(self, edits, false).1
    }
}

/// With `judge_all`, edits that a later one replaces are judged too, and the editor's term is then of no use.
pub(super) fn run(reading: &Reading, edits: &[Edit], judge_all: bool) -> (Editor, Vec<Refusal>) {
    let mut last = FxHashMap::with_capacity_and_hasher(edits.len(), Default::default());
    for (index, edit) in edits.iter().enumerate() {
        let is_own = judge_all && !matches!(edit, Edit::AddSection(_));
        last.insert((edit.key_parts(), is_own.then_some(index)), (index, edit));
    }
    let (of_students, mut others): (Vec<_>, Vec<_>) =
        last.into_values().partition(|(_, edit)| edit.student().is_some());
    // In the order of their keys, so that what they add gets the same ids in whatever order they came.
    others.sort_unstable_by_key(|&(index, edit)| (phase(edit), edit.key_parts(), index));
    let (mut editor, mut outcomes) = (Editor::new(reading), Vec::new());
    for of_phase in others.chunk_by(|a, b| phase(a.1) == phase(b.1)) {
        match of_phase[0].1 {
            Edit::AddSection(_) => outcomes.extend(editor.add_sections(of_phase)),
            _ => outcomes.extend(of_phase.iter().map(|&(index, edit)| (index, editor.apply(edit)))),
        }
    }
    editor.applied = outcomes.iter().filter(|it| it.1.is_ok()).map(|it| edits[it.0].clone()).collect();
    outcomes.extend(editor.edit_students(&of_students));
    let refusal = |(index, outcome): (usize, Checked)| Some(Refusal::new(index, &edits[index], outcome.err()?));
    let mut refused: Vec<Refusal> = outcomes.into_iter().filter_map(refusal).collect();
    refused.sort_unstable_by_key(|refusal| refusal.index);
    (editor, refused)
}

/// What brings in a name goes before what may use it, and what replaces a list goes before what adds to it.
fn phase(edit: &Edit) -> u8 {
    match edit {
        Edit::SetRoom(_) => 0,
        Edit::AddSection(_) => 1,
        Edit::SetInstructors { .. } | Edit::SetRoomAvailability { .. } => 2,
        _ => 3,
    }
}

impl Editor {
    fn apply(&mut self, edit: &Edit) -> Checked {
        use Edit::*;
        match edit {
            CancelSection { section } => self.sections.expect(section).map(|id| self.cancelled.extend([id])),
            ReinstateSection { section } => self.sections.expect(section).map(drop),
            ResizeSection { section, size, limit } => self.resize(section, *size, *limit),
            SetInstructors { section, instructors } => self.set_instructors(section, instructors),
            SetFeatures { section, features } => self.set_features(section, features),
            SetRoomType { section, room_type } => self.set_room_type(section, room_type),
            PinSection { section, meetings } => self.pin(section, Some(meetings)),
            UnpinSection { section } => self.pin(section, None),
            SetRoom(facts) => self.set_room(facts),
            CloseRoom { room, during, .. } => self.close_room(room, during),
            ReopenRoom { room, .. } => self.rooms.expect(room).map(drop),
            SetRoomAvailability { room, unavailable } => self.set_room_availability(room, unavailable),
            SetInstructorAvailability { instructor, unavailable } => self.set_availability(instructor, unavailable),
            // These are applied together with the others of their kind.
            AddSection(_) | AddRequest { .. } | DropRequest { .. } | AddEnrolment { .. } | DropEnrolment { .. } => {
                Ok(())
            }
        }
    }
}

impl Edited {
    /// A copy of the term, with what it cannot hold.
    #[doc(hidden)]
    pub fn instance(&self) -> Instance {
        Instance::new(self.term.clone(), self.additions.clone())
    }

    /// Itself, or the faults of the edits that were refused.
    pub fn whole(self) -> Result<Self, Faults> {
        if self.refused.is_empty() {
            return Ok(self);
        }
        Err(Faults(self.refused.into_iter().map(|refusal| refusal.fault).collect()))
    }

    /// Reads a timetable from before the edits, or from after them. See [`carry`] for what becomes of it.
    pub fn read_timetable(&self, files: &[InputFile], settings: &Settings) -> Result<Timetable, Faults> {
        Ok(self.carry(&crate::read_timetable_with(self.uncut(), files, settings)?, self.uncut()))
    }

    /// The same for a timetable to start from, as [`read_earlier_timetable`](crate::read_earlier_timetable) reads it.
    /// Its notes are added to these.
    pub fn read_earlier_timetable(&mut self, files: &[InputFile], settings: &Settings) -> Result<Timetable, Faults> {
        let (timetable, notes) = crate::read_earlier_timetable(self.uncut(), files, settings)?;
        self.notes.extend(notes);
        Ok(self.carry(&timetable, self.uncut()))
    }

    /// [`carry`] to this term, whose requests may have alternatives.
    #[doc(hidden)]
    pub fn carry(&self, timetable: &Timetable, from: &Term) -> Timetable {
        super::carry::carry_on_terms(timetable, from, &self.term, self.additions.request_terms())
    }

    /// The same for [`seat`](crate::seat).
    #[doc(hidden)]
    pub fn seat(&self, timetable: &mut Timetable, edits: &[Edit]) {
        super::carry::seat_on_terms(timetable, &self.term, self.additions.request_terms(), edits);
    }

    /// The user's own sheets, with the edits and with a timetable of this term.
    pub fn own_sheets(&self, sheets: &OwnSheets, timetable: &Timetable) -> Result<Vec<InputFile>, Faults> {
        Ok(self.written_back(sheets, timetable)?.files)
    }

    /// The same, with what there is to say of them.
    #[doc(hidden)]
    pub fn written_back(&self, sheets: &OwnSheets, timetable: &Timetable) -> Result<WrittenBack, Faults> {
        let timetable = carry(timetable, &self.term, self.uncut());
        sheets.revised(&Revised::new(self.uncut(), &self.term, &timetable, &self.applied))
    }

    /// The files that hold sections, under their own names, with only the times and rooms of a timetable.
    #[doc(hidden)]
    pub fn placed_files(&self, sheets: &OwnSheets, timetable: &Timetable) -> Result<Vec<InputFile>, Faults> {
        sheets.placed(self.uncut(), &carry(timetable, &self.term, self.uncut()), false)
    }

    pub(crate) fn applied(&self) -> &[Edit] {
        &self.applied
    }

    /// The departments whose things a further edit would change, in order. Someone who acts for one department may make
    /// the edit only if that one is all. There are none if it touches something that no department owns, or nothing.
    pub fn departments(&self, edit: &Edit) -> Vec<String> {
        let term = self.uncut();
        let name = |id: Option<DepartmentId>| id.map(|id| term.departments[id].as_str());
        let stated = |text| {
            let known = term.departments.iter().find(|known| squash(known) == squash(text));
            known.map(String::as_str).or(Some(text).filter(|text| !text.is_empty()))
        };
        let section = |wanted: &str| term.sections.iter().find(|section| section.name == wanted);
        let of_meeting =
            |id: MeetingId| term.meetings[id].sections.iter().map(|&id| name(term.sections[id].department));
        let of_course = |wanted: &str| -> Vec<_> {
            let sections = term.courses.iter().filter(|course| course.name == wanted).flat_map(|c| c.sections());
            sections.map(|id| name(term.sections[id].department)).collect()
        };
        let of_room = |wanted: &str| term.rooms.iter().find(|room| room.name == wanted).map(|r| name(r.department));
        let mut owners: Vec<Option<&str>> = Vec::new();
        if let Some(section) = edit.section().and_then(section) {
            owners.push(name(section.department));
            // Cross-listed sections have their instructors, their needs and their place in common.
            if matches!(edit.key_parts().0, "instructors" | "features" | "room-type" | "pin") {
                owners.extend(section.meetings.iter().flat_map(|&id| of_meeting(id)));
            }
        }
        match edit {
            Edit::AddRequest { course, .. } | Edit::DropRequest { course, .. } => owners.extend(of_course(course)),
            Edit::AddSection(new) => {
                owners.extend(of_course(if new.course.is_empty() { &new.section } else { &new.course }));
                let like = section(&new.like).filter(|_| new.department.is_empty() || new.course.is_empty());
                owners.extend(
                    like.map(|like| name(like.department)).into_iter().chain(stated(&new.department).map(Some)),
                );
            }
            Edit::SetRoom(facts) => owners.extend(of_room(&facts.room).into_iter().chain([stated(&facts.department)])),
            Edit::CloseRoom { room, .. } | Edit::ReopenRoom { room, .. } | Edit::SetRoomAvailability { room, .. } => {
                owners.extend(of_room(room));
            }
            Edit::SetInstructorAvailability { instructor, .. } => {
                let teaches = |&id: &MeetingId| {
                    term.meetings[id].instructors.iter().any(|&who| term.instructors[who].name == *instructor)
                };
                owners.extend(term.meetings.indices().filter(teaches).flat_map(of_meeting));
            }
            _ => {}
        }
        let owners: Option<BTreeSet<&str>> = owners.into_iter().collect();
        owners.into_iter().flatten().map(str::to_owned).collect()
    }

    fn uncut(&self) -> &Term {
        self.uncut.as_deref().unwrap_or(&self.term)
    }
}
