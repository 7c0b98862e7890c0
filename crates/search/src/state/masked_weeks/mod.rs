//! Priced rules that mind only when someone is busy. Each keeps its week as bit masks, which follow the tentative
//! move, so they are priced with the time of each meeting and not after the chain.
//!
//! All have one shape: each day has a measure, and their sum is priced where it lies outside a range.

mod guidance;
mod students;

use rustc_hash::FxHashMap;
use timeweave_model::criteria::{MaxDays, MaxDaysWithin, MinDays, Partial, SetKind};
use timeweave_model::{Days, IndexVec, MeetingId, StudentId, index_vec};
use timeweave_preprocess::internal::PricedSet;
use timeweave_preprocess::{Problem, Sites};

use super::Spot;
use super::masks::{DayTable, Stretches};
use super::penalty::Penalty;
use crate::lanes::Span;

/// A rule of a higher price is left to [`Sets`](super::sets::Sets), whose sums cannot overflow.
const HIGHEST_SCALE: u64 = 1 << 20;

/// One that is over a limit of no days counts the days in use.
const DAYS_USED: SetKind = SetKind::MaxDays(MaxDays { days: 0 });

type Spots = IndexVec<MeetingId, Spot>;

#[derive(Clone, Copy, Default)]
struct Day {
    busy: u64,
    /// Where meetings overlap, so that one's leaving frees nothing.
    doubled: u64,
}

#[derive(Clone, Copy)]
struct Shape {
    table: u32,
    /// The weekdays that count.
    weekdays: i32,
    least: i64,
    most: i64,
    /// The price of each unit outside the range.
    scale: i64,
}

impl Shape {
    #[inline(always)]
    fn price(&self, sum: i64) -> i64 {
        self.scale * ((self.least - sum).max(0) + (sum - self.most).max(0))
    }
}

struct Week {
    shape: Shape,
    sum: i64,
    days: [Day; 8],
}

/// What is seldom needed of a week, apart so that the rest lies close together.
struct Members {
    /// Those that it always judges come first, and then those of its student's committed sections.
    meetings: Vec<MeetingId>,
    fixed: usize,
    partial: Partial,
    penalty: Penalty,
}

#[derive(Default)]
pub struct MaskedWeeks<'p> {
    stretches: Option<Stretches>,
    tables: Vec<DayTable<'p>>,
    weeks: Vec<Week>,
    members: Vec<Members>,
    /// The weeks that each meeting is now in.
    of: IndexVec<MeetingId, Vec<u32>>,
    of_student: FxHashMap<StudentId, Vec<u32>>,
    /// What the tentative move has overwritten: a week, a weekday, that day and the sum.
    journal: Vec<(u32, u32, Day, i64)>,
}

/// The positions of the set bits.
#[inline(always)]
fn each(mut days: i32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let day = (days != 0).then_some(days.trailing_zeros() as usize & 7);
        days &= days.wrapping_sub(1);
        day
    })
}

impl<'p> MaskedWeeks<'p> {
    /// Takes those of the rules that it can price, and leaves the others.
    pub fn new(problem: &'p Problem, rules: &mut Vec<&PricedSet>) -> Self {
        let mut weeks = Self { of: index_vec![Vec::new(); problem.meetings.len()], ..Self::default() };
        if let Some(stretches) = (!rules.is_empty() && problem.unit == 1).then(|| Stretches::new(problem)).flatten() {
            rules.retain(|rule| weeks.add(rule, &stretches, &problem.sites).is_none());
            weeks.stretches = Some(stretches);
        }
        weeks
    }

    fn add(&mut self, rule: &PricedSet, stretches: &Stretches, sites: &'p Sites) -> Option<()> {
        let every_week = stretches.weeks.map(|weeks| u64::from(weeks.count_ones()));
        let (measure, least, most, times) = match rule.kind {
            _ if rule.allowed.is_some() || rule.among.is_some() => return None,
            SetKind::MinDays(MinDays { days }) => (DAYS_USED, days.into(), 7, 1),
            SetKind::MaxDays(MaxDays { days }) => (DAYS_USED, 0, days.into(), 1),
            SetKind::MaxDaysWithin(within) => {
                (SetKind::MaxDaysWithin(MaxDaysWithin { days: 0, ..within }), 0, within.days.into(), 1)
            }
            SetKind::GoodDays(_) => (rule.kind, 0, 0, 1),
            SetKind::LunchBreak(_) | SetKind::MinBlock(_) | SetKind::MaxBreaks(_) | SetKind::MaxPause(_) => {
                (rule.kind, 0, 0, every_week?)
            }
            _ => return None,
        };
        let penalty = rule.penalty.checked_mul(times).filter(|penalty| penalty.is_multiple_of(rule.divisor))?;
        let scale = (penalty / rule.divisor).checked_mul(rule.weight).filter(|&scale| scale <= HIGHEST_SCALE)? as i64;
        let criterion = rule.kind.criterion();
        let weekdays = i32::from(criterion.window().map_or(Days::ALL, |window| window.days).0);
        let table = self.tables.iter().position(|table| table.kind == measure).unwrap_or_else(|| {
            self.tables.push(DayTable::new(measure, weekdays & weekdays.wrapping_neg(), stretches, sites));
            self.tables.len() - 1
        }) as u32;
        let position = self.weeks.len() as u32;
        rule.meetings.iter().for_each(|&meeting| self.of[meeting].push(position));
        rule.chooser.iter().for_each(|chooser| self.of_student.entry(chooser.student).or_default().push(position));
        let shape = Shape { table, weekdays, least, most, scale };
        self.weeks.push(Week { shape, sum: 0, days: Default::default() });
        let (meetings, partial) = (rule.meetings.clone(), criterion.partial());
        self.members.push(Members { fixed: meetings.len(), meetings, partial, penalty: Penalty::default() });
        Some(())
    }

    #[inline(always)]
    fn mask(&self, span: Span) -> u64 {
        self.stretches.as_ref().map_or(0, |stretches| stretches.mask(span))
    }

    /// Whether any of these rules judges a meeting.
    #[inline(always)]
    pub fn judge(&self, meeting: MeetingId) -> bool {
        !self.weeks.is_empty() && !self.of[meeting].is_empty()
    }

    pub fn count(&self) -> usize {
        self.weeks.len()
    }

    /// What they all cost as they stand.
    pub fn total(&self) -> i64 {
        self.weeks.iter().map(|week| week.shape.price(week.sum)).sum()
    }

    /// What the weeks of a meeting cost as they stand, which is the most that it can mend.
    #[inline(always)]
    pub fn at_stake(&self, meeting: MeetingId) -> i64 {
        let of = if self.weeks.is_empty() { &[][..] } else { &self.of[meeting] };
        of.iter().map(|&position| &self.weeks[position as usize]).map(|week| week.shape.price(week.sum)).sum()
    }

    /// What an unassigned meeting would add at a time. It is negative where it mends a week.
    #[inline(always)]
    pub fn price(&self, meeting: MeetingId, span: Span) -> i64 {
        let (mask, mut price) = (self.mask(span), 0);
        for &position in &self.of[meeting] {
            let Week { shape, sum, days } = &self.weeks[position as usize];
            let table = &self.tables[shape.table as usize];
            let gain = |day: usize| table.of(days[day].busy | mask) - table.of(days[day].busy);
            price += shape.price(sum + each(span.days & shape.weekdays).map(gain).sum::<i64>()) - shape.price(*sum);
        }
        price
    }

    /// About what a placed meeting would add by going from one time to another. A week that is busy then is taken to
    /// stay as it is, since whoever is in the way would most likely take the time that is left.
    #[inline(always)]
    pub fn shift_price(&self, meeting: MeetingId, from: Span, to: Span) -> i64 {
        let (old, new, mut price) = (self.mask(from), self.mask(to), 0);
        let [first, second] = [from, to].map(|span| span.days.trailing_zeros() as usize & 7);
        if (from.days, to.days) == (1 << first, 1 << second) {
            // One day to another is the commonest by far, and needs no branch.
            let same = u64::from(first == second).wrapping_neg();
            for &position in &self.of[meeting] {
                let Week { shape, sum, days } = &self.weeks[position as usize];
                let table = &self.tables[shape.table as usize];
                let (left, joined) = (days[first].busy, days[second].busy);
                let without = joined & !(old & same);
                let leaving = (table.of(left & !old) - table.of(left)) * i64::from(shape.weekdays >> first & 1);
                let joining = (table.of(without | new) - table.of(without)) * i64::from(shape.weekdays >> second & 1);
                price += (shape.price(sum + leaving + joining) - shape.price(*sum)) * i64::from(without & new == 0);
            }
            return price;
        }
        for &position in &self.of[meeting] {
            let Week { shape, sum, days } = &self.weeks[position as usize];
            let (table, mut gained, mut taken) = (&self.tables[shape.table as usize], 0, 0);
            for day in each((from.days | to.days) & shape.weekdays) {
                let on = |days: i32| ((days >> day & 1) as u64).wrapping_neg();
                let (without, new) = (days[day].busy & !(old & on(from.days)), new & on(to.days));
                (gained, taken) = (gained + table.of(without | new) - table.of(days[day].busy), taken | without & new);
            }
            price += (shape.price(sum + gained) - shape.price(*sum)) * i64::from(taken == 0);
        }
        price
    }

    /// Puts a meeting in its weeks, tentatively.
    #[inline(always)]
    pub fn enter(&mut self, meeting: MeetingId, span: Span) {
        let mask = self.mask(span);
        self.change(meeting, span, |_, _, day| Day { busy: day.busy | mask, doubled: day.doubled | day.busy & mask });
    }

    /// Takes out a meeting that `spots` no longer has at that time, and returns what that saves.
    #[inline(always)]
    pub fn leave(&mut self, meeting: MeetingId, span: Span, spots: &Spots) -> i64 {
        let mask = self.mask(span);
        -self.change(meeting, span, |weeks, (position, weekday), day| match day.doubled & mask {
            0 => Day { busy: day.busy & !mask, ..day },
            _ => weeks.days_of(weeks.members[position].meetings.iter().copied(), spots)[weekday],
        })
    }

    #[inline(always)]
    fn change(&mut self, meeting: MeetingId, span: Span, new: impl Fn(&Self, (usize, usize), Day) -> Day) -> i64 {
        let mut price = 0;
        for at in 0..self.of[meeting].len() {
            let position = self.of[meeting][at] as usize;
            let Week { shape, sum: before, .. } = self.weeks[position];
            for weekday in each(span.days & shape.weekdays) {
                let old = self.weeks[position].days[weekday];
                let day = new(self, (position, weekday), old);
                let (week, table) = (&mut self.weeks[position], &self.tables[shape.table as usize]);
                self.journal.push((position as u32, weekday as u32, old, week.sum));
                week.sum += table.of(day.busy) - table.of(old.busy);
                week.days[weekday] = day;
            }
            price += shape.price(self.weeks[position].sum) - shape.price(before);
        }
        price
    }

    #[inline]
    pub fn commit(&mut self) {
        self.journal.clear();
    }

    #[inline]
    pub fn undo(&mut self) {
        while let Some((position, weekday, day, sum)) = self.journal.pop() {
            let week = &mut self.weeks[position as usize];
            (week.days[weekday as usize & 7], week.sum) = (day, sum);
        }
    }

    fn days_of(&self, meetings: impl Iterator<Item = MeetingId>, spots: &Spots) -> [Day; 8] {
        let mut days = [Day::default(); 8];
        for span in meetings.map(|meeting| spots[meeting].span) {
            let mask = self.mask(span);
            for weekday in each(span.days) {
                let day = &mut days[weekday];
                *day = Day { busy: day.busy | mask, doubled: day.doubled | day.busy & mask };
            }
        }
        days
    }
}
