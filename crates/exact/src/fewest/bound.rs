//! How many rooms some classes need at least, however they are packed.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use timeweave_model::{Days, MeetingId, Minutes, RoomId, Time, Weeks};

use super::{HALF_HOUR, roomed};
use crate::board::Board;
use crate::moments::{minutes_covered, minutes_in, telling_weeks};
use crate::space::distinct;

/// Bounds for the classes that have a place.
#[derive(Debug)]
pub(super) struct Bounds {
    pub rooms: usize,
    /// For each size of room, how many rooms the classes need that fit no smaller one.
    pub by_size: BTreeMap<u32, usize>,
}

impl Bounds {
    pub fn new(board: &Board, today: usize) -> Self {
        let (space, term) = (board.space, board.space.term);
        let classes: Vec<MeetingId> = roomed(&board.placements).map(|(meeting, _)| meeting).collect();
        let need = |is_counted: &dyn Fn(MeetingId) -> bool| {
            let each_room = |&id: &MeetingId| std::iter::repeat_n(&space.times[id][..], term.access().count(id));
            lanes(&classes.iter().filter(|&&id| is_counted(id)).flat_map(each_room).collect::<Vec<_>>())
        };
        // Rooms that some classes cannot do without are counted one by one, and the other classes may fill them.
        let pinned =
            |id: MeetingId| term.meetings[id].pinned_room().into_iter().flat_map(|it| term.premises().members(it));
        let mut rooms = need(&|_| true).max(distinct(classes.iter().flat_map(|&id| pinned(id))).len());
        if term.rooms.len() == today && !classes.iter().any(|&id| space.is_sampled(id)) {
            let suites = suites(board, &classes);
            let suite_of = |id: MeetingId| suites[space.rooms[id][0].index()];
            let used = distinct(classes.iter().map(|&id| suite_of(id)));
            rooms = rooms.max(used.into_iter().map(|suite| need(&|id| suite_of(id) == suite)).sum());
        }
        let seats = |room: RoomId| term.rooms[room].capacity.unwrap_or(u32::MAX);
        // Any one of several rooms may be small.
        let smallest = |id: MeetingId| if term.access().count(id) > 1 { 0 } else { seats(space.rooms[id][0]) };
        let sizes = distinct(classes.iter().map(|&id| smallest(id)));
        let by_size: BTreeMap<_, _> = sizes.into_iter().map(|size| (size, need(&|id| smallest(id) >= size))).collect();
        Self { rooms: by_size.values().copied().fold(rooms, usize::max), by_size }
    }
}

/// A number for each room, the same for two that some class could both take.
fn suites(board: &Board, classes: &[MeetingId]) -> Vec<usize> {
    let mut suites = UnionFind::new(board.space.term.rooms.len());
    let lists: BTreeMap<_, _> = classes.iter().map(|&id| &board.space.rooms[id]).map(|l| (l.as_ptr(), l)).collect();
    for rooms in lists.into_values() {
        for room in rooms.iter().flat_map(|&room| board.space.term.premises().members(room).chain([room])) {
            suites.union(rooms[0].index(), room.index());
        }
    }
    suites.into_labeling()
}

/// The rooms that classes with these choices of time need at least.
///
/// Two classes on one day take turns, and so do two that each meet on more than half of the teaching days.
pub(super) fn lanes(classes: &[&[Time]]) -> usize {
    let mut kinds: BTreeMap<&[Time], usize> = BTreeMap::new();
    classes.iter().for_each(|&times| *kinds.entry(times).or_default() += 1);
    let times = distinct(kinds.keys().flat_map(|times| times.iter().copied()));
    let teaching_days = Days(times.iter().fold(0, |days, time| days | time.days.0)).count();
    let in_week = |week: u8| {
        let family = |belongs: &dyn Fn(Days) -> bool| {
            let is_member = |times: &[Time]| times.iter().all(|time| time.weeks.contains(week) && belongs(time.days));
            let span = |time: &Time| Time { days: Days(1), weeks: Weeks(1), ..*time };
            let members = kinds.iter().filter(|(times, _)| is_member(times));
            taking_turns(&members.map(|(times, &count)| (times.iter().map(span).collect(), count)).collect::<Vec<_>>())
        };
        let daily = (0..7).map(|day| family(&|days| days.contains(day)));
        let whole_week = by_minutes(kinds.iter().map(|(times, &count)| (*times, count)), week);
        daily.fold(whole_week.max(family(&|days| 2 * days.count() > teaching_days)), usize::max)
    };
    telling_weeks(&times).into_iter().map(in_week).max().unwrap_or(0).max(usize::from(!classes.is_empty()))
}

/// The minutes that classes need over the minutes that one room has.
fn by_minutes<'a>(kinds: impl Iterator<Item = (&'a [Time], usize)> + Clone, week: u8) -> usize {
    let all = || kinds.clone().flat_map(|(times, _)| times.iter().copied());
    // Where all start on the half hour, the rest of a class's last half hour is lost too.
    let step = if all().all(|time| time.start.is_multiple_of(HALF_HOUR)) { HALF_HOUR } else { 1 };
    let rounded = |time: Time| Time { end: time.end.next_multiple_of(step), ..time };
    let least = |times: &[Time]| times.iter().map(|&time| minutes_in(rounded(time), week)).min().unwrap_or(0);
    let needed: u64 = kinds.clone().map(|(times, count)| least(times) * count as u64).sum();
    needed.div_ceil(minutes_covered(&all().map(rounded).collect::<Vec<_>>(), week).max(1)) as usize
}

/// The rooms for classes of which no two can overlap in one room, given as spans of one day.
fn taking_turns(kinds: &[(Vec<Time>, usize)]) -> usize {
    let shortest = |times: &[Time]| times.iter().map(|time| time.length()).min().unwrap_or(0);
    let at_least = |length: Minutes| {
        let long = || kinds.iter().filter(move |(times, _)| shortest(times) >= length);
        let (mut turns, mut free_from) = (0, 0);
        for (end, start) in distinct(long().flat_map(|(times, _)| times).map(|time| (time.end, time.start))) {
            if start >= free_from {
                (turns, free_from) = (turns + 1, end);
            }
        }
        long().map(|(_, count)| count).sum::<usize>().div_ceil(turns.max(1))
    };
    let lengths = distinct(kinds.iter().map(|(times, _)| shortest(times)).filter(|&length| length > 0));
    let sure = |times: &[Time]| Some((times.iter().map(|t| t.start).max()?, times.iter().map(|t| t.end).min()?));
    let sure: Vec<_> = kinds.iter().filter_map(|(times, count)| Some((sure(times)?, *count))).collect();
    let running =
        |at: Minutes| sure.iter().filter(|((start, end), _)| (*start..*end).contains(&at)).map(|(_, n)| n).sum();
    let peaks = distinct(sure.iter().map(|&((start, _), _)| start)).into_iter().map(running);
    let minutes = by_minutes(kinds.iter().map(|(times, count)| (&times[..], *count)), 0);
    lengths.into_iter().map(at_least).chain(peaks).fold(minutes, usize::max)
}
