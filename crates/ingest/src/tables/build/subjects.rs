//! Whom and what a row of the `rules` table is about, as the sets of meetings that it judges one by one.

use rustc_hash::FxHashSet;
use timeweave_model::{
    Additions, CourseId, DepartmentId, GroupId, InstructorId, MeetingId, SectionId, Student, StudentId, Term,
};

use super::drafts::extend_with_new;
use super::instructors::Teaching;
use super::scope::Scope;
use crate::spelling::squash;

/// The columns of a row that say what it is about, but for the sections and courses that it names.
#[derive(Clone, Debug, Default)]
pub(super) struct Subjects {
    pub instructors: Named<InstructorId>,
    pub groups: Named<GroupId>,
    /// By name, as their ids change when students come and go.
    pub students: Named<String>,
    pub departments: Named<DepartmentId>,
    /// The [`component_key`] of each.
    pub components: Vec<String>,
    /// `*` under `sections`: all of them together.
    pub all_sections: bool,
    /// `*` under `course`: each by itself.
    pub each_course: bool,
    /// Whether the row names no section or course. One whose sections were all cancelled is about nothing.
    pub lists_nothing: bool,
}

/// Some by name, and perhaps all the others too.
#[derive(Clone, Debug)]
pub(super) struct Named<Id> {
    pub ids: Vec<Id>,
    pub everyone: bool,
}

impl<Id> Default for Named<Id> {
    fn default() -> Self {
        Self { ids: Vec::new(), everyone: false }
    }
}

impl<Id> Named<Id> {
    pub fn is_empty(&self) -> bool {
        self.ids.is_empty() && !self.everyone
    }
}

/// What a term has that the sets are made from.
#[derive(Clone, Copy)]
pub(super) struct Campus<'a> {
    pub term: &'a Term,
    pub teaching: &'a Teaching,
    pub additions: &'a Additions,
}

/// One set.
#[derive(Default)]
pub(super) struct Subject {
    /// Whom it is about, for messages.
    pub name: String,
    /// The meetings that it always has.
    pub meetings: Vec<MeetingId>,
    /// The student or the part of a group that it is about, and whether their choice of sections adds to it.
    pub student: Option<(StudentId, bool)>,
    /// All that their choice could make it, in order, unless everything that they attend counts.
    pub among: Option<Vec<MeetingId>>,
}

/// How components are compared. The one component of a course that names none is its lecture.
pub(super) fn component_key(name: &str) -> String {
    if name.is_empty() { "lecture".to_owned() } else { squash(name).trim_end_matches('s').to_owned() }
}

impl Subjects {
    pub fn names_people(&self) -> bool {
        !(self.instructors.is_empty() && self.groups.is_empty() && self.students.is_empty())
    }

    fn is_narrowed(&self) -> bool {
        !self.departments.is_empty() || !self.components.is_empty()
    }

    /// Whether a section is of the row's departments and components.
    pub fn counts(&self, term: &Term, id: SectionId) -> bool {
        let is_owned = |owner: DepartmentId| self.departments.everyone || self.departments.ids.contains(&owner);
        let component = || component_key(term.component_of(id).map_or("", |component| &component.name));
        (self.departments.is_empty() || term.sections[id].department.is_some_and(is_owned))
            && (self.components.is_empty() || self.components.contains(&component()))
    }

    fn narrow(&self, term: &Term, mut meetings: Vec<MeetingId>) -> Vec<MeetingId> {
        if self.is_narrowed() {
            meetings.retain(|&id| term.meetings[id].sections.iter().any(|&section| self.counts(term, section)));
        }
        meetings
    }

    /// The sets of a row that names no person. `rivals` are the other rows of its kind.
    pub fn of_classes(&self, scope: &Scope, rivals: &[(&Scope, &Self)], campus: Campus) -> Vec<Subject> {
        let Campus { term, teaching, .. } = campus;
        let set =
            |name: String, meetings| Subject { name, meetings: self.narrow(term, meetings), ..Subject::default() };
        if self.each_course {
            let of_course = |id: CourseId| Scope { courses: vec![id], ..Scope::default() }.meetings(term, teaching);
            return unnamed_courses(term, rivals).map(|id| set(term.courses[id].name.clone(), of_course(id))).collect();
        }
        if !self.all_sections && !self.lists_nothing {
            return vec![set(String::new(), scope.meetings(term, teaching))];
        }
        if self.departments.is_empty() {
            return vec![set(String::new(), term.meetings.indices().collect())];
        }
        let of_departments = rivals.iter().map(|(_, rival)| *rival).filter(|it| it.lists_nothing && !it.names_people());
        let owners =
            chosen(&self.departments, of_departments.map(|rival| &rival.departments), term.departments.indices());
        let of_owner = |owner: DepartmentId| {
            let owns = |&id: &MeetingId| term.departments_of(id).any(|other| other == owner);
            set(term.departments[owner].clone(), term.meetings.indices().filter(owns).collect())
        };
        owners.into_iter().map(of_owner).collect()
    }

    /// The week of each person. The sections and courses that the row lists are judged with it.
    pub fn of_people(&self, scope: &Scope, rivals: &[(&Scope, &Self)], campus: Campus) -> Vec<Subject> {
        let Campus { term, teaching, .. } = campus;
        let (rivals, listed) = (|| rivals.iter().map(|(_, rival)| rival), scope.meetings(term, teaching));
        let mut subjects = Vec::new();
        for who in chosen(&self.instructors, rivals().map(|it| &it.instructors), term.instructors.indices()) {
            let mut meetings = listed.clone();
            extend_with_new(&mut meetings, teaching[who].iter().copied());
            let (name, meetings) = (term.instructors[who].name.clone(), self.narrow(term, meetings));
            subjects.push(Subject { name, meetings, ..Subject::default() });
        }
        if self.groups.is_empty() && self.students.is_empty() {
            return subjects;
        }
        let groups = chosen(&self.groups, rivals().map(|it| &it.groups), term.groups.indices());
        let names = term.students.iter().filter(|it| it.group.is_none()).map(|it| it.name.clone());
        let names: FxHashSet<_> = chosen(&self.students, rivals().map(|it| &it.students), names).into_iter().collect();
        let is_meant = |it: &Student| it.group.map_or_else(|| names.contains(&it.name), |id| groups.contains(&id));
        let students = term.students.iter_enumerated().filter(|(_, student)| is_meant(student));
        subjects.extend(students.map(|(who, _)| self.of_student(who, scope, campus)));
        subjects
    }

    /// A group's section with no alternative counts whether or not it is enrolled, so that leaving a course is no way
    /// round a rule. One student's never does, or their wish could keep a section from being placed.
    fn of_student(&self, who: StudentId, scope: &Scope, Campus { term, additions, .. }: Campus) -> Subject {
        let student = &term.students[who];
        let meetings_of = |sections: &mut dyn Iterator<Item = SectionId>| {
            let mut meetings = Vec::new();
            extend_with_new(&mut meetings, sections.flat_map(|id| term.sections[id].meetings.iter().copied()));
            self.narrow(term, meetings)
        };
        let (due, has_choice) =
            if student.group.is_some() { additions.reserved().due(term, student) } else { (Vec::new(), true) };
        let others = scope.courses.iter().filter(|course| !student.requests.contains(course));
        let listed =
            || scope.sections.iter().copied().chain(others.clone().flat_map(|&id| term.courses[id].sections()));
        let meetings = meetings_of(&mut listed().chain(due));
        let wanted = additions.requests_of(term, who).flat_map(|request| request.courses());
        let offered = wanted.flat_map(|course| term.courses[course].sections());
        let among = self.is_narrowed().then(|| meetings_of(&mut listed().chain(offered)));
        let has_choice = has_choice && among.as_ref().is_none_or(|among| among.len() > meetings.len());
        Subject { name: student.name.clone(), meetings, student: Some((who, has_choice)), among }
    }
}

/// The courses that `*` stands for: those that no row of the same kind is about by name.
pub(super) fn unnamed_courses(term: &Term, rivals: &[(&Scope, &Subjects)]) -> impl Iterator<Item = CourseId> {
    let own = rivals.iter().filter(|(scope, it)| !it.names_people() && scope.sections.is_empty());
    let named: FxHashSet<CourseId> = own.flat_map(|(scope, _)| scope.courses.iter().copied()).collect();
    term.courses.indices().filter(move |id| !named.contains(id))
}

/// Those that a row is about. A row with a name overrides, for that name, a `*` row of the same kind.
fn chosen<'a, Id: Clone + Eq + std::hash::Hash + 'a>(
    own: &Named<Id>,
    rivals: impl Iterator<Item = &'a Named<Id>>,
    all: impl Iterator<Item = Id>,
) -> Vec<Id> {
    if !own.everyone {
        return own.ids.clone();
    }
    let named: FxHashSet<&Id> = rivals.flat_map(|rival| &rival.ids).collect();
    all.filter(|id| own.ids.contains(id) || !named.contains(id)).collect()
}
