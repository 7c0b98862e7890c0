//! Rules that judge several meetings together, priced once for each distinct pattern of weeks.

use timeweave_model::{IndexVec, MeetingId, RuleKind, index_vec};
use timeweave_preprocess::{GroupRule, Problem};

use super::{Change, Spot, State, Tally};
use crate::lanes::Span;

/// No one rule is priced above this, so that sums of prices cannot overflow.
const DEAREST: u128 = 1 << 40;

pub struct Groups {
    rules: Vec<GroupRule>,
    unit: u64,
    excuse: i64,
    of: IndexVec<MeetingId, Vec<usize>>,
    prices: Vec<Tally>,
    /// The rules that the trial touches, with their new prices.
    pending: Vec<(usize, Tally)>,
    sorted: Vec<Span>,
}

impl Groups {
    pub fn new(problem: &Problem) -> Self {
        let mut of = index_vec![Vec::new(); problem.meetings.len()];
        for (position, rule) in problem.group_rules.iter().enumerate() {
            rule.meetings.iter().for_each(|&meeting: &MeetingId| of[meeting].push(position));
        }
        Self {
            rules: problem.group_rules.clone(),
            unit: problem.unit as u64,
            excuse: problem.excuse.into(),
            of,
            prices: vec![Tally::default(); problem.group_rules.len()],
            pending: Vec::with_capacity(256),
            sorted: Vec::with_capacity(problem.group_rules.iter().map(|rule| rule.meetings.len()).max().unwrap_or(0)),
        }
    }

    #[inline]
    pub fn at_stake(&self, meeting: MeetingId) -> i64 {
        self.of[meeting].iter().map(|&rule| self.prices[rule].soft).sum()
    }

    pub fn broken_around(&self, meeting: MeetingId) -> i32 {
        self.of[meeting].iter().map(|&rule| self.prices[rule].hard).sum()
    }

    pub fn price(&mut self, changes: &[Change], spots: &IndexVec<MeetingId, Spot>) -> Tally {
        self.pending.clear();
        let mut delta = Tally::default();
        for change in changes.iter().filter(|change| change.old.choice.time != spots[change.meeting].choice.time) {
            for &position in &self.of[change.meeting] {
                if self.pending.iter().any(|(known, _)| *known == position) {
                    continue;
                }
                let rule = &self.rules[position];
                self.sorted.clear();
                self.sorted
                    .extend(rule.meetings.iter().map(|&meeting| spots[meeting].span).filter(|span| span.days != 0));
                let excess = excess(rule.kind, &mut self.sorted);
                let price = match rule.allowed {
                    _ if excess == 0 => Tally::default(),
                    Some(allowed) if excess <= allowed => Tally { soft: self.excuse, hard: 0 },
                    Some(_) => Tally { soft: 0, hard: 1 },
                    None => {
                        let cost =
                            u128::from(excess.saturating_mul(rule.penalty) / rule.divisor) * u128::from(rule.weight);
                        Tally { soft: (cost.min(DEAREST) as u64).div_ceil(self.unit) as i64, hard: 0 }
                    }
                };
                delta += price - self.prices[position];
                self.pending.push((position, price));
            }
        }
        delta
    }

    pub fn commit(&mut self) {
        for (rule, price) in self.pending.drain(..) {
            self.prices[rule] = price;
        }
    }
}

fn excess(kind: RuleKind, spans: &mut [Span]) -> u64 {
    let (days, mut weeks) = spans.iter().fold((0, 0), |(days, weeks), span| (days | span.days, weeks | span.weeks()));
    match kind {
        RuleKind::MaxDays(most) => return days.count_ones().saturating_sub(most.into()).into(),
        RuleKind::MaxDayLoad(_) => {}
        _ => spans.sort_unstable_by_key(|span| span.start),
    }
    let mut total = 0;
    while weeks != 0 {
        let week = weeks & weeks.wrapping_neg();
        let alike = spans
            .iter()
            .fold(weeks, |alike, span| alike & if span.weeks() & week == 0 { !span.weeks() } else { span.weeks() });
        weeks &= !alike;
        let on = |day: i32| spans.iter().filter(move |span| (span.days & day != 0) & (span.weeks() & week != 0));
        let week_excess: u64 =
            (0..7).map(|day| 1 << day).filter(|day| days & day != 0).map(|day| day_excess(kind, on(day))).sum();
        total += week_excess * u64::from(alike.count_ones());
    }
    total
}

fn day_excess<'a>(kind: RuleKind, day: impl Iterator<Item = &'a Span>) -> u64 {
    let (gap, longest) = match kind {
        RuleKind::MaxDayLoad(most) => {
            return day.map(|span| (span.end - span.start) as u64).sum::<u64>().saturating_sub(most.into());
        }
        RuleKind::MaxBreaks { gap, .. } => (i32::from(gap), i32::MAX),
        RuleKind::MaxBlock { length, gap } => (gap.into(), length.into()),
        _ => return 0,
    };
    let (mut runs, mut long_runs, mut start, mut end, mut counted) = (0u64, 0, 0, 0, false);
    for span in day {
        if runs == 0 || span.start > end + gap {
            (runs, start, end, counted) = (runs + 1, span.start, span.end, false);
        } else {
            end = end.max(span.end);
            if end - start > longest && !counted {
                (long_runs, counted) = (long_runs + 1, true);
            }
        }
    }
    if let RuleKind::MaxBreaks { breaks, .. } = kind { runs.saturating_sub(u64::from(breaks) + 1) } else { long_runs }
}

impl State<'_> {
    pub(super) fn group_blocker(&self, pick: impl FnOnce(usize) -> usize) -> Option<MeetingId> {
        let rule = &self.groups.rules[self.groups.pending.iter().find(|(_, price)| price.hard > 0)?.0];
        let moved = rule.meetings.iter().filter(|&&meeting| self.is_on_trial(meeting));
        let days = moved.fold(0, |days, &meeting| days | self.spots[meeting].span.days);
        let days = if days == 0 || matches!(rule.kind, RuleKind::MaxDays(_)) { !days } else { days };
        let mut others = rule
            .meetings
            .iter()
            .copied()
            .filter(|&other| !self.is_on_trial(other) && self.spots[other].span.days & days != 0);
        let count = others.clone().count();
        if count == 0 { None } else { others.nth(pick(count)) }
    }
}
