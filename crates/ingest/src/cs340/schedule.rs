//! `schedule.txt`. A class that it leaves out is unplaced.

use std::collections::HashMap;

use timeweave_model::{Format, Placement, Term, Timetable};

use super::lines::{Line, first_line, lines};
use crate::earlier::Differences;
use crate::{Fault, Faults, InputFile};

pub(crate) fn is_schedule(file: &InputFile) -> bool {
    first_line(file).split_whitespace().eq(["course", "room", "teacher", "time", "students"])
}

pub(crate) fn read_schedule(term: &Term, file: &InputFile, differences: &mut Differences) -> Result<Timetable, Faults> {
    let Format::Cs340 { slots } = &term.format else {
        return Err(
            Fault::new(&file.name, "only a CS340 problem has a CS340 schedule", "give its timetable.csv").into()
        );
    };
    let slots: HashMap<&str, _> = slots.iter().map(|slot| (&*slot.name, slot.time)).collect();
    let classes: HashMap<&str, _> = term.sections.iter_enumerated().map(|(id, class)| (&*class.name, id)).collect();
    let rooms: HashMap<&str, _> = term.rooms.iter_enumerated().map(|(id, room)| (&*room.name, id)).collect();
    let students: HashMap<&str, _> = term.students.iter_enumerated().map(|(id, who)| (&*who.name, id)).collect();
    let (mut timetable, mut faults, mut seen) = (Timetable::empty(term), Vec::new(), HashMap::new());
    let text = file.text();
    for line in lines(file, &text).skip(1) {
        let Some(section) = find(&line, line.field(0), "class", &classes, &mut faults, differences) else { continue };
        differences.named.insert(section);
        if let Some(earlier) = seen.insert(section, line.source().row) {
            faults.push(line.repeats("class", earlier));
            continue;
        }
        let room = find(&line, line.field(1), "room", &rooms, &mut faults, differences);
        let time = find(&line, line.field(3), "slot", &slots, &mut faults, differences);
        for &meeting in &term.sections[section].meetings {
            timetable.placements[meeting] = time.map(|time| Placement { time, room });
            // For a class with no teacher, other programs write a stand-in such as -1.
            let teacher = term.meetings[meeting].instructors.first().map(|&id| &term.instructors[id].name);
            if let Some(teacher) = teacher.filter(|teacher| *teacher != line.field(2) && !differences.are_allowed) {
                faults.push(line.fault(line.field(2), "this is not the class's teacher", format!("write `{teacher}`")));
            }
        }
        for name in line.words_from(4) {
            let Some(student) = find(&line, name, "student", &students, &mut faults, differences) else { continue };
            if timetable.enrolments[student].contains(&section) {
                faults.push(line.fault(name, "the student is listed twice", "list them once"));
            }
            timetable.enrolments[student].push(section);
        }
    }
    if faults.is_empty() { Ok(timetable) } else { Err(Faults(faults)) }
}

fn find<T: Copy>(
    line: &Line,
    name: &str,
    what: &'static str,
    known: &HashMap<&str, T>,
    faults: &mut Vec<Fault>,
    differences: &mut Differences,
) -> Option<T> {
    let found = known.get(name).copied();
    // An empty field is a broken line, not a thing that has gone.
    let is_gone = found.is_none()
        && !name.is_empty()
        && differences.forgive(if what == "class" { "section" } else { what }, name);
    if found.is_none() && !is_gone {
        let mend = "check that the schedule is for this problem, and that tabs separate its fields";
        line.lacks((name, what), known.keys().copied(), mend, faults);
    }
    found
}
