//! How many rooms some classes need at least, given the rooms that each may take.
//!
//! The classes that can only be in some set of rooms need as many of those as meet at once, and enough for their hours.
//! Rooms that some class cannot do without are counted first. Then the needs of sets with no other room in common add up.

use std::collections::BTreeMap;

use timeweave_model::{MeetingId, RoomId, Time};

use super::floor::Floor;
use crate::moments::{minutes_covered, minutes_in, moments};
use crate::space::distinct;

/// A set of real rooms.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Rooms(Vec<u64>);

impl Rooms {
    fn of(count: usize, rooms: impl IntoIterator<Item = RoomId>) -> Self {
        let mut words = vec![0; count.div_ceil(64)];
        rooms.into_iter().for_each(|room| words[room.index() / 64] |= 1 << (room.index() % 64));
        Self(words)
    }

    fn with(&self, other: &Self, word: fn(u64, u64) -> u64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| word(a, b)).collect())
    }

    fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    fn has(&self, room: RoomId) -> bool {
        self.0[room.index() / 64] >> (room.index() % 64) & 1 == 1
    }

    fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }
}

/// The classes that may take the same rooms.
#[derive(Default)]
struct Kind {
    /// For each moment at which any meets: the rooms that they take, and those taken by the ones that keep their time.
    moments: BTreeMap<usize, [usize; 2]>,
    /// The least that they take of the busiest week.
    minutes: u64,
}

impl Floor<'_> {
    /// No plan has these classes in fewer rooms, if at most so many sections get another time.
    pub fn least_rooms(&self, classes: &[MeetingId], most_retimed: u32) -> usize {
        let (choices, term) = (self.choices, self.choices.term);
        let (count, premises) = (term.rooms.len(), term.premises());
        let choice = |id: MeetingId| match term.access().is_sampled(id) {
            true => Rooms::of(count, term.real_rooms()),
            false => Rooms::of(count, choices.rooms[id].iter().flat_map(|&room| premises.members(room))),
        };
        let is_bound = |id: &&MeetingId| choices.rooms[**id].len() == 1 && !term.access().is_sampled(**id);
        let forced =
            Rooms::of(count, classes.iter().filter(is_bound).flat_map(|&id| premises.members(choices.rooms[id][0])));
        let home = |id: MeetingId| choices.homes[id].map(|home| home.time);
        let others = |id: MeetingId| if most_retimed > 0 { &choices.times[id][..] } else { &[] };
        let at_once = |id: MeetingId| choices.rooms[id].iter().map(|&room| premises.count(room)).min().unwrap_or(1);
        let minutes = |id: MeetingId, week: u8| {
            let least = home(id).iter().chain(others(id)).map(|&time| minutes_in(time, week)).min();
            least.unwrap_or(0) * at_once(id) as u64
        };
        let busiest = |&week: &u8| classes.iter().map(|&id| minutes(id, week)).sum::<u64>();
        let week = self.weeks.iter().copied().max_by_key(busiest).unwrap_or(0);

        let times: Vec<Time> = distinct(classes.iter().filter_map(|&id| home(id)));
        let (moments, mut moments_of) = (moments(&times), vec![Vec::new(); times.len()]);
        for (moment, running) in moments.iter().enumerate() {
            running.iter().for_each(|&time| moments_of[time].push(moment));
        }
        let (mut kinds, mut relief) = (BTreeMap::<Rooms, Kind>::new(), BTreeMap::new());
        // Of classes that share a room now, one counts for all.
        for &id in classes.iter().filter(|&&id| !self.follows[id]) {
            let (rooms, is_movable) = (choice(id), !others(id).is_empty());
            // Moving one that keeps to the forced rooms could ease several sets at once.
            let is_counted = !(is_movable && rooms.is_within(&forced));
            let kind = kinds.entry(rooms).or_default();
            kind.minutes += minutes(id, week);
            let time = home(id).and_then(|time| times.binary_search(&time).ok()).filter(|_| is_counted);
            for &moment in time.into_iter().flat_map(|time| &moments_of[time]) {
                let [all, fixed] = kind.moments.entry(moment).or_default();
                *all += at_once(id);
                *fixed += if is_movable { 0 } else { at_once(id) };
            }
            if let Some(&section) = term.meetings[id].sections.first().filter(|_| is_movable) {
                *relief.entry(section).or_insert(0) += at_once(id);
            }
        }
        let open =
            minutes_covered(&distinct(times.iter().chain(classes.iter().flat_map(|&id| others(id))).copied()), week);
        let mut sets: Vec<Rooms> = kinds.keys().cloned().collect();
        sets.extend(unions(&sets, &forced));
        sets.retain(|set| !set.is_within(&forced));
        sets.sort_by_key(Rooms::len);

        let kinds: Vec<_> = kinds.into_iter().map(|(set, it)| (set, Vec::from_iter(it.moments), it.minutes)).collect();
        let mut packings = [Packing::default(), Packing::default()];
        for set in sets.iter().take_while(|_| !self.budget.is_interrupted()) {
            let (mut counts, mut minutes) = (vec![[0; 2]; moments.len()], 0);
            for (_, moments, own) in kinds.iter().filter(|(rooms, ..)| rooms.is_within(set)) {
                minutes += own;
                for &(moment, [all, fixed]) in moments {
                    counts[moment] = [counts[moment][0] + all, counts[moment][1] + fixed];
                }
            }
            let cap = self.limits.iter_enumerated().filter(|(room, _)| set.has(*room)).map(|(_, &it)| it).max();
            let by_hours = minutes.div_ceil(cap.map_or(open, |cap| cap.min(open)).max(1)) as usize;
            let free = set.with(&forced, |a, b| a & !b);
            for (at, packing) in packings.iter_mut().enumerate() {
                let peak = counts.iter().map(|count| count[at]).max().unwrap_or(0);
                let need = if at == 0 && most_retimed > 0 { peak } else { peak.max(by_hours) };
                packing.offer(&free, need.saturating_sub(set.len() - free.len()));
            }
        }
        let mut relief: Vec<usize> = relief.into_values().collect();
        relief.sort_unstable();
        let relief: usize = relief.into_iter().rev().take(most_retimed as usize).sum();
        let [all, fixed] = packings.map(|packing| packing.0.iter().map(|(_, need)| need).sum::<usize>());
        forced.len() + all.saturating_sub(relief).max(fixed)
    }
}

/// The largest sets that hang together by rooms that are not forced.
fn unions(sets: &[Rooms], forced: &Rooms) -> Vec<Rooms> {
    let mut unions: Vec<Rooms> = Vec::new();
    for set in sets {
        let free = set.with(forced, |a, b| a & !b);
        let joined =
            unions.extract_if(.., |union| union.meets(&free)).fold(set.clone(), |a, b| a.with(&b, |a, b| a | b));
        unions.push(joined);
    }
    unions.extend(unions.iter().cloned().reduce(|a, b| a.with(&b, |a, b| a | b)));
    unions
}

/// Sets with no room in common, each with how many of its rooms are needed.
#[derive(Default)]
struct Packing(Vec<(Rooms, usize)>);

impl Packing {
    /// Takes a set in place of those that it meets, if it needs more than they do together.
    fn offer(&mut self, set: &Rooms, need: usize) {
        if need > self.0.iter().filter(|(old, _)| old.meets(set)).map(|(_, need)| need).sum::<usize>() {
            self.0.retain(|(old, _)| !old.meets(set));
            self.0.push((set.clone(), need));
        }
    }
}
