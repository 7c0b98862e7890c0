//! When each room is occupied, and by how many. Every figure of use comes from here.

use std::collections::BTreeSet;

use timeweave_model::{IndexVec, MeetingId, Minutes, RoomId, Term, Time, Timetable, WeekStart, index_vec, periods};

use crate::seats::Seats;

const DAY: Minutes = 24 * 60;
/// A day has its 24 hours, or else an hour for each period from 01:00 on.
pub(super) const HOURS: usize = periods::LAST as usize + 2;
const MINUTES: usize = 60 * HOURS;
/// A week with less than one part in this many of the fullest week's classes is no teaching week.
const THIN_WEEK: u64 = 4;

/// One real room, in a mean teaching week.
pub(crate) struct Occupied {
    pub room: RoomId,
    /// The hours in which it holds any class.
    pub hours: f64,
    /// The same in its fullest week, which may be no teaching week.
    pub peak_hours: f64,
    /// Those of `hours` in which its seats and its classes' sizes are known.
    pub measured_hours: f64,
    /// Those again, each times the share of the seats that are taken.
    pub filled_hours: f64,
    /// For each weekday from Monday and each hour from midnight, the share of that hour in use.
    pub busy: [[f32; HOURS]; 7],
}

/// The most rooms that are in use at once, and when that first is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Peak {
    pub rooms: u32,
    pub day: u8,
    pub start: Minutes,
}

pub(crate) struct Occupancy {
    pub weeks: Vec<u8>,
    /// In the order of the term.
    pub rooms: Vec<Occupied>,
    pub peak: Peak,
}

impl Occupancy {
    pub fn new(term: &Term, timetable: &Timetable) -> Self {
        let seats = Seats::new(term, timetable);
        let mut tenants: IndexVec<RoomId, Vec<(Time, MeetingId)>> = index_vec![Vec::new(); term.rooms.len()];
        for (id, place) in timetable.placements.iter_enumerated().filter_map(|(id, it)| Some((id, (*it)?))) {
            let rooms = place.room.into_iter().flat_map(|room| term.premises().members(room));
            rooms.for_each(|room| tenants[room].push((on_the_clock(place.time), id)));
        }
        let weeks = teaching_weeks(term, tenants.iter().flatten().map(|&(time, _)| time));
        // For each week and weekday, how many more rooms are in use from each minute on.
        let mut rises = vec![[0i32; MINUTES + 1]; 7 * usize::from(term.weeks)];
        let mut rooms = Vec::new();
        for room in term.real_rooms() {
            let (mut minutes, mut measured, mut filled, mut most, mut busy) = (0, 0, 0.0, 0, [[0u32; HOURS]; 7]);
            for week in 0..term.weeks {
                let (is_taught, mut in_week) = (weeks.contains(&week), 0);
                for day in 0..7 {
                    let held = tenants[room].iter().filter(|(it, _)| it.weeks.contains(week) && it.days.contains(day));
                    for (start, end, fill) in stretches(&seats, &held.copied().collect::<Vec<_>>()) {
                        let (length, rises) =
                            (u32::from(end - start), &mut rises[usize::from(week) * 7 + usize::from(day)]);
                        in_week += length;
                        rises[usize::from(start)] += 1;
                        rises[usize::from(end)] -= 1;
                        if !is_taught {
                            continue;
                        }
                        minutes += length;
                        measured += fill.map_or(0, |_| length);
                        filled += fill.unwrap_or(0.0) * f64::from(length);
                        for hour in start / 60..end.div_ceil(60) {
                            let within = end.min(60 * hour + 60) - start.max(60 * hour);
                            busy[usize::from(day)][usize::from(hour)] += u32::from(within);
                        }
                    }
                }
                most = most.max(in_week);
            }
            let hours = |minutes: f64| minutes / (60 * weeks.len().max(1)) as f64;
            rooms.push(Occupied {
                room,
                hours: hours(minutes.into()),
                peak_hours: f64::from(most) / 60.0,
                measured_hours: hours(measured.into()),
                filled_hours: hours(filled),
                busy: busy.map(|day| day.map(|minutes| hours(minutes.into()) as f32)),
            });
        }
        Self { weeks, rooms, peak: peak(&rises) }
    }
}

/// A period fills the hour that stands for it, which is counted from the next midnight.
fn on_the_clock(time: Time) -> Time {
    let (start, end) = match periods::of(time.start) {
        Some(_) => (time.start - DAY, (time.end - DAY).next_multiple_of(60)),
        None => (time.start, time.end),
    };
    Time { start: start.min(MINUTES as Minutes), end: end.min(MINUTES as Minutes), ..time }
}

/// The weeks in which the campus teaches: not those that a few early or late classes add, nor those of a holiday.
fn teaching_weeks(term: &Term, times: impl Iterator<Item = Time>) -> Vec<u8> {
    let mut minutes = vec![[0u64; 7]; term.weeks.into()];
    let mut days = Vec::new();
    for time in times {
        days.push(time.days);
        for week in time.weeks.iter().filter(|&week| week < term.weeks) {
            time.days.iter().for_each(|day| minutes[usize::from(week)][usize::from(day)] += u64::from(time.length()));
        }
    }
    let start = WeekStart::of(days);
    let is_off = |week: u8, day: u8| {
        let calendar = term.calendar.as_ref();
        calendar.is_some_and(|it| start.date(it, week, day).is_some_and(|date| it.holidays.contains(&date)))
    };
    let taught = |week: u8| -> u64 {
        (0..7).filter(|&day| !is_off(week, day)).map(|day| minutes[usize::from(week)][usize::from(day)]).sum()
    };
    let most = (0..term.weeks).map(taught).max().unwrap_or(0);
    (0..term.weeks).filter(|&week| most > 0 && THIN_WEEK * taught(week) >= most).collect()
}

/// The parts of one day in which a room holds the same classes, each with the share of its seats that they take.
fn stretches(seats: &Seats, held: &[(Time, MeetingId)]) -> Vec<(Minutes, Minutes, Option<f64>)> {
    let edges: BTreeSet<Minutes> = held.iter().flat_map(|(time, _)| [time.start, time.end]).collect();
    let stretch = |(&start, &end): (&Minutes, &Minutes)| {
        let there = held.iter().filter(|(time, _)| time.start <= start && end <= time.end);
        let mut there: Vec<MeetingId> = there.map(|&(_, id)| id).collect();
        // Two rows of one section bring its students once.
        there.sort_by_key(|&id| &seats.term.meetings[id].sections);
        there.dedup_by_key(|id| &seats.term.meetings[*id].sections);
        let fill = there.iter().filter_map(|&id| seats.used(id)).reduce(|a, b| (a + b).min(1.0));
        (!there.is_empty()).then_some((start, end, fill))
    };
    edges.iter().zip(edges.iter().skip(1)).filter_map(stretch).collect()
}

fn peak(rises: &[[i32; MINUTES + 1]]) -> Peak {
    let mut peak = Peak::default();
    for (day, rises) in (0..7).cycle().zip(rises) {
        let mut rooms = 0u32;
        for (start, &rise) in (0..).zip(rises) {
            rooms = rooms.saturating_add_signed(rise);
            if rooms > peak.rooms {
                peak = Peak { rooms, day, start };
            }
        }
    }
    peak
}
