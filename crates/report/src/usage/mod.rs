//! How much the rooms are used: hours, seat fill and their product, in a mean teaching week.

mod occupancy;

use std::collections::BTreeMap;

pub(crate) use occupancy::Occupancy;
use occupancy::{HOURS, Occupied};
use serde::Serialize;
use timeweave_model::{Buildings, Clock, Instance, Minutes, RoomId, Term, Timetable, Weeks, counted, periods};

use crate::grid::ordered_days;
use crate::words::{DAY_NAMES, sort_key};
use crate::{Table, row, teaching_hours};

/// The most seats of each band of sizes but the last.
const BANDS: [u32; 5] = [20, 40, 60, 100, 200];

/// The use of one room in a mean teaching week.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct RoomUse {
    /// The room.
    pub room: RoomId,
    /// The hours in which it holds any class.
    pub hours: f64,
    /// The mean share of its seats that are taken in those hours, where that is known.
    pub seats_used: Option<f64>,
    /// For each weekday from Monday and each hour from midnight, the share of that hour in use.
    pub busy: [[f32; 24]; 7],
}

/// The use of every room, in the order of the term.
pub fn room_use(term: &Term, timetable: &Timetable) -> Vec<RoomUse> {
    let usage = |it: &Occupied| RoomUse {
        room: it.room,
        hours: it.hours,
        seats_used: Figures::of("", &[it]).seat_fill,
        busy: it.busy.map(|day| std::array::from_fn(|hour| day[hour])),
    };
    Occupancy::new(term, timetable).rooms.iter().map(usage).collect()
}

/// The share of all these rooms' time that is in use, for each weekday from Monday and each hour from midnight.
pub fn campus_use(rooms: &[RoomUse]) -> [[f32; 24]; 7] {
    let share = |day: usize, hour: usize| rooms.iter().map(|room| room.busy[day][hour]).sum::<f32>();
    std::array::from_fn(|day| std::array::from_fn(|hour| share(day, hour) / rooms.len().max(1) as f32))
}

/// The use of one room, or the mean of several.
#[derive(Clone, Debug)]
pub struct Figures {
    /// The room, the band of sizes or the building.
    pub name: String,
    /// How many rooms those are.
    pub rooms: u32,
    /// How many of them hold a class in any week.
    pub rooms_in_use: u32,
    /// Their seats, as far as those are known.
    pub seats: Option<u32>,
    /// The hours a week in which a room holds any class.
    pub hours: f64,
    /// The most hours that any of them has in one week.
    pub peak_hours: f64,
    /// The mean share of a room's seats that are taken in those hours.
    pub seat_fill: Option<f64>,
    /// `hours` times `seat_fill`: the hours for which a room would be full.
    pub filled_hours: Option<f64>,
    busy: [[f32; HOURS]; 7],
}

impl Figures {
    /// The share of their time that is in use on a weekday, in one of [`Usage::hours`].
    pub fn share(&self, day: u8, hour: u16) -> f32 {
        let hour = usize::from(hour.checked_sub(24).unwrap_or(hour));
        self.busy[usize::from(day)].get(hour).copied().unwrap_or(0.0)
    }

    fn of(name: &str, rooms: &[&Occupied]) -> Self {
        let sum = |figure: fn(&Occupied) -> f64| rooms.iter().fold(0.0, |sum, room| sum + figure(room));
        let (count, measured) = (rooms.len().max(1), sum(|it| it.measured_hours));
        let (hours, seat_fill) =
            (sum(|it| it.hours) / count as f64, (measured > 0.0).then(|| sum(|it| it.filled_hours) / measured));
        let share =
            |day: usize, hour: usize| rooms.iter().fold(0.0, |sum, room| sum + room.busy[day][hour]) / count as f32;
        Self {
            name: name.to_owned(),
            rooms: rooms.len() as u32,
            rooms_in_use: rooms.iter().filter(|room| room.peak_hours > 0.0).count() as u32,
            seats: None,
            hours,
            peak_hours: rooms.iter().map(|room| room.peak_hours).fold(0.0, f64::max),
            seat_fill,
            filled_hours: seat_fill.map(|fill| fill * hours).or((hours == 0.0).then_some(0.0)),
            busy: std::array::from_fn(|day| std::array::from_fn(|hour| share(day, hour))),
        }
    }
}

/// One room's figures.
pub struct UsedRoom {
    /// Which it is.
    pub room: RoomId,
    /// Its building, or nothing.
    pub building: String,
    /// Its use.
    pub figures: Figures,
}

/// All that the report, the workbook and a gateway say of the use of rooms.
pub struct Usage {
    /// The weeks that the means are of.
    pub weeks: Weeks,
    /// The weekdays to show, where Monday is 0.
    pub days: Vec<u8>,
    /// The hours to show. Those past 24 stand for periods.
    pub hours: Vec<u16>,
    /// All the rooms.
    pub campus: Figures,
    /// The smallest first.
    pub sizes: Vec<Figures>,
    /// By name. Empty if no room's is known.
    pub buildings: Vec<Figures>,
    /// The busiest first.
    pub rooms: Vec<UsedRoom>,
    /// The most rooms that are in use at once, with the weekday and the minute.
    pub peak: (u32, u8, Minutes),
    /// What the figures mean and rest on, a sentence each.
    pub notes: Vec<String>,
}

impl Usage {
    /// Counts the use of a timetable's rooms.
    pub fn new(term: &Instance, timetable: &Timetable) -> Self {
        let (Occupancy { weeks, rooms, peak }, buildings) = (Occupancy::new(term, timetable), Buildings::of(term));
        let figures = |name: &str, rooms: &[&Occupied]| {
            let seats = rooms.iter().filter_map(|it| term.rooms[it.room].capacity).reduce(u32::saturating_add);
            Figures { seats, ..Figures::of(name, rooms) }
        };
        let (mut sizes, mut houses) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for room in &rooms {
            let name = buildings.name(room.room);
            sizes.entry(band(term.rooms[room.room].capacity)).or_default().push(room);
            houses.entry((name.is_empty(), sort_key(name), name)).or_default().push(room);
        }
        houses.retain(|_, _| !buildings.names.is_empty());
        let used = |it: &Occupied| UsedRoom {
            room: it.room,
            building: buildings.name(it.room).to_owned(),
            figures: figures(&term.rooms[it.room].name, &[it]),
        };
        let house = |((is_none, _, name), rooms): ((bool, _, &str), Vec<_>)| {
            figures(if is_none { "no building given" } else { name }, &rooms)
        };
        let in_periods = term.is_in_periods();
        let mut usage = Self {
            weeks: Weeks(weeks.iter().fold(0, |all, week| all | 1 << week)),
            days: ordered_days(timetable),
            hours: teaching_hours(timetable).filter(|&hour| hour < 24 || in_periods).collect(),
            campus: figures("all rooms", &rooms.iter().collect::<Vec<_>>()),
            sizes: sizes.into_iter().map(|((_, name), rooms)| figures(&name, &rooms)).collect(),
            buildings: houses.into_iter().map(house).collect(),
            rooms: rooms.iter().map(used).collect(),
            peak: (peak.rooms, peak.day, peak.start + if in_periods { periods::start(0) - 60 } else { 0 }),
            notes: Vec::new(),
        };
        usage.rooms.sort_by(|a, b| b.figures.hours.total_cmp(&a.figures.hours));
        usage.notes = usage.notes(term, buildings.is_inferred);
        usage
    }

    fn notes(&self, term: &Instance, infers_buildings: bool) -> Vec<String> {
        let (rooms, day, start) = self.peak;
        if rooms == 0 {
            return Vec::new();
        }
        let is_estimated =
            |it: &&UsedRoom| it.figures.seats.is_some() && term.additions().omissions().is_estimated(&it.figures.name);
        let estimated = self.rooms.iter().filter(is_estimated).count();
        let weeks = match self.weeks.0.count_ones() {
            _ if self.weeks == term.all_weeks() => "a mean week".to_owned(),
            count => format!(
                "the mean of {} ({})",
                counted(count, "teaching week"),
                self.weeks.to_string().replace(';', ", ")
            ),
        };
        let notes = [
            Some(format!(
                "At the peak, on {} at {}, {rooms} of {} are in use.",
                DAY_NAMES[usize::from(day)],
                Clock(start),
                counted(self.campus.rooms, "room")
            )),
            Some(format!(
                "Hours are those in which a room holds any class, in {weeks}. Seat fill is the share of its seats that \
                 are taken then, and filled hours are the two multiplied."
            )),
            (self.campus.seat_fill.is_some() && term.students.is_empty())
                .then(|| "Where the files give no enrolment, a section counts as full to its limit.".to_owned()),
            term.is_in_periods().then(|| "Each period counts as an hour.".to_owned()),
            (estimated > 0).then(|| {
                format!(
                    "The seats of {} are taken to be those of the largest class there, so the true fill is lower. Add \
                     a table of rooms with their seats.",
                    counted(estimated, "room")
                )
            }),
            infers_buildings.then(|| "Buildings are taken from the rooms' names.".to_owned()),
        ];
        notes.into_iter().flatten().collect()
    }

    /// Every row of figures with what it is by and its building: the campus, sizes, buildings and rooms.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (&'static str, &str, &Figures)> {
        let campus = [("campus", "", &self.campus)].into_iter();
        let groups = campus.chain(self.sizes.iter().map(|it| ("size", "", it)));
        let groups = groups.chain(self.buildings.iter().map(|it| ("building", "", it)));
        groups.chain(self.rooms.iter().map(|it| ("room", &*it.building, &it.figures)))
    }

    /// `room-use.csv`.
    pub(crate) fn table(&self) -> Table<'_> {
        let columns =
            ["by", "name", "within", "count", "in_use", "seats", "hours", "peak_hours", "seat_fill", "filled_hours"];
        let mut table = Table::new("room-use", &columns);
        let rounded = |value: f64| ((value * 1000.0).round() / 1000.0).to_string();
        for (by, building, it) in self.rows() {
            let (hours, peak) = (rounded(it.hours), rounded(it.peak_hours));
            let (fill, filled) = (it.seat_fill.map(rounded), it.filled_hours.map(rounded));
            table.rows.push(row![
                by,
                &it.name,
                building,
                it.rooms,
                it.rooms_in_use,
                it.seats,
                hours,
                peak,
                fill,
                filled
            ]);
        }
        table
    }
}

/// The band of a room's size: its place among the others, and its name.
fn band(seats: Option<u32>) -> (usize, String) {
    let Some(seats) = seats else { return (BANDS.len() + 1, "unknown size".to_owned()) };
    let place = BANDS.partition_point(|&most| most < seats);
    let name = match (place.checked_sub(1).map(|below| BANDS[below]), BANDS.get(place)) {
        (Some(below), Some(most)) => format!("{} to {most} seats", below + 1),
        (Some(below), None) => format!("over {below} seats"),
        (None, _) => format!("up to {} seats", BANDS[0]),
    };
    (place, name)
}
