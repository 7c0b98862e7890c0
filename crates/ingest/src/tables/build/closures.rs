//! Times and rooms that are barred, or priced, for a course, a department, a group or the whole campus.

use std::collections::BTreeSet;

use timeweave_model::criteria::{self, SetKind};
use timeweave_model::{
    Additions, DepartmentId, GroupId, MeetingId, RoomChoice, RoomId, SectionId, SetRule, Source, Strength, Term, Time,
    TimeChoice, Unavailable,
};

use super::Builder;
use super::instructors::Teaching;
use super::scope::Scope;
use crate::spelling::mentions;
use crate::tables::field::Field;
use crate::tables::table::Row;

/// Whom a row is about.
#[derive(Clone, Debug)]
pub(super) enum Audience {
    Everyone,
    Named(Scope),
    Departments(Vec<DepartmentId>),
    /// What their parts attend, perhaps only of the scope's courses.
    Groups(Vec<GroupId>, Scope),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Avoided {
    Time(Time),
    Room(RoomId),
}

/// One row. It is applied again after each edit, so that it holds for sections that are added.
#[derive(Clone, Debug)]
pub(super) struct Closure {
    pub audience: Audience,
    pub avoided: Avoided,
    pub strength: Strength,
    pub source: Source,
}

/// The columns that say whom a row is about, the narrowest first.
pub(super) const WHOM: [Field; 5] = [Field::Section, Field::Instructor, Field::Course, Field::Group, Field::Department];

impl Builder<'_> {
    /// Beside a narrower name, a group or a department only describes it.
    pub(super) fn audience(&mut self, row: Row) -> Option<Audience> {
        let is_named = |field: Field| !row.cell(field).is_empty() && row.text(field) != "*";
        let courses = |this: &mut Self| Scope {
            courses: (row.cell(Field::Course).items().filter(|_| is_named(Field::Course)))
                .filter_map(|cell| this.courses.expect(cell, "course", this.log))
                .collect(),
            ..Scope::default()
        };
        Some(match WHOM.into_iter().find(|&field| is_named(field)) {
            Some(Field::Section | Field::Instructor) => Audience::Named(self.scope(row, Field::Section)),
            Some(_) if is_named(Field::Group) => {
                let groups = row.cell(Field::Group).items().flat_map(|it| self.groups.expect_group(it, self.log));
                Audience::Groups(groups.collect(), courses(self))
            }
            Some(Field::Course) => Audience::Named(courses(self)),
            Some(_) => {
                let cells = row.cell(Field::Department).items();
                Audience::Departments(
                    cells.filter_map(|it| self.departments.expect(it, "department", self.log)).collect(),
                )
            }
            None if WHOM.iter().chain(&[Field::Room]).any(|&field| row.text(field) == "*") => Audience::Everyone,
            None => return self.names_nobody(row).then_some(Audience::Everyone),
        })
    }

    /// A name under a header that is not known must not close the whole campus.
    fn names_nobody(&mut self, row: Row) -> bool {
        const NOTES: &str = "note notes comment comments remark remarks reason reasons why explanation description \
            memo event purpose label title";
        let table = row.table;
        let is_unread = |&index: &usize| {
            !table.ignored.contains(&index)
                && table.columns.iter().all(|column| column.index != index || column.echo)
                && !mentions(&table.headers[index], NOTES)
                && !row.at_index(index).is_empty()
        };
        if let Some(index) = (0..table.headers.len()).find(is_unread) {
            let problem = "this column is not read, so the row names nobody and would hold for every section";
            let mend = "head it `instructor`, `room`, `section`, `course`, `group` or `department`; or `note`, if that is meant";
            self.log.reject(row.at_index(index).fault(problem, mend));
            return false;
        }
        self.log.tally(row, "rows that name nobody hold for every section");
        true
    }
}

/// Applies the rows to a term whose preferences and set rules have been cleared.
pub(super) fn derive(closures: &[Closure], term: &mut Term, additions: &mut Additions, teaching: &Teaching) {
    let rows: BTreeSet<(&str, u32)> = closures
        .iter()
        .filter(|it| it.strength == Strength::Required)
        .map(|it| (it.source.file.as_str(), it.source.row))
        .collect();
    for meeting in &mut term.meetings {
        meeting.unavailable.retain(|closed| !rows.contains(&(closed.source.file.as_str(), closed.source.row)));
    }
    for closure in closures {
        let of_departments = |&id: &MeetingId, departments: &[DepartmentId]| {
            let mut owners = term.meetings[id].sections.iter().filter_map(|&it| term.sections[it].department);
            owners.any(|owner| departments.contains(&owner))
        };
        let meetings: Vec<MeetingId> = match &closure.audience {
            Audience::Everyone => term.meetings.indices().collect(),
            Audience::Named(scope) => scope.meetings(term, teaching),
            Audience::Departments(ids) => term.meetings.indices().filter(|id| of_departments(id, ids)).collect(),
            Audience::Groups(groups, scope) => of_groups(closure, groups, scope, term, additions),
        };
        for id in meetings {
            let (meeting, source) = (&mut term.meetings[id], closure.source.clone());
            match (closure.avoided, closure.strength) {
                (Avoided::Time(time), Strength::Required) => meeting.unavailable.push(Unavailable { time, source }),
                (Avoided::Time(time), Strength::Priced(penalty)) => {
                    meeting.time_preferences.push(TimeChoice { time, penalty })
                }
                (Avoided::Room(room), Strength::Priced(penalty)) => {
                    meeting.room_preferences.push(RoomChoice { room, penalty })
                }
                (Avoided::Room(room), Strength::Required) => {
                    additions.access_mut().limit(id, timeweave_model::Limit::Not(room, source))
                }
            }
        }
    }
}

/// The meetings that the groups are sure to attend. A part that has a choice of sections gets a rule of its own in their
/// place, so that a parallel section stays open to others.
fn of_groups(
    closure: &Closure,
    groups: &[GroupId],
    scope: &Scope,
    term: &Term,
    additions: &mut Additions,
) -> Vec<MeetingId> {
    let mut meetings = BTreeSet::new();
    for (who, part) in term.students.iter_enumerated().filter(|(_, it)| it.group.is_some_and(|it| groups.contains(&it)))
    {
        let (mut due, has_choice) = additions.reserved().due(term, part);
        match closure.avoided {
            _ if !scope.courses.is_empty() => {
                let taken = scope.courses.iter().filter(|course| part.requests.contains(course));
                due = taken.flat_map(|&course| term.courses[course].sections()).collect();
                due.retain(|&section| !additions.reserved().bars(term, part, section));
            }
            Avoided::Time(time) if has_choice => {
                let kind = SetKind::Unavailable(criteria::Unavailable { time });
                let rule = SetRule::on_student(term, who, kind, closure.strength);
                additions.set_rules_mut().push(SetRule { source: closure.source.clone(), ..rule });
                continue;
            }
            // A rule on a person knows nothing of rooms, so every section that only these groups can take avoids it.
            Avoided::Room(_) if has_choice => {
                let is_theirs = |section: &SectionId| {
                    let course = term.sections[*section].course;
                    let mut others = term.students.iter().filter(|it| it.group.is_none_or(|it| !groups.contains(&it)));
                    !additions.reserved().bars(term, part, *section)
                        && !others
                            .any(|it| it.requests.contains(&course) && !additions.reserved().bars(term, it, *section))
                };
                due.extend(part.requests.iter().flat_map(|&course| term.courses[course].sections()).filter(is_theirs));
            }
            _ => {}
        }
        meetings.extend(due.iter().flat_map(|&section| &term.sections[section].meetings));
    }
    meetings.into_iter().collect()
}
