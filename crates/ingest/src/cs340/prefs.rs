//! `prefs.txt`: the classes that each student wants.

use std::collections::{BTreeSet, HashMap};

use timeweave_model::{Student, Term};

use super::lines::{lines, opens_with};
use crate::{Fault, InputFile};

pub(super) fn recognises(file: &InputFile) -> bool {
    opens_with(file, "students")
}

pub(super) fn read(file: &InputFile, term: &mut Term, faults: &mut Vec<Fault>, notes: &mut Vec<String>) {
    let text = file.text();
    let mut lines = lines(file, &text);
    let heading = lines.next();
    let courses: HashMap<&str, _> = term.courses.iter_enumerated().map(|(id, course)| (&*course.name, id)).collect();
    let (mut students, mut unknown, mut repeats) = (HashMap::new(), BTreeSet::new(), 0);
    for line in lines {
        let Ok(name) = line.name("student").map_err(|fault| faults.push(*fault)) else { continue };
        let student = *students.entry(name).or_insert_with(|| term.students.push(Student::new(name, Vec::new())));
        let requests = &mut term.students[student].requests;
        for class in line.words_from(1) {
            match courses.get(class) {
                Some(course) if requests.contains(course) => repeats += 1,
                Some(&course) => requests.push(course),
                None => repeats += usize::from(!unknown.insert((class, student))),
            }
        }
    }
    let requests: usize = term.students.iter().map(|student| student.requests.len()).sum();
    notes.push(format!("{}: {} students with {requests} requests.", file.name, term.students.len()));
    notes.extend(heading.and_then(|heading| heading.miscount(term.students.len(), "students")));
    if repeats > 0 {
        let what = if repeats == 1 { "request that repeats" } else { "requests that repeat" };
        notes.push(format!("Left out: {repeats} {what} one of the same student."));
    }
    let mut classes: Vec<&str> = unknown.iter().map(|(class, _)| *class).collect();
    classes.dedup();
    if !classes.is_empty() {
        let (count, some) = (unknown.len(), classes[..classes.len().min(5)].join(", "));
        let what = if count == 1 { "request" } else { "requests" };
        notes.push(format!("Left out: {count} {what} for classes that the constraints do not list, such as {some}."));
    }
}
