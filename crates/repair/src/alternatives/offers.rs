//! Finding and pricing the way to each place.

use timeweave_model::{MeetingId, Placement, Time};

use super::{Move, Offer, Place, State};
use crate::chain::{Aim, Goal, Question, Reach, Standing};
use crate::sketch::{Sketch, Step};

/// The work for the one place that a person has chosen.
pub const LOOK: u64 = 30_000_000;
/// The most work for each place of a list.
pub const GLANCE: u64 = 6_000_000;
/// The work for a whole list.
const SURVEY: u64 = 60_000_000;
/// A chain moves no more than this many other meetings, or sets of meetings that one rule judges together.
const MOST_PUSHES: usize = 4;
/// How many other rooms at the present time are among the best places.
const OTHER_ROOMS: usize = 3;

impl Sketch<'_> {
    pub(super) fn times(&mut self, id: MeetingId) -> Vec<Place> {
        let (meeting, now) = (&self.term.meetings[id], self.placement(id));
        let own = self.term.offered_times(id).into_iter().chain(now.map(|now| now.time));
        let mut times: Vec<Time> = meeting.times.iter().map(|choice| choice.time).chain(own).collect();
        times.sort_unstable_by_key(|time| (time.days.0.trailing_zeros(), *time));
        times.dedup();
        let work = GLANCE.min(SURVEY / times.len().max(1) as u64);
        let room = |time: Time| now.filter(|now| now.time == time).and_then(|now| now.room);
        times.into_iter().map(|time| self.place(id, Aim { time: Some(time), room: room(time) }, work)).collect()
    }

    pub(super) fn rooms(&mut self, id: MeetingId, time: Time) -> Vec<Place> {
        let mut places = Vec::new();
        let last_work = self.work() + SURVEY;
        for &(room, _) in &self.menu(id).rooms {
            let place = Placement { time, room };
            let mut answer = self.obstacles(id, place);
            if answer.state == State::Blocked && answer.clashes.is_empty() {
                // The rooms come cheapest first, so those that there is no time for matter least.
                if self.work() > last_work {
                    continue;
                }
                (answer.state, answer.offer) = (State::Free, Some(self.offer(&[(id, Some(place))])));
            }
            places.push(answer);
        }
        let price = |place: &Place| place.offer.as_ref().map_or(0, |offer| offer.price.total());
        places.sort_by_key(|place| (place.state == State::Blocked, price(place)));
        places
    }

    pub(super) fn best(&mut self, id: MeetingId, times: &[Place], count: usize) -> Vec<Offer> {
        let mut offers: Vec<Offer> = times.iter().filter_map(|place| place.offer.clone()).collect();
        if let Some(now) = self.placement(id).filter(|now| now.room.is_some()) {
            let mut rooms: Vec<_> = self.menu(id).rooms.iter().map(|&(room, _)| room).collect();
            rooms.retain(|&room| room != now.room && self.is_open(id, Placement { room, ..now }));
            rooms.sort_by_cached_key(|&room| !self.conflicts(id, Placement { room, ..now }).is_empty());
            let places = rooms.into_iter().take(2 * OTHER_ROOMS);
            let places = places.map(|room| self.place(id, Aim { time: Some(now.time), room }, GLANCE / 2));
            offers.extend(places.filter_map(|place| place.offer).take(OTHER_ROOMS));
        }
        offers.sort_by_key(|offer| (std::cmp::Reverse(offer.mended), offer.price.total(), offer.moves.len()));
        offers.truncate(count);
        offers
    }

    /// The shortest chain to a time, in the aim's room or in the best.
    pub(super) fn place(&mut self, id: MeetingId, aim: Aim, work: u64) -> Place {
        let Some(time) = aim.time else { unreachable!("every place has a time") };
        let asked = Placement { time, room: aim.room };
        let is_whole = aim.room.is_some() || !self.layout.homes[id].needs_room;
        if !self.refusals(id, asked).is_empty() || (is_whole && self.placement(id) == Some(asked)) {
            return self.obstacles(id, asked);
        }
        let last_work = self.work() + work;
        for pushes in 0..=MOST_PUSHES {
            // A free place is always found, however little work is left.
            let work = if pushes == 0 { u64::MAX } else { last_work.saturating_sub(self.work()) };
            let (goal, reach, bar) = (Goal::Fewest, Reach::of(pushes, work), Standing::WORST);
            let question = Question { roots: &[id], aim, goal, bar, most_changed: u32::MAX, reach, stop: &|| false };
            let answer = self.chain(&question);
            match answer.best.as_ref().map(|(steps, _)| &steps[..]) {
                Some(steps @ [(_, Some(place)), others @ ..]) => {
                    let state = if others.is_empty() { State::Free } else { State::Chain };
                    return Place { state, offer: Some(self.offer(steps)), ..self.obstacles(id, *place) };
                }
                Some(_) => return self.obstacles(id, self.placement(id).unwrap_or(asked)),
                None if !answer.is_complete => break,
                None => {}
            }
        }
        if is_whole {
            return self.obstacles(id, asked);
        }
        let menu = self.menu(id);
        let open =
            menu.rooms.iter().map(|&(room, _)| Placement { time, room }).filter(|&place| self.is_open(id, place));
        match open.min_by_key(|&place| self.conflicts(id, place).len()) {
            Some(place) => self.obstacles(id, place),
            None => {
                Place { time, room: None, state: State::Blocked, clashes: vec![self.no_room(id, time)], offer: None }
            }
        }
    }

    /// A place with what stands in the way, and no offer.
    fn obstacles(&mut self, id: MeetingId, place: Placement) -> Place {
        let Placement { time, room } = place;
        if self.holds(id) && self.placement(id) == Some(place) {
            return Place { time, room, state: State::Present, clashes: Vec::new(), offer: None };
        }
        let mut clashes = self.refusals(id, place);
        clashes.extend(self.clashes_at(id, place));
        Place { time, room, state: State::Blocked, clashes, offer: None }
    }

    fn offer(&mut self, steps: &[Step]) -> Offer {
        let (sums, violations) = (self.sums(), self.layout.tally.violations);
        let moves = steps.iter().map(|&(meeting, to)| Move { meeting, from: self.placement(meeting), to }).collect();
        let before = self.take(steps);
        let mended = violations.saturating_sub(self.layout.tally.violations);
        let mut offer = Offer { moves, price: self.sums().since(sums), mended, ..Offer::default() };
        for (id, old) in self.layout.seating.tentative() {
            let (student, new) = (&self.term.students[id], &self.layout.seating.enrolments[id]);
            for request in self.term.requests_of(id) {
                let [old, new] = [old, &new[..]].map(|week| request.among(self.term, week).collect::<Vec<_>>());
                let count = match (old.is_empty(), new.is_empty()) {
                    (false, true) => &mut offer.dropped,
                    (true, false) => &mut offer.admitted,
                    _ if old.iter().all(|section| new.contains(section)) => continue,
                    _ => &mut offer.reseated,
                };
                *count += u64::from(student.headcount);
            }
        }
        self.take_back(&before);
        offer
    }
}
