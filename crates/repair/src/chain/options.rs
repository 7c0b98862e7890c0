//! The places that are worth trying for one meeting of a chain, the most promising first.

use rustc_hash::FxHashMap;
use timeweave_model::{MeetingId, Placement, Time};

use super::{Aim, Chain, Goal, Standing};
use crate::sketch::{Conflict, Price};

/// A place, or none, and the meetings that must leave for it.
type Choice = (Option<Placement>, Vec<MeetingId>);

impl Chain<'_, '_> {
    pub(super) fn options(&mut self, id: MeetingId, aim: Aim, students: Price) -> Vec<Choice> {
        let (menu, reach) = (self.sketch.menu(id), self.question.reach);
        let (home, bound) = (self.sketch.layout.homes[id], self.bound(students));
        // A person may aim at a room that a solver would not offer.
        let aimed = aim.room.map(|room| [(Some(room), 0)]);
        let rooms = aimed.as_ref().map_or(&menu.rooms[..], |aimed| &aimed[..]);
        let least_room = rooms.iter().map(|&(_, price)| price).min().unwrap_or(0);
        let (mut ranked, mut shared, mut pushed) = (Vec::new(), None, Vec::new());
        for &(time, of_time) in menu.times.iter().filter(|(time, _)| aim.time.is_none_or(|aimed| aimed == *time)) {
            let is_new = home.time.is_some_and(|home| home != time);
            let hope = |moves: bool, pushed: &[MeetingId], of_room: Price| {
                let bound = Standing { price: bound.price + of_time + of_room, ..bound };
                self.hope(id, bound, (moves, is_new), pushed)
            };
            pushed.clear();
            if hope(is_new, &[], least_room).is_none()
                || !self.push_ties(id, Placement { time, room: None }, &mut pushed)
            {
                continue;
            }
            let (of_ties, mut free, mut losses) = (pushed.len(), 0, None);
            for &(room, of_room) in rooms {
                let place = Placement { time, room };
                let moves = home.is_left_for(Some(place));
                pushed.truncate(of_ties);
                if hope(moves, &pushed, of_room).is_none() {
                    // After its own room they only get costlier.
                    if room == home.room { continue } else { break }
                }
                let fits = self.sketch.is_open(id, place)
                    && self.push_tenants(id, place, &mut pushed)
                    && (room.is_none() || self.push_ties(id, place, &mut pushed));
                let Some(hope) = fits.then(|| hope(moves, &pushed, of_room)).flatten() else { continue };
                let losses = *losses.get_or_insert_with(|| self.losses(id, time, &mut shared));
                let rank = (self.sketch.own_faults(id, place), Standing { price: hope.price + losses, ..hope });
                ranked.push((rank, (Some(place), pushed.clone())));
                free += usize::from(pushed.len() == of_ties && room != home.room && self.sketch.suits_sets(id, place));
                if free >= reach.rooms {
                    break;
                }
            }
        }
        ranked.sort_by_key(|(rank, (_, pushed))| (*rank, pushed.len()));
        let mut width = 0;
        let mut options: Vec<Choice> = ranked.into_iter().map(|(_, choice)| choice).collect();
        options.retain(|(_, pushed)| {
            width += usize::from(!pushed.is_empty());
            pushed.is_empty() || width <= reach.width
        });
        options.extend((aim.time.is_none() && self.was_unplaced(id)).then_some((None, Vec::new())));
        options
    }

    /// The bound after a meeting has moved or been retimed and has pushed these, if it can still beat the bar.
    fn hope(
        &self,
        id: MeetingId,
        bound: Standing,
        (moves, is_new): (bool, bool),
        pushed: &[MeetingId],
    ) -> Option<Standing> {
        let (term, tally, goal) = (self.sketch.term, &self.sketch.layout.tally, self.question.goal);
        let own = &term.meetings[id].sections;
        // Meetings may share sections, so their changes cannot simply be added up.
        let leaves_home = |&&other: &&MeetingId| self.sketch.layout.homes[other].place().is_some();
        let others = pushed.iter().filter(leaves_home).flat_map(|&other| &term.meetings[other].sections);
        let mut others = others.filter(|section| !own.contains(section));
        let pushes = others.any(|&section| tally.changed.lacks(&[section]) > 0);
        let changed = tally.changed.count + u32::from(moves) * tally.changed.lacks(own) + u32::from(pushes);
        let hope = Standing {
            changed: if goal == Goal::Cheapest { 0 } else { changed },
            retimed: bound.retimed + u32::from(is_new && goal == Goal::Fewest) * tally.retimed.lacks(own),
            price: if goal == Goal::Count { 0 } else { bound.price },
            ..bound
        };
        // One that is pushed takes its cost along, and may find a cheaper place.
        let least =
            Standing { price: if pushed.is_empty() || goal == Goal::Count { hope.price } else { Price::MIN }, ..hope };
        (changed <= self.question.most_changed && least < self.bar).then_some(hope)
    }

    /// Adds the meeting of a conflict to those that are pushed, unless it may stay. False if it cannot go.
    fn push(&self, id: MeetingId, place: Placement, conflict: Conflict, pushed: &mut Vec<MeetingId>) -> bool {
        if pushed.contains(&conflict.other) || self.sketch.is_excused(id, place, conflict) {
            return true;
        }
        pushed.push(conflict.other);
        pushed.len() <= self.question.reach.pushes - self.pushes && self.can_push(conflict.other)
    }

    fn push_tenants(&self, id: MeetingId, place: Placement, pushed: &mut Vec<MeetingId>) -> bool {
        let mut fits = true;
        self.sketch.room_conflicts(id, place, |conflict| fits = fits && self.push(id, place, conflict, pushed));
        fits
    }

    fn push_ties(&self, id: MeetingId, place: Placement, pushed: &mut Vec<MeetingId>) -> bool {
        let mut fits = true;
        self.sketch.tie_conflicts(id, place, |conflict| fits = fits && self.push(id, place, conflict, pushed));
        fits
    }

    /// What a new time would cost if no student could change sections. It only puts the times in order.
    fn losses(&self, id: MeetingId, time: Time, shared: &mut Option<FxHashMap<MeetingId, u64>>) -> Price {
        let (term, seating) = (self.sketch.term, &self.sketch.layout.seating);
        if self.question.goal == Goal::Count
            || self.touched.iter().any(|&(it, old)| it == id && old.is_some_and(|old| old.time == time))
        {
            return 0;
        }
        let shared = shared.get_or_insert_with(|| {
            let mut shared = FxHashMap::default();
            for &student in term.meetings[id].sections.iter().flat_map(|&section| &seating.rosters[section]) {
                self.sketch.spend(150);
                for &other in seating.enrolments[student].iter().flat_map(|&section| &term.sections[section].meetings) {
                    *shared.entry(other).or_default() += u64::from(term.students[student].headcount);
                }
            }
            shared
        });
        self.sketch.spend(8 * shared.len());
        let overlaps = |other: MeetingId| self.sketch.placement(other).is_some_and(|there| there.time.overlaps(time));
        self.sketch.student_price(shared.iter().filter(|(other, _)| overlaps(**other)).map(|(_, count)| count).sum())
    }
}
