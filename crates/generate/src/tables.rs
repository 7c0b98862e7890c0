//! A campus as the tables that `solve` reads.

use timeweave_model::{Clock, Minutes};
use timeweave_report::{Cell, OutputFile, ReportError, Table, row};

use crate::week::{Kind, Pattern};
use crate::{Campus, MARK, template};

/// A walk is given from each building to this many after it. The table would otherwise grow with the square.
const NEIGHBOURS: usize = 12;

fn table<'a>(name: &'static str, columns: &[&'static str], rows: impl Iterator<Item = Vec<Cell<'a>>>) -> Table<'a> {
    Table { rows: rows.collect(), ..Table::new(name, columns) }
}

fn clock(minutes: Minutes) -> String {
    Clock(minutes).to_string()
}

/// `before`, then the days, start and end, then `after`.
fn around<'a>(mut before: Vec<Cell<'a>>, time: Option<Pattern>, after: Vec<Cell<'a>>) -> Vec<Cell<'a>> {
    before.extend(row![
        time.map(|it| it.days.to_string()),
        time.map(|it| clock(it.start)),
        time.map(|it| clock(it.end()))
    ]);
    before.extend(after);
    before
}

fn room_type(is_lab: bool) -> &'static str {
    if is_lab { "lab" } else { "classroom" }
}

impl Campus {
    /// Its tables as CSV files, and its `timeweave.toml`.
    pub fn files(&self) -> Result<Vec<OutputFile>, ReportError> {
        let patterns =
            Kind::ALL.into_iter().flat_map(Kind::patterns).map(|it| around(Vec::new(), Some(it), Vec::new()));
        let tables = [
            self.sections_table(),
            self.rooms_table(),
            table("patterns", &["days", "start", "end"], patterns),
            self.instructors_table(),
            self.unavailable_table(),
            self.preferences_table(),
            self.requests_table(),
            self.groups_table(),
            self.travel_table(),
        ];
        let origin = format!("{MARK} --sections {} --seed {}`.\n\n", self.sections.len(), self.seed);
        tables.iter().map(Table::csv).chain([Ok(template::settings(&origin))]).collect()
    }

    /// The timetable that the campus was built around, as `timetable.csv` and `enrollments.csv`.
    pub fn proof(&self) -> Result<Vec<OutputFile>, ReportError> {
        let places =
            self.sections.iter().map(|it| around(row![&it.name], Some(it.pattern), row![&self.rooms[it.room].name]));
        let seats = self.students.iter().flat_map(|student| {
            let sections = student.sections.iter().map(|&id| &self.sections[id]);
            sections.map(|section| row![&student.name, &self.courses[section.course].name, &section.name])
        });
        let timetable = table("timetable", &["section", "days", "start", "end", "room"], places);
        [timetable.csv(), table("enrollments", &["student", "course", "section"], seats).csv()].into_iter().collect()
    }

    fn sections_table(&self) -> Table<'_> {
        let rows = self.sections.iter().map(|section| {
            let cells = row![
                &section.name,
                &self.courses[section.course].name,
                section.kind.name(),
                section.parent.map(|parent| &self.sections[parent].name),
                &self.departments[section.department].code,
                &self.instructors[section.instructor].name,
                section.need.size,
                section.pattern.days.count(),
                u32::from(section.pattern.minutes),
                section.need.feature,
                room_type(section.need.is_lab),
            ];
            around(cells, section.is_fixed.then_some(section.pattern), row![section.is_fixed.then_some("time")])
        });
        let columns = "section course component parent department instructor size meetings minutes features room_type \
                       days start end fixed";
        table("sections", &columns.split(' ').collect::<Vec<_>>(), rows)
    }

    fn rooms_table(&self) -> Table<'_> {
        let rows = self.rooms.iter().map(|room| {
            row![&room.name, room.capacity, &self.buildings[room.building].name, room_type(room.is_lab), room.feature]
        });
        table("rooms", &["room", "capacity", "building", "type", "features"], rows)
    }

    fn instructors_table(&self) -> Table<'_> {
        let rows = self.instructors.iter().map(|who| {
            row![
                &who.name,
                &self.buildings[who.building].name,
                who.preferred_days.map(|days| days.to_string()),
                who.preferred_hours.map(|(start, _)| clock(start)),
                who.preferred_hours.map(|(_, end)| clock(end)),
                who.wants,
            ]
        });
        let columns = ["instructor", "building", "preferred_days", "preferred_start", "preferred_end", "wants"];
        table("instructors", &columns, rows)
    }

    fn unavailable_table(&self) -> Table<'_> {
        let away = self.instructors.iter().filter(|who| who.away.is_some());
        let rows = away.map(|who| around(row![&who.name], who.away, Vec::new()));
        table("unavailable", &["instructor", "days", "start", "end"], rows)
    }

    /// Large lectures would rather not be the first class of the day.
    fn preferences_table(&self) -> Table<'_> {
        let large = self.sections.iter().filter(|section| section.need.size > 50);
        let rows = large.map(|section| row![&section.name, "MTWRF", "08:00", "09:00", 5u32]);
        table("preferences", &["section", "days", "start", "end", "penalty"], rows)
    }

    fn requests_table(&self) -> Table<'_> {
        let rows =
            self.students.iter().flat_map(|who| who.courses.iter().map(|&id| row![&who.name, &self.courses[id].name]));
        table("requests", &["student", "course"], rows)
    }

    fn groups_table(&self) -> Table<'_> {
        let rows = self.groups.iter().flat_map(|group| {
            group.courses.iter().map(|&id| row![&group.name, &self.courses[id].name, group.headcount])
        });
        table("groups", &["group", "course", "students"], rows)
    }

    /// No walk is longer than the ten minutes between classes.
    fn travel_table(&self) -> Table<'_> {
        let rows = self.buildings.iter().enumerate().flat_map(|(position, from)| {
            let onward = (0..).zip(self.buildings[position + 1..].iter().take(NEIGHBOURS));
            onward.map(|(steps, to): (u32, _)| row![&from.name, &to.name, (4 + steps).min(10)])
        });
        table("travel", &["from", "to", "minutes"], rows)
    }
}
