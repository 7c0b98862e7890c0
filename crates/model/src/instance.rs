//! A term with all that has been added to the model since [`Term`] was frozen.

use std::borrow::Cow;
use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

use crate::check::judge;
use crate::{
    Access, Additions, Bar, Breach, Meeting, MeetingId, Need, Outcome, RoomFault, RoomId, RuleId, RuleRef, SetRule,
    Strength, StudentId, Term, Timetable, Verdict, Violation,
};

/// What the pipeline works on.
///
/// It derefs to its term, so a released function on `&Term` accepts it, and then sees none of the additions. The
/// workspace's `clippy.toml` bars the product from calling those.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    term: Term,
    additions: Additions,
}

impl Instance {
    /// A term with what was read beside it.
    pub fn new(term: Term, additions: Additions) -> Self {
        Self { term, additions }
    }

    /// The term alone.
    pub fn into_term(self) -> Term {
        self.term
    }

    /// What the term cannot hold.
    pub fn additions(&self) -> &Additions {
        &self.additions
    }

    /// The same, to be changed.
    pub fn additions_mut(&mut self) -> &mut Additions {
        &mut self.additions
    }

    /// Adds a rule that the term cannot hold.
    pub fn add_set_rule(&mut self, rule: SetRule) {
        self.additions.set_rules_mut().push(rule);
    }

    /// Scores a timetable that [belongs to](Timetable::belongs_to) the term.
    ///
    /// A meeting with a time and no room counts as unplaced, but still keeps its instructors busy and its rules.
    pub fn check(&self, timetable: &Timetable) -> Verdict {
        let (mut verdict, dated) = self.judged(timetable);
        self.keep_faults(timetable, &mut verdict);
        verdict.violations.extend(dated);
        verdict
    }

    /// The same with every broken rule that can be graded as a violation, though it be a doubt or at rest.
    pub(crate) fn ungraded(&self, timetable: &Timetable) -> Verdict {
        self.judged(timetable).0
    }

    /// That, and what exceptions and bookings break, which is always a fault.
    pub(crate) fn judged(&self, timetable: &Timetable) -> (Verdict, Vec<Violation>) {
        let mut verdict = judge(&self.term, &self.additions, timetable);
        let is_weekly = self.additions.diary().is_empty();
        let dated = if is_weekly { Vec::new() } else { self.agenda(timetable).judge(&mut verdict.violations) };
        (verdict, dated)
    }

    /// A timetable with its verdict, and nothing else known.
    pub fn outcome(&self, timetable: Timetable) -> Outcome {
        Outcome::with_verdict(self.check(&timetable), timetable)
    }

    /// Every rule, in the order of their ids.
    pub fn all_rules(&self) -> impl Iterator<Item = RuleRef<'_>> {
        self.additions.all_rules(&self.term)
    }

    /// Those that the term cannot hold.
    pub fn added_rules(&self) -> impl Iterator<Item = RuleRef<'_>> {
        self.additions.added_rules(&self.term)
    }

    /// One rule. Unlike `rules[id]`, it knows the added ones.
    #[inline]
    pub fn rule(&self, id: RuleId) -> RuleRef<'_> {
        match self.term.rules.get(id) {
            Some(rule) => RuleRef::of(id, rule),
            None => RuleRef::of_set(id, &self.additions.set_rules()[id.index() - self.term.rules.len()]),
        }
    }

    /// The strength of any rule, to be changed.
    pub fn strength_mut(&mut self, id: RuleId) -> &mut Strength {
        self.additions.strength_mut(&mut self.term, id)
    }

    /// Whether some stated rule depends on which sections a student is given.
    pub fn has_rules_on_choices(&self) -> bool {
        self.added_rules().any(|rule| rule.student.is_some() && !rule.is_unasked())
    }

    /// The name of a hard rule, in plain words.
    pub fn breach_name(&self, breach: Breach) -> &'static str {
        if let Breach::Rule(id) = breach { self.rule(id).kind.name() } else { breach.name(&self.term) }
    }

    /// Who may have which room.
    #[inline]
    pub fn access(&self) -> &Access {
        self.additions().access()
    }

    /// As [`Term::offered_rooms`], with joined rooms for a meeting that takes several.
    pub fn offered_rooms(&self, meeting: MeetingId) -> Vec<RoomId> {
        self.rooms_of_count(meeting, self.access().count(meeting))
    }

    /// As [`Term::room_fault`]. A room that a policy [bars](Self::room_bar) is not offered.
    pub fn room_fault(&self, meeting: MeetingId, room: RoomId) -> Option<RoomFault<'_>> {
        self.access().room_fault(self, meeting, room)
    }

    /// The policy, if any, that keeps a meeting out of a room.
    pub fn room_bar(&self, meeting: MeetingId, room: RoomId) -> Option<Bar<'_>> {
        self.access().bar(self, meeting, room)
    }

    /// The need, if any, that keeps a student out of a meeting in that room.
    #[inline]
    pub fn unmet_need(&self, student: StudentId, meeting: MeetingId, room: Option<RoomId>) -> Option<&Need> {
        self.access().unmet_need(self, student, meeting, room)
    }

    /// As [`Term::with_stand_ins`], and [by weeks](Self::by_weeks).
    pub fn with_stand_ins(&self) -> Cow<'_, Self> {
        let seen = self.for_a_run();
        if !seen.meetings.iter().any(Meeting::waits) {
            return seen;
        }
        Cow::Owned(Self::new(seen.term.with_stand_ins().into_owned(), seen.additions.clone()))
    }
}

impl From<Term> for Instance {
    fn from(term: Term) -> Self {
        Self::new(term, Additions::default())
    }
}

impl From<&Term> for Instance {
    fn from(term: &Term) -> Self {
        term.clone().into()
    }
}

impl Deref for Instance {
    type Target = Term;

    #[inline]
    fn deref(&self) -> &Term {
        &self.term
    }
}

/// Whoever removes or reorders meetings or students must follow that in the additions.
impl DerefMut for Instance {
    #[inline]
    fn deref_mut(&mut self) -> &mut Term {
        &mut self.term
    }
}
