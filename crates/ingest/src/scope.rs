//! The names and spellings with which a user points at a part of a term, or at a place.

use timeweave_model::{Days, Minutes, RoomId, Scope, SectionId, Term, Weeks};

use crate::fault::nearest;
use crate::spelling::days::{self, Thursday};
use crate::spelling::{clock, numbers, some};
use crate::{Fault, Faults};

const SCOPE: &str = "the scope";

/// Reads `8-15`, `1-3;9`, `odd` or `even`.
pub fn read_weeks(text: &str) -> Option<Weeks> {
    numbers::weeks(text).filter(|_| !text.trim().is_empty())
}

/// A time as someone types it, perhaps without its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    /// The weekdays.
    pub days: Days,
    /// The first minute.
    pub start: Minutes,
    /// The minute after the last.
    pub end: Option<Minutes>,
}

/// `M period 3` or `TR periods 1-2`.
fn in_periods(text: &str) -> Option<Moment> {
    let (days, numbers) = text.split_at(text.to_ascii_lowercase().find(" period")?);
    let days = days::parse(days.trim(), Thursday::of([days.trim()]).0)?;
    let set = crate::spelling::periods::parse(numbers, crate::spelling::language::Language::english(), false)?;
    let [(first, last)] = set.runs().collect::<Vec<_>>()[..] else { return None };
    let (start, end) = (timeweave_model::periods::start(first), timeweave_model::periods::end(last));
    Some(Moment { days, start, end: (last > first).then_some(end) })
}

/// Reads `MWF 09:00` or `Tue Thu 1pm-2:15pm`, or `M periods 1-3` for a term that has no clock times.
pub fn read_moment(text: &str) -> Option<Moment> {
    if let Some(moment) = in_periods(text) {
        return Some(moment);
    }
    let (days, hours) = text.split_at(text.find(|letter: char| letter.is_ascii_digit())?);
    let days = days::parse(days.trim(), Thursday::of([days.trim()]).0).filter(|days| days.0 != 0)?;
    match clock::parse_span(hours).map(|(start, end)| clock::settle(start, end, false)) {
        Some((start, end)) => (start < end).then_some(Moment { days, start, end: Some(end) }),
        None => Some(Moment { days, start: clock::settle_one(clock::parse(hours)?, false), end: None }),
    }
}

/// Finds a section by its name. `place` says where the name was given.
pub fn find_section(term: &Term, name: &str, place: &str) -> Result<SectionId, Faults> {
    find(term.sections.iter().map(|section| &*section.name), name, "section", place).map(SectionId::new)
}

/// Finds a room by its name. `place` says where the name was given.
pub fn find_room(term: &Term, name: &str, place: &str) -> Result<RoomId, Faults> {
    let real: Vec<RoomId> = term.real_rooms().collect();
    let one = |name| find(real.iter().map(|&room| &*term.rooms[room].name), name, "room", place).map(|at| real[at]);
    if term.premises().joined().len() == 0 || !name.contains(';') {
        return one(name);
    }
    let mut members = name.split(';').map(str::trim).map(one).collect::<Result<Vec<_>, _>>()?;
    members.sort_unstable();
    let mend = "choose a set that is offered, or give these under the section's `room`";
    let fault = || Fault::new(place, format!("no class is offered the rooms `{name}` together"), mend).into();
    term.premises().joined_of(&members).ok_or_else(fault)
}

pub(crate) fn find<'a>(
    known: impl Iterator<Item = &'a str> + Clone,
    name: &str,
    what: &str,
    place: &str,
) -> Result<usize, Faults> {
    known.clone().position(|known| known == name).ok_or_else(|| {
        let mend = match nearest(name, known.clone()) {
            Some(likely) => format!("did you mean `{likely}`?"),
            None if known.clone().next().is_none() => format!("the term has no {what}s"),
            None => format!("the term has {}", some(known)),
        };
        Fault::new(place, format!("no {what} `{name}`"), mend).into()
    })
}

/// Refuses a scope that names what the term lacks, or in which no section lies.
pub fn check_scope(term: &Term, scope: &Scope) -> Result<(), Faults> {
    let departments = term.departments.iter().map(String::as_str);
    let department = scope.department.iter().map(|name| find(departments.clone(), name, "department", SCOPE).err());
    let sections = scope.sections.iter().map(|name| find_section(term, name, SCOPE).err());
    let mut faults: Vec<Fault> = department.chain(sections).flatten().flat_map(|faults| faults.0).collect();
    if faults.is_empty() && !scope.is_whole() && !term.meetings.indices().any(|id| scope.covers(term, id)) {
        let mend = match scope.weeks {
            Some(_) => "widen it; a section counts only if all its weeks are among those given",
            None => "widen it",
        };
        faults.push(Fault::new(SCOPE, "no section that needs a time lies in it", mend));
    }
    if faults.is_empty() { Ok(()) } else { Err(Faults(faults)) }
}
