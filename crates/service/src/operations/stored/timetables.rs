//! Reading and comparing stored timetables.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use timeweave_model::{MeetingId, SectionId, Timetable};
use timeweave_report::{Options, OutputFile, Summary};
use timeweave_wire::v1;

use super::catalog::department_name;
use super::{Operations, Result, View, find_term};
use crate::messages::{self, Shown};
use crate::operations::results;
use crate::{Caller, OperationError, Permission, privacy};

impl Operations {
    /// The drafts and the publications that the caller may see.
    pub fn list_timetables(
        &self,
        caller: &Caller,
        request: v1::ListTimetablesRequest,
    ) -> Result<v1::ListTimetablesResponse> {
        caller.need(Permission::Read)?;
        self.store.read(|tx| {
            let term = find_term(tx, &request.term)?;
            let drafts = tx.drafts(term.id)?.into_iter().map(|draft| draft.info);
            Ok(v1::ListTimetablesResponse {
                drafts: drafts.filter(|draft| caller.acts_for(&draft.department)).collect(),
                publications: tx.publications(term.id)?.into_iter().map(|publication| publication.info).collect(),
            })
        })
    }

    /// A timetable's figures, meetings, enrolments and violations.
    pub fn read_timetable(&self, caller: &Caller, request: v1::TimetableRequest) -> Result<v1::TimetablePart> {
        let view = self.view(caller, &request.term, &request.timetable)?;
        let (term, outcome, seconds) = (&view.instance, &view.outcome, view.seconds);
        let mut whole = messages::whole(&Shown { term, outcome, seconds, concluded: true, rooms: None });
        if let Some(rosters) = view.rosters(caller) {
            let enrolments = messages::enrolments(view.version.term(), &rosters);
            whole.enrolments.extend(enrolments.filter(|enrolment| !enrolment.sections.is_empty()));
        }
        Ok(whole)
    }

    /// A timetable as the files that `timeweave solve` writes.
    pub fn read_files(&self, caller: &Caller, request: v1::ReadFilesRequest) -> Result<Vec<OutputFile>> {
        let view = self.view(caller, &request.term, &request.timetable)?;
        let (mut outcome, mut own) = (view.outcome.clone(), Vec::new());
        if request.student_calendars {
            caller.need(Permission::Manage)?;
        }
        let mut revisions = self.revisions(&request.term, &view)?;
        revisions.is_supposed = view.info.what_if_edits > 0;
        // The user's own workbook comes back whole, with any sheet of students that it has.
        if view.shows_students {
            outcome.notes.extend(view.version.files.reading.own_sheets.notes());
            match view.version.edited.written_back(&view.version.files.reading.own_sheets, &outcome.timetable) {
                Ok(back) => {
                    own.extend(back.files.into_iter().map(|file| OutputFile { path: file.name, bytes: file.bytes }));
                    outcome.notes.extend(back.notes);
                    revisions.cells = back.cells;
                }
                Err(faults) => outcome.notes.push(format!("Warning: {faults}")),
            }
        }
        if let Some(rosters) = view.rosters(caller) {
            own.push(timeweave_report::enrollments_file(view.version.term(), &rosters)?);
        }
        let revision = Some(view.info.base);
        let options = Options { student_calendars: request.student_calendars, revision, published: None };
        let mut files = results::output_files(&view.instance, outcome, view.seconds, &options, &revisions)?;
        privacy::withhold_lists(&mut files, view.shows_students);
        own.retain(|file| !file.path.contains(['/', '\\', ':']) && files.iter().all(|other| other.path != file.path));
        Ok(files.into_iter().chain(own).collect())
    }

    /// What differs between two timetables, which may be of different versions.
    pub fn compare_timetables(
        &self,
        caller: &Caller,
        request: v1::CompareTimetablesRequest,
    ) -> Result<v1::TimetableComparison> {
        let view = |name| self.view(caller, &request.term, name);
        let (before, after) = (view(&request.before)?, view(&request.after)?);
        let (old, new) = (before.meetings(), after.meetings());
        let mut meetings = Vec::new();
        for key @ &(section, position) in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
            let (old, new) = (old.get(key), new.get(key));
            let place =
                |one: Option<&(_, v1::Meeting)>| one.map(|(_, at)| (at.placed, at.time.clone(), at.room.clone()));
            if place(old) != place(new) {
                meetings.push(v1::MeetingDifference {
                    section: section.to_owned(),
                    position,
                    department: new.or(old).map_or("", |(department, _)| department).to_owned(),
                    before: old.map(|(_, meeting)| meeting.clone()),
                    after: new.map(|(_, meeting)| meeting.clone()),
                });
            }
        }
        let (old, new) = (before.enrolments(), after.enrolments());
        let gone = old.keys().filter(|student| !new.contains_key(student)).count();
        let students = gone + new.iter().filter(|(student, sections)| old.get(student) != Some(sections)).count();
        let figures = |view: &View| {
            let days = view.instance.days_cost(&view.outcome.timetable);
            Some(messages::figures(&Summary::of(&view.instance, &view.outcome, 0.0), days, true))
        };
        Ok(v1::TimetableComparison {
            before: figures(&before),
            after: figures(&after),
            meetings,
            students: students as u32,
        })
    }
}

impl View {
    /// For a department: the enrolments of people in its own sections, which are the only ones that it may see.
    fn rosters(&self, caller: &Caller) -> Option<Timetable> {
        let (term, mut rosters) =
            (&self.term, (!caller.department.is_empty()).then(|| self.outcome.timetable.clone())?);
        for (student, sections) in term.students.iter().zip(&mut rosters.enrolments) {
            let is_own = |id: SectionId| department_name(term, term.sections[id].department) == caller.department;
            sections.retain(|&id| student.group.is_none() && is_own(id));
        }
        Some(rosters)
    }

    /// Each section's meetings by their positions, with its department.
    pub(super) fn meetings(&self) -> BTreeMap<(&str, u32), (&str, v1::Meeting)> {
        let (term, mut meetings) = (&self.term, BTreeMap::new());
        let meeting = |id: MeetingId| messages::meeting(term, &self.outcome.timetable, id);
        for section in &term.sections {
            for (position, &id) in (0..).zip(&section.meetings) {
                meetings.insert((&*section.name, position), (department_name(term, section.department), meeting(id)));
            }
        }
        meetings
    }

    /// The sections of each student who has any.
    pub(super) fn enrolments(&self) -> HashMap<(&str, bool), BTreeSet<&str>> {
        let term = self.version.term();
        let enrolled =
            term.students.iter().zip(&self.outcome.timetable.enrolments).filter(|(_, taken)| !taken.is_empty());
        let names = |taken: &[SectionId]| taken.iter().map(|&id| &*term.sections[id].name).collect();
        enrolled.map(|(student, taken)| ((&*student.name, student.group.is_some()), names(taken))).collect()
    }
}

impl From<timeweave_report::ReportError> for OperationError {
    fn from(error: timeweave_report::ReportError) -> Self {
        Self::Internal(error.to_string())
    }
}
