//! Rules that judge a set of meetings together. A person's set changes as they change sections.

use std::ops::Range;

use rustc_hash::FxHashMap;
use timeweave_model::criteria::{EachPair, Partial, SetKind};
use timeweave_model::{Days, IndexVec, MeetingId, RoomId, StudentId, index_vec};
use timeweave_preprocess::internal::PricedSet;
use timeweave_preprocess::{Problem, Sites};

use super::excess::{breaks, excess};
use super::quota::Quota;
use super::week::{Week, reaches};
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
    /// Whether it is in `pending`.
    is_pending: bool,
    quota: Option<Quota>,
}

/// What a student's rules make of a week.
#[derive(Clone, Copy, Default)]
pub struct WeekPrice {
    pub soft: i64,
    /// How far their own choices break required rules, where giving up a course would cure that.
    pub breaches: u64,
}

/// What the price of every set depends on.
#[derive(Clone, Copy)]
struct Tariff<'p> {
    unit: u64,
    excuse: i64,
    sites: &'p Sites,
}

pub struct Sets<'p> {
    sets: Vec<Set>,
    /// The sets that steer the choice of a time. The problem's own do not, so that its timetables stay as released.
    steering: Range<usize>,
    tariff: Tariff<'p>,
    /// The sets that each meeting is now in.
    of: IndexVec<MeetingId, Vec<usize>>,
    of_student: FxHashMap<StudentId, Vec<usize>>,
    /// The sets that the tentative move touches, with their new prices.
    pending: Vec<(usize, Tally)>,
    week: Week,
    /// Whether any set minds rooms.
    minds_rooms: bool,
}

impl<'p> Sets<'p> {
    pub fn new(problem: &'p Problem, added: &[&PricedSet]) -> Self {
        let rules = problem.group_rules.iter().filter_map(PricedSet::of).chain(added.iter().map(|&rule| rule.clone()));
        let set = |(position, rule): (usize, PricedSet)| Set {
            is_graded: position >= problem.group_rules.len(),
            partial: rule.kind.criterion().partial(),
            quota: Quota::of(&rule),
            is_pending: false,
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
            tariff: Tariff { unit: problem.unit as u64, excuse: problem.excuse.into(), sites: &problem.sites },
            of,
            of_student,
            pending: Vec::with_capacity(256),
            week: Week::default(),
            minds_rooms: added.iter().any(|rule| rule.minds_rooms),
        }
    }

    #[inline]
    fn of_student(&self, student: StudentId) -> &[usize] {
        if self.of_student.is_empty() { &[] } else { self.of_student.get(&student).map_or(&[], Vec::as_slice) }
    }

    #[inline]
    pub fn at_stake(&self, meeting: MeetingId) -> i64 {
        self.of[meeting].iter().map(|&position| self.sets[position].price.soft).sum()
    }

    /// The broken sets that a meeting at that span may be to blame for.
    pub fn broken_around(&self, meeting: MeetingId, span: &Span) -> i32 {
        let broken = self.of[meeting].iter().map(|&position| &self.sets[position]).filter(|set| set.price.hard > 0);
        broken.filter(|set| !set.is_graded || reaches(span, set.rule.kind.suspects(Days::ALL))).count() as i32
    }

    /// How the tentative move changes the sets' prices, with the students where they are committed.
    pub fn price(&mut self, changes: &[Change], spots: &IndexVec<MeetingId, Spot>) -> Tally {
        self.pending.drain(..).for_each(|(position, _)| self.sets[position].is_pending = false);
        let mut delta = Tally::default();
        for change in changes {
            let keeps_time = change.old.choice.time == spots[change.meeting].choice.time;
            if keeps_time && (!self.minds_rooms || change.old.room == spots[change.meeting].room) {
                continue;
            }
            for &position in &self.of[change.meeting] {
                let set = &mut self.sets[position];
                if (keeps_time && !set.rule.minds_rooms) || std::mem::replace(&mut set.is_pending, true) {
                    continue;
                }
                let price =
                    match set.quota.as_mut().map(|it| it.price(changes, spots, |id| self.of[id].contains(&position))) {
                        Some(excess) => set.tally(excess, self.tariff),
                        None => set.judge(&set.chosen, |id| spots[id].place(), self.tariff, &mut self.week).0,
                    };
                delta += price - set.price;
                self.pending.push((position, price));
            }
        }
        delta
    }

    pub fn commit(&mut self) {
        for (position, price) in self.pending.drain(..) {
            let set = &mut self.sets[position];
            (set.price, set.is_pending) = (price, false);
            set.quota.iter_mut().for_each(Quota::commit);
        }
    }
}

impl Set {
    /// Its price with these meetings chosen, and how far they break it beyond its own.
    #[inline]
    fn judge(
        &self,
        chosen: &[MeetingId],
        place_of: impl Fn(MeetingId) -> (Span, RoomId),
        scale: Tariff,
        week: &mut Week,
    ) -> (Tally, u64) {
        let rule = &self.rule;
        let measure = |week: &mut Week, members: usize| {
            if self.partial.is_judged(week.spans.len(), members) { excess(rule.kind, week, scale.sites) } else { 0 }
        };
        let members = week.fill(rule.meetings.iter().map(|&id| place_of(id)), rule.minds_rooms);
        let Some(chooser) = rule.chooser else {
            if rule.waiting_price > 0 && (1..members).contains(&week.spans.len()) {
                return (self.surcharge(excess(rule.kind, week, scale.sites), rule.waiting_price), 0);
            }
            return (self.tally(measure(week, members), scale), 0);
        };
        let own = if rule.allowed.is_some() && chooser.is_bound { measure(week, members) } else { 0 };
        let members = if let Some(among) = &rule.among {
            let attended = among.iter().filter(|id| rule.meetings.contains(id) || chosen.contains(id));
            week.fill(attended.map(|&id| place_of(id)), rule.minds_rooms)
        } else {
            let is_new = |&(at, id): &(usize, &MeetingId)| !rule.meetings.contains(id) && !chosen[..at].contains(id);
            members
                + week.extend(chosen.iter().enumerate().filter(is_new).map(|(_, &id)| place_of(id)), rule.minds_rooms)
        };
        let all = measure(week, members);
        if rule.allowed.is_none() {
            return (self.tally(all, scale), 0);
        }
        let added = all.saturating_sub(own);
        (self.tally(own, scale) + self.surcharge(added, chooser.breach_price), if chooser.is_bound { added } else { 0 })
    }

    /// The price of an excess that is no conflict yet, at so much for each unit of an average week.
    fn surcharge(&self, excess: u64, price: i64) -> Tally {
        Tally { soft: (u128::from(excess.div_ceil(self.rule.divisor)) * price as u128).min(HIGHEST) as i64, hard: 0 }
    }

    #[inline]
    fn tally(&self, excess: u64, Tariff { unit, excuse, .. }: Tariff) -> Tally {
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
    pub(super) fn set_blocker(&self, mut pick: impl FnMut(usize) -> usize) -> Option<MeetingId> {
        let set = &self.sets.sets[self.sets.pending.iter().find(|(_, price)| price.hard > 0)?.0];
        let (members, kind) = (&set.rule.meetings, set.rule.kind);
        let moved = || members.iter().enumerate().filter(|&(_, &meeting)| self.is_tentative(meeting));
        let days = moved().fold(0, |days, (_, &meeting)| {
            // Where a meeting can be missed, the fault may be on a day that it has left.
            let left = if set.is_graded && !set.partial.stands() { self.committed(meeting).span.days } else { 0 };
            days | left | self.spots[meeting].span.days
        });
        // A day that lacks something can be helped by a meeting of any other.
        let is_helped = set.partial == Partial::NotMetYet && pick(2) == 0;
        let suspects = kind.suspects(if is_helped { Days::ALL } else { Days(days as u8) });
        let is_party = |at: usize| {
            let SetKind::EachPair(EachPair(kind)) = kind else { return true };
            let place = |at: usize| self.spots[members[at]].place();
            let mut placed = moved().filter(|&(_, &meeting)| self.spots[meeting].is_placed());
            placed.any(|(moved, _)| breaks(kind, place(at.min(moved)), place(at.max(moved)), &self.problem.sites))
        };
        let is_suspect = |&(at, &other): &(usize, &MeetingId)| {
            !self.is_tentative(other) && reaches(&self.spots[other].span, suspects) && is_party(at)
        };
        let mut others = members.iter().enumerate().filter(is_suspect).map(|(_, &other)| other);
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
        let (there, spots) = ((self.deltas.span(meeting, time), self.problem.sites.nowhere()), &self.spots);
        let Sets { sets, steering, of, week, tariff, .. } = &mut self.sets;
        let place_of = |id: MeetingId| if id == meeting { there } else { spots[id].place() };
        let prices = of[meeting].iter().filter(|position| steering.contains(*position)).map(|position| {
            let set = &sets[*position];
            match &set.quota {
                Some(it) => {
                    set.tally(it.excess_with(there.0, &self.changes, spots, |id| of[id].contains(position)), *tariff)
                }
                None => set.judge(&set.chosen, place_of, *tariff, week).0,
            }
        });
        prices.map(|price| price.soft.min(STEERING_CONFLICT) + i64::from(price.hard) * STEERING_CONFLICT).sum()
    }

    /// What each room would add to the sets of an unassigned meeting at a time, or `None` for one that would break a
    /// set. There is nothing to ask unless one of them minds rooms.
    #[inline]
    pub(super) fn room_steering(&self, meeting: MeetingId, time: u16) -> Option<impl FnMut(RoomId) -> Option<i64>> {
        let Sets { sets, of, tariff, minds_rooms, .. } = &self.sets;
        let minding = move || of[meeting].iter().map(|&position| &sets[position]).filter(|set| set.rule.minds_rooms);
        minds_rooms.then(|| minding().next())??;
        let (span, mut week) = (self.deltas.span(meeting, time), Week::default());
        let mut price = move |room: RoomId| {
            let place_of = |id: MeetingId| if id == meeting { (span, room) } else { self.spots[id].place() };
            minding().fold(Tally::default(), |sum, set| sum + set.judge(&set.chosen, place_of, *tariff, &mut week).0)
        };
        let least = price(tariff.sites.nowhere());
        Some(move |room| Some(price(room) - least).filter(|added| added.hard <= 0).map(|added| added.soft.max(0)))
    }

    /// Whether some rule judges what a student chooses.
    #[inline]
    pub fn judges_week(&self, student: StudentId) -> bool {
        !self.sets.of_student(student).is_empty() || self.weeks.judge_student(student)
    }

    /// Whether a student's committed week costs anything under those rules.
    #[inline]
    pub fn has_costly_week(&self, student: StudentId) -> bool {
        self.sets.of_student(student).iter().any(|&position| self.sets.sets[position].price.soft > 0)
            || self.weeks.held_price(student) > 0
    }

    /// What those rules would cost if the student attended `week`, with the meetings where the tentative move has them.
    pub fn week_price(&self, student: StudentId, week: &[MeetingId], spans: &mut Week) -> WeekPrice {
        let Sets { sets, tariff, .. } = &self.sets;
        let masked = WeekPrice { soft: self.weeks.student_price(student, week, &self.spots), breaches: 0 };
        self.sets.of_student(student).iter().fold(masked, |sum, &position| {
            let (price, breaches) = sets[position].judge(week, |id| self.spots[id].place(), *tariff, spans);
            WeekPrice { soft: sum.soft + price.soft, breaches: sum.breaches + breaches }
        })
    }

    /// Commits a student's week. Nothing may be tentative, and the caller accounts for the change in `total`.
    pub fn commit_week(&mut self, student: StudentId, week: impl Iterator<Item = MeetingId> + Clone) {
        self.weeks.commit_student(student, week.clone(), &self.spots);
        let Sets { sets, of, of_student, week: spans, tariff, .. } = &mut self.sets;
        for &position in of_student.get(&student).into_iter().flatten() {
            let set = &mut sets[position];
            set.chosen.drain(..).for_each(|meeting| of[meeting].retain(|&other| other != position));
            for meeting in week.clone() {
                let counts = set.rule.among.as_ref().is_none_or(|among| among.contains(&meeting));
                if counts && !of[meeting].contains(&position) {
                    of[meeting].push(position);
                    set.chosen.push(meeting);
                }
            }
            set.price = set.judge(&set.chosen, |id| self.spots[id].place(), *tariff, spans).0;
        }
    }
}
