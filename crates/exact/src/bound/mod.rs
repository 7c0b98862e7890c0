//! Costs that no feasible timetable avoids.

mod students;

use rustc_hash::FxHashMap;
use timeweave_model::{
    Burdens, Cost, IndexVec, MeetingId, Placement, RoomId, RoomNeed, RuleKind, RuleRef, Strength, Time,
};

use self::students::enrolment_bound;
use crate::assignment::assign;
use crate::moments::{common, simultaneous};
use crate::space::{Space, rooms_break};
use crate::{Budget, MILLISECOND};

/// Of more rooms than this, the cheapest is taken to cost nothing, or the work would grow with the square of a campus.
const MOST_PRICED: usize = 1024;

/// The parts of a lower bound. They count different costs, so they add up.
#[derive(Debug)]
pub(crate) struct SimpleBound {
    /// Each meeting's cheapest choice, with what those of one moment must pay for not sharing a room.
    pub choices: IndexVec<MeetingId, Cost>,
    /// Priced rules and expected conflicts that no choice avoids.
    pub rules: Cost,
    /// Requests that cannot be met, and clashes that cannot be avoided.
    pub enrolments: Cost,
    /// What the worst-off department bears even if each meeting has its lightest time.
    pub fairness: Cost,
}

impl SimpleBound {
    pub fn new(space: &Space, budget: &Budget) -> Self {
        let term = space.term;
        let mut cheapest = cheapest_choices(space);
        budget.within(40 * MILLISECOND, || share_rooms(space, &mut cheapest, budget));
        let sure = sure_times(space);
        let rules = budget.within(10 * MILLISECOND, || sum(term.all_rules().map(|rule| broken(space, rule, budget))));
        let clash = |[a, b]: [MeetingId; 2]| sure[a].zip(sure[b]).is_some_and(|(a, b)| a.overlaps(b));
        let expected = if sure.iter().any(Option::is_some) { term.expected_pairs() } else { Vec::new() };
        let expected = sum(expected.iter().filter(|pair| clash(pair.meetings)).map(|pair| pair.cost(term)));
        Self {
            choices: cheapest,
            rules: rules.saturating_add(expected),
            enrolments: enrolment_bound(space),
            fairness: fairness_bound(space),
        }
    }

    pub fn total(&self) -> Cost {
        sum(self.choices.iter().copied().chain([self.rules, self.enrolments, self.fairness]))
    }
}

pub(crate) fn sum(costs: impl IntoIterator<Item = Cost>) -> Cost {
    costs.into_iter().fold(0, Cost::saturating_add)
}

fn fairness_bound(space: &Space) -> Cost {
    if !space.term.is_fair() {
        return 0;
    }
    let lightest = space.times.iter_enumerated().map(|(id, times)| {
        let time = times.iter().copied().min_by_key(|&time| space.prices.time_burden(id, time))?;
        Some(Placement { time, room: None })
    });
    Burdens::new(&space.prices, &lightest.collect()).cost()
}

/// For each meeting, what all its times have in common.
fn sure_times(space: &Space) -> IndexVec<MeetingId, Option<Time>> {
    space.times.iter().map(|times| times.iter().try_fold(*times.first()?, |sure, &time| common(sure, time))).collect()
}

/// The item that costs least, stopping early at one that costs no more than `bound`.
fn least<T>(items: impl Iterator<Item = T>, bound: Cost, cost: impl Fn(&T) -> Cost) -> Option<(T, Cost)> {
    let mut best: Option<(T, Cost)> = None;
    for item in items {
        let cost = cost(&item);
        if cost <= bound {
            return Some((item, cost));
        }
        if best.as_ref().is_none_or(|&(_, least)| cost < least) {
            best = Some((item, cost));
        }
    }
    best
}

fn cheapest_choices(space: &Space) -> IndexVec<MeetingId, Cost> {
    let term = space.term;
    let mut known_rooms = FxHashMap::default();
    let cheapest = term.meetings.iter_enumerated().map(|(id, meeting)| {
        let time_cost = |time: &Time| space.prices.time_costs(id, *time).total();
        let room_cost = |room: &RoomId| space.prices.room_costs(id, *room).total();
        let present = meeting.present_time.filter(|time| space.times[id].contains(time));
        let Some((time, of_time)) = least(present.iter().chain(&space.times[id]).copied(), 0, time_cost) else {
            return 0;
        };
        let rooms = &space.rooms[id];
        let best_room = || {
            (rooms.len() <= MOST_PRICED && !space.is_sampled(id)).then(|| least(rooms.iter().copied(), 0, room_cost))?
        };
        let moving = Cost::from(term.points.room_change).saturating_mul(term.weights.changes.into());
        let room = match (&meeting.room_need, meeting.present_room) {
            (_, Some(now)) if room_cost(&now) <= moving && rooms.contains(&now) => Some((now, room_cost(&now))),
            (RoomNeed::Suitable(_), None) if meeting.room_preferences.is_empty() => *known_rooms
                .entry((rooms.as_ptr(), term.seats_needed(id), space.prices.home(id)))
                .or_insert_with(best_room),
            _ => best_room(),
        };
        let Some((room, of_room)) = room else { return of_time };
        let bound = of_time.saturating_add(of_room);
        if term.room_closure(room, time).is_none() {
            return bound;
        }
        let open_room = |time: Time| least(space.rooms_at(id, time).flatten(), of_room, room_cost);
        let both = |time: &Time| time_cost(time).saturating_add(open_room(*time).map_or(0, |(_, cost)| cost));
        least(space.times[id].iter().copied(), bound, both).map_or(bound, |(_, cost)| cost)
    });
    cheapest.collect()
}

/// Meetings that are fixed at one moment cannot all have their cheapest room. Replaces their costs by those of the
/// best assignment.
fn share_rooms(space: &Space, cheapest: &mut IndexVec<MeetingId, Cost>, budget: &Budget) {
    let term = space.term;
    let settled = space
        .times
        .iter_enumerated()
        .filter(|(id, times)| times.len() == 1 && space.needs_room(*id) && !space.is_sampled(*id));
    for set in simultaneous(&settled.map(|(id, times)| (id, times[0])).collect::<Vec<_>>()) {
        if budget.is_spent() {
            return;
        }
        let priced = |&(id, time): &(MeetingId, Time)| {
            budget.spend(25 * space.rooms[id].len());
            space
                .rooms_at(id, time)
                .flatten()
                .map(|room| (room.index(), space.prices.room_costs(id, room).total()))
                .collect()
        };
        let rooms = assign(&set.iter().map(priced).collect::<Vec<_>>(), term.rooms.len(), budget);
        let rooms: Option<Vec<usize>> = rooms.and_then(|rooms| rooms.into_iter().collect());
        for (&(id, time), room) in set.iter().zip(rooms.unwrap_or_default()) {
            cheapest[id] = (space.prices.time_costs(id, time) + space.prices.room_costs(id, room.into())).total();
        }
    }
}

/// What a priced rule costs whatever is chosen.
fn broken(space: &Space, rule: RuleRef, budget: &Budget) -> Cost {
    let (term, Strength::Priced(penalty)) = (space.term, rule.strength) else { return 0 };
    let places = |meeting: MeetingId| space.times[meeting].iter().map(|&time| Placement { time, room: None });
    let is_doomed = |kind: RuleKind, a: MeetingId, b: MeetingId| {
        if kind.is_about_rooms() {
            budget.spend(space.rooms[a].len() + 20);
            return !space.is_sampled(a) && !space.is_sampled(b) && rooms_break(kind, &space.rooms[a], &space.rooms[b]);
        }
        places(a)
            .all(|x| !budget.is_spent() && places(b).inspect(|_| budget.spend(10)).all(|y| !kind.holds(term, x, y)))
    };
    let excess = if let Some(kind) = rule.kind.pair() {
        let later =
            |(at, &a): (usize, &MeetingId)| rule.meetings[at + 1..].iter().filter(|&&b| is_doomed(kind, a, b)).count();
        rule.meetings.iter().enumerate().map(later).sum::<usize>() as u64
    } else if rule.is_bounded_by_its_meetings() && rule.meetings.iter().all(|&meeting| space.times[meeting].len() == 1)
    {
        rule.excess_among(term, rule.meetings, |meeting| places(meeting).next())
    } else if rule.is_unasked() && rule.student.is_none() {
        least_excess(space, rule, budget)
    } else {
        0
    };
    let points = excess.saturating_mul(penalty.into()) / rule.kind.divisor(term);
    Cost::try_from(points.saturating_mul(rule.weight(term).into())).unwrap_or(Cost::MAX)
}

/// The least excess of all the ways to time a rule's meetings, or 0 if they are too many to try.
fn least_excess(space: &Space, rule: RuleRef, budget: &Budget) -> u64 {
    const MOST_WAYS: usize = 2000;
    let times: Vec<&[Time]> = rule.meetings.iter().map(|&meeting| &space.times[meeting][..]).collect();
    let ways = times.iter().fold(1, |ways: usize, times| ways.saturating_mul(times.len()));
    let (mut least, mut week) = (None, Vec::new());
    for mut way in 0..if ways <= MOST_WAYS { ways } else { 0 } {
        if least == Some(0) || budget.is_spent() {
            return 0;
        }
        budget.spend(100 + 30 * times.len());
        week.clear();
        for times in &times {
            week.push(Placement { time: times[way % times.len()], room: None });
            way /= times.len();
        }
        let excess = rule.kind.excess(space.term, &week);
        least = Some(least.map_or(excess, |least: u64| least.min(excess)));
    }
    least.unwrap_or(0)
}
