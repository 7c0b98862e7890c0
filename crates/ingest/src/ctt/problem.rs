//! A problem: each course becomes one section, with a meeting for each lecture.

use std::collections::HashMap;

use timeweave_model::criteria::{MaxRooms, MinBlock, MinDays, SetKind};
use timeweave_model::{
    Days, Format, Instance, Instructor, InstructorId, Meeting, MeetingId, Minutes, Room, RoomChoice, RoomNeed, Rule,
    RuleKind, Section, SectionId, SetRule, Slot, Strength, Term, TimeChoice, Unavailable, Weights,
};

use super::lines::{Line, lines};
use crate::limits::MOST_CHOICES;
use crate::{Fault, Faults, InputFile, Reading};

/// Each heading, with the key that announces how many lines follow it.
const PARTS: [(&str, &str); 4] = [
    ("COURSES:", "Courses"),
    ("ROOMS:", "Rooms"),
    ("CURRICULA:", "Curricula"),
    ("UNAVAILABILITY_CONSTRAINTS:", "Constraints"),
];

/// The competition's penalties for a day too few, a lecture that stands alone, and a room too many.
const DAY_PENALTY: u32 = 5;
const ALONE_PENALTY: u32 = 2;
const ROOM_PENALTY: u32 = 1;

const MOST_PERIODS: u32 = 96;
const MOST_SEATS: u32 = 1_000_000;

struct Reader<'a> {
    term: Instance,
    faults: Vec<Fault>,
    days: u32,
    periods: u32,
    slots: Vec<Slot>,
    courses: HashMap<&'a str, SectionId>,
    teachers: HashMap<&'a str, InstructorId>,
}

pub(super) fn read(file: &InputFile) -> Result<Reading, Faults> {
    let text = file.text();
    let [header, courses, rooms, curricula, closures] = split(file, &text)?;
    let mut reader = Reader::new(file, &header)?;
    for ((_, key), listed) in PARTS.into_iter().zip([&courses, &rooms, &curricula, &closures]) {
        // A file that was cut short would give a timetable that breaks what is missing.
        if let Some((line, count)) = value(&header, key).filter(|(_, count)| count.parse() != Ok(listed.len())) {
            let problem = format!("the file lists {} {}", listed.len(), key.to_lowercase());
            reader.faults.push(line.fault(&count, problem, "check that the file is whole, or correct this number"));
        }
    }
    reader.read_rooms(&rooms);
    courses.iter().for_each(|line| reader.read_course(line));
    curricula.iter().for_each(|line| reader.read_curriculum(line));
    closures.iter().for_each(|line| reader.read_closure(line));
    let Reader { mut term, faults, days, periods, slots, .. } = reader;
    if !faults.is_empty() {
        return Err(Faults(faults));
    }
    term.format = Format::Cs340 { slots };
    let note = format!(
        "{}: {} courses with {} lectures, {} rooms and {} curricula, on {days} days of {periods} periods. The clock \
         times in the output are made up.",
        file.name,
        courses.len(),
        term.meetings.len(),
        rooms.len(),
        curricula.len()
    );
    let additions = term.additions().clone();
    Ok(Reading { additions, ..Reading::new(term.into_term(), vec![note]) })
}

/// The lines of the header, and those under each heading.
fn split<'a>(file: &'a InputFile, text: &'a str) -> Result<[Vec<Line<'a>>; 5], Faults> {
    let (mut parts, mut current): ([Vec<Line>; 5], _) = (Default::default(), 0);
    for line in lines(file, text) {
        let word = line.fields[0].to_uppercase();
        match PARTS.iter().position(|(heading, _)| *heading == word).filter(|_| line.fields.len() == 1) {
            Some(part) => current = part + 1,
            None if word == "END." => break,
            None if word.starts_with("MIN_MAX_DAILY_LECTURES") => {
                let problem = "this is the extended format (.ectt), whose further rules are not read";
                return Err(line.fault(line.fields[0], problem, "give the problem's .ctt file").into());
            }
            None => parts[current].push(line),
        }
    }
    Ok(parts)
}

fn value<'l, 'a>(header: &'l [Line<'a>], key: &str) -> Option<(&'l Line<'a>, String)> {
    header.iter().find_map(|line| {
        let text = line.fields.join(" ");
        let (name, value) = text.split_once(':')?;
        name.trim().eq_ignore_ascii_case(key).then(|| (line, value.trim().to_owned()))
    })
}

impl<'a> Reader<'a> {
    fn new(file: &InputFile, header: &[Line]) -> Result<Self, Faults> {
        let mut faults = Vec::new();
        let mut number = |key: &str, what: &str, most: u32| {
            let Some((line, word)) = value(header, key) else {
                faults.push(Fault::new(&file.name, format!("`{key}:` is missing"), format!("give the {what} there")));
                return None;
            };
            line.number(&word, what, (1, most), &mut faults)
        };
        let size = (number("Days", "number of days", 7), number("Periods_per_day", "number of periods", MOST_PERIODS));
        let (Some(days), Some(periods)) = size else { return Err(Faults(faults)) };
        let mut term = Term::new(value(header, "Name").map(|(_, name)| name).unwrap_or_default(), 1);
        term.weights = Weights { students: 0, time: 0, room: 1, rules: 1, changes: 0, ..Weights::default() };
        // Hours from eight o'clock, or as much of that as the day has room for.
        let length = (16 * 60 / periods).min(60) as Minutes;
        let slot = |number: u32| {
            let (day, period) = (number / periods, number % periods);
            let start = 8 * 60 + period as Minutes * length;
            Slot { name: format!("{day} {period}"), time: term.weekly(Days(1 << day), start, start + length) }
        };
        let slots = (0..days * periods).map(slot).collect();
        let (courses, teachers) = Default::default();
        Ok(Self { term: term.into(), faults, days, periods, slots, courses, teachers })
    }

    fn read_rooms(&mut self, lines: &[Line]) {
        let mut seen = HashMap::new();
        for line in lines {
            let Some([name, seats]) = line.shaped(["room", "seats"], &mut self.faults) else { continue };
            if let Some(earlier) = seen.insert(name, line.number) {
                let problem = format!("this room is also on line {earlier}");
                self.faults.push(line.fault(name, problem, "remove or rename one of the two"));
            }
            let capacity = line.number(seats, "number of seats", (0, MOST_SEATS), &mut self.faults);
            self.term.rooms.push(Room { name: name.to_owned(), capacity, source: line.source(), ..Room::default() });
        }
    }

    fn read_course(&mut self, line: &Line<'a>) {
        let shape = ["course", "teacher", "lectures", "least-days", "students"];
        let Some([name, teacher, lectures, days, students]) = line.shaped(shape, &mut self.faults) else { return };
        let mut number = |word, what, most| line.number(word, what, (0, most), &mut self.faults).unwrap_or(0);
        let lectures = number(lectures, "number of lectures", 7 * MOST_PERIODS) as usize;
        let days = number(days, "least number of days", u8::MAX.into()) as u8;
        let size = number(students, "number of students", MOST_SEATS);
        let (term, source) = (&mut self.term, line.source());
        let course = term.add_course(name);
        let section = term.add_section(Section { size, source: source.clone(), ..Section::new(name, course) }, "");
        if let Some(earlier) = self.courses.insert(name, section) {
            let problem = format!("this course is also on line {}", term.sections[earlier].source.row);
            self.faults.push(line.fault(name, problem, "remove or rename one of the two"));
        }
        if (term.meetings.len() + lectures).saturating_mul(self.slots.len() + term.rooms.len()) > MOST_CHOICES {
            let problem = format!("the lectures times the periods and rooms come to more than {MOST_CHOICES}");
            return self.faults.push(line.fault(name, problem, "check the numbers of lectures"));
        }
        let instructor = || Instructor { name: teacher.to_owned(), source: source.clone(), ..Instructor::default() };
        let teacher = *self.teachers.entry(teacher).or_insert_with(|| term.instructors.push(instructor()));
        let standing = |room: &Room| size.saturating_sub(room.capacity.unwrap_or(0));
        let rooms = term.rooms.iter_enumerated().map(|(room, facts)| RoomChoice { room, penalty: standing(facts) });
        let lecture = Meeting {
            sections: vec![section],
            instructors: vec![teacher],
            times: self.slots.iter().map(|slot| TimeChoice { time: slot.time, penalty: 0 }).collect(),
            room_need: RoomNeed::Listed(rooms.collect()),
            source: source.clone(),
            ..Meeting::default()
        };
        let meetings: Vec<MeetingId> = (0..lectures).map(|_| term.add_meeting(lecture.clone())).collect();
        let spread = (days > 1 && lectures > 0).then_some((SetKind::MinDays(MinDays { days }), DAY_PENALTY));
        let one_room = (lectures > 1).then_some((SetKind::MaxRooms(MaxRooms { rooms: 1 }), ROOM_PENALTY));
        for (kind, penalty) in spread.into_iter().chain(one_room) {
            let rule = SetRule::on(meetings.clone(), kind, Strength::Priced(penalty));
            term.add_set_rule(SetRule { source: source.clone(), ..rule });
        }
    }

    fn read_curriculum(&mut self, line: &Line) {
        let &[name, count, ref courses @ ..] = &line.fields[..] else {
            let mend = "follow its name with the number of its courses, and their names";
            return self.faults.push(line.fault(line.fields[0], "this curriculum has no courses", mend));
        };
        if count.parse() != Ok(courses.len()) {
            let problem = format!("the line lists {} courses", courses.len());
            self.faults.push(line.fault(count, problem, "correct this number, or the list"));
        }
        let sections = courses.iter().filter_map(|name| line.find(name, "course", &self.courses, &mut self.faults));
        let mut meetings: Vec<MeetingId> = sections.flat_map(|id| self.term.sections[id].meetings.clone()).collect();
        meetings.sort_unstable();
        meetings.dedup();
        let length = 2 * self.slots[0].time.length();
        let kind = SetKind::MinBlock(MinBlock { length, gap: 0 });
        let rule = SetRule::on(meetings.clone(), kind, Strength::Priced(ALONE_PENALTY));
        self.term.add_set_rule(SetRule { person: name.to_owned(), source: line.source(), ..rule });
        let (strength, reason) = (Strength::Required, format!("they are both in the curriculum {name}"));
        self.term.rules.push(Rule { kind: RuleKind::NotOverlap, meetings, strength, reason, source: line.source() });
    }

    fn read_closure(&mut self, line: &Line) {
        let Some([name, day, period]) = line.shaped(["course", "day", "period"], &mut self.faults) else { return };
        let section = line.find(name, "course", &self.courses, &mut self.faults);
        let day = line.number(day, "day", (0, self.days - 1), &mut self.faults);
        let period = line.number(period, "period", (0, self.periods - 1), &mut self.faults);
        let (Some(section), Some(day), Some(period)) = (section, day, period) else { return };
        let closed =
            Unavailable { time: self.slots[(day * self.periods + period) as usize].time, source: line.source() };
        for meeting in self.term.sections[section].meetings.clone() {
            self.term.meetings[meeting].unavailable.push(closed.clone());
        }
    }
}
