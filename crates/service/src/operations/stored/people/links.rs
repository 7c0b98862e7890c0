//! Handing out personal links, and seeing who has answered.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use jiff::tz::Offset;
use serde::{Deserialize, Serialize};
use timeweave_model::{Instructor, Term, counted};
use timeweave_report::Owner;
use timeweave_store::{PersonalLink, TermRow, Transaction};
use timeweave_wire::v1::CalendarKind;

use super::answer::Answered;
use crate::operations::Result;
use crate::operations::stored::catalog::department_name;
use crate::operations::stored::tokens::new_secret;
use crate::operations::stored::view::Found;
use crate::operations::stored::{Version, cut, find_term, same_term};
use crate::{Caller, OperationError, Operations, Permission};

/// How long a link outlasts its term's last day, or its own making if that is later.
const GRACE: Duration = Duration::from_secs(30 * 24 * 3600);

/// Who can have a personal link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Person {
    Instructor,
    Student,
}

/// A person, as the scheduler's list has them.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "ListedPerson"))]
pub struct Listed {
    name: String,
    has_link: bool,
    answered: Option<Answered>,
    /// Their classes that now meet when they say that they cannot teach.
    in_the_way: Vec<String>,
}

/// A person with the secret of their link.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "PersonalLink"))]
pub struct Link {
    name: String,
    secret: String,
}

impl Person {
    fn kind(self) -> CalendarKind {
        if self == Self::Student { CalendarKind::Student } else { CalendarKind::Instructor }
    }

    fn noun(self) -> &'static str {
        if self == Self::Student { "student" } else { "instructor" }
    }

    fn permission(self) -> Permission {
        if self == Self::Student { Permission::Manage } else { Permission::Schedule }
    }

    /// The names of those whom the caller looks after.
    fn names<'a>(self, caller: &Caller, term: &'a Term) -> Vec<&'a str> {
        match self {
            Self::Instructor => instructors_of(caller, term).into_keys().collect(),
            Self::Student => term.students.iter().filter(|it| it.group.is_none()).map(|it| &*it.name).collect(),
        }
    }
}

/// All instructors for the registrar, and for a department those who teach for it alone.
pub(super) fn instructors_of<'a>(caller: &Caller, term: &'a Term) -> BTreeMap<&'a str, &'a Instructor> {
    let (mut own, mut shared) = (HashSet::new(), HashSet::new());
    for section in &term.sections {
        let is_own = department_name(term, section.department) == caller.department;
        let teaching = section.meetings.iter().flat_map(|&id| term.meetings[id].instructors.iter().copied());
        if is_own { own.extend(teaching) } else { shared.extend(teaching) }
    }
    let is_theirs = |id| caller.may(Permission::Manage) || (own.contains(&id) && !shared.contains(&id));
    term.instructors.iter_enumerated().filter(|(id, _)| is_theirs(*id)).map(|(_, who)| (&*who.name, who)).collect()
}

pub(super) fn not_theirs(caller: &Caller, person: Person, name: &str) -> OperationError {
    let (noun, name, department) = (person.noun(), cut(name), &caller.department);
    if department.is_empty() {
        return OperationError::NotFound(format!("this term has no {noun} `{name}`"));
    }
    OperationError::Forbidden(format!("`{name}` does not teach for {department} alone; ask the registrar"))
}

/// Whether a link has not yet ended with its term. That of a term with no dates lasts until the term is deleted.
pub(super) fn is_live(link: &PersonalLink, term: &Term) -> bool {
    let last = term.calendar.as_ref().and_then(|it| Offset::UTC.to_timestamp(it.last_date.at(23, 59, 59, 0)).ok());
    let last = last.map(|last| SystemTime::UNIX_EPOCH + Duration::from_secs(last.as_second().max(0).unsigned_abs()));
    last.is_none_or(|last| SystemTime::now() < last.max(link.made) + GRACE)
}

/// The secret of each link that works, by its person.
fn secrets(tx: &Transaction, row: &TermRow, term: &Term, person: Person) -> Result<HashMap<String, String>> {
    let links = tx.personal_links(row.id, person.kind())?.into_iter();
    Ok(links.filter(|link| is_live(link, term)).map(|link| (link.name, link.secret)).collect())
}

/// One person, or with no name all whom the caller looks after.
fn chosen<'a>(caller: &Caller, term: &'a Term, person: Person, name: Option<&str>) -> Result<Vec<&'a str>> {
    let mut names = person.names(caller, term);
    names.retain(|&known| name.is_none_or(|name| name == known));
    match name {
        Some(name) if names.is_empty() => Err(not_theirs(caller, person, name)),
        _ => Ok(names),
    }
}

#[doc(hidden)]
impl Operations {
    pub(super) fn term_as_it_stands(&self, term: &str) -> Result<(TermRow, Arc<Version>)> {
        self.store.read(|tx| {
            let row = find_term(tx, term)?;
            let version = self.read_version(tx, row.id, row.version, &[])?;
            Ok((row, version))
        })
    }

    /// The people whom the caller looks after, with their answers.
    pub fn list_people(&self, caller: &Caller, term: &str, person: Person) -> Result<Vec<Listed>> {
        caller.need(person.permission())?;
        let (row, version) = self.term_as_it_stands(term)?;
        self.store.read(|tx| {
            let term: &Term = version.term();
            let secrets = secrets(tx, &row, term, person)?;
            let listed = |name: &str| {
                let has_link = secrets.contains_key(name);
                Listed { name: name.to_owned(), has_link, answered: None, in_the_way: Vec::new() }
            };
            let mut people: Vec<Listed> = person.names(caller, term).into_iter().map(listed).collect();
            let answers = if person == Person::Instructor { tx.answers(row.id)? } else { Vec::new() };
            if answers.is_empty() {
                return Ok(people);
            }
            let (present, instructors) =
                (self.view_of(tx, caller, &row, &Found::Present)?, instructors_of(caller, term));
            let (placements, answers) = (&present.outcome.timetable.placements, &answers);
            let answers: HashMap<&str, _> = answers.iter().map(|it| (&*it.instructor, it)).collect();
            let teaching = Owner::Instructor.meetings(&present.term, &present.outcome.timetable);
            let teaching: HashMap<&str, _> = teaching.into_iter().collect();
            for one in &mut people {
                let Some((stored, who)) = answers.get(&*one.name).zip(instructors.get(&*one.name)) else { continue };
                let answered = Answered::new(stored, term, who)?;
                let is_barred = |time| answered.answer.cannot.iter().any(|hours| hours.time(term).overlaps(time));
                let meetings = teaching.get(&*one.name).into_iter().flatten();
                let barred = meetings.filter(|&&id| placements[id].is_some_and(|it| is_barred(it.time)));
                one.in_the_way = barred.map(|&id| present.term.meeting_name(id)).collect();
                one.answered = Some(answered);
            }
            Ok(people)
        })
    }

    /// The link of one person, or of everyone. Only those who have none that works get a new one.
    pub fn personal_links(&self, caller: &Caller, term: &str, person: Person, name: Option<&str>) -> Result<Vec<Link>> {
        caller.need(person.permission())?;
        let (row, version) = self.term_as_it_stands(term)?;
        let (names, stamp) = (chosen(caller, version.term(), person, name)?, caller.stamp());
        self.store.write(|tx| {
            let mut secrets = secrets(tx, &same_term(tx, &row)?, version.term(), person)?;
            let mut made = 0_usize;
            for &name in &names {
                if !secrets.contains_key(name) {
                    let secret = new_secret();
                    tx.put_personal_link(row.id, person.kind(), name, &secret, &stamp)?;
                    secrets.insert(name.to_owned(), secret);
                    made += 1;
                }
            }
            // Departments read the history, so it names nobody.
            if made > 0 {
                tx.record(row.id, &stamp, &format!("made personal links for {}", counted(made, person.noun())))?;
            }
            Ok(names.iter().map(|&name| Link { name: name.to_owned(), secret: secrets[name].clone() }).collect())
        })
    }

    /// Ends the link of one person, or of everyone, and says how many there were. Their answers stay.
    pub fn revoke_personal_links(
        &self,
        caller: &Caller,
        term: &str,
        person: Person,
        name: Option<&str>,
    ) -> Result<usize> {
        caller.need(person.permission())?;
        let (row, version) = self.term_as_it_stands(term)?;
        let names = chosen(caller, version.term(), person, name)?;
        self.store.write(|tx| {
            let mut names: Vec<String> = names.iter().map(|&name| name.to_owned()).collect();
            // Whoever has left the term may come back to it, and their link must not.
            if name.is_none() && caller.may(Permission::Manage) {
                names = tx.personal_links(row.id, person.kind())?.into_iter().map(|link| link.name).collect();
            }
            let mut ended = 0_usize;
            for name in &names {
                ended += usize::from(tx.revoke_personal_link(row.id, person.kind(), name)?);
            }
            if ended > 0 {
                let what = format!("revoked the personal links of {}", counted(ended, person.noun()));
                tx.record(row.id, &caller.stamp(), &what)?;
            }
            Ok(ended)
        })
    }
}
