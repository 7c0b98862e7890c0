//! From records to who is in which section of one term.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rustc_hash::{FxHashMap, FxHashSet};
use timeweave_model::Term;

use super::catalog::Level;
use super::memory::Memory;
use super::record::{Key, Record};

/// A student, a section or a course by the term's name for it, and whether it is a course.
pub(super) type Subject<'a> = (&'a str, &'a str, bool);

/// What all the records of one subject come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Standing {
    pub is_enrolled: bool,
    /// That of the latest of them.
    pub time: Timestamp,
    pub version: u32,
}

/// What a class of the exports is to a term.
#[derive(Clone, Copy)]
struct Class<'a> {
    name: &'a str,
    is_course: bool,
    /// Whether it is taught in the term, if its sessions tell.
    is_taught: Option<bool>,
}

/// A memory, as one term understands it.
pub(super) struct Reader<'a> {
    term: &'a Term,
    memory: &'a Memory,
    classes: FxHashMap<(&'a str, bool), Class<'a>>,
}

impl<'a> Reader<'a> {
    /// `others` are the keys of records that it will be asked about too. `sections` are the term's names.
    pub fn new(
        term: &'a Term,
        sections: &FxHashSet<&str>,
        memory: &'a Memory,
        others: impl Iterator<Item = &'a Key>,
    ) -> Self {
        let ids: FxHashSet<_> = memory.records.keys().chain(others).map(|key| (&*key.class, key.is_course)).collect();
        let entry = |id, is_course| memory.catalog.get(if is_course { Level::Course } else { Level::Class }, id);
        let names = |id| {
            let others = entry(id, false).into_iter().flat_map(|entry| &entry.names);
            [id].into_iter().chain(others.map(String::as_str))
        };
        // A class that the term lacks waits for a section under the kind of name that most of the others go by.
        let mut uses = BTreeMap::<usize, usize>::new();
        for place in ids.iter().filter_map(|&(id, _)| names(id).position(|name| sections.contains(name))) {
            *uses.entry(place).or_default() += 1;
        }
        let usual = uses.into_iter().rev().max_by_key(|&(_, count)| count).map_or(0, |(place, _)| place);
        let mut alone = FxHashMap::default();
        for course in &term.courses {
            if let [only] = course.sections().collect::<Vec<_>>()[..] {
                alone.insert(&*course.name, &*term.sections[only].name);
            }
        }
        let class = |(id, is_course): (&'a str, bool)| {
            let awaited = || names(id).nth(usual).filter(|name| !name.is_empty());
            let section = match is_course {
                true => alone.get(id).copied(),
                false => Some(names(id).find(|name| sections.contains(name)).or_else(awaited).unwrap_or(id)),
            };
            let dated = entry(id, is_course).zip(term.calendar.as_ref());
            let is_taught = dated.and_then(|(entry, calendar)| memory.catalog.is_in(entry, calendar));
            ((id, is_course), Class { name: section.unwrap_or(id), is_course: section.is_none(), is_taught })
        };
        Self { term, memory, classes: ids.iter().copied().map(class).collect() }
    }

    /// What a record is about. Gives nothing if it is of another term.
    pub fn subject(&self, key: &'a Key, record: &Record) -> Option<Subject<'a>> {
        let class = self.classes[&(&*key.class, key.is_course)];
        let is_elsewhere = self.term.calendar.as_ref().is_some_and(|calendar| {
            let (first, last) = (calendar.first_date, calendar.last_date);
            // A student who withdraws before the first day is given an early end too.
            let is_ours = class.is_taught == Some(true) || record.begin.is_some_and(|begin| begin >= first);
            record.begin.is_some_and(|begin| begin > last) || (!is_ours && record.end.is_some_and(|end| end <= first))
        });
        (class.is_taught != Some(false) && !is_elsewhere).then_some((&key.student, class.name, class.is_course))
    }

    /// When a record was cut short, if it has been by the time of the latest export. One that ends with the term has not.
    pub fn ended(&self, record: &Record) -> Option<Timestamp> {
        let end = record.end.filter(|&end| self.term.calendar.as_ref().is_some_and(|term| end < term.last_date))?;
        TimeZone::UTC.to_timestamp(end.into()).ok().filter(|&end| Some(end) <= self.memory.as_of)
    }

    pub fn standings(&self) -> BTreeMap<Subject<'a>, Standing> {
        let mut all: Vec<(Subject, &Key, Record)> = Vec::with_capacity(self.memory.records.len());
        for (key, &record) in self.memory.records.iter().filter(|(key, _)| !key.student.is_empty()) {
            let ended = |end: Timestamp| Record { is_active: false, time: end.max(record.time), ..record };
            let now = self.ended(&record).filter(|_| record.is_active).map_or(record, ended);
            all.extend(self.subject(key, &record).map(|subject| (subject, key, now)));
        }
        all.sort_unstable_by_key(|&(subject, _, record)| (subject, record.age(), record.is_active));
        let standing = |records: &[(Subject<'a>, &Key, Record)]| {
            // With nothing to tell two records apart by, a later export is taken to speak of the same one.
            let holds = |(at, (_, key, record)): (usize, &(Subject, &Key, Record))| {
                let replaces = |(_, other, later): &(Subject, &Key, Record)| {
                    let is_later_export = (later.time, later.version) != (record.time, record.version);
                    key.is_same(other).unwrap_or(is_later_export || key.is_nameless() || other.is_nameless())
                };
                record.is_active && !records[at + 1..].iter().any(replaces)
            };
            let (subject, _, latest) = records[records.len() - 1];
            let version = records.iter().map(|(_, _, record)| record.version).fold(0, u32::max);
            (subject, Standing { is_enrolled: records.iter().enumerate().any(holds), time: latest.time, version })
        };
        all.chunk_by(|a, b| a.0 == b.0).map(standing).collect()
    }

    /// A section that classes of different sessions are all taken for, with nothing to tell which is this term's, and
    /// two of those sessions.
    pub fn confusion(&self, keys: impl Iterator<Item = &'a Key>) -> Option<(&'a str, [&'a str; 2])> {
        let is_undated = |key: &&Key| {
            let record = self.memory.records.get(key).filter(|record| record.is_active);
            record.is_some_and(|record| self.term.calendar.is_none() || (record.begin, record.end) == (None, None))
        };
        let ids: BTreeSet<&str> = keys.filter(|key| !key.is_course).filter(is_undated).map(|key| &*key.class).collect();
        let (catalog, mut seen) = (&self.memory.catalog, FxHashMap::<&str, Vec<&str>>::default());
        for id in ids {
            let class = self.classes[&(id, false)];
            let sessions = catalog.get(Level::Class, id).map(|entry| catalog.sessions(entry)).unwrap_or_default();
            if class.is_taught.is_none() && !sessions.is_empty() {
                let others = seen.entry(class.name).or_insert_with(|| sessions.clone());
                let is_section = || self.term.sections.iter().any(|section| section.name == class.name);
                if sessions.iter().all(|session| !others.contains(session)) && is_section() {
                    return Some((class.name, [others[0], sessions[0]]));
                }
            }
        }
        None
    }
}
