//! Rooms for meetings whose times are all fixed, after Carter and Tovey (1992).

mod few_periods;
mod graded;
mod intervals;
mod kinds;
mod part;

use std::collections::BTreeMap;
use std::rc::Rc;

pub use kinds::Kind;
use timeweave_model::{Cost, Instance, MeetingId, Placement, RoomId, Term, Time, Timetable, counted};

use self::part::Part;
use crate::board::Board;
use crate::bound::{SimpleBound, sum};
use crate::formulation::{Goal, Question};
use crate::space::{Placements, Space, distinct, free_times, room_rank};
use crate::wording::listed;
use crate::{Budget, MILLISECOND};

/// The answer to a rooms-only problem. Only rooms are judged: what the fixed times break is left aside.
#[derive(Clone, Debug)]
pub struct RoomAssignment {
    /// The best assignment found.
    pub placements: Placements,
    /// How many independent parts there are of each kind.
    pub kinds: BTreeMap<Kind, usize>,
    /// Whether every meeting can have a room if any room will do, where that is known.
    pub any_room: Option<bool>,
    /// Whether every meeting can have a room that suits it, where that is known.
    pub suitable_room: Option<bool>,
    /// Whether no assignment places more sections or, if it places all, costs less in rooms.
    pub is_best: bool,
    /// What the rooms are proven to cost beyond the simple bound.
    pub(crate) beyond_simple_bound: Cost,
}

/// Assigns rooms if no meeting has a choice of times. `polish` is the work to spend on integer programs.
pub fn assign_rooms(term: &Instance, polish: u64, budget: &Budget) -> Option<RoomAssignment> {
    let space = Space::new(term);
    is_rooms_only(term).then(|| RoomAssignment::new(&space, &SimpleBound::new(&space, budget), polish, budget))
}

pub(crate) fn is_rooms_only(term: &Term) -> bool {
    let is_settled = |id: MeetingId| term.meetings[id].pinned_time().is_some() || term.meetings[id].times.is_empty();
    term.meetings.indices().all(is_settled) && term.meetings.iter().any(|meeting| meeting.needs_room())
}

/// A part with what is known of it.
struct Solved {
    part: Part,
    kind: Kind,
    can_place_all: Option<bool>,
    is_best: bool,
}

impl RoomAssignment {
    pub(crate) fn new(space: &Space, simple: &SimpleBound, polish: u64, budget: &Budget) -> Self {
        let (mut board, mut parts) = budget.within(polish.max(300 * MILLISECOND), || place(space, budget));
        parts.sort_by_key(|solved| solved.part.meetings.len());
        let mut beyond_simple_bound = 0;
        budget.within(polish, || {
            let count = parts.len();
            for (done, solved) in parts.iter_mut().enumerate() {
                let share = u32::try_from((count - done).div_ceil(2)).unwrap_or(u32::MAX);
                beyond_simple_bound =
                    sum([beyond_simple_bound, budget.within_part(share, || prove(&mut board, solved, simple))]);
            }
        });
        let suitable_room = verdict(space, &parts);
        let any_room = suitable_room.filter(|&all| all).or_else(|| {
            let open = with_any_room(space);
            verdict(&open, &budget.within(polish.min(100 * MILLISECOND), || place(&open, budget)).1)
        });
        let mut kinds = BTreeMap::new();
        parts.iter().for_each(|solved| *kinds.entry(solved.kind).or_default() += 1);
        let is_best = parts.iter().all(|solved| solved.is_best);
        Self { placements: board.placements, kinds, any_room, suitable_room, is_best, beyond_simple_bound }
    }

    /// Which kind each part was, and the answers to the paper's three questions.
    pub fn notes(&self) -> Vec<String> {
        let kinds = self.kinds.iter().map(|(kind, &parts)| format!("{} with {kind}", counted(parts, "part")));
        let say = |answer: Option<bool>| answer.map_or("not proven either way", |yes| if yes { "yes" } else { "no" });
        let best = match (self.is_best, self.suitable_room) {
            (true, Some(true)) => "The cheapest assignment of rooms is known.",
            (true, _) => "No assignment places more sections than the best one found.",
            (false, _) => "Which assignment is best is left to the search.",
        };
        let mut notes = vec![format!(
            "Can every section have a room, if any room will do: {}. Can each have one that suits it: {}. {best}",
            say(self.any_room),
            say(self.suitable_room)
        )];
        if !self.kinds.is_empty() {
            notes.insert(0, format!("All times are fixed, so only rooms were assigned, in {}.", listed(kinds)));
        }
        notes
    }
}

fn with_any_room<'t>(space: &Space<'t>) -> Space<'t> {
    let term = space.term;
    let mut all: Vec<RoomId> = term.real_rooms().collect();
    all.sort_by_key(|&room| room_rank(term, room));
    let all: Rc<[RoomId]> = all.into();
    let mut open = space.clone();
    for meeting in term.meetings.indices().filter(|&id| space.needs_room(id) && term.access().count(id) == 1) {
        (open.rooms[meeting], open.times[meeting]) = (all.clone(), free_times(term, meeting));
    }
    open
}

fn verdict(space: &Space, parts: &[Solved]) -> Option<bool> {
    let is_roomless = |id: MeetingId| space.times[id].is_empty() && !free_times(space.term, id).is_empty();
    if space.term.meetings.indices().any(is_roomless) || parts.iter().any(|part| part.can_place_all == Some(false)) {
        return Some(false);
    }
    parts.iter().all(|part| part.can_place_all == Some(true)).then_some(true)
}

/// Gives each part to the cheapest method that suits it.
fn place<'a>(space: &'a Space<'a>, budget: &'a Budget<'a>) -> (Board<'a>, Vec<Solved>) {
    let timed = space.times.iter_enumerated().filter_map(|(meeting, times)| Some((meeting, *times.first()?)));
    let (roomed, roomless): (Vec<_>, Vec<_>) = timed.partition(|&(meeting, _)| space.needs_room(meeting));
    let (parts, waived) = part::split(space, &roomed);
    let mut board = Board::new(space, budget);
    board.waived = waived;
    board.load(roomless.into_iter().map(|(meeting, time)| (meeting, Some(Placement { time, room: None }))));
    board.load(roomed.iter().map(|&(meeting, _)| (meeting, space.term.meetings[meeting].present())));
    let mut parts: Vec<Solved> = parts.into_iter().map(|part| start(&mut board, part)).collect();
    let count = parts.len();
    for (done, solved) in parts.iter_mut().enumerate().filter(|(_, solved)| !solved.is_best) {
        let meetings = &solved.part.meetings;
        let waiting = board.fill(meetings.iter().map(|&(meeting, _)| meeting));
        let patience = if solved.can_place_all == Some(false) { 20 } else { 200 } * meetings.len();
        let share = (count - done).min(4) as u32;
        if budget.within_part(share, || board.repair(waiting, patience)).is_empty() {
            solved.can_place_all = Some(true);
        }
    }
    parts.iter().filter(|solved| !solved.is_best).for_each(|solved| board.seat(&solved.part.meetings));
    (board, parts)
}

fn start(board: &mut Board, part: Part) -> Solved {
    let (kind, graded) = kinds::recognise(board.space, &part);
    let is_full = |board: &Board| part.meetings.iter().all(|&(meeting, _)| board.placements[meeting].is_some());
    let (mut can_place_all, mut is_best) = (None, false);
    if kind == Kind::OnePeriod && board.seat_together(&part.meetings) {
        // The assignment counts meetings, and the term counts sections.
        let term = board.space.term;
        let is_plain =
            |id: MeetingId| matches!(term.meetings[id].sections[..], [s] if term.sections[s].meetings.len() == 1);
        can_place_all = Some(is_full(board));
        is_best = is_full(board) || part.meetings.iter().all(|&(meeting, _)| is_plain(meeting));
    } else if !is_full(board) {
        board.seat(&part.meetings);
    }
    if let Some(graded) = graded.filter(|_| !is_full(board)) {
        let rooms = board.budget.within(20 * MILLISECOND, || kinds::solve(kind, &graded, board.budget));
        can_place_all = rooms.as_ref().map(Option::is_some);
        if let Some(rooms) = rooms.flatten() {
            part.meetings.iter().for_each(|&(meeting, _)| _ = board.unassign(meeting));
            for (&(meeting, time), room) in part.meetings.iter().zip(rooms) {
                board.assign(meeting, Placement { time, room: Some(graded.rooms[room]) });
            }
        }
    }
    Solved { part, kind, can_place_all, is_best }
}

/// Places as many of a part as can be, then as cheaply. Returns what its rooms must cost beyond the simple bound.
fn prove(board: &mut Board, solved: &mut Solved, simple: &SimpleBound) -> Cost {
    let (space, budget, waived) = (board.space, board.budget, board.waived.clone());
    let term = space.term;
    let meetings: Vec<MeetingId> = solved.part.meetings.iter().map(|&(meeting, _)| meeting).collect();
    let unplaced = |placements: &Placements| {
        let missing = meetings.iter().filter(|&&meeting| placements[meeting].is_none());
        distinct(missing.flat_map(|&meeting| &term.meetings[meeting].sections)).len() as Cost
    };
    let rooms = |placements: &Placements| {
        sum(meetings.iter().filter_map(|&id| Some(space.prices.room_costs(id, placements[id]?.room?).total())))
    };
    let improve = |board: &mut Board, goal: Goal, measure: &dyn Fn(&Placements) -> Cost| {
        let ceiling = measure(&board.placements);
        let mut keep = |timetable: Timetable| {
            let mut trial = board.clone();
            meetings.iter().for_each(|&meeting| _ = trial.unassign(meeting));
            let fits = trial.load(meetings.iter().map(|&id| (id, timetable.placements[id]))).is_empty();
            let cost = fits.then(|| measure(&trial.placements))?;
            if cost < measure(&board.placements) {
                *board = trial;
            }
            Some(cost)
        };
        Question { space, budget, meetings: &meetings, waived: &waived, goal, others: None }.climb(ceiling, &mut keep)
    };
    if unplaced(&board.placements) > 0 && !solved.is_best {
        let known = Cost::from(solved.can_place_all == Some(false));
        let fewest =
            if unplaced(&board.placements) == known { known } else { improve(board, Goal::MostPlaced, &unplaced) };
        let left = unplaced(&board.placements);
        solved.can_place_all = if left == 0 || fewest > 0 { Some(left == 0) } else { solved.can_place_all };
        solved.is_best = left > 0 && left == fewest;
    }
    if unplaced(&board.placements) > 0 {
        return 0;
    }
    let of_room = |&(id, time): &(MeetingId, Time)| simple.choices[id] - space.prices.time_costs(id, time).total();
    let (least, cost) = (sum(solved.part.meetings.iter().map(of_room)), rooms(&board.placements));
    let bound = if solved.is_best || cost <= least { cost } else { improve(board, Goal::CheapestRooms, &rooms) };
    solved.is_best = bound.max(least) >= rooms(&board.placements);
    (bound - least).max(0)
}
