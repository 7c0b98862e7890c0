//! The variables: one for each meeting, time and set of rooms.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use timeweave_model::{Cost, IndexVec, MeetingId, Placement, RoomId, SectionId, Time, index_vec};

use super::{Builder, Choice, Detail, Goal, Question};
use crate::program::Var;

/// The rooms that a meeting may have at one time, each with the cost of the whole placement.
type Offer = Vec<(Option<RoomId>, Cost)>;

impl Question<'_> {
    /// What each room costs a meeting at a time, leaving out those that it may not have.
    pub(crate) fn offer(&self, meeting: MeetingId, time: Time) -> Offer {
        let prices = &self.space.prices;
        let mut blockers = Vec::new();
        self.others.inspect(|board| board.time_blockers(meeting, time, &mut blockers));
        let of_time = blockers.len();
        let own = if let Goal::Cheapest { .. } = self.goal { prices.time_costs(meeting, time).total() } else { 0 };
        self.budget.spend(100 + 40 * self.space.rooms[meeting].len());
        let priced = self.space.rooms_at(meeting, time).filter_map(|room| {
            blockers.truncate(of_time);
            self.others.inspect(|board| board.room_blockers(meeting, Placement { time, room }, &mut blockers));
            let cost = match self.goal {
                Goal::Any => blockers.len() as Cost,
                _ if !blockers.is_empty() => return None,
                Goal::MostPlaced => 0,
                _ => own.saturating_add(room.map_or(0, |room| prices.room_costs(meeting, room).total())),
            };
            Some((room, cost))
        });
        priced.collect()
    }

    /// A number for each room, the same for rooms that are to be counted together.
    fn room_classes(&self, detail: Detail) -> Option<IndexVec<RoomId, u64>> {
        let term = self.space.term;
        let mut classes = match detail {
            Detail::Times => return Some(index_vec![0; term.rooms.len()]),
            Detail::Rooms => return Some(term.rooms.indices().map(|room| room.raw().into()).collect()),
            Detail::RoomClasses => index_vec![0; term.rooms.len()],
        };
        if self.goal == (Goal::Cheapest { students: true }) {
            classes = term.rooms.iter().map(|room| room.capacity.map_or(u64::MAX, u64::from)).collect();
        }
        // Two classes with one hash would merge, which loosens the program and leaves it true.
        for &meeting in self.meetings {
            for &time in self.space.times[meeting].iter().take_while(|_| !self.budget.is_spent()) {
                for (room, cost) in self.offer(meeting, time) {
                    let (Some(room), cost) = (room, if self.goal == Goal::Any { 0 } else { cost }) else { continue };
                    let burden = self.prices_fairness().then(|| self.space.prices.room_burden(meeting, room));
                    classes[room] = FxBuildHasher.hash_one((classes[room], meeting, time, cost));
                    burden.inspect(|burden| classes[room] = FxBuildHasher.hash_one((classes[room], burden)));
                }
            }
        }
        (!self.budget.is_spent()).then_some(classes)
    }
}

impl Builder<'_> {
    pub(super) fn add_choices(&mut self, detail: Detail) -> Option<()> {
        let question = self.question;
        let classes = question.room_classes(detail)?;
        let mut known_sets = FxHashMap::default();
        let mut left_out: FxHashMap<SectionId, Var> = FxHashMap::default();
        for &meeting in question.meetings {
            let (mut choices, mut costs) = (Vec::new(), Vec::new());
            for &time in &question.space.times[meeting] {
                self.go_on()?;
                let mut offer = question.offer(meeting, time);
                let class = |&(room, _): &(Option<RoomId>, Cost)| room.map(|room| classes[room]);
                offer.sort_by_key(class);
                for alike in offer.chunk_by(|a, b| class(a) == class(b)) {
                    let least = alike.iter().map(|&(_, cost)| cost).min().unwrap_or(0);
                    self.variables.blurs_prices |= alike.iter().any(|&(_, cost)| cost > least);
                    let rooms = alike.iter().filter_map(|&(room, _)| room).collect();
                    choices.push((time, self.intern(&mut known_sets, rooms)));
                    costs.push(least);
                }
            }
            if question.goal == Goal::MostPlaced {
                self.add_optional(meeting, &choices, costs, &mut left_out);
            } else {
                self.add_meeting(meeting, &choices, &costs);
            }
        }
        let others = question.others.filter(|_| question.goal != Goal::Any);
        for (meeting, placement) in others.iter().flat_map(|board| board.placements.iter_enumerated()) {
            let Some(Placement { time, room }) = *placement else { continue };
            let prices = &question.space.prices;
            let costs =
                prices.time_costs(meeting, time) + room.map(|r| prices.room_costs(meeting, r)).unwrap_or_default();
            let cost = if let Goal::Cheapest { .. } = question.goal { costs.total() } else { 0 };
            let set = self.intern(&mut known_sets, room.into_iter().collect());
            self.add_meeting(meeting, &[(time, set)], &[cost]);
            self.staying.insert(meeting);
        }
        Some(())
    }

    fn intern(&mut self, known: &mut FxHashMap<Vec<RoomId>, usize>, rooms: Vec<RoomId>) -> usize {
        *known.entry(rooms).or_insert_with_key(|rooms| {
            self.variables.sets.push(rooms.clone());
            self.variables.sets.len() - 1
        })
    }

    /// Returns the variable of the last cost.
    fn add_meeting(&mut self, meeting: MeetingId, choices: &[(Time, usize)], costs: &[Cost]) -> Var {
        let vars = self.program.one_of(costs, meeting.index().wrapping_mul(7919) % costs.len().max(1));
        let choices = choices.iter().zip(vars.clone()).map(|(&(time, set), var)| Choice { time, set, var });
        self.variables.choices.insert(meeting, choices.collect());
        vars.end.saturating_sub(1)
    }

    /// Adds a meeting that may be left out, at the price of each of its sections.
    fn add_optional(
        &mut self,
        meeting: MeetingId,
        choices: &[(Time, usize)],
        mut costs: Vec<Cost>,
        left_out: &mut FxHashMap<SectionId, Var>,
    ) {
        let term = self.question.space.term;
        let (alone, shared): (Vec<SectionId>, Vec<_>) =
            term.meetings[meeting].sections.iter().partition(|&&section| term.sections[section].meetings.len() == 1);
        costs.push(alone.len() as Cost);
        let skipped = self.add_meeting(meeting, choices, &costs);
        for section in shared {
            let unplaced = *left_out.entry(section).or_insert_with(|| self.program.consequence(1));
            self.program.limit([skipped], 0, Some(unplaced));
        }
    }
}
