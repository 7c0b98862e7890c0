//! Answers a question with ever finer programs, until an answer has rooms and meets the bound.

use timeweave_model::{Cost, MeetingId, Placement, Time, Timetable};

use crate::board::Board;
use crate::formulation::{Detail, Goal, Question, VariableMap, formulate};
use crate::program::Search;

/// A question with more placements than this to list is too large to ask.
const MOST_PLACEMENTS: usize = 20_000_000;

impl Question<'_> {
    /// Looks for answers that cost less than `ceiling`, and returns a cost that none is below: [`Cost::MAX`] if there
    /// is no answer at all. `judge` gets each answer that has rooms, and says what it truly costs, if it is valid.
    pub fn climb(self, mut ceiling: Cost, judge: &mut dyn FnMut(Timetable) -> Option<Cost>) -> Cost {
        let mut bound = 0;
        if self.meetings.iter().map(|&meeting| self.space.freedom(meeting)).sum::<usize>() > MOST_PLACEMENTS {
            return bound;
        }
        let mut coarser = Vec::new();
        for detail in [Detail::Times, Detail::RoomClasses, Detail::Rooms] {
            let Some((program, variables, mut rules)) = formulate(self, detail) else { break };
            if detail != Detail::Times && variables.sets == coarser {
                continue;
            }
            let (term, budget) = (self.space.term, self.budget);
            let unit = rules.unit(term);
            let mut cuts = |answer: &[bool]| rules.cuts(term, &variables, answer, budget);
            let mut search = Search::new(program, ceiling, (&mut cuts, unit), budget);
            // A relaxation that takes a third of the budget leaves no hope of beating a known answer.
            let is_relaxed = budget.within_part(if ceiling == Cost::MAX { 1 } else { 3 }, || search.relax());
            match self.goal {
                _ if !is_relaxed => {}
                Goal::Any => search.find_any(),
                _ => budget.within_part(if variables.blurs_prices { 8 } else { 1 }, || search.minimise()),
            }
            let answer = search.answer();
            bound = bound.max(answer.bound);
            for timetable in answer.chosen.iter().flat_map(|chosen| self.complete(&variables, chosen)) {
                match judge(timetable) {
                    Some(_) if self.goal == Goal::Any => return 0,
                    cost => ceiling = ceiling.min(cost.unwrap_or(Cost::MAX)),
                }
            }
            if bound >= ceiling || variables.is_exact() || !is_relaxed {
                break;
            }
            coarser = variables.sets;
        }
        if self.meetings.iter().any(|&meeting| self.space.is_sampled(meeting)) { 0 } else { bound.min(ceiling) }
    }

    /// Finds rooms for an answer: first with the least waste, then as the program meant them.
    fn complete(&self, variables: &VariableMap, answer: &[bool]) -> Vec<Timetable> {
        let chosen = self.meetings.iter().filter_map(|&meeting| Some((meeting, variables.chosen(meeting, answer)?)));
        let mut chosen: Vec<_> = chosen.collect();
        chosen.sort_by_key(|(_, choice)| (variables.sets[choice.set].len(), choice.time.start));
        let staying = self.others.filter(|_| self.goal != Goal::Any);
        let mut board = staying.cloned().unwrap_or_else(|| Board::new(self.space, self.budget));
        board.waived = self.waived.clone();
        let mut is_short = false;
        for &(meeting, choice) in &chosen {
            let (time, rooms) = (choice.time, &variables.sets[choice.set]);
            board.held_at[meeting] = Some(time);
            let mut offer = self.offer(meeting, time);
            offer.retain(|(room, _)| room.is_none_or(|room| rooms.contains(&room)));
            offer.sort_by_key(|&(_, cost)| cost);
            match offer.iter().map(|&(room, _)| Placement { time, room }).find(|&at| board.is_free(meeting, at)) {
                Some(placement) => board.assign(meeting, placement),
                None => is_short = true,
            }
        }
        let times: Vec<(MeetingId, Time)> = chosen.iter().map(|&(meeting, choice)| (meeting, choice.time)).collect();
        if is_short && !self.waived.room_clashes {
            board.seat(&times);
        }
        let waiting = board.fill(times.iter().map(|&(meeting, _)| meeting));
        if !board.repair(waiting, 100 + 5 * chosen.len()).is_empty() {
            return Vec::new();
        }
        let timetable = |board: &Board| {
            let mut timetable = Timetable { placements: board.placements.clone(), ..Timetable::empty(self.space.term) };
            variables.enrol(answer, &mut timetable.enrolments);
            timetable
        };
        let meant = timetable(&board);
        if self.goal == Goal::Any {
            return vec![meant];
        }
        board.seat(&times);
        let mut both = vec![timetable(&board), meant];
        both.dedup();
        both
    }
}
