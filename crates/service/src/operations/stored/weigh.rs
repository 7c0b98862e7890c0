//! What publishing a draft would cost people, beside what is published and the drafts that it came from.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use timeweave_farm::Aim;
use timeweave_model::{DepartmentOutcome, Instance, MeetingId, SectionId, StudentId, Timetable, counted};
use timeweave_store::{TermRow, Transaction};
use timeweave_wire::v1;

use super::catalog::department_name;
use super::gather::{Gathered, gather};
use super::merge::Ground;
use super::overtaken::{draft_of, place, section_names};
use super::solve::aim_of;
use super::view::{Found, find};
use super::{Operations, Result, find_term};
use crate::{Caller, OperationError, Permission};

impl Operations {
    /// What publishing a timetable would cost people. It names no student.
    pub fn weigh_draft(&self, caller: &Caller, request: v1::TimetableRequest) -> Result<v1::DraftWeight> {
        caller.need(Permission::Schedule)?;
        let v1::TimetableRequest { term, timetable } = request;
        let mut weight = self.store.read::<_, OperationError>(|tx| {
            let term = find_term(tx, &term)?;
            self.weigh(tx, caller, &term, &find(tx, caller, &term, &timetable)?)
        })?;
        let trial = v1::PublishRequest { term, timetable, dry_run: true, ..Default::default() };
        weight.obstacles = self.publish(caller, trial)?.obstacles;
        weight.headline = headline(&weight);
        Ok(weight)
    }

    fn weigh(&self, tx: &Transaction, caller: &Caller, row: &TermRow, found: &Found) -> Result<v1::DraftWeight> {
        let (info, version) = (found.info(row), self.read_version(tx, row.id, row.version, found.what_if())?);
        let ground = Ground::new(tx, row.id, &version, row.publication, &found.part_for(caller), true)?;
        let outcome = ground.merge(tx, row.id, &version, found.proposal(tx, row.id, &version, &ground)?)?.outcome;
        let sources = sources(tx, row, &info)?;
        let wished =
            gather(tx, row, &version, if sources.is_empty() { std::slice::from_ref(found) } else { &sources })?;
        let (term, timetable) = (version.term(), &outcome.timetable);
        let lost = lost_courses(term, [&ground.present, &wished.timetable], timetable);
        let drafted: Vec<String> = sources.iter().map(|source| source.info(row).department).collect();
        let is_settled = info.department.is_empty() && drafted.iter().any(|part| !part.is_empty());
        let is_of_its_part = |id: &&SectionId| {
            !is_settled || drafted.iter().any(|part| part == department_name(term, term.sections[**id].department))
        };
        let gain = if is_settled { "to share out the hours" } else { "for students' sake" };
        Ok(v1::DraftWeight {
            timetable: info.id,
            sources: sources.iter().map(|source| source.info(row).id).collect(),
            requests: outcome.verdict.requests,
            requests_met: outcome.verdict.requests_met,
            requests_lost: lost.iter().map(|course| course.students).sum(),
            lost,
            students_reseated: reseated(term, &ground.present, timetable),
            unplaced: outcome.verdict.unplaced.iter().filter(is_of_its_part).count() as u32,
            moves: moves(term, &wished, timetable, gain),
            departments: good_hours(term, [&ground.present, &wished.timetable, timetable], &drafted),
            ..Default::default()
        })
    }
}

fn sources(tx: &Transaction, term: &TermRow, draft: &v1::TimetableInfo) -> Result<Vec<Found>> {
    let names = match aim_of(tx, &draft.run_id)? {
        Some(Aim::Update { draft, .. }) => vec![draft],
        Some(Aim::Settle { drafts, .. }) => drafts,
        Some(Aim::Cope(_)) | None => Vec::new(),
    };
    let drafts = names.iter().filter_map(|name| draft_of(tx, term.id, name).transpose());
    drafts.map(|draft| Ok(Found::Draft(draft?.into()))).collect()
}

/// The requests that one of the timetables `before` meets and `after` does not. They are counted student by student,
/// since one who gains a course does not make up for another who loses theirs.
pub(super) fn lost_courses<const N: usize>(
    term: &Instance,
    before: [&Timetable; N],
    after: &Timetable,
) -> Vec<v1::LostCourse> {
    let mut lost: BTreeMap<&str, u64> = BTreeMap::new();
    for (id, student) in term.students.iter_enumerated() {
        let had = before.map(|timetable| term.answers(id, &timetable.enrolments[id]));
        for (at, (request, rank)) in term.answers(id, &after.enrolments[id]).into_iter().enumerate() {
            if rank.is_none() && had.iter().any(|answers| answers[at].1.is_some()) {
                *lost.entry(&term.courses[request.course].name).or_default() += u64::from(student.headcount);
            }
        }
    }
    let mut lost: Vec<_> =
        lost.into_iter().map(|(name, students)| v1::LostCourse { course: name.into(), students }).collect();
    lost.sort_by_key(|course| Reverse(course.students));
    lost
}

fn reseated(term: &Instance, before: &Timetable, after: &Timetable) -> u64 {
    let is_reseated = |id: StudentId| {
        let (old, new) = (&before.enrolments[id], &after.enrolments[id]);
        let mut left = old.iter().filter(|section| !new.contains(section));
        left.any(|&gone| new.iter().any(|&one| term.sections[one].course == term.sections[gone].course))
    };
    let students = term.students.iter_enumerated().filter(|&(id, _)| is_reseated(id));
    students.map(|(_, student)| u64::from(student.headcount)).sum()
}

/// `gain` is what a class moves for that mends nothing itself.
fn moves(term: &Instance, wished: &Gathered, timetable: &Timetable, gain: &str) -> Vec<v1::ExplainedMove> {
    let overruled: BTreeMap<_, _> = wished.overruled.iter().copied().collect();
    let mut faults: BTreeMap<MeetingId, &str> = BTreeMap::new();
    for violation in term.check(&wished.timetable).violations {
        for &id in &violation.meetings {
            faults.entry(id).or_insert(term.breach_name(violation.breach));
        }
    }
    let step = |id: MeetingId| {
        let (from, to) =
            (overruled.get(&id).copied().unwrap_or(wished.timetable.placements[id]), timetable.placements[id]);
        let decision = || wished.decisions.iter().find(|it| it.meeting == id && to == wished.timetable.placements[id]);
        (from != to).then(|| {
            let why = match (decision(), faults.get(&id)) {
                (Some(decision), _) => decision.describe(),
                _ if to.is_none() => "no place was found for it".into(),
                _ if from.is_none() => "it had no place".into(),
                (_, Some(rule)) => format!("to mend: {rule}"),
                _ => format!("{gain}, or to make way"),
            };
            let [from, to] = [from, to].map(|at| place(term, at).unwrap_or_default());
            v1::ExplainedMove { sections: section_names(term, id), from, to, why }
        })
    };
    term.meetings.indices().filter_map(step).collect()
}

/// All three are measured on the same term, so that they can be compared.
fn good_hours(term: &Instance, timetables: [&Timetable; 3], drafted: &[String]) -> Vec<v1::GoodHours> {
    let [published, wished, proposed] = timetables.map(|timetable| DepartmentOutcome::all(term, timetable));
    let share = |((published, wished), proposed): ((DepartmentOutcome, DepartmentOutcome), DepartmentOutcome)| {
        let has_draft = drafted.iter().any(|part| part.is_empty() || *part == wished.department);
        v1::GoodHours {
            department: proposed.department,
            published: published.good_times,
            drafted: wished.good_times.filter(|_| has_draft),
            proposed: proposed.good_times,
        }
    };
    published.into_iter().zip(wished).zip(proposed).map(share).collect()
}

fn headline(weight: &v1::DraftWeight) -> Vec<String> {
    let moved: BTreeSet<&String> = weight.moves.iter().flat_map(|step| &step.sections).collect();
    let students = match weight.requests_lost {
        0 => "No student loses a course.".to_owned(),
        lost => format!("Students lose {}, most often {}.", counted(lost, "course"), weight.lost[0].course),
    };
    let sources = if let [only] = &weight.sources[..] { only.as_str() } else { "their department's draft" };
    let sentences = [
        (weight.unplaced > 0, format!("No place was found for {}.", counted(weight.unplaced, "section"))),
        (weight.requests > 0, students),
        (weight.students_reseated > 0, format!("Students who change sections: {}.", weight.students_reseated)),
        (!weight.sources.is_empty(), format!("Sections that differ from {sources}: {}.", moved.len())),
    ];
    sentences.into_iter().filter(|(holds, _)| *holds).map(|(_, sentence)| sentence).collect()
}
