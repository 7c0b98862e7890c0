//! When things are unavailable, and what sections would rather avoid.

use timeweave_model::{MeetingId, RoomChoice, Time, TimeChoice, Unavailable, Weeks};

use super::drafts::extend_with_new;
use super::{Builder, calendar};
use crate::spelling::names;
use crate::tables::field::{Field, Kind};
use crate::tables::habits::Habits;
use crate::tables::table::Row;

impl Builder<'_> {
    pub(super) fn read_unavailable(&mut self) {
        for (row, habits) in self.rows(Kind::Unavailable) {
            let Some(time) = self.time_of(row, habits) else { continue };
            let closed = Unavailable { time, source: row.source() };
            let [instructors, rooms, sections] =
                [Field::Instructor, Field::Room, Field::Section].map(|field| row.cell(field));
            if instructors.is_empty() && rooms.is_empty() && sections.is_empty() {
                self.log
                    .reject(instructors.fault("this row names nothing", "fill in `instructor`, `room` or `section`"));
            }
            for cell in instructors.items().filter(|cell| !names::is_nobody(cell.text)) {
                match self.instructors.get(cell.text) {
                    Some(id) => self.term.instructors[id].unavailable.push(closed.clone()),
                    None if self.is_slip(cell.text) => self.log.unknown(cell, "instructor", self.instructors.names()),
                    None => self.warn_of_idle(cell),
                }
            }
            for cell in rooms.items() {
                if let Some(room) = self.expect_room(cell) {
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

    /// Whether a name is one letter from an instructor's. `Instructor 7` is no slip for `Instructor 6`.
    fn is_slip(&self, name: &str) -> bool {
        let near = |known: &str| known.len().abs_diff(name.len()) <= 2 && strsim::osa_distance(known, name) == 1;
        name.len() > 2 && !name.contains(|digit: char| digit.is_ascii_digit()) && self.instructors.names().any(near)
    }

    /// The days, hours and weeks of a row, or nothing if it falls outside the term.
    fn time_of(&mut self, row: Row, habits: Habits) -> Option<Time> {
        let (mut days, start, end) = habits.period(row, self.log);
        let mut weeks =
            self.term.all_weeks().0 & Habits::weeks(row.cell(Field::Weeks), self.log).map_or(u64::MAX, |weeks| weeks.0);
        if let Some(range) =
            habits.dates(row.cell(Field::Dates), row.cell(Field::FirstDate), row.cell(Field::LastDate), self.log)
        {
            let Some(calendar) = &self.term.calendar else {
                let cell = row.cell(if row.table.has(Field::Dates) { Field::Dates } else { Field::FirstDate });
                self.log.reject(
                    cell.fault("the term has no dates to hold this against", "set term.first_date and term.last_date"),
                );
                return None;
            };
            days.0 =
                calendar::dates_of(calendar, days, range).fold(0, |days, date| days | 1 << calendar::weekday(date));
            weeks &= calendar::weeks_of(&self.term, Some(days), range).0;
        }
        if weeks == 0 || days.0 == 0 {
            self.log.leave_out(row, "outside the term");
            return None;
        }
        Some(Time { days, start, end, weeks: Weeks(weeks) })
    }

    pub(super) fn read_preferences(&mut self) {
        let teaching = self.meetings_by_instructor();
        for (row, habits) in self.rows(Kind::Preferences) {
            let meetings = self.meetings_named(row, Field::Section, &teaching);
            let cell = row.cell(Field::Penalty);
            let penalty = self.log.require(cell).then(|| self.log.number(cell)).flatten().unwrap_or(0);
            let timed =
                row.table.columns.iter().any(|column| column.field.is_about_time() && !row.at(column).is_empty());
            let rooms = row.cell(Field::Room);
            if timed != rooms.is_empty() {
                self.log.reject(rooms.fault(
                    "a preference is about a time or about a room",
                    "fill in `days`, `start` and `end`, or else `room`",
                ));
            } else if let Some(time) = timed.then(|| self.time_of(row, habits)).flatten() {
                meetings.iter().for_each(|&meeting| {
                    self.term.meetings[meeting].time_preferences.push(TimeChoice { time, penalty })
                });
            }
            for cell in rooms.items() {
                if let Some(room) = self.expect_room(cell) {
                    meetings.iter().for_each(|&meeting| {
                        self.term.meetings[meeting].room_preferences.push(RoomChoice { room, penalty })
                    });
                }
            }
        }
    }

    /// The meetings of the sections, instructors, courses and groups that a row names, in that order.
    pub(super) fn meetings_named(&mut self, row: Row, sections: Field, teaching: &[Vec<MeetingId>]) -> Vec<MeetingId> {
        let cells = [sections, Field::Instructor, Field::Course, Field::Group].map(|field| row.cell(field));
        if cells.iter().all(|cell| cell.is_empty()) {
            self.log
                .reject(cells[0].fault("this row names nothing", "name its sections, or an instructor or a course"));
        }
        let mut named: Vec<_> =
            cells[0].items().filter_map(|cell| self.sections.expect(cell, "section", self.log)).collect();
        // Beside a section, its course and instructor only describe it.
        let described = sections == Field::Section && !cells[0].is_empty();
        let others = |place: usize| cells[place].items().filter(move |_| !described);
        let mut courses: Vec<_> = others(2).filter_map(|cell| self.courses.expect(cell, "course", self.log)).collect();
        for group in others(3).filter_map(|cell| self.groups.expect(cell, "group", self.log)) {
            courses.extend(
                self.term
                    .students
                    .iter()
                    .rfind(|part| part.group == Some(group))
                    .iter()
                    .flat_map(|part| &part.requests),
            );
        }
        named.extend(courses.iter().flat_map(|&course| self.term.courses[course].sections()));
        let mut meetings = Vec::new();
        extend_with_new(
            &mut meetings,
            named.iter().flat_map(|&section| self.term.sections[section].meetings.iter().copied()),
        );
        for instructor in others(1).filter_map(|cell| self.instructors.expect(cell, "instructor", self.log)) {
            extend_with_new(&mut meetings, teaching[instructor.index()].iter().copied());
        }
        meetings
    }
}
