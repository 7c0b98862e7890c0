//! OneRoster and Canvas enrolment files, as the events that they stand for.

mod rows;

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;
use timeweave_model::{SectionId, Source, Term, Timetable};

use super::FILE_SOURCE;
use super::payload::PREFIX;

/// What an enrolment file claims to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RosterKind {
    /// Every enrolment. One that it leaves out is dropped.
    Snapshot,
    /// Only what has changed.
    Delta,
}

/// The students' rows of an export.
#[derive(Clone, Debug)]
pub struct Roster {
    /// What the export says that it is. Canvas's files do not say, and are taken as deltas.
    pub kind: RosterKind,
    /// How many rows are of teachers and others, and are passed over.
    pub others: usize,
    rows: Vec<Row>,
    /// Other names for the export's sections, the likeliest first.
    aliases: FxHashMap<String, Vec<String>>,
}

#[derive(Clone, Debug)]
struct Row {
    student: String,
    /// A section, or else a course.
    name: String,
    is_course: bool,
    enrolled: bool,
    /// The day after the enrolment's last.
    end: Option<Date>,
    time: Option<Timestamp>,
    /// Of the rows of one enrolment and one time, the highest counts.
    rank: usize,
    source: Source,
}

/// What a roster comes to for one term.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RosterEvents {
    /// CloudEvents, as JSON.
    pub events: Vec<String>,
    /// How many of a snapshot's enrolments the term has already.
    pub unchanged: usize,
    /// How many of the term's enrolments a snapshot leaves out.
    pub left_out: usize,
    /// How many enrolments the term has.
    pub held: usize,
}

/// A student, a section or a course, and whether it is a course.
type Subject<'a> = (&'a str, &'a str, bool);

impl Roster {
    /// The events that bring a version of a term, with its present timetable, to what the roster says held at `as_of`.
    pub fn events(&self, term: &Term, present: &Timetable, version: u32, as_of: Timestamp) -> RosterEvents {
        let sections: FxHashMap<&str, SectionId> =
            term.sections.iter_enumerated().map(|(id, s)| (&*s.name, id)).collect();
        let is_snapshot = self.kind == RosterKind::Snapshot;
        let mut stated: BTreeMap<Subject, (Timestamp, bool, &Source)> = BTreeMap::new();
        for (subject, row) in self.resolved(term, &sections, as_of) {
            // An enrolment that ends with the term has not been dropped.
            let last = term.calendar.as_ref().map(|calendar| calendar.last_date);
            let ended = row
                .end
                .zip(last)
                .is_some_and(|(end, last)| end < last && end <= TimeZone::UTC.to_datetime(as_of).date());
            let time = row.time.filter(|_| !is_snapshot && !ended).unwrap_or(as_of);
            stated.insert(subject, (time, row.enrolled && !ended, &row.source));
        }
        let (mut found, unlisted) = (RosterEvents::default(), Source::default());
        if is_snapshot {
            stated.retain(|_, (_, enrolled, _)| *enrolled);
            let implied = implied(term, &sections, stated.keys());
            let people = term.students.iter().zip(&present.enrolments).filter(|(student, _)| student.group.is_none());
            for (student, seated) in people {
                for &id in student.present_sections.iter().chain(seated).collect::<BTreeSet<_>>() {
                    let (who, section) = (&*student.name, &term.sections[id]);
                    let subject = (who, &*section.name, false);
                    found.held += 1;
                    if stated.contains_key(&subject) && seated.contains(&id) && student.present_sections.contains(&id) {
                        stated.remove(&subject);
                        found.unchanged += 1;
                    } else if !implied.contains(&(who, id))
                        && !stated.contains_key(&(who, &term.courses[section.course].name, true))
                    {
                        stated.insert(subject, (as_of, false, &unlisted));
                        found.left_out += 1;
                    }
                }
            }
        }
        for ((student, name, is_course), (time, enrolled, source)) in stated {
            let (thing, field) = if is_course { ("request", "course") } else { ("enrolment", "section") };
            let change = if enrolled { "added" } else { "dropped" };
            // A delta that is loaded again is a repeat. A snapshot is held against the term as it is by then.
            let id = format!(
                "{time}/{:010}/{}/{thing}/{}/{student}/{name}",
                u32::from(is_snapshot) * version,
                u8::from(enrolled),
                student.len()
            );
            let event = json!({
                "specversion": "1.0", "source": FILE_SOURCE, "id": id, "time": time, "type": format!("{PREFIX}{thing}.{change}"),
                "subject": source.is_known().then(|| source.to_string()), "data": {"student": student, field: name},
            });
            found.events.push(event.to_string());
        }
        found
    }

    /// Each row with what it is about in the term's names, the later after the earlier.
    fn resolved<'a>(
        &'a self,
        term: &'a Term,
        sections: &FxHashMap<&str, SectionId>,
        as_of: Timestamp,
    ) -> Vec<(Subject<'a>, &'a Row)> {
        let mut alone = FxHashMap::default();
        for course in &term.courses {
            if let [only] = course.sections().collect::<Vec<_>>()[..] {
                alone.insert(&*course.name, &*term.sections[only].name);
            }
        }
        let subject = |row: &'a Row| -> Subject<'a> {
            if row.is_course {
                return alone
                    .get(&*row.name)
                    .map_or((&row.student, &row.name, true), |&only| (&row.student, only, false));
            }
            let mut names = [&row.name].into_iter().chain(self.aliases.get(&row.name).into_iter().flatten());
            (&row.student, names.find(|name| sections.contains_key(name.as_str())).unwrap_or(&row.name), false)
        };
        let mut rows: Vec<_> = self.rows.iter().map(|row| (subject(row), row)).collect();
        rows.sort_by_key(|(_, row)| (row.time.unwrap_or(as_of), row.rank));
        rows
    }
}

/// The sections that are stated, and their parents, which a student takes with them.
fn implied<'a: 'b, 'b>(
    term: &Term,
    sections: &FxHashMap<&str, SectionId>,
    stated: impl Iterator<Item = &'b Subject<'a>>,
) -> FxHashSet<(&'a str, SectionId)> {
    let lineage = |&(student, name, is_course): &Subject<'a>| {
        let section = sections.get(name).copied().filter(|_| !is_course);
        std::iter::successors(section, |&child| term.sections[child].parent).map(move |section| (student, section))
    };
    stated.flat_map(lineage).collect()
}
