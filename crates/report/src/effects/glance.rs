//! The effects of a move in a few words, from the facts of only those whom it touches.

use rustc_hash::FxHashMap;
use serde::Serialize;
use timeweave_model::{
    ExpectedPair, IndexVec, InstructorId, MeetingId, RuleId, SectionId, StudentId, Timetable, index_vec,
};

use super::changes::{Change, changes, size};
use super::facts::{Clerk, due};
use super::ledger::{is_seated, teaching};
use super::topic::{Size, Way};
use super::{Effect, Ledger, Side, Tone, Topic};

/// What a slot says.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Glance {
    /// That of the effect that counts most. `info` is for a move that changes nothing for anybody, on balance.
    pub tone: Tone,
    /// That effect in two or three words.
    pub brief: String,
    /// Every effect, as the full list words it.
    pub sentences: Vec<String>,
}

/// Whom and what each meeting of a timetable touches.
pub struct Reach {
    attending: IndexVec<SectionId, Vec<StudentId>>,
    teaching: IndexVec<InstructorId, Vec<MeetingId>>,
    rules: IndexVec<MeetingId, Vec<RuleId>>,
    rules_of_students: FxHashMap<StudentId, Vec<RuleId>>,
    expected: IndexVec<MeetingId, Vec<ExpectedPair>>,
    is_seated: bool,
}

impl Reach {
    /// Goes through the term once.
    pub fn new(side: Side) -> Self {
        let term = side.term;
        let mut reach = Self {
            attending: index_vec![Vec::new(); term.sections.len()],
            teaching: teaching(term),
            rules: index_vec![Vec::new(); term.meetings.len()],
            rules_of_students: FxHashMap::default(),
            expected: index_vec![Vec::new(); term.meetings.len()],
            is_seated: is_seated(side),
        };
        for (id, sections) in side.timetable.enrolments.iter_enumerated() {
            let due = if reach.is_seated { Vec::new() } else { due(term, id) };
            sections.iter().chain(&due).for_each(|&section| reach.attending[section].push(id));
        }
        for rule in term.all_rules().filter(Clerk::is_wish) {
            rule.meetings.iter().for_each(|&id| reach.rules[id].push(rule.id));
            rule.student.iter().for_each(|&id| reach.rules_of_students.entry(id).or_default().push(rule.id));
        }
        for pair in term.expected_pairs() {
            pair.meetings.iter().for_each(|&id| reach.expected[id].push(pair));
        }
        reach
    }
}

/// Judges moves that break no hard rule of times and rooms.
pub struct Glances<'a> {
    /// The timetable as it is.
    pub side: Side<'a>,
    /// Its reach.
    pub reach: &'a Reach,
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}

impl Glances<'_> {
    /// `after` differs only in the places of `moved` and the sections of `reseated`, and mends so many rules.
    pub fn of(&self, after: &Timetable, moved: &[MeetingId], reseated: &[StudentId], mended: u32) -> Glance {
        let (term, reach) = (self.side.term, self.reach);
        let meetings = || moved.iter().map(|&id| &term.meetings[id]);
        let sections = sorted(meetings().flat_map(|meeting| meeting.sections.iter().copied()));
        let instructors = sorted(meetings().flat_map(|meeting| meeting.instructors.iter().copied()));
        let students = sorted(sections.iter().flat_map(|&id| &reach.attending[id]).chain(reseated).copied());
        let own_rules = students.iter().filter_map(|id| reach.rules_of_students.get(id));
        let rules = sorted(moved.iter().map(|&id| &reach.rules[id]).chain(own_rules).flatten().copied());
        let expected = sorted(moved.iter().flat_map(|&id| &reach.expected[id]).map(|it| (it.meetings, it.hundredths)));
        let sides = [self.side, Side { timetable: after, ..self.side }];
        let ledgers = sides.map(|side| {
            let mut clerk = Clerk::new(side, reach.is_seated);
            sections.iter().for_each(|&id| clerk.section(id));
            moved.iter().for_each(|&id| clerk.wishes(id));
            rules.iter().for_each(|&id| clerk.rule(term.rule(id), &|id| moved.contains(&id)));
            expected.iter().for_each(|&(meetings, hundredths)| clerk.expected(&ExpectedPair { meetings, hundredths }));
            instructors.iter().for_each(|&id| clerk.instructor(id, &reach.teaching[id]));
            reseated.iter().for_each(|&id| clerk.courses_of(id));
            students.iter().for_each(|&id| clerk.week_of(id));
            Ledger::of(clerk)
        });
        let all = changes([&ledgers[0], &ledgers[1]]);
        let sizes = all.chunk_by(Change::is_like).map(|alike| (alike[0].way, alike[0].topic(), size(sides, alike)));
        let mending = (Way::Better, Topic::Broken, Size { count: mended.into(), amount: mended.into() });
        let mut sizes: Vec<_> = sizes.chain((mended > 0).then_some(mending)).collect();
        // That the section moves, and that one with no place gets one, goes without saying.
        sizes.retain(|&(way, topic, _)| topic != Topic::Moved && (way, topic) != (Way::Better, Topic::Unplaced));
        sizes.sort_by_key(|&(way, topic, _)| (way, topic));
        glance(&sizes)
    }
}

/// A lost course or a missed wish is not made up for by somebody else's gain. Estimates and hours are.
fn glance(sizes: &[(Way, Topic, Size)]) -> Glance {
    let counts = |&&(way, topic, size): &&(Way, Topic, Size)| {
        let is_outweighed = sizes.iter().any(|it| it.1 == topic && it.0 != way && it.2.amount >= size.amount);
        let is_absolute = way == Way::Worse && (topic < Topic::Expected || topic == Topic::Wish);
        way != Way::Differs && (is_absolute || !is_outweighed)
    };
    let effect = |&(way, topic, size): &(Way, Topic, Size)| size.effect(topic, way);
    let mut counting: Vec<Effect> = sizes.iter().filter(counts).map(effect).collect();
    // A gain in courses or rules says more than some idle time does.
    counting
        .sort_by_key(|effect| (effect.tone != Tone::Bad, effect.topic > Topic::Expected, effect.tone != Tone::Warn));
    let (tone, brief) = counting.into_iter().next().map_or((Tone::Info, "Fine".into()), |it| (it.tone, it.brief));
    Glance { tone, brief, sentences: sizes.iter().map(|size| effect(size).sentence).collect() }
}
