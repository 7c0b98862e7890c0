//! The tables `exceptions` and `bookings`.

use jiff::civil::Date;
use timeweave_model::{Booking, Entry, Exception, KEPT_PREFIX, Minutes};

use super::Builder;
use crate::spelling::{dates, flag, is_among, names, squash};
use crate::tables::field::{Field, Kind};
use crate::tables::habits::Habits;
use crate::tables::table::{Cell, Row};

/// A gateway's rows were checked when they were made, against a published timetable and edits that the files do not
/// have. They are taken at their word, and the checker reports any that new files have overtaken.
fn is_kept(row: Row) -> bool {
    row.table.grid.file.starts_with(KEPT_PREFIX)
}

fn entry(row: Row) -> Entry {
    let id = is_kept(row).then(|| row.text(Field::Id).to_owned());
    let source = if id.is_some() { Default::default() } else { row.source() };
    Entry { id, note: row.text(Field::Note).to_owned(), source }
}

/// Whether two exceptions for one meeting say different things of it.
fn contradict(a: &Exception, b: &Exception) -> bool {
    fn differ<T: PartialEq>(a: &Option<T>, b: &Option<T>) -> bool {
        a.is_some() && b.is_some() && a != b
    }
    let is_same = (&a.section, a.date) == (&b.section, b.date) && !differ(&a.meeting, &b.meeting);
    let times = differ(&a.new_date, &b.new_date) || differ(&a.start, &b.start) || differ(&a.end, &b.end);
    let others = differ(&a.rooms, &b.rooms) || differ(&a.instructors, &b.instructors);
    is_same && (a.is_cancelled != b.is_cancelled || times || others)
}

impl Builder<'_> {
    pub(super) fn read_diary(&mut self) {
        let mut rows = self.rows(Kind::Exceptions);
        rows.sort_by_key(|(row, _)| is_kept(*row));
        for (row, habits) in rows {
            let Some(exception) = self.exception(row, habits) else { continue };
            let all = &mut self.additions.diary_mut().exceptions;
            if let Some(other) = all.iter().find(|other| !is_kept(row) && contradict(other, &exception)) {
                let problem = format!("{} says something else of this meeting", other.entry.source);
                self.log.reject(row.cell(Field::Date).fault(problem, "keep one row for a section and a date"));
            }
            all.push(exception);
        }
        for (row, habits) in self.rows(Kind::Bookings) {
            let booking = self.booking(row, habits);
            self.additions.diary_mut().bookings.extend(booking);
        }
    }

    fn exception(&mut self, row: Row, habits: Habits) -> Option<Exception> {
        let (faults, named) = (self.log.faults_so_far(), row.cell(Field::Section));
        let known = if is_kept(row) { None } else { self.sections.expect(named, "section", self.log) };
        let (start, end) = self.hours_on_a_date(row, habits);
        let new_date = Some(row.cell(Field::NewDate)).filter(|cell| !cell.is_empty());
        let exception = Exception {
            section: known.map_or(named.text, |id| &self.term.sections[id].name).to_owned(),
            date: self.date_in_term(row.cell(Field::Date), habits, true).unwrap_or_default(),
            meeting: self.log.number(row.cell(Field::Meeting)),
            is_cancelled: self.is_cancelled(row.cell(Field::Cancelled)),
            new_date: new_date.and_then(|cell| self.date_in_term(cell, habits, true)),
            start,
            end,
            rooms: self.rooms_on_a_date(row),
            instructors: self.teachers_on_a_date(row.cell(Field::Instructor), habits),
            entry: entry(row),
        };
        let changes = [Field::NewDate, Field::Start, Field::End, Field::Time, Field::Room, Field::Instructor];
        match changes.map(|field| row.cell(field)).into_iter().find(|cell| !cell.is_empty()) {
            Some(cell) if exception.is_cancelled => self.log.reject(cell.fault(
                "a meeting that is cancelled has no other time, room or instructor",
                "empty this, or empty `cancelled` if the meeting is moved",
            )),
            None if !exception.is_cancelled && self.log.faults_so_far() == faults => self.log.reject(named.fault(
                "this row changes nothing",
                "write `yes` under `cancelled`, or fill in `new_date`, `start`, `end`, `room` or `instructor`",
            )),
            _ => {}
        }
        (self.log.faults_so_far() == faults).then_some(exception)
    }

    fn booking(&mut self, row: Row, habits: Habits) -> Option<Booking> {
        let faults = self.log.faults_so_far();
        let hours = [Field::Start, Field::End].into_iter().filter(|_| row.cell(Field::Time).is_empty());
        for field in [Field::Booking, Field::Room].into_iter().chain(hours) {
            self.log.require(row.cell(field));
        }
        let (date, (start, end)) =
            (self.date_in_term(row.cell(Field::Date), habits, false), self.hours_on_a_date(row, habits));
        let rooms = self.rooms_on_a_date(row)?;
        if rooms.is_empty() {
            self.log.reject(row.cell(Field::Room).fault("this is no room", "name a room, or remove the row"));
        }
        if start.zip(end).is_none() && self.log.faults_so_far() == faults {
            let cell = row.cell(if row.cell(Field::Time).is_empty() { Field::Start } else { Field::Time });
            self.log.reject(cell.fault("a booking needs its hours", "write them like `14:00` and `16:00`"));
        }
        let (name, department) = (row.text(Field::Booking).to_owned(), row.text(Field::Department).to_owned());
        Some(Booking { name, rooms, date: date?, start: start?, end: end?, department, entry: entry(row) })
    }

    fn is_cancelled(&mut self, cell: Cell) -> bool {
        let says = is_among(&squash(cell.text), "cancelled canceled cancel").then_some(true).or(flag(cell.text));
        if says.is_none() {
            self.log.reject(cell.fault("this is neither a yes nor a no", "write `yes`, or leave it empty"));
        }
        says == Some(true)
    }

    /// A room may be booked on a holiday, but no class is taught then.
    fn date_in_term(&mut self, cell: Cell, habits: Habits, is_taught: bool) -> Option<Date> {
        let calendar = self.term.calendar.as_ref();
        let parse = |year| dates::parse(cell.text, habits.order, year);
        let years = calendar.map_or([habits.year; 2], |it| [it.first_date.year(), it.last_date.year()]);
        let is_within = |date: &Date| calendar.is_some_and(|it| (it.first_date..=it.last_date).contains(date));
        let date = years.into_iter().filter_map(parse).find(is_within).or_else(|| parse(years[0]));
        let (problem, mend) = match (date, calendar) {
            _ if !self.log.require(cell) => return None,
            (None, _) => ("this is not a date".to_owned(), "write one date, like `2026-10-12`"),
            _ if is_kept(cell.row) => return date,
            (_, None) => {
                ("the term has no dates to hold this against".to_owned(), "set term.first_date and term.last_date")
            }
            (Some(date), Some(it)) if !is_within(&date) => (
                format!("this is outside the term, which runs from {} to {}", it.first_date, it.last_date),
                "correct the date",
            ),
            (Some(date), Some(it)) if is_taught && it.holidays.contains(&date) => {
                ("this is a holiday, on which no class meets".to_owned(), "correct the date, or remove the row")
            }
            _ => return date,
        };
        self.log.reject(cell.fault(problem, mend));
        None
    }

    fn hours_on_a_date(&mut self, row: Row, habits: Habits) -> (Option<Minutes>, Option<Minutes>) {
        let cells @ [time, start, end] = [Field::Time, Field::Start, Field::End].map(|field| row.cell(field));
        let Some(given) = cells.into_iter().find(|cell| !cell.is_empty()) else { return (None, None) };
        if self.term.is_in_periods() && !is_kept(row) {
            let mend = "add a table `periods` with the columns `period`, `start` and `end`";
            self.log.reject(given.fault("the term's periods have no clock times to hold this against", mend));
            return (None, None);
        }
        // A gateway writes the 24-hour clock, whatever the user's files do.
        let (faults, habits) =
            (self.log.faults_so_far(), Habits { twelve_hour: habits.twelve_hour && !is_kept(row), ..habits });
        let hours =
            if time.is_empty() { habits.ends(start, end, self.log) } else { habits.span(time, self.log).unzip() };
        if hours == (None, None) && self.log.faults_so_far() == faults {
            self.log.reject(given.fault("this is not a time of day", "write it like `14:00`, or leave it empty"));
        }
        hours
    }

    /// The names of the real rooms in a row, of which `online` has none.
    fn rooms_on_a_date(&mut self, row: Row) -> Option<Vec<String>> {
        let cell = Some(row.cell(Field::Room)).filter(|cell| !cell.is_empty())?;
        if is_kept(row) {
            return Some(cell.items().map(|item| item.text.to_owned()).filter(|name| name != "online").collect());
        }
        let within = format!("{} {}", row.text(Field::Building), cell.text);
        let whole = self
            .rooms
            .find_exactly(cell.text)
            .or_else(|| self.rooms.find(within.trim()).filter(|_| !cell.text.contains(';')));
        if whole.is_none() && names::is_nowhere(cell.text) && !names::is_undecided(cell.text) {
            return Some(Vec::new());
        }
        let rooms: Vec<_> =
            whole.map_or_else(|| cell.items().filter_map(|item| self.expect_room(item)).collect(), |it| vec![it]);
        let mut rooms: Vec<_> = rooms.into_iter().flat_map(|room| self.term.premises().members(room)).collect();
        rooms.sort_unstable();
        rooms.dedup();
        Some(rooms.into_iter().map(|room| self.term.rooms[room].name.clone()).collect())
    }

    /// A guest need teach nothing else, but a name that is one letter from an instructor's is a slip.
    fn teachers_on_a_date(&mut self, cell: Cell, habits: Habits) -> Option<Vec<String>> {
        let mut teachers = Vec::new();
        for item in cell.items().filter(|item| !names::is_nobody(item.text)) {
            if is_kept(cell.row) {
                teachers.push(item.text.to_owned());
                continue;
            }
            let parts = match self.instructors.get(item.text) {
                None if item.text.contains(',') => names::people(item.text, habits.commas_part_people),
                _ => Vec::new(),
            };
            let known: Option<Vec<_>> = parts.iter().map(|name| self.instructors.get(name)).collect();
            match known.filter(|known| !known.is_empty()).or(self.instructors.get(item.text).map(|id| vec![id])) {
                Some(ids) => teachers.extend(ids.into_iter().map(|id| self.term.instructors[id].name.clone())),
                None if self.instructors.slip_for(item.text).is_some() => {
                    self.log.unknown(item, "instructor", self.instructors.names())
                }
                None => {
                    self.warn_of_idle(item);
                    teachers.push(item.text.to_owned());
                }
            }
        }
        (!cell.is_empty()).then_some(teachers)
    }
}
