//! Rooms, and the walks between them.

use std::collections::BTreeMap;

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

use crate::{BuildingId, DepartmentId, Minutes, Premises, RoomId, Source, Unavailable};

/// A place where one meeting at a time can be held.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Room {
    /// The user's name for it.
    pub name: String,
    /// Its seats. A room of unknown size is taken to seat anyone.
    pub capacity: Option<u32>,
    /// Its building.
    pub building: Option<BuildingId>,
    /// Its type, such as `lab`. Types and features are compared exactly.
    pub room_type: Option<String>,
    /// Its equipment.
    pub features: Vec<String>,
    /// The department that owns it.
    pub department: Option<DepartmentId>,
    /// When it is closed.
    pub unavailable: Vec<Unavailable>,
    /// Where it was read.
    pub source: Source,
}

/// Walking times, the same in both directions. An entry for two rooms overrides the one for their buildings.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
pub struct Travel {
    rooms: BTreeMap<RoomId, BTreeMap<RoomId, Minutes>>,
    buildings: BTreeMap<BuildingId, BTreeMap<BuildingId, Minutes>>,
    /// The rest of how rooms lie to each other. It is held here so that whatever has a bare term sees it.
    #[serde(default)]
    pub(crate) premises: Premises,
}

/// As text, a term with plain premises is as the first release wrote it. A binary form cannot leave a field out.
impl Serialize for Travel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let has_premises = !(serializer.is_human_readable() && self.premises.is_plain());
        let mut fields = serializer.serialize_struct("Travel", 2 + usize::from(has_premises))?;
        fields.serialize_field("rooms", &self.rooms)?;
        fields.serialize_field("buildings", &self.buildings)?;
        if has_premises {
            fields.serialize_field("premises", &self.premises)?;
        }
        fields.end()
    }
}

impl Travel {
    /// Records the walk between two rooms.
    pub fn set_rooms(&mut self, a: RoomId, b: RoomId, minutes: Minutes) {
        self.rooms.entry(a).or_default().insert(b, minutes);
        self.rooms.entry(b).or_default().insert(a, minutes);
    }

    /// Records the walk between two buildings.
    pub fn set_buildings(&mut self, a: BuildingId, b: BuildingId, minutes: Minutes) {
        self.buildings.entry(a).or_default().insert(b, minutes);
        self.buildings.entry(b).or_default().insert(a, minutes);
    }

    /// The walk recorded for these two rooms.
    pub fn between_rooms(&self, a: RoomId, b: RoomId) -> Option<Minutes> {
        self.rooms.get(&a)?.get(&b).copied()
    }

    /// The walk recorded for these two buildings.
    pub fn between_buildings(&self, a: BuildingId, b: BuildingId) -> Option<Minutes> {
        self.buildings.get(&a)?.get(&b).copied()
    }

    /// The longest walk recorded from a building.
    pub fn farthest_from(&self, building: BuildingId) -> Option<Minutes> {
        self.buildings.get(&building)?.values().max().copied()
    }

    /// Whether the room has entries of its own, besides those of its building.
    pub fn names_room(&self, room: RoomId) -> bool {
        self.rooms.contains_key(&room)
    }

    /// Whether no walk is recorded.
    pub fn is_empty(&self) -> bool {
        self.rooms.is_empty() && self.buildings.is_empty()
    }
}
