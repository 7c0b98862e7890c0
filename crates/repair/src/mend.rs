//! The fewest changes that mend a timetable.

use timeweave_model::{MeetingId, SectionId, index_vec};

use crate::chain::{Goal, Reach, Standing};
use crate::repairer::Repairer;
use crate::sketch::Price;

/// The longest chain that is looked for, in meetings pushed.
const MOST_PUSHES: usize = 5;
/// The work for one chain.
const CHAIN: u64 = 40_000_000;
/// A chain starts from a meeting and no more than this many of those that it is in trouble with.
const MOST_PARTNERS: usize = 5;

impl Repairer<'_> {
    pub(crate) fn troubled(&self) -> Vec<MeetingId> {
        let sketch = &self.sketch;
        sketch.term.meetings.indices().filter(|&id| !sketch.is_fixed(id) && sketch.is_troubled(id)).collect()
    }

    /// Mends one fault at a time: first all that need no other meeting to move, and then by ever longer chains.
    pub(crate) fn mend(&mut self, most_changed: u32) {
        for pushes in 0..=MOST_PUSHES {
            let mut troubled = self.troubled();
            // Those with least choice go first. Within a budget, a place matters more than a broken rule.
            troubled.sort_by_cached_key(|&id| {
                let menu = self.sketch.menu(id);
                (self.sketch.holds(id), menu.times.len() * menu.rooms.len())
            });
            for meeting in troubled {
                while self.sketch.is_troubled(meeting) && !self.is_spent() {
                    let bar =
                        Standing { changed: 0, retimed: 0, price: Price::MIN, ..self.sketch.standing(Goal::Fewest) };
                    let roots = self.with_partners(meeting);
                    if !self.try_chain(&roots, Goal::Fewest, bar, most_changed, Reach::of(pushes, CHAIN)) {
                        break;
                    }
                }
            }
        }
    }

    /// A meeting, and those that it breaks a rule with, or would if it went home.
    pub(crate) fn with_partners(&self, id: MeetingId) -> Vec<MeetingId> {
        let sketch = &self.sketch;
        let places = [sketch.placement(id), sketch.layout.homes[id].place()].into_iter().flatten();
        let pairs = places.flat_map(|place| sketch.conflicts(id, place)).map(|conflict| conflict.other);
        let sets = sketch.broken_sets(id).flat_map(|(rule, _)| sketch.suspects(rule));
        let mut roots = vec![id];
        for other in pairs.chain(sets) {
            if roots.len() <= MOST_PARTNERS && !roots.contains(&other) && !sketch.is_fixed(other) {
                roots.push(other);
            }
        }
        roots
    }

    /// The meetings that are not where they were, with those that are newly placed.
    pub(crate) fn moved(&self) -> Vec<MeetingId> {
        let sketch = &self.sketch;
        sketch.term.meetings.indices().filter(|&id| sketch.placement(id) != sketch.layout.homes[id].place()).collect()
    }

    /// Looks again at each move, now that the others are made, until none can be spared or bettered.
    pub(crate) fn polish(&mut self, goal: Goal, most_changed: u32) {
        let mut pushes = 0;
        while pushes <= 2 && !self.is_spent() {
            let mut gains = false;
            for meeting in self.moved() {
                let (roots, bar) = (self.with_partners(meeting), self.sketch.standing(goal));
                gains |= self.try_chain(&roots, goal, bar, most_changed, Reach::of(pushes, CHAIN / 8));
            }
            pushes = if gains { 0 } else { pushes + 1 };
        }
    }

    /// No repair of every fault changes fewer sections: faults that share no section each need a change of their own.
    /// Ask before anything has moved.
    pub(crate) fn least_changes(&self) -> u32 {
        let (sketch, term) = (&self.sketch, self.sketch.term);
        let mut faults: Vec<Vec<MeetingId>> = Vec::new();
        for id in self.troubled() {
            let Some(place) = sketch.placement(id) else {
                faults.extend(sketch.layout.homes[id].time.map(|_| vec![id]));
                continue;
            };
            faults.extend((sketch.own_faults(id, place) > 0).then(|| vec![id]));
            faults.extend(sketch.conflicts(id, place).iter().map(|conflict| vec![id, conflict.other]));
            // A meeting that is yet to be placed might close a gap, and so mend such a rule for nothing.
            let sets = sketch.broken_sets(id).map(|(rule, _)| sketch.members(rule).into_owned());
            faults.extend(sets.filter(|members| members.iter().all(|&member| sketch.holds(member))));
        }
        faults.iter_mut().for_each(|fault| fault.retain(|&id| !sketch.is_fixed(id)));
        faults.sort_by_key(Vec::len);
        let mut is_counted = index_vec![false; term.sections.len()];
        let mut least = 0;
        for fault in faults {
            let sections = |&id: &MeetingId| term.meetings[id].sections.iter().copied();
            let uncounted = |id| sections(id).filter(|&section: &SectionId| !is_counted[section]).count() as u32;
            let more = fault.iter().map(uncounted).min().unwrap_or(0);
            if more > 0 {
                fault.iter().flat_map(sections).for_each(|section| is_counted[section] = true);
            }
            least += more;
        }
        least
    }
}
