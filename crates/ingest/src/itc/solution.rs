//! A `<solution>`. A class that it leaves out is unplaced.

use std::collections::HashMap;

use timeweave_model::{Format, Placement, Term, Time, Timetable};

use super::times::Grid;
use super::xml::{Document, Tag};
use crate::earlier::Differences;
use crate::{Fault, Faults, InputFile};

pub(crate) fn read_solution(term: &Term, file: &InputFile, differences: &mut Differences) -> Result<Timetable, Faults> {
    let text = file.text();
    let document = Document::parse(&file.name, &text)?;
    let root = document.root();
    let Format::Itc2019 { days, slot_minutes } = term.format else {
        return Err(
            Fault::new(&file.name, "only an ITC 2019 problem has an XML timetable", "give its timetable.csv").into()
        );
    };
    if root.name() != "solution" {
        let problem = format!("this XML is a <{}>, not a timetable", root.name());
        return Err(Fault::new(&file.name, problem, "give an ITC 2019 <solution>").at_line(root.source().row).into());
    }
    root.allow_children(&["class"]);
    let grid = Grid { days, weeks: term.weeks, slot_minutes };
    let classes: HashMap<_, _> = term.sections.iter_enumerated().map(|(id, class)| (class.name.clone(), id)).collect();
    let rooms: HashMap<_, _> = term.rooms.iter_enumerated().map(|(id, room)| (room.name.clone(), id)).collect();
    let students: HashMap<_, _> = term.students.iter_enumerated().map(|(id, who)| (who.name.clone(), id)).collect();
    let (mut timetable, mut seen) = (Timetable::empty(term), HashMap::new());
    for tag in root.children("class") {
        let Some(section) = refer(tag, "id", ("class", "section"), &classes, differences) else { continue };
        differences.named.insert(section);
        tag.define(&mut seen, ());
        tag.allow_children(&["student"]);
        for student in tag.children("student") {
            let Some(student) = refer(student, "id", ("student", "student"), &students, differences) else { continue };
            if !timetable.enrolments[student].contains(&section) {
                timetable.enrolments[student].push(section);
            }
        }
        let has_time = ["days", "start", "weeks"].iter().any(|part| tag.optional(part).is_some());
        let Some(moment) = has_time.then(|| grid.moment(tag)).flatten() else { continue };
        let room = tag.optional("room").and_then(|_| refer(tag, "room", ("room", "room"), &rooms, differences));
        for &meeting in &term.sections[section].meetings {
            let mut times = term.meetings[meeting].times.iter().map(|choice| choice.time);
            // A time that the class does not offer is for the checker to report, so it gets the class's usual length.
            let length = times.clone().next().map_or(0, Time::length);
            let offered = times.find(|&time| Time { end: time.start, ..time } == moment);
            let time = offered.unwrap_or(Time { end: moment.start + length, ..moment });
            timetable.placements[meeting] = Some(Placement { time, room });
        }
    }
    document.finish(timetable)
}

/// `kind` is the format's word for the thing, and ours.
fn refer<Id: Copy>(
    tag: Tag,
    attribute: &str,
    kind: (&str, &'static str),
    known: &HashMap<String, Id>,
    differences: &mut Differences,
) -> Option<Id> {
    let is_gone =
        tag.optional(attribute).is_some_and(|name| !known.contains_key(&*name) && differences.forgive(kind.1, &name));
    if is_gone { None } else { tag.refer(attribute, kind.0, known) }
}
