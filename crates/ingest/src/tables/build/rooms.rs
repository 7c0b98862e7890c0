//! The rooms that are listed, those that only the sections name, and the walks between them.

use rustc_hash::FxHashMap;
use timeweave_model::{BuildingId, Room, RoomId};

use super::Builder;
use crate::spelling::{is_blank, items, names, numbers};
use crate::tables::field::{Field, Kind};
use crate::tables::pieces::Piece;
use crate::tables::table::{Cell, Row};

/// What a row says of a meeting's room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// Nothing, or that one is yet to be chosen.
    Open,
    /// It is online or off site.
    Nowhere,
    Room(RoomId),
}

/// Types and features are compared without regard to case, or to how Unicode spells them.
pub(crate) fn features(text: &str) -> Vec<String> {
    items(text).filter_map(room_type).collect()
}

/// A type or a feature in one spelling. Other signs count, as in `C++`.
pub(crate) fn room_type(text: &str) -> Option<String> {
    let plain = || crate::spelling::unify(text).trim_end_matches('.').split_whitespace().collect::<Vec<_>>().join(" ");
    (!is_blank(text)).then(|| plain().to_lowercase())
}

fn name_cell(row: Row) -> Cell {
    if row.cell(Field::Room).is_empty() && row.table.has(Field::RoomNumber) {
        row.cell(Field::RoomNumber)
    } else {
        row.cell(Field::Room)
    }
}

impl Builder<'_> {
    pub(super) fn read_rooms(&mut self) {
        let rows = self.rows(Kind::Rooms);
        let mut homes = FxHashMap::default();
        let elsewhere = |row: Row<'_>| (name_cell(row).text.to_owned(), row.text(Field::Building).to_owned());
        let recur = rows
            .iter()
            .map(|(row, _)| elsewhere(*row))
            .any(|(name, building)| *homes.entry(name).or_insert(building.clone()) != building);
        for (row, _) in rows {
            let (cell, building) = (name_cell(row), row.text(Field::Building));
            let capacity = self.log.number(row.cell(Field::Capacity)).filter(|&seats| seats > 0);
            // Numbers that recur from one building to the next are not names on their own.
            let bare =
                (recur || !row.table.has(Field::Room)) && !building.is_empty() && !cell.text.starts_with(building);
            let name = if bare { format!("{building} {}", cell.text) } else { cell.text.to_owned() };
            let name = self.name_on_campus(name, row);
            let alike =
                self.rooms.find(&name).filter(|&room| !row.table.plain && self.term.rooms[room].capacity == capacity);
            let twin = self.rooms.find_exactly(&name).or(alike);
            if cell.is_empty() {
                self.log.doubt(cell, "this row names no room", "fill it in, or remove the row");
                self.log.leave_out(row, "no room is named");
            } else if (!row.table.plain || capacity.is_none())
                && self.is_nowhere(&name, capacity.is_some() || row.table.plain)
            {
                self.log.leave_out(row, "placeholders and outside sites, with no seats");
            } else if let Some(twin) = twin {
                let first = &self.term.rooms[twin];
                if first.capacity != capacity {
                    let problem = format!("this room is also in row {}, with other seats", first.source.row);
                    self.log.doubt(cell, problem, "remove one of the two");
                }
                self.log.leave_out(row, "rooms that are listed twice");
            } else {
                let room = Room {
                    name,
                    capacity,
                    building: self.building(building),
                    room_type: room_type(row.text(Field::Type)),
                    features: features(row.text(Field::Features)),
                    department: self.department(row.text(Field::Department)),
                    unavailable: Vec::new(),
                    source: row.source(),
                };
                let id = self.term.rooms.push(room);
                self.rooms.add(&self.term, id);
                self.basis.sites.add(id, row);
            }
        }
        self.basis.listed_rooms = self.has(Kind::Rooms).then(|| self.term.rooms.indices().collect());
    }

    /// Whether a name is that of no room. One without a number is a room only where something vouches for it.
    fn is_nowhere(&self, name: &str, vouched_for: bool) -> bool {
        let set = &self.settings.reading;
        let site = !vouched_for && !name.contains(|digit: char| digit.is_ascii_digit());
        !names::is_listed(name, &set.real_rooms)
            && (site || names::is_nowhere(name) || names::is_listed(name, &set.no_room))
    }

    /// Where a piece meets. A room that is not yet known is added, unless that is a slip.
    pub(super) fn place(&mut self, piece: &Piece) -> Place {
        let (name, plain, listed) = (piece.room_name(), piece.row.table.plain, self.has(Kind::Rooms));
        if name.is_empty() || names::is_undecided(&name) {
            return if names::is_nowhere(piece.building) && !is_blank(piece.building) {
                Place::Nowhere
            } else {
                Place::Open
            };
        }
        let with_building = || self.rooms.find(&format!("{} {name}", piece.building));
        if let Some(room) = self.rooms.find(&name).or_else(with_building) {
            let seats = &mut self.term.rooms[room].capacity;
            *seats = seats.or(piece.capacity);
            return Place::Room(room);
        }
        let is_hall = piece.row.table.generation >= crate::Generation::Second
            && crate::spelling::mentions(&name, "lecture seminar");
        if self.is_nowhere(&name, plain || !listed || piece.capacity.is_some() || is_hall) {
            return Place::Nowhere;
        }
        if listed {
            let known = self.basis.listed_rooms.iter().flatten().map(|&room| &*self.term.rooms[room].name);
            // In an export a room one number away from a listed one is another room, and no slip.
            let digits = |name: &str| name.chars().filter(char::is_ascii_digit).count();
            let known = known
                .filter(|known| plain || (digits(known) != digits(&name) && strsim::hamming(known, &name) == Ok(1)));
            let mend = self.log.suggest(&name, known, "add it to the rooms, with its seats");
            let kept = if plain { "" } else { " in the list of rooms, so only its present classes use it" };
            self.log.doubt(piece.room, format!("no room `{name}`{kept}"), mend);
            if plain {
                return Place::Open;
            }
        }
        let building = self.building(piece.building);
        let room = Room { name, capacity: piece.capacity, building, source: piece.row.source(), ..Room::default() };
        let id = self.term.rooms.push(room);
        self.rooms.add(&self.term, id);
        Place::Room(id)
    }

    /// An office in a building that no room is in is near to none, and more often misspelled.
    pub(super) fn warn_of_unknown_building(&mut self, cell: Cell) {
        let known = || self.term.rooms.iter().filter_map(|room| room.building);
        let building = self.buildings.get(cell.text);
        if !cell.is_empty() && known().next().is_some() && known().all(|known| Some(known) != building) {
            let names = known().map(|building| self.term.buildings[building].as_str());
            let mend = self.log.suggest(cell.text, names, "check the spelling, unless it has only offices");
            self.log.warn(cell.fault(format!("no room is in a building `{}`", cell.text), mend));
        }
    }

    /// The room that a cell names. It is a fault if there is none.
    pub(super) fn expect_room(&mut self, cell: Cell) -> Option<RoomId> {
        let room = self.rooms.find(cell.text);
        if room.is_none() {
            self.log.unknown(cell, "room", self.term.real_rooms().map(|room| &*self.term.rooms[room].name));
        }
        room
    }

    pub(super) fn read_travel(&mut self) {
        for (row, _) in self.rows(Kind::Travel) {
            let [from, to] = [Field::From, Field::To].map(|field| self.end_of_walk(row.cell(field)));
            let cell = row.cell(Field::Minutes);
            let minutes =
                self.log.require(cell).then(|| self.log.parsed(cell, numbers::length, "a length in minutes", "`10`"));
            match (from, to, minutes.flatten()) {
                (Some((Some(a), _)), Some((Some(b), _)), Some(minutes)) => {
                    self.term.travel.set_buildings(a, b, minutes)
                }
                (Some((_, from)), Some((_, to)), Some(minutes)) => {
                    for (&a, &b) in from.iter().flat_map(|a| to.iter().map(move |b| (a, b))) {
                        self.term.travel.set_rooms(a, b, minutes);
                    }
                }
                _ => {}
            }
        }
    }

    /// A building with its rooms, or one room.
    fn end_of_walk(&mut self, cell: Cell) -> Option<(Option<BuildingId>, Vec<RoomId>)> {
        if let Some(room) = self.rooms.find(cell.text).filter(|_| self.buildings.get(cell.text).is_none()) {
            return Some((None, vec![room]));
        }
        // Rooms with no building given are in the one that their name begins with.
        let start = crate::spelling::words(cell.text);
        let named = |room: &Room| {
            room.building.is_none() && !start.is_empty() && crate::spelling::words(&room.name).starts_with(&start)
        };
        for room in self.term.rooms.indices().filter(|&room| named(&self.term.rooms[room])).collect::<Vec<_>>() {
            self.term.rooms[room].building = self.building(cell.text);
        }
        let building = self.buildings.get(cell.text);
        if building.is_none() && self.log.require(cell) {
            let known = self.buildings.names().chain(self.term.rooms.iter().map(|room| &*room.name));
            self.log.unknown(cell, "building or room", known);
        }
        Some((
            Some(building?),
            self.term.rooms.indices().filter(|&room| self.term.rooms[room].building == building).collect(),
        ))
    }
}
