//! The rows that keep meetings from sharing a room or a person at any moment.

use rustc_hash::FxHashSet;
use timeweave_model::{MeetingId, RuleKind};

use super::cliques::cliques;
use super::{Builder, Choice, pairs};
use crate::moments::moments;
use crate::space::{Origin, distinct};

impl Builder<'_> {
    /// The choices of these meetings that run at each of their busiest moments.
    fn running(&self, meetings: &[MeetingId]) -> impl Iterator<Item = Vec<(MeetingId, Choice)>> + use<> {
        self.at_once(&self.choices_of(meetings))
    }

    pub(super) fn choices_of(&self, meetings: &[MeetingId]) -> Vec<(MeetingId, Choice)> {
        meetings.iter().flat_map(|&id| self.variables.choices[&id].iter().map(move |&choice| (id, choice))).collect()
    }

    /// Those of some choices that run at each of their busiest moments.
    pub(super) fn at_once(
        &self,
        choices: &[(MeetingId, Choice)],
    ) -> impl Iterator<Item = Vec<(MeetingId, Choice)>> + use<> {
        let all = || choices.iter().copied();
        let times = distinct(all().map(|(_, choice)| choice.time));
        let mut at_time = vec![Vec::new(); times.len()];
        all().for_each(|(id, choice)| at_time[times.partition_point(|&time| time < choice.time)].push((id, choice)));
        let moments = moments(&times);
        self.question.budget.spend(150 * all().count() + 300 * moments.iter().map(Vec::len).sum::<usize>());
        moments.into_iter().map(move |moment| moment.iter().flat_map(|&at| &at_time[at]).copied().collect())
    }

    /// Adds the row unless too few meetings are in it for it ever to bind.
    pub(super) fn crowd(&mut self, choices: &[(MeetingId, Choice)], most: usize) {
        self.question.budget.spend(20 * choices.len());
        if choices.len() > most && distinct(choices.iter().map(|&(meeting, _)| meeting)).len() > most {
            self.program.limit(choices.iter().map(|(_, choice)| choice.var), most, None);
        }
    }

    /// At each moment, no set of rooms is asked to hold more meetings than it has rooms.
    pub(super) fn add_room_rows(&mut self) -> Option<()> {
        let question = self.question;
        let roomed: Vec<_> = question.meetings.iter().copied().filter(|&id| question.space.needs_room(id)).collect();
        let words = question.space.term.rooms.len().div_ceil(64);
        let bits = self.variables.sets.iter().map(|rooms| {
            let mut bits = vec![0u64; words];
            rooms.iter().for_each(|room| bits[room.index() / 64] |= 1 << (room.index() % 64));
            bits
        });
        let bits: Vec<Vec<u64>> = bits.collect();
        let mut seen = FxHashSet::default();
        for mut running in self.at_once(&self.with_changeover(&roomed)) {
            running.sort_by_key(|(_, choice)| choice.set);
            let by_set: Vec<_> = running.chunk_by(|a, b| a.1.set == b.1.set).collect();
            let sets = || by_set.iter().map(|choices| &bits[choices[0].1.set]);
            let all: Vec<u64> = (0..words).map(|word| sets().fold(0, |all, set| all | set[word])).collect();
            let size = |set: &[u64]| set.iter().map(|word| word.count_ones() as usize).sum::<usize>();
            let overlapping = sets().map(|set| size(set)).sum::<usize>() > size(&all);
            for outer in sets().chain(overlapping.then_some(&all)) {
                self.go_on()?;
                question.budget.spend(by_set.len() * (2 + words));
                let within = |set: &Vec<u64>| set.iter().zip(outer).all(|(inner, outer)| inner & !outer == 0);
                let inside = by_set.iter().zip(sets()).filter(|(_, set)| within(set));
                let choices: Vec<_> = inside.flat_map(|(choices, _)| choices.iter().copied()).collect();
                let vars = || choices.iter().map(|(_, choice)| choice.var).collect::<Vec<_>>();
                if choices.len() > size(outer) && seen.insert((size(outer), vars())) {
                    self.crowd(&choices, size(outer));
                }
            }
        }
        self.add_shared_spaces(&roomed)
    }

    pub(super) fn add_ties(&mut self) -> Option<()> {
        let (space, waived) = (self.question.space, self.question.waived);
        let ties = space.ties_among(self.question.meetings).into_iter().filter(|tie| !waived.ties.contains(tie));
        let mut exclusive = Vec::new();
        for tie in ties.map(|tie| &space.ties[tie]) {
            let mut meetings = self.included(&tie.meetings);
            let Some(kind) = tie.kind.pair() else {
                if let Origin::Rule(rule) = tie.origin {
                    self.add_set_rule(rule, meetings, None);
                }
                continue;
            };
            // Choices that those who stay would block were never offered.
            meetings.retain(|meeting| !self.staying.contains(meeting));
            if !self.is_only_exclusive(kind) {
                for pair in pairs::ordered(&meetings) {
                    self.add_required_pair(kind, pair)?;
                }
            }
            if tie.is_exclusive() && meetings.len() > 1 {
                exclusive.push(distinct(meetings));
            }
        }
        for set in cliques(exclusive) {
            for running in self.running(&set) {
                self.go_on()?;
                self.crowd(&running, 1);
            }
        }
        Some(())
    }

    fn is_only_exclusive(&self, kind: RuleKind) -> bool {
        let walks = kind.minds_rooms(self.question.space.term) && self.variables.sets.iter().any(|s| s.len() == 1);
        kind == RuleKind::NotOverlap || (kind == RuleKind::SameAttendees && !walks)
    }
}
