//! Taking out the sections that are cancelled, and what is left with nothing by that.

use index_vec::{Idx, IndexVec};
use timeweave_model::{CourseId, GroupId, Term, counted};

use super::editor::Editor;
use crate::spelling::some;

/// The new id of each old one that is left.
type Renumbering<Id> = IndexVec<Id, Option<Id>>;

/// Gives the term as it was, if anything is taken out, and notes.
pub(super) fn cut(editor: &mut Editor) -> (Option<Box<Term>>, Vec<String>) {
    let Editor { term, additions, basis, cancelled, leavers, fixtures, .. } = editor;
    if cancelled.is_empty() && leavers.is_empty() {
        return (None, Vec::new());
    }
    let (uncut, given) = (Box::new(term.clone()), additions.reserved().clone());
    let sections = keep(&mut term.sections, |id, _| !cancelled.contains(&id));
    let meetings = keep(&mut term.meetings, |_, meeting| follow(&mut meeting.sections, &sections));
    let courses = keep(&mut term.courses, |_, course| {
        let had_sections = course.sections().next().is_some();
        course.configurations.retain_mut(|configuration| {
            configuration.components.retain_mut(|component| follow(&mut component.sections, &sections));
            !configuration.components.is_empty() || !had_sections
        });
        !course.configurations.is_empty() || !had_sections
    });
    for section in &mut term.sections {
        section.course = courses[section.course].unwrap_or(section.course);
        section.parent = section.parent.and_then(|parent| sections[parent]);
        follow(&mut section.meetings, &meetings);
    }
    term.rules.raw.retain_mut(|rule| {
        let before = rule.meetings.len();
        follow(&mut rule.meetings, &meetings);
        rule.meetings.len() == before || rule.meetings.len() > usize::from(rule.kind.is_pairwise())
    });
    term.demand.retain_mut(|demand| {
        let [Some(a), Some(b)] = demand.courses.map(|course| courses[course]) else { return false };
        demand.courses = [a, b];
        true
    });
    additions.reserved_mut().renumber(|id| sections[id]);
    // A group whose own sections of a course are gone does not join those of other groups.
    let is_others = |course: CourseId, group: GroupId| {
        let mut left = term.courses[course].sections().map(|id| additions.reserved().groups(id));
        left.all(|groups| !groups.is_empty() && groups.iter().all(|it| it.0 != group))
    };
    for part in &mut term.students {
        let Some(group) = part.group else { continue };
        let had = |course: CourseId| uncut.courses[course].sections().any(|id| given.is_for(id, group));
        part.requests.retain(|&old| !(had(old) && courses[old].is_some_and(|new| is_others(new, group))));
    }
    let mut lost = 0;
    let students = keep(&mut term.students, |id, student| {
        if let Some(terms) = additions.request_terms_mut().0.get_mut(&id) {
            // The best alternative that is left takes the place of a course that is gone.
            for at in 0..student.requests.len() {
                let gone = Some(student.requests[at]).filter(|&course| courses[course].is_none());
                let Some(own) = gone.and_then(|course| terms.remove(&course)) else { continue };
                let is_free = |&other: &CourseId| courses[other].is_some() && !student.requests.contains(&other);
                if let Some(next) = own.alternatives.iter().copied().find(is_free) {
                    student.requests[at] = next;
                    terms.insert(next, own);
                }
            }
        }
        let before = student.requests.len();
        follow(&mut student.present_sections, &sections);
        follow(&mut student.requests, &courses);
        lost += (before - student.requests.len()) * student.headcount as usize;
        !leavers.contains(&id)
    });
    *fixtures = fixtures.iter().filter_map(|&(meeting, fixture)| Some((meetings[meeting]?, fixture))).collect();
    additions.request_terms_mut().renumber(&students, &courses);
    additions.grading_mut().renumber(&meetings);
    if let Some(basis) = basis {
        keep(&mut basis.traits, |id, _| meetings[id].is_some());
        basis.renumber(&sections, &courses);
    }
    let gone = uncut.courses.iter().zip(&courses).filter(|(_, id)| id.is_none()).map(|(course, _)| &course.name);
    let note = (lost > 0).then(|| {
        format!("Every section of {} is cancelled, which leaves out {}.", some(gone), counted(lost, "request"))
    });
    (Some(uncut), note.into_iter().collect())
}

fn keep<Id: Idx, T>(items: &mut IndexVec<Id, T>, mut stays: impl FnMut(Id, &mut T) -> bool) -> Renumbering<Id> {
    let all = std::mem::take(items).into_iter_enumerated();
    all.map(|(id, mut item)| stays(id, &mut item).then(|| items.push(item))).collect()
}

/// Renumbers a list, and tells whether any of it is left.
fn follow<Id: Idx>(ids: &mut Vec<Id>, renumbering: &Renumbering<Id>) -> bool {
    ids.retain_mut(|id| renumbering[*id].map(|new| *id = new).is_some());
    !ids.is_empty()
}
