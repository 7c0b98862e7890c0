//! What is known of a term that the released [`Term`] has no field for.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::criteria::GoodDays;
use crate::{
    Access, Care, Diary, Grading, Humane, Omissions, RequestTerms, Reserved, RuleId, RuleRef, SetRule, Strength, Term,
    Timetable, WeekStart,
};

/// The part of an [`Instance`](crate::Instance) that is not its term. Its ids are those of that term.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Additions {
    omissions: Omissions,
    reserved: Reserved,
    day_swaps: BTreeMap<Date, u8>,
    rules: Vec<SetRule>,
    grading: Grading,
    care: Care,
    week_start: WeekStart,
    dormant: Option<Humane>,
    students_days: Option<GoodDays>,
    former: Option<Timetable>,
    request_terms: RequestTerms,
    access: Access,
    diary: Diary,
}

impl Additions {
    /// What the reader met and could not use.
    pub fn omissions(&self) -> &Omissions {
        &self.omissions
    }

    /// The same, to be changed.
    pub fn omissions_mut(&mut self) -> &mut Omissions {
        &mut self.omissions
    }

    /// The sections that groups are given.
    pub fn reserved(&self) -> &Reserved {
        &self.reserved
    }

    /// The same, to be changed.
    pub fn reserved_mut(&mut self) -> &mut Reserved {
        &mut self.reserved
    }

    /// The dates that follow the timetable of another weekday, where Monday is 0.
    pub fn day_swaps(&self) -> &BTreeMap<Date, u8> {
        &self.day_swaps
    }

    /// The same, to be changed.
    pub fn day_swaps_mut(&mut self) -> &mut BTreeMap<Date, u8> {
        &mut self.day_swaps
    }

    /// The rules that the term cannot hold.
    pub fn set_rules(&self) -> &[SetRule] {
        &self.rules
    }

    /// The same, to be changed.
    pub fn set_rules_mut(&mut self) -> &mut Vec<SetRule> {
        &mut self.rules
    }

    /// The strength of any rule, here or in the term, to be changed.
    pub fn strength_mut<'a>(&'a mut self, term: &'a mut Term, id: RuleId) -> &'a mut Strength {
        match id.index().checked_sub(term.rules.len()) {
            Some(place) => &mut self.rules[place].strength,
            None => &mut term.rules[id].strength,
        }
    }

    /// What tells faults from doubts.
    pub fn grading(&self) -> &Grading {
        &self.grading
    }

    /// The same, to be changed.
    pub fn grading_mut(&mut self) -> &mut Grading {
        &mut self.grading
    }

    /// The day from which the term's weeks are numbered.
    pub fn week_start(&self) -> WeekStart {
        self.week_start
    }

    /// The same, to be changed.
    pub fn week_start_mut(&mut self) -> &mut WeekStart {
        &mut self.week_start
    }

    /// How careful a run must be with the present timetable.
    pub fn care(&self) -> Care {
        self.care
    }

    /// The same, to be changed.
    pub fn care_mut(&mut self) -> &mut Care {
        &mut self.care
    }

    /// The care for people's weeks that a timetable in use does not get unasked.
    pub fn dormant_mut(&mut self) -> &mut Option<Humane> {
        &mut self.dormant
    }

    /// `weights.days`, whether it counts now or only when a timetable in use is bettered.
    pub fn days_weight(&self) -> u32 {
        let dormant = self.dormant.iter().flat_map(|humane| &humane.rules);
        self.rules.iter().chain(dormant).find_map(|rule| rule.weight).unwrap_or(0)
    }

    /// What tells a student's better week from an equally costly one, unless nobody cares.
    pub fn students_days(&self) -> Option<GoodDays> {
        self.students_days
    }

    /// The same, to be changed.
    pub fn students_days_mut(&mut self) -> &mut Option<GoodDays> {
        &mut self.students_days
    }

    /// The timetable in use that a run was asked to better, with its groups in their sections. It is only reported.
    pub fn former(&self) -> Option<&Timetable> {
        self.former.as_ref()
    }

    /// The same, to be changed.
    pub fn former_mut(&mut self) -> &mut Option<Timetable> {
        &mut self.former
    }

    /// The alternatives and priorities of requests.
    #[inline]
    pub fn request_terms(&self) -> &RequestTerms {
        &self.request_terms
    }

    /// The same, to be changed.
    pub fn request_terms_mut(&mut self) -> &mut RequestTerms {
        &mut self.request_terms
    }

    /// Who may have which room.
    #[inline]
    pub fn access(&self) -> &Access {
        &self.access
    }

    /// The same, to be changed.
    pub fn access_mut(&mut self) -> &mut Access {
        &mut self.access
    }

    /// What holds on single dates.
    #[inline]
    pub fn diary(&self) -> &Diary {
        &self.diary
    }

    /// The same, to be changed.
    pub fn diary_mut(&mut self) -> &mut Diary {
        &mut self.diary
    }

    /// Those rules, numbered on from the term's own.
    pub fn added_rules<'a>(&'a self, term: &Term) -> impl Iterator<Item = RuleRef<'a>> + use<'a> {
        (term.rules.len()..).zip(&self.rules).map(|(number, rule)| RuleRef::of_set(RuleId::new(number), rule))
    }

    /// The term's own rules, and then those.
    pub fn all_rules<'a>(&'a self, term: &'a Term) -> impl Iterator<Item = RuleRef<'a>> {
        term.rules.iter_enumerated().map(|(id, rule)| RuleRef::of(id, rule)).chain(self.added_rules(term))
    }
}
