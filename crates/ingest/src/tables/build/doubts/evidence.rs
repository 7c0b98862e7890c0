//! What a file shows beyond the two rows of a clash, gathered once for all the signs.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{
    Breach, CourseId, InstructorId, MeetingId, RoomId, SectionId, Sign, Term, Time, Violation, pairs,
};

use crate::tables::build::basis::Basis;
use crate::tables::build::drafts::Draft;
use crate::tables::build::kinship::{self, Kinship, Partners};
use crate::tables::entries::Entry;

pub(super) type Pair = [MeetingId; 2];

/// An innocent reading. Findings with one sign about one thing have one cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Reading {
    pub sign: Sign,
    pub about: About,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum About {
    Everything,
    Meeting(MeetingId),
    Size(MeetingId),
    Room(RoomId),
    Courses(CourseId, CourseId),
    /// With a word for the reading, where a sign has several.
    Instructor(InstructorId, &'static str),
}

pub(super) struct Evidence<'a> {
    pub term: &'a Term,
    pub basis: &'a Basis,
    pub drafts: &'a [Draft<'a>],
    /// The meetings that each one clashes with, in a room or by an instructor.
    pub rivals: BTreeMap<MeetingId, BTreeSet<MeetingId>>,
    /// The parts of the term in which at least half of the meetings have a clash.
    pub clashing_sessions: BTreeSet<&'a str>,
    /// The clashes of each room and of each instructor.
    pub clashes: BTreeMap<Breach, Vec<Pair>>,
    /// The meetings that each room is too small for.
    pub overflows: BTreeMap<RoomId, Vec<MeetingId>>,
    /// How many meetings have a size, and a room whose seats are known.
    pub measured: usize,
    /// The instructors of each subject.
    pub staff: BTreeMap<Option<String>, BTreeSet<InstructorId>>,
    /// Whether nearly every instructor has a name of one word.
    pub has_surnames: bool,
    /// The part-of-term code of most meetings.
    pub usual_session: &'a str,
    /// Who is named first in each section's rows.
    leads: BTreeSet<(&'a str, &'a str)>,
    partners: Partners,
}

impl<'a> Evidence<'a> {
    pub fn new(
        term: &'a Term,
        basis: &'a Basis,
        drafts: &'a [Draft<'a>],
        entries: &'a [Entry<'a>],
        violations: &[Violation],
    ) -> Self {
        let mut sessions: BTreeMap<&str, usize> = BTreeMap::new();
        drafts.iter().for_each(|draft| *sessions.entry(draft.entry.part).or_default() += 1);
        let one_word = term.instructors.iter().filter(|who| is_one_word(&who.name)).count();
        let is_measured = |&id: &MeetingId| {
            term.seats_needed(id) > 0
                && term.meetings[id].present_room.is_some_and(|it| term.rooms[it].capacity.is_some())
        };
        let mut this = Self {
            term,
            basis,
            drafts,
            rivals: BTreeMap::new(),
            clashing_sessions: BTreeSet::new(),
            clashes: BTreeMap::new(),
            overflows: BTreeMap::new(),
            measured: term.meetings.indices().filter(is_measured).count(),
            staff: BTreeMap::new(),
            has_surnames: 5 * one_word >= 4 * term.instructors.len(),
            usual_session: sessions.into_iter().max_by_key(|(_, count)| *count).map_or("", |(code, _)| code),
            leads: entries.iter().filter_map(|entry| Some((&*entry.name, &**entry.instructors.first()?))).collect(),
            partners: Partners::of(term, drafts),
        };
        for violation in violations {
            match (violation.breach, &violation.meetings[..]) {
                (Breach::RoomTooSmall(room), &[id]) => this.overflows.entry(room).or_default().push(id),
                (breach @ (Breach::RoomClash(_) | Breach::InstructorClash(_)), &[a, b]) => {
                    this.clashes.entry(breach).or_default().push([a, b]);
                    this.rivals.entry(a).or_default().insert(b);
                    this.rivals.entry(b).or_default().insert(a);
                }
                _ => {}
            }
        }
        let mut balances: BTreeMap<&str, isize> = BTreeMap::new();
        for (id, draft) in term.meetings.indices().zip(drafts) {
            let balance = balances.entry(draft.entry.part).or_default();
            *balance += if this.rivals.contains_key(&id) { 1 } else { -1 };
        }
        this.clashing_sessions.extend(balances.into_iter().filter(|(_, balance)| *balance >= 0).map(|(code, _)| code));
        for meeting in &term.meetings {
            this.staff.entry(kinship::subject(term, meeting.sections[0])).or_default().extend(&meeting.instructors);
        }
        this
    }

    pub fn draft(&self, id: MeetingId) -> &'a Draft<'a> {
        &self.drafts[id.index()]
    }

    /// Only what has a time can break a rule.
    pub fn time(&self, id: MeetingId) -> Time {
        self.term.meetings[id].present_time.expect("a meeting that breaks a rule has a time")
    }

    pub fn room(&self, id: MeetingId) -> Option<RoomId> {
        self.term.meetings[id].present_room
    }

    pub fn teachers(&self, id: MeetingId) -> &'a [InstructorId] {
        &self.term.meetings[id].instructors
    }

    /// Those who teach both.
    pub fn shared_teachers(&self, [a, b]: Pair) -> impl Iterator<Item = InstructorId> {
        self.teachers(a).iter().copied().filter(move |who| self.teachers(b).contains(who))
    }

    /// Whether somebody is the first that a row of the meeting names.
    pub fn leads(&self, who: InstructorId, id: MeetingId) -> bool {
        let named = |&section: &SectionId| (&*self.term.sections[section].name, &*self.term.instructors[who].name);
        let sections = &self.term.meetings[id].sections;
        self.teachers(id)[0] == who || sections.iter().any(|section| self.leads.contains(&named(section)))
    }

    pub fn kinship(&self, [a, b]: Pair) -> Kinship {
        self.partners.kinship(self.term, self.draft(a), self.draft(b))
    }

    /// Whether they start and end together, on days of which one's are among the other's.
    pub fn share_hours(&self, pair: Pair) -> bool {
        let [x, y] = pair.map(|id| self.time(id));
        (x.start, x.end) == (y.start, y.end) && [x.days.0, y.days.0].contains(&(x.days.0 | y.days.0))
    }

    /// Whether they overlap in a week or two of a longer term, and no more.
    pub fn overlap_briefly(&self, pair: Pair) -> bool {
        let [x, y] = pair.map(|id| self.time(id).weeks.0);
        (x & y).count_ones() <= 2 && self.term.weeks > 4
    }

    pub fn is_lab(&self, id: MeetingId) -> bool {
        self.basis.traits[id].special
    }

    /// The course of each, as that of its first section.
    pub fn courses(&self, pair: Pair) -> About {
        let [x, y] = pair.map(|id| self.term.sections[self.term.meetings[id].sections[0]].course);
        About::Courses(x.min(y), x.max(y))
    }

    /// How many classes, these two among them, have the room or the instructor at one moment.
    pub fn crowd(&self, breach: Breach, [a, b]: Pair) -> usize {
        const ENOUGH: usize = 12;
        let holds = |id: MeetingId| match breach {
            Breach::RoomClash(room) => self.room(id) == Some(room),
            Breach::InstructorClash(who) => self.teachers(id).contains(&who),
            _ => false,
        };
        let mut crowd = vec![a, b];
        for &other in self.rivals[&a].iter().filter(|&&other| other != b && holds(other)) {
            crowd.push(other);
            if !pairs(&crowd).all(|(x, y)| self.time(x).overlaps(self.time(y))) {
                crowd.pop();
            } else if crowd.len() == ENOUGH {
                break;
            }
        }
        crowd.len()
    }
}

/// Whether a name is a bare surname, with or without a title. A login, a number or a name in a script without capitals
/// is taken to be one person's.
pub(super) fn is_one_word(name: &str) -> bool {
    let is_title =
        |word: &&str| crate::spelling::is_among(&crate::spelling::squash(word), "dr prof professor mr mrs ms");
    let mut words = name.split([' ', ',']).filter(|word| !word.is_empty() && !is_title(word));
    let is_surname = |word: &str| {
        word.contains(char::is_uppercase) && !word.contains(|it: char| it.is_ascii_digit() || "@._".contains(it))
    };
    words.next().is_some_and(is_surname) && words.next().is_none()
}
