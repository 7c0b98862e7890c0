//! A day as a bit mask, and what a rule makes of each such day.

use std::cell::{Cell, RefCell};

use timeweave_model::criteria::SetKind;
use timeweave_preprocess::{Problem, Sites};

use super::excess::excess;
use super::week::Week;
use crate::lanes::Span;

/// A day of at most this many stretches has a table entry for each mask. Others share as many entries as that makes.
const TABLE_BITS: u32 = 14;

/// The day, cut wherever some time of the term starts or ends. Each stretch between two cuts is one bit.
pub struct Stretches {
    cuts: Vec<i32>,
    /// For each minute, the bits of the stretches that lie before it.
    before: Vec<u64>,
    /// The weeks of every time, if all have the same.
    pub weeks: Option<u64>,
}

impl Stretches {
    /// Nothing if the stretches are too many for a mask.
    pub fn new(problem: &Problem) -> Option<Self> {
        let times = || problem.meetings.iter().flat_map(|choices| &choices.times).map(|option| option.time);
        let mut is_cut = vec![false; usize::from(times().map(|time| time.end).max()?) + 1];
        for time in times() {
            // A meeting of no length would be no bit, but it does use a day.
            (time.start < time.end).then_some(())?;
            (is_cut[usize::from(time.start)], is_cut[usize::from(time.end)]) = (true, true);
        }
        let cuts: Vec<i32> = (0..).zip(&is_cut).filter_map(|(minute, &is_cut)| is_cut.then_some(minute)).collect();
        let earlier = |minute: usize| (1u64 << cuts.partition_point(|&cut| cut < minute as i32).min(63)) - 1;
        let weeks =
            times().next().map(|first| first.weeks.0).filter(|&weeks| times().all(|time| time.weeks.0 == weeks));
        let before = (0..is_cut.len()).map(earlier).collect();
        (cuts.len() <= 64).then_some(Self { cuts, before, weeks })
    }

    #[inline(always)]
    pub fn mask(&self, span: Span) -> u64 {
        self.before[span.end as usize] ^ self.before[span.start as usize]
    }
}

/// The excess of one kind of rule on one day, worked out once for each mask.
pub struct DayTable<'p> {
    pub kind: SetKind,
    /// A weekday that it judges, as a bit.
    day: i32,
    cuts: Vec<i32>,
    /// These two turn a mask into a position.
    factor: u64,
    shift: u32,
    known: Vec<Cell<(u64, i64)>>,
    sites: &'p Sites,
    runs: RefCell<Week>,
}

impl<'p> DayTable<'p> {
    pub fn new(kind: SetKind, day: i32, stretches: &Stretches, sites: &'p Sites) -> Self {
        let bits = stretches.cuts.len() as u32 - 1;
        let (factor, shift) = if bits <= TABLE_BITS { (1, 0) } else { (0x9E37_79B9_7F4A_7C15, 64 - TABLE_BITS) };
        // An empty day has no excess, so an entry that was never filled is true.
        let known = vec![Cell::new((0, 0)); 1 << bits.min(TABLE_BITS)];
        Self { kind, day, cuts: stretches.cuts.clone(), factor, shift, known, sites, runs: RefCell::default() }
    }

    #[inline(always)]
    pub fn of(&self, busy: u64) -> i64 {
        let entry = &self.known[(busy.wrapping_mul(self.factor) >> self.shift) as usize];
        if entry.get().0 != busy {
            entry.set((busy, self.work_out(busy)));
        }
        entry.get().1
    }

    #[cold]
    fn work_out(&self, mut busy: u64) -> i64 {
        let runs = &mut *self.runs.borrow_mut();
        runs.spans.clear();
        while busy != 0 {
            let first = busy.trailing_zeros();
            let end = first + (busy >> first).trailing_ones();
            runs.spans.push(Span::on(self.day, self.cuts[first as usize], self.cuts[end as usize]));
            busy = busy >> end << end;
        }
        excess(self.kind, runs, self.sites) as i64
    }
}
