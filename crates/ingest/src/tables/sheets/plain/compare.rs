//! What two terms differ in, by names.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use timeweave_model::{Instance, MeetingId, RoomNeed, RuleId, RuleRef, Unavailable, counted};

use super::records::{self, Record};
use crate::spelling::some;

const CARE: &str = "care";
const UNLIMITED: &str = "unlimited";

/// For each kind of thing, name and aspect, a digest of what the term says. It does not depend on any order.
#[derive(Default, PartialEq)]
struct Portrait<'a>(BTreeMap<(&'static str, &'a str), BTreeMap<&'static str, u64>>);

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl<'a> Portrait<'a> {
    fn add(&mut self, thing: (&'static str, &'a str), aspect: &'static str, value: impl Hash) {
        let sum = self.0.entry(thing).or_default().entry(aspect).or_default();
        *sum = sum.wrapping_add(digest(value));
    }

    fn add_all(&mut self, thing: (&'static str, &'a str), records: impl IntoIterator<Item = Record>) {
        // These two are other ways to say what is compared by itself.
        let cells = records.into_iter().flatten().filter(|(name, _)| !["cross_list", "rooms"].contains(name));
        cells.for_each(|(name, text)| self.add(thing, name, text.split("; ").collect::<BTreeSet<_>>()));
    }

    /// What tables state in so many words.
    fn of(term: &'a Instance) -> Self {
        let mut all = Self::default();
        let closed = |closed: &[Unavailable]| closed.iter().map(|it| it.time).collect::<BTreeSet<_>>();
        all.add_all(
            ("term", ""),
            records::dates(term).into_iter().map(|it| it.into_iter().filter(|it| it.0 != "name").collect()),
        );
        all.add(("term", ""), "number of weeks", term.weeks);
        for (id, section) in term.sections.iter_enumerated() {
            let thing = ("section", &*section.name);
            all.add_all(thing, records::section(term, id));
            all.add(thing, UNLIMITED, section.limit.is_none());
            for meeting in section.meetings.iter().map(|&id| &term.meetings[id]) {
                let together: BTreeSet<_> = meeting.sections.iter().map(|&id| &term.sections[id].name).collect();
                all.add(thing, "cross-listing", together);
                all.add(thing, "unavailable times", closed(&meeting.unavailable));
            }
        }
        for id in term.real_rooms() {
            let thing = ("room", &*term.rooms[id].name);
            all.add_all(thing, [records::room(term, id)]);
            all.add(thing, "unavailable times", closed(&term.rooms[id].unavailable));
            let sharing = term.premises().rivals(id).map(|(rival, minutes)| (&term.rooms[rival].name, minutes));
            all.add(thing, "parts and changeover", sharing.collect::<BTreeSet<_>>());
        }
        // Whoever an edit has left with no section is in no table.
        let teaching: BTreeSet<_> = term.meetings.iter().flat_map(|meeting| &meeting.instructors).collect();
        for instructor in teaching.into_iter().map(|&id| &term.instructors[id]) {
            let thing = ("instructor", &*instructor.name);
            all.add(thing, "unavailable times", closed(&instructor.unavailable));
            all.add(thing, "preferred times", (instructor.preferred_days, instructor.preferred_hours));
        }
        for (id, student) in
            term.students.iter_enumerated().filter(|(_, it)| it.group.is_none() && !it.requests.is_empty())
        {
            all.add_all(("student", &student.name), records::requests(term, id));
        }
        for (id, group) in term.groups.iter_enumerated() {
            all.add_all(("group", &group.name), records::group(term, id));
        }
        all
    }

    /// With what follows from that for a solver.
    fn in_full(term: &'a Instance) -> Self {
        let mut all = Self::of(term);
        let rooms: Vec<u64> = term.rooms.iter().map(|room| digest(&room.name)).collect();
        for (id, meeting) in term.meetings.iter_enumerated() {
            let thing = ("section", meeting.sections.iter().map(|&id| &*term.sections[id].name).min().unwrap_or(""));
            let offered = term.offered_rooms(id).into_iter().fold(0u64, |sum, id| sum.wrapping_add(rooms[id.index()]));
            all.add(thing, "choice of rooms", offered);
            all.add(thing, "choice of times", term.offered_times(id).into_iter().collect::<BTreeSet<_>>());
            let listed = if let RoomNeed::Listed(choices) = &meeting.room_need { &choices[..] } else { &[] };
            let of_times =
                meeting.times.iter().chain(&meeting.time_preferences).map(|it| (digest(it.time), it.penalty));
            let of_rooms =
                listed.iter().chain(&meeting.room_preferences).map(|it| (rooms[it.room.index()], it.penalty));
            all.add(thing, "preferences", of_times.chain(of_rooms).filter(|it| it.1 > 0).collect::<BTreeSet<_>>());
        }
        for course in &term.courses {
            all.add(("course", &course.name), "ways to take it", course.configurations.len());
        }
        all.add(("term", ""), "weights of the cost", format!("{:?} {:?}", term.weights, term.points));
        all.add(("term", ""), "way to enrol students", format!("{:?}", term.sectioning));
        all.add(("term", ""), "estimates of demand", term.demand.len());
        all.add(("term", ""), CARE, term.additions().care().keeps_times);
        all
    }
}

/// Whether two terms have the same sections, rooms and people.
pub(in crate::tables) fn state_the_same(a: &Instance, b: &Instance) -> bool {
    Portrait::of(a) == Portrait::of(b)
}

/// The rules of `a` that `b` lacks.
pub(super) fn lacking_rules(a: &Instance, b: &Instance) -> Vec<RuleId> {
    let mark = |term: &Instance, rule: &RuleRef| {
        let name = |&id: &MeetingId| term.meetings[id].sections.iter().map(|&id| &term.sections[id].name).min();
        let mut names: Vec<_> = rule.meetings.iter().map(name).collect();
        names.sort_unstable();
        digest((format!("{:?} {:?}", rule.kind, rule.strength), names, rule.student.map(|id| &term.students[id].name)))
    };
    let known: BTreeSet<u64> = b.all_rules().map(|rule| mark(b, &rule)).collect();
    a.all_rules().filter(|rule| !known.contains(&mark(a, rule))).map(|rule| rule.id).collect()
}

/// How `copy` differs from `term`, a sentence each.
pub(super) fn differences(term: &Instance, copy: &Instance) -> Vec<String> {
    let (ours, theirs) = (Portrait::in_full(term).0, Portrait::in_full(copy).0);
    let mut found: BTreeMap<(&str, &str), Vec<&str>> = BTreeMap::new();
    for thing @ &(kind, name) in ours.keys().chain(theirs.keys()).collect::<BTreeSet<_>>() {
        let aspects: Vec<&str> = match (ours.get(thing), theirs.get(thing)) {
            (Some(a), Some(b)) => {
                let all: BTreeSet<&&str> = a.keys().chain(b.keys()).collect();
                all.into_iter().copied().filter(|aspect| a.get(aspect) != b.get(aspect)).collect()
            }
            (Some(_), None) => vec!["lack"],
            (None, _) => vec!["add"],
        };
        aspects.into_iter().for_each(|aspect| found.entry((kind, aspect)).or_default().push(name));
    }
    let sentence = |((kind, aspect), names): ((&str, &str), Vec<&str>)| {
        let (things, names, aspect) = (counted(names.len(), kind), some(&names), aspect.replace('_', " "));
        match (kind, &*aspect) {
            (_, "lack" | "add") => format!("The tables {aspect} {things}: {names}."),
            (_, UNLIMITED) => {
                format!("In plain tables a size is also the limit, which the term lacks for {things}: {names}.")
            }
            (_, CARE) => "A solve of plain tables may also move classes that are not at fault.".to_owned(),
            ("term", _) => format!("The tables do not keep the term's {aspect}."),
            _ => format!("The tables do not keep the {aspect} of {things}: {names}."),
        }
    };
    let rules = [("lack", term, copy), ("imply", copy, term)].into_iter().filter_map(|(verb, a, b)| {
        let lacking = lacking_rules(a, b);
        let kinds: BTreeSet<&str> = lacking.iter().map(|&id| a.rule(id).kind.name()).collect();
        let more = if verb == "imply" { " that the term does not have" } else { "" };
        let count = counted(lacking.len(), "rule");
        (!lacking.is_empty()).then(|| format!("The tables {verb} {count}{more}: {}.", some(kinds)))
    });
    found.into_iter().map(sentence).chain(rules).collect()
}
