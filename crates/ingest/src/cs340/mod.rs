//! The registrar's problem of the CS340 course: `constraints.txt`, `prefs.txt` and `schedule.txt`.

mod constraints;
mod lines;
mod prefs;
mod schedule;
mod slots;

pub(crate) use schedule::{is_schedule, read_schedule};

use crate::{Fault, Faults, InputFile, Reading};

/// Whether the files hold either half of a pair.
pub(crate) fn recognises(files: &[&InputFile]) -> bool {
    files.iter().any(|file| constraints::recognises(file) || prefs::recognises(file))
}

pub(crate) fn read_problem(files: &[&InputFile]) -> Result<Reading, Faults> {
    let constraints = only(files, constraints::recognises, "constraints", "Class Times")?;
    let prefs = only(files, prefs::recognises, "preferences", "Students")?;
    let (mut faults, mut notes) = (Vec::new(), Vec::new());
    let mut term = constraints::read(constraints, &mut faults, &mut notes);
    prefs::read(prefs, &mut term, &mut faults, &mut notes);
    for file in files.iter().filter(|file| !constraints::recognises(file) && !prefs::recognises(file)) {
        let why = match is_schedule(file) {
            true => "it is a schedule, which `check --timetable` scores and `solve --from` repairs",
            false => "it is no part of a CS340 pair",
        };
        notes.push(format!("{} was not read: {why}.", file.name));
    }
    if faults.is_empty() { Ok(Reading::new(term, notes)) } else { Err(Faults(faults)) }
}

fn only<'a>(
    files: &[&'a InputFile],
    recognises: fn(&InputFile) -> bool,
    what: &str,
    heading: &str,
) -> Result<&'a InputFile, Faults> {
    match files.iter().filter(|file| recognises(file)).collect::<Vec<_>>()[..] {
        [file] => Ok(file),
        [first, second, ..] => {
            let problem = format!("this and {} both hold CS340 {what}", first.name);
            Err(Fault::new(&second.name, problem, "name the two files of one pair instead of their folder").into())
        }
        [] => {
            let (half, strangers): (Vec<&InputFile>, Vec<_>) = files.iter().partition(|file| self::recognises(&[file]));
            let start = format!("`{heading}`, a tab and a number");
            Err(Faults::from(match strangers[..] {
                [file] if !is_schedule(file) => {
                    let problem = format!("this is not the start of the {what} of a CS340 pair");
                    let found: String =
                        file.head().trim_start().chars().take_while(|c| !"\r\n".contains(*c)).take(60).collect();
                    let mend =
                        format!("start the file with {start}, with no title above and no comma or semicolon between");
                    Fault { value: Some(found), ..Fault::new(&file.name, problem, mend).at_line(1) }
                }
                _ => {
                    let mend = format!("also give the {what} file, which starts with {start}");
                    Fault::new(half.first().map_or("", |file| &file.name), "this is one half of a CS340 pair", mend)
                }
            }))
        }
    }
}
