//! Buildings, which get a room whenever a section finds none free.

use crate::Campus;
use crate::rng::Rng;
use crate::week::Week;

const NAMES: [&str; 12] =
    ["Elm", "Oak", "Maple", "Cedar", "Birch", "Pine", "Aspen", "Willow", "Larch", "Alder", "Rowan", "Spruce"];
const CAPACITIES: [u32; 9] = [24, 32, 40, 50, 64, 80, 120, 180, 260];
/// A room takes no more sections once it is booked for this many half hours. That leaves the solver some slack.
const FULL: u32 = 56;

pub(crate) struct Building {
    pub name: String,
    pub rooms: Vec<usize>,
}

pub(crate) struct Room {
    pub name: String,
    pub building: usize,
    pub capacity: u32,
    pub is_lab: bool,
    pub feature: Option<&'static str>,
    pub booked: Week,
}

/// What a section asks of its room.
#[derive(Clone, Copy)]
pub(crate) struct Need {
    pub size: u32,
    pub is_lab: bool,
    pub feature: Option<&'static str>,
}

impl Campus {
    pub(crate) fn add_building(&mut self) {
        let position = self.buildings.len();
        let name = match (NAMES[position % NAMES.len()], position / NAMES.len()) {
            (name, 0) => name.to_owned(),
            (name, round) => format!("{name}{}", round + 1),
        };
        self.buildings.push(Building { name, rooms: Vec::new() });
    }

    /// The smallest room that is free then and suits, without being far too large.
    pub(crate) fn free_room(&self, building: usize, need: Need, when: Week) -> Option<usize> {
        let suits = |&id: &usize| {
            let room = &self.rooms[id];
            (need.size..=2 * need.size + 16).contains(&room.capacity)
                && room.is_lab == need.is_lab
                && (need.feature.is_none() || room.feature == need.feature)
                && room.booked & when == 0
                && room.booked.count_ones() < FULL
        };
        self.buildings[building].rooms.iter().copied().filter(suits).min_by_key(|&id| self.rooms[id].capacity)
    }

    pub(crate) fn add_room(&mut self, building: usize, need: Need, rng: &mut Rng) -> usize {
        let (id, home) = (self.rooms.len(), &mut self.buildings[building]);
        let name = format!("{} {}{:02}", home.name, 1 + home.rooms.len() / 6, 1 + home.rooms.len() % 6);
        let capacity = CAPACITIES.into_iter().find(|&seats| seats >= need.size).unwrap_or(need.size);
        let feature = need.feature.or((capacity > 50 || rng.chance(70)).then_some("projector"));
        home.rooms.push(id);
        self.rooms.push(Room { name, building, capacity, is_lab: need.is_lab, feature, booked: 0 });
        id
    }
}
