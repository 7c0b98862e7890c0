//! The delta table: for each meeting and each of its times, what it would pay there given the committed others.

use rustc_hash::FxHashMap;
use timeweave_model::{IndexVec, MeetingId};
use timeweave_preprocess::internal::{Matter, Waivers};
use timeweave_preprocess::{Price, Problem};

use super::neighbours::{Neighbour, Tie};
use super::{Change, Choice, Spot, State, Tally};
use crate::lanes::{LANES, Lanes, Span, Spans};

/// The prices of eight times of one meeting.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub struct Row {
    pub soft: Lanes,
    /// The part of `soft` that students could avoid by changing sections.
    pub movable: Lanes,
    pub hard: Lanes,
}

#[derive(Clone, Copy)]
struct Layout {
    rows: u32,
    spans: u32,
    blocks: u32,
}

pub struct DeltaTable {
    layouts: IndexVec<MeetingId, Layout>,
    rows: Vec<Row>,
    /// Meetings with the same times share these, which keeps them in the cache.
    spans: Vec<Spans>,
}

impl DeltaTable {
    pub fn new(problem: &Problem) -> Self {
        let mut table = Self { layouts: IndexVec::new(), rows: Vec::new(), spans: Vec::new() };
        let mut known: FxHashMap<Vec<Span>, u32> = FxHashMap::default();
        for choices in &problem.meetings {
            let times = choices.times.iter().map(|option| option.time.into()).collect();
            let spans = *known.entry(times).or_insert_with_key(|times| {
                let first = table.spans.len() as u32;
                for chunk in times.chunks(LANES) {
                    let mut block = Spans::default();
                    chunk.iter().enumerate().for_each(|(lane, &span)| block.set(lane, span));
                    table.spans.push(block);
                }
                first
            });
            let blocks = choices.times.len().div_ceil(LANES) as u32;
            table.layouts.push(Layout { rows: table.rows.len() as u32, spans, blocks });
            for chunk in choices.times.chunks(LANES) {
                let mut row = Row::default();
                chunk.iter().zip(&mut row.soft).for_each(|(option, soft)| *soft = option.price);
                table.rows.push(row);
            }
        }
        table
    }

    #[inline(always)]
    pub fn span(&self, meeting: MeetingId, time: u16) -> Span {
        let time = usize::from(time);
        self.spans[self.layouts[meeting].spans as usize + time / LANES].get(time % LANES)
    }

    #[inline(always)]
    fn of(&self, meeting: MeetingId) -> (&[Row], &[Spans]) {
        let Layout { rows, spans, blocks } = self.layouts[meeting];
        (&self.rows[rows as usize..][..blocks as usize], &self.spans[spans as usize..][..blocks as usize])
    }

    #[inline(always)]
    fn line(&mut self, problem: &Problem, meeting: MeetingId) -> Line<'_> {
        let Layout { rows, spans, blocks } = self.layouts[meeting];
        Line {
            rows: &mut self.rows[rows as usize..][..blocks as usize],
            spans: &self.spans[spans as usize..][..blocks as usize],
            excuse: problem.excuse,
        }
    }
}

/// One meeting's prices, open for change.
struct Line<'a> {
    rows: &'a mut [Row],
    spans: &'a [Spans],
    excuse: Price,
}

/// A neighbour's move, as one meeting's prices see it.
#[derive(Clone, Copy)]
struct Shift<'a> {
    problem: &'a Problem,
    waivers: &'a Waivers,
    own: MeetingId,
    mover: MeetingId,
    old: &'a Spot,
    new: &'a Spot,
}

#[inline(always)]
fn add(values: &mut Lanes, counts: &Lanes, price: Price) {
    for (value, count) in values.iter_mut().zip(counts) {
        *value = value.wrapping_add(count.wrapping_mul(price));
    }
}

/// +1 where only `new` is set, -1 where only `old` is.
#[inline(always)]
fn difference(old: Lanes, new: Lanes) -> Lanes {
    let mut counts = old;
    for (count, new) in counts.iter_mut().zip(new) {
        *count = count.wrapping_sub(new);
    }
    counts
}

impl Line<'_> {
    #[inline(always)]
    fn shift_overlap(&mut self, neighbour: &Neighbour, shift: Shift) {
        let (soft, movable, hard) = (neighbour.soft, neighbour.movable, neighbour.hard.into());
        let (old, new) = (shift.old.span, shift.new.span);
        for (row, spans) in self.rows.iter_mut().zip(self.spans) {
            let counts = difference(spans.overlapping(old), spans.overlapping(new));
            add(&mut row.soft, &counts, soft);
            add(&mut row.movable, &counts, movable);
            add(&mut row.hard, &counts, hard);
        }
        if neighbour.excused {
            self.excuse(shift, &|own, mover| own.overlaps(mover));
        }
    }

    #[inline(always)]
    fn shift_tie(&mut self, tie: &Tie, shift: Shift) {
        for (spot, sign) in [(shift.old, 1), (shift.new, -1)] {
            if spot.is_placed() {
                for (row, spans) in self.rows.iter_mut().zip(self.spans) {
                    let broken = tie.relation.broken(spans, spot.span);
                    add(&mut row.soft, &broken, sign * tie.soft);
                    add(&mut row.hard, &broken, sign * i32::from(tie.hard));
                }
            }
        }
        if tie.excused {
            self.excuse(shift, &|own, mover| tie.relation.broken(own, mover));
        }
    }

    /// Turns a conflict into an excuse in the one lane where both meetings keep their present times.
    #[cold]
    fn excuse(&mut self, shift: Shift, broken: &dyn Fn(Span, Span) -> bool) {
        let [own, mover] = [shift.own, shift.mover].map(|meeting| shift.problem.meetings[meeting].present_time);
        let Some((block, lane)) = own.map(|time| (usize::from(time) / LANES, usize::from(time) % LANES)) else {
            return;
        };
        let excuse = if shift.waivers.cover(Matter::Time, shift.own, shift.mover) { 0 } else { self.excuse };
        for (spot, sign) in [(shift.old, -1), (shift.new, 1)] {
            if mover == Some(spot.choice.time) && broken(self.spans[block].get(lane), spot.span) {
                self.rows[block].hard[lane] -= sign;
                self.rows[block].soft[lane] += sign * excuse;
            }
        }
    }
}

impl State<'_> {
    /// What a meeting pays at a time among the committed others, and the movable part of that.
    #[inline(always)]
    pub fn committed_time_price(&self, meeting: MeetingId, time: u16) -> (Tally, Price) {
        let (block, lane) = (usize::from(time) / LANES, usize::from(time) % LANES);
        let row = &self.deltas.rows[self.deltas.layouts[meeting].rows as usize + block];
        (Tally { soft: row.soft[lane].into(), hard: row.hard[lane] }, row.movable[lane])
    }

    /// The same for an unassigned meeting, with its weeks and the tentative move taken into account.
    #[inline]
    pub fn time_price(&self, meeting: MeetingId, time: u16) -> (Tally, Price) {
        let (mut price, movable) = self.pairs_price(meeting, time);
        if self.weeks.judge(meeting) {
            price.soft += self.weeks.price(meeting, self.span(meeting, time));
        }
        (price, movable)
    }

    /// The same without its weeks.
    pub fn pairs_price(&self, meeting: MeetingId, time: u16) -> (Tally, Price) {
        let (mut price, mut movable) = self.committed_time_price(meeting, time);
        for change in self.changes.iter().filter(|change| change.meeting != meeting) {
            let new = &self.spots[change.meeting];
            if new.choice.time != change.old.choice.time
                && let Some(neighbour) = self.graph.between(meeting, change.meeting)
            {
                let (before, after) = (
                    self.pair_price(meeting, time, neighbour, &change.old),
                    self.pair_price(meeting, time, neighbour, new),
                );
                price += after.0 - before.0;
                movable += after.1 - before.1;
            }
        }
        (price, movable)
    }

    #[inline(always)]
    fn pair_price(&self, meeting: MeetingId, time: u16, neighbour: &Neighbour, spot: &Spot) -> (Tally, Price) {
        let (mut price, mut movable) = (Tally::default(), 0);
        if !spot.is_placed() {
            return (price, movable);
        }
        let span = self.deltas.span(meeting, time);
        let both_stay =
            || self.keeps_time(meeting, Choice { time, room: 0 }) && self.keeps_time(neighbour.other, spot.choice);
        let mut charge = |soft: Price, hard: bool, excused: bool| {
            price.soft += i64::from(soft);
            if hard {
                price += self.breach(excused && both_stay(), Matter::Time, [meeting, neighbour.other]);
            }
        };
        if span.overlaps(spot.span) {
            charge(neighbour.soft, neighbour.hard, neighbour.excused);
            movable = neighbour.movable;
        }
        if neighbour.tied {
            let ties = self.graph.ties_between(meeting, neighbour.other);
            ties.filter(|tie| tie.relation.broken(span, spot.span))
                .for_each(|tie| charge(tie.soft, tie.hard, tie.excused));
        }
        (price, movable)
    }

    /// Fills `rows` with a meeting's prices, the tentative move taken into account.
    pub fn time_prices(&self, meeting: MeetingId, rows: &mut Vec<Row>) {
        self.vectors.run(
            #[inline(always)]
            || {
                let (committed, spans) = self.deltas.of(meeting);
                rows.clear();
                rows.extend_from_slice(committed);
                let mut line = Line { rows, spans, excuse: self.problem.excuse };
                for Change { meeting: mover, old } in &self.changes {
                    let shift = Shift {
                        problem: self.problem,
                        waivers: self.waivers,
                        own: meeting,
                        mover: *mover,
                        old,
                        new: &self.spots[*mover],
                    };
                    if *mover != meeting
                        && shift.new.choice.time != old.choice.time
                        && let Some(neighbour) = self.graph.between(meeting, *mover)
                    {
                        line.shift_overlap(neighbour, shift);
                        if neighbour.tied {
                            for tie in self.graph.ties_between(meeting, *mover) {
                                line.shift_tie(tie, shift);
                            }
                        }
                    }
                }
            },
        );
    }

    pub(super) fn commit_rows(&mut self) {
        let Self { problem, spots, changes, deltas, graph, vectors, .. } = self;
        vectors.run(
            #[inline(always)]
            || {
                for Change { meeting: mover, old } in changes.iter() {
                    let (mover, new) = (*mover, &spots[*mover]);
                    if new.choice.time == old.choice.time {
                        continue;
                    }
                    for neighbour in &graph.neighbours[mover] {
                        if neighbour.hard || neighbour.soft != 0 {
                            let own = neighbour.other;
                            deltas.line(problem, own).shift_overlap(
                                neighbour,
                                Shift { problem, waivers: self.waivers, own, mover, old, new },
                            );
                        }
                    }
                    for tie in &graph.ties[mover] {
                        let (own, tie) = (tie.other, Tie { relation: tie.relation.reversed(), ..*tie });
                        deltas
                            .line(problem, own)
                            .shift_tie(&tie, Shift { problem, waivers: self.waivers, own, mover, old, new });
                    }
                }
            },
        );
    }

    /// Adds a tie of a meeting to its row.
    pub(super) fn tie_rows(&mut self, own: MeetingId, tie: Tie) {
        let (problem, mover) = (self.problem, tie.other);
        let (old, new) = (&Spot::unplaced(problem), &self.spots[mover]);
        self.deltas.line(problem, own).shift_tie(&tie, Shift { problem, waivers: self.waivers, own, mover, old, new });
    }

    pub(super) fn share_rows(&mut self, a: MeetingId, b: MeetingId, soft: Price, movable: Price) {
        let Self { problem, spots, deltas, vectors, .. } = self;
        vectors.run(
            #[inline(always)]
            || {
                for (own, other) in [(a, &spots[b]), (b, &spots[a])] {
                    if other.is_placed() {
                        let line = deltas.line(problem, own);
                        for (row, spans) in line.rows.iter_mut().zip(line.spans) {
                            let overlapping = spans.overlapping(other.span);
                            add(&mut row.soft, &overlapping, -soft);
                            add(&mut row.movable, &overlapping, -movable);
                        }
                    }
                }
            },
        );
    }
}
