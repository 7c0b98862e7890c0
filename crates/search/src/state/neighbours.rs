//! Each meeting's neighbours. Those that only share students come and go as students change sections.

use rustc_hash::FxHashMap;
use timeweave_model::{IndexVec, MeetingId, RuleKind, index_vec};
use timeweave_preprocess::{Link, Price, Problem};

use super::{Spot, State};
use crate::lanes::Relation;

/// Everything that two meetings pay for overlapping, which is by far the commonest relation.
#[derive(Clone, Copy, Debug)]
pub struct Neighbour {
    pub other: MeetingId,
    pub soft: Price,
    /// The part of `soft` that comes from students who could change sections.
    pub movable: Price,
    /// The part of `soft` that is also paid when there is too little time to walk.
    pub walking: Price,
    pub hard: bool,
    pub hard_walking: bool,
    pub excused: bool,
    /// Whether the two also have a [`Tie`].
    pub tied: bool,
}

/// Any other relation between the times of two meetings.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub other: MeetingId,
    pub relation: Relation,
    pub soft: Price,
    pub hard: bool,
    pub excused: bool,
}

/// A relation between the rooms of two meetings.
#[derive(Clone, Copy, Debug)]
pub struct RoomTie {
    pub other: MeetingId,
    pub same: bool,
    pub soft: Price,
    pub hard: bool,
    pub excused: bool,
}

pub struct Graph {
    /// Hard neighbours come first in each list, so that looking for them can stop early.
    pub neighbours: IndexVec<MeetingId, Vec<Neighbour>>,
    /// In order of the other meeting.
    pub ties: IndexVec<MeetingId, Vec<Tie>>,
    pub room_ties: IndexVec<MeetingId, Vec<RoomTie>>,
    followers: IndexVec<MeetingId, i32>,
    companions: IndexVec<MeetingId, i32>,
    /// Where each pair stands in the list of its lower meeting, and of its higher.
    positions: FxHashMap<u64, [u32; 2]>,
    /// Whether a meeting's students could take another section instead.
    has_rivals: IndexVec<MeetingId, bool>,
}

#[inline(always)]
fn key(a: MeetingId, b: MeetingId) -> u64 {
    u64::from(a.min(b).raw()) << 32 | u64::from(a.max(b).raw())
}

fn is_overlap(link: &Link) -> bool {
    matches!(link.kind, RuleKind::NotOverlap | RuleKind::SameAttendees)
}

impl Graph {
    /// `more` are priced, and never required.
    pub fn new(problem: &Problem, more: &[Link]) -> Self {
        let count = problem.meetings.len();
        let mut graph = Self {
            neighbours: index_vec![Vec::new(); count],
            ties: index_vec![Vec::new(); count],
            room_ties: index_vec![Vec::new(); count],
            followers: index_vec![0; count],
            companions: index_vec![0; count],
            positions: FxHashMap::default(),
            has_rivals: index_vec![false; count],
        };
        for section in &problem.enrolment.sections {
            section.meetings.iter().for_each(|&meeting| graph.has_rivals[meeting] |= section.has_rivals);
        }
        let goes_first = |link: &&Link| link.required && is_overlap(link);
        for link in problem.links.iter().filter(goes_first).chain(problem.links.iter().filter(|link| !goes_first(link)))
        {
            graph.add(link);
        }
        more.iter().for_each(|link| graph.add(link));
        graph.ties.iter_mut().for_each(|ties| ties.sort_by_key(|tie| tie.other));
        graph
    }

    pub fn pairs(&self) -> usize {
        self.positions.len()
    }

    fn add(&mut self, link: &Link) {
        let Link { meetings: [a, b], kind, required: hard, excused, price: soft } = *link;
        let binds = kind.binds();
        for own in [a, b] {
            self.followers[own] += i32::from(hard && binds);
            self.companions[own] += i32::from(!hard && (binds || kind == RuleKind::SameRoom));
        }
        if kind.is_about_rooms() {
            for (own, other) in [(a, b), (b, a)] {
                self.room_ties[own].push(RoomTie { other, same: kind == RuleKind::SameRoom, soft, hard, excused });
            }
        } else if is_overlap(link) {
            let walks = kind == RuleKind::SameAttendees;
            self.edit(a, b, |neighbour| {
                neighbour.soft += soft;
                neighbour.walking += if walks { soft } else { 0 };
                neighbour.hard |= hard;
                neighbour.hard_walking |= hard && walks;
                neighbour.excused |= excused;
            });
        } else {
            self.edit(a, b, |neighbour| neighbour.tied = true);
            for (own, other) in [(a, b), (b, a)] {
                self.ties[own].push(Tie {
                    other,
                    relation: Relation { kind, goes_first: own == a },
                    soft,
                    hard,
                    excused,
                });
            }
        }
    }

    #[inline(always)]
    pub fn between(&self, own: MeetingId, other: MeetingId) -> Option<&Neighbour> {
        let position = self.positions.get(&key(own, other))?[usize::from(own > other)];
        Some(&self.neighbours[own][position as usize])
    }

    #[inline(always)]
    pub fn ties_between(&self, own: MeetingId, other: MeetingId) -> impl Iterator<Item = &Tie> {
        let ties = &self.ties[own];
        ties[ties.partition_point(|tie| tie.other < other)..].iter().take_while(move |tie| tie.other == other)
    }

    /// Changes both sides of a pair, making it if it is new and dropping it if nothing is left of it.
    pub(super) fn edit(&mut self, a: MeetingId, b: MeetingId, change: impl Fn(&mut Neighbour)) {
        let sides = [(a.min(b), a.max(b)), (a.max(b), a.min(b))];
        let positions = *self.positions.entry(key(a, b)).or_insert_with(|| {
            sides.map(|(own, other)| {
                let (hard, hard_walking, excused, tied) = Default::default();
                self.neighbours[own].push(Neighbour {
                    other,
                    soft: 0,
                    movable: 0,
                    walking: 0,
                    hard,
                    hard_walking,
                    excused,
                    tied,
                });
                self.neighbours[own].len() as u32 - 1
            })
        });
        for ((own, _), position) in sides.into_iter().zip(positions) {
            let list = &mut self.neighbours[own];
            let neighbour = &mut list[position as usize];
            change(neighbour);
            if neighbour.soft == 0 && !neighbour.hard && !neighbour.tied {
                list.swap_remove(position as usize);
                self.positions.remove(&key(a, b));
                if let Some(&Neighbour { other, .. }) = list.get(position as usize)
                    && let Some(moved) = self.positions.get_mut(&key(own, other))
                {
                    moved[usize::from(own > other)] = position;
                }
            }
        }
    }
}

impl State<'_> {
    /// Adds the price of some students to two meetings, or takes it away. Nothing may be tentative, and the caller
    /// accounts for the change in `total`.
    pub fn share(&mut self, a: MeetingId, b: MeetingId, price: Price) {
        let movable = if self.graph.has_rivals[a] || self.graph.has_rivals[b] { price } else { 0 };
        self.graph.edit(a, b, |neighbour| {
            neighbour.soft += price;
            neighbour.walking += price;
            neighbour.movable += movable;
        });
        self.share_rows(a, b, price, movable);
        if self.too_far(&self.spots[a], &self.spots[b]) {
            self.walks[a].soft += i64::from(price);
            self.walks[b].soft += i64::from(price);
        }
    }

    /// How many required ties make another meeting follow this one to a new time.
    #[inline]
    pub fn followers(&self, meeting: MeetingId) -> i32 {
        self.graph.followers[meeting]
    }

    /// How many priced ties ask another meeting to follow this one.
    #[inline]
    pub fn companions(&self, meeting: MeetingId) -> i32 {
        self.graph.companions[meeting]
    }

    /// Calls `found` with each meeting, not yet moved, that a priced tie asks to follow this one to a time.
    pub fn time_companions(&self, meeting: MeetingId, time: u16, mut found: impl FnMut(MeetingId)) {
        let (old, new) = (self.committed(meeting).span, self.deltas.span(meeting, time));
        for tie in
            self.graph.ties[meeting].iter().filter(|tie| tie.relation.kind.binds() && !self.is_tentative(tie.other))
        {
            let spot = &self.spots[tie.other];
            if spot.is_placed() && tie.relation.broken(new, spot.span) && !tie.relation.broken(old, spot.span) {
                found(tie.other);
            }
        }
    }

    /// Calls `found` with each meeting that forbids this one a time, and whether it is bound to follow.
    pub fn time_blockers(&self, meeting: MeetingId, time: u16, mut found: impl FnMut(MeetingId, bool)) {
        let span = self.deltas.span(meeting, time);
        let stays = self.problem.meetings[meeting].present_time == Some(time);
        let excuses = |excused: bool, other, spot: &Spot| excused && stays && self.keeps_time(other, spot.choice);
        for neighbour in self.graph.neighbours[meeting].iter().take_while(|neighbour| neighbour.hard) {
            let spot = &self.spots[neighbour.other];
            if span.overlaps(spot.span) && !excuses(neighbour.excused, neighbour.other, spot) {
                found(neighbour.other, false);
            }
        }
        for tie in self.graph.ties[meeting].iter().filter(|tie| tie.hard) {
            let spot = &self.spots[tie.other];
            if spot.is_placed() && tie.relation.broken(span, spot.span) && !excuses(tie.excused, tie.other, spot) {
                found(tie.other, tie.relation.kind.binds());
            }
        }
    }

    /// The meeting, not yet moved, that makes a time costliest for this one, and by how much.
    pub fn costliest_neighbour(&self, meeting: MeetingId, time: u16) -> Option<(MeetingId, Price)> {
        let span = self.deltas.span(meeting, time);
        let mut costliest = (meeting, 0);
        for neighbour in &self.graph.neighbours[meeting] {
            let other = neighbour.other;
            if (neighbour.soft > costliest.1) & span.overlaps(self.spots[other].span) && !self.is_tentative(other) {
                costliest = (other, neighbour.soft);
            }
        }
        for tie in &self.graph.ties[meeting] {
            let spot = &self.spots[tie.other];
            if tie.soft > costliest.1
                && spot.is_placed()
                && tie.relation.broken(span, spot.span)
                && !self.is_tentative(tie.other)
            {
                costliest = (tie.other, tie.soft);
            }
        }
        (costliest.1 > 0).then_some(costliest)
    }
}
