//! Rules that judge a set of meetings together. A person's set changes as they change sections.

use std::ops::Range;

use rustc_hash::FxHashMap;
use timeweave_model::criteria::Partial;
use timeweave_model::{IndexVec, MeetingId, StudentId, index_vec};
use timeweave_preprocess::Problem;
use timeweave_preprocess::internal::PricedSet;

use super::excess::excess;
use super::{Change, Spot, State, Tally};
use crate::lanes::Span;

/// No one rule is priced above this, so that sums of prices cannot overflow.
const HIGHEST: u128 = 1 << 40;

/// What a conflict counts for when times are put in order: more than any price that is likely, and no overflow.
const STEERING_CONFLICT: i64 = 1 << 30;

struct Set {
    rule: PricedSet,
    partial: Partial,
    /// Whether it pays an excuse for each day that stays broken, so that mending one day of several is a gain.
    is_graded: bool,
    /// The meetings of its student's committed sections.
    chosen: Vec<MeetingId>,
    /// Its part of the committed total.
    price: Tally,
}

/// What a student's rules make of a week.
#[derive(Clone, Copy, Default)]
pub struct WeekPrice {
    pub soft: i64,
    /// How far their own choices break required rules, where giving up a course would cure that.
    pub breaches: u64,
}

pub struct Sets {
    sets: Vec<Set>,
    /// The sets that steer the choice of a time. The problem's own do not, so that its timetables stay as released.
    steering: Range<usize>,
    unit: u64,
    excuse: i64,
    /// The sets that each meeting is now in.
    of: IndexVec<MeetingId, Vec<usize>>,
    of_student: FxHashMap<StudentId, Vec<usize>>,
    /// The sets that the tentative move touches, with their new prices.
    pending: Vec<(usize, Tally)>,
    spans: Vec<Span>,
}

impl Sets {
    pub fn new(problem: &Problem, added: &[PricedSet]) -> Self {
        let rules = problem.group_rules.iter().filter_map(PricedSet::of).chain(added.iter().cloned());
        let set = |(position, rule): (usize, PricedSet)| Set {
            is_graded: position >= problem.group_rules.len(),
            partial: rule.kind.criterion().partial(),
            rule,
            chosen: Vec::new(),
            price: Tally::default(),
        };
        let sets: Vec<Set> = rules.enumerate().map(set).collect();
        let mut of = index_vec![Vec::new(); problem.meetings.len()];
        let mut of_student: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (position, Set { rule, .. }) in sets.iter().enumerate() {
            rule.meetings.iter().for_each(|&meeting: &MeetingId| of[meeting].push(position));
            rule.chooser.iter().for_each(|chooser| of_student.entry(chooser.student).or_default().push(position));
        }
        Self {
            steering: sets.len() - added.len()..sets.len(),
            sets,
            unit: problem.unit as u64,
            excuse: problem.excuse.into(),
            of,
            of_student,
            pending: Vec::with_capacity(256),
            spans: Vec::with_capacity(256),
        }
    }

    #[inline]
    pub fn at_stake(&self, meeting: MeetingId) -> i64 {
        self.of[meeting].iter().map(|&position| self.sets[position].price.soft).sum()
    }

    pub fn broken_around(&self, meeting: MeetingId) -> i32 {
        self.of[meeting].iter().map(|&position| self.sets[position].price.hard).sum()
    }

    /// How the tentative move changes the sets' prices, with the students where they are committed.
    pub fn price(&mut self, changes: &[Change], spots: &IndexVec<MeetingId, Spot>) -> Tally {
        self.pending.clear();
        let mut delta = Tally::default();
        for change in changes.iter().filter(|change| change.old.choice.time != spots[change.meeting].choice.time) {
            for &position in &self.of[change.meeting] {
                if self.pending.iter().any(|(known, _)| *known == position) {
                    continue;
                }
                let set = &self.sets[position];
                let (price, _) = set.judge(&set.chosen, |id| spots[id].span, (self.unit, self.excuse), &mut self.spans);
                delta += price - set.price;
                self.pending.push((position, price));
            }
        }
        delta
    }

    pub fn commit(&mut self) {
        for (position, price) in self.pending.drain(..) {
            self.sets[position].price = price;
        }
    }
}

impl Set {
    /// Its price with these meetings chosen, and how far they break it beyond its own.
    #[inline]
    fn judge(
        &self,
        chosen: &[MeetingId],
        span_of: impl Fn(MeetingId) -> Span,
        scale: (u64, i64),
        spans: &mut Vec<Span>,
    ) -> (Tally, u64) {
        let rule = &self.rule;
        let measure = |spans: &mut Vec<Span>, members: usize| {
            if self.partial.is_judged(spans.len(), members) { excess(rule.kind, spans) } else { 0 }
        };
        spans.clear();
        spans.extend(rule.meetings.iter().map(|&meeting| span_of(meeting)).filter(|span| span.days != 0));
        let Some(chooser) = rule.chooser else { return (self.tally(measure(spans, rule.meetings.len()), scale), 0) };
        let own = if rule.allowed.is_some() && chooser.is_bound { measure(spans, rule.meetings.len()) } else { 0 };
        let mut members = rule.meetings.len();
        for (at, meeting) in chosen.iter().enumerate() {
            if !rule.meetings.contains(meeting) && !chosen[..at].contains(meeting) {
                members += 1;
                spans.extend(Some(span_of(*meeting)).filter(|span| span.days != 0));
            }
        }
        let all = measure(spans, members);
        if rule.allowed.is_none() {
            return (self.tally(all, scale), 0);
        }
        let added = all.saturating_sub(own);
        let soft = (u128::from(added.div_ceil(rule.divisor)) * chooser.breach_price as u128).min(HIGHEST) as i64;
        (self.tally(own, scale) + Tally { soft, hard: 0 }, if chooser.is_bound { added } else { 0 })
    }

    #[inline]
    fn tally(&self, excess: u64, (unit, excuse): (u64, i64)) -> Tally {
        let rule = &self.rule;
        match rule.allowed {
            _ if excess == 0 => Tally::default(),
            Some(allowed) if excess <= allowed => {
                Tally { soft: excuse * if self.is_graded { excess.div_ceil(rule.divisor) as i64 } else { 1 }, hard: 0 }
            }
            Some(_) => Tally { soft: 0, hard: 1 },
            None => {
                let cost = u128::from(excess.saturating_mul(rule.penalty) / rule.divisor) * u128::from(rule.weight);
                Tally { soft: (cost.min(HIGHEST) as u64).div_ceil(unit) as i64, hard: 0 }
            }
        }
    }
}

impl State<'_> {
    /// A meeting, not yet moved, that may be to blame for the first set that the tentative move breaks.
    pub(super) fn set_blocker(&self, pick: impl FnOnce(usize) -> usize) -> Option<MeetingId> {
        let set = &self.sets.sets[self.sets.pending.iter().find(|(_, price)| price.hard > 0)?.0];
        let (members, criterion) = (&set.rule.meetings, set.rule.kind.criterion());
        let moved = members.iter().filter(|&&meeting| self.is_tentative(meeting));
        let days = match moved.fold(0, |days, &meeting| days | self.spots[meeting].span.days) {
            days if days != 0 && criterion.is_daily() => days,
            _ if set.partial == Partial::NotMetYet => !0,
            days => !days,
        };
        let (from, until) = criterion.window().map_or((i32::MIN, i32::MAX), |it| (it.start.into(), it.end.into()));
        let mut others = members.iter().copied().filter(|&other| {
            let span = self.spots[other].span;
            !self.is_tentative(other) && span.days & days != 0 && span.start < until && from < span.end
        });
        let count = others.clone().count();
        if count == 0 { None } else { others.nth(pick(count)) }
    }

    /// Whether [`State::steering`] has anything to say of a meeting.
    #[inline]
    pub fn is_steered(&self, meeting: MeetingId) -> bool {
        let Sets { steering, of, .. } = &self.sets;
        !steering.is_empty() && of[meeting].iter().any(|position| steering.contains(position))
    }

    /// What an unassigned meeting's sets would cost were it at that time. It only puts times in order, so it need not
    /// be exact.
    pub fn steering(&mut self, meeting: MeetingId, time: u16) -> i64 {
        let (there, spots) = (self.deltas.span(meeting, time), &self.spots);
        let Sets { sets, steering, of, spans, unit, excuse, .. } = &mut self.sets;
        let span_of = |id: MeetingId| if id == meeting { there } else { spots[id].span };
        let steered =
            of[meeting].iter().filter(|position| steering.contains(*position)).map(|&position| &sets[position]);
        let prices = steered.map(|set| set.judge(&set.chosen, span_of, (*unit, *excuse), spans).0);
        prices.map(|price| price.soft.min(STEERING_CONFLICT) + i64::from(price.hard) * STEERING_CONFLICT).sum()
    }

    /// Whether some rule judges what a student chooses.
    #[inline]
    pub fn judges_week(&self, student: StudentId) -> bool {
        !self.sets.of_student.is_empty() && self.sets.of_student.contains_key(&student)
    }

    /// Whether a student's committed week costs anything under those rules.
    #[inline]
    pub fn has_costly_week(&self, student: StudentId) -> bool {
        let Sets { sets, of_student, .. } = &self.sets;
        self.judges_week(student) && of_student[&student].iter().any(|&position| sets[position].price.soft > 0)
    }

    /// What those rules would cost if the student attended `week`, with the meetings where the tentative move has them.
    pub fn week_price(&self, student: StudentId, week: &[MeetingId], spans: &mut Vec<Span>) -> WeekPrice {
        let Sets { sets, of_student, unit, excuse, .. } = &self.sets;
        of_student[&student].iter().fold(WeekPrice::default(), |sum, &position| {
            let (price, breaches) = sets[position].judge(week, |id| self.spots[id].span, (*unit, *excuse), spans);
            WeekPrice { soft: sum.soft + price.soft, breaches: sum.breaches + breaches }
        })
    }

    /// Commits a student's week. Nothing may be tentative, and the caller accounts for the change in `total`.
    pub fn commit_week(&mut self, student: StudentId, week: impl Iterator<Item = MeetingId> + Clone) {
        let Sets { sets, of, of_student, spans, unit, excuse, .. } = &mut self.sets;
        for &position in &of_student[&student] {
            let set = &mut sets[position];
            set.chosen.drain(..).for_each(|meeting| of[meeting].retain(|&other| other != position));
            for meeting in week.clone() {
                if !of[meeting].contains(&position) {
                    of[meeting].push(position);
                    set.chosen.push(meeting);
                }
            }
            set.price = set.judge(&set.chosen, |id| self.spots[id].span, (*unit, *excuse), spans).0;
        }
    }
}
