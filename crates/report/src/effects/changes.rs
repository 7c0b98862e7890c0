//! The facts that differ between two ledgers.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::facts::Fact;
use super::topic::{Size, Way};
use super::{Ledger, Side, Topic};

/// A fact on both sides. At least one has it.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub way: Way,
    pub before: Option<Fact>,
    pub after: Option<Fact>,
}

impl Change {
    /// The later of the two, with the number of its side.
    pub fn latest(&self) -> (usize, Fact) {
        match (self.before, self.after) {
            (_, Some(fact)) => (1, fact),
            (Some(fact), None) => (0, fact),
            (None, None) => unreachable!("a change has a side"),
        }
    }

    pub fn topic(&self) -> Topic {
        self.latest().1.topic
    }

    pub fn amounts(&self) -> [u64; 2] {
        [self.before, self.after].map(|fact| fact.map_or(0, |fact| fact.amount))
    }

    pub fn is_like(&self, other: &Self) -> bool {
        (self.way, self.topic()) == (other.way, other.topic())
    }
}

/// A timetable that is mostly empty misses few wishes and has little idle time, and is no better for that.
pub(super) fn can_compare(topic: Topic, [before, after]: [&Ledger; 2]) -> bool {
    let [fewer, more] = [before.placed.min(after.placed), before.placed.max(after.placed)];
    let is_of_comfort = topic > Topic::Expected && !topic.is_neutral();
    let is_of_students = matches!(topic, Topic::StudentIdle | Topic::StudentLunch);
    !((is_of_comfort && 2 * fewer < more) || (is_of_students && before.is_seated != after.is_seated))
}

/// In the order of their ways and topics.
pub(super) fn changes(ledgers: [&Ledger; 2]) -> Vec<Change> {
    let [mut old, mut new] = ledgers.map(|ledger| ledger.facts.iter().copied().peekable());
    let mut all = Vec::new();
    loop {
        let (before, after) = match (old.peek(), new.peek()) {
            (None, None) => break,
            (Some(a), Some(b)) => match (a.topic, a.key).cmp(&(b.topic, b.key)) {
                Ordering::Less => (old.next(), None),
                Ordering::Equal => (old.next(), new.next()),
                Ordering::Greater => (None, new.next()),
            },
            _ => (old.next(), new.next()),
        };
        let change = Change { way: Way::Differs, before, after };
        all.extend(way_of(change, ledgers).map(|way| Change { way, ..change }));
    }
    // Whoever loses or gains a course has other sections, and need not be told of twice.
    let told = all.iter().filter(|change| change.topic() == Topic::Unmet).map(Change::latest);
    let told: FxHashSet<_> = told.map(|(side, fact)| (side, fact.student)).collect();
    let is_told = |side: usize, fact: Option<Fact>| fact.is_some_and(|fact| told.contains(&(side, fact.student)));
    all.retain(|it| it.topic() != Topic::Reseated || !(is_told(0, it.before) || is_told(1, it.after)));
    all.sort_by_key(|change| (change.way, change.topic()));
    all
}

fn way_of(change: Change, ledgers: [&Ledger; 2]) -> Option<Way> {
    let ((_, Fact { topic, key, .. }), [was, is]) = (change.latest(), change.amounts());
    let is_open = [change.before, change.after].iter().flatten().any(|fact| fact.amount == 0);
    let knows = |side: usize| ledgers[side].known.binary_search(&key).is_ok();
    match topic {
        _ if was == is || is_open || !can_compare(topic, ledgers) => None,
        _ if topic.is_neutral() => change.before.and(change.after).map(|_| Way::Differs),
        // A request that is new was not lost, and one that is withdrawn was not met.
        Topic::Unmet if !(knows(0) && knows(1) && ledgers[1].is_seated) => None,
        Topic::Unplaced if !knows(1) => None,
        _ => Some(if is > was { Way::Worse } else { Way::Better }),
    }
}

/// Of changes of one topic. A student counts once, however many of them are theirs.
pub(super) fn size(sides: [Side; 2], alike: &[Change]) -> Size {
    let (mut size, mut seen) = (Size::default(), FxHashSet::default());
    for change in alike {
        let ((side, fact), [was, is]) = (change.latest(), change.amounts());
        let heads = fact.student.map_or(1, |id| u64::from(sides[side].term.students[id].headcount));
        let amount = if fact.topic.is_neutral() { 1 } else { was.abs_diff(is) };
        size.amount = size.amount.saturating_add(heads.saturating_mul(amount));
        size.count += if fact.student.is_none_or(|id| seen.insert((side, id))) { heads } else { 0 };
    }
    if alike.first().is_some_and(|change| change.topic() == Topic::Expected) {
        size.count = size.amount.div_ceil(100);
    }
    size
}
