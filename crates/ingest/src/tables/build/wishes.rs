//! When things are unavailable, and what sections would rather avoid.

use timeweave_model::{Strength, Time, Unavailable, Weeks};

use super::closures::{Audience, Avoided, Closure};
use super::scope::Scope;
use super::{Builder, calendar};
use crate::Generation;
use crate::spelling::{is_among, is_blank, names, squash};
use crate::tables::field::{Field, Kind};
use crate::tables::habits::Habits;
use crate::tables::table::{Cell, Row};

impl Builder<'_> {
    pub(super) fn read_unavailable(&mut self) {
        let is_wary = self.basis.generation >= Generation::Second;
        for (row, time, habits) in self.closed_times() {
            let closed = Unavailable { time, source: row.source() };
            let [instructors, rooms, sections] =
                [Field::Instructor, Field::Room, Field::Section].map(|field| row.cell(field));
            let is_open = |cell: &Cell| cell.is_empty() || (is_wary && cell.text == "*");
            if is_wary && [instructors, rooms, sections].iter().all(is_open) {
                self.close(row, Avoided::Time(time), Strength::Required);
                continue;
            }
            if instructors.is_empty() && rooms.is_empty() && sections.is_empty() {
                self.log
                    .reject(instructors.fault("this row names nothing", "fill in `instructor`, `room` or `section`"));
            }
            for cell in instructors.items().filter(|cell| !names::is_nobody(cell.text)) {
                match self.instructors.get(cell.text) {
                    Some(id) => self.term.instructors[id].unavailable.push(closed.clone()),
                    None if self.instructors.slip_for(cell.text).is_some() => {
                        self.log.unknown(cell, "instructor", self.instructors.names())
                    }
                    None => self.warn_of_idle(cell),
                }
            }
            for cell in rooms.items() {
                let Some(room) = self.expect_room(cell) else { continue };
                if let Some(habits) = habits.filter(|_| is_wary) {
                    let [range, first, last] = [Field::Dates, Field::FirstDate, Field::LastDate].map(|it| row.cell(it));
                    let range = habits.dates(range, first, last, self.log);
                    self.additions.close_room(&mut self.term, room, closed.clone(), range);
                } else {
                    self.term.rooms[room].unavailable.push(closed.clone());
                }
            }
            for cell in sections.items() {
                let section = self.sections.expect(cell, "section", self.log);
                for &meeting in section.iter().flat_map(|&section| &self.term.sections[section].meetings) {
                    self.term.meetings[meeting].unavailable.push(closed.clone());
                }
            }
        }
    }

    fn close(&mut self, row: Row, avoided: Avoided, strength: Strength) {
        let closure = self.audience(row).map(|audience| Closure { audience, avoided, strength, source: row.source() });
        self.basis.closures.extend(closure);
    }

    /// The days, hours and weeks of a row, or nothing if it falls outside the term.
    pub(super) fn time_of(&mut self, row: Row, habits: Habits) -> Option<Time> {
        let (mut days, start, end) = habits.period(row, self.log);
        let stated = Habits::weeks(row.cell(Field::Weeks), self.log).map(|weeks| self.numbering.of(weeks));
        let mut weeks = Weeks(self.term.all_weeks().0 & stated.map_or(u64::MAX, |weeks| weeks.0));
        if let Some(range) =
            habits.dates(row.cell(Field::Dates), row.cell(Field::FirstDate), row.cell(Field::LastDate), self.log)
        {
            let Some(narrowed) = calendar::within(&self.term, self.additions.week_start(), days, weeks, range) else {
                let cell = row.cell(if row.table.has(Field::Dates) { Field::Dates } else { Field::FirstDate });
                self.log.reject(
                    cell.fault("the term has no dates to hold this against", "set term.first_date and term.last_date"),
                );
                return None;
            };
            (days, weeks) = (self.swapped_day(days, range).unwrap_or(narrowed.0), narrowed.1);
        }
        if weeks.0 == 0 || days.0 == 0 {
            self.log.leave_out(row, "outside the term");
            return None;
        }
        Some(Time { days, start, end, weeks })
    }

    pub(super) fn read_preferences(&mut self) {
        for (row, habits) in self.rows(Kind::Preferences) {
            let (cell, is_wary) = (row.cell(Field::Penalty), self.basis.generation >= Generation::Second);
            let is_required = is_wary && is_among(&squash(cell.text), "required hard forbidden never");
            let penalty = match is_required || !self.log.require(cell) {
                true => None,
                false
                    if is_wary && !cell.text.contains(|digit: char| digit.is_ascii_digit()) && !is_blank(cell.text) =>
                {
                    self.log.reject(cell.fault("this is not a penalty", "write a number such as `5`, or `required`"));
                    None
                }
                false => self.log.number(cell),
            };
            let penalty = penalty.unwrap_or(0);
            let strength = if is_required { Strength::Required } else { Strength::Priced(penalty) };
            let audience =
                if is_wary { self.audience(row) } else { Some(Audience::Named(self.scope(row, Field::Section))) };
            let Some(audience) = audience else { continue };
            let add = |this: &mut Self, avoided| {
                this.basis.closures.push(Closure {
                    audience: audience.clone(),
                    avoided,
                    strength,
                    source: row.source(),
                })
            };
            let timed =
                row.table.columns.iter().any(|column| column.field.is_about_time() && !row.at(column).is_empty());
            let rooms = row.cell(Field::Room);
            if timed != rooms.is_empty() {
                self.log.reject(rooms.fault(
                    "a preference is about a time or about a room",
                    "fill in `days`, `start` and `end`, or else `room`",
                ));
            } else if let Some(time) = timed.then(|| self.time_of(row, habits)).flatten() {
                add(self, Avoided::Time(time));
            }
            for cell in rooms.items() {
                if let Some(room) = self.expect_room(cell) {
                    add(self, Avoided::Room(room));
                }
            }
        }
    }

    /// The sections, instructors, courses and groups that a row names.
    pub(super) fn scope(&mut self, row: Row, sections: Field) -> Scope {
        let cells = [sections, Field::Instructor, Field::Course, Field::Group].map(|field| row.cell(field));
        if cells.iter().all(|cell| cell.is_empty()) {
            self.log
                .reject(cells[0].fault("this row names nothing", "name its sections, or an instructor or a course"));
        }
        let named = cells[0].items().filter_map(|cell| self.sections.expect(cell, "section", self.log)).collect();
        // Beside a section, its course and instructor only describe it.
        let described = sections == Field::Section && !cells[0].is_empty();
        let others = |place: usize| cells[place].items().filter(move |_| !described);
        let mut courses: Vec<_> = others(2).filter_map(|cell| self.courses.expect(cell, "course", self.log)).collect();
        for group in others(3)
            .filter(|_| sections != Field::Section)
            .filter_map(|cell| self.groups.expect(cell, "group", self.log))
        {
            courses.extend(
                self.term
                    .students
                    .iter()
                    .rfind(|part| part.group == Some(group))
                    .iter()
                    .flat_map(|part| &part.requests),
            );
        }
        let instructors = others(1).filter_map(|cell| self.instructors.expect(cell, "instructor", self.log)).collect();
        Scope { sections: named, courses, instructors }
    }
}
