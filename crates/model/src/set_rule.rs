//! Rules that a [`Term`] cannot hold, and one view of those and of its own.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::criteria::{Kind, Partial, SetKind};
use crate::weights::weigh;
use crate::{
    Additions, Cost, IndexVec, MeetingId, Placement, Rule, RuleId, SectionId, Source, Strength, StudentId, Term,
    Timetable,
};

/// A rule on a set of meetings, which may be one person's week.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SetRule {
    /// What it asks.
    pub kind: SetKind,
    /// The meetings that it always judges, each once.
    pub meetings: Vec<MeetingId>,
    /// The student whose sections it judges too, if they have any to choose from.
    pub student: Option<StudentId>,
    /// If only some of that student's meetings count, all that can, in order. They include `meetings`.
    pub among: Option<Vec<MeetingId>>,
    /// Whom it is about, for messages. Empty if it is about no person.
    pub person: String,
    /// Whether it may be broken.
    pub strength: Strength,
    /// `weights.days`, in place of `weights.rules`, if it is part of the care that nobody asked for.
    pub weight: Option<u32>,
    /// Where it was read.
    pub source: Source,
}

impl SetRule {
    /// A rule on those meetings.
    pub fn on(meetings: Vec<MeetingId>, kind: SetKind, strength: Strength) -> Self {
        let (kind, source) = (kind.among(meetings.len()), Source::default());
        Self { kind, meetings, student: None, among: None, person: String::new(), strength, weight: None, source }
    }

    /// A rule on what a part of a group attends. A section with no alternative counts whether or not the part is
    /// enrolled in it, so that leaving a course is no way round the rule.
    pub fn on_student(term: &Term, who: StudentId, kind: SetKind, strength: Strength) -> Self {
        let (mut meetings, mut has_choice) = (Vec::new(), false);
        for course in term.students[who].requests.iter().map(|&course| &term.courses[course]) {
            for component in course.components() {
                match (&course.configurations[..], &component.sections[..]) {
                    ([_], &[only]) => meetings.extend(&term.sections[only].meetings),
                    _ => has_choice = true,
                }
            }
        }
        meetings.sort_unstable();
        meetings.dedup();
        let person = term.students[who].name.clone();
        let rule = Self { person, ..Self::on(meetings, kind, strength) };
        if has_choice { Self { kind, student: Some(who), ..rule } } else { rule }
    }
}

/// Any rule of an [`Instance`](crate::Instance).
#[derive(Clone, Copy, Debug)]
pub struct RuleRef<'a> {
    /// Its number. The term's own rules come first.
    pub id: RuleId,
    /// What it asks.
    pub kind: Kind,
    /// The meetings that it always judges.
    pub meetings: &'a [MeetingId],
    /// The student whose sections it judges too.
    pub student: Option<StudentId>,
    /// If only some of that student's meetings count, all that can, in order.
    pub among: Option<&'a [MeetingId]>,
    /// Whether it is one of the additions, and not a released [`Rule`] of the term.
    pub is_added: bool,
    /// Whom it is about, if anyone.
    pub person: &'a str,
    /// Whether it may be broken.
    pub strength: Strength,
    /// Its own weight, if it has one. [`RuleRef::weight`] gives the one that counts.
    pub own_weight: Option<u32>,
    /// Why it exists, where the user did not state it.
    pub reason: &'a str,
    /// Where it was read.
    pub source: &'a Source,
}

impl<'a> RuleRef<'a> {
    #[inline]
    pub(crate) fn of(id: RuleId, Rule { kind, meetings, strength, reason, source }: &'a Rule) -> Self {
        Self {
            id,
            kind: (*kind).into(),
            meetings,
            student: None,
            among: None,
            is_added: false,
            person: "",
            strength: *strength,
            own_weight: None,
            reason,
            source,
        }
    }

    #[inline]
    pub(crate) fn of_set(
        id: RuleId,
        SetRule { kind, meetings, student, among, person, strength, weight, source }: &'a SetRule,
    ) -> Self {
        Self {
            id,
            kind: Kind::Set(*kind),
            meetings,
            student: *student,
            among: among.as_deref(),
            is_added: true,
            person,
            strength: *strength,
            own_weight: *weight,
            reason: "",
            source,
        }
    }

    /// Whether it may not be broken.
    #[inline]
    pub fn is_required(&self) -> bool {
        self.strength == Strength::Required
    }

    /// Whether it is part of the care for people's weeks that nobody asked for.
    #[inline]
    pub fn is_unasked(&self) -> bool {
        self.own_weight.is_some()
    }

    /// What one point of it costs.
    #[inline]
    pub fn weight(&self, term: &Term) -> u32 {
        self.own_weight.unwrap_or(term.weights.rules)
    }

    /// Whether a breach by its fixed `meetings` stands whatever its student chooses.
    pub fn binds_its_meetings(&self) -> bool {
        self.student.is_none() || self.kind.partial().stands()
    }

    /// Whether it costs at least what its fixed `meetings` do, whatever its student chooses.
    pub fn is_bounded_by_its_meetings(&self) -> bool {
        self.student.is_none() || self.kind.partial() == Partial::Broken
    }

    /// The meetings that it judges under these enrolments.
    pub fn members(&self, term: &Term, enrolments: &IndexVec<StudentId, Vec<SectionId>>) -> Cow<'a, [MeetingId]> {
        let Some(student) = self.student else { return Cow::Borrowed(self.meetings) };
        Cow::Owned(self.members_with(term, &enrolments[student]))
    }

    /// Its fixed meetings, and those of these sections that count.
    pub fn members_with(&self, term: &Term, sections: &[SectionId]) -> Vec<MeetingId> {
        let mut members = self.meetings.to_vec();
        for meeting in sections.iter().flat_map(|&section| &term.sections[section].meetings) {
            if !members.contains(meeting) {
                members.push(*meeting);
            }
        }
        self.among.map(|among| among.iter().copied().filter(|id| members.contains(id)).collect()).unwrap_or(members)
    }

    /// Every meeting that it could come to judge.
    pub fn reach(&self, term: &Term, additions: &Additions) -> Cow<'a, [MeetingId]> {
        let Some(student) = self.student else { return Cow::Borrowed(self.meetings) };
        let offered = additions.wanted(term, student).into_iter().flat_map(|course| term.courses[course].sections());
        Cow::Owned(self.members_with(term, &offered.collect::<Vec<_>>()))
    }

    /// How far these of its members break it, each where `place` has it.
    pub fn excess_among(
        &self,
        term: &Term,
        members: &[MeetingId],
        place: impl Fn(MeetingId) -> Option<Placement>,
    ) -> u64 {
        let is_judged = |id: MeetingId, at: &Placement| {
            !self.kind.is_about_rooms() || at.room.is_some() || !term.meetings[id].needs_room()
        };
        let placements: Vec<Placement> =
            members.iter().filter_map(|&id| place(id).filter(|at| is_judged(id, at))).collect();
        self.kind.excess_of(term, &placements, members.len())
    }

    /// How far a timetable breaks it.
    pub fn excess(&self, term: &Term, timetable: &Timetable) -> u64 {
        self.excess_among(term, &self.members(term, &timetable.enrolments), |id| timetable.placements[id])
    }

    /// What that much excess costs: nothing, if it is required.
    pub fn cost(&self, term: &Term, excess: u64) -> Cost {
        let Strength::Priced(penalty) = self.strength else { return 0 };
        weigh(self.weight(term), excess.saturating_mul(penalty.into()) / self.kind.divisor(term))
    }

    /// `` `max days 2` ``, or `` `lunch break …` for Ann Lee``.
    pub fn label(&self) -> String {
        let whose = if self.person.is_empty() { "" } else { " for " };
        format!("`{}`{whose}{}", self.kind, self.person)
    }
}
