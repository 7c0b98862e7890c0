//! A solution: a line of `course room day period` for each lecture. A lecture that it leaves out is unplaced.

use std::collections::HashMap;

use timeweave_model::{Placement, Term, Timetable, counted};

use super::lines::lines;
use crate::earlier::Differences;
use crate::{Faults, InputFile};

/// Whether a file that is given as the timetable of this term is in the competition's format, and no table.
pub(crate) fn is_solution(term: &Term, file: &InputFile) -> bool {
    let head = file.head();
    let first = head.trim_start().split(['\r', '\n']).next().unwrap_or_default();
    let is_text = !first.contains(|letter: char| letter.is_control() && letter != '\t');
    let is_line = first.split_whitespace().skip(1).any(|word| word.parse::<i64>().is_ok());
    term.format.itc2007_slots().is_some() && is_text && (is_line || first.is_empty())
}

pub(crate) fn read_solution(term: &Term, file: &InputFile, differences: &mut Differences) -> Result<Timetable, Faults> {
    let slots = term.format.itc2007_slots().unwrap_or_default();
    let times: HashMap<&str, _> = slots.iter().map(|slot| (&*slot.name, slot.time)).collect();
    let courses: HashMap<&str, _> = term.sections.iter_enumerated().map(|(id, course)| (&*course.name, id)).collect();
    let rooms: HashMap<&str, _> = term.rooms.iter_enumerated().map(|(id, room)| (&*room.name, id)).collect();
    let (mut timetable, mut faults, text) = (Timetable::empty(term), Vec::new(), file.text());
    for line in lines(file, &text) {
        let Some([course, room, day, period]) = line.shaped(["course", "room", "day", "period"], &mut faults) else {
            continue;
        };
        if !courses.contains_key(course) && differences.forgive("section", course) {
            continue;
        }
        let section = line.find(course, "course", &courses, &mut faults);
        let is_gone = !rooms.contains_key(room) && differences.forgive("room", room);
        let room = (!is_gone).then(|| line.find(room, "room", &rooms, &mut faults)).flatten();
        let when = format!("{day} {period}");
        let time = times.get(&*when).copied();
        if time.is_none() {
            let mend = format!("write from `0 0` to `{}`", slots.last().map_or("", |slot| &slot.name));
            faults.push(line.fault(&when, "the week has no such day and period", mend));
        }
        let (Some(section), Some(time)) = (section, time) else { continue };
        differences.named.insert(section);
        let lectures = &term.sections[section].meetings;
        match lectures.iter().find(|&&lecture| timetable.placements[lecture].is_none()) {
            Some(&lecture) => timetable.placements[lecture] = Some(Placement { time, room }),
            None => {
                let problem = format!("the course has only {}", counted(lectures.len(), "lecture"));
                faults.push(line.fault(course, problem, "remove this line"));
            }
        }
    }
    if faults.is_empty() { Ok(timetable) } else { Err(Faults(faults)) }
}
