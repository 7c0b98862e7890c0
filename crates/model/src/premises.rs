//! Which uses of rooms collide: halls that divide, changeover, and rooms that one class takes together.
//!
//! A [`Placement`] holds one room, so several rooms that a class takes at once are *joined* into one more room of
//! the term. All others are *real*.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{MeetingId, Minutes, Placement, RoomId, Time};

/// Real rooms, each with the minutes that must lie between two uses.
type Gaps = Vec<(RoomId, Minutes)>;

/// How a term's rooms lie in each other. A room that it does not name collides only with itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Premises {
    /// The undivided rooms that each real room takes up, with the longest changeover on the way down to each.
    spaces: BTreeMap<RoomId, Gaps>,
    /// The real rooms that have one of those in common with each real room, itself among them.
    rivals: BTreeMap<RoomId, Gaps>,
    /// The real rooms of each joined room, in order.
    pub(crate) joined: BTreeMap<RoomId, Vec<RoomId>>,
}

impl Premises {
    /// Says which room is a part of which, as `(part, whole)`, and how long rooms stay empty. No room may lie in itself.
    pub fn divide(&mut self, parts: &[(RoomId, RoomId)], changeovers: &BTreeMap<RoomId, Minutes>) {
        let named: BTreeSet<RoomId> = parts.iter().flat_map(|&(part, whole)| [part, whole]).collect();
        let mut waiting: Vec<RoomId> = named.into_iter().chain(changeovers.keys().copied()).collect();
        let mut spaces: BTreeMap<RoomId, Gaps> = BTreeMap::new();
        let within = |room: RoomId| parts.iter().filter(move |it| it.1 == room).map(|it| it.0);
        while let Some(at) = waiting.iter().position(|&room| within(room).all(|part| spaces.contains_key(&part))) {
            let room = waiting.swap_remove(at);
            let own = changeovers.get(&room).copied().unwrap_or(0);
            let mut below = longest(within(room).flat_map(|part| &spaces[&part]).map(|&(it, gap)| (it, gap.max(own))));
            // A room with one part is more than that part.
            below.extend((within(room).count() < 2).then_some((room, own)));
            spaces.insert(room, below);
        }
        let mut users: BTreeMap<RoomId, Gaps> = BTreeMap::new();
        for (&room, &(space, gap)) in spaces.iter().flat_map(|(room, own)| own.iter().map(move |it| (room, it))) {
            users.entry(space).or_default().push((room, gap));
        }
        let of = |&(space, own): &(RoomId, Minutes)| users[&space].iter().map(move |&(it, gap)| (it, gap.max(own)));
        let rivals = spaces.iter().map(|(&room, own)| (room, longest(own.iter().flat_map(of)))).collect();
        (self.rivals, self.spaces) = (rivals, spaces);
    }

    /// Whether rooms collide only with themselves, and only while their times overlap.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.rivals.is_empty() && self.joined.is_empty()
    }

    /// Whether a room stands for several.
    #[inline]
    pub fn is_joined(&self, room: RoomId) -> bool {
        self.joined.contains_key(&room)
    }

    /// Each joined room with its real ones.
    pub fn joined(&self) -> impl ExactSizeIterator<Item = (RoomId, &[RoomId])> {
        self.joined.iter().map(|(&room, members)| (room, &members[..]))
    }

    /// The joined room of these real ones, which are in order.
    pub fn joined_of(&self, members: &[RoomId]) -> Option<RoomId> {
        self.joined().find(|&(_, own)| own == members).map(|(room, _)| room)
    }

    /// The real rooms that a room stands for: itself, unless it is joined.
    #[inline]
    pub fn members(&self, room: RoomId) -> impl Iterator<Item = RoomId> + Clone + use<'_> {
        let members = self.joined.get(&room);
        members.into_iter().flatten().copied().chain(members.is_none().then_some(room))
    }

    /// How many those are.
    #[inline]
    pub fn count(&self, room: RoomId) -> usize {
        self.joined.get(&room).map_or(1, Vec::len)
    }

    /// The real rooms whose uses collide with this one's, and the minutes that must lie between. One may come twice.
    pub fn rivals(&self, room: RoomId) -> impl Iterator<Item = (RoomId, Minutes)> {
        self.members(room).flat_map(|member| listed(&self.rivals, member))
    }

    /// The undivided rooms that a use takes up, and how long each must be empty before it and after it.
    pub fn spaces(&self, room: RoomId) -> impl Iterator<Item = (RoomId, Minutes)> {
        self.members(room).flat_map(|member| listed(&self.spaces, member))
    }

    /// The minutes that must lie between uses of two rooms, if they share any space.
    pub fn between(&self, a: RoomId, b: RoomId) -> Option<Minutes> {
        self.rivals(a).filter(|&(rival, _)| self.members(b).any(|it| it == rival)).map(|(_, gap)| gap).max()
    }

    /// The room that two placements are in each other's way in, if they are. Their order makes no difference.
    pub fn collide(&self, a: Placement, b: Placement) -> Option<RoomId> {
        let (here, there) = a.room.zip(b.room)?;
        self.between(here, there).filter(|&gap| !a.time.leaves(gap, b.time))?;
        let shared = |&room: &RoomId| self.between(room, here).and(self.between(room, there)).is_some();
        if here == there { Some(here) } else { self.members(here).chain(self.members(there)).filter(shared).min() }
    }

    /// The meetings that collide with a use of a room, in order. `tenants` gives those in a real room, among which a
    /// meeting in a joined room is under each of its members.
    pub fn in_the_way<'a>(
        &self,
        room: RoomId,
        time: Time,
        tenants: impl Fn(RoomId) -> &'a [(Time, MeetingId)],
    ) -> Vec<MeetingId> {
        let near = |(rival, gap)| tenants(rival).iter().filter(move |(theirs, _)| !theirs.leaves(gap, time));
        let mut meetings: Vec<MeetingId> = self.rivals(room).flat_map(near).map(|&(_, tenant)| tenant).collect();
        meetings.sort_unstable();
        meetings.dedup();
        meetings
    }

    /// Whether all that `inner` takes up is in `outer`.
    pub fn holds(&self, outer: RoomId, inner: RoomId) -> bool {
        self.spaces(inner).all(|(space, _)| self.spaces(outer).any(|(own, _)| own == space))
    }
}

fn listed(lists: &BTreeMap<RoomId, Gaps>, room: RoomId) -> impl Iterator<Item = (RoomId, Minutes)> {
    let list = lists.get(&room);
    list.into_iter().flatten().copied().chain(list.is_none().then_some((room, 0)))
}

/// Each room once, with its longest gap.
fn longest(gaps: impl Iterator<Item = (RoomId, Minutes)>) -> Gaps {
    let mut longest: BTreeMap<RoomId, Minutes> = BTreeMap::new();
    gaps.for_each(|(room, gap)| _ = longest.entry(room).and_modify(|most| *most = gap.max(*most)).or_insert(gap));
    longest.into_iter().collect()
}
