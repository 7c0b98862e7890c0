//! A draft laid over what is published now, which is both how it is shown and what publishing it gives.

use std::collections::HashSet;

use timeweave_model::{
    Breach, CourseId, Instance, MeetingId, Outcome, Scope, SectionId, Term, Timetable, Verdict, Violation,
};
use timeweave_store::{TermId, Transaction, resolve_in};
use timeweave_wire::store::NamedTimetable;
use timeweave_wire::v1;

use super::catalog::department_name;
use super::overtaken::{Conflict, Decision, decisions};
use super::rosters::Rosters;
use super::{Result, Version};
use crate::privacy;

/// A timetable that somebody may want to publish.
pub(super) struct Proposal {
    pub timetable: Timetable,
    /// The publication that it follows.
    pub base: u32,
    pub claim: Claim,
    /// Whether the term has changed since it was made.
    pub is_outdated: bool,
    /// Whether it may say which course to give up, for a student who is enrolled in two at one time.
    pub may_choose: bool,
}

/// What a proposal decides in its part, besides what it has changed since its base.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    Nothing,
    /// All but the sections of other departments that have published since.
    Unchallenged,
    Everything,
}

/// A version with one publication as its present timetable.
pub(super) struct Ground {
    /// With everything outside `department` held.
    pub term: Instance,
    pub present: Timetable,
    publication: u32,
    department: String,
}

/// A proposal on its ground.
pub(super) struct Merged {
    pub outcome: Outcome,
    /// The meetings that stay as a later publication put them.
    pub kept: Vec<MeetingId>,
    pub conflicts: Vec<Conflict>,
    /// The timetable before students gave up what they could not attend, if a later publication made any.
    pub unabridged: Option<Timetable>,
}

/// The same before anybody has given up a course.
pub(super) struct Laid {
    pub timetable: Timetable,
    kept: Vec<MeetingId>,
    /// Where the proposal would undo a later decision. The timetable has those meetings as they are published.
    pub conflicts: Vec<Conflict>,
    /// The other later decisions in its part.
    pub agreed: Vec<Decision>,
}

impl Laid {
    /// What a run from here must leave where somebody has put it.
    pub fn stay(&self) -> Vec<MeetingId> {
        let decisions = self.conflicts.iter().map(|it| &it.decision).chain(&self.agreed);
        decisions.filter(|it| it.is_by_hand).map(|it| it.meeting).collect()
    }
}

/// The timetable of a publication, of which 0 is none.
pub(super) fn published(tx: &Transaction, term: TermId, number: u32) -> Result<Option<NamedTimetable>> {
    let timetable = |publication: timeweave_store::Publication| tx.timetable(term, &publication.timetable);
    Ok(tx.publication(term, number)?.map(timetable).transpose()?)
}

/// The same on some version, where 0 is the timetable that came with the files.
fn resolved(tx: &Transaction, id: TermId, term: &Instance, number: u32) -> Result<Timetable> {
    Ok(published(tx, id, number)?.map_or_else(|| Timetable::present(term), |stored| resolve_in(term, &stored)))
}

/// A department's part, or the campus if the name is empty.
pub(super) fn scope_of(department: &str) -> Scope {
    Scope { department: Some(department.to_owned()).filter(|name| !name.is_empty()), ..Scope::default() }
}

impl Ground {
    pub fn new(
        tx: &Transaction,
        id: TermId,
        version: &Version,
        publication: u32,
        department: &str,
        shows_students: bool,
    ) -> Result<Self> {
        let (mut term, present) = (version.term().clone(), resolved(tx, id, version.term(), publication)?);
        if publication > 0 {
            term.start_from(&present);
        }
        term.hold_all_but(&scope_of(department));
        if !shows_students {
            privacy::hide_names(&mut term);
        }
        Ok(Self { term, present, publication, department: department.to_owned() })
    }

    /// The proposal that changes nothing.
    pub fn unchanged(&self) -> Proposal {
        Proposal {
            timetable: self.present.clone(),
            base: self.publication,
            claim: Claim::Nothing,
            is_outdated: false,
            may_choose: false,
        }
    }

    pub fn lay(&self, tx: &Transaction, id: TermId, version: &Version, proposal: Proposal) -> Result<Laid> {
        let Proposal { mut timetable, base, claim, .. } = proposal;
        let (term, mut kept, mut conflicts, mut agreed) = (&self.term, Vec::new(), Vec::new(), Vec::new());
        if base != self.publication {
            let since = tx.publications(id)?.into_iter().take_while(|publication| publication.number > base);
            let challengers: HashSet<String> = since.map(|publication| publication.info.department).collect();
            let claims = |section: SectionId| {
                let owner = department_name(term, term.sections[section].department);
                match (claim, &*self.department) {
                    (Claim::Nothing, _) => false,
                    (Claim::Unchallenged, "") => owner.is_empty() || !challengers.contains(owner),
                    (_, department) => department.is_empty() || department == owner,
                }
            };
            let (number, base) = (base, resolved(tx, id, version.term(), base)?);
            for (id, meeting) in term.meetings.iter_enumerated() {
                let (own, now) = (&mut timetable.placements[id], self.present.placements[id]);
                if *own == base.placements[id] && *own != now && !meeting.sections.iter().all(|&one| claims(one)) {
                    *own = now;
                    kept.extend((!meeting.held).then_some(id));
                }
            }
            self.merge_enrolments(&mut timetable, &base, &claims);
            let later = match claim {
                Claim::Everything => Vec::new(),
                _ => decisions(tx, id, version.term(), (number, base), &self.department)?,
            };
            for decision in later.into_iter().filter(|it| !term.meetings[it.meeting].held) {
                let now = self.present.placements[decision.meeting];
                match std::mem::replace(&mut timetable.placements[decision.meeting], now) {
                    wished if wished == now => agreed.push(decision),
                    wished => conflicts.push(Conflict { decision, wished }),
                }
            }
        }
        for (id, _) in term.meetings.iter_enumerated().filter(|(_, meeting)| meeting.held) {
            timetable.placements[id] = self.present.placements[id];
        }
        Ok(Laid { timetable, kept, conflicts, agreed })
    }

    pub fn merge(&self, tx: &Transaction, id: TermId, version: &Version, proposal: Proposal) -> Result<Merged> {
        let Proposal { base, is_outdated, may_choose, .. } = proposal;
        let (term, Laid { timetable, kept, conflicts, .. }) = (&self.term, self.lay(tx, id, version, proposal)?);
        let (mut outcome, mut unabridged) = (term.outcome(timetable), None);
        // Whoever enrolled meanwhile may not fit. They give up that course, as they would in a run.
        if (is_outdated || base != self.publication) && !self.added_for_students(&outcome.verdict).is_empty() {
            unabridged = (base != self.publication).then(|| outcome.timetable.clone());
            timeweave_assign::internal::give_up_what_cannot_be(term, &mut outcome.timetable);
            outcome.verdict = term.check(&outcome.timetable);
        }
        if self.rosters(version).keep(&mut outcome.timetable, may_choose) > 0 {
            outcome.verdict = term.check(&outcome.timetable);
        }
        Ok(Merged { outcome, kept, conflicts, unabridged })
    }

    pub fn rosters<'a>(&'a self, version: &'a Version) -> Rosters<'a> {
        Rosters { term: &self.term, given: version.term() }
    }

    /// Each student keeps the published sections of a course, unless the draft gives others that have a seat left.
    fn merge_enrolments(&self, draft: &mut Timetable, base: &Timetable, claims: &dyn Fn(SectionId) -> bool) {
        let term = &self.term;
        let of = |sections: &[SectionId], course: CourseId| {
            let mut sections: Vec<_> =
                sections.iter().copied().filter(|&s| term.sections[s].course == course).collect();
            sections.sort_unstable();
            sections
        };
        let (mut merged, mut moves) = (self.present.clone(), Vec::new());
        for id in term.students.indices() {
            for course in term.wanted(id) {
                let [own, old, now] =
                    [&*draft, base, &self.present].map(|timetable| of(&timetable.enrolments[id], course));
                if own != now && (own != old || term.courses[course].sections().all(claims)) {
                    merged.enrolments[id].retain(|section| !now.contains(section));
                    moves.push((id, [own, now]));
                }
            }
        }
        let mut enrolled = merged.enrolled(term);
        for (id, choices) in moves {
            let seats = u64::from(term.students[id].headcount);
            let fits =
                |&one: &SectionId| term.sections[one].limit.is_none_or(|most| enrolled[one] + seats <= most.into());
            let sections = choices.into_iter().find(|sections| sections.iter().all(fits)).unwrap_or_default();
            sections.iter().for_each(|&section| enrolled[section] += seats);
            merged.enrolments[id].extend(sections);
        }
        draft.enrolments = merged.enrolments;
    }

    /// What a verdict has against enrolments that the present ones are free of.
    pub fn added_for_students<'a>(&self, verdict: &'a Verdict) -> Vec<&'a Violation> {
        added(&self.term, &self.present, verdict.violations.iter().filter(|one| is_of_students(one)))
    }
}

pub(super) fn is_of_students(violation: &Violation) -> bool {
    use Breach::{Enrolment, OverLimit, OverSeats, StudentClash};
    matches!(violation.breach, Enrolment(_) | StudentClash(_) | OverLimit(_) | OverSeats(_))
}

/// Those of some violations that `before` does not have.
pub(super) fn added<'a>(
    term: &Instance,
    before: &Timetable,
    violations: impl Iterator<Item = &'a Violation>,
) -> Vec<&'a Violation> {
    fn identity(violation: &Violation) -> (Breach, Vec<MeetingId>, Option<jiff::civil::Date>) {
        let breach = if let Breach::OverSeats(_) = violation.breach { Breach::OverSeats(0) } else { violation.breach };
        (breach, violation.meetings.clone(), violation.date())
    }
    let mut violations: Vec<_> = violations.collect();
    if !violations.is_empty() {
        let old: HashSet<_> = term.check(before).violations.iter().map(identity).collect();
        violations.retain(|violation| !old.contains(&identity(violation)));
    }
    violations
}

pub(super) fn score(term: &Term, outcome: &Outcome) -> v1::Score {
    let Outcome { timetable, verdict, .. } = outcome;
    let is_displaced = |&id: &MeetingId| term.meetings[id].has_place() && !timetable.holds(term, id);
    v1::Score {
        unplaced: verdict.unplaced.len() as u32,
        displaced: term.meetings.indices().filter(is_displaced).count() as u32,
        violations: verdict.violations.len() as u32,
        cost: verdict.cost(),
        ..v1::Score::default()
    }
}
