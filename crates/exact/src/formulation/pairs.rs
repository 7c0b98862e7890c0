//! The rows for rules that judge two meetings at a time.

use std::collections::BTreeMap;

use timeweave_model::{Cost, MeetingId, Placement, RuleKind, Time};

use super::{Builder, Choice};
use crate::program::Var;
use crate::space::rooms_break;

/// Each two of a rule's meetings, the earlier in its list first.
pub(super) fn ordered(meetings: &[MeetingId]) -> impl Iterator<Item = [MeetingId; 2]> {
    meetings.iter().enumerate().flat_map(|(at, &first)| meetings[at + 1..].iter().map(move |&second| [first, second]))
}

impl Builder<'_> {
    pub(super) fn add_required_pair(&mut self, kind: RuleKind, pair: [MeetingId; 2]) -> Option<()> {
        for vars in self.breaches(kind, pair, kind.keeps_apart())? {
            self.program.limit(vars, 1, None);
        }
        Some(())
    }

    /// Returns the variable that says the pair breaks the rule, unless it cannot.
    pub(super) fn add_priced_pair(&mut self, kind: RuleKind, pair: [MeetingId; 2], price: Cost) -> Option<Option<Var>> {
        let breaches = self.breaches(kind, pair, false)?;
        let broken = (!breaches.is_empty()).then(|| self.program.consequence(price));
        breaches.into_iter().for_each(|vars| self.program.limit(vars, 1, broken));
        Some(broken)
    }

    /// Sets of choices, any two of which break the rule, and which together cover every way to break it.
    fn breaches(&self, kind: RuleKind, pair: [MeetingId; 2], overlaps_are_barred: bool) -> Option<Vec<Vec<Var>>> {
        self.go_on()?;
        let [first, second] = pair.map(|meeting| self.views(kind, meeting));
        let mut alike: BTreeMap<Vec<usize>, Vec<&Choice>> = BTreeMap::new();
        for view in &first {
            self.question.budget.spend(100 + 15 * second.len());
            self.go_on()?;
            let broken: Vec<usize> =
                (0..second.len()).filter(|&at| self.breaks(kind, view[0], second[at][0])).collect();
            if broken.iter().any(|&at| !(overlaps_are_barred && view[0].time.overlaps(second[at][0].time))) {
                alike.entry(broken).or_default().extend(view);
            }
        }
        let row = |(broken, own): (Vec<usize>, Vec<&Choice>)| {
            own.into_iter().chain(broken.iter().flat_map(|&at| &second[at])).map(|choice| choice.var).collect()
        };
        Some(alike.into_iter().map(row).collect())
    }

    /// A meeting's choices, grouped by what a rule of this kind can see of them.
    fn views(&self, kind: RuleKind, meeting: MeetingId) -> Vec<Vec<Choice>> {
        let sees_rooms = kind.minds_rooms(self.question.space.term);
        let mut views: BTreeMap<(Option<Time>, Option<usize>), Vec<Choice>> = BTreeMap::new();
        for &choice in &self.variables.choices[&meeting] {
            let seen = ((!kind.is_about_rooms()).then_some(choice.time), sees_rooms.then_some(choice.set));
            views.entry(seen).or_default().push(choice);
        }
        self.question.budget.spend(80 * self.variables.choices[&meeting].len());
        views.into_values().collect()
    }

    /// Whether two choices break a rule whichever of their rooms they get.
    fn breaks(&self, kind: RuleKind, first: Choice, second: Choice) -> bool {
        let [a, b] = [first, second].map(|choice| &self.variables.sets[choice.set]);
        if kind.is_about_rooms() {
            return rooms_break(kind, a, b);
        }
        let [x, y] = [(first, a), (second, b)].map(|(choice, rooms)| Placement {
            time: choice.time,
            room: rooms.first().copied().filter(|_| rooms.len() == 1),
        });
        !kind.holds(self.question.space.term, x, y)
    }
}
