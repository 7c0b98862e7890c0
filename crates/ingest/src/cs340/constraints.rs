//! `constraints.txt`: the slots, the rooms, and each class with its teacher.

use std::collections::HashMap;

use timeweave_model::{
    Format, Instructor, Meeting, Room, RoomNeed, RoomRequirements, Section, Slot, Term, TimeChoice, Weights,
};

use super::lines::{Line, lines, opens_with};
use super::slots;
use crate::limits::MOST_CHOICES;
use crate::{Fault, InputFile};

/// The headings in their order, each with what it counts.
const HEADINGS: [(&str, &str); 4] =
    [("Class Times", "slots"), ("Rooms", "rooms"), ("Classes", "classes"), ("Teachers", "teachers")];

/// A heading and the lines under it.
struct Part<'a> {
    heading: Line<'a>,
    lines: Vec<Line<'a>>,
}

pub(super) fn recognises(file: &InputFile) -> bool {
    opens_with(file, "class times")
}

pub(super) fn read(file: &InputFile, faults: &mut Vec<Fault>, notes: &mut Vec<String>) -> Term {
    let mut term = Term::new("CS340", 1);
    term.weights = Weights { students: 1, time: 0, room: 0, rules: 0, changes: 0, ..Weights::default() };
    let text = file.text();
    let [times, rooms, classes, teachers] = match split(file, &text) {
        Ok(parts) => parts,
        Err(fault) => {
            faults.push(*fault);
            return term;
        }
    };
    let slots = read_slots(&times, faults, notes);
    read_rooms(&rooms, &mut term, faults);
    let stray = |line: &Line| line.fault(line.field(0), "no line belongs under `Classes`", "list it under `Teachers`");
    faults.extend(classes.lines.iter().map(stray));
    if teachers.lines.len().saturating_mul(slots.len()) > MOST_CHOICES {
        let problem = format!("the classes times the slots come to more than {MOST_CHOICES}");
        faults.push(times.heading.fault(times.heading.field(1), problem, "check the number of slots"));
        return term;
    }
    read_classes(&teachers, &slots, &mut term, faults);
    notes.push(format!(
        "{}: {} slots, {} rooms, {} classes and {} teachers. Any class may take any slot and any room.",
        file.name,
        slots.len(),
        term.rooms.len(),
        term.sections.len(),
        term.instructors.len()
    ));
    // The number after `Teachers` is wrong in the published files, so it is not compared.
    notes.extend(times.heading.miscount(slots.len(), "slots"));
    notes.extend(rooms.heading.miscount(term.rooms.len(), "rooms"));
    notes.extend(classes.heading.miscount(term.sections.len(), "classes"));
    term.format = Format::Cs340 { slots };
    term
}

fn split<'a>(file: &'a InputFile, text: &'a str) -> Result<[Part<'a>; 4], Box<Fault>> {
    let mend = "give the headings `Class Times`, `Rooms`, `Classes` and `Teachers` in that order, each with a tab and a number";
    let mut parts: Vec<Part> = Vec::new();
    for line in lines(file, text) {
        let heading = HEADINGS
            .iter()
            .position(|(heading, _)| heading.eq_ignore_ascii_case(&line.field(0).replace('\u{a0}', " ")));
        match (heading, parts.len(), parts.last_mut()) {
            (None, _, Some(part)) => part.lines.push(line),
            (Some(position), next, _) if position == next => {
                line.count(HEADINGS[position].1)?;
                parts.push(Part { heading: line, lines: Vec::new() });
            }
            _ => return Err(line.fault(line.field(0), "this is not the heading that belongs here", mend).into()),
        }
    }
    parts.try_into().map_err(|parts: Vec<Part>| {
        Fault::new(&file.name, format!("the heading `{}` is missing", HEADINGS[parts.len()].0), mend).into()
    })
}

fn read_slots(part: &Part, faults: &mut Vec<Fault>, notes: &mut Vec<String>) -> Vec<Slot> {
    if part.lines.is_empty() {
        let count = part.heading.count("slots").unwrap_or_default();
        if !(1..=slots::MOST_UNTIMED).contains(&count) {
            let mend = format!("give from 1 to {} slots", slots::MOST_UNTIMED);
            faults.push(part.heading.fault(part.heading.field(1), "a week cannot have this many slots", mend));
            return Vec::new();
        }
        notes.push("The slots have no times, so none overlaps another. The times in the output are made up.".into());
        return (0..count)
            .map(|slot| Slot { name: (slot + 1).to_string(), time: slots::untimed(slot, count) })
            .collect();
    }
    let (mut slots, mut seen) = (Vec::new(), HashMap::new());
    for line in &part.lines {
        match read_slot(line, notes) {
            Ok(slot) => match seen.insert(line.field(0), line.source().row) {
                Some(earlier) => faults.push(line.repeats("slot", earlier)),
                None => slots.push(slot),
            },
            Err(fault) => faults.push(*fault),
        }
    }
    slots
}

fn read_slot(line: &Line, notes: &mut Vec<String>) -> Result<Slot, Box<Fault>> {
    let (name, words) = (line.name("slot")?, line.words_from(1).collect::<Vec<_>>());
    let fault = |problem| line.fault(&words.join(" "), problem, "write it like `1:00 PM 2:30 PM TTH`");
    let mut time = slots::parse(&words).ok_or_else(|| fault("this is not a start, an end and days"))?;
    if time.end < time.start {
        return Err(fault("the slot ends before it starts").into());
    } else if time.end == time.start {
        time.end += 1;
        notes.push(format!("Slot {name} has no length. It is given one minute, so that two classes in it clash."));
    } else if time.start < 6 * 60 {
        notes.push(format!("Slot {name} is at night ({time}). It is used as written; was PM meant?"));
    }
    Ok(Slot { name: name.to_owned(), time })
}

fn read_rooms(part: &Part, term: &mut Term, faults: &mut Vec<Fault>) {
    let mut seen = HashMap::new();
    for line in &part.lines {
        match (line.field(0), line.count("seats"), seen.insert(line.field(0), line.source().row)) {
            ("", ..) => faults.extend(line.name("room").err().map(|fault| *fault)),
            (_, Err(fault), _) => faults.push(*fault),
            (_, _, Some(earlier)) => faults.push(line.repeats("room", earlier)),
            (name, Ok(seats), None) => {
                let (name, source) = (name.to_owned(), line.source());
                term.rooms.push(Room { name, capacity: Some(seats), source, ..Room::default() });
            }
        }
    }
}

fn read_classes(part: &Part, slots: &[Slot], term: &mut Term, faults: &mut Vec<Fault>) {
    let mut times: Vec<TimeChoice> = slots.iter().map(|slot| TimeChoice { time: slot.time, penalty: 0 }).collect();
    times.sort_by_key(|choice| choice.time);
    times.dedup();
    let (mut seen, mut teachers, mut subjects) = (HashMap::new(), HashMap::new(), HashMap::new());
    for line in &part.lines {
        let Ok(name) = line.name("class").map_err(|fault| faults.push(*fault)) else { continue };
        if let Some(earlier) = seen.insert(name, line.source().row) {
            faults.push(line.repeats("class", earlier));
            continue;
        }
        let [teacher, subject] = [1, 2].map(|position| Some(line.field(position)).filter(|field| !field.is_empty()));
        let teacher = teacher.map(|name| {
            let teacher = || Instructor { name: name.to_owned(), source: line.source(), ..Instructor::default() };
            *teachers.entry(name).or_insert_with(|| term.instructors.push(teacher()))
        });
        let department =
            subject.map(|name| *subjects.entry(name).or_insert_with(|| term.departments.push(name.into())));
        let course = term.add_course(name);
        let section = term.add_section(Section { department, source: line.source(), ..Section::new(name, course) }, "");
        term.add_meeting(Meeting {
            sections: vec![section],
            instructors: teacher.into_iter().collect(),
            times: times.clone(),
            room_need: RoomNeed::Suitable(RoomRequirements::default()),
            source: line.source(),
            ..Meeting::default()
        });
    }
}
