//! What edits and events have changed in the term itself, as more of `changes.csv`.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use timeweave_model::{Meeting, MeetingId, RoomNeed, Section, Term, Timetable, Unavailable, counted};

use crate::words::instructors;
use crate::{Cell, Table, row};

/// How a term differs from an earlier version of it. No student is named.
#[derive(Debug, Default)]
pub struct Revisions {
    items: Vec<Revision>,
    /// For each section, what has changed in the user's own sheet.
    pub cells: BTreeMap<String, String>,
    /// Whether the edits are only supposed. One that touches no section then has no row, as nothing follows from it.
    pub is_supposed: bool,
}

#[derive(Debug)]
struct Revision {
    /// The column of `changes.csv` that names what it is about, and that name.
    about: (&'static str, String),
    kind: &'static str,
    detail: String,
    /// The rows that it has if no move is about the same.
    rows: Vec<Shown>,
}

/// One meeting of a section.
#[derive(Clone, Debug, Default)]
struct Shown {
    section: String,
    course: String,
    /// Its time and its room, before and after.
    places: [[String; 2]; 2],
    instructors: String,
    students: Option<u32>,
    department: String,
}

/// A term with a timetable.
pub type Placed<'a> = (&'a Term, &'a Timetable);

/// Each thing that can differ, with its kind and its name.
type Facts = Vec<(&'static str, &'static str, String)>;

fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items: BTreeSet<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.into_iter().collect::<Vec<_>>().join(" and ")
}

fn closed(term: &Term, closed: &[Unavailable]) -> String {
    listed(closed.iter().map(|closed| term.describe_time(closed.time)))
}

fn section_facts(term: &Term, section: &Section) -> Facts {
    let meetings = || section.meetings.iter().map(|&id| &term.meetings[id]);
    let people = meetings().flat_map(|it| &it.instructors).map(|&id| &term.instructors[id].name);
    let needs = |meeting: &Meeting| match &meeting.room_need {
        RoomNeed::Suitable(needs) => needs.room_type.iter().chain(&needs.features).cloned().collect(),
        _ => Vec::new(),
    };
    let pins = |it: &Meeting| {
        let time = it.present_time.filter(|_| it.fixed_time).map(|time| term.describe_time(time));
        time.into_iter().chain(it.present_room.filter(|_| it.fixed_room).map(|room| term.rooms[room].name.clone()))
    };
    vec![
        ("instructor", "instructor", listed(people)),
        ("size", "size", section.size.to_string()),
        ("size", "limit", listed(section.limit)),
        ("needs", "room needs", listed(meetings().flat_map(needs))),
        ("pinned", "pin", listed(meetings().flat_map(pins))),
    ]
}

/// The facts of each room and instructor, by the column that would name them.
fn other_facts(term: &Term) -> BTreeMap<(&'static str, &str), Facts> {
    let rooms = term.real_rooms().map(|id| &term.rooms[id]).map(|room| {
        let facts = vec![
            ("room edited", "seats", listed(room.capacity)),
            ("room edited", "building", listed(room.building.map(|id| &term.buildings[id]))),
            ("room edited", "equipment", listed(room.room_type.iter().chain(&room.features))),
            ("room edited", "owner", listed(room.department.map(|id| &term.departments[id]))),
            ("unavailable", "closed times", closed(term, &room.unavailable)),
        ];
        (("from_room", room.name.as_str()), facts)
    });
    let people = term
        .instructors
        .iter()
        .map(|it| (("instructor", it.name.as_str()), vec![("unavailable", "absences", closed(term, &it.unavailable))]));
    rooms.chain(people).collect()
}

/// The kind of each fact that differs, and a sentence on it.
fn differences(old: &Facts, new: Facts) -> Vec<(&'static str, String)> {
    let word = |text: &str| if text.is_empty() { "none".to_owned() } else { text.to_owned() };
    let before = |place: usize| old.get(place).map_or("", |fact| fact.2.as_str());
    let changed = new.into_iter().enumerate().filter(|(place, fact)| before(*place) != fact.2);
    changed
        .map(|(place, (kind, name, now))| (kind, format!("{name} from {} to {}", word(before(place)), word(&now))))
        .collect()
}

/// Who is in each section, and who asks for each course without being in one of its sections.
fn rosters(term: &Term) -> BTreeMap<(&'static str, &str), BTreeSet<&str>> {
    let mut rosters: BTreeMap<_, BTreeSet<&str>> = BTreeMap::new();
    for student in term.students.iter().filter(|student| student.group.is_none()) {
        let held = student.present_sections.iter().map(|&id| &term.sections[id]);
        let asked = student.requests.iter().filter(|&&course| held.clone().all(|section| section.course != course));
        let asked = asked.map(|&course| ("course", term.courses[course].name.as_str()));
        for key in held.clone().map(|section| ("section", section.name.as_str())).chain(asked) {
            rosters.entry(key).or_default().insert(&student.name);
        }
    }
    rosters
}

fn place((term, timetable): Placed, meeting: Option<&MeetingId>) -> [String; 2] {
    let placement = meeting.and_then(|&id| timetable.placements[id].filter(|_| timetable.holds(term, id)));
    let room = placement.and_then(|it| it.room).map(|room| term.rooms[room].name.clone());
    [placement.map(|it| term.describe_time(it.time)), room].map(Option::unwrap_or_default)
}

/// A row for each meeting of a section that one of the two terms has, or both.
fn shown(sides: [(Placed, Option<&Section>); 2]) -> Vec<Shown> {
    let Some((term, section)) = sides.iter().rev().find_map(|&((term, _), section)| Some((term, section?))) else {
        return Vec::new();
    };
    let row = |at: usize| Shown {
        section: section.name.clone(),
        course: term.courses[section.course].name.clone(),
        places: sides.map(|(placed, section)| place(placed, section.and_then(|it| it.meetings.get(at)))),
        instructors: section.meetings.get(at).map(|&id| instructors(term, id, ";")).unwrap_or_default(),
        students: Some(section.size),
        department: section.department.map(|id| term.departments[id].clone()).unwrap_or_default(),
    };
    (0..section.meetings.len().max(1)).map(row).collect()
}

fn by_name(term: &Term) -> HashMap<&str, &Section> {
    term.sections.iter().map(|section| (section.name.as_str(), section)).collect()
}

impl Revisions {
    /// What differs but for the places of meetings. No mode of a run may have been applied to either term.
    pub fn between(before: Placed, after: Placed) -> Self {
        let (old, new, mut items) = (by_name(before.0), by_name(after.0), Vec::new());
        let mut add = |(column, name): (&'static str, &str), kind: &'static str, detail: String| {
            let rows = match column {
                "section" => shown([(before, old.get(name).copied()), (after, new.get(name).copied())]),
                "course" => vec![Shown { course: name.to_owned(), ..Shown::default() }],
                _ => vec![Shown::default()],
            };
            items.push(Revision { about: (column, name.to_owned()), kind, detail, rows });
        };
        for section in before.0.sections.iter().filter(|section| !new.contains_key(section.name.as_str())) {
            add(("section", &section.name), "cancelled", "it is cancelled".to_owned());
        }
        for section in &after.0.sections {
            let changes = match old.get(section.name.as_str()) {
                Some(old) => differences(&section_facts(before.0, old), section_facts(after.0, section)),
                None => vec![("new", "it is new".to_owned())],
            };
            changes.into_iter().for_each(|(kind, detail)| add(("section", &section.name), kind, detail));
        }
        let (had, has, nobody) = (rosters(before.0), rosters(after.0), BTreeSet::new());
        let runs = |key: &&(&str, &str)| key.0 == "course" || new.contains_key(key.1);
        for key in had.keys().chain(has.keys()).filter(runs).collect::<BTreeSet<_>>() {
            let [had, has] = [&had, &has].map(|rosters| rosters.get(key).unwrap_or(&nobody));
            let (kind, noun) = if key.0 == "course" { ("requests", "request") } else { ("enrolment", "student") };
            if had != has {
                let (came, left) = (has.difference(had).count(), had.difference(has).count());
                add(*key, kind, format!("{} added, {left} dropped", counted(came, noun)));
            }
        }
        let (had, none) = (other_facts(before.0), Facts::new());
        for (key, facts) in other_facts(after.0) {
            for (kind, detail) in differences(had.get(&key).unwrap_or(&none), facts) {
                add(key, kind, format!("{}: {detail}", key.1));
            }
        }
        Self { items, ..Self::default() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// Says each in the rows of the moves that are about the same thing, or else in rows of its own.
    pub(crate) fn add_to(&self, table: &mut Table) {
        let place = |name: &str| table.columns.iter().position(|column| *column == name).unwrap_or_default();
        let text = |cell: &Cell| if let Cell::Text(text) = cell { text.to_string() } else { String::new() };
        let [reason, detail] = ["reason", "detail"].map(place);
        let mut rows: HashMap<(&str, String), Vec<usize>> = HashMap::new();
        for (at, row) in table.rows.iter().enumerate() {
            for column in ["section", "from_room", "instructor"] {
                let cell = text(&row[place(column)]);
                let names = if column == "instructor" { cell.split(';').collect() } else { vec![cell.as_str()] };
                names.into_iter().for_each(|name| rows.entry((column, name.to_owned())).or_default().push(at));
            }
        }
        let append = |cell: &mut Cell, more: &str, between: &str| {
            let old = text(cell);
            if old.split(between).all(|part| part != more) {
                *cell = if old.is_empty() { more.to_owned() } else { format!("{old}{between}{more}") }.into();
            }
        };
        for item in &self.items {
            let is_move = rows.contains_key(&item.about);
            if self.is_supposed && !is_move && item.rows.iter().all(|row| row.course.is_empty()) {
                continue;
            }
            let own = rows.entry(item.about.clone()).or_insert_with(|| {
                let first = table.rows.len();
                table.rows.extend(item.rows.iter().cloned().map(Shown::row));
                (first..table.rows.len()).collect()
            });
            for &at in own.iter() {
                let row = &mut table.rows[at];
                // The reason for a move is what it mends, and not what has happened to its room.
                if !is_move || item.about.0 == "section" || text(&row[0]).is_empty() {
                    append(&mut row[reason], item.kind, ";");
                }
                append(&mut row[detail], &item.detail, "; ");
            }
        }
        table.columns.push("own_sheet");
        for row in &mut table.rows {
            row.push(self.cells.get(&text(&row[0])).cloned().into());
        }
    }
}

impl Shown {
    fn row<'a>(self) -> Vec<Cell<'a>> {
        let Self {
            section,
            course,
            places: [[from_time, from_room], [to_time, to_room]],
            instructors,
            students,
            department,
        } = self;
        row![
            section,
            course,
            from_time,
            from_room,
            to_time,
            to_room,
            "",
            0u32,
            "",
            instructors,
            students,
            department,
            0u32,
            0u32
        ]
    }
}
