//! `max share` on a fixed set, which may be a whole campus. It keeps a count, so that a move need not look at them all.

use timeweave_model::criteria::{MaxShare, SetKind};
use timeweave_model::{IndexVec, MeetingId};
use timeweave_preprocess::internal::PricedSet;

use super::week::reaches;
use super::{Change, Spot};
use crate::lanes::Span;

pub struct Quota {
    share: MaxShare,
    /// The committed meetings in the window.
    inside: i64,
    /// The same after the move that was last priced.
    pending: i64,
}

impl Quota {
    pub fn of(rule: &PricedSet) -> Option<Self> {
        let SetKind::MaxShare(share) = rule.kind else { return None };
        (share.among.is_some() && rule.chooser.is_none()).then_some(Self { share, inside: 0, pending: 0 })
    }

    fn counts(&self, span: &Span) -> i64 {
        reaches(span, self.share.window).into()
    }

    fn tentative(&self, changes: &[Change], spots: &IndexVec<MeetingId, Spot>, has: impl Fn(MeetingId) -> bool) -> i64 {
        let own = changes.iter().filter(|change| has(change.meeting));
        self.inside + own.map(|it| self.counts(&spots[it.meeting].span) - self.counts(&it.old.span)).sum::<i64>()
    }

    fn excess(&self, inside: i64) -> u64 {
        (inside as u64).saturating_sub(self.share.quota(0))
    }

    /// The excess after the tentative move. `has` tells the set's own meetings.
    pub fn price(
        &mut self,
        changes: &[Change],
        spots: &IndexVec<MeetingId, Spot>,
        has: impl Fn(MeetingId) -> bool,
    ) -> u64 {
        self.pending = self.tentative(changes, spots, has);
        self.excess(self.pending)
    }

    /// The same if one of its unassigned meetings were to take this span.
    pub fn excess_with(
        &self,
        span: Span,
        changes: &[Change],
        spots: &IndexVec<MeetingId, Spot>,
        has: impl Fn(MeetingId) -> bool,
    ) -> u64 {
        self.excess(self.tentative(changes, spots, has) + self.counts(&span))
    }

    pub fn commit(&mut self) {
        self.inside = self.pending;
    }
}
