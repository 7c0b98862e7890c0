//! Every number that the searches were tuned by, each with its reason.
//!
//! They were set together, on the ITC 2019 and ITC 2007 problems of the benchmarks.
//! A change to any of them changes which timetable a seed gives, so run `timeweave bench` before and after. Limits
//! that only guard memory or overflow stay beside the code that they guard.

/// The one tuning. It is a constant, so that the hot loops see plain numbers.
pub const TUNING: Tuning = Tuning {
    construction: Construction {
        stirring_temperature: 1e4,
        patience: 20_000,
        patience_per_meeting: 300,
        batches_before_widening: 4,
        longest_share: 0.5,
    },
    unplaced: Unplaced { growth: 1.01, step: 0.1, kept: 0.99, moves_each: 0.1, most_moves: 0.3 },
    oscillation: Oscillation { until: 0.4, first: 50.0, lowest: 2.0, step: 1.05, kept: 0.9, moves_each: 0.01 },
    rounds: Rounds {
        first_moves_per_meeting: 50,
        growth: 5,
        longest_early_share: 0.06,
        agreeing: 3,
        settled_from: 0.5,
        polish_from: 0.98,
    },
    cooling: Cooling { hot: 0.3, cold: 0.13, rooms_sampled: 8 },
    selection: Selection { tournaments: 0.85, contestants: 5, sampled: 3, movable_draws: 0.9 },
    moves: Moves {
        students: 0.1,
        homeward: 0.1,
        room_only: 0.12,
        times_sampled: 6,
        most_conflicts: 2,
        conflict_shares: [0.6, 0.2],
        unscreened: 0.03,
        few_followers: 3,
    },
    chains: Chains {
        evictions: 4,
        times_tried: 6,
        times_tried_unplaced: 64,
        forced_share: 0.2,
        forced_evictions: 12,
        bold_share: 0.2,
        followed_share: 0.3,
        followed_optimism: 14,
        dragging_members: 4.0,
        room_drag_share: 0.3,
        drop_share: 0.3,
        most_conflicts: 3,
        candidates: 4,
        own_room_share: 0.5,
    },
    students: Students {
        heat: 0.3,
        must_gain: 0.7,
        admit_share: 0.2,
        mend_share: 0.5,
        stir_share: 0.1,
        mended_at_once: 3,
        asked_to_leave: 16,
        passes: 2,
        sections_tried: 300,
    },
    guidance: Guidance {
        periods: 200.0,
        growth: 0.5,
        grows_until: 0.65,
        gone_from: 0.9,
        kept: 0.9,
        faintest: 0.05,
        weeks_share: 0.5,
        rooms_share: 0.7,
    },
    teams: Teams {
        fewest_exchanges: 4,
        most_exchanges: 24,
        last_exchange: 0.96,
        moves_a_second: 4e5,
        tries_after_merge: 200,
        least_part: 800,
        most_cut: 0.1,
        most_imbalance: 1.35,
        rooms_that_tie: 8,
    },
    classic: Classic { sample: 0.3, swing_per_meeting: 4 },
};

pub struct Tuning {
    pub construction: Construction,
    pub unplaced: Unplaced,
    pub oscillation: Oscillation,
    pub rounds: Rounds,
    pub cooling: Cooling,
    pub selection: Selection,
    pub moves: Moves,
    pub chains: Chains,
    pub students: Students,
    pub guidance: Guidance,
    pub teams: Teams,
    pub classic: Classic,
}

/// Placing everything, before cost matters.
pub struct Construction {
    /// Placed meetings are stirred so hot that cost hardly matters: the aim is only to open gaps.
    pub stirring_temperature: f32,
    /// The moves without a gain after which what is left is taken not to fit, so that annealing still gets its time.
    pub patience: u64,
    /// More for each meeting, since a larger term has longer ways round.
    pub patience_per_meeting: u64,
    /// After so many batches without a gain, the load-balancing cut is blamed and every room is offered.
    pub batches_before_widening: u64,
    /// A stalled construction stops at this share of the budget, to leave the rest for the cost.
    pub longest_share: f64,
}

/// The weights of unplaced meetings, which make the hardest push the others out.
pub struct Unplaced {
    /// Each failure multiplies a weight by this, so that a meeting in the end outweighs any number of others.
    pub growth: f32,
    /// And adds this, so that the first failures already tell.
    pub step: f32,
    /// The share of a weight that lasts a batch. Old failures fade, or the search would circle among them.
    pub kept: f32,
    /// While annealing, the share of moves that each unplaced meeting gets.
    pub moves_each: f32,
    /// The most that they get in all, so that a hopeless few cannot starve the cost.
    pub most_moves: f32,
}

/// The swinging price of an unplaced meeting.
pub struct Oscillation {
    /// The share of a round for which it swings. 0 turns it off.
    pub until: f64,
    /// It starts at so many times the temperature, which leaves out next to nothing.
    pub first: f32,
    /// It sinks no lower than this many, or meetings would leave for no gain.
    pub lowest: f32,
    /// What each batch of moves multiplies or divides it by. Steeper, it forces meetings back into bad places.
    pub step: f32,
    /// The share of a meeting's own weight that lasts a batch, so that the common price does most of the pushing.
    pub kept: f32,
    /// The share of moves that each meeting gets while it is out. The others need time to use its place.
    pub moves_each: f32,
}

/// The rounds of annealing.
pub struct Rounds {
    /// The first is short, so that an easy term is answered at once.
    pub first_moves_per_meeting: u64,
    /// Each is this many times the one before, so that the early ones together waste little.
    pub growth: u64,
    /// A round that would take more of the budget than this takes all of it: one long round beats two of half its length.
    pub longest_early_share: f64,
    /// So many in a row that end at the best cost show that a longer one would not help.
    pub agreeing: u32,
    /// From this share on a round has left where it started: its results count, and it stops pushing for the unplaced.
    pub settled_from: f64,
    /// The last round spends what is left from here on the best timetable, and not on the one in hand.
    pub polish_from: f64,
}

/// The temperatures, as shares of the term's own steps in price, so that they suit any weights.
pub struct Cooling {
    /// Of the typical step, at the start. Hotter only shuffles.
    pub hot: f32,
    /// Of the smallest step, at the end, where hardly any worsening is accepted.
    pub cold: f32,
    /// The steps between rooms are taken from this many of the cheapest, since the others are seldom used.
    pub rooms_sampled: usize,
}

/// Which meeting a move starts from.
pub struct Selection {
    /// The share that start from the costliest of a few, since a chain that pays can be started where it gains.
    pub tournaments: f32,
    /// How many. More would keep returning to the same few.
    pub contestants: usize,
    /// The other moves start from the most overdue of so many, by recency and frequency. 1 turns that off.
    pub sampled: usize,
    /// Where most meetings are fixed, the share of draws for the few that are not. The fixed still have students.
    pub movable_draws: f32,
}

/// Which kind of move is tried.
pub struct Moves {
    /// The share that re-section students. They are slow, as each updates many rows of the delta table.
    pub students: f32,
    /// The share that send a meeting back to its present place, which a random time would seldom hit.
    pub homeward: f32,
    /// The share that change only the room. Most of the cost is in the times.
    pub room_only: f32,
    /// How many times are looked up for one that is worth a chain. A look-up is far cheaper than a chain.
    pub times_sampled: usize,
    /// A time with more conflicts than this, besides the meeting's followers, seldom ends in a chain that is kept.
    pub most_conflicts: i32,
    /// Where weeks are priced, the shares of moves that take a time with one conflict, and with two. Each conflict
    /// makes a chain about ten times less likely to change the cost there.
    pub conflict_shares: [f32; 2],
    /// The share of those moves that do not first estimate the weeks, so that no wrong estimate bars a time for good.
    pub unscreened: f32,
    /// A meeting with more followers is tried less often, since each of them starts the same long move.
    pub few_followers: i32,
}

/// Ejection chains.
pub struct Chains {
    /// The meetings that one may evict. Longer chains are seldom kept.
    pub evictions: i32,
    /// The times at which an evicted meeting looks for a free room.
    pub times_tried: usize,
    /// The same for an unplaced meeting, for which any place is worth the search.
    pub times_tried_unplaced: usize,
    /// The share of failed placements that try again by force. Where every time has many blockers, nothing else works.
    pub forced_share: f32,
    /// The evictions of such an attempt.
    pub forced_evictions: i32,
    /// The share that may evict a neighbour for being costly to overlap, which makes swaps.
    pub bold_share: f32,
    /// The share that students may follow. Otherwise a section is held in place by those whom it suited.
    pub followed_share: f32,
    /// How many sixteenths of new clashes that is expected to mend.
    pub followed_optimism: i64,
    /// How many members of a set with priced ties, in the mean, drag the others. Any of them starts the same move.
    pub dragging_members: f32,
    /// The share of such moves that drag those tied by room too.
    pub room_drag_share: f32,
    /// How often a meeting that can be afforded as unplaced is left out, and the chain not made longer.
    pub drop_share: f32,
    /// An evicted meeting pushes in only where it has no more conflicts than this.
    pub most_conflicts: i32,
    /// It takes the least crowded of so many random times or rooms: mostly a good one, and not always the same.
    pub candidates: usize,
    /// How often it first asks for the room that it had, which makes a swap of times.
    pub own_room_share: f32,
}

/// Sectioning.
pub struct Students {
    /// Students move at this share of the temperature, since clashes that they leave mislead the moves of meetings.
    pub heat: f32,
    /// The share of moves that must gain. One that changes nothing still updates many rows.
    pub must_gain: f32,
    /// The share that try an unmet request. Most are unmet for good.
    pub admit_share: f32,
    /// Of the others, the share that mend a clash where there is one.
    pub mend_share: f32,
    /// Of the rest, the share that move a student for no reason, which frees seats for others.
    pub stir_share: f32,
    /// How many students of a meeting one such move tries, to spread the work of finding them.
    pub mended_at_once: usize,
    /// How many students of a full section are asked to leave it.
    pub asked_to_leave: usize,
    /// Through how many of a student's other courses a clash may be passed on.
    pub passes: u32,
    /// Once one way through a course is known, the sections tried for a better one.
    pub sections_tried: u32,
}

/// Guided local search. Its most, `growth * kept / (1 - kept)` times a price, must fit the room that preprocessing leaves.
pub struct Guidance {
    /// How often in a round the penalties may change. Each change is a pass over every pair.
    pub periods: f32,
    /// By what share of its price a conflict's penalty grows in the first period.
    pub growth: f32,
    /// The share of a round at which growth has fallen to nothing.
    pub grows_until: f32,
    /// From this share on all prices are true, so that the round ends at a minimum of the real cost.
    pub gone_from: f32,
    /// The share of a penalty that lasts a period, so that a mended conflict is soon forgiven.
    pub kept: f32,
    /// A penalty below this is forgotten, which keeps the list short.
    pub faintest: f32,
    /// A week's penalty grows at this share of that rate, since it also falls on faults that have not lasted.
    pub weeks_share: f32,
    /// The same for a limit on rooms. Its price is low, so without a penalty it would settle after the times have.
    pub rooms_share: f32,
}

/// Searches that cooperate.
pub struct Teams {
    /// A budget too small for this many exchanges has none: so few would not pay for their copying.
    pub fewest_exchanges: u32,
    /// More would leave the searches no time to differ.
    pub most_exchanges: u32,
    /// The share of the run at the last one, which leaves a moment to polish what it gives.
    pub last_exchange: f64,
    /// About what a search makes, to plan the exchanges of a timed run alike on every machine.
    pub moves_a_second: f64,
    /// How often each meeting that a merge has left out may try to get back in.
    pub tries_after_merge: usize,
    /// In a part of fewer meetings, searches gain more by racing each other than by sharing the work.
    pub least_part: usize,
    /// The most that may be cut, as the sum of the shares of the ties by students, by rules and by rooms.
    pub most_cut: f32,
    /// How much larger than the mean a part may be, since the others wait for it.
    pub most_imbalance: f32,
    /// How many of a meeting's cheapest rooms tie it to their other users.
    pub rooms_that_tie: usize,
}

/// DBSO as published.
pub struct Classic {
    /// The share of the meetings that a step looks at, from the paper.
    pub sample: f32,
    /// The steps of one swing of the penalty, for each meeting, so that each can move a few times in it.
    pub swing_per_meeting: u64,
}
