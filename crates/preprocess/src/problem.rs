//! What the search is given.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use timeweave_model::{BuildingId, Cost, IndexVec, Instance, MeetingId, Minutes, Premises, RoomId, RuleKind, Time};

use crate::needs::Needs;
use crate::{Enrolment, Fairness, Robustness};

/// A cost in [`Problem::unit`]s. It is narrow so that eight fit one vector instruction.
pub type Price = i32;

/// A term reduced to choices and prices. It holds no names.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    /// The choices of each of the term's meetings.
    pub meetings: IndexVec<MeetingId, Choices>,
    /// The relations between pairs of meetings that some choice would break.
    pub links: Vec<Link>,
    /// The rules that judge several meetings together.
    pub group_rules: Vec<GroupRule>,
    /// The rooms.
    pub sites: Sites,
    /// The courses and who asks for them.
    pub enrolment: Enrolment,
    /// What the departments bear, if the worst off is priced.
    pub fairness: Option<Fairness>,
    /// The rooms that stand in for each other, if times with none free are priced.
    pub robustness: Option<Robustness>,
    /// The cost of one unit of price: 1, unless the term's penalties are too large for that.
    pub unit: Cost,
    /// The price of leaving a violation of the present timetable as it is. It outweighs several moves.
    pub excuse: Price,
    /// In a repair, what each unit of perturbation adds to a choice: more than any move can gain. Otherwise 0.
    pub upheaval: Price,
}

/// What one meeting may take. It cannot be placed if it has no time or no room.
///
/// Each list has fewer than `u16::MAX` entries, none twice. Only the present time and room may break a rule.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choices {
    /// Its times.
    pub times: Vec<TimeOption>,
    /// Its rooms: first the `narrow` ones, cheapest first, then the others. [`Sites::nowhere`] if it needs none.
    pub rooms: Vec<RoomOption>,
    /// How many rooms the load-balancing cut keeps.
    pub narrow: usize,
    /// Bit `time * rooms.len() + room` is set where that room is closed at that time. Empty if none ever is.
    pub closed: Vec<u64>,
    /// Its present time, as a position in `times`.
    pub present_time: Option<u16>,
    /// Its present room, as a position in `rooms`.
    pub present_room: Option<u16>,
    /// What it pays to stay in its present room at its present time although the room is closed.
    pub home_price: Price,
    /// The sections that go unplaced with it.
    pub sections: u32,
}

impl Choices {
    /// Whether the room at this position is closed at the time at that one.
    #[inline]
    pub fn is_closed(&self, time: usize, room: usize) -> bool {
        let bit = time * self.rooms.len() + room;
        self.closed.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    /// Whether it has anything to choose from.
    pub fn can_be_placed(&self) -> bool {
        !self.times.is_empty() && !self.rooms.is_empty()
    }
}

/// A candidate time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TimeOption {
    /// The time.
    pub time: Time,
    /// Its price.
    pub price: Price,
}

/// A candidate room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RoomOption {
    /// The room.
    pub room: RoomId,
    /// Its price.
    pub price: Price,
}

/// A priced edge of the conflict graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Link {
    /// The meetings, in the relation's order.
    pub meetings: [MeetingId; 2],
    /// The relation.
    pub kind: RuleKind,
    /// Whether it must be kept.
    pub required: bool,
    /// Whether the present timetable breaks it, so that the two may stay as they are at [`Problem::excuse`].
    pub excused: bool,
    /// The price of breaking it.
    pub price: Price,
}

/// A rule that judges several meetings together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct GroupRule {
    /// The relation.
    pub kind: RuleKind,
    /// The meetings.
    pub meetings: Vec<MeetingId>,
    /// If it is required, the excess that the present timetable already has, which is excused.
    pub allowed: Option<u64>,
    /// If it is priced, the penalty for each unit of excess.
    pub penalty: u64,
    /// What penalty times excess is divided by.
    pub divisor: u64,
    /// What that is then multiplied by, to give a cost.
    pub weight: u64,
}

/// The rooms, and one more that stands for having none. Rooms with the same walks share a zone.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sites {
    /// The most students that each can enrol.
    pub seats: IndexVec<RoomId, u32>,
    /// The longest walk between any two.
    pub longest_walk: Minutes,
    buildings: IndexVec<RoomId, Option<BuildingId>>,
    zones: IndexVec<RoomId, u32>,
    zone_count: usize,
    walks: Vec<Minutes>,
    premises: Premises,
    needs: Needs,
}

impl Sites {
    pub(crate) fn new(term: &Instance, needs: Needs) -> Self {
        let capped = term.sectioning == timeweave_model::Sectioning::AvoidClashes;
        let seats = term.rooms.iter().map(|room| room.capacity.filter(|_| capped).unwrap_or(u32::MAX));
        let (mut examples, mut known) = (vec![None], FxHashMap::default());
        let mut zones = IndexVec::new();
        let place = |id: RoomId| {
            let room = &term.rooms[id];
            let indoors = room.building.and_then(|building| term.travel.between_buildings(building, building));
            let own = (term.travel.names_room(id) || indoors.is_some()).then_some(id);
            (own, room.building.filter(|_| !term.travel.is_empty()))
        };
        for id in term.rooms.indices() {
            let places: BTreeSet<_> = term.premises().members(id).map(place).collect();
            zones.push(*known.entry(places).or_insert_with(|| {
                examples.push(Some(id));
                examples.len() as u32 - 1
            }));
        }
        zones.push(0);
        let walks: Vec<_> =
            examples.iter().flat_map(|&a| examples.iter().map(move |&b| term.travel_minutes(a, b))).collect();
        let longest_walk = walks.iter().copied().max().unwrap_or(0);
        let buildings = term.rooms.iter().map(|room| room.building).chain([None]).collect();
        let (seats, premises) = (seats.chain([u32::MAX]).collect(), term.premises().clone());
        Self { seats, longest_walk, buildings, zones, zone_count: examples.len(), walks, premises, needs }
    }

    /// Which uses of rooms collide.
    #[doc(hidden)]
    pub fn premises(&self) -> &Premises {
        &self.premises
    }

    /// What students need of rooms.
    #[doc(hidden)]
    #[inline]
    pub fn needs(&self) -> &Needs {
        &self.needs
    }

    /// The room of a meeting that needs none.
    #[inline]
    pub fn nowhere(&self) -> RoomId {
        self.seats.last_idx()
    }

    /// The building of a room, if it is known.
    #[doc(hidden)]
    #[inline]
    pub fn building(&self, room: RoomId) -> Option<BuildingId> {
        self.buildings[room]
    }

    /// The walk between two rooms.
    #[inline]
    pub fn walk(&self, a: RoomId, b: RoomId) -> Minutes {
        self.walks[self.zones[a] as usize * self.zone_count + self.zones[b] as usize]
    }
}
